//! Numbers, formulas and whole tariffs.

use std::path::Path;
use std::sync::Arc;

use rust_decimal::Decimal;

use crate::calc::{Calculator, PriceList};
use crate::calendar::add_months;
use crate::cost::{Cost, Customer, billing_json, changed_terms, stretches};
use crate::diagnostic::{Place, Report, Source};
use crate::files::{ProjectFolder, Unsaved, decode};
use crate::formula::{Formula, weights};
use crate::message::{Field, Language};
use crate::number::{DecimalMark, parse_number, whole};
use crate::series::Interval;
use crate::tariff::Tariff;

const TARIFFS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tariffs");
const PERIODS_PRICED: usize = 3;

/// A number keeps its digits, and is the same when it is written and read again. So is a period.
pub fn number(bytes: &[u8]) {
    let text = decode(bytes);
    let digits =
        |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "").trim_start_matches('0').to_owned();
    for mark in [None, Some(DecimalMark::Point), Some(DecimalMark::Comma)] {
        let Ok(number) = parse_number(&text, mark) else { continue };
        assert_eq!(digits(&number.to_string()), digits(&text));
        assert!(!number.is_zero() || number.is_sign_positive());
        assert_eq!(parse_number(&number.show(Language::English), Some(DecimalMark::Point)), Ok(number));
        assert_eq!(parse_number(&number.show(Language::German), Some(DecimalMark::Comma)), Ok(number));
    }
    if let Ok(period) = Interval::parse(&text) {
        assert_eq!(Interval::parse(&period.show(Language::English)), Ok(period));
        assert_eq!(Interval::parse(&period.show(Language::German)), Ok(period));
    }
}

/// Each part of a formula has its place in the text, and the whole has the same value in brackets.
pub fn formula(bytes: &[u8]) {
    let text = decode(bytes);
    let source = Arc::new(Source { name: "formula".into(), text: text.to_string() });
    let place = Place::new(&source, 0..text.len());
    let formula = match Formula::parse(&text, &place) {
        Ok(formula) => formula,
        Err(fault) => return show(&fault.into()),
    };
    for part in formula.root.parts() {
        assert!(!formula.text_of(part).is_empty());
    }
    weights(&formula.root, &|symbol| symbol.name.ends_with("P0"), &|_| None);
    let value = |formula: &Formula| formula.root.evaluate(&|symbol| whole(symbol.name.len() as i64)).ok();
    if let Ok(bracketed) = Formula::parse(&format!("({text})"), &place) {
        assert_eq!(value(&bracketed), value(&formula));
    }
}

/// A tariff that is refused says why. In one that is priced, causes and costs add up.
pub fn tariff(bytes: &[u8]) {
    let mut report = Report::default();
    let Some(tariff) = read_tariff(&decode(bytes), &mut report) else {
        assert!(report.error_count() > 0);
        return show(&report);
    };
    // Like `check`, this goes on after an error.
    if tariff.has_sound_periods {
        let calculator = Calculator::new(&tariff);
        for period in tariff.timeline.periods.iter().take(PERIODS_PRICED) {
            if let Some(list) = report.keep(calculator.prices(period.from))
                && report.error_count() == 0
            {
                compare_with_previous(&calculator, &list);
                charge(&calculator, &list);
            }
        }
    }
    show(&report);
}

/// As if it lay among the shipped tariffs, whose series it may name.
pub fn read_tariff(text: &str, report: &mut Report) -> Option<Tariff> {
    let folder = Path::new(TARIFFS);
    let path = folder.join("fuzzed.toml");
    let unsaved = Unsaved::new([(path.clone(), text.to_owned())].into_iter());
    Tariff::read_in(ProjectFolder::around(&path, folder, &unsaved).unwrap(), &path, report)
}

pub fn show(report: &Report) {
    for diagnostic in report.iter().take(3) {
        assert!(!diagnostic.word(Language::German).is_empty());
        for edit in diagnostic.hints.iter().filter_map(|hint| hint.edit.as_ref()) {
            assert!(edit.place.source.text.get(edit.place.range.clone()).is_some());
        }
    }
}

fn compare_with_previous<'t>(calculator: &Calculator<'t>, list: &PriceList<'t>) {
    assert!(changed_terms(list, list).is_empty());
    let Some(previous) = calculator.previous_prices(list) else { return };
    for causes in list.causes_since(&previous).values() {
        assert_eq!(causes.parts.iter().map(|part| part.amount).sum::<Decimal>(), causes.new - causes.old);
    }
}

fn charge<'t>(calculator: &Calculator<'t>, list: &PriceList<'t>) {
    let tariff = list.tariff;
    let mut customer = Customer::default();
    for (name, _) in tariff.given_quantities() {
        customer.quantities.insert(name.clone(), Decimal::new(12_345, 1));
    }
    for (name, category) in &tariff.categories {
        if let Some(option) = category.options.keys().next() {
            customer.categories.insert(name.clone(), option.clone());
        }
    }
    billing_json(list);
    let dated = stretches(calculator, list.from, add_months(list.from, 7))
        .and_then(|stretches| Cost::of_stretches(tariff, &stretches, &customer));
    for cost in [Cost::of_year(list, &customer), Cost::once(list, &customer), dated].into_iter().flatten() {
        assert_eq!(cost.lines.iter().map(|line| line.net).sum::<Decimal>(), cost.net);
        assert_eq!(cost.net + cost.vat, cost.gross);
    }
}
