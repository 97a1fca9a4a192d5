//! How a workbook shows a number. A cell may hold 101 and show K-000101, or hold 18.4 and show 18,4 MWh.

use rust_decimal::{Decimal, RoundingStrategy};

use super::looks::StoredText;

/// No format in use is longer, and a workbook must not make a small cell huge.
pub const LONGEST: usize = 120;

#[derive(Debug, PartialEq)]
pub struct Shown {
    /// Unrounded, in `unit`.
    pub number: Decimal,
    /// `None` if the format fixes no number of decimal places.
    pub places: Option<u32>,
    /// The fixed text beside the number.
    pub unit: String,
    /// A whole number with the zeros and the fixed text of its format.
    pub code: Option<String>,
    /// The format shows a hundred times `number`.
    pub is_percent: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    /// `0`, `#` or `?`.
    Digit(char),
    Point,
    Comma,
    Percent,
    Fixed(char),
    /// Such as the letters of `General`, of an exponent or of a date.
    Other,
}

impl Shown {
    pub fn plain(number: Decimal) -> Self {
        Self { number, places: None, unit: String::new(), code: None, is_percent: false }
    }

    /// For a format code of Excel, such as `#,##0.0 "MWh"`.
    pub fn under_format(number: Decimal, code: &str) -> Self {
        if code.len() > LONGEST {
            return Self::plain(number);
        }
        let signs = signs(code);
        let fixed = signs.iter().filter_map(|sign| if let Sign::Fixed(c) = sign { Some(*c) } else { None });
        let unit = fixed.collect::<String>().trim().to_owned();
        let last_digit = signs.iter().rposition(|sign| matches!(sign, Sign::Digit(_)));
        let Some(last_digit) = last_digit.filter(|_| !signs.contains(&Sign::Other)) else {
            return Self { unit, ..Self::plain(number) };
        };
        let fraction = signs.iter().skip_while(|sign| **sign != Sign::Point);
        let places = fraction.filter(|sign| matches!(sign, Sign::Digit(_))).count() as u32;
        let is_percent = signs.contains(&Sign::Percent);
        let places = if is_percent { places + 2 } else { places };
        // Each comma after the digits divides by a thousand, as where kWh are shown as MWh.
        let thousands =
            signs[last_digit + 1..].iter().take_while(|sign| **sign == Sign::Comma).count() as u32;
        match thousands {
            0 => Self { number, places: Some(places), unit, code: padded(number, &signs), is_percent },
            1..=3 if !unit.is_empty() => Self {
                number: number * Decimal::new(1, 3 * thousands),
                places: Some(places),
                unit,
                code: None,
                is_percent,
            },
            _ => Self::plain(number),
        }
    }

    /// For the text that an ODS file stores beside a number, in a notation that it does not name.
    pub fn as_stored(number: Decimal, stored: &StoredText) -> Self {
        let text = &*stored.text;
        let digits =
            |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "").trim_start_matches('0').to_owned();
        let start = text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len());
        let (before, rest) = text.split_at(start);
        let (figure, after) =
            rest.split_at(rest.find(|c: char| c.is_alphabetic() || c == '€').unwrap_or(rest.len()));
        let shows = |number: Decimal, places: u32| {
            let mut rounded = number.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero);
            rounded.rescale(places);
            digits(&rounded.to_string()) == digits(figure)
        };
        let unit = format!("{before}{after}").trim().trim_start_matches('-').to_owned();
        let places_of = |number: Decimal| (0..=15).find(|&places| shows(number, places));
        // A format may divide by thousands, as where kWh are shown as MWh.
        let thousands = if unit.is_empty() { 0..=0 } else { stored.thousands..=3 };
        let scales = thousands.map(|thousands| Decimal::new(1, 3 * thousands));
        let scaled = scales.map(|scale| number * scale).find(|scaled| places_of(*scaled).is_some());
        let number = scaled.unwrap_or(number);
        let places = places_of(number);
        let is_code =
            number.scale() == 0 && number.is_sign_positive() && digits(text) == digits(&number.to_string());
        let code = is_code.then(|| text.to_owned());
        Self { number, places, unit, code, is_percent: stored.is_percent }
    }
}

