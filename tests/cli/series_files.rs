//! Imports lose nothing, and tell what looks wrong or is still missing. All values are invented.

use crate::support::*;

const IMPORT: &str = "index import new.csv --into s.csv";

#[test]
fn imports_at_once_keep_each_others_values() {
    let days =
        (0..3000).map(|day| format!("{},100\n", jiff::civil::date(2000, 1, 2) + jiff::Span::new().days(day)));
    let project = Project::empty().and("s.csv", format!("period,value\n{}", days.collect::<String>()));
    let started: Vec<_> = (10..16)
        .map(|day| {
            project.write(format!("{day}.csv"), format!("{day}.01.2025;101\n"));
            let mut command = project.command(&format!("index import {day}.csv --into s.csv"));
            command.stdout(std::process::Stdio::null()).spawn().unwrap()
        })
        .collect();
    for mut import in started {
        assert!(import.wait().unwrap().success());
    }
    assert_eq!(project.read("s.csv").matches("\n2025-01").count(), 6);
    assert_eq!(project.snapshot("").len(), 7, "no lock is left behind");
}

#[test]
fn an_import_keeps_what_stands_above_the_header() {
    let project = Project::empty()
        .and("s.csv", "Laut Vertrag, Anlage 2\n2024-12,99\nperiod,value\n2025-01,100\n")
        .and("new.csv", "2025-02;101\n");
    project.ok(IMPORT);
    has(
        &project.read("s.csv"),
        &["Laut Vertrag,Anlage 2\nperiod,value", "2024-12,99,", "2025-01,100,", "2025-02,101,"],
    );
}

#[cfg(unix)]
#[test]
fn an_import_writes_through_a_link() {
    let project =
        Project::empty().and("shared/s.csv", "period,value\n2025-01,100\n").and("new.csv", "2025-02;101\n");
    std::os::unix::fs::symlink("shared/s.csv", project.path("s.csv")).unwrap();
    project.ok(IMPORT);
    has(&project.read("shared/s.csv"), &["2025-02,101,"]);
}

#[test]
fn a_tenfold_jump_is_told() {
    let project =
        Project::empty().and("s.csv", "period,value\n2025-01,128.3\n").and("new.csv", "2025-02;12,9\n");
    has(
        &project.run(IMPORT).stderr,
        &["warning: s.csv: 128.3 for 2025-01 and 12.9 for 2025-02 differ about tenfold"],
    );
    project.write("new.csv", "2025-02;129\n");
    project.fails(IMPORT, &["tenfold", "--accept-changes"]);
    project.write("new.csv", "2025-03;25\n");
    assert_eq!(project.run(IMPORT).stderr, "");
}

#[test]
fn daily_prices_are_imported_from_a_column_of_an_export() {
    let weekdays = (2..=31).rev().filter(|day| ![4, 5].contains(&(day % 7)));
    let rows: String = weekdays.map(|day| format!("{day:02}.01.25;{day},50 €/MWh;{day}0\n")).collect();
    let project =
        Project::empty().and("new.csv", format!("Handelstag;Cal-26;Volumen\n{rows}Mittelwert;16,5;\n"));
    project.fails(IMPORT, &["2 series fit", "Cal-26"]);
    has(&project.ok(&format!("{IMPORT} --series Cal-26")), &["22 new", "new: 2025-01-02 to 2025-01-31"]);
    has(&project.read("s.csv"), &["2025-01-02,2.50,", "2025-01-31,31.50,"]);
}

#[test]
fn stray_quotes_and_error_cells_are_refused_in_series_too() {
    let project =
        Project::empty().and("new.csv", "Monat;Wert;Notiz\n2025-01;1;\"a\n2025-02;2;b\"\n2025-03;#NV;\n");
    project.fails(IMPORT, &["row 2: a quote", "row 4: the spreadsheet shows the error `#NV`"]);
    project.write("new.csv", "2025-03;3\n");
    project.write("s.csv", "period,value,note\n2025-01,1,\"a\n2025-02,2,\n");
    project.fails(IMPORT, &["a quote", "s.csv:2"]);
}

