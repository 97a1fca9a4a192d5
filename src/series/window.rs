//! Which values of a series count for an adjustment date, and their mean.

use jiff::civil::Date;
use num_bigint::BigInt;
use rust_decimal::Decimal;

use super::{DESTATIS, Interval, Length, Observation, Provenance, Series};
use crate::calendar::{first_of_month, month_number};
use crate::message::{Message, messages};
use crate::number::Exact;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Year {
    Fixed(i16),
    /// Added to the year of the adjustment.
    Relative(i16),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Window {
    /// `count` months or quarters, then `lag` whole ones until the adjustment.
    Trailing {
        length: Length,
        count: i32,
        lag: i32,
        weighting: Weighting,
    },
    /// A year, or one quarter or month of it. With `official`, the published annual value and no mean.
    Calendar {
        year: Year,
        length: Length,
        first_month: i8,
        official: bool,
        weighting: Weighting,
    },
    Between {
        from: Interval,
        to: Interval,
        weighting: Weighting,
    },
    InForce {
        year: Year,
        month: i8,
        day: i8,
    },
    InForceAtAdjustment,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Weighting {
    Equal,
    /// One for each value, oldest first.
    InOrder(Vec<Decimal>),
    /// January to December.
    ByMonth(Vec<Decimal>),
}

/// A window, put on the calendar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Span {
    /// Month numbers, both included.
    Months {
        first: i32,
        last: i32,
    },
    KeyDate(Date),
}

#[derive(Clone, Debug)]
pub struct Part {
    pub interval: Interval,
    pub value: Decimal,
    pub weight: Option<Decimal>,
    pub provisional: bool,
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub span: Span,
    pub parts: Vec<Part>,
    pub mean: Exact,
    pub provenance: Provenance,
    pub retrieved: Option<Date>,
}

pub enum Unreadable {
    Gaps(Vec<Interval>),
    Unfit(Message),
}

impl Reading {
    pub fn is_provisional(&self) -> bool {
        self.parts.iter().any(|part| part.provisional)
    }
}

impl Year {
    fn at(self, adjustment: Date) -> i16 {
        match self {
            Self::Fixed(year) => year,
            Self::Relative(offset) => adjustment.year() + offset,
        }
    }
}

impl Window {
    /// Whether it names the same time whatever the adjustment date.
    pub fn is_fixed(&self) -> bool {
        matches!(
            self,
            Self::Between { .. }
                | Self::Calendar { year: Year::Fixed(_), .. }
                | Self::InForce { year: Year::Fixed(_), .. }
        )
    }

    pub fn span(&self, adjustment: Date) -> Span {
        let first_in = |year: Year, month: i8| i32::from(year.at(adjustment)) * 12 + i32::from(month) - 1;
        match *self {
            Self::Trailing { length, count, lag, .. } => {
                let step = length.months();
                let end = (month_number(adjustment) / step - lag) * step;
                Span::Months { first: end - count * step, last: end - 1 }
            }
            Self::Calendar { year, length, first_month, .. } => {
                let first = first_in(year, first_month);
                Span::Months { first, last: first + length.months() - 1 }
            }
            Self::Between { from, to, .. } => {
                Span::Months { first: month_number(from.start), last: month_number(to.end()) }
            }
            Self::InForce { year, month, day } => {
                let first = first_of_month(first_in(year, month));
                Span::KeyDate(first.with().day(day).build().unwrap_or(first.last_of_month()))
            }
            Self::InForceAtAdjustment => Span::KeyDate(adjustment),
        }
    }

    fn weighting(&self) -> &Weighting {
        match self {
            Self::Trailing { weighting, .. }
            | Self::Calendar { weighting, .. }
            | Self::Between { weighting, .. } => weighting,
            Self::InForce { .. } | Self::InForceAtAdjustment => &Weighting::Equal,
        }
    }

    /// The lengths of value that can fill the window, the preferred one first.
    fn lengths(&self) -> &'static [Length] {
        match self {
            Self::Calendar { official: true, .. } => &[Length::Year],
            Self::Trailing { length: Length::Quarter, .. }
            | Self::Calendar { length: Length::Quarter, .. }
            | Self::Between { from: Interval { length: Length::Quarter, .. }, .. } => {
                &[Length::Quarter, Length::Month, Length::Day]
            }
            _ => &[Length::Month, Length::Quarter, Length::Year, Length::Day],
        }
    }
}

impl Series {
    pub fn read(&self, window: &Window, adjustment: Date) -> Result<Reading, Unreadable> {
        let span = window.span(adjustment);
        let wanted = match span {
            Span::Months { first, last } => self.intervals(window.lengths(), first, last),
            Span::KeyDate(date) => vec![self.in_force(date)],
        };
        let known = |interval: &Interval| {
            self.observations.get(interval).and_then(|found| Some((found.value?, found)))
        };
        let gaps: Vec<Interval> =
            wanted.iter().filter(|interval| known(interval).is_none()).copied().collect();
        let found: Vec<(Decimal, &Observation)> = wanted.iter().filter_map(known).collect();
        let (Some((_, newest)), true) = (found.last(), gaps.is_empty()) else {
            return Err(Unreadable::Gaps(gaps));
        };

        let mut bases = found.iter().map(|(_, found)| &found.provenance.base).filter(|base| !base.is_empty());
        let base = bases.next().cloned().unwrap_or_default();
        if let Some(other) = bases.find(|other| **other != base) {
            return Err(Unreadable::Unfit(WindowMixesBases { base, other: other.clone() }.into()));
        }
        let weights = weights(window.weighting(), &wanted).map_err(Unreadable::Unfit)?;
        let parts: Vec<Part> = (wanted.into_iter().zip(&found).zip(weights))
            .map(|((interval, &(value, found)), weight)| Part {
                interval,
                value,
                weight,
                provisional: found.is_provisional(),
            })
            .collect();
        let mean = mean(&parts).ok_or_else(|| Unreadable::Unfit(WeightsSumToZero {}.into()))?;
        Ok(Reading {
            span,
            mean,
            parts,
            provenance: Provenance { base, ..newest.provenance.clone() },
            retrieved: found.iter().filter_map(|(_, found)| found.retrieved).max(),
        })
    }

