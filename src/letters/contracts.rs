//! Letters for contracts with terms of their own. Equal terms share one calculation.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::faults::faults;
use super::{LetterKind, Planned};
use crate::cost::Customer;
use crate::customers::{CustomerList, Fault, Record};
use crate::diagnostic::{Outcome, Report};
use crate::document::{Letter, Recipient};
use crate::message::{Message, messages};
use crate::tariff::{OwnTerms, Tariff};

/// Calculations kept for a whole run. Rarer terms are worked out when they are needed, so that memory stays bounded.
const MOST_SHARED: usize = 500;

/// Makes a kind of letter from tariffs, be they the published ones or those of one contract.
pub trait Tailor: Sync {
    type Figures: Send + Sync;
    type Letters<'t>: LetterKind<Figures = Self::Figures>
    where
        Self: 't;

    /// The tariffs that the letters rest on.
    fn tariffs(&self) -> Vec<&Tariff>;

    /// The days whose prices the letters name.
    fn days(&self) -> RangeInclusive<Date>;

    /// The quantities that count as terms of a contract.
    fn quantities(&self) -> IndexSet<&str>;

    /// `tariffs` are those of `tariffs()`, under `terms`.
    fn kind<'t>(&'t self, tariffs: &'t [Tariff], terms: &OwnTerms) -> Outcome<Self::Letters<'t>>;
}

/// The tariffs for the terms that several rows of a list have.
pub struct Contracts<'a, T> {
    tailor: &'a T,
    /// Knows the fields of the list.
    tariff: &'a Tariff,
    quantities: IndexSet<&'a str>,
    shared: HashMap<OwnTerms, Outcome<Vec<Tariff>>>,
    rows: usize,
    different: usize,
}

/// A kind of letter that follows each row's terms.
pub struct ByTerms<'a, T: Tailor> {
    contracts: &'a Contracts<'a, T>,
    usual: T::Letters<'a>,
    shared: HashMap<&'a OwnTerms, Outcome<T::Letters<'a>>>,
}

impl<'a, T: Tailor> Contracts<'a, T> {
    pub fn new(tailor: &'a T, tariff: &'a Tariff, list: &CustomerList) -> Self {
        let quantities = tailor.quantities();
        let mut counts: IndexMap<OwnTerms, usize> = IndexMap::new();
        for terms in list.records().filter_map(|record| record.own_terms(tariff, &quantities).ok()) {
            if !terms.is_empty() {
                *counts.entry(terms).or_default() += 1;
            }
        }
        let (rows, different) = (counts.values().sum(), counts.len());
        counts.retain(|_, count| *count > 1);
        counts.sort_by(|_, one, _, other| other.cmp(one));
        let mut shared = HashMap::new();
        for terms in counts.into_keys().take(MOST_SHARED) {
            let tariffs = tariffs_under(tailor, &terms);
            shared.insert(terms, tariffs);
        }
        Self { tailor, tariff, quantities, shared, rows, different }
    }

    /// `usual` is for rows without terms of their own.
    pub fn letters(&'a self, usual: T::Letters<'a>) -> ByTerms<'a, T> {
        let kinds = self.shared.iter().map(|(terms, tariffs)| {
            (
                terms,
                tariffs.as_ref().map_err(Report::clone).and_then(|tariffs| self.tailor.kind(tariffs, terms)),
            )
        });
        ByTerms { contracts: self, usual, shared: kinds.collect() }
    }
}

fn tariffs_under(tailor: &impl Tailor, terms: &OwnTerms) -> Outcome<Vec<Tariff>> {
    let days = tailor.days();
    Report::all(tailor.tariffs().into_iter().map(|tariff| tariff.for_contract(terms, &days)))
}

impl<'a, T: Tailor> LetterKind for ByTerms<'a, T> {
    type Figures = T::Figures;

    const COLUMNS: &'static [&'static str] = <T::Letters<'a>>::COLUMNS;

    fn compose(
        &self,
        record: Record,
        recipient: &Recipient,
        customer: &Customer,
    ) -> Result<Option<(Letter, T::Figures)>, Vec<Fault>> {
        let Contracts { tailor, tariff, quantities, .. } = self.contracts;
        let terms = record.own_terms(tariff, quantities).map_err(|fault| vec![fault])?;
        if terms.is_empty() {
            return self.usual.compose(record, recipient, customer);
        }
        if terms.base_date > Some(*tailor.days().end()) {
            return Ok(None);
        }
        let refused = |report: &Report| faults(record, report.clone());
        if let Some(kind) = self.shared.get(&terms) {
            return kind.as_ref().map_err(refused)?.compose(record, recipient, customer);
        }
        let tariffs = tariffs_under(*tailor, &terms).map_err(|report| refused(&report))?;
        tailor.kind(&tariffs, &terms).map_err(|report| refused(&report))?.compose(record, recipient, customer)
    }

    fn doubt(&self, record: Record, figures: &T::Figures) -> Option<Fault> {
        record
            .doubt_terms(self.contracts.tariff)
            .into_iter()
            .next()
            .or_else(|| self.usual.doubt(record, figures))
    }

    fn cells(figures: &T::Figures) -> Vec<Option<Decimal>> {
        <T::Letters<'a>>::cells(figures)
    }

    fn files(&self, letters: &[Planned<T::Figures>]) -> Vec<(&'static str, String)> {
        self.usual.files(letters)
    }

    fn summary(&self, letters: &[Planned<T::Figures>]) -> Vec<Message> {
        let mut lines = self.usual.summary(letters);
        let Contracts { rows, different, .. } = *self.contracts;
        if rows > 0 {
            lines.push(RowsWithOwnTerms { rows, different }.into());
        }
        lines
    }
}

messages! {
    RowsWithOwnTerms { rows: usize, different: usize } {
        en: "contracts with terms of their own: {rows}, with {different} different {}",
            different.plural("set of terms", "sets of terms");
        de: "Verträge mit eigenen Werten: {rows}, davon verschieden: {different}";
    }
}
