//! Dates as people type them, and counting in months.

use jiff::civil::Date;

use crate::message::{Message, messages};

pub const FIRST_YEAR: i16 = 1900;
pub const LAST_YEAR: i16 = 2099;

/// Reads `2026-01-31` or `31.01.2026`. Orders that differ by country, such as `01/02/2026`, are refused.
pub fn parse_date(text: &str) -> Result<Date, Message> {
    let text = text.trim();
    let parts = |separator: char| <[&str; 3]>::try_from(text.split(separator).collect::<Vec<_>>()).ok();
    let date = |year: &str, month: &str, day: &str| {
        Date::new(parse_year(year.trim())?, month.trim().parse().ok()?, day.parse().ok()?).ok()
    };
    parts('-')
        .and_then(|[year, month, day]| date(year, month, day))
        .or_else(|| parts('.').and_then(|[day, month, year]| date(year, month, day)))
        .ok_or_else(|| NoDate { text: text.to_owned() }.into())
}

/// Takes a time such as ` 00:00:00` or `T00:00:00Z` off a date.
pub fn without_time(text: &str) -> &str {
    let Some(colon) = text.find(':') else { return text };
    text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches([' ', 'T', ','])
}

/// The number of a month, from its German or English name or at least three letters of it.
pub fn month_named(name: &str) -> Option<i8> {
    let name = name.to_lowercase();
    let name = if ["mrz", "maerz"].contains(&name.as_str()) { "mär" } else { &name };
    let fits = |month: &str| name.chars().count() >= 3 && month.to_lowercase().starts_with(name);
    let index =
        GERMAN_MONTHS.into_iter().position(fits).or_else(|| ENGLISH_MONTHS.split(' ').position(fits))?;
    Some(index as i8 + 1)
}

pub fn parse_year(text: &str) -> Option<i16> {
    text.parse().ok().filter(|year| text.len() == 4 && (FIRST_YEAR..=LAST_YEAR).contains(year))
}

// Years are bounded on input, far inside the range of `Date`, so these never saturate.
pub fn day_before(date: Date) -> Date {
    date.yesterday().unwrap_or(date)
}

pub fn day_after(date: Date) -> Date {
    date.tomorrow().unwrap_or(date)
}

pub fn add_months(date: Date, months: i32) -> Date {
    date.saturating_add(jiff::Span::new().months(months))
}

/// Both ends count.
pub fn days_from_to(from: Date, to: Date) -> i64 {
    to.duration_since(from).as_hours() / 24 + 1
}

/// Months since January of the year 0.
pub fn month_number(date: Date) -> i32 {
    i32::from(date.year()) * 12 + i32::from(date.month()) - 1
}

pub fn first_of_month(month_number: i32) -> Date {
    add_months(Date::ZERO, month_number)
}

const ENGLISH_MONTHS: &str =
    "January February March April May June July August September October November December";
pub const GERMAN_MONTHS: [&str; 12] = [
    "Januar",
    "Februar",
    "März",
    "April",
    "Mai",
    "Juni",
    "Juli",
    "August",
    "September",
    "Oktober",
    "November",
    "Dezember",
];

messages! {
    NoDate { text: String } {
        en: "`{text}` is not a date like 2026-01-31 or 31.01.2026, from {FIRST_YEAR} to {LAST_YEAR}";
        de: "`{text}` ist kein Datum wie 31.01.2026 oder 2026-01-31 aus den Jahren {FIRST_YEAR} bis {LAST_YEAR}";
    }
}
