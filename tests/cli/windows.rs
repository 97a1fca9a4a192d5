//! Windows, schedules and rebasing, on invented series whose means can be seen at a glance.

use crate::support::*;

/// January 2024 is 101, and each month adds 1.
fn months(count: u32, rest: &str) -> String {
    let rows = (0..count)
        .map(|index| format!("{}-{:02},{},{rest}\n", 2024 + index / 12, index % 12 + 1, 101 + index));
    format!("period,value,base,status\n{}", rows.collect::<String>())
}

fn reading(window: &str, series: &str) -> Project {
    Project::with(&format!("values.X = {{ series = \"x.csv\", window = {window} }}\nprices.A = {{ unit = \"EUR/a\", formula = \"X\" }}{YEAR_2026}")).and("x.csv", series)
}

#[test]
fn each_window_picks_its_values() {
    let monthly = months(24, ",") + "2024,99,,\n";
    let quarterly = "period,value\n2024-Q4,10\n2025-Q1,20\n2025-Q2,30\n2025-Q3,44\n2025-Q4,50\n";
    let wages = "period,value\n2024-03-01,3000\n2025-10-02,3100\n";
    for (window, series, mean) in [
        ("{ months = 12, lag = 3 }", monthly.as_str(), "115.50"),
        ("{ months = 3, lag = 1 }", &monthly, "122.00"),
        ("{ months = 14, lag = 0 }", &monthly, "117.50"),
        ("{ year = -2 }", &monthly, "106.50"),
        ("{ year = -2, official = true }", &monthly, "99.00"),
        ("{ year = -1, month = 9 }", &monthly, "121.00"),
        ("{ year = 2024, quarter = 2 }", &monthly, "105.00"),
        ("{ from = \"2024-11\", to = \"2025-02\" }", &monthly, "112.50"),
        ("{ months = 3, lag = 0, weights = [2, 1, 1] }", &monthly, "122.75"),
        (
            "{ months = 2, lag = 11, month_weights = [3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1] }",
            &monthly,
            "112.75",
        ),
        ("{ quarters = 4, lag = 1 }", quarterly, "26.00"),
        ("{ months = 12, lag = 3 }", quarterly, "26.00"),
        ("{ year = -1, month = 10, day = 1 }", wages, "3000.00"),
        ("{ in_force = true }", wages, "3100.00"),
    ] {
        assert_eq!(reading(window, series).nets("2026-01-01"), mean, "{window}");
    }
}

#[test]
fn a_gap_names_series_and_months() {
    let series = months(22, ",").replace("2025-03,115", "2025-03,...") + "2025,99,,\n";
    reading("{ year = -1 }", &series).fails("calc t.toml", &["x.csv lacks 2025-03, 2025-11, 2025-12"]);
}

#[test]
fn a_statistic_is_not_carried_past_its_last_month() {
    let series = "period,value,source\n2025-10,100,Statistisches Bundesamt (Destatis)\n";
    reading("{ in_force = true }", series).fails("calc t.toml", &["lacks 2026-01"]);
}

#[test]
fn a_series_saved_by_a_spreadsheet_reads_the_same() {
    let saved = "Period;Value\r\n01.10.2025;100,5\r\n\r\n01.11.2025;1.101,5\r\n01.12.2025;103\r\n";
    assert_eq!(reading("{ months = 3, lag = 0 }", saved).nets("2026-01-01"), "435.00");
    reading("{ months = 1, lag = 0 }", "period,value\n2025-12,100,5\n")
        .fails("calc t.toml", &["x.csv:2:", "decimal comma"]);
    reading("{ months = 1, lag = 0 }", "period,value\n2025-12,1\n2025-12,2\n")
        .fails("calc t.toml", &["x.csv:3:", "twice"]);
}

#[test]
fn provisional_months_mark_the_sheet_which_lists_them_and_credits_destatis() {
    let series = "period,value,status,source,table,retrieved\n2025-11,100.0,final,,,\n2025-12,101.5,p,Statistisches Bundesamt (Destatis),61111-0006,2026-01-15\n";
    has(
        &reading("{ months = 2, lag = 0 }", series).sheet("t.toml"),
        &[
            "Diese Preise sind vorläufig",
            "11/2025 100,0 12/2025 101,5* Mittel 100,75",
            "Tabelle 61111-0006",
            "Genesis-Online, abgerufen am 15.01.2026; Datenlizenz by-2-0",
            "eigene Berechnung",
        ],
    );
}

