//! Letters whose cost is not simply each price times its quantity. The figures are worked out in the comments.

use crate::letters::{HEADER, LETTERS};
use crate::price_letters::{GAS_AND_MARKET, letter, project, text_of, years};
use crate::support::*;

const BASE_PRICE: &str = "[prices.GP]\nlabel = \"Grundpreis\"\nunit = \"EUR/a\"\nnet = 400.00\n";

/// The energy price goes from 10.00 to 12.00 ct: 1.50 through gas, and 0.50 through the market.
fn with(more: &str) -> Project {
    let periods = years("values = { G = 100, W = 100 }", "values = { G = 130, W = 110 }");
    project(&format!("{GAS_AND_MARKET}{more}\n{periods}"))
}

#[test]
fn a_surcharge_and_a_discount_are_named_for_those_who_have_them() {
    let project = with(&format!(
        r#"{BASE_PRICE}[categories.warm]
[surcharges]
R = {{ label = "Hohe Rücklauftemperatur", percent = 40, prices = ["GP"], when.warm = true }}
[discounts]
T = {{ label = "Treuerabatt", percent = 5, prices = ["AP"] }}"#
    ));
    project.write(
        "list",
        "id,name,street,postcode,city,energy,warm,instalment\n1,A,Weg 1,12345,Ort,10000,ja,150\n\
         2,B,Weg 1,12345,Ort,10000,nein,150\n",
    );
    // 1000 + 400 + 160 - 50 = 1510 and 1200 + 400 + 160 - 60 = 1700; 150 * 1700 / 1510 = 168.87
    let text = letter(&project, "1");
    has(
        &text,
        &[
            "um 226,10 € (12,6 %) auf 2.023,00 € brutto. Bisher waren es 1.796,90 €.",
            "Der Zuschlag „Hohe Rücklauftemperatur“ von 40 % ist eingerechnet.",
            "Der Treuerabatt von 5 % ist abgezogen.",
            "von 150,00 € auf 169,00 €",
        ],
    );
    // The discount takes its share of what gas adds.
    lacks(&text, &["Allein"]);
    // 1350 and 1540
    let other = text_of(&project, "post/2.pdf");
    has(&other, &["auf 1.832,60 € brutto. Bisher waren es 1.606,50 €."]);
    lacks(&other, &["Zuschlag", "Bisher war der"]);
}

#[test]
fn a_cap_is_named_where_it_binds() {
    let cap = r#"[prices.HP]
label = "Höchstpreis"
unit = "ct/kWh"
per = "energy"
net = 21.00
cap_of = ["GP", "AP"]"#;
    let project = with(&format!("{BASE_PRICE}{cap}"));
    project.write("list", format!("{HEADER}1,A,Weg 1,12345,Ort,4000\n2,B,Weg 1,12345,Ort,10000\n"));
    // 800 stayed under the cap of 840, and 880 is cut to it.
    let text = letter(&project, "1");
    has(
        &text,
        &[
            "um 47,60 € (5,0 %) auf 999,60 € brutto. Bisher waren es 952,00 €.",
            "„Höchstpreis“ ist die Obergrenze; dafür sind 40,00 € netto abgezogen.",
        ],
    );
    lacks(&text, &["Allein"]);
    // 1400 and 1600, far below 2100; 1.50 ct on 10,000 kWh are 178.50 gross.
    let other = text_of(&project, "post/2.pdf");
    has(&other, &["auf 1.904,00 € brutto", "Allein der Gasindex macht für Sie rund 179 € mehr aus."]);
    lacks(&other, &["Höchstpreis"]);
}

#[test]
fn under_a_floor_a_higher_price_costs_no_more() {
    let floor =
        "[prices.ME]\nlabel = \"Mindestentgelt\"\nunit = \"EUR/a\"\nnet = 1500\nfloor_of = [\"GP\", \"AP\"]";
    let project = with(&format!("{BASE_PRICE}{floor}"));
    project.write("list", format!("{HEADER}1,A,Weg 1,12345,Ort,5000\n2,B,Weg 1,12345,Ort,10000\n"));
    // 900 and 1000 are both raised to 1500.
    has(
        &letter(&project, "1"),
        &[
            "zahlen Sie wie bisher 1.785,00 € brutto im Jahr",
            "„Mindestentgelt“ ist die Untergrenze; dafür kommen 500,00 € netto hinzu.",
        ],
    );
    // 1400 was raised to 1500, and 1600 is not.
    let other = text_of(&project, "post/2.pdf");
    has(&other, &["um 119,00 € (6,7 %) auf 1.904,00 € brutto", "Bisher galt für Sie die Untergrenze"]);
    lacks(&other, &["ist die Untergrenze", "Allein"]);
}

#[test]
fn a_minimum_amount_is_named_with_its_time() {
    let project = with("min_amount = 1500");
    has(&letter(&project, "1"), &["wie bisher 1.785,00 €", "Mindestbetrag von 1.500,00 € netto im Jahr"]);
}

