//! Each row of a list is written, passed over or refused. All customers are invented.
//!
//! Under the tariff, 10,000 kWh cost 1,309.00 EUR before and 1,428.00 EUR after; 20,000 kWh 2,499.00 and 2,737.00.

use std::io::Read;

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use crate::index::{archive, workbook};
use crate::letters::{LETTERS, letter, project};
use crate::support::*;

const HEADER: &str = "Kundennummer;Name;Straße;PLZ;Ort;Verbrauch";
const LEA: &str = "1;Lea Feld;Weg 3;12345;Ort;10000";
const TIM: &str = "2;Tim Brook;Weg 7;12345;Ort;20000";
const LEAS_COST: &str = "1: 1309.00 -> 1428.00";
const TIMS_COST: &str = "2: 2499.00 -> 2737.00";

/// All that a dry run prints.
#[track_caller]
fn read(list: impl AsRef<[u8]>, options: &str) -> String {
    let run = project(list).run(&format!("{LETTERS} --dry-run --no-enclosure {options}"));
    run.stderr.clone() + &run.ok()
}

#[track_caller]
fn refused(list: impl AsRef<[u8]>, words: &[&str]) -> String {
    project(list).fails(&format!("{LETTERS} --dry-run --no-enclosure"), words)
}

fn fill<'w>(workbook: &'w mut Workbook, name: &str, lines: &[&str]) -> &'w mut Worksheet {
    let sheet = workbook.add_worksheet().set_name(name).unwrap();
    for (row, line) in (0..).zip(lines) {
        sheet.write_row(row, 0, line.split(';')).unwrap();
    }
    sheet
}

#[test]
fn a_stray_quote_is_refused_and_takes_no_other_row() {
    for remark in ["", "Rohr 3/4\""] {
        let list = format!("{HEADER};Notiz\n{LEA};\"neuer Zähler\n{TIM};{remark}\n");
        refused(&list, &["row 2: a quote", "invalid rows: 1"]);
        let summary = "2 rows: 1 with a letter, 0 not affected, 0 passed over, 1 rejected";
        has(&read(&list, "--skip-invalid"), &[TIMS_COST, summary]);
    }
    has(&read(format!("{HEADER};Notiz\n{LEA};\"neuer\nZähler\"\n{TIM};\n"), ""), &[LEAS_COST, TIMS_COST]);
}

#[test]
fn a_short_row_is_refused_unless_only_its_end_can_be_missing() {
    refused(format!("{HEADER};Abschlag\n{LEA}\n"), &["row 2: the row has 6 of 7 cells", "--short-rows"]);
    has(&read(format!("{HEADER};Abschlag\n{LEA}\n"), "--short-rows"), &[LEAS_COST]);
    refused(format!("{HEADER};Notiz\n{LEA}\n{TIM};\n"), &["row 2: the row has 6 of 7 cells"]);
    has(&read(format!("{HEADER};Notiz\n{LEA}\n{TIM};x\n"), ""), &["taken as empty", LEAS_COST]);
}

#[test]
fn a_framed_list_is_read_across_its_pages() {
    let framed = |line: &str| format!("|{} |\n", line.replace(';', " |"));
    let page =
        |number: u8| format!("20.12.2026 Listenausgabe {number}\n------\n{}|---+---|\n", framed(HEADER));
    let list =
        [page(1), framed(&LEA.replace("10000", "10.000,0")), page(2), framed(TIM), framed("*;;;;;30.000,0")];
    has(
        &read(list.concat(), ""),
        &[
            LEAS_COST,
            TIMS_COST,
            "6 rows: 2 with a letter, 0 not affected, 4 passed over, 0 rejected",
            "row 1: title above the header",
            "row 6: note",
            "row 8: repeated header",
            "row 11: total",
        ],
    );
}

