//! What differs between two sets of prices and the values behind them.

use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::calc::PriceList;
use crate::document::{Revision, german};
use crate::export::prices_json;
use crate::tariff::Unit;

/// What `calc --format json` prints and `prices.json` keeps. Fields that a later program adds are not compared.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Snapshot {
    prices: Vec<Price>,
    values: Vec<Value>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Price {
    pub id: String,
    pub label: String,
    pub unit: String,
    pub net: Option<String>,
    pub gross: Option<String>,
    pub base: Option<String>,
    pub formula: Option<String>,
    tier: Option<Json>,
    /// With `formula`, what a price consists of that varies by customer.
    inputs: Option<Json>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Value {
    pub id: String,
    pub label: String,
    pub value: String,
    unit: Option<String>,
    base: Option<String>,
    /// The series values behind it, by period.
    pub parts: IndexMap<String, String>,
}

/// `None` where it did not exist.
#[derive(Clone, Debug, Serialize)]
pub struct Pair<T> {
    pub id: String,
    pub old: Option<T>,
    pub new: Option<T>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Difference {
    pub values: Vec<Pair<Value>>,
    /// Prices whose clause or base price changed, whether or not the result did.
    pub clauses: Vec<Pair<Price>>,
    pub prices: Vec<Pair<Price>>,
}

/// 12.0 and 12.00 are the same figure.
fn number(text: &str) -> Option<Decimal> {
    text.parse().ok()
}

fn differing<T: Clone>(
    old: &[T],
    new: &[T],
    id: fn(&T) -> &String,
    same: impl Fn(&T, &T) -> bool,
) -> Vec<Pair<T>> {
    // A value can stand twice: held and in full, or on two schedules.
    let keyed = |items: &[T]| -> IndexMap<(String, usize), T> {
        let occurrence =
            |index: usize| items[..index].iter().filter(|other| id(other) == id(&items[index])).count();
        items
            .iter()
            .enumerate()
            .map(|(index, item)| ((id(item).clone(), occurrence(index)), item.clone()))
            .collect()
    };
    let (old, new) = (keyed(old), keyed(new));
    let keys: IndexSet<_> = new.keys().chain(old.keys()).collect();
    let pairs = keys.into_iter().map(|key| Pair {
        id: key.0.clone(),
        old: old.get(key).cloned(),
        new: new.get(key).cloned(),
    });
    pairs
        .filter(|pair| !pair.old.as_ref().zip(pair.new.as_ref()).is_some_and(|(old, new)| same(old, new)))
        .collect()
}

impl Snapshot {
    pub fn of(list: &PriceList) -> Self {
        serde_json::from_value(prices_json(list)).expect("the JSON of prices has these fields")
    }

    pub fn until(&self, new: &Self) -> Difference {
        let figure = |text: &Option<String>| text.as_deref().and_then(number);
        let same_price = |a: &Price, b: &Price| {
            (figure(&a.net), figure(&a.gross), &a.unit, &a.tier)
                == (figure(&b.net), figure(&b.gross), &b.unit, &b.tier)
                && (a.net.is_some() || (&a.formula, &a.inputs) == (&b.formula, &b.inputs))
        };
        let mut clauses = differing(
            &self.prices,
            &new.prices,
            |price| &price.id,
            |a, b| (figure(&a.base), &a.formula) == (figure(&b.base), &b.formula),
        );
        clauses.retain(|pair| pair.old.is_some() && pair.new.is_some());
        let values = differing(
            &self.values,
            &new.values,
            |value| &value.id,
            |a, b| number(&a.value) == number(&b.value) && a.changed_parts(b).is_empty(),
        );
        Difference {
            values,
            clauses,
            prices: differing(&self.prices, &new.prices, |price| &price.id, same_price),
        }
    }
}

impl Value {
    /// Period, old and new figure.
    pub fn changed_parts<'a>(&'a self, new: &'a Self) -> Vec<[&'a str; 3]> {
        let both = self
            .parts
            .iter()
            .filter_map(|(period, old)| Some([period.as_str(), old, new.parts.get(period)?]));
        both.filter(|[_, old, new]| number(old) != number(new)).collect()
    }
}

impl Difference {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && self.clauses.is_empty() && self.prices.is_empty()
    }

    /// Values and prices, for the correction notice.
    pub fn revisions(&self) -> [Vec<Revision>; 2] {
        const MOST_PLACES_SHOWN: u32 = 6;
        let shown = |text: &str| {
            number(text).map(|figure| {
                crate::number::round(
                    &crate::number::exact(figure),
                    figure.scale().min(MOST_PLACES_SHOWN),
                    Default::default(),
                )
            })
        };
        let revision = |label: &str, unit: &str, [old, new]: [Vec<&str>; 2]| {
            let [old, new] =
                [old, new].map(|figures| figures.into_iter().filter_map(shown).flatten().collect());
            Revision { label: label.to_owned(), unit: unit.to_owned(), old, new }
        };
        let mut values = Vec::new();
        for Pair { old, new, .. } in &self.values {
            let Some(known) = new.as_ref().or(old.as_ref()) else { continue };
            let unit =
                known.unit.clone().or(known.base.as_deref().map(german::index_base)).unwrap_or_default();
            let parts = old
                .iter()
                .zip(new)
                .filter(|_| known.parts.len() > 1)
                .flat_map(|(old, new)| old.changed_parts(new));
            for [period, old, new] in parts {
                let period =
                    crate::series::Interval::parse(period).map_or(period.to_owned(), german::interval);
                values.push(revision(&format!("{}, {period}", known.label), &unit, [vec![old], vec![new]]));
            }
            let label = format!("{}{}", known.label, if known.parts.len() > 1 { ", Mittel" } else { "" });
            values.push(revision(
                &label,
                &unit,
                [old, new].map(|side| side.iter().map(|value| value.value.as_str()).collect()),
            ));
        }
        let prices = self.prices.iter().filter_map(|Pair { old, new, .. }| {
            let known = new.as_ref().or(old.as_ref())?;
            let unit = Unit::parse(&known.unit).map_or(known.unit.clone(), |unit| german::unit(&unit));
            let label = format!(
                "{}{}",
                known.label,
                if known.net.is_none() { " (nach Formel, siehe Preisblatt)" } else { "" }
            );
            Some(revision(
                &label,
                &unit,
                [old, new].map(|side| {
                    side.iter()
                        .flat_map(|price| [&price.net, &price.gross])
                        .flatten()
                        .map(String::as_str)
                        .collect()
                }),
            ))
        });
        [values, prices.collect()]
    }
}
