//! Addresses, and the functions and templates that answer them.

use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request};
use axum::http::{StatusCode, header};
use axum::middleware;
use axum::response::{IntoResponse, Response};
use axum::routing::{self, MethodFilter};
use tera::{Context, Tera};

use super::reply::Reply;
use super::visit::{MOST_UPLOAD_MEGABYTES, Sent, Visit};
use super::{Workbench, guard, pages};
use crate::diagnostic::Outcome;
use crate::render::DEFAULT_TEMPLATES;

/// It runs on a thread of its own, and may take its time. Its faults are shown for it.
pub type Handler = fn(&Visit) -> Outcome<Reply>;

/// Compiles in the templates or scripts beside the calling file: `embed!(site, "home.html")`.
macro_rules! embed {
    ($site:expr, $($name:literal),+) => {
        $($site.file($name, include_bytes!($name));)+
    };
}
pub(super) use embed;

#[derive(Default)]
pub struct Site {
    routes: Vec<(MethodFilter, &'static str, Handler)>,
    /// Templates, and what is served under `/assets/`, by file name.
    files: Vec<(&'static str, &'static [u8])>,
    tera: Tera,
}

impl Site {
    pub fn new() -> Self {
        let mut site = Self::default();
        embed!(site, "assets/style.css", "assets/frame.js");
        embed!(site, "../../fonts/web/Inter-Regular.woff2", "../../fonts/web/Inter-Bold.woff2");
        embed!(site, "../../fonts/web/NotoSansMath-Regular.woff2");
        // Formulas are typeset as in the sheets.
        site.files.extend(DEFAULT_TEMPLATES.iter().filter(|(name, _)| *name == "blocks.html"));
        pages::add_all(&mut site);
        site.tera = site.templates().unwrap_or_else(|fault| panic!("the templates are fixed: {fault}"));
        site
    }

    /// A page. It must change nothing.
    pub fn get(&mut self, path: &'static str, handler: Handler) {
        self.routes.push((MethodFilter::GET, path, handler));
    }

    pub fn post(&mut self, path: &'static str, handler: Handler) {
        self.routes.push((MethodFilter::POST, path, handler));
    }

    pub fn file(&mut self, path: &'static str, bytes: &'static [u8]) {
        self.files.push((path.rsplit('/').next().unwrap_or(path), bytes));
    }

    pub fn render(&self, template: &str, context: &Context) -> tera::TeraResult<String> {
        self.tera.render(template, context)
    }

    fn templates(&self) -> tera::TeraResult<Tera> {
        let templates = self.files.iter().filter(|(name, _)| name.ends_with(".html"));
        let mut tera = Tera::new();
        tera.add_raw_templates(templates.map(|(name, bytes)| (name, String::from_utf8_lossy(bytes))))?;
        Ok(tera)
    }
}

pub fn router(workbench: Arc<Workbench>) -> Router {
    let mut router = Router::new();
    for &(name, bytes) in workbench.site.files.iter().filter(|(name, _)| !name.ends_with(".html")) {
        let asset = move || async move { ([(header::CONTENT_TYPE, media_type(name))], bytes) };
        router = router.route(&format!("/assets/{name}"), routing::get(asset));
    }
    let answering = |handler: Handler| {
        let workbench = Arc::clone(&workbench);
        move |request: Request| answer(workbench, handler, request)
    };
    for &(method, path, handler) in &workbench.site.routes {
        router = router.route(path, routing::on(method, answering(handler)));
    }
    router
        .fallback(answering(|visit| Err(visit.not_found().into())))
        .layer(DefaultBodyLimit::max((MOST_UPLOAD_MEGABYTES + 1) << 20))
        .layer(middleware::from_fn_with_state(workbench.key.clone(), guard::admit))
}

async fn answer(workbench: Arc<Workbench>, handler: Handler, request: Request) -> Response {
    let sent = Sent::read(request).await;
    let answered = tokio::task::spawn_blocking(move || Visit::new(workbench, sent).answer(handler)).await;
    answered.unwrap_or_else(|_| {
        let page = axum::response::Html(include_str!("pages/broken.html"));
        (StatusCode::INTERNAL_SERVER_ERROR, page).into_response()
    })
}

pub fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "woff2" => "font/woff2",
        "pdf" => "application/pdf",
        "png" => "image/png",
        "webp" => "image/webp",
        "jpg" | "jpeg" => "image/jpeg",
        "svg" => "image/svg+xml",
        _ => "application/octet-stream",
    }
}
