//! The workbench's guards and its saving, over plain HTTP. `.ci/web/workbench` plays it in a browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::*;

const FILE: &str = "tariffs/t.toml";
const TARIFF: &str = "# Kopf\nformat = 1\ntitle = \"Wärme\"   # der Name\nissuer.name = \"Werk\"\nkind = \"heat\"\n\
    issuer.city = \"Ort\"\n\n[prices.GP]\n# laut Vertrag\nnet = 1_000.50\nunit = 'EUR/a'\n\n\
    [[periods]]\nfrom = 2026-01-01\n";

struct Workbench {
    program: Child,
    host: String,
    key: String,
    cookie: String,
    _settings: tempfile::TempDir,
}

impl Drop for Workbench {
    fn drop(&mut self) {
        self.program.kill().unwrap();
        self.program.wait().unwrap();
    }
}

impl Workbench {
    fn start(project: &Project, folder: &str) -> Self {
        let settings = tempfile::tempdir().unwrap();
        let mut command = project.command(&format!("app {folder} --no-browser"));
        command.env("XDG_CONFIG_HOME", settings.path()).env("APPDATA", settings.path());
        let mut program = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(program.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, key) = address.strip_prefix("http://").unwrap().split_once("/?key=").unwrap();
        let cookie = format!("preisblatt-{}={key}", host.strip_prefix("127.0.0.1:").unwrap());
        Self { program, host: host.into(), key: key.into(), cookie, _settings: settings }
    }

    fn raw(&self, line: &str, headers: &[(&str, &str)], body: &[u8]) -> String {
        let mut head = format!("{line} HTTP/1.0\r\nContent-Length: {}\r\n", body.len());
        for (name, value) in headers {
            head += &format!("{name}: {value}\r\n");
        }
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), Vec::new());
        stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
        stream.write_all(&[head.as_bytes(), b"\r\n", body].concat()).unwrap();
        stream.read_to_end(&mut answer).unwrap();
        String::from_utf8_lossy(&answer).into_owned()
    }

    fn get(&self, path: &str) -> String {
        self.raw(&format!("GET {path}"), &[("Host", &self.host), ("Cookie", &self.cookie)], b"")
    }

    /// A name may go on with `"; filename="x`.
    fn post(&self, path: &str, fields: &[(&str, &str)]) -> String {
        let mut body = String::new();
        for (name, text) in fields {
            body += &format!("--part\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{text}\r\n");
        }
        let origin = format!("http://{}", self.host);
        let headers = [
            ("Host", self.host.as_str()),
            ("Cookie", &self.cookie),
            ("Origin", &origin),
            ("Content-Type", "multipart/form-data; boundary=part"),
        ];
        self.raw(&format!("POST {path}"), &headers, (body + "--part--\r\n").as_bytes())
    }

    /// Opens a section of the editor, and types each text into the field with this id.
    fn type_in(&self, section: &str, id: &str, texts: &[&str]) -> String {
        let path = format!("/tarif/t/bearbeiten/{section}");
        let mut page = self.get(&path);
        for text in texts {
            let requests = json!([{ "field": id, "edit": edit_of(&page, id), "text": text }]).to_string();
            page = self
                .post(&path, &[("revision", between(&page, "data-revision=\"")), ("requests", &requests)]);
        }
        page
    }

    fn save(&self) -> String {
        self.post("/tarif/t/speichern", &[])
    }

    /// Behind the button of the notice that confirms the last save.
    fn undo_address(&self) -> String {
        format!("/rueckgaengig/{}", between(&self.get("/"), "data-post=\"/rueckgaengig/"))
    }
}

/// From `start` to the next quotation mark.
#[track_caller]
fn between<'p>(page: &'p str, start: &str) -> &'p str {
    let (_, rest) = page.split_once(start).unwrap_or_else(|| panic!("`{start}` is not in:\n{page}"));
    rest.split('"').next().unwrap()
}

fn edit_of(page: &str, id: &str) -> Value {
    serde_json::from_str(&between(page, &format!("id=\"{id}\" data-edit=\"")).replace("&quot;", "\""))
        .unwrap()
}

fn with_tariff(text: &str) -> (Project, Workbench) {
    let project = Project::empty().and(FILE, text);
    let workbench = Workbench::start(&project, ".");
    (project, workbench)
}

