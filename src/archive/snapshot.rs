//! A period's prices and the values behind them, as `prices.json` keeps them.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::calc::PriceList;
use crate::export::prices_json;

/// Fields that a later program adds are not compared.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Snapshot {
    pub prices: Vec<Price>,
    pub values: Vec<Value>,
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
    pub tier: Option<Json>,
    /// With `formula`, what a price consists of that varies by customer.
    pub inputs: Option<Json>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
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
        serde_json::from_value(prices_json(list)).expect("the JSON of prices has these fields")
    }
}
