//! Published versions and recorded settlements: plain files that are never altered.

mod difference;
mod drift;
mod freeze;
mod layout;
mod listing;
mod publish;
mod rebuild;
mod replace;
mod revisions;
mod settlements;
mod snapshot;
mod thaw;
mod verify;
mod version;

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;

use crate::calendar::day_before;
use crate::diagnostic::Diagnostic;
use crate::files::{cannot_write, refuse_device};
use crate::message::messages;
use crate::tariff::Tariff;
use layout::folders_in;

pub use difference::Difference;
pub use drift::{Comparison, DRIFT};
pub use layout::{LISTING, PUBLIC, SHEET, SHEET_PDF};
pub use publish::{Publication, Published};
pub use settlements::SettlementRecord;
pub use version::{Pin, Version, VersionName};

pub struct Archive {
    pub root: PathBuf,
    /// Frozen tariffs by their version's folder.
    thawed: RefCell<HashMap<PathBuf, Arc<Tariff>>>,
}

impl Archive {
    pub fn at(root: &Path) -> Self {
        Self { root: root.to_owned(), thawed: RefCell::default() }
    }

    pub fn tariffs(&self) -> Vec<String> {
        folders_in(&self.root)
    }

    /// Waits for another writer. The system lifts the lock when its holder dies.
    fn lock(&self) -> Result<File, Diagnostic> {
        refuse_device(&self.root)?;
        let locked = || -> std::io::Result<File> {
            fs::create_dir_all(&self.root)?;
            let file = File::options().create(true).append(true).read(true).open(self.root.join(".lock"))?;
            file.lock()?;
            Ok(file)
        };
        locked().map_err(|cause| cannot_write(&self.root, &cause))
    }

    fn folder(&self, tariff: &str, pin: Pin) -> PathBuf {
        self.root.join(tariff).join(pin.from.to_string()).join(format!("v{}", pin.version))
    }

    /// Of all its versions, by period and number.
    fn pins(&self, tariff: &str) -> Vec<Pin> {
        let mut pins = Vec::new();
        for period in folders_in(&self.root.join(tariff)) {
            let Ok(from) = period.parse() else { continue };
            let names = folders_in(&self.root.join(tariff).join(period));
            let numbers = names.iter().filter_map(|name| name.strip_prefix('v')?.parse().ok());
            pins.extend(numbers.map(|version| Pin { from, version }));
        }
        pins.sort();
        pins
    }

    pub fn version(&self, tariff: &str, pin: Pin) -> Result<Version, Diagnostic> {
        let folder = self.folder(tariff, pin);
        if !folder.is_dir() {
            let (tariff, Pin { from, version }) = (tariff.to_owned(), pin);
            return Err(Diagnostic::error(NoSuchVersion { tariff, from, version }));
        }
        Version::read(folder)
    }

    /// All of them, by period and number.
    pub fn versions(&self, tariff: &str) -> Result<Vec<Version>, Diagnostic> {
        self.pins(tariff).into_iter().map(|pin| self.version(tariff, pin)).collect()
    }

    /// The valid versions, by period: the latest of each, unless one with another first day has replaced it.
    pub fn current(&self, tariff: &str) -> Result<Vec<Version>, Diagnostic> {
        let all = self.versions(tariff)?;
        let is_replaced = |version: &Version| {
            let Pin { from, version: number } = version.pin();
            all.iter().map(|other| &other.manifest).any(|other| {
                (other.from == from && other.version > number) || other.replaces.contains(&version.pin())
            })
        };
        Ok(all.iter().filter(|version| !is_replaced(version)).cloned().collect())
    }

    /// The valid version of the period with this first day.
    pub fn current_from(&self, tariff: &str, from: Date) -> Result<Option<Version>, Diagnostic> {
        Ok(self.current(tariff)?.into_iter().find(|version| version.manifest.from == from))
    }

    /// The one version that is valid on `day`. A later period takes its days from an earlier one.
    pub fn valid_on(&self, tariff: &str, day: Date) -> Result<Option<Version>, Diagnostic> {
        let latest = self.current(tariff)?.into_iter().rfind(|version| version.manifest.from <= day);
        Ok(latest.filter(|version| version.covers(day)))
    }

    /// The last day on which a valid version is so.
    pub fn last_day(&self, version: &Version) -> Result<Option<Date>, Diagnostic> {
        let current = self.current(&version.manifest.tariff)?;
        let next = current.iter().map(|other| other.manifest.from).find(|from| *from > version.manifest.from);
        Ok(version.manifest.to.into_iter().chain(next.map(day_before)).min())
    }
}

messages! {
    NoSuchVersion { version: u32, tariff: String, from: Date } {
        en: "there is no version {version} of {tariff} from {from}";
        de: "Von {tariff} ab {from} gibt es keine Fassung {version}";
    }
}