#[test]
fn the_key_becomes_a_cookie_and_nothing_shows_without_it() {
    let (project, workbench) = with_tariff(TARIFF);
    let host = ("Host", workbench.host.as_str());
    let entered = workbench.raw(&format!("GET /?key={}", workbench.key), &[host], b"");
    has(&entered, &[" 303 ", "location: /\r\n", &workbench.cookie, "HttpOnly; SameSite=Strict"]);
    has(
        &workbench.get("/"),
        &[" 200 ", "Wärme", "default-src 'none'; script-src 'self'", "frame-ancestors 'none'"],
    );

    let other = Workbench::start(&project, ".");
    assert!(other.key != workbench.key && other.key.len() == 32);
    let wrong_cookie = workbench.cookie.replace(&workbench.key, &other.key);
    for path in
        ["/", "/?key=", &format!("/?key={}", other.key), "/tarif/t/vorschau/preisblatt.html", "/projekte"]
    {
        for headers in [&[host][..], &[host, ("Cookie", &wrong_cookie)]] {
            let refusal = workbench.raw(&format!("GET {path}"), headers, b"");
            has(&refusal, &[" 403 "]);
            lacks(&refusal, &["Wärme", "set-cookie"]);
        }
    }
}

#[test]
fn another_host_or_origin_is_refused_even_with_the_cookie() {
    let (project, workbench) = with_tariff(TARIFF);
    workbench.type_in("tarif", "f:title", &["Neu"]);
    let (host, cookie) = (("Host", workbench.host.as_str()), ("Cookie", workbench.cookie.as_str()));
    for (line, headers) in [
        ("GET /", vec![("Host", "other.example"), cookie]),
        ("GET /", vec![host, cookie, ("Sec-Fetch-Site", "same-site")]),
        ("POST /tarif/t/speichern", vec![host, cookie]),
        ("POST /tarif/t/speichern", vec![host, cookie, ("Origin", "null")]),
        ("POST /tarif/t/speichern", vec![host, cookie, ("Origin", "http://other.example")]),
    ] {
        has(&workbench.raw(line, &headers, b""), &[" 403 "]);
    }
    workbench.post("/tarif/t/speichern", &[("desk", "another-project")]);
    assert_eq!(project.read(FILE), TARIFF);
}

#[test]
fn no_address_or_field_reaches_a_file_outside_the_project() {
    let project =
        Project::empty().and("own/tariffs/t.toml", TARIFF).and("secret.toml", "name = \"Geheim\"\n");
    project.write("other.toml", TARIFF.replace("Wärme", "Geheim"));
    #[cfg(unix)]
    std::os::unix::fs::symlink(project.path("other.toml"), project.path("own/tariffs/linked.toml")).unwrap();
    let workbench = Workbench::start(&project, "own");
    for path in ["/tarif/..%2F..%2Fother", "/tarif/linked/bearbeiten/datei", "/assets/../tariffs/t.toml"] {
        has(&workbench.get(path), &[" 404 "]);
    }
    let text = "format = 1\ntitle = \"x\"\nissuer = \"../../secret.toml\"\n";
    has(
        &workbench.type_in("datei", "text\" aria-labelledby=\"heading", &[text]),
        &["außerhalb des Projektordners"],
    );
    workbench.save();
    workbench.type_in("unternehmen", "f:issuer:name", &["Neu"]);
    workbench.save();
    assert_eq!(project.read("secret.toml"), "name = \"Geheim\"\n");
    for path in ["/", "/tarif/t/bearbeiten/unternehmen", "/tarif/t/vorschau/preisblatt.html"] {
        lacks(&workbench.get(path), &["Geheim"]);
    }
}

#[test]
fn users_text_stays_text_and_previews_are_sandboxed() {
    let (_project, workbench) = with_tariff(TARIFF);
    let page = workbench.type_in("tarif", "f:title", &["\"><img src=x>{{ 7 * 7 }}"]);
    workbench.save();
    let preview = workbench.get("/tarif/t/vorschau/preisblatt.html");
    has(&preview, &["content-security-policy: sandbox allow-same-origin; default-src 'none';"]);
    for page in [
        page,
        preview,
        workbench.get("/"),
        workbench.get("/tarif/t"),
        workbench.get("/tarif/t/bearbeiten/datei"),
    ] {
        has(&page, &["&lt;img src=x&gt;{{ 7 * 7 }}"]);
        lacks(&page, &["<img src=x"]);
    }
}

