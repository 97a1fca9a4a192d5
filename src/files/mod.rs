//! The disk: reading what users saved, staying inside their project, and writing all or nothing.

mod failure;
mod lock;
mod names;
mod patience;
mod project_folder;
mod saved;
pub mod table;
mod text;
mod write;

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::diagnostic::Diagnostic;

pub use failure::{cannot_read, cannot_remove, cannot_write, refuse_device, refuse_merged_names};
pub use lock::FolderLock;
pub use names::{as_on_disk, is_device_name};
pub use patience::{remove_file, remove_folder, rename};
pub use project_folder::{ProjectFolder, Unsaved, real_path};
pub use saved::saved_like;
pub use text::{decode, normalised, read_bytes, read_source};
pub use write::{create_together, json_bytes, replace_together};

/// All files below `folder`, sorted, each with its path from there. Hidden ones and linked folders are passed over.
pub fn files_under(folder: &Path) -> Result<Vec<(String, PathBuf)>, Diagnostic> {
    let unreadable = |cause: std::io::Error| cannot_read(folder, &cause);
    let mut found = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        if names::is_hidden(&name) {
            continue;
        }
        if entry.file_type().map_err(unreadable)?.is_dir() {
            found.extend(
                files_under(&path)?.into_iter().map(|(inner, path)| (format!("{name}/{inner}"), path)),
            );
        } else if path.is_file() {
            found.push((name, path));
        }
    }
    found.sort();
    Ok(found)
}

/// SHA-256, in hexadecimal.
pub fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
