//! Cuts a billing time at each new period or rate of VAT, and gives each stretch its share of a year.

use jiff::civil::Date;
use num_traits::One;

use crate::calc::{Calculator, PriceList, vat_changes};
use crate::calendar::{add_months, day_after, day_before, days_from_to, first_of_month, month_number};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::messages;
use crate::number::{Exact, exact, whole};
use crate::tariff::keys::ConsumptionSplit;
use crate::tariff::{Billing, Tariff, Time};

/// The customary degree-day figures (VDI 2067), in thirds of a thousandth, since each summer month has 40/3.
const DEGREE_DAYS: [i64; 12] = [510, 450, 390, 240, 120, 40, 40, 40, 90, 240, 360, 480];

#[derive(Clone, Debug)]
pub struct Stretch<'t> {
    pub from: Date,
    pub to: Date,
    pub prices: PriceList<'t>,
    pub shares: Shares,
}

/// Parts of a year.
#[derive(Clone, Debug)]
pub struct Shares {
    pub of_days: Exact,
    /// Each day counts as 1/365, in a leap year too, so that it costs its daily price.
    pub of_365_days: Exact,
    /// Each calendar month counts as a twelfth, so that a whole month costs its monthly price.
    pub of_months: Exact,
    pub of_consumption: Exact,
    /// That of the whole billing time, which turns its consumption into an annual one.
    pub of_consumption_in_all: Exact,
}

impl Shares {
    pub fn whole_year() -> Self {
        Self {
            of_days: Exact::one(),
            of_365_days: Exact::one(),
            of_months: Exact::one(),
            of_consumption: Exact::one(),
            of_consumption_in_all: Exact::one(),
        }
    }
}

pub fn stretches<'t>(calculator: &Calculator<'t>, from: Date, to: Date) -> Outcome<Vec<Stretch<'t>>> {
    if to < from {
        return Err(Diagnostic::error(TimeEndsBeforeStart { from, to }).into());
    }
    let whole = Report::all(cuts(calculator.tariff, from, to)?.into_iter().map(|(from, to)| {
        calculator.prices(from).map(|prices| Stretch { from, to, prices, shares: Shares::whole_year() })
    }))?;
    Ok(within(&whole, None, None))
}

/// The part of `stretches` from `first` to `last`, with its shares worked out anew.
pub fn within<'t>(stretches: &[Stretch<'t>], first: Option<Date>, last: Option<Date>) -> Vec<Stretch<'t>> {
    let (Some(start), Some(end)) = (stretches.first(), stretches.last()) else { return Vec::new() };
    let years = BillingYears {
        from: first.map_or(start.from, |first| first.max(start.from)),
        to: last.map_or(end.to, |last| last.min(end.to)),
    };
    let consumption = consumption_weights(&start.prices.tariff.billing);
    let of_consumption_in_all = years.share(years.from, years.to, consumption.as_deref());
    let clipped = stretches
        .iter()
        .map(|stretch| (stretch.from.max(years.from), stretch.to.min(years.to), &stretch.prices));
    let with_shares = clipped.filter(|(from, to, _)| from <= to).map(|(from, to, prices)| {
        let shares = Shares {
            of_days: years.share(from, to, None),
            of_365_days: whole(days_from_to(from, to)) / whole(Time::Day.in_a_year()),
            of_months: years.share(from, to, Some(&vec![Exact::one(); 12])),
            of_consumption: years.share(from, to, consumption.as_deref()),
            of_consumption_in_all: of_consumption_in_all.clone(),
        };
        Stretch { from, to, prices: prices.clone(), shares }
    });
    with_shares.collect()
}

fn cuts(tariff: &Tariff, from: Date, to: Date) -> Result<Vec<(Date, Date)>, Diagnostic> {
    let mut cuts = Vec::new();
    let mut first = from;
    while first <= to {
        let period = tariff.timeline.on(first)?;
        let answering = tariff.answering(first);
        let next_rate =
            vat_changes(answering, answering.timeline.on(first)?).into_iter().find(|day| *day > first);
        let last = [tariff.timeline.periods[period].to, next_rate.map(day_before)]
            .into_iter()
            .flatten()
            .fold(to, Date::min);
        cuts.push((first, last));
        first = day_after(last);
    }
    Ok(cuts)
}

/// `None` weighs all days alike.
fn consumption_weights(billing: &Billing) -> Option<Vec<Exact>> {
    let own = billing.month_weights.as_ref().map(|weights| weights.iter().copied().map(exact).collect());
    own.or_else(|| {
        (billing.consumption == ConsumptionSplit::DegreeDays).then(|| DEGREE_DAYS.map(whole).to_vec())
    })
}

/// A billing time of whole years counts as exactly that, leap day or not. Any other is measured by calendar years.
struct BillingYears {
    from: Date,
    to: Date,
}

impl BillingYears {
    fn share(&self, mut first: Date, last: Date, month_weights: Option<&[Exact]>) -> Exact {
        let mut share = Exact::default();
        while first <= last {
            let (year_start, year_end) = self.year_around(first);
            let end = last.min(year_end);
            share += weight(first, end, month_weights) / weight(year_start, year_end, month_weights);
            first = day_after(end);
        }
        share
    }

    fn year_around(&self, day: Date) -> (Date, Date) {
        let years = (0..).map(|year| (self.anniversary(year), day_before(self.anniversary(year + 1))));
        let is_whole = years.clone().map(|(_, end)| end).find(|end| *end >= self.to) == Some(self.to);
        let mut whole_years = years.take_while(|(_, end)| is_whole && *end <= self.to);
        whole_years.find(|(_, end)| day <= *end).unwrap_or((day.first_of_year(), day.last_of_year()))
    }

    /// A year from 29 February ends on 28 February (§ 188 Abs. 3 BGB).
    fn anniversary(&self, years: i32) -> Date {
        let day = add_months(self.from, 12 * years);
        if day.day() < self.from.day() { day_after(day) } else { day }
    }
}

fn weight(first: Date, last: Date, month_weights: Option<&[Exact]>) -> Exact {
    let Some(weights) = month_weights else { return whole(days_from_to(first, last)) };
    (month_number(first)..=month_number(last))
        .map(first_of_month)
        .map(|month| {
            let days = days_from_to(first.max(month), last.min(month.last_of_month()));
            &weights[month.month() as usize - 1] * whole(days) / whole(month.days_in_month().into())
        })
        .sum()
}

messages! {
    TimeEndsBeforeStart { from: Date, to: Date } {
        en: "the time from {from} to {to} ends before it starts";
        de: "Die Zeit vom {from} bis {to} endet vor ihrem Beginn";
    }
}
