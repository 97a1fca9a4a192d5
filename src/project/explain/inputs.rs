//! The figures that go into a formula, each with where it comes from.

use std::path::PathBuf;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::steps::RoundedTo;
use super::{Block, Line, number, verbatim};
use crate::calc::{Conversion, Input, Origin, Subject, Term};
use crate::message::{Choice, Figure, Message, Remedy, messages};
use crate::number::Mode;
use crate::series::{Interval, Reading};
use crate::tariff::Every;

const ENTRIES_IN_A_LINE: usize = 4;

pub fn block(inputs: &[Input]) -> Block {
    let lines = Input::with_nested(inputs).into_iter().map(line).collect();
    Block::Figures { title: InputsTitle {}.into(), lines, footer: None }
}

pub fn figure(term: &Term) -> Figure {
    term.decimal.map_or_else(|| number(&term.exact), |decimal| Figure(decimal.to_string()))
}

fn line(Input { symbol, term }: &Input) -> Line {
    let base_of = |label: &str| Message::from(BaseOfInput { label: label.to_owned() });
    let (label, sources) = match term.subject {
        Subject::Value(value) => (verbatim(&value.label), vec![&value.source, &value.link]),
        Subject::ValueBase(value) => (base_of(&value.label), vec![&value.base_note]),
        Subject::Price(price, _) => (verbatim(&price.label), Vec::new()),
        Subject::PriceBase(price, _) => (base_of(&price.label), vec![&price.base_note]),
    };
    let mut marks = vec![label];
    marks.extend(term.index_base.as_ref().map(verbatim));
    if term.provisional {
        marks.push(ProvisionalInput {}.into());
    }
    let mut notes = origin(term);
    notes.extend(sources.into_iter().flatten().map(verbatim));
    let place = match term.origin {
        Origin::Typed(place) | Origin::YearTable(place) => Some(place.clone()),
        _ => None,
    };
    Line {
        name: verbatim(symbol),
        figure: figure(term),
        text: Some(InputMarks { marks }.into()),
        notes,
        place,
    }
}

pub fn origin(term: &Term) -> Vec<Message> {
    let date = term.date;
    let mut notes: Vec<Message> = Vec::new();
    match &term.origin {
        Origin::Typed(place) => notes.push(TypedAt { place: place.to_string() }.into()),
        Origin::Assumed => notes.push(GivenWithSet { name: name(term) }.into()),
        Origin::YearTable(place) => {
            notes.push(EntryForYear { year: date.year(), place: place.to_string() }.into())
        }
        Origin::Count(schedule) => {
            notes.push(CountOfDates { every: schedule.every, from: schedule.from, to: date }.into());
        }
        Origin::Formula(calculation) => {
            notes.push(ComputedByFormula { date, place: calculation.formula.place.to_string() }.into());
        }
        Origin::Price => notes.push(RoundedNetOfPeriod { from: date }.into()),
        Origin::GrossPrice => notes.push(GrossOfPeriod { from: date }.into()),
        Origin::Held(earlier) => {
            notes.push(HeldAtValueOf { date: earlier.date }.into());
            notes.extend(origin(earlier));
        }
        Origin::Series(reading) => {
            if let Subject::Value(value) | Subject::ValueBase(value) = term.subject
                && let Some(file) = value.series_file()
            {
                notes.push(FromSeriesFile { file: file.path.clone() }.into());
            }
            notes.extend(entries(reading));
        }
        Origin::Rebased(old, Conversion::LongSeries(new)) => {
            notes.push(RebasedByLongSeries { old: figure(old) }.into());
            // These end with the rounding, which is not to be said twice.
            notes.extend(origin(new));
            return notes;
        }
        Origin::Rebased(old, Conversion::Link { factor, overlap }) => {
            let ratio = overlap
                .as_deref()
                .map(|[was, is]| LinkRatio { new: number(&is.mean), old: number(&was.mean) }.into());
            notes.push(RebasedByFactor { old: figure(old), factor: number(factor), ratio }.into());
            notes.extend(origin(old));
        }
    }
    if let (Some(before), Some(after)) = (&term.unrounded, term.decimal) {
        notes.push(RoundedTo { value: number(before), mode: Mode::HalfUp, places: after.scale() }.into());
    }
    notes
}

