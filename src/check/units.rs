//! Prices that only make sense in another unit, such as 110 ct/kWh for 110 EUR/MWh.

use rust_decimal::Decimal;

use super::{Findings, Rule};
use crate::calc::{PriceList, Quote};
use crate::diagnostic::Diagnostic;
use crate::message::{Figure, Message, messages};
use crate::number::{Exact, exact, figure, whole};
use crate::tariff::Unit;
use crate::tariff::keys::Kind;

/// What a kind of price can come to, in cents. The bounds leave room for the dearest months of 2022.
struct Scale {
    quantity: &'static str,
    runs_by_time: bool,
    /// The unit in which the trade would say it, and the cents in one of its money.
    usual: (&'static str, i64),
    /// For the dearest such price, since levies and surcharges are small.
    least: i64,
    most: i64,
}

const ENERGY: Scale =
    Scale { quantity: "kWh", runs_by_time: false, usual: ("ct/kWh", 1), least: 0, most: 100 };
const CAPACITY: Scale =
    Scale { quantity: "kW", runs_by_time: true, usual: ("EUR/kW/a", 100), least: 0, most: 50_000 };
const WATER: Scale =
    Scale { quantity: "m³", runs_by_time: false, usual: ("EUR/m³", 100), least: 20, most: 5_000 };

fn scales(kind: Kind) -> Vec<Scale> {
    match kind {
        Kind::Heat => vec![Scale { least: 2, most: 60, ..ENERGY }, CAPACITY],
        Kind::GasNetwork => vec![Scale { most: 20, ..ENERGY }, CAPACITY],
        Kind::GasSupply => vec![Scale { least: 1, most: 60, ..ENERGY }, CAPACITY],
        Kind::PowerSupply => vec![Scale { least: 3, most: 150, ..ENERGY }, CAPACITY],
        Kind::PowerNetwork => vec![Scale { most: 50, ..ENERGY }, CAPACITY],
        Kind::Water => vec![WATER],
        Kind::Other => vec![ENERGY, CAPACITY],
    }
}

impl Scale {
    fn cents(&self, quote: &Quote) -> Option<Exact> {
        let unit = &quote.row.unit;
        let per_one =
            unit.per_one(Some(self.quantity)).filter(|_| unit.time.is_some() == self.runs_by_time)?;
        Some(exact(quote.net.decimal) * unit.in_euros() * per_one * whole(100))
    }
}

pub fn check(list: &PriceList, findings: &mut Findings) {
    for scale in scales(list.tariff.kind) {
        let quotes =
            list.quotes.iter().filter(|quote| quote.net.decimal > Decimal::ZERO && !quote.price.once);
        let mut prices: Vec<(&Quote, Exact)> =
            quotes.filter_map(|quote| Some((quote, scale.cents(quote)?))).collect();
        let Some(dearest) = prices.iter().map(|(_, cents)| cents).max().cloned() else { continue };
        let has_all_prices = list.curves.is_empty() && !list.tariff.timeline.is_partial(list.period);
        let is_too_cheap = has_all_prices && dearest < whole(scale.least);
        prices.retain(|(_, cents)| *cents > whole(scale.most) || (is_too_cheap && *cents == dearest));
        prices.dedup_by_key(|(quote, _)| quote.price.name.clone());

        for (quote, cents) in prices {
            let (usual, cents_in_one) = scale.usual;
            let unit = quote.row.unit.clone();
            let converted = (unit.to_string() != usual)
                .then(|| ThatIs { figure: figure(&(cents / whole(cents_in_one)), 4), unit: usual }.into());
            let (id, net) = (quote.row.id.clone(), quote.net.decimal);
            let diagnostic = if is_too_cheap {
                Diagnostic::warning(UnusuallyLow { id, net, unit, converted })
            } else {
                Diagnostic::warning(UnusuallyHigh { id, net, unit, converted })
            };
            let diagnostic = diagnostic.at(&quote.row.place).hint(if scale.quantity == WATER.quantity {
                Message::from(CheckEurosOrCents {})
            } else {
                CheckUnit {}.into()
            });
            findings.add(Rule::ImplausibleUnit, &quote.row.id, Some(list.from), diagnostic);
        }
    }
}

messages! {
    UnusuallyHigh { id: String, net: Decimal, unit: Unit, converted: Option<Message> } {
        en: "`{id}` is {net} {unit}{converted}, far above what such a price usually is";
        de: "`{id}` liegt mit {net} {unit}{converted} weit über dem Üblichen";
    }
    UnusuallyLow { id: String, net: Decimal, unit: Unit, converted: Option<Message> } {
        en: "`{id}` is {net} {unit}{converted}, far below what such a price usually is";
        de: "`{id}` liegt mit {net} {unit}{converted} weit unter dem Üblichen";
    }
    ThatIs { figure: Figure, unit: &'static str } {
        en: " (that is {figure} {unit})";
        de: " (das sind {figure} {unit})";
    }
    CheckEurosOrCents {} {
        en: "check whether the figure is in euros or in cents";
        de: "Prüfen Sie, ob die Zahl in Euro oder in Cent gemeint ist.";
    }
    CheckUnit {} {
        en: "check the unit: 10 ct/kWh are 100 EUR/MWh or 0.10 EUR/kWh, and a month is not a year";
        de: "Prüfen Sie die Einheit: 10 ct/kWh sind 100 EUR/MWh oder 0,10 EUR/kWh, und ein Monat ist kein Jahr.";
    }
}
