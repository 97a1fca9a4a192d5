//! What each section of a price sheet is written from.

use super::facts::Facts;
use super::prose::Writer;
use crate::calc::Calculator;

pub struct Sheet<'a, 't> {
    pub calculator: &'a Calculator<'t>,
    pub facts: Facts<'t>,
    pub writer: Writer,
    /// The ids of the sections that are asked for.
    pub order: Vec<&'t str>,
}

impl<'t> std::ops::Deref for Sheet<'_, 't> {
    type Target = Facts<'t>;

    fn deref(&self) -> &Facts<'t> {
        &self.facts
    }
}

impl Sheet<'_, '_> {
    pub fn prints(&self, id: &str) -> bool {
        self.order.contains(&id)
    }

    /// The section `id` comes straight after one of `others` and has no words of the issuer's, so it needs no title.
    pub fn continues(&self, id: &str, others: &[&str]) -> bool {
        let follows = self.order.windows(2).any(|pair| pair[1] == id && others.contains(&pair[0]));
        follows && !self.tariff.sections.contains_key(id)
    }
}
