//! Why a price changed, as the sheet prints it. All tariffs are invented, and worked by hand in the comments.

use rust_decimal::Decimal;
use serde_json::Value;

use crate::support::*;

const GAS_AND_MARKET: &str = r#"
    values.G = { label = "Gas", element = "fuel", base = 100 }
    values.W = { label = "Markt", element = "market", base = 100 }
    prices.AP = { label = "Arbeitspreis", unit = "ct/kWh", base = 10.00, formula = "AP0 * (0.5 G/G0 + 0.5 W/W0)" }"#;

fn sheet(tariff: &str, periods: &[&str]) -> String {
    let periods = periods.iter().zip(2024..).map(|(keys, year)| format!("{{ from = {year}-01-01, {keys} }}"));
    let periods = periods.collect::<Vec<_>>().join(",\n");
    Project::with(&format!("{tariff}\nperiods = [{periods}]")).sheet("t.toml")
}

#[test]
fn catching_up_after_a_hold_is_not_blamed_on_the_index() {
    // In full 12.50, charged 10.00. Then gas takes 1.50 off, and 2.50 are caught up.
    let periods = [
        "values = { G = 100, W = 100 }, prices.AP = 10",
        "values = { G = 150, W = 100 }, hold = { values = \"G\", at = 2024-01-01 }",
        "values = { G = 120, W = 100 }",
    ];
    let expected =
        ["Nachholung eines früheren Verzichts +2,500", "Gas 150 120 −1,500", "Anteil von −150,0 %"];
    has(&sheet(GAS_AND_MARKET, &periods), &expected);
    // A chain goes on from the held figure: 10 * (0.5 * 120/100 + 0.5) = 11.
    let chained = GAS_AND_MARKET.replace("AP0 * (0.5 G/G0 + 0.5 W/W0)", "prev(AP) * (0.5 G/prev(G) + 0.5)");
    has(&sheet(&chained, &periods), &expected);
}

#[test]
fn the_fuel_share_is_that_of_the_change_the_customer_sees() {
    // The price rises by 1.00 while gas takes 0.50 off. The waiver shrinks from 2.00 to 0.50.
    let periods =
        ["values = { G = 140, W = 100 }, applied.AP = 10", "values = { G = 130, W = 100 }, applied.AP = 11"];
    has(
        &sheet(GAS_AND_MARKET, &periods),
        &["Verzichts +1,500", "Gas 140 130 −0,500", "Anteil von −50,0 %", "Der Anteil ist negativ, weil"],
    );
    let opposed = sheet(GAS_AND_MARKET, &["values = { G = 100, W = 100 }", "values = { G = 120, W = 90 }"]);
    has(&opposed, &["Anteil von 200,0 %", "liegt über 100 %, weil"]);
}

#[test]
fn an_unchanged_price_has_neither_causes_nor_a_fuel_share() {
    let page = sheet(GAS_AND_MARKET, &["values = { G = 110, W = 110 }", "values = { G = 104, W = 116.05 }"]);
    lacks(&page, &["Brennstoff", "Woher die Änderung"]);
}

#[test]
fn a_single_cause_is_a_sentence() {
    let page = sheet(GAS_AND_MARKET, &["values = { G = 100, W = 100 }", "values = { G = 103.3, W = 100 }"]);
    has(
        &page,
        &["Der Preis steigt, weil der Wert für „Gas“ von 100 auf 103,3 gestiegen ist", "Anteil von 100,0 %"],
    );
    lacks(&page, &["Ursache"]);
}

#[test]
fn a_price_set_outright_is_not_laid_to_the_clause() {
    let start = "values = { G = 100, W = 100 }";
    let page = sheet(GAS_AND_MARKET, &[start, "values = { G = 120, W = 100 }, prices.AP = 15"]);
    has(&page, &["festgesetzt und nicht nach der Formel berechnet"]);
    lacks(&page, &["Brennstoff"]);
    let back = sheet(GAS_AND_MARKET, &[&format!("{start}, prices.AP = 15"), "values = { G = 120, W = 100 }"]);
    has(&back, &["Rückkehr zur Klausel −5,000", "Gas 100 120 +1,000"]);
}

#[test]
fn a_changed_clause_is_a_cause_of_its_own() {
    let periods = ["values = { G = 120, W = 100 }", "values = { G = 130, W = 100 }"];
    let changing =
        |keys: &str| GAS_AND_MARKET.replace("W0)\" }", &format!("W0)\", changes = [{{ {keys} }}] }}"));
    // 11.00 before. With the old index, the new formula gives 12.00.
    let page = sheet(&changing("from = 2025-01-01, formula = \"AP0 * G/G0\""), &periods);
    has(&page, &["Geänderte Klausel +1,000", "Gas 120 130 +1,000", "Anteil von 50,0 %"]);
    let page = sheet(&changing("from = 2025-01-01, base = 20"), &periods);
    has(&page, &["Neuer Basispreis +11,000", "Gas 120 130 +1,000"]);
}

#[test]
fn each_row_has_its_own_fuel_share() {
    let rows = r#"rows = [{ id = "a", base = 10 }, { id = "b", base = 10, formula = "AP0 * (0.2 G/G0 + 0.8 W/W0)" }]"#;
    let tariff = GAS_AND_MARKET.replace("base = 10.00", rows);
    let page = sheet(&tariff, &["values = { G = 100, W = 100 }", "values = { G = 110, W = 110 }"]);
    has(&page, &["50,0 % bei „a“, 20,0 % bei „b“"]);
}

