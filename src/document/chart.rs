//! Scales figures to positions, so that templates draw without calculating.

use jiff::civil::Date;
use num_traits::{Signed, ToPrimitive, Zero};
use rust_decimal::Decimal;

use super::model::{Bar, Chart, ChartLine, Tick};
use crate::calendar::days_from_to;
use crate::number::{Exact, exact, whole};

const MOST_X_TICKS: usize = 6;
const MOST_Y_STEPS: i64 = 5;
const DASHES: usize = 4;
/// In thousandths of the plot's height: lines closer than the first hide each other, and are moved by the second.
const TOO_CLOSE: i32 = 15;
const APART: i32 = 32;

fn thousandths(part: Exact, of: &Exact) -> i32 {
    if of.is_zero() { 0 } else { (part * whole(1000) / of).round().to_i32().unwrap_or(0) }
}

/// Bars to either side of a shared zero.
pub fn bars(amounts: &[Decimal]) -> Vec<Bar> {
    let [low, high] =
        [Decimal::min, Decimal::max].map(|pick| amounts.iter().copied().fold(Decimal::ZERO, pick));
    let at = |amount: Decimal| thousandths(exact(amount - low), &exact(high - low));
    let zero = at(Decimal::ZERO);
    amounts
        .iter()
        .map(|&amount| Bar { zero, start: at(amount).min(zero), length: (at(amount) - zero).abs() })
        .collect()
}

pub struct Course {
    pub label: String,
    pub is_price: bool,
    pub values: Vec<Option<Exact>>,
}

/// Each course as an index that starts at 100. Those with a gap are left out, so `None` if all have one.
pub fn lines(days: &[Date], courses: &[Course]) -> Option<Chart> {
    let indexed = courses.iter().filter_map(|course| {
        let start = course.values.first()?.as_ref().filter(|start| start.is_positive())?;
        Some((
            course,
            course
                .values
                .iter()
                .map(|value| Some(value.as_ref()? * whole(100) / start))
                .collect::<Option<Vec<Exact>>>()?,
        ))
    });
    let indexed: Vec<(&Course, Vec<Exact>)> = indexed.collect();
    let all = || indexed.iter().flat_map(|(_, values)| values);
    let (lowest, highest) = (all().min()?.floor().to_i32()?, all().max()?.ceil().to_i32()?);
    let mut steps = (0..10).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
    let step = steps.find(|step| step * MOST_Y_STEPS >= i64::from(highest) - i64::from(lowest))?;
    let low = i64::from(lowest).div_euclid(step) * step;
    let high = ((i64::from(highest) + step - 1).div_euclid(step) * step).max(low + step);

    let (first, last) = (*days.first()?, *days.last()?);
    let x =
        |day: Date| thousandths(whole(days_from_to(first, day) - 1), &whole(days_from_to(first, last) - 1));
    let y = |value: &Exact| thousandths(whole(high) - value, &whole(high - low));
    let pattern = if days.iter().all(|day| *day == day.first_of_year()) { "%Y" } else { "%m/%y" };
    let x_ticks = days
        .iter()
        .rev()
        .step_by(days.len().div_ceil(MOST_X_TICKS))
        .map(|&day| Tick { at: x(day), label: day.strftime(pattern).to_string() });
    let lines = indexed.iter().enumerate().map(|(index, (course, values))| ChartLine {
        label: course.label.clone(),
        is_price: course.is_price,
        dash: indexed[..index].iter().filter(|(other, _)| other.is_price == course.is_price).count() % DASHES,
        points: days.iter().zip(values).map(|(&day, value)| [x(day), y(value)]).collect(),
    });
    Some(Chart {
        alt: "Liniendiagramm der Entwicklung. Die Zahlen stehen in der folgenden Tabelle.".into(),
        x_ticks: x_ticks.collect(),
        y_ticks: (low..=high)
            .step_by(step as usize)
            .map(|value| Tick { at: y(&whole(value)), label: value.to_string() })
            .collect(),
        lines: lines.collect(),
    })
}

/// Moves each line down that another would hide. Returns whether any was moved.
pub fn set_apart(chart: &mut Chart) -> bool {
    let mut has_moved = false;
    for index in 1..chart.lines.len() {
        let (earlier, later) = chart.lines.split_at_mut(index);
        // Each step clears one line at least, unless they cross everywhere.
        for _ in 0..index {
            if earlier.iter().any(|other| coincide(other, &later[0])) {
                later[0].points.iter_mut().for_each(|[_, y]| *y += APART);
                has_moved = true;
            }
        }
    }
    has_moved
}

/// They lie on each other for at least half of the way.
fn coincide(a: &ChartLine, b: &ChartLine) -> bool {
    let is_close: Vec<bool> =
        a.points.iter().zip(&b.points).map(|(a, b)| (a[1] - b[1]).abs() < TOO_CLOSE).collect();
    let shared = is_close.windows(2).filter(|pair| pair[0] && pair[1]).count();
    shared > 0 && 2 * shared + 1 >= is_close.len()
}
