//! VAT as a tariff states it.

use rust_decimal::Decimal;

use super::Tariff;
use super::read::{FromToml, Node, Reader};
use crate::diagnostic::{Diagnostic, Place, Placed, Report};
use crate::message::messages;
use crate::number::{Exact, percent, whole};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Vat {
    /// In per cent.
    Rate(Decimal),
    /// No VAT applies, which in tax law is not a rate of zero.
    None,
}

impl Vat {
    /// The rate to compute with.
    pub(super) fn rate(self) -> Decimal {
        match self {
            Self::Rate(rate) => rate,
            Self::None => Decimal::ZERO,
        }
    }

    pub(super) fn checked(typed: Option<&Placed<Self>>, report: &mut Report) -> Option<Self> {
        let typed = typed?;
        match typed.value {
            Self::Rate(rate) => report.keep(checked_rate(rate, &typed.place)).map(Self::Rate),
            Self::None => Some(Self::None),
        }
    }
}

impl FromToml for Vat {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        match node.get_ref().as_str() {
            Some("none") => Some(Self::None),
            Some(text) if !text.contains(|c: char| c.is_ascii_digit()) => {
                reader.fail(reader.error(node, NoVatRate {}).hint(GiveRateOrNone {}))
            }
            _ => Decimal::read(node, reader).map(Self::Rate),
        }
    }

    fn schema() -> serde_json::Value {
        serde_json::json!({ "type": ["number", "string"], "examples": [19, 7, "none"] })
    }
}

/// What a net amount is multiplied by to give the gross one.
pub fn with_vat(rate: Decimal) -> Exact {
    whole(1) + percent(rate)
}

pub(super) fn checked_rate(rate: Decimal, place: &Place) -> Result<Decimal, Diagnostic> {
    if rate.is_zero() || (Decimal::ONE..=Decimal::ONE_HUNDRED).contains(&rate) {
        return Ok(rate.normalize());
    }
    Err(Diagnostic::error(NoVatRate {}).at(place).hint(GiveRateInPerCent {}))
}

impl Tariff {
    /// The rate that the period or the tariff gives in place of the statutory one.
    pub fn typed_vat(&self, period: usize) -> Option<Decimal> {
        let of_period = self.timeline.entry(period).and_then(|entry| entry.vat.as_ref());
        of_period.map(|rate| rate.normalize()).or(self.vat)
    }
}

messages! {
    NoVatRate {} {
        en: "this is no VAT rate";
        de: "Das ist kein Umsatzsteuersatz";
    }
    GiveRateInPerCent {} {
        en: "give it in per cent: 19";
        de: "Geben Sie den Satz in Prozent an: 19.";
    }
    GiveRateOrNone {} {
        en: "give it in per cent, or write \"none\" where no VAT applies";
        de: "Geben Sie den Satz in Prozent an, oder schreiben Sie \"none\", wenn keine Umsatzsteuer anfällt.";
    }
}
