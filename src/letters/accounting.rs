//! What became of each row of the list.

use indexmap::IndexMap;

use crate::customers::{CustomerList, Fault, Field, Record};
use crate::message::{Message, messages};

/// Of the stretches of rows that are passed over for one reason.
const MOST_STRETCHES_NAMED: usize = 20;

/// A fault of a row, or a doubt about it, with its place.
pub struct Rejection {
    pub row: usize,
    pub id: String,
    pub column: String,
    pub cause: Message,
}

impl Rejection {
    pub(super) fn new(list: &CustomerList, record: Record, fault: Fault) -> Self {
        let column = fault.field.map(|field| list.header_of(&field)).unwrap_or_default();
        Self { row: record.row.number, id: record.text(&Field::Id).to_owned(), column, cause: fault.cause }
    }

    pub fn in_list(&self, list: &CustomerList) -> Message {
        let column = Some(self.column.clone()).filter(|column| !column.is_empty());
        InCell { file: list.name.clone(), row: self.row, column, cause: self.cause.clone() }.into()
    }
}

/// How many of the rows that were planned went which way.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub addressed: usize,
    /// Valid rows that need no letter.
    pub unaffected: usize,
    pub rejected: usize,
    /// Other customers than those whose proofs were asked for.
    pub not_asked_for: usize,
}

impl Tally {
    /// A sum that adds up, and the reasons for passing rows over. Nothing if each row gets its letter.
    pub fn summary(self, list: &CustomerList) -> Vec<Message> {
        let Self { addressed, unaffected, rejected, not_asked_for } = self;
        let (rows, passed_over) =
            (list.rows.len() + list.passed_over.len(), list.passed_over.len() + not_asked_for);
        if addressed == rows {
            return Vec::new();
        }
        let mut lines = vec![RowsAddUp { rows, addressed, unaffected, passed_over, rejected }.into()];
        // By the reason's data, since one kind of reason may name different values.
        let mut by_reason: IndexMap<String, (&Message, Vec<usize>)> = IndexMap::new();
        for (row, reason) in &list.passed_over {
            by_reason.entry(format!("{reason:?}")).or_insert((reason, Vec::new())).1.push(*row);
        }
        for (reason, rows) in by_reason.into_values() {
            lines.push(
                RowsPassedOver { count: rows.len(), reason: reason.clone(), rows: stretches(&rows) }.into(),
            );
        }
        lines
    }
}

/// Such as `2, 5–9`.
fn stretches(rows: &[usize]) -> Vec<String> {
    let mut named = Vec::new();
    for stretch in rows.chunk_by(|row, next| row + 1 == *next) {
        if named.len() == MOST_STRETCHES_NAMED {
            named.push("…".into());
            break;
        }
        named.push(match stretch {
            [first, .., last] => format!("{first}–{last}"),
            _ => stretch[0].to_string(),
        });
    }
    named
}

messages! {
    InCell { file: String, row: usize, column: Option<String>, cause: Message } {
        en: "{file}, row {row}{}: {cause}", column.between(", column ", "");
        de: "{file}, Zeile {row}{}: {cause}", column.between(", Spalte ", "");
    }
    RowsAddUp { rows: usize, addressed: usize, unaffected: usize, passed_over: usize, rejected: usize } {
        en: "{rows} {}: {addressed} with a letter, {unaffected} not affected, {passed_over} passed over, \
             {rejected} rejected", rows.plural("row", "rows");
        de: "{rows} {}: {addressed} mit Brief, {unaffected} nicht betroffen, {passed_over} übergangen, \
             {rejected} abgelehnt", rows.plural("Zeile", "Zeilen");
    }
    RowsPassedOver { count: usize, reason: Message, rows: Vec<String> } {
        en: "  {count} passed over, {} {rows}: {reason}", count.plural("row", "rows");
        de: "  {count} übergangen, {} {rows}: {reason}", count.plural("Zeile", "Zeilen");
    }
}