#[test]
fn uploads_have_limits_and_stay_beside_the_tariff() {
    let (project, workbench) = with_tariff(TARIFF);
    let path = "/tarif/t/bearbeiten/unternehmen";
    let upload = |name: &str, content: &str, times: usize| {
        let page = workbench.get(path);
        let requests =
            json!([{ "field": "logo", "edit": edit_of(&page, "f:issuer:logo"), "text": "" }]).to_string();
        let file = format!("logo\"; filename=\"{name}");
        let mut fields = vec![("revision", between(&page, "data-revision=\"")), ("requests", &requests)];
        fields.extend(std::iter::repeat_n((file.as_str(), content), times));
        workbench.post(path, &fields) + &workbench.get(path)
    };
    has(&upload("a.svg", "<svg/>", 51), &["höchstens 50 Dateien"]);
    has(&upload("a.svg", &format!("<svg{}/>", " ".repeat(9 << 20)), 1), &["höchstens 8 MB"]);
    has(&upload("a.exe", "MZ", 1), &["kein Bild"]);
    upload("../../Unser Logo.toml", "<svg/>", 1);
    upload("Unser Logo.svg", "<svg></svg>", 1);
    let names: Vec<_> = project.snapshot("").into_iter().map(|(path, _)| path).collect();
    assert_eq!(
        names,
        [FILE, "tariffs/unser-logo.svg", "tariffs/unser-logo2.svg"].map(std::path::PathBuf::from)
    );
}

#[test]
fn a_save_changes_only_what_was_typed_and_can_be_undone() {
    let windows = format!("\u{feff}{}", TARIFF.replace('\n', "\r\n"));
    let (project, workbench) = with_tariff(&windows);
    workbench.type_in("preise", "f:prices:0:net", &["", "7", "1000,50"]);
    workbench.type_in("preise", "f:prices:0:unit", &["€/", "€/Jahr"]);
    workbench.save();
    assert_eq!(project.read(FILE), windows);

    workbench.type_in("preise", "f:prices:0:net", &["", "1.364,80 €"]);
    workbench.type_in("tarif", "f:title", &["Nahwärme"]);
    assert_eq!(project.read(FILE), windows);
    workbench.save();
    assert_eq!(project.read(FILE), windows.replace("1_000.50", "1364.80").replace("\"Wärme", "\"Nahwärme"));
    has(&project.ok("calc tariffs/t.toml"), &["1364.80", "1624.11"]);

    workbench.post(&workbench.undo_address(), &[]);
    assert_eq!(project.read(FILE), windows);
}

#[test]
fn what_cannot_be_read_survives_and_is_marked_at_its_field() {
    let (_project, workbench) = with_tariff(TARIFF);
    workbench.type_in("preise", "f:prices:0:net", &["20.000"]);
    workbench.get("/");
    let page = workbench.get("/tarif/t/bearbeiten/preise");
    let (_, field) = page.split_once("id=\"f:prices:0:net\"").unwrap();
    has(
        field.split("</label>").next().unwrap(),
        &["aria-invalid=\"true\" value=\"20.000\"", "nicht eindeutig"],
    );
    has(&workbench.get("/tarif/t"), &["noch nicht gespeichert"]);
}

#[test]
fn a_file_that_changed_meanwhile_is_replaced_only_by_choice() {
    let (project, workbench) = with_tariff(TARIFF);
    workbench.type_in("tarif", "f:title", &["Meine"]);
    project.edit(FILE, "1_000.50", "2.00");
    has(&workbench.save(), &["location: /tarif/t/konflikt"]);
    let conflict = workbench.get("/tarif/t/konflikt");
    has(&conflict, &["net = 2.00", "Meine"]);

    // The choice holds for what was shown, and not for a later change.
    project.edit(FILE, "2.00", "3.00");
    let theirs = project.read(FILE);
    let choose =
        |page: &str| workbench.post("/tarif/t/speichern", &[("over", between(page, "\"over\" value=\""))]);
    choose(&conflict);
    assert_eq!(project.read(FILE), theirs);
    choose(&workbench.get("/tarif/t/konflikt"));
    assert_eq!(project.read(FILE), TARIFF.replace("Wärme", "Meine"));

    let undo = workbench.undo_address();
    project.edit(FILE, "Meine", "Dritte");
    workbench.post(&undo, &[]);
    has(&project.read(FILE), &["Dritte"]);
    project.edit(FILE, "Dritte", "Meine");
    workbench.post(&undo, &[]);
    assert_eq!(project.read(FILE), theirs);
}

#[test]
fn an_outdated_window_changes_nothing() {
    let (project, workbench) = with_tariff(TARIFF);
    let old = workbench.get("/tarif/t/bearbeiten/tarif");
    workbench.type_in("tarif", "f:title", &["Erste"]);
    let requests =
        json!([{ "field": "f:title", "edit": edit_of(&old, "f:title"), "text": "Zweite" }]).to_string();
    let fields = [("revision", between(&old, "data-revision=\"")), ("requests", &requests)];
    has(&workbench.post("/tarif/t/bearbeiten/tarif", &fields), &["in einem anderen Fenster"]);
    workbench.save();
    has(&project.read(FILE), &["Erste"]);
}

