//! How an index or another price moved, in words. The sheet and the letter say it alike.

use super::figures::Figures;
use super::{german, nouns};
use crate::calc::{Cause, Term};
use crate::tariff::Value;

pub struct Movement {
    /// "der Erdgasindex".
    subject: String,
    /// "von 55 auf 65 €/t gestiegen".
    step: String,
}

impl Movement {
    /// `None` for a cause that has no figures.
    pub fn of_cause(figures: Figures, cause: &Cause) -> Option<Self> {
        match cause {
            Cause::Index { value, old, new } => Some(Self::of_value(figures, value, old, new)),
            Cause::Price { price, row, old, new } => Some(Self {
                subject: nouns::price_as_subject(price),
                step: step(figures, old, new, &german::price_unit(price, &row.unit)),
            }),
            _ => None,
        }
    }

    pub fn of_value(figures: Figures, value: &Value, old: &Term, new: &Term) -> Self {
        let unit = value.unit.as_deref().unwrap_or_default();
        Self { subject: nouns::value_as_subject(value), step: step(figures, old, new, unit) }
    }

    pub fn sentence(&self) -> String {
        format!("{} ist {}.", nouns::capitalised(&self.subject), self.step)
    }

    pub fn as_reason(&self) -> String {
        format!("weil {} {} ist", self.subject, self.step)
    }
}

fn step(figures: Figures, old: &Term, new: &Term, unit: &str) -> String {
    let (from, to) = (old_figure(figures, old, new), german::with_unit(figures.show(new), unit));
    format!("von {from} auf {to} {}", if new.exact > old.exact { "gestiegen" } else { "gesunken" })
}

/// A rebased old figure has more digits than the index is ever given with.
pub fn old_figure(figures: Figures, old: &Term, new: &Term) -> String {
    match (old.decimal, new.decimal) {
        (None, Some(decimal)) => german::fixed(&old.exact, decimal.scale() + 1),
        _ => figures.show(old),
    }
}