    /// The series' own rhythm decides, so that a missing month is a gap and never a silent switch to years.
    fn intervals(&self, lengths: &[Length], first: i32, last: i32) -> Vec<Interval> {
        let fits = |length: Length| {
            length == Length::Day || (first % length.months() == 0 && (last + 1) % length.months() == 0)
        };
        let has = |length: Length| self.observations.keys().any(|interval| interval.length == length);
        let length =
            lengths.iter().copied().find(|&length| fits(length) && has(length)).unwrap_or(lengths[0]);
        if length == Length::Day {
            return (first..=last).flat_map(|month| self.days_in(first_of_month(month))).collect();
        }
        // Construction prices are surveyed in the middle month of each quarter only.
        let mid_quarter = self.observations.len() >= 4
            && fits(Length::Quarter)
            && self
                .observations
                .keys()
                .all(|interval| interval.length == Length::Month && interval.start.month() % 3 == 2);
        (first..=last)
            .step_by(length.months() as usize)
            .filter(|month| length != Length::Month || !mid_quarter || month % 3 == 1)
            .map(|month| Interval { start: first_of_month(month), length })
            .collect()
    }

    /// An exchange does not trade every day, so only a month without any entry is a gap. It is then given whole.
    fn days_in(&self, month: Date) -> Vec<Interval> {
        let day = |start: Date| Interval { start, length: Length::Day };
        let entries = self.observations.range(day(month)..=day(month.last_of_month()));
        let days: Vec<Interval> =
            entries.map(|(own, _)| *own).filter(|own| own.length == Length::Day).collect();
        if days.is_empty() { vec![Interval { start: month, length: Length::Month }] } else { days }
    }

    /// A wage table lists only changes, so its last entry stays in force. A statistic must cover the date.
    fn in_force(&self, date: Date) -> Interval {
        let on_the_day = Interval { start: date, length: Length::Day };
        match self.observations.range(..=on_the_day).next_back() {
            Some((last, found))
                if last.end() < date && last.length != Length::Day && found.provenance.source == DESTATIS =>
            {
                let step = last.length.months();
                Interval { start: first_of_month(month_number(date) / step * step), length: last.length }
            }
            Some((last, _)) => *last,
            None => on_the_day,
        }
    }
}

/// `None` if the weights sum to zero.
fn mean(parts: &[Part]) -> Option<Exact> {
    // Each contract with its own terms reads its windows anew, and whole numbers add far faster than fractions.
    let places = parts
        .iter()
        .flat_map(|part| [Some(part.value), part.weight])
        .flatten()
        .map(|number| number.scale())
        .max()?;
    let units = |number: Decimal| BigInt::from(number.mantissa()) * 10_u128.pow(places - number.scale());
    let weight = |part: &Part| units(part.weight.unwrap_or(Decimal::ONE));
    let total: BigInt = parts.iter().map(weight).sum();
    let sum: BigInt = parts.iter().map(|part| units(part.value) * weight(part)).sum();
    (total != BigInt::ZERO).then(|| Exact::new(sum, total * units(Decimal::ONE)))
}

fn weights(weighting: &Weighting, intervals: &[Interval]) -> Result<Vec<Option<Decimal>>, Message> {
    match weighting {
        Weighting::Equal => Ok(vec![None; intervals.len()]),
        Weighting::InOrder(weights) if weights.len() == intervals.len() => {
            Ok(weights.iter().copied().map(Some).collect())
        }
        Weighting::InOrder(weights) => {
            Err(WeightsDoNotMatch { values: intervals.len(), weights: weights.len() }.into())
        }
        Weighting::ByMonth(weights) if intervals.iter().all(|interval| interval.length == Length::Month) => {
            Ok(intervals
                .iter()
                .map(|interval| weights.get(interval.start.month() as usize - 1).copied())
                .collect())
        }
        Weighting::ByMonth(_) => Err(WeightsNeedMonths {}.into()),
    }
}

messages! {
    WindowMixesBases { base: String, other: String } {
        en: "it mixes the bases {base} and {other}";
        de: "Es enthält Werte zur Basis {base} und zur Basis {other}";
    }
    WeightsSumToZero {} {
        en: "its weights sum to zero";
        de: "Seine Gewichte ergeben zusammen null";
    }
    WeightsDoNotMatch { values: usize, weights: usize } {
        en: "it has {values} values but {weights} weights";
        de: "Die Zahl der Werte ({values}) passt nicht zur Zahl der Gewichte ({weights})";
    }
    WeightsNeedMonths {} {
        en: "`month_weights` need a monthly series";
        de: "`month_weights` setzt Monatswerte voraus";
    }
}