#[test]
fn totals_are_passed_over_but_customers_are_not() {
    for total in ["Summe;;;;;30000", ";Gesamt:;;;;30000", ";;;;Ort Ergebnis;30000", ";;;;;30000"] {
        has(&read(format!("{HEADER}\n{LEA}\n{TIM}\n{total}\n"), ""), &["2 letters", "row 4: total"]);
    }
    refused(
        format!("{HEADER}\n{LEA}\n3;Total Energie;;;;500\n;;;;;700\n"),
        &["row 3, column", "row 4, column"],
    );
    // Sorting has moved the header.
    has(&read(format!("{LEA}\n{HEADER}\n{TIM}\n"), ""), &[LEAS_COST, TIMS_COST]);
}

#[test]
fn what_consoles_and_formulas_leave_below_a_list_is_passed_over() {
    let below = "0;0;0;0;0;0,00\nDurchschnitt;;;;;10000\nAnzahl Kunden: 1;;;;;\n\n(1 Zeile betroffen)\n";
    has(
        &read(format!("{HEADER}\n{LEA}\n{below}"), ""),
        &[LEAS_COST, "row 3: nothing but zeros", "4 passed over"],
    );
}

#[test]
fn a_total_may_count_hidden_rows_and_a_struck_row_is_told() {
    let mut workbook = Workbook::new();
    let sheet = fill(&mut workbook, "Kunden", &[HEADER, LEA, TIM, ";;;;;30000", "Stand: 01.12.2025"]);
    sheet.set_row_hidden(2).unwrap();
    sheet.write_with_format(1, 1, "Lea Feld", &Format::new().set_font_strikethrough()).unwrap();
    let printed = read(workbook.save_to_buffer().unwrap(), "");
    has(&printed, &[LEAS_COST, "row 4: total", "row 5: note", "row 2: what is struck through"]);
}

#[test]
fn a_second_table_must_have_the_same_columns() {
    let two = |second: &str| format!("{HEADER}\n{LEA}\n{second}\n{TIM}\n");
    has(&read(two("Kd.-Nr.;Name;Str.;PLZ;Ort;Verbrauch"), ""), &[TIMS_COST, "row 3: repeated header"]);
    for other in
        ["Kundennummer;Name;Straße;PLZ;Ort;Verbrauch (MWh)", "Kundennummer;Name;Straße;PLZ;Ort;Abschlag"]
    {
        refused(two(other), &["row 3: a second table starts here"]);
    }
}

#[test]
fn lines_that_a_spreadsheet_has_put_into_one_cell_are_parted() {
    let lines = [HEADER, LEA, TIM].map(|line| line.replace(';', ","));
    let quoted = lines.iter().map(|line| format!("\"{line}\"\r\n")).collect::<String>();
    for saved in [workbook("Kunden", &lines.join("\n")), quoted.into_bytes()] {
        has(&read(saved, ""), &[LEAS_COST, TIMS_COST]);
    }
    refused("<html><table><tr><td>Kundennummer</td></tr></table></html>", &["a web page", "save it as XLSX"]);
}

#[test]
fn a_unit_may_have_a_column_or_be_joined_to_the_header() {
    let in_mwh = LEA.replace("10000", "10");
    has(&read(format!("{HEADER};Einheit\n{in_mwh};MWh\n{TIM};kWh\n"), ""), &[LEAS_COST, TIMS_COST]);
    has(&read(format!("{HEADER};Einheit\n{LEA};WE 3\n"), ""), &[LEAS_COST, "not used: `Einheit`"]);
    refused(format!("{HEADER};ME\n{LEA};m³\n"), &["`10000 m³` is not a number of kWh"]);
    for (header, option) in [
        ("VerbrauchMWh", ""),
        ("MWh Verbrauch", ""),
        ("Verbrauch 2025/26 MWh", ""),
        ("MWh", "--column energy=MWh"),
        ("MengeMWh", "--column energy=MengeMWh"),
    ] {
        has(&read(format!("{}\n{in_mwh}\n", HEADER.replace("Verbrauch", header)), option), &[LEAS_COST]);
    }
}

