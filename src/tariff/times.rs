//! The times of day at which a time-variable price applies (§ 14a EnWG, Modul 3).

use std::fmt;

use jiff::civil::Date;

use super::keys::TimeKeys;
use super::read::{FromToml, Node, OneOrMore, Reader};
use super::{Price, Tariff};
use crate::diagnostic::{Diagnostic, Report};
use crate::message::messages;

const MINUTES_A_DAY: u16 = 24 * 60;

/// Minutes since midnight. An end that is not after the start lies on the next day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hours {
    pub from: u16,
    pub to: u16,
}

#[derive(Clone, Debug)]
pub enum Times {
    Windows(Vec<TimeKeys>),
    /// Whenever none of the prices beside it applies.
    Other,
}

/// The prices with times that stand in one group and are for the same customers.
pub struct TimeTable<'t> {
    pub prices: Vec<&'t Price>,
    pub seasons: Vec<Season>,
}

/// Quarters that have the same times.
pub struct Season {
    pub quarters: Vec<i32>,
    /// For each price of the table.
    pub hours: Vec<Vec<Hours>>,
}

impl Hours {
    fn parse(text: &str) -> Option<Self> {
        let minute = |clock: &str| {
            let (hour, minute) = clock.trim().split_once(':')?;
            let (hour, minute): (u8, u8) = (hour.parse().ok()?, minute.parse().ok()?);
            Some(u16::from(hour) * 60 + u16::from(minute)).filter(|sum| minute < 60 && *sum <= MINUTES_A_DAY)
        };
        let (from, to) = text.split_once(['-', '–'])?;
        let (from, to) = (minute(from)?, minute(to)?);
        (from != to && from < MINUTES_A_DAY).then_some(Self { from, to })
    }

    pub fn is_all_day(self) -> bool {
        self == Self { from: 0, to: MINUTES_A_DAY }
    }

    fn covers(self, minute: u16) -> bool {
        if self.from < self.to {
            (self.from..self.to).contains(&minute)
        } else {
            minute >= self.from || minute < self.to
        }
    }
}

impl fmt::Display for Hours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}–{:02}:{:02}", self.from / 60, self.from % 60, self.to / 60, self.to % 60)
    }
}

impl FromToml for Hours {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let text = String::read(node, reader)?;
        Self::parse(&text).or_else(|| reader.fail(reader.error(node, NoHours { text }).hint(HoursLookSo {})))
    }

    fn schema() -> serde_json::Value {
        serde_json::json!({ "type": "string", "examples": ["17:00-19:00"] })
    }
}

impl FromToml for Times {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        match node.get_ref().as_str() {
            Some("other") => Some(Self::Other),
            Some(_) => reader.fail(reader.error(node, NoTimes {}).hint(TimesLookSo {})),
            None => OneOrMore::read(node, reader).map(|windows| Self::Windows(windows.0)),
        }
    }

    fn schema() -> serde_json::Value {
        serde_json::json!({ "anyOf": [{ "const": "other" }, OneOrMore::<TimeKeys>::schema()] })
    }
}

/// The times that a price names itself.
fn own_hours(price: &Price, quarter: i32) -> Vec<Hours> {
    let Some(Times::Windows(windows)) = price.times.as_deref() else { return Vec::new() };
    let is_in_quarter = |window: &&TimeKeys| {
        window.quarters.as_ref().is_none_or(|quarters| quarters.0.iter().any(|own| own.0 == quarter))
    };
    windows.iter().filter(is_in_quarter).flat_map(|window| window.hours.0.iter().copied()).collect()
}

fn takes_the_rest(price: &Price) -> bool {
    matches!(price.times.as_deref(), Some(Times::Other))
}

fn hours_left(taken: &[Hours]) -> Vec<Hours> {
    let mut left: Vec<Hours> = Vec::new();
    for minute in (0..MINUTES_A_DAY).filter(|minute| !taken.iter().any(|hours| hours.covers(*minute))) {
        match left.last_mut() {
            Some(last) if last.to == minute => last.to += 1,
            _ => left.push(Hours { from: minute, to: minute + 1 }),
        }
    }
    left
}