#[test]
fn prices_follow_their_own_schedules() {
    let project = Project::with(
        r#"schedule = { every = "quarter", from = 2024-04-01 }
        values.X = { series = "x.csv", window = { months = 1, lag = 0 } }
        prices.AP = { unit = "ct/kWh", formula = "X" }
        prices.GP = { unit = "EUR/a", formula = "prev(GP) * X/prev(X)", schedule = { every = "year", from = 2024-04-01 } }
        periods = [{ from = 2024-04-01, prices.GP = 103 }]"#,
    )
    .and("x.csv", months(19, ","));
    let nets = ["2024-04-01", "2025-02-15", "2025-04-01", "2025-07-01"].map(|day| project.nets(day));
    assert_eq!(nets, ["103.00 103.00", "112.00 103.00", "115.00 115.00", "118.00 115.00"]);
    let latest = project.json("calc t.toml");
    assert_eq!([&latest["from"], &latest["to"]], ["2025-07-01", "2025-09-30"]);
    has(&project.ok("index list t.toml"), &["t as X: 2025-10-01 lacks 2025-09"]);
    project.write("x.csv", months(21, ","));
    assert_eq!(project.json("calc t.toml")["from"], "2025-10-01");
}

#[test]
fn thirty_years_of_chained_quarters() {
    let project = Project::with(
        "schedule = { every = \"quarter\", from = 1996-01-01 }\nprices.A = { unit = \"EUR/a\", formula = \"prev(A) + 0.25\" }\nperiods = [{ from = 1996-01-01, prices.A = 1 }]",
    );
    assert_eq!(project.nets("2026-01-01"), "31.00");
}

fn rebased(formula: &str, change: &str) -> Project {
    Project::with(&format!(
        r#"schedule = {{ every = "year", from = 2024-01-01 }}
        periods = [{{ from = 2024-01-01, prices.A = 100 }}]
        prices.A = {{ unit = "EUR/a", base = 100, formula = "{formula}" }}
        [values.X]
        series = "old.csv"
        window = {{ year = -1 }}
        base = {{ year = 2023 }}
        [[values.X.changes]]
        from = 2026-01-01
        series = "new.csv"
        {change}"#
    ))
    .and("old.csv", "period,value,base\n2023,120,2015=100\n2024,150,2015=100\n")
    .and("new.csv", "period,value,base\n2023,88,2024=100\n2024,100,2024=100\n2025,110,2024=100\n")
}

#[test]
fn two_base_years_are_never_divided() {
    for formula in ["A0 * X/X0", "prev(A) * X/prev(X)", "A0 * (1 + (X - X0)/X0)"] {
        rebased(formula, "").fails("calc t.toml --on 2026-01-01", &["2015=100", "2024=100", "rebase"]);
    }
}

#[test]
fn rebasing_works_both_ways_and_is_printed() {
    let long = rebased("A0 * X/X0", "rebase.method = \"long-series\"");
    assert_eq!([long.nets("2025-01-01"), long.nets("2026-01-01")], ["125.00", "125.00"]);
    has(&long.sheet("t.toml"), &["X0 Umbasiert von 120 (2015 = 100) auf 88 (2024 = 100)", "langen Reihe"]);
    let linked = rebased("A0 * X/X0", "rebase = { method = \"link\", overlap = { year = 2024 } }");
    assert_eq!(linked.nets("2026-01-01"), "137.50");
    has(&linked.sheet("t.toml"), &["auf 80 (2024 = 100)", "Verkettungsfaktor 0,666667", "100 zu 150"]);
    assert_eq!(
        rebased("A0 * X/X0", "rebase = { method = \"link\", factor = 0.6667, places = 1 }")
            .nets("2026-01-01"),
        "137.50"
    );
}

#[test]
fn a_chained_clause_crosses_a_rebasing_without_a_jump() {
    for rebase in ["{ method = \"long-series\" }", "{ method = \"link\", overlap = { year = 2024 } }"] {
        assert_eq!(
            rebased("prev(A) * X/prev(X)", &format!("rebase = {rebase}")).nets("2026-01-01"),
            "137.50"
        );
    }
}

#[test]
fn a_missing_year_does_not_silently_select_an_older_period() {
    let project = Project::with(
        r#"schedule = { every = "year", from = 2025-01-01 }
        values = { X = { series = "x.csv", window = { year = -1 } }, Z.by_year.2025 = 1 }
        prices.A = { unit = "EUR/a", formula = "X + Z" }"#,
    );
    project.and("x.csv", months(24, ",")).fails("calc t.toml", &["`Z` has no value for 2026"]);
}
