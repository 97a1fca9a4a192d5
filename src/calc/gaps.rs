//! The index values that written periods need and their series lack.

use std::path::PathBuf;

use jiff::civil::Date;

use super::Calculator;
use super::moment::Moment;
use super::prices::Given;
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

/// In the value's window, and in that of its base.
pub(super) fn gap_of(value: &Value, from: Date, is_typed: bool) -> Option<Gap> {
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
