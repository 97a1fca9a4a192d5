//! The input files of a version, by their paths in the project.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path};

use super::{INPUTS, Version};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::{failure, files_under};
use crate::render::Assets;
use crate::tariff::Tariff;

#[derive(Default)]
pub struct Inputs {
    pub entry: String,
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Inputs {
    pub fn of(tariff: &Tariff) -> Outcome<Self> {
        let folder = tariff.path.parent().unwrap_or(Path::new(""));
        let real =
            Path::new(".").join(folder).canonicalize().map_err(|cause| failure("read", folder, &cause))?;
        let in_project = |file: &Path| -> Option<String> {
            let path = real.strip_prefix(tariff.project.root()).ok()?.join(file.strip_prefix(folder).ok()?);
            let mut parts = Vec::new();
            for component in path.components() {
                match component {
                    Component::Normal(name) => parts.push(name.to_str()?),
                    Component::ParentDir => drop(parts.pop()?),
                    Component::CurDir => {}
                    Component::RootDir | Component::Prefix(_) => return None,
                }
            }
            Some(parts.join("/"))
        };
        let mut inputs = Self::default();
        for file in tariff.files() {
            let name = in_project(&file).ok_or_else(|| {
                Diagnostic::error(format!("{} cannot be archived", file.display()))
                    .hint("name it by a path relative to the tariff")
            })?;
            if file == tariff.path {
                inputs.entry.clone_from(&name);
            }
            inputs.files.insert(name, std::fs::read(&file).map_err(|cause| failure("read", &file, &cause))?);
        }
        inputs
            .files
            .extend(Assets::of(&tariff.project)?.own_files().map(|(name, bytes)| (name, bytes.to_vec())));
        Ok(inputs)
    }

    pub fn frozen_in(version: &Version) -> Result<Self, Diagnostic> {
        let read = |(name, path): (String, std::path::PathBuf)| {
            Ok((name, std::fs::read(&path).map_err(|cause| failure("read", &path, &cause))?))
        };
        let files = files_under(&version.folder.join(INPUTS))?
            .into_iter()
            .map(read)
            .collect::<Result<_, Diagnostic>>()?;
        Ok(Self { entry: version.manifest.entry.clone(), files })
    }

    pub fn differing_from(&self, version: &Version) -> Result<Vec<String>, Diagnostic> {
        let then = Self::frozen_in(version)?.files;
        let names: BTreeSet<&String> = then.keys().chain(self.files.keys()).collect();
        Ok(names.into_iter().filter(|name| then.get(*name) != self.files.get(*name)).cloned().collect())
    }
}

impl Version {
    /// The input files that differ from those of an earlier version.
    pub fn files_changed_since(&self, earlier: &Self) -> Result<Vec<String>, Diagnostic> {
        Inputs::frozen_in(self)?.differing_from(earlier)
    }
}
