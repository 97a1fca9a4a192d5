//! Edits of a user's TOML files, which keep all that they do not change: comments, order, line ends and encoding.

mod change;
pub mod draft;
mod entry;
mod format;
mod path;
mod save;
mod stored;

pub use change::Change;
pub use entry::{Entry, path_at};
pub use format::{Format, one_or_more};
pub use path::{KeyPath, Step};
pub use save::{ChangedMeanwhile, Replacement, Saved};
pub use stored::Stored;
