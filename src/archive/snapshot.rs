//! A period's prices and the values behind them, as `prices.json` keeps them.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::calc::PriceList;
use crate::export::{PriceEntry, Prices, Tier, ValueEntry};

/// The fields that `diff` compares and shows.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "Prices")]
pub struct Snapshot {
    pub prices: Vec<Price>,
    pub values: Vec<Value>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Price {
    pub id: String,
    pub label: String,
    pub unit: String,
    pub net: Option<String>,
    pub gross: Option<String>,
    pub base: Option<String>,
    pub formula: Option<String>,
    pub tier: Option<Tier>,
    /// The size of the blocks that it is a price for.
    #[serde(skip)]
    pub started: Option<String>,
    /// With `formula`, what a price consists of that varies by customer.
    pub inputs: Option<IndexMap<String, String>>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Value {
    pub id: String,
    pub label: String,
    pub value: String,
    pub unit: Option<String>,
    pub base: Option<String>,
    /// The series values behind it, by period.
    pub parts: IndexMap<String, String>,
}

impl Snapshot {
    pub fn of(list: &PriceList) -> Self {
        Prices::of(list).into()
    }
}

impl From<Prices> for Snapshot {
    fn from(Prices { prices, values, .. }: Prices) -> Self {
        let price =
            |PriceEntry { id, label, unit, net, gross, base, formula, tier, started, inputs, .. }| Price {
                id,
                label,
                unit,
                net,
                gross,
                base,
                formula,
                tier,
                started,
                inputs,
            };
        let value = |ValueEntry { id, label, value, unit, base, parts, .. }| Value {
            id,
            label,
            value,
            unit,
            base,
            parts,
        };
        Self {
            prices: prices.into_iter().map(price).collect(),
            values: values.into_iter().map(value).collect(),
        }
    }
}
