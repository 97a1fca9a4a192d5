//! The notice that sets a version against the one that it replaces.

use crate::support::*;

/// That of the second version, which the edits lead to.
fn notice(tariff: &str, edits: &[(&str, &str)]) -> String {
    let project = Project::with(&format!("{ENERGY}{tariff}{YEAR_2026}"));
    project.ok("publish t.toml");
    for (old, new) in edits {
        project.edit("t.toml", old, new);
    }
    project.ok("publish t.toml --reason Grund");
    visible(&project.read("published/t/2026-01-01/v2/korrektur.html"))
}

#[test]
fn an_index_on_another_base_year_gets_no_difference() {
    let tariff = r#"values.G = { label = "Gasindex", base = 80, value = 120, index_base = "2015=100" }
        prices.AP = { unit = "ct/kWh", base = 10.00, formula = "AP0 * G/G0" }"#;
    let text = notice(tariff, &[("base = 80, value = 120", "base = 50, value = 76"), ("2015", "2021")]);
    // 10 * 120/80 and 10 * 76/50
    has(&text, &["15,00 17,85 15,20 18,09 +0,24", "Gasindex 2015 = 100 120 –", "Gasindex 2021 = 100 – 76"]);
    lacks(&text, &["−44", "−30"]);
    has(&notice(tariff, &[("value = 120", "value = 122")]), &["Gasindex 2015 = 100 120 122 +2"]);
}

#[test]
fn a_price_for_a_block_keeps_its_block_and_a_moved_bound_shows() {
    let tariff = r#"quantities.power.unit = "kW"
        prices.GP = { unit = "EUR/kW/a", per = "power", started = 25, net = 100.00 }
        prices.MP = { unit = "EUR/a", tiers = { by = "power", method = "steps" }, rows = [
          { up_to = 50, net = 10.00 }, { net = 20.00 },
        ] }"#;
    has(
        &notice(tariff, &[("100.00", "110.00"), ("up_to = 50", "up_to = 60")]),
        &[
            "GP €/25 kW/Jahr 100,00 119,00 110,00 130,90",
            "MP, bis 50 kW €/Jahr 10,00 11,90 – –",
            "MP, bis 60 kW €/Jahr – – 10,00 11,90",
        ],
    );
}

#[test]
fn final_prices_after_provisional_ones_are_no_correction() {
    let project = Project::with(&format!(
        "prices.GP = {{ unit = \"EUR/a\", net = 100.00 }}{YEAR_2026}status = \"provisional\""
    ));
    project.ok("publish t.toml --provisional");
    project.edit("t.toml", "provisional", "final");
    project.edit("t.toml", "100.00", "90.00");
    project.ok("publish t.toml");
    let text = visible(&project.read("published/t/2026-01-01/v2/korrektur.html"));
    has(
        &text,
        &["Das endgültige Preisblatt löst das vorläufige ab. Ein Preis ist niedriger", "Geänderte Preise"],
    );
    lacks(&text, &["erichtig"]);
}
