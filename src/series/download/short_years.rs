//! Months as a German spreadsheet shows them: `Okt 24`.

use std::borrow::Cow;

use crate::calendar::{month_named, month_number};
use crate::files::table::Row;
use crate::series::Interval;

/// `Jan 25` alone may be a day. Rows that go from month to month are months, and get their whole years.
pub fn with_whole_years(rows: &[Row]) -> Cow<'_, [Row]> {
    let mut found = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        if let Some((column, cell)) = row.filled().next()
            && let Some(month) = short_month(&cell.text)
        {
            found.push((index, column, month));
        }
    }
    let numbers: Vec<i32> = found.iter().map(|(_, _, month)| month_number(month.start)).collect();
    let goes_by = |step: i32| numbers.windows(2).all(|pair| pair[1] - pair[0] == step);
    if found.len() < 2 || !(goes_by(1) || goes_by(-1)) {
        return Cow::Borrowed(rows);
    }
    let mut rows = rows.to_vec();
    for (index, column, month) in found {
        rows[index].cells[column].text = month.to_string();
    }
    Cow::Owned(rows)
}

fn short_month(text: &str) -> Option<Interval> {
    let (name, year) = text.trim().rsplit_once([' ', '-'])?;
    month_named(name.trim_end_matches('.')).filter(|_| year.len() == 2)?;
    Interval::parse(&format!("{name} {}{year}", if year < "70" { 20 } else { 19 })).ok()
}
