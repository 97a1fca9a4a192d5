//! Exact price sheets for German utilities, from one tariff file to PDF and HTML.
//!
//! [`run`] is the whole command line. [`Tariff`] gives prices and costs to other programs:
//!
//! ```
//! let tariff = preisblatt::Tariff::open("tariffs/holzheim.toml")?;
//! let prices = tariff.prices(Some("2025-01-01"))?;
//! assert_eq!((prices[0].id.as_str(), prices[0].gross.to_string()), ("GP.start", "69.40".into()));
//!
//! // 12 × 27.62 EUR + 10,000 kWh × 10.80 ct
//! let cost = tariff.cost(None, &[("product", "spar"), ("energy", "10000")])?;
//! assert_eq!(cost.net.to_string(), "1411.44");
//! # Ok::<(), preisblatt::Error>(())
//! ```

mod api;
mod app;
mod archive;
mod calc;
mod calendar;
mod check;
mod cli;
mod cost;
mod customers;
mod diagnostic;
mod document;
mod executable;
mod export;
mod files;
mod formula;
mod letters;
mod message;
mod number;
mod progress;
mod project;
mod render;
mod sandbox;
mod series;
mod tariff;

pub use api::{Cost, Error, Price, Tariff};
pub use cli::run;
pub use rust_decimal::Decimal;
// For our own binary alone.
#[doc(hidden)]
pub use {executable::main, sandbox::Metered};
