//! What a net price contains in taxes, levies and fees, and what remains.

use rust_decimal::Decimal;

use super::moment::Moment;
use super::{Calculator, Input, Quote, Subject, rounded};
use crate::diagnostic::{Outcome, Report};
use crate::number::{Mode, exact, places_needed};
use crate::tariff::Value;

/// Where a component does not end sooner in the unit of its price.
const MOST_PLACES: u32 = 4;

/// All amounts are net, in the unit of the row. They add up as they are printed.
#[derive(Clone, Debug)]
pub struct Breakdown<'t> {
    pub parts: Vec<Component<'t>>,
    pub sum: Decimal,
    pub remainder: Decimal,
}

#[derive(Clone, Debug)]
pub struct Component<'t> {
    pub value: &'t Value,
    /// In its own unit, with its origin.
    pub input: Input<'t>,
    pub amount: Decimal,
}

impl<'t> Calculator<'t> {
    /// `None` for a row without components.
    pub(super) fn breakdown(&self, quote: &Quote<'t>, period: usize) -> Outcome<Option<Breakdown<'t>>> {
        if quote.row.components.is_empty() {
            return Ok(None);
        }
        let parts = Report::all(quote.row.components.iter().map(|name| self.component(name, quote, period)))?;
        let places = parts.iter().map(|part| part.amount.scale()).fold(quote.net.decimal.scale(), u32::max);
        let round = |amount| rounded(amount, places, Mode::HalfUp, &quote.row.id, &quote.row.place);
        let sum = parts.iter().map(|part| exact(part.amount)).sum();
        let remainder = exact(quote.net.decimal) - &sum;
        Ok(Some(Breakdown { sum: round(&sum)?, remainder: round(&remainder)?, parts }))
    }

    fn component(&self, name: &str, quote: &Quote<'t>, period: usize) -> Outcome<Component<'t>> {
        // What is wrong in these cases was reported when the tariff was read.
        if self.tariff.broken.contains(name) {
            return Err(Report::after_earlier_fault());
        }
        let term = self.value(name, Moment::at_start(self.tariff, period))?;
        let Subject::Value(value) = term.subject else { return Err(Report::after_earlier_fault()) };
        let unit = value.price_unit().ok_or_else(Report::after_earlier_fault)?;
        let factor = unit.factor_to(&quote.row.unit).ok_or_else(Report::after_earlier_fault)?;

        let converted = &term.exact * factor;
        let typed_places = term.decimal.filter(|_| unit == quote.row.unit).map(|typed| typed.scale());
        let places = typed_places.or_else(|| places_needed(&converted, MOST_PLACES)).unwrap_or(MOST_PLACES);
        let amount =
            rounded(&converted, places.max(quote.net.decimal.scale()), Mode::HalfUp, name, &value.place)?;
        Ok(Component { value, input: Input { symbol: &value.symbol, term }, amount })
    }
}
