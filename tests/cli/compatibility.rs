//! What users stored with a release must work in every later one. Files under tests/releases/ are never edited.

use crate::pdf;
use crate::support::*;

fn release() -> Project {
    Project::empty().copying("tests/releases/format-1", "")
}

#[test]
fn stored_tariffs_and_series_give_their_results() {
    let project = release();
    for line in project.read("expected.txt").lines().filter(|line| !line.starts_with('#')) {
        let (command, expected) = line.split_once(" => ").unwrap();
        let result = project.json(command);
        for (pointer, value) in expected.split(' ').map(|pair| pair.split_once('=').unwrap()) {
            assert_eq!(result.pointer(pointer).map(text), Some(value), "{command}: {pointer}");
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
