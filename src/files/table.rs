//! Rows and cells from CSV, XLSX or ODS, so that readers above need not care which it was.

use std::io::{Cursor, Read};
use std::ops::Range;

use rust_decimal::Decimal;

use super::{tidy, workbook};
use crate::number::{DecimalMark, parse_number};

pub const MOST_TABLE_MEGABYTES: u64 = 512;
pub(super) const MOST_CELLS: usize = 20_000_000;
const SEPARATORS: [u8; 4] = [b';', b'\t', b',', b'|'];

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    /// A workbook stored it as a number, so its text has a decimal point and no grouping.
    pub is_number: bool,
    /// A whole number as its format shows it, such as 000101.
    pub shown: Option<Box<str>>,
}

impl Cell {
    /// Parts `1.200 kWh` into its number and its unit.
    pub fn without_unit(&self) -> (Self, &str) {
        let end = self.text.find(|c: char| c.is_alphabetic() || c == '€').unwrap_or(self.text.len());
        (Self { text: self.text[..end].trim_end().to_owned(), shown: None, ..*self }, &self.text[end..])
    }

    pub fn number(&self, mark: Option<DecimalMark>) -> Result<Decimal, String> {
        Ok(parse_number(&self.text, if self.is_number { Some(DecimalMark::Point) } else { mark })?)
    }
}

/// The decimal mark of these cells, if some show one and none shows the other.
pub fn evident_mark<'c>(cells: impl IntoIterator<Item = &'c Cell>) -> Option<DecimalMark> {
    let typed = cells.into_iter().filter(|cell| !cell.is_number);
    let mut marks = typed.filter_map(|cell| DecimalMark::evident_in(&cell.text));
    marks.next().filter(|first| marks.all(|mark| mark == *first))
}

#[derive(Clone, Debug)]
pub struct Row {
    /// As an editor or spreadsheet counts it.
    pub number: usize,
    /// Where the row stands in a text file.
    pub bytes: Range<usize>,
    pub cells: Vec<Cell>,
}

static EMPTY: Cell = Cell { text: String::new(), is_number: false, shown: None };

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&EMPTY)
    }

    pub fn text(&self, column: usize) -> &str {
        &self.cell(column).text
    }

    pub fn filled(&self) -> impl Iterator<Item = (usize, &Cell)> {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty())
    }
}

/// The one that most of the first lines share.
pub fn separator(text: &str) -> u8 {
    let lines_with = |separator: u8| {
        let outside_quotes =
            |line: &str| line.split('"').step_by(2).any(|part| part.contains(char::from(separator)));
        text.split(['\n', '\r'])
            .filter(|line| !line.is_empty())
            .take(100)
            .filter(|line| outside_quotes(line))
            .count()
    };
    // Commas also stand in numbers and titles, so another separator wins unless it is rare.
    let most = SEPARATORS.map(lines_with).into_iter().max().unwrap_or(0);
    SEPARATORS.into_iter().find(|&separator| lines_with(separator) * 2 > most).unwrap_or(b',')
}

pub fn csv_reader(text: &str) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator(text))
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// The rows of a CSV text that are not empty.
pub fn text_rows(text: &str) -> Result<Vec<Row>, String> {
    let mut reader = csv_reader(text);
    let mut record = csv::StringRecord::new();
    let mut rows = Vec::new();
    let (mut line, mut counted, mut cell_count) = (1, 0, 0);
    while reader.read_record(&mut record).map_err(|error| error.to_string())? {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let raw = &text[start..reader.position().byte() as usize];
        let start = start + raw.len() - raw.trim_start_matches(['\r', '\n']).len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        cell_count += record.len();
        if cell_count > MOST_CELLS {
            return Err(format!("it has more than {MOST_CELLS} cells"));
        }
        let cells = record.iter().map(|cell| Cell { text: tidy(cell), ..Cell::default() }).collect();
        let row = Row { number: line, bytes: start..start + raw.trim_matches(['\r', '\n']).len(), cells };
        if row.filled().next().is_some() && !row.text(0).starts_with("sep=") {
            rows.push(row);
        }
    }
    Ok(rows)
}

pub struct Sheet {
    pub name: String,
    pub rows: Vec<Row>,
}

pub enum Unpacked {
    Text(Vec<u8>),
    /// The sheets that are not empty.
    Workbook(Vec<Sheet>),
}

/// Tells text from workbook by content, and opens a ZIP that holds a single file.
pub fn unpack(bytes: Vec<u8>) -> Result<Unpacked, String> {
    match unzip(bytes)? {
        Unpacked::Text(inner) => unzip(inner),
        workbook => Ok(workbook),
    }
}

fn unzip(bytes: Vec<u8>) -> Result<Unpacked, String> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err("it is an old or password-protected Office file; save it as XLSX or CSV".into());
    }
    if !bytes.starts_with(b"PK\x03\x04") {
        return Ok(Unpacked::Text(bytes));
    }
    let damaged = |error: &dyn std::fmt::Display| format!("the ZIP archive is damaged: {error}");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes.as_slice())).map_err(|error| damaged(&error))?;
    let is_workbook =
        ["xl/workbook.xml", "content.xml"].iter().any(|name| archive.index_for_name(name).is_some());
    let mut budget = MOST_TABLE_MEGABYTES << 20;
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(|error| damaged(&error))?;
        let size = member.size();
        budget =
            budget.checked_sub(size).ok_or(format!("it unpacks to more than {MOST_TABLE_MEGABYTES} MB"))?;
        let is_data = member.is_file() && !member.name_raw().starts_with(b"__MACOSX");
        // Reading to the declared size proves it, before the workbook reader trusts it.
        let mut content = Vec::with_capacity(size as usize + 1);
        if member.take(size + 1).read_to_end(&mut content).map_err(|error| damaged(&error))? as u64 != size {
            return Err(damaged(&"a file in it has the wrong size"));
        }
        if is_data && !is_workbook {
            members.push(content);
        }
    }
    if is_workbook {
        return workbook::sheets(&bytes)
            .map(Unpacked::Workbook)
            .map_err(|error| format!("the workbook is unreadable: {error}"));
    }
    match <[Vec<u8>; 1]>::try_from(members) {
        Ok([only]) => Ok(Unpacked::Text(only)),
        Err(members) => Err(format!("the ZIP archive holds {} files; unpack it and name one", members.len())),
    }
}

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Text that a spreadsheet would run as a formula gets an apostrophe in front.
pub fn write_csv(rows: impl IntoIterator<Item = Vec<String>>, separator: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(separator).flexible(true).from_writer(Vec::new());
    for row in rows {
        let guarded = row.into_iter().map(|cell| {
            let is_number = cell.chars().skip(1).all(|c| c.is_ascii_digit() || c == '.' || c == ',')
                && cell.starts_with('-');
            if cell.starts_with(FORMULA_STARTS) && !is_number { format!("'{cell}") } else { cell }
        });
        writer.write_record(guarded).expect("writing to memory cannot fail");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("writing to memory cannot fail")).into_owned()
}

/// Takes off the apostrophe that `write_csv` added.
pub fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(cell)
}
