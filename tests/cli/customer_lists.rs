//! Customer lists as users save them. All customers are invented.

use crate::index::workbook;
use crate::letters::{HEADER, LETTERS, letter, project};
use crate::support::*;

#[test]
fn lists_read_the_same_however_they_were_saved() {
    let plain = "Kundennummer;Name;Straße;PLZ;Ort;Jahresverbrauch\n007;Müller Beispiel;Musterweg 1;01234;Musterstadt;20000,5\n";
    let reference = letter(&project(plain), "--no-enclosure", "007");
    let utf16: Vec<u8> =
        format!("\u{feff}{}", plain.replace(';', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cells = |line: &str| {
        line.split(';').map(|cell| format!("<table:table-cell office:value-type=\"string\"><text:p>{cell}</text:p></table:table-cell>")).collect::<String>()
    };
    let rows: String =
        plain.lines().map(|line| format!("<table:table-row>{}</table:table-row>", cells(line))).collect();
    let ods = crate::index::archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        (
            "content.xml",
            &format!(
                "<office:document-content><table:table table:name=\"a\">{rows}</table:table></office:document-content>"
            ),
        ),
    ]);
    for saved in [
        encoding_rs::WINDOWS_1252.encode(&plain.replace('\n', "\r\n")).0.into_owned(),
        utf16,
        encoding_rs::MACINTOSH.encode(&plain.replace('\n', "\r")).0.into_owned(),
        // Code page 850
        plain
            .chars()
            .map(|c| {
                [('ß', 0xe1), ('ü', 0x81)].iter().find(|pair| pair.0 == c).map_or(c as u8, |pair| pair.1)
            })
            .collect(),
        format!(
            "Export, Stand heute\n\n{}\n;;;\n",
            plain.replace("Straße;PLZ", " STRASSE ;plz").replace(";20000,5", ";20.000,5\u{a0}kWh")
        )
        .into_bytes(),
        plain.replace('ü', "u\u{308}").replace("01234", "1234").into_bytes(),
        plain.replace(",5", ".5").replace(';', ",").into_bytes(),
        workbook("Kunden", &plain.replace(",5", ".5")),
        ods,
    ] {
        assert_eq!(letter(&project(saved), "--no-enclosure", "007"), reference);
    }
}

