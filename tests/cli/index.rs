//! Downloads in each layout, written here with invented values.

use std::io::Write;

use crate::support::*;

const NEW_HEADER: &str = "statistics_code;statistics_label;time_code;time_label;time;\
    1_variable_code;1_variable_label;1_variable_attribute_code;1_variable_attribute_label;\
    2_variable_code;2_variable_label;2_variable_attribute_code;2_variable_attribute_label;\
    value;value_unit;value_variable_code;value_variable_label;value_q\n";
const FOOTER: &str =
    "__________\n\"Eine Anmerkung\nüber zwei Zeilen\"\n© Erfundene Werte\nStand: 15.02.2026 / 08:00:00\n";

/// A new flat file from `(code, month, value, flag)`, with a per-cent row before each value.
pub fn flat(rows: &[(&str, &str, &str, &str)]) -> String {
    let lines = rows.iter().map(|(code, month, value, flag)| {
        let (year, month) = month.split_once('-').unwrap();
        let start = format!("61111;Statistik;JAHR;Jahr;{year};MONAT;Monate;MONAT{month};Monat;CC13B1;Position;{code};Wärme {code}");
        format!("{start};2,5;%;PREIS1;in;e\n{start};{value};2020=100;PREIS1;Index;{flag}\n")
    });
    format!("\u{feff}{NEW_HEADER}{}", lines.collect::<String>())
}

pub fn zipped(content: &str) -> Vec<u8> {
    archive(&[("table_flat.csv", content)])
}

