//! The cells of a workbook, as its owner sees them.

use std::collections::{BTreeMap, HashSet};
use std::io::Cursor;

use calamine::{Data, DataType, Reader, SheetType, SheetVisible, Sheets, XlsError, XlsxError};
use rust_decimal::{Decimal, RoundingStrategy};

use super::cell::{Cell, MOST_CELLS, Row, Worksheet, tidy};
use super::looks::{self, Look, Looks};
use super::messages::{ProtectedWorkbook, TooManyCells, UnreadableWorkbook};
use super::number_format::Shown;
use crate::message::Message;

/// What a cell without a format shows at most. Nobody types more, so a longer number is a pasted result.
const GENERAL_DIGITS: u32 = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Xlsx,
    Xlsb,
    Xls,
    Ods,
}

type Workbook<'b> = Sheets<Cursor<&'b [u8]>>;

pub fn sheets(bytes: &[u8], format: Format) -> Result<Vec<Worksheet>, Message> {
    let mut workbook = open(bytes, format).map_err(unreadable)?;
    let all_looks = match format {
        Format::Xlsx => looks::of_xlsx(bytes),
        Format::Xlsb => looks::of_xlsb(bytes),
        Format::Xls => looks::of_xls(bytes),
        Format::Ods => looks::of_ods(bytes),
    };
    // Without them, hidden rows and units would go unnoticed.
    let all_looks = all_looks.ok_or(UnreadableWorkbook { cause: None })?;
    let (mut sheets, mut cell_count) = (Vec::new(), 0);
    for (about, looks) in workbook.sheets_metadata().to_vec().into_iter().zip(all_looks) {
        if about.typ != SheetType::WorkSheet {
            continue;
        }
        let mut grid = Grid { rows: BTreeMap::new(), struck: HashSet::new(), cell_count };
        read_cells(&mut workbook, &about.name, &looks, &mut grid).map_err(unreadable)?;
        for &(row, column) in &looks.without_result {
            grid.put(row, column, Cell::without_result());
        }
        cell_count = grid.cell_count;
        if cell_count > MOST_CELLS {
            return Err(TooManyCells { most: MOST_CELLS }.into());
        }
        let rows = grid.into_rows(&looks);
        if !rows.is_empty() {
            sheets.push(Worksheet {
                name: about.name,
                is_hidden: about.visible != SheetVisible::Visible,
                rows,
            });
        }
    }
    Ok(sheets)
}

fn open(bytes: &[u8], format: Format) -> Result<Workbook<'_>, calamine::Error> {
    let file = Cursor::new(bytes);
    Ok(match format {
        Format::Xlsx => Sheets::Xlsx(Reader::new(file)?),
        Format::Xlsb => Sheets::Xlsb(Reader::new(file)?),
        Format::Ods => Sheets::Ods(Reader::new(file)?),
        // An XLSX file with a password is wrapped like an XLS file.
        Format::Xls if looks::is_encrypted(bytes) => return Err(XlsError::Password.into()),
        Format::Xls => Sheets::Xls(Reader::new(file)?),
    })
}

fn unreadable(error: calamine::Error) -> Message {
    match error {
        calamine::Error::Xls(XlsError::Password) | calamine::Error::Ods(calamine::OdsError::Password) => {
            ProtectedWorkbook {}.into()
        }
        other => UnreadableWorkbook { cause: Some(other.to_string()) }.into(),
    }
}

/// Filled cell by cell: as a rectangle, a sheet with one stray cell far out would fill the memory.
struct Grid {
    rows: BTreeMap<usize, Vec<Cell>>,
    /// Rows with a cell that is struck through.
    struck: HashSet<usize>,
    /// Of the whole workbook. Past the limit, cells are only counted.
    cell_count: usize,
}

impl Grid {
    fn put(&mut self, row: usize, column: usize, cell: Cell) {
        if cell.text.is_empty() {
            return;
        }
        let cells = self.rows.entry(row).or_default();
        self.cell_count += (column + 1).saturating_sub(cells.len());
        if self.cell_count <= MOST_CELLS {
            cells.resize(cells.len().max(column + 1), Cell::default());
            cells[column] = cell;
        }
    }

