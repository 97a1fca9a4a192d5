//! The unit of a price: money, per quantity and/or time.

use rust_decimal::Decimal;

use super::read::{FromToml, Node, Reader};
use crate::message::{Field, Language, Message, messages};
use crate::number::{Exact, exact, places_needed, whole};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Time {
    Year,
    Month,
    Day,
}

impl Time {
    /// How many make a year that has no dates.
    pub fn in_a_year(self) -> i64 {
        match self {
            Self::Year => 1,
            Self::Month => 12,
            Self::Day => 365,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub in_cents: bool,
    pub quantity: Option<String>,
    pub time: Option<Time>,
}

/// Units that convert, each with its size in joules or in watts.
const SCALES: [&[(&str, i64)]; 2] = [
    &[
        ("Wh", 3_600),
        ("kWh", 3_600_000),
        ("MWh", 3_600_000_000),
        ("GWh", 3_600_000_000_000),
        ("MJ", 1_000_000),
        ("GJ", 1_000_000_000),
    ],
    &[("W", 1), ("kW", 1_000), ("MW", 1_000_000), ("GW", 1_000_000_000)],
];

impl Unit {
    pub fn parse(text: &str) -> Result<Self, Message> {
        let mut parts: Vec<&str> = text.split('/').map(str::trim).collect();
        let in_cents = match parts.remove(0).to_lowercase().as_str() {
            "eur" | "euro" | "€" => false,
            "ct" | "cent" => true,
            _ => return Err(UnitWithoutMoney { text: text.to_owned() }.into()),
        };
        let time = match parts.last().map(|part| part.to_lowercase()).as_deref() {
            Some("a" | "year" | "jahr") => Some(Time::Year),
            Some("month" | "monat") => Some(Time::Month),
            Some("d" | "day" | "tag") => Some(Time::Day),
            Some("") => return Err(UnitEndsWithSlash { text: text.to_owned() }.into()),
            _ => None,
        };
        parts.truncate(parts.len() - usize::from(time.is_some()));
        Ok(Self { in_cents, quantity: (!parts.is_empty()).then(|| quantity_unit(&parts.join("/"))), time })
    }

    /// A price per day that is charged on a count of days, such as a rent, does not run with the calendar.
    pub(super) fn charged_on(&self, measure: Option<&str>) -> Self {
        let is_same_unit = |measure: &&str| {
            Self::parse(&format!("EUR/{measure}")).is_ok_and(|unit| {
                unit.time == Some(Time::Day) && (unit.time, &unit.quantity) == (self.time, &self.quantity)
            })
        };
        match measure.filter(is_same_unit) {
            Some(days) => Self { in_cents: self.in_cents, quantity: Some(days.to_owned()), time: None },
            None => self.clone(),
        }
    }

    /// `€/kW/Jahr`, and `€/(m³/h)/Jahr`.
    pub fn in_german(&self) -> String {
        let time = self.time.map(|time| match time {
            Time::Year => "Jahr",
            Time::Month => "Monat",
            Time::Day => "Tag",
        });
        let bracketed = |name: &String| if name.contains('/') { format!("({name})") } else { name.clone() };
        let quantity = self.quantity.as_ref().map(bracketed);
        slashed([Some(if self.in_cents { "ct" } else { "€" }), quantity.as_deref(), time])
    }

    pub fn is_per_energy(&self) -> bool {
        self.time.is_none() && self.per_one(Some("kWh")).is_some()
    }

    /// What a price of 1 comes to in euros, for a year where it runs by time.
    pub fn in_euros(&self) -> Exact {
        whole(self.time.map_or(1, Time::in_a_year)) / whole(if self.in_cents { 100 } else { 1 })
    }

    /// How many of this unit's quantity make one of a customer's, which is in `given` or a plain count.
    pub fn per_one(&self, given: Option<&str>) -> Option<Exact> {
        match (given, &self.quantity) {
            (Some(given), Some(priced)) => conversion(given, priced),
            (None, None) => Some(whole(1)),
            _ => None,
        }
    }

    /// What a price of 1 is in the unit `other`, unless the two differ in kind.
    pub fn factor_to(&self, other: &Self) -> Option<Exact> {
        let quantities = self.per_one(other.quantity.as_deref())?;
        (self.time.is_some() == other.time.is_some()).then(|| quantities * self.in_euros() / other.in_euros())
    }

    /// `price` in the unit `other`, with all its digits, unless the units differ in kind or it would need rounding.
    pub fn convert(&self, price: Decimal, other: &Self) -> Option<Decimal> {
        let factor = self.factor_to(other)?;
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
    if from == to {
        return Some(whole(1));
    }
    SCALES.iter().find_map(|scale| {
        let size = |unit: &str| scale.iter().find(|(known, _)| *known == unit).map(|(_, size)| whole(*size));
        Some(size(from)? / size(to)?)
    })
}

impl std::fmt::Display for Unit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let time = self.time.map(|time| match time {
            Time::Year => "a",
            Time::Month => "month",
            Time::Day => "d",
        });
        f.write_str(&slashed([
            Some(if self.in_cents { "ct" } else { "EUR" }),
            self.quantity.as_deref(),
            time,
        ]))
    }
}

impl Field for Unit {
    fn show(&self, language: Language) -> String {
        match language {
            Language::English => self.to_string(),
            Language::German => self.in_german(),
        }
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        Self::parse("EUR/kW/month").unwrap()
    }
}

fn slashed(parts: [Option<&str>; 3]) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join("/")
}

impl FromToml for Unit {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        Self::parse(&String::read(node, reader)?)
            .map_or_else(|cause| reader.fail(reader.error(node, cause).hint(UnitsLookSo {})), Some)
    }

    fn schema() -> serde_json::Value {
        serde_json::json!({ "type": "string", "examples": ["ct/kWh", "EUR/MWh", "EUR/kW/a", "EUR/month", "EUR/d"] })
    }
}

messages! {
    UnitWithoutMoney { text: String } {
        en: "`{text}` does not start with EUR or ct";
        de: "`{text}` beginnt nicht mit EUR oder ct";
    }
    UnitEndsWithSlash { text: String } {
        en: "`{text}` ends with a slash";
        de: "`{text}` endet mit einem Schrägstrich";
    }
    UnitsLookSo {} {
        en: "units look like ct/kWh, EUR/MWh, EUR/kW/a, EUR/month or EUR/a";
        de: "Einheiten sehen so aus: ct/kWh, EUR/MWh, EUR/kW/Jahr, EUR/Monat oder EUR/Jahr.";
    }
}
