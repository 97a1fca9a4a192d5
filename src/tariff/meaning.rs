//! What a name in a formula stands for.

use jiff::civil::Date;

use super::{Price, Row, Tariff, Value};
use crate::formula::{Formula, Symbol, Weights, weights};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning<'a> {
    Value(&'a str),
    ValueBase(&'a str),
    /// With the row, if the name gives one.
    Price(&'a str, Option<&'a str>),
    PriceBase(&'a str),
    Quantity(&'a str),
}

/// The `GP` of `GP.small`.
pub fn price_name(id: &str) -> &str {
    id.split_once('.').map_or(id, |(name, _)| name)
}

impl Tariff {
    pub fn meaning<'a>(&self, name: &'a str) -> Option<Meaning<'a>> {
        let (price, row) = name.split_once('.').map_or((name, None), |(price, row)| (price, Some(row)));
        let owner = |ending: &str| {
            name.strip_suffix(ending)
                .filter(|owner| self.values.contains_key(*owner) || self.prices.contains_key(*owner))
        };
        match owner("0").or_else(|| owner("_0")) {
            _ if self.values.contains_key(name) => Some(Meaning::Value(name)),
            _ if self.prices.contains_key(price) => Some(Meaning::Price(price, row)),
            Some(owner) if self.values.contains_key(owner) => Some(Meaning::ValueBase(owner)),
            Some(owner) => Some(Meaning::PriceBase(owner)),
            None => self.quantities.contains_key(name).then_some(Meaning::Quantity(name)),
        }
    }

    /// The quantities that a row's formula names. With any, its price differs from customer to customer.
    pub fn quantities_in<'f>(&self, row: &'f Row) -> Vec<&'f str> {
        let names =
            row.formula.iter().flat_map(|formula| formula.symbols()).map(|(symbol, _)| symbol.name.as_str());
        names.filter(|name| matches!(self.meaning(name), Some(Meaning::Quantity(_)))).collect()
    }

    /// The shares of a clause that scales its own base price or previous price.
    pub fn weights(&self, price: &Price, formula: &Formula, day: Date) -> Option<Weights> {
        // A value with a base is an index in its own right, however it is composed.
        let definition = |symbol: &Symbol| {
            let value =
                self.values.get(&symbol.name).and_then(|_| self.value_until(&symbol.name, day).last())?;
            value.formula().filter(|_| !symbol.previous && value.base.is_none()).map(|formula| &formula.root)
        };
        weights(&formula.root, &|symbol| self.is_start(price, symbol), &definition)
            .filter(|weights| weights.shares.iter().all(|(name, _)| self.values.contains_key(name)))
    }

    /// Whether `symbol` is the figure that the clause of `price` starts from.
    pub fn is_start(&self, price: &Price, symbol: &Symbol) -> bool {
        match self.meaning(&symbol.name) {
            Some(Meaning::PriceBase(name)) => name == price.name,
            Some(Meaning::Price(name, _)) => name == price.name && symbol.previous,
            _ => false,
        }
    }

    /// Of all versions.
    pub fn all_rows(&self) -> impl Iterator<Item = (&Price, &Row)> {
        self.prices.values().flatten().flat_map(|price| price.rows.iter().map(move |row| (price, row)))
    }

    /// Those of all versions of its prices and values.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let of_prices = self.all_rows().filter_map(|(_, row)| row.formula.as_ref());
        of_prices.chain(self.values.values().flatten().filter_map(Value::formula)).map(|formula| &**formula)
    }
}
