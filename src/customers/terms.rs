//! The terms that a contract has of its own.

use indexmap::IndexSet;
use rust_decimal::Decimal;

use super::field::{Fault, Field};
use super::list::Record;
use super::messages::FarFromTariff;
use super::units::unit_of;
use crate::tariff::{Either, OwnFigure, OwnTerms, Tariff};

/// A slip of the decimal mark or the unit makes a figure ten times too large or small, give or take.
const SUSPICIOUS_FACTOR: i64 = 8;

impl Record<'_> {
    /// An empty cell leaves the tariff's figure. Of the row's quantities, only `quantities` count as terms.
    pub fn own_terms(self, tariff: &Tariff, quantities: &IndexSet<&str>) -> Result<OwnTerms, Fault> {
        let mut terms = OwnTerms { base_date: self.day(&Field::BaseDate)?, figures: Vec::new() };
        for field in self.fields() {
            if let Field::Base { figure, .. } = field
                && let Some(number) = self.amount(field, unit_of(tariff, field).as_deref())?
            {
                terms.figures.push((figure.clone(), number.normalize()));
            }
        }
        for &name in quantities {
            let quantity = &tariff.quantities[name];
            let given = self.amount(&Field::Quantity(name.to_owned()), quantity.unit.as_deref())?;
            if let Some(number) = given.or(quantity.default) {
                terms.figures.push((OwnFigure::Quantity(name.to_owned()), number.normalize()));
            }
        }
        Ok(terms)
    }

    /// A flat price may differ by any factor, but not a price for each unit, nor an index.
    pub fn doubt_terms(self, tariff: &Tariff) -> Vec<Fault> {
        let mut doubts = Vec::new();
        for field in self.fields() {
            let Field::Base { figure, .. } = field else { continue };
            let Ok(Some(own)) = self.amount(field, unit_of(tariff, field).as_deref()) else { continue };
            let Some((usual, is_flat)) = usual(tariff, figure) else { continue };
            let is_far = own.max(usual) >= own.min(usual) * Decimal::from(SUSPICIOUS_FACTOR);
            if own != usual && is_far && (own.is_zero() || !is_flat) {
                doubts.push(Fault::new(field.clone(), FarFromTariff { own, usual }));
            }
        }
        doubts
    }
}

/// The tariff's latest figure, and whether it is a flat price.
fn usual(tariff: &Tariff, figure: &OwnFigure) -> Option<(Decimal, bool)> {
    match figure {
        OwnFigure::BasePrice(id) => {
            let (_, row) = tariff.all_rows().filter(|(_, row)| row.id == *id).last()?;
            Some((row.base.as_ref()?.value, row.per.is_none()))
        }
        OwnFigure::BaseValue(name) => match tariff.values[name].last()?.base.as_deref()? {
            Either::Short(number) => Some((*number, false)),
            Either::Long(_) => Some((
                tariff.values[name].last()?.series_file()?.series.as_ref().ok()?.latest()?.1.value?,
                false,
            )),
        },
        OwnFigure::Quantity(_) => None,
    }
}
