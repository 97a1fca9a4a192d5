//! Turns what a page returns, or its faults, into a response.

use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Redirect, Response};
use serde_json::{Value as Json, json};
use tera::Context;

use super::{MOST_UPLOAD_MEGABYTES, NoSuchPage, Visit};
use crate::app::locked;
use crate::app::notes::Flash;
use crate::app::reply::{Reply, file_response};
use crate::app::site::Handler;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::messages;
use crate::project::draft::Draft;

impl Visit {
    pub fn answer(self, handler: Handler) -> Response {
        self.desk.as_ref().map(|desk| desk.brake.clone()).unwrap_or_default().fit_to_this_thread();
        match self.check_form().and_then(|()| handler(&self)) {
            Ok(reply) => self.respond(reply),
            Err(faults) => self.refuse(&faults),
        }
    }

    fn check_form(&self) -> Outcome<()> {
        if let Some(fault) = &self.sent.fault {
            return Err(Diagnostic::error(fault.clone()).into());
        }
        // A tab may have stayed open while another project was opened, with a tariff of the same name.
        match (self.field("desk"), &self.desk) {
            (Some(then), Some(now)) if then != now.id => Err(Diagnostic::error(OtherProjectOpen {}).into()),
            _ => Ok(()),
        }
    }

    /// After a form, its page shows the faults. What was typed is still there.
    fn refuse(&self, faults: &Report) -> Response {
        if self.sent.is_from_script {
            let notes = json!({ "notes": self.notes(faults.iter()) });
            return (StatusCode::UNPROCESSABLE_ENTITY, axum::Json(notes)).into_response();
        }
        self.fail(faults);
        if self.sent.is_form {
            return self.respond(Reply::Back);
        }
        let is_missing = faults.iter().any(|fault| fault.message.is::<NoSuchPage>());
        let status = if is_missing { StatusCode::NOT_FOUND } else { StatusCode::UNPROCESSABLE_ENTITY };
        (status, self.respond(Reply::page("refused.html", json!({})))).into_response()
    }

    fn respond(&self, reply: Reply) -> Response {
        let mut flash = std::mem::take(&mut *locked(&self.flash));
        flash.notes.extend(self.notes(&self.notices.take()));
        match reply {
            Reply::Page { template, data } => self.render(template, &data, flash),
            Reply::Redirect(address) => self.redirect(&address, flash),
            Reply::Back => self.redirect(self.referrer(), flash),
            Reply::Json(data) => axum::Json(data).into_response(),
            Reply::Document { name, bytes } => file_response("inline", &name, bytes),
            Reply::Download { name, bytes } => file_response("attachment", &name, bytes),
        }
    }

    fn redirect(&self, address: &str, flash: Flash) -> Response {
        locked(&self.workbench.flash).add(flash);
        Redirect::to(address).into_response()
    }

    fn render(&self, template: &str, data: &Json, own: Flash) -> Response {
        let mut flash = Flash::default();
        if !self.sent.is_from_script {
            flash = std::mem::take(&mut *locked(&self.workbench.flash));
        }
        flash.add(own);
        let page = Context::from_serialize(data).and_then(|mut context| {
            context.insert("frame", &self.frame(&flash));
            self.workbench.site.render(template, &context)
        });
        match page {
            Ok(page) => Html(page).into_response(),
            Err(fault) => (StatusCode::INTERNAL_SERVER_ERROR, fault.to_string()).into_response(),
        }
    }

    /// A template without the frame. The templates are fixed, so it does not fail.
    pub fn fragment(&self, template: &str, data: &Json) -> Vec<u8> {
        let page = Context::from_serialize(data).and_then(|data| self.workbench.site.render(template, &data));
        page.unwrap_or_else(|fault| panic!("{template}: {fault}")).into_bytes()
    }

    /// What every page shows around its own part.
    fn frame(&self, flash: &Flash) -> Json {
        let desk = self.desk.as_deref();
        let tariff = self.tariff().ok().map(|tariff| {
            let draft = desk.and_then(|desk| desk.drafts.draft(&tariff.name));
            let is_new = draft.as_ref().is_some_and(Draft::is_new);
            let title = match &draft {
                Some(draft) => draft.title(),
                None => self.project().ok().and_then(|project| project.title_of(&tariff.file)),
            };
            json!({
                "title": title.unwrap_or_else(|| tariff.name.clone()),
                "is_unsaved": draft.is_some_and(|draft| draft.is_changed()),
                "home": tariff.url(if is_new { "/bearbeiten" } else { "" }),
                "url": tariff.base_url(),
                "query": tariff.query(),
            })
        });
        json!({
            "desk": desk.map(|desk| desk.id.as_str()).unwrap_or_default(),
            "project": desk.map(|desk| json!({ "name": desk.name(), "folder": desk.root.to_string_lossy() })),
            "address": self.sent.address,
            "tariff": tariff,
            "tasks": desk.map(|desk| desk.tasks.unseen()).unwrap_or_default(),
            "is_halted": desk.is_some_and(|desk| desk.brake.is_pulled()),
            "notes": flash.notes,
            "failed": flash.has_failed,
            "most_megabytes": MOST_UPLOAD_MEGABYTES,
            "version": env!("CARGO_PKG_VERSION"),
        })
    }
}

messages! {
    OtherProjectOpen {} {
        en: "another project has been opened since this page was loaded, so nothing was done";
        de: "Inzwischen wurde ein anderes Projekt geöffnet, daher wurde nichts ausgeführt";
    }
}
