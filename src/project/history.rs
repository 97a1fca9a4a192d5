//! What the archive holds: versions, settlements, and the files for a website.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use jiff::civil::Date;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Project;
use super::publish::NothingPublished;
use crate::archive::{Difference, LISTING, PUBLIC, Pin, SettlementRecord, Version};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::{self, cannot_write, read_bytes};

const MOST_MEGABYTES: u64 = 64;

pub struct History {
    /// The latest first.
    pub versions: Vec<ListedVersion>,
    /// So too.
    pub settlements: Vec<ListedSettlement>,
}

pub struct ListedVersion {
    pub version: Version,
    pub is_valid: bool,
    /// Sooner than its sheet says, if a later one has taken over.
    pub last_day: Option<Date>,
}

pub struct ListedSettlement {
    pub record: SettlementRecord,
    pub is_withdrawn: bool,
}

impl Project<'_> {
    /// It needs no tariff file, so it also answers for a faulty one.
    pub fn history(&self, tariff: &str) -> Outcome<History> {
        let (archive, mut versions) = (&self.archive, Vec::new());
        let valid: Vec<Pin> = archive.current(tariff)?.iter().map(Version::pin).collect();
        for version in archive.versions(tariff)?.into_iter().rev() {
            let is_valid = valid.contains(&version.pin());
            let last_day = if is_valid { archive.last_day(&version)? } else { version.manifest.to };
            versions.push(ListedVersion { version, is_valid, last_day });
        }
        let records = archive.settlements(tariff)?;
        let settlements = records.iter().rev().map(|record| ListedSettlement {
            is_withdrawn: records.iter().any(|other| other.withdraws.contains(&record.number)),
            record: record.clone(),
        });
        Ok(History { versions, settlements: settlements.collect() })
    }

    /// What a correction changed. `None` for a first version.
    pub fn corrected_in(&self, version: &Version) -> Outcome<Option<Difference>> {
        self.archive
            .predecessors(version)?
            .first()
            .map(|before| self.archive.between(before, version))
            .transpose()
    }

    /// One of the documents of a version, once its checksum is found right.
    pub fn published_document(&self, tariff: &str, pin: Pin, name: &str) -> Outcome<Option<Vec<u8>>> {
        let version = self.archive.verify(tariff, pin)?;
        Ok(public_files(&version)
            .find(|own| *own == name)
            .map(|name| self.in_archive(version.folder.join(name)))
            .transpose()?)
    }

    /// The listing and the documents of all tariffs' versions, laid out as in the archive.
    pub fn website_zip(&self) -> Outcome<Vec<u8>> {
        let (archive, mut entries) = (&self.archive, Vec::new());
        for (tariff, pin) in archive.all_pins() {
            let version = archive.verify(&tariff, pin)?;
            for name in public_files(&version) {
                let bytes = self.in_archive(version.folder.join(name))?;
                entries.push((format!("{tariff}/{}/v{}/{name}", pin.from, pin.version), bytes));
            }
        }
        if entries.is_empty() {
            return Err(Diagnostic::error(NothingPublished { archive: archive.root.clone() }).into());
        }
        entries.insert(0, (LISTING.to_owned(), self.in_archive(archive.root.join(LISTING))?));
        Ok(zipped(&entries).map_err(|cause| cannot_write(Path::new("ZIP"), &cause))?)
    }

    /// No link leads out of it.
    fn in_archive(&self, path: PathBuf) -> Result<Vec<u8>, Diagnostic> {
        read_bytes(&files::ProjectFolder::at(&self.archive.root)?.inside(path)?, MOST_MEGABYTES)
    }
}

fn public_files(version: &Version) -> impl Iterator<Item = &'static str> {
    PUBLIC.into_iter().filter(|name| version.folder.join(name).is_file())
}

fn zipped(entries: &[(String, Vec<u8>)]) -> std::io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(name, SimpleFileOptions::default().system(zip::System::Unix))?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
