//! The central rule: a price reads its inputs as of its last adjustment.
//!
//! On a quarterly sheet, a price that is adjusted yearly still reads January's indices in July, so it stays as it is.
//! A levy that changes in July begins a period but adjusts nothing, so only the prices that name it move. `prev` looks
//! back to the period before the last adjustment, and a hold to the day that it names.

use jiff::civil::Date;

use crate::tariff::keys::{HoldKeys, PrevFrom};
use crate::tariff::{Price, Schedule, Tariff};

/// The point in time from which one price looks at its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Moment<'t> {
    /// The period whose other prices count.
    pub period: usize,
    /// The period of the last adjustment, whose values count.
    pub adjusted: usize,
    /// The day of that adjustment, from which index windows are counted back.
    pub date: Date,
    /// The price's own schedule. Without one it is adjusted with the tariff.
    schedule: Option<Schedule>,
    holds: Holds<'t>,
}

/// A hold may be for some prices only, so it matters which price is looking. `None` sees no hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Holds<'t> {
    now: Option<&'t str>,
    /// A price that catches up after a hold looks back as if there had been none.
    looking_back: Option<&'t str>,
}

impl<'t> Moment<'t> {
    /// How `price` sees `period`.
    pub fn of(tariff: &'t Tariff, price: &'t Price, period: usize) -> Self {
        let moment = Self::on(tariff, price.schedule, period);
        // Without holds, all prices on one schedule have the same moment and share the values worked out for it.
        if tariff.timeline.entries.iter().all(|entry| entry.hold.is_none()) {
            return moment;
        }
        let name = Some(price.name.as_str());
        let looking_back = match price.prev_from {
            PrevFrom::Applied => name,
            PrevFrom::Clause => None,
        };
        Self { holds: Holds { now: name, looking_back }, ..moment }
    }

    /// How any price on `schedule` sees `period`, holds aside.
    pub fn on(tariff: &Tariff, schedule: Option<Schedule>, period: usize) -> Self {
        let (timeline, holds) = (&tariff.timeline, Holds::default());
        let Some(own) = schedule else {
            let adjusted = timeline.periods[period].adjusted;
            return Self { period, adjusted, date: timeline.periods[adjusted].from, schedule, holds };
        };
        // Before its schedule begins, a price is as of the tariff's first day.
        let date = own.latest(timeline.periods[period].from).unwrap_or(timeline.periods[0].from);
        let adjusted = timeline.first_from(date);
        // A price with its own schedule does not follow other prices in between.
        Self { period: adjusted, adjusted, date, schedule, holds }
    }

    /// How the components of a price see `period`: as of its first day, adjustment or not.
    pub fn at_start(tariff: &Tariff, period: usize) -> Self {
        Self { date: tariff.timeline.periods[period].from, ..Self::on(tariff, None, period) }
    }

    /// What `prev` sees: the last period before the adjustment, if there is one.
    pub fn previous(self, tariff: &Tariff) -> Option<Self> {
        let period = self.adjusted.checked_sub(1)?;
        Some(Self { period, ..self.earlier(tariff, period) })
    }

    /// How the same price sees an earlier period when it looks back.
    pub fn earlier(self, tariff: &Tariff, period: usize) -> Self {
        let holds = Holds { now: self.holds.looking_back, ..self.holds };
        Self { holds, ..Self::on(tariff, self.schedule, period) }
    }

    /// The day of the same price's last adjustment in another period.
    pub fn adjustment_in(self, tariff: &Tariff, period: usize) -> Date {
        Self::on(tariff, self.schedule, period).date
    }

    /// The same moment in a published version of the tariff, which may count its periods differently.
    pub fn in_version(self, published: &Tariff, period: usize) -> Self {
        Self { holds: self.holds, ..Self::on(published, self.schedule, period) }
    }

    /// The hold that applies to this price at its last adjustment.
    pub fn hold(self, tariff: &'t Tariff) -> Option<&'t HoldKeys> {
        let price = self.holds.now?;
        let hold = tariff.timeline.entry(self.adjusted)?.hold.as_ref()?;
        match &hold.prices {
            Some(held) if held.0.iter().all(|name| name.value != price) => None,
            _ => Some(hold),
        }
    }

    /// What the clause sees when it is worked in full.
    pub fn without_hold(self) -> Self {
        Self { holds: Holds { now: None, ..self.holds }, ..self }
    }
}
