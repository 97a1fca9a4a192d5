//! What Excel's binary files hide, their formulas and their formats, after [MS-XLS] and [MS-XLSB].
//!
//! Both are sequences of records, each with a type, a length and little-endian fields.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::rc::Rc;

use super::model::{Look, Looks};
use super::package::Package;

mod xls {
    pub const FORMULA: usize = 0x0006;
    pub const END: usize = 0x000a;
    pub const COLUMNS: usize = 0x007d;
    pub const SHEET: usize = 0x0085;
    pub const SHORT_NUMBERS: usize = 0x00bd;
    pub const STYLE: usize = 0x00e0;
    pub const NUMBER: usize = 0x0203;
    pub const ROW: usize = 0x0208;
    pub const SHORT_NUMBER: usize = 0x027e;
    pub const FORMAT: usize = 0x041e;
}

mod xlsb {
    pub const ROW: usize = 0;
    pub const SHORT_NUMBER: usize = 2;
    pub const NUMBER: usize = 5;
    pub const FORMULA: usize = 9;
    pub const FORMAT: usize = 44;
    pub const STYLE: usize = 47;
    pub const COLUMNS: usize = 60;
    pub const SHEET: usize = 156;
    pub const CELL_STYLES: usize = 617;
}

#[derive(Default)]
struct Styles {
    codes: HashMap<usize, Rc<str>>,
    /// The format of each style.
    formats: Vec<usize>,
}

impl Styles {
    fn look(&self, style: usize, is_calculated: bool) -> Look {
        let format_code = self.formats.get(style).and_then(|format| match (self.codes.get(format), format) {
            (Some(code), _) => Some(Rc::clone(code)),
            // Built into Excel.
            (None, 1 | 3 | 5 | 6 | 37 | 38 | 41 | 42) => Some("#,##0".into()),
            (None, 2 | 4 | 7 | 8 | 39 | 40 | 43 | 44) => Some("#,##0.00".into()),
            (None, 9) => Some("0%".into()),
            (None, 10) => Some("0.00%".into()),
            (None, _) => None,
        });
        Look { is_calculated, format_code, stored: None }
    }
}

pub fn is_encrypted(bytes: &[u8]) -> bool {
    cfb::CompoundFile::open(Cursor::new(bytes)).is_ok_and(|file| file.exists("EncryptedPackage"))
}

pub fn of_xls(bytes: &[u8]) -> Option<Vec<Looks>> {
    let mut stream = Vec::new();
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    file.open_stream("Workbook").ok()?.read_to_end(&mut stream).ok()?;
    let (mut styles, mut starts) = (Styles::default(), Vec::new());
    for (kind, data) in xls_records(&stream) {
        match kind {
            xls::SHEET => starts.push(field(data, 0, 4)?),
            xls::STYLE => styles.formats.push(field(data, 2, 2)?),
            xls::FORMAT => {
                let (is_wide, text) = (data.get(4)? & 1 == 1, &data[5..]);
                let code = if is_wide { utf16(text) } else { text.iter().copied().map(char::from).collect() };
                styles.codes.insert(field(data, 0, 2)?, code.into());
            }
            _ => {}
        }
    }
    starts.into_iter().map(|start| of_xls_sheet(stream.get(start..)?, &styles)).collect()
}

fn of_xls_sheet(stream: &[u8], styles: &Styles) -> Option<Looks> {
    let mut looks = Looks::default();
    for (kind, data) in xls_records(stream) {
        let (Some(row), Some(column)) = (field(data, 0, 2), field(data, 2, 2)) else { continue };
        match kind {
            xls::COLUMNS if data.get(8)? & 1 != 0 => {
                looks.hidden_columns.push(field(data, 0, 2)?..field(data, 2, 2)? + 1);
            }
            xls::ROW if data.get(12)? & 0x20 != 0 => looks.hidden_rows.push(row..row + 1),
            xls::NUMBER | xls::SHORT_NUMBER | xls::FORMULA => {
                looks.cells.insert((row, column), styles.look(field(data, 4, 2)?, kind == xls::FORMULA));
            }
            xls::SHORT_NUMBERS => {
                for (number, column) in data[4..].chunks_exact(6).zip(column..) {
                    looks.cells.insert((row, column), styles.look(field(number, 0, 2)?, false));
                }
            }
            _ => {}
        }
    }
    Some(looks.sorted())
}

