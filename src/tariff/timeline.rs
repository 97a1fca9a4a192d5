//! The periods of a tariff: those written, those a schedule generates, and those a changed price begins.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::keys::PeriodKeys;
use super::prices::CorrectFromOrTo;
use super::{Price, Schedule};
use crate::calendar::{day_after, day_before};
use crate::diagnostic::{Diagnostic, Report};
use crate::message::messages;

/// A time in which no net price changes. It gets one price sheet.
#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub from: Date,
    pub to: Option<Date>,
    /// The period in which prices without their own schedule were last adjusted.
    pub adjusted: usize,
    entry: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Timeline {
    pub periods: Vec<Period>,
    /// The `[[periods]]` as written, by date.
    pub entries: Vec<PeriodKeys>,
    pub schedule: Option<Schedule>,
}

impl Timeline {
    /// `None` once overlaps are reported.
    pub(super) fn new<'p>(
        mut entries: Vec<PeriodKeys>,
        schedule: Option<Schedule>,
        prices: impl Iterator<Item = &'p Price>,
        component_days: Vec<Date>,
        report: &mut Report,
    ) -> Option<Self> {
        entries.sort_by_key(|entry| entry.from.value);
        let nexts = entries.iter().skip(1).map(Some).chain([None]);
        report.keep(Report::all(entries.iter().zip(nexts).map(|(entry, next)| check_order(entry, next))))?;

        let scheduled = schedule.into_iter().flat_map(Schedule::dates);
        let adjustments: BTreeSet<Date> =
            entries.iter().map(|entry| entry.from.value).chain(scheduled).collect();
        let mut starts = adjustments.clone();
        starts.extend(
            entries
                .iter()
                .filter_map(|entry| entry.to.as_deref().copied())
                .chain(schedule.and_then(|own| own.to))
                .map(day_after),
        );
        starts.extend(component_days);
        for price in prices {
            starts.extend(price.from.into_iter().chain(price.to.map(day_after)));
            let own = price.schedule.into_iter().flat_map(Schedule::dates);
            starts.extend(
                own.filter(|date| price.from <= Some(*date) && price.to.is_none_or(|to| *date <= to)),
            );
        }

        let mut periods: Vec<Period> = Vec::new();
        let (mut adjusted, mut last_adjustment) = (0, None);
        for (&from, next) in starts.iter().zip(starts.iter().skip(1).map(Some).chain([None])) {
            if adjustments.contains(&from) {
                (adjusted, last_adjustment) = (periods.len(), Some(from));
            }
            let in_schedule = schedule.is_some_and(|schedule| schedule.covers(from));
            let entry =
                entries.partition_point(|entry| entry.from.value <= from).checked_sub(1).filter(|&index| {
                    let entry = &entries[index];
                    entry.to.as_ref().map_or(Some(entry.from.value) == last_adjustment, |to| from <= to.value)
                });
            if entry.is_some() || in_schedule {
                periods.push(Period { from, to: next.copied().map(day_before), adjusted, entry });
            }
        }
        Some(Self { periods, entries, schedule })
    }

    pub fn starts_period(&self, day: Date) -> bool {
        self.periods.get(self.first_from(day)).is_some_and(|period| period.from == day)
    }

    /// Makes a period of these days, up to the start of the next.
    pub(super) fn make_room(&mut self, from: Date, to: Option<Date>) {
        self.split_at(from);
        let index = self.first_from(from);
        if !self.starts_period(from) {
            self.insert(index, Period { from, to, adjusted: index, entry: None });
        }
        let next_start = self.periods.get(index + 1).map(|next| next.from);
        match (to, next_start) {
            (Some(to), _) if next_start.is_none_or(|next| to < next) => {
                if self.periods[index].to.is_none_or(|written| to < written) {
                    self.split_at(day_after(to));
                }
                self.periods[index].to = Some(to);
            }
            _ => self.periods[index].to = next_start.map(day_before),
        }
    }

    /// Lets the rest of the period that covers `day` be a period of its own, without an adjustment.
    fn split_at(&mut self, day: Date) {
        let Ok(index) = self.on(day) else { return };
        let whole = self.periods[index];
        if whole.from < day {
            self.periods[index].to = Some(day_before(day));
            self.insert(index + 1, Period { from: day, ..whole });
        }
    }

    fn insert(&mut self, index: usize, period: Period) {
        for later in self.periods.iter_mut().filter(|later| later.adjusted >= index) {
            later.adjusted += 1;
        }
        self.periods.insert(index, period);
    }

    /// The written period that covers this one.
    pub fn entry(&self, period: usize) -> Option<&PeriodKeys> {
        self.periods[period].entry.map(|index| &self.entries[index])
    }

    /// The written period that starts with this one.
    pub fn starting_entry(&self, period: usize) -> Option<&PeriodKeys> {
        self.entry(period).filter(|entry| entry.from.value == self.periods[period].from)
    }

    pub fn is_partial(&self, period: usize) -> bool {
        self.entry(period).is_some_and(|entry| entry.only.is_some())
    }

    /// The first period that starts on or after `day`.
    pub fn first_from(&self, day: Date) -> usize {
        self.periods.partition_point(|period| period.from < day)
    }

    pub fn last_written(&self) -> usize {
        self.entries.last().map_or(0, |entry| self.first_from(entry.from.value))
    }

    pub fn on(&self, day: Date) -> Result<usize, Diagnostic> {
        let latest = self.first_from(day_after(day)).checked_sub(1);
        latest.filter(|&index| self.periods[index].to.is_none_or(|to| day <= to)).ok_or_else(|| {
            let fault = Diagnostic::error(NoPeriodCovers { day });
            match (latest.and_then(|index| self.periods[index].to), self.periods.first()) {
                (Some(to), _) => fault.hint(PeriodBeforeEnds { to }),
                (None, Some(first)) => fault.hint(FirstPeriodStarts { from: first.from }),
                (None, None) => fault.hint(AddAPeriod {}),
            }
        })
    }
}

