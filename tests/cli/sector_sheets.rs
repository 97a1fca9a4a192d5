//! The sheets of other sectors than heat. Figures are the published ones of tests/sheets/, or invented and worked by hand.

use crate::support::*;

fn published(name: &str) -> String {
    Project::empty().copying("tests/sheets", "").sheet(&format!("{name}.toml"))
}

fn sheet(kind: &str, body: &str) -> String {
    let head = HEAD.replace("\"heat\"", &format!("\"{kind}\""));
    Project::empty().and("t.toml", format!("{head}{body}")).sheet("t.toml")
}

#[test]
fn bands_by_hours_of_use_stand_side_by_side_for_each_level() {
    has(
        &published("passau"),
        &[
            "Leistungspreis unter 2.500 h €/kW/Jahr brutto Arbeitspreis unter 2.500 h ct/kWh brutto Leistungspreis ab 2.500 h",
            "Mittelspannung 23,86 netto 20,05 5,78 netto 4,86 140,40 netto 117,98 1,12 netto 0,94",
            "Benutzungsdauer = Jahresarbeit/Jahreshöchstleistung",
        ],
    );
}

#[test]
fn basic_supply_is_marked_and_shows_its_components() {
    let page = published("bernburg");
    has(&page, &["Grundversorgung", "§ 2 Abs. 3 StromGVV", "netztransparenz.de"]);
    has(&page, &["Summe 13,774 Anteil des Versorgers 19,806", "Summe 83,00"]);
}

#[test]
fn bestabrechnung_and_a_floor_are_explained() {
    has(
        &published("bochum"),
        &[
            "Preisblatt Gas · Grundversorgung",
            "Stufe 2 4.608 8.796 91,91 netto 85,90 13,03 netto 12,18",
            "Bestabrechnung",
            "Grundpreis und Arbeitspreis kosten zusammen mindestens so viel",
        ],
    );
}

#[test]
fn a_price_without_vat_has_one_figure_and_words_stand_for_a_price() {
    let page = published("rinteln");
    has(
        &page,
        &["Schmutzwasser €/m³ 2,97 Grundgebühr", "fällt keine Umsatzsteuer an", "nach Vereinbarung", "7 %"],
    );
    lacks(&page, &["0 % U", "19 %"]);
    let mixed = r#"prices.A = { unit = "EUR", once = true, net = 20.30 }
        prices.B = { unit = "EUR", once = true, net = 4, vat = "none" }"#;
    has(
        &sheet("other", &format!("{mixed}{YEAR_2026}")),
        &["A € 20,30 24,16 B € ohne USt. 4,00 Diese Beträge fallen je Vorgang einmalig an"],
    );
}

#[test]
fn time_windows_are_a_table() {
    let prices = r#"
        prices.NT = { unit = "ct/kWh", net = 3.45, billed = false, times = [{ quarters = [1, 4], hours = "01:00-04:00" }] }
        prices.ST = { unit = "ct/kWh", net = 8.62, billed = false, times = "other" }"#;
    has(
        &sheet("power-network", &format!("{prices}{YEAR_2026}")),
        &[
            "1. und 4. Quartal 2. und 3. Quartal NT 01:00–04:00 Uhr – ST 00:00–01:00 Uhr 04:00–24:00 Uhr ganztägig",
        ],
    );
}

#[test]
fn a_one_off_example_is_no_annual_cost() {
    let body = r#"quantities.length.unit = "m"
        prices.A = { unit = "EUR/m", per = "length", once = true, net = 70 }
        examples.house.customer.length = 5"#;
    let page = sheet("other", &format!("{body}{YEAR_2026}"));
    has(&page, &["Was das einmalig kostet", "350,00 416,50"]);
    lacks(&page, &["Jahr"]);
}

