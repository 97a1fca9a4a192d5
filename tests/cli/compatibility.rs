//! What users stored with a release must work in every later one. Files under tests/releases/ are never edited.

use crate::pdf;
use crate::support::*;

fn stored(name: &str) -> Project {
    Project::empty().copying(&format!("tests/releases/{name}"), "")
}

fn release() -> Project {
    stored("format-1")
}

#[test]
fn stored_tariffs_and_series_give_their_results() {
    for project in ["format-1", "tariffs-0.2.0", "archive-0.2.0"].map(stored) {
        for line in project.read("expected.txt").lines().filter(|line| !line.starts_with('#')) {
            let (command, expected) = line.split_once(" => ").unwrap();
            let result = project.json(command);
            for (pointer, value) in expected.split(' ').map(|pair| pair.split_once('=').unwrap()) {
                assert_eq!(result.pointer(pointer).map(text), Some(value), "{command}: {pointer}");
            }
        }
    }
}

#[test]
fn stored_real_tariffs_still_give_their_printed_figures() {
    let project = release();
    for name in ["edingen", "holzheim", "mainz-berliner-siedlung", "mannheim-therma", "mvv-netze-gas"] {
        assert_eq!(project.json(&format!("check tariffs/real/{name}.toml"))["errors"], 0, "{name}");
    }
}

#[test]
fn stored_templates_still_find_their_data() {
    let project = release();
    has(
        &project.sheet("tariffs/waerme.toml"),
        &["Eigene Vorlage: 13,03 ct/kWh", "Gültig vom 01.01.2027 bis 31.12.2027"],
    );
    has(
        &pdf::first_page(&project.bytes("out/waerme/2027-01-01/preisblatt.pdf")),
        &["Eigene Vorlage: 13,03 ct/kWh"],
    );
}

#[test]
fn a_template_finds_the_sections_that_the_built_in_ones_pass_over() {
    let project = Project::with(
        r#"document.layout = "network"
        values.L = { base = 100, value = 110, label = "Lohnindex", source = "Beispielamt" }
        prices.A = { unit = "EUR/a", base = 10, formula = "A0 * L/L0" }
        periods = [{ from = 2026-01-01 }]"#,
    );
    let usual = project.sheet("t.toml");
    assert_eq!(usual.matches("Beispielamt").count(), 1);
    lacks(&usual, &["Inhalt", "Indizes und Quellen"]);
    lacks(
        &pdf::first_page(&project.bytes("out/t/2026-01-01/preisblatt.pdf")),
        &["Inhalt", "Indizes und Quellen"],
    );

    project.write(
        "templates/preisblatt.typ",
        r#"#import "theme.typ": *
        #import "blocks.typ": blocks
        #set document(title: "Eigene Vorlage")
        #show: typography
        #for id in ("contents", "sources") {
          let section = json("document.json").sections.find(section => section.id == id)
          heading(section.title)
          blocks(section.blocks)
        }"#,
    );
    project.ok("build t.toml");
    let own = pdf::first_page(&project.bytes("out/t/2026-01-01/preisblatt.pdf"));
    has(&own, &["Inhalt", "Indizes und Quellen", "Lohnindex", "Quelle: Beispielamt"]);
}

#[test]
fn a_stored_archive_opens_whole() {
    let project = release();
    assert_eq!(project.ok("verify").matches(": ok").count(), 3);
    has(
        &project.ok("diff tariffs/waerme.toml"),
        &["waerme 2026-01-01 v2 (kept as published): 1 price differs"],
    );
    // 10.66 became 10.61 ct/kWh: 9.20 + 1.75 VAT for 18,400 kWh, and 26.00 + 4.94 for 52,000.
    has(
        &project.ok("letters tariffs/waerme.toml --customers customers.csv --correction --on 2026-01-01"),
        &["credits 41.89 EUR"],
    );
    has(&project.ok("publish tariffs/waerme.toml"), &["nothing was added"]);
}

#[test]
fn stored_sheets_of_each_sector_say_what_their_keys_ask_for() {
    let project = stored("tariffs-0.2.0");
    assert_eq!(project.json("check")["errors"], 0);
    for (name, words) in [
        ("strom", ["Grundversorgung", "Das Netzentgelt steigt."]),
        ("gas", ["Bestabrechnung", "13,09"]),
        ("netz", ["unter 2.500", "23:00–05:00 Uhr"]),
        ("wasser", ["nach Aufwand", "898,80"]),
        ("waerme", ["endgültig", "0,180 kg CO₂/kWh"]),
    ] {
        has(&project.sheet(&format!("tariffs/{name}.toml")), &words);
    }
}

#[test]
fn stored_settings_for_lists_and_paper_give_the_same_letters() {
    let project = stored("tariffs-0.2.0");
    let letters = |name: &str| {
        project
            .ok(&format!("letters tariffs/{name}.toml --customers customers/{name}.csv --out {name} --print"))
    };
    // Simplex, with a short form. The third row is another product's.
    has(&letters("strom"), &["2 letters", "2 × 3 sheets", "Produkt is `Gas`"]);
    // 90 * 875 / 850 = 92.6, and 140 * 1365 / 1325 = 144.2
    has(&project.read("strom/manifest.csv"), &["850.00,1011.50,875.00,1041.25,93,", "1365.00,1624.35,144,"]);
    let first = pdf::first_page(&project.bytes("strom/1.pdf"));
    has(&first, &["Postfach 1", "0047", "11-mal im Jahr"]);
    lacks(&first, &["Akte"]);
    // The second contract has a base price of 800 in the place of 400.
    letters("waerme");
    has(&project.read("waerme/manifest.csv"), &["1530.00,1820.70,1639.00,", "1930.00,2296.70,2039.00,"]);
}

