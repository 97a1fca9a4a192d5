//! The open project, and what the workbench holds for it between requests.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::drafts::Drafts;
use super::locked;
use super::reply::Reply;
use super::server::STACK_BYTES;
use super::tasks::{Task, Tasks};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::checksum;
use crate::message::{Language, messages};
use crate::progress::{Brake, Silence, Sink};
use crate::project::{Project, Saved, Surroundings};

type Held = HashMap<(TypeId, String), Arc<dyn Any + Send + Sync>>;

pub struct Desk {
    /// Absolute.
    pub root: PathBuf,
    /// Forms carry it, so that they act on no other project.
    pub id: String,
    pub tasks: Tasks,
    pub drafts: Drafts,
    /// While it is pulled, pages do not wait for the project's own templates. Each task has a brake of its own.
    pub brake: Brake,
    /// What can be undone, the latest last.
    pub saves: Mutex<Vec<Undoable>>,
    archive: PathBuf,
    held: Mutex<Held>,
}

#[derive(Clone)]
pub struct Undoable {
    pub saved: Saved,
    /// The page to show after undoing. Empty for the same one.
    pub before: String,
}

impl Desk {
    pub fn at(folder: &Path, archive: &Path) -> Result<Self, Diagnostic> {
        let root = std::path::absolute(folder).ok().filter(|root| root.is_dir());
        let root = root.ok_or_else(|| Diagnostic::error(NoSuchFolder { folder: folder.to_owned() }))?;
        // Windows' canonical paths start with `\\?\`, which users should not have to read.
        let root = if cfg!(windows) { root } else { root.canonicalize().unwrap_or(root) };
        Ok(Self {
            id: checksum(root.as_os_str().as_encoded_bytes())[..12].to_owned(),
            root,
            tasks: Tasks::default(),
            drafts: Drafts::default(),
            brake: Brake::default(),
            saves: Mutex::default(),
            archive: archive.to_owned(),
            held: Mutex::default(),
        })
    }

    pub fn name(&self) -> String {
        self.root.file_name().unwrap_or(self.root.as_os_str()).to_string_lossy().into_owned()
    }

    pub fn project<'s>(&self, unsaved: Vec<(PathBuf, String)>, sink: &'s dyn Sink) -> Project<'s> {
        Project::new(Surroundings {
            root: self.root.clone(),
            archive: self.archive.clone(),
            today: jiff::ZonedDateTime::now().date(),
            language: Language::German,
            unsaved,
            sink,
        })
    }

    /// Names are looked up, never joined to a path.
    pub fn tariff_file(&self, name: &str) -> Option<PathBuf> {
        if let Some(draft) = self.drafts.draft(name) {
            return Some(draft.file().to_owned());
        }
        let saved = self.project(Vec::new(), &Silence).own_tariffs().unwrap_or_default();
        saved.into_iter().find(|file| file.file_stem().is_some_and(|stem| stem == name))
    }

    /// Keeps something in memory for later pages, such as an upload. There is one for each type and name.
    pub fn hold<T: Any + Send + Sync>(&self, name: &str, thing: T) {
        locked(&self.held).insert((TypeId::of::<T>(), name.to_owned()), Arc::new(thing));
    }

    pub fn held<T: Any + Send + Sync>(&self, name: &str) -> Option<Arc<T>> {
        Arc::clone(locked(&self.held).get(&(TypeId::of::<T>(), name.to_owned()))?).downcast().ok()
    }

    pub fn release<T: Any>(&self, name: &str) {
        locked(&self.held).remove(&(TypeId::of::<T>(), name.to_owned()));
    }

    /// Returns the address of the task's page.
    pub fn start(
        self: &Arc<Self>,
        task: Task,
        work: impl FnOnce(&Project, &Task) -> Outcome<Reply> + Send + 'static,
    ) -> Result<String, Diagnostic> {
        let (address, task) = self.tasks.add(task)?;
        let (desk, running) = (Arc::clone(self), Arc::clone(&task));
        let run = move || running.run(|task| work(&desk.project(Vec::new(), task), task));
        if std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).is_err() {
            task.break_off();
        }
        Ok(address)
    }
}

messages! {
    NoSuchFolder { folder: PathBuf } {
        en: "there is no folder {folder}";
        de: "Den Ordner {folder} gibt es nicht";
    }
}
