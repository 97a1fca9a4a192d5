//! Exact price sheets for German utilities, from one tariff file to PDF and HTML.

mod archive;
mod calc;
mod calendar;
mod check;
mod cli;
mod cost;
mod customers;
mod diagnostic;
mod document;
mod export;
mod files;
mod formula;
mod letters;
mod number;
mod render;
mod series;
mod tariff;

pub use cli::run;