#[test]
fn the_list_names_all_that_the_written_periods_lack() {
    for formula in ["AP0 * I/I0", "prev(AP) * I/prev(I)"] {
        let project = Project::with(&format!(
            "{ENERGY}values.I = {{ series = \"s.csv\", window = {{ year = -1 }}, base = 100 }}\n\
             prices.AP = {{ unit = \"ct/kWh\", per = \"energy\", base = 10, formula = \"{formula}\" }}\n\
             periods = [{{ from = 2024-01-01, prices.AP = 10 }}, {{ from = 2025-01-01 }}, {{ from = 2026-01-01 }}, \
             {{ from = 2027-01-01 }}, {{ from = 2028-01-01 }}]"
        ))
        .and("s.csv", "period,value\n2023,100\n2025,102\n");
        let listed = project.ok("index list t.toml");
        has(&listed, &["2025-01-01 lacks 2024", "2027-01-01 lacks 2026", "2028-01-01 lacks 2027"]);
        lacks(&listed, &["lacks 2025", "lacks 2023"]);
        assert_eq!(project.json("index list t.toml")[0]["uses"][0]["periods"][0]["lacks"][0], "2024");
    }
}

#[test]
fn a_bad_first_value_is_no_header_and_named_columns_may_have_any_order() {
    for value in ["n/a", "ca. 100,5", "NaN"] {
        let project = Project::empty().and("list", format!("Monat;Index\n2025-01;{value}\n2025-02;101\n"));
        project.fails("index show list", &["row 2", value]);
    }
    let project = Project::empty().and("list", "value,note,period\n-,-,-\n100.5,neu,2025-01\n101,,2025-02\n");
    project.ok("index import list --name g");
    has(&project.read("tariffs/indices/g.csv"), &["2025-01,100.5,", "2025-02,101,"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_path_that_only_windows_would_find_is_told() {
    let project = Project::empty().and("Daten/Gas.csv", "period,value\n2025,1\n");
    let run = project.run("index show daten/gas.csv");
    // The tests also run against the Windows program, which just finds it.
    if run.code != Some(0) {
        run.fails(&["there is Daten/Gas.csv"]);
    }
}

#[test]
fn a_single_month_that_a_spreadsheet_made_a_date_corrects_that_month() {
    let project = Project::empty()
        .and("s.csv", "period,value\n2025-02,100\n2025-03,101\n")
        .and("new.csv", "01.03.2025;102\n");
    project.fails(IMPORT, &["2025-03: 101 -> 102"]);
    project.write("s.csv", "period,value\n2024-Q4,100\n");
    project.write("new.csv", "01.01.2025;101\n01.04.2025;102\n");
    project.ok(IMPORT);
    has(&project.read("s.csv"), &["2025-Q1,101,", "2025-Q2,102,"]);
    project.write("new.csv", "01.08.2025;103\n");
    project.ok(IMPORT);
    has(&project.read("s.csv"), &["2025-08-01,103,"]);
}

#[test]
fn values_from_a_hidden_column_are_told() {
    let mut xlsx = rust_xlsxwriter::Workbook::new();
    let sheet = xlsx.add_worksheet().set_column_hidden(1).unwrap();
    sheet.write_row_matrix(0, 0, [["Monat", "Alt", "Notiz"], ["2025-01", "100", "siehe neu"]]).unwrap();
    let run = Project::empty().and("new.csv", xlsx.save_to_buffer().unwrap()).run(IMPORT);
    has(&run.stderr, &["warning: new.csv: hidden columns are read all the same: `Alt`"]);
}

#[test]
fn what_an_import_writes_reads_back_the_same() {
    let project = Project::empty()
        .and("s.csv", "\"Lohn; Tarif\"\nperiod,value,source\n2025-01,1,\"A; B\"\n")
        .and("new.csv", "2025-02;2\n");
    project.ok(IMPORT);
    has(&project.ok(IMPORT), &["0 new, 0 changed"]);

    project.write("s.csv", "2024;5\nvalue;period\n1;2025-01\n");
    project.ok(IMPORT);
    project.write("new.csv", "2024;6\n");
    has(&project.ok(IMPORT), &["1 new, 0 changed"]);
    has(&project.read("s.csv"), &["2024 5\nperiod,value"]);
}
