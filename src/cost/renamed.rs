//! A customer as another version of the tariff knows them.

use std::borrow::Cow;

use super::Customer;
use crate::diagnostic::Diagnostic;
use crate::number::{Mode, exact, round};
use crate::tariff::{Tariff, conversion};

const PLACES_OF_CONVERTED: u32 = 12;

impl Customer {
    /// This customer is given in the names and units of `given_in`. What `other` does not know is left out.
    pub fn seen_by(&self, given_in: &Tariff, other: &Tariff) -> Cow<'_, Self> {
        if std::ptr::eq(given_in, other) {
            return Cow::Borrowed(self);
        }
        let mut seen = Self::default();
        for (name, amount) in &self.quantities {
            let Some(own) = other.quantity_of(given_in, name) else { continue };
            let units = given_in.quantities[name].unit.as_ref().zip(other.quantities[own].unit.as_ref());
            let amount = match units.filter(|(from, to)| from != to) {
                None => Some(*amount),
                Some((from, to)) => conversion(from, to)
                    .and_then(|factor| round(&(exact(*amount) * factor), PLACES_OF_CONVERTED, Mode::HalfUp))
                    .map(|converted| converted.normalize()),
            };
            // An amount in a unit that does not convert counts as not given.
            if let Some(amount) = amount {
                seen.quantities.insert(own.clone(), amount);
            }
        }
        for (name, option) in &self.categories {
            if let Some(own) = other.category_of(given_in, name) {
                seen.categories.insert(own.clone(), other.option_of(given_in, name, option));
            }
        }
        Cow::Owned(seen)
    }

    /// Like `set`, for a name that `other` has and `own` calls differently.
    pub fn set_as_named_in(
        &mut self,
        other: &Tariff,
        own: &Tariff,
        name: &str,
        typed: &str,
    ) -> Result<(), Diagnostic> {
        let mut given = Self::default();
        given.set(other, name, typed, None)?;
        let given = given.seen_by(other, own).into_owned();
        self.quantities.extend(given.quantities);
        self.categories.extend(given.categories);
        Ok(())
    }
}
