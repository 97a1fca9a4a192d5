//! Names for rows, conditions and customers, from what the tariff says about them.

use std::collections::HashSet;

use indexmap::IndexSet;
use rust_decimal::Decimal;

use super::german::{self, with_unit};
use super::math::{self, Node};
use super::nouns;
use super::text::Text;
use crate::cost::Customer;
use crate::formula::Symbol;
use crate::tariff::keys::TierMethod;
use crate::tariff::{Condition, LimitKind, Price, Quantity, Row, Tariff, YES};

pub const ONCE: &str = "einmalig";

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
        match chosen.as_slice() {
            [only] if category.is_switch && only == YES => category.label.clone(),
            _ if category.is_switch => options,
            _ => format!("{}: {options}", category.label),
        }
    });
    parts.collect::<Vec<_>>().join("; ")
}

/// "bis 500 kW", "über 500 bis 1.000 kW", "unter 2.500 h", "ab 2.500 h".
pub fn range(tariff: &Tariff, price: &Price, row: &Row) -> Option<String> {
    let by = &price.tiers.as_ref()?.by;
    let bound = |amount: Decimal| quantity(tariff, by, amount);
    let from = if row.includes_above { "ab" } else { "über" };
    match row.up_to {
        Some(top) if row.above.is_zero() => {
            Some(format!("{} {}", if row.excludes_up_to { "unter" } else { "bis" }, bound(top)))
        }
        Some(top) => {
            let to = if row.excludes_up_to { "bis unter" } else { "bis" };
            Some(format!("{from} {} {to} {}", german::decimal(row.above), bound(top)))
        }
        None if row.above.is_zero() => None,
        None => Some(format!("{from} {}", bound(row.above))),
    }
}

/// How a derived quantity is worked out, as a sentence.
pub fn how_derived(tariff: &Tariff, quantity: &Quantity) -> Option<Text> {
    Some(Text::from(format!("{} = ", quantity.label)).and(derivation(tariff, quantity)?).and("."))
}

fn derivation(tariff: &Tariff, quantity: &Quantity) -> Option<Text> {
    let word = |symbol: &Symbol| {
        vec![Node::word(tariff.quantities.get(&symbol.name).map_or(&symbol.name, |other| &other.label))]
    };
    Some(math::inline(&math::nodes(&quantity.formula.as_ref()?.root, &word)))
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

/// " netto" or " brutto", to follow the figure that the tariff states. Nothing where no VAT applies.
pub fn side(row: &Row) -> &'static str {
    if row.no_vat {
        ""
    } else if row.is_gross {
        " brutto"
    } else {
        " netto"
    }
}

pub fn full(tariff: &Tariff, price: &Price, row: &Row) -> String {
    self::row(tariff, price, row)
        .map_or_else(|| price.label.clone(), |label| format!("{}, {label}", price.label))
}

/// Each in quotation marks. A price stands for its rows if all of them are meant.
pub fn quoted(tariff: &Tariff, rows: &[(&Price, &Row)]) -> IndexSet<String> {
    let meant: HashSet<&String> = rows.iter().map(|(_, row)| &row.id).collect();
    let mut names = IndexSet::new();
    for (price, row) in rows {
        let is_whole = price.rows.iter().all(|other| other.text.is_some() || meant.contains(&other.id));
        names.insert(format!("„{}“", if is_whole { price.label.clone() } else { full(tariff, price, row) }));
    }
    names
}

/// How a price is charged, where its unit does not say it all.
pub fn terms(tariff: &Tariff, price: &Price) -> Vec<String> {
    let tiers = price.tiers.as_ref().filter(|_| price.rows.len() > 1).map(|tiers| {
        let quantity = &tariff.quantities[tiers.by.as_str()];
        let by = match derivation(tariff, quantity) {
            Some(sum) => format!("{} ({})", quantity.label, sum.plain()),
            None => quantity.label.clone(),
        };
        match tiers.method {
            TierMethod::Steps if price.per.is_none() => format!("nach {by}"),
            TierMethod::Steps => format!("nach {by}; die erreichte Stufe gilt für die ganze Menge"),
            TierMethod::Zones => format!("nach {by}; jeder Preis gilt für den Anteil in seiner Zone"),
            TierMethod::Excess => {
                format!("nach {by}; gilt für die Menge über der Untergrenze der erreichten Stufe")
            }
        }
    });
    let tiers = if price.is_best {
        Some("Bestabrechnung: Es gilt die für Sie günstigste Stufe".into())
    } else {
        tiers
    };
    tiers.into_iter().chain(amount_terms(tariff, price)).collect()
}

/// "je Wärmezähler", where a row is charged by a plain count and neither its unit nor its label says so.
pub fn per_count(tariff: &Tariff, price: &Price, row: &Row) -> Option<String> {
    let count = &tariff.quantities[row.per.as_ref().filter(|_| row.unit.quantity.is_none())?.as_str()];
    if count.unit.is_some() {
        return None;
    }
    let is_said = |label: &String| label.split(' ').any(|word| ["je", "pro"].contains(&word));
    if is_said(&price.label) || row.label.as_ref().is_some_and(is_said) {
        return None;
    }
    let lead = ["Anzahl der ", "Anzahl ", "Zahl der "].into_iter().find(|lead| count.label.starts_with(lead));
    let things = &count.label[lead.map_or(0, str::len)..];
    Some(match nouns::one_of(things) {
        Some(one) => format!("je {one}"),
        None => format!("je Einheit von „{}“", count.label),
    })
}

/// The terms that have nothing to do with tiers.
pub fn amount_terms(tariff: &Tariff, price: &Price) -> Vec<String> {
    let of_per = |amount: Decimal| price.per.as_ref().map(|per| quantity(tariff, per, amount));
    let per =
        price.rows.iter().find(|row| row.per == price.per).and_then(|row| per_count(tariff, price, row));
    let started = price.started.map(|block| match price.unit.quantity.as_deref().unwrap_or("Einheit") {
        unit if block == Decimal::ONE => format!("angefangene {unit} zählen voll"),
        unit => format!("je angefangene {}", with_unit(german::decimal(block), unit)),
    });
    let least =
        price.min_quantity.and_then(of_per).map(|least| format!("berechnet werden mindestens {least}"));
    let minimum = price
        .min_amount
        .map(|amount| format!("mindestens {} netto im Jahr", german::euros_and_cents(amount)));
    let once = price.once.then(|| ONCE.to_owned());
    [once, per, started, least, minimum, limit(tariff, price)].into_iter().flatten().collect()
}

fn limit(tariff: &Tariff, price: &Price) -> Option<String> {
    let limit = price.limit.as_ref()?;
    let versions = limit.prices.iter().filter_map(|name| tariff.prices.get(name.as_str())?.last());
    let labels: IndexSet<&String> = versions.map(|other| &other.label).collect();
    let cost = if labels.len() == 1 { "kostet" } else { "kosten zusammen" };
    let names = german::list(labels, "und");
    Some(match limit.kind {
        LimitKind::Floor => format!("{names} {cost} mindestens so viel"),
        LimitKind::Cap => format!("{names} {cost} höchstens so viel"),
        LimitKind::Reduction => "mindert das Entgelt höchstens bis auf null".into(),
    })
}
