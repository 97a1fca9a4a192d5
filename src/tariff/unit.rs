//! The unit of a price: money, per quantity and/or time.

use rust_decimal::Decimal;

use super::read::{FromToml, Node, Reader};
use crate::number::{Exact, exact, places_needed, whole};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Time {
    Year,
    Month,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub in_cents: bool,
    pub quantity: Option<String>,
    pub time: Option<Time>,
}

/// Units that convert, each a thousand times the one before.
const SCALES: [[&str; 4]; 2] = [["Wh", "kWh", "MWh", "GWh"], ["W", "kW", "MW", "GW"]];

impl Unit {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut parts: Vec<&str> = text.split('/').map(str::trim).collect();
        let in_cents = match parts.remove(0).to_lowercase().as_str() {
            "eur" | "euro" | "€" => false,
            "ct" | "cent" => true,
            _ => return Err(format!("`{text}` does not start with EUR or ct")),
        };
        let time = match parts.last().map(|part| part.to_lowercase()).as_deref() {
            Some("a" | "year" | "jahr") => Some(Time::Year),
            Some("month" | "monat") => Some(Time::Month),
            Some("") => return Err(format!("`{text}` ends with a slash")),
            _ => None,
        };
        parts.truncate(parts.len() - usize::from(time.is_some()));
        Ok(Self { in_cents, quantity: (!parts.is_empty()).then(|| quantity_unit(&parts.join("/"))), time })
    }

    pub fn is_per_energy(&self) -> bool {
        self.time.is_none() && self.per_one(Some("kWh")).is_some()
    }

    /// What a price of 1 comes to in euros, for a year where it runs by time.
    pub fn in_euros(&self) -> Exact {
        whole(if self.time == Some(Time::Month) { 12 } else { 1 })
            / whole(if self.in_cents { 100 } else { 1 })
    }

    /// How many of this unit's quantity make one of a customer's, which is in `given` or a plain count.
    pub fn per_one(&self, given: Option<&str>) -> Option<Exact> {
        match (given, &self.quantity) {
            (Some(given), Some(priced)) => conversion(given, priced),
            (None, None) => Some(whole(1)),
            _ => None,
        }
    }

    /// `price` in the unit `other`, with all its digits, unless the units differ in kind or it would need rounding.
    pub fn convert(&self, price: Decimal, other: &Self) -> Option<Decimal> {
        let quantities = self.per_one(other.quantity.as_deref())?;
        let factor = (self.time.is_some() == other.time.is_some())
            .then(|| quantities * self.in_euros() / other.in_euros())?;
        let last_place = exact(Decimal::new(1, price.scale())) * &factor;
        let places = places_needed(&last_place, crate::number::MOST_PLACES)?.max(2);
        crate::number::round(&(exact(price) * factor), places, crate::number::Mode::HalfUp)
    }
}

/// One spelling for each unit of a quantity.
pub fn quantity_unit(text: &str) -> String {
    match text.trim().trim_start_matches('(').trim_end_matches(')') {
        "m3" => "m³".into(),
        "m2" | "qm" => "m²".into(),
        other => other.into(),
    }
}

/// How many `to` make one `from`.
pub fn conversion(from: &str, to: &str) -> Option<Exact> {
    let steps = SCALES.iter().find_map(|scale| {
        let step = |unit: &str| scale.iter().position(|known| *known == unit).map(|step| step as i32);
        Some(step(from)? - step(to)?)
    });
    steps.or((from == to).then_some(0)).map(|steps| whole(1000).pow(steps))
}

impl std::fmt::Display for Unit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let time = self.time.map(|time| if time == Time::Year { "a" } else { "month" });
        let parts = [Some(if self.in_cents { "ct" } else { "EUR" }), self.quantity.as_deref(), time];
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join("/"))
    }
}

impl FromToml for Unit {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let hint = "units look like ct/kWh, EUR/MWh, EUR/kW/a, EUR/month or EUR/a";
        Self::parse(&String::read(node, reader)?)
            .map_or_else(|cause| reader.fail(reader.error(node, cause).hint(hint)), Some)
    }

    fn schema() -> serde_json::Value {
        serde_json::json!({ "type": "string", "examples": ["ct/kWh", "EUR/MWh", "EUR/kW/a", "EUR/month", "EUR/a"] })
    }
}
