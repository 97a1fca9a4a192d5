//! A tariff that is being edited: its unsaved text, and the edits that a form can ask for.
//!
//! The text is the only state. It may be faulty at any time, and jobs read it in the place of the file.

mod edit;
mod names;
mod new;
mod others;
mod periods;
mod prices;
mod rows;
mod symbols;
#[cfg(test)]
mod tests;
mod times;
mod values;

use std::path::{Path, PathBuf};

use super::{Change, Entry, Format, KeyPath, Replacement, Stored, path_at};
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::files::{self, checksum};
use crate::project::Project;
use crate::tariff::Tariff;

pub use edit::Edit;
pub use new::NewTariff;
pub use periods::{Side, by_price, printed_figure};
pub use prices::{LIMITS, USUAL_QUANTITIES, latest_figures};
pub use rows::{row_id, shape_of};
pub use symbols::parse_formula;
pub use times::{TIME_WINDOWS, times_shape_of};
pub use values::{rebasing_of, rule_of, window_shape_of};

type Done = Result<(), Diagnostic>;

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    tariff: OpenFile,
    /// The file that several tariffs share for their issuer.
    issuer: Option<SharedFile>,
    /// The files of values that it includes, and those that it could.
    value_files: Vec<SharedFile>,
}

#[derive(Clone, Debug, PartialEq)]
struct SharedFile {
    /// As the tariff names it.
    named: String,
    open: OpenFile,
}

#[derive(Clone, Debug, PartialEq)]
struct OpenFile {
    file: PathBuf,
    stored: Stored,
    text: String,
}

impl Project<'_> {
    pub fn open_draft(&self, file: &Path) -> Result<Draft, Diagnostic> {
        Ok(self.draft_of(self.open_file(file)?))
    }

    /// The tariff as far as it can be read, whatever its faults.
    pub fn open_in_part(&self, file: &Path) -> Option<Tariff> {
        let path = self.path(file);
        let folder = files::ProjectFolder::around(&path, &self.root, &self.unsaved).ok()?;
        Tariff::read_in(folder, &path, &mut Report::default())
    }

    /// The same edits, to be saved over what the files hold now.
    pub fn over_present_files(&self, mut draft: Draft) -> Result<Draft, Diagnostic> {
        for open in draft.files_mut().filter(|open| open.is_changed()) {
            open.stored = self.stored(&open.file)?;
        }
        Ok(draft)
    }

    fn open_file(&self, file: &Path) -> Result<OpenFile, Diagnostic> {
        let stored = self.stored(file)?;
        Ok(OpenFile { file: file.to_owned(), text: stored.text(), stored })
    }

    /// A named file that cannot be opened is a fault of the tariff, which `check` reports.
    fn draft_of(&self, tariff: OpenFile) -> Draft {
        let root = Entry::read(&tariff.text).unwrap_or_default();
        let beside = |named: String| {
            let open = self.open_file(&tariff.file.with_file_name(named.replace('\\', "/"))).ok()?;
            open.stored.bytes.is_some().then_some(SharedFile { named, open })
        };
        let issuer = root.get("issuer").and_then(Entry::as_text).and_then(|named| beside(named.to_owned()));
        let mut value_files: Vec<SharedFile> =
            super::one_or_more(root.get("include")).iter().map(Entry::word).filter_map(beside).collect();
        let near = files::files_under(&self.path(tariff.file.with_file_name(""))).unwrap_or_default();
        let others = near.into_iter().map(|(name, _)| name).filter(|name| name.ends_with(".toml"));
        for other in others.filter_map(beside) {
            if other.open.has_only_values() && value_files.iter().all(|own| own.open.file != other.open.file)
            {
                value_files.push(other);
            }
        }
        Draft { tariff, issuer, value_files }
    }
}

impl OpenFile {
    fn is_changed(&self) -> bool {
        self.stored.bytes.is_none() || self.text != self.stored.text()
    }

    fn entries(&self) -> Entry {
        Entry::read(&self.text).unwrap_or_default()
    }

    fn has_only_values(&self) -> bool {
        let root = self.entries();
        root.get("values").is_some()
            && root.entries().iter().all(|(key, _)| ["format", "values"].contains(key))
    }
}

impl Draft {
    pub fn file(&self) -> &Path {
        &self.tariff.file
    }

    pub fn text(&self) -> &str {
        &self.tariff.text
    }

    pub fn title(&self) -> Option<String> {
        self.word(&KeyPath::of("title"))
    }

    pub fn is_new(&self) -> bool {
        self.tariff.stored.bytes.is_none()
    }

    pub fn is_changed(&self) -> bool {
        self.files().any(OpenFile::is_changed)
    }

    /// Tells one state of the texts from another.
    pub fn revision(&self) -> String {
        checksum(self.files().map(|open| open.text.as_str()).collect::<Vec<_>>().join("\0").as_bytes())
    }

    /// For `Surroundings`.
    pub fn unsaved(&self) -> Vec<(PathBuf, String)> {
        self.files().map(|open| (open.file.clone(), open.text.clone())).collect()
    }

    /// For `Project::save`.
    pub fn replacements(&self) -> Vec<Replacement> {
        let replacement = |open: &OpenFile| Replacement {
            file: open.file.clone(),
            old: open.stored.clone(),
            new: open.stored.with_text(&open.text),
        };
        self.files().map(replacement).collect()
    }