#[test]
fn a_stored_series_keeps_its_title_its_own_column_and_its_record() {
    let project = stored("tariffs-0.2.0").and("neu.csv", "2027;104,5\n");
    let before = project.read("tariffs/indices/lohn.csv");
    project.ok("index import neu.csv --name lohn --retrieved 2027-12-01");
    assert_eq!(
        project.read("tariffs/indices/lohn.csv"),
        before + "2027,104.5,,,2027-12-01,Erfundene Werte,,,,\n"
    );
}

#[test]
fn stored_settlements_say_what_each_customer_has_paid() {
    let project = stored("archive-0.2.0");
    assert_eq!(project.ok("verify").matches(": ok").count(), 6);
    has(&project.ok("publish tariffs/nah.toml"), &["nothing was added"]);
    has(&project.read("published/index.html"), &["ersetzt durch das Preisblatt ab 01.01.2027"]);
    // 10.50 ct became 11.00 and then 10.30. Customer 1 was charged the rise, once a waiver had been withdrawn; it was
    // waived for 2; and 3 was in no settlement. Each has 10,000 kWh.
    let settle = "letters tariffs/nah.toml --customers customers.csv --correction --on 2026-01-01";
    project.fails(settle, &["row 4", "--billed-version"]);
    has(&project.ok(&format!("{settle} --billed-version 1")), &["credits 130.90 EUR", "waived -59.50 EUR"]);
    has(
        &project.read("out/nah/2026-01-01/corrections-4/billing.csv"),
        &[
            "1,2026-01-01,2026-12-31,19,-70.00",
            "2,2026-01-01,2026-12-31,19,-20.00",
            "3,2026-01-01,2026-12-31,19,-20.00",
        ],
    );
}

#[test]
fn an_interrupted_run_is_finished_under_its_own_date() {
    let project = stored("archive-0.2.0");
    // Three times 1,030.00 and 1,200.00, with 19 %.
    has(&project.ok("letters tariffs/nah.toml --customers customers.csv"), &["3677.10 -> 4284.00 EUR"]);
    for id in 1..=3 {
        let letter = project.bytes(&format!("out/nah/2027-01-01/letters/{id}.pdf"));
        has(&pdf::first_page(&letter), &["04.11.2026", "1.428,00 €"]);
    }
    assert!(!project.path("out/nah/2027-01-01/letters/.unfinished").exists());
}

/// Each alone among the built-in ones, as the manual advises, and all together.
fn released_templates_work(folder: &str) {
    const TARIFF: &str = "tariffs/musterstadt.toml";
    let released = files_in(&repository().join("tests/releases").join(folder));
    let whole_text =
        |bytes: &[u8]| -> String { pdf::pages(bytes).iter().map(|page| pdf::page_text(page)).collect() };
    for files in released.chunks(1).chain([released.as_slice()]) {
        let project = Project::shipped().copying("customers", "customers");
        for file in files {
            project.write(
                format!("templates/{}", file.file_name().unwrap().display()),
                std::fs::read(file).unwrap(),
            );
        }
        project.ok(&format!("publish {TARIFF}"));
        has(&project.read("published/index.html"), &["neuestes Preisblatt"]);
        let version = "published/musterstadt/2027-01-01/v1/preisblatt";
        for text in [
            visible(&project.read(&format!("{version}.html"))),
            whole_text(&project.bytes(&format!("{version}.pdf"))),
        ] {
            has(&text, &["Brennstoffkosten", "Haustarif", "Netzverluste"]);
        }
        if files.iter().any(|file| file.extension().unwrap() == "typ") {
            project.ok(&format!(
                "letters {TARIFF} --customers customers/musterstadt.csv --only 000101 --out post"
            ));
            has(
                &whole_text(&project.bytes("post/000101.pdf")),
                &["Ihre Jahreskosten", "Ihr Abschlag", "Netzverluste"],
            );
        }
    }
}

#[test]
fn the_templates_of_0_1_0_work() {
    released_templates_work("templates-0.1.0");
}

#[test]
fn the_templates_of_0_2_0_work() {
    released_templates_work("templates-0.2.0");
}

#[test]
fn the_library_keeps_its_released_signatures_and_traits() {
    use preisblatt::{Cost, Decimal, Error, Price, Tariff};
    use std::fmt::Debug;
    use std::panic::{RefUnwindSafe, UnwindSafe};

    fn is_plain<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>(value: T) -> T {
        value
    }
    fn is_data<T: Clone + Eq>(value: T) -> T {
        value
    }
    let tariff: Tariff = is_plain(Tariff::open(repository().join("tariffs/holzheim.toml")).unwrap());
    let Price { id, unit, net, gross, .. } =
        is_data(is_plain(tariff.prices(Some("2025-01-01")).unwrap().remove(0)));
    let figures: [Decimal; 2] = [net, gross];
    assert_eq!(format!("{id} {unit} {figures:?}"), "GP.start EUR/month [58.32, 69.40]");
    // 12 × 27.62 EUR + 10,000 kWh × 10.80 ct
    let cost = tariff.cost(None, &[("product", "spar"), ("energy", "10000")]).unwrap();
    let Cost { net, vat, gross, .. } = is_data(is_plain(cost));
    assert_eq!(format!("{net} {vat} {gross}"), "1411.44 268.17 1679.61");
    let error: Error = is_plain(tariff.prices(Some("gestern")).unwrap_err());
    assert!(Box::<dyn std::error::Error + Send + Sync>::from(error).to_string().starts_with("error: "));
    let _: fn([&'static str; 2]) -> std::process::ExitCode = preisblatt::run;
}
