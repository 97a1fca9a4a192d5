//! The tariff as it is for a contract with terms of its own.
//!
//! The contract's figures take the place of the tariff's, so prices, causes and costs are worked out as for any tariff.

mod messages;
mod prices;
mod values;

use std::ops::RangeInclusive;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::{Row, Rule, Tariff, Value};
use crate::diagnostic::Diagnostic;
use prices::is_chained;

/// A figure that a contract may have of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum OwnFigure {
    /// By the id of its row.
    BasePrice(String),
    BaseValue(String),
    /// A quantity that a clause names.
    Quantity(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct OwnTerms {
    /// Base values are read as of this day, and the base prices hold until the first adjustment after it.
    pub base_date: Option<Date>,
    pub figures: Vec<(OwnFigure, Decimal)>,
}

impl OwnFigure {
    /// As formulas write it: `GP0`, `L0`, and `GP0.small` for one of several rows.
    pub fn symbol(&self) -> String {
        match self {
            Self::BasePrice(id) => {
                id.split_once('.').map_or(format!("{id}0"), |(name, key)| format!("{name}0.{key}"))
            }
            Self::BaseValue(name) => format!("{name}0"),
            Self::Quantity(name) => name.clone(),
        }
    }
}

impl OwnTerms {
    pub fn is_empty(&self) -> bool {
        self.base_date.is_none() && self.figures.is_empty()
    }

    /// A sheet prints a clause on a quantity for everyone, but only one set of bases.
    pub fn departs_from_sheet(&self) -> bool {
        self.base_date.is_some()
            || self.figures.iter().any(|(figure, _)| !matches!(figure, OwnFigure::Quantity(_)))
    }

    fn get(&self, wanted: &OwnFigure) -> Option<Decimal> {
        self.figures.iter().find(|(figure, _)| figure == wanted).map(|(_, number)| *number)
    }
}

impl Tariff {
    /// The bases that a contract can replace, each with its label.
    pub fn replaceable_bases(&self) -> IndexMap<OwnFigure, &str> {
        let mut bases = IndexMap::new();
        for (price, row) in self.all_rows() {
            if row.base.is_some() || is_chained(price, row) {
                bases.insert(OwnFigure::BasePrice(row.id.clone()), price.label.as_str());
            }
        }
        for value in self.values.values().flatten().filter(|value| value.base.is_some()) {
            bases.insert(OwnFigure::BaseValue(value.name.clone()), value.label.as_str());
        }
        bases
    }

    /// The quantities that a price change clause names. A fee that is merely a curve over its own quantity has none.
    pub fn quantities_in_clauses(&self) -> IndexSet<&str> {
        let mut found = IndexSet::new();
        for (_, row) in self.all_rows() {
            let (named, values) = (self.quantities_in(row), self.values_of(row, Date::MAX));
            let moves = values.iter().any(|value| !matches!(value.rule, Rule::Constant(_)));
            let has_index = values.iter().any(|value| {
                value.base.is_some() || value.element.is_some() || value.series_file().is_some()
            });
            let is_curve = row.per.as_deref().is_some_and(|per| named.contains(&per));
            if has_index || (moves && !is_curve) {
                found.extend(
                    named.into_iter().filter(|name| self.given_quantities().any(|(given, _)| given == name)),
                );
            }
        }
        found
    }

    /// Sound for the prices of `days`. What the terms leave open there is refused, and never taken from the tariff.
    pub fn for_contract(&self, terms: &OwnTerms, days: &RangeInclusive<Date>) -> Result<Self, Diagnostic> {
        let mut own = Self { examples: IndexMap::new(), contract_start: terms.base_date, ..self.clone() };
        let contract = Contract { tariff: self, terms, days };
        for (name, versions) in &self.values {
            if let Some(versions) = contract.value(name, versions)? {
                own.values[name] = versions;
                own.untype_until(terms.base_date, name);
            }
        }
        for (figure, number) in &terms.figures {
            match figure {
                OwnFigure::Quantity(name) if self.quantities.contains_key(name) => {
                    own.values.insert(name.clone(), vec![contract.constant(name, *number)]);
                }
                OwnFigure::BasePrice(id) => contract.set_base_price(&mut own, id, *number)?,
                _ => {}
            }
        }
        own.own_rows = contract.own_rows()?;
        for kept in &mut own.kept.periods {
            kept.tariff = Arc::new(kept.tariff.for_contract(terms, days)?);
        }
        Ok(own)
    }

    fn values_of(&self, row: &Row, day: Date) -> Vec<&Value> {
        self.values_behind(row.formula.as_deref(), day)
    }

    /// What periods up to a contract's start say of a value or a row does not count for it.
    fn untype_until(&mut self, start: Option<Date>, name: &str) {
        for entry in self.timeline.entries.iter_mut().filter(|entry| Some(entry.from.value) <= start) {
            entry.values.shift_remove(name);
            entry.prices.0.shift_remove(name);
            entry.applied.0.shift_remove(name);
        }
    }
}

struct Contract<'a> {
    tariff: &'a Tariff,
    terms: &'a OwnTerms,
    days: &'a RangeInclusive<Date>,
}

impl Contract<'_> {
    /// The day whose version of a price or value the contract's figures belong to.
    fn anchor(&self) -> Date {
        self.terms.base_date.unwrap_or(*self.days.start())
    }
}