#[test]
fn the_next_period_is_started_once_and_keeps_prices_that_no_clause_gives() {
    let tariff = format!("{TARIFF}to = 2026-06-30\nprices = {{ GP = 7.00 }}\n");
    let (project, workbench) = with_tariff(&tariff);
    has(&workbench.get("/tarif/t"), &["Preise ab 01.07.2026 beginnen"]);
    for _ in 0..2 {
        workbench.post("/tarif/t/weiter?ab=2026-01-01", &[]);
    }
    let added = "\n[[periods]]\nfrom = 2026-07-01\nto = 2026-12-31\nprices = { GP = 7.00 }\n";
    assert_eq!(project.read(FILE), tariff + added);
}

#[test]
fn every_form_of_every_shipped_tariff_opens_without_changing_a_byte() {
    let project = Project::shipped();
    let schema = project.ok("schema");
    let (before, workbench) = (project.snapshot(""), Workbench::start(&project, "."));
    for name in
        ["edingen", "holzheim", "mainz-berliner-siedlung", "mannheim-therma", "musterstadt", "mvv-netze-gas"]
    {
        for section in [
            "tarif",
            "unternehmen",
            "preise",
            "werte",
            "zeitraeume",
            "kunden",
            "texte",
            "brief",
            "probe",
            "datei",
        ] {
            let page = workbench.get(&format!("/tarif/{name}/bearbeiten/{section}"));
            has(&page, &["HTTP/1.0 200 ", ">Gespeichert<"]);
            // A key without a German label would stand for itself.
            let mut labels =
                page.split("</label>").filter_map(|part| part.rsplit_once("<label")?.1.split_once('>'));
            let is_key = |label: &str| schema.contains(&format!("\"{label}\": {{"));
            assert_eq!(labels.find(|(_, label)| is_key(label)), None, "{name} {section}");
        }
        workbench.post(&format!("/tarif/{name}/speichern"), &[]);
    }
    assert!(project.snapshot("") == before);
}

#[test]
fn a_template_that_never_ends_blocks_nothing_else_and_is_stopped() {
    let (project, workbench) = with_tariff(TARIFF);
    let turn = "{% for i in range(end=90000) %}";
    project.write("templates/preisblatt.html", turn.repeat(3) + &"{% endfor %}".repeat(3));
    std::thread::scope(|scope| {
        let preview = scope.spawn(|| workbench.get("/tarif/t/vorschau/preisblatt.html"));
        has(&workbench.get("/projekte"), &["Projekt öffnen"]);
        assert!(!preview.is_finished());
        has(&preview.join().unwrap(), &["data-no-preview"]);
    });
}

#[test]
fn a_running_template_is_halted_until_the_user_resumes() {
    let (project, workbench) = with_tariff(TARIFF);
    let turn = "{% for i in range(end=90000) %}";
    project.write("templates/preisblatt.html", turn.repeat(3) + &"{% endfor %}".repeat(3));
    let preview = || workbench.get("/tarif/t/vorschau/preisblatt.html");
    std::thread::scope(|scope| {
        let waiting = scope.spawn(preview);
        while !waiting.is_finished() && !workbench.get("/vorlagen/stand").contains("\"is_running\":true") {}
        workbench.post("/vorlagen/anhalten", &[]);
        has(&waiting.join().unwrap(), &["Sie haben die Ausführung angehalten"]);
    });
    project.write("templates/preisblatt.html", "<p>Eigene Vorlage</p>");
    has(&preview(), &["Sie haben die Ausführung angehalten"]);
    workbench.post("/vorlagen/fortsetzen", &[]);
    has(&preview(), &["Eigene Vorlage"]);
}

#[test]
fn a_year_of_an_included_value_is_typed_into_its_own_file() {
    let tariff = TARIFF
        .replace("format = 1", "format = 1\ninclude = \"co2.toml\"")
        .replace("net = 1_000.50", "formula = 'C'");
    let (project, workbench) = with_tariff(&tariff);
    project.write("tariffs/co2.toml", "[values.C]\nby_year = { 2025 = 55 }\n");
    workbench.post("/tarif/t/indexwerte?ab=2026-01-01", &[("C-2026-01-01", "65")]);
    assert_eq!(project.read("tariffs/co2.toml"), "[values.C]\nby_year = { 2025 = 55, 2026 = 65 }\n");
    assert_eq!(project.read(FILE), tariff);
}
