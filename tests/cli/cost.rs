//! Table shapes and billing times. The figures are invented and worked out independently.

use crate::support::*;

const POWER: &str = "quantities.power.unit = \"kW\"\n";

fn capacity(keys: &str) -> Project {
    Project::with(&format!("{POWER}[prices.LP]\nunit = \"EUR/kW/a\"\nper = \"power\"\n{keys}{YEAR_2026}"))
}

fn tiered(method: &str) -> Project {
    capacity(&format!(
        "tiers = {{ by = \"power\", method = \"{method}\" }}\nrows = [{{ up_to = 10, net = 30 }}, {{ up_to = 100, net = 20 }}]"
    ))
}

#[test]
fn steps_zones_and_excess_at_and_above_a_bound() {
    for (method, at, above) in
        [("steps", "300.00", "212.00"), ("zones", "300.00", "312.00"), ("excess", "300.00", "12.00")]
    {
        let project = tiered(method);
        assert_eq!([project.net_cost("power=10"), project.net_cost("power=10,6")], [at, above], "{method}");
    }
    tiered("zones").fails("cost t.toml power=101", &["power", "above the last tier"]);
}

#[test]
fn zones_equal_a_count_unit_by_unit() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..12 {
        let zones: Vec<(u32, u32)> =
            (0..random.u32(1..6)).map(|zone| (zone * 20 + random.u32(1..20), random.u32(1..9999))).collect();
        let rows: String = zones
            .iter()
            .map(|(top, cents)| format!("{{ up_to = {top}, net = {}.{:02} }},", cents / 100, cents % 100))
            .collect();
        let project = capacity(&format!("tiers = {{ by = \"power\", method = \"zones\" }}\nrows = [{rows}]"));
        for power in zones.iter().flat_map(|(top, _)| [*top, random.u32(0..*top)]) {
            let cents: u32 =
                (1..=power).map(|unit| zones.iter().find(|(top, _)| unit <= *top).unwrap().1).sum();
            assert_eq!(
                project.net_cost(&format!("power={power}")),
                format!("{}.{:02}", cents / 100, cents % 100),
                "{zones:?} {power}"
            );
        }
    }
}

#[test]
fn a_flat_first_zone_then_each_started_kilowatt() {
    let project = capacity(
        "started = 1\ntiers = { by = \"power\", method = \"zones\" }\nrows = [{ up_to = 10, net = 250, unit = \"EUR/a\" }, { net = 20 }]",
    );
    assert_eq!(
        ["0", "10", "10.1", "12"].map(|power| project.net_cost(&format!("power={power}"))),
        ["250.00", "250.00", "270.00", "290.00"]
    );
    assert_eq!(capacity("started = 1.163\nnet = 50").net_cost("power=12"), "550.00");
}

#[test]
fn minimum_quantity_and_minimum_amount() {
    assert_eq!(capacity("net = 30\nmin_quantity = 8").net_cost("power=5"), "240.00");
    let project = capacity("net = 30\nmin_amount = 200");
    assert_eq!([project.net_cost("power=5"), project.net_cost("power=7")], ["200.00", "210.00"]);
}

#[test]
fn a_sigmoid_fee_is_rounded_before_it_is_charged() {
    let project = capacity("formula = \"12 / (1 + (power/1000)^1.5) + 4\"\nrounding.places = 4");
    // 12 / (1 + 2^1.5) + 4 = 7.134446…
    assert_eq!([project.net_cost("power=2000"), project.net_cost("power=1000")], ["14268.80", "10000.00"]);
    has(&project.sheet("t.toml"), &["nach Formel"]);
}

#[test]
fn both_ways_to_a_gross_total_and_two_rates() {
    let prices = "prices.A = { unit = \"EUR/a\", net = 8.28 }\nprices.B = { unit = \"EUR/a\", net = 3.01 }\n";
    assert_eq!(Project::with(&format!("{prices}{YEAR_2026}")).cost(""), "11.29 2.15 13.44");
    assert_eq!(
        Project::with(&format!("{prices}billing.gross_total = \"sum-of-gross\"{YEAR_2026}")).cost(""),
        "11.29 2.14 13.43"
    );
    assert_eq!(
        Project::with(&format!("{}{YEAR_2026}", prices.replace("3.01", "3.01, vat = 7"))).cost(""),
        "11.29 1.78 13.07"
    );
}

fn across_2024(billing: &str) -> Project {
    Project::with(&format!(
        r#"{ENERGY}{billing}
        prices.AP = {{ unit = "EUR/MWh", per = "energy", net = 100, changes = [{{ from = 2024-07-01, net = 200 }}] }}
        prices.GP = {{ unit = "EUR/a", net = 366 }}
        prices.MP = {{ unit = "EUR/month", net = 10 }}
        [[periods]]
        from = 2023-01-01"#
    ))
}

#[test]
fn a_billing_year_is_split_at_price_and_vat_changes() {
    let year = "energy=36600 --from 2024-01-01 --to 2024-12-31";
    // 91 days at 7 %: 910 + 91 + 30. Then 910 + 91 + 30 and 3680 + 184 + 60 at 19 %.
    assert_eq!(across_2024("").cost(year), "5986.00 1013.62 6999.62");
    // 450 ‰ at 7 %: 1647 + 121. Then 133⅓ ‰: 488 + 121, and 416⅔ ‰: 3050 + 244.
    assert_eq!(across_2024("billing.consumption = \"degree-days\"").cost(year), "5671.00 865.33 6536.33");
    assert_eq!(
        across_2024("billing.month_weights = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]").net_cost(year),
        "5976.00"
    );
    assert_eq!(across_2024("billing.vat_change = \"at-end\"").cost(year), "5986.00 1137.34 7123.34");
}

#[test]
fn a_year_across_a_leap_day_is_one_year_and_a_month_one_month() {
    let project = across_2024("");
    assert_eq!(project.net_cost("energy=0 --from 2023-07-01 --to 2024-06-30"), "486.00");
    assert_eq!(project.net_cost("energy=0 --from 2024-02-01 --to 2024-02-29"), "39.00");
}

#[test]
fn annual_bounds_shrink_with_the_billing_time() {
    let project = Project::with(&format!(
        "{ENERGY}[prices.AP]\nunit = \"EUR/kWh\"\nper = \"energy\"\ntiers = {{ by = \"energy\", method = \"zones\" }}\nrows = [{{ up_to = 365, net = 2 }}, {{ net = 1 }}]{YEAR_2026}"
    ));
    assert_eq!(project.net_cost("energy=100 --from 2026-01-01 --to 2026-01-31"), "131.00");
}

#[test]
fn cost_refuses_what_it_cannot_know() {
    let project = tiered("zones");
    project.fails("cost t.toml", &["`power` is missing"]);
    project.fails("cost t.toml power=-1", &["negative"]);
    project.fails("cost t.toml power=20.000", &["ambiguous"]);
    project.fails("cost t.toml powr=1", &["did you mean `power`"]);
    project.fails("cost t.toml power=1 --from 2025-12-01 --to 2026-01-31", &["no period covers 2025-12-01"]);
    Project::with(&format!("prices.A = {{ unit = \"EUR/m³\", net = 1 }}{YEAR_2026}"))
        .fails("cost t.toml", &["neither charged nor skipped"]);
    capacity("rows = [{ net = 1 }, { net = 2 }]")
        .fails("cost t.toml power=1", &["both `LP.1` and `LP.2` apply"]);
}
