//! Shapes of prices and clauses at their edges, worked by hand. `docs/tariff.md` has the plain case of each.

use crate::support::*;

fn with(body: &str) -> Project {
    Project::with(&format!("{ENERGY}{body}{YEAR_2026}"))
}

#[test]
fn a_gross_price_costs_its_gross_figure() {
    // VAT on the rounded 37.82 would make it 45.01.
    let fee = with("prices.A = { unit = \"EUR\", once = true, gross = 45 }");
    assert_eq!(fee.cost("--once"), "37.82 7.18 45.00");
    has(&fee.ok("explain t.toml A"), &["45.00 / 1.19 = 37.8151260504…"]);
    let halved =
        with("prices.A = { unit = \"EUR/a\", gross = 45 }\ndiscounts.D = { percent = 50, prices = \"A\" }");
    assert_eq!(halved.cost(""), "18.91 3.59 22.50");
    // 10,000 kWh at 9.99 / 1.19 ct, and not at the printed 8.39.
    let energy = with("prices.A = { unit = \"ct/kWh\", per = \"energy\", gross = 9.99 }");
    assert_eq!(energy.cost("energy=10000"), "839.50 159.50 999.00");
    with("prices.A = { unit = \"EUR/a\", gross = 45.001 }").fails("calc t.toml", &["gross_places = 3"]);
    with("prices.A = { unit = \"EUR/a\", gross = 45, net = 37.82 }")
        .fails("calc t.toml", &["both `net` and `gross`"]);
}

#[test]
fn a_gross_price_stays_when_vat_changes() {
    let project =
        Project::with("prices.A = { unit = \"EUR/month\", gross = 45 }\nperiods = [{ from = 2024-01-01 }]");
    assert_eq!(
        [project.prices("2024-03-31"), project.prices("2024-04-01")],
        ["A=42.06/45.00", "A=37.82/45.00"]
    );
    // 135 / 1.07 and 405 / 1.19.
    assert_eq!(project.cost("--from 2024-01-01 --to 2024-12-31"), "466.51 73.49 540.00");
}

#[test]
fn a_gross_clause_chains_on_gross_prices_and_others_see_its_net() {
    let project = Project::with(
        r#"prices.A = { unit = "EUR/a", includes_vat = true, formula = "prev(A) * 1.1" }
        prices.B = { unit = "EUR/a", formula = "2 A" }
        periods = [{ from = 2025-01-01, prices = { A = 45 } }, { from = 2026-01-01 }]"#,
    );
    assert_eq!(project.prices("2026-01-01"), "A=41.60/49.50 B=83.20/99.01");
    let mixed = r#"prices.A = { unit = "EUR/a", includes_vat = true, base = 45, formula = "A0" }
        prices.B = { unit = "EUR/a", formula = "A / A0" }"#;
    with(mixed).fails("calc t.toml", &["one is net and the other gross"]);
}

#[test]
fn an_example_is_worked_from_printed_gross_prices_on_request() {
    let body = "billing.gross_total = \"gross-prices\"\n\
        prices.AP = { unit = \"ct/kWh\", per = \"energy\", net = 8.29 }";
    // 15,000 * 9.87 ct, which hold 19/119 in VAT.
    assert_eq!(with(body).cost("energy=15000"), "1244.12 236.38 1480.50");
}

#[test]
fn no_vat_is_not_a_rate_of_zero() {
    let project = with(
        r#"vat = "none"
        prices.A = { unit = "EUR/a", net = 10 }
        prices.B = { unit = "EUR/a", net = 20, vat = 0 }
        prices.C = { unit = "EUR/a", net = 30, vat = 7 }"#,
    );
    assert_eq!(project.cost(""), "60.00 2.10 62.10");
    has(&squeezed(&project.ok("cost t.toml")), &["none on 10.00", "0 % of 20.00"]);
    with("prices.A = { unit = \"EUR/a\", net = 1, vat = \"keine\" }")
        .fails("calc t.toml", &["write \"none\""]);
}

#[test]
fn a_one_off_charge_is_whole_on_any_day_and_needs_only_its_quantities() {
    let project = with(
        r#"quantities.length.unit = "m"
        prices.AP = { unit = "ct/kWh", per = "energy", net = 10 }
        [prices.M]
        unit = "EUR/m"
        per = "length"
        once = true
        started = 1
        tiers = { by = "length", method = "zones" }
        rows = [{ up_to = 3, net = 0 }, { up_to = 20, net = 70 }, { text = "nach Aufwand" }]"#,
    );
    assert_eq!(project.net_cost("--once length=7,2"), "350.00");
    assert_eq!(project.net_cost("--once length=7,2 --from 2026-03-02 --to 2026-03-02"), "350.00");
    assert_eq!(project.net_cost("energy=1000"), "100.00");
    project.fails("cost t.toml --once length=20,5", &["`M.3`", "nach Aufwand"]);
    with("prices.A = { unit = \"EUR/a\", once = true, net = 1 }").fails("calc t.toml", &["runs by time"]);
}