#[test]
fn a_clause_on_a_gross_price_is_worked_and_split_in_its_own_figures() {
    // 11.90 becomes 11.90 * 1.15 = 13.685. Net, G adds 1.00 and L 0.50.
    let body = r#"values = { G = { base = 100, by_year = { 2025 = 100, 2026 = 120 } }, L = { base = 100, by_year = { 2025 = 100, 2026 = 110 } } }
        prices.AP = { unit = "ct/kWh", includes_vat = true, base = 11.90, formula = "AP0 * (0.5 G/G0 + 0.5 L/L0)" }
        periods = [{ from = 2025-01-01 }, { from = 2026-01-01 }]"#;
    let page = sheet("heat", body);
    has(&page, &["≈ 13,69 ct/kWh brutto", "rechnen mit Bruttopreisen", "G 100 120 +1,000 L 100 110 +0,500"]);
    has(&page, &["aus dem Bruttopreis herausgerechnet"]);
    lacks(&page, &["aus dem gerundeten Nettopreis"]);
}

#[test]
fn an_example_can_be_worked_from_gross_unit_prices() {
    let body = format!(
        r#"{ENERGY}billing.gross_total = "gross-prices"
        document.sections = ["examples"]
        prices.AP = {{ unit = "ct/kWh", per = "energy", net = 8.29 }}
        examples.house.customer.energy = 15000{YEAR_2026}"#
    );
    has(
        &sheet("heat", &body),
        &["15.000 kWh × 9,87 ct/kWh 1.480,50 Summe brutto 1.480,50 darin Umsatzsteuer"],
    );
}

#[test]
fn a_threshold_is_a_sentence_and_no_waiver() {
    let body = r#"values.G = { base = 100, element = "fuel", by_year = { 2025 = 100, 2026 = 102, 2027 = 105 } }
        prices.AP = { unit = "ct/kWh", base = 10, formula = "AP0 * G/G0", threshold = 3 }
        periods = [{ from = 2025-01-01 }, { from = 2026-01-01 }]"#;
    let page = sheet("heat", body);
    has(
        &page,
        &["um mindestens 3 % vom bisherigen Preis abweicht", "Unter der Schwelle", "10,20 12,14 10,00 11,90"],
    );
    lacks(&page, &["behalten uns vor", "verzicht", "Brennstoff"]);
    let later = sheet("heat", &body.replace("2026-01-01 }", "2026-01-01 }, { from = 2027-01-01 }"));
    has(&later, &["G 102 105 +0,300 Wirkung der Schwelle +0,200"]);
}

#[test]
fn a_second_unit_that_is_rounded_says_so() {
    let price = "prices.GP = { unit = \"EUR/a\", also_in = \"EUR/month\", net = 100 }";
    has(&sheet("power-supply", &format!("{price}{YEAR_2026}")), &["das sind gerundet €/Monat 8,33 9,92"]);
}

#[test]
fn surcharges_the_levy_exemption_and_the_emission_factor_are_printed() {
    let body = format!(
        r#"{ENERGY}disclosures.emission_factor = 0.1
        prices.KA = {{ unit = "ct/kWh", per = "energy", net = 0.03, concession = {{ inhabitants = 9000, supply = "special" }} }}
        surcharges.S = {{ label = "Aufschlag", percent = 5, prices = ["KA"] }}
        examples.house.customer.energy = 20000
        [[periods]]
        from = 2025-01-01"#
    );
    has(
        &sheet("gas-network", &body),
        &["Der Zuschlag beträgt 5 %", "mehr als 5.000.000 kWh im Jahr zahlen keine"],
    );
    has(
        &sheet("heat", &body),
        &["Emissionsfaktor ist 0,1 kg CO₂/kWh", "2.000 kg CO₂. Zu 55 €/t kosten sie 110,00 € netto"],
    );
}

#[test]
fn the_public_notice_of_basic_supply_names_occasion_and_right_to_leave() {
    let body = r#"prices.AP = { unit = "ct/kWh", net = 30, changes = [{ from = 2027-01-01, net = 32 }] }
        periods = [{ from = 2026-01-01 }, { from = 2027-01-01, occasion = "Die Netzentgelte steigen." }]"#;
    let page = sheet("power-supply", &format!("basic_supply = true\n{body}"));
    has(&page, &["Die Netzentgelte steigen.", "zum 1. Januar 2027 kündigen (§ 5 Abs. 3 StromGVV)"]);
    lacks(&sheet("power-supply", body), &["kündigen", "Netzentgelte"]);
    lacks(
        &sheet("power-supply", &format!("basic_supply = true\n{}", body.replace("32", "30"))),
        &["kündigen"],
    );
}
