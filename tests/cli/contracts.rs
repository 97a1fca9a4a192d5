//! Contracts with terms of their own. All customers and index values are invented.
//!
//! The index is 80 in the first half of 2019, 2 more in each second half, and 5 more each year. The prices of 2025 read
//! 107, and those of 2026 read 112.

use crate::letters::{LETTERS, letter};
use crate::support::*;

const INDEX: &str = "values.G = { label = \"Gasindex\", element = \"fuel\", series = \"g.csv\", window = { months = \
    3, lag = 0 }, base = 100 }\n";
const PRICE: &str = "prices.GP = { label = \"Grundpreis\", unit = \"EUR/a\", base = 1000, formula = \"GP0 * (0.4 + \
    0.6 * G/G0)\" }\n";
const PERIODS: &str =
    "periods = [{ from = 2025-01-01 }, { from = 2026-01-01, to = 2026-12-31, published = 2025-12-01 }]\n";
const CHAIN: &str =
    "prices.GP = { label = \"Grundpreis\", unit = \"EUR/a\", formula = \"prev(GP) * G/prev(G)\" }
periods = [{ from = 2024-01-01, prices.GP = 1020 }, { from = 2025-01-01 }, { from = 2026-01-01 }]\n";

fn series(factor: i32) -> String {
    let mut text = "period,value\n".to_owned();
    for year in 2019..=2026 {
        for month in 1..=12 {
            let value = 80 + 5 * (year - 2019) + if month > 6 { 2 } else { 0 };
            text += &format!("{year}-{month:02},{}\n", value * factor);
        }
    }
    text
}

/// The ids count from 1.
fn project(tariff: &[&str], header: &str, terms: &[&str]) -> Project {
    let rows = (1..).zip(terms).map(|(id, terms)| format!("{id};Lea Feld;Weg 3;12345;Ort;{terms}\n"));
    let list = format!("Kundennummer;Name;Straße;PLZ;Ort;{header}\n{}", rows.collect::<String>());
    Project::with(&tariff.concat()).and("g.csv", series(1)).and("list", list)
}

/// For each letter, the cells of the manifest in these columns.
#[track_caller]
fn manifest(project: &Project, columns: &[&str]) -> Vec<String> {
    let manifest = project.read("post/manifest.csv");
    let mut lines = manifest.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let header = lines.next().unwrap();
    let position = |name: &&str| header.iter().position(|own| own == name).unwrap();
    lines
        .map(|cells| columns.iter().map(|name| cells[position(name)]).collect::<Vec<_>>().join(" "))
        .collect()
}

#[track_caller]
fn old_and_new(project: &Project) -> Vec<String> {
    project.ok(&format!("{LETTERS} --no-enclosure"));
    manifest(project, &["old_net", "new_net"])
}

#[test]
fn base_price_base_value_and_their_date_come_from_the_list() {
    let cases = [
        (";;", "1042.00 1072.00"),
        ("2.000,00 €;;", "2084.00 2144.00"),
        ("2000;;", "2084.00 2144.00"),
        (";80;", "1202.50 1240.00"),
        // March to May 2021 are 90.
        ("900;;01.06.2021", "1002.00 1032.00"),
        ("900;80;01.06.2021", "1082.25 1116.00"),
        // The base price holds until the first adjustment, which goes from 110 to 112.
        ("1100;;01.06.2025", "1100.00 1112.00"),
        ("1100;;01.01.2025", "1100.00 1130.84"),
        ("500;;01.03.2026", " 500.00"),
    ];
    let mut terms = cases.map(|(terms, _)| terms).to_vec();
    terms.push("500;;01.03.2027");
    let project = project(&[INDEX, PRICE, PERIODS], "GP0 (€/a);Basiswert Gasindex;Basisdatum", &terms);
    assert_eq!(old_and_new(&project), cases.map(|(_, prices)| prices));
    has(&project.read("post/summary.txt"), &["terms of their own: 9, with 8 different", "1 not affected"]);
}

