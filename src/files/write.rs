//! Replaces files without ever leaving half of one.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::TempPath;

use super::failure::{CannotWrite, CloseOtherProgram, DeviceName, cannot_write, may_pass, system_cause};
use super::names::device_in;
use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};

const PAUSES_IN_MILLISECONDS: [u64; 6] = [10, 20, 50, 120, 300, 1000];

/// Writes all files beside their targets first, so that a full disk replaces none. Other files stay.
pub fn replace_together(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    for (index, (file, (path, _))) in stage_all(files)?.into_iter().zip(files).enumerate() {
        let Err(refusal) = rename(&file, path) else { continue };
        let cause = system_cause(&refusal);
        let fault = Diagnostic::error(CannotReplace { path: path.clone(), cause }).hint(CloseOtherProgram {});
        let replaced: Vec<PathBuf> = files[..index].iter().map(|(path, _)| path.clone()).collect();
        return Err(if replaced.is_empty() { fault } else { fault.hint(AlreadyReplaced { replaced }) });
    }
    Ok(())
}

/// Writes all files or none, and never over one that is there, even if it has only just appeared.
pub fn create_together(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    for (index, (file, (path, _))) in stage_all(files)?.into_iter().zip(files).enumerate() {
        if let Err(refusal) = file.persist_noclobber(path) {
            for (created, _) in &files[..index] {
                fs::remove_file(created).ok();
            }
            return Err(cannot_write(path, &refusal.error));
        }
    }
    Ok(())
}

/// On Windows, a virus scanner or the search index holds a new file for a moment, so a refusal is tried again.
pub fn rename(from: &Path, to: &Path) -> std::io::Result<()> {
    patiently(|| fs::rename(from, to), may_pass)
}

fn patiently(
    mut attempt: impl FnMut() -> std::io::Result<()>,
    may_pass: impl Fn(&std::io::Error) -> bool,
) -> std::io::Result<()> {
    for pause in PAUSES_IN_MILLISECONDS {
        match attempt() {
            Err(refusal) if may_pass(&refusal) => std::thread::sleep(Duration::from_millis(pause)),
            result => return result,
        }
    }
    attempt()
}

fn stage_all(files: &[(PathBuf, Vec<u8>)]) -> Result<Vec<TempPath>, Diagnostic> {
    for (path, _) in files.iter().filter(|_| cfg!(windows)) {
        if let Some(name) = device_in(path) {
            let cause = DeviceName { name: name.to_owned() }.into();
            return Err(Diagnostic::error(CannotWrite { path: path.clone(), cause }));
        }
    }
    files.iter().map(|(path, bytes)| stage(path, bytes).map_err(|cause| cannot_write(path, &cause))).collect()
}

fn stage(path: &Path, bytes: &[u8]) -> std::io::Result<TempPath> {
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

#[cfg(test)]
mod tests {
    use std::io::ErrorKind;

    use super::*;

    #[test]
    fn only_a_passing_refusal_is_tried_again() {
        let may_pass = |refusal: &std::io::Error| refusal.kind() == ErrorKind::ResourceBusy;
        let outcome = |mut refusals: Vec<ErrorKind>| {
            let attempt = || refusals.pop().map_or(Ok(()), |kind| Err(kind.into()));
            patiently(attempt, may_pass).map_err(|refusal| refusal.kind())
        };
        assert_eq!(outcome(vec![ErrorKind::ResourceBusy; 2]), Ok(()));
        assert_eq!(outcome(vec![ErrorKind::StorageFull]), Err(ErrorKind::StorageFull));
    }
}
