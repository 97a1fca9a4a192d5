//! A customer's quantities and choices, as a list for an example and as a sentence for a letter.

use rust_decimal::Decimal;

use super::{german, labels};
use crate::cost::{Cost, Customer};
use crate::tariff::Tariff;

/// What was given, as in "Jahresverbrauch: 3.000 kWh".
pub fn listed(tariff: &Tariff, customer: &Customer) -> Vec<String> {
    let quantities = customer.quantities.iter().map(|(name, amount)| labelled(tariff, name, *amount));
    quantities.chain(choices(tariff, customer)).collect()
}

/// The same on one line. Energy and power need no label, unless two quantities share their unit.
pub fn in_brief(tariff: &Tariff, customer: &Customer) -> String {
    let quantities = customer.quantities.iter().map(|(name, amount)| {
        let unit = tariff.quantities[name].unit.as_deref().unwrap_or_default();
        if ["kWh", "MWh", "kW", "MW"].contains(&unit) && tariff.quantities_measured_in(unit).len() == 1 {
            labels::quantity(tariff, name, *amount)
        } else {
            labelled(tariff, name, *amount)
        }
    });
    quantities.chain(choices(tariff, customer)).collect::<Vec<_>>().join(" · ")
}

fn labelled(tariff: &Tariff, name: &str, amount: Decimal) -> String {
    format!("{}: {}", tariff.quantities[name].label, labels::quantity(tariff, name, amount))
}

/// Each as in "Zählergröße: G 4".
pub fn choices(tariff: &Tariff, customer: &Customer) -> Vec<String> {
    let each = customer.categories.iter();
    each.map(|(name, option)| labels::condition(tariff, &[(name.clone(), vec![option.clone()])].into()))
        .collect()
}

/// Those that were given, and the defaults that `cost` has charged in the place of others.
pub fn quantities<'t>(tariff: &'t Tariff, customer: &Customer, cost: &Cost) -> Vec<(&'t str, Decimal)> {
    let mut found = Vec::new();
    // A contract's own terms stand with its formula.
    for (name, quantity) in tariff.given_quantities().filter(|(name, _)| !tariff.values.contains_key(*name)) {
        let default =
            || quantity.default.filter(|default| !default.is_zero() && is_charged(tariff, cost, name));
        if let Some(amount) = customer.quantities.get(name).copied().or_else(default) {
            found.push((name.as_str(), amount));
        }
    }
    found
}

fn is_charged(tariff: &Tariff, cost: &Cost, name: &str) -> bool {
    cost.slices().any(|(price, slice)| {
        let tiers = price.tiers.as_ref().map(|tiers| tiers.by.as_str());
        let mut read =
            slice.row.per.as_deref().into_iter().chain(tiers).chain(tariff.quantities_in(slice.row));
        read.any(|other| rests_on(tariff, other, name))
    })
}

fn rests_on(tariff: &Tariff, quantity: &str, name: &str) -> bool {
    let formula = tariff.quantities.get(quantity).and_then(|quantity| quantity.formula.as_ref());
    let mut parts = formula.into_iter().flat_map(|formula| formula.symbols());
    quantity == name || parts.any(|(symbol, _)| rests_on(tariff, &symbol.name, name))
}

/// What the consumption is that of.
#[derive(Clone, Copy, PartialEq)]
pub enum Span {
    Year,
    /// A label like "Jahresverbrauch" would be wrong.
    TimeSettled,
}

/// "3.000 kWh Jahresverbrauch und 15 kW Anschlussleistung", to follow "mit". `None` without quantities.
pub fn reckoned_with(tariff: &Tariff, customer: &Customer, cost: &Cost, span: Span) -> Option<String> {
    let mut phrases = Vec::new();
    for (name, amount) in quantities(tariff, customer, cost) {
        let (quantity, amount) = (&tariff.quantities[name], labels::quantity(tariff, name, amount));
        let label = &quantity.label;
        let is_one_noun = label.starts_with(char::is_uppercase) && !label.contains(' ');
        phrases.push(match quantity.unit {
            _ if span == Span::TimeSettled && tariff.accumulates(name) => format!("{amount} in dieser Zeit"),
            Some(_) if is_one_noun => format!("{amount} {label}"),
            _ => format!("{amount} für „{label}“"),
        });
    }
    (!phrases.is_empty()).then(|| german::list(phrases, "und"))
}