#[test]
fn a_threshold_is_said_to_hold_only_the_rows_that_it_holds() {
    let project = with(
        r#"[prices.GP]
label = "Grundpreis"
unit = "EUR/MWh"
per = "energy"
threshold = 4
formula = "GP0 * (0.9 + 0.1 G/G0)"
tiers = { by = "energy", method = "zones" }
rows = [{ up_to = 5000, base = 40.00 }, { base = 20.00, formula = "GP0 * W/W0" }]"#,
    );
    project.write("list", format!("{HEADER}1,A,Weg 1,12345,Ort,5000\n2,B,Weg 1,12345,Ort,10000\n"));
    // 41.20 is 3 % above 40.00, which stays: 200 + 500 and 200 + 600.
    has(
        &letter(&project, "1"),
        &[
            "um 119,00 € (14,3 %) auf 952,00 € brutto",
            "Wir lassen den Grundpreis unverändert, weil das Ergebnis der Klausel um weniger als 4 % abweicht.",
        ],
    );
    // 22.00 is 10 % above 20.00: 200 + 100 + 1000 and 200 + 110 + 1200.
    has(
        &text_of(&project, "post/2.pdf"),
        &["um 249,90 € (16,2 %) auf 1.796,90 € brutto", "Wir lassen „Grundpreis, bis 5.000 kWh“ unverändert"],
    );
}

#[test]
fn a_default_that_is_charged_is_named() {
    let project = with("");
    project.edit(
        "t.toml",
        "unit = \"kWh\" }",
        "unit = \"kWh\", default = 15000 }\nquantities.spare.default = 7",
    );
    project.write("list", format!("{HEADER}1,A,Weg 1,12345,Ort,\n"));
    // 1500 and 1800
    has(
        &letter(&project, "1"),
        &[
            "Bei gleichem Verbrauch steigen Ihre Jahreskosten um 357,00 €",
            "Gerechnet haben wir mit 15.000 kWh Jahresverbrauch.",
        ],
    );
}

#[test]
fn a_move_to_another_best_tier_is_told() {
    let prices = r#"[prices.GP]
unit = "EUR/a"
tiers.method = "best"
rows = [{ id = "klein", net = 30.00 }, { id = "gross", net = 150.00 }]
[prices.AP]
unit = "ct/kWh"
per = "energy"
tiers.method = "best"
rows = [{ id = "klein", net = 12.00 }, { id = "gross", net = 11.00 }]
"#;
    let project = project(&format!("{prices}{}", years("", "prices.AP.klein = 13.00")));
    project.write("list", format!("{HEADER}1,A,Weg 1,12345,Ort,10000\n2,B,Weg 1,12345,Ort,1000\n"));
    // The small tier cost 1230 and would now cost 1330; the large one costs 1250.
    has(&letter(&project, "1"), &["um 23,80 € (1,6 %) auf 1.487,50 €", "Bisher war das eine andere"]);
    lacks(&text_of(&project, "post/2.pdf"), &["eine andere"]);
}

#[test]
fn a_discount_that_ends_with_a_kept_period_is_told() {
    let discount = "discounts.T = { label = \"Treuerabatt\", percent = 5, prices = [\"AP\"] }\n";
    let price = "prices.AP = { unit = \"ct/kWh\", per = \"energy\", net = 10.00 }\n";
    let project = project(&format!("{price}{discount}{}", years("", "")));
    project.ok("publish t.toml --on 2026-01-01");
    project.ok("keep t.toml --on 2026-01-01");
    project.edit("t.toml", discount, "");
    // 950 and 1000
    has(&letter(&project, "1"), &["um 59,50 € (5,3 %)", "Bisher war der Treuerabatt von 5 % abgezogen."]);
}

#[test]
fn an_index_is_given_in_euros_only_where_the_customer_pays_them() {
    let base_price = "[prices.GP]\nunit = \"EUR/a\"\nbase = 100\nformula = \"GP0 * W/W0\"\n";
    let text = |second: &str| {
        let periods = years("values = { G = 100, W = 100 }", second);
        letter(&project(&format!("{GAS_AND_MARKET}{base_price}{periods}")), "1")
    };
    // Gas adds 1.50 ct on 10,000 kWh, which are 178.50 gross, unless it is held.
    let risen = "values = { G = 130, W = 110 }";
    has(&text(risen), &["Allein der Gasindex macht für Sie rund 179 € mehr aus."]);
    lacks(&text(&format!("{risen}\nhold = {{ values = [\"G\"], at = 2026-01-01 }}")), &["Allein"]);
    // The two indices cancel out in the energy price, and the base price falls by 20.00.
    let cancelled = text("values = { G = 120, W = 80 }");
    has(&cancelled, &["sinken Ihre Jahreskosten um 23,80 €"]);
    lacks(&cancelled, &["Allein"]);
}

#[test]
fn a_lower_cost_is_good_news_only_if_no_price_rises() {
    let project = with(BASE_PRICE);
    project.edit("t.toml", "published =", "prices.GP = 100.00\npublished =");
    // 1400 and 1300, but from 15,000 kWh on it is dearer.
    let text = letter(&project, "1");
    has(&text, &["ändern sich Ihre Preise. Bei gleichem Verbrauch sinken Ihre Jahreskosten um 119,00 €"]);
    lacks(&text, &["gute Nachricht"]);
}

#[test]
fn a_letter_about_vat_says_nothing_of_the_clause() {
    let periods = r#"[[periods]]
from = 2023-01-01
values = { G = 100, W = 100 }
[[periods]]
from = 2024-01-01
values = { G = 104, W = 100 }"#;
    let project = project(&format!("{GAS_AND_MARKET}threshold = 5\n{periods}"));
    has(&letter(&project, "1"), &["Wir lassen den Arbeitspreis unverändert"]);
    project.ok(&format!("{LETTERS} --no-enclosure --on 2024-04-01"));
    let text = text_of(&project, "post/1.pdf");
    has(&text, &["auf 1.190,00 € brutto. Bisher waren es 1.070,00 €.", "steigt von 7 % auf 19 %"]);
    lacks(&text, &["Klausel"]);
}
