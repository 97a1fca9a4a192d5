//! Dates as billing systems write them, and from when to when a customer is supplied.

use jiff::Span;
use jiff::civil::{Date, date};

use super::field::{Fault, Field};
use super::list::Record;
use super::messages::{AmbiguousDate, SupplyEndsBeforeStart};
use super::record::is_digits;
use crate::calendar::{FIRST_YEAR, LAST_YEAR, NoDate, month_named, without_time};
use crate::message::Message;

/// The first days of databases, spreadsheets and programming languages, which stand for no date at all.
const NULL_YEARS: [i32; 9] = [0, 1, 100, 1753, 1800, 1899, 1900, 1901, 1904];
const OPEN_ENDS: [&str; 7] =
    ["offen", "unbefristet", "laufend", "unbegrenzt", "bis auf weiteres", "b.a.w.", "∞"];
/// Two digits from here on may be of the last century.
const FIRST_OLD_YEAR: i32 = 50;
const SPREADSHEET_DAY_ZERO: Date = date(1899, 12, 30);

/// `None` stands for "since ever" and "until further notice".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Supply {
    pub from: Option<Date>,
    pub to: Option<Date>,
}

impl Record<'_> {
    pub fn supply(self) -> Result<Supply, Fault> {
        match (self.day(&Field::SupplyFrom)?, self.day(&Field::SupplyTo)?) {
            (Some(from), Some(to)) if to < from => Err(Fault::new(Field::SupplyTo, SupplyEndsBeforeStart {})),
            (from, to) => Ok(Supply { from, to }),
        }
    }

    /// `None` for an empty cell, a null date and an open end.
    pub fn day(self, field: &Field) -> Result<Option<Date>, Fault> {
        let text = self.text(field);
        let serial = self.cell(field).filter(|cell| cell.is_number).and_then(|cell| from_serial(&cell.text));
        let iso = serial.map(|day| day.to_string());
        read(iso.as_deref().unwrap_or(text), *field == Field::SupplyTo)
            .map_err(|cause| Fault::new(field.clone(), cause))
    }
}

/// A date cell that has lost its format.
fn from_serial(number: &str) -> Option<Date> {
    let days: i32 = number.split('.').next()?.parse().ok()?;
    let is_likely = (20_000..73_050).contains(&days) || [1, 2, 2_958_465].contains(&days);
    is_likely.then(|| SPREADSHEET_DAY_ZERO.saturating_add(Span::new().days(days)))
}

fn read(typed: &str, is_end: bool) -> Result<Option<Date>, Message> {
    let text = without_time(typed);
    if text.chars().all(|c| "0.-/ ".contains(c))
        || (is_end && OPEN_ENDS.contains(&text.to_lowercase().as_str()))
    {
        return Ok(None);
    }
    let no_date = || Message::from(NoDate { text: typed.to_owned() });
    let ambiguous = || Message::from(AmbiguousDate { text: typed.to_owned() });
    let [year, month, day] = parts(text).ok_or_else(no_date)?;
    let number = |part: &str| part.parse::<i32>().ok().filter(|_| is_digits(part));
    let has_short_year = year.len() == 2;
    let (Some(year), Some(month), Some(day)) =
        (number(year), number(month).or_else(|| month_named(month).map(i32::from)), number(day))
    else {
        return Err(no_date());
    };
    // Only points, a month's name or a leading year tell the day from the month.
    let is_in_any_order = text.contains(['/', '-'])
        && !text.contains(char::is_alphabetic)
        && text.find(['/', '-']).is_some_and(|at| at < 4);
    let (month, day) = if is_in_any_order && month > 12 { (day, month) } else { (month, day) };
    if is_in_any_order && ((day <= 12 && day != month) || (has_short_year && text.contains('-'))) {
        return Err(ambiguous());
    }
    let is_turn_of_year = matches!((month, day), (12, 30 | 31) | (1, 0..=2));
    let year = match year {
        99 if has_short_year && is_end && (month, day) == (12, 31) => return Ok(None),
        _ if !has_short_year => year,
        FIRST_OLD_YEAR.. if is_end => return Err(ambiguous()),
        FIRST_OLD_YEAR.. => 1900 + year,
        _ => 2000 + year,
    };
    let is_null = NULL_YEARS.contains(&year) || (is_end && (year, month, day) == (1970, 1, 1));
    if year == 9999 || (is_turn_of_year && (is_null || (is_end && year > i32::from(LAST_YEAR)))) {
        return Ok(None);
    }
    let valid = || {
        let year = i16::try_from(year).ok().filter(|year| (FIRST_YEAR..=LAST_YEAR).contains(year))?;
        Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
    };
    valid().map(Some).ok_or_else(no_date)
}

/// Year, month and day.
fn parts(text: &str) -> Option<[&str; 3]> {
    if is_digits(text) && text.len() == 8 {
        // No month is 19 or 20, so the year shows where it stands.
        let ends_in_year = ["19", "20", "99"].contains(&&text[4..6]);
        return Some(if ends_in_year {
            [&text[4..], &text[2..4], &text[..2]]
        } else {
            [&text[..4], &text[4..6], &text[6..]]
        });
    }
    match text.split(['.', '-', '/', ' ']).filter(|part| !part.is_empty()).collect::<Vec<_>>()[..] {
        [year, month, day] if year.len() == 4 => Some([year, month, day]),
        [day, month, year] if year.len() == 4 || year.len() == 2 => Some([year, month, day]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_day_as_billing_systems_write_it() {
        for typed in [
            "13.04.2015",
            "13.4.15",
            "2015-04-13",
            "13.04.2015 00:00:00",
            "2015-04-13T00:00:00+02:00",
            "2015-04-13 00:00:00.000",
            "20150413",
            "13042015",
            "2015/04/13",
            "13/04/2015",
            "4/13/2015",
            "13. April 2015",
            "13-APR-15",
        ] {
            assert_eq!(read(typed, false), Ok(Some(date(2015, 4, 13))), "{typed}");
        }
        assert_eq!(read("01.10.98", false), Ok(Some(date(1998, 10, 1))));
        assert_eq!(from_serial("42107"), Some(date(2015, 4, 13)));
    }

    #[test]
    fn null_dates_and_open_ends_are_no_dates() {
        for typed in [
            "00.00.0000",
            "0000-00-00 00:00:00",
            "00000000",
            "00.01.1900",
            "01.01.1900",
            "30.12.1899",
            "0001-01-01",
            "1753-01-01",
            "01.01.1970",
            "31.12.9999",
            "99991231",
            "31.12.2999",
            "31.12.99",
            "unbefristet",
        ] {
            assert_eq!(read(typed, true), Ok(None), "{typed}");
        }
    }

    #[test]
    fn slips_and_doubtful_dates_are_refused() {
        for typed in [
            "01/04/2015",
            "15-04-13",
            "30.06.98",
            "31.02.2015",
            "30.06.2205",
            "15.06.0215",
            "April 2015",
            "42107",
        ] {
            assert!(read(typed, true).is_err(), "{typed}");
        }
    }
}
