//! The preview of `serve`, which follows each save. It serves documents from memory, and never a file.

mod watched;

use std::path::PathBuf;
use std::sync::mpsc;

use axum::Router;
use axum::extract::State;
use axum::http::{StatusCode, Uri, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use jiff::civil::Date;
use serde_json::json;
use tera::{Context, Tera};
use tokio::sync::oneshot;

use super::Server;
use super::site::media_type;
use crate::diagnostic::Outcome;
use crate::message::{Language, Message, Wording, messages};
use crate::project::Project;
use watched::Watched;

struct Asked {
    name: String,
    answer: oneshot::Sender<Response>,
}

/// Builds on the calling thread, one request after the other, until the program ends.
pub fn follow_saves(
    server: Server,
    project: &Project,
    file: PathBuf,
    on: Option<Date>,
    language: Language,
) -> Outcome<()> {
    let (sender, requests) = mpsc::channel();
    let script = ([(header::CONTENT_TYPE, "text/javascript")], include_str!("page.js"));
    let router = Router::new()
        .route("/", get(Html(page(language))))
        .route("/page.js", get(script))
        .fallback(ask)
        .with_state(sender);
    let serving = std::thread::spawn(move || server.run(router));
    let mut watched = Watched::new(file, on);
    for Asked { name, answer } in requests {
        watched.refresh(project);
        // A browser that has gone away is no reason to stop.
        answer.send(response(&name, &watched, language)).ok();
    }
    serving.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn page(language: Language) -> String {
    let words = json!({
        "language": if language == Language::German { "de" } else { "en" },
        "title": PreviewTitle {}.word(language),
        "page": PreviewOfPage {}.word(language),
        "letter": PreviewOfLetter {}.word(language),
        "warnings": PreviewWarnings {}.word(language),
        "stopped": PreviewHasEnded {}.word(language),
    });
    let template = include_str!("page.html");
    let page =
        Context::from_serialize(&words).and_then(|words| Tera::new().render_str(template, &words, true));
    page.expect("the template is fixed")
}

async fn ask(State(builder): State<mpsc::Sender<Asked>>, address: Uri) -> Response {
    let (answer, answered) = oneshot::channel();
    builder.send(Asked { name: address.path().trim_start_matches('/').to_owned(), answer }).ok();
    answered.await.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}

fn response(name: &str, watched: &Watched, language: Language) -> Response {
    let preview = &watched.preview;
    if name == "state" {
        let (errors, warnings) = (preview.errors.word(language), preview.warnings.word(language));
        let status: Message =
            if errors.is_empty() { PreviewIsCurrent {}.into() } else { PreviewIsOld {}.into() };
        let status = status.word(language);
        let state =
            json!({ "build": watched.build, "errors": errors, "warnings": warnings, "status": status });
        return axum::Json(state).into_response();
    }
    match preview.documents.iter().find(|(own, _)| own == name) {
        Some((_, bytes)) => ([(header::CONTENT_TYPE, media_type(name))], bytes.clone()).into_response(),
        None => (StatusCode::NOT_FOUND, "not found").into_response(),
    }
}

messages! {
    PreviewTitle {} {
        en: "Preview";
        de: "Vorschau";
    }
    PreviewOfPage {} {
        en: "Page";
        de: "Webseite";
    }
    PreviewOfLetter {} {
        en: "Letter";
        de: "Brief";
    }
    PreviewWarnings {} {
        en: "Warnings";
        de: "Warnungen";
    }
    PreviewIsCurrent {} {
        en: "Up to date";
        de: "Aktuell";
    }
    PreviewIsOld {} {
        en: "Not rebuilt";
        de: "Nicht neu erstellt";
    }
    PreviewHasEnded {} {
        en: "The preview has stopped";
        de: "Die Vorschau ist beendet";
    }
}
