//! From a list to letters. All customers are invented.

use crate::index::workbook;
use crate::pdf;
use crate::support::*;

const TARIFF: &str = r#"
quantities.energy = { label = "Jahresverbrauch", unit = "kWh" }
categories.meter = { label = "Zähler", options = ["klein", "groß"], default = "klein" }
values.G = { label = "Gasindex", base = 100, element = "fuel" }
prices.AP = { label = "Arbeitspreis", unit = "ct/kWh", per = "energy", base = 10, formula = "AP0 * G/G0" }
prices.MP = { label = "Messpreis", unit = "EUR/a", by = "meter", rows = [{ id = "klein", net = 100 }, { id = "groß", net = 300 }] }
#letter
[[periods]]
from = 2025-01-01
values.G = 100
[[periods]]
from = 2026-01-01
published = 2025-12-01
values.G = 110
"#;
const HEADER: &str = "id,name,street,postcode,city,energy\n";
const LETTERS: &str = "letters t.toml --customers list --out post";

fn project(list: impl AsRef<[u8]>) -> Project {
    Project::with(TARIFF).and("list", list)
}

fn many(count: u32) -> String {
    let rows = (1..=count).map(|number| {
        format!(
            "K{number},Beispielkunde {number},Musterweg {number},{},Musterstadt,{}\n",
            99_999 - number * 7,
            number * 317
        )
    });
    HEADER.to_owned() + &rows.collect::<String>()
}

fn letter(project: &Project, options: &str, id: &str) -> String {
    project.ok(&format!("{LETTERS} {options}"));
    pdf::first_page(&project.bytes(&format!("post/{id}.pdf")))
}

#[test]
fn a_letter_shows_own_prices_cost_reason_and_instalment() {
    let project = project(
        "Kundennummer;Anrede;Titel;Vorname;Nachname;Straße;Hausnummer;PLZ;Ort;Lieferstelle;Verbrauch (kWh);Abschlag\n007;Herr;Dr.;Max;Mustermann;Musterweg;1;12345;Musterstadt;Probestraße 2;10.000;109,00\n",
    );
    project.edit("t.toml", "#letter", "letter.reading_days = 14");
    let text = letter(&project, "", "007");
    // 1100 and 1200 net; 109 * 1428/1309 = 118.9
    has(
        &text,
        &[
            "Herrn Dr. Max Mustermann Musterweg 1 12345 Musterstadt",
            "Sehr geehrter Herr Dr. Mustermann,",
            "Probestraße 2",
            "01.12.2025",
        ],
    );
    has(
        &text,
        &[
            "steigen Ihre Jahreskosten um 119,00 € (9,1 %) auf 1.428,00 € brutto",
            "Netto steigen die Kosten um 100,00 €",
            "Gasindex (+1,000 ct/kWh)",
        ],
    );
    has(
        &text,
        &["von 109,00 € auf 119,00 €", "vom 31.12.2025 können Sie uns bis zum 14.01.2026", "Messpreis klein"],
    );
    lacks(&text, &["Messpreis groß"]);
    let pages = pdf::pages(&project.bytes("post/007.pdf"));
    has(&pdf::page_text(&pages[1]), &["Gültig ab 01.01.2026"]);
    has(
        &project.read("post/manifest.csv"),
        &[&format!("007,007.pdf,{},1100.00,1309.00,1200.00,1428.00,119", pages.len())],
    );
}

#[test]
fn the_wording_follows_the_case() {
    let project = project(format!("{HEADER}1,A,Weg 1,12345,Ort,10000\n2,B,Weg 2,12345,Ort,\n"));
    has(
        &letter(&project, "--no-enclosure", "2"),
        &["Ihre Jahreskosten können wir hier nicht nennen", "13,09"],
    );
    has(
        &letter(&project, "--no-enclosure --on 2025-01-01", "1"),
        &["gelten für Sie die folgenden Preise", "1.309,00 € brutto im Jahr"],
    );
    project.edit("t.toml", "G = 110", "G = 90");
    has(&letter(&project, "--no-enclosure", "1"), &["sinken Ihre Jahreskosten um 119,00 €"]);
    project.edit("t.toml", "G = 90", "G = 100");
    has(
        &letter(&project, "--no-enclosure", "1"),
        &["bleiben ab dem 1. Januar 2026 unverändert", "wie bisher"],
    );
    assert_eq!(pdf::pages(&project.bytes("post/1.pdf")).len(), 1);
}

