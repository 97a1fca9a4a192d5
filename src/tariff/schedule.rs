//! Dates that recur.

use jiff::civil::Date;

use super::read::{FromToml, Node, Reader, table, words};
use crate::calendar::{LAST_YEAR, add_months, month_number};
use crate::message::{Field, Language, Message, messages};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Every {
    Month = 1,
    Quarter = 3,
    HalfYear = 6,
    Year = 12,
}
words!(Every {
    "month" => Self::Month,
    "quarter" => Self::Quarter,
    "half-year" => Self::HalfYear,
    "year" => Self::Year,
});

impl Field for Every {
    fn show(&self, language: Language) -> String {
        let german = match self {
            Self::Month => "Monat",
            Self::Quarter => "Quartal",
            Self::HalfYear => "Halbjahr",
            Self::Year => "Jahr",
        };
        if language == Language::German { german } else { self.word() }.to_owned()
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        Self::HalfYear
    }
}

table! {
    ScheduleKeys {
        /// The time between two dates.
        #[de("Anpassung")]
        every: Every,
        /// The first date.
        #[de("Erstmals am")]
        from: Date,
        /// The last day. Default: open.
        #[de("Letzter Tag")]
        to: Option<Date>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Schedule {
    pub every: Every,
    pub from: Date,
    pub to: Option<Date>,
}

impl Schedule {
    pub fn dates(self) -> impl Iterator<Item = Date> {
        let last = self.to.unwrap_or(Date::constant(LAST_YEAR, 12, 31));
        (0..).map(move |step| self.date(step)).take_while(move |date| *date <= last)
    }

    pub fn covers(self, day: Date) -> bool {
        self.from <= day && self.to.is_none_or(|to| day <= to)
    }

    /// How many dates have come by `day`.
    pub fn count_until(self, day: Date) -> i32 {
        let day = self.to.map_or(day, |to| day.min(to));
        let months = month_number(day) - month_number(self.from) - i32::from(day.day() < self.from.day());
        if months < 0 { 0 } else { months / self.every as i32 + 1 }
    }

    /// The last date that has come by `day`.
    pub fn latest(self, day: Date) -> Option<Date> {
        Some(self.count_until(day)).filter(|&count| count > 0).map(|count| self.date(count - 1))
    }

    fn date(self, step: i32) -> Date {
        add_months(self.from, step * self.every as i32)
    }
}

impl FromToml for Schedule {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let ScheduleKeys { every, from, to, .. } = ScheduleKeys::read(node, reader)?;
        let schedule: Result<Self, Message> = match to {
            _ if from.day() > 28 => Err(ScheduleStartsTooLate {}.into()),
            Some(to) if to < from => Err(ScheduleEndsEarly {}.into()),
            _ => Ok(Self { every, from, to }),
        };
        reader.accept(node, schedule)
    }

    fn schema() -> serde_json::Value {
        ScheduleKeys::schema()
    }
}

messages! {
    ScheduleStartsTooLate {} {
        en: "a schedule must start on a day that every month has";
        de: "Ein Zeitplan muss an einem Tag beginnen, den jeder Monat hat";
    }
    ScheduleEndsEarly {} {
        en: "this schedule ends before it starts";
        de: "Dieser Zeitplan endet vor seinem Beginn";
    }
}
