//! Which period is meant when none is named, and which comes next.

use jiff::civil::Date;

use super::Calculator;
use crate::calendar::{add_months, day_after, month_number};

const LONGEST_LAG_IN_MONTHS: i32 = 36;

impl Calculator<'_> {
    /// The first day of the last period. A schedule has no last one, so it is the latest that the series can price.
    pub fn default_date(&self) -> Date {
        let (tariff, timeline) = (self.tariff, &self.tariff.timeline);
        let written = timeline.last_written();
        let is_scheduled = timeline.schedule.is_some()
            || tariff.prices.values().flatten().any(|price| price.schedule.is_some());
        let files =
            tariff.values.values().flatten().filter_map(|value| value.series_file()?.series.as_ref().ok());
        let Some(newest) =
            files.filter_map(|series| Some(series.latest()?.0.end())).max().filter(|_| is_scheduled)
        else {
            return self.start(written);
        };
        let end = timeline.first_from(add_months(newest, LONGEST_LAG_IN_MONTHS));
        let latest = match (written..end).rev().find(|&period| !self.lacks_data(self.start(period))) {
            // A wage table alone would price any year to come.
            Some(period) if period + 1 == end && end < timeline.periods.len() => {
                timeline.first_from(day_after(newest)).saturating_sub(1).max(written)
            }
            found => found.unwrap_or(written),
        };
        self.start(latest)
    }

    fn lacks_data(&self, on: Date) -> bool {
        self.prices(on)
            .is_err_and(|faults| faults.iter().any(|fault| fault.name == Some(super::values::SERIES_GAP)))
    }

    /// The next adjustment, after those that can be priced, at which a price reads the value `name`.
    pub fn next_reading_of(&self, name: &str) -> Option<Date> {
        let (tariff, timeline) = (self.tariff, &self.tariff.timeline);
        let last = self.default_date();
        let first_open = timeline.first_from(last) + usize::from(!self.lacks_data(last));
        let reads_it = |day: Date, period: Option<usize>| {
            tariff.prices_on(day).any(|price| {
                let formulas = price.clauses().into_iter().map(|(formula, _)| formula);
                period
                    .is_none_or(|period| super::Moment::on(tariff, price.schedule, period).adjusted == period)
                    && tariff.values_behind(formulas, day).iter().any(|value| value.name == name)
            })
        };
        if first_open < timeline.periods.len() {
            return (first_open..timeline.periods.len())
                .find(|&period| reads_it(self.start(period), Some(period)))
                .map(|period| self.start(period));
        }
        // No further period is written, so it is taken to follow the last as that followed the one before.
        let step = timeline
            .first_from(last)
            .checked_sub(1)
            .map_or(12, |before| month_number(last) - month_number(self.start(before)));
        let next = timeline.periods.last()?.to.map_or_else(|| add_months(last, step.max(1)), day_after);
        reads_it(next, None).then_some(next)
    }
}
