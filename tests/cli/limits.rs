//! Past a limit comes a refusal. `benches/run.py limits` measures how soon, under a memory cap.

use crate::support::*;

fn formula(text: &str) -> Project {
    Project::with(&format!("prices.A = {{ unit = \"EUR/a\", formula = \"{text}\" }}{YEAR_2026}"))
}

#[test]
fn formulas_are_bounded() {
    let message =
        formula(&"(".repeat(50_000)).fails("calc t.toml", &["longer than 2000 characters", "t.toml:5"]);
    assert!(message.len() < 500);
    formula(&"-".repeat(1000)).fails("calc t.toml", &["nested more than 40"]);
    formula("((9^999)^999)^999").fails("calc t.toml", &["too large"]);
    formula("round(1, 13)").fails("calc t.toml", &["0 to 12 places"]);
    formula("0.1234567890123").fails("calc t.toml", &["too many digits"]);
}

#[test]
fn chains_of_formulas_are_bounded() {
    let values = |count: u32, formula: fn(u32) -> String| {
        (1..count).map(|n| format!("values.V{n}x.formula = \"{}\"\n", formula(n - 1))).collect::<String>()
    };
    let project = |values: String, last: u32| {
        Project::with(&format!(
            "values.V0x.value = 1.1\n{values}prices.A = {{ unit = \"EUR/a\", formula = \"V{last}x\" }}{YEAR_2026}"
        ))
    };
    project(values(300, |n| format!("V{n}x + 1")), 299).fails("calc t.toml", &["more than 200 formulas"]);
    let from_below = "prices.B = { unit = \"EUR/a\", formula = \"V150x\" }\n";
    project(values(300, |n| format!("V{n}x + 1")) + from_below, 299)
        .fails("calc t.toml", &["more than 200 formulas"]);
    project(values(60, |n| format!("V{n}x * V{n}x")), 59).fails("calc t.toml", &["too many digits"]);
    // Each value is worked out once, however often the others name it.
    has(&project(values(60, |n| format!("(V{n}x + V{n}x) / 2")), 59).sheet("t.toml"), &["1,10"]);
}

#[test]
fn tables_and_dates_are_bounded() {
    let rows = "{ net = 1 },\n".repeat(2001);
    Project::with(&format!("prices.A = {{ unit = \"EUR/a\", rows = [{rows}] }}{YEAR_2026}"))
        .fails("calc t.toml", &["more than 2000 entries"]);
    Project::with("prices.A = { unit = \"EUR/a\", net = 1 }\nperiods = [{ from = 9999-01-01 }]")
        .fails("calc t.toml", &["1900 to 2099"]);
    Project::with(&format!("a = {}", "[".repeat(50_000))).fails("calc t.toml", &["t.toml:5"]);
}

#[test]
fn files_and_what_they_unpack_to_are_bounded() {
    let project = Project::empty();
    std::fs::File::create(project.path("t.toml")).unwrap().set_len(17 << 20).unwrap();
    project.fails("calc t.toml", &["larger than 16 MB"]);
    let mut zip = crate::index::zipped("Jan 2025;1");
    let directory = zip.windows(4).position(|four| four == b"PK\x01\x02").unwrap();
    zip[directory + 24..directory + 28].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    project.write("large.zip", zip);
    project.fails("index show large.zip", &["unpacks to more than 512 MB"]);
}

#[test]
fn a_workbook_with_one_far_cell_is_not_spread_out_in_memory() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook
        .add_worksheet()
        .write_row(0, 0, ["Jan 2025", "1,5"])
        .unwrap()
        .write_row(1_048_575, 16_382, ["a", "b"])
        .unwrap();
    Project::empty()
        .and("far.xlsx", workbook.save_to_buffer().unwrap())
        .fails("index show far.xlsx", &["row 1048576"]);
}

#[test]
fn a_logo_brings_neither_script_nor_other_files() {
    let outside =
        Project::empty().and("secret.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='1' height='1'/>");
    let logo = |inner: &str| {
        let project = formula("1").and(
            "logo.svg",
            format!("<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>{inner}</svg>"),
        );
        project.edit("t.toml", "GmbH\" }", "GmbH\", logo = \"logo.svg\" }");
        project
    };
    let html = logo("<script>alert(1)</script>").html("t.toml");
    has(&html, &["<img src=\"data:image/svg+xml;base64,"]);
    lacks(&html, &["alert(1)"]);
    logo(&format!("<image href='{}' width='9' height='9'/>", outside.path("secret.svg").display()))
        .fails("build t.toml", &["t.toml:4"]);
}
