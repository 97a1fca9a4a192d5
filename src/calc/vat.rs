//! The VAT rate of a day, and gross prices.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::rounded;
use crate::diagnostic::Diagnostic;
use crate::message::messages;
use crate::number::{Exact, exact};
use crate::tariff::keys::GrossFrom;
use crate::tariff::{Price, Row, Tariff, with_vat};

/// The rate of prices that have none of their own.
pub(super) fn general_rate(tariff: &Tariff, period: usize, day: Date) -> Result<Decimal, Diagnostic> {
    let statutory = || tariff.sector().vat_on(day).filter(|_| tariff.is_german());
    let rate = tariff.typed_vat(period).or_else(statutory);
    rate.ok_or_else(|| Diagnostic::error(NoVatRateKnown { day }).hint(GiveVatRate {}))
}

/// The days inside a period on which the rate changes.
pub fn vat_changes(tariff: &Tariff, period: usize) -> Vec<Date> {
    if tariff.typed_vat(period).is_some() {
        return Vec::new();
    }
    let span = tariff.timeline.periods[period];
    tariff.sector().vat_days().filter(|day| span.from < *day && span.to.is_none_or(|to| *day <= to)).collect()
}

/// The period's first day, or the latest day up to `on` on which its VAT changed.
pub fn vat_in_force_since(tariff: &Tariff, period: usize, on: Date) -> Date {
    let changes = vat_changes(tariff, period).into_iter().filter(|day| *day <= on);
    changes.max().unwrap_or(tariff.timeline.periods[period].from)
}

/// `unrounded` is the net price before rounding, or the exact quotient of a price that is set gross.
pub fn gross(
    price: &Price,
    row: &Row,
    net: Decimal,
    unrounded: &Exact,
    rate: Decimal,
) -> Result<Decimal, Diagnostic> {
    let rounding = price.rounding;
    let is_from_exact = row.is_gross || rounding.gross_from == GrossFrom::ExactNet;
    let net = if is_from_exact { unrounded.clone() } else { exact(net) };
    rounded(&(net * with_vat(rate)), rounding.gross_places, rounding.mode, &row.id, &row.place)
}

/// One price on both sides of VAT.
#[derive(Clone, Debug, PartialEq)]
pub struct UnitPrice {
    pub net: Decimal,
    pub gross: Decimal,
    /// The net price that costs are worked from. It is not rounded if they start from the gross price.
    pub charged: Exact,
}

impl UnitPrice {
    /// From the figure that the tariff states for the row, be that net or gross.
    pub fn of_stated(price: &Price, row: &Row, stated: Decimal, rate: Decimal) -> Result<Self, Diagnostic> {
        if !row.is_gross {
            let charged = exact(stated);
            return Ok(Self { net: stated, gross: gross(price, row, stated, &charged, rate)?, charged });
        }
        let charged = exact(stated) / with_vat(rate);
        let net = rounded(&charged, price.rounding.places, price.rounding.mode, &row.id, &row.place)?;
        Ok(Self { net, gross: stated, charged })
    }
}

messages! {
    NoVatRateKnown { day: Date } {
        en: "no VAT rate is known for {day}";
        de: "Für den {day} ist kein Umsatzsteuersatz bekannt";
    }
    GiveVatRate {} {
        en: "give the tariff or the period its `vat`";
        de: "Geben Sie den Satz mit `vat` im Tarif oder im Preiszeitraum an.";
    }
}
