//! The data basis: each value with its source, its base value and the time it refers to.

use super::Draft;
use crate::calc::{Input, Origin, Subject, Term};
use crate::document::math::symbol_text;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german};
use crate::series::Reading;
use crate::tariff::Value;

pub fn data(sheet: &Sheet) -> Draft {
    Draft::new("Datenbasis").body(values_table(sheet, &sheet.list.inputs(), false).into_iter().collect())
}

type Figure<'a> = (&'a Value, &'a Term<'a>);

/// The figures of one value. Two schedules, or a hold, give it several.
#[derive(Default)]
struct Figures<'a> {
    bases: Vec<Figure<'a>>,
    previous: Vec<Figure<'a>>,
    current: Vec<Figure<'a>>,
}

impl<'a> Figures<'a> {
    fn of(name: &str, inputs: &[&'a Input]) -> Self {
        let mut figures = Self::default();
        for input in inputs {
            let (value, column) = match input.term.subject {
                Subject::ValueBase(value) => (value, &mut figures.bases),
                Subject::Value(value) if input.symbol.previous => (value, &mut figures.previous),
                Subject::Value(value) => (value, &mut figures.current),
                _ => continue,
            };
            if value.name == name {
                column.push((value, &input.term));
            }
        }
        // A factor has its own equation, with its result.
        if figures.bases.is_empty() && figures.previous.is_empty() {
            figures.current.retain(|(_, term)| term.calculation().is_none());
        }
        figures
    }

    fn lines(&self) -> usize {
        self.bases.len().max(self.previous.len()).max(self.current.len())
    }
}

/// Whether the data basis has a line for the value `name`.
pub fn is_in_table(name: &str, inputs: &[&Input]) -> bool {
    Figures::of(name, inputs).lines() > 0
}

/// `None` if no value went in.
pub fn values_table(sheet: &Sheet, inputs: &[&Input], is_under_price: bool) -> Option<Block> {
    let columns = vec![
        Column::new(if is_under_price { "Datenbasis" } else { "Größe" }, Role::Wide),
        Column::number("Basiswert"),
        Column::number("Vorwert"),
        Column::number("Wert"),
    ];
    let mut table = Table::new("Datenbasis", columns);
    let shared_source = shared_source(sheet, inputs).filter(|_| sheet.prints("sources") || is_under_price);
    for name in sheet.tariff.values.keys() {
        let figures = Figures::of(name, inputs);
        for line in 0..figures.lines() {
            let entries = [&figures.bases, &figures.previous, &figures.current]
                .map(|column| column.get(line).or(column.last()));
            let Some((value, term)) = entries.iter().rev().flatten().next() else { continue };
            let mut label = Cell::new(label(value, term));
            if line == 0 && (sheet.prints("sources") || is_under_price) {
                let description =
                    sheet.writer.line(value.description.as_ref().filter(|_| sheet.prints("sources")));
                let own_source = shared_source.is_none().then(|| source(value, term.reading()));
                label.detail = Text::join([description, own_source.into()], " ");
            }
            let mut cells = vec![label];
            cells.extend(
                entries
                    .map(|entry| entry.map(|(value, term)| figure(sheet, value, term)).unwrap_or_default()),
            );
            table.push(RowStyle::Plain, cells);
        }
    }
    table.notes.extend(shared_source);
    if !is_under_price && inputs.iter().any(|input| matches!(input.term.subject, Subject::ValueBase(_))) {
        table.notes.push("In den Formeln kennzeichnet eine tiefgestellte 0 den Basiswert.".into());
    }
    (!table.rows.is_empty()).then(|| table.finish())
}

/// The source of all values in the table, if they are several and have the same.
fn shared_source(sheet: &Sheet, inputs: &[&Input]) -> Option<Text> {
    let mut sources = Vec::new();
    for name in sheet.tariff.values.keys() {
        let Figures { current, previous, bases } = Figures::of(name, inputs);
        if let Some((value, term)) = current.first().or(previous.first()).or(bases.first()) {
            sources.push(source(value, term.reading()));
        }
    }
    let is_shared = sources.len() > 1 && sources.iter().all(|other| *other == sources[0]);
    sources.pop().filter(|source| is_shared && !source.is_empty())
}

/// "L  Lohnindex (2020 = 100)".
fn label(value: &Value, term: &Term) -> Text {
    let mut text = symbol_text(&value.name, &[]).bold();
    if value.label != value.name {
        text = text.and("\u{2002}").and(&value.label);
    }
    match (&value.unit, &term.index_base) {
        (Some(unit), _) => text.and(format!(" in {unit}")),
        (None, Some(base)) => text.and(format!(" ({})", german::index_base(base))),
        (None, None) => text,
    }
}

/// Label and details, for a value that has no line in the data basis.
pub fn description(sheet: &Sheet, value: &Value, reading: Option<&Reading>) -> Option<Text> {
    let label = (value.label != value.name).then(|| Text::from(format!("{}.", value.label)).bold());
    Some(Text::join([label.into(), details(sheet, value, reading)], " ")).filter(|text| !text.is_empty())
}

/// What a value is, and who publishes it.
fn details(sheet: &Sheet, value: &Value, reading: Option<&Reading>) -> Text {
    Text::join([sheet.writer.line(value.description.as_ref()), source(value, reading)], " ")
}

fn source(value: &Value, reading: Option<&Reading>) -> Text {
    let provenance =
        reading.map(|reading| &reading.provenance).filter(|provenance| !provenance.source.is_empty());
    let recorded = provenance.map(|provenance| {
        let kind = if provenance.table.contains('-') { "Tabelle" } else { "Statistik" };
        let table = (!provenance.table.is_empty()).then(|| format!("{kind} {}", provenance.table));
        Text::join([Some(provenance.source.clone()), table, Some(provenance.code.clone())], ", ")
    });
    let name = value.source.as_ref().map(Text::from).or(recorded);
    let parts = Text::join([name, value.link.as_deref().map(Text::link)], ", ");
    if parts.is_empty() { parts } else { Text::from("Quelle: ").and(parts) }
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