#[test]
fn what_an_export_has_spoilt_is_mended_if_that_is_certain_and_else_refused() {
    let header = "Kundennummer;Name;StraÃŸe;Hausnr.;PLZ;Ort;Verbrauch";
    for (number, postcode) in [("3.0", "12345.0"), ("3,00", "12.345")] {
        let project = project(format!("{header}\n1;Lea MÃ¼ller;Weg;{number};{postcode};Ort;10000\n"));
        has(&letter(&project, "--no-enclosure", "1"), &["Lea Müller", "Weg 3", "12345 Ort"]);
    }
    refused(
        format!("{header}\n1;Lea Y?lmaz;Weg;0,5;00000;Ort;1\n2;Tim Brook;Weg;-2;;Ort;1\n"),
        &[
            "`Lea Y?lmaz` has lost",
            "`0,5` is no house",
            "`00000` is no German",
            "`-2` is no house",
            "PLZ: this is empty",
        ],
    );
}

#[test]
fn a_header_may_have_two_rows() {
    let in_mwh = LEA.replace("10000", "10");
    for list in [
        format!("Kundennummer;Name;Anschrift;;;Verbrauch\n;;Straße;PLZ;Ort;\n{LEA}"),
        format!("{HEADER}\n;;;;;MWh\n{in_mwh}"),
        format!(
            "Kunde;;Anschrift;;;Verbrauch;Lieferstelle;\nNr.;Name;Straße;PLZ;Ort;[MWh];Straße;Ort\n{in_mwh};Weg 9;Dorf"
        ),
    ] {
        for saved in [workbook("Kunden", &list), list.into_bytes()] {
            let printed = read(saved, "");
            has(&printed, &[LEAS_COST]);
            lacks(&printed, &["warning: list", "passed over"]);
        }
    }
}

#[test]
fn hidden_rows_and_sheets_are_passed_over_until_asked_for() {
    let mut xlsx = Workbook::new();
    fill(&mut xlsx, "Kunden", &[HEADER, LEA, TIM]).set_row_hidden(2).unwrap();
    fill(&mut xlsx, "Alt", &[HEADER, TIM]).set_hidden(true);
    let saved = xlsx.save_to_buffer().unwrap();
    let printed = read(&saved, "");
    has(
        &printed,
        &[LEAS_COST, "1 hidden or filtered row gets no letter", "row 3: hidden", "hidden sheet `Alt`"],
    );
    lacks(&printed, &[TIMS_COST]);
    has(&read(&saved, "--hidden-rows"), &[LEAS_COST, TIMS_COST]);
    has(&read(&saved, "--sheet alt"), &["1 letter", TIMS_COST]);
    fill(&mut xlsx, "Neu", &[HEADER, TIM]);
    refused(xlsx.save_to_buffer().unwrap(), &["Kunden, Neu", "--sheet"]);
}

#[test]
fn a_calculated_cell_counts_as_it_is_shown_and_one_without_a_result_is_refused() {
    let with = |formula: Formula, format: &str| {
        let mut xlsx = Workbook::new();
        let format = Format::new().set_num_format(format);
        fill(&mut xlsx, "Kunden", &[HEADER, LEA]).write_formula_with_format(1, 5, formula, &format).unwrap();
        xlsx.save_to_buffer().unwrap()
    };
    has(&read(with(Formula::new("=50002/5").set_result("10000.4"), "#,##0"), ""), &[LEAS_COST]);
    has(&read(with(Formula::new("=251/25").set_result("10.04"), "0.0 \"MWh\""), ""), &[LEAS_COST]);
    refused(
        with(Formula::new("=H2-G2"), "0"),
        &["row 2, column Verbrauch: this formula has no stored result"],
    );
    refused(with(Formula::new("=H2/G2").set_result("#DIV/0!"), "0"), &["the error `#DIV/0!`"]);
    refused(with(Formula::new("=H2").set_result("10"), "0 \"kW\""), &["`10 kW` is not a number of kWh"]);
    refused(format!("{HEADER}\n1;Frau #NV;Weg 3;12345;Ort;1\n"), &["column Name", "`#NV`"]);
}

