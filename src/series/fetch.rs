//! Downloads a table through the GENESIS REST API. This is the only code that uses the network.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use ureq::tls::{RootCerts, TlsConfig};

use super::download::{Download, FoundSeries};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::table::MOST_TABLE_MEGABYTES;

pub const DEFAULT_URL: &str = "https://genesis.destatis.de/genesisWS/rest/2020/";
const ATTEMPTS: u32 = 3;
const FIRST_PAUSE: Duration = Duration::from_millis(500);

/// What to ask for.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub table: String,
    /// Picks the series from the answer.
    pub code: Option<String>,
    /// The GENESIS variable that `code` belongs to. With it, the service sends that series alone.
    pub variable: Option<String>,
}

pub struct Client {
    agent: ureq::Agent,
    url: String,
    token: String,
}

enum Answer {
    Table(Vec<u8>),
    TooLarge,
    Nothing,
}

enum Failure {
    Passing(String),
    Final(String),
}

impl Client {
    pub fn new(base_url: &str, token: &str, timeout: Duration) -> Result<Self, Diagnostic> {
        let url = format!("{}/data/tablefile", base_url.trim_end_matches('/'));
        let uri: ureq::http::Uri =
            url.parse().map_err(|_| Diagnostic::error(format!("`{base_url}` is not a URL")))?;
        let is_local = matches!(uri.host(), Some("127.0.0.1" | "localhost" | "[::1]"));
        if uri.scheme_str() != Some("https") && !is_local {
            return Err(Diagnostic::error(format!("{base_url} would carry the token unencrypted"))
                .hint("use an https address"));
        }
        #[allow(
            deprecated,
            reason = "the other provider needs build tools that a plain Rust install on Windows lacks"
        )]
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()))
            .build();
        // The token travels in a header of its own, which a followed redirect would hand to another host.
        let config = ureq::Agent::config_builder()
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_global(Some(timeout))
            .proxy(if is_local { None } else { ureq::Proxy::try_from_env() })
            .tls_config(tls)
            .build();
        Ok(Self { agent: config.into(), url, token: token.trim().to_owned() })
    }

    pub fn series(&self, request: &Request, years: RangeInclusive<i16>) -> Outcome<FoundSeries> {
        let mut parts = self.parts(request, years)?.into_iter();
        let Some(mut series) = parts.next() else {
            let message = format!("GENESIS has no values for table {}", request.table);
            return Err(Diagnostic::error(message)
                .hint("check the table's number, the variable and the code")
                .into());
        };
        for part in parts {
            if (&part.base, &part.code) != (&series.base, &series.code) {
                return Err(Diagnostic::error(format!(
                    "the years of table {} differ in base or code",
                    request.table
                ))
                .into());
            }
            series.values.extend(part.values);
        }
        Ok(series)
    }

    /// Halves the years until the service is willing to send them.
    fn parts(&self, request: &Request, years: RangeInclusive<i16>) -> Outcome<Vec<FoundSeries>> {
        let (first, last) = (*years.start(), *years.end());
        let failed = |cause: &str| {
            Diagnostic::error(format!(
                "cannot fetch table {}: {}",
                request.table,
                cause.replace(&self.token, "[token]")
            ))
        };
        match self.ask_patiently(request, &years).map_err(|cause| failed(&cause))? {
            Answer::Table(bytes) => {
                let download = Download::read(&format!("table {}", request.table), bytes, None)?;
                Ok(vec![download.choose(request.code.as_deref())?.clone()])
            }
            Answer::Nothing => Ok(Vec::new()),
            Answer::TooLarge if first < last => {
                let middle = first.midpoint(last);
                Ok([self.parts(request, first..=middle)?, self.parts(request, middle + 1..=last)?].concat())
            }
            Answer::TooLarge => Err(failed(&format!("even the year {first} alone is too large"))
                .hint("name the code's `variable` under `genesis` in the tariff, so that only one series is sent")
                .into()),
        }
    }

    fn ask_patiently(&self, request: &Request, years: &RangeInclusive<i16>) -> Result<Answer, String> {
        let mut attempt = 1;
        loop {
            match self.ask(request, years) {
                Ok(answer) => return Ok(answer),
                Err(Failure::Final(cause)) => return Err(cause),
                Err(Failure::Passing(cause)) if attempt == ATTEMPTS => {
                    return Err(format!("{cause} ({ATTEMPTS} attempts)"));
                }
                Err(Failure::Passing(_)) => std::thread::sleep(FIRST_PAUSE * attempt * attempt),
            }
            attempt += 1;
        }
    }

    fn ask(&self, request: &Request, years: &RangeInclusive<i16>) -> Result<Answer, Failure> {
        let (first, last) = (years.start().to_string(), years.end().to_string());
        let mut form = vec![
            ("name", request.table.as_str()),
            ("area", "all"),
            ("format", "ffcsv"),
            ("language", "de"),
            ("quality", "on"),
            ("compress", "false"),
            ("job", "false"),
            ("startyear", &first),
            ("endyear", &last),
        ];
        if let (Some(variable), Some(code)) = (&request.variable, &request.code) {
            form.extend([
                ("classifyingvariable1", variable.as_str()),
                ("classifyingkey1", code.split('/').next().unwrap_or(code)),
            ]);
        }
        let passing = |error: ureq::Error| Failure::Passing(error.to_string());
        let mut response = (self.agent.post(&self.url))
            .header("username", &self.token)
            .header("password", "")
            .content_type("application/x-www-form-urlencoded; charset=UTF-8")
            .send_form(form)
            .map_err(passing)?;
        let status = response.status();
        if status.is_redirection() {
            let target = response
                .headers()
                .get("location")
                .and_then(|value| value.to_str().ok())
                .unwrap_or("another address");
            return Err(Failure::Final(format!(
                "the service redirects to {target}; if you trust it, give it with --url"
            )));
        }
        let body = response
            .body_mut()
            .with_config()
            .limit(MOST_TABLE_MEGABYTES << 20)
            .read_to_vec()
            .map_err(passing)?;
        interpret(status, body)
    }
}

/// Most errors arrive as JSON inside HTTP 200. Only their code is the same in every language.
fn interpret(status: ureq::http::StatusCode, body: Vec<u8>) -> Result<Answer, Failure> {
    if let Ok(json) = serde_json::from_slice::<serde_json::Value>(&body) {
        let report = json.get("Status").filter(|report| report.is_object()).unwrap_or(&json);
        let said =
            format!("{} (code {})", report["Content"].as_str().unwrap_or("no message"), report["Code"]);
        return match report["Code"].as_i64() {
            Some(98) => Ok(Answer::TooLarge),
            Some(104) => Ok(Answer::Nothing),
            Some(2 | 15) => Err(Failure::Final(format!("the token was not accepted: {said}"))),
            Some(6) => Err(Failure::Passing(said)),
            _ if status.is_server_error() => Err(Failure::Passing(said)),
            _ => Err(Failure::Final(said)),
        };
    }
    match status.as_u16() {
        200 if body.trim_ascii_start().starts_with(b"<") => {
            Err(Failure::Passing("the service sent a web page, as it does during maintenance".into()))
        }
        200 => Ok(Answer::Table(body)),
        429 | 500.. => Err(Failure::Passing(format!("HTTP {status}"))),
        _ => Err(Failure::Final(format!("HTTP {status}"))),
    }
}