/// The signs of the part of a format that is for positive numbers.
fn signs(code: &str) -> Vec<Sign> {
    let (mut signs, mut code) = (Vec::new(), code.chars());
    while let Some(sign) = code.next() {
        match sign {
            ';' => break,
            '0' | '#' | '?' => signs.push(Sign::Digit(sign)),
            '.' => signs.push(Sign::Point),
            ',' => signs.push(Sign::Comma),
            '%' => signs.push(Sign::Percent),
            '"' => signs.extend(code.by_ref().take_while(|&c| c != '"').map(Sign::Fixed)),
            '\\' => signs.extend(code.next().map(Sign::Fixed)),
            // Padding, with the character whose width it has.
            '_' | '*' => _ = code.next(),
            // A colour, a condition, or a currency with its language: `[$€-407]`.
            '[' => {
                let inside: String = code.by_ref().take_while(|&c| c != ']').collect();
                let currency = inside.strip_prefix('$').and_then(|rest| rest.split('-').next());
                signs.extend(currency.unwrap_or_default().chars().map(Sign::Fixed));
            }
            '-' | ' ' | '€' | '$' => signs.push(Sign::Fixed(sign)),
            _ => signs.push(Sign::Other),
        }
    }
    signs
}

/// A whole number under a format of zeros and fixed text, such as `"K-"000\.000`.
fn padded(number: Decimal, signs: &[Sign]) -> Option<String> {
    let is_code = signs.iter().all(|sign| matches!(sign, Sign::Digit('0') | Sign::Fixed(_)));
    if !is_code || number.scale() > 0 || number.is_sign_negative() {
        return None;
    }
    let (digits, places) =
        (number.to_string(), signs.iter().filter(|sign| **sign == Sign::Digit('0')).count());
    let padded = format!("{digits:0>places$}");
    // The first place takes all digits that are too many.
    let (mut rest, mut length) = (padded.as_str(), padded.len() + 1 - places);
    let mut shown = String::new();
    for sign in signs {
        if let Sign::Fixed(fixed) = sign {
            shown.push(*fixed);
        } else {
            shown += &rest[..length];
            (rest, length) = (&rest[length..], 1);
        }
    }
    Some(shown).filter(|shown| *shown != digits)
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
            assert_eq!(Shown::under_format(1234.into(), code).code.as_deref(), shown, "{code}");
        }
    }

    #[test]
    fn formats_give_places_and_units() {
        for (code, number, places, unit) in [
            (r#"0.0 "MWh""#, "18400", Some(1), "MWh"),
            (r"#,##0\ \k\W\h", "18400", Some(0), "kWh"),
            (r#"#,##0.0," MWh""#, "18.4", Some(1), "MWh"),
            (r#"_-* #,##0.00\ [$€-407]_-;\-* #,##0.00"#, "18400", Some(2), "€"),
            (r#"General" m³""#, "18400", None, "m³"),
            ("0.00E+00", "18400", None, ""),
        ] {
            let shown = Shown::under_format(18400.into(), code);
            let found = (shown.number.normalize().to_string(), shown.places, shown.unit);
            assert_eq!(found, (number.into(), places, unit.into()), "{code}");
        }
    }

    #[test]
    fn stored_text_gives_them_too() {
        let read = |number: &str, text: &str, thousands| {
            Shown::as_stored(
                number.parse().unwrap(),
                &StoredText { text: text.into(), thousands, is_percent: false },
            )
        };
        let shown = read("1241.666666", "1.241,67 €", 0);
        assert_eq!((shown.places, shown.unit.as_str(), shown.code), (Some(2), "€", None));
        assert_eq!(read("18400", "18,4 MWh", 0).number, Decimal::new(184, 1));
        assert_eq!(read("18400", "18,400 MWh", 1).number, Decimal::new(184, 1));
        assert_eq!(read("18400", "18.400 kWh", 0).number, 18400.into());
        assert_eq!(read("101", "K-000101", 0).code.as_deref(), Some("K-000101"));
    }
}
