//! What a page answers with.

use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde_json::Value as Json;

use super::site::media_type;

/// A document may come from a user's template, so it runs no script, sends no form and loads nothing.
/// The workbench keeps the right to look into it, and so to keep its place while it is rebuilt.
const DOCUMENT_POLICY: &str = "sandbox allow-same-origin; default-src 'none'; style-src 'unsafe-inline'; \
    img-src data:; font-src data:; form-action 'none'; base-uri 'none'; frame-ancestors 'self'";
/// Browsers refuse to show a PDF in a sandbox. Their viewers have an origin of their own.
const PDF_POLICY: &str = "frame-ancestors 'self'";

#[derive(Clone)]
pub enum Reply {
    /// The template sees the entries of `data`, and `frame`.
    Page {
        template: &'static str,
        data: Json,
    },
    Redirect(String),
    /// To the page that the form was on.
    Back,
    Json(Json),
    /// Shown in the browser, by the ending of its name.
    Document {
        name: String,
        bytes: Vec<u8>,
    },
    /// Saved by the browser.
    Download {
        name: String,
        bytes: Vec<u8>,
    },
}

impl Reply {
    pub fn page(template: &'static str, data: Json) -> Self {
        Self::Page { template, data }
    }
}

pub fn file_response(disposition: &str, name: &str, bytes: Vec<u8>) -> Response {
    let media_type = media_type(name);
    let policy = if media_type == "application/pdf" { PDF_POLICY } else { DOCUMENT_POLICY };
    let headers = [
        (header::CONTENT_TYPE, media_type.to_owned()),
        (header::CONTENT_SECURITY_POLICY, policy.to_owned()),
        (header::CONTENT_DISPOSITION, format!("{disposition}; filename*=UTF-8''{}", encoded(name))),
    ];
    (headers, bytes).into_response()
}

/// For one part of an address.
pub fn encoded(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
            encoded.push(byte.into());
        } else {
            encoded += &format!("%{byte:02X}");
        }
    }
    encoded
}