/// The records up to the end of the workbook's own part, or of a sheet.
fn xls_records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (field(stream, 0, 2)?, field(stream, 2, 2)?);
        let (data, rest) = stream[4..].split_at_checked(length)?;
        stream = rest;
        (kind != xls::END).then_some((kind, data))
    })
}

pub fn of_xlsb(bytes: &[u8]) -> Option<Vec<Looks>> {
    let mut package = Package::open(bytes)?;
    let (mut styles, mut are_cell_styles) = (Styles::default(), false);
    for (kind, data) in xlsb_records(&package.part("xl/styles.bin").unwrap_or_default()) {
        match kind {
            xlsb::FORMAT => _ = styles.codes.insert(field(data, 0, 2)?, counted_text(data, 2)?.into()),
            xlsb::CELL_STYLES => are_cell_styles = true,
            xlsb::STYLE if are_cell_styles => styles.formats.push(field(data, 2, 2)?),
            _ => {}
        }
    }
    let (parts, workbook) = (package.references("workbook.bin")?, package.part("xl/workbook.bin")?);
    let mut sheets = Vec::new();
    for (_, data) in xlsb_records(&workbook).filter(|(kind, _)| *kind == xlsb::SHEET) {
        // calamine leaves out a sheet that names no part.
        if let Some(id) = counted_text(data, 8) {
            sheets.push(of_xlsb_sheet(&package.part(parts.get(&id)?)?, &styles)?);
        }
    }
    Some(sheets)
}

fn of_xlsb_sheet(part: &[u8], styles: &Styles) -> Option<Looks> {
    let (mut looks, mut row) = (Looks::default(), 0);
    for (kind, data) in xlsb_records(part) {
        match kind {
            xlsb::COLUMNS if data.get(16)? & 1 != 0 => {
                looks.hidden_columns.push(field(data, 0, 4)?..field(data, 4, 4)? + 1);
            }
            xlsb::ROW => {
                row = field(data, 0, 4)?;
                if data.get(11)? & 0x10 != 0 {
                    looks.hidden_rows.push(row..row + 1);
                }
            }
            xlsb::NUMBER | xlsb::SHORT_NUMBER | xlsb::FORMULA => {
                let look = styles.look(field(data, 4, 3)?, kind == xlsb::FORMULA);
                looks.cells.insert((row, field(data, 0, 4)?), look);
            }
            _ => {}
        }
    }
    Some(looks.sorted())
}

fn xlsb_records(mut part: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (take_varying(&mut part)?, take_varying(&mut part)?);
        let (data, rest) = part.split_at_checked(length)?;
        part = rest;
        Some((kind, data))
    })
}

/// Seven bits in each of up to four bytes. The eighth says that another follows.
fn take_varying(bytes: &mut &[u8]) -> Option<usize> {
    let length = bytes.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1;
    let (number, rest) = bytes.split_at(length);
    *bytes = rest;
    Some(number.iter().rev().fold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7f)))
}

fn field(data: &[u8], start: usize, length: usize) -> Option<usize> {
    Some(data.get(start..start + length)?.iter().rev().fold(0, |sum, byte| sum << 8 | usize::from(*byte)))
}

fn counted_text(data: &[u8], start: usize) -> Option<String> {
    let length = field(data, start, 4)?.checked_mul(2)?;
    Some(utf16(data[start + 4..].get(..length)?))
}

fn utf16(bytes: &[u8]) -> String {
    encoding_rs::UTF_16LE.decode_without_bom_handling(bytes).0.into_owned()
}
