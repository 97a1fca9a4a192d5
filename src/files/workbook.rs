//! The cells of an XLSX or ODS file.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Reader, Sheets, XlsxError};
use rust_decimal::Decimal;

use super::table::{Cell, MOST_CELLS, Row, Sheet};
use super::{shown, tidy};

pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, calamine::Error> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let (mut sheets, mut cell_count) = (Vec::new(), 0);
    let in_ods = shown::in_ods(bytes).unwrap_or_default();
    for (index, name) in workbook.sheet_names().into_iter().enumerate() {
        let mut rows: BTreeMap<usize, Vec<Cell>> = BTreeMap::new();
        let mut put = |row: usize, column: usize, cell: Cell| {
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
                let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
                let show = |digits: &str| shown::under_format(digits, &format?.format_code);
                put(row as usize, column as usize, cell(&found.get_value().clone().into(), show))?;
            }
        } else {
            let range = workbook.worksheet_range(&name)?;
            let (top, left) = range.start().map_or((0, 0), |(row, column)| (row as usize, column as usize));
            for (row, column, data) in range.used_cells() {
                put(
                    top + row,
                    column,
                    cell(data, |_| in_ods.get(&(index, top + row, left + column)).cloned()),
                )?;
            }
        }
        let rows: Vec<Row> =
            rows.into_iter().map(|(row, cells)| Row { number: row + 1, bytes: 0..0, cells }).collect();
        sheets.extend((!rows.is_empty()).then_some(Sheet { name, rows }));
    }
    Ok(sheets)
}

/// `show` says how the sheet shows the digits of a whole number.
fn cell(data: &Data, show: impl FnOnce(&str) -> Option<String>) -> Cell {
    let text = match data {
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
    let is_whole = is_number && text.bytes().all(|byte| byte.is_ascii_digit());
    // Not so with decimal places or an exponent.
    let has_same_digits = |shown: &String| shown.replace(|c: char| !c.is_ascii_digit(), "").ends_with(&text);
    let shown = is_whole.then(|| show(&text)).flatten().filter(has_same_digits);
    Cell { shown: shown.map(|shown| tidy(&shown).into()), text, is_number }
}