/// Both hold 10.04 MWh from a formula, shown as 10,0 MWh, and below it a hidden row. LibreOffice saved them.
#[test]
fn xls_and_ods_show_their_formats_and_hidden_rows() {
    for name in ["list.xls", "list.ods"] {
        let saved = std::fs::read(repository().join("tests/fixtures").join(name)).unwrap();
        has(&read(&saved, ""), &["1 letter", LEAS_COST, "row 3: hidden"]);
        has(&read(&saved, "--hidden-rows"), &[TIMS_COST]);
    }
}

/// They hold 10000 and 20000, shown as 10.000 MWh and 20.000 MWh, and hide PLZ and Notiz. LibreOffice saved them.
#[test]
fn a_format_may_divide_by_a_thousand_and_a_hidden_column_that_is_read_is_told() {
    for name in ["scaled.xlsx", "scaled.xls", "scaled.ods"] {
        let saved = std::fs::read(repository().join("tests/fixtures").join(name)).unwrap();
        has(&read(&saved, ""), &[LEAS_COST, TIMS_COST, "hidden columns are read all the same: `PLZ`;"]);
    }
}

fn formatted(number: f64, format: &str) -> Vec<u8> {
    let mut xlsx = Workbook::new();
    let format = Format::new().set_num_format(format);
    fill(&mut xlsx, "Kunden", &[HEADER, LEA]).write_number_with_format(1, 5, number, &format).unwrap();
    xlsx.save_to_buffer().unwrap()
}

