//! Reads the series in a GENESIS download or a typed list, whatever its layout.

mod flat;
mod flat_header;
mod found;
mod grid;
mod list;
mod messages;
mod short_years;

use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::decode;
use crate::files::table::{InRow, Row, Unpacked, Worksheet, choose_sheet, text_rows, unpack};
use crate::message::Verbatim;
use crate::number::DecimalMark;
use found::Misread;
use messages::{
    DownloadTheIndex, NoIndexValues, NoSuchSeries, SeveralFilledSheets, SeveralSeriesFit, WebPageNotTable,
};

pub use found::{Download, FoundSeries, FoundValue};

#[derive(Clone, Default)]
pub struct DownloadOptions {
    /// Settles numbers like `3.250` in a typed list.
    pub decimal_mark: Option<DecimalMark>,
    pub sheet: Option<String>,
}

impl Download {
    pub fn read(name: &str, bytes: Vec<u8>, options: &DownloadOptions) -> Outcome<Self> {
        let located = |Misread { row, cause }| Diagnostic::error(InRow { file: name.to_owned(), row, cause });
        let read = match (unpack(bytes).map_err(|cause| located(Misread::of_file(cause)))?, &options.sheet) {
            (Unpacked::Text(bytes), _) => read_text(&decode(&bytes), options.decimal_mark),
            (Unpacked::Workbook(sheets), Some(wanted)) => {
                let sheet = choose_sheet(sheets, name, wanted)?;
                read_rows(&sheet.name, &sheet.rows, options.decimal_mark)
            }
            (Unpacked::Workbook(sheets), None) => read_only_sheet(&sheets, options.decimal_mark),
        };
        let mut download = read.map_err(|misreads| {
            let mut report = Report::default();
            for misread in misreads {
                report.push(located(misread));
            }
            report
        })?;
        if download.series.is_empty() {
            return Err(Diagnostic::error(NoIndexValues { file: name.to_owned() })
                .hint(DownloadTheIndex {})
                .into());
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
                let fault = Diagnostic::error(SeveralSeriesFit { count: several.len() });
                Err(fault.hint(Verbatim { text: listed.join("\n      ") }))
            }
            None => Err(Diagnostic::error(NoSuchSeries { wanted: wanted.clone() })
                .suggest(&wanted, self.series.iter().filter_map(|series| series.code.split('/').next()))),
        }
    }
}

fn read_text(text: &str, mark: Option<DecimalMark>) -> Result<Download, Vec<Misread>> {
    if text.trim_start().starts_with(['{', '<']) {
        return Err(vec![Misread::of_file(WebPageNotTable {})]);
    }
    match flat::read(text) {
        Some(result) => result.map_err(|misread| vec![misread]),
        None => read_rows("", &text_rows(text).map_err(|cause| vec![Misread::of_file(cause)])?, mark),
    }
}

/// Hidden rows are read, since each value says which period it is for. Hidden sheets are not.
fn read_only_sheet(sheets: &[Worksheet], mark: Option<DecimalMark>) -> Result<Download, Vec<Misread>> {
    let visible: Vec<&Worksheet> =
        sheets.iter().filter(|sheet| !sheet.is_hidden || sheets.len() == 1).collect();
    if let [sheet] = visible[..] {
        return read_rows(&sheet.name, &sheet.rows, mark);
    }
    let sheets = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    Err(vec![Misread::of_file(SeveralFilledSheets { sheets })])
}

fn read_rows(sheet_name: &str, rows: &[Row], mark: Option<DecimalMark>) -> Result<Download, Vec<Misread>> {
    if let Some(table) = grid::table_number(sheet_name, rows) {
        return grid::read(table, rows).map_err(|misread| vec![misread]);
    }
    list::read(rows, mark)
}