pub fn archive(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Cells that look like decimals become numbers.
pub fn workbook(sheet: &str, rows: &str) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet().set_name(sheet).unwrap();
    for (row, line) in (0..).zip(rows.lines()) {
        for (column, cell) in (0..).zip(line.split(';')).filter(|(_, cell)| !cell.is_empty()) {
            match cell.parse::<f64>().ok().filter(|_| cell.contains('.')) {
                Some(number) => sheet.write_number(row, column, number).unwrap(),
                None => sheet.write_string(row, column, cell).unwrap(),
            };
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[track_caller]
fn shown(content: impl AsRef<[u8]>) -> Vec<String> {
    let rows = Project::empty().and("download", content).json("index show download");
    let line = |row: &serde_json::Value| {
        ["series", "period", "value", "base", "flag"].map(|key| text(&row[key])).join(" ")
    };
    list(&rows).iter().map(line).collect()
}

#[test]
fn new_flat_file_plain_and_zipped() {
    let file = flat(&[("X-1", "2025-02", "-", ""), ("X-1", "2025-01", "1178,10", "p")]);
    let expected = ["X-1/PREIS1 2025-01 1178.10 2020=100 p", "X-1/PREIS1 2025-02 null 2020=100 null"];
    assert_eq!(shown(&file), expected);
    assert_eq!(shown(zipped(&file)), expected);
    let quarterly = format!(
        "{NEW_HEADER}62221;S;JAHR;Year;2025;WZ;Sector;WZ-D;Energy;QUARTG;Quarters;QUART3;3rd quarter;112.900;2020=100;VST1;Wages;e\n"
    );
    assert_eq!(shown(quarterly), ["WZ-D/VST1 2025-Q3 112.900 2020=100 e"]);
}

#[test]
fn old_flat_file_in_both_languages() {
    let german = "Statistik_Code;Statistik_Label;Zeit_Code;Zeit_Label;Zeit;1_Merkmal_Code;1_Merkmal_Label;1_Auspraegung_Code;1_Auspraegung_Label;\
        PREIS1__Index__2015=100;PREIS1__Index__q;Index__CH0004;Index__CH0004__q\n61111;S;JAHR;Jahr;2021;DINSG;D;DG;Deutschland;109,5;e;3,0;e\n";
    assert_eq!(shown(german), ["PREIS1 2021 109.5 2015=100 e"]);
    let english = "statistics_code;statistics_label;time_code;time_label;time;1_variable_code;1_variable_label;1_variable_code;1_variable_code;\
        PREIS1__Price_index__2015=100;CH0004__Annual_change__in_(%)\n61111;S;JAHR;Year;2021;MONAT;Months;MONAT03;March;109.5;+3.0\n";
    assert_eq!(shown(english), ["PREIS1 2021-03 109.5 2015=100 null"]);
}

#[test]
fn table_with_time_in_rows_in_windows_1252() {
    let table = format!(
        "Tabelle: 61111-0002\nEin Titel, mit Komma;;\n;;Index;;Veränderung zum Vormonat;\n;;2020=100;2020=100;in (%);in (%)\n2025;Februar;120,0;e;0,4;e\n;März;...;;...;\n{FOOTER}"
    );
    assert_eq!(
        shown(encoding_rs::WINDOWS_1252.encode(&table).0),
        ["Index 2025-02 120.0 2020=100 e", "Index 2025-03 null 2020=100 null"]
    );
}

#[test]
fn table_with_time_in_columns_or_both() {
    let wide = format!(
        "Tabelle: 61111-0004\nPrice index (2020=100);;;\n;;2025;;2026;\n;;December;;January;\nX-01;  Heat;179.4;e;180.0;p\n{FOOTER}"
    );
    assert_eq!(shown(wide), ["X-01 2025-12 179.4 2020=100 e", "X-01 2026-01 180.0 2020=100 p"]);
    let mixed = format!(
        "Tabelle: 61261-0002\nBauindex (2021=100);;\n;;1. Quartal;2. Quartal\n2025;Wohnbau;130,1;/\n{FOOTER}"
    );
    assert_eq!(shown(mixed), ["Wohnbau 2025-Q1 130.1 2021=100 null", "Wohnbau 2025-Q2 null 2021=100 null"]);
}

#[test]
fn table_as_workbook() {
    let rows = "Titel\nJahr Monate;;Index;Veränderung\n;;2020=100;in (%)\n2025;Januar;60.1;.\n;Februar;61.0;1.5\n______________\n© Erfundene Werte";
    assert_eq!(
        shown(workbook("61111-0002", rows)),
        ["Index 2025-01 60.1 2020=100 null", "Index 2025-02 61.0 2020=100 null"]
    );
}

#[test]
fn lists_as_typed_in_a_spreadsheet() {
    let months = ["Lohn 2025-01 3462.31 null null", "Lohn 2025-02 3500 null null"];
    for (first, second) in [("Jan 2025", "Feb 2025"), ("01/2025", "02/2025"), ("01.01.2025", "01.02.2025")] {
        assert_eq!(
            shown(format!("Unsere Löhne\n\nMonat;Lohn\n{first};3.462,31 €\n{second};3.500\n")),
            months
        );
    }
    assert_eq!(shown(workbook("Tabelle1", "Monat;Lohn\nJan 2025;3462.31\nFeb 2025;3500.0")), months);
    assert_eq!(shown("1. Quartal 2025\t7,5\n"), ["Werte 2025-Q1 7.5 null null"]);
}

#[test]
fn what_is_ambiguous_or_cut_short_is_refused() {
    let project = Project::empty().and("list.csv", "Monat;Lohn\nJan 2025;3.500\nFeb 25;1\n");
    project
        .fails("index show list.csv", &["row 2: `3.500` is ambiguous", "--decimal-mark", "row 3: `Feb 25`"]);
    project.write("list.csv", "Jan 2025;3.500\n");
    assert_eq!(project.json("index show list.csv --decimal-mark comma")[0]["value"], "3500");
    let file = flat(&[("X", "2025-01", "178,1", "e")]);
    project.write("cut.csv", &file[..file.len() - 27]);
    project.fails("index show cut.csv", &["row 3", "cut short"]);
    project.write("cut.zip", &zipped(&file)[..60]);
    project.fails("index show cut.zip", &["damaged"]);
}

#[test]
fn import_records_origin_and_guards_changed_values() {
    let file = "tariffs/indices/heat.csv";
    let project = Project::empty().and(
        "61111-0006_flat.csv",
        flat(&[
            ("X-1", "2025-01", "100,0", "p"),
            ("X-1", "2025-02", "...", ""),
            ("X-2", "2025-01", "7,0", "e"),
        ]),
    );
    project.fails("index import 61111-0006_flat.csv --name heat", &["2 series fit", "X-2"]);
    has(
        &project.ok("index import 61111-0006_flat.csv --name heat --series X-1 --retrieved 2025-02-10"),
        &["1 new, 0 changed"],
    );
    let origin = "Statistisches Bundesamt (Destatis),61111-0006,X-1/PREIS1";
    let first = format!(
        "period,value,status,base,retrieved,source,table,code,replaced\n2025-01,100.0,provisional,2020=100,2025-02-10,{origin},\n"
    );
    assert_eq!(project.read(file), first);

    project.write(
        "later.csv",
        flat(&[
            ("X-1", "2025-01", "100,4", "e"),
            ("X-1", "2025-02", "101,0", "e"),
            ("X-2", "2025-01", "7,0", "e"),
        ]),
    );
    project.fails("index import later.csv --name heat", &["2025-01: 100.0 -> 100.4", "--accept-changes"]);
    project.fails(
        "index import later.csv --name heat --series X-2 --accept-changes",
        &["X-1/PREIS1", "X-2/PREIS1"],
    );
    project.write("rebased.csv", flat(&[("X-1", "2025-03", "90,0", "e")]).replace("2020=100", "2025=100"));
    project.fails("index import rebased.csv --name heat --accept-changes", &["2025=100", "rebase"]);
    has(&project.ok("index import later.csv --name heat --dry-run"), &["1 new, 1 changed"]);
    assert_eq!(project.read(file), first);

    project.ok("index import later.csv --name heat --accept-changes --retrieved 2025-03-10");
    has(
        &project.read(file),
        &[&format!("2025-01,100.4,final,2020=100,2025-03-10,{origin},100.0 (2025-02-10)\n2025-02,101.0")],
    );
    let second = project.read(file);
    has(&project.ok("index import later.csv --name heat"), &["0 new, 0 changed"]);
    assert_eq!(project.read(file), second);
}

#[test]
fn import_keeps_own_columns_and_values_that_the_download_lacks() {
    let project = Project::empty()
        .and("x.csv", "period,value,Notiz\n2025-01,5.0,geprüft\n")
        .and("new.csv", "Jan 2025;...\nFeb 2025;6,0\n");
    has(
        &project.ok("index import new.csv --into x.csv --retrieved 2025-03-01"),
        &["missing in the download, and kept: 2025-01"],
    );
    has(&project.read("x.csv"), &[",Notiz\n2025-01,5.0,,,,,,,,geprüft\n2025-02,6.0,,,2025-03-01"]);
}

#[test]
fn list_says_what_next_year_lacks() {
    let listed = Project::shipped().ok("index list");
    has(
        &listed,
        &[
            "muster-erdgas.csv: until 2026-10 2021=100\n  musterstadt as G: 2028-01-01 lacks 2026-11, 2026-12, 2027-01",
            "as I: not needed",
        ],
    );
}

#[test]
fn damaged_downloads_never_panic() {
    let project = Project::empty();
    let table =
        format!("Tabelle: 1\nIndex (2020=100)\n;;2025;;2026\n;;Mai;;Juni\nX-1;Wärme;1,4;e;2,0\n{FOOTER}");
    let mut random = fastrand::Rng::with_seed(6);
    for original in [
        flat(&[("X", "2025-01", "1,0", "e")]).into_bytes(),
        table.into_bytes(),
        workbook("a", "Jan 2025;1.5"),
    ] {
        for _ in 0..40 {
            let mut bytes = original.clone();
            for _ in 0..3 {
                bytes[random.usize(..original.len())] = random.choice(*b";\n\"0\xff=").unwrap();
            }
            project.write("download", bytes);
            let run = project.run("index show download");
            assert!(matches!(run.code, Some(0 | 1)), "{}", run.stderr);
        }
    }
}

#[test]
fn the_columns_of_a_flat_file_may_have_any_order() {
    let reversed = |file: &str| -> String {
        let lines = file.trim_start_matches('\u{feff}').lines();
        lines.map(|line| line.rsplit(';').collect::<Vec<_>>().join(";") + "\n").collect()
    };
    let new = flat(&[("X-1", "2025-01", "178,1", "p")]);
    assert_eq!(shown(reversed(&new)), ["X-1/PREIS1 2025-01 178.1 2020=100 p"]);
    let old = "Statistik_Code;Zeit_Label;Zeit;1_Merkmal_Code;1_Auspraegung_Code;1_Auspraegung_Label;\
        PREIS1__Index__2015=100;PREIS1__Index__Q;Index__CH0004;Index__CH0004__Q\n61111;Jahr;2021;MONAT;MONAT03;März;109,5;p;3,0;e\n";
    assert_eq!(shown(reversed(old)), ["PREIS1 2021-03 109.5 2015=100 p"]);
    // Three columns of the old English header have one name, so their order is all that tells them apart.
    let english = "statistics_code;time_label;time;1_variable_code;1_variable_label;1_variable_code;1_variable_code;\
        PREIS1__Index__2015=100\n61111;Year;2021;MONAT;Months;MONAT03;March;109.5\n";
    let project = Project::empty().and("download", reversed(english));
    project.fails("index show download", &["lacks the column `1_variable_attribute_code`"]);
}

#[test]
fn a_month_that_is_spelt_otherwise_is_read_or_refused() {
    let in_rows = |month: &str| format!("Tabelle: 1\n;;Index\n2025;{month};120,0\n;Februar;121,0\n{FOOTER}");
    let in_columns =
        |month: &str| format!("Tabelle: 1\n;2025;\n;{month};Februar\nIndex;120,0;121,0\n{FOOTER}");
    for table in [&in_rows as &dyn Fn(&str) -> String, &in_columns] {
        assert_eq!(
            shown(table("Ｊａｎｕａｒ")),
            ["Index 2025-01 120.0 null null", "Index 2025-02 121.0 null null"]
        );
        let project = Project::empty().and("download", table("Jaunar"));
        project.fails("index show download", &["row 3: `Jaunar` is neither a month nor a quarter"]);
        assert_eq!(shown(table("Jahresdurchschnitt")).len(), 2);
    }
}

#[test]
fn a_download_is_recorded_with_the_publisher_that_it_names() {
    let table = |notice: &str| {
        format!("Tabelle: 61111-0002\nIndex\n;;Index\n;;2020=100\n2025;Februar;120,0\n__________\n{notice}\n")
    };
    let federal = flat(&[("X-1", "2025-02", "120,0", "e")]);
    for (download, source) in [
        (federal.replace("61111;Statistik", "00000;Erfundene Werte"), "Erfundene Werte"),
        (federal, "Statistisches Bundesamt (Destatis)"),
        (table("© Landesamt für Muster, 2026"), "Landesamt für Muster"),
        (table("© Federal Statistical Office, Wiesbaden 2021"), "Statistisches Bundesamt (Destatis)"),
    ] {
        let project = Project::empty().and("download.csv", &download);
        project.ok("index import download.csv --name x");
        has(&project.read("tariffs/indices/x.csv"), &[&format!(",{source},")]);
    }
}
