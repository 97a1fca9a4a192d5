//! Two columns as typed in a spreadsheet: a period and its value, perhaps under a title and a header.

use super::{Download, FoundSeries, FoundValue, Misread, is_percent};
use crate::files::table::{Cell, Row, evident_mark};
use crate::number::DecimalMark;
use crate::series::{Interval, index_base_in, is_missing_mark};

pub fn read(rows: &[Row], mark: Option<DecimalMark>) -> Result<Download, Vec<Misread>> {
    let starts_list = |row: &Row| {
        let (column, period) = row.filled().next()?;
        let value = row.text(column + 1);
        // A row with a number but a mistyped period is a fault in the list, not a title to skip.
        let has_number = value.starts_with(|c: char| c.is_ascii_digit()) && index_base_in(value).is_none();
        (has_number || (Interval::parse(&period.text).is_ok() && !value.is_empty() && is_missing_mark(value)))
            .then_some(column)
    };
    let Some((start, column)) =
        rows.iter().enumerate().find_map(|(index, row)| Some((index, starts_list(row)?)))
    else {
        return Err(vec![
            "this is neither a GENESIS table nor a list of periods and values".to_owned().into(),
        ]);
    };
    let (titles, rows) = rows.split_at(start);
    let header = titles.last();
    let named = |name: &str| header?.cells.iter().position(|cell| cell.text.eq_ignore_ascii_case(name));
    let label = header.map(|row| row.text(column + 1)).filter(|label| !label.is_empty()).unwrap_or("Werte");
    if is_percent(label) {
        return Ok(Download::default());
    }
    let bare = |row: &Row| {
        let cell = row.cell(column + 1);
        Cell {
            text: cell.text.trim_end_matches("EUR").trim_end_matches('€').trim_end().to_owned(),
            shown: None,
            ..*cell
        }
    };
    let mark = mark.or_else(|| evident_mark(&rows.iter().map(bare).collect::<Vec<_>>()));
    let read = |row: &Row| -> Result<FoundValue, String> {
        let (cell, next) = (row.cell(column + 1), row.cell(column + 2));
        if next.number(mark).is_ok() {
            return Err("the row has more than one number; a list has two columns, separated by `;`".into());
        }
        let number = || {
            bare(row).number(mark).map_err(|cause| {
                if cause.contains("ambiguous") { format!("{cause}, or give --decimal-mark") } else { cause }
            })
        };
        Ok(FoundValue {
            interval: Interval::parse(row.text(column))?,
            value: (!is_missing_mark(&cell.text)).then(number).transpose()?,
            flag: named("status").map_or("", |column| row.text(column)).to_owned(),
        })
    };
    let mut misreads = Vec::new();
    let mut values: Vec<FoundValue> = rows
        .iter()
        .filter_map(|row| read(row).map_err(|cause| misreads.push(Misread::at(row.number)(cause))).ok())
        .collect();
    if !misreads.is_empty() {
        return Err(misreads);
    }
    Interval::restore_months(values.iter_mut().map(|value| &mut value.interval));
    let in_titles = titles.iter().flat_map(|row| &row.cells).map(|cell| cell.text.as_str());
    let base = in_titles.chain(named("base").map(|column| rows[0].text(column))).find_map(index_base_in);
    let series = FoundSeries { code: label.to_owned(), label: label.to_owned(), base, unit: None, values };
    Ok(Download { series: vec![series], ..Download::default() })
}
