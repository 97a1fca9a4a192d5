//! Rows and cells from CSV or a workbook, so that readers above need not care which it was.

mod cell;
mod container;
mod looks;
mod messages;
mod number_format;
mod text;
mod workbook;
mod write;

pub use cell::{Cell, Row, Worksheet, evident_mark, tidy};
pub use container::{MOST_TABLE_MEGABYTES, Unpacked, choose_sheet, unpack};
pub use messages::{CannotReadTable, ChooseSheet, HiddenColumnsRead, InRow, OpenQuote};
pub use text::{TextRow, TextRows, rows_parted_by, separator, text_rows, unpacked_rows};
pub use write::{unguard, write_csv};
