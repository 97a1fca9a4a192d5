//! The folder that a tariff and its templates may read from.

use std::path::{Component, Path, PathBuf};

use super::failure;
use crate::diagnostic::{Diagnostic, Placed};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Project {
    root: PathBuf,
}

impl Project {
    /// The current directory, or the tariff's own folder when it lies elsewhere.
    pub fn of(tariff: &Path) -> Result<Self, Diagnostic> {
        let file = tariff.canonicalize().map_err(|cause| failure("read", tariff, &cause))?;
        let current = Path::new(".").canonicalize().ok().filter(|current| file.starts_with(current));
        Ok(Self { root: current.unwrap_or_else(|| file.parent().unwrap_or(&file).to_owned()) })
    }

    pub fn at(root: &Path) -> Result<Self, Diagnostic> {
        Ok(Self { root: root.canonicalize().map_err(|cause| failure("read", root, &cause))? })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The path that `file` means by `named`. It need not exist yet.
    pub fn beside(&self, file: &Path, named: &str) -> Result<PathBuf, Diagnostic> {
        self.inside(file.parent().unwrap_or(Path::new("")).join(named.replace('\\', "/")))
    }

    /// The same for a path typed in `file`, which keeps its place.
    pub fn named(&self, file: &Path, named: &Placed<String>) -> Result<Placed<PathBuf>, Diagnostic> {
        Ok(Placed {
            value: self.beside(file, named).map_err(|fault| fault.at(&named.place))?,
            place: named.place.clone(),
        })
    }

    /// Refuses a path that leaves the project, be it through `..` or a link.
    pub fn inside(&self, path: PathBuf) -> Result<PathBuf, Diagnostic> {
        let absolute = std::path::absolute(&path).map_err(|cause| failure("read", &path, &cause))?;
        let stays = absolute.ancestors().find_map(|known| {
            let real = known.canonicalize().ok()?;
            let mut rest = absolute.strip_prefix(known).ok()?.components();
            Some(real.starts_with(&self.root) && rest.all(|part| matches!(part, Component::Normal(_))))
        });
        if stays == Some(true) {
            return Ok(path);
        }
        Err(Diagnostic::error(format!("{} lies outside the project folder", path.display()))
            .hint(format!("move it into {}, or run from a folder that holds both", self.root.display())))
    }
}
