//! Heat is used in winter, so consumption must not be split by plain days where a price changes.

use jiff::civil::Date;

use crate::calc::{Calculator, PriceList};
use crate::check::mend::{self, Mend, quoted};
use crate::check::{Findings, Rule};
use crate::cost::{Basis, Cost, Line};
use crate::diagnostic::Diagnostic;
use crate::message::messages;
use crate::tariff::keys::ConsumptionSplit;
use crate::tariff::{Row, Tariff};

const DEGREE_DAYS: &str = "degree-days";

/// A bill for a calendar year is not split on 1 January, so only other days count.
pub fn check(calculator: &Calculator, list: &PriceList, findings: &mut Findings) {
    let tariff = list.tariff;
    if splits_by_days(tariff).is_none()
        || !list.prices().flat_map(|price| &price.rows).any(|row| is_used_up(tariff, row))
    {
        return;
    }
    let periods = &tariff.timeline.periods;
    let last = tariff.timeline.last_written().max(list.period + 1).min(periods.len() - 1);
    let is_in_mid_year = |period: &usize| periods[*period].from != periods[*period].from.first_of_year();
    if let Some(period) = (1..=last).filter(is_in_mid_year).rfind(|period| moves_a_price(calculator, *period))
    {
        add(periods[period].from, findings);
    }
}

/// A period whose prices are not known yet is taken to move them.
fn moves_a_price(calculator: &Calculator, period: usize) -> bool {
    let tariff = calculator.tariff;
    let Ok(list) = calculator.prices(tariff.timeline.periods[period].from) else { return true };
    let Some(previous) = calculator.previous_prices(&list) else { return false };
    let mut quotes = list.quotes.iter().filter(|quote| is_used_up(tariff, quote.row));
    quotes.any(|quote| previous.comparable(quote) != Some((quote.net.decimal, quote.gross)))
}

/// Finds the split in a bill, whatever its day.
pub fn check_cost(cost: &Cost, findings: &mut Findings) {
    let tariff = findings.tariff;
    let is_for_consumption = |line: &&Line| match &line.basis {
        Basis::Price { slices, .. } => slices.iter().any(|slice| is_used_up(tariff, slice.row)),
        _ => false,
    };
    let first_days = cost.lines.iter().filter(is_for_consumption).filter_map(|line| Some(line.days?.0));
    if let (Some(start), Some(cut)) = (first_days.clone().min(), first_days.max())
        && start < cut
    {
        add(cut, findings);
    }
}

fn add(day: Date, findings: &mut Findings) {
    let tariff = findings.tariff;
    let Some(provision) = splits_by_days(tariff) else { return };
    let place = tariff.period_place(tariff.timeline.on(day).unwrap_or_default());
    let edit = mend::edit(&[Mend::set(&place, &["billing", "consumption"], quoted(DEGREE_DAYS))]);
    let diagnostic = Diagnostic::warning(SplitByPlainDays { day, provision }).at(&place);
    findings.add(Rule::SplitByDays, "", None, diagnostic.hint_with(SplitByDegreeDays {}, edit));
}

/// The provision that this goes against.
fn splits_by_days(tariff: &Tariff) -> Option<&'static str> {
    let by_days =
        tariff.billing.consumption == ConsumptionSplit::Days && tariff.billing.month_weights.is_none();
    tariff.provisions().seasonal_split.filter(|_| by_days)
}

fn is_used_up(tariff: &Tariff, row: &Row) -> bool {
    row.per.as_ref().and_then(|name| tariff.quantities.get(name)).is_some_and(|quantity| quantity.accumulates)
}

messages! {
    SplitByPlainDays { day: Date, provision: &'static str } {
        en: "at the change on {day}, consumption is split by plain days, without regard to the seasons ({provision})";
        de: "Bei der Änderung am {day} wird der Verbrauch nur nach Tagen aufgeteilt, ohne Rücksicht auf die \
            Jahreszeiten ({provision})";
    }
    SplitByDegreeDays {} {
        en: "write `consumption = \"{DEGREE_DAYS}\"` under [billing], or give your own `month_weights`";
        de: "Teilen Sie nach Gradtagzahlen auf: Schreiben Sie `consumption = \"{DEGREE_DAYS}\"` unter [billing], oder \
            nennen Sie mit `month_weights` eigene Monatsgewichte.";
    }
}
