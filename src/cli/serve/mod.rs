//! `serve`: a preview on this computer that follows each save. It serves documents from memory, and never a file.

mod preview;

use std::path::PathBuf;

use serde_json::json;
use tiny_http::{Header, Request, Response, Server};

use super::output::print;
use super::tariffs::On;
use crate::archive::Archive;
use crate::diagnostic::{Diagnostic, Outcome};
use preview::Preview;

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
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let found = super::tariffs::find(self.file.as_slice())?;
        let [file] = found.as_slice() else {
            return Err(Diagnostic::error(format!("there are {} tariffs", found.len()))
                .hint("name the one to preview")
                .into());
        };
        let server = Server::http(("127.0.0.1", self.port)).map_err(|cause| {
            Diagnostic::error(format!("cannot listen on port {}: {cause}", self.port))
                .hint("choose another with --port")
        })?;
        let port = server.server_addr().to_ip().map_or(self.port, |address| address.port());
        print(format!("previewing {} at http://127.0.0.1:{port}/ (Ctrl+C ends it)", file.display()))?;
        let mut preview = Preview::new(file.clone(), self.on.on);
        for request in server.incoming_requests() {
            let (status, media_type, body) = answer(&request, port, &mut preview, archive);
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
    preview: &mut Preview,
    archive: &Archive,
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
            preview.refresh(archive);
            (
                200,
                "application/json",
                json!({ "build": preview.build, "errors": preview.errors, "warnings": preview.warnings })
                    .to_string()
                    .into_bytes(),
            )
        }
        path => {
            preview.refresh(archive);
            match preview.documents.iter().find(|(name, _)| path.strip_prefix('/') == Some(name)) {
                Some((name, bytes)) => {
                    (200, if name.ends_with(".pdf") { "application/pdf" } else { HTML }, bytes.clone())
                }
                None => (404, "text/plain", b"not found".to_vec()),
            }
        }
    }
}
