//! What differs between two sets of prices, the values behind them and their terms.

use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;
use serde::Serialize;

use super::snapshot::{Price, Snapshot, Value};
use crate::cost::TermChange;

/// `None` where it did not exist.
#[derive(Clone, Debug, Serialize)]
pub struct Pair<T> {
    pub id: String,
    pub old: Option<T>,
    pub new: Option<T>,
}

#[derive(Clone, Debug, Default)]
pub struct Difference {
    pub values: Vec<Pair<Value>>,
    /// Prices whose clause or base price changed, whether or not the result did.
    pub clauses: Vec<Pair<Price>>,
    pub prices: Vec<Pair<Price>>,
    pub terms: Vec<TermChange>,
}

/// 12.0 and 12.00 are the same figure.
pub fn number(text: &str) -> Option<Decimal> {
    text.parse().ok()
}

fn figure(text: &Option<String>) -> Option<Decimal> {
    text.as_deref().and_then(number)
}

/// A value can stand twice: held and in full, or on two schedules. So each has its id and how often that came before.
fn keyed<T>(items: &[T], id: fn(&T) -> &String) -> IndexMap<(&String, usize), &T> {
    let mut keyed = IndexMap::new();
    for item in items {
        let mut key = (id(item), 0);
        while keyed.contains_key(&key) {
            key.1 += 1;
        }
        keyed.insert(key, item);
    }
    keyed
}

fn differing<T: Clone>(
    old: &[T],
    new: &[T],
    id: fn(&T) -> &String,
    same: fn(&T, &T) -> bool,
) -> Vec<Pair<T>> {
    let (old, new) = (keyed(old, id), keyed(new, id));
    let mut pairs = Vec::new();
    for key in new.keys().chain(old.keys()).collect::<IndexSet<_>>() {
        let (old, new) = (old.get(key).copied(), new.get(key).copied());
        if !old.zip(new).is_some_and(|(old, new)| same(old, new)) {
            pairs.push(Pair { id: key.0.clone(), old: old.cloned(), new: new.cloned() });
        }
    }
    pairs
}

fn is_same_price(a: &Price, b: &Price) -> bool {
    let varies_alike = a.formula == b.formula && a.inputs == b.inputs;
    figure(&a.net) == figure(&b.net)
        && figure(&a.gross) == figure(&b.gross)
        && a.unit == b.unit
        && a.bounds() == b.bounds()
        && (a.net.is_some() || varies_alike)
}

fn is_same_clause(a: &Price, b: &Price) -> bool {
    figure(&a.base) == figure(&b.base) && a.formula == b.formula
}

fn is_same_value(a: &Value, b: &Value) -> bool {
    number(&a.value) == number(&b.value) && a.changed_parts(b).is_empty()
}

impl Snapshot {
    /// Without the terms, which only the tariffs know.
    pub fn until(&self, new: &Self) -> Difference {
        let mut clauses = differing(&self.prices, &new.prices, |price| &price.id, is_same_clause);
        clauses.retain(|pair| pair.old.is_some() && pair.new.is_some());
        Difference {
            values: differing(&self.values, &new.values, |value| &value.id, is_same_value),
            clauses,
            prices: differing(&self.prices, &new.prices, |price| &price.id, is_same_price),
            terms: Vec::new(),
        }
    }
}

impl Price {
    pub(super) fn bounds(&self) -> Option<(Option<Decimal>, Option<Decimal>)> {
        self.tier.as_ref().map(|tier| (number(&tier.above), figure(&tier.up_to)))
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
        self.values.is_empty() && self.clauses.is_empty() && !self.moves_money()
    }

    /// Some customer would pay another amount.
    pub fn moves_money(&self) -> bool {
        !self.prices.is_empty() || !self.terms.is_empty()
    }
}
