//! A sheet says each thing once, claims only what is so, and takes few pages. The small tariffs are invented.

use crate::pdf;
use crate::support::*;

const TWO_YEARS: &str = "\n[[periods]]\nfrom = 2025-01-01\n[[periods]]\nfrom = 2026-01-01\n";

fn sheet(body: &str) -> String {
    Project::with(body).sheet("t.toml")
}

fn built_pdf(project: &Project, tariff: &str) -> Vec<Vec<pdf::Piece>> {
    let written = project.ok(&format!("build {tariff}"));
    pdf::pages(&project.bytes(written.lines().find(|line| line.ends_with(".pdf")).unwrap()))
}

#[test]
fn the_shipped_sheets_are_short_and_end_on_a_page_that_is_used() {
    const TOP: f64 = 17.0;
    const FOOT: f64 = 274.0;
    let project = Project::shipped();
    let mut total = 0;
    for name in
        ["edingen", "holzheim", "mainz-berliner-siedlung", "mannheim-therma", "musterstadt", "mvv-netze-gas"]
    {
        let pages = built_pdf(&project, &format!("tariffs/{name}.toml"));
        let lowest =
            pages.last().unwrap().iter().map(|piece| piece.y).filter(|y| *y < FOOT).fold(0.0, f64::max);
        assert!(lowest > TOP + (FOOT - TOP) / 4.0, "{name} ends at {lowest} mm");
        assert!(name != "holzheim" || pages.len() == 1);
        total += pages.len();
    }
    assert!(total <= 19, "{total} pages");
}

#[test]
fn a_few_last_lines_take_others_with_them_to_the_last_page() {
    for count in [40, 44, 48, 52] {
        let text = vec!["Ein Absatz."; count].join("\\n\\n");
        let project = Project::with(&format!(
            "prices.A = {{ unit = \"EUR/a\", net = 1 }}\nsections.faq.text = \"{text}\"{YEAR_2026}"
        ));
        let pages = built_pdf(&project, "t.toml");
        let lowest =
            pages.last().unwrap().iter().map(|piece| piece.y).filter(|y| *y < 274.0).fold(0.0, f64::max);
        assert!(lowest > 81.0, "{count} paragraphs end at {lowest} mm");
    }
}

#[test]
fn old_and_new_prices_share_one_table() {
    let tariff = r#"prices.A = { label = "Grundpreis", unit = "EUR/a", net = 200, changes = [{ from = 2026-01-01, net = 210 }] }
        prices.B = { label = "Zuschlag", unit = "EUR/a", net = 7, to = 2025-12-31 }"#;
    let page = sheet(&format!("document.omit = [\"summary\"]\n{tariff}{TWO_YEARS}"));
    has(
        &page,
        &[
            "Grundpreis €/Jahr 200,00 210,00 249,90 +10,00 +5,0",
            "„Zuschlag“ entfällt (bisher 7,00 €/Jahr netto)",
        ],
    );
    assert_eq!(page.matches("210,00").count(), 1);
    lacks(&sheet(&format!("document.omit = [\"summary\", \"changes\"]\n{tariff}{TWO_YEARS}")), &["200,00"]);
    has(
        &sheet(&format!("document.sections = [\"changes\"]\n{tariff}{TWO_YEARS}")),
        &["200,00 210,00 +10,00"],
    );
}

#[test]
fn typed_prices_and_their_sum_claim_no_clause() {
    let page = sheet(&format!(
        r#"prices.AP = {{ unit = "ct/kWh", net = 8 }}
        prices.EP = {{ unit = "ct/kWh", net = 3 }}
        prices.SUM = {{ unit = "ct/kWh", formula = "AP + EP", billed = false }}{YEAR_2026}"#
    ));
    lacks(&page, &["nachrechnen", "Preisänderungsklausel", "§ 24"]);
}

