//! Exact arithmetic. Inputs and rounded results are `Decimal`; everything between is a fraction.

mod change;
mod parse;
mod power;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};
use rust_decimal::Decimal;

use crate::message::{Field, Figure, Language};

pub use change::Change;
pub use parse::{AmbiguousNumber, DecimalMark, parse_number};
pub use power::power;

pub type Exact = num_rational::BigRational;

// Together these stay below the 28 digits of a `Decimal`, with room for sums.
pub const MOST_PLACES: u32 = 12;
pub const MOST_WHOLE_DIGITS: u32 = 14;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Ties go away from zero.
    #[default]
    HalfUp,
    HalfEven,
    /// Towards zero.
    Down,
    /// Away from zero.
    Up,
}

/// As an adverb to "rounded".
impl Field for Mode {
    fn show(&self, language: Language) -> String {
        let (english, german) = match self {
            Self::HalfUp => ("half-up", "kaufmännisch"),
            Self::HalfEven => ("half-even", "mathematisch"),
            Self::Down => ("down", "nach unten"),
            Self::Up => ("up", "nach oben"),
        };
        if language == Language::German { german } else { english }.to_owned()
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        Self::HalfUp
    }
}

pub fn exact(decimal: Decimal) -> Exact {
    // Machine integers hold any decimal, and reduce far faster.
    let (above, below) =
        num_rational::Ratio::new(decimal.mantissa(), 10_i128.pow(decimal.scale())).into_raw();
    Exact::new_raw(above.into(), below.into())
}

pub fn whole(number: i64) -> Exact {
    Exact::from_integer(number.into())
}

pub fn percent(rate: Decimal) -> Exact {
    exact(rate) / whole(100)
}

fn ten_to(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

/// The one place where anything is rounded: `value` in units of its last kept place.
fn rounded_units(value: &Exact, places: u32, mode: Mode) -> BigInt {
    let scaled = value.numer().abs() * ten_to(places);
    let (kept, rest) = (&scaled / value.denom(), &scaled % value.denom());
    let against_half = (&rest * 2_u8).cmp(value.denom());
    let away = match mode {
        Mode::HalfUp => against_half.is_ge(),
        Mode::HalfEven => against_half.is_gt() || (against_half.is_eq() && kept.bit(0)),
        Mode::Down => false,
        Mode::Up => !rest.is_zero(),
    };
    (kept + u8::from(away)) * value.numer().signum()
}

pub fn round_exact(value: &Exact, places: u32, mode: Mode) -> Exact {
    Exact::new(rounded_units(value, places, mode), ten_to(places))
}

/// `None` for a result with more than `MOST_WHOLE_DIGITS` digits before the comma.
pub fn round(value: &Exact, places: u32, mode: Mode) -> Option<Decimal> {
    let units = rounded_units(value, places, mode);
    let fits = units.abs() < ten_to(MOST_WHOLE_DIGITS + places);
    Decimal::try_from_i128_with_scale(units.to_i128().filter(|_| fits)?, places).ok()
}

/// The fewest places that write `value` in full, if `most` are enough.
pub fn places_needed(value: &Exact, most: u32) -> Option<u32> {
    (0..=most).find(|&places| (ten_to(places) % value.denom()).is_zero())
}

/// `value` rounded half-up and written with a point, at any size.
pub fn fixed(value: &Exact, places: u32) -> String {
    let units = rounded_units(value, places, Mode::HalfUp);
    let digits = format!("{:0>width$}", units.abs().to_string(), width = places as usize + 1);
    let (before, after) = digits.split_at(digits.len() - places as usize);
    let sign = if units.is_negative() { "-" } else { "" };
    let point = if places == 0 { "" } else { "." };
    format!("{sign}{before}{point}{after}")
}

/// `value` in full if `most` places are enough, else cut off there and marked with `…`.
pub fn abridged(value: &Exact, most: u32) -> String {
    match places_needed(value, most) {
        Some(places) => fixed(value, places),
        None => format!("{}…", fixed(&round_exact(value, most, Mode::Down), most)),
    }
}

/// `abridged`, for a message.
pub fn figure(value: &Exact, most: u32) -> Figure {
    Figure(abridged(value, most))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rust_decimal::RoundingStrategy;

    #[test]
    fn rounding_agrees_with_rust_decimal_on_and_around_ties() {
        let modes = [
            (Mode::HalfUp, RoundingStrategy::MidpointAwayFromZero),
            (Mode::HalfEven, RoundingStrategy::MidpointNearestEven),
            (Mode::Down, RoundingStrategy::ToZero),
            (Mode::Up, RoundingStrategy::AwayFromZero),
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let places = random.u32(0..=6);
            let tail = random.choice([0, 1, 499, 500, 501, 999]).unwrap();
            let value = Decimal::new(random.i64(-99_999..99_999) * 1000 + tail, places + 3);
            for (mode, strategy) in modes {
                let rounded = round(&exact(value), places, mode).unwrap();
                assert_eq!(rounded, value.round_dp_with_strategy(places, strategy), "{value} {mode:?}");
                assert_eq!(rounded.scale(), places);
            }
        }
    }

    #[test]
    fn a_result_too_large_is_refused() {
        assert_eq!(round(&whole(100_000_000_000_000), 2, Mode::HalfUp), None);
    }

    #[test]
    fn written_numbers_keep_sign_and_leading_zero() {
        assert_eq!(fixed(&(whole(-1) / whole(20)), 3), "-0.050");
        assert_eq!(fixed(&(whole(-1) / whole(2000)), 2), "0.00");
        assert_eq!(abridged(&(whole(2) / whole(3)), 4), "0.6666…");
    }
}
