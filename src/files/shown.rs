//! How a workbook shows a whole number. A cell may hold 101 and show the customer number K-000101.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};

use super::table::MOST_CELLS;

/// No id is longer, and a workbook must not make a small cell huge.
const LONGEST: usize = 60;
const MOST_REPEATS: usize = 16;

/// For an XLSX format of zeros and fixed text, such as `"K-"000\.000`.
pub fn under_format(digits: &str, code: &str) -> Option<String> {
    let mut code = Some(code).filter(|code| code.len() <= LONGEST)?.chars();
    // `None` is a place for a digit.
    let mut pattern: Vec<Option<char>> = Vec::new();
    while let Some(sign) = code.next() {
        match sign {
            ';' => break,
            '0' => pattern.push(None),
            '"' => pattern.extend(code.by_ref().take_while(|&c| c != '"').map(Some)),
            '\\' => pattern.push(Some(code.next()?)),
            '[' => _ = code.find(|&c| c == ']'),
            '-' | ' ' => pattern.push(Some(sign)),
            _ => return None,
        }
    }
    let places = pattern.iter().filter(|sign| sign.is_none()).count();
    let padded = format!("{digits:0>places$}");
    // The first place takes all digits that are too many.
    let (mut rest, mut length) = (padded.as_str(), padded.len() + 1 - places);
    let mut shown = String::new();
    for sign in pattern {
        match sign {
            Some(fixed) => shown.push(fixed),
            None => {
                shown += &rest[..length];
                (rest, length) = (&rest[length..], 1);
            }
        }
    }
    Some(shown).filter(|shown| places > 0 && shown != digits)
}

/// The text that an ODS file stores beside a number, by sheet, row and column. calamine does not keep it.
pub fn in_ods(ods: &[u8]) -> Option<HashMap<(usize, usize, usize), String>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(ods)).ok()?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    xml.config_mut().expand_empty_elements = true;
    let (mut found, mut buffer) = (HashMap::new(), Vec::new());
    let (mut sheet, mut rows, mut columns) = (0, 0..0_usize, 0..0_usize);
    let (mut value, mut shown) = (None, String::new());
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
                    value = attribute(&tag, "office:value");
                    shown.clear();
                }
                // A comment's paragraphs come before the cell's own.
                "text:p" => shown.clear(),
                "text:s" => shown.push(' '),
                _ => {}
            },
            Event::Text(text) => shown += &text,
            Event::End(tag) => match tag.name().as_ref() {
                "table:table" => (sheet, rows) = (sheet + 1, 0..0),
                "table:table-cell"
                    if value.take().is_some_and(|value| value != shown) && shown.len() <= LONGEST =>
                {
                    let cells = columns.clone().take(MOST_REPEATS.min(MOST_CELLS - found.len()));
                    found.extend(cells.map(|column| ((sheet, rows.start, column), shown.clone())));
                }
                _ => {}
            },
            Event::Eof => return Some(found),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.value.into_owned())
}

fn repeats(tag: &BytesStart, name: &str) -> usize {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_of_zeros_and_fixed_text() {
        for (code, shown) in [
            ("000000", Some("001234")),
            (r#""K0-"000\.000"#, Some("K0-001.234")),
            ("[$-407]00000;-0", Some("01234")),
            ("0-00", Some("12-34")),
            ("0", None),
            ("#,##0", None),
            ("0.00", None),
            ("General", None),
            ("", None),
        ] {
            assert_eq!(under_format("1234", code).as_deref(), shown, "{code}");
        }
    }
}
