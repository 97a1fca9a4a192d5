//! Exact price sheets for German utilities, from one tariff file to PDF and HTML.

mod calc;
mod calendar;
mod check;
mod cli;
mod cost;
mod diagnostic;
mod document;
mod export;
mod files;
mod formula;
mod number;
mod render;
mod series;
mod tariff;

pub use cli::run;
