//! `index fetch` against a loopback server that each test starts.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use crate::index::{flat, zipped};
use crate::support::*;

const TOKEN: &str = "0123456789abcdef0123456789abcdef";

struct Service {
    url: String,
    /// Method, path, headers and body of each request.
    requests: Arc<Mutex<Vec<String>>>,
}

/// `answer` gets the request and how many came before. A redirect's body is its target, and status 0 never answers.
fn serve(answer: impl Fn(&str, usize) -> (u16, Vec<u8>) + Send + 'static) -> Service {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/rest", listener.local_addr().unwrap());
    let service = Service { url, requests: Arc::default() };
    let requests = Arc::clone(&service.requests);
    std::thread::spawn(move || {
        let mut unanswered = Vec::new();
        for (count, mut stream) in listener.incoming().map(Result::unwrap).enumerate() {
            let text = read_request(&stream);
            let (status, body) = answer(&text, count);
            requests.lock().unwrap().push(text);
            let (header, body) = match status {
                0 => {
                    unanswered.push(stream);
                    continue;
                }
                307 => (format!("Location: {}", String::from_utf8(body).unwrap()), Vec::new()),
                _ => (format!("Content-Length: {}", body.len()), body),
            };
            let head = format!("HTTP/1.1 {status} Answer\r\nConnection: close\r\n{header}\r\n\r\n");
            stream.write_all(&[head.into_bytes(), body].concat()).unwrap();
        }
    });
    service
}

/// Method and path, the headers in lower case, and the body.
fn read_request(stream: &TcpStream) -> String {
    let mut reader = BufReader::new(stream);
    let mut lines = reader.by_ref().lines().map(Result::unwrap);
    let first = lines.next().unwrap();
    let headers: Vec<String> =
        lines.take_while(|line| !line.is_empty()).map(|line| line.to_lowercase()).collect();
    let length = headers.iter().find_map(|header| header.strip_prefix("content-length: ")?.parse().ok());
    let mut text = format!("{}\n{}\n", first.trim_end_matches(" HTTP/1.1"), headers.join("\n"));
    reader.take(length.unwrap_or(0)).read_to_string(&mut text).unwrap();
    text
}

impl Service {
    fn fetch(&self, project: &Project, options: &str) -> Run {
        let mut command = project.command(&format!("index fetch t.toml --url {} {options}", self.url));
        command.env("GENESIS_TOKEN", TOKEN);
        let run = Run::of(command);
        lacks(&format!("{}{}", run.stdout, run.stderr), &[TOKEN]);
        run
    }

    fn count(&self) -> usize {
        self.requests.lock().unwrap().len()
    }
}

fn project() -> Project {
    Project::with(&format!(
        "prices.A = {{ unit = \"EUR/a\", formula = \"X\" }}\n[values.X]\nseries = \"x.csv\"\nwindow = {{ months = 1, lag = 0 }}\n\
         genesis = {{ table = \"61111-0006\", code = \"X-1\", variable = \"CC13B1\" }}{YEAR_2026}"
    ))
}

fn status(code: i32, content: &str) -> Vec<u8> {
    format!(r#"{{"Status": {{"Code": {code}, "Content": "{content}"}}}}"#).into_bytes()
}

fn december(value: &str) -> (u16, Vec<u8>) {
    (200, zipped(&flat(&[("X-1", "2025-12", value, "e")])))
}

#[test]
fn fetch_posts_the_token_and_fills_the_series() {
    let (project, service) =
        (project(), serve(|_, count| december(if count == 0 { "123,4" } else { "125,0" })));
    service.fetch(&project, "").ok();
    assert_eq!(project.nets("2026-01-01"), "123.40");
    let request = service.requests.lock().unwrap()[0].clone();
    has(
        &request,
        &[
            "POST /rest/data/tablefile",
            &format!("username: {TOKEN}"),
            "charset=utf-8",
            "content-length",
            "name=61111-0006",
            "quality=on",
            "classifyingkey1=X-1",
        ],
    );
    service.fetch(&project, "").fails(&["123.4 -> 125.0"]);
    assert_eq!(project.nets("2026-01-01"), "123.40");
}

#[test]
fn a_table_too_large_is_split_by_year() {
    let service = serve(|request, _| {
        let year = |key: &str| request.split(key).nth(1).unwrap()[..4].to_owned();
        match year("startyear=") {
            first if first != year("endyear=") => (200, status(98, "zu groß")),
            first if first.as_str() <= "2025" => {
                (200, zipped(&flat(&[("X-1", &format!("{first}-12"), "100,0", "e")])))
            }
            _ => (200, status(104, "nichts")),
        }
    });
    has(&service.fetch(&project(), "--since 2023").ok(), &["new: 2023-12, 2024-12, 2025-12"]);
    serve(|_, _| (200, status(98, "zu groß"))).fetch(&project(), "").fails(&["alone is too large"]);
}

#[test]
fn errors_inside_an_answer_are_reported_without_the_token() {
    let project = project();
    serve(|_, _| (200, status(90, &format!("Keine Tabelle für {TOKEN}"))))
        .fetch(&project, "")
        .fails(&["Keine Tabelle für [token] (code 90)"]);
    let refusing = serve(|_, _| (404, br#"{"Code": 2, "Content": "falsch"}"#.to_vec()));
    refusing.fetch(&project, "").fails(&["token was not accepted"]);
    project.fails(&format!("index fetch t.toml --url {}", refusing.url), &["GENESIS_TOKEN is not set"]);
    assert_eq!(refusing.count(), 1);
    assert!(!project.path("x.csv").exists());
}

#[test]
fn a_redirect_is_not_followed() {
    let other = serve(|_, _| december("1,0"));
    let target = other.url.clone();
    serve(move |_, _| (307, target.clone().into_bytes()))
        .fetch(&project(), "")
        .fails(&["redirects to", &other.url]);
    assert_eq!(other.count(), 0);
}

#[test]
fn a_stalled_or_busy_service_is_asked_again() {
    let service = serve(|_, count| match count {
        0 => (0, Vec::new()),
        1 => (200, b"<html>Wartung</html>".to_vec()),
        _ => december("1,0"),
    });
    has(&service.fetch(&project(), "--timeout 1").ok(), &["1 new"]);
}

#[test]
fn retries_are_bounded() {
    let service = serve(|_, _| (500, Vec::new()));
    service.fetch(&project(), "").fails(&["HTTP 500", "3 attempts"]);
    assert_eq!(service.count(), 3);
}
