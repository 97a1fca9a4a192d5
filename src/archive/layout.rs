//! The names and the format of the archive's files. `docs/publishing.md` describes them.

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::files::read_source;
use crate::message::messages;

pub const FORMAT: u32 = 1;
pub const MANIFEST: &str = "version.json";
pub const CHECKSUMS: &str = "SHA256SUMS";
pub const PRICES: &str = "prices.json";
/// The stems of the sheet and the correction notice, each of which is a PDF and a page.
pub const SHEET: &str = "preisblatt";
pub const NOTICE: &str = "korrektur";
pub const SHEET_PDF: &str = "preisblatt.pdf";
/// All that a version has for the public. Its inputs may hold comments and terms that are not.
pub const PUBLIC: [&str; 5] = [SHEET_PDF, "preisblatt.html", "korrektur.pdf", "korrektur.html", PRICES];
pub const LISTING: &str = "index.html";
pub const INPUTS: &str = "inputs";
pub const SETTLEMENTS: &str = "settlements";

/// The folders in a folder that are not hidden, sorted. None if it does not exist.
pub fn folders_in(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten().filter(|entry| entry.path().is_dir());
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| !name.starts_with('.'))
        .collect();
    names.sort();
    names
}

pub fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T, Diagnostic> {
    let damaged = |error: serde_json::Error| {
        Diagnostic::error(ArchiveFileDamaged { path: path.to_owned(), cause: error.to_string() })
            .hint(RestoreIt {})
    };
    let json: serde_json::Value = serde_json::from_str(&read_source(path)?.text).map_err(damaged)?;
    if let Some(format) = json["format"].as_u64().filter(|format| *format > FORMAT.into()) {
        return Err(Diagnostic::error(ArchiveTooNew { path: path.to_owned(), format }));
    }
    serde_json::from_value(json).map_err(damaged)
}

messages! {
    ArchiveFileDamaged { path: PathBuf, cause: String } {
        en: "{path} is damaged: {cause}";
        de: "{path} ist beschädigt ({cause})";
    }
    RestoreIt {} {
        en: "restore it from your backup";
        de: "Stellen Sie die Datei aus Ihrer Sicherung wieder her.";
    }
    ArchiveTooNew { path: PathBuf, format: u64 } {
        en: "{path} has format {format} and needs a newer preisblatt";
        de: "{path} hat das Format {format} und braucht ein neueres preisblatt";
    }
}
