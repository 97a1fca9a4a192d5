//! Which versions a new one replaces, and which were valid before it.

use jiff::civil::Date;

use super::snapshot::Snapshot;
use super::{Archive, Pin, Version};
use crate::calc::PriceList;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::{Edition, Replaced};

impl Archive {
    /// Valid versions that claim days of `list`, but whose first day no longer starts a period, next to it or in it.
    pub fn misdated(&self, list: &PriceList) -> Result<Vec<Version>, Diagnostic> {
        let timeline = &list.tariff.timeline;
        let mut versions = self.current(&list.tariff.name())?;
        versions.retain(|version| {
            let from = version.manifest.from;
            let is_neighbour = from > list.from || timeline.first_from(from) == list.period;
            !timeline.starts_period(from) && is_neighbour && version.overlaps(list.from, list.to)
        });
        Ok(versions)
    }

    /// Whether publishing `list` replaces a misdated version without being told to.
    ///
    /// Where today's tariff has no price for that version's first day, it may be just an old period that was deleted.
    pub fn plainly_replaces(&self, list: &PriceList, version: &Version, has_reason: bool) -> Outcome<bool> {
        if list.tariff.timeline.on(version.manifest.from).is_ok() {
            return Ok(true);
        }
        let is_first = self.current_from(&version.manifest.tariff, list.from)?.is_none();
        let has_same_prices = version.snapshot()?.until(&Snapshot::of(list)).prices.is_empty();
        Ok(has_reason && is_first && (version.manifest.to.is_some() || has_same_prices))
    }

    /// The versions whose place this one took: the one before it in its period, and those with another first day.
    pub fn predecessors(&self, version: &Version) -> Result<Vec<Version>, Diagnostic> {
        let manifest = &version.manifest;
        let before =
            (manifest.version > 1).then(|| Pin { from: manifest.from, version: manifest.version - 1 });
        before.iter().chain(&manifest.replaces).map(|pin| self.version(&manifest.tariff, *pin)).collect()
    }

    /// What its sheet says of them. `None` for a first version.
    pub fn edition(&self, version: &Version) -> Result<Option<Edition>, Diagnostic> {
        let manifest = &version.manifest;
        let replaced = |before: &Version| Replaced {
            number: before.manifest.version,
            date: before.manifest.date,
            other_first_day: Some(before.manifest.from).filter(|from| *from != manifest.from),
        };
        let replaces: Vec<Replaced> = self.predecessors(version)?.iter().map(replaced).collect();
        let reason = manifest.reason.clone().unwrap_or_default();
        Ok(version.is_correction().then_some(Edition {
            number: manifest.version,
            date: manifest.date,
            replaces,
            reason,
        }))
    }

    /// The versions that were valid on `day` before the period of `version` got it, or before it was corrected.
    pub fn valid_before(&self, version: &Version, day: Date) -> Result<Vec<Version>, Diagnostic> {
        let Pin { from, version: number } = version.pin();
        let mut all = self.versions(&version.manifest.tariff)?;
        let is_own = |other: &Version| other.manifest.from == from;
        // The first days of misdated sheets that gave days to this period.
        let mut misdated = Vec::new();
        for other in &all {
            let replaced = other.manifest.replaces.iter().map(|pin| pin.from);
            misdated.extend(replaced.filter(|start| is_own(other) || *start > from));
        }
        let was_moved = all.iter().any(|other| is_own(other) && !other.manifest.replaces.is_empty());
        let is_misdated = |other: &Version| misdated.contains(&other.manifest.from);
        all.retain(|other| other.covers(day) && !(is_own(other) && other.manifest.version >= number));

        let later = all.iter().find(|other| is_misdated(other) && other.manifest.from > from);
        if let Some(later) = later.map(|later| later.manifest.clone()).filter(|_| number > 1) {
            // It took the day from this period's versions until then.
            let came_after =
                |other: &Version| other.manifest.version > 1 && other.manifest.date >= later.date;
            all.retain(|other| other.manifest.from == later.from || (is_own(other) && came_after(other)));
        } else if all.iter().any(is_misdated) || !was_moved {
            all.retain(|other| is_own(other) || is_misdated(other));
        } else {
            // The misdated sheet started too late, so the day was still under the period before.
            let earlier = all.iter().map(|other| other.manifest.from).filter(|start| *start < from).max();
            all.retain(|other| is_own(other) || Some(other.manifest.from) == earlier);
        }
        all.sort_by_key(|other| (is_own(other), other.pin()));
        Ok(all)
    }
}
