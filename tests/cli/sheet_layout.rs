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
    const TOP: f64 = 16.0;
    const FOOT: f64 = 277.0;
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
            pages.last().unwrap().iter().map(|piece| piece.y).filter(|y| *y < 277.0).fold(0.0, f64::max);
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
    has(&visible(&html), &["Der Nettopreis für „UP“ wird kaufmännisch auf drei", "60 100 · 10 = 0,060"]);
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
fn a_short_network_sheet_has_no_table_of_contents() {
    let price = "prices.A = { unit = \"EUR/a\", net = 1 }";
    lacks(&sheet(&format!("document.layout = \"network\"\n{price}{YEAR_2026}")), &["Inhalt"]);
    has(&sheet(&format!("document.sections = [\"contents\", \"prices\"]\n{price}{YEAR_2026}")), &["Inhalt"]);
    has(&Project::shipped().sheet("tariffs/mvv-netze-gas.toml"), &["Inhalt"]);
}

#[test]
fn across_a_change_of_vat_the_gross_price_is_compared() {
    // 107.00 becomes 119.00, which is 11.2 % more.
    let page = sheet(
        r#"prices.A = { label = "Grundpreis", unit = "EUR/a", net = 100 }
        periods = [{ from = 2024-01-01 }, { from = 2024-04-01 }]"#,
    );
    has(&page, &["↑ steigt um 11,2 %", "Die Umsatzsteuer ändert sich.", "€/Jahr 107,00 100,00 119,00"]);
    lacks(&page, &["→ unverändert"]);
}

#[test]
fn a_price_from_the_customers_own_base_shows_what_moved() {
    let page = sheet(&format!(
        r#"quantities = {{ GPV.label = "Vertragspreis", GV.label = "Index bei Vertragsschluss" }}
        values.G = {{ label = "Gasindex", by_year = {{ 2025 = 110, 2026 = 120 }} }}
        prices.GP = {{ label = "Grundpreis", unit = "EUR/a", formula = "GPV * G/GV" }}
        prices.AP = {{ label = "Arbeitspreis", unit = "ct/kWh", net = 10 }}{TWO_YEARS}"#
    ));
    has(&page, &["Der Gasindex ist von 110 auf 120 gestiegen", "wird angepasst", "GPV · 110 GV"]);
    has(&page, &["Für „Arbeitspreis“ bleiben die Nettopreise unverändert"]);
    lacks(&page, &["Die Nettopreise bleiben unverändert", "kein Vergleichswert"]);
}

#[test]
fn the_rounding_sentence_tells_the_rows_of_one_price_apart() {
    let rows = r#"[{ label = "klein", net = 10 }, { label = "groß", formula = "100 / 3" }]"#;
    let page =
        sheet(&format!("prices.M = {{ label = \"Messpreis\", unit = \"EUR/a\", rows = {rows} }}{YEAR_2026}"));
    has(&page, &["Der Nettopreis für „Messpreis, groß“ wird kaufmännisch auf zwei"]);
}

#[test]
fn a_discount_on_a_price_that_has_ended_is_not_offered() {
    let tariff = r#"prices.A = { unit = "EUR/a", net = 200 }
        prices.B = { unit = "EUR/a", net = 7, to = 2025-12-31 }
        discounts.D = { label = "Treuerabatt", percent = 5, prices = ["B"] }"#;
    lacks(&sheet(&format!("document.calculator = false\n{tariff}{TWO_YEARS}")), &["Treuerabatt", "Nachlass"]);
}

#[test]
fn an_own_template_that_passes_over_a_kind_of_block_is_a_finding() {
    let project = Project::with(&format!("prices.A = {{ unit = \"EUR/a\", net = 1 }}{YEAR_2026}"));
    project.ok("templates blocks.typ blocks.html");
    lacks(&project.ok("check t.toml --format json"), &["template-drops-content"]);
    project.edit("templates/blocks.html", "model.kind == \"cards\"", "false");
    has(&project.ok("check t.toml --format json"), &["template-drops-content", "blocks.html", "`cards`"]);
    has(&project.run("build t.toml").stderr, &["warning[template-drops-content]"]);
    project.edit(
        "t.toml",
        "prices",
        "allow = [{ finding = \"template-drops-content\", reason = \"gewollt\" }]\nprices",
    );
    has(&project.ok("check t.toml"), &["1 allowed"]);
    lacks(&project.run("build t.toml").stderr, &["template-drops-content"]);
}

