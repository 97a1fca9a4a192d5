//! Publishing, keeping and verifying versions.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::Project;
use super::tariffs::{day_meant, first_day};
use crate::archive::{Pin, Publication, Published, Version, VersionName};
use crate::calc::{Calculator, PriceList};
use crate::calendar::day_before;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::replace_together;
use crate::message::{Choice, Job, Remedy, messages};

#[derive(Default)]
pub struct PublishRequest {
    pub file: PathBuf,
    pub on: Option<Date>,
    pub reason: Option<String>,
    pub accepts_provisional: bool,
    /// The first day of a published sheet whose place this one takes.
    pub replaces: Option<Date>,
    /// Today, if none is given.
    pub date: Option<Date>,
}

pub struct Verified {
    pub version: Version,
    pub rebuilt: Option<Rebuilt>,
}

pub enum Rebuilt {
    ByteForByte,
    /// The stored files are those of another version of the program.
    Differently,
}

impl Project<'_> {
    pub fn publish(&self, request: &PublishRequest) -> Outcome<Published> {
        let mut tariff = self.open_as_written(&request.file, request.on)?;
        if let Some(replaced) = request.replaces {
            tariff = tariff.unpinned(replaced);
        }
        let on = day_meant(&tariff, request.on);
        let tariff = tariff.unpinned(first_day(&tariff, on)?);
        let calculator = Calculator::new(&tariff);
        let (list, _) = calculator.known_prices(on)?;
        let replaces = self.replaced_by(&list, request)?;
        let pins: Vec<Pin> = replaces.iter().map(Version::pin).collect();
        self.refuse_drift(&tariff, day_before(list.from), &pins)?;
        self.check_before_writing(&calculator, on)?;
        let publication = Publication {
            on,
            date: request.date.unwrap_or(self.today),
            reason: request.reason.clone(),
            accepts_provisional: request.accepts_provisional,
            replaces,
        };
        let published = self.archive.publish(&tariff, &publication)?;
        self.warn_of_loose_ends(&list, &publication.replaces)?;
        Ok(published)
    }

    /// The versions with another first day whose place `list` takes.
    fn replaced_by(&self, list: &PriceList, request: &PublishRequest) -> Outcome<Vec<Version>> {
        let mut replaced = Vec::new();
        if let Some(from) = request.replaces {
            let named = self.archive.current_from(&list.tariff.name(), from)?;
            let unknown = || Diagnostic::error(CannotReplacePeriod { from }).hint(MoveThePeriodFirst {});
            replaced.push(named.filter(|_| !list.tariff.timeline.starts_period(from)).ok_or_else(unknown)?);
        }
        for version in self.archive.misdated(list)? {
            let is_named = request.replaces == Some(version.manifest.from);
            if !is_named && self.archive.plainly_replaces(list, &version, request.reason.is_some())? {
                replaced.push(version);
            }
        }
        Ok(replaced)
    }

    fn warn_of_loose_ends(&self, list: &PriceList, replaced: &[Version]) -> Outcome<()> {
        for version in self.archive.misdated(list)?.iter().filter(|version| version.manifest.to.is_some()) {
            let warning = Diagnostic::warning(EndsEarlierSheet {
                version: version.name(),
                last: day_before(list.from),
            });
            self.sink.notice(warning.hint(ReplaceIfMisdated { from: version.manifest.from }));
        }
        let tariff = list.tariff;
        for day in replaced.iter().map(|version| version.manifest.from) {
            if tariff.timeline.on(day).is_ok() && self.archive.valid_on(&tariff.name(), day)?.is_none() {
                self.sink.notice(Diagnostic::warning(DayWithoutSheet { day }).hint(PublishThatDay { day }));
            }
        }
        Ok(())
    }

    pub fn keep(&self, file: &Path, on: Date, reason: Option<&str>) -> Outcome<Version> {
        let tariff = self.open(file, Some(on))?;
        let version = self.archive.verify(&tariff.name(), self.published(&tariff, Some(on))?.pin())?;
        if !version.is_kept() {
            self.archive.keep(&version, self.today, reason)?;
        }
        Ok(version)
    }

    /// One result for each version. With `rebuild_into`, its documents are made again there.
    pub fn verify(&self, rebuild_into: Option<&Path>) -> Outcome<Vec<Outcome<Verified>>> {
        let pins = self.archive.all_pins();
        if pins.is_empty() {
            let fault = Diagnostic::error(NothingPublished { archive: self.archive.root.clone() });
            return Err(fault.hint(NameTheArchive {}).into());
        }
        Ok(pins.iter().map(|(tariff, pin)| self.verify_one(tariff, *pin, rebuild_into)).collect())
    }

    fn verify_one(&self, tariff: &str, pin: Pin, rebuild_into: Option<&Path>) -> Outcome<Verified> {
        let version = self.archive.verify(tariff, pin)?;
        let rebuilt = rebuild_into.map(|out| self.rebuild(&version, &self.path(out))).transpose()?;
        Ok(Verified { version, rebuilt })
    }

    fn rebuild(&self, version: &Version, out: &Path) -> Outcome<Rebuilt> {
        let folder = out.join(version.folder.strip_prefix(&self.archive.root).unwrap_or(&version.folder));
        self.refuse_archive_as_output(&folder)?;
        let files = self.archive.rebuild(version)?;
        let is_stored =
            |name: &str, bytes: &[u8]| std::fs::read(version.folder.join(name)).is_ok_and(|it| it == bytes);
        let is_identical = files.iter().all(|(name, bytes)| is_stored(name, bytes));
        let files: Vec<_> = files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)).collect();
        replace_together(&files)?;
        if is_identical {
            Ok(Rebuilt::ByteForByte)
        } else if version.manifest.program == env!("CARGO_PKG_VERSION") {
            Err(Diagnostic::error(RebuiltFilesDiffer { version: version.name(), folder }).into())
        } else {
            Ok(Rebuilt::Differently)
        }
    }
}