#[test]
fn the_address_lies_in_the_window_of_both_forms() {
    let project = project(
        "id;Firma;Name;Zusatz;Straße;PLZ;Ort;Land;energy\n1;Beispiel AG;Abteilung Wärme;Haus B;Mustergasse 7;1010;Wien;AT;1\n",
    );
    for (form, top) in [("A", 44.7), ("B", 62.7)] {
        project.write(
            "t.toml",
            format!("{HEAD}{}", TARIFF.replace("#letter", &format!("letter.form = \"{form}\""))),
        );
        project.ok(&format!("{LETTERS} --no-enclosure"));
        let page = pdf::pages(&project.bytes("post/1.pdf")).remove(0);
        let within = |from: f64, to: f64| {
            page.iter()
                .filter(|piece| (20.0..105.0).contains(&piece.x) && (from..to).contains(&piece.y))
                .collect::<Vec<_>>()
        };
        // Capitals rise 2.5 mm above the baseline, and descenders fall 0.8 mm below it.
        let lines: Vec<_> = within(top + 2.5, top + 27.3 - 0.8)
            .iter()
            .inspect(|piece| assert!((piece.x - 25.0).abs() < 0.1))
            .map(|piece| piece.text.as_str())
            .collect();
        assert_eq!(
            lines,
            ["Beispiel AG", "Abteilung Wärme", "Haus B", "Mustergasse 7", "1010 WIEN", "ÖSTERREICH"]
        );
        assert_eq!(within(top - 17.7, top)[0].text, "Stadtwerke Musterstadt GmbH");
    }
}

#[test]
fn letter_totals_equal_cost() {
    let mut random = fastrand::Rng::with_seed(7);
    let customers: Vec<_> = (0..20)
        .map(|_| {
            (
                format!("{}.{}", random.u32(..400_000), random.u8(..10)),
                random.u32(1..300),
                random.choice(["small", "large"]).unwrap(),
            )
        })
        .collect();
    let rows = customers
        .iter()
        .enumerate()
        .map(|(id, (energy, power, meter))| format!("{id},A,Weg 1,12345,Ort,{energy},{power},{meter}\n"));
    let project = Project::shipped().and(
        "list",
        format!("id,name,street,postcode,city,energy,power,meter\n{}", rows.collect::<String>()),
    );
    project.ok("letters tariffs/musterstadt.toml --customers list --out post --no-enclosure --on 2025-01-01");
    for (row, (energy, power, meter)) in project.read("post/manifest.csv").lines().skip(1).zip(&customers) {
        let cells: Vec<&str> = row.split(',').collect();
        let [old, new] = ["2024-12-31", "2025-01-01"].map(|on| {
            project.json(&format!(
                "cost tariffs/musterstadt.toml --on {on} energy={energy} power={power} meter={meter}"
            ))
        });
        assert_eq!(cells[3..7], [&old["net"], &old["gross"], &new["net"], &new["gross"]].map(text));
        has(
            &pdf::first_page(&project.bytes(&format!("post/{}", cells[1]))).replace('.', ""),
            &[&format!("auf {} € brutto", cells[6].replace('.', ","))],
        );
    }
}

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
    project.write("list", "id;name;street;postcode;city;Verbrauch (MWh)\n1;A;Weg 1;12345;Ort;20\n");
    project.fails(LETTERS, &["`Verbrauch (MWh)` does not fit `energy`"]);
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
    assert_eq!(project.snapshot("post").len(), 4);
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
fn own_text_and_own_template_are_used() {
    let project = project(format!("{HEADER}1,*A*,Weg 1,12345,Ort,10000\n2,B,Weg 1,12345,Ort,1\n"));
    project.edit("t.toml", "#letter", "letter = { subject = \"Für {{ customer.name }}\", intro = \"nun {{ cost.gross }} statt {{ cost.previous.gross }}.\" }");
    project.ok("templates brief.typ");
    project.edit("templates/brief.typ", "Mit freundlichen Grüßen", "Herzlich");
    has(&letter(&project, "--only 1", "1"), &["Für *A*", "nun 1.428,00 € statt 1.309,00 €.", "Herzlich"]);
    assert_eq!(project.snapshot("post").len(), 1);
}

