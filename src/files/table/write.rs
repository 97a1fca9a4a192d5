//! Writes CSV that a spreadsheet can open without running anything.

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
