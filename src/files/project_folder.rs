//! The folder that a tariff and its templates may read from.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::failure::cannot_read;
use super::text::{read_bytes, read_source, source_of};
use crate::diagnostic::{Diagnostic, Placed, Source};
use crate::message::messages;

#[derive(Clone, Debug)]
pub struct ProjectFolder {
    root: PathBuf,
    unsaved: Unsaved,
}

/// What an editor holds and has not saved yet. It counts in the place of the file, which need not exist.
#[derive(Clone, Debug, Default)]
pub struct Unsaved(Arc<HashMap<PathBuf, String>>);

impl Unsaved {
    pub fn new(texts: impl Iterator<Item = (PathBuf, String)>) -> Self {
        Self(Arc::new(texts.filter_map(|(path, text)| Some((real_path(&path)?, text))).collect()))
    }

    fn text(&self, path: &Path) -> Option<&String> {
        if self.0.is_empty() { None } else { self.0.get(&real_path(path)?) }
    }
}

/// `path` without links and `..`. Its end need not exist, but may then hold no `..`.
pub fn real_path(path: &Path) -> Option<PathBuf> {
    let path = Path::new(".").join(path);
    if !cfg!(windows) {
        return resolved(&path);
    }
    // Windows takes `..` by the letter, and has drives on which it resolves nothing.
    let path = std::path::absolute(path).ok()?;
    resolved(&path).or(Some(path))
}

/// The real path of something that must be there.
fn existing(path: &Path) -> Result<PathBuf, Diagnostic> {
    let real = path.metadata().and_then(|_| real_path(path).ok_or(ErrorKind::NotFound.into()));
    real.map_err(|cause| cannot_read(path, &cause))
}

fn resolved(path: &Path) -> Option<PathBuf> {
    let (known, real) = path.ancestors().find_map(|known| Some((known, known.canonicalize().ok()?)))?;
    let mut rest = path.strip_prefix(known).ok()?.components();
    rest.try_fold(real, |real, part| matches!(part, Component::Normal(_)).then(|| real.join(part)))
}

impl ProjectFolder {
    /// `root`, or the tariff's own folder when it lies elsewhere.
    pub fn around(tariff: &Path, root: &Path, unsaved: &Unsaved) -> Result<Self, Diagnostic> {
        let file = match real_path(tariff).filter(|_| unsaved.text(tariff).is_some()) {
            Some(file) => file,
            None => existing(tariff)?,
        };
        let root = real_path(root).filter(|root| file.starts_with(root));
        let root = root.unwrap_or_else(|| file.parent().unwrap_or(&file).to_owned());
        Ok(Self { root, unsaved: unsaved.clone() })
    }

    pub fn at(root: &Path) -> Result<Self, Diagnostic> {
        Ok(Self { root: existing(root)?, unsaved: Unsaved::default() })
    }

    pub fn read_source(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        match self.unsaved.text(path) {
            Some(text) => Ok(source_of(path, text.as_bytes())),
            None => read_source(path),
        }
    }

    pub fn read_bytes(&self, path: &Path, most_megabytes: u64) -> Result<Vec<u8>, Diagnostic> {
        match self.unsaved.text(path) {
            Some(text) => Ok(text.clone().into_bytes()),
            None => read_bytes(path, most_megabytes),
        }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The path that `file` means by `named`. It need not exist yet.
    pub fn beside(&self, file: &Path, named: &str) -> Result<PathBuf, Diagnostic> {
        self.inside(file.parent().unwrap_or(Path::new("")).join(named.replace('\\', "/")))
    }

    /// The text file that `file` names, with its path.
    pub fn read_named(
        &self,
        file: &Path,
        named: &Placed<String>,
    ) -> Result<(Arc<Source>, PathBuf), Diagnostic> {
        let path = self.named(file, named)?.value;
        Ok((self.read_source(&path).map_err(|fault| fault.at(&named.place))?, path))
    }

    /// Like `beside`, for a path typed in `file`, which keeps its place.
    pub fn named(&self, file: &Path, named: &Placed<String>) -> Result<Placed<PathBuf>, Diagnostic> {
        Ok(Placed {
            value: self.beside(file, named).map_err(|fault| fault.at(&named.place))?,
            place: named.place.clone(),
        })
    }

    /// Refuses a path that leaves the project, be it through `..` or a link.
    pub fn inside(&self, path: PathBuf) -> Result<PathBuf, Diagnostic> {
        if real_path(&path).is_some_and(|real| real.starts_with(&self.root)) {
            return Ok(path);
        }
        Err(Diagnostic::error(OutsideProject { path }).hint(MoveIntoProject { root: self.root.clone() }))
    }
}

messages! {
    OutsideProject { path: PathBuf } {
        en: "{path} lies outside the project folder";
        de: "{path} liegt außerhalb des Projektordners";
    }
    MoveIntoProject { root: PathBuf } {
        en: "move it into {root}, or run from a folder that holds both";
        de: "Verschieben Sie die Datei nach {root}, oder starten Sie in einem Ordner, der beide enthält.";
    }
}
