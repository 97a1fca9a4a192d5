//! Powers. Whole exponents are exact; others, as in sigmoid fees, are right to `PLACES` places.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Exact, Mode, round_exact, ten_to, whole};
use crate::message::{Message, messages};

const PLACES: u32 = 40;
const WORKING_PLACES: u32 = 90;
const LARGEST_EXPONENT: i64 = 1200;
const MOST_BITS: u64 = 200_000;

pub fn power(base: &Exact, exponent: &Exact) -> Result<Exact, Message> {
    let size =
        exponent.abs().ceil().to_integer().to_u64().filter(|_| exponent.abs() <= whole(LARGEST_EXPONENT));
    let size = size.ok_or(ExponentTooLarge {})?;
    if (base.numer().bits() + base.denom().bits()) * size > MOST_BITS {
        return Err(PowerTooLarge {}.into());
    }
    if base.is_zero() {
        return if exponent.is_positive() { Ok(Exact::zero()) } else { Err(PowerOfZero {}.into()) };
    }
    let whole_part = base.pow(exponent.floor().to_integer().to_i32().ok_or(ExponentTooLarge {})?);
    if exponent.is_integer() {
        return Ok(whole_part);
    }
    if base.is_negative() {
        return Err(RootOfNegative {}.into());
    }
    let fraction = exponent - exponent.floor();
    Ok(round_exact(&(whole_part * fractional_power(base, fraction)), PLACES, Mode::HalfUp))
}

/// Each binary digit of the exponent stands for one more square root.
fn fractional_power(base: &Exact, mut fraction: Exact) -> Exact {
    if *base < Exact::one() {
        // Fixed-point digits would be lost on a tiny base.
        return fractional_power(&base.recip(), fraction).recip();
    }
    let one: BigInt = ten_to(WORKING_PLACES);
    let mut root = (base * &one).to_integer();
    let mut product = one.clone();
    while !fraction.is_zero() && root != one {
        root = (&root * &one).sqrt();
        fraction *= whole(2);
        if fraction >= Exact::one() {
            product = product * &root / &one;
            fraction -= Exact::one();
        }
    }
    Exact::new(product, one)
}

messages! {
    ExponentTooLarge {} {
        en: "the exponent is too large";
        de: "Der Exponent ist zu groß";
    }
    PowerTooLarge {} {
        en: "the power is too large";
        de: "Die Potenz ist zu groß";
    }
    PowerOfZero {} {
        en: "zero has no such power";
        de: "Null lässt sich mit diesem Exponenten nicht potenzieren";
    }
    RootOfNegative {} {
        en: "a negative number has no fractional power";
        de: "Eine negative Zahl lässt sich nur mit einer ganzen Zahl potenzieren";
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::fixed;

    #[test]
    fn fractional_powers_match_known_constants() {
        let root_of_two = power(&whole(2), &(whole(1) / whole(2))).unwrap();
        assert_eq!(fixed(&root_of_two, 30), "1.414213562373095048801688724210");
        assert_eq!(power(&whole(32), &(whole(6) / whole(5))), Ok(whole(64)));
        assert_eq!(power(&whole(32), &(whole(-1) / whole(5))), Ok(whole(1) / whole(2)));
        assert_eq!(power(&(whole(1) / whole(8)), &(whole(1) / whole(3))), Ok(whole(1) / whole(2)));
    }
}
