//! How a tariff's file states a rounding: as a line to read, and as the mends that write it.

use rust_decimal::Decimal;

use crate::check::mend::{Mend, quoted};
use crate::diagnostic::Place;
use crate::formula::Formula;
use crate::tariff::{Price, Value};

pub struct Setting {
    pub line: String,
    /// `None` where it is not known how to write it into this file.
    pub mends: Option<Vec<Mend>>,
}

impl Setting {
    /// `formula` has the place of the one that it replaces.
    pub fn formula(table: &str, name: &str, formula: &Formula) -> Self {
        let text = quoted(&formula.text);
        let mends = Some(vec![Mend::replace(&formula.place, &text)]);
        Self { line: format!("[{table}.{name}]  formula = {text}"), mends }
    }

    pub fn places(value: &Value, places: u32) -> Self {
        let mends =
            Some(vec![Mend::set(&value.place, &["values", &value.name, "places"], places.to_string())]);
        Self { line: format!("[values.{}]  places = {places}", value.name), mends }
    }

    pub fn price_places(price: &Price, key: &str, places: u32) -> Self {
        let mend = Mend::set(&price.place, &["prices", &price.name, "rounding", key], places.to_string());
        Self { line: format!("[prices.{}]  rounding.{key} = {places}", price.name), mends: Some(vec![mend]) }
    }

    pub fn own_rounding(price: &Price, key: &str, word: &str) -> Self {
        let mends =
            Some(vec![Mend::set(&price.place, &["prices", &price.name, "rounding", key], quoted(word))]);
        Self { line: format!("[prices.{}]  rounding.{key} = {}", price.name, quoted(word)), mends }
    }

    pub fn shared_rounding(price: &Price, key: &str, word: &str) -> Self {
        let mends = Some(vec![
            Mend::set(&price.place, &["rounding", key], quoted(word)),
            Mend::set_if_there(&price.place, &["prices", &price.name, "rounding", key], quoted(word)),
        ]);
        Self { line: format!("[rounding]  {key} = {}", quoted(word)), mends }
    }

    /// `net` is where the net figure is typed.
    pub fn gross_for_net(id: &str, net: &Place, gross: Decimal) -> Self {
        let before = &net.source.text[..net.range.start];
        let key_start = before.trim_end_matches([' ', '\t', '=']).strip_suffix("net").map(str::len);
        let text = format!("gross = {gross}");
        let place = key_start.map(|start| Place::new(&net.source, start..net.range.end));
        Self { line: in_row(id, &text), mends: place.map(|place| vec![Mend::replace(&place, text)]) }
    }

    /// `base` is where the net base price is typed.
    pub fn gross_base(id: &str, base: &Place, gross: Decimal) -> [Self; 2] {
        let name = id.split_once('.').map_or(id, |(name, _)| name);
        // The key holds for all rows of a price, and the others may have no printed figure.
        let mends = (name == id).then(|| vec![Mend::set(base, &["prices", name, "includes_vat"], "true")]);
        [
            Self { line: format!("[prices.{name}]  includes_vat = true"), mends },
            Self {
                line: in_row(id, &format!("base = {gross}")),
                mends: Some(vec![Mend::replace(base, gross.to_string())]),
            },
        ]
    }
}

fn in_row(id: &str, text: &str) -> String {
    match id.split_once('.') {
        Some((name, row)) => format!("[prices.{name}]  rows = [{{ id = {}, {text}, … }}, …]", quoted(row)),
        None => format!("[prices.{id}]  {text}"),
    }
}
