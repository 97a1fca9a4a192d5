//! One series of a download into a series file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;

use super::update::{Merging, NewValues, SeriesUpdate, existing};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::table::HiddenColumnsRead;
use crate::message::{Choice, Remedy, messages};
use crate::project::{Project, TARIFF_FOLDER};
use crate::series::Provenance;
use crate::series::download::{Download, DownloadOptions, FoundSeries};

#[derive(Clone)]
pub struct DownloadRequest {
    pub file: PathBuf,
    /// Counts in the place of the file, which then only gives the name.
    pub content: Option<Arc<[u8]>>,
    pub options: DownloadOptions,
}

pub enum ImportTarget {
    /// A series in `tariffs/indices/`.
    Name(String),
    File(PathBuf),
}

pub struct ImportRequest {
    pub download: DownloadRequest,
    /// Its code, or words from its label.
    pub series: Option<String>,
    pub target: ImportTarget,
    /// These four are recorded in the place of what the download says.
    pub source: Option<String>,
    pub table: Option<String>,
    pub code: Option<String>,
    pub retrieved: Option<Date>,
    /// For a download that states none.
    pub base: Option<String>,
    pub merging: Merging,
}

impl Project<'_> {
    pub fn read_download(&self, request: &DownloadRequest) -> Outcome<Download> {
        let (name, bytes) = self.read_table(&request.file, request.content.as_deref())?;
        let download = Download::read(&name, bytes, &request.options)?;
        if !download.hidden_columns.is_empty() {
            self.warn(HiddenColumnsRead { file: name, headers: download.hidden_columns.clone() });
        }
        Ok(download)
    }

    pub fn import_series(&self, request: ImportRequest) -> Outcome<Vec<SeriesUpdate>> {
        let path = match &request.target {
            ImportTarget::File(file) => self.path(file),
            ImportTarget::Name(name) => self
                .path(TARIFF_FOLDER)
                .join("indices")
                .join(format!("{}.csv", name.trim_end_matches(".csv"))),
        };
        let download = self.read_download(&request.download)?;
        // Next year's import into the same file need not name the series again.
        let known = existing(&path)?;
        let recorded = known.latest().map(|(_, latest)| latest.provenance.code.as_str());
        let found =
            download.choose(request.series.as_deref().or(recorded.filter(|_| download.series.len() > 1)))?;
        let merging = request.merging;
        self.update_series(&[self.new_values(path, &download, found, request)?], merging)
    }

    pub(super) fn new_values(
        &self,
        path: PathBuf,
        download: &Download,
        found: &FoundSeries,
        request: ImportRequest,
    ) -> Outcome<NewValues> {
        if let (Some(given), Some(own)) = (&request.base, &found.base)
            && given != own
        {
            return Err(
                Diagnostic::error(BaseContradictsFile { given: given.clone(), own: own.clone() }).into()
            );
        }
        let provenance = Provenance {
            base: found.base.clone().or(request.base).unwrap_or_default(),
            source: request.source.unwrap_or_else(|| download.source.clone()),
            table: request
                .table
                .or(table_in_name(download, &request.download.file))
                .unwrap_or(download.table.clone()),
            code: request.code.or(download.is_genesis.then(|| found.code.clone())).unwrap_or_default(),
        };
        let retrieved = request.retrieved.or(download.retrieved).unwrap_or(self.today);
        Ok(NewValues { path, values: found.values.clone(), provenance, retrieved })
    }
}

/// A download is named like 61111-0002_de_flat.zip, which completes the statistic's number inside it.
fn table_in_name(download: &Download, file: &Path) -> Option<String> {
    let name = file.file_name()?.to_string_lossy();
    let start = name.find(&format!("{}-", download.table))?;
    let number = name.get(start..start + "61111-0002".len())?;
    (download.is_genesis && number.bytes().filter(u8::is_ascii_digit).count() == 9).then(|| number.to_owned())
}

messages! {
    BaseContradictsFile { given: String, own: String } {
        en: "--base says {given}, but the file says {own}";
        de: "--base nennt {given}, die Datei aber {own}";
        form: "Angegeben ist {given}, die Datei nennt aber {own}";
        remedy: Remedy::Choose(Choice::IndexBase);
    }
}