messages! {
    CannotReplacePeriod { from: Date } {
        en: "no valid sheet starts on {from} that today's tariff no longer has";
        de: "Am {from} beginnt kein gültiges Preisblatt, das im heutigen Tarif fehlt";
    }
    MoveThePeriodFirst {} {
        en: "correct the period's `from` first, and give --replaces the wrong day";
        de: "Berichtigen Sie zuerst das `from` des Preiszeitraums, und nennen Sie bei --replaces den falschen Tag.";
        form: "Berichtigen Sie zuerst im Tarif den ersten Tag des Preiszeitraums.";
        remedy: Remedy::Run(Job::Publish);
    }
    EndsEarlierSheet { version: VersionName, last: Date } {
        en: "{version} now ends on {last}, sooner than its sheet says";
        de: "{version} endet nun am {last}, früher als das Preisblatt angibt";
    }
    ReplaceIfMisdated { from: Date } {
        en: "if its first day was wrong, publish again with --replaces {from} and --reason";
        de: "War sein erster Tag falsch, veröffentlichen Sie erneut, mit --replaces {from} und --reason.";
        form: "War sein erster Tag falsch, ersetzen Sie beim Veröffentlichen das Preisblatt ab {from}.";
        remedy: Remedy::Choose(Choice::Replaces { from: *from });
    }
    DayWithoutSheet { day: Date } {
        en: "no published sheet covers {day} any more";
        de: "Für den {day} gilt nun kein veröffentlichtes Preisblatt mehr";
    }
    PublishThatDay { day: Date } {
        en: "publish the period that now has it, with --on {day} and --reason";
        de: "Veröffentlichen Sie den Preiszeitraum, zu dem der Tag nun gehört, mit --on {day} und --reason.";
        form: "Veröffentlichen Sie den Preiszeitraum, zu dem der Tag nun gehört.";
        remedy: Remedy::Run(Job::Publish);
    }
    NothingPublished { archive: PathBuf } {
        en: "nothing is published in {archive}";
        de: "In {archive} ist nichts veröffentlicht";
    }
    NameTheArchive {} {
        en: "name the archive with --archive";
        de: "Nennen Sie das Archiv mit --archive.";
        form: "";
        remedy: Remedy::Choose(Choice::Archive);
    }
    RebuiltFilesDiffer { version: VersionName, folder: PathBuf } {
        en: "{version}: the rebuilt files in {folder} differ";
        de: "{version}: Die neu erzeugten Dateien in {folder} weichen ab";
    }
}
