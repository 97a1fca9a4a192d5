//! Rounds the runs of a customer's prices to lines, applies limits and percentages, and adds VAT.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use indexmap::IndexMap;
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::charge::Charging;
use super::percentages::{self, Percentage};
use super::runs::{Run, runs};
use super::{Basis, Cost, Line, Tax, cents, limits};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::number::{exact, percent};
use crate::tariff::keys::GrossTotal;
use crate::tariff::with_vat;

/// A line, with what later steps need to know of it.
pub(super) struct Entry<'t> {
    pub line: Line<'t>,
    pub stretches: RangeInclusive<usize>,
    /// It is worked from gross unit prices, so its gross amount is the exact one.
    pub is_from_gross: bool,
    pub percentages: Vec<Percentage<'t>>,
}

impl<'t> Entry<'t> {
    fn new(run: Run<'t>, stretches: &[Charging]) -> Result<Self, Diagnostic> {
        let (price, amount) = (run.price, run.amount());
        let (vat, no_vat) = (run.slices[0].vat, run.slices[0].row.no_vat);
        let is_from_gross = run.slices.iter().all(|slice| slice.is_from_gross);
        let net = cents(&amount)?;
        let gross = cents(&(if is_from_gross { amount } else { exact(net) } * with_vat(vat)))?;
        let basis = match run.exempt_above {
            Some(above_kwh) => Basis::Exempt { above_kwh },
            None => Basis::Price { price, slices: run.slices, raised_to_minimum: run.top_up.is_some() },
        };
        let days = Self::days(&run.stretches, stretches);
        let line = Line { id: &price.name, label: &price.label, basis, days, vat, no_vat, net, gross };
        Ok(Self { line, stretches: run.stretches, is_from_gross, percentages: run.percentages })
    }

    pub fn days(range: &RangeInclusive<usize>, stretches: &[Charging]) -> Option<(Date, Date)> {
        let ((from, _), (_, to)) = stretches[*range.start()].days.zip(stretches[*range.end()].days)?;
        Some((from, to))
    }
}

pub(super) fn cost<'t>(stretches: &[Charging<'_, 't>]) -> Outcome<Cost<'t>> {
    let mut entries = Vec::new();
    let mut limiting: IndexMap<&str, Vec<_>> = IndexMap::new();
    for run in runs(stretches)? {
        let price = run.price;
        let entry = Entry::new(run, stretches)?;
        match &price.limit {
            Some(limit) => limiting.entry(&price.name).or_default().push((limit, entry)),
            None => entries.push(entry),
        }
    }
    for in_full in limiting.into_values() {
        entries.extend(limits::entries(in_full, &entries)?);
    }
    let by_time = |entry: &Entry| (*entry.stretches.start(), Reverse(*entry.stretches.end()));
    entries.sort_by_key(by_time);
    entries.extend(percentages::entries(&entries, stretches)?);
    entries.sort_by_key(by_time);

    let taxes = taxes(&entries, stretches)?;
    let sum = |part: fn(&Tax) -> Decimal| cents(&taxes.iter().map(|tax| exact(part(tax))).sum());
    let (net, vat) = (sum(|tax| tax.net)?, sum(|tax| tax.vat)?);
    let lines = entries.into_iter().map(|entry| entry.line).collect();
    Ok(Cost { gross: cents(&exact(net + vat))?, lines, taxes, net, vat, emissions: None })
}

fn taxes(entries: &[Entry], stretches: &[Charging]) -> Result<Vec<Tax>, Diagnostic> {
    let mut by_rate: IndexMap<(Decimal, bool), Vec<&Entry>> = IndexMap::new();
    for entry in entries {
        by_rate.entry((entry.line.vat, entry.line.no_vat)).or_default().push(entry);
    }
    let keeps_its_gross = |entry: &&Entry| {
        let billing = &stretches[*entry.stretches.start()].list.tariff.billing;
        entry.is_from_gross || billing.gross_total == GrossTotal::SumOfGross
    };
    let mut taxes = Vec::new();
    for ((rate, no_vat), entries) in by_rate {
        let net: Decimal = entries.iter().map(|entry| entry.line.net).sum();
        let vat = match entries.iter().all(keeps_its_gross) {
            true => exact(entries.iter().map(|entry| entry.line.gross).sum::<Decimal>() - net),
            false => exact(net) * percent(rate),
        };
        taxes.push(Tax { rate, no_vat, net: cents(&exact(net))?, vat: cents(&vat)? });
    }
    Ok(taxes)
}
