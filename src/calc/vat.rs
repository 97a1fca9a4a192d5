//! The VAT rate of a day, and gross prices.

use jiff::civil::{Date, date};
use rust_decimal::Decimal;

use super::rounded;
use crate::diagnostic::Diagnostic;
use crate::number::{Exact, exact, percent, whole};
use crate::tariff::keys::{GrossFrom, Kind};
use crate::tariff::{Price, Row, Tariff};

/// From when, the standard rate, and the rate for heat from a network (§§ 12 and 28 UStG).
/// The cut of 2022 named the supply of gas and heat, not the use of a gas network.
const STATUTORY: [(Date, u8, u8); 8] = [
    (date(1983, 7, 1), 14, 14),
    (date(1993, 1, 1), 15, 15),
    (date(1998, 4, 1), 16, 16),
    (date(2007, 1, 1), 19, 19),
    (date(2020, 7, 1), 16, 16),
    (date(2021, 1, 1), 19, 19),
    (date(2022, 10, 1), 19, 7),
    (date(2024, 4, 1), 19, 19),
];

fn statutory(kind: Kind, day: Date) -> Option<u8> {
    let &(_, standard, heat) = STATUTORY.iter().rev().find(|(from, ..)| *from <= day)?;
    Some(if kind == Kind::Heat { heat } else { standard })
}

fn typed_rate(tariff: &Tariff, period: usize) -> Option<Decimal> {
    tariff
        .timeline
        .entry(period)
        .and_then(|entry| entry.vat.as_ref())
        .map(|rate| rate.normalize())
        .or(tariff.vat)
}

/// The rate of prices that have none of their own.
pub(super) fn general_rate(tariff: &Tariff, period: usize, day: Date) -> Result<Decimal, Diagnostic> {
    (typed_rate(tariff, period)
        .or_else(|| statutory(tariff.kind, day).filter(|_| tariff.is_german()).map(Decimal::from)))
    .ok_or_else(|| {
        Diagnostic::error(format!("no VAT rate is known for {day}"))
            .hint("give the tariff or the period its `vat`")
    })
}

/// The days inside a period on which the rate changes.
pub fn vat_changes(tariff: &Tariff, period: usize) -> Vec<Date> {
    let span = tariff.timeline.periods[period];
    let inside = |day: &Date| {
        span.from < *day && span.to.is_none_or(|to| *day <= to) && typed_rate(tariff, period).is_none()
    };
    let differs = |day: &Date| {
        statutory(tariff.kind, *day) != statutory(tariff.kind, crate::calendar::day_before(*day))
    };
    STATUTORY.iter().map(|(from, ..)| *from).filter(inside).filter(differs).collect()
}

/// The period's first day, or the latest day up to `on` on which its VAT changed.
pub fn vat_in_force_since(tariff: &Tariff, period: usize, on: Date) -> Date {
    let changes = vat_changes(tariff, period).into_iter().filter(|day| *day <= on);
    changes.max().unwrap_or(tariff.timeline.periods[period].from)
}

pub fn gross(
    price: &Price,
    row: &Row,
    net: Decimal,
    unrounded: &Exact,
    rate: Decimal,
) -> Result<Decimal, Diagnostic> {
    let rounding = price.rounding;
    let net = if rounding.gross_from == GrossFrom::ExactNet { unrounded.clone() } else { exact(net) };
    rounded(&(net * (whole(1) + percent(rate))), rounding.gross_places, rounding.mode, &row.id, &row.place)
}