    fn into_rows(self, looks: &Looks) -> Vec<Row> {
        let mut rows = Vec::new();
        for (row, mut cells) in self.rows {
            for (column, cell) in cells.iter_mut().enumerate() {
                cell.is_in_hidden_column = !cell.text.is_empty() && looks.hides_column(column);
            }
            let (is_hidden, is_struck) = (looks.hides_row(row), self.struck.contains(&row));
            rows.push(Row { number: row + 1, cells, is_hidden, is_struck, ..Row::default() });
        }
        rows
    }
}

fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    looks: &Looks,
    grid: &mut Grid,
) -> Result<(), calamine::Error> {
    let mut struck = HashSet::new();
    let mut put = |(row, column): (u32, u32), data: &Data, format_code: Option<&str>| {
        let (row, column) = (row as usize, column as usize);
        grid.put(row, column, cell(data, looks.cells.get(&(row, column)), format_code));
    };
    match workbook {
        Sheets::Xlsx(workbook) => {
            let mut reader = match workbook.worksheet_cells_reader(name) {
                Err(XlsxError::NotAWorksheet(_)) => return Ok(()),
                reader => reader?,
            };
            while let Some((found, style)) = reader.next_cell_with_style_id()? {
                let style = reader.styles().get(style);
                let is_struck =
                    style.and_then(|style| style.font.as_ref()).is_some_and(|font| font.strikethrough);
                if is_struck && !found.get_value().is_empty() {
                    struck.insert(found.get_position().0 as usize);
                }
                let format = style.and_then(|style| style.number_format.as_ref());
                let code = format.map(|format| format.format_code.as_str());
                put(found.get_position(), &found.get_value().clone().into(), code);
            }
        }
        Sheets::Xlsb(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(name)?;
            while let Some(found) = reader.next_cell()? {
                put(found.get_position(), &found.get_value().clone().into(), None);
            }
        }
        Sheets::Xls(_) | Sheets::Ods(_) => {
            let range = workbook.worksheet_range(name)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                put((top + row as u32, left + column as u32), data, None);
            }
        }
    }
    grid.struck = struck;
    Ok(())
}

fn cell(data: &Data, look: Option<&Look>, format_code: Option<&str>) -> Cell {
    let number = match data {
        // A workbook holds binary fractions. Fifteen digits are what the spreadsheet shows and the user typed.
        Data::Float(number) => Decimal::from_scientific(&format!("{number:.14e}")).ok(),
        Data::Int(number) => Some(Decimal::from(*number)),
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            return Cell::of_text(&format!("{year:04}-{month:02}-{day:02}"));
        }
        Data::DateTimeIso(moment) => {
            return Cell::of_text(moment.get(.."2026-01-31".len()).unwrap_or(moment));
        }
        _ => None,
    };
    let Some(number) = number.map(|number| number.normalize()) else {
        return Cell { is_number: matches!(data, Data::Float(_)), ..Cell::of_text(&data.to_string()) };
    };
    let format_code = format_code.or(look.and_then(|look| look.format_code.as_deref()));
    let shown = match (format_code, look.and_then(|look| look.stored.as_ref())) {
        (Some(code), _) => Shown::under_format(number, code),
        (None, Some(stored)) => Shown::as_stored(number, stored),
        (None, None) => Shown::plain(number),
    };
    let is_long = number.scale() > 0 && number.mantissa().unsigned_abs() >= 10_u128.pow(GENERAL_DIGITS);
    let half_up = RoundingStrategy::MidpointAwayFromZero;
    let number = match shown.places {
        Some(places) if is_long || look.is_some_and(|look| look.is_calculated) => {
            shown.number.round_dp_with_strategy(places, half_up)
        }
        None if is_long => {
            shown.number.round_sf_with_strategy(GENERAL_DIGITS, half_up).unwrap_or(shown.number)
        }
        _ => shown.number,
    };
    let boxed = |text: String| Some(tidy(&text).into_boxed_str()).filter(|text| !text.is_empty());
    Cell {
        text: number.normalize().to_string(),
        is_number: true,
        shown: shown.code.and_then(boxed),
        unit: boxed(shown.unit),
        is_percent: shown.is_percent,
        ..Cell::default()
    }
}
