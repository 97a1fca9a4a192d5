//! Letters about new prices for a contract with terms of its own.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use jiff::civil::Date;

use crate::calc::Calculator;
use crate::calendar::day_before;
use crate::diagnostic::Outcome;
use crate::document::{Effect, PriceLetters};
use crate::letters::Tailor;
use crate::tariff::{Enclosure, OwnTerms, Tariff};

pub struct PriceTailor<'a> {
    pub tariff: &'a Tariff,
    pub on: Date,
    pub date: Date,
    pub enclosure: Enclosure,
}

impl Tailor for PriceTailor<'_> {
    type Figures = Effect;
    type Letters<'t>
        = PriceLetters<'t>
    where
        Self: 't;

    fn tariffs(&self) -> Vec<&Tariff> {
        vec![self.tariff]
    }

    /// The period, and the last day of the prices that it is compared with.
    fn days(&self) -> RangeInclusive<Date> {
        let timeline = &self.tariff.timeline;
        let Ok(period) = timeline.on(self.on).map(|period| timeline.periods[period]) else {
            return self.on..=self.on;
        };
        day_before(period.from)..=period.to.unwrap_or(Date::MAX)
    }

    fn quantities(&self) -> IndexSet<&str> {
        self.tariff.quantities_in_clauses()
    }

    fn kind<'t>(&'t self, tariffs: &'t [Tariff], terms: &OwnTerms) -> Outcome<PriceLetters<'t>> {
        let enclosure = if terms.departs_from_sheet() { Enclosure::None } else { self.enclosure };
        PriceLetters::new(&Calculator::new(&tariffs[0]), self.on, self.date, enclosure)
    }
}
