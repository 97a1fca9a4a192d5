//! Files to start from: a starter project, and copies of the templates. Neither job overwrites anything.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::Project;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::create_together;
use crate::message::messages;
use crate::render::DEFAULT_TEMPLATES;
use crate::tariff::starters::Starter;

const TEMPLATE_FOLDER: &str = "templates";

impl Project<'_> {
    /// Writes a starter into `folder`, with comments in the project's language. Returns the files written.
    pub fn init(&self, folder: &Path, starter: &Starter) -> Outcome<Vec<PathBuf>> {
        let files = starter.files().map(|file| (file.path, file.text(self.language).into_bytes()));
        self.write_new(folder, files)
    }

    /// Copies the default templates named, or else all, to where they replace the built-in ones.
    pub fn copy_templates(&self, names: &[String]) -> Outcome<Vec<PathBuf>> {
        let names: IndexSet<&String> = names.iter().collect();
        let mut chosen = Report::all(names.into_iter().map(|name| default_template(name)))?;
        if chosen.is_empty() {
            chosen = DEFAULT_TEMPLATES.to_vec();
        }
        self.write_new(
            Path::new(TEMPLATE_FOLDER),
            chosen.into_iter().map(|(name, bytes)| (name, bytes.to_vec())),
        )
    }

    fn write_new(
        &self,
        folder: &Path,
        files: impl Iterator<Item = (&'static str, Vec<u8>)>,
    ) -> Outcome<Vec<PathBuf>> {
        let files: Vec<_> = files.map(|(name, bytes)| (self.path(folder).join(name), bytes)).collect();
        let paths: Vec<PathBuf> = files.iter().map(|(path, _)| path.clone()).collect();
        let present: Vec<PathBuf> =
            paths.iter().filter(|path| path.symlink_metadata().is_ok()).cloned().collect();
        if !present.is_empty() {
            return Err(Diagnostic::error(StarterFilesExist { present })
                .hint(MoveOrStartElsewhere {})
                .into());
        }
        create_together(&files)?;
        Ok(paths)
    }
}

fn default_template(name: &str) -> Result<(&'static str, &'static [u8]), Diagnostic> {
    DEFAULT_TEMPLATES.iter().find(|(known, _)| *known == name).copied().ok_or_else(|| {
        Diagnostic::error(NoDefaultTemplate { name: name.to_owned() })
            .suggest(name, DEFAULT_TEMPLATES.iter().map(|(known, _)| known))
    })
}

messages! {
    StarterFilesExist { present: Vec<PathBuf> } {
        en: "nothing was written, since this exists already: {present}";
        de: "Es wurde nichts geschrieben, denn das gibt es schon: {present}";
    }
    MoveOrStartElsewhere {} {
        en: "move it away, or choose another folder";
        de: "Verschieben Sie das Vorhandene, oder wählen Sie einen anderen Ordner.";
    }
    NoDefaultTemplate { name: String } {
        en: "there is no template `{name}`";
        de: "Die Vorlage `{name}` gibt es nicht";
    }
}