#[test]
fn the_letter_shows_the_contracts_own_clause_and_no_sheet_with_other_prices() {
    let project = project(&[INDEX, PRICE, PERIODS], "GP0;Basisdatum", &["900;01.06.2021", ";"]);
    let own = letter(&project, "", "1");
    has(&own, &["1.002,00", "1.032,00", "Gasindex", "30,00", "100", "900,00"]);
    lacks(&own, &["Anlage", "beiliegend", "1.072,00"]);
    has(&letter(&project, "", "2"), &["1.072,00", "Anlage"]);
    let pages: Vec<u32> = manifest(&project, &["pages"]).iter().map(|pages| pages.parse().unwrap()).collect();
    assert!(pages[0] < pages[1], "{pages:?}");
}

#[test]
fn a_clause_may_name_the_contracts_figures_as_quantities() {
    let tariff =
        "quantities.GPV = { label = \"Preis laut Vertrag\", unit = \"EUR/a\" }\nquantities.GV.label = \
        \"Startindex\"
        prices.GP = { label = \"Grundpreis\", unit = \"EUR/a\", formula = \"GPV * (0.4 + 0.6 * G/GV)\" }\n";
    let project =
        project(&[INDEX, tariff, PERIODS], "Preis laut Vertrag;Startindex", &["1000;50", "900;90", "900;"]);
    assert_eq!(old_and_new(&project), ["1684.00 1744.00", "1002.00 1032.00", " "]);
    has(&letter(&project, "--no-enclosure", "1"), &["Gasindex", "60,00", "Brennstoff"]);
}

#[test]
fn a_chain_starts_from_the_contracts_price() {
    // From 105 in spring 2024: 2,100 × 107/105, and then × 112/107.
    let project = project(&[INDEX, CHAIN], "GP0;Basisdatum", &["2100;01.06.2024", ";", "2200;01.06.2025"]);
    assert_eq!(old_and_new(&project), ["2140.00 2240.00", "1070.00 1120.00", "2200.00 2240.00"]);
}

#[test]
fn each_price_keeps_its_own_schedule_and_each_row_its_own_base() {
    let tariff = "schedule = { every = \"quarter\", from = 2025-01-01 }\nquantities.power.unit = \"kW\"
        [prices.LP]\nunit = \"EUR/kW/a\"\nper = \"power\"\nformula = \"LP0 * G/G0\"
        tiers = { method = \"zones\", by = \"power\" }\nrows = [{ id = \"a\", up_to = 1, base = 50 }, { id = \"b\", base = 40 }]
        [prices.GP]\nunit = \"EUR/a\"\nbase = 1000\nformula = \"GP0 * (0.4 + 0.6 * G/G0)\"
        schedule = { every = \"year\", from = 2025-01-01 }\n";
    let project =
        project(&[INDEX, tariff], "Leistung;LP0.a;LP0.b;GP0;Basisdatum", &["2;110;55;1100;01.06.2025"]);
    project.ok(&format!("{LETTERS} --no-enclosure --on 2026-04-01"));
    // The rows go from 112 and 56 to 115 and 57.50. The yearly price stays at 1,112.
    assert_eq!(manifest(&project, &["old_net", "new_net"]), ["1280.00 1284.50"]);
    project.edit("list", ";55;", ";;");
    project.fails(&format!("{LETTERS} --no-enclosure --on 2026-04-01"), &["LP0.b"]);
}

#[test]
fn a_contracts_base_follows_a_change_of_the_index_base() {
    for rebase in
        ["rebase = { method = \"link\", factor = 2 }", "rebase.method = \"long-series\", base = 200"]
    {
        let change =
            format!("base = 100, changes = [{{ from = 2026-01-01, series = \"h.csv\", {rebase} }}] }}");
        let index = INDEX.replace("base = 100 }", &change);
        let project =
            project(&[&index, PRICE, PERIODS], "GP0;Basisdatum", &["900;01.06.2021"]).and("h.csv", series(2));
        assert_eq!(old_and_new(&project), ["1002.00 1032.00"]);
        project.write("list", "id;name;street;postcode;city;G0\n1;A;Weg 1;12345;Ort;90\n");
        project.fails(LETTERS, &["row 2", "unclear which one `G0` is on"]);
    }
}

#[test]
fn what_the_terms_leave_open_is_refused() {
    let refused = |tariff: &[&str], terms: &str, words: &str| {
        project(tariff, "GP0;Basisdatum", &[";", terms]).fails(LETTERS, &["row 3", words, "invalid rows: 1"]);
    };
    refused(&[INDEX, PRICE, PERIODS], "900;01.06.2010", "lacks 2010-03");
    refused(&[INDEX, PRICE, PERIODS], "75 €/Monat;", "is not a number of EUR/a");
    refused(&[INDEX, PRICE, PERIODS], "#NV;", "#NV");
    refused(&[INDEX, PRICE, &PRICE.replace("GP", "MP"), PERIODS], "900;01.06.2021", "in a column `MP0`");
    let count = "values.n.count = { every = \"year\", from = 2020-01-01 }\n";
    refused(
        &[INDEX, count, &PRICE.replace("0.4", "0.4 * 1.02^n"), PERIODS],
        "900;01.06.2021",
        "`n` counts from",
    );
    let waiver = PERIODS.replace("published", "applied.GP = 1050, reason = \"Verzicht\", published");
    refused(&[INDEX, PRICE, &waiver], "900;", "gives one figure for `GP`");
    let new_base = PRICE.replace(" }", ", changes = [{ from = 2026-01-01, base = 1200 }] }");
    refused(&[INDEX, &new_base, PERIODS], "900;", "a change in the tariff replaces `GP0`");
    for terms in ["900;", ";01.06.2024", "900;01.06.2021"] {
        refused(&[INDEX, CHAIN], terms, "needs both `GP0` and a `base_date`");
    }
    let typed = "values.G.base = 100\nperiods = [{ from = 2025-01-01, values.G = 107 }, { from = 2026-01-01, \
        values.G = 112 }]\n";
    refused(&[typed, PRICE], "900;01.06.2021", "does not say what `G` was on 2021-06-01");
}

#[test]
fn an_implausible_base_is_told() {
    let run = project(&[INDEX, PRICE, PERIODS], "GP0;G0", &["0;", ";1004", "25000;"])
        .run(&format!("{LETTERS} --dry-run"));
    has(&run.stderr, &["row 2, column GP0: 0 is far", "row 3, column G0: 1004 is far from the tariff's 100"]);
    lacks(&run.stderr, &["row 4"]);
}

#[test]
fn a_kept_period_is_the_old_price_of_a_contract_too() {
    let project = project(&[INDEX, PRICE, PERIODS], "GP0;G0", &["2000;80"]);
    project.ok("publish t.toml --on 2025-01-01");
    project.write("g.csv", series(1).replace(",107", ",99"));
    project.ok("keep t.toml --on 2025-01-01 --reason Geringfügig");
    assert_eq!(old_and_new(&project), ["2405.00 2480.00"]);
}

#[test]
fn a_correction_is_settled_by_each_contracts_terms() {
    let terms = [";;", "2000;;", ";80;", "1100;;01.06.2025", "500;;01.03.2026"];
    let project = project(&[INDEX, PRICE, PERIODS], "GP0;G0;Basisdatum", &terms);
    project.ok("publish t.toml");
    project.write("g.csv", series(1).replace(",112", ",117"));
    project.ok("publish t.toml --reason Index");
    project.ok(&format!("{LETTERS} --correction --date 2027-01-15"));
    // Five points more are 30.00, 60.00, 37.50 and 30.00 net. The last contract still pays its base price.
    assert_eq!(manifest(&project, &["id", "due_gross"]), ["1 35.70", "2 71.40", "3 44.63", "4 35.70"]);
    lacks(&crate::pdf::first_page(&project.bytes("post/2.pdf")), &["Anlage"]);
}
