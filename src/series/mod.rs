//! Index series: the files that tariffs name, the windows read from them, and how they are filled.

pub mod download;
pub mod fetch;
mod file;
pub mod import;
mod interval;
mod messages;
mod window;

use std::collections::BTreeMap;

use jiff::civil::Date;
use rust_decimal::Decimal;

pub use interval::{Interval, Intervals, Length};
pub use window::{Reading, Span, Unreadable, Weighting, Window, Year};

pub const DESTATIS: &str = "Statistisches Bundesamt (Destatis)";

#[derive(Clone, Debug, Default)]
pub struct Series {
    pub observations: BTreeMap<Interval, Observation>,
    /// Columns that the user added. An import keeps them.
    other_columns: Vec<String>,
    /// So it does with the rows above the header.
    titles: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Default)]
pub struct Observation {
    /// `None` where the file has a missing-value mark.
    pub value: Option<Decimal>,
    pub status: String,
    pub retrieved: Option<Date>,
    pub provenance: Provenance,
    /// Earlier values, each with its retrieval date.
    pub replaced: String,
    other_cells: Vec<String>,
}

/// Where a value was published. What is not known is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    pub base: String,
    pub source: String,
    pub table: String,
    pub code: String,
}

impl Observation {
    pub fn is_provisional(&self) -> bool {
        ["provisional", "estimated", "vorläufig"].contains(&status_name(&self.status.to_lowercase()))
    }
}

impl Series {
    pub fn latest(&self) -> Option<(&Interval, &Observation)> {
        self.observations.iter().rev().find(|(_, observation)| observation.value.is_some())
    }
}

/// Spells out a GENESIS quality flag. Unknown flags stay as they are.
fn status_name(flag: &str) -> &str {
    match flag {
        "e" => "final",
        "p" => "provisional",
        "r" => "corrected",
        "s" => "estimated",
        "()" => "limited",
        other => other,
    }
}

/// In an index column even `-` means that there is no value. None of these is zero.
fn is_missing_mark(text: &str) -> bool {
    ["", "...", "…", ".", "-", "–", "/", "x"].contains(&text)
}

/// The base such as `2020=100` that `text` mentions.
pub fn index_base_in(text: &str) -> Option<String> {
    let (before, after) = text.rsplit_once('=')?;
    let before = before.trim_end();
    let year = before.get(before.len().checked_sub(4)?..)?;
    (after.trim_start().starts_with("100") && crate::calendar::parse_year(year).is_some())
        .then(|| format!("{year}=100"))
}
