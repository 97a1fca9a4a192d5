//! What calamine does not tell of a workbook: what is hidden, which cells are calculated, and their formats.
//!
//! Each reader gives one `Looks` for each sheet, in the workbook's order, or `None` if the file is damaged.

mod binary;
mod model;
mod ods;
mod ods_styles;
mod package;
mod xlsx;

pub use binary::{is_encrypted, of_xls, of_xlsb};
pub use model::{Look, Looks, StoredText};
pub use ods::of_ods;
pub use package::part_name;
pub use xlsx::of_xlsx;
