//! Prices over time. The figures are invented and worked out independently.

use crate::support::*;

const CHAIN: &str = r#"
[values.W]
[prices.AP]
unit = "ct/kWh"
formula = "prev(AP) * W/prev(W)"
[[periods]]
from = 2025-01-01
values = { W = 100 }
prices = { AP = 10.00 }
[[periods]]
from = 2026-01-01
values = { W = 120 }
#2026
[[periods]]
from = 2027-01-01
values = { W = 132 }
"#;

#[test]
fn an_exact_tie_goes_the_way_of_its_mode() {
    let price = |name: &str, sign: &str, mode: &str| {
        format!(
            "prices.{name} = {{ unit = \"EUR/a\", formula = \"{sign}63.00 * (0.5 + 0.5 * 100.1/90.0)\", rounding.mode = \"{mode}\" }}\n"
        )
    };
    let prices = [
        price("A", "", "half-up"),
        price("B", "", "down"),
        price("C", "-", "half-up"),
        price("D", "0.01 - ", "half-even"),
    ];
    assert_eq!(Project::with(&(prices.concat() + YEAR_2026)).nets("2026-01-01"), "66.54 66.53 -66.54 -66.52");
}

#[test]
fn gross_follows_its_rule_and_rate() {
    let project = Project::with(&format!(
        r#"prices.A = {{ unit = "EUR/a", formula = "10.004" }}
        prices.B = {{ unit = "EUR/a", formula = "10.004", rounding = {{ gross_from = "exact-net", gross_places = 3 }} }}
        prices.C = {{ unit = "EUR/a", net = 8.28 }}
        prices.D = {{ unit = "EUR/a", net = "3,01" }}
        prices.Sum = {{ unit = "EUR/a", formula = "C + D" }}
        prices.Parts = {{ unit = "EUR/a", formula = "C + D", rounding.gross_from = "gross-parts" }}
        prices.Free = {{ unit = "EUR/a", net = 5, vat = 0 }}{YEAR_2026}"#
    ));
    assert_eq!(
        project.prices("2026-01-01"),
        "A=10.00/11.90 B=10.00/11.905 C=8.28/9.85 D=3.01/3.58 Sum=11.29/13.44 Parts=11.29/13.43 Free=5.00/5.00"
    );
}

#[test]
fn vat_follows_the_day_and_the_kind() {
    let project = Project::with("prices.A = { unit = \"EUR/a\", net = 100 }\n[[periods]]\nfrom = 2020-01-01");
    for (day, gross) in [
        ("2020-06-30", 119),
        ("2020-07-01", 116),
        ("2021-01-01", 119),
        ("2022-10-01", 107),
        ("31.03.2024", 107),
        ("2024-04-01", 119),
    ] {
        assert_eq!(project.prices(day), format!("A=100.00/{gross}.00"));
    }
    project.edit("t.toml", "\"heat\"", "\"gas-network\"");
    assert_eq!(project.prices("2023-01-01"), "A=100.00/119.00");
    project.edit("t.toml", "format = 1", "format = 1\nvat = 20");
    assert_eq!(project.prices("2023-01-01"), "A=100.00/120.00");
}

#[test]
fn an_applied_price_is_caught_up_only_on_request() {
    let project = Project::with(&CHAIN.replace("#2026", "applied = { AP = 11.00 }"));
    assert_eq!(project.json("calc t.toml --on 2026-01-01")["prices"][0]["in_full"]["net"], "12.00");
    assert_eq!([project.nets("2026-01-01"), project.nets("2027-01-01")], ["11.00", "12.10"]);
    project.edit("t.toml", "formula", "prev_from = \"clause\"\nformula");
    assert_eq!(project.nets("2027-01-01"), "13.20");
}

#[test]
fn a_held_index_is_shown_and_caught_up_next_time() {
    let project = Project::with(&CHAIN.replace("#2026", "hold = { values = [\"W\"], at = 2025-01-01 }"));
    assert_eq!([project.nets("2026-01-01"), project.nets("2027-01-01")], ["10.00", "13.20"]);
    has(
        &project.sheet("t.toml --on 2026-01-01"),
        &["12,00 14,28 10,00 11,90", "festgehalten", "vom 01.01.2025 belassen wir: W"],
    );
}

#[test]
fn changes_leave_earlier_periods_alone() {
    let project = Project::with(
        r#"[values.L]
        base = 100
        changes = [{ from = 2027-01-01, base = 110 }]
        [prices.A]
        unit = "EUR/a"
        base = 10
        formula = "A0 * L/L0"
        changes = [{ from = 2026-01-01, formula = "A0 * (0.5 + 0.5 * L/L0)" }]
        [prices.Levy]
        unit = "EUR/a"
        from = 2026-01-01
        to = 2026-12-31
        net = 1
        changes = [{ from = 2026-07-01, net = 2 }]
        [[periods]]
        from = 2025-01-01
        values.L = 120
        [[periods]]
        from = 2026-01-01
        values.L = 120
        [[periods]]
        from = 2027-01-01
        values.L = 121"#,
    );
    let nets = ["2025-01-01", "2026-06-30", "2026-07-01", "2027-01-01"].map(|day| project.nets(day));
    assert_eq!(nets, ["12.00", "11.00 1.00", "11.00 2.00", "10.50"]);
}

#[test]
fn a_levy_change_does_not_apply_a_chained_clause_twice() {
    let levy = "[prices.U]\nunit = \"ct/kWh\"\nnet = 1\nchanges = [{ from = 2026-07-01, net = 2 }]\n[prices.All]\nunit = \"ct/kWh\"\nformula = \"AP + U\"\n[[periods]]";
    let project = Project::with(&CHAIN.replacen("[[periods]]", levy, 1));
    assert_eq!(
        [project.nets("2026-07-01"), project.nets("2027-01-01")],
        ["12.00 2.00 14.00", "13.20 2.00 15.20"]
    );
}

#[test]
fn a_value_is_needed_only_when_used() {
    let project = Project::with(&format!(
        "values.X = {{ series = \"none.csv\", window = {{ year = -1 }} }}\nvalues.Y = {{}}\nprices.A = {{ unit = \"EUR/a\", net = 1 }}{YEAR_2026}"
    ));
    assert_eq!(project.nets("2026-01-01"), "1.00");
}

#[test]
fn csv_keeps_a_label_from_becoming_a_formula() {
    let project = Project::with(&format!(
        "prices.A = {{ label = \"=1+1\", unit = \"EUR/a\", net = -1.50 }}{YEAR_2026}"
    ));
    has(&project.ok("calc t.toml --format csv"), &["A,'=1+1,EUR/a,-1.50,-1.79,19,2026-01-01"]);
}

#[test]
fn explain_shows_sources_steps_and_roundings() {
    let explained = squeezed(&Project::shipped().ok("explain tariffs/edingen.toml GP.25"));
    has(
        &explained,
        &[
            "L 112.9 Lohnindex, 2020=100 typed at tariffs",
            "62221-0001",
            "0.5 * 112.9 = 56.45",
            "1.21655903",
            "72.81 * 1.2166 = 88.580646",
            "88.58 * 1.19 = 105.4102",
        ],
    );
}

#[test]
fn set_answers_what_if_in_that_period_only() {
    let project = Project::with(CHAIN);
    assert_eq!(project.json("calc t.toml --set W=150")["prices"][0]["net"], "15.00");
    has(&project.ok("explain t.toml AP --set W=150,5"), &["given with --set"]);
    project.fails("calc t.toml --set V=1", &["unknown value `V`"]);
}
