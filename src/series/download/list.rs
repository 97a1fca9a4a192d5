//! A period and its values in each row, as typed in a spreadsheet or exported by an exchange, perhaps under a title
//! and a header.

use std::borrow::Cow;

use super::found::{Download, FoundSeries, FoundValue, Misread, is_percent};
use super::messages::{MixedUnits, NeitherTableNorList, OrGiveDecimalMark, SeveralNumbersInRow};
use super::short_years::with_whole_years;
use crate::files::table::{Cell, OpenQuote, Row, evident_mark};
use crate::message::Message;
use crate::number::{AmbiguousNumber, DecimalMark};
use crate::series::{Interval, index_base_in, is_missing_mark};

const UNNAMED: &str = "Werte";
/// The columns of a series file that hold numbers, but no values.
const ABOUT_VALUES: [&str; 5] = ["base", "retrieved", "table", "code", "replaced"];
/// Rows below the list that sum it up.
const SUMMARIES: [&str; 6] = ["summe", "mittelwert", "durchschnitt", "jahresdurchschnitt", "quelle", "stand"];

struct List<'r> {
    titles: &'r [Row],
    rows: Vec<&'r Row>,
    period: usize,
    mark: Option<DecimalMark>,
}

pub fn read(rows: &[Row], mark: Option<DecimalMark>) -> Result<Download, Vec<Misread>> {
    let ordered = with_period_before_value(rows);
    let rows = &*with_whole_years(&ordered);
    let starts = |(index, row): (usize, &Row)| Some((index, period_column(row, rows.get(index + 1))?));
    let Some((start, period)) = rows.iter().enumerate().find_map(starts) else {
        return Err(vec![Misread::of_file(NeitherTableNorList {})]);
    };
    let (mut titles, rows) = rows.split_at(start);
    // A row of units may hold nothing but dashes.
    while let [above @ .., last] = titles
        && last.filled().all(|(_, cell)| is_missing_mark(&cell.text))
    {
        titles = above;
    }
    let is_summary = |row: &Row| {
        let label = row.text(period).to_lowercase();
        SUMMARIES.contains(&label.split([' ', ':']).next().unwrap_or_default())
    };
    let list = List { titles, rows: rows.iter().filter(|row| !is_summary(row)).collect(), period, mark };
    let columns = list.value_columns();
    let mut download = Download::default();
    for &column in &columns {
        if is_percent(list.heading(column)) {
            continue;
        }
        let series = list.series(column, &columns)?;
        if list.rows.iter().any(|row| row.cell(column).is_in_hidden_column) {
            download.hidden_columns.push(format!("`{}`", series.label));
        }
        download.series.push(series);
    }
    Ok(download)
}

/// A series file names its columns, so they may stand in any order.
fn with_period_before_value(rows: &[Row]) -> Cow<'_, [Row]> {
    let named =
        |row: &Row, name: &str| row.cells.iter().position(|cell| cell.text.eq_ignore_ascii_case(name));
    let header = rows.iter().find_map(|row| Some([named(row, "period")?, named(row, "value")?]));
    let Some(first) = header.filter(|first| *first != [0, 1]) else { return Cow::Borrowed(rows) };
    let width = rows.iter().find(|row| named(row, "period").is_some()).map_or(0, |header| header.cells.len());
    let reordered = rows.iter().map(|row| {
        let others = (0..width.max(row.cells.len())).filter(|column| !first.contains(column));
        Row {
            cells: first.into_iter().chain(others).map(|column| row.cell(column).clone()).collect(),
            ..row.clone()
        }
    });
    reordered.collect()
}

/// The column of the period, if the list starts with this row.
fn period_column(row: &Row, next: Option<&Row>) -> Option<usize> {
    let (column, period) = row.filled().next()?;
    let value = row.cell(column + 1);
    let is_period = Interval::parse(&period.text).is_ok();
    // A row with a number but a mistyped period is a fault in the list, not a title to skip.
    let has_number = value.text.starts_with(|c: char| c.is_ascii_digit())
        && index_base_in(&value.text).is_none()
        && !period.text.ends_with(':');
    // Nor is a row with a mistyped value, if its period is like the next one's.
    let length = |row: &Row| Interval::parse(row.text(column)).ok().map(|interval| interval.length);
    let goes_on = length(row) == next.and_then(length) && !value.text.is_empty();
    let has_value = (!value.text.is_empty() || row.cells.len() > column + 1) && is_value(value);
    (has_number || (is_period && (has_value || goes_on))).then_some(column)
}

fn is_value(cell: &Cell) -> bool {
    is_missing_mark(&cell.text) || cell.flaw().is_some() || is_number(cell)
}

