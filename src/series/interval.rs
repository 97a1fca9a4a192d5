//! The stretch of time that one value of a series stands for.

use std::fmt;

use jiff::civil::Date;

use crate::calendar::{GERMAN_MONTHS, add_months, day_before, month_number, parse_date, parse_year};

const ENGLISH_MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Length {
    Year,
    Quarter,
    Month,
    Day,
}

impl Length {
    pub fn months(self) -> i32 {
        match self {
            Self::Year => 12,
            Self::Quarter => 3,
            Self::Month => 1,
            Self::Day => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval {
    pub start: Date,
    pub length: Length,
}

impl Interval {
    pub fn in_year(year: i16, (length, first_month): (Length, i8)) -> Option<Self> {
        Some(Self { start: Date::new(year, first_month, 1).ok()?, length })
    }

    pub fn end(self) -> Date {
        match self.length {
            Length::Day => self.start,
            length => day_before(add_months(self.start, length.months())),
        }
    }

    pub fn quarter(self) -> i8 {
        (self.start.month() + 2) / 3
    }

    /// Reads `2025`, `2025-Q1`, `2025-01` and dates, and what people type for them in a spreadsheet.
    pub fn parse(text: &str) -> Result<Self, String> {
        if let Ok(start) = parse_date(text.trim_end_matches(" 00:00:00")) {
            return Ok(Self { start, length: Length::Day });
        }
        let text = text.trim();
        let with_year = |year: Option<&str>, part: Option<&str>| {
            let part = part?.trim_matches([' ', '-', '/', '.']);
            let numbered =
                part.parse().ok().filter(|_| text.len() > part.len() + 4).map(|month| (Length::Month, month));
            let part = if part.is_empty() {
                Some((Length::Year, 1))
            } else {
                numbered.or_else(|| Self::part_of_year(part))
            };
            Self::in_year(parse_year(year?)?, part?)
        };
        let cut = text.len().saturating_sub(4);
        with_year(text.get(..4), text.get(4..)).or_else(|| with_year(text.get(cut..), text.get(..cut))).ok_or_else(|| {
            format!("`{text}` is not a period like 2025, 2025-Q1, 2025-01, Jan 2025 or 01.01.2025, with a four-digit year")
        })
    }

    /// A month's or quarter's name in German or English, as its length and first month.
    pub fn part_of_year(name: &str) -> Option<(Length, i8)> {
        let name = name.trim_end_matches('.').to_lowercase();
        let name = if ["mrz", "maerz"].contains(&name.as_str()) { "mär" } else { &name };
        let fits = |month: &&str| name.chars().count() >= 3 && month.to_lowercase().starts_with(name);
        if let Some(index) =
            GERMAN_MONTHS.iter().position(fits).or_else(|| ENGLISH_MONTHS.iter().position(fits))
        {
            return Some((Length::Month, index as i8 + 1));
        }
        let number = ["quartal", "quarter", "q"]
            .iter()
            .find(|word| name.contains(*word))
            .map(|word| name.replace(word, ""))?;
        match number.trim_matches([' ', '.']) {
            "1" | "1st" | "i" => Some((Length::Quarter, 1)),
            "2" | "2nd" | "ii" => Some((Length::Quarter, 4)),
            "3" | "3rd" | "iii" => Some((Length::Quarter, 7)),
            "4" | "4th" | "iv" => Some((Length::Quarter, 10)),
            _ => None,
        }
    }

    /// Spreadsheets turn `Jan 2025` into 01.01.2025. Firsts of successive months are months again.
    pub fn restore_months<'i>(intervals: impl IntoIterator<Item = &'i mut Self>) {
        let mut days: Vec<&mut Self> =
            intervals.into_iter().filter(|interval| interval.length == Length::Day).collect();
        days.sort();
        let successive =
            days.windows(2).filter(|pair| month_number(pair[1].start) - month_number(pair[0].start) == 1);
        if successive.count() * 2 >= days.len() && days.iter().all(|day| day.start.day() == 1) {
            days.into_iter().for_each(|day| day.length = Length::Month);
        }
    }

    /// A sorted list for a message, with long runs as `first to last`.
    pub fn list(intervals: &[Self]) -> String {
        let runs = intervals.chunk_by(|a, b| a.length == b.length && a.end() == day_before(b.start));
        let named = runs.flat_map(|run| match run {
            [first, .., last] if run.len() > 12 => vec![format!("{first} to {last}")],
            few => few.iter().map(Self::to_string).collect(),
        });
        named.collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let year = self.start.year();
        match self.length {
            Length::Year => write!(f, "{year}"),
            Length::Quarter => write!(f, "{year}-Q{}", self.quarter()),
            Length::Month => write!(f, "{year}-{:02}", self.start.month()),
            Length::Day => write!(f, "{}", self.start),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_periods_as_people_type_them() {
        for (typed, meant) in [
            ("2025", "2025"),
            ("2025-Q3", "2025-Q3"),
            ("1. Quartal 2025", "2025-Q1"),
            ("Q4/2025", "2025-Q4"),
            ("2025-01", "2025-01"),
            ("01/2025", "2025-01"),
            ("3.2025", "2025-03"),
            ("Mrz 2025", "2025-03"),
            ("Sept. 2025", "2025-09"),
            ("October 2025", "2025-10"),
            ("15.03.2025", "2025-03-15"),
        ] {
            assert_eq!(Interval::parse(typed).unwrap().to_string(), meant);
        }
        for typed in ["Jan 25", "13/2025", "01/02/2025", "20251", "Q5 2025", "ä2025", ""] {
            assert!(Interval::parse(typed).is_err(), "{typed}");
        }
    }
}
