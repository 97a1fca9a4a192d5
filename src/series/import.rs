//! Merges downloaded values into a series. Nothing that stood there is lost.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::download::FoundValue;
use super::{DESTATIS, Interval, Observation, Provenance, Series, status_name};
use crate::diagnostic::Diagnostic;

#[derive(Debug, Default)]
pub struct Merge {
    pub added: Vec<Interval>,
    /// With the old and the new value.
    pub changed: Vec<(Interval, Decimal, Decimal)>,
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
        if let Some(pair) = values
            .windows(2)
            .find(|pair| pair[0].interval == pair[1].interval && pair[0].value != pair[1].value)
        {
            return Err(Diagnostic::error(format!(
                "the file gives two different values for {}",
                pair[0].interval
            )));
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
                    merge.changed.push((found.interval, old, new));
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
            return Err(Diagnostic::error(format!(
                "the series has the base {}, the new values have {}",
                known.base, new.base
            ))
            .hint(
                "import them into a new file, and switch to it in the tariff with `changes` and `rebase`",
            ));
        }
        if known.source == DESTATIS && new.source.is_empty() {
            return Err(Diagnostic::error("the series comes from Destatis, and these values name no source")
                .hint("say where they are from with --source"));
        }
        // Layouts differ in how many of a series' codes they give.
        let within =
            |few: &str, many: &str| few.split('/').all(|code| many.split('/').any(|other| other == code));
        if !known.code.is_empty()
            && !new.code.is_empty()
            && !within(&known.code, &new.code)
            && !within(&new.code, &known.code)
        {
            return Err(Diagnostic::error(format!(
                "the series is `{}`, the new values are `{}`",
                known.code, new.code
            ))
            .hint(format!(
                "import them into a new file; if it is the same index, add --code \"{}\"",
                known.code
            )));
        }
        Ok(())
    }
}
