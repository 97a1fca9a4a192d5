//! What a customer's consumption emits, and what that CO2 costs (§ 3 CO2KostAufG).

use rust_decimal::Decimal;

use super::{Customer, cents};
use crate::calc::PriceList;
use crate::number::{Exact, exact, whole};

/// Euros a tonne: § 10 Abs. 2 BEHG, and for 2026 the middle of its corridor (§ 4 Abs. 1 CO2KostAufG).
const NATIONAL_PRICES: [(i16, u8); 6] =
    [(2021, 25), (2022, 30), (2023, 30), (2024, 45), (2025, 55), (2026, 60)];

#[derive(Clone, Debug)]
pub struct Emissions {
    pub kwh: Exact,
    pub kg: Exact,
    /// Net euros for a tonne, and for all of them. `None` where no price is known.
    pub cost: Option<(Decimal, Decimal)>,
}

impl Emissions {
    /// `None` without an emission factor, or unless one quantity is the consumption.
    pub fn of_year(list: &PriceList, customer: &Customer) -> Option<Self> {
        let tariff = list.tariff;
        let keys = tariff.disclosures_on(list.from)?;
        let factor = keys.emission_factor?;
        let [(name, per_kwh)] = &tariff.quantities_measured_in("kWh")[..] else { return None };
        let kwh = exact(customer.quantity(tariff, name).ok()?) / per_kwh;
        let kg = &kwh * exact(factor);

        let national =
            NATIONAL_PRICES.iter().find(|(year, _)| *year == list.from.year() && tariff.is_german());
        let price = keys.co2_price.or(national.map(|(_, price)| Decimal::from(*price)));
        let cost = price.and_then(|price| Some((price, cents(&(&kg * exact(price) / whole(1000))).ok()?)));
        Some(Self { kwh, kg, cost })
    }
}
