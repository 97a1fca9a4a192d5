//! Whether the cells of a row in a text file stand under their headers.

use std::collections::BTreeMap;

use super::field::Fault;
use super::messages::{RowEndsEarly, RowTooLong, RowTooShort, SpareSeparator, StruckThrough};
use crate::files::table::{OpenQuote, Row};

pub struct Shape {
    header_width: usize,
    /// The number of cells that a row should have.
    width: usize,
    /// No row ends in an empty cell, so the program that wrote the file may leave those out.
    lacks_empty_ends: bool,
    allows_short_rows: bool,
}

impl Shape {
    pub fn new(header: &Row, rows: &[Row], allows_short_rows: bool) -> Self {
        let named = header.filled().last().map_or(0, |(column, _)| column + 1);
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        for row in rows.iter().filter(|row| row.cells.len() >= named) {
            *counts.entry(row.cells.len()).or_default() += 1;
        }
        // The header or the rows may end in a separator that the others lack.
        let most_rows = counts.into_iter().find(|(_, count)| count * 2 > rows.len() && *count > 1);
        let lacks_empty_ends = !rows.iter().any(ends_empty);
        let width = match most_rows {
            Some((width, _)) => width,
            None if lacks_empty_ends && rows.iter().all(|row| row.cells.len() <= named) => named,
            None => header.cells.len(),
        };
        Self { header_width: header.cells.len(), width, lacks_empty_ends, allows_short_rows }
    }

    /// `used` is the number of columns up to the last one that is read. The `Ok` fault is a doubt.
    pub fn check(&self, row: &Row, used: usize) -> Result<Option<Fault>, Fault> {
        let (cells, expected) = (row.cells.len(), self.width);
        // In a workbook, a cell beyond the header is a note in the margin.
        if !row.is_text() {
            return Ok(row.is_struck.then(|| Fault::of_row(StruckThrough {})));
        }
        if row.has_open_quote {
            return Err(Fault::of_row(OpenQuote {}));
        }
        if row.filled().any(|(column, _)| column >= self.header_width) {
            return Err(Fault::of_row(RowTooLong {}));
        }
        if cells > expected.max(self.header_width) {
            return Ok(Some(Fault::of_row(SpareSeparator { cells, expected })));
        }
        if cells >= expected || self.allows_short_rows {
            return Ok(None);
        }
        if self.lacks_empty_ends && cells >= used {
            return Ok(Some(Fault::of_row(RowEndsEarly { cells, expected })));
        }
        Err(Fault::of_row(RowTooShort { cells, expected }))
    }
}

fn ends_empty(row: &Row) -> bool {
    row.cells.last().is_some_and(|cell| cell.text.is_empty())
}
