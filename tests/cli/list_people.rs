//! Addresses and greetings from the columns that offices keep. All customers are invented.

use crate::letters::{LETTERS, project};
use crate::support::*;

/// Each case has the cells under `header`, and then the address up to the greeting, with ` / ` between lines.
#[track_caller]
fn expect(header: &str, fixed: &str, cases: &[(&str, &str)]) {
    let rows = cases.iter().enumerate().map(|(id, (cells, _))| format!("{id};{cells};{fixed}\n"));
    let project = project(format!("id;{header}\n{}", rows.collect::<String>()));
    let only: String = (0..cases.len()).map(|id| format!(" --only {id}")).collect();
    project.ok(&format!("{LETTERS} --no-enclosure --data{only}"));
    let mut found = Vec::new();
    for (id, (cells, _)) in cases.iter().enumerate() {
        let letter: serde_json::Value =
            serde_json::from_str(&project.read(&format!("post/{id}.json"))).unwrap();
        let lines: Vec<&str> =
            list(&letter["address"]).iter().chain([&letter["greeting"]]).map(text).collect();
        found.push((
            *cells,
            lines.join(" / ").replace(" / Weg 1 / 12345 Ort", "").replace(" / Guten Tag,", ""),
        ));
    }
    for ((cells, found), (_, expected)) in found.iter().zip(cases) {
        assert_eq!(found, expected, "{cells}");
    }
}

#[test]
fn couples_families_and_bodies() {
    expect(
        "Anrede;Titel;Vorname;Nachname;Firma;Straße;PLZ;Ort",
        "Weg 1;12345;Ort",
        &[
            ("Frau;NULL;Lea;Null;0", "Frau / Lea Null / Sehr geehrte Frau Null,"),
            ("Herr Dr.;-;Jonas;Feld;", "Herrn / Dr. Jonas Feld / Sehr geehrter Herr Dr. Feld,"),
            ("Herr;Dipl. Ing.;Jonas;Feld;", "Herrn / Dipl. Ing. Jonas Feld / Sehr geehrter Herr Feld,"),
            (
                "Frau u. Herr;Dr.;Lea und Jonas;Feld;",
                "Frau und Herrn / Dr. Lea und Jonas Feld / Sehr geehrte Frau Feld, sehr geehrter Herr Feld,",
            ),
            ("Herr & Frau;;Jonas und Lea;Feld und Brook;", "Herrn und Frau / Jonas Feld und Lea Brook"),
            ("Eheleute;Dr.;;Feld;", "Eheleute / Dr. Feld / Sehr geehrte Eheleute Feld,"),
            ("Frau;;Lea u. Ida;Feld;", "Frau / Lea u. Ida Feld"),
            (
                "Erbengemeinschaft;;Jonas;Feld;",
                "Erbengemeinschaft Jonas Feld / Sehr geehrte Damen und Herren,",
            ),
            ("WEG;;;;WEG Am Park", "WEG Am Park / Sehr geehrte Damen und Herren,"),
            ("Herr und Frau;;Jonas Feld und Lea;Brook;", "Herrn und Frau / Jonas Feld und Lea Brook"),
            ("Frau;;Lea;Feld geb. Brook;", "Frau / Lea Feld geb. Brook / Sehr geehrte Frau Feld,"),
            ("Herr;;Jonas;Feld (verstorben);", "Herrn / Jonas Feld (verstorben)"),
            ("Herr;;Jonas, Lea;Feld;", "Herrn / Jonas, Lea Feld"),
            ("Pfarrer;;Jonas;Feld;", "Pfarrer / Jonas Feld"),
            ("Frau;;Lea;Feld;Bau GmbH", "Bau GmbH / Frau Lea Feld / Sehr geehrte Frau Feld,"),
            (";;Lea;Feld;", "Lea Feld / Guten Tag Lea Feld,"),
        ],
    );
}

#[test]
fn names_in_one_or_two_cells_and_the_lists_own_greeting() {
    expect(
        "Anrede;Name1;Name2;Briefanrede;Straße;PLZ;Ort",
        "Weg 1;12345;Ort",
        &[
            ("Frau;Feld, Dr. Lea;;", "Frau / Dr. Lea Feld / Sehr geehrte Frau Dr. Feld,"),
            (
                "Herr;von der Heide;c/o Brook;",
                "Herrn / von der Heide / c/o Brook / Sehr geehrter Herr von der Heide,",
            ),
            (";Familie Feld;;", "Familie / Feld / Sehr geehrte Familie Feld,"),
            ("Frau;Feld Lea;;", "Frau / Feld Lea / Guten Tag Feld Lea,"),
            ("Frau;Lea;Feld;", "Frau / Lea / Feld"),
            (";Wohnbau;GmbH & Co. KG;", "Wohnbau / GmbH & Co. KG / Sehr geehrte Damen und Herren,"),
            ("Firma;Bau AG;;Liebe Frau Feld", "Bau AG / Liebe Frau Feld,"),
            ("Frau;Feld;;Sehr geehrte Frau", "Frau / Feld / Sehr geehrte Frau Feld,"),
        ],
    );
    expect(
        "Anrede;Vorname;Nachname;Anrede 2;Titel 2;Vorname 2;Nachname 2;Straße;PLZ;Ort",
        "Weg 1;12345;Ort",
        &[(
            "Frau;Lea;Feld;Herr;Dr.;Tim;Brook",
            "Frau Lea Feld / Herrn Dr. Tim Brook / Sehr geehrte Frau Feld, sehr geehrter Herr Dr. Brook,",
        )],
    );
}

#[test]
fn streets_boxes_and_countries() {
    expect(
        "Straße;Nr.;Zusatz;Postfach;PLZ Ort;Land;Name",
        "A",
        &[
            ("Allee;3;a;;D-01234 Bad Ort;Bundesrepublik Deutschland", "A / Allee 3 a / 01234 Bad Ort"),
            ("Allee;3;Hinterhaus;4711;12345 Ort;Bayern", "A / Hinterhaus / Allee 3 / 12345 Ort"),
            (";;;1012345;12340 Ort;BRD", "A / Postfach 1 01 23 45 / 12340 Ort"),
            ("Gasse;1;;;A-1010 Wien;", "A / Gasse 1 / 1010 WIEN / ÖSTERREICH"),
            ("Gasse;1;;;CH - 8000 Zürich;Schweiz", "A / Gasse 1 / 8000 ZÜRICH / SCHWEIZ"),
        ],
    );
    project("id;Name;Straße;Hausnummer;PLZ;Ort;Land\n1;A;Weg;01. Mrz;12345;Ort;\n2;A;Weg;1;A-1010;Wien;DE\n")
        .fails(
            LETTERS,
            &["row 2, column Hausnummer: a spreadsheet has made this the date", "row 3, column PLZ"],
        );
}
