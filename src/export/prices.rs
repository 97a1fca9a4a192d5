//! A period's prices as JSON. Published versions keep this form, so a field is only ever added, with a default.

use indexmap::IndexMap;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::calc::{Breakdown, Curve, Input, PriceList, Quote, Subject};
use crate::document::labels;
use crate::number::{MOST_PLACES, abridged, fixed, places_needed};
use crate::tariff::{Condition, Limit, Price, Row};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Prices {
    pub tariff: String,
    pub title: String,
    pub from: Date,
    pub to: Option<Date>,
    pub on: Date,
    pub status: Option<String>,
    pub prices: Vec<PriceEntry>,
    pub values: Vec<ValueEntry>,
}

/// One row of a price. From `in_full` on, a field is left out where it does not apply.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PriceEntry {
    pub id: String,
    pub label: String,
    pub unit: String,
    /// Like `gross`, `None` if it varies by customer or is words.
    pub net: Option<String>,
    pub gross: Option<String>,
    pub vat_rate: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub in_full: Option<NetAndGross>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    /// With `formula`, what a price consists of that varies by customer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inputs: Option<IndexMap<String, String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub per: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub started: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tier: Option<Tier>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub when: Condition,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub no_vat: bool,
    #[serde(default, skip_serializing_if = "is_false")]
    pub set_gross: bool,
    #[serde(default, skip_serializing_if = "is_false")]
    pub once: bool,
    #[serde(default, skip_serializing_if = "is_false")]
    pub best: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub threshold: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<LimitEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub times: Option<Vec<Season>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub also_in: Option<SecondUnit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub components: Option<Components>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NetAndGross {
    pub net: String,
    pub gross: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tier {
    pub by: String,
    pub method: String,
    pub above: String,
    pub up_to: Option<String>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub includes_above: bool,
    #[serde(default, skip_serializing_if = "is_false")]
    pub excludes_up_to: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LimitEntry {
    pub kind: String,
    pub prices: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Season {
    pub quarters: Vec<i32>,
    pub hours: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SecondUnit {
    pub unit: String,
    pub net: String,
    pub gross: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Components {
    pub parts: Vec<Component>,
    pub sum: String,
    pub remainder: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Component {
    pub id: String,
    pub label: String,
    pub net: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ValueEntry {
    pub id: String,
    pub label: String,
    pub unit: Option<String>,
    pub value: String,
    /// `value` has all its places.
    pub exact: bool,
    pub base: Option<String>,
    pub provisional: bool,
    /// The series values behind it, by period.
    pub parts: IndexMap<String, String>,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

pub fn prices_json(list: &PriceList) -> serde_json::Value {
    serde_json::json!(Prices::of(list))
}

impl Prices {
    pub fn of(list: &PriceList) -> Self {
        let rows = list.prices().flat_map(|price| price.rows.iter().map(move |row| (price, row)));
        let known = rows.filter(|(_, row)| list.knows(row));
        Self {
            tariff: list.tariff.name(),
            title: list.tariff.title.clone(),
            from: list.from,
            to: list.to,
            on: list.on,
            status: list.status.map(|status| status.word().to_owned()),
            prices: known.map(|(price, row)| PriceEntry::of(list, price, row)).collect(),
            values: list.inputs_and_components().into_iter().filter_map(ValueEntry::of).collect(),
        }
    }
}

impl PriceEntry {
    pub(super) fn of(list: &PriceList, price: &Price, row: &Row) -> Self {
        let quote = list.quote(&row.id);
        let in_full = quote.and_then(|quote| quote.in_full);
        Self {
            id: row.id.clone(),
            label: labels::full(list.tariff, price, row),
            unit: row.unit.to_string(),
            net: quote.map(|quote| quote.net.decimal.to_string()),
            gross: quote.map(|quote| quote.gross.to_string()),
            vat_rate: row.vat.unwrap_or(list.vat).to_string(),
            in_full: in_full
                .map(|(net, gross)| NetAndGross { net: net.to_string(), gross: gross.to_string() }),
            formula: row.formula.as_ref().map(|formula| formula.text.clone()),
            inputs: list.curve(&row.id).map(inputs),
            base: row.base.as_ref().map(|base| base.value.to_string()),
            per: row.per.clone(),
            started: price.started.map(|block| block.to_string()),
            tier: Tier::of(price, row),
            when: price.when.clone().into_iter().chain(row.when.clone()).collect(),
            text: list.text(&row.id).map(String::from),
            no_vat: row.no_vat,
            set_gross: row.is_gross,
            once: price.once,
            best: price.is_best,
            threshold: price.threshold.map(|percent| percent.to_string()),
            limit: price.limit.as_ref().map(LimitEntry::of),
            times: seasons(list, price),
            also_in: quote.and_then(SecondUnit::of),
            components: quote.and_then(|quote| quote.components.as_ref()).map(Components::of),
        }
    }
}

fn inputs(curve: &Curve) -> IndexMap<String, String> {
    curve
        .inputs
        .iter()
        .map(|input| (input.symbol.to_string(), abridged(&input.term.exact, MOST_PLACES)))
        .collect()
}

impl Tier {
    fn of(price: &Price, row: &Row) -> Option<Self> {
        let tiers = price.tiers.as_ref()?;
        Some(Self {
            by: tiers.by.value.clone(),
            method: if price.is_best { "best" } else { tiers.method.word() }.to_owned(),
            above: row.above.to_string(),
            up_to: row.up_to.map(|bound| bound.to_string()),
            includes_above: row.includes_above,
            excludes_up_to: row.excludes_up_to,
        })
    }
}

impl LimitEntry {
    fn of(limit: &Limit) -> Self {
        Self {
            kind: limit.kind.word().to_owned(),
            prices: limit.prices.iter().map(|name| name.value.clone()).collect(),
        }
    }
}

fn seasons(list: &PriceList, price: &Price) -> Option<Vec<Season>> {
    price.times.as_ref()?;
    list.tariff.time_tables(list.from).into_iter().find_map(|table| {
        let index = table.prices.iter().position(|other| other.name == price.name)?;
        let seasons = table.seasons.iter().map(|season| Season {
            quarters: season.quarters.clone(),
            hours: season.hours[index].iter().map(ToString::to_string).collect(),
        });
        Some(seasons.collect())
    })
}

impl SecondUnit {
    fn of(quote: &Quote) -> Option<Self> {
        let converted = |figure| Some(quote.price.in_second_unit(quote.row, figure)?.to_string());
        let unit = quote.price.also_in.as_ref()?.to_string();
        Some(Self { unit, net: converted(quote.net.decimal)?, gross: converted(quote.gross)? })
    }
}

impl Components {
    fn of(breakdown: &Breakdown) -> Self {
        let parts = breakdown.parts.iter().map(|part| Component {
            id: part.value.name.clone(),
            label: part.value.label.clone(),
            net: part.amount.to_string(),
        });
        Self {
            parts: parts.collect(),
            sum: breakdown.sum.to_string(),
            remainder: breakdown.remainder.to_string(),
        }
    }
}

impl ValueEntry {
    /// `None` for a price.
    fn of(input: &Input) -> Option<Self> {
        let term = &input.term;
        let (value, role) = match term.subject {
            Subject::Value(value) => (value, if input.symbol.previous { ", Vorwert" } else { "" }),
            Subject::ValueBase(value) => (value, ", Basiswert"),
            Subject::Price(..) | Subject::PriceBase(..) => return None,
        };
        let places =
            term.decimal.map(|decimal| decimal.scale()).or_else(|| places_needed(&term.exact, MOST_PLACES));
        let parts = term.reading().into_iter().flat_map(|reading| &reading.parts);
        Some(Self {
            id: input.symbol.to_string(),
            label: format!("{}{role}", value.label),
            unit: value.unit.clone(),
            value: fixed(&term.exact, places.unwrap_or(MOST_PLACES)),
            exact: places.is_some(),
            base: term.index_base.clone(),
            provisional: term.provisional,
            parts: parts.map(|part| (part.interval.to_string(), part.value.to_string())).collect(),
        })
    }
}