    /// All that it says, with the shared issuer and values in their places. `None` while the text is no TOML.
    pub fn entries(&self) -> Option<Entry> {
        let Entry::Table(mut root) = Entry::read(self.text())? else { return None };
        if let Some(issuer) = self.shared_issuer().and_then(|issuer| Entry::read(&issuer.text)) {
            root.insert("issuer".into(), issuer);
        }
        for open in self.included() {
            let Entry::Table(values) = root.entry("values".into()).or_default() else { break };
            for (name, keys) in open.entries().named("values") {
                values.entry(name.to_owned()).or_insert_with(|| keys.clone());
            }
        }
        Some(Entry::Table(root))
    }

    /// Those that `include` can name.
    pub fn value_file_names(&self) -> impl Iterator<Item = &str> {
        self.value_files.iter().map(|shared| shared.named.as_str())
    }

    /// The included file that declares this value.
    pub fn file_sharing(&self, value: &str) -> Option<&Path> {
        let path = KeyPath::of("values").key(value);
        let declaring = self.included().into_iter().find(|open| open.entries().at(&path).is_some())?;
        self.tariff.entries().at(&path).is_none().then_some(&declaring.file)
    }

    pub fn shared_issuer_file(&self) -> Option<&Path> {
        self.shared_issuer().map(|issuer| issuer.file.as_path())
    }

    /// Where among the entries a finding lies, if it is in these files.
    pub fn path_of(&self, place: &Place) -> Option<KeyPath> {
        let path = || path_at(&place.source.text, &place.range).unwrap_or_default();
        if self.included().into_iter().chain([&self.tariff]).any(|open| place.source.text == open.text) {
            return Some(path());
        }
        self.shared_issuer().filter(|issuer| place.source.text == issuer.text)?;
        Some(KeyPath([KeyPath::of("issuer").0, path().0].concat()))
    }

    fn files(&self) -> impl Iterator<Item = &OpenFile> {
        let shared = self.issuer.iter().chain(&self.value_files);
        [&self.tariff].into_iter().chain(shared.map(|shared| &shared.open))
    }

    fn files_mut(&mut self) -> impl Iterator<Item = &mut OpenFile> {
        let shared = self.issuer.iter_mut().chain(&mut self.value_files);
        [&mut self.tariff].into_iter().chain(shared.map(|shared| &mut shared.open))
    }

    fn shared_issuer(&self) -> Option<&OpenFile> {
        let SharedFile { named, open } = self.issuer.as_ref()?;
        (self.tariff.entries().get("issuer")?.as_text()? == named).then_some(open)
    }

    fn included(&self) -> Vec<&OpenFile> {
        if self.value_files.is_empty() {
            return Vec::new();
        }
        let root = self.tariff.entries();
        let names: Vec<String> = super::one_or_more(root.get("include")).iter().map(Entry::word).collect();
        self.value_files
            .iter()
            .filter(|shared| names.contains(&shared.named))
            .map(|shared| &shared.open)
            .collect()
    }

    /// The one that an entry is written in.
    pub fn file_of(&self, path: &KeyPath) -> &Path {
        let shared = match (path.key_at(0), path.key_at(1)) {
            (Some("issuer"), _) => self.shared_issuer_file(),
            (Some("values"), Some(value)) => self.file_sharing(value),
            _ => None,
        };
        shared.unwrap_or(self.file())
    }

    fn root(&self) -> Entry {
        self.entries().unwrap_or_default()
    }

    fn get(&self, path: &KeyPath) -> Option<Entry> {
        self.root().at(path).cloned()
    }

    fn word(&self, path: &KeyPath) -> Option<String> {
        self.get(path).map(|entry| entry.word())
    }

    /// Whether the saved file lacks it. Nothing outside the draft can then rely on its name.
    pub fn is_unsaved(&self, path: &KeyPath) -> bool {
        self.file_of(path) == self.file()
            && Entry::read(&self.tariff.stored.text()).is_some_and(|saved| saved.at(path).is_none())
    }

    pub(in crate::project) fn change(&mut self, mut change: Change) -> Done {
        let file = self.file_of(change.path_mut()).to_owned();
        if self.shared_issuer_file() == Some(&file) {
            change.path_mut().0.remove(0);
        }
        for open in self.files_mut().filter(|open| open.file == file) {
            open.text = change.apply(&open.text)?;
        }
        Ok(())
    }

    fn set(&mut self, path: &KeyPath, entry: Entry) -> Done {
        self.change(Change::Set(path.clone(), entry))
    }

    fn remove(&mut self, path: &KeyPath) -> Done {
        if self.get(path).is_none() { Ok(()) } else { self.change(Change::Remove(path.clone())) }
    }

    fn put(&mut self, path: &KeyPath, entry: Option<Entry>) -> Done {
        match entry {
            Some(entry) => self.set(path, entry),
            None => self.remove(path),
        }
    }

    fn push(&mut self, path: &KeyPath, entry: Entry) -> Done {
        self.change(Change::Push(path.clone(), entry))
    }

    fn rename(&mut self, path: &KeyPath, key: &str) -> Done {
        if self.get(path).is_none() { Ok(()) } else { self.change(Change::Rename(path.clone(), key.into())) }
    }

    /// Typing what is shown already changes nothing, however the file spells it.
    fn type_in(&mut self, path: &KeyPath, format: &Format, typed: &str) -> Done {
        let old = self.get(path);
        if format.show(old.as_ref()).trim() == typed.trim() {
            return Ok(());
        }
        self.put(path, format.read(typed, old.as_ref()))
    }
}
