//! What an XLSX file hides, and its formulas. Its formats come from calamine.

use quick_xml::events::{BytesStart, Event};

use super::model::{Look, Looks};
use super::package::{Package, attribute, each_event};

pub fn of_xlsx(bytes: &[u8]) -> Option<Vec<Looks>> {
    let mut package = Package::open(bytes)?;
    let parts = package.references("workbook.xml")?;
    let (mut ids, mut is_uncalculated) = (Vec::new(), false);
    each_event(&package.part("xl/workbook.xml")?, |event| {
        let Event::Start(tag) = event else { return };
        match tag.local_name().as_ref() {
            "sheet" => ids.push(attribute(tag, "id").unwrap_or_default()),
            "calcPr" => is_uncalculated = is_set(tag, "fullCalcOnLoad"),
            _ => {}
        }
    })?;
    let mut sheets = Vec::new();
    for id in ids {
        let xml = parts.get(&id).and_then(|part| package.part(part)).unwrap_or_default();
        sheets.push(of_sheet(&xml, is_uncalculated)?);
    }
    Some(sheets)
}

/// The cell that is being read.
#[derive(Default)]
struct Open {
    is_text: bool,
    has_formula: bool,
    is_in_value: bool,
    value: Option<String>,
}

/// Programs that write formulas but cannot work them out store no result, or a zero in a file that
/// `is_uncalculated`.
fn of_sheet(xml: &[u8], is_uncalculated: bool) -> Option<Looks> {
    let (mut looks, mut cell) = (Looks::default(), Open::default());
    let (mut row, mut column) = (0, 0);
    each_event(xml, |event| match event {
        Event::Start(tag) => match tag.local_name().as_ref() {
            "col" if is_set(tag, "hidden") || attribute(tag, "width").as_deref() == Some("0") => {
                let index = |name| attribute(tag, name).and_then(|number| index_of(&number));
                if let (Some(first), Some(last)) = (index("min"), index("max")) {
                    looks.hidden_columns.push(first..last + 1);
                }
            }
            "row" => {
                row = attribute(tag, "r").and_then(|number| index_of(&number)).unwrap_or(row);
                if is_set(tag, "hidden") || attribute(tag, "ht").as_deref() == Some("0") {
                    looks.hidden_rows.push(row..row + 1);
                }
            }
            "c" => {
                (row, column) = attribute(tag, "r").and_then(|name| position(&name)).unwrap_or((row, column));
                cell = Open { is_text: attribute(tag, "t").as_deref() == Some("str"), ..Open::default() };
            }
            "f" => cell.has_formula = true,
            "v" | "is" => (cell.is_in_value, cell.value) = (true, Some(String::new())),
            _ => {}
        },
        Event::Text(text) if cell.is_in_value && cell.has_formula => {
            cell.value.get_or_insert_default().push_str(text)
        }
        Event::End(tag) => match tag.local_name().as_ref() {
            "row" => (row, column) = (row + 1, 0),
            "v" | "is" => cell.is_in_value = false,
            "c" => {
                let has_result = match cell.value.as_deref() {
                    None => false,
                    Some("") => cell.is_text,
                    Some(value) => !(is_uncalculated && value == "0"),
                };
                if cell.has_formula && has_result {
                    looks.cells.insert((row, column), Look { is_calculated: true, ..Look::default() });
                } else if cell.has_formula {
                    looks.without_result.push((row, column));
                }
                column += 1;
            }
            _ => {}
        },
        _ => {}
    })?;
    Some(looks.sorted())
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}

fn index_of(number: &str) -> Option<usize> {
    Some(number.parse::<u32>().ok()?.checked_sub(1)? as usize)
}

/// The row and column of `AB12`.
fn position(name: &str) -> Option<(usize, usize)> {
    let (letters, digits) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    if letters.len() > "XFD".len() {
        return None;
    }
    let column =
        letters.bytes().fold(0, |sum, letter| sum * 26 + usize::from(letter.to_ascii_uppercase() - b'@'));
    Some((index_of(digits)?, column.checked_sub(1)?))
}
