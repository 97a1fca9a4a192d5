//! Results as data for other programs. Numbers are strings with their places.

mod bo4e;
mod cost;
mod csv;
mod prices;
mod workbook;
mod xlsx;

pub use bo4e::bo4e_json;
pub use cost::cost_json;
pub use csv::prices_csv;
pub use prices::{PriceEntry, Prices, Tier, ValueEntry, prices_json};
pub use workbook::workbook;
pub use xlsx::workbook_bytes;
