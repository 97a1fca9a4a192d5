//! The customer list, as billing systems and spreadsheets write it.

mod address;
mod amount;
mod columns;
mod dates;
mod field;
mod headers;
mod labels;
mod list;
mod messages;
mod people;
mod record;
mod salutation;
mod selection;
mod shape;
mod sifting;
mod survey;
mod terms;
mod units;

pub use address::Addressee;
pub use dates::Supply;
pub use field::{Fault, Field};
pub use list::{CustomerList, ListOptions, Record};
pub use messages::{ColumnLacking, EmptyCell, UnusedColumns};
pub use record::same_header;
pub use survey::{Survey, SurveyedColumn};
