//! Starters, preview, exports and help. `.ci/run` opens the exports and pages in the programs they are for.

use std::io::{BufRead, Read, Write};
use std::process::Stdio;

use crate::support::*;

#[test]
fn each_starter_passes_strictly_and_its_next_commands_run() {
    for kind in
        ["heat", "chained", "gas-network", "gas-supply", "power-network", "power-supply", "water", "fees"]
    {
        let project = Project::empty();
        let advice = project.ok(&format!("init --kind {kind}"));
        project.ok("check --strict");
        for command in advice
            .lines()
            .filter_map(|line| line.strip_prefix("  preisblatt "))
            .filter(|command| !command.starts_with("serve"))
        {
            project.ok(command);
        }
        // A fee schedule has no customers, and so no letters.
        let files = files_in(&project.path("out"));
        let count =
            |ending: &str| files.iter().filter(|file| file.to_string_lossy().ends_with(ending)).count();
        assert_eq!([count(".html"), count(".pdf")], [1, if kind == "fees" { 1 } else { 3 }], "{kind}");
    }
}

#[test]
fn init_and_templates_overwrite_nothing() {
    let project = Project::empty().and("neu/tariffs/waerme.toml", "mine").and("templates/theme.typ", "mine");
    let before = project.snapshot("");
    project.fails("init neu", &["exists already"]);
    project.fails("templates", &["theme.typ"]);
    assert!(before == project.snapshot(""));
}

#[test]
fn every_help_has_an_example_and_shells_get_completions() {
    let project = Project::empty();
    let mut commands = vec![String::new()];
    while let Some(command) = commands.pop() {
        let help = project.ok(&format!("{command} --help"));
        has(&help, &["Example"]);
        let listed = help
            .split("Commands:\n")
            .skip(1)
            .flat_map(|rest| rest.lines().take_while(|line| !line.is_empty()));
        commands.extend(
            listed
                .filter_map(|line| line.split_whitespace().next())
                .filter(|name| *name != "help")
                .map(|name| format!("{command} {name}")),
        );
    }
    has(&project.ok("completions bash"), &["--customers"]);
}

#[test]
fn the_schema_and_the_manual_describe_every_key() {
    fn keys(schema: &serde_json::Value, found: &mut Vec<String>) {
        for (key, property) in schema["properties"].as_object().into_iter().flatten() {
            assert!(
                !text(&property["description"]).is_empty() && property["description"].is_string(),
                "{key}"
            );
            found.push(key.clone());
            keys(property, found);
        }
        let nested = [&schema["items"], &schema["additionalProperties"]]
            .into_iter()
            .chain(schema["anyOf"].as_array().into_iter().flatten());
        nested.filter(|inner| inner.is_object()).for_each(|inner| keys(inner, found));
    }
    let mut found = Vec::new();
    keys(&serde_json::from_str(&Project::empty().ok("schema")).unwrap(), &mut found);
    let manual: String = files_in(&repository().join("docs"))
        .iter()
        .filter_map(|page| std::fs::read_to_string(page).ok())
        .collect();
    assert!(found.len() > 150);
    found.retain(|key| {
        !["`KEY`", "KEY = ", "[KEY]", "[KEY."].iter().any(|form| manual.contains(&form.replace("KEY", key)))
    });
    assert_eq!(found, [""; 0]);
}

#[test]
fn exports_hold_the_published_figures() {
    let project = Project::shipped();
    let export = |format: &str| {
        project.ok(&format!("export tariffs/mvv-netze-gas.toml --format {format} --out e"));
        project.bytes("e")
    };
    let csv = String::from_utf8(export("csv")).unwrap();
    assert!(csv.starts_with("\u{feff}id;label;unit;net;gross"));
    has(&csv, &["\r\nLP.2;Leistungspreis, über 1.000 bis 7.500\u{a0}kW;EUR/kW/a;17,14;"]);
    let [json, bo4e] =
        ["json", "bo4e"].map(|format| serde_json::from_slice::<serde_json::Value>(&export(format)).unwrap());
    assert_eq!(json["billing"]["prices"][1]["rows"][1]["net"], "17.14");
    let zones = &bo4e[0]["preispositionen"][1];
    assert_eq!(
        [
            &zones["berechnungsmethode"],
            &zones["preisstaffeln"][1]["staffelgrenzeVon"],
            &bo4e[2]["kundengruppeKA"]
        ],
        ["ZONEN", "1001", "G_KOWA_500000"]
    );
    assert!(export("xlsx") == export("xlsx"));
}

#[test]
fn the_preview_follows_saves_shows_errors_and_serves_nothing_else() {
    struct Running(std::process::Child);
    impl Drop for Running {
        fn drop(&mut self) {
            self.0.kill().unwrap();
            self.0.wait().unwrap();
        }
    }
    let project = Project::empty();
    project.ok("init");
    let mut server = Running(
        project.command("serve --port 0").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap(),
    );
    let greeting = std::io::BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let address = greeting.split("http://").nth(1).unwrap().split('/').next().unwrap().to_owned();
    assert!(address.starts_with("127.0.0.1:"));
    let ask = |path: &str, host: &str| {
        let (mut stream, mut answer) = (std::net::TcpStream::connect(&address).unwrap(), Vec::new());
        write!(stream, "GET {path} HTTP/1.0\r\nHost: {host}\r\n\r\n").unwrap();
        stream.read_to_end(&mut answer).unwrap();
        String::from_utf8_lossy(&answer).into_owned()
    };
    let get = |path: &str| ask(path, &address);
    ["/preisblatt.pdf", "/brief.pdf"].iter().for_each(|path| has(&get(path), &["%PDF"]));
    project.edit("tariffs/waerme.toml", "Fernwärme Musterstadt", "Neuer Titel");
    has(&get("/preisblatt.html"), &["Neuer Titel"]);
    project.edit("tariffs/waerme.toml", "base = 9.50", "bsae = 9.500");
    has(&get("/state"), &["did you mean `base`", "Not rebuilt"]);
    has(&get("/"), &["lang=\"en\"", ">Letter<"]);
    for path in ["/tariffs/waerme.toml", "/../customers/waerme.csv"] {
        has(&get(path), &[" 404 "]);
    }
    has(&ask("/preisblatt.html", "other.example"), &[" 403 "]);
}
