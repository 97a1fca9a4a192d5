//! The data basis: each value beside its base value and the time it refers to.

use super::Draft;
use crate::calc::{Input, Origin, Subject, Term};
use crate::document::math::symbol_text;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german};
use crate::tariff::Value;

pub fn data(sheet: &Sheet) -> Draft {
    Draft::new("Datenbasis").body(values_table(sheet, &sheet.list.inputs(), false).into_iter().collect())
}

/// `None` if no value went in.
pub fn values_table(sheet: &Sheet, inputs: &[&Input], with_links: bool) -> Option<Block> {
    let mut table = Table::new(
        "Datenbasis",
        vec![
            Column::new(if with_links { "Datenbasis" } else { "Größe" }, Role::Wide),
            Column::new("Einheit", Role::Text),
            Column::number("Basiswert"),
            Column::number("Vorwert"),
            Column::number("Wert"),
        ],
    );
    for name in sheet.tariff.values.keys() {
        let terms = |base: bool, previous: bool| -> Vec<(&Value, &Term)> {
            let of_value = inputs.iter().filter_map(|input| match input.term.subject {
                Subject::Value(value) if !base && input.symbol.previous == previous => {
                    Some((value, &*input.term))
                }
                Subject::ValueBase(value) if base => Some((value, &*input.term)),
                _ => None,
            });
            of_value.filter(|(value, _)| value.name == *name).collect()
        };
        // Two schedules, or a hold, give one value several figures.
        let columns = [terms(true, false), terms(false, true), terms(false, false)];
        for line in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let entries = columns.each_ref().map(|column| column.get(line).or(column.last()));
            let Some((value, term)) = entries.iter().rev().flatten().next() else { continue };
            // A factor has its own equation, with its result.
            if term.calculation().is_some() && columns[..2].iter().all(Vec::is_empty) {
                continue;
            }
            let label = Text::join(
                [symbol_text(name, &[]).bold(), Some(&value.label).filter(|label| *label != name).into()],
                "\u{2002}",
            );
            let link = value
                .link
                .as_deref()
                .map(Text::link)
                .or(value.source.as_ref().map(Text::from))
                .filter(|_| with_links);
            let unit = value.unit.clone().or(term.index_base.as_deref().map(german::index_base));
            let figures = entries
                .map(|entry| entry.map(|(value, term)| figure(sheet, value, term)).unwrap_or_default());
            table.push(
                RowStyle::Plain,
                [Cell::new(label).with(link), Cell::new(unit)].into_iter().chain(figures).collect(),
            );
        }
    }
    if !with_links && inputs.iter().any(|input| matches!(input.term.subject, Subject::ValueBase(_))) {
        table.notes.push("In den Formeln kennzeichnet eine tiefgestellte 0 den Basiswert.".into());
    }
    (!table.rows.is_empty()).then(|| table.finish())
}

fn figure(sheet: &Sheet, value: &Value, term: &Term) -> Cell {
    let shown =
        format!("{}{}", if sheet.figures.is_exact(term) { "" } else { "≈\u{a0}" }, sheet.figures.show(term));
    let is_base = matches!(term.subject, Subject::ValueBase(_));
    let remarks = [
        reference(value, term),
        is_rebased(term).then(|| "umbasiert".into()),
        matches!(term.origin, Origin::Held(_)).then(|| "festgehalten".into()),
        (term.provisional && term.calculation().is_none()).then(|| "vorläufig".into()),
    ];
    (if is_base { Cell::new(shown) } else { Cell::bold(shown) }).with(Text::join(remarks, ", "))
}

fn is_rebased(term: &Term) -> bool {
    match &term.origin {
        Origin::Held(earlier) => is_rebased(earlier),
        origin => matches!(origin, Origin::Rebased(..)),
    }
}

/// The time that a figure stands for.
pub fn reference(value: &Value, term: &Term) -> Option<String> {
    match (&term.origin, term.subject, term.reading()) {
        (_, Subject::ValueBase(_), _) if value.base_note.is_some() => value.base_note.clone(),
        (.., Some(reading)) => Some(german::span(reading.span)),
        (Origin::Rebased(earlier, _) | Origin::Held(earlier), ..) => reference(value, earlier),
        (_, Subject::ValueBase(_), _) => None,
        (Origin::YearTable(_), ..) => Some(format!("Jahr {}", term.date.year())),
        (Origin::Count(schedule), ..) => Some(format!("seit {}", german::date(schedule.from))),
        (Origin::Formula(_), ..) => Some("berechnet".into()),
        _ => value.window.as_ref().map(|window| german::span(window.span(term.date))),
    }
}
