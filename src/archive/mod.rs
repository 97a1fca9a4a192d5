//! Published versions: plain files that are never altered. `docs/publishing.md` describes the layout.

mod difference;
mod drift;
mod freeze;
mod listing;
mod publish;
mod verify;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::document::Edition;
use crate::files::{Project, read_source};
use crate::message::{Field, Language};
use crate::tariff::Tariff;

pub use difference::{Difference, Snapshot};
pub use drift::Comparison;
pub use publish::{Publication, Published};

const FORMAT: u32 = 1;
const MANIFEST: &str = "version.json";
const CHECKSUMS: &str = "SHA256SUMS";
const PRICES: &str = "prices.json";
const INPUTS: &str = "inputs";

pub struct Archive {
    pub root: PathBuf,
    /// Frozen tariffs by their version's folder.
    thawed: RefCell<HashMap<PathBuf, Arc<Tariff>>>,
}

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
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pin {
    pub from: Date,
    pub version: u32,
}

#[derive(Clone, Debug)]
pub struct Version {
    pub folder: PathBuf,
    pub manifest: Manifest,
}

/// The names in a folder that are not hidden, sorted. None if it does not exist.
fn names_in(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten().filter(|entry| entry.path().is_dir());
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| !name.starts_with('.'))
        .collect();
    names.sort();
    names
}

fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T, Diagnostic> {
    let damaged = |error: serde_json::Error| {
        Diagnostic::error(format!("{} is damaged: {error}", path.display()))
            .hint("restore it from your backup")
    };
    let json: serde_json::Value = serde_json::from_str(&read_source(path)?.text).map_err(damaged)?;
    if json["format"].as_u64().is_some_and(|format| format > FORMAT.into()) {
        return Err(Diagnostic::error(format!(
            "{} has format {} and needs a newer preisblatt",
            path.display(),
            json["format"]
        )));
    }
    serde_json::from_value(json).map_err(damaged)
}

impl Version {
    fn read(folder: PathBuf) -> Result<Self, Diagnostic> {
        Ok(Self { manifest: read_json(&folder.join(MANIFEST))?, folder })
    }

    pub fn snapshot(&self) -> Result<Snapshot, Diagnostic> {
        read_json(&self.folder.join(PRICES))
    }

    /// The mark stands beside the version, which itself is never altered.
    fn keep_mark(&self) -> PathBuf {
        self.folder.with_extension("kept.json")
    }

    pub fn is_kept(&self) -> bool {
        self.keep_mark().exists()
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

impl std::fmt::Display for Version {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {} v{}", self.manifest.tariff, self.manifest.from, self.manifest.version)
    }
}

impl Archive {
    pub fn at(root: &Path) -> Self {
        Self { root: root.to_owned(), thawed: RefCell::default() }
    }

    pub fn tariffs(&self) -> Vec<String> {
        names_in(&self.root)
    }

    fn periods(&self, tariff: &str) -> Vec<Date> {
        names_in(&self.root.join(tariff)).iter().filter_map(|name| name.parse().ok()).collect()
    }

    fn folder(&self, tariff: &str, pin: Pin) -> PathBuf {
        self.root.join(tariff).join(pin.from.to_string()).join(format!("v{}", pin.version))
    }

    /// The numbers of a period's versions, in order.
    fn numbers(&self, tariff: &str, from: Date) -> Vec<u32> {
        let names = names_in(&self.root.join(tariff).join(from.to_string()));
        let mut numbers: Vec<u32> =
            names.iter().filter_map(|name| name.strip_prefix('v')?.parse().ok()).collect();
        numbers.sort_unstable();
        numbers
    }

    pub fn version(&self, tariff: &str, pin: Pin) -> Result<Version, Diagnostic> {
        let folder = self.folder(tariff, pin);
        if folder.is_dir() {
            Version::read(folder)
        } else {
            Err(Diagnostic::error(format!(
                "there is no version {} of {tariff} from {}",
                pin.version, pin.from
            )))
        }
    }

    pub fn latest(&self, tariff: &str, from: Date) -> Result<Option<Version>, Diagnostic> {
        self.numbers(tariff, from)
            .last()
            .map(|&version| self.version(tariff, Pin { from, version }))
            .transpose()
    }

    /// The latest version of each period, in the order of the periods.
    pub fn current(&self, tariff: &str) -> Result<Vec<Version>, Diagnostic> {
        self.periods(tariff).into_iter().filter_map(|from| self.latest(tariff, from).transpose()).collect()
    }

    /// The tariff as it was published, read from the archive alone.
    pub fn thaw(&self, version: &Version) -> Outcome<Arc<Tariff>> {
        if let Some(known) = self.thawed.borrow().get(&version.folder) {
            return Ok(Arc::clone(known));
        }
        let Manifest { tariff: name, from, entry, kept, .. } = &version.manifest;
        let project = Project::at(&version.folder.join(INPUTS))?;
        let path = project.inside(version.folder.join(INPUTS).join(entry))?;
        let mut report = Report::default();
        let Some(mut tariff) =
            Tariff::read_in(project, &path, &mut report).filter(|_| report.error_count() == 0)
        else {
            return Err(report);
        };
        for pin in kept.iter().filter(|pin| pin.from < *from) {
            let pinned = self.version(name, *pin)?;
            if pinned.pin() == *pin {
                tariff.keep(self.as_kept(&pinned)?);
            }
        }
        Ok(Arc::clone(self.thawed.borrow_mut().entry(version.folder.clone()).or_insert(Arc::new(tariff))))
    }

    pub fn as_kept(&self, version: &Version) -> Outcome<crate::tariff::Kept> {
        Ok(crate::tariff::Kept {
            from: version.manifest.from,
            to: version.manifest.to,
            tariff: self.thaw(version)?,
        })
    }

    /// Pins the periods of `tariff` that the user chose to keep as published.
    pub fn pin_kept(&self, tariff: &mut Tariff) -> Outcome<()> {
        for version in self.current(&tariff.name())?.into_iter().filter(Version::is_kept) {
            tariff.keep(self.as_kept(&version)?);
        }
        Ok(())
    }

    /// The version that `manifest` replaces, and what its sheet says of that.
    pub fn replaced_by(&self, manifest: &Manifest) -> Result<Option<(Version, Edition)>, Diagnostic> {
        if manifest.version <= 1 {
            return Ok(None);
        }
        let before =
            self.version(&manifest.tariff, Pin { from: manifest.from, version: manifest.version - 1 })?;
        let replaces = (before.manifest.version, before.manifest.date);
        Ok(Some((
            before,
            Edition {
                number: manifest.version,
                date: manifest.date,
                replaces,
                reason: manifest.reason.clone().unwrap_or_default(),
            },
        )))
    }
}
