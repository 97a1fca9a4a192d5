//! Heat is used in winter, so consumption must not be split by plain days where a price changes.

use jiff::civil::Date;

use crate::calc::{Calculator, PriceList};
use crate::check::mend::{self, Mend, quoted};
use crate::check::{Findings, Rule};
use crate::cost::{Cost, is_for_consumption};
use crate::diagnostic::Diagnostic;
use crate::message::{Choice, Remedy, messages};
use crate::tariff::Tariff;
use crate::tariff::keys::ConsumptionSplit;

const DEGREE_DAYS: &str = "degree-days";

/// A bill for a calendar year is not split on 1 January, so only other days count.
pub fn check(calculator: &Calculator, list: &PriceList, findings: &mut Findings) {
    let tariff = list.tariff;
    if splits_by_days(tariff).is_none()
        || !list.prices().flat_map(|price| &price.rows).any(|row| is_for_consumption(tariff, row))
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
    let mut quotes = list.quotes.iter().filter(|quote| is_for_consumption(tariff, quote.row));
    quotes.any(|quote| previous.comparable(quote) != Some((quote.net.decimal, quote.gross)))
}

/// Finds the split in a bill, whatever its day.
pub fn check_cost(cost: &Cost, findings: &mut Findings) {
    if let Some(day) = cost.consumption_split(findings.tariff) {
        add(day, findings);
    }
}

/// A settlement has split consumption by the rule of `published`, which no edit can change.
pub fn check_settlement(published: &Tariff, findings: &mut Findings) {
    if let Some(provision) = splits_by_days(published) {
        let diagnostic =
            Diagnostic::warning(SettledByPlainDays { provision }).hint(GiveConsumptionOfEachPart {});
        findings.add(Rule::SplitByDays, "", None, diagnostic);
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

messages! {
    SplitByPlainDays { day: Date, provision: &'static str } {
        en: "at the change on {day}, consumption is split by plain days, without regard to the seasons ({provision})";
        de: "Bei der Änderung am {day} wird der Verbrauch nur nach Tagen aufgeteilt, ohne Rücksicht auf die \
            Jahreszeiten ({provision})";
    }
    SettledByPlainDays { provision: &'static str } {
        en: "this settlement splits consumption by plain days, without regard to the seasons ({provision})";
        de: "Dieser Ausgleich teilt den Verbrauch nur nach Tagen auf, ohne Rücksicht auf die Jahreszeiten \
            ({provision})";
    }
    GiveConsumptionOfEachPart {} {
        en: "list the consumption of the affected time and give --consumption time; settle the days before and after \
            a change of VAT apart";
        de: "Nennen Sie in der Liste den Verbrauch der betroffenen Zeit, und wählen Sie --consumption time. Gleichen \
            Sie die Tage vor und nach einer Änderung der Umsatzsteuer getrennt aus.";
        form: "Nennen Sie in der Liste den Verbrauch genau der betroffenen Zeit. Gleichen Sie die Tage vor und nach \
               einer Änderung der Umsatzsteuer getrennt aus.";
        remedy: Remedy::Choose(Choice::Consumption);
    }
    SplitByDegreeDays {} {
        en: "write `consumption = \"{DEGREE_DAYS}\"` under [billing], or give your own `month_weights`";
        de: "Teilen Sie nach Gradtagzahlen auf: Schreiben Sie `consumption = \"{DEGREE_DAYS}\"` unter [billing], oder \
            nennen Sie mit `month_weights` eigene Monatsgewichte.";
        form: "Wählen Sie unter „Verbrauch bei Preisänderung“ die Gradtage.";
    }
}
