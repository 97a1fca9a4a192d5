//! Replaces files without ever leaving half of one.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::failure;
use crate::diagnostic::Diagnostic;

/// Writes all files beside their targets first, so that a full disk replaces none. Other files stay.
pub fn replace_together(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    let staged = files
        .iter()
        .map(|(path, bytes)| stage(path, bytes).map_err(|cause| failure("write", path, &cause)))
        .collect::<Result<Vec<_>, _>>()?;
    for (file, (path, _)) in staged.into_iter().zip(files) {
        file.persist(path).map_err(|refusal| {
            failure("replace", path, &refusal.error).hint("close the file if another program has it open")
        })?;
    }
    Ok(())
}

fn stage(path: &Path, bytes: &[u8]) -> std::io::Result<NamedTempFile> {
    if path.is_dir() {
        return Err(std::io::ErrorKind::IsADirectory.into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened like any other file: a temporary file's private permissions would lock out a web server.
    let mut file =
        tempfile::Builder::new().prefix(".preisblatt").make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file)
}

/// Indented, with a line end.
pub fn json_bytes(data: &impl serde::Serialize) -> Vec<u8> {
    format!("{:#}\n", serde_json::json!(data)).into_bytes()
}
