//! Today's inputs against what was published, or one version against another.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::Project;
use super::tariffs::first_day;
use crate::archive::{Comparison, Pin};
use crate::diagnostic::{Outcome, Report};
use crate::tariff::Tariff;

pub struct TariffChanges {
    pub tariff: String,
    /// By period. Empty if nothing is published.
    pub comparisons: Vec<Comparison>,
}

impl Project<'_> {
    /// With `versions`, the old and the new number of one period's versions are compared instead.
    pub fn diff(
        &self,
        paths: &[PathBuf],
        on: Option<Date>,
        versions: Option<[u32; 2]>,
    ) -> Outcome<Vec<TariffChanges>> {
        Report::all(self.find(paths)?.iter().map(|file| self.changes(file, on, versions)))
    }

    fn changes(&self, file: &Path, on: Option<Date>, versions: Option<[u32; 2]>) -> Outcome<TariffChanges> {
        let tariff = self.open_as_written(file, on)?;
        let comparisons = match versions {
            Some(versions) => vec![self.between_versions(&tariff, on, versions)?],
            None => self.since_publishing(&tariff, on)?,
        };
        Ok(TariffChanges { tariff: tariff.name(), comparisons })
    }

    fn between_versions(
        &self,
        tariff: &Tariff,
        on: Option<Date>,
        [old, new]: [u32; 2],
    ) -> Outcome<Comparison> {
        let from = self.published(tariff, on)?.manifest.from;
        let old = self.archive.version(&tariff.name(), Pin { from, version: old })?;
        let new = self.archive.version(&tariff.name(), Pin { from, version: new })?;
        self.archive.compare_versions(&old, &new)
    }

    fn since_publishing(&self, tariff: &Tariff, on: Option<Date>) -> Outcome<Vec<Comparison>> {
        let mut comparisons = self.archive.compare(tariff)?;
        comparisons.extend(self.archive.consequences(tariff, &comparisons)?);
        comparisons.sort_by_key(|each| each.from);
        if let Some(on) = on {
            let from = first_day(tariff, on)?;
            comparisons.retain(|each| each.from == from);
        }
        Ok(comparisons)
    }
}
