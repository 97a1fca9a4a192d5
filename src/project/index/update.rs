//! Brings new values into series files: into all of them, or into none.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::table::InRow;
use crate::files::{FolderLock, read_source, real_path, replace_together};
use crate::message::{Choice, Job, Remedy, messages, path_text};
use crate::project::Project;
use crate::series::download::FoundValue;
use crate::series::import::{Change, Merge};
use crate::series::{Provenance, Series};

const MOST_JUMPS_TOLD: usize = 3;

#[derive(Clone, Copy, Default)]
pub struct Merging {
    pub accepts_changes: bool,
    pub is_dry_run: bool,
}

pub struct NewValues {
    pub path: PathBuf,
    pub values: Vec<FoundValue>,
    pub provenance: Provenance,
    pub retrieved: Date,
}

/// What new values did to a series file, or would do.
pub struct SeriesUpdate {
    pub path: PathBuf,
    pub merge: Merge,
    /// With the new values.
    pub series: Series,
}

pub fn existing(path: &Path) -> Outcome<Series> {
    if path.exists() { Series::parse(&read_source(path)?) } else { Ok(Series::default()) }
}

impl Project<'_> {
    pub(super) fn update_series(&self, new: &[NewValues], merging: Merging) -> Outcome<Vec<SeriesUpdate>> {
        // A first try without a lock, so that a refused import leaves not even a folder.
        let mut updates = self.merged(new, merging)?;
        if !merging.is_dry_run && updates.iter().any(|update| update.merge.alters_series()) {
            // The file behind a link is written, or it would be left stale.
            let files: Vec<PathBuf> =
                new.iter().map(|new| real_path(&new.path).unwrap_or(new.path.clone())).collect();
            // In one order, so that two jobs cannot wait for each other.
            let folders: BTreeSet<&Path> = files.iter().filter_map(|file| file.parent()).collect();
            let locks = folders.into_iter().map(FolderLock::new).collect::<Result<Vec<_>, _>>()?;
            updates = self.merged(new, merging)?;
            let altered = updates.iter().zip(&files).filter(|(update, _)| update.merge.alters_series());
            let contents = altered.map(|(update, file)| {
                let path = if update.path.is_symlink() { file } else { &update.path };
                (path.clone(), update.series.to_csv().into_bytes())
            });
            replace_together(&contents.collect::<Vec<_>>())?;
            drop(locks);
        }
        for update in &updates {
            self.warn_of_jumps(update);
        }
        if !merging.is_dry_run {
            self.warn_of_published_prices(&updates);
        }
        Ok(updates)
    }

    fn merged(&self, new: &[NewValues], merging: Merging) -> Outcome<Vec<SeriesUpdate>> {
        let (mut updates, mut unaccepted) = (Vec::new(), Report::default());
        for NewValues { path, values, provenance, retrieved } in new {
            let (mut series, path) = (existing(path)?, path.clone());
            let merge = match series.merge(values, provenance, *retrieved) {
                Ok(merge) => merge,
                Err(fault) => return Err(fault.hint(SeriesUnchanged { path }).into()),
            };
            if series.latest().is_none() {
                return Err(Diagnostic::error(OnlyMissingMarks { path }).into());
            }
            let update = SeriesUpdate { path: path.clone(), merge, series };
            if !update.merge.changed.is_empty() && !merging.accepts_changes && !merging.is_dry_run {
                self.warn_of_jumps(&update);
                let changes = update.merge.changed.clone();
                unaccepted.push(Diagnostic::error(ValuesDiffer { path, changes }).hint(AcceptChanges {}));
            }
            updates.push(update);
        }
        unaccepted.or(updates)
    }

    fn warn_of_jumps(&self, update: &SeriesUpdate) {
        for jump in update.series.jumps(&update.merge).into_iter().take(MOST_JUMPS_TOLD) {
            self.warn(InRow { file: path_text(&update.path), row: None, cause: jump });
        }
    }

    /// The import is done by now, so what it did to published periods is told and not refused.
    fn warn_of_published_prices(&self, updates: &[SeriesUpdate]) {
        let files: Vec<PathBuf> = updates.iter().filter_map(|update| real_path(&update.path)).collect();
        for name in self.archive.tariffs() {
            let Some(latest) = self.archive.current(&name).ok().and_then(|mut versions| versions.pop())
            else {
                continue;
            };
            let file = PathBuf::from(&latest.manifest.entry);
            let Ok(tariff) = self.open(&file, None) else {
                self.warn(PublishedButUnreadable { version: latest.name(), file });
                continue;
            };
            let mut used = tariff.values.values().flatten().filter_map(|value| value.series_file());
            if used.any(|file| files.contains(&file.identity()))
                && let Err(faults) = self.warn_of_drift(&tariff, Date::MAX)
            {
                self.warn_of(&faults);
            }
        }
    }
}

messages! {
    SeriesUnchanged { path: PathBuf } {
        en: "{path} is unchanged";
        de: "{path} bleibt unverändert.";
    }
    OnlyMissingMarks { path: PathBuf } {
        en: "the series for {path} has nothing but missing-value marks";
        de: "Die Reihe für {path} enthält nur Zeichen für fehlende Werte";
    }
    ValuesDiffer { path: PathBuf, changes: Vec<Change> } {
        en: "the new values differ from {path}:\n  {}", Change::lines(&changes);
        de: "Die neuen Werte weichen von {path} ab:\n  {}", Change::lines(&changes);
    }
    AcceptChanges {} {
        en: "nothing was written; add --accept-changes to take them and keep the old ones on record";
        de: "Es wurde nichts geschrieben. Mit --accept-changes übernehmen Sie die neuen Werte; die alten bleiben \
             vermerkt.";
        form: "";
        remedy: Remedy::Choose(Choice::AcceptChanges);
    }
    PublishedButUnreadable { version: crate::archive::VersionName, file: PathBuf } {
        en: "{version} is published, but {file} cannot be read to compare; run `preisblatt diff` on it";
        de: "{version} ist veröffentlicht, aber {file} lässt sich nicht zum Vergleich lesen. Prüfen Sie den Tarif mit \
             `preisblatt diff`";
        form: "{version} ist veröffentlicht, aber {file} lässt sich nicht zum Vergleich lesen";
        remedy: Remedy::Run(Job::Diff);
    }
}
