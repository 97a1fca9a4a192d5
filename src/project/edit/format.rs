//! Between what a user types in German and what the file holds.
//!
//! What cannot be read is written as text. The tariff's reader then reports it at its place, and nothing is lost.

use serde::{Deserialize, Serialize};

use super::Entry;
use crate::calendar::parse_date;
use crate::document::german;
use crate::number::parse_number;
use crate::series::Interval;
use crate::tariff::{NO, Time, Unit, YES};

const NO_VAT: &str = "keine";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Text,
    Number,
    /// A number that a spreadsheet may have put the currency after.
    Money {
        in_cents: bool,
    },
    /// A number that may have this unit after it.
    Amount {
        unit: String,
    },
    Date,
    /// A month, quarter or year.
    Interval,
    Vat,
    Unit,
    /// A list of texts, a line each.
    Lines,
    /// A list of whole numbers or short texts, in one line.
    Words,
    /// A box. The key is left out where it would say the default.
    Truth {
        default: bool,
    },
    /// A box that says whether a list holds this word.
    Member(String),
}

impl Format {
    /// A ticked box is "yes", and another "".
    pub fn show(&self, entry: Option<&Entry>) -> String {
        let ticked = |is_ticked: bool| if is_ticked { YES } else { "" }.to_owned();
        match (self, entry) {
            (Self::Truth { .. }, Some(Entry::Truth(truth))) => ticked(*truth),
            (Self::Truth { default }, _) => ticked(*default),
            (Self::Member(word), _) => ticked(one_or_more(entry).iter().any(|item| item.word() == *word)),
            (_, None) => String::new(),
            (Self::Lines, _) => one_or_more(entry).iter().map(Entry::word).collect::<Vec<_>>().join("\n"),
            (Self::Words, _) => one_or_more(entry).iter().map(Entry::word).collect::<Vec<_>>().join(", "),
            // Without a thousands point, which would be ambiguous when typed back.
            (
                Self::Number | Self::Money { .. } | Self::Amount { .. } | Self::Vat,
                Some(Entry::Number(number)),
            ) => number.to_string().replace('.', ","),
            (Self::Vat, Some(Entry::Text(text))) if text == "none" => NO_VAT.into(),
            (Self::Unit, Some(Entry::Text(text))) => {
                Unit::parse(text).map_or(text.clone(), |unit| spelled(&unit))
            }
            (Self::Interval, Some(entry)) => {
                Interval::parse(&entry.word()).map_or(entry.word(), german::interval)
            }
            (_, Some(entry)) => entry.word(),
        }
    }

    /// `None` leaves the key out.
    pub fn read(&self, typed: &str, old: Option<&Entry>) -> Option<Entry> {
        let typed = typed.trim();
        let number = |text: &str| parse_number(text, None).ok().map(Entry::Number);
        let understood = match self {
            Self::Truth { default } => {
                return (*default == typed.is_empty()).then_some(Entry::Truth(!default));
            }
            Self::Member(word) => {
                let mut items = one_or_more(old).to_vec();
                items.retain(|item| item.word() != *word);
                if !typed.is_empty() {
                    items.push(Entry::text(word));
                }
                return (!items.is_empty()).then_some(Entry::List(items));
            }
            _ if typed.is_empty() => return None,
            Self::Text => None,
            Self::Number => number(typed),
            Self::Money { in_cents } => {
                let currencies = if *in_cents { ["ct", "Cent"] } else { ["€", "EUR"] };
                number(currencies.iter().find_map(|currency| typed.strip_suffix(currency)).unwrap_or(typed))
            }
            Self::Amount { unit } => number(typed.strip_suffix(unit.as_str()).unwrap_or(typed)),
            Self::Interval => Interval::parse(typed).ok().map(|interval| Entry::Text(interval.to_string())),
            Self::Date => parse_date(typed).ok().map(Entry::Date),
            Self::Vat if typed.eq_ignore_ascii_case(NO_VAT) => Some(Entry::text("none")),
            Self::Vat => number(typed.trim_end_matches('%')),
            Self::Unit => Unit::parse(&with_slashes(typed)).ok().map(|unit| Entry::Text(unit.to_string())),
            Self::Lines => {
                let lines = typed.lines().map(str::trim).filter(|line| !line.is_empty());
                Some(Entry::List(lines.map(Entry::text).collect()))
            }
            Self::Words => {
                let words = typed.split([',', ';']).flat_map(|part| part.split(" und ")).map(str::trim);
                let item =
                    |word: &str| word.parse::<u32>().map_or(Entry::text(word), |it| Entry::Number(it.into()));
                Some(Entry::List(words.filter(|word| !word.is_empty()).map(item).collect()))
            }
        };
        Some(understood.unwrap_or_else(|| Entry::text(typed)))
    }
}

