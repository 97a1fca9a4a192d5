//! Starting the period after the last.

use std::path::Path;

use jiff::civil::Date;

use super::edit::draft::by_price;
use super::{Change, Entry, KeyPath, Project, Saved};
use crate::calc::Calculator;
use crate::calendar::{LAST_YEAR, add_months, day_after, day_before, month_number};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::messages;
use crate::tariff::Tariff;

/// The first day after the last period that is being worked on. An open period is taken to last as long as the one
/// before it, or else a year.
pub fn next_start(tariff: &Tariff) -> Option<Date> {
    let timeline = &tariff.timeline;
    let last = timeline.on(Calculator::new(tariff).default_date()).ok()?;
    if let Some(next) = timeline.periods.get(last + 1) {
        return Some(next.from);
    }
    let period = timeline.periods[last];
    let next = period.to.map_or_else(|| add_months(period.from, usual_months(tariff)), day_after);
    (next.year() <= LAST_YEAR).then_some(next)
}

fn usual_months(tariff: &Tariff) -> i32 {
    match tariff.timeline.entries.as_slice() {
        [.., before, last] => (month_number(last.from.value) - month_number(before.from.value)).clamp(1, 12),
        _ => 12,
    }
}

impl Project<'_> {
    /// Writes the period into the tariff, which makes it the one that jobs mean. Returns its first day.
    pub fn start_next_period(&self, file: &Path) -> Outcome<(Date, Saved)> {
        let tariff = self.open(file, None)?;
        let from = next_start(&tariff).ok_or_else(|| Diagnostic::error(NoFurtherPeriod {}))?;
        let timeline = &tariff.timeline;
        let implied = timeline.on(from).ok();
        // Where only one price changes, a written period would adjust all the others too.
        if implied.is_some_and(|period| timeline.periods[period].adjusted != period) {
            return Ok((from, Saved(Vec::new())));
        }
        let mut period = vec![("from", Entry::Date(from))];
        if let Some(last) = timeline.entries.last().filter(|last| last.to.is_some() && implied.is_none()) {
            let months = (month_number(from) - month_number(last.from.value)).clamp(1, 12);
            period.push(("to", Entry::Date(day_before(add_months(from, months)))));
        }
        let mut changes = vec![Change::Push(KeyPath::of("periods"), Entry::table(period))];
        changes.extend(prices_carried_over(&tariff, from));
        Ok((from, self.edit(file, &changes)?))
    }
}

/// A price without a clause that the last period has set would otherwise fall back to an older figure, or to none.
fn prices_carried_over(tariff: &Tariff, from: Date) -> Vec<Change> {
    let entries = &tariff.timeline.entries;
    let table = KeyPath::of("periods").index(entries.len()).key("prices");
    let has_no_clause = |id: &str| tariff.row_on(id, from).is_some_and(|(_, row)| row.formula.is_none());
    let set_last = entries.last().into_iter().flat_map(|last| &last.prices.0);
    let carried = set_last.filter(|(id, _)| has_no_clause(id));
    let change =
        |id: &str, figure| Change::Set(by_price(&Entry::default(), &table, id), Entry::Number(figure));
    carried.map(|(id, figure)| change(id, figure.value)).collect()
}

messages! {
    NoFurtherPeriod {} {
        en: "no period can follow the last";
        de: "Auf den letzten Preiszeitraum kann keiner mehr folgen";
    }
}
