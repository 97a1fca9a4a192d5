//! Results as data for other programs. Numbers are strings with their places.

mod cost;
mod prices;

pub use cost::cost_json;
pub use prices::{prices_csv, prices_json};
