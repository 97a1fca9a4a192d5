//! The HTTP server: on loopback only, and only under its own name.

use std::net::{Ipv4Addr, TcpListener};

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::{Choice, Remedy, messages};

/// Typst and long chains of formulas need more than a thread gets by default.
pub const STACK_BYTES: usize = 64 << 20;

pub struct Server {
    listener: TcpListener,
    port: u16,
}

impl Server {
    /// With 0, on any free port.
    pub fn bind(port: u16) -> Result<Self, Diagnostic> {
        let bind = || -> std::io::Result<Self> {
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
            listener.set_nonblocking(true)?;
            Ok(Self { port: listener.local_addr()?.port(), listener })
        };
        bind().map_err(|cause| {
            Diagnostic::error(CannotListen { port, cause: cause.to_string() }).hint(ChoosePort {})
        })
    }

    pub fn port(&self) -> u16 {
        self.port
    }

    /// Answers until the program ends.
    pub(super) fn run(self, router: Router) -> Outcome<()> {
        let Self { listener, port } = self;
        let router = router.layer(middleware::from_fn_with_state(port, under_own_name));
        let serve = || -> std::io::Result<()> {
            let mut runtime = tokio::runtime::Builder::new_current_thread();
            runtime.enable_all().thread_stack_size(STACK_BYTES);
            let serving = async { axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await };
            runtime.build()?.block_on(serving)
        };
        Ok(serve().map_err(|cause| Diagnostic::error(CannotListen { port, cause: cause.to_string() }))?)
    }
}

/// A web page can point a name of its own at 127.0.0.1. Its requests then carry that name.
async fn under_own_name(State(port): State<u16>, request: Request, next: Next) -> Response {
    let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok());
    let is_own = ["127.0.0.1", "localhost"].iter().any(|name| host == Some(&format!("{name}:{port}")));
    let mut response =
        if is_own { next.run(request).await } else { (StatusCode::FORBIDDEN, "forbidden").into_response() };
    let headers = response.headers_mut();
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}

messages! {
    CannotListen { port: u16, cause: String } {
        en: "cannot listen on port {port}: {cause}";
        de: "Port {port} lässt sich nicht öffnen: {cause}";
    }
    ChoosePort {} {
        en: "choose another with --port";
        de: "Wählen Sie mit --port einen anderen.";
        form: "Wählen Sie einen anderen.";
        remedy: Remedy::Choose(Choice::Port);
    }
}
