//! A settlement for a contract with terms of its own: each version charges it by those.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use jiff::civil::Date;

use super::case::Case;
use crate::calc::Calculator;
use crate::cost::{History, PricedVersion, Settlement, Settling, stretches};
use crate::diagnostic::Outcome;
use crate::document::CorrectionLetters;
use crate::letters::Tailor;
use crate::tariff::{Enclosure, OwnTerms, Tariff};

pub struct CorrectionTailor<'a> {
    pub case: &'a Case,
    /// The version to settle at, with today's settings for letters.
    pub target: &'a Tariff,
    /// At the tariff's own terms.
    pub settling: Settling<'a>,
    pub date: Date,
    pub enclosure: Enclosure,
}

impl CorrectionTailor<'_> {
    pub fn usual(&self) -> Outcome<CorrectionLetters<'_>> {
        self.letters(self.target, self.enclosure, self.settling.clone())
    }

    fn letters<'t>(
        &self,
        target: &'t Tariff,
        enclosure: Enclosure,
        settling: Settling<'t>,
    ) -> Outcome<CorrectionLetters<'t>> {
        let on = self.case.target().0.manifest.on;
        CorrectionLetters::new(&Calculator::new(target), on, self.date, enclosure, settling)
    }
}

impl Tailor for CorrectionTailor<'_> {
    type Figures = Settlement;
    type Letters<'t>
        = CorrectionLetters<'t>
    where
        Self: 't;

    /// The latest first.
    fn tariffs(&self) -> Vec<&Tariff> {
        [self.target].into_iter().chain(self.case.tariffs().skip(1)).collect()
    }

    fn days(&self) -> RangeInclusive<Date> {
        self.case.days.0..=self.case.days.1
    }

    /// None, since a settlement names no causes, and a cost follows a customer's quantities anyway.
    fn quantities(&self) -> IndexSet<&str> {
        IndexSet::new()
    }

    fn kind<'t>(&'t self, tariffs: &'t [Tariff], _: &OwnTerms) -> Outcome<CorrectionLetters<'t>> {
        let (usual, (first, last)) = (&self.settling, self.case.days);
        let mut versions = Vec::new();
        for (version, tariff) in usual.history.versions.iter().zip(tariffs.iter().rev()) {
            let covers = !version.stretches.is_empty();
            let stretches =
                if covers { stretches(&Calculator::new(tariff), first, last)? } else { Vec::new() };
            versions.push(PricedVersion {
                number: version.number,
                reason: version.reason.clone(),
                stretches,
            });
        }
        let history = History {
            versions,
            billed: usual.history.billed.clone(),
            settlements: usual.history.settlements.clone(),
        };
        let settling = Settling { history, annual_columns: usual.annual_columns.clone(), ..*usual };
        self.letters(&tariffs[0], Enclosure::None, settling)
    }
}
