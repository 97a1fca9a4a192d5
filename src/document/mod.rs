//! What the documents say, in German and formatted. PDF and HTML both start from here.

mod assembly;
mod calculator;
mod chart;
mod columns;
mod components;
mod correction;
mod correction_letter;
mod customer;
mod definition;
mod disclosure;
mod facts;
mod figures;
mod fuel;
pub mod german;
pub mod labels;
mod letter;
mod letterhead;
mod markdown;
mod math;
mod model;
mod movement;
mod nouns;
mod outline;
mod placeholders;
mod price_letter;
mod prose;
mod qr_code;
mod sections;
mod sheet;
mod table;
mod text;

pub use prose::TextFiller;
use sheet::Sheet;

pub use assembly::{price_sheet, short_sheets};
pub use columns::columns_printed;
pub use correction::{Departure, Edition, Replaced, Revision, Revisions, Supersession};
pub use correction_letter::CorrectionLetters;
pub use disclosure::{Disclosure, disclosures_left_out};
pub use letter::{Letter, Recipient};
pub use math::Equation;
pub use model::{Document, Letterhead};
pub use placeholders::without_nulls;
pub use price_letter::{Contract, Effect, PriceLetters};
