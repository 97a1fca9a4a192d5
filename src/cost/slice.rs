//! What one row comes to for one customer over some time.

use num_traits::One;
use rust_decimal::Decimal;

use crate::calc::UnitPrice;
use crate::number::{Exact, whole};
use crate::tariff::Row;

/// The part of a quantity that one row prices.
#[derive(Clone, Debug)]
pub struct Slice<'t> {
    pub row: &'t Row,
    /// In the row's unit, or in started blocks. `None` for a flat amount.
    pub quantity: Option<Exact>,
    /// The years, months or days charged, for a price that runs by time.
    pub time: Option<Exact>,
    /// Net, as it is printed.
    pub unit_price: Decimal,
    pub unit_gross: Decimal,
    /// The amount is worked from `unit_gross`, and not from `unit_price`.
    pub is_from_gross: bool,
    pub vat: Decimal,
    /// Net euros, not rounded.
    pub amount: Exact,
    terms: Terms,
    share: Exact,
}

/// All that decides a slice's amount for a year.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Terms {
    pub annual: Option<Exact>,
    pub accumulates: bool,
    pub price: UnitPrice,
    pub is_from_gross: bool,
    pub vat: Decimal,
}

impl<'t> Slice<'t> {
    /// For that `share` of a year.
    pub(super) fn new(row: &'t Row, terms: Terms, share: Exact) -> Self {
        let annual = terms.annual.clone();
        let amount =
            annual.clone().unwrap_or_else(Exact::one) * &terms.price.charged * row.unit.in_euros() * &share;
        let (quantity, time) = match row.unit.time {
            Some(time) => (annual, Some(&share * whole(time.in_a_year()))),
            None if terms.accumulates => (annual.map(|quantity| quantity * &share), None),
            None => (annual, Some(share.clone()).filter(|share| !share.is_one())),
        };
        Self {
            row,
            quantity,
            time,
            unit_price: terms.price.net,
            unit_gross: terms.price.gross,
            is_from_gross: terms.is_from_gross,
            vat: terms.vat,
            amount,
            terms,
            share,
        }
    }

    pub(super) fn has_terms_of(&self, other: &Self) -> bool {
        let (row, theirs) = (self.row, other.row);
        (&row.id, &row.unit, row.no_vat) == (&theirs.id, &theirs.unit, theirs.no_vat)
            && self.terms == other.terms
    }

    /// Lets it last through the time of `later`, which has the same terms.
    pub(super) fn extend(&mut self, later: &Self) {
        *self = Self::new(self.row, self.terms.clone(), &self.share + &later.share);
    }
}
