//! The looks of one sheet. Rows and columns count from zero.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

#[derive(Default)]
pub struct Looks {
    /// In ascending order, like the columns.
    pub hidden_rows: Vec<Range<usize>>,
    pub hidden_columns: Vec<Range<usize>>,
    /// By row and column.
    pub cells: HashMap<(usize, usize), Look>,
    /// Formulas that no spreadsheet has worked out yet.
    pub without_result: Vec<(usize, usize)>,
}

#[derive(Clone, Default)]
pub struct Look {
    pub is_calculated: bool,
    pub format_code: Option<Rc<str>>,
    pub stored: Option<StoredText>,
}

/// The number as it is shown, which an ODS file stores in place of a format code.
#[derive(Clone)]
pub struct StoredText {
    pub text: Rc<str>,
    /// How often the format divides by a thousand, as far as the file's styles tell.
    pub thousands: u32,
    pub is_percent: bool,
}

impl Looks {
    pub fn hides_row(&self, row: usize) -> bool {
        is_among(row, &self.hidden_rows)
    }

    pub fn hides_column(&self, column: usize) -> bool {
        is_among(column, &self.hidden_columns)
    }

    pub(super) fn sorted(mut self) -> Self {
        self.hidden_rows.sort_by_key(|rows| rows.start);
        self.hidden_columns.sort_by_key(|columns| columns.start);
        self
    }
}

fn is_among(index: usize, ranges: &[Range<usize>]) -> bool {
    let candidate = ranges.partition_point(|range| range.end <= index);
    ranges.get(candidate).is_some_and(|range| range.contains(&index))
}
