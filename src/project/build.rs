//! Tariffs into price sheets.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::Project;
use crate::diagnostic::{Outcome, Report};
use crate::files::{json_bytes, replace_together};

const DATA: &str = "document.json";

pub struct BuildRequest {
    pub paths: Vec<PathBuf>,
    pub on: Option<Date>,
    pub out: PathBuf,
    pub is_draft: bool,
    pub with_data: bool,
}

impl Project<'_> {
    /// Returns the files written. None is unless every tariff builds.
    pub fn build(&self, request: &BuildRequest) -> Outcome<Vec<PathBuf>> {
        let tariffs = self.find(&request.paths)?;
        let files = Report::all(tariffs.iter().map(|file| self.built_files(file, request)))?.concat();
        replace_together(&files)?;
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    fn built_files(&self, file: &Path, request: &BuildRequest) -> Outcome<Vec<(PathBuf, Vec<u8>)>> {
        let tariff = self.open(file, request.on)?;
        let sheet = self.sheet(&tariff, request.on, request.is_draft)?;
        let folder = self.path(&request.out).join(tariff.name()).join(sheet.from.to_string());
        let mut files = sheet.files()?;
        self.refuse_archive_as_output(&folder)?;
        // Data from an earlier build would no longer be that of the sheet beside it.
        if request.with_data || folder.join(DATA).exists() {
            files.push((DATA.into(), json_bytes(&sheet.document)));
        }
        Ok(files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)).collect())
    }
}