fn check_order(entry: &PeriodKeys, next: Option<&PeriodKeys>) -> Result<(), Diagnostic> {
    let last = entry.to.as_ref().unwrap_or(&entry.from);
    if last.value < entry.from.value {
        return Err(Diagnostic::error(PeriodEndsBeforeStart {}).at(&last.place).hint(CorrectFromOrTo {}));
    }
    match next {
        Some(next) if next.from.value <= last.value => {
            Err(Diagnostic::error(PeriodsOverlap { day: next.from.value })
                .at(&next.from.place)
                .beside(&last.place, TheOtherPeriod {})
                .hint(OnePeriodForEachDay {}))
        }
        _ => Ok(()),
    }
}

messages! {
    NoPeriodCovers { day: Date } {
        en: "no period covers {day}";
        de: "Für den {day} gibt es keinen Preiszeitraum";
    }
    PeriodBeforeEnds { to: Date } {
        en: "the period before it ends on {to}; add one under [[periods]]";
        de: "Der Preiszeitraum davor endet am {to}. Ergänzen Sie einen unter [[periods]].";
        form: "Der Preiszeitraum davor endet am {to}.";
    }
    FirstPeriodStarts { from: Date } {
        en: "the first period starts on {from}";
        de: "Der erste Preiszeitraum beginnt am {from}.";
    }
    AddAPeriod {} {
        en: "add one under [[periods]]";
        de: "Ergänzen Sie einen Preiszeitraum unter [[periods]].";
        form: "";
    }
    PeriodEndsBeforeStart {} {
        en: "this period ends before it starts";
        de: "Dieser Preiszeitraum endet vor seinem Beginn";
    }
    PeriodsOverlap { day: Date } {
        en: "two periods overlap on {day}";
        de: "Zwei Preiszeiträume überschneiden sich am {day}";
    }
    TheOtherPeriod {} {
        en: "the other period";
        de: "der andere Preiszeitraum";
    }
    OnePeriodForEachDay {} {
        en: "each day belongs to one period; without `to`, a period ends when the next begins";
        de: "Jeder Tag gehört zu genau einem Preiszeitraum. Lassen Sie `to` weg, so endet er, wenn der nächste \
            beginnt.";
    }
}
