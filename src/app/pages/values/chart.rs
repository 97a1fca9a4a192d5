//! A series as a line, with the time that counts, and with what is new, changed or lacking.

use jiff::civil::Date;
use num_traits::ToPrimitive;
use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use crate::calendar::{add_months, days_from_to, first_of_month};
use crate::document::german;
use crate::project::PeriodValue;
use crate::series::import::Merge;
use crate::series::{Interval, Series, Span};

/// The plot's edges in the drawing.
const LEFT: i64 = 60;
const RIGHT: i64 = 880;
const TOP: i64 = 12;
const BOTTOM: i64 = 172;
/// Of history, before the time that counts.
const MONTHS_BEFORE: i32 = 36;
const MOST_STEPS: i64 = 4;
const MOST_YEARS_NAMED: usize = 10;

struct Scale {
    first: Date,
    last: Date,
    low: Decimal,
    high: Decimal,
    step: Decimal,
}

impl Scale {
    fn new(first: Date, last: Date, figures: &[Decimal]) -> Option<Self> {
        let (lowest, highest) = (*figures.iter().min()?, *figures.iter().max()?);
        let powers = (0..20).map(|power| Decimal::from_i128_with_scale(10_i128.pow(power), 2).normalize());
        let mut steps = powers.flat_map(|power| [1, 2, 5].map(|digit| power * Decimal::from(digit)));
        let step = steps.find(|step| step * Decimal::from(MOST_STEPS) >= highest - lowest)?;
        let low = (lowest / step).floor() * step;
        Some(Self { first, last, low, high: ((highest / step).ceil() * step).max(low + step), step })
    }

    fn x(&self, day: Date) -> i64 {
        let day = day.clamp(self.first, self.last);
        LEFT + (RIGHT - LEFT) * days_from_to(self.first, day) / days_from_to(self.first, self.last)
    }

    fn middle(&self, interval: Interval) -> i64 {
        (self.x(interval.start) + self.x(interval.end())) / 2
    }

    fn y(&self, figure: Decimal) -> i64 {
        BOTTOM
            - ((figure - self.low) / (self.high - self.low) * Decimal::from(BOTTOM - TOP))
                .to_i64()
                .unwrap_or(0)
    }

    fn point(&self, interval: Interval, figure: Decimal) -> Json {
        json!({ "x": self.middle(interval), "y": self.y(figure) })
    }

    fn levels(&self) -> Vec<Json> {
        let all = (0..).map(|count: i64| self.low + self.step * Decimal::from(count));
        let levels = all.take_while(|level| *level <= self.high);
        levels.map(|level| json!({ "y": self.y(level), "label": german::decimal(level) })).collect()
    }

    fn years(&self) -> Vec<Json> {
        let starts = (self.first.year()..=self.last.year()).filter_map(|year| Date::new(year, 1, 1).ok());
        let starts: Vec<Date> = starts.filter(|start| *start >= self.first).collect();
        let named = starts.iter().step_by(starts.len().div_ceil(MOST_YEARS_NAMED).max(1));
        named.map(|&start| json!({ "x": self.x(start), "label": start.year().to_string() })).collect()
    }
}

/// The first and the last day.
pub fn days_of(span: Span) -> (Date, Date) {
    match span {
        Span::Months { first, last } => (first_of_month(first), first_of_month(last).last_of_month()),
        Span::KeyDate(day) => (day, day),
    }
}

/// For `<values.chart>`. `series` is as `merge` has left it. `None` if there is nothing to draw.
pub fn chart(value: &PeriodValue, series: &Series, merge: &Merge) -> Option<Json> {
    let (start, end) = days_of(value.span()?);
    let earliest_change = merge.changed.first().map(|change| change.interval.start);
    let since = earliest_change.into_iter().fold(add_months(start, -MONTHS_BEFORE), Date::min);
    // Annual values beside the months would make the line jump.
    let length = series.latest()?.0.length;
    let known = series.observations.iter().filter_map(|(interval, found)| Some((*interval, found.value?)));
    let known: Vec<(Interval, Decimal)> =
        known.filter(|(interval, _)| interval.length == length && interval.end() >= since).collect();
    let figures: Vec<Decimal> = known
        .iter()
        .map(|(_, figure)| *figure)
        .chain(merge.changed.iter().map(|change| change.old))
        .collect();
    let scale = Scale::new(
        known.first()?.0.start.min(start),
        add_months(known.last()?.0.end().max(end), 1),
        &figures,
    )?;
    let points = |wanted: &dyn Fn(&Interval) -> bool| -> Vec<Json> {
        let chosen = known.iter().filter(|(interval, _)| wanted(interval));
        chosen.map(|&(interval, figure)| scale.point(interval, figure)).collect()
    };
    let lacking = value.gaps_in(series).into_iter().filter(|gap| gap.end() >= scale.first);
    Some(json!({
        "label": value.value.label,
        "left": LEFT,
        "right": RIGHT,
        "top": TOP,
        "bottom": BOTTOM,
        "levels": scale.levels(),
        "years": scale.years(),
        "window": { "x": scale.x(start), "width": (scale.x(end) - scale.x(start)).max(4) },
        "line": points(&|_| true),
        "added": points(&|interval| merge.added.binary_search(interval).is_ok()),
        "changed": points(&|interval| merge.changed.iter().any(|change| change.interval == *interval)),
        "replaced": merge.changed.iter().map(|change| scale.point(change.interval, change.old)).collect::<Vec<_>>(),
        "lacking": lacking.map(|gap| scale.middle(gap)).collect::<Vec<_>>(),
    }))
}
