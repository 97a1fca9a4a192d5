//! Saves a workbook.

use std::io::Cursor;

use rust_xlsxwriter::{Workbook, XlsxError};
use zip::{System, ZipArchive};

const SYSTEM_IN_HEADER: usize = 5;

/// The same bytes on every system, although a ZIP notes for each entry which one has written it.
pub fn workbook_bytes(workbook: &mut Workbook) -> Result<Vec<u8>, XlsxError> {
    let mut bytes = workbook.save_to_buffer()?;
    let mut zip = ZipArchive::new(Cursor::new(&bytes))?;
    let mut headers = Vec::new();
    for index in 0..zip.len() {
        headers.push(zip.by_index_raw(index)?.central_header_start() as usize);
    }
    for header in headers {
        bytes[header + SYSTEM_IN_HEADER] = System::Unix as u8;
    }
    Ok(bytes)
}
