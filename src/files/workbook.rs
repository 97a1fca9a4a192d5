//! The cells of an XLSX or ODS file, as the spreadsheet shows them.

use std::collections::{BTreeMap, HashMap};
use std::io::{BufReader, Cursor};

use calamine::{Data, Reader, Sheets, Style, XlsxError};
use quick_xml::events::{BytesStart, Event};
use rust_decimal::Decimal;

use super::table::{Cell, MOST_CELLS, Row, Sheet};
use super::tidy;

/// No id is longer, and a workbook must not make a small cell huge.
const MOST_DIGITS: usize = 30;
const MOST_REPEATS: usize = 16;

pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, calamine::Error> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let (mut sheets, mut cell_count) = (Vec::new(), 0);
    let in_ods = digits_shown(bytes).unwrap_or_default();
    for (index, name) in workbook.sheet_names().into_iter().enumerate() {
        let mut rows: BTreeMap<usize, Vec<Cell>> = BTreeMap::new();
        let mut put = |row: usize, column: usize, data: &Data, digits: usize| {
            let cell = cell(data, digits);
            if !cell.text.is_empty() {
                let cells = rows.entry(row).or_default();
                cell_count += (column + 1).saturating_sub(cells.len());
                if cell_count > MOST_CELLS {
                    return Err(calamine::Error::Msg("it has too many cells"));
                }
                cells.resize(cells.len().max(column + 1), Cell::default());
                cells[column] = cell;
            }
            Ok(())
        };
        // Cell by cell: as a rectangle, a sheet with one stray cell far out would fill the memory.
        if let Sheets::Xlsx(workbook) = &mut workbook {
            let mut reader = match workbook.worksheet_cells_reader(&name) {
                Err(XlsxError::NotAWorksheet(_)) => continue,
                reader => reader?,
            };
            while let Some((found, style)) = reader.next_cell_with_style_id()? {
                let (row, column) = found.get_position();
                let digits = reader.styles().get(style).map_or(0, digits_in_format);
                put(row as usize, column as usize, &found.get_value().clone().into(), digits)?;
            }
        } else {
            let range = workbook.worksheet_range(&name)?;
            let (top, left) = range.start().map_or((0, 0), |(row, column)| (row as usize, column as usize));
            for (row, column, data) in range.used_cells() {
                let digits = in_ods.get(&(index, top + row, left + column)).copied().unwrap_or(0);
                put(top + row, column, data, digits)?;
            }
        }
        let rows: Vec<Row> =
            rows.into_iter().map(|(row, cells)| Row { number: row + 1, bytes: 0..0, cells }).collect();
        sheets.extend((!rows.is_empty()).then_some(Sheet { name, rows }));
    }
    Ok(sheets)
}

/// A whole number gets zeros in front until it has `digits`.
fn cell(data: &Data, digits: usize) -> Cell {
    let mut text = match data {
        // A workbook holds binary fractions. Fifteen digits are what the spreadsheet shows and the user typed.
        Data::Float(number) => Decimal::from_scientific(&format!("{number:.14e}"))
            .map_or_else(|_| number.to_string(), |decimal| decimal.normalize().to_string()),
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        Data::DateTimeIso(moment) => moment.chars().take("2026-01-31".len()).collect(),
        other => tidy(&other.to_string()),
    };
    let is_number = matches!(data, Data::Float(_) | Data::Int(_));
    if is_number && digits <= MOST_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit()) {
        text = format!("{text:0>digits$}");
    }
    Cell { text, is_number }
}

/// A format such as `000000` shows the customer number 101 as 000101.
fn digits_in_format(style: &Style) -> usize {
    let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
    if code.bytes().all(|byte| byte == b'0') { code.len() } else { 0 }
}

/// The length of each ODS cell that shows leading zeros, by sheet, row and column. calamine does not keep it.
fn digits_shown(ods: &[u8]) -> Option<HashMap<(usize, usize, usize), usize>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(ods)).ok()?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    xml.config_mut().expand_empty_elements = true;
    let repeats = |tag: &BytesStart, name: &str| {
        tag.try_get_attribute(name)
            .ok()
            .flatten()
            .and_then(|count| count.value.parse().ok())
            .unwrap_or(1_usize)
    };
    let (mut found, mut buffer) = (HashMap::new(), Vec::new());
    let (mut sheet, mut rows, mut columns) = (0, 0..0_usize, 0..0_usize);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table-row" => {
                    rows = rows.end..rows.end.saturating_add(repeats(&tag, "table:number-rows-repeated"));
                    columns = 0..0;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let count = repeats(&tag, "table:number-columns-repeated");
                    columns = columns.end..columns.end.saturating_add(count);
                }
                _ => {}
            },
            Event::End(tag) if tag.name().as_ref() == "table:table" => (sheet, rows) = (sheet + 1, 0..0),
            Event::Text(text) if text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) => {
                let cells = columns.clone().take(MOST_REPEATS).map(|column| (sheet, rows.start, column));
                found.extend(
                    cells.map(|cell| (cell, text.len())).take(MOST_CELLS.saturating_sub(found.len())),
                );
            }
            Event::Eof => return Some(found),
            _ => {}
        }
    }
}
