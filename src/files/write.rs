//! Replaces files without ever leaving half of one.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::failure::{CloseOtherProgram, cannot_write, is_in_use, refuse_device, system_cause};
use super::patience::{again_while, patiently, remove_file, rename};
use super::project_folder::real_path;
use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};

/// Writes all files beside their targets first, so that a full disk replaces none. Other files stay.
pub fn replace_together(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    let staged = stage_all(files)?;
    for (path, _) in files {
        refuse_if_in_use(path)?;
    }
    for (index, (file, (path, _))) in staged.into_iter().zip(files).enumerate() {
        let Err(refusal) = rename(&file, path) else { continue };
        let fault = cannot_replace(path, &refusal);
        let replaced: Vec<PathBuf> = files[..index].iter().map(|(path, _)| path.clone()).collect();
        return Err(if replaced.is_empty() { fault } else { fault.hint(AlreadyReplaced { replaced }) });
    }
    Ok(())
}

/// Writes all files or none, and never over one that is there, even if it has only just appeared.
pub fn create_together(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    for (index, (file, (path, _))) in stage_all(files)?.into_iter().zip(files).enumerate() {
        if let Err(refusal) = rename_unless_taken(file, path) {
            for (created, _) in &files[..index] {
                remove_file(created).ok();
            }
            return Err(cannot_write(path, &refusal));
        }
    }
    Ok(())
}

/// Windows does not replace a file that a PDF viewer or Excel has open. Asking first leaves the others as they are.
fn refuse_if_in_use(path: &Path) -> Result<(), Diagnostic> {
    if !cfg!(windows) {
        return Ok(());
    }
    match again_while(is_in_use, || fs::File::options().write(true).open(path)) {
        Err(refusal) if is_in_use(&refusal) => Err(cannot_replace(path, &refusal)),
        _ => Ok(()),
    }
}

fn cannot_replace(path: &Path, refusal: &std::io::Error) -> Diagnostic {
    let cause = system_cause(refusal);
    Diagnostic::error(CannotReplace { path: path.to_owned(), cause }).hint(CloseOtherProgram {})
}

fn rename_unless_taken(staged: TempPath, to: &Path) -> std::io::Result<()> {
    let mut staged = Some(staged);
    patiently(|| {
        let file = staged.take().expect("a refusal hands it back");
        let to = file.with_file_name(to.file_name().unwrap_or_default());
        file.persist_noclobber(to).map_err(|refusal| {
            staged = Some(refusal.path);
            refusal.error
        })
    })
}

fn stage_all(files: &[(PathBuf, Vec<u8>)]) -> Result<Vec<TempPath>, Diagnostic> {
    for (path, _) in files {
        refuse_device(path)?;
    }
    files.iter().map(|(path, bytes)| stage(path, bytes).map_err(|cause| cannot_write(path, &cause))).collect()
}

fn stage(path: &Path, bytes: &[u8]) -> std::io::Result<TempPath> {
    if path.is_dir() {
        return Err(std::io::ErrorKind::IsADirectory.into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // `tempfile` hands paths to Windows as they are, which takes a long one only in its resolved form.
    let folder = real_path(folder).unwrap_or_else(|| folder.to_owned());
    // Opened like any other file: a temporary file's private permissions would lock out a web server.
    let mut file =
        tempfile::Builder::new().prefix(".preisblatt").make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file.into_temp_path())
}

/// Indented, with a line end.
pub fn json_bytes(data: &impl serde::Serialize) -> Vec<u8> {
    format!("{:#}\n", serde_json::json!(data)).into_bytes()
}

messages! {
    CannotReplace { path: PathBuf, cause: Message } {
        en: "cannot replace {path}: {cause}";
        de: "{path} lässt sich nicht ersetzen: {cause}";
    }
    AlreadyReplaced { replaced: Vec<PathBuf> } {
        en: "these are new already, so run again to make the others match: {replaced}";
        de: "Diese Dateien sind schon neu. Starten Sie erneut, damit die übrigen dazu passen: {replaced}";
    }
}
