//! Checks that each version is what it was, and that its inputs still give its prices.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::layout::CHECKSUMS;
use super::snapshot::Snapshot;
use super::{Archive, Pin, Version, VersionName};
use crate::calc::Calculator;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::{cannot_read, checksum, files_under, read_source};
use crate::message::{Message, messages};

impl Archive {
    /// Every version there is or, by its number, should be.
    pub fn all_pins(&self) -> Vec<(String, Pin)> {
        let mut pins = Vec::new();
        for tariff in self.tariffs() {
            let present = self.pins(&tariff);
            let before = present
                .iter()
                .filter(|pin| pin.version > 1)
                .map(|pin| Pin { version: pin.version - 1, ..*pin });
            let expected: BTreeSet<Pin> = before.chain(present.iter().copied()).collect();
            pins.extend(expected.into_iter().map(|pin| (tariff.clone(), pin)));
        }
        pins
    }

    pub fn verify(&self, tariff: &str, pin: Pin) -> Outcome<Version> {
        let version = self.version(tariff, pin)?;
        let fault =
            |what: Message| Diagnostic::error(FaultInVersion { folder: version.folder.clone(), what });
        let list = read_source(&version.folder.join(CHECKSUMS))?;
        let mut listed: BTreeMap<&str, &str> = list
            .text
            .lines()
            .filter_map(|line| line.split_once("  "))
            .map(|(sum, name)| (name, sum))
            .collect();
        let mut report = Report::default();
        for (name, path) in files_under(&version.folder)?.into_iter().filter(|(name, _)| name != CHECKSUMS) {
            let sum = checksum(&std::fs::read(&path).map_err(|cause| cannot_read(&path, &cause))?);
            match listed.remove(name.as_str()) {
                Some(expected) if expected == sum => {}
                Some(_) => report.push(fault(FileAltered { name }.into())),
                None => report.push(fault(FileAdded { name }.into())),
            }
        }
        listed.keys().for_each(|name| report.push(fault(FileLost { name: (*name).to_owned() }.into())));
        if version.pin() != pin || version.manifest.tariff != tariff {
            report.push(fault(HoldsOtherVersion { version: version.name() }.into()));
        }
        report.or(())?;

        let frozen = self.thaw(&version)?;
        let recomputed = Snapshot::of(&Calculator::new(&frozen).prices(version.manifest.on)?);
        let mut report = Report::default();
        for pair in version.snapshot()?.until(&recomputed).prices {
            report.push(fault(PriceDoesNotFollow { id: pair.id }.into()));
        }
        report.or(version)
    }
}

messages! {
    FaultInVersion { folder: PathBuf, what: Message } {
        en: "{folder}: {what}";
        de: "{folder}: {what}";
    }
    FileAltered { name: String } {
        en: "{name} has been altered";
        de: "{name} wurde verändert";
    }
    FileAdded { name: String } {
        en: "{name} was not part of this version";
        de: "{name} gehörte nicht zu dieser Fassung";
    }
    FileLost { name: String } {
        en: "{name} is missing";
        de: "{name} fehlt";
    }
    HoldsOtherVersion { version: VersionName } {
        en: "this folder holds {version}";
        de: "Dieser Ordner enthält {version}";
    }
    PriceDoesNotFollow { id: String } {
        en: "its inputs do not give the published price of `{id}`";
        de: "Die archivierten Angaben ergeben nicht den veröffentlichten Preis von `{id}`";
    }
}
