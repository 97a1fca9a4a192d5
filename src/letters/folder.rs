//! The output folder of a run. A letter is written aside and then renamed, and a journal notes each one that is done.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use crate::diagnostic::Diagnostic;
use crate::files::table::text_rows;
use crate::files::{checksum, failure, replace_together};

const MANIFEST: &str = "manifest.csv";
/// All that describes a finished run. None of it may outlive the letters that it describes.
const REPORTS: [&str; 4] = [MANIFEST, "summary.txt", "rejects.csv", "billing.csv"];
const UNFINISHED: &str = ".unfinished";
const JOURNAL: &str = "journal";
const DATE: &str = "date";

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

    /// A proof writes single letters, and leaves the reports of the whole run alone.
    pub fn open(path: &Path, date: Date, is_proof: bool) -> Result<Self, Diagnostic> {
        let (aside, unwritable) =
            (path.join(UNFINISHED), |cause: std::io::Error| failure("write", path, &cause));
        fs::create_dir_all(&aside).map_err(unwritable)?;
        let mut journal = File::options()
            .create(true)
            .append(true)
            .read(true)
            .open(aside.join(JOURNAL))
            .map_err(unwritable)?;
        if let Err(fs::TryLockError::WouldBlock) = journal.try_lock() {
            return Err(Diagnostic::error(format!("another run is writing to {}", path.display()))
                .hint("wait for it, or choose another --out"));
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
            // Without a manifest of ours, files of these names are someone else's.
            let reports = REPORTS
                .iter()
                .rev()
                .map(|name| path.join(name))
                .filter(|report| report.exists() && !listed.is_empty());
            super::print::files_in(path)
                .into_iter()
                .chain(reports)
                .try_for_each(fs::remove_file)
                .map_err(unwritable)?;
        }
        let earlier =
            listed.into_iter().chain(noted).map(|written| (written.file.clone(), written)).collect();
        Ok(Self { path: path.to_owned(), journal, earlier, is_proof })
    }

    /// The letter, if it was made from the same inputs and is still whole.
    pub fn finished(&self, file: &str, inputs: &str) -> Option<Written> {
        let written = self.earlier.get(file).filter(|written| written.inputs == inputs)?;
        (checksum(&fs::read(self.path.join(file)).ok()?) == written.checksum).then(|| written.clone())
    }

    pub fn add(&self, written: &Written, bytes: &[u8]) -> Result<(), Diagnostic> {
        let (aside, target) =
            (self.path.join(UNFINISHED).join(&written.checksum), self.path.join(&written.file));
        (fs::write(&aside, bytes).and_then(|()| fs::rename(&aside, &target)))
            .and_then(|()| (&self.journal).write_all(written.line().as_bytes()))
            .map_err(|cause| failure("write", &target, &cause))
    }

    /// A letter that took the place of a different one from an earlier run.
    pub fn first_changed<'w>(&self, written: &'w [Written]) -> Option<&'w str> {
        let differs =
            |new: &&Written| self.earlier.get(&new.file).is_some_and(|old| old.checksum != new.checksum);
        written.iter().find(differs).map(|new| new.file.as_str())
    }

    /// Letters of an earlier run whose customers are not in this one.
    pub fn leftovers(&self, written: &[Written]) -> Vec<&str> {
        let current: std::collections::HashSet<&str> =
            written.iter().map(|written| written.file.as_str()).collect();
        let mut files: Vec<&str> = self
            .earlier
            .keys()
            .map(String::as_str)
            .filter(|file| !current.contains(file) && self.path.join(file).exists())
            .collect();
        files.sort_unstable();
        files
    }

    pub fn close(self, reports: Vec<(&'static str, String)>) -> Result<(), Diagnostic> {
        replace_together(
            &reports
                .into_iter()
                .map(|(name, text)| (self.path.join(name), text.into_bytes()))
                .collect::<Vec<_>>(),
        )?;
        drop(self.journal);
        if self.is_proof && Self::unfinished_date(&self.path).is_some() {
            return Ok(());
        }
        fs::remove_dir_all(self.path.join(UNFINISHED))
            .map_err(|cause| failure("clean up", &self.path, &cause))
    }
}
