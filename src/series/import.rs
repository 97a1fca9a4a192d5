//! Merges downloaded values into a series. Nothing that stood there is lost.

use std::collections::BTreeSet;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::download::FoundValue;
use super::messages::{
    ImportAndRebase, ImportOrKeepCode, NameTheSource, OtherIndexBase, OtherSeriesCode, TwoValuesFor,
    ValueJumps, ValuesWithoutSource,
};
use super::{DESTATIS, Interval, Length, Observation, Provenance, Series, status_name};
use crate::calendar::month_number;
use crate::diagnostic::Diagnostic;
use crate::message::{Field, Language, Message, Shown};

/// A lost decimal mark makes a value ten times its neighbour, give or take the index's own movement.
const SUSPICIOUS_FACTOR: i64 = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub interval: Interval,
    pub old: Decimal,
    pub new: Decimal,
}

impl Change {
    /// One on each line, indented.
    pub fn lines(changes: &Shown<Vec<Self>>) -> String {
        changes.iter().map(|change| change.show(changes.1)).collect::<Vec<_>>().join("\n  ")
    }
}

impl Field for Change {
    fn show(&self, language: Language) -> String {
        format!(
            "{}: {} -> {}",
            self.interval.show(language),
            self.old.show(language),
            self.new.show(language)
        )
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        Self { interval: Interval::sample(name), old: Decimal::ONE_HUNDRED, new: Decimal::sample(name) }
    }
}

#[derive(Debug, Default)]
pub struct Merge {
    pub added: Vec<Interval>,
    pub changed: Vec<Change>,
    /// The same value under another quality flag, such as provisional turned final.
    pub reflagged: Vec<Interval>,
    /// The download has a missing-value mark where the series has a value. The value stays.
    pub withdrawn: Vec<Interval>,
}

impl Merge {
    pub fn alters_series(&self) -> bool {
        !(self.added.is_empty() && self.changed.is_empty() && self.reflagged.is_empty())
    }
}

impl Series {
    /// `values` are sorted by period.
    pub fn merge(
        &mut self,
        values: &[FoundValue],
        provenance: &Provenance,
        retrieved: Date,
    ) -> Result<Merge, Diagnostic> {
        self.check_same_series(provenance)?;
        let values = &self.in_own_rhythm(values);
        if let Some(pair) = values
            .windows(2)
            .find(|pair| pair[0].interval == pair[1].interval && pair[0].value != pair[1].value)
        {
            return Err(Diagnostic::error(TwoValuesFor { period: pair[0].interval }));
        }
        let mut merge = Merge::default();
        for found in values {
            let status = status_name(&found.flag).to_owned();
            let before = self.observations.get(&found.interval).cloned().unwrap_or_default();
            let mut replaced = before.replaced.clone();
            match (before.value, found.value) {
                (None, None) => continue,
                (Some(_), None) => {
                    merge.withdrawn.push(found.interval);
                    continue;
                }
                (None, Some(_)) => merge.added.push(found.interval),
                (Some(old), Some(new)) if old != new => {
                    merge.changed.push(Change { interval: found.interval, old, new });
                    let date = before.retrieved.map(|date| format!(" ({date})")).unwrap_or_default();
                    replaced = format!("{replaced} | {old}{date}").trim_start_matches(" | ").to_owned();
                }
                // A download without flags says nothing about the status.
                _ if status.is_empty() || status == status_name(&before.status) => continue,
                _ => merge.reflagged.push(found.interval),
            }
            let status =
                if status.is_empty() && before.is_provisional() { before.status.clone() } else { status };
            let provenance = self.completed(provenance);
            let observation = Observation {
                value: found.value,
                status,
                retrieved: Some(retrieved),
                provenance,
                replaced,
                ..before
            };
            self.observations.insert(found.interval, observation);
        }
        Ok(merge)
    }

    /// A spreadsheet turns a single `Mrz 2025` into 01.03.2025. In a series of months, that is the month again.
    fn in_own_rhythm(&self, values: &[FoundValue]) -> Vec<FoundValue> {
        let mut values = values.to_vec();
        let lengths: BTreeSet<Length> = self.observations.keys().map(|interval| interval.length).collect();
        let Some(&length) = lengths.first().filter(|length| lengths.len() == 1 && **length != Length::Day)
        else {
            return values;
        };
        let is_first_day = |Interval { start, length: own }: Interval| {
            own == Length::Day && start.day() == 1 && month_number(start) % length.months() == 0
        };
        if values.iter().all(|value| is_first_day(value.interval)) {
            values.iter_mut().for_each(|value| value.interval.length = length);
        }
        values
    }

    /// Where a value that `merge` brought is far from the one it replaces, or from its neighbour.
    pub fn jumps(&self, merge: &Merge) -> Vec<Message> {
        let mut pairs = Vec::new();
        for &Change { interval, old, new } in &merge.changed {
            pairs.push(ValueJumps { from: interval, old, to: interval, new });
        }
        let mut known: Vec<(Interval, Decimal)> = self
            .observations
            .iter()
            .filter_map(|(interval, found)| Some((*interval, found.value?)))
            .collect();
        known.sort_by_key(|(interval, _)| interval.length);
        let is_added = |interval: &Interval| merge.added.binary_search(interval).is_ok();
        for (&(from, old), &(to, new)) in known.iter().zip(known.iter().skip(1)) {
            if is_added(&from) || is_added(&to) {
                pairs.push(ValueJumps { from, old, to, new });
            }
        }
        pairs.retain(|ValueJumps { old, new, .. }| {
            let (low, high) = (*old.min(new), *old.max(new));
            low > Decimal::ZERO && high >= low * Decimal::from(SUSPICIOUS_FACTOR)
        });
        pairs.into_iter().map(Message::from).collect()
    }

    /// A flat file names only its statistic, and a typed list nothing. The series remembers the rest.
    fn completed(&self, provenance: &Provenance) -> Provenance {
        let known = self.latest().map(|(_, latest)| latest.provenance.clone()).unwrap_or_default();
        let fuller = |new: &str, known: String| if known.starts_with(new) { known } else { new.to_owned() };
        Provenance {
            base: fuller(&provenance.base, known.base),
            source: fuller(&provenance.source, known.source),
            table: fuller(&provenance.table, known.table),
            code: if provenance.code.is_empty() { known.code } else { provenance.code.clone() },
        }
    }

    fn check_same_series(&self, new: &Provenance) -> Result<(), Diagnostic> {
        let Some((_, Observation { provenance: known, .. })) = self.latest() else { return Ok(()) };
        if !known.base.is_empty() && !new.base.is_empty() && known.base != new.base {
            let cause = OtherIndexBase { known: known.base.clone(), new: new.base.clone() };
            return Err(Diagnostic::error(cause).hint(ImportAndRebase {}));
        }
        if known.source == DESTATIS && new.source.is_empty() {
            return Err(Diagnostic::error(ValuesWithoutSource {}).hint(NameTheSource {}));
        }
        // Layouts differ in how many of a series' codes they give.
        let within =
            |few: &str, many: &str| few.split('/').all(|code| many.split('/').any(|other| other == code));
        if !known.code.is_empty()
            && !new.code.is_empty()
            && !within(&known.code, &new.code)
            && !within(&new.code, &known.code)
        {
            let cause = OtherSeriesCode { known: known.code.clone(), new: new.code.clone() };
            return Err(Diagnostic::error(cause).hint(ImportOrKeepCode { code: known.code.clone() }));
        }
        Ok(())
    }
}
