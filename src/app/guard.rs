//! Who may use the workbench: the browser that was given its address, and there only the workbench's own pages.

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Redirect, Response};

use crate::diagnostic::Diagnostic;
use crate::files::checksum;
use crate::message::messages;

/// For the workbench's own pages. Documents come with policies of their own.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; \
    font-src 'self'; connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

#[derive(Clone)]
pub struct Key {
    secret: String,
    port: u16,
}

impl Key {
    pub fn random(port: u16) -> Result<Self, Diagnostic> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes)
            .map_err(|cause| Diagnostic::error(NoRandomKey { cause: cause.to_string() }))?;
        Ok(Self { secret: bytes.iter().map(|byte| format!("{byte:02x}")).collect(), port })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?key={}", self.port, self.secret)
    }

    /// Comparing checksums takes a time that tells nothing about the key.
    fn is(&self, given: &str) -> bool {
        checksum(given.as_bytes()) == checksum(self.secret.as_bytes())
    }

    /// Browsers share cookies between ports, so two workbenches need two names.
    fn cookie_start(&self) -> String {
        format!("preisblatt-{}=", self.port)
    }

    fn is_in_address(&self, request: &Request) -> bool {
        request.uri().query().and_then(|query| query.strip_prefix("key=")).is_some_and(|given| self.is(given))
    }

    fn is_in_cookie(&self, headers: &HeaderMap) -> bool {
        let start = self.cookie_start();
        let lines = headers.get_all(header::COOKIE).iter().filter_map(|line| line.to_str().ok());
        let cookies = lines.flat_map(|line| line.split(';'));
        cookies.filter_map(|cookie| cookie.trim().strip_prefix(&start)).any(|given| self.is(given))
    }
}

pub async fn admit(State(key): State<Key>, request: Request, next: Next) -> Response {
    let mut response = if key.is_in_address(&request) {
        let cookie = format!("{}{}; Path=/; HttpOnly; SameSite=Strict", key.cookie_start(), key.secret);
        ([(header::SET_COOKIE, cookie)], Redirect::to("/")).into_response()
    } else if key.is_in_cookie(request.headers()) && comes_from_own_page(&request) {
        next.run(request).await
    } else {
        (StatusCode::FORBIDDEN, Html(include_str!("pages/locked.html"))).into_response()
    };
    let headers = response.headers_mut();
    headers.entry(header::CONTENT_SECURITY_POLICY).or_insert(HeaderValue::from_static(POLICY));
    headers.insert(header::REFERRER_POLICY, HeaderValue::from_static("same-origin"));
    headers.insert("cross-origin-resource-policy", HeaderValue::from_static("same-origin"));
    headers.insert(header::X_DNS_PREFETCH_CONTROL, HeaderValue::from_static("off"));
    response
}

/// To a cookie, a page on another port of this computer is the same site. Its origin tells it apart.
fn comes_from_own_page(request: &Request) -> bool {
    let text = |name: &str| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
    if text("sec-fetch-site").is_some_and(|site| !["same-origin", "none"].contains(&site)) {
        return false;
    }
    match text("origin") {
        Some(origin) => origin.strip_prefix("http://") == text("host"),
        None => [Method::GET, Method::HEAD].contains(request.method()),
    }
}

messages! {
    NoRandomKey { cause: String } {
        en: "the system gives no random key: {cause}";
        de: "Das System liefert keinen zufälligen Schlüssel: {cause}";
    }
}
