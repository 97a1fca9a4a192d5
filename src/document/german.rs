//! Numbers, dates and units as a German reader expects them.

use jiff::civil::Date;
use num_traits::{Signed, Zero};
use rust_decimal::Decimal;

use crate::calendar::{GERMAN_MONTHS, first_of_month};
pub use crate::number::Change;
use crate::number::{self, Exact, Mode, places_needed, round_exact, whole};
use crate::series::{Interval, Length, Span};
use crate::tariff::{Price, Unit};

pub fn fixed(value: &Exact, places: u32) -> String {
    in_german(&number::fixed(value, places))
}

/// "-1364.83" becomes "−1.364,83".
fn in_german(plain: &str) -> String {
    let (sign, plain) = plain.strip_prefix('-').map_or(("", plain), |rest| ("−", rest));
    let (before, after) =
        plain.split_once('.').map_or((plain, String::new()), |(before, after)| (before, format!(",{after}")));
    let groups: Vec<_> = before.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{sign}{}{after}", groups.join("."))
}

pub fn decimal(value: Decimal) -> String {
    // A zero may carry a minus sign.
    in_german(&if value.is_zero() { value.abs() } else { value }.to_string())
}

/// With the places it needs, but no more than `most`.
pub fn short(value: &Exact, most: u32) -> String {
    fixed(value, places_needed(value, most).unwrap_or(most))
}

pub fn signed(value: Decimal) -> String {
    format!("{}{}", if value > Decimal::ZERO { "+" } else { "" }, decimal(value))
}

pub fn with_unit(number: impl AsRef<str>, unit: impl AsRef<str>) -> String {
    format!("{}\u{a0}{}", number.as_ref(), unit.as_ref()).trim_end().to_owned()
}

pub fn euros(amount: Decimal) -> String {
    with_unit(decimal(amount), "€")
}

/// For a typed amount, which may have no places.
pub fn euros_and_cents(amount: Decimal) -> String {
    with_unit(fixed(&number::exact(amount), amount.normalize().scale().max(2)), "€")
}

pub fn rate(percent: Decimal) -> String {
    with_unit(decimal(percent), "%")
}

/// A share as per cent to one place, or to more where that would read as zero.
pub fn percent(share: &Exact) -> String {
    let percent = share * whole(100);
    let places = (1..=6).find(|&places| !round_exact(&percent, places, Mode::HalfUp).is_zero()).unwrap_or(1);
    with_unit(fixed(&percent, places), "%")
}

pub fn date(day: Date) -> String {
    day.strftime("%d.%m.%Y").to_string()
}

pub fn long_date(day: Date) -> String {
    format!("{}.\u{a0}{}", day.day(), month(day))
}

fn month(day: Date) -> String {
    format!("{} {}", GERMAN_MONTHS[day.month() as usize - 1], day.year())
}

/// "vom … bis …", or "ab …" without an end.
pub fn from_to(from: Date, to: Option<Date>) -> String {
    to.map_or_else(|| format!("ab {}", date(from)), |to| format!("vom {} bis {}", date(from), date(to)))
}

pub fn interval(interval: Interval) -> String {
    let year = interval.start.year();
    match interval.length {
        Length::Year => year.to_string(),
        Length::Quarter => format!("{}.\u{a0}Quartal {year}", interval.quarter()),
        Length::Month => format!("{:02}/{year}", interval.start.month()),
        Length::Day => date(interval.start),
    }
}

/// The time that a value refers to.
pub fn span(span: Span) -> String {
    let month = |number: i32| interval(Interval { start: first_of_month(number), length: Length::Month });
    match span {
        Span::KeyDate(day) => format!("Stand {}", date(day)),
        Span::Months { first, last } => match last - first {
            0 => self::month(first_of_month(first)),
            2 if first % 3 == 0 => {
                interval(Interval { start: first_of_month(first), length: Length::Quarter })
            }
            11 if first % 12 == 0 => format!("Jahr {}", first / 12),
            _ => format!("{} bis {}", month(first), month(last)),
        },
    }
}

pub fn index_base(base: &str) -> String {
    base.replace('=', "\u{a0}=\u{a0}")
}

pub fn price_unit(price: &Price, of_row: &Unit) -> String {
    block_unit(of_row, price.started)
}

/// A price for started blocks of another size than 1 is not one per kW.
pub fn block_unit(of_row: &Unit, started: Option<Decimal>) -> String {
    match (started.filter(|block| *block != Decimal::ONE), &of_row.quantity) {
        (Some(block), Some(name)) => {
            Unit { quantity: Some(with_unit(decimal(block), name)), ..of_row.clone() }.in_german()
        }
        _ => of_row.in_german(),
    }
}

/// "a", "a und b", "a, b und c".
pub fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    let items: Vec<S> = items.into_iter().collect();
    match items.iter().map(AsRef::as_ref).collect::<Vec<_>>().as_slice() {
        [rest @ .., last] if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        few => few.concat(),
    }
}

impl Change {
    /// `None` from zero, and from a negative figure to a positive one.
    pub fn percent(self) -> Option<String> {
        let turns_positive = self.old < Decimal::ZERO && self.new > Decimal::ZERO;
        self.share().filter(|_| !turns_positive).map(|share| percent(&share.abs()))
    }

    /// "steigt um 4,2 %", for a table or a card.
    pub fn brief(self) -> String {
        if self.is_reduction() {
            let by = self.percent().map(|percent| format!("{percent} ")).unwrap_or_default();
            return self.pick(
                format!("{by}weniger Nachlass"),
                format!("{by}mehr Nachlass"),
                "unverändert".into(),
            );
        }
        let by = self.percent().map(|percent| format!(" um {percent}")).unwrap_or_default();
        self.pick(format!("steigt{by}"), format!("sinkt{by}"), "unverändert".into())
    }

    /// "0,56 ct/kWh (4,8 %)".
    pub fn extent(self, unit: &str) -> String {
        let percent = self.percent().map(|percent| format!(" ({percent})")).unwrap_or_default();
        format!("{}{percent}", with_unit(decimal(self.difference().abs()), unit))
    }

    /// "sinkt um 0,56 ct/kWh (4,8 %)", to follow a subject.
    pub fn words(self, unit: &str) -> String {
        let extent = self.extent(unit);
        if self.is_reduction() && self.old != self.new {
            return format!(
                "bringt {extent} {} Nachlass",
                if self.new < self.old { "mehr" } else { "weniger" }
            );
        }
        self.pick(format!("steigt um {extent}"), format!("sinkt um {extent}"), "bleibt unverändert".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_keep_their_places() {
        assert_eq!(decimal(Decimal::new(136483, 2)), "1.364,83");
        assert_eq!(decimal(Decimal::new(-1500000, 0)), "−1.500.000");
        assert_eq!(decimal(Decimal::new(12770, 2)), "127,70");
    }

    #[test]
    fn a_change_is_worded_by_its_direction() {
        let words = |old, new| {
            Change { old: Decimal::new(old, 2), new: Decimal::new(new, 2) }.words("€").replace('\u{a0}', " ")
        };
        assert_eq!(words(16710, 16020), "sinkt um 6,90 € (4,1 %)");
        assert_eq!(words(100000, 100001), "steigt um 0,01 € (0,001 %)");
        assert_eq!(words(-12000, -13200), "bringt 12,00 € (10,0 %) mehr Nachlass");
        assert_eq!(words(0, 100), "steigt um 1,00 €");
        assert_eq!(words(-500, 500), "steigt um 10,00 €");
        assert_eq!(words(100, 100), "bleibt unverändert");
    }
}
