//! What a table is made of.

use std::borrow::Cow;
use std::ops::Range;

use rust_decimal::Decimal;
use unicode_normalization::UnicodeNormalization;

use super::messages::{ErrorCell, FormulaWithoutResult};
use crate::message::Message;
use crate::number::{DecimalMark, parse_number};

pub(super) const MOST_CELLS: usize = 20_000_000;
const FORMULA_WITHOUT_RESULT: &str = "=…";
/// As English and German spreadsheets write them, without the closing `!` or `?`.
const ERRORS: &str = "#N/A #NV #REF #BEZUG #VALUE #WERT #DIV/0 #NAME #NUM #ZAHL #NULL #SPILL #ÜBERLAUF #CALC #KALK \
    #FIELD #FELD #ERROR #FEHLER #DATA #GETTING_DATA #DATEN_ABRUFEN #BLOCKED #BLOCKIERT #UNKNOWN #UNBEKANNT";

#[derive(Clone, Debug)]
pub struct Worksheet {
    pub name: String,
    pub is_hidden: bool,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// As an editor or spreadsheet counts it.
    pub number: usize,
    /// Where the row stands in a text file.
    pub bytes: Range<usize>,
    pub cells: Vec<Cell>,
    /// Hidden by hand or by a filter.
    pub is_hidden: bool,
    /// A cell in it is struck through. Only XLSX files tell.
    pub is_struck: bool,
    /// A quote in it is not closed, or only in another row. Its cells are a guess.
    pub has_open_quote: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    /// A workbook stored it as a number, so its text has a decimal point and no grouping.
    pub is_number: bool,
    /// A whole number as its format shows it, such as 000101.
    pub shown: Option<Box<str>>,
    /// The text that its format shows beside the number, such as MWh.
    pub unit: Option<Box<str>>,
    /// Its format shows 0.19 as 19 %.
    pub is_percent: bool,
    /// Never set for an empty cell.
    pub is_in_hidden_column: bool,
}

static EMPTY: Cell = Cell {
    text: String::new(),
    is_number: false,
    shown: None,
    unit: None,
    is_percent: false,
    is_in_hidden_column: false,
};

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&EMPTY)
    }

    pub fn text(&self, column: usize) -> &str {
        &self.cell(column).text
    }

    pub fn filled(&self) -> impl Iterator<Item = (usize, &Cell)> {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty())
    }

    /// Only in a text file can a separator too many or too few shift the cells.
    pub fn is_text(&self) -> bool {
        !self.bytes.is_empty()
    }
}

impl Cell {
    pub fn of_text(text: &str) -> Self {
        // Exports write `="000101"` to keep a spreadsheet from dropping the zeros.
        let protected = text.trim().strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        Self { text: tidy(protected.filter(|inner| !inner.contains('"')).unwrap_or(text)), ..Self::default() }
    }

    pub(super) fn without_result() -> Self {
        Self::of_text(FORMULA_WITHOUT_RESULT)
    }

    /// Why the cell holds no value, although it is not empty.
    pub fn flaw(&self) -> Option<Message> {
        if self.text == FORMULA_WITHOUT_RESULT {
            return Some(FormulaWithoutResult {}.into());
        }
        // An error that was joined to other text stands among its words.
        let error = self.text.split([' ', ',']).find(|word| is_error(word))?;
        Some(ErrorCell { text: error.to_owned() }.into())
    }

    /// Parts `1.200 kWh`, `€ 240,00` or `240,-` into a plain number and the unit, which may be empty.
    pub fn without_unit(&self) -> (Self, &str) {
        if self.is_number {
            return (
                Self { is_number: true, ..Self::of_text(&self.text) },
                self.unit.as_deref().unwrap_or(""),
            );
        }
        let text = self.text.as_str();
        let (number, unit) = match ["€", "EUR"].iter().find(|sign| text.starts_with(*sign)) {
            Some(sign) => (&text[sign.len()..], *sign),
            None => text.split_at(text.find(|c: char| c.is_alphabetic() || c == '€').unwrap_or(text.len())),
        };
        let number = number.trim();
        let without_dash = number.trim_end_matches(['-', '–', '—']);
        let number = if without_dash == number || without_dash.is_empty() {
            number.to_owned()
        } else if without_dash.ends_with([',', '.']) {
            format!("{without_dash}00")
        } else {
            // Accounting systems put the minus last.
            format!("-{without_dash}")
        };
        (Self { text: number, ..Self::default() }, unit)
    }