#[test]
fn a_template_that_fits_only_other_tariffs_is_a_warning_that_can_be_allowed() {
    let tariff = |name: &str| format!("{HEAD}prices.{name} = {{ unit = \"EUR/a\", net = 1 }}{YEAR_2026}");
    let project = Project::empty()
        .and("tariffs/a.toml", tariff("A"))
        .and("tariffs/b.toml", tariff("B"))
        .and("templates/preisblatt.html", "{{ doc.data.prices.A.gross }}");
    has(&project.run("check tariffs/b.toml").stderr, &["warning[template-unfit]"]);
    project.edit(
        "tariffs/b.toml",
        "prices",
        "allow = [{ finding = \"template-unfit\", reason = \"intern\" }]\nprices",
    );
    has(&project.ok("check tariffs/b.toml"), &["1 allowed"]);
}

#[test]
fn a_mean_of_many_days_is_given_by_its_sum_and_count() {
    let days: String = (1..=12)
        .flat_map(|month| (1..=20).map(move |day| format!("2025-{month:02}-{day:02},{}.5\n", 20 + day)))
        .collect();
    let project = Project::with(&format!(
        r#"values.G = {{ base = 31, series = "days.csv", window = {{ year = -1 }} }}
        prices.AP = {{ unit = "ct/kWh", base = 10, formula = "AP0 * G/G0" }}{YEAR_2026}"#
    ));
    project.write("days.csv", format!("period,value\n{days}"));
    // Each month has 21.5 to 40.5, which is 620.
    has(&project.sheet("t.toml"), &["240 Tageswerten vom 01.01.2025 bis 20.12.2025. Ihre Summe ist 7.440."]);
}

#[test]
fn a_group_of_rows_repeats_its_name_on_the_next_page_and_no_further() {
    let tiers: String = (1..=60).map(|bound| format!("{{ up_to = {bound}, net = 1 }},")).collect();
    let others: String =
        (1..=60).map(|id| format!("prices.P{id} = {{ unit = \"EUR/a\", net = 2 }}\n")).collect();
    let project = Project::with(&format!(
        "{ENERGY}document.sections = [\"prices\"]\nprices.M = {{ label = \"Messpreis\", unit = \"EUR/a\", \
         tiers = {{ by = \"energy\", method = \"steps\" }}, rows = [{tiers}] }}\n{others}{YEAR_2026}"
    ));
    project.ok("build t.toml");
    let pages = pdf::pages(&project.bytes("out/t/2026-01-01/preisblatt.pdf"));
    let pages: Vec<String> = pages.iter().map(|page| pdf::page_text(page)).collect();
    assert!(pages[1].contains("kWh") && !pages[pages.len() - 1].contains("kWh"));
    for page in pages {
        assert_eq!(page.contains("Messpreis"), page.contains("kWh"), "{page}");
    }
}

#[test]
fn a_count_is_named_in_good_german() {
    for (label, words) in
        [("Anzahl der Personen", "je Person "), ("Weitere Zähler", "je Einheit von „Weitere Zähler“")]
    {
        let price = "prices.A = { unit = \"EUR/a\", per = \"n\", net = 5 }";
        has(&sheet(&format!("quantities.n.label = \"{label}\"\n{price}{YEAR_2026}")), &[words]);
    }
}

#[test]
fn costs_depend_on_consumption_only_where_some_is_charged() {
    let tariff = "prices.A = { unit = \"EUR/a\", net = 5 }\nexamples.haus.customer = {}";
    let text = sheet(&format!("document.calculator = false\n{tariff}{YEAR_2026}"));
    has(&text, &["Gerechnet ist ein ganzes Jahr"]);
    lacks(&text, &["Verbrauch"]);
}

#[test]
fn a_waiver_shows_no_gross_price_on_a_net_sheet_and_no_net_price_without_vat() {
    let tariff = |keys: &str| {
        format!(
            "values.G = {{ base = 100, value = 140 }}\n\
             prices.A = {{ unit = \"EUR/a\", base = 100, formula = \"A0 * G/G0\"{keys} }}\n\
             document = {{ gross = false, calculator = false }}{YEAR_2026}applied.A = 120"
        )
    };
    let text = sheet(&tariff(""));
    has(&text, &["140,00 120,00", "Sie zahlen 120,00 €/Jahr netto."]);
    lacks(&text, &["166,60", "142,80"]);
    has(&sheet(&tariff(", vat = \"none\"")), &["Sie zahlen 120,00 €/Jahr."]);
}
