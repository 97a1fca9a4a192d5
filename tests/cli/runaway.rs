//! Texts, templates and images that would never finish, or would take all memory.

use base64::Engine;

use crate::pdf::first_page;
use crate::support::*;

const CUSTOMERS: &str =
    "id,name,street,postcode,city\n1,Kim Beispiel,Weg 1,12345,Ort\n2,Jo Muster,Weg 2,12345,Ort\n";
const SILENT_TERA_LOOP: &str = "{% for a in range(end=9999) %}{% for b in range(end=9999) %}\
    {% for c in range(end=9999) %}{% endfor %}{% endfor %}{% endfor %}";
const TYPST_LOOP: &str = "for a in range(9999) { for b in range(9999) { for c in range(9999) {} } }";

fn project(more: &str) -> Project {
    Project::with(&format!("prices.A = {{ unit = \"EUR/a\", net = 1 }}\n{more}{YEAR_2026}"))
        .and("c.csv", CUSTOMERS)
}

fn with_intro(text: &str) -> Project {
    project("sections.intro.file = \"a.md\"").and("a.md", text)
}

#[test]
fn a_loop_in_a_text_works_until_it_runs_away() {
    let short = with_intro("{% for n in range(end=3) %}{{ n }} {{ prices.A.net }}; {% endfor %}");
    has(&short.sheet("t.toml"), &["0 1,00 €/Jahr; 1 1,00 €/Jahr; 2 1,00 €/Jahr;"]);
    with_intro("{% for n in [1] %}\n{{ nothing }}{% endfor %}").fails("check t.toml", &["a.md:2"]);
    with_intro(&SILENT_TERA_LOOP.replacen("{% endfor", "Text {% endfor", 1))
        .fails("check t.toml", &["longer than 500 kB", "a.md:1"]);
    with_intro(SILENT_TERA_LOOP).fails("check t.toml", &["more than 2 seconds", "a.md:1"]);
}

#[test]
fn a_text_that_doubles_without_a_loop_is_stopped() {
    let doubling = format!("{{% set a = title %}}{}", "{% set a = a ~ a %}".repeat(50));
    with_intro(&doubling).fails("check t.toml", &["cannot be filled in", "more than", "a.md:1"]);
}

#[test]
fn templates_that_never_end_are_stopped_and_nothing_is_written() {
    let project = project("")
        .and("templates/preisblatt.typ", format!("#{TYPST_LOOP}"))
        .and("templates/style.css", SILENT_TERA_LOOP);
    project.fails(
        "build t.toml",
        &["5 seconds", "templates/preisblatt.typ", "2 seconds", "templates/style.css"],
    );
    assert_eq!(project.snapshot("out"), []);
}

#[test]
fn a_template_that_asks_for_all_memory_at_once_is_stopped() {
    for greedy in ["#(\"x\" * 9000000000)", "#((1,) * 900000000)"] {
        project("")
            .and("templates/theme.typ", greedy)
            .fails("build t.toml", &["more than 600 MB", "theme.typ"]);
    }
}

#[test]
fn a_template_that_runs_away_for_one_customer_is_stopped() {
    let project = project("");
    project.ok("templates brief.typ");
    let template = project.read("templates/brief.typ");
    project.write(
        "templates/brief.typ",
        format!("{template}\n#if \"Jo Muster\" in doc.address {{ {TYPST_LOOP} }}"),
    );
    project
        .fails("letters t.toml --customers c.csv --out post --jobs 1", &["5 seconds", "templates/brief.typ"]);
    has(&first_page(&project.bytes("post/1.pdf")), &["Kim Beispiel"]);
}

#[test]
fn the_sandbox_changes_no_byte() {
    let project = Project::shipped().copying("customers", "customers");
    let letters =
        "letters tariffs/musterstadt.toml --customers customers/musterstadt.csv --only 000101 --out";
    project.ok(&format!("{letters} in-place"));
    project.write("templates/unused.typ", "");
    project.ok(&format!("{letters} apart"));
    assert!(project.bytes("in-place/000101.pdf") == project.bytes("apart/000101.pdf"));
}

#[test]
fn an_image_is_refused_by_its_pixels_before_it_is_unpacked() {
    let side = 20_000_u32.to_be_bytes();
    let png = [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], &side, &side, &[8, 6, 0, 0, 0]].concat();
    let jpeg = [&b"\xff\xd8\xff\xc0\0\x11\x08"[..], &side[2..], &side[2..], &[0; 20]].concat();
    let encoded = base64::engine::general_purpose::STANDARD.encode(&png);
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg'><image href='data:image/png;base64,{encoded}'/></svg>"
    );
    for image in [png, jpeg, svg.into_bytes()] {
        let project = project("").and("logo", image);
        project.edit("t.toml", "GmbH\" }", "GmbH\", logo = \"logo\" }");
        project.fails("build t.toml", &["400 million pixels", "25 million", "t.toml:4"]);
    }
}

#[test]
fn long_markdown_is_set_up_to_its_limit() {
    let sheet = with_intro(&"1 `kW` ".repeat(5000)).html("t.toml");
    assert_eq!(sheet.replace("&nbsp;", "\u{a0}").matches("1\u{a0}kW").count(), 5000);
    for markdown in ["a *b* ".repeat(5001), "-\n".repeat(10_001)] {
        with_intro(&markdown).fails("check t.toml", &["more than 10000 paragraphs", "a.md:1"]);
    }
    with_intro(&"Wort ".repeat(100_001)).fails("check t.toml", &["longer than 500 kB", "a.md:1"]);
}