#[test]
fn an_id_stored_as_a_number_keeps_the_zeros_that_the_workbook_shows() {
    let mut xlsx = rust_xlsxwriter::Workbook::new();
    let sheet = xlsx.add_worksheet();
    sheet.write_row(2, 1, ["id", "name", "street", "postcode", "city"]).unwrap();
    for (row, format) in [(3, "000000"), (4, "0")] {
        sheet.write_row(row, 2, ["A", "Weg 1", "12345", "Ort"]).unwrap();
        sheet
            .write_with_format(row, 1, 98 + row, &rust_xlsxwriter::Format::new().set_num_format(format))
            .unwrap();
    }

    let text = |cells: &str| {
        cells
            .split(';')
            .map(|cell| {
                format!(
                    "<table:table-cell office:value-type='string'><text:p>{cell}</text:p></table:table-cell>"
                )
            })
            .collect::<String>()
    };
    let row = |cells: String| {
        format!(
            "<table:table-row><table:table-cell table:number-columns-repeated='2'/>{cells}</table:table-row>"
        )
    };
    let customer = |value: u32, shown: &str| {
        row(format!(
            "<table:table-cell office:value-type='float' office:value='{value}'><text:p>{shown}</text:p></table:table-cell>{}",
            text("A;Weg 1;12345;Ort")
        ))
    };
    let content = format!(
        "<office:document-content><table:table table:name='a'>{}</table:table><table:table table:name='b'>\
         <table:table-row table:number-rows-repeated='3'><table:table-cell/></table:table-row>{}{}{}</table:table></office:document-content>",
        row(text("Deckblatt")),
        row(text("id;name;street;postcode;city")),
        customer(101, "000101"),
        customer(102, "102")
    );
    let ods = crate::index::archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ]);

    for saved in [xlsx.save_to_buffer().unwrap(), ods] {
        let project = project(saved);
        has(&letter(&project, "--no-enclosure", "000101"), &["Kundennummer000101 "]);
        assert!(project.path("post/102.pdf").exists());
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_the_option_that_settles_it() {
    let project = project("Konto;Name;Straße;PLZ;Ort;Menge\n1;A;Weg 1;1234;Ort;20.000\n");
    project.fails(LETTERS, &["no column holds `id`", "--column id=HEADER"]);
    let mapped = format!("{LETTERS} --dry-run --column id=Konto --column energy=Menge");
    project.fails(&mapped, &["row 2, column Menge", "ambiguous", "--decimal-mark"]);
    let run = project.run(&format!("{mapped} --decimal-mark comma"));
    has(&run.stderr, &["`1234` is taken as 01234"]);
    has(&run.ok(), &["2499.00 -> 2737.00", "nothing was written"]);
    assert!(!project.path("post").exists());
    project.write("list", "id;name;street;postcode;city;Verbrauch (m³)\n1;A;Weg 1;12345;Ort;20\n");
    project.fails(LETTERS, &["`Verbrauch (m³)` does not fit `energy`"]);
}

#[test]
fn every_bad_row_is_reported_before_anything_is_written() {
    let long = "Sehrlangestraße".repeat(5);
    let project = project(format!(
        "id,name,street,postcode,city,energy,meter\n1,A,Weg 1,12345,Ort,1,\nk2,B,Weg 1,12345,Ort,1,\nK2,C,Weg 1,12345,Ort,1,\n4,D,Weg 1,12345,Ort,1,riesig\n\n\
         5,E,Weg 1,12345,Ort,-1,\n6,F,{long},12345,Ort,1,\n7,熱,Weg 1,12345,Ort,1,\n8,H,Weg 1,123,,1,\n9,I,Weg 1,12345,Ort,1,5,klein\n"
    ));
    project.fails(
        LETTERS,
        &[
            "row 3, column id: duplicate id",
            "row 4, column id: duplicate id",
            "row 5, column meter: `riesig` is no option",
            "row 7, column energy: `-1` is negative",
            "row 8, column street",
            "too long for the address window",
            "row 9, column name: no font has",
            "row 10, column postcode",
            "row 10, column city",
            "row 11: the row has more cells",
        ],
    );
    assert!(!project.path("post").exists());
    project.ok(&format!("{LETTERS} --skip-invalid --no-enclosure"));
    assert_eq!(project.snapshot("post").len(), 5);
    assert_eq!(project.read("post/rejects.csv").lines().count(), 10);
}

#[test]
fn ids_stay_in_the_folder_and_text_stays_text() {
    let project = project(format!(
        "{HEADER}../x,#panic() *a* $b$,Weg 1,12345,Ort,1\nCON,A,Weg 1,12345,Ort,1\n=1+1,A,Weg 1,12345,Ort,1\n"
    ));
    has(&letter(&project, "--no-enclosure", "%2E.%2Fx"), &["#panic() *a* $b$"]);
    has(&project.read("post/manifest.csv"), &["CON,%43ON.pdf", "'=1+1,%3D1%2B1.pdf"]);
}

#[test]
fn a_stray_decimal_point_does_not_settle_a_german_list() {
    let list = "id;name;street;postcode;city;energy\n1;A;Weg 1;12345;Ort;20.000\n2;B;Weg 1;12345;Ort;12.5\n";
    let dry_run = format!("{LETTERS} --dry-run --no-enclosure");
    project(list).fails(&dry_run, &["row 2, column energy", "--decimal-mark", "invalid rows: 1"]);
    // 100 + 20 kWh at 10 and at 11 ct, and 19 %
    has(&project(list.replace(';', ",")).ok(&dry_run), &["1: 121.38 -> 121.62"]);
}

#[test]
fn unused_columns_are_named_with_the_defaults_that_stand_in() {
    let project = project("id;name;street;postcode;city;energy;Zählergröße\n1;A;Weg 1;12345;Ort;1;groß\n");
    let dry_run = format!("{LETTERS} --dry-run --no-enclosure");
    has(
        &project.run(&dry_run).stderr,
        &["not used: `Zählergröße`", "each customer has `klein`", "--column meter=HEADER"],
    );
    lacks(
        &project.run(&format!("{dry_run} --column meter=Zählergröße")).stderr,
        &["not used", "each customer"],
    );
}

#[test]
fn what_a_spreadsheet_has_changed_is_refused() {
    let rows = "id;name;street;house_number;postcode;city\n123456789012345678.0;A;Weg;1;12345;Ort\n2;B;Weg;01.03.2026;12345;Ort";
    project(workbook("Kunden", rows))
        .fails(LETTERS, &["row 2, column id: a spreadsheet keeps 15 digits", "row 3, column house_number"]);
}

#[test]
fn greetings_and_foreign_addresses_follow_custom() {
    let project = project(
        "id;Anrede;Titel;Vorname;Nachname;Straße;PLZ;Ort;LKZ\n1;Frau;Prof. Dr. med.;Erika;Muster;Weg 1;AB1 2CD;Sampleton;GB\n\
         2;Herr und Frau;Dipl.-Ing.;Max und Erika;Muster;Weg 1;12345;Ort;\n",
    );
    has(
        &letter(&project, "--no-enclosure", "1"),
        &["Prof. Dr. med. Erika", "Frau Prof. Dr. Muster,", "SAMPLETON AB1 2CD"],
    );
    has(
        &letter(&project, "--no-enclosure", "2"),
        &["Herrn und Frau Dipl.-Ing. Max", "sehr geehrter Herr Muster,"],
    );
}