#[test]
fn only_heat_cites_the_heat_regulation() {
    let project = Project::with(&format!(
        r#"disclosures.network_losses = 5
        values.G = {{ base = 100, element = "fuel", by_year = {{ 2025 = 100, 2026 = 110 }} }}
        prices.AP = {{ unit = "ct/kWh", base = 10, formula = "AP0 * G/G0" }}{TWO_YEARS}"#
    ));
    assert_eq!(project.sheet("t.toml").matches("AVBFernwärmeV").count(), 3);
    project.edit("t.toml", "kind = \"heat\"", "kind = \"gas-network\"");
    lacks(&project.sheet("t.toml"), &["AVBFernwärmeV"]);
}

#[test]
fn a_change_of_vat_is_told_only_for_the_prices_it_touches() {
    let periods = "\nperiods = [{ from = 2024-01-01 }, { from = 2024-04-01 }]";
    let own = "prices.A = { label = \"Mahnung\", unit = \"EUR/a\", net = 10, vat = 19 }";
    lacks(&sheet(&format!("{own}{periods}")), &["ändert sich", "7 %"]);
    let general = "prices.B = { label = \"Grundpreis\", unit = \"EUR/a\", net = 10 }";
    has(&sheet(&format!("{own}\n{general}{periods}")), &["ändert sich für „Grundpreis“ von 7 % auf 19 %"]);
    lacks(&sheet(&format!("{own}\nperiods = [{{ from = 2024-01-01 }}]")), &["01.04.2024", "7 %"]);
}

#[test]
fn a_waiver_for_good_reserves_nothing() {
    let tariff = format!(
        "prices.A = {{ unit = \"EUR/a\", base = 10, formula = \"A0 * 1.2\" }}{YEAR_2026}applied.A = 11\n"
    );
    has(&sheet(&tariff), &["behalten uns vor"]);
    let page = sheet(&format!("{tariff}catch_up = false"));
    has(&page, &["verzichten wir für diesen Zeitraum endgültig"]);
    lacks(&page, &["behalten uns vor"]);
}

#[test]
fn a_reduction_that_grows_does_not_fall() {
    let price = "prices.M = { unit = \"EUR/a\", net = -120, changes = [{ from = 2026-01-01, net = -132 }] }";
    let page = sheet(&format!("{price}{TWO_YEARS}"));
    has(&page, &["10,0 % mehr Nachlass"]);
    lacks(&page, &["sink", "↓"]);
}

#[test]
fn the_rounding_sentence_names_its_prices_and_a_fraction_has_two_storeys() {
    let project = Project::with(&format!(
        r#"values.U.value = 60
        prices.AP = {{ unit = "ct/kWh", net = 10 }}
        prices.UP = {{ unit = "ct/kWh", formula = "U / 100 / 10", rounding.places = 3 }}{YEAR_2026}"#
    ));
    let html = project.html("t.toml");
    has(&visible(&html), &["Die Nettopreise für „UP“ werden kaufmännisch auf drei", "60 100 · 10 = 0,060"]);
    assert_eq!(html.matches("<mfrac>").count(), 2);
}

#[test]
fn a_quantity_stands_in_a_formula_under_its_label() {
    let page = sheet(&format!(
        r#"quantities.energy = {{ label = "Jahresarbeit", unit = "kWh" }}
        prices.AP = {{ unit = "ct/kWh", per = "energy", formula = "2 / (1 + (energy/5000)^2)" }}{YEAR_2026}"#
    ));
    has(&page, &["Jahresarbeit / 5.000", "Jahresarbeit ist Ihr Wert in kWh"]);
    lacks(&page, &["energy"]);
}

