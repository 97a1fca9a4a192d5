//! The readers of `preisblatt` under libFuzzer. None may panic or hang, and each has a property that must hold.
//!
//! The modules are included by path, so that they stay private and Typst is not compiled.

#![allow(dead_code, unused_imports, reason = "the later modules, which use the rest, are left out")]

#[path = "../../src/calc/mod.rs"]
mod calc;
#[path = "../../src/calendar.rs"]
mod calendar;
#[path = "../../src/cost/mod.rs"]
mod cost;
#[path = "../../src/customers/mod.rs"]
mod customers;
#[path = "../../src/diagnostic.rs"]
mod diagnostic;
#[path = "../../src/files/mod.rs"]
mod files;
#[path = "../../src/formula/mod.rs"]
mod formula;
#[path = "../../src/message/mod.rs"]
mod message;
#[path = "../../src/number/mod.rs"]
mod number;
#[path = "../../src/series/mod.rs"]
mod series;
#[path = "../../src/tariff/mod.rs"]
mod tariff;

mod tables;
mod tariffs;

pub use tables::{download, text_table, workbook};
pub use tariffs::{formula, number, tariff};
