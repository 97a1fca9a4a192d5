//! From a list to letters. All customers are invented.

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
pub const HEADER: &str = "id,name,street,postcode,city,energy\n";
pub const LETTERS: &str = "letters t.toml --customers list --out post";

pub fn project(list: impl AsRef<[u8]>) -> Project {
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

pub fn letter(project: &Project, options: &str, id: &str) -> String {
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
            "Der Gasindex ist von 100 auf 110 gestiegen. Das erhöht den Preis um 1,00 ct/kWh netto.",
        ],
    );
    has(
        &text,
        &[
            "von 109,00 € auf 119,00 €",
            "vom 31.12.2025 können Sie uns bis zum 14.01.2026",
            "Messpreis, klein",
        ],
    );
    lacks(&text, &["groß"]);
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
fn an_instalment_is_named_only_where_it_was_worked_out() {
    let project = project(
        "id,name,street,postcode,city,energy,instalment\n1,A,Weg 1,12345,Ort,,200\n2,B,Weg 1,12345,Ort,1,144.60\n",
    );
    lacks(&letter(&project, "--no-enclosure", "1"), &["Abschlag"]);
    has(&project.read("post/manifest.csv"), &["1,1.pdf,1,,,,,,"]);
    // 119.12 to 119.13 gross
    has(&letter(&project, "--no-enclosure", "2"), &["Abschlag bleibt bei 144,60 €"]);
}

#[test]
fn a_new_customer_is_not_told_of_prices_they_never_paid() {
    let project = project(
        "id,name,street,postcode,city,energy,instalment,supply_from\n1,A,Weg 1,12345,Ort,10000,100,2025-03-01\n2,B,Weg 1,12345,Ort,10000,100,2026-03-01\n",
    );
    project.edit("t.toml", "#letter", "letter.reading_days = 14");
    let text = letter(&project, "--no-enclosure --on 2025-01-01", "1");
    has(&text, &["ab dem 1. März 2025 gelten für Sie"]);
    assert!(!project.path("post/2.pdf").exists());
    let text = letter(&project, "--no-enclosure", "2");
    has(&text, &["ab dem 1. März 2026 gelten für Sie", "1.428,00 € brutto im Jahr"]);
    lacks(&text, &["bisher", "Abschlag", "Zählerstand", "Gasindex"]);
    has(&letter(&project, "--no-enclosure", "1"), &["bisher", "Abschlag", "Zählerstand", "Gasindex"]);
}

#[test]
fn a_change_of_vat_inside_the_period_is_announced_and_has_a_letter_of_its_own() {
    let project = project(format!("{HEADER}1,A,Weg 1,12345,Ort,10000\n"));
    let tariff = TARIFF
        .replace("2025-", "2023-")
        .replace("2026-", "2024-")
        .replace("#letter", "letter.reading_days = 14");
    project.write("t.toml", format!("{HEAD}{tariff}"));
    // 1100 and then 1200 net, at 7 % and from April at 19 %
    has(
        &letter(&project, "--no-enclosure", "1"),
        &[
            "zum 1. Januar 2024",
            "um 107,00 € (9,1 %) auf 1.284,00 €",
            "Ab dem 1. April 2024 beträgt die Umsatzsteuer 19 %",
        ],
    );
    project.ok("letters t.toml --customers list --on 2024-05-15 --date 2024-03-01");
    let text = pdf::first_page(&project.bytes("out/t/2024-04-01/letters/1.pdf"));
    has(
        &text,
        &[
            "zum 1. April 2024",
            "um 144,00 € (11,2 %) auf 1.428,00 €",
            "steigt von 7 % auf 19 %",
            "vom 31.03.2024",
        ],
    );
    lacks(&text, &["Januar", "Gasindex"]);
}

#[test]
fn a_change_without_a_clause_asks_for_a_reason_and_a_changed_proof_for_a_new_run() {
    let project = project(format!("{HEADER}1,A,Weg 1,12345,Ort,10000\n"));
    assert_eq!(project.run(&format!("{LETTERS} --no-enclosure")).stderr.matches("says why").count(), 0);
    project.edit("t.toml", "values.G = 110", "values.G = 100\nprices.\"MP.klein\" = 120");
    let run = project.run(&format!("{LETTERS} --no-enclosure --only 1"));
    has(&run.stderr, &["no clause says why", "1.pdf is no longer the letter in the manifest"]);
}

#[test]
fn large_figures_and_long_addresses_overprint_nothing() {
    let delivery = "An der sehr langen Beispielpromenade 114 im Hinterhaus ".repeat(6);
    let project = project(format!(
        "id,name,street,postcode,city,energy,delivery_street\n1,A,Weg 1,12345,Ort,900000000,{delivery}\n"
    ));
    project.edit("t.toml", "label = \"Arbeitspreis\"", "label = \"Konzessionsabgabe\", rounding.places = 4");
    project.ok(&format!("{LETTERS} --no-enclosure"));
    let page = pdf::pages(&project.bytes("post/1.pdf")).remove(0);
    let at = |text: &str| page.iter().find(|piece| piece.text.starts_with(text)).unwrap();
    assert!(at("Prüffall").y > at("Datum").y + 5.0);
    // The word is some 29 mm wide.
    assert!(at("ct/kWh").x > at("Konzessionsabgabe").x + 29.0);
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
    let manifest = project.read("post/manifest.csv");
    let rows: Vec<&str> = manifest.lines().skip(1).collect();
    assert_eq!(rows.len(), customers.len());
    for (row, (energy, power, meter)) in rows.into_iter().zip(&customers) {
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
    has(&project.sheet("t.toml"), &["„Umlage“ entfällt (bisher 0,30 ct/kWh netto)"]);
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
