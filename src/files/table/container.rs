//! Tells text from workbook by content, and opens a ZIP that holds a single file.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::cell::Worksheet;
use super::looks::part_name;
use super::messages::{DamagedZip, NoSuchSheet, SeveralFilesInZip, UnpacksTooLarge};
use super::workbook::{self, Format};
use crate::diagnostic::Diagnostic;
use crate::message::Message;

pub const MOST_TABLE_MEGABYTES: u64 = 512;
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const ZIP: &[u8] = b"PK\x03\x04";
const MAIN_PARTS: [(&str, Format); 3] =
    [("xl/workbook.xml", Format::Xlsx), ("xl/workbook.bin", Format::Xlsb), ("content.xml", Format::Ods)];

pub enum Unpacked {
    Text(Vec<u8>),
    /// The sheets that are not empty.
    Workbook(Vec<Worksheet>),
}

pub fn unpack(bytes: Vec<u8>) -> Result<Unpacked, Message> {
    match unzip(bytes)? {
        Unpacked::Text(inner) => unzip(inner),
        workbook => Ok(workbook),
    }
}

/// The sheet of this name, in any case.
pub fn choose_sheet(mut sheets: Vec<Worksheet>, file: &str, name: &str) -> Result<Worksheet, Diagnostic> {
    let wanted = name.trim().to_lowercase();
    match sheets.iter().position(|sheet| sheet.name.trim().to_lowercase() == wanted) {
        Some(index) => Ok(sheets.swap_remove(index)),
        None => Err(Diagnostic::error(NoSuchSheet { file: file.to_owned(), name: name.to_owned() })
            .suggest(name, sheets.iter().map(|sheet| &sheet.name))),
    }
}

fn unzip(bytes: Vec<u8>) -> Result<Unpacked, Message> {
    if bytes.starts_with(COMPOUND_FILE) {
        return workbook::sheets(&bytes, Format::Xls).map(Unpacked::Workbook);
    }
    if !bytes.starts_with(ZIP) {
        return Ok(Unpacked::Text(bytes));
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes.as_slice())).map_err(|_| DamagedZip {})?;
    let names: Vec<String> = archive.file_names_raw().map(part_name).collect();
    let format = MAIN_PARTS.iter().find(|(part, _)| names.iter().any(|name| name == part));
    let mut budget = MOST_TABLE_MEGABYTES << 20;
    let mut members = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let member = archive.by_index(index).map_err(|_| DamagedZip {})?;
        let size = member.size();
        budget = budget.checked_sub(size).ok_or(UnpacksTooLarge { megabytes: MOST_TABLE_MEGABYTES })?;
        let is_data = member.is_file() && !name.starts_with("__macosx");
        // Reading to the declared size proves it, before the workbook reader trusts it.
        let mut content = Vec::with_capacity(size as usize + 1);
        if member.take(size + 1).read_to_end(&mut content).ok() != Some(size as usize) {
            return Err(DamagedZip {}.into());
        }
        if is_data && format.is_none() {
            members.push(content);
        }
    }
    if let Some((_, format)) = format {
        return workbook::sheets(&bytes, *format).map(Unpacked::Workbook);
    }
    match <[Vec<u8>; 1]>::try_from(members) {
        Ok([only]) => Ok(Unpacked::Text(only)),
        Err(members) => Err(SeveralFilesInZip { count: members.len() }.into()),
    }
}
