//! What a download holds, whatever its layout.

use jiff::civil::Date;
use rust_decimal::Decimal;

use crate::files::table::Row;
use crate::message::Message;
use crate::series::Interval;

#[derive(Debug, Default)]
pub struct Download {
    pub series: Vec<FoundSeries>,
    /// It has one of the layouts of GENESIS, and so its series have codes.
    pub is_genesis: bool,
    /// Who it says has published it. Other offices use GENESIS too, and invented data its layouts.
    pub source: String,
    /// The table's number. A flat file gives only that of its statistic.
    pub table: String,
    pub retrieved: Option<Date>,
    /// The headings of the hidden columns that a list's series stand in.
    pub hidden_columns: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct FoundSeries {
    /// Its codes, joined by `/`; its label where the file has no codes.
    pub code: String,
    pub label: String,
    pub base: Option<String>,
    /// What the values measure, where they are no index.
    pub unit: Option<String>,
    pub values: Vec<FoundValue>,
}

#[derive(Clone, Debug)]
pub struct FoundValue {
    pub interval: Interval,
    pub value: Option<Decimal>,
    pub flag: String,
}

/// What is wrong, and in which row if one is to blame.
pub(super) struct Misread {
    pub row: Option<usize>,
    pub cause: Message,
}

impl Misread {
    pub fn at(row: &Row, cause: impl Into<Message>) -> Self {
        Self { row: Some(row.number), cause: cause.into() }
    }

    pub fn of_file(cause: impl Into<Message>) -> Self {
        Self { row: None, cause: cause.into() }
    }
}

/// That of a federal statistic has five digits, and no nought at its start.
pub(super) fn is_federal_statistic(number: &str) -> bool {
    number.len() == 5 && number.parse::<u32>().is_ok_and(|number| number >= 10_000)
}

pub(super) fn is_percent(unit: &str) -> bool {
    let unit = unit.to_lowercase();
    ["%", "in %", "prozent", "percent", "per cent"].contains(&unit.as_str())
        || ["(%)", "(prozent)", "(percent)"].iter().any(|mark| unit.contains(mark))
}
