//! What a run has left in its folder.

use std::path::PathBuf;

use jiff::civil::Date;

use super::{PRICE_LETTERS, usual_folder};
use crate::archive::{SHEET_PDF, SettlementRecord, Version};
use crate::diagnostic::Diagnostic;
use crate::files::table::text_rows;
use crate::files::{cannot_read, files_under, read_source};
use crate::letters::Folder;
use crate::letters::names::{BILLING, MANIFEST, PAGE_LIST, PRINT_FOLDER, REJECTS, REPORT, SUMMARY};
use crate::project::Project;

const REPORTS: [&str; 5] = [BILLING, REPORT, REJECTS, PAGE_LIST, MANIFEST];

pub struct FinishedRun {
    /// From the project's folder.
    pub folder: PathBuf,
    pub letters: usize,
    pub summary: Vec<String>,
    /// By their paths in the folder.
    pub print_files: Vec<String>,
    pub reports: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LettersStanding {
    NotStarted,
    Unfinished,
    Written,
    /// Written before the period was corrected.
    Outdated,
}

impl Project<'_> {
    /// The letters about a period's prices, in their usual folder.
    pub fn written_letters(&self, tariff: &str, from: Date) -> Option<FinishedRun> {
        self.finished_run(usual_folder(tariff, from, PRICE_LETTERS))
    }

    /// How far those letters are. `published` is the period's valid version.
    pub(in crate::project) fn letters_standing(
        &self,
        tariff: &str,
        from: Date,
        published: Option<&Version>,
    ) -> LettersStanding {
        let folder = self.path(usual_folder(tariff, from, PRICE_LETTERS));
        if Folder::unfinished_date(&folder).is_some() {
            return LettersStanding::Unfinished;
        }
        let written = |path: PathBuf| path.metadata().and_then(|data| data.modified()).ok();
        let Some(letters) = written(folder.join(MANIFEST)) else { return LettersStanding::NotStarted };
        // By the times of the files, so it is a reason to warn and no more.
        let correction = published.filter(|version| version.is_correction());
        match correction.and_then(|version| written(version.folder.join(SHEET_PDF))) {
            Some(corrected) if letters < corrected => LettersStanding::Outdated,
            _ => LettersStanding::Written,
        }
    }

    /// `None` if its folder has been moved or deleted.
    pub fn settled_letters(&self, record: &SettlementRecord) -> Option<FinishedRun> {
        self.register_of(record)?;
        self.finished_run(record.folder.as_ref()?.into())
    }

    /// One of its print files or reports.
    pub fn file_of_run(&self, run: &FinishedRun, name: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        let Some(name) = run.print_files.iter().chain(&run.reports).find(|own| *own == name) else {
            return Ok(None);
        };
        let path = self.own_path(&run.folder.join(name))?;
        std::fs::read(&path).map(Some).map_err(|cause| cannot_read(&path, &cause))
    }

    fn finished_run(&self, folder: PathBuf) -> Option<FinishedRun> {
        let read = |name: &str| read_source(&self.own_path(&folder.join(name)).ok()?).ok();
        let path = self.own_path(&folder).ok()?;
        let printed = files_under(&path.join(PRINT_FOLDER)).unwrap_or_default().into_iter();
        let print_files = printed
            .filter(|(name, _)| name.ends_with(".pdf"))
            .map(|(name, _)| format!("{PRINT_FOLDER}/{name}"));
        Some(FinishedRun {
            letters: text_rows(&read(MANIFEST)?.text).ok()?.len().saturating_sub(1),
            summary: read(SUMMARY)
                .map(|source| source.text.lines().map(String::from).collect())
                .unwrap_or_default(),
            print_files: print_files.collect(),
            reports: REPORTS.into_iter().filter(|name| path.join(name).is_file()).map(String::from).collect(),
            folder,
        })
    }
}
