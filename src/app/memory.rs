//! The folders that were open last. This list is all that the workbench writes outside a project.

use std::env::var_os;
use std::path::{Path, PathBuf};

use crate::files::{json_bytes, replace_together};

const MOST_FOLDERS: usize = 8;

pub struct Memory(Option<PathBuf>);

impl Memory {
    pub fn of_user() -> Self {
        let variable = if cfg!(windows) { "APPDATA" } else { "XDG_CONFIG_HOME" };
        let named = var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
        let settings = named.or_else(|| Some(std::env::home_dir()?.join(".config")));
        Self(settings.map(|folder| folder.join("preisblatt").join("projects.json")))
    }

    /// Those that still exist, the latest first.
    pub fn folders(&self) -> Vec<PathBuf> {
        self.stored().into_iter().filter(|folder| folder.is_dir()).collect()
    }

    pub fn remember(&self, folder: &Path) {
        let Some(file) = &self.0 else { return };
        let others = self.stored().into_iter().filter(|other| other != folder);
        let all = [folder.to_owned()].into_iter().chain(others).take(MOST_FOLDERS);
        let names: Vec<String> = all.filter_map(|folder| folder.to_str().map(String::from)).collect();
        // Where settings cannot be written, the workbench works without them.
        replace_together(&[(file.clone(), json_bytes(&names))]).ok();
    }

    fn stored(&self) -> Vec<PathBuf> {
        let read = |file: &PathBuf| serde_json::from_slice(&std::fs::read(file).ok()?).ok();
        self.0.as_ref().and_then(read).unwrap_or_default()
    }
}