#[test]
fn prices_built_on_prices_pass_their_fuel_share_on() {
    // Worked out anew on each path, this would take 2^40 steps.
    let mut tariff =
        "document.sections = [\"causes\"]\nvalues.G = { base = 100, element = \"fuel\" }\n".to_owned();
    let mut formula = "G/G0".to_owned();
    for depth in 1..=40 {
        for name in ["P", "Q"] {
            tariff += &format!("prices.{name}_{depth}x = {{ unit = \"EUR/a\", formula = \"{formula}\" }}\n");
        }
        formula = format!("0.5 * P_{depth}x + 0.5 * Q_{depth}x");
    }
    has(
        &sheet(&tariff, &["values.G = 100", "values.G = 110"]),
        &["Q_40x: Die Brennstoffkosten haben an der Änderung einen Anteil von 100,0 %"],
    );
}

fn words(cell: &Value) -> String {
    list(&cell["text"]).iter().map(|span| text(&span["text"])).collect()
}

fn figure(german: &str) -> Decimal {
    german.replace('.', "").replace(',', ".").replace('−', "-").parse().unwrap()
}

const INDICES: [&str; 3] = ["A", "B", "C"];
const YEARS: [usize; 4] = [2023, 2024, 2025, 2026];
/// Each rises with every index.
const CLAUSES: [&str; 6] = [
    "#0 * (0.2 + 0.5 A/A0 + 0.3 B/B0)",
    "#0 * A/A0 * B/B0 * C/C0",
    "#0 * round(0.6 A/A0 + 0.4 C/C0, 3)",
    "#0 * (0.5 * min(A/A0, 1.1) + 0.5 * max(B/B0, C/C0))",
    "prev(#) * (0.3 + 0.4 A/prev(A) + 0.3 B/prev(B))",
    "prev(#) * (0.52 + 0.25 B/prev(B) + 0.25 C/prev(C))",
];

/// A tariff with waivers, holds and prices set outright, and its index values for each year.
fn random_tariff(random: &mut fastrand::Rng) -> (String, [[Decimal; 3]; 4]) {
    let mut tariff = "document.sections = [\"causes\"]\n".to_owned();
    tariff += "allow = [{ finding = \"applied-above-clause\", reason = \"Drawn at random.\" }]\n";
    for name in INDICES {
        tariff += &format!("values.{name}.base = 100\n");
    }
    let names: Vec<String> = ('a'..='l').map(|letter| format!("P{letter}")).collect();
    for (name, clause) in names.iter().zip(CLAUSES.iter().cycle()) {
        let (formula, base) = (clause.replace('#', name), Decimal::new(random.i64(500..9000), 2));
        let from = random.choice(["applied", "clause"]).unwrap();
        tariff += &format!(
            "prices.{name} = {{ unit = \"EUR/a\", base = {base}, formula = \"{formula}\", prev_from = \"{from}\" }}\n"
        );
    }
    let values = YEARS.map(|_| INDICES.map(|_| Decimal::new(random.i64(800..1500), 1)));
    for (year, [a, b, c]) in YEARS.iter().zip(values) {
        tariff += &format!("[[periods]]\nfrom = {year}-01-01\nvalues = {{ A = {a}, B = {b}, C = {c} }}\n");
        if *year > YEARS[0] && random.bool() {
            let held = random.choice(INDICES).unwrap();
            tariff += &format!("hold = {{ values = \"{held}\", at = {}-01-01 }}\n", year - 1);
        }
        for name in &names {
            let price = Decimal::new(random.i64(500..9000), 2);
            match if *year == YEARS[0] { 0 } else { random.u8(0..8) } {
                0 => tariff += &format!("prices.{name} = {price}\n"),
                1 | 2 => tariff += &format!("applied.{name} = {price}\n"),
                _ => {}
            }
        }
    }
    (tariff, values)
}

#[test]
fn printed_causes_add_up_and_agree_in_sign_with_their_index() {
    let mut random = fastrand::Rng::with_seed(12);
    let mut checked = 0;
    for _ in 0..8 {
        let (tariff, values) = random_tariff(&mut random);
        let project = Project::with(&tariff);
        project.ok("build t.toml --data");
        let document: Value = serde_json::from_str(&project.read("out/t/2026-01-01/document.json")).unwrap();
        let [old, new] = [2025, 2026].map(|year| project.json(&format!("calc t.toml --on {year}-01-01")));
        let net = |prices: &Value, id: &str| -> Decimal {
            let price = list(&prices["prices"]).iter().find(|price| price["id"] == id).unwrap();
            text(&price["net"]).parse().unwrap()
        };
        let rows = list(&document["sections"][0]["blocks"][0]["rows"]);
        for group in rows.chunk_by(|_, row| row["style"] == "member") {
            let heading = words(&group[0]["cells"][0]);
            let id = heading.split(':').next().unwrap();
            let mut sum = Decimal::ZERO;
            for row in &group[1..] {
                let [cause, was, is, amount] = [0, 1, 2, 3].map(|column| words(&row["cells"][column]));
                let amount = figure(&amount);
                sum += amount;
                if let Some(index) = INDICES.iter().position(|name| *name == cause) {
                    let (before, now) = (values[2][index], values[3][index]);
                    assert_eq!((figure(&was), figure(&is)), (before, now), "{id}\n{tariff}");
                    assert_eq!(amount > Decimal::ZERO, now > before, "{id}, {cause}\n{tariff}");
                    checked += 1;
                } else if cause == "Rundung" {
                    // At most two roundings of a factor to three places, on a base price below 90.
                    assert!(amount.abs() < Decimal::new(11, 2), "{id}\n{tariff}");
                }
            }
            assert_eq!(sum, net(&new, id) - net(&old, id), "{id}\n{tariff}");
        }
    }
    assert!(checked > 100, "only {checked} parts");
}
