//! The components of one price, old against new.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use crate::calc::Breakdown;
use crate::tariff::Value;

pub struct ComponentChanges<'t> {
    /// Those of today, and then those that have ended.
    pub parts: Vec<(&'t Value, Step)>,
    pub sum: Step,
    pub remainder: Step,
}

/// `None` in a period that does not have it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    pub old: Option<Decimal>,
    pub new: Option<Decimal>,
}

impl<'t> ComponentChanges<'t> {
    pub fn new(old: Option<&Breakdown<'t>>, new: &Breakdown<'t>) -> Self {
        let mut parts: IndexMap<&str, (&Value, Step)> = IndexMap::new();
        for part in &new.parts {
            parts.insert(&part.value.name, (part.value, Step { old: None, new: Some(part.amount) }));
        }
        for part in old.iter().flat_map(|old| &old.parts) {
            let (_, step) = parts.entry(&part.value.name).or_insert((part.value, Step::default()));
            step.old = Some(part.amount);
        }
        Self {
            parts: parts.into_values().collect(),
            sum: Step { old: old.map(|old| old.sum), new: Some(new.sum) },
            remainder: Step { old: old.map(|old| old.remainder), new: Some(new.remainder) },
        }
    }

    /// The price has moved by exactly what its components have.
    pub fn is_passed_on(&self) -> bool {
        self.remainder.old == self.remainder.new
    }
}

impl Step {
    pub fn difference(self) -> Decimal {
        self.new.unwrap_or_default() - self.old.unwrap_or_default()
    }
}
