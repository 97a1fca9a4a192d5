//! Customer lists, series files and downloads, as text and as workbooks.

use std::io::{Cursor, Write};
use std::sync::{Arc, LazyLock};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::customers::{CustomerList, Field, ListOptions};
use crate::diagnostic::{Report, Source};
use crate::files::table::text_rows;
use crate::files::{decode, normalised};
use crate::series::Series;
use crate::series::download::{Download, DownloadOptions};
use crate::tariff::{GERMANY, Tariff};
use crate::tariffs::{read_tariff, show};

/// Stands before each part of a zipped workbook. The part's name follows, on a line of its own.
const PART: &[u8] = b"\n--part ";

static TARIFF: LazyLock<Tariff> = LazyLock::new(|| {
    read_tariff(include_str!("../../tariffs/musterstadt.toml"), &mut Report::default()).unwrap()
});

/// Rows follow each other in the text, and can be read as customers.
pub fn text_table(bytes: &[u8]) {
    let text = decode(bytes);
    let rows = text_rows(&text).unwrap();
    assert!(rows.iter().all(|row| text.get(row.bytes.clone()).is_some()));
    assert!(rows.is_sorted_by(|row, next| row.number < next.number && row.bytes.end <= next.bytes.start));
    read_customers(bytes.to_vec());
}

/// Checksums would refuse every change to a ZIP file, so its parts are fuzzed and then packed.
pub fn workbook(bytes: &[u8]) {
    let file = if bytes.starts_with(PART) { zipped(bytes) } else { bytes.to_vec() };
    read_customers(file);
}

/// A series file has the same values when it is written and read again.
pub fn download(bytes: &[u8]) {
    if let Err(faults) = Download::read("download", bytes.to_vec(), &DownloadOptions::default()) {
        show(&faults);
    }
    let parse =
        |text: &str| Series::parse(&Arc::new(Source { name: "series".into(), text: normalised(text) }));
    let values = |series: &Series| -> Vec<_> {
        series.observations.iter().map(|(period, found)| (*period, found.value)).collect()
    };
    match parse(&decode(bytes)) {
        Ok(series) => assert_eq!(values(&parse(&series.to_csv()).unwrap()), values(&series)),
        Err(faults) => show(&faults),
    }
}

fn read_customers(bytes: Vec<u8>) {
    let list = match CustomerList::read("list".into(), bytes, &TARIFF, &ListOptions::default()) {
        Ok(list) => list,
        Err(faults) => return show(&faults),
    };
    list.warnings(&TARIFF);
    for record in list.records() {
        _ = (record.check_shape(), record.damage(), record.addressee(GERMANY), record.supply());
        _ = (record.own_terms(&TARIFF, &TARIFF.quantities_in_clauses()), record.doubt_terms(&TARIFF));
        for (name, quantity) in TARIFF.given_quantities() {
            let (field, unit) = (Field::Quantity(name.clone()), quantity.unit.as_deref());
            record.doubt_thousands(&field, unit);
            if let Ok(Some(amount)) = record.amount(&field, unit) {
                assert!(amount.is_sign_positive());
            }
        }
    }
}

fn zipped(mut parts: &[u8]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    while let Some(rest) = parts.strip_prefix(PART) {
        let length = rest.windows(PART.len()).position(|window| window == PART).unwrap_or(rest.len());
        let mut lines = rest[..length].splitn(2, |byte| *byte == b'\n');
        let name = String::from_utf8_lossy(lines.next().unwrap_or_default());
        if archive.start_file(name, stored).is_ok() {
            archive.write_all(lines.next().unwrap_or_default()).unwrap();
        }
        parts = &rest[length..];
    }
    archive.finish().unwrap().into_inner()
}
