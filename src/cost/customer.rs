//! A customer as the tariff sees one: quantities and categories.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use crate::diagnostic::{Diagnostic, Outcome, Placed, Report};
use crate::number::{DecimalMark, parse_number};
use crate::tariff::{Condition, Named, Tariff, Word};

/// Holds what was given. The tariff's defaults stand in for the rest.
#[derive(Clone, Debug, Default)]
pub struct Customer {
    pub quantities: IndexMap<String, Decimal>,
    pub categories: IndexMap<String, String>,
}

impl Customer {
    pub fn example(tariff: &Tariff, given: &Named<Placed<Word>>) -> Outcome<Self> {
        let mut customer = Self::default();
        Report::all(given.iter().map(|(name, typed)| {
            customer
                .set(tariff, name, &typed.text, typed.is_number.then_some(DecimalMark::Point))
                .map_err(|fault| fault.at(&typed.place))
        }))?;
        Ok(customer)
    }

    pub fn set(
        &mut self,
        tariff: &Tariff,
        name: &str,
        typed: &str,
        mark: Option<DecimalMark>,
    ) -> Result<(), Diagnostic> {
        let was_given = if let Some(category) = tariff.categories.get(name) {
            self.categories.insert(name.to_owned(), category.option(name, typed)?).is_some()
        } else if tariff.quantities.contains_key(name) {
            let number =
                parse_number(typed, mark).map_err(|cause| Diagnostic::error(format!("`{name}`: {cause}")))?;
            if number < Decimal::ZERO {
                return Err(Diagnostic::error(format!("`{name}` cannot be negative, but is {typed}")));
            }
            self.quantities.insert(name.to_owned(), number).is_some()
        } else {
            let known = tariff.quantities.keys().chain(tariff.categories.keys());
            return Err(Diagnostic::error(format!("the tariff has no quantity or category `{name}`"))
                .suggest(name, known));
        };
        if was_given { Err(Diagnostic::error(format!("`{name}` is given twice"))) } else { Ok(()) }
    }

    pub fn quantity(&self, tariff: &Tariff, name: &str) -> Result<Decimal, Diagnostic> {
        let quantity = &tariff.quantities[name];
        self.quantities.get(name).copied().or(quantity.default).ok_or_else(|| {
            let unit = quantity.unit.as_ref().map(|unit| format!(" in {unit}")).unwrap_or_default();
            Diagnostic::missing_data(format!("the quantity `{name}` is missing"))
                .hint(format!("give {name}=…{unit}"))
        })
    }

    pub fn option<'a>(&'a self, tariff: &'a Tariff, name: &str) -> Option<&'a String> {
        self.categories.get(name).or(tariff.categories[name].default.as_ref())
    }

    /// A category need not be given when another one already rules the condition out.
    pub fn meets(&self, tariff: &Tariff, condition: &Condition) -> Result<bool, Diagnostic> {
        if condition
            .iter()
            .any(|(name, options)| self.option(tariff, name).is_some_and(|own| !options.contains(own)))
        {
            return Ok(false);
        }
        condition.keys().find(|name| self.option(tariff, name).is_none()).map_or(Ok(true), |name| {
            let options: Vec<&str> = tariff.categories[name].options.keys().map(String::as_str).collect();
            Err(Diagnostic::error(format!("the category `{name}` is missing"))
                .hint(format!("give {name}=… with one of {}", options.join(", "))))
        })
    }
}
