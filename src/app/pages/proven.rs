//! Tells that a period gives the prices that were published for it elsewhere. A check names only those that differ.

use jiff::civil::Date;
use serde::Serialize;

use crate::calc::Calculator;
use crate::document::german;
use crate::project::next_start;
use crate::tariff::{PrintedPrice, Tariff};

/// For `<steps.proven>`.
#[derive(Serialize)]
pub struct Proven {
    from: Date,
    count: usize,
    /// Only if the period is all that the tariff has. It is then last year's sheet, and the work lies in the next.
    next_start: Option<String>,
}

impl Proven {
    pub fn of(tariff: &Tariff, day: Date) -> Option<Self> {
        let calculator = Calculator::new(tariff);
        let list = calculator.prices(day).ok()?;
        let printed = tariff.printed_prices(tariff.timeline.starting_entry(list.period)?);
        let agrees = |printed: &PrintedPrice| {
            list.quote(printed.id).is_some_and(|quote| {
                printed.net.is_none_or(|net| net == quote.net.decimal)
                    && printed.gross.is_none_or(|gross| gross == quote.gross)
            })
        };
        if printed.is_empty() || !printed.iter().all(agrees) {
            return None;
        }
        let is_only_one = list.period == 0 && calculator.default_date() == list.from;
        let next_start = next_start(tariff).filter(|_| is_only_one).map(german::date);
        Some(Self { from: list.from, count: printed.len(), next_start })
    }
}
