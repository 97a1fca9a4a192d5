//! Index series: what a download holds, importing and fetching it, and what the tariffs still lack.

mod fetch;
mod import;
mod list;
mod update;

pub use fetch::FetchRequest;
pub use import::{DownloadRequest, ImportRequest, ImportTarget};
pub use list::{Lack, SeriesUse, SeriesUses};
pub use update::{Merging, SeriesUpdate};
