//! Finding and opening the tariffs that a job names.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use jiff::civil::Date;

use super::{Project, TARIFF_FOLDER};
use crate::archive::Version;
use crate::calc::Calculator;
use crate::diagnostic::{Diagnostic, Outcome, Report, Severity};
use crate::files::{self, files_under, read_source};
use crate::message::{Job, Remedy, messages};
use crate::tariff::Tariff;

impl Project<'_> {
    /// A faulty tariff is still calculated for `on` as far as it goes, so that one run reports all there is.
    pub fn open(&self, file: &Path, on: Option<Date>) -> Outcome<Tariff> {
        let path = self.path(file);
        let root = files::Project::around(&path, &self.root, &self.unsaved)?;
        let mut report = Report::default();
        let Some(mut tariff) = Tariff::read_in(root, &path, &mut report) else { return Err(report) };
        if report.error_count() > 0 && tariff.has_sound_periods {
            let calculator = Calculator::new(&tariff);
            report.keep(calculator.prices(on.unwrap_or_else(|| calculator.default_date())));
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
            if self.path(&*first).canonicalize().ok() != self.path(&path).canonicalize().ok() {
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

    /// Stops at published prices, of periods until `last`, that have moved.
    pub(super) fn refuse_drift(&self, tariff: &Tariff, last: Date) -> Outcome<()> {
        let drift = self.archive.drift(tariff, last)?;
        if drift.error_count() > 0 {
            return Err(drift);
        }
        self.warn_of(&drift);
        Ok(())
    }

    /// Only tells of such prices, and returns whether there are any.
    pub fn warn_of_drift(&self, tariff: &Tariff, last: Date) -> Outcome<bool> {
        let drift = self.archive.drift(tariff, last)?;
        self.warn_of(&drift);
        Ok(drift.error_count() > 0)
    }

    pub(super) fn warn_of(&self, report: &Report) {
        for diagnostic in report.iter() {
            self.sink.notice(Diagnostic { severity: Severity::Warning, ..diagnostic.clone() });
        }
    }

    /// The latest version of the published period that covers `on`, or of the last one.
    pub(super) fn published(&self, tariff: &Tariff, on: Option<Date>) -> Result<Version, Diagnostic> {
        let from = on.map(|on| first_day(tariff, on)).transpose()?;
        let mut versions = self.archive.current(&tariff.name())?.into_iter();
        versions.rfind(|version| from.is_none_or(|from| from == version.manifest.from)).ok_or_else(|| {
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
    keys.get_ref().contains_key("name") && !keys.get_ref().contains_key("prices")
}

messages! {
    NoTariffIn { folder: PathBuf } {
        en: "there is no tariff in {folder}";
        de: "In {folder} liegt kein Tarif";
    }
    NameOrStartTariff {} {
        en: "name a tariff file, or start one with `preisblatt init`";
        de: "Nennen Sie eine Tarifdatei, oder legen Sie mit `preisblatt init` eine an.";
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
        remedy: Remedy::Run(Job::Publish);
    }
}