fn is_number(cell: &Cell) -> bool {
    let (bare, _) = cell.without_unit();
    [DecimalMark::Comma, DecimalMark::Point].iter().any(|mark| bare.number(Some(*mark)).is_ok())
}

impl List<'_> {
    fn heading(&self, column: usize) -> &str {
        self.titles.last().map_or("", |header| header.text(column))
    }

    fn named(&self, name: &str) -> Option<usize> {
        self.titles.last()?.cells.iter().position(|cell| cell.text.eq_ignore_ascii_case(name))
    }

    /// The one after the period, and further ones with numbers under a heading of their own.
    fn value_columns(&self) -> Vec<usize> {
        let first = self.period + 1;
        let width = self.titles.last().map_or(0, |header| header.cells.len());
        let holds_values = |column: &usize| {
            let mut cells = self.rows.iter().map(|row| row.cell(*column));
            !self.heading(*column).is_empty() && cells.clone().any(is_number) && cells.all(is_value)
        };
        // A series file has one column of values, whatever the user has added to it.
        let is_series_file = self.named("value") == Some(first);
        let further = (first + 1..width).filter(|_| !is_series_file).take_while(holds_values);
        std::iter::once(first).chain(further).collect()
    }

    fn series(&self, column: usize, columns: &[usize]) -> Result<FoundSeries, Vec<Misread>> {
        let bare: Vec<(Cell, &str)> = self.rows.iter().map(|row| row.cell(column).without_unit()).collect();
        let mark = self.mark.or_else(|| evident_mark(bare.iter().map(|(cell, _)| cell)));
        let (mut values, mut misreads, mut unit) = (Vec::new(), Vec::new(), "");
        for (row, (number, own_unit)) in self.rows.iter().zip(&bare) {
            match self.value(row, column, number, own_unit, mark) {
                // A decimal comma between commas makes two numbers of one.
                _ if self.has_stray_number(row, columns) => {
                    misreads.push(Misread::at(row, SeveralNumbersInRow {}))
                }
                Ok(value) if value.value.is_none() || own_unit.is_empty() => values.push(value),
                Ok(_) if !unit.is_empty() && unit.replace('€', "EUR") != own_unit.replace('€', "EUR") => {
                    misreads.push(Misread::at(
                        row,
                        MixedUnits { one: unit.to_owned(), other: (*own_unit).to_owned() },
                    ));
                }
                Ok(value) => {
                    unit = own_unit;
                    values.push(value);
                }
                Err(cause) => misreads.push(Misread::at(row, cause)),
            }
        }
        if !misreads.is_empty() {
            return Err(misreads);
        }
        Interval::restore_months(values.iter_mut().map(|value| &mut value.interval));
        let label =
            Some(self.heading(column)).filter(|label| !label.is_empty()).unwrap_or(UNNAMED).to_owned();
        Ok(FoundSeries { code: label.clone(), label, base: self.base(column, columns), unit: None, values })
    }

    fn value(
        &self,
        row: &Row,
        column: usize,
        number: &Cell,
        unit: &str,
        mark: Option<DecimalMark>,
    ) -> Result<FoundValue, Message> {
        if row.has_open_quote {
            return Err(OpenQuote {}.into());
        }
        let interval = Interval::parse(row.text(self.period))?;
        let cell = row.cell(column);
        // Other letters after a number may be a quality flag or a slip, and are not dropped.
        let is_money = ["€", "EUR", "ct"].iter().any(|money| unit.starts_with(money));
        let value = match if is_money { number } else { cell }.number(mark) {
            _ if is_missing_mark(&cell.text) => None,
            Ok(value) => Some(value),
            Err(cause) if cause.is::<AmbiguousNumber>() => return Err(OrGiveDecimalMark { cause }.into()),
            Err(cause) => return Err(cause),
        };
        Ok(FoundValue {
            interval,
            value,
            flag: self.named("status").map_or("", |column| row.text(column)).to_owned(),
        })
    }

    fn has_stray_number(&self, row: &Row, columns: &[usize]) -> bool {
        let next = self.period + 1 + columns.len();
        row.cell(next).number(None).is_ok() && !ABOUT_VALUES.contains(&self.heading(next))
    }

    /// Each of several columns may have its own.
    fn base(&self, column: usize, columns: &[usize]) -> Option<String> {
        let cells = self.titles.iter().flat_map(Row::filled);
        let in_titles =
            cells.filter(|(own, _)| *own == column || !columns.contains(own)).map(|(_, cell)| &*cell.text);
        let in_column = self.named("base").zip(self.rows.first()).map(|(column, row)| row.text(column));
        [self.heading(column)].into_iter().chain(in_titles).chain(in_column).find_map(index_base_in)
    }
}
