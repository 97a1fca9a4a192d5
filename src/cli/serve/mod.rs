//! `serve`: a preview on this computer that follows each save. It serves documents from memory, and never a file.

mod preview;

use std::path::PathBuf;

use serde_json::json;
use tiny_http::{Header, Request, Response, Server};

use super::output::Terminal;
use super::tariffs::On;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::{Choice, Language, Remedy, messages};
use crate::project::Project;
use preview::Watched;

const HTML: &str = "text/html; charset=utf-8";

/// Preview sheet, PDF and a sample letter in the browser, rebuilt on each save
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt serve tariffs/musterstadt.toml --port 8080")]
pub struct Serve {
    /// The tariff file [default: the only one in tariffs]
    file: Option<PathBuf>,
    #[command(flatten)]
    on: On,
    /// The port on 127.0.0.1. With 0, any free one
    #[arg(long, default_value_t = 7890)]
    port: u16,
}

impl Serve {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let found = project.find(self.file.as_slice())?;
        let [file] = found.as_slice() else {
            return Err(Diagnostic::error(SeveralTariffs { count: found.len() })
                .hint(NameTariffToPreview {})
                .into());
        };
        let server = Server::http(("127.0.0.1", self.port)).map_err(|cause| {
            Diagnostic::error(CannotListen { port: self.port, cause: cause.to_string() }).hint(ChoosePort {})
        })?;
        let port = server.server_addr().to_ip().map_or(self.port, |address| address.port());
        terminal.say(Previewing { file: file.clone(), port })?;
        let mut watched = Watched::new(file.clone(), self.on.on);
        for request in server.incoming_requests() {
            let (status, media_type, body) = answer(&request, port, &mut watched, project, terminal.language);
            let mut response = Response::from_data(body).with_status_code(status);
            for (name, value) in [
                ("Content-Type", media_type),
                ("Cache-Control", "no-store"),
                ("X-Content-Type-Options", "nosniff"),
            ] {
                response.add_header(Header::from_bytes(name, value).expect("the headers are fixed"));
            }
            // A browser that has gone away is no reason to stop.
            request.respond(response).ok();
        }
        Ok(())
    }
}

fn answer(
    request: &Request,
    port: u16,
    watched: &mut Watched,
    project: &Project,
    language: Language,
) -> (u16, &'static str, Vec<u8>) {
    // A web page can point a name of its own at 127.0.0.1. Its requests then carry that name.
    let host = request
        .headers()
        .iter()
        .find(|header| header.field.equiv("Host"))
        .map(|header| header.value.as_str());
    if !["127.0.0.1", "localhost"].iter().any(|name| host == Some(&format!("{name}:{port}"))) {
        return (403, "text/plain", b"forbidden".to_vec());
    }
    match request.url().split('?').next().unwrap_or_default() {
        "/" => (200, HTML, include_bytes!("page.html").to_vec()),
        "/page.js" => (200, "text/javascript", include_bytes!("page.js").to_vec()),
        "/state" => {
            watched.refresh(project);
            let state = json!({
                "build": watched.build,
                "errors": watched.preview.errors.word(language),
                "warnings": watched.preview.warnings.word(language),
            });
            (200, "application/json", state.to_string().into_bytes())
        }
        path => {
            watched.refresh(project);
            match watched.preview.documents.iter().find(|(name, _)| path.strip_prefix('/') == Some(name)) {
                Some((name, bytes)) => {
                    (200, if name.ends_with(".pdf") { "application/pdf" } else { HTML }, bytes.clone())
                }
                None => (404, "text/plain", b"not found".to_vec()),
            }
        }
    }
}

messages! {
    SeveralTariffs { count: usize } {
        en: "there are {count} tariffs";
        de: "Es gibt {count} Tarife";
    }
    NameTariffToPreview {} {
        en: "name the one to preview";
        de: "Nennen Sie den Tarif, den die Vorschau zeigen soll.";
        remedy: Remedy::Choose(Choice::Tariff);
    }
    CannotListen { port: u16, cause: String } {
        en: "cannot listen on port {port}: {cause}";
        de: "Port {port} lässt sich nicht öffnen: {cause}";
    }
    ChoosePort {} {
        en: "choose another with --port";
        de: "Wählen Sie mit --port einen anderen.";
        remedy: Remedy::Choose(Choice::Port);
    }
    Previewing { file: PathBuf, port: u16 } {
        en: "previewing {file} at http://127.0.0.1:{port}/ (Ctrl+C ends it)";
        de: "Vorschau von {file} unter http://127.0.0.1:{port}/ (Strg+C beendet sie)";
    }
}
