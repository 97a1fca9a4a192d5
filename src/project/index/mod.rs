//! Index series: what a download holds, importing and fetching it, and what the tariffs still lack.

mod fetch;
mod import;
mod intake;
mod list;
#[cfg(test)]
mod tests;
mod update;
mod values;

pub use fetch::FetchRequest;
pub use import::{DownloadRequest, ImportRequest, ImportTarget};
pub use intake::{Assignment, IntakeOptions, Offer, Pick, typed_list};
pub use list::{Lack, SeriesUse, SeriesUses};
pub use update::{Merging, SeriesUpdate};
pub use values::{PeriodValue, PeriodValues, Slot, Typed};
