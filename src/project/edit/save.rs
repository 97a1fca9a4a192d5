//! Saving files of the project: all or none, only over what was opened, and so that it can be undone.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::{Change, Stored};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::{self, cannot_remove, read_bytes, remove_file, replace_together};
use crate::message::messages;
use crate::project::Project;

const MOST_MEGABYTES: u64 = 16;

/// No second save may come between the comparison and the writing.
static SAVING: Mutex<()> = Mutex::new(());

#[derive(Clone, Debug)]
pub struct Replacement {
    pub file: PathBuf,
    /// What the file must still be.
    pub old: Stored,
    pub new: Stored,
}

/// The files that one save changed. It may be none.
#[derive(Clone, Debug)]
pub struct Saved(pub Vec<Replacement>);

impl Project<'_> {
    /// The file need not exist, but must lie in the project.
    pub fn stored(&self, file: &Path) -> Result<Stored, Diagnostic> {
        let path = self.own_path(file)?;
        Ok(Stored { bytes: path.exists().then(|| read_bytes(&path, MOST_MEGABYTES)).transpose()? })
    }

    /// Changes a TOML file and saves it at once.
    pub fn edit(&self, file: &Path, changes: &[Change]) -> Outcome<Saved> {
        let old = self.stored(file)?;
        let text = changes.iter().try_fold(old.text(), |text, change| change.apply(&text))?;
        self.save(vec![Replacement { file: file.to_owned(), new: old.with_text(&text), old }])
    }

    pub fn save(&self, mut replacements: Vec<Replacement>) -> Outcome<Saved> {
        let _alone = SAVING.lock().unwrap_or_else(PoisonError::into_inner);
        replacements.retain(|each| each.old != each.new);
        Report::all(replacements.iter().map(|each| self.refuse_if_changed(each)))?;
        let (mut written, mut removed) = (Vec::new(), Vec::new());
        for Replacement { file, new, .. } in &replacements {
            let path = self.own_path(file)?;
            match &new.bytes {
                // A link stays a link: it is its target that is replaced.
                Some(bytes) => written.push((path.canonicalize().unwrap_or(path), bytes.clone())),
                None => removed.push(path),
            }
        }
        replace_together(&written)?;
        for path in removed {
            remove_file(&path).map_err(|cause| cannot_remove(&path, &cause))?;
        }
        Ok(Saved(replacements))
    }

    pub fn undo(&self, saved: &Saved) -> Outcome<Saved> {
        let backwards = |each: &Replacement| Replacement {
            file: each.file.clone(),
            old: each.new.clone(),
            new: each.old.clone(),
        };
        self.save(saved.0.iter().map(backwards).collect())
    }

    /// Refuses a path that leaves the project, be it through `..` or a link.
    pub fn own_path(&self, file: &Path) -> Result<PathBuf, Diagnostic> {
        files::ProjectFolder::at(&self.path("."))?.inside(self.path(file))
    }

    fn refuse_if_changed(&self, replacement: &Replacement) -> Result<(), Diagnostic> {
        let Replacement { file, old, .. } = replacement;
        if self.stored(file)? != *old {
            return Err(Diagnostic::error(ChangedMeanwhile { file: file.clone() }));
        }
        // Renaming over a file would pass over its protection.
        if self.path(file).metadata().is_ok_and(|data| data.permissions().readonly()) {
            return Err(Diagnostic::error(WriteProtected { file: file.clone() }));
        }
        Ok(())
    }
}

messages! {
    ChangedMeanwhile { file: PathBuf } {
        en: "{file} has been changed elsewhere meanwhile, so nothing was written";
        de: "{file} wurde inzwischen an anderer Stelle geändert, daher wurde nichts geschrieben";
    }
    WriteProtected { file: PathBuf } {
        en: "{file} is write-protected, so nothing was written";
        de: "{file} ist schreibgeschützt, daher wurde nichts geschrieben";
    }
}
