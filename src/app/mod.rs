//! The front ends in the browser: the workbench, and the preview of `serve`.
//!
//! A request passes `server` and `guard`, and becomes a [`visit::Visit`]. `site` hands that to a function in `pages`,
//! which calls jobs of `project` on a thread of its own and returns a [`reply::Reply`].

mod desk;
mod drafts;
mod guard;
mod key_words;
mod memory;
mod notes;
mod pages;
mod reply;
mod server;
mod site;
mod tasks;
mod visit;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::project::TARIFF_FOLDER;
use desk::Desk;
use guard::Key;
use memory::Memory;
use notes::Flash;
use site::Site;

pub use server::Server;
pub use watch::follow_saves;

pub struct Workbench {
    key: Key,
    site: Site,
    /// As it was named: a relative one lies in each project.
    archive: PathBuf,
    memory: Memory,
    /// All that were opened, since they hold drafts. The last is the open one.
    desks: Mutex<Vec<Arc<Desk>>>,
    flash: Mutex<Flash>,
}

impl Workbench {
    /// Without a `folder`, it opens the current one if that is a project, or else the one that was open last.
    pub fn new(server: &Server, folder: Option<&Path>, archive: &Path) -> Outcome<Self> {
        let workbench = Self {
            key: Key::random(server.port())?,
            site: Site::new(),
            archive: archive.to_owned(),
            memory: Memory::of_user(),
            desks: Mutex::default(),
            flash: Mutex::default(),
        };
        if let Some(folder) = folder {
            workbench.open(folder)?;
        } else if Path::new(TARIFF_FOLDER).is_dir() {
            workbench.open(Path::new("."))?;
        } else if let Some(last) = workbench.memory.folders().first() {
            // If it cannot be opened any more, the user chooses another.
            workbench.open(last).ok();
        }
        Ok(workbench)
    }

    /// With the key, so for the user alone.
    pub fn address(&self) -> String {
        self.key.address()
    }

    pub fn run(self, server: Server) -> Outcome<()> {
        server.run(site::router(Arc::new(self)))
    }

    fn open(&self, folder: &Path) -> Result<Arc<Desk>, Diagnostic> {
        let new = Desk::at(folder, &self.archive)?;
        let mut desks = locked(&self.desks);
        if let Some(open) = desks.last().filter(|open| open.root != new.root) {
            open.tasks.refuse_while_running()?;
        }
        self.memory.remember(&new.root);
        let known = desks.iter().position(|desk| desk.root == new.root);
        let desk = known.map_or_else(|| Arc::new(new), |index| desks.remove(index));
        desks.push(Arc::clone(&desk));
        Ok(desk)
    }
}

/// A page that has panicked must not take the others with it.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
