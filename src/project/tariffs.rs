//! Finding and opening the tariffs that a job names.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use jiff::civil::Date;

use super::{Project, TARIFF_FOLDER};
use crate::archive::{Pin, Version, VersionName};
use crate::calc::Calculator;
use crate::diagnostic::{Diagnostic, Outcome, Report, Severity};
use crate::files::{self, files_under, read_source};
use crate::message::{Job, Remedy, messages};
use crate::tariff::Tariff;

impl Project<'_> {
    /// Where the file cannot be read, a kept period that covers `on` still answers for itself.
    pub fn open(&self, file: &Path, on: Option<Date>) -> Outcome<Tariff> {
        let faults = match self.open_as_written(file, on) {
            Ok(tariff) => return Ok(tariff),
            Err(faults) => faults,
        };
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        let valid = on.and_then(|on| self.archive.valid_on(&name, on).ok()?);
        // Without an end, only the file could say whether a later day still belongs to it.
        let is_sure = |version: &Version| version.manifest.to.is_some() || on == Some(version.manifest.from);
        let Some(version) = valid.filter(|version| version.is_kept() && is_sure(version)) else {
            return Err(faults);
        };
        self.warn(AnsweredFromArchive { file: self.path(file), version: version.name() });
        Ok(Tariff::of_kept_alone(self.archive.as_kept(&version)?))
    }

    /// A faulty tariff is still calculated for `on` as far as it goes, so that one run reports all there is.
    pub(super) fn open_as_written(&self, file: &Path, on: Option<Date>) -> Outcome<Tariff> {
        // A tariff is published under its file's name, which Windows lets users type in any case.
        let path = files::as_on_disk(self.path(file));
        let root = files::ProjectFolder::around(&path, &self.root, &self.unsaved)?;
        let mut report = Report::default();
        let Some(mut tariff) = Tariff::read_in(root, &path, &mut report) else { return Err(report) };
        if report.error_count() > 0 && tariff.has_sound_periods {
            report.keep(Calculator::new(&tariff).prices(day_meant(&tariff, on)));
        }
        report.keep(self.archive.pin_kept(&mut tariff));
        report.or(tariff)
    }

    /// The files named, and the tariffs in the folders named or else in `tariffs/`. Each is a path to give to `open`.
    pub fn find(&self, paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
        let mut found = Vec::new();
        if paths.is_empty() {
            found = self.tariffs_in(Path::new(TARIFF_FOLDER))?;
        }
        for path in paths {
            if self.path(path).is_dir() {
                found.extend(self.tariffs_in(path)?);
            } else {
                found.push(path.clone());
            }
        }
        let mut by_name: IndexMap<String, PathBuf> = IndexMap::new();
        for path in found {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
            let first = by_name.entry(name).or_insert_with(|| path.clone());
            if files::real_path(&self.path(&*first)) != files::real_path(&self.path(&path)) {
                let fault = Diagnostic::error(SameTariffName { first: first.clone(), second: path });
                return Err(fault.hint(RenameOneTariff {}).into());
            }
        }
        Ok(by_name.into_values().collect())
    }

    fn tariffs_in(&self, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
        let mut tariffs = Vec::new();
        if self.path(folder).is_dir() {
            for (name, path) in files_under(&self.path(folder))? {
                if name.to_lowercase().ends_with(".toml") && !is_shared_part(&path) {
                    tariffs.push(folder.join(name));
                }
            }
        }
        if tariffs.is_empty() {
            return Err(
                Diagnostic::error(NoTariffIn { folder: folder.to_owned() }).hint(NameOrStartTariff {})
            );
        }
        Ok(tariffs)
    }

    /// Stops at published terms, of periods until `last`, that have moved.
    pub(super) fn refuse_drift(&self, tariff: &Tariff, last: Date, except: &[Pin]) -> Outcome<()> {
        let drift = self.archive.drift(tariff, last, except)?;
        if drift.error_count() > 0 {
            return Err(drift);
        }
        self.warn_of(&drift);
        Ok(())
    }

    /// Only tells of such terms, and returns whether there are any.
    pub fn warn_of_drift(&self, tariff: &Tariff, last: Date) -> Outcome<bool> {
        let drift = self.archive.drift(tariff, last, &[])?;
        self.warn_of(&drift);
        Ok(drift.error_count() > 0)
    }

    pub(super) fn warn_of(&self, report: &Report) {
        for diagnostic in report.iter() {
            self.sink.notice(Diagnostic { severity: Severity::Warning, ..diagnostic.clone() });
        }
    }

    /// The version that is valid on `on`, unless today's tariff gives that day to a later period; or else the last.
    pub(super) fn published(&self, tariff: &Tariff, on: Option<Date>) -> Result<Version, Diagnostic> {
        let from = on.and_then(|on| first_day(tariff, on).ok());
        let version = match on {
            Some(on) => self.archive.valid_on(&tariff.name(), on)?,
            None => self.archive.current(&tariff.name())?.pop(),
        };
        version.filter(|version| from <= Some(version.manifest.from)).ok_or_else(|| {
            let from = from.or(on);
            let archive = self.archive.root.clone();
            Diagnostic::error(NotPublished { from, tariff: tariff.name(), archive }).hint(PublishDoesThat {})
        })
    }
}

/// The day that is meant where none may be named.
pub fn day_meant(tariff: &Tariff, on: Option<Date>) -> Date {
    on.unwrap_or_else(|| Calculator::new(tariff).default_date())
}

/// That of the period that covers `on`.
pub fn first_day(tariff: &Tariff, on: Date) -> Result<Date, Diagnostic> {
    Ok(tariff.timeline.periods[tariff.timeline.on(on)?].from)
}

/// A file that tariffs name, such as their issuer, is no tariff itself.
fn is_shared_part(path: &Path) -> bool {
    let Ok(source) = read_source(path) else { return false };
    let (keys, _) = toml::de::DeTable::parse_recoverable(&source.text);
    let has = |key: &str| keys.get_ref().contains_key(key);
    (has("name") || (has("values") && !has("title"))) && !has("prices")
}

messages! {
    AnsweredFromArchive { file: PathBuf, version: VersionName } {
        en: "{file} cannot be read as it is today; the answer comes from {version}, which is kept";
        de: "{file} lässt sich im heutigen Stand nicht lesen. Die Antwort stammt aus {version}, die beibehalten wird";
    }
    NoTariffIn { folder: PathBuf } {
        en: "there is no tariff in {folder}";
        de: "In {folder} liegt kein Tarif";
    }
    NameOrStartTariff {} {
        en: "name a tariff file, or start one with `preisblatt init`";
        de: "Nennen Sie eine Tarifdatei, oder legen Sie mit `preisblatt init` eine an.";
        form: "";
        remedy: Remedy::Run(Job::Init);
    }
    SameTariffName { first: PathBuf, second: PathBuf } {
        en: "{first} and {second} would share their output folder";
        de: "{first} und {second} hätten denselben Ausgabeordner";
    }
    RenameOneTariff {} {
        en: "rename one";
        de: "Benennen Sie eine der Dateien um.";
    }
    NotPublished { from: Option<Date>, tariff: String, archive: PathBuf } {
        en: "no period{} of {tariff} is published in {archive}", from.between(" from ", "");
        de: "Von {tariff} ist in {archive} kein Preiszeitraum{} veröffentlicht", from.between(" ab ", "");
    }
    PublishDoesThat {} {
        en: "`preisblatt publish` does that";
        de: "Veröffentlichen Sie ihn mit `preisblatt publish`.";
        form: "";
        remedy: Remedy::Run(Job::Publish);
    }
}
