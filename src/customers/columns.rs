//! Where the header is, and which column holds what.

use std::collections::HashSet;
use std::ops::Range;

use indexmap::IndexMap;

use super::field::Field;
use super::headers::{Headers, Meaning, Rank, plain};
use super::messages::{
    ColumnUnitDoesNotFit, ConvertOrMapColumn, MapColumn, MapRightColumn, MappedColumnMissing, MappedFor,
    NoColumnHolds, TwoColumnsFit,
};
use super::units;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::table::{Cell, InRow, Row};
use crate::message::Message;

pub const MOST_TITLE_ROWS: usize = 30;
const FEWEST_FIELDS: usize = 3;
/// A list needs one field of each of these.
pub const REQUIRED: [&[Field]; 5] = [
    &[Field::Id],
    &[Field::Street, Field::PostBox],
    &[Field::Postcode, Field::Town],
    &[Field::City, Field::Town],
    &[Field::Name, Field::LastName, Field::Company],
];

pub struct Header {
    /// The one or two rows that it takes, by their indices.
    pub rows: Range<usize>,
    /// Two rows are joined into one.
    pub row: Row,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub index: usize,
    /// As the header names it.
    pub unit: Option<String>,
}

pub type Columns = IndexMap<Field, Column>;

impl Headers<'_> {
    /// The header below any titles.
    pub fn find_in(&self, rows: &[Row]) -> Option<Header> {
        for (index, row) in rows.iter().enumerate().take(MOST_TITLE_ROWS) {
            if let Some(lower) = rows.get(index + 1)
                && let Some(joined) = self.joined(row, lower)
                && self.is_header(&joined)
                && self.score(&joined) > self.score(row).max(self.score(lower))
            {
                return Some(Header { rows: index..index + 2, row: joined });
            }
            if self.is_header(row) {
                return Some(Header { rows: index..index + 1, row: row.clone() });
            }
        }
        None
    }

    pub fn is_header(&self, row: &Row) -> bool {
        row.filled().filter(|(_, cell)| self.meaning(&cell.text).is_some()).count() >= FEWEST_FIELDS
    }

    /// How many fields and units a header names.
    fn score(&self, row: &Row) -> usize {
        let meanings: Vec<Meaning> = self.meanings(row).into_iter().flatten().collect();
        let fields: HashSet<&Field> = meanings.iter().map(|meaning| &meaning.field).collect();
        fields.len() + meanings.iter().filter(|meaning| meaning.unit.is_some()).count()
    }

    /// One header from groups over their members, or from names over their units. `None` if `lower` is data.
    fn joined(&self, upper: &Row, lower: &Row) -> Option<Row> {
        let (mut cells, mut group, mut understood) = (Vec::new(), "", 0);
        for column in 0..upper.cells.len().max(lower.cells.len()) {
            let (above, below) = (upper.text(column), lower.text(column));
            // A heading that spans several columns is written once.
            if !above.is_empty() || below.is_empty() {
                group = above;
            }
            let mut readings = vec![format!("{group} {below}")];
            if units::known(above).is_some() {
                readings.push(format!("{below} {above}"));
            }
            readings.push(below.to_owned());
            let known = readings.iter().find(|text| self.meaning(text).is_some());
            understood += usize::from(!below.is_empty() && known.is_some());
            let is_alone = is_number_sign(below) || above.is_empty();
            cells.push(Cell::of_text(
                known.map_or(if is_alone { below } else { &readings[0] }, String::as_str),
            ));
        }
        (understood * 2 >= lower.filled().count()).then(|| Row { cells, ..lower.clone() })
    }

    /// Some headers mean something only beside their neighbour.
    fn meanings(&self, header: &Row) -> Vec<Option<Meaning>> {
        let alone: Vec<Option<Meaning>> = header.cells.iter().map(|cell| self.meaning(&cell.text)).collect();
        let is_repeated =
            |field: &Field| alone.iter().flatten().filter(|other| other.field == *field).count() > 1;
        let mut meanings: Vec<Option<Meaning>> = Vec::new();
        for (cell, own) in header.cells.iter().zip(&alone) {
            let before = meanings.last().and_then(|meaning| Some(&meaning.as_ref()?.field));
            let is_after_delivery = matches!(
                before,
                Some(Field::DeliveryStreet | Field::DeliveryHouseNumber | Field::DeliveryPostcode)
            );
            let by_place = match (before, own.as_ref().map(|meaning| &meaning.field)) {
                (Some(Field::Street), None) if is_number_sign(&cell.text) => Some(Field::HouseNumber),
                (Some(Field::DeliveryStreet), None) if is_number_sign(&cell.text) => {
                    Some(Field::DeliveryHouseNumber)
                }
                (Some(Field::HouseNumber), Some(Field::Addition)) if is_repeated(&Field::Addition) => {
                    Some(Field::HouseSuffix)
                }
                (_, Some(field)) if is_after_delivery && *field != Field::Street && is_repeated(field) => {
                    field.at_delivery()
                }
                _ => None,
            };
            let by_place = by_place.map(|field| Meaning { field, rank: Rank::Other(usize::MAX), unit: None });
            meanings.push(by_place.or_else(|| own.clone()));
        }
        meanings
    }

    pub fn columns(&self, file: &str, header: &Row) -> Outcome<Columns> {
        let (columns, faults) = self.columns_and_faults(file, header);
        faults.or(columns)
    }

    pub fn columns_and_faults(&self, file: &str, header: &Row) -> (Columns, Report) {
        let mut report = Report::default();
        let mut fail = |cause: Message, hint: Message| {
            report.push(
                Diagnostic::error(InRow { file: file.to_owned(), row: Some(header.number), cause })
                    .hint(hint),
            );
        };
        let mut candidates: IndexMap<Field, Vec<(usize, Meaning)>> = IndexMap::new();
        for (index, meaning) in self.meanings(header).into_iter().enumerate() {
            if let Some(meaning) = meaning {
                candidates.entry(meaning.field.clone()).or_default().push((index, meaning));
            }
        }
        let mut columns = Columns::new();
        for (field, mut candidates) in candidates {
            candidates.sort_by_key(|(_, meaning)| meaning.rank);
            let (index, Meaning { rank, unit, .. }) = candidates.remove(0);
            let (name, text) = (field.name().to_owned(), header.text(index).to_owned());
            if let Some((other, _)) = candidates.first().filter(|(_, other)| other.rank == rank) {
                let cause =
                    TwoColumnsFit { one: text, other: header.text(*other).to_owned(), field: name.clone() };
                fail(cause.into(), MapRightColumn { field: name }.into());
            } else if unit.as_ref().is_some_and(|unit| !self.fits(&field, unit)) {
                let own = self.unit_of(&field);
                let cause = ColumnUnitDoesNotFit { header: text, field: name.clone(), unit: own };
                fail(cause.into(), ConvertOrMapColumn { field: name }.into());
            }
            columns.insert(field, Column { index, unit });
        }
        for (field, wanted) in &self.mapped {
            if columns.contains_key(field) || wanted.is_empty() {
                continue;
            }
            // One column may be mapped twice, as the id and as the contract.
            match header.filled().find(|(_, cell)| plain(&cell.text) == plain(wanted)) {
                Some((index, _)) => _ = columns.insert(field.clone(), Column { index, unit: None }),
                None => fail(
                    MappedColumnMissing { header: wanted.clone() }.into(),
                    MappedFor { field: field.name().to_owned() }.into(),
                ),
            }
        }
        if !columns.contains_key(&Field::Id)
            && let Some(contract) = columns.shift_remove(&Field::Contract)
        {
            columns.insert(Field::Id, contract);
        }
        let is_mapped = |field: &Field| self.mapped.get(field).is_some_and(|header| !header.is_empty());
        for any_of in REQUIRED {
            if !any_of.iter().any(|field| columns.contains_key(field) || is_mapped(field)) {
                let field = any_of[0].name().to_owned();
                fail(NoColumnHolds { field: field.clone() }.into(), MapColumn { field }.into());
            }
        }
        (columns, report)
    }
}

/// Beside a street it is the house number. Elsewhere it only counts the rows.
fn is_number_sign(header: &str) -> bool {
    ["nr", "nummer", "no"].contains(&plain(header).as_str())
}