fn name(term: &Term) -> String {
    match term.subject {
        Subject::Value(value) | Subject::ValueBase(value) => value.name.clone(),
        Subject::Price(price, _) | Subject::PriceBase(price, _) => price.name.clone(),
    }
}

fn entries(reading: &Reading) -> Vec<Message> {
    let mut notes = Vec::new();
    for parts in reading.parts.chunks(ENTRIES_IN_A_LINE) {
        let entries = parts
            .iter()
            .map(|part| SeriesEntry { period: part.interval, value: part.value, weight: part.weight }.into());
        notes.push(SeriesEntries { entries: entries.collect() }.into());
    }
    if reading.parts.len() > 1 {
        notes.push(MeanOfEntries { count: reading.parts.len(), mean: number(&reading.mean) }.into());
    }
    notes
}

messages! {
    InputsTitle {} {
        en: "Inputs";
        de: "Ausgangswerte";
    }
    InputMarks { marks: Vec<Message> } {
        en: "{marks}";
        de: "{marks}";
    }
    BaseOfInput { label: String } {
        en: "base of {label}";
        de: "{label} (Basis)";
    }
    ProvisionalInput {} {
        en: "provisional";
        de: "vorläufig";
    }
    TypedAt { place: String } {
        en: "typed at {place}";
        de: "eingetragen in {place}";
    }
    GivenWithSet { name: String } {
        en: "given with --set";
        de: "als Wert für {name} mit --set angenommen";
        form: "als Wert für {name} angenommen";
        remedy: Remedy::Choose(Choice::Figure { name: name.clone() });
    }
    EntryForYear { year: i16, place: String } {
        en: "the entry for {year} at {place}";
        de: "der Eintrag für {year} in {place}";
    }
    CountOfDates { every: Every, from: Date, to: Date } {
        en: "one for each {every} from {from} to {to}";
        de: "eins je {every} vom {from} bis zum {to}";
    }
    ComputedByFormula { date: Date, place: String } {
        en: "computed for {date} by the formula at {place}";
        de: "für den {date} berechnet nach der Formel in {place}";
    }
    RoundedNetOfPeriod { from: Date } {
        en: "the rounded net price of the period from {from}";
        de: "der gerundete Nettopreis des Preiszeitraums ab {from}";
    }
    HeldAtValueOf { date: Date } {
        en: "held at its value of {date}";
        de: "festgehalten auf dem Stand vom {date}";
    }
    FromSeriesFile { file: PathBuf } {
        en: "from {file}";
        de: "aus {file}";
    }
    GrossOfPeriod { from: Date } {
        en: "the gross price of the period from {from}";
        de: "der Bruttopreis des Preiszeitraums ab {from}";
    }
    RebasedByLongSeries { old: Figure } {
        en: "rebased from {old}: taken again from the long series";
        de: "umbasiert, zuvor {old}: neu der langen Reihe entnommen";
    }
    RebasedByFactor { old: Figure, factor: Figure, ratio: Option<Message> } {
        en: "rebased: {old} times the link factor {factor}{}", ratio.between(" (", ")");
        de: "umbasiert: {old} mal Verkettungsfaktor {factor}{}", ratio.between(" (", ")");
    }
    LinkRatio { new: Figure, old: Figure } {
        en: "{new} / {old}";
        de: "{new} / {old}";
    }
    SeriesEntry { period: Interval, value: Decimal, weight: Option<Decimal> } {
        en: "{period}: {value}{}", weight.between(" (weight ", ")");
        de: "{period}: {value}{}", weight.between(" (Gewicht ", ")");
    }
    SeriesEntries { entries: Vec<Message> } {
        en: "{}", entries.joined("   ");
        de: "{}", entries.joined("   ");
    }
    MeanOfEntries { count: usize, mean: Figure } {
        en: "mean of {count} values: {mean}";
        de: "Mittel aus {count} Werten: {mean}";
    }
}
