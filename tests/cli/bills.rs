//! The rules of `docs/cost.md` for a time between two dates, worked by hand or counted day by day.

use jiff::civil::{Date, date};
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::support::*;

/// Heat had 7 % VAT until March, which weighs 0.45 in degree days and 91/366 in days.
const YEAR_2024: &str = "--from 2024-01-01 --to 2024-12-31";

fn in_2024(body: &str) -> Project {
    Project::with(&format!(
        "{ENERGY}billing.consumption = \"degree-days\"\nperiods = [{{ from = 2024-01-01 }}]\n{body}"
    ))
}

fn lines(project: &Project, arguments: &str) -> Vec<String> {
    let cost = project.json(&format!("cost t.toml {arguments}"));
    let line = |line: &serde_json::Value| ["id", "from", "net"].map(|key| text(&line[key])).join(" ");
    list(&cost["lines"]).iter().map(line).collect()
}

#[test]
fn a_minimum_is_tested_on_the_whole_time() {
    let project = in_2024("prices.AP = { unit = \"ct/kWh\", per = \"energy\", net = 10, min_amount = 900 }");
    assert_eq!(project.net_cost(&format!("energy=10000 {YEAR_2024}")), "1000.00");
    assert_eq!(
        lines(&project, &format!("energy=8000 {YEAR_2024}")),
        ["AP 2024-01-01 223.77", "AP 2024-04-01 676.23"]
    );
}

#[test]
fn a_price_is_cut_only_where_it_or_its_vat_changes() {
    let project = Project::with(
        r#"schedule = { every = "month", from = 2024-01-01 }
        prices.A = { unit = "EUR/a", net = 100, vat = 19 }
        prices.B = { unit = "EUR/month", net = 10, changes = [{ from = 2024-10-01, net = 20 }] }
        discounts.D = { percent = 10, prices = ["A", "B"] }"#,
    );
    assert_eq!(
        lines(&project, YEAR_2024),
        [
            "A 2024-01-01 100.00",
            "D 2024-01-01 -22.00",
            "B 2024-01-01 30.00",
            "D 2024-01-01 -3.00",
            "B 2024-04-01 60.00",
            "B 2024-10-01 60.00",
        ]
    );
}

#[test]
fn vat_at_the_end_is_that_of_the_last_day_and_cuts_nothing() {
    let project = in_2024("billing.vat_change = \"at-end\"\nprices.A = { unit = \"EUR/month\", net = 10 }");
    assert_eq!(lines(&project, YEAR_2024), ["A 2024-01-01 120.00"]);
    assert_eq!(project.cost(YEAR_2024), "120.00 22.80 142.80");
    assert_eq!(project.cost("--from 2024-01-01 --to 2024-02-29"), "20.00 1.40 21.40");
}

#[test]
fn twelfths_hold_for_annual_prices_and_minimums() {
    let project = in_2024(
        r#"billing.annual = "twelfths"
        prices.A = { unit = "EUR/a", net = 120 }
        prices.B = { unit = "ct/kWh", per = "energy", net = 1, min_amount = 240 }"#,
    );
    assert_eq!(project.net_cost("energy=0 --from 2025-02-01 --to 2025-02-28"), "30.00");
    assert_eq!(project.net_cost("energy=0 --from 2025-02-15 --to 2025-03-31"), "45.00");
}

#[test]
fn the_best_row_is_that_of_the_whole_time() {
    let project = in_2024(
        r#"[prices]
        GP = { unit = "EUR/a", tiers.method = "best", rows = [{ id = "a", net = 0 }, { id = "b", net = 366 }] }
        [prices.AP]
        unit = "ct/kWh"
        per = "energy"
        tiers.method = "best"
        rows = [{ id = "b", net = 5 }, { id = "a", net = 10 }]"#,
    );
    // The winter alone would be cheaper at b: 91 + 157.50 against 315.
    assert_eq!(project.net_cost(&format!("energy=7000 {YEAR_2024}")), "700.00");
    assert_eq!(project.net_cost(&format!("energy=8000 {YEAR_2024}")), "766.00");
}

#[test]
fn limits_are_tested_on_the_whole_time() {
    let energy = "prices.AP = { unit = \"ct/kWh\", per = \"energy\", net = 10 }\n";
    let reduced =
        in_2024(&format!("{energy}prices.M = {{ unit = \"EUR/a\", net = -366, reduces = \"AP\" }}"));
    // From April the reduction of 275 exceeds the 220 for energy, but not over the year.
    assert_eq!(reduced.net_cost(&format!("energy=4000 {YEAR_2024}")), "34.00");
    assert_eq!(reduced.cost(&format!("energy=3333 {YEAR_2024}")), "0.00 0.00 0.00");
    let floor = in_2024(&format!(
        r#"{energy}prices.GP = {{ unit = "EUR/a", net = 366 }}
        prices.F = {{ unit = "ct/kWh", per = "energy", net = 12, floor_of = ["GP", "AP"] }}"#
    ));
    assert_eq!(floor.net_cost(&format!("energy=18000 {YEAR_2024}")), "2166.00");
    assert_eq!(floor.net_cost(&format!("energy=20000 {YEAR_2024}")), "2400.00");
}

