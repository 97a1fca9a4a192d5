//! The step from an old price or amount to a new one.

use std::cmp::Ordering;

use num_traits::Signed;
use rust_decimal::Decimal;

use super::{Exact, exact};

#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub old: Decimal,
    pub new: Decimal,
}

impl Change {
    pub fn difference(self) -> Decimal {
        let difference = self.new - self.old;
        if difference.is_zero() { Decimal::new(0, self.new.scale()) } else { difference }
    }

    /// `None` from zero, where no percentage exists.
    pub fn share(self) -> Option<Exact> {
        (!self.old.is_zero()).then(|| exact(self.difference()) / exact(self.old).abs())
    }

    pub fn pick<T>(self, rise: T, fall: T, unchanged: T) -> T {
        match self.new.cmp(&self.old) {
            Ordering::Greater => rise,
            Ordering::Less => fall,
            Ordering::Equal => unchanged,
        }
    }

    /// A negative price takes something off. If its figure falls, the reduction grows.
    pub fn is_reduction(self) -> bool {
        self.old.max(self.new) <= Decimal::ZERO && self.old.min(self.new) < Decimal::ZERO
    }
}
