//! One export for all tariffs, shared envelopes, and the workbook of reports. All customers are invented.

use calamine::{Data, Reader, Xlsx};

use crate::letters::{LETTERS, project};
use crate::pdf;
use crate::support::*;

const EXPORT: &str = "Kundennummer;Vertragsnummer;Name;Straße;PLZ;Ort;Verbrauch;Tarif;Netz
001;V1;Lea Feld;Weg 3;12345;Ort;10000;Wärme Nord;A
002;V2;Tim Brook;Weg 7;12345;Ort;20000;Wärme Süd;A
001;V3;Lea Feld;Weg 3;12345;Ort;20000;wärme  nord;B
001;V4;Lea Feld;Am Bach 1;12345;Ort;20000;Wärme Nord;B
003;V5;=Ida Horn;Weg 9;12345;Ort;10000;;B
";
const NORTH: &str = "--where \"Tarif=Wärme Nord\"";

#[track_caller]
fn letters_for(project: &Project, options: &str) -> Vec<String> {
    std::fs::remove_dir_all(project.path("post")).ok();
    project.ok(&format!("{LETTERS} --no-enclosure {options}"));
    let manifest = project.read("post/manifest.csv");
    manifest.lines().skip(1).map(|line| line.split(',').nth(1).unwrap().replace(".pdf", "")).collect()
}

#[test]
fn mixed_tariffs_stop_the_run_until_rows_are_chosen() {
    let project = project(EXPORT);
    let mixed = "names several tariffs: Wärme Nord (3 rows), Wärme Süd (1 row), empty (1 row)";
    project.fails(LETTERS, &[mixed, NORTH]);
    project.fails(&format!("{LETTERS} --skip-invalid --where Netz=A"), &["names several tariffs"]);
    assert_eq!(letters_for(&project, NORTH), ["001_V1", "001_V3", "001_V4"]);
    has(&project.read("post/summary.txt"), &["row 3: Tarif is `Wärme Süd`", "row 6: Tarif is empty"]);
    has(&project.run(&format!("{LETTERS} --dry-run {NORTH}")).stderr, &["1 row has nothing under `Tarif`"]);
    assert_eq!(letters_for(&project, &format!("{NORTH} --where Netz=A")), ["001"]);
    assert_eq!(letters_for(&project, "--where \"tariff=wärme süd\" --where tariff="), ["002", "003"]);
}

#[test]
fn the_tariff_may_choose_its_rows_and_the_command_line_others() {
    let project = project(EXPORT);
    project.edit("t.toml", "#letter", "letter.select = { Tarif = [\"Wärme Süd\", \"Wärme West\"] }");
    assert_eq!(letters_for(&project, ""), ["002"]);
    assert_eq!(letters_for(&project, NORTH).len(), 3);
}

#[test]
fn a_choice_that_misses_is_refused() {
    let project = project(EXPORT);
    project.fails(&format!("{LETTERS} --where Tariv=x"), &["no column `Tariv`", "did you mean `Tarif`"]);
    project.fails(&format!("{LETTERS} {NORTH} --where \"Tarif=Wärme Sud\""), &["did you mean `Wärme Süd`"]);
    project
        .fails(&format!("{LETTERS} --where \"Tarif=Wärme Süd\" --where Netz=B"), &["all conditions at once"]);
    project.edit("list", "Wärme Süd", "#NV");
    project.fails(&format!("{LETTERS} {NORTH}"), &["row 3, column Tarif", "#NV", "invalid rows: 1"]);
}

#[test]
fn contracts_at_one_address_share_an_envelope_and_its_enclosure() {
    let project = project(EXPORT);
    let run = format!("{LETTERS} {NORTH} --shared-envelopes");
    project.ok(&format!("{run} --print --split 1"));
    let [first, last, elsewhere] = ["V1", "V3", "V4"]
        .map(|contract| pdf::first_page(&project.bytes(&format!("post/001_{contract}.pdf"))));
    has(&first, &["1 von 2 in dieser Sendung"]);
    lacks(&first, &["Anlage"]);
    has(&last, &["2 von 2 in dieser Sendung", "Anlage"]);
    has(&elsewhere, &["Anlage"]);
    lacks(&elsewhere, &["Sendung"]);
    assert!(project.bytes("post/001_V1.pdf").len() < project.bytes("post/001_V3.pdf").len());
    assert!(
        project.path("post/print/print-002.pdf").exists()
            && !project.path("post/print/print-003.pdf").exists()
    );

    has(&project.ok(&format!("{run} --only V1")), &["0 written, 3 already there", "postage: 2 × "]);
    has(&project.ok(&format!("{LETTERS} {NORTH}")), &["2 written, 1 already there"]);
}

#[test]
fn the_reports_come_as_one_workbook() {
    let project = project(EXPORT.replace("Am Bach 1", "Am Bach").replace("20000;wärme", "viel;wärme"));
    let run = format!("{LETTERS} --no-enclosure --skip-invalid --lang de {NORTH} --where Tarif=");
    project.ok(&run);
    let bytes = project.bytes("post/report.xlsx");
    let mut workbook = Xlsx::new(std::io::Cursor::new(&bytes)).unwrap();
    assert_eq!(workbook.sheet_names(), ["Übersicht", "Briefe", "Abgelehnt", "Warnungen", "Ohne Brief"]);
    let mut row =
        |sheet: &str, row: usize| workbook.worksheet_range(sheet).unwrap().rows().nth(row).unwrap().to_vec();
    let text = |text: &str| Data::String(text.into());
    let lea = [
        Data::Float(2.0),
        text("001"),
        text("V1"),
        text("Lea Feld"),
        Data::Float(1100.0),
        Data::Float(1309.0),
    ];
    assert_eq!(row("Briefe", 1)[..6], lea);
    assert_eq!(row("Briefe", 3)[3], text("=Ida Horn"));
    assert_eq!(row("Abgelehnt", 1)[..3], [Data::Float(4.0), text("001"), text("Verbrauch")]);
    assert_eq!(row("Warnungen", 1)[3], text("Bei `Am Bach` fehlt die Hausnummer"));
    assert_eq!(row("Ohne Brief", 1)[2], text("Tarif ist `Wärme Süd`"));
    project.ok(&run);
    assert_eq!(project.bytes("post/report.xlsx"), bytes);
}