#[test]
fn the_window_is_measured_in_the_templates_own_type() {
    // 36 characters of about 0.57 em: 69 mm at 9.5 pt, and 87 mm at 12 pt.
    let project = project(format!(
        "{HEADER}1,A,Weg 1,12345,Ort,1\n2,B,An der langen Beispielpromenade 1234,12345,Ort,1\n"
    ));
    let dry_run = format!("{LETTERS} --dry-run --no-enclosure");
    project.ok("templates brief.typ");
    project.ok(&dry_run);
    project.edit("templates/brief.typ", "size: 9.5pt", "size: 12pt");
    project.fails(&dry_run, &["row 3, column street", "too long for the address window", "invalid rows: 1"]);
}

#[test]
fn letters_of_different_length_each_count_their_own_pages() {
    let project = project(format!("{HEADER}1,Kurz,Weg 1,12345,Ort,1\n2,Lang,Weg 1,12345,Ort,1\n"));
    project.ok("templates brief.typ");
    project.edit(
        "templates/brief.typ",
        "#closing(",
        "#if doc.data.customer.name == \"Lang\" { pagebreak() }\n#closing(",
    );
    project.ok(&format!("{LETTERS} --no-enclosure"));
    let footers = |id: &str| {
        let pages = pdf::pages(&project.bytes(&format!("post/{id}.pdf")));
        pages
            .iter()
            .map(|page| pdf::page_text(page).split_once("Seite ").unwrap().1.to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(footers("1"), ["1 von 1"]);
    assert_eq!(footers("2"), ["1 von 2", "2 von 2"]);
}

#[test]
fn a_name_that_looks_like_pdf_syntax_stays_text() {
    let name = r"a) 3 0 R (b\ 4 0 R";
    let project = project(format!("{HEADER}1,{name},Weg 1,12345,Ort,1\n"));
    project.edit("t.toml", "#letter", "letter.subject = \"{{ customer.name }}\"");
    project.ok(LETTERS);
    let letter = lopdf::Document::load_mem(&project.bytes("post/1.pdf")).unwrap();
    let info = letter.get_dictionary(letter.trailer.get(b"Info").unwrap().as_reference().unwrap()).unwrap();
    assert_eq!(lopdf::decode_text_string(info.get(b"Title").unwrap()).unwrap(), name);
}

#[test]
fn a_detailed_logo_is_stored_once_in_a_print_file() {
    let mut random = fastrand::Rng::with_seed(1);
    let points: String =
        (0..8000).map(|_| format!("{},{} ", random.u32(..10_000), random.u32(..10_000))).collect();
    let logo = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 10000 10000'><polygon points='{points}'/></svg>"
    );
    let project = project(many(5)).and("logo.svg", logo);
    project.edit("t.toml", "GmbH\" }", "GmbH\", logo = \"logo.svg\" }");
    project.ok(&format!("{LETTERS} --no-enclosure --print --split 4"));
    let [four, one] =
        ["001", "002"].map(|number| project.bytes(&format!("post/print/print-{number}.pdf")).len());
    assert!(one > 40_000 && (four - one) / 3 < 10_000, "{four} and {one} bytes");
}

#[test]
fn print_files_are_sorted_padded_split_and_small() {
    let project = project(many(25));
    project.ok(&format!("{LETTERS} --print --split 20"));
    let [first, second] =
        ["001", "002"].map(|number| project.bytes(&format!("post/print/print-{number}.pdf")));
    assert!((first.len() - second.len()) / 15 < 10_000);
    let (pages, each) =
        (pdf::pages(&first), pdf::pages(&project.bytes("post/K1.pdf")).len().next_multiple_of(2));
    assert_eq!(pages.len(), 20 * each);
    for (index, letter) in pages.chunks(each).enumerate() {
        has(&pdf::page_text(&letter[0]), &[&format!("Musterweg {} ", 25 - index)]);
    }
    project.ok(&format!("{LETTERS} --print --no-enclosure"));
    assert_eq!(project.snapshot("post/print").len(), 1);
    assert!(
        pdf::pages(&project.bytes("post/print/print-001.pdf")).iter().skip(1).step_by(2).all(Vec::is_empty)
    );
}

#[test]
fn a_killed_run_resumed_equals_an_undisturbed_one_whatever_the_jobs() {
    let (undisturbed, disturbed) = (project(many(60)), project(many(60)));
    undisturbed.ok(&format!("{LETTERS} --jobs 1 --print"));
    let mut child = disturbed
        .command(&format!("{LETTERS} --jobs 2 --print"))
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    while !disturbed.path("post/K8.pdf").exists() && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    lacks(&disturbed.ok(&format!("{LETTERS} --jobs 3 --print")), &[" 0 already there"]);
    assert!(undisturbed.snapshot("post") == disturbed.snapshot("post"));

    disturbed.edit("list", ",317\n", ",318\n");
    disturbed.write("post/K2.pdf", "cut short");
    has(&disturbed.ok(LETTERS), &["2 written, 58 already there"]);
}

#[test]
fn a_levy_that_ends_and_a_fee_by_formula_show_in_letter_and_sheet() {
    let project = project(
        "id,name,street,postcode,city,energy,Lieferende\n1,A,Weg 1,12345,Ort,1000,31.12.9999\n2,B,Weg 1,12345,Ort,1,31.12.2025\n",
    );
    let levy = "prices.Umlage = { unit = \"ct/kWh\", per = \"energy\", net = 0.30, to = 2025-12-31 }";
    project.edit("t.toml", "#letter", &format!("{levy}\nprices.Kurve = {{ unit = \"ct/kWh\", per = \"energy\", formula = \"G / (1 + energy/1000)\" }}"));
    has(
        &letter(&project, "", "1").replace(' ', ""),
        &["Umlagect/kWh0,300,36entfällt", "Kurvect/kWh50,0059,5055,0065,45+10,0%"],
    );
    assert!(!project.path("post/2.pdf").exists());
    has(&project.sheet("t.toml"), &["Umlage ct/kWh 0,30 – entfällt"]);
}

#[test]
fn an_austrian_issuer_writes_domestic_mail_under_its_own_law() {
    let project = project(
        "id;Anrede;Nachname;Straße;PLZ;Ort;Land;energy\n1;Herr und Frau;Beispiel;Weg 1;5110;Musterdorf;AT;1\n2;;B;Weg 1;1234;Ort;DE;1\n",
    );
    project.edit("t.toml", "GmbH\" }", "GmbH\", country = \"AT\" }");
    project.fails("calc t.toml", &["no VAT rate is known"]);
    project.edit("t.toml", "#letter", "vat = 20");
    let domestic = letter(&project, "", "1");
    has(&domestic, &["Weg 1 5110 Musterdorf", "Sehr geehrte Frau Beispiel, sehr geehrter Herr Beispiel,"]);
    lacks(&(domestic + &project.sheet("t.toml")), &["ÖSTERREICH", "AVBFernwärmeV"]);
    has(&letter(&project, "", "2"), &["01234 ORT DEUTSCHLAND", "Guten Tag,"]);
}
