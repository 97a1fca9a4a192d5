//! The stretch of time that one value of a series stands for.

use std::fmt;

use jiff::civil::Date;

use crate::calendar::{
    add_months, day_before, month_named, month_number, parse_date, parse_year, without_time,
};
use crate::message::{Field, Language, Message, messages};

/// A longer run is named by its ends.
const LONGEST_LISTED_RUN: usize = 12;
/// English names more, since scripts may look for each missing month.
const LONGEST_LISTED_RUN_IN_GERMAN: usize = 3;
/// Exchanges close for weekends and holidays, which does not end a run of days.
const LONGEST_BREAK_IN_DAYS: i64 = 7;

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
    pub fn parse(text: &str) -> Result<Self, Message> {
        if let Some(start) = day(text) {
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
        let found =
            with_year(text.get(..4), text.get(4..)).or_else(|| with_year(text.get(cut..), text.get(..cut)));
        found.ok_or_else(|| NoPeriod { text: text.to_owned() }.into())
    }

    /// A month's or quarter's name in German or English, as its length and first month.
    pub fn part_of_year(name: &str) -> Option<(Length, i8)> {
        let name = name.trim_end_matches('.').to_lowercase();
        if let Some(month) = month_named(&name) {
            return Some((Length::Month, month));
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

    fn is_followed_by(self, next: Self) -> bool {
        let days_between = next.start.duration_since(self.end()).as_hours() / 24;
        let most = if self.length == Length::Day { LONGEST_BREAK_IN_DAYS } else { 1 };
        self.length == next.length && (1..=most).contains(&days_between)
    }
}

/// A date as exchanges and spreadsheets write it: perhaps after its weekday, with a time or with a short year.
fn day(text: &str) -> Option<Date> {
    let text = without_time(text.trim());
    let (weekday, date) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    let is_weekday = ["mo", "di", "mi", "do", "fr", "sa", "so", "tu", "we", "th", "su"]
        .iter()
        .any(|start| weekday.to_lowercase().starts_with(start));
    let date = if is_weekday { date } else { text };
    match date.split('.').collect::<Vec<_>>()[..] {
        [day, month, year] if year.len() == 2 && day.len() == 2 => {
            parse_date(&format!("{day}.{month}.{}{year}", if year < "70" { 20 } else { 19 })).ok()
        }
        _ => parse_date(date).ok(),
    }
}

impl Field for Interval {
    fn show(&self, language: Language) -> String {
        let year = self.start.year();
        match (language, self.length) {
            (Language::German, Length::Quarter) => format!("Q{}/{year}", self.quarter()),
            (Language::German, Length::Month) => format!("{:02}/{year}", self.start.month()),
            (Language::German, Length::Day) => self.start.show(language),
            _ => self.to_string(),
        }
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        Self { start: Date::sample(name).first_of_month(), length: Length::Month }
    }
}

/// A sorted list for a message, with long runs as `first to last`.
#[derive(Clone, Debug, PartialEq)]
pub struct Intervals(pub Vec<Interval>);

impl Field for Intervals {
    fn show(&self, language: Language) -> String {
        let longest =
            if language == Language::German { LONGEST_LISTED_RUN_IN_GERMAN } else { LONGEST_LISTED_RUN };
        let mut named = Vec::new();
        for run in self.0.chunk_by(|one, next| one.is_followed_by(*next)) {
            match *run {
                [first, .., last] if run.len() > longest => {
                    named.push(Message::from(RunOfPeriods { first, last }).word(language));
                }
                _ => named.extend(run.iter().map(|interval| interval.show(language))),
            }
        }
        named.join(", ")
    }

    #[cfg(test)]
    fn sample(name: &str) -> Self {
        Self(vec![Interval::sample(name)])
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

messages! {
    NoPeriod { text: String } {
        en: "`{text}` is not a period like 2025, 2025-Q1, 2025-01, Jan 2025 or 01.01.2025, with a four-digit year";
        de: "`{text}` ist kein Zeitraum wie 2025, Q1/2025, 01/2025, Jan 2025 oder 01.01.2025 mit vierstelligem Jahr";
    }
    RunOfPeriods { first: Interval, last: Interval } {
        en: "{first} to {last}";
        de: "{first} bis {last}";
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
            ("Fr, 14.03.25", "2025-03-14"),
            ("2025-03-14T00:00:00+01:00", "2025-03-14"),
        ] {
            assert_eq!(Interval::parse(typed).unwrap().to_string(), meant);
        }
        for typed in ["Jan 25", "13/2025", "01/02/2025", "20251", "Q5 2025", "ä2025", ""] {
            assert!(Interval::parse(typed).is_err(), "{typed}");
        }
    }
}
