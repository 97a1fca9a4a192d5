//! Tells customers from the other rows of a list. In doubt a row is a customer, and is then refused by name.

use rust_decimal::Decimal;

use super::columns::{Columns, Header};
use super::field::Field;
use super::headers::Headers;
use super::messages::{FillerRow, HiddenRow, NoteRow, RepeatedHeader, TitleRow, TotalRow};
use crate::files::table::Row;
use crate::message::Message;
use crate::number::DecimalMark;

/// A total without a label is looked for among so many rows at the end.
const MOST_CLOSING_ROWS: usize = 10;
const TOTAL_WORDS: [&str; 17] = [
    "summe",
    "summen",
    "gesamt",
    "gesamtsumme",
    "zwischensumme",
    "ergebnis",
    "gesamtergebnis",
    "teilergebnis",
    "insgesamt",
    "total",
    "mittelwert",
    "durchschnitt",
    "anzahl",
    "gesamtanzahl",
    "endsumme",
    "übertrag",
    "σ",
];
const NOTE_WORDS: [&str; 17] = [
    "stand",
    "seite",
    "erstellt",
    "gedruckt",
    "export",
    "exportiert",
    "quelle",
    "hinweis",
    "anzahl",
    "ende",
    "datensätze",
    "rows",
    "row",
    "zeilen",
    "zeile",
    "datensatz",
    "einträge",
];

pub struct Sifted {
    pub customers: Vec<Row>,
    /// By row number, each with the reason.
    pub passed_over: Vec<(usize, Message)>,
}

pub struct Sieve<'a> {
    pub headers: &'a Headers<'a>,
    pub header: &'a Header,
    pub columns: &'a Columns,
    pub reads_hidden_rows: bool,
}

impl Sieve<'_> {
    /// Fails with the number of a row where a table with other columns starts.
    pub fn sift(&self, rows: Vec<Row>) -> Result<Sifted, usize> {
        let mut sifted = Sifted { customers: Vec::new(), passed_over: Vec::new() };
        let header_rows = rows[self.header.rows.clone()].to_vec();
        let (mut hidden, first_of_last) = (Vec::new(), rows.len().saturating_sub(MOST_CLOSING_ROWS));
        for (index, row) in rows.into_iter().enumerate() {
            let reason = if self.header.rows.contains(&index) {
                continue;
            } else if row.is_hidden && !self.reads_hidden_rows {
                Some(HiddenRow {}.into())
            } else if self.has_postcode(&row) {
                // Even above the header, which sorting a sheet can move down.
                None
            } else if index < self.header.rows.start {
                Some(TitleRow {}.into())
            } else if row.has_open_quote {
                None
            } else if header_rows.iter().any(|header| have_same_text(header, &row)) {
                Some(RepeatedHeader {}.into())
            } else if self.headers.is_header(&row) {
                if !self.has_same_columns(&row) {
                    return Err(row.number);
                }
                Some(RepeatedHeader {}.into())
            } else if row.filled().all(|(_, cell)| is_filler(&cell.text)) {
                Some(FillerRow {}.into())
            } else if self.is_named_total(&row)
                || (index >= first_of_last && self.is_bare_total(&row, &sifted.customers, &hidden))
            {
                Some(TotalRow {}.into())
            } else {
                self.is_note(&row).then(|| NoteRow {}.into())
            };
            match reason {
                Some(reason) => {
                    sifted.passed_over.push((row.number, reason));
                    if row.is_hidden {
                        hidden.push(row);
                    }
                }
                None => sifted.customers.push(row),
            }
        }
        Ok(sifted)
    }

    fn has_same_columns(&self, other: &Row) -> bool {
        let meaning = |row: &Row, index| {
            self.headers.meaning(row.text(index)).map(|meaning| (meaning.field, meaning.unit))
        };
        self.columns
            .values()
            .all(|column| meaning(other, column.index) == meaning(&self.header.row, column.index))
    }

    fn text<'r>(&self, row: &'r Row, field: &Field) -> &'r str {
        self.columns.get(field).map_or("", |column| row.text(column.index))
    }

    fn has_postcode(&self, row: &Row) -> bool {
        let has_digits =
            |field: &Field| self.text(row, field).chars().filter(char::is_ascii_digit).count() >= 4;
        let has_street =
            [Field::Street, Field::PostBox].iter().any(|field| !self.text(row, field).is_empty());
        has_street && [Field::Postcode, Field::Town].iter().any(has_digits)
    }

    /// `Summe`, `Musterstadt Ergebnis` or SAP's stars. A firm called Total has a customer number beside its name.
    fn is_named_total(&self, row: &Row) -> bool {
        let is_label =
            |text: &str| has_word(text, &TOTAL_WORDS) || (!text.is_empty() && text.chars().all(|c| c == '*'));
        let id = self.text(row, &Field::Id);
        let texts = row.filled().filter(|(_, cell)| cell.without_unit().0.text.is_empty());
        (id.is_empty() || is_label(id))
            && texts.count() <= 2
            && row.filled().any(|(_, cell)| is_label(&cell.text))
    }

    /// Nothing but amounts, of which one is the sum of its column, with or without the hidden rows.
    fn is_bare_total(&self, row: &Row, customers: &[Row], hidden: &[Row]) -> bool {
        let (amounts, others): (Vec<_>, Vec<_>) =
            self.columns.iter().partition(|(field, _)| field.is_amount());
        let adds_up = |column: usize, mark: DecimalMark| {
            let number = |row: &Row| row.cell(column).without_unit().0.number(Some(mark)).ok();
            let sum =
                |rows: &[Row]| rows.iter().filter_map(number).try_fold(Decimal::ZERO, Decimal::checked_add);
            let (Some(total), Some(shown), Some(hidden)) = (number(row), sum(customers), sum(hidden)) else {
                return false;
            };
            // Calculated cells count as they are shown, but were added up unrounded.
            let is_near = |sum: Decimal| total.saturating_sub(sum).abs() <= total / Decimal::ONE_THOUSAND;
            is_near(shown) || is_near(shown.saturating_add(hidden))
        };
        others.iter().all(|(_, column)| row.text(column.index).is_empty())
            && amounts.iter().any(|(_, column)| {
                adds_up(column.index, DecimalMark::Comma) || adds_up(column.index, DecimalMark::Point)
            })
    }

    /// A line such as `Stand: 01.12.2026`, or any line outside the frame of a framed list.
    fn is_note(&self, row: &Row) -> bool {
        let is_framed = self.header.row.is_text() && self.header.row.text(0).is_empty();
        let Some((_, first)) = row.filled().next() else { return false };
        // A whole row that a spreadsheet has put into one cell is no note.
        let is_packed_row = first.text.matches([';', ',', '|']).count() >= 3;
        let has_note_word = has_word(&first.text, &NOTE_WORDS) || first.text.starts_with(['*', '#']);
        !is_packed_row
            && ((is_framed && row.cells.len() == 1) || (row.filled().count() <= 2 && has_note_word))
    }
}

/// What formulas show in the rows below a list, where they have nothing to look up.
fn is_filler(text: &str) -> bool {
    text.chars().all(|c| "0,.-–€ ".contains(c))
}

fn has_word(text: &str, words: &[&str]) -> bool {
    text.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
}

fn have_same_text(one: &Row, other: &Row) -> bool {
    one.filled().map(|(_, cell)| &cell.text).eq(other.filled().map(|(_, cell)| &cell.text))
}