#[test]
fn words_for_a_price_are_never_zero() {
    let words = "prices.A = { unit = \"EUR/a\", text = \"auf Anfrage\" }\n";
    assert_eq!(with(words).json("calc t.toml")["prices"][0]["text"], "auf Anfrage");
    with(words).fails("cost t.toml", &["`A`", "auf Anfrage"]);
    with(&format!("{words}prices.B = {{ unit = \"EUR/a\", formula = \"A + 1\" }}"))
        .fails("calc t.toml", &["`A` has words in place of a price"]);
}

#[test]
fn derived_quantities_are_charged_and_checked() {
    let project = |formula: &str| {
        Project::with(&format!(
            r#"quantities.sewage = {{ unit = "m³", formula = "{formula}" }}
            quantities.water.unit = "m³"
            quantities.garden.unit = "m³"
            prices.S = {{ unit = "EUR/m³", per = "sewage", net = 3 }}{YEAR_2026}"#
        ))
    };
    let sewage = project("water - garden");
    assert_eq!(sewage.net_cost("water=100 garden=20"), "240.00");
    assert_eq!(sewage.net_cost("water=100 garden=20 --from 2026-01-01 --to 2026-03-31"), "240.00");
    sewage.fails("cost t.toml water=10 garden=20", &["comes to -10"]);
    project("sewage + 1").fails("calc t.toml", &["worked out from itself"]);
    project("watr").fails("calc t.toml", &["unknown quantity `watr`", "`water`"]);
}

#[test]
fn days_and_gigajoules() {
    let daily = Project::with("prices.A = { unit = \"EUR/d\", net = 1 }\nperiods = [{ from = 2027-01-01 }]");
    assert_eq!(
        [daily.net_cost(""), daily.net_cost("--from 2028-01-01 --to 2028-12-31")],
        ["365.00", "366.00"]
    );
    let rent =
        with("quantities.days.unit = \"Tag\"\nprices.A = { unit = \"EUR/Tag\", per = \"days\", net = 2 }");
    assert_eq!(rent.net_cost("days=10"), "20.00");
    // 10,000 kWh are 36 GJ.
    assert_eq!(
        with("prices.A = { unit = \"EUR/GJ\", per = \"energy\", net = 25 }").net_cost("energy=10000"),
        "900.00"
    );
}

