//! What an ODS file hides, its formulas, and the text that it stores beside each number.

use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::model::{Look, Looks, StoredText};
use super::ods_styles::Styles;
use super::package::{Package, attribute, each_event};
use crate::files::table::number_format::LONGEST;

/// Equal neighbours are stored once, with their count. A workbook must not make a small file huge that way.
const MOST_REPEATS: usize = 16;

/// The sheet that is being read.
#[derive(Default)]
struct Sheet {
    looks: Looks,
    /// The style that cells take from their columns, each with the end of those.
    column_styles: Vec<(usize, Option<String>)>,
    row_style: Option<String>,
    rows: Range<usize>,
    columns: Range<usize>,
    cell: Open,
}

/// The cell that is being read.
#[derive(Default)]
struct Open {
    value: Option<String>,
    kind: Option<String>,
    style: Option<String>,
    has_formula: bool,
    text: Option<String>,
}

pub fn of_ods(bytes: &[u8]) -> Option<Vec<Looks>> {
    let mut package = Package::open(bytes)?;
    let content = package.part("content.xml")?;
    let styles = Styles::read(&mut package, &content)?;
    let (mut sheets, mut sheet) = (Vec::new(), Sheet::default());
    each_event(&content, |event| match event {
        Event::Start(tag) => sheet.start(tag),
        Event::Text(text) => sheet.add_text(text),
        Event::End(tag) => match tag.name().as_ref() {
            "table:table" => sheets.push(std::mem::take(&mut sheet).looks),
            "table:table-cell" => sheet.end_cell(&styles),
            _ => {}
        },
        _ => {}
    })?;
    Some(sheets)
}

impl Sheet {
    fn start(&mut self, tag: &BytesStart) {
        match tag.name().as_ref() {
            "table:table-column" => {
                let before = self.column_styles.last().map_or(0, |(end, _)| *end);
                let columns = following(before, tag, "number-columns-repeated");
                self.column_styles.push((columns.end, attribute(tag, "default-cell-style-name")));
                if is_hidden(tag) {
                    self.looks.hidden_columns.push(columns);
                }
            }
            "table:table-row" => {
                (self.rows, self.columns) = (following(self.rows.end, tag, "number-rows-repeated"), 0..0);
                self.row_style = attribute(tag, "default-cell-style-name");
                if is_hidden(tag) {
                    self.looks.hidden_rows.push(self.rows.clone());
                }
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.columns = following(self.columns.end, tag, "number-columns-repeated");
                self.cell = Open {
                    value: attribute(tag, "value"),
                    kind: attribute(tag, "value-type"),
                    style: attribute(tag, "style-name"),
                    has_formula: attribute(tag, "formula").is_some(),
                    text: None,
                };
            }
            // A comment's paragraphs come before the cell's own.
            "text:p" => self.cell.text = Some(String::new()),
            "text:s" => self.add_text(" "),
            _ => {}
        }
    }

    fn add_text(&mut self, more: &str) {
        if let Some(text) = &mut self.cell.text {
            text.push_str(more);
        }
    }

    fn end_cell(&mut self, styles: &Styles) {
        let cell = &self.cell;
        if cell.has_formula && cell.kind.is_none() && cell.text.is_none() {
            self.looks.without_result.push((self.rows.start, self.columns.start));
        }
        if cell.value.is_none() || cell.value == cell.text {
            return;
        }
        for column in self.columns.clone().take(MOST_REPEATS) {
            let stored = cell.text.as_deref().filter(|text| text.len() <= LONGEST).map(|text| StoredText {
                text: text.into(),
                thousands: self.style_in(column).map_or(0, |style| styles.thousands(style)),
                is_percent: cell.kind.as_deref() == Some("percentage"),
            });
            let look = Look { is_calculated: cell.has_formula, format_code: None, stored };
            self.looks.cells.insert((self.rows.start, column), look);
        }
    }

    fn style_in(&self, column: usize) -> Option<&str> {
        let index = self.column_styles.partition_point(|(end, _)| *end <= column);
        let of_column = self.column_styles.get(index).and_then(|(_, style)| style.as_deref());
        self.cell.style.as_deref().or(self.row_style.as_deref()).or(of_column)
    }
}

/// The rows or columns that `tag` stands for. Its attribute `count` says how many they are.
fn following(start: usize, tag: &BytesStart, count: &str) -> Range<usize> {
    start..start.saturating_add(attribute(tag, count).and_then(|count| count.parse().ok()).unwrap_or(1))
}

fn is_hidden(tag: &BytesStart) -> bool {
    matches!(attribute(tag, "visibility").as_deref(), Some("collapse" | "filter"))
}
