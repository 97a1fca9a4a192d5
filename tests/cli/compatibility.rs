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
