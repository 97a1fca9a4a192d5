//! The point in time from which a price looks at its inputs.

use jiff::civil::Date;

use crate::tariff::keys::{HoldKeys, PrevFrom};
use crate::tariff::{Price, Schedule, Tariff};

/// A yearly price on a quarterly sheet keeps reading its indices as of January, so it stays as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Moment<'t> {
    /// The period whose other prices count.
    pub period: usize,
    /// The period of the last adjustment, and its date.
    pub adjusted: usize,
    pub date: Date,
    schedule: Option<Schedule>,
    /// The price whose held values count, now and in `prev`.
    holder: Option<&'t str>,
    previous_holder: Option<&'t str>,
}

impl<'t> Moment<'t> {
    pub fn of(tariff: &'t Tariff, price: &'t Price, period: usize) -> Self {
        let holder =
            tariff.timeline.entries.iter().any(|entry| entry.hold.is_some()).then_some(price.name.as_str());
        let previous_holder = holder.filter(|_| price.prev_from == PrevFrom::Applied);
        Self { holder, previous_holder, ..Self::on(tariff, price.schedule, period) }
    }

    pub fn on(tariff: &Tariff, schedule: Option<Schedule>, period: usize) -> Self {
        let periods = &tariff.timeline.periods;
        let (adjusted, date) = match schedule.map(|schedule| schedule.latest(periods[period].from)) {
            None => (periods[period].adjusted, periods[periods[period].adjusted].from),
            Some(Some(date)) => (tariff.timeline.first_from(date), date),
            Some(None) => (0, periods[0].from),
        };
        let period = if schedule.is_some() { adjusted } else { period };
        Self { period, adjusted, date, schedule, holder: None, previous_holder: None }
    }

    pub fn previous(self, tariff: &Tariff) -> Option<Self> {
        let period = self.adjusted.checked_sub(1)?;
        Some(Self { period, ..self.moved_to(tariff, period) })
    }

    pub fn moved_to(self, tariff: &Tariff, period: usize) -> Self {
        let holder = self.previous_holder;
        Self { holder, previous_holder: holder, ..Self::on(tariff, self.schedule, period) }
    }

    /// The adjustment date that counts in `period`, on this schedule.
    pub fn at_period(self, tariff: &Tariff, period: usize) -> Date {
        Self::on(tariff, self.schedule, period).date
    }

    /// The same moment in another version of the tariff.
    pub fn in_other(self, tariff: &Tariff, period: usize) -> Self {
        Self {
            holder: self.holder,
            previous_holder: self.previous_holder,
            ..Self::on(tariff, self.schedule, period)
        }
    }

    pub fn hold(self, tariff: &'t Tariff) -> Option<&'t HoldKeys> {
        let (holder, hold) = (self.holder?, tariff.timeline.entry(self.adjusted)?.hold.as_ref()?);
        hold.prices
            .as_ref()
            .is_none_or(|prices| prices.0.iter().any(|name| name.value == holder))
            .then_some(hold)
    }

    pub fn without_hold(self) -> Self {
        Self { holder: None, ..self }
    }
}