#[test]
fn a_second_unit_is_exact_or_rounded() {
    let second = |keys: &str| {
        let calc = with(&format!("prices.A = {{ {keys} }}")).json("calc t.toml");
        ["net", "gross"].map(|side| text(&calc["prices"][0]["also_in"][side])).join("/")
    };
    assert_eq!(second(r#"unit = "EUR/MWh", also_in = "ct/kWh", net = 42.85"#), "4.285/5.099");
    assert_eq!(second(r#"unit = "EUR/MWh", also_in = "ct/kWh", also_places = 2, net = 42.85"#), "4.29/5.10");
    assert_eq!(second(r#"unit = "EUR/a", also_in = "EUR/month", net = 100.84"#), "8.40/10.00");
    with(r#"prices.A = { unit = "EUR/a", also_in = "ct/kWh", net = 1 }"#)
        .fails("calc t.toml", &["does not convert"]);
}

#[test]
fn a_threshold_holds_small_moves_both_ways_until_they_add_up() {
    let nets = |keys: &str| {
        let project = Project::with(&format!(
            r#"schedule = {{ every = "year", from = 2021-01-01 }}
            values.G = {{ base = 100, by_year = {{ 2021 = 100, 2022 = 102, 2023 = 97.1, 2024 = 97, 2025 = 99.9 }} }}
            prices.A = {{ unit = "ct/kWh", base = 10, threshold = 3, {keys} }}
            periods = [{{ from = 2021-01-01, prices = {{ A = 10 }} }}]"#
        ));
        (2022..=2025).map(|year| project.nets(&format!("{year}-01-01"))).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(nets("formula = \"A0 * G/G0\""), "10.00 10.00 9.70 9.70");
    // 10 * 97.1 / 102 is 9.52, and 9.51 * 99.9 / 97 stays within 3 % of it.
    assert_eq!(nets("formula = \"prev(A) * G/prev(G)\""), "10.00 9.52 9.52 9.52");
    assert_eq!(nets("formula = \"prev(A) * G/prev(G)\", prev_from = \"clause\""), "10.00 10.00 9.70 9.70");
}

#[test]
fn a_mean_of_days_weighs_each_entry_alike_and_needs_each_month() {
    let project = with(
        r#"values.G = { series = "g.csv", window = { months = 3, lag = 3 } }
        prices.A = { unit = "EUR/a", formula = "G" }"#,
    );
    let days = "period,value\n2025-06-30,99\n2025-07-01,30\n2025-07-02,32\n2025-07-31,34\n2025-08-01,40\n";
    project.write("g.csv", format!("{days}2025-09-30,50\n2025-10-01,99\n"));
    assert_eq!(project.nets("2026-01-01"), "37.20");
    lacks(&project.run("check t.toml").stderr, &["days-missing"]);
    project.write("g.csv", format!("{days}2025-08-29,40\n2025-09-12,50\n"));
    has(&project.run("check t.toml").stderr, &["days-missing", "ends on 2025-09-12"]);
    project.write("g.csv", days);
    project.fails("calc t.toml", &["lacks 2025-09"]);
}

#[test]
fn a_marked_index_is_not_taken_for_its_base() {
    for symbol in ["L1", "L_neu", "L₁", "L2"] {
        let body = format!(
            "values.L = {{ base = 100, value = 120 }}\nprices.A = {{ unit = \"EUR/a\", formula = \"{symbol}/L0\" }}"
        );
        lacks(&with(&body).fails("calc t.toml", &["did you mean `L`"]), &["mean `L0`"]);
    }
}

#[test]
fn sums_of_gross_parts_are_worked_out_once_however_deep() {
    let mut body = String::from(
        "prices.P0x = { unit = \"EUR/a\", net = 0.01 }\nprices.Q0x = { unit = \"EUR/a\", net = 0.01 }\n",
    );
    for (level, name) in (1..=40).flat_map(|level| [(level, "P"), (level, "Q")]) {
        let formula = format!("P{0}x + Q{0}x", level - 1);
        body += &format!(
            "prices.{name}{level}x = {{ unit = \"EUR/a\", formula = \"{formula}\", \
             rounding.gross_from = \"gross-parts\" }}\n"
        );
    }
    // 2^40 cents, since each part's gross price is 0.01 too.
    has(&with(&body).prices("2026-01-01"), &["Q40x=10995116277.76/10995116277.76"]);
}

#[test]
fn cost_warns_of_a_sum_below_zero_and_of_a_length_that_is_charged_yearly() {
    let project = with(
        r#"quantities.length = { unit = "m", default = 0 }
        prices.AP = { unit = "ct/kWh", per = "energy", net = 8.62 }
        prices.L = { unit = "EUR/m", per = "length", net = 70 }
        prices.M = { unit = "EUR/a", net = -131.88 }"#,
    );
    has(&project.run("cost t.toml energy=1000").stderr, &["cost-below-zero", "-45.68", "reduces = [\"AP\"]"]);
    assert_eq!(project.run("cost t.toml energy=2000").stderr, "");
    has(&project.run("cost t.toml energy=2000 length=3").stderr, &["unit-without-time", "once = true"]);
}

#[test]
fn emissions_are_priced_only_where_a_price_is_known() {
    let project = Project::with(&format!(
        r#"{ENERGY}disclosures.emission_factor = 0.1
        prices.AP = {{ unit = "ct/kWh", per = "energy", net = 10 }}
        periods = [
            {{ from = 2025-01-01 }},
            {{ from = 2027-01-01 }},
            {{ from = 2028-01-01, disclosures = {{ emission_factor = 0.2, co2_price = 70 }} }},
        ]"#
    ));
    let cost = |year: u32| project.ok(&format!("cost t.toml energy=20000 --on {year}-01-01"));
    has(&cost(2025), &["2000 kg of CO2. At 55 EUR/t that costs 110.00 EUR"]);
    lacks(&cost(2027), &["EUR/t"]);
    has(&cost(2028), &["4000 kg of CO2. At 70 EUR/t that costs 280.00 EUR"]);
    let emissions = &project.json("cost t.toml energy=20000 --on 2025-01-01")["emissions"];
    assert_eq!([&emissions["kg"], &emissions["net"]], ["2000", "110.00"]);
}