#[test]
fn a_unit_in_a_format_counts_among_other_words() {
    for (number, format) in
        [(10.0, r#""ca. "0" MWh""#), (10.0, r#"0" MWh (geschätzt)""#), (10000.0, r#""ca. "0"#)]
    {
        has(&read(formatted(number, format), ""), &[LEAS_COST]);
    }
    refused(formatted(10.0, r#"0" Tsd. kWh""#), &["`10 Tsd. kWh` is not a number of kWh"]);
    refused(formatted(10000.0, r#"0," Tsd.""#), &["`10 Tsd.` is not a number of kWh"]);
}

#[test]
fn a_percentage_counts_as_it_is_shown() {
    let project = Project::with(
        "quantities.share = { label = \"Verbrauch\", unit = \"%\" }\n\
         prices.P = { unit = \"EUR/%/a\", per = \"share\", net = 1, changes = [{ from = 2026-01-01, net = 2 }] }\n\
         periods = [{ from = 2025-01-01 }, { from = 2026-01-01 }]",
    )
    .and("list.xlsx", formatted(0.25, "0%"));
    // 25 × 1.00 EUR and 25 × 2.00 EUR, with 19 % VAT.
    has(&project.ok("letters t.toml --customers list.xlsx --dry-run --no-enclosure"), &["1: 29.75 -> 59.50"]);
}

#[test]
fn xlsb_shows_its_formats_and_what_it_hides() {
    let record = |kind: u16, parts: &[&[u8]]| {
        let data = parts.concat();
        let kind = if kind < 128 { vec![kind as u8] } else { vec![kind as u8 | 0x80, (kind >> 7) as u8] };
        [kind, vec![data.len() as u8], data].concat()
    };
    let wide = |text: &str| {
        let units: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        [&(units.len() as u32 / 2).to_le_bytes()[..], &units].concat()
    };
    let hidden_city = record(60, &[&[4, 0, 0, 0, 4, 0, 0, 0], &[0; 8], &[1, 0]]);
    let mut sheet = [record(129, &[]), record(148, &[&[0; 16]]), hidden_city, record(145, &[])].concat();
    for (row, line) in (0_u32..).zip([HEADER, LEA, TIM]) {
        sheet.extend(record(0, &[&row.to_le_bytes(), &[0; 7], &[if row == 2 { 0x10 } else { 0 }], &[0; 5]]));
        for (column, text) in (0_u32..).zip(line.split(';')) {
            sheet.extend(match text {
                "10000" => record(5, &[&column.to_le_bytes(), &[1, 0, 0, 0], &10_f64.to_le_bytes()]),
                _ => record(6, &[&column.to_le_bytes(), &[0; 4], &wide(text)]),
            });
        }
    }
    sheet.extend(record(146, &[]));
    let styles = [
        record(615, &[&[1, 0, 0, 0]]),
        record(44, &[&[164, 0], &wide("0.0 \"MWh\"")]),
        record(617, &[&[2, 0, 0, 0]]),
        record(47, &[&[0; 16]]),
        record(47, &[&[0, 0, 164, 0], &[0; 12]]),
    ];
    let book =
        [record(156, &[&[0; 8], &wide("r1"), &wide("Kunden")]), record(144, &[]), record(157, &[&[0; 26]])];
    let references = "<Relationships><Relationship Id=\"r1\" Target=\"worksheets/sheet1.bin\" \
        Type=\"worksheet\"/></Relationships>";
    let saved = zipped(vec![
        ("xl/workbook.bin".into(), book.concat()),
        ("xl/_rels/workbook.bin.rels".into(), references.into()),
        ("xl/styles.bin".into(), styles.concat()),
        ("xl/worksheets/sheet1.bin".into(), sheet),
    ]);
    has(&read(saved, ""), &["1 letter", LEAS_COST, "row 3: hidden", "read all the same: `Ort`"]);
}

fn zipped(parts: Vec<(String, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, &content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_may_have_backslashes_in_its_paths() {
    let mut xlsx =
        zip::ZipArchive::new(std::io::Cursor::new(workbook("Kunden", &format!("{HEADER}\n{LEA}")))).unwrap();
    let parts = (0..xlsx.len()).map(|index| {
        let (mut part, mut content) = (xlsx.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut content).unwrap();
        (String::from_utf8_lossy(part.name_raw()).replace('/', "\\"), content)
    });
    has(&read(zipped(parts.collect()), ""), &[LEAS_COST]);
    has(&read(archive(&[("export\\kunden.csv", &format!("{HEADER}\n{LEA}"))]), ""), &[LEAS_COST]);
}

#[test]
fn units_convert_and_other_remarks_in_a_header_are_understood_or_refused() {
    let with =
        |header: &str, cell: &str| HEADER.replace("Verbrauch", header) + "\n" + &LEA.replace("10000", cell);
    for (header, cell) in [
        ("Verbrauch in MWh", "10,0"),
        ("Verbrauch Vorjahr [MWh/a]", "10"),
        ("Verbrauch 2025", "10 MWh"),
        ("Verbrauch/GJ", "36"),
        ("Verbrauch (Vorjahr);Verbrauch", "5;10000 kWh/a"),
    ] {
        has(&read(with(header, cell), ""), &[LEAS_COST]);
    }
    refused(with("Verbrauch (Monat)", "800"), &["`Verbrauch (Monat)` does not fit `energy`"]);
    refused(with("Verbrauch (€)", "800"), &["does not fit `energy`"]);
    refused(with("Verbrauch 2024;Verbrauch 2025", "1;2"), &["look like `energy`", "--column energy="]);
    has(&read(with("Verbrauch", "-"), ""), &["1 lack a quantity"]);
    let water = project(with("Verbrauch", "10000 m3"));
    water.edit("t.toml", "label = \"Jahresverbrauch\", unit = \"kWh\"", "unit = \"m³\"");
    water.edit("t.toml", "ct/kWh", "ct/m³");
    has(&water.ok(&format!("{LETTERS} --dry-run")), &[LEAS_COST]);
}

#[test]
fn a_consumption_that_may_mean_thousands_is_told() {
    let list = format!(
        "{HEADER};Abschlag\n1;Lea Feld;Weg 3;12345;Ort;18,400;\n2;Tim Brook;Weg 7;12345;Ort;20.000;228,50\n"
    );
    let printed = read(list, "");
    has(&printed, &["row 2, column Verbrauch: `18,400` is read as only 18.4 kWh", TIMS_COST]);
    lacks(&printed, &["row 3"]);
}

#[test]
fn the_implausible_is_told_by_row() {
    let list = format!(
        "{HEADER};Abschlag;Land\n{LEA};109,-;\n{TIM};€ 20,00;\n3;Ida Horn;Weg;12345;Ort;1;;Atlantis\n"
    );
    let printed = read(list, "");
    has(
        &printed,
        &[
            "row 3, column Abschlag: the annual cost of 2499.00 EUR is far from 12 instalments of 20.00 EUR",
            "row 4, column Straße: `Weg` has no house number",
            "row 4, column Land: `Atlantis` is no known country",
        ],
    );
    lacks(&printed, &["row 2"]);
}

#[test]
fn a_customer_with_several_contracts_gets_a_file_for_each() {
    let project = project(format!("{HEADER};Vertragskonto\n{LEA};V1\n{LEA};V2\n{TIM};V3\n"));
    project.ok(&format!("{LETTERS} --no-enclosure"));
    has(&project.read("post/manifest.csv"), &["1,1_V1.pdf", "1,1_V2.pdf", "2,2.pdf"]);
    refused(
        format!("{HEADER};Vertragskonto\n{LEA};V1\n{LEA};V1\n"),
        &["row 3 has `1` with the contract `V1`"],
    );
}

#[test]
fn a_contract_without_digits_counts_once_its_column_is_named() {
    let list = format!("{HEADER};Vertrag\n{LEA};Haus\n{LEA};Hof\n");
    refused(&list, &["not used: `Vertrag`"]);
    has(&read(&list, "--column contract=Vertrag"), &["2 letters"]);
}

/// Customer `n` uses 2ⁿ MWh, so the total effect tells exactly who got a letter, and with which consumption.
#[test]
fn no_row_of_a_damaged_list_is_lost_unreported() {
    let project = project("");
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let separator = [";", ",", "\t", "|"][random.usize(..4)];
        let mut text = format!("{HEADER};Notiz\n").replace(';', separator);
        let mut lines_of = Vec::new();
        for number in 0..10 {
            let remark = ["", "neu", "\"erst dies,\ndann das\""][random.usize(..3)];
            let row = format!("{number};Kunde {number};Weg 1;12345;Ort;{};{remark}", 1000 << number);
            let mut cells: Vec<String> = row.split(';').map(String::from).collect();
            let (column, mut end) = (random.usize(..cells.len()), "\n");
            match random.usize(..if number == 0 { 1 } else { 14 }) {
                1 | 2 => cells[column].insert(0, '"'),
                3 | 4 => cells[column].push('"'),
                5 => _ = cells.remove(column),
                6 => cells[random.usize(1..5)] += &format!("{separator}und"),
                7 => cells[column].push('\n'),
                8 => cells[column] = "#BEZUG!".into(),
                9 => end = "",
                _ => {}
            }
            let first = text.matches('\n').count() + 1;
            text += &cells.join(separator);
            lines_of.push(first..=text.matches('\n').count() + 1);
            text += end;
        }
        project.write("list", &text);
        let run = project.run(&format!("{LETTERS} --dry-run --no-enclosure --skip-invalid"));
        let is_refused = |line: usize| {
            [',', ':'].iter().any(|end| run.stderr.contains(&format!("skipped: list, row {line}{end}")))
        };
        // A customer's letter may stand although a second line of the remark is refused.
        let (_, total) =
            run.stdout.split_once("gross a year: ").unwrap_or_else(|| panic!("{text}\n{}", run.stderr));
        let in_119ths = total.split('.').next().unwrap().parse::<u32>().unwrap() / 119;
        let count: u32 = run.stdout.split(' ').next().unwrap().parse().unwrap();
        let written = in_119ths - count;
        if let Some(sum) = run.stdout.lines().find(|line| line.contains("with a letter")) {
            let numbers: Vec<u32> = sum.split(' ').filter_map(|word| word.parse().ok()).collect();
            assert_eq!((numbers[0], numbers[1]), (numbers[1..].iter().sum(), count), "seed {seed}: {sum}");
        }
        assert_eq!(written.count_ones(), count, "seed {seed}:\n{text}\n{}", run.stdout);
        for (number, mut lines) in lines_of.into_iter().enumerate() {
            assert!(
                written & 1 << number != 0 || lines.any(is_refused),
                "seed {seed}, {number}:\n{text}\n{}",
                run.stderr
            );
        }
    }
}
