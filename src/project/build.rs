//! Tariffs into price sheets.

use std::path::PathBuf;

use jiff::civil::Date;
use rayon::prelude::*;

use super::Project;
use super::sheet::PeriodSheet;
use crate::diagnostic::{Outcome, Report};
use crate::files::{json_bytes, replace_together};
use crate::tariff::Tariff;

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
        let tariffs: Vec<Outcome<Tariff>> =
            self.find(&request.paths)?.iter().map(|file| self.open(file, request.on)).collect();
        let mut sheets = Vec::new();
        for tariff in &tariffs {
            let tariff = tariff.as_ref().map_err(Report::clone);
            sheets.push(tariff.and_then(|tariff| self.sheet(tariff, request.on, request.is_draft)));
        }
        // Typesetting is nearly all of the time, so the cores share it.
        let rendered: Vec<_> =
            sheets.into_par_iter().map(|sheet| sheet.and_then(|sheet| Ok((sheet.files()?, sheet)))).collect();
        let placed = rendered.into_iter().map(|rendered| {
            let (files, sheet) = rendered?;
            self.with_paths(files, &sheet, request)
        });
        let files = Report::all(placed)?.concat();
        replace_together(&files)?;
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    fn with_paths(
        &self,
        mut files: Vec<(String, Vec<u8>)>,
        sheet: &PeriodSheet,
        request: &BuildRequest,
    ) -> Outcome<Vec<(PathBuf, Vec<u8>)>> {
        let folder = self.path(&request.out).join(&sheet.name).join(sheet.from.to_string());
        self.refuse_archive_as_output(&folder)?;
        // Data from an earlier build would no longer be that of the sheet beside it.
        if request.with_data || folder.join(DATA).exists() {
            files.push((DATA.into(), json_bytes(&sheet.document)));
        }
        Ok(files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)).collect())
    }
}
