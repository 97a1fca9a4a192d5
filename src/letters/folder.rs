//! The output folder of a run. A letter is written aside and then renamed, and a journal notes each one that is done.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::names::{BILLING, MANIFEST, REGISTER, REJECTS, REPORT, SUMMARY};
use crate::diagnostic::Diagnostic;
use crate::files::table::text_rows;
use crate::files::{
    cannot_remove, cannot_write, checksum, refuse_device, remove_file, remove_folder, rename,
    replace_together,
};
use crate::message::{Choice, Remedy, messages};

const MANIFEST_START: &str = "id,file,pages,";
/// All that describes a finished run. None of it may outlive the letters that it describes.
const REPORTS: [&str; 5] = [MANIFEST, SUMMARY, REPORT, REJECTS, BILLING];
const UNFINISHED: &str = ".unfinished";
const JOURNAL: &str = "journal";
const DATE: &str = "date";
/// The metadata of each letter name the program.
const CREATOR: &[u8] = b"CreatorTool>preisblatt ";

#[derive(Clone, Debug)]
pub struct Written {
    pub file: String,
    pub pages: usize,
    pub checksum: String,
    /// The checksum of all that went into it.
    pub inputs: String,
}

pub struct Folder {
    path: PathBuf,
    /// Locked for as long as the run lasts.
    journal: File,
    earlier: HashMap<String, Written>,
    /// The inputs of each letter of the last finished run.
    listed: HashSet<String>,
    is_proof: bool,
}

impl Written {
    fn line(&self) -> String {
        // The leading line end cuts off what a killed run left of its last line.
        format!("\n{} {} {} {}", self.file, self.pages, self.checksum, self.inputs)
    }

    fn from_parts([file, pages, checksum, inputs]: [&str; 4]) -> Option<Self> {
        Some(Self {
            file: file.into(),
            pages: pages.parse().ok()?,
            checksum: checksum.into(),
            inputs: inputs.into(),
        })
    }
}

fn in_manifest(path: &Path) -> Vec<Written> {
    let rows = fs::read_to_string(path).ok().and_then(|text| text_rows(&text).ok()).unwrap_or_default();
    let entries = rows.iter().filter_map(|row| {
        let last = row.cells.len().checked_sub(2)?;
        Written::from_parts([1, 2, last, last + 1].map(|column| row.text(column)))
    });
    entries.collect()
}

impl Folder {
    /// The date of the letters of an interrupted run, so that finishing it tomorrow does not start it over.
    pub fn unfinished_date(path: &Path) -> Option<Date> {
        fs::read_to_string(path.join(UNFINISHED).join(DATE)).ok()?.parse().ok()
    }

    pub fn holds_settlement(path: &Path) -> bool {
        // A run that settled nothing has left a billing.csv of only its header.
        path.join(REGISTER).exists()
            || (path.join(BILLING).exists() && !in_manifest(&path.join(MANIFEST)).is_empty())
    }

    pub fn holds_price_letters(path: &Path) -> bool {
        !in_manifest(&path.join(MANIFEST)).is_empty() && !Self::holds_settlement(path)
    }

    /// A proof writes single letters, and leaves the reports of the whole run alone.
    pub fn open(path: &Path, date: Date, is_proof: bool) -> Result<Self, Diagnostic> {
        refuse_device(path)?;
        if !is_proof {
            refuse_foreign_reports(path)?;
        }
        let aside = path.join(UNFINISHED);
        let unwritable = |cause: std::io::Error| cannot_write(path, &cause);
        fs::create_dir_all(&aside).map_err(unwritable)?;
        let mut journal = File::options()
            .create(true)
            .append(true)
            .read(true)
            .open(aside.join(JOURNAL))
            .map_err(unwritable)?;
        if let Err(fs::TryLockError::WouldBlock) = journal.try_lock() {
            return Err(Diagnostic::error(FolderBusy { folder: path.to_owned() }).hint(WaitOrChooseFolder {}));
        }
        let noted = std::io::read_to_string(&journal).map_err(unwritable)?;
        let noted = noted
            .lines()
            .filter_map(|line| Written::from_parts(line.split(' ').collect::<Vec<_>>().try_into().ok()?));
        let listed = in_manifest(&path.join(MANIFEST));
        if !is_proof {
            fs::write(aside.join(DATE), date.to_string()).map_err(unwritable)?;
            journal
                .write_all(listed.iter().map(Written::line).collect::<String>().as_bytes())
                .map_err(unwritable)?;
            // The manifest goes last, since it marks the others as ours.
            for report in REPORTS.iter().rev().map(|name| path.join(name)).filter(|report| report.exists()) {
                remove_file(&report).map_err(|cause| cannot_remove(&report, &cause))?;
            }
        }
        let inputs = listed.iter().map(|written| written.inputs.clone()).collect();
        let earlier =
            listed.into_iter().chain(noted).map(|written| (written.file.clone(), written)).collect();
        Ok(Self { path: path.to_owned(), journal, earlier, listed: inputs, is_proof })
    }

