//! The looks of one sheet. Rows and columns count from zero.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

#[derive(Default)]
pub struct Looks {
    /// In ascending order.
    pub hidden_rows: Vec<Range<usize>>,
    /// By row and column.
    pub cells: HashMap<(usize, usize), Look>,
    /// Formulas that no spreadsheet has worked out yet.
    pub without_result: Vec<(usize, usize)>,
}

#[derive(Clone, Default)]
pub struct Look {
    pub is_calculated: bool,
    pub format_code: Option<Rc<str>>,
    /// The number as it is shown, where the file stores that.
    pub text: Option<Rc<str>>,
}

impl Looks {
    pub fn hides(&self, row: usize) -> bool {
        let candidate = self.hidden_rows.partition_point(|rows| rows.end <= row);
        self.hidden_rows.get(candidate).is_some_and(|rows| rows.contains(&row))
    }
}
