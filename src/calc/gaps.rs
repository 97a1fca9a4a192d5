//! The index values that periods need, and those that their series lack.

use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;

use super::moment::Moment;
use super::prices::Given;
use super::{Calculator, Term};
use crate::series::{Interval, Series, Unreadable};
use crate::tariff::{Either, Value};

pub struct Gap {
    pub value: String,
    pub path: PathBuf,
    /// The adjustment that needs them.
    pub from: Date,
    pub intervals: Vec<Interval>,
}

impl Calculator<'_> {
    /// Also those that a calculation would not reach, because it stops at the first.
    pub fn gaps_in_written_periods(&self) -> Vec<Gap> {
        let tariff = self.tariff;
        let mut gaps = Vec::new();
        for period in (0..tariff.timeline.periods.len()).take(tariff.timeline.last_written() + 1) {
            for price in tariff.prices_on(self.start(period)) {
                let moment = Moment::on(tariff, price.schedule, period);
                let calculated = price.rows.iter().filter(|row| {
                    let is_outright = matches!(self.given(price, row, period), Some(Given::Outright(_)));
                    self.is_known(price, row, period) && !is_outright
                });
                let entry = tariff.timeline.entry(moment.adjusted);
                for value in
                    tariff.values_behind(calculated.filter_map(|row| row.formula.as_deref()), moment.date)
                {
                    let is_typed = entry.is_some_and(|entry| entry.values.contains_key(&value.name));
                    gaps.extend(gap_of(value, moment.date, is_typed));
                }
            }
        }
        gaps
    }
}

/// One value that a period's prices rest on, by itself, so that one which is lacking hides no other.
pub struct Need<'t> {
    pub value: &'t Value,
    /// The day as of which it is read.
    pub date: Date,
    /// The period that would give it under `values`.
    pub adjusted: usize,
    /// Not so if all prices that name it are set outright.
    pub is_used: bool,
    pub now: Option<Arc<Term<'t>>>,
    /// At the adjustment before, on today's index base.
    pub before: Option<Arc<Term<'t>>>,
    pub gaps: Vec<Interval>,
}

impl<'t> Calculator<'t> {
    /// In the tariff's order. A value that prices read on different days comes once for each.
    pub fn needs(&self, period: usize) -> Vec<Need<'t>> {
        let tariff = self.tariff;
        self.settle_before(period);
        let mut needs: Vec<Need> = Vec::new();
        let mut add = |value: &'t Value, moment: Moment<'t>, is_used: bool| match needs
            .iter_mut()
            .find(|need| need.value.name == value.name && need.date == moment.date)
        {
            Some(known) => known.is_used |= is_used,
            None => needs.push(self.need(value, moment, is_used)),
        };
        for price in tariff.prices_on(self.start(period)) {
            for row in price.rows.iter().filter(|row| self.is_known(price, row, period)) {
                let moment = Moment::on(tariff, price.schedule, period);
                let is_outright = matches!(self.given(price, row, period), Some(Given::Outright(_)));
                for value in tariff.values_behind(row.formula.as_deref(), moment.date) {
                    add(value, moment, !is_outright);
                }
                let moment = Moment::at_start(tariff, period);
                for component in
                    row.components.iter().filter_map(|name| tariff.value_until(name, moment.date).last())
                {
                    add(component, moment, true);
                    for value in
                        tariff.values_behind(component.formula().map(|formula| &**formula), moment.date)
                    {
                        add(value, moment, true);
                    }
                }
            }
        }
        needs.sort_by_key(|need| (tariff.values.get_index_of(&need.value.name), need.date));
        needs
    }

    fn need(&self, value: &'t Value, moment: Moment<'t>, is_used: bool) -> Need<'t> {
        let entry = self.tariff.timeline.entry(moment.adjusted);
        let is_typed = entry.is_some_and(|entry| entry.values.contains_key(&value.name));
        let before = moment.previous(self.tariff).and_then(|then| {
            self.value(&value.name, then).and_then(|term| self.carried(term, &value.name, moment.date)).ok()
        });
        Need {
            value,
            date: moment.date,
            adjusted: moment.adjusted,
            is_used,
            now: self.value(&value.name, moment).ok(),
            before,
            gaps: gap_of(value, moment.date, is_typed).map(|gap| gap.intervals).unwrap_or_default(),
        }
    }
}

/// In the value's window, and in that of its base.
fn gap_of(value: &Value, from: Date, is_typed: bool) -> Option<Gap> {
    let file = value.series_file()?;
    let mut windows = Vec::new();
    if !is_typed {
        windows.extend(value.window.as_deref());
    }
    if let Some(Either::Long(window)) = value.base.as_deref().filter(|_| value.sets_base) {
        windows.push(window);
    }
    let empty = Series::default();
    let mut intervals = Vec::new();
    for window in windows {
        if let Err(Unreadable::Gaps(lacking)) = file.series.as_deref().unwrap_or(&empty).read(window, from) {
            intervals.extend(lacking);
        }
    }
    (!intervals.is_empty()).then(|| Gap {
        value: value.name.clone(),
        path: file.path.clone(),
        from,
        intervals,
    })
}
