//! What users read, word for word. These guard against change; whether a figure is right is tested elsewhere.

use insta::assert_snapshot;

use crate::pdf;
use crate::support::*;

const PRICE: &str = "[prices.AP]\nunit = \"ct/kWh\"\n";
const LETTERS: &str =
    "letters tariffs/musterstadt.toml --customers customers/musterstadt.csv --date 2026-11-16";

/// Each command with its output and exit code, as on a terminal.
pub fn transcript(project: &Project, lines: &[&str]) -> String {
    let mut text = String::new();
    for line in lines {
        let run = project.run(line);
        text += &format!("$ preisblatt {line}\n{}{}", run.stdout, run.stderr);
        if run.code != Some(0) {
            text += &format!("[exit {}]\n", run.code.unwrap_or(-1));
        }
        text += "\n";
    }
    text.replace('\\', "/").replace(env!("CARGO_PKG_VERSION"), "VERSION")
}

/// Runs `line` on a `t.toml` with each of the bodies.
fn on_each(line: &str, bodies: &[&str]) -> String {
    bodies.iter().map(|body| transcript(&Project::with(body), &[line])).collect()
}

fn musterstadt() -> Project {
    Project::shipped().copying("customers", "customers").copying("samples", "samples")
}

/// A line for each heading, paragraph and table row of a page.
fn page_lines(html: &str) -> String {
    const BREAK: &str = "¶";
    let mut html = html.to_owned();
    for tag in ["h1", "h2", "h3", "p", "tr", "li", "caption", "div", "dd"] {
        html = html.replace(&format!("</{tag}>"), &format!("{BREAK}</{tag}>"));
    }
    let text = visible(&html);
    text.split(BREAK).map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

/// A line for each printed line of a PDF.
fn printed_lines(bytes: &[u8]) -> String {
    let mut lines = Vec::new();
    for (index, page) in pdf::pages(bytes).iter().enumerate() {
        lines.push(format!("--- page {}", index + 1));
        for line in page.chunk_by(|one, next| (one.y - next.y).abs() <= 1.0) {
            lines.push(squeezed(&line.iter().map(|piece| piece.text.as_str()).collect::<Vec<_>>().join(" ")));
        }
    }
    lines.join("\n")
}

fn the_only_pdf(project: &Project, folder: &str) -> Vec<u8> {
    let mut files = project.snapshot(folder);
    files.retain(|(path, _)| path.extension().is_some_and(|ending| ending == "pdf"));
    assert_eq!(files.len(), 1);
    files.remove(0).1
}

#[test]
fn broken_toml() {
    assert_snapshot!(on_each(
        "calc t.toml",
        &[
            &format!("{PRICE}net = 9,50\n"),
            &format!("{PRICE}label = „Arbeitspreis“\n"),
            &format!("{PRICE}label = \"Arbeitspreis\n"),
            &format!("{PRICE}label = Arbeitspreis\n"),
            &format!("{PRICE}net = 1\nnet = 2\n"),
            "[prices.AP\n",
            "[[periods]]\nfrom = 01.01.2026\n",
        ]
    ));
}

#[test]
fn wrong_keys() {
    let newer = Project::empty().and("t.toml", "format = 99\n").and("empty.toml", "");
    assert_snapshot!(
        on_each(
            "calc t.toml",
            &[
                &format!("{PRICE}nett = 9.5\nlabel = 3\nrounding.mode = \"half_up\"{YEAR_2026}"),
                &format!("{PRICE}net = \"20.000\"\n[[periods]]\nfrom = \"01/02/2026\"\n"),
                &format!("[prices.AP]\nunit = \"Dollar/kWh\"\nnet = 9.5{YEAR_2026}"),
                &format!("{PRICE}net = 9.505\nper = \"energie\"\nvat = 0.19{YEAR_2026}"),
                &format!("quantities.power.unit = \"kW\"\n{PRICE}net = 9.5\nper = \"power\"{YEAR_2026}"),
                &format!("values.L.window = {{ months = 12, year = -1 }}\n{PRICE}net = 9.5{YEAR_2026}"),
                &format!("{PRICE}net = 9.5{YEAR_2026}to = 2026-12-31\n[[periods]]\nfrom = 2026-07-01\n"),
            ]
        ) + &transcript(&newer, &["calc t.toml", "calc empty.toml"])
    );
}

#[test]
fn broken_formulas() {
    let formulas = [
        "AP0 * (0,5 + 0,5 L/L0",
        "AP0 * Lohn/L0",
        "AP0 x L",
        "max(0,5 * L, AP0)",
        "AP0 / (L - L)",
        "AP + 1",
        "prev(AP) * 2",
        "AP0 * M",
    ];
    let values = "values.L = { base = 100, value = 110 }\nvalues.M.label = \"Markt\"\n";
    let bodies =
        formulas.map(|formula| format!("{values}{PRICE}base = 10\nformula = \"{formula}\"{YEAR_2026}"));
    assert_snapshot!(on_each("calc t.toml", &bodies.each_ref().map(String::as_str)));
}

#[test]
fn findings() {
    let project = Project::with(
        r#"quantities.energy.unit = "kWh"
categories.meter.options = ["small", "large"]
values.L = { base = 100 }
values.I = { base = 100, value = 105 }
values.unused = { value = 1 }
sections.intro.text = "Der Zähler kostet 96,00 €."

[prices.AP]
unit = "EUR/MWh"
per = "energy"
base = 100
formula = "AP0 * (0.3 + 0.4 * L/L0 + 0.4 * I/L0)"

[prices.MP]
unit = "EUR/a"
by = "meter"
rows = [{ id = "small", net = 96 }]

[[periods]]
from = 2025-01-01
to = 2025-11-30
values = { L = 101.3 }
printed = { AP = [112.50, 133.88] }

[[periods]]
from = 2026-01-01
published = 2026-01-15
values = { L = 1020 }
"#,
    );
    assert_snapshot!(transcript(&project, &["check t.toml"]));
}

#[test]
fn broken_customer_lists() {
    let head = "Kundennummer;Nachname;Straße;PLZ;Ort;Jahresverbrauch;Anschlussleistung\n";
    let rows = "1;Muster;Musterweg 1;12345;Musterstadt;viel;12\n1;Beispiel;Musterweg 2;12345;Musterstadt;9000;12\n\
        3;Probe;;123;Musterstadt;9000;-1\n";
    let project = Project::shipped()
        .and("rows.csv", format!("{head}{rows}"))
        .and("columns.csv", "Kundennummer;Nachname;Verbrauch\n1;Muster;9000\n")
        .and("empty.csv", "");
    let lines = ["rows.csv", "columns.csv", "empty.csv"].map(|list| {
        format!("letters tariffs/musterstadt.toml --date 2026-11-16 --dry-run --customers {list}")
    });
    assert_snapshot!(transcript(&project, &lines.each_ref().map(String::as_str)));
}

#[test]
fn prices_and_costs() {
    assert_snapshot!(transcript(
        &musterstadt(),
        &[
            "calc tariffs/musterstadt.toml",
            "calc tariffs/musterstadt.toml --on 01.01.2026 --format csv",
            "calc tariffs/musterstadt.toml --on 2020-01-01",
            "cost tariffs/musterstadt.toml energy=27000 power=8",
            "cost tariffs/musterstadt.toml energy=27000 power=15 --from 2023-10-01 --to 2024-09-30",
            "cost tariffs/musterstadt.toml energie=27000 meter=huge",
            "explain tariffs/musterstadt.toml GP",
            "explain tariffs/musterstadt.toml AP --set G=200",
            "explain tariffs/musterstadt.toml XP",
            "export tariffs/musterstadt.toml --format csv --out preise.csv",
            "check tariffs/musterstadt.toml --strict",
        ]
    ));
}

#[test]
fn a_new_project_and_its_indices() {
    assert_snapshot!(transcript(
        &Project::empty().copying("samples", "samples"),
        &[
            "build",
            "init --kind chained",
            "init --kind chained",
            "templates theme.typ",
            "templates theme.tpy",
            "index list",
            "index show samples/download.csv",
            "index import samples/download.csv --name holz",
            "index import samples/download.csv --series MUSTER-1 --name holz --source Erfunden --retrieved 2027-11-15",
        ]
    ));
}

#[test]
fn sheet() {
    assert_snapshot!(page_lines(&musterstadt().html("tariffs/musterstadt.toml")));
}

#[test]
fn letter() {
    let project = musterstadt();
    project.ok(&format!("{LETTERS} --only 000101 --no-enclosure --out proof"));
    assert_snapshot!(printed_lines(&the_only_pdf(&project, "proof")));
}

#[test]
fn a_correction() {
    let project = musterstadt();
    let commands = transcript(
        &project,
        &[
            "publish tariffs/musterstadt.toml --date 2026-11-16",
            &format!("{LETTERS} --skip-invalid --dry-run"),
            "index import samples/erdgas-berichtigt.csv --name muster-erdgas --retrieved 2027-02-01",
            "index import samples/erdgas-berichtigt.csv --name muster-erdgas --retrieved 2027-02-01 --accept-changes",
            "build tariffs/musterstadt.toml",
            "diff tariffs/musterstadt.toml",
            "publish tariffs/musterstadt.toml --date 2027-02-02 --reason \"Der Erdgasindex wurde berichtigt.\"",
            "diff tariffs/musterstadt.toml --versions 1 2",
            "verify",
            "letters tariffs/musterstadt.toml --customers customers/musterstadt.csv --date 2028-01-17 \
             --correction --only 000101 --no-enclosure --out proof",
        ],
    );
    assert_snapshot!("correction_commands", commands);
    let notice = project.read("published/musterstadt/2027-01-01/v2/korrektur.html");
    assert_snapshot!("correction_notice", page_lines(&notice));
    assert_snapshot!("correction_letter", printed_lines(&the_only_pdf(&project, "proof")));
}