impl<'t> TimeTable<'t> {
    fn new(prices: Vec<&'t Price>) -> Self {
        let mut seasons: Vec<Season> = Vec::new();
        for quarter in 1..=4 {
            let mut hours: Vec<Vec<Hours>> = prices.iter().map(|price| own_hours(price, quarter)).collect();
            if let Some(index) = prices.iter().position(|price| takes_the_rest(price)) {
                hours[index] = hours_left(&hours.concat());
            }
            match seasons.iter_mut().find(|season| season.hours == hours) {
                Some(season) => season.quarters.push(quarter),
                None => seasons.push(Season { quarters: vec![quarter], hours }),
            }
        }
        Self { prices, seasons }
    }
}

fn overlap(one: &Price, other: &Price) -> bool {
    let overlap_in = |quarter| {
        let others = own_hours(other, quarter);
        own_hours(one, quarter).iter().any(|a| others.iter().any(|b| a.covers(b.from) || b.covers(a.from)))
    };
    (takes_the_rest(one) && takes_the_rest(other)) || (1..=4).any(overlap_in)
}

/// A price by time of day shares the day with those of its group that are for the same customers.
fn share_the_day(one: &Price, other: &Price) -> bool {
    (&one.group, &one.when) == (&other.group, &other.when)
}

impl Tariff {
    pub fn time_tables(&self, day: Date) -> Vec<TimeTable<'_>> {
        let mut tables: Vec<Vec<&Price>> = Vec::new();
        for price in self.prices_on(day).filter(|price| price.times.is_some()) {
            match tables.iter_mut().find(|table| share_the_day(table[0], price)) {
                Some(table) => table.push(price),
                None => tables.push(vec![price]),
            }
        }
        tables.into_iter().map(TimeTable::new).collect()
    }

    pub(super) fn check_times(&self, report: &mut Report) {
        for price in self.prices.values().flatten() {
            let Some(times) = &price.times else { continue };
            // Two versions that are ever in force together are so on the first day of one of them.
            let mut others = self.prices_on(price.from.unwrap_or(Date::MIN));
            let is_checked_there = |other: &Price| other.from == price.from && other.name >= price.name;
            let clash = others.find(|other| {
                other.times.is_some()
                    && !is_checked_there(other)
                    && share_the_day(price, other)
                    && overlap(price, other)
            });
            if let Some(other) = clash {
                let fault =
                    Diagnostic::error(TimesOverlap { one: other.name.clone(), other: price.name.clone() });
                report.push(fault.at(&times.place).hint(SeparateTimes {}));
            }
        }
    }
}

messages! {
    NoHours { text: String } {
        en: "`{text}` is no stretch of the day";
        de: "`{text}` ist keine Zeitspanne eines Tages";
    }
    HoursLookSo {} {
        en: "write it like \"17:00-19:00\"; the whole day is \"00:00-24:00\"";
        de: "Schreiben Sie die Zeit wie \"17:00-19:00\"; der ganze Tag ist \"00:00-24:00\".";
    }
    NoTimes {} {
        en: "these are no times";
        de: "Das sind keine Tarifzeiten";
    }
    TimesLookSo {} {
        en: "write [{{ quarters = [1, 4], hours = \"17:00-19:00\" }}], or \"other\" for all remaining times";
        de: "Schreiben Sie [{{ quarters = [1, 4], hours = \"17:00-19:00\" }}] oder \"other\" für alle übrigen \
             Zeiten.";
        form: "";
    }
    TimesOverlap { one: String, other: String } {
        en: "the times of `{one}` and `{other}` overlap";
        de: "Die Zeiten von `{one}` und `{other}` überschneiden sich";
    }
    SeparateTimes {} {
        en: "correct the times, or put prices that have nothing to do with each other into groups of their own";
        de: "Berichtigen Sie die Zeiten, oder stellen Sie Preise, die nicht zusammengehören, in eigene Gruppen.";
    }
}
