//! One published version: its folder, and what `version.json` says of it.

use std::path::PathBuf;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::layout::{MANIFEST, PRICES, read_json};
use super::snapshot::Snapshot;
use crate::diagnostic::Diagnostic;
use crate::files::read_bytes;
use crate::message::{Field, Language};

const FIRST_RELEASE: &str = "0.1.0";
const MOST_DOCUMENT_MEGABYTES: u64 = 64;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub tariff: String,
    pub title: String,
    pub issuer: String,
    pub from: Date,
    pub to: Option<Date>,
    /// The day whose VAT rate counts.
    pub on: Date,
    pub version: u32,
    pub date: Date,
    pub provisional: bool,
    pub reason: Option<String>,
    pub program: String,
    /// The tariff file, under `inputs/` and in its project.
    pub entry: String,
    /// The versions that earlier periods were pinned to.
    pub kept: Vec<Pin>,
    /// Versions with another first day, whose place this one takes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub replaces: Vec<Pin>,
}

/// Names a version among those of one tariff.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Pin {
    pub from: Date,
    pub version: u32,
}

#[derive(Clone, Debug)]
pub struct Version {
    pub folder: PathBuf,
    pub manifest: Manifest,
}

impl Version {
    pub(super) fn read(folder: PathBuf) -> Result<Self, Diagnostic> {
        Ok(Self { manifest: read_json(&folder.join(MANIFEST))?, folder })
    }

    pub fn snapshot(&self) -> Result<Snapshot, Diagnostic> {
        read_json(&self.folder.join(PRICES))
    }

    /// One of its documents, such as `preisblatt.pdf`.
    pub fn document(&self, name: &str) -> Result<Vec<u8>, Diagnostic> {
        read_bytes(&self.folder.join(name), MOST_DOCUMENT_MEGABYTES)
    }

    /// The mark stands beside the version, which itself is never altered.
    pub(super) fn keep_mark(&self) -> PathBuf {
        self.folder.with_extension("kept.json")
    }

    pub fn is_kept(&self) -> bool {
        self.keep_mark().exists()
    }

    /// Its sheet then carries its number, and has a notice of what changed.
    pub fn is_correction(&self) -> bool {
        self.manifest.version > 1 || !self.manifest.replaces.is_empty()
    }

    pub fn is_of_first_release(&self) -> bool {
        self.manifest.program == FIRST_RELEASE
    }

    /// Whether its sheet claims any day from `first` to `last`.
    pub fn overlaps(&self, first: Date, last: Option<Date>) -> bool {
        last.is_none_or(|last| self.manifest.from <= last) && self.manifest.to.is_none_or(|to| first <= to)
    }

    pub fn covers(&self, day: Date) -> bool {
        self.overlaps(day, Some(day))
    }

    pub fn name(&self) -> VersionName {
        VersionName { tariff: self.manifest.tariff.clone(), pin: self.pin() }
    }

    pub fn pin(&self) -> Pin {
        Pin { from: self.manifest.from, version: self.manifest.version }
    }
}

/// How messages name a version.
#[derive(Clone, Debug, PartialEq)]
pub struct VersionName {
    tariff: String,
    pin: Pin,
}

impl VersionName {
    pub fn number(&self) -> u32 {
        self.pin.version
    }
}

impl Field for VersionName {
    fn show(&self, language: Language) -> String {
        let (tariff, from, version) = (&self.tariff, self.pin.from.show(language), self.pin.version);
        match language {
            Language::English => format!("{tariff} {from} v{version}"),
            Language::German => format!("{tariff} ab {from} (Fassung {version})"),
        }
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        Self { tariff: String::sample(name), pin: Pin { from: Date::sample(name), version: 2 } }
    }
}
