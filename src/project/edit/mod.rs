//! Edits of a user's TOML files, which keep all that they do not change: comments, order, line ends and encoding.

// Temporary, until the editor is there.
#![allow(dead_code, unused_imports)]

mod change;
mod entry;
mod path;
mod save;
mod stored;

pub use change::Change;
pub use entry::{Entry, path_at};
pub use path::{KeyPath, Step};
pub use save::{ChangedMeanwhile, Replacement, Saved};
pub use stored::Stored;
