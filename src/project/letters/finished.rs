//! What a run has left in its folder.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use crate::archive::SettlementRecord;
use crate::diagnostic::Diagnostic;
use crate::files::table::text_rows;
use crate::files::{cannot_read, files_under, read_source};
use crate::project::{OUT_FOLDER, Project};

const MANIFEST: &str = "manifest.csv";
const SUMMARY: &str = "summary.txt";
const REPORTS: [&str; 5] = ["billing.csv", "report.xlsx", "rejects.csv", "print-pages.csv", MANIFEST];
const PRINT_FOLDER: &str = "print";

pub struct FinishedRun {
    /// From the project's folder.
    pub folder: PathBuf,
    pub letters: usize,
    pub summary: Vec<String>,
    /// By their paths in the folder.
    pub print_files: Vec<String>,
    pub reports: Vec<String>,
}

impl Project<'_> {
    /// The letters about a period's prices, in their usual folder.
    pub fn written_letters(&self, tariff: &str, from: Date) -> Option<FinishedRun> {
        self.finished_run(Path::new(OUT_FOLDER).join(tariff).join(from.to_string()).join("letters"))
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
