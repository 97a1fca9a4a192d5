//! Lets one job at a time change the files of a folder.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::failure::cannot_write;
use super::patience::patiently;
use crate::diagnostic::Diagnostic;

const NAME: &str = ".preisblatt.lock";

/// Held until it is dropped. The system lifts it when its holder dies.
pub struct FolderLock {
    file: File,
    path: PathBuf,
}

impl FolderLock {
    /// Waits for any other holder.
    pub fn new(folder: &Path) -> Result<Self, Diagnostic> {
        Self::wait(folder).map_err(|cause| cannot_write(folder, &cause))
    }

    fn wait(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let path = folder.join(NAME);
        // A file that is locked and not empty has been removed by the holder before, so a new one takes its place.
        let mut removed = 0;
        loop {
            // On a shared drive, a removed file keeps its name until all who waited for it have closed it.
            let file = patiently(|| File::options().create(true).append(true).read(true).open(&path))?;
            file.lock()?;
            // Unless someone has written into it.
            if file.metadata()?.len() == 0 || removed == 1000 {
                return Ok(Self { file, path });
            }
            removed += 1;
        }
    }
}

impl Drop for FolderLock {
    /// Leaves nothing in the user's folder.
    fn drop(&mut self) {
        if fs::remove_file(&self.path).is_ok() {
            self.file.write_all(b"removed").ok();
        }
    }
}