    /// Whether the last finished run made just the letters with these inputs.
    pub fn had_letters(&self, inputs: impl Iterator<Item = String>) -> bool {
        inputs.collect::<HashSet<_>>() == self.listed
    }

    /// Returns whether there were any.
    pub fn remove_print_files(&self) -> Result<bool, Diagnostic> {
        let files = super::print::files_in(&self.path);
        for file in &files {
            remove_file(file).map_err(|cause| cannot_remove(file, &cause))?;
        }
        Ok(!files.is_empty())
    }

    /// The letter, if it was made from the same inputs and is still whole.
    pub fn finished(&self, file: &str, inputs: &str) -> Option<Written> {
        let written = self.earlier.get(file).filter(|written| written.inputs == inputs)?;
        (checksum(&fs::read(self.path.join(file)).ok()?) == written.checksum).then(|| written.clone())
    }

    pub fn add(&self, written: &Written, bytes: &[u8]) -> Result<(), Diagnostic> {
        let (aside, target) = (self.path.join(UNFINISHED).join(&written.file), self.path.join(&written.file));
        // Invoices are named by customer number too.
        let is_ours = |old: Vec<u8>| old.is_empty() || old.windows(CREATOR.len()).any(|part| part == CREATOR);
        if !self.earlier.contains_key(&written.file) && !fs::read(&target).map_or(true, is_ours) {
            return Err(would_be_lost(target));
        }
        (fs::write(&aside, bytes).and_then(|()| rename(&aside, &target)))
            .and_then(|()| (&self.journal).write_all(written.line().as_bytes()))
            .map_err(|cause| cannot_write(&target, &cause))
    }

    /// A letter that took the place of a different one from an earlier run.
    pub fn first_changed<'w>(&self, written: &'w [Written]) -> Option<&'w str> {
        let differs =
            |new: &&Written| self.earlier.get(&new.file).is_some_and(|old| old.checksum != new.checksum);
        written.iter().find(differs).map(|new| new.file.as_str())
    }

    /// Letters of an earlier run whose customers are not in this one.
    pub fn leftovers(&self, written: &[Written]) -> Vec<&str> {
        let current: HashSet<&str> = written.iter().map(|written| written.file.as_str()).collect();
        let mut files: Vec<&str> = self
            .earlier
            .keys()
            .map(String::as_str)
            .filter(|file| !current.contains(file) && self.path.join(file).is_file())
            .collect();
        files.sort_unstable();
        files
    }

    pub fn close(self, reports: Vec<(&'static str, Vec<u8>)>) -> Result<(), Diagnostic> {
        let reports: Vec<_> =
            reports.into_iter().map(|(name, bytes)| (self.path.join(name), bytes)).collect();
        replace_together(&reports)?;
        drop(self.journal);
        if self.is_proof && Self::unfinished_date(&self.path).is_some() {
            return Ok(());
        }
        remove_folder(&self.path.join(UNFINISHED)).map_err(|cause| cannot_remove(&self.path, &cause))
    }
}

/// Without a manifest of ours, files of these names are someone else's.
fn refuse_foreign_reports(path: &Path) -> Result<(), Diagnostic> {
    let manifest = fs::read(path.join(MANIFEST)).unwrap_or_default();
    if manifest.starts_with(MANIFEST_START.as_bytes()) || path.join(UNFINISHED).exists() {
        return Ok(());
    }
    REPORTS
        .iter()
        .map(|name| path.join(name))
        .find(|file| file.exists())
        .map_or(Ok(()), |file| Err(would_be_lost(file)))
}

fn would_be_lost(file: PathBuf) -> Diagnostic {
    Diagnostic::error(ForeignFile { file }).hint(MoveItOrChooseFolder {})
}

messages! {
    FolderBusy { folder: PathBuf } {
        en: "another run is writing to {folder}";
        de: "Ein anderer Lauf schreibt gerade nach {folder}";
    }
    WaitOrChooseFolder {} {
        en: "wait for it, or choose another --out";
        de: "Warten Sie, bis er fertig ist, oder wählen Sie mit --out einen anderen Ordner.";
        form: "Warten Sie, bis er fertig ist.";
        remedy: Remedy::Choose(Choice::Out);
    }
    ForeignFile { file: PathBuf } {
        en: "{file} is not as a run of letters left it, and would be overwritten";
        de: "{file} stammt so nicht aus einem Brieflauf und würde überschrieben";
    }
    MoveItOrChooseFolder {} {
        en: "move it away, or choose another --out";
        de: "Verschieben Sie die Datei, oder wählen Sie mit --out einen anderen Ordner.";
        form: "Verschieben Sie die Datei.";
        remedy: Remedy::Choose(Choice::Out);
    }
}
