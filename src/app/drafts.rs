//! The tariffs that are being edited. They are held here, so that a reload or another page loses nothing.

use std::sync::{Arc, Mutex};

use indexmap::IndexMap;

use super::locked;
use super::visit::TariffAddress;
use crate::diagnostic::Diagnostic;
use crate::project::Project;
use crate::project::draft::{Draft, Edit};

const MOST_STEPS_BACK: usize = 100;

#[derive(Clone)]
pub struct Session {
    pub draft: Draft,
    /// The latest last.
    earlier: Vec<Arc<Draft>>,
    /// The field that was typed into last, and what it asked for at first.
    typing: Option<(String, Edit)>,
}

impl Session {
    fn new(draft: Draft) -> Self {
        Self { draft, earlier: Vec::new(), typing: None }
    }

    /// Each keystroke starts again from before the field was entered. So a field that is emptied and filled again keeps
    /// its place and comments, and a half-typed formula leaves no half-typed values behind.
    pub fn edit(&mut self, field: Option<String>, edit: Edit, text: &str) -> Result<(), Diagnostic> {
        let goes_on = self.typing.as_ref().filter(|(last, _)| Some(last) == field.as_ref());
        if let Some(((_, first_edit), before)) = goes_on.zip(self.earlier.last()) {
            self.draft = before.edited(first_edit, text)?;
            return Ok(());
        }
        let edited = self.draft.edited(&edit, text)?;
        if self.earlier.len() == MOST_STEPS_BACK {
            self.earlier.remove(0);
        }
        self.earlier.push(Arc::new(std::mem::replace(&mut self.draft, edited)));
        self.typing = field.map(|field| (field, edit));
        Ok(())
    }

    pub fn can_step_back(&self) -> bool {
        self.earlier.iter().any(|earlier| **earlier != self.draft)
    }

    pub fn step_back(&mut self) {
        self.typing = None;
        while let Some(earlier) = self.earlier.pop() {
            if *earlier != self.draft {
                self.draft = Arc::unwrap_or_clone(earlier);
                return;
            }
        }
    }
}

/// By the tariff's name.
#[derive(Default)]
pub struct Drafts(Mutex<IndexMap<String, Arc<Mutex<Session>>>>);

impl Drafts {
    pub fn get(&self, name: &str) -> Option<Arc<Mutex<Session>>> {
        locked(&self.0).get(name).cloned()
    }

    pub fn draft(&self, name: &str) -> Option<Draft> {
        self.get(name).map(|session| locked(&session).draft.clone())
    }

    /// For a page that is being loaded. A draft without changes follows its file.
    pub fn open(&self, project: &Project, tariff: &TariffAddress) -> Result<Session, Diagnostic> {
        if let Some(shared) = self.get(&tariff.name) {
            let mut session = locked(&shared);
            session.typing = None;
            if session.draft.is_changed() {
                return Ok(session.clone());
            }
        }
        Ok(self.start(&tariff.name, project.open_draft(&tariff.file)?))
    }

    pub fn start(&self, name: &str, draft: Draft) -> Session {
        let session = Session::new(draft);
        locked(&self.0).insert(name.to_owned(), Arc::new(Mutex::new(session.clone())));
        session
    }

    pub fn close(&self, name: &str) {
        locked(&self.0).shift_remove(name);
    }

    /// Those that have no file yet.
    pub fn new_tariffs(&self) -> Vec<Draft> {
        let sessions: Vec<_> = locked(&self.0).values().cloned().collect();
        sessions.iter().map(|session| locked(session).draft.clone()).filter(Draft::is_new).collect()
    }
}
