//! Reads the series in a GENESIS download or a typed list, whatever its layout.

mod flat;
mod grid;
mod list;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::Interval;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::decode;
use crate::files::table::{Row, Unpacked, text_rows, unpack};
use crate::number::DecimalMark;

#[derive(Debug, Default)]
pub struct Download {
    pub series: Vec<FoundSeries>,
    pub from_destatis: bool,
    /// The table's number. A flat file gives only that of its statistic.
    pub table: String,
    pub retrieved: Option<Date>,
}

#[derive(Clone, Debug, Default)]
pub struct FoundSeries {
    /// Its codes, joined by `/`; its label where the file has no codes.
    pub code: String,
    pub label: String,
    pub base: Option<String>,
    /// What the values measure, where they are no index.
    pub unit: Option<String>,
    pub values: Vec<FoundValue>,
}

#[derive(Clone, Debug)]
pub struct FoundValue {
    pub interval: Interval,
    pub value: Option<Decimal>,
    pub flag: String,
}

/// What is wrong, and in which row if one is to blame.
struct Misread {
    row: Option<usize>,
    cause: String,
}

impl Misread {
    fn at(row: usize) -> impl Fn(String) -> Self {
        move |cause| Self { row: Some(row), cause }
    }
}

impl From<String> for Misread {
    fn from(cause: String) -> Self {
        Self { row: None, cause }
    }
}

impl Download {
    /// `mark` settles numbers like `3.250` in a typed list.
    pub fn read(name: &str, bytes: Vec<u8>, mark: Option<DecimalMark>) -> Outcome<Self> {
        let mut download = read_any(bytes, mark).map_err(|misreads| {
            let mut report = Report::default();
            for Misread { row, cause } in misreads {
                let row = row.map(|number| format!(", row {number}")).unwrap_or_default();
                report.push(Diagnostic::error(format!("{name}{row}: {cause}")));
            }
            report
        })?;
        if download.series.is_empty() {
            let hint = "rates of change in per cent are left out; download the index itself";
            return Err(Diagnostic::error(format!("{name} holds no index values")).hint(hint).into());
        }
        download.series.sort_by(|a, b| a.code.cmp(&b.code));
        download.series.iter_mut().for_each(|series| series.values.sort_by_key(|value| value.interval));
        Ok(download)
    }

    /// The one series that `wanted` names: by its whole code, by some of its codes, or by words of its label.
    pub fn choose(&self, wanted: Option<&str>) -> Result<&FoundSeries, Diagnostic> {
        let wanted = wanted.unwrap_or_default().trim().to_lowercase();
        let tests: [&dyn Fn(&FoundSeries) -> bool; 3] = [
            &|series| series.code.to_lowercase() == wanted,
            &|series| {
                wanted.split('/').all(|code| series.code.split('/').any(|own| own.eq_ignore_ascii_case(code)))
            },
            &|series| series.label.to_lowercase().contains(&wanted),
        ];
        let matching = |test: &dyn Fn(&FoundSeries) -> bool| {
            self.series.iter().filter(|series| test(series)).collect::<Vec<_>>()
        };
        match tests.into_iter().map(matching).find(|found| !found.is_empty()).as_deref() {
            Some([only]) => Ok(only),
            Some(several) => {
                let listed: Vec<String> = several
                    .iter()
                    .take(10)
                    .map(|series| format!("{}  {}", series.code, series.label))
                    .collect();
                Err(Diagnostic::error(format!(
                    "{} series fit; name one by its code with --series",
                    several.len()
                ))
                .hint(listed.join("\n      ")))
            }
            None => Err(Diagnostic::error(format!("the file has no series `{wanted}`"))
                .suggest(&wanted, self.series.iter().filter_map(|series| series.code.split('/').next()))),
        }
    }
}

fn read_any(bytes: Vec<u8>, mark: Option<DecimalMark>) -> Result<Download, Vec<Misread>> {
    let whole_file = |cause: String| vec![Misread::from(cause)];
    match unpack(bytes).map_err(whole_file)? {
        Unpacked::Text(bytes) => {
            let text = decode(&bytes);
            if text.trim_start().starts_with(['{', '<']) {
                return Err(whole_file("this is a message or a web page, not a table".into()));
            }
            match flat::read(&text) {
                Some(result) => result.map_err(|misread| vec![misread]),
                None => read_rows("", &text_rows(&text).map_err(whole_file)?, mark),
            }
        }
        Unpacked::Workbook(sheets) => match sheets.as_slice() {
            [sheet] => read_rows(&sheet.name, &sheet.rows, mark),
            several => Err(whole_file(format!(
                "the workbook has {} filled sheets; save the one you need alone",
                several.len()
            ))),
        },
    }
}

fn read_rows(sheet_name: &str, rows: &[Row], mark: Option<DecimalMark>) -> Result<Download, Vec<Misread>> {
    if let Some(table) = grid::table_number(sheet_name, rows) {
        return grid::read(table, rows).map_err(|misread| vec![misread]);
    }
    list::read(rows, mark)
}

fn is_percent(unit: &str) -> bool {
    let unit = unit.to_lowercase();
    ["%", "in %", "prozent", "percent", "per cent"].contains(&unit.as_str())
        || ["(%)", "(prozent)", "(percent)"].iter().any(|mark| unit.contains(mark))
}
