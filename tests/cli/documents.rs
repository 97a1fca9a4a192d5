//! What a sheet says.

use crate::support::*;

fn two_years(extra: &str) -> Project {
    Project::with(&format!(
        r#"{ENERGY}{extra}
        values.G = {{ label = "Gas", base = 100 }}
        prices.AP = {{ label = "Arbeitspreis", unit = "EUR/MWh", also_in = "ct/kWh", per = "energy", base = 100, formula = "AP0 * round(0.4 + 0.6 * G/G0, 3)" }}
        prices.GP = {{ label = "Grundpreis", unit = "EUR/a", net = 1200 }}
        examples.home.customer.energy = 10000
        [[periods]]
        from = 2025-01-01
        values.G = 150
        [[periods]]
        from = 2026-01-01
        values.G = 125"#
    ))
}

#[test]
fn a_short_tariff_makes_a_complete_sheet() {
    has(
        &two_years("").sheet("t.toml"),
        &[
            "Gültig ab 01.01.2026",
            "Ein Teil der Nettopreise sinkt",
            "130,00 115,00 136,85 −15,00 −11,5 das entspricht ct/kWh 11,500 13,685",
            "1.200,00 1.200,00 1.428,00 0,00",
            "2.975,00 2.350,00 2.796,50 −178,50 −6,0",
            "zu 60 % an G (Gas) gebunden; 40 % sind fest",
            "In der Formel für AP wird 0,4 + 0,6 · G/G0 kaufmännisch auf drei",
        ],
    );
}

#[test]
fn sections_can_be_ordered_left_out_and_added() {
    let own = "sections.eigen = { title = \"Eigenes\", text = \"Nun {{ prices.AP.gross }}, {{ examples.home.change.words }}.\" }";
    let sheet = two_years(&format!("document.sections = [\"eigen\", \"prices\"]\n{own}")).sheet("t.toml");
    has(&sheet, &["Eigenes Nun 136,85 €/MWh, sinkt um 178,50 € (6,0 %). Preise"]);
    lacks(&sheet, &["Datenbasis"]);
    lacks(&two_years("document.omit = [\"rounding\"]").sheet("t.toml"), &["Rundung"]);
    two_years("document.omit = [\"runding\"]").fails("build t.toml", &["did you mean `rounding`"]);
}

#[test]
fn every_layout_serves_the_same_tariff() {
    for (layout, words) in [
        ("notice", "So werden die Preise"),
        ("worked", "Jeder Preis, nachgerechnet"),
        ("info", "Preisinformation"),
        ("network", "Beispielrechnungen"),
    ] {
        has(&two_years(&format!("document.layout = \"{layout}\"")).sheet("t.toml"), &[words, "115,00"]);
    }
}

#[test]
fn a_mistyped_placeholder_is_an_error_at_its_place() {
    two_years("sections.intro.text = \"Nun {{ prices.AP.brutto }}\"")
        .fails("build t.toml", &["t.toml:6:", "brutto"]);
}

#[test]
fn users_text_stays_text() {
    let project = two_years(
        r#"subtitle = '<b>#panic("x") $a$ *fett*'
        sections.intro.text = "{{ subtitle }} <script>alert(1)</script> [hier](javascript:alert(1)) ![Bild](https://example.org/a.png)""#,
    );
    let html = project.html("t.toml");
    lacks(&html, &["<b>", "<script>alert", "javascript:", "<em>", "example.org/a.png"]);
    assert_eq!(visible(&html).matches("<b>#panic(\"x\") $a$ *fett*").count(), 2);
}

#[test]
fn any_markdown_structure_makes_an_accessible_pdf() {
    let markdown = "##### tief\n# hoch\n### Sprung\n1. eins\n   - innen\n     # im Punkt\n\n> Zitat\n\n| a | b |\n|---|--:|\n| x | 1,5 |\n\n```\ncode\n```\n-\n";
    let project = two_years("sections.intro.file = \"text.md\"\nsections.faq.file = \"text.md\"")
        .and("text.md", markdown);
    has(
        &project.html("t.toml"),
        &["<h2>tief</h2>", "<h3>hoch</h3>", "<h4>Sprung</h4>", "<ol start=\"1\">", "class=\"callout\""],
    );
}

#[test]
fn a_provisional_value_marks_the_sheet_unless_it_is_declared_final() {
    let project = two_years("");
    project.edit("t.toml", "values.G = 125", "values.G = { value = 125, provisional = true }");
    has(&project.sheet("t.toml"), &["Diese Preise sind vorläufig"]);
    project.edit("t.toml", "from = 2026-01-01", "from = 2026-01-01\nstatus = \"final\"");
    let sheet = project.sheet("t.toml");
    has(&sheet, &["Endgültig"]);
    lacks(&sheet, &["Diese Preise sind vorläufig"]);
}

#[test]
fn a_table_of_words_and_web_addresses_keeps_its_size() {
    let address = format!("https://www.example.org{}", "/Themen/Preise".repeat(9));
    let line_distance = |table: &str| {
        let project = Project::with(&format!(
            "prices.A = {{ unit = \"EUR/a\", net = 10 }}\nsections.links = {{ title = \"Links\", text = \"\"\"\n{table}\n\"\"\" }}{YEAR_2026}"
        ));
        project.ok("build t.toml");
        let pieces: Vec<_> = crate::pdf::pages(&project.bytes("out/t/2026-01-01/preisblatt.pdf"))
            .into_iter()
            .flatten()
            .collect();
        let y = |text: &str| pieces.iter().find(|piece| piece.text == text).unwrap().y;
        y("Eins") - y("Was")
    };
    let usual = line_distance("|Was|Wo|\n|-|-|\n|Eins|hier|");
    for table in [
        format!("|Was|Wo|\n|-|-|\n|Eins|{address}|"),
        "|Was|b|c|d|e|f|g|\n|-|-|-|-|-|-|-|\n|Eins|b|c|d|e|f|g|".into(),
    ] {
        assert!((line_distance(&table) - usual).abs() < 0.01, "{table}");
    }
}