impl Entry {
    /// As an id or a plain text. A list or table has none.
    pub fn word(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::Date(date) => german::date(*date),
            Self::Truth(truth) => if *truth { YES } else { NO }.to_owned(),
            Self::List(_) | Self::Table(_) => String::new(),
        }
    }
}

pub fn one_or_more(entry: Option<&Entry>) -> &[Entry] {
    match entry {
        Some(Entry::List(items)) => items,
        Some(one) => std::slice::from_ref(one),
        None => &[],
    }
}

/// Price sheets write "€ je kW und Jahr".
fn with_slashes(unit: &str) -> String {
    let mut unit = unit.replace(" je ", "/").replace(" pro ", "/");
    for time in ["Jahr", "Monat", "Tag"] {
        for joint in ["und", "u.", "im", "am"] {
            unit = unit.replace(&format!(" {joint} {time}"), &format!("/{time}"));
        }
    }
    unit
}

/// In German, and so that it reads back as the same unit.
fn spelled(unit: &Unit) -> String {
    let time = unit.time.map(|time| match time {
        Time::Year => "Jahr",
        Time::Month => "Monat",
        Time::Day => "Tag",
    });
    let parts = [Some(if unit.in_cents { "ct" } else { "€" }), unit.quantity.as_deref(), time];
    parts.into_iter().flatten().collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Option<Entry> {
        Some(Entry::Number(text.parse().unwrap()))
    }

    #[test]
    fn what_is_shown_reads_back_the_same() {
        for (format, entry, shown) in [
            (Format::Number, number("20000"), "20000"),
            (Format::Number, number("1.000"), "1,000"),
            (Format::Date, Some(Entry::Date(jiff::civil::date(2026, 1, 31))), "31.01.2026"),
            (Format::Unit, Some(Entry::text("EUR/kW/month")), "€/kW/Monat"),
            (Format::Interval, Some(Entry::text("2020-10")), "10/2020"),
            (Format::Vat, Some(Entry::text("none")), "keine"),
            (Format::Truth { default: true }, Some(Entry::Truth(false)), ""),
            (Format::Truth { default: true }, None, "yes"),
        ] {
            assert_eq!(format.show(entry.as_ref()), shown);
            assert_eq!(format.read(shown, None), entry);
        }
    }

    #[test]
    fn units_are_read_as_price_sheets_write_them() {
        for (typed, unit) in [
            ("€ je kW und Jahr", "EUR/kW/a"),
            ("€/kW und Jahr", "EUR/kW/a"),
            ("Euro im Monat", "EUR/month"),
            ("Cent pro kWh", "ct/kWh"),
        ] {
            assert_eq!(Format::Unit.read(typed, None), Some(Entry::text(unit)));
        }
    }

    #[test]
    fn an_amount_may_have_its_own_unit_and_no_other() {
        let format = Format::Amount { unit: "kWh".into() };
        assert_eq!(format.read("500 kWh", None), number("500"));
        assert_eq!(format.read("500 MWh", None), Some(Entry::text("500 MWh")));
    }

    #[test]
    fn an_ambiguous_number_or_another_currency_stays_as_typed() {
        assert_eq!(Format::Number.read("20.000", None), Some(Entry::text("20.000")));
        assert_eq!(Format::Money { in_cents: false }.read("1.364,83 €", None), number("1364.83"));
        assert_eq!(Format::Money { in_cents: true }.read("0,12 €", None), Some(Entry::text("0,12 €")));
    }
}
