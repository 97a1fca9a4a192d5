//! Hidden rows and formulas of an ODS file, and the text that it stores beside each number.

use quick_xml::events::{BytesStart, Event};

use super::model::{Look, Looks};
use super::package::{Package, attribute, each_event};
use crate::files::table::number_format::LONGEST;

/// Equal neighbours are stored once, with their count. A workbook must not make a small file huge that way.
const MOST_REPEATS: usize = 16;

/// The cell that is being read.
#[derive(Default)]
struct Open {
    value: Option<String>,
    has_formula: bool,
    has_result: bool,
    text: String,
}

pub fn of_ods(bytes: &[u8]) -> Option<Vec<Looks>> {
    let (mut sheets, mut looks, mut cell) = (Vec::new(), Looks::default(), Open::default());
    let (mut rows, mut columns) = (0..0_usize, 0..0_usize);
    each_event(&Package::open(bytes)?.part("content.xml")?, |event| match event {
        Event::Start(tag) => match tag.name().as_ref() {
            "table:table-row" => {
                rows = rows.end..rows.end.saturating_add(repeats(tag, "number-rows-repeated"));
                columns = 0..0;
                if matches!(attribute(tag, "visibility").as_deref(), Some("collapse" | "filter")) {
                    looks.hidden_rows.push(rows.clone());
                }
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = columns.end..columns.end.saturating_add(repeats(tag, "number-columns-repeated"));
                cell = Open {
                    value: attribute(tag, "value"),
                    has_formula: attribute(tag, "formula").is_some(),
                    has_result: attribute(tag, "value-type").is_some(),
                    text: String::new(),
                };
            }
            // A comment's paragraphs come before the cell's own.
            "text:p" => (cell.has_result, cell.text) = (true, String::new()),
            "text:s" => cell.text.push(' '),
            _ => {}
        },
        Event::Text(text) => cell.text.push_str(text),
        Event::End(tag) => match tag.name().as_ref() {
            "table:table" => {
                sheets.push(std::mem::take(&mut looks));
                rows = 0..0;
            }
            "table:table-cell" if cell.has_formula && !cell.has_result => {
                looks.without_result.push((rows.start, columns.start));
            }
            "table:table-cell" if cell.value.as_ref().is_some_and(|value| *value != cell.text) => {
                let text = (cell.text.len() <= LONGEST).then(|| cell.text.as_str().into());
                let look = Look { is_calculated: cell.has_formula, format_code: None, text };
                for column in columns.clone().take(MOST_REPEATS) {
                    looks.cells.insert((rows.start, column), look.clone());
                }
            }
            _ => {}
        },
        _ => {}
    })?;
    Some(sheets)
}

fn repeats(tag: &BytesStart, name: &str) -> usize {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}
