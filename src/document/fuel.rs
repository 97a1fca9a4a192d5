//! The fuel costs' share in a price change, in words. The sheet and the letter say it alike.

use num_traits::{One, Signed};

use super::german;
use crate::calc::{Causes, Fuel};
use crate::number::Exact;

/// `None` where there is no share. `provision` stands before the full stop.
pub fn sentence(causes: &Causes, provision: &str) -> Option<String> {
    let fuel = causes.fuel.as_ref()?;
    let share = german::percent(&fuel.share);
    let mut text = format!("Die Brennstoffkosten haben an der Änderung einen Anteil von {share}{provision}.");
    if let Some(explanation) = explanation(causes, fuel) {
        text += " ";
        text += explanation;
    }
    Some(text)
}

/// Why a share lies below 0 or above 100 %.
pub fn explanation(causes: &Causes, fuel: &Fuel) -> Option<&'static str> {
    let has_risen = causes.new > causes.old;
    if fuel.share.is_negative() && has_risen {
        Some(
            "Der Anteil ist negativ, weil sie den Preis für sich allein gesenkt hätten; anderes wiegt schwerer.",
        )
    } else if fuel.share.is_negative() {
        Some(
            "Der Anteil ist negativ, weil sie den Preis für sich allein erhöht hätten; anderes wiegt schwerer.",
        )
    } else if fuel.share <= Exact::one() {
        None
    } else if has_risen {
        Some(
            "Der Anteil liegt über 100 %, weil sie allein den Preis stärker erhöht hätten; anderes wirkt dagegen.",
        )
    } else {
        Some(
            "Der Anteil liegt über 100 %, weil sie allein den Preis stärker gesenkt hätten; anderes wirkt dagegen.",
        )
    }
}