#[test]
fn a_shared_factor_is_worked_once_to_the_places_its_prices_need() {
    // 1.0333 would give 10,333.00, and 1.03333 still 10,333.30.
    let page = sheet(&format!(
        r#"values.L = {{ base = 90, value = 96 }}
        prices.A = {{ unit = "EUR/a", formula = "A0 * (0.5 + 0.5 L/L0)", rows = [{{ base = 30 }}, {{ base = 10000 }}] }}
        prices.B = {{ unit = "EUR/a", formula = "B0 * (0.5 + 0.5 L/L0)", base = 60 }}{YEAR_2026}"#
    ));
    has(&page, &["10.000 · 1,033333 €/Jahr 10.333,33", "derselbe wie bei „A“", "60 · 1,033333 ≈ 62,00"]);
    assert_eq!(page.matches("96 90").count(), 1);
}

#[test]
fn a_value_stands_once_with_its_source() {
    for name in ["edingen", "mainz-berliner-siedlung"] {
        let page = Project::shipped().sheet(&format!("tariffs/{name}.toml"));
        let description =
            if name == "edingen" { "Erzeugerpreise für Investitionsgüter" } else { "Kosten von Anlagen" };
        assert_eq!(page.matches(description).count(), 1);
        lacks(&page, &["Indizes und Quellen"]);
    }
}

#[test]
fn lines_that_coincide_are_drawn_apart() {
    let project = Project::with(&format!(
        r#"values.Z = {{ base = 25, by_year = {{ 2024 = 45, 2025 = 55, 2026 = 65 }} }}
        prices.EP = {{ unit = "EUR/MWh", base = 100, formula = "EP0 * Z/Z0" }}
        [[periods]]
        from = 2024-01-01{TWO_YEARS}"#
    ));
    let html = project.html("t.toml");
    let lines: Vec<&str> =
        html.split("points=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert_ne!(lines[0], lines[1]);
    has(&html, &["leicht versetzt"]);
}

#[test]
fn prices_with_the_same_tiers_share_a_table() {
    let tiers = |method: &str| format!("tiers = {{ by = \"power\", method = \"{method}\" }}");
    let page = sheet(&format!(
        r#"document.gross = false
        quantities.power.unit = "kW"
        prices.S = {{ label = "Sockel", unit = "EUR/a", {}, rows = [{{ up_to = 500, net = 0 }}, {{ net = 7500 }}] }}
        prices.LP = {{ unit = "EUR/kW/a", per = "power", {}, rows = [{{ up_to = 500, net = 15 }}, {{ net = 12 }}] }}{YEAR_2026}"#,
        tiers("steps"),
        tiers("excess")
    ));
    // For 700 kW, a reader gets 7,500 + (700 - 500) * 12.
    has(&page, &["abgegolten kW", "Stufe 1 0 500 0,00 0 15,00 Stufe 2 501 offen 7.500,00 500 12,00"]);
}

#[test]
fn a_price_per_meter_says_so() {
    let price = "prices.MP = { label = \"Messpreis\", unit = \"EUR/a\", per = \"meters\", net = 75 }";
    has(
        &sheet(&format!("quantities.meters.label = \"Wärmezähler\"\n{price}{YEAR_2026}")),
        &["Messpreis je Wärmezähler"],
    );
}

#[test]
fn each_released_template_works_among_the_built_in_ones() {
    let released = files_in(&repository().join("tests/releases/templates-0.1.0"));
    let alone = released.iter().map(|file| vec![file]);
    let of_sheets = alone.filter(|files| {
        !["brief.typ", "glyphs.typ", "index.html"].iter().any(|name| files[0].ends_with(name))
    });
    for files in of_sheets.chain([released.iter().collect()]) {
        let project = Project::shipped();
        for file in &files {
            project.write(
                format!("templates/{}", file.file_name().unwrap().display()),
                std::fs::read(file).unwrap(),
            );
        }
        let page = project.sheet("tariffs/musterstadt.toml");
        let pages = pdf::pages(&project.bytes("out/musterstadt/2027-01-01/preisblatt.pdf"));
        let printed: String = pages.iter().map(|page| pdf::page_text(page)).collect();
        for text in [page, printed] {
            has(&text, &["Brennstoffkosten", "Haustarif", "Netzverluste"]);
        }
    }
}
