//! The series file: a CSV with `period,value` and optional columns on each value's origin.

use std::sync::Arc;

use super::messages::{ImportMakesSeries, KeepOneRow, NoSeriesHeader, PeriodTwice, SeriesRowTooLong};
use super::{Interval, Observation, Provenance, Series, index_base_in, is_missing_mark};
use crate::calendar::parse_date;
use crate::diagnostic::{Diagnostic, Outcome, Place, Report, Source};
use crate::files::table::{
    CannotReadTable, OpenQuote, Row, evident_mark, rows_parted_by, separator, unguard, write_csv,
};
use crate::message::Message;
use crate::number::DecimalMark;

const COLUMNS: [&str; 9] =
    ["period", "value", "status", "base", "retrieved", "source", "table", "code", "replaced"];

impl Series {
    pub fn parse(source: &Arc<Source>) -> Outcome<Self> {
        let separator = header_separator(&source.text).unwrap_or_else(|| separator(&source.text));
        let rows = rows_parted_by(separator, &source.text)
            .map_err(|cause| Diagnostic::error(CannotReadTable { file: source.name.clone(), cause }))?;
        let column = |header: &Row, name: &str| {
            header.cells.iter().position(|cell| cell.text.eq_ignore_ascii_case(name))
        };
        let found = rows
            .iter()
            .enumerate()
            .find_map(|(index, row)| Some((index, column(row, "period")?, column(row, "value")?)));
        let Some((header_index, period_column, value_column)) = found else {
            return Err(Diagnostic::error(NoSeriesHeader {})
                .at(&Place::new(source, rows.first().map_or(0..0, |row| row.bytes.clone())))
                .hint(ImportMakesSeries {})
                .into());
        };
        let header = &rows[header_index];
        // Sorting a sheet can move the header below the values, or among them.
        let is_entry = |row: &Row| Interval::parse(row.text(period_column)).is_ok() && row.cells.len() > 1;
        let (above, titles): (Vec<&Row>, Vec<&Row>) =
            rows[..header_index].iter().partition(|row| is_entry(row));
        let rows: Vec<&Row> = above.into_iter().chain(&rows[header_index + 1..]).collect();
        let others: Vec<usize> = (0..header.cells.len())
            .filter(|&index| COLUMNS.iter().all(|name| column(header, name) != Some(index)))
            .collect();
        let mark = evident_mark(rows.iter().map(|row| row.cell(value_column)))
            .or((separator == ',').then_some(DecimalMark::Point));

        let read = |row: &Row| -> Result<(Interval, Observation), Message> {
            if row.has_open_quote {
                return Err(OpenQuote {}.into());
            }
            if row.filled().any(|(index, _)| index >= header.cells.len()) {
                return Err(SeriesRowTooLong {}.into());
            }
            let text =
                |name: &str| unguard(column(header, name).map_or("", |index| row.text(index))).to_owned();
            let (value, retrieved, base) = (row.cell(value_column), text("retrieved"), text("base"));
            let observation = Observation {
                value: (!is_missing_mark(&value.text)).then(|| value.number(mark)).transpose()?,
                status: text("status"),
                retrieved: (!retrieved.is_empty()).then(|| parse_date(&retrieved)).transpose()?,
                provenance: Provenance {
                    base: index_base_in(&base).unwrap_or(base),
                    source: text("source"),
                    table: text("table"),
                    code: text("code"),
                },
                replaced: text("replaced"),
                other_cells: others.iter().map(|&index| unguard(row.text(index)).to_owned()).collect(),
            };
            Ok((Interval::parse(row.text(period_column))?, observation))
        };
        let fault = |row: &Row, message: Message| {
            Diagnostic::error(message).at(&Place::new(source, row.bytes.clone()))
        };
        let mut entries = Report::all(rows.iter().map(|row| read(row).map_err(|cause| fault(row, cause))))?;
        Interval::restore_months(entries.iter_mut().map(|(interval, _)| interval));

        let mut series = Self {
            other_columns: others.iter().map(|&index| header.text(index).to_owned()).collect(),
            titles: titles
                .iter()
                .map(|row| row.cells.iter().map(|cell| unguard(&cell.text).to_owned()).collect())
                .collect(),
            ..Self::default()
        };
        let mut report = Report::default();
        for ((interval, observation), row) in entries.into_iter().zip(rows) {
            if series.observations.insert(interval, observation).is_some() {
                report.push(fault(row, PeriodTwice { period: interval }.into()).hint(KeepOneRow {}));
            }
        }
        report.or(series)
    }

    pub fn to_csv(&self) -> String {
        let header = COLUMNS.map(String::from).into_iter().chain(self.other_columns.clone()).collect();
        let rows = self.observations.iter().map(|(interval, observation)| {
            let Provenance { base, source, table, code } = observation.provenance.clone();
            let mut cells = vec![
                interval.to_string(),
                observation.value.map(|value| value.to_string()).unwrap_or_default(),
                observation.status.clone(),
                base,
                observation.retrieved.map(|date| date.to_string()).unwrap_or_default(),
                source,
                table,
                code,
                observation.replaced.clone(),
            ];
            cells.extend(observation.other_cells.iter().cloned());
            cells.resize(COLUMNS.len() + self.other_columns.len(), String::new());
            cells
        });
        let titles = self.titles.iter().map(|cells| match cells.first() {
            // Now that the periods stand first, it would pass for a value.
            Some(first) if Interval::parse(first).is_ok() => vec![cells.join(" ")],
            _ => cells.clone(),
        });
        write_csv(titles.chain([header]).chain(rows), b',')
    }
}

/// The header's own, since titles and sources may hold more of another.
fn header_separator(text: &str) -> Option<char> {
    text.lines().find_map(|line| {
        [',', ';', '\t', '|'].into_iter().find(|&separator| {
            let has = |name: &str| {
                line.split(separator).any(|cell| cell.trim_matches([' ', '"']).eq_ignore_ascii_case(name))
            };
            has("period") && has("value")
        })
    })
}
