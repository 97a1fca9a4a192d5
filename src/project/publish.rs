//! Publishing, keeping and verifying versions.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::Project;
use super::tariffs::{day_meant, first_day};
use crate::archive::{Pin, Publication, Published, Version};
use crate::calc::Calculator;
use crate::calendar::day_before;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::replace_together;
use crate::message::{Choice, Remedy, messages};

#[derive(Default)]
pub struct PublishRequest {
    pub file: PathBuf,
    pub on: Option<Date>,
    pub reason: Option<String>,
    pub accepts_provisional: bool,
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
        let tariff = self.open(&request.file, request.on)?;
        let on = day_meant(&tariff, request.on);
        let from = first_day(&tariff, on)?;
        self.refuse_drift(&tariff, day_before(from))?;
        let tariff = tariff.unpinned(from);
        self.check_before_writing(&Calculator::new(&tariff), on)?;
        let publication = Publication {
            on,
            date: request.date.unwrap_or(self.today),
            reason: request.reason.clone(),
            accepts_provisional: request.accepts_provisional,
        };
        self.archive.publish(&tariff, &publication)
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
        if folder.canonicalize().ok() == version.folder.canonicalize().ok() {
            return Err(Diagnostic::error(NeverOverwritten {}).hint(RebuildElsewhere {}).into());
        }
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
    NothingPublished { archive: PathBuf } {
        en: "nothing is published in {archive}";
        de: "In {archive} ist nichts veröffentlicht";
    }
    NameTheArchive {} {
        en: "name the archive with --archive";
        de: "Nennen Sie das Archiv mit --archive.";
        remedy: Remedy::Choose(Choice::Archive);
    }
    NeverOverwritten {} {
        en: "a published version is never overwritten";
        de: "Eine veröffentlichte Fassung wird nie überschrieben";
    }
    RebuildElsewhere {} {
        en: "rebuild into another folder";
        de: "Wählen Sie einen anderen Ordner.";
        remedy: Remedy::Choose(Choice::Out);
    }
    RebuiltFilesDiffer { version: crate::archive::VersionName, folder: PathBuf } {
        en: "{version}: the rebuilt files in {folder} differ";
        de: "{version}: Die neu erzeugten Dateien in {folder} weichen ab";
    }
}
