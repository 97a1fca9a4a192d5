//! Reads a number from text, for every kind of input.

use rust_decimal::Decimal;

use super::{MOST_PLACES, MOST_WHOLE_DIGITS};
use crate::message::{Message, messages};

const SPACES: [char; 3] = [' ', '\u{a0}', '\u{202f}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The mark that `text` can only be read with. `1.000` and `1,000` show none.
    pub fn evident_in(text: &str) -> Option<Self> {
        match (read(text, Self::Point), read(text, Self::Comma)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

/// Keeps the places as typed. Without a known `mark`, a comma is a decimal comma and `20.000` is refused.
pub fn parse_number(text: &str, mark: Option<DecimalMark>) -> Result<Decimal, Message> {
    let text = text.trim();
    let digits = match mark {
        Some(mark) => read(text, mark),
        None => match (read(text, DecimalMark::Comma), read(text, DecimalMark::Point)) {
            (Some(german), Some(english)) if german != english && text.contains('.') => {
                let with_comma = text.replace('.', ",");
                return Err(AmbiguousNumber { text: text.to_owned(), whole: german, with_comma }.into());
            }
            (german, english) => german.or(english),
        },
    };
    let digits = digits.ok_or_else(|| NoNumber { text: text.to_owned() })?;
    let (before, after) = digits.split_once('.').unwrap_or((&digits, ""));
    let fits = before.trim_start_matches(['-', '0']).len() <= MOST_WHOLE_DIGITS as usize
        && after.len() <= MOST_PLACES as usize;
    let number = Decimal::from_str_exact(&digits).ok().filter(|_| fits);
    number.ok_or_else(|| TooManyDigits { text: text.to_owned() }.into())
}

/// `text` as plain digits with a point, if it is well formed under `mark`.
fn read(text: &str, mark: DecimalMark) -> Option<String> {
    let (decimal, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (sign, text) = match text.strip_prefix(['-', '−']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (before, after) =
        text.split_once(decimal).map_or((text, None), |(before, after)| (before, Some(after)));
    // One sign parts all groups, so the point in `1 234.567` is none of them.
    let between = before.chars().find(|c| [grouping, '\''].contains(c) || SPACES.contains(c));
    let is_between =
        |c: char| between.is_some_and(|first| c == first || (SPACES.contains(&first) && SPACES.contains(&c)));
    let groups: Vec<&str> = before.split(is_between).collect();
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let well_grouped = groups.len() == 1
        || (groups[0].len() <= 3 && !groups[0].starts_with('0') && groups[1..].iter().all(|g| g.len() == 3));
    (well_grouped && groups.iter().all(|group| is_digits(group)) && after.is_none_or(is_digits)).then(|| {
        format!("{sign}{}{}", groups.concat(), after.map(|digits| format!(".{digits}")).unwrap_or_default())
    })
}

messages! {
    AmbiguousNumber { text: String, whole: String, with_comma: String } {
        en: "`{text}` is ambiguous: write {whole} or {with_comma}";
        de: "`{text}` ist nicht eindeutig: Schreiben Sie {whole} oder {with_comma}";
    }
    NoNumber { text: String } {
        en: "`{text}` is not a number";
        de: "`{text}` ist keine Zahl";
    }
    TooManyDigits { text: String } {
        en: "`{text}` has too many digits: at most {MOST_WHOLE_DIGITS} and {MOST_PLACES} decimal places";
        de: "`{text}` hat zu viele Ziffern: höchstens {MOST_WHOLE_DIGITS} vor und {MOST_PLACES} nach dem Komma";
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_german_and_plain_notation_with_its_places() {
        for (typed, meant) in [
            ("3.462,31", "3462.31"),
            ("127,70", "127.70"),
            ("0.125", "0.125"),
            ("1,163", "1.163"),
            ("1.500.000", "1500000"),
            ("27 000", "27000"),
            ("1 234.567", "1234.567"),
            ("−0,5", "-0.5"),
            ("1,234.50", "1234.50"),
        ] {
            assert_eq!(parse_number(typed, None).unwrap().to_string(), meant);
        }
    }

    #[test]
    fn the_other_decimal_mark_is_no_grouping_beside_spaces() {
        assert!(parse_number("1 234,567", Some(DecimalMark::Point)).is_err());
        assert!(parse_number("1'234.567", Some(DecimalMark::Comma)).is_err());
    }

    #[test]
    fn refuses_what_is_ambiguous_or_malformed() {
        let readings =
            AmbiguousNumber { text: "20.000".into(), whole: "20000".into(), with_comma: "20,000".into() };
        assert_eq!(parse_number("20.000", None), Err(readings.into()));
        for typed in ["", "-", "1.2.3", "1,", "12 34", "1e3", "123456789012345"] {
            assert!(parse_number(typed, None).is_err(), "{typed}");
        }
    }
}