    pub fn number(&self, mark: Option<DecimalMark>) -> Result<Decimal, Message> {
        if let Some(flaw) = self.flaw() {
            return Err(flaw);
        }
        parse_number(&self.text, if self.is_number { Some(DecimalMark::Point) } else { mark })
    }
}

fn is_error(word: &str) -> bool {
    if word.starts_with('#') {
        let name = word.trim_end_matches(['!', '?']).to_uppercase();
        // A column that is too narrow shows nothing else.
        return word.starts_with("###") || ERRORS.split(' ').any(|error| error == name);
    }
    let code = word.strip_prefix("Err:").or(word.strip_prefix("Fehler:"));
    code.is_some_and(|code| code.parse::<u16>().is_ok())
}

/// The decimal mark of these cells, if some show one and none shows the other.
pub fn evident_mark<'c>(cells: impl IntoIterator<Item = &'c Cell>) -> Option<DecimalMark> {
    let typed = cells.into_iter().filter(|cell| !cell.is_number);
    let mut marks = typed.filter_map(|cell| DecimalMark::evident_in(&cell.text));
    marks.next().filter(|first| marks.all(|mark| mark == *first))
}

/// A cell or name with composed umlauts, plain spaces and letters of the usual width, and without what cannot be seen.
pub fn tidy(text: &str) -> String {
    let text = read_twice(text).map_or(Cow::Borrowed(text), Cow::Owned);
    // Some programs leave a workbook's escape for a carriage return in the text.
    let text = if text.contains("_x000") {
        text.replace("_x000D_", " ").replace("_x000d_", " ").into()
    } else {
        text
    };
    let visible: String = text.chars().filter(|&c| !is_invisible(c)).map(narrowed).collect();
    visible.split_whitespace().collect::<Vec<_>>().join(" ").nfc().collect()
}

/// `Müller` for `MÃ¼ller`: UTF-8 that a spreadsheet has opened as Windows-1252 and saved again.
fn read_twice(text: &str) -> Option<String> {
    if !text.contains(['Ã', 'Â', 'Å', 'â']) {
        return None;
    }
    let (bytes, _, has_other_characters) = encoding_rs::WINDOWS_1252.encode(text);
    String::from_utf8(bytes.into_owned()).ok().filter(|_| !has_other_characters)
}

/// `A` for the `Ａ` that East Asian keyboards type.
fn narrowed(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - u32::from('！') + u32::from('!')).unwrap_or(c),
        _ => c,
    }
}

/// Soft hyphens, joiners, marks of direction and the like, which come along when text is pasted.
fn is_invisible(c: char) -> bool {
    let is_mark = matches!(
        c,
        '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
    );
    is_mark
        || matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
        || (c.is_ascii_control() && !c.is_whitespace())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_parted_from_its_unit() {
        for (typed, number, unit) in [
            ("1.200 kWh", "1.200", "kWh"),
            ("€ 240,00", "240,00", "€"),
            ("EUR240", "240", "EUR"),
            ("240,-", "240,00", ""),
            ("1.240,–– €", "1.240,00", "€"),
            ("240,00-", "-240,00", ""),
            ("-   €", "-", "€"),
        ] {
            let cell = Cell::of_text(typed);
            let (bare, named) = cell.without_unit();
            assert_eq!((bare.text.as_str(), named), (number, unit));
        }
    }

    #[test]
    fn errors_are_known_in_both_languages() {
        for text in
            ["#NV", "#N/A", "#BEZUG!", "#Name?", "#DIV/0!", "Err:502", "#####", "Frau #NV", "#WERT!, Lea"]
        {
            assert!(Cell::of_text(text).flaw().is_some(), "{text}");
        }
        for text in ["#12", "Haus #3", "Fehler", "#Namenlos GmbH"] {
            assert!(Cell::of_text(text).flaw().is_none(), "{text}");
        }
    }

    #[test]
    fn text_loses_its_guard_and_its_invisible_marks() {
        assert_eq!(Cell::of_text("MÃ¼ller-StraÃŸe_x000D_").text, "Müller-Straße");
        assert_eq!(Cell::of_text("SÃO JOÃO, Château").text, "SÃO JOÃO, Château");
        assert_eq!(Cell::of_text("=\"000101\"").text, "000101");
        assert_eq!(Cell::of_text("\u{202a}Lea\u{a0} Fe\u{ad}ld\u{200e}\r\n\u{1a}").text, "Lea Feld");
    }
}
