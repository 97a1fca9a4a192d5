//! A period's values, typed and from downloads. All figures are invented.

use std::fs;
use std::path::Path;

use jiff::civil::date;
use rust_decimal::Decimal;

use super::*;
use crate::progress::Silence;
use crate::project::Project;
use crate::project::tests::project;

const FILE: &str = "tariffs/t.toml";
const TARIFF: &str = r#"format = 1
title = "Prüffall"
issuer = { name = "Musterwerk" }
schedule = { every = "year", from = 2026-01-01 }

[values.G]
series = "indices/gas.csv"
window = { months = 2, lag = 0 }
base = 100

[values.L]
source = "Tabelle 62221-0001, WZ08-D"
window = { months = 2, lag = 0 }
base = 100

[values.C]
by_year = { 2026 = 60 } # je Tonne

[prices.GP]
unit = "EUR/a"
base = 100
formula = "GP0 * G/G0 * L/L0 + C"

[[periods]]
from = 2026-01-01
values = { L = 101.0 }
"#;
const GAS: &str =
    "period,value,code\n2025-11,110,GP19-35/PRE001\n2025-12,112,GP19-35/PRE001\n2026-11,120,GP19-35/PRE001\n";
const ACCEPTING: Merging = Merging { accepts_changes: true, is_dry_run: false };

fn folder() -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir_all(root.path().join("tariffs/indices")).unwrap();
    fs::write(root.path().join(FILE), TARIFF).unwrap();
    fs::write(root.path().join("tariffs/indices/gas.csv"), GAS).unwrap();
    root
}

fn of_2027(project: &Project) -> Vec<PeriodValue> {
    project.period_values(Path::new(FILE), Some(date(2027, 1, 1))).unwrap().values
}

fn offer(project: &Project, text: &str) -> Offer {
    let request = DownloadRequest {
        file: "neu.csv".into(),
        content: Some(text.as_bytes().into()),
        options: Default::default(),
    };
    Offer { download: project.read_download(&request).unwrap(), request }
}

fn figure(text: &str) -> Option<Decimal> {
    text.parse().ok()
}

#[test]
fn each_value_says_what_it_lacks() {
    let root = folder();
    let values = of_2027(&project(root.path(), Vec::new(), &Silence));
    assert!(values.iter().all(PeriodValue::is_lacking));
    assert_eq!(
        values.iter().map(|value| value.before).collect::<Vec<_>>(),
        ["111", "101.0", "60"].map(figure)
    );
    assert_eq!(values[0].gaps.iter().map(ToString::to_string).collect::<Vec<_>>(), ["2026-12"]);
    assert_eq!(values[1].genesis_table(), Some("62221-0001"));
}

#[test]
fn typed_values_go_into_a_new_period_and_the_table_of_years() {
    let root = folder();
    let project = project(root.path(), Vec::new(), &Silence);
    let values = of_2027(&project);
    let typed = |text: &str, is_provisional| figure(text).map(|number| Typed { number, is_provisional });
    project
        .type_values(
            Path::new(FILE),
            &[(&values[1], typed("103.50", true)), (&values[2], typed("65", false))],
        )
        .unwrap();
    let expected = TARIFF.replace("2026 = 60", "2026 = 60, 2027 = 65")
        + "\n[[periods]]\nfrom = 2027-01-01\nvalues = { L = { value = 103.50, provisional = true } }\n";
    assert_eq!(fs::read_to_string(root.path().join(FILE)).unwrap(), expected);

    let values = of_2027(&project);
    assert!(values[1].is_provisional);
    project.type_values(Path::new(FILE), &[(&values[1], None)]).unwrap();
    assert!(of_2027(&project)[1].is_lacking());
}

#[test]
fn a_series_is_known_by_its_code_and_never_guessed() {
    let root = folder();
    let project = project(root.path(), Vec::new(), &Silence);
    let values = of_2027(&project);
    let picked = |headings: &str, value: usize| {
        let offers = [offer(&project, &format!("Monat;{headings}\n12/2026;1;2\n"))];
        Pick::for_value(&values[value], &offers).map(|pick| pick.found(&offers).code.clone())
    };
    assert_eq!(picked("GP19-35;WZ08-D", 0).as_deref(), Some("GP19-35"));
    assert_eq!(picked("GP19-35;WZ08-D", 1).as_deref(), Some("WZ08-D"));
    assert_eq!(picked("G;L", 1).as_deref(), Some("L"));
    assert_eq!(picked("PRE001;GP19-352/PRE001", 0), None);
    assert_eq!(picked("WZ08-D/A;WZ08-D/B", 1), None);
}

#[test]
fn one_download_fills_a_series_and_starts_another_and_both_can_be_undone() {
    let root = folder();
    let project = project(root.path(), Vec::new(), &Silence);
    let (values, offers) =
        (of_2027(&project), [offer(&project, "Monat;Gas;Lohn\n11/2026;120;103,1\n12/2026;124;103,4\n")]);
    let assignments =
        [0, 1].map(|series| Assignment { value: &values[series], pick: Pick { offer: 0, series } });
    let intake = project
        .take_in(Path::new(FILE), &offers, &assignments, &IntakeOptions::default(), ACCEPTING)
        .unwrap();
    let now: Vec<_> = of_2027(&project).iter().map(|value| value.now).collect();
    // 103.25, to one place like the value typed for 2026.
    assert_eq!(now, [figure("122"), figure("103.3"), None]);
    assert_eq!(of_2027(&project)[1].before, figure("101.0"));

    project.undo(&intake.saved).unwrap();
    assert_eq!(fs::read_to_string(root.path().join(FILE)).unwrap(), TARIFF);
    assert_eq!(fs::read_to_string(root.path().join("tariffs/indices/gas.csv")).unwrap(), GAS);
    assert!(!root.path().join("tariffs/indices/t-L.csv").exists());
}

#[test]
fn values_typed_with_a_space_are_read_like_pasted_ones() {
    let root = folder();
    let project = project(root.path(), Vec::new(), &Silence);
    for text in ["Nov 2026 120,5\n12/2026   1.124,0", "Nov 2026\t120,5\r\n12/2026\t1 124,0\r\n"] {
        let found = offer(&project, &typed_list(text)).download.series.remove(0).values;
        let read: Vec<String> =
            found.iter().map(|each| format!("{} {}", each.interval, each.value.unwrap())).collect();
        assert_eq!(read, ["2026-11 120.5", "2026-12 1124.0"]);
    }
}

#[test]
fn short_years_are_read_only_where_the_rows_go_from_month_to_month() {
    let root = folder();
    let project = project(root.path(), Vec::new(), &Silence);
    let months = |text: &str| {
        let request = DownloadRequest {
            file: "neu.csv".into(),
            content: Some(text.as_bytes().into()),
            options: Default::default(),
        };
        let found = project.read_download(&request).ok()?.series.remove(0).values;
        Some(found.iter().map(|each| each.interval.to_string()).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(months("Monat;G\nDez 24;1,5\nJan 25;1,6\n").as_deref(), Some("2024-12 2025-01"));
    assert_eq!(months("Feb-25;1,5\nMrz-25;1,6\n").as_deref(), Some("2025-02 2025-03"));
    for days in ["Jan 24;1,5\nJan 25;1,6\n", "Jan 31;1,5\nFeb 01;1,6\n", "Jan 25;1,5\n"] {
        assert_eq!(months(days), None, "{days}");
    }
}
