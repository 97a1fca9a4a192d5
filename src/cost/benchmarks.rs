//! Amounts that a sheet prints for orientation, and that no customer is billed.

use rust_decimal::Decimal;

use super::charge::is_charged_gross;
use super::{Cost, Customer, cents};
use crate::calc::{PriceList, Quote};
use crate::diagnostic::Outcome;
use crate::number::{Mode, exact, places_needed, round, whole};
use crate::tariff::{Tariff, with_vat};

/// What a zone costs in a year, net, if it is used in full. Its bounds are in `measure`.
pub fn whole_zone(tariff: &Tariff, quote: &Quote, measure: &str) -> Option<Decimal> {
    let (price, row) = (quote.price, quote.row);
    let per_measure = row.unit.per_one(Some(measure)).filter(|_| price.started.is_none())?;
    let width = exact(row.up_to? - row.above);
    let charged = match is_charged_gross(tariff, row) {
        true => exact(quote.gross) / with_vat(quote.vat),
        false => exact(quote.net.decimal),
    };
    cents(&(width * per_measure * charged * row.unit.in_euros())).ok()
}

/// One of the cases by which the heat trade compares its prices.
pub struct StandardCase {
    pub customer: Customer,
    pub gross: Decimal,
    /// All costs of a year in cents for each kWh, gross.
    pub mixed_price: Option<Decimal>,
}

impl StandardCase {
    /// `rest` is what else the tariff needs to know of such a customer.
    pub fn new(list: &PriceList, kilowatts: i64, kilowatt_hours: i64, rest: Customer) -> Outcome<Self> {
        let mut customer = Customer::default();
        for (unit, amount) in [("kW", kilowatts), ("kWh", kilowatt_hours)] {
            if let Some((name, factor)) = list.tariff.quantities_measured_in(unit).into_iter().next() {
                let amount = factor * whole(amount);
                let amount = round(&amount, places_needed(&amount, 6).unwrap_or(6), Mode::HalfUp);
                customer.quantities.extend(amount.map(|amount| (name.clone(), amount)));
            }
        }
        customer.quantities.extend(rest.quantities);
        customer.categories = rest.categories;
        let gross = Cost::of_year(list, &customer)?.gross;
        let mixed_price = round(&(exact(gross) * whole(100) / whole(kilowatt_hours)), 2, Mode::HalfUp);
        Ok(Self { customer, gross, mixed_price })
    }
}
