//! Names for rows, conditions and customers, from what the tariff says about them.

use rust_decimal::Decimal;

use super::german::{self, with_unit};
use crate::cost::Customer;
use crate::tariff::keys::TierMethod;
use crate::tariff::{Condition, Price, Row, Tariff};

pub fn quantity(tariff: &Tariff, name: &str, amount: Decimal) -> String {
    with_unit(german::decimal(amount), tariff.quantities[name].unit.as_deref().unwrap_or_default())
}

/// The options alone, as in "Start" or "G 4 oder G 6". `except` names a category shown elsewhere.
pub fn options(tariff: &Tariff, condition: &Condition, except: Option<&str>) -> String {
    let parts = condition.iter().filter(|(name, _)| Some(name.as_str()) != except).map(|(name, chosen)| {
        let category = &tariff.categories[name];
        match chosen.as_slice() {
            [only] if category.is_switch => format!("{}: {}", category.label, category.options[only]),
            _ => german::list(chosen.iter().map(|id| &category.options[id]), "oder"),
        }
    });
    parts.collect::<Vec<_>>().join(", ")
}

/// With the categories' names, as in "Zählergröße: G 4".
pub fn condition(tariff: &Tariff, condition: &Condition) -> String {
    let parts = condition.iter().map(|(name, chosen)| {
        let (category, options) =
            (&tariff.categories[name], options(tariff, &[(name.clone(), chosen.clone())].into(), None));
        if category.is_switch { options } else { format!("{}: {options}", category.label) }
    });
    parts.collect::<Vec<_>>().join("; ")
}

fn range(tariff: &Tariff, price: &Price, row: &Row) -> Option<String> {
    let by = &price.tiers.as_ref()?.by;
    let bound = |amount: Decimal| quantity(tariff, by, amount);
    match row.up_to {
        Some(top) if row.above.is_zero() => Some(format!("bis {}", bound(top))),
        Some(top) => Some(format!("über {} bis {}", german::decimal(row.above), bound(top))),
        None if row.above.is_zero() => None,
        None => Some(format!("über {}", bound(row.above))),
    }
}

/// `None` for a price without rows, or a row that only `except` tells from the others.
pub fn row_without(tariff: &Tariff, price: &Price, row: &Row, except: Option<&str>) -> Option<String> {
    let parts = [
        Some(options(tariff, &row.when, except)).filter(|options| !options.is_empty()),
        range(tariff, price, row),
    ];
    let described =
        Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty());
    row.label.clone().or(described).or_else(|| row.key().filter(|_| row.when.is_empty()).map(String::from))
}

pub fn row(tariff: &Tariff, price: &Price, row: &Row) -> Option<String> {
    row_without(tariff, price, row, None)
}

/// Of a row for many towns or meters, names the customer's alone.
pub fn row_for(tariff: &Tariff, price: &Price, row: &Row, customer: &Customer) -> Option<String> {
    if row.when.values().all(|options| options.len() == 1) {
        return self::row(tariff, price, row);
    }
    let mut own = row.clone();
    for (name, options) in &mut own.when {
        options.retain(|option| customer.option(tariff, name).is_none_or(|chosen| chosen == option));
    }
    self::row(tariff, price, &own)
}

pub fn full(tariff: &Tariff, price: &Price, row: &Row) -> String {
    self::row(tariff, price, row)
        .map_or_else(|| price.label.clone(), |label| format!("{}, {label}", price.label))
}

/// How a price is charged, where its unit does not say it all.
pub fn terms(tariff: &Tariff, price: &Price) -> Vec<String> {
    let of_per = |amount: Decimal| price.per.as_ref().map(|per| quantity(tariff, per, amount));
    let tiers = price.tiers.as_ref().filter(|_| price.rows.len() > 1).map(|tiers| {
        let by = &tariff.quantities[tiers.by.as_str()].label;
        match tiers.method {
            TierMethod::Steps if price.per.is_none() => format!("nach {by}"),
            TierMethod::Steps => format!("nach {by}; die erreichte Stufe gilt für die ganze Menge"),
            TierMethod::Zones => format!("nach {by}; jeder Preis gilt für den Anteil in seiner Zone"),
            TierMethod::Excess => {
                format!("nach {by}; gilt für die Menge über der Untergrenze der erreichten Stufe")
            }
        }
    });
    let started = price.started.map(|block| match price.unit.quantity.as_deref().unwrap_or("Einheit") {
        unit if block == Decimal::ONE => format!("angefangene {unit} zählen voll"),
        unit => format!("je angefangene {}", with_unit(german::decimal(block), unit)),
    });
    let least =
        price.min_quantity.and_then(of_per).map(|least| format!("berechnet werden mindestens {least}"));
    let minimum = price.min_amount.map(|amount| {
        format!(
            "mindestens {} netto im Jahr",
            with_unit(german::fixed(&crate::number::exact(amount), amount.scale().max(2)), "€")
        )
    });
    [tiers, started, least, minimum].into_iter().flatten().collect()
}

/// What was given for a customer, as in "Jahresverbrauch: 3.000 kWh".
pub fn customer(tariff: &Tariff, customer: &Customer) -> Vec<String> {
    let quantities = customer.quantities.iter().map(|(name, amount)| {
        format!("{}: {}", tariff.quantities[name].label, quantity(tariff, name, *amount))
    });
    let categories = customer
        .categories
        .iter()
        .map(|(name, option)| condition(tariff, &[(name.clone(), vec![option.clone()])].into()));
    quantities.chain(categories).collect()
}

/// The same for part of a year, where a label like "Jahresverbrauch" would be wrong.
pub fn customer_in_time(tariff: &Tariff, customer: &Customer) -> Vec<String> {
    let mut described = self::customer(tariff, customer);
    for (text, (name, amount)) in
        described.iter_mut().zip(&customer.quantities).filter(|(_, (name, _))| tariff.accumulates(name))
    {
        *text = format!("{} in dieser Zeit", quantity(tariff, name, *amount));
    }
    described
}