#[test]
fn reductions_that_begin_later_or_come_together_stop_at_zero() {
    let project = Project::with(&format!(
        r#"[prices]
        GP = {{ unit = "EUR/month", net = 10 }}
        M = {{ unit = "EUR/month", net = -7, reduces = "GP" }}
        N = {{ unit = "EUR/month", net = -7, reduces = "GP", from = 2026-10-01 }}{YEAR_2026}"#
    ));
    assert_eq!(project.net_cost("--from 2026-01-01 --to 2026-12-31"), "27.00");
    assert_eq!(project.net_cost("--on 2026-10-01"), "0.00");
    project.edit("t.toml", "reduces = \"GP\" }", "reduces = \"N\" }");
    project.fails("calc t.toml", &["`M` depends on `N`"]);
    project.edit("t.toml", "-7", "7");
    project.fails("calc t.toml", &["minus sign"]);
}

fn ratio(above: i64, below: i64) -> BigRational {
    BigRational::new(BigInt::from(above), BigInt::from(below))
}

/// What one day adds to each of three prices, in cents: 100.01 a year, 7.77 a month, and its weight for consumption.
struct Day {
    annual: BigRational,
    monthly: BigRational,
    weight: BigRational,
}

impl Day {
    fn of(day: Date) -> Self {
        const DEGREE_DAYS_THRICE: [i64; 12] = [510, 450, 390, 240, 120, 40, 40, 40, 90, 240, 360, 480];
        let month = i64::from(day.days_in_month());
        Self {
            annual: ratio(10_001, day.days_in_year().into()),
            monthly: ratio(777, month),
            weight: ratio(DEGREE_DAYS_THRICE[day.month() as usize - 1], month),
        }
    }
}

#[test]
fn a_bill_equals_a_count_day_by_day() {
    let mut random = fastrand::Rng::with_seed(12);
    let day = |number: i64| date(2027, 1, 1) + jiff::Span::new().days(number);
    for _ in 0..25 {
        // Across the leap year 2028, and never a whole number of years.
        let (first, change, energy) = (random.i64(0..500), random.i64(1..800), random.i64(1..50_000));
        let last = first + random.choice([0..360, 370..720]).map(|lengths| random.i64(lengths)).unwrap();
        let project = Project::with(&format!(
            r#"{ENERGY}schedule = {{ every = "month", from = 2027-01-01 }}
            billing.consumption = "degree-days"
            prices.A = {{ unit = "EUR/a", net = 100.01 }}
            prices.M = {{ unit = "EUR/month", net = 7.77 }}
            prices.E = {{ unit = "ct/kWh", per = "energy", net = 9, changes = [{{ from = {}, net = 13 }}] }}"#,
            day(change)
        ));
        let sum = |from: i64, to: i64, part: fn(Day) -> BigRational| -> BigRational {
            (from..=to).map(|number| part(Day::of(day(number)))).sum()
        };
        let kwh = |from, to| {
            sum(from, to, |day| day.weight) / sum(first, last, |day| day.weight) * ratio(energy, 1)
        };
        let lines = [
            sum(first, last, |day| day.annual),
            sum(first, last, |day| day.monthly),
            kwh(first, last.min(change - 1)) * ratio(9, 1),
            kwh(first.max(change), last) * ratio(13, 1),
        ];
        let cents: BigInt = lines.iter().map(|line| line.round().to_integer()).sum();
        let arguments = format!("energy={energy} --from {} --to {}", day(first), day(last));
        assert_eq!(project.net_cost(&arguments).replace('.', "").parse(), Ok(cents), "{arguments}");
    }
}

#[test]
fn a_year_from_a_leap_day_ends_with_february() {
    let project = in_2024("prices.GP = { unit = \"EUR/a\", net = 1200 }");
    assert_eq!(project.net_cost("--from 2028-02-29 --to 2029-02-28"), "1200.00");
    // 307/366 + 58/365 of a year.
    assert_eq!(project.net_cost("--from 2028-02-29 --to 2029-02-27"), "1197.24");
}

#[test]
fn an_extra_is_declined_in_the_words_that_it_is_chosen_in() {
    let project = in_2024(
        "categories.radio = {}\nprices.GP = { unit = \"EUR/a\", net = 10 }\n\
         prices.FU = { unit = \"EUR/a\", net = 5, when = { radio = true } }",
    );
    for (yes, no) in [("J", "N"), ("true", "false"), ("WAHR", "FALSCH")] {
        assert_eq!([yes, no].map(|word| project.net_cost(&format!("radio={word}"))), ["15.00", "10.00"]);
    }
}

#[test]
fn an_empty_country_is_no_foreign_one() {
    let project = in_2024("prices.GP = { unit = \"EUR/a\", net = 100 }");
    project.edit("t.toml", "GmbH\"", "GmbH\", country = \"\"");
    assert_eq!(project.cost("--on 2026-01-01"), "100.00 19.00 119.00");
}

#[test]
fn a_whole_zone_on_the_sheet_is_what_it_is_charged() {
    let project = in_2024(
        "document.layout = \"network\"\nquantities.power.unit = \"kW\"\nvat = 19\n\
         [prices.LP]\nunit = \"EUR/kW/a\"\nper = \"power\"\ntiers = { by = \"power\", method = \"zones\" }\n\
         rows = [{ up_to = 1000, gross = 45.00 }, { gross = 40.00 }]",
    );
    // 1000 × 45.00 / 1.19, and not 1000 × 37.82.
    assert_eq!(project.net_cost("power=1000"), "37815.13");
    has(&project.sheet("t.toml"), &["37.815,13"]);
}
