//! The cells of one row as text, and what a spreadsheet has done to them.

use super::field::{Fault, Field};
use super::headers::plain;
use super::list::Record;
use super::messages::{CharacterLost, HouseNumberIsDate, IdHasLostDigits, IdIsRounded, NoHouseNumber};
use crate::files::table::Cell;

const MOST_SPREADSHEET_DIGITS: usize = 15;
/// What databases write for nothing. `Null` is a surname.
const NULLS: [&str; 11] =
    ["NULL", "null", "(null)", "(NULL)", "<NULL>", "<null>", "[NULL]", "\\N", "NaN", "nan", "None"];
/// What people type for nothing, in lower case.
const BLANKS: [&str; 14] = [
    ".",
    "./.",
    "/",
    "?",
    "n/a",
    "n.a.",
    "k.a.",
    "k. a.",
    "(leer)",
    "none",
    "n.n.",
    "n. n.",
    "#",
    "entfällt",
];
const MONTHS: &str = "jan feb mrz mär mar apr mai may jun jul aug sep sept okt oct nov dez dec januar februar märz \
    april juni juli august september oktober november dezember";

impl<'l> Record<'l> {
    /// As the list shows it. A mark that stands for nothing is empty.
    pub fn text(self, field: &Field) -> &'l str {
        let Some(cell) = self.cell(field) else { return "" };
        let is_code = matches!(field, Field::Id | Field::Contract | Field::Column(_));
        let shown = cell.shown.as_deref().filter(|shown| is_code || is_digits(shown)).unwrap_or(&cell.text);
        // An apostrophe tells a spreadsheet that digits are text.
        let text = shown.strip_prefix('\'').filter(|rest| is_digits(rest)).unwrap_or(shown);
        // A program that takes these for numbers may give them a fraction.
        let is_counted =
            matches!(field, Field::HouseNumber | Field::DeliveryHouseNumber) || field.is_postcode();
        let text = if is_counted { without_zero_fraction(text) } else { text };
        let is_blank =
            || text.chars().all(|c| "-–—".contains(c)) || BLANKS.contains(&text.to_lowercase().as_str());
        let is_nothing = match field {
            Field::Id | Field::Category(_) => false,
            Field::Column(_) | Field::Tariff => is_blank(),
            // A lookup of an empty cell gives 0.
            _ => is_blank() || (text == "0" && !field.is_amount()),
        };
        if is_nothing || NULLS.contains(&text) { "" } else { text }
    }

    /// `None` if the list knows its customers by their contracts alone.
    pub fn customer_number(self) -> Option<&'l str> {
        (!self.list.ids_are_contracts).then(|| self.text(&Field::Id))
    }

    pub fn contract_number(self) -> Option<&'l str> {
        let is_id = self.list.ids_are_contracts && !self.list.has(&Field::Contract);
        Some(self.text(if is_id { &Field::Id } else { &Field::Contract })).filter(|number| !number.is_empty())
    }

    /// The cell under a header that `CustomerList::column` has made readable, unless it is empty.
    pub fn column(self, header: &str) -> Option<&'l str> {
        let field =
            self.fields().find(|field| matches!(field, Field::Column(own) if same_header(own, header)))?;
        Some(self.text(field)).filter(|text| !text.is_empty())
    }

    pub fn fields(self) -> impl Iterator<Item = &'l Field> {
        self.list.columns.keys()
    }

    pub(super) fn cell(self, field: &Field) -> Option<&'l Cell> {
        self.list.columns.get(field).map(|column| self.row.cell(column.index))
    }

    /// Errors of a spreadsheet, and what it has changed on its own.
    pub fn damage(self) -> Vec<Fault> {
        let mut faults = Vec::new();
        for (field, column) in &self.list.columns {
            let (cell, text) = (self.row.cell(column.index), self.text(field));
            let cause = match field {
                Field::Id | Field::Contract
                    if cell.is_number && cell.text.len() > MOST_SPREADSHEET_DIGITS =>
                {
                    Some(IdHasLostDigits { digits: MOST_SPREADSHEET_DIGITS }.into())
                }
                Field::Id | Field::Contract | Field::Column(_) if is_scientific(text) => {
                    Some(IdIsRounded { text: text.to_owned() }.into())
                }
                Field::HouseNumber | Field::HouseSuffix | Field::DeliveryHouseNumber
                    if is_date_or_time(text) =>
                {
                    Some(HouseNumberIsDate { text: text.to_owned() }.into())
                }
                Field::HouseNumber | Field::DeliveryHouseNumber if is_calculated(text) => {
                    Some(NoHouseNumber { text: text.to_owned() }.into())
                }
                Field::Column(_) => cell.flaw(),
                _ if has_lost_character(text) => Some(CharacterLost { text: text.to_owned() }.into()),
                _ => cell.flaw(),
            };
            faults.extend(cause.map(|cause| Fault { field: Some(field.clone()), cause }));
        }
        faults
    }
}

/// Case, spaces and punctuation do not matter.
pub fn same_header(one: &str, other: &str) -> bool {
    plain(one) == plain(other)
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn without_zero_fraction(text: &str) -> &str {
    match text.split_once(['.', ',']) {
        Some((whole, "0" | "00")) if is_digits(whole) => whole,
        _ => text,
    }
}

/// `1/2` comes out as 0,5, `1-3` as -2, and `1e2` as 1,00E+02.
fn is_calculated(text: &str) -> bool {
    is_scientific(text)
        || text.starts_with("0,")
        || text.starts_with("0.")
        || text.strip_prefix('-').is_some_and(is_digits)
}

/// An export writes `?` for what its encoding lacks, as in `Y?lmaz`.
fn has_lost_character(text: &str) -> bool {
    text.split('?').skip(1).any(|after| after.starts_with(char::is_lowercase))
}

/// Such as `1,23457E+11`.
fn is_scientific(text: &str) -> bool {
    let parts = text.split_once("E+").or(text.split_once("e+"));
    parts.is_some_and(|(digits, power)| is_digits(power) && digits.starts_with(|c: char| c.is_ascii_digit()))
}

/// A spreadsheet makes `01. Mrz` of `1-3`, `Dez 14` of `12-14` and `3:00 AM` of `3 a`. It may also show the day's
/// serial number.
fn is_date_or_time(text: &str) -> bool {
    let text = text.to_lowercase();
    let parts: Vec<&str> = text.split(['.', '-', '/', ' ']).filter(|part| !part.is_empty()).collect();
    let has_month = parts.iter().any(|part| MONTHS.split(' ').any(|month| month == *part));
    let is_year = |part: &str| part.len() == 4 && is_digits(part) && ("1899"..="2099").contains(&part);
    let is_numeric = match parts[..] {
        [serial] => serial.len() == 5 && is_digits(serial) && ("30000"..="59999").contains(&serial),
        [first, _, last, ..] => {
            is_year(first) || is_year(last) || (text.len() == 8 && text.matches('.').count() == 2)
        }
        _ => false,
    };
    has_month || is_numeric || text.contains(":00") || text.starts_with("pt")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn house_numbers_are_told_from_dates() {
        for date in [
            "01. Mrz",
            "Dez 14",
            "02-Feb",
            "2026-03-01",
            "01.03.26",
            "1/3/2026",
            "46082",
            "PT03H00M00S",
            "3:00 AM",
        ] {
            assert!(is_date_or_time(date), "{date}");
        }
        for number in ["1-3", "12/14", "3 a", "10-12-14", "1234", "7 1/2", "3/2/14", ""] {
            assert!(!is_date_or_time(number), "{number}");
        }
    }
}
