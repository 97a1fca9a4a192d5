//! Downloads a table through the GENESIS REST API. This is the only code that uses the network.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use ureq::tls::{RootCerts, TlsConfig};

use super::download::{Download, DownloadOptions, FoundSeries};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::table::MOST_TABLE_MEGABYTES;
use crate::message::{Choice, Message, Remedy, Verbatim, messages};

pub const DEFAULT_URL: &str = "https://genesis.destatis.de/genesisWS/rest/2020/";
pub const TOKEN_VARIABLE: &str = "GENESIS_TOKEN";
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

/// How to reach GENESIS.
pub struct Service {
    pub url: String,
    pub token: Option<String>,
    pub timeout: Duration,
    /// Never used for an address on this computer.
    pub proxy: Option<ureq::Proxy>,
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
    Passing(Message),
    Final(Message),
}

impl Client {
    pub fn new(service: &Service) -> Result<Self, Diagnostic> {
        let Some(token) = service.token.as_deref().map(str::trim).filter(|token| !token.is_empty()) else {
            return Err(Diagnostic::error(NoToken {}).hint(SetToken {}));
        };
        let base_url = &service.url;
        let url = format!("{}/data/tablefile", base_url.trim_end_matches('/'));
        let uri: ureq::http::Uri =
            url.parse().map_err(|_| Diagnostic::error(NoUrl { text: base_url.clone() }))?;
        let is_local = matches!(uri.host(), Some("127.0.0.1" | "localhost" | "[::1]"));
        if uri.scheme_str() != Some("https") && !is_local {
            return Err(Diagnostic::error(UnencryptedUrl { url: base_url.clone() }).hint(UseHttps {}));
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
            .timeout_global(Some(service.timeout))
            .proxy(if is_local { None } else { service.proxy.clone() })
            .tls_config(tls)
            .build();
        Ok(Self { agent: config.into(), url, token: token.to_owned() })
    }

    pub fn series(&self, request: &Request, years: RangeInclusive<i16>) -> Outcome<FoundSeries> {
        let mut parts = self.parts(request, years)?.into_iter();
        let Some(mut series) = parts.next() else {
            return Err(Diagnostic::error(TableHasNoValues { table: request.table.clone() })
                .hint(CheckTableAndCode {})
                .into());
        };
        for part in parts {
            if (&part.base, &part.code) != (&series.base, &series.code) {
                return Err(Diagnostic::error(YearsDiffer { table: request.table.clone() }).into());
            }
            series.values.extend(part.values);
        }
        Ok(series)
    }

    /// Halves the years until the service is willing to send them.
    fn parts(&self, request: &Request, years: RangeInclusive<i16>) -> Outcome<Vec<FoundSeries>> {
        let (first, last) = (*years.start(), *years.end());
        let failed = |cause: Message| Diagnostic::error(CannotFetch { table: request.table.clone(), cause });
        match self.ask_patiently(request, &years).map_err(failed)? {
            Answer::Table(bytes) => {
                let download = Download::read(
                    &format!("GENESIS {}", request.table),
                    bytes,
                    &DownloadOptions::default(),
                )?;
                Ok(vec![download.choose(request.code.as_deref())?.clone()])
            }
            Answer::Nothing => Ok(Vec::new()),
            Answer::TooLarge if first < last => {
                let middle = first.midpoint(last);
                Ok([self.parts(request, first..=middle)?, self.parts(request, middle + 1..=last)?].concat())
            }
            Answer::TooLarge => Err(failed(YearTooLarge { year: first }.into()).hint(NameVariable {}).into()),
        }
    }

    fn ask_patiently(&self, request: &Request, years: &RangeInclusive<i16>) -> Result<Answer, Message> {
        let mut attempt = 1;
        loop {
            match self.ask(request, years) {
                Ok(answer) => return Ok(answer),
                Err(Failure::Final(cause)) => return Err(cause),
                Err(Failure::Passing(cause)) if attempt == ATTEMPTS => {
                    return Err(AfterAttempts { cause, attempts: ATTEMPTS }.into());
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
        let passing = |error: ureq::Error| Failure::Passing(self.network_cause(&error));
        let mut response = (self.agent.post(&self.url))
            .header("username", &self.token)
            .header("password", "")
            .content_type("application/x-www-form-urlencoded; charset=UTF-8")
            .send_form(form)
            .map_err(passing)?;
        let status = response.status();
        if status.is_redirection() {
            let target = response.headers().get("location").and_then(|value| value.to_str().ok());
            return Err(Failure::Final(
                Redirected { target: target.map(|target| self.masked(target)) }.into(),
            ));
        }
        let body = response
            .body_mut()
            .with_config()
            .limit(MOST_TABLE_MEGABYTES << 20)
            .read_to_vec()
            .map_err(passing)?;
        self.interpret(status, body)
    }

    /// Most errors arrive as JSON inside HTTP 200. Only their code is the same in every language.
    fn interpret(&self, status: ureq::http::StatusCode, body: Vec<u8>) -> Result<Answer, Failure> {
        if let Ok(json) = serde_json::from_slice::<serde_json::Value>(&body) {
            let report = json.get("Status").filter(|report| report.is_object()).unwrap_or(&json);
            let text = report["Content"].as_str().map(|text| self.masked(text));
            let said = Message::from(ServiceSays { text, code: self.masked(&report["Code"].to_string()) });
            return match report["Code"].as_i64() {
                Some(98) => Ok(Answer::TooLarge),
                Some(104) => Ok(Answer::Nothing),
                Some(2 | 15) => Err(Failure::Final(TokenRefused { said }.into())),
                Some(6) => Err(Failure::Passing(said)),
                _ if status.is_server_error() => Err(Failure::Passing(said)),
                _ => Err(Failure::Final(said)),
            };
        }
        let http = Verbatim { text: format!("HTTP {status}") }.into();
        match status.as_u16() {
            200 if body.trim_ascii_start().starts_with(b"<") => {
                Err(Failure::Passing(MaintenancePage {}.into()))
            }
            200 => Ok(Answer::Table(body)),
            429 | 500.. => Err(Failure::Passing(http)),
            _ => Err(Failure::Final(http)),
        }
    }

    fn network_cause(&self, error: &ureq::Error) -> Message {
        let detail = self.masked(&error.to_string());
        match error {
            ureq::Error::Timeout(_) => NoAnswerInTime { detail }.into(),
            _ => NoConnection { detail }.into(),
        }
    }

    /// The service's own words may repeat the token.
    fn masked(&self, text: &str) -> String {
        text.replace(&self.token, "[token]")
    }
}

messages! {
    NoToken {} {
        en: "{TOKEN_VARIABLE} is not set";
        de: "{TOKEN_VARIABLE} ist nicht gesetzt";
    }
    SetToken {} {
        en: "set it to the API token of your free GENESIS-Online account";
        de: "Tragen Sie dort den API-Token Ihres kostenlosen Kontos bei GENESIS-Online ein.";
        remedy: Remedy::Choose(Choice::Token);
    }
    NoUrl { text: String } {
        en: "`{text}` is not a URL";
        de: "`{text}` ist keine Internetadresse";
    }
    UnencryptedUrl { url: String } {
        en: "{url} would carry the token unencrypted";
        de: "An {url} ginge der Token unverschlüsselt";
    }
    UseHttps {} {
        en: "use an https address";
        de: "Verwenden Sie eine Adresse mit https.";
    }
    TableHasNoValues { table: String } {
        en: "GENESIS has no values for table {table}";
        de: "GENESIS hat keine Werte für die Tabelle {table}";
    }
    CheckTableAndCode {} {
        en: "check the table's number, the variable and the code";
        de: "Prüfen Sie die Nummer der Tabelle, das Merkmal und den Code.";
    }
    YearsDiffer { table: String } {
        en: "the years of table {table} differ in base or code";
        de: "Die Jahre der Tabelle {table} unterscheiden sich in Basis oder Code";
    }
    CannotFetch { table: String, cause: Message } {
        en: "cannot fetch table {table}: {cause}";
        de: "Die Tabelle {table} lässt sich nicht abrufen: {cause}";
    }
    YearTooLarge { year: i16 } {
        en: "even the year {year} alone is too large";
        de: "Schon das Jahr {year} allein ist zu groß";
    }
    NameVariable {} {
        en: "name the code's `variable` under `genesis` in the tariff, so that only one series is sent";
        de: "Nennen Sie im Tarif unter `genesis` die `variable` des Codes, damit nur eine Reihe gesendet wird.";
    }
    AfterAttempts { cause: Message, attempts: u32 } {
        en: "{cause} ({attempts} attempts)";
        de: "{cause} ({attempts} Versuche)";
    }
    Redirected { target: Option<String> } {
        en: "the service redirects to {}; if you trust it, give it with --url",
            target.as_deref().unwrap_or("another address");
        de: "Der Dienst leitet an {} weiter. Wenn Sie ihr vertrauen, geben Sie die Adresse mit --url an",
            target.as_deref().unwrap_or("eine andere Adresse");
        form: "Der Dienst leitet an {target} weiter";
        remedy: Remedy::Choose(Choice::Url);
    }
    ServiceSays { text: Option<String>, code: String } {
        en: "{} (code {code})", text.as_deref().unwrap_or("no message");
        de: "{} (Code {code})", text.as_deref().unwrap_or("Keine Meldung");
    }
    TokenRefused { said: Message } {
        en: "the token was not accepted: {said}";
        de: "Der Token wurde nicht angenommen: {said}";
    }
    MaintenancePage {} {
        en: "the service sent a web page, as it does during maintenance";
        de: "Der Dienst hat eine Webseite geschickt, wie bei Wartungsarbeiten üblich";
    }
    NoAnswerInTime { detail: String } {
        en: "the service did not answer in time ({detail})";
        de: "Der Dienst hat nicht rechtzeitig geantwortet ({detail})";
    }
    NoConnection { detail: String } {
        en: "the connection failed ({detail})";
        de: "Die Verbindung ist fehlgeschlagen ({detail})";
    }
}
