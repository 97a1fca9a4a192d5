//! A difference as the correction notice shows it.

use rust_decimal::Decimal;

use super::difference::{Difference, Pair, number};
use super::snapshot::{Price, Value};
use crate::document::{Revision, Revisions, german};
use crate::number::{Mode, exact, round};
use crate::series::Interval;
use crate::tariff::Unit;

const MOST_PLACES_SHOWN: u32 = 6;

impl Difference {
    pub fn revisions(&self) -> Revisions {
        Revisions {
            values: self.values.iter().flat_map(of_value).collect(),
            prices: self.prices.iter().flat_map(of_price).collect(),
            terms: self.terms.clone(),
        }
    }
}

fn shown<'a>(figures: impl IntoIterator<Item = &'a str>) -> Vec<Decimal> {
    let rounded =
        |figure: Decimal| round(&exact(figure), figure.scale().min(MOST_PLACES_SHOWN), Mode::HalfUp);
    figures.into_iter().filter_map(number).filter_map(rounded).collect()
}

/// Figures that do not compare, such as those in two units, are not set against each other: each gets a row of its own.
fn sides<T>(pair: &Pair<T>, compare: fn(&T, &T) -> bool) -> Vec<(Option<&T>, Option<&T>)> {
    match (&pair.old, &pair.new) {
        (Some(old), Some(new)) if !compare(old, new) => vec![(Some(old), None), (None, Some(new))],
        (old, new) => vec![(old.as_ref(), new.as_ref())],
    }
}

fn of_value(pair: &Pair<Value>) -> Vec<Revision> {
    let compare = |old: &Value, new: &Value| old.base == new.base && old.unit == new.unit;
    sides(pair, compare).into_iter().flat_map(|(old, new)| value_rows(old, new)).collect()
}

/// A mean comes after the months in it that changed.
fn value_rows(old: Option<&Value>, new: Option<&Value>) -> Vec<Revision> {
    let Some(known) = new.or(old) else { return Vec::new() };
    let unit = known.unit.clone().or(known.base.as_deref().map(german::index_base)).unwrap_or_default();
    let is_mean = known.parts.len() > 1;
    let mut revisions = Vec::new();
    if let (Some(old), Some(new), true) = (old, new, is_mean) {
        for [period, old, new] in old.changed_parts(new) {
            let period = Interval::parse(period).map_or(period.to_owned(), german::interval);
            let label = format!("{}, {period}", known.label);
            revisions.push(Revision { label, unit: unit.clone(), old: shown([old]), new: shown([new]) });
        }
    }
    let label = if is_mean { format!("{}, Mittel", known.label) } else { known.label.clone() };
    let [old, new] = [old, new].map(|side| shown(side.map(|value| value.value.as_str())));
    revisions.push(Revision { label, unit, old, new });
    revisions
}

fn of_price(pair: &Pair<Price>) -> Vec<Revision> {
    let compare = |old: &Price, new: &Price| unit_of(old) == unit_of(new) && old.bounds() == new.bounds();
    sides(pair, compare).into_iter().filter_map(|(old, new)| price_row(old, new)).collect()
}

fn price_row(old: Option<&Price>, new: Option<&Price>) -> Option<Revision> {
    let known = new.or(old)?;
    let label =
        if known.net.is_some() { known.label.clone() } else { format!("{} (siehe Preisblatt)", known.label) };
    let [old, new] = [old, new].map(|side| {
        shown(side.iter().flat_map(|price| [price.net.as_deref(), price.gross.as_deref()]).flatten())
    });
    Some(Revision { label, unit: unit_of(known), old, new })
}

fn unit_of(price: &Price) -> String {
    let block = price.started.as_deref().and_then(number);
    Unit::parse(&price.unit).map_or(price.unit.clone(), |unit| german::block_unit(&unit, block))
}
