//! The documents of the preview, made again when one of their files has changed.

use std::path::PathBuf;
use std::time::SystemTime;

use jiff::civil::Date;

use crate::project::{Preview, Project};

/// Size and time of each file that may matter.
type Stamp = Vec<(PathBuf, Option<(u64, SystemTime)>)>;

pub struct Watched {
    file: PathBuf,
    on: Option<Date>,
    stamp: Option<Stamp>,
    pub build: u64,
    /// Where a build fails, the inputs and documents are those of the last that did not.
    pub preview: Preview,
}

impl Watched {
    pub fn new(file: PathBuf, on: Option<Date>) -> Self {
        Self { file, on, stamp: None, build: 0, preview: Preview::default() }
    }

    pub fn refresh(&mut self, project: &Project) {
        let stamp = Some(self.stamp(project));
        if stamp == self.stamp {
            return;
        }
        self.stamp = stamp;
        self.build += 1;
        let last = std::mem::replace(&mut self.preview, project.preview(&self.file, self.on));
        if self.preview.inputs.is_none() {
            self.preview.inputs = last.inputs;
        }
        if self.preview.documents.is_empty() {
            self.preview.documents = last.documents;
        }
    }

    fn stamp(&self, project: &Project) -> Stamp {
        let named = self.preview.inputs.iter().flatten().cloned();
        let state =
            |path: &PathBuf| path.metadata().ok().and_then(|data| Some((data.len(), data.modified().ok()?)));
        project
            .files_near(&self.file)
            .into_iter()
            .chain(named)
            .map(|path| (path.clone(), state(&path)))
            .collect()
    }
}
