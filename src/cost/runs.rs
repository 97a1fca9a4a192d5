//! Follows each price through the stretches of a billing time, and cuts it only where its terms change.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use indexmap::IndexMap;
use num_traits::Zero;
use rust_decimal::Decimal;

use super::Slice;
use super::best::Cheapest;
use super::charge::Charging;
use super::percentages::Percentage;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::number::Exact;
use crate::tariff::Price;

/// One price at one VAT rate, for as long as nothing about it changes.
pub(super) struct Run<'t> {
    pub price: &'t Price,
    pub stretches: RangeInclusive<usize>,
    /// Never empty.
    pub slices: Vec<Slice<'t>>,
    /// What brings the price to its share of the minimum. It can be negative in a part of the time.
    pub top_up: Option<Exact>,
    /// The customer uses more kWh than this in a year, and so owes no concession levy.
    pub exempt_above: Option<Decimal>,
    pub percentages: Vec<Percentage<'t>>,
}

impl Run<'_> {
    /// Net euros, not rounded.
    pub fn amount(&self) -> Exact {
        if self.exempt_above.is_some() {
            return Exact::zero();
        }
        self.slices.iter().map(|slice| &slice.amount).chain(&self.top_up).sum()
    }

    fn has_terms_of(&self, other: &Self) -> bool {
        let limit = |run: &Self| {
            let limit = run.price.limit.as_ref()?;
            Some((limit.kind, limit.prices.iter().map(|name| name.value.clone()).collect::<Vec<_>>()))
        };
        let minimum = |run: &Self| run.top_up.as_ref().and(run.price.min_amount);
        (&self.price.name, self.price.started) == (&other.price.name, other.price.started)
            && (self.exempt_above, &self.percentages) == (other.exempt_above, &other.percentages)
            && (limit(self), minimum(self)) == (limit(other), minimum(other))
            && self.slices.len() == other.slices.len()
            && self.slices.iter().zip(&other.slices).all(|(own, theirs)| own.has_terms_of(theirs))
    }

    fn extend(&mut self, later: Self) {
        self.stretches = *self.stretches.start()..=*later.stretches.end();
        self.slices.iter_mut().zip(&later.slices).for_each(|(own, later)| own.extend(later));
        if let Some((own, later)) = self.top_up.as_mut().zip(later.top_up) {
            *own += later;
        }
    }

    /// An extra that is counted, and that this customer has none of, gets no line.
    fn is_unused(&self, charging: &Charging) -> bool {
        let is_extra = |per: &String| charging.list.tariff.quantities[per].default == Some(Decimal::ZERO);
        let is_unused =
            |slice: &Slice| slice.amount.is_zero() && slice.row.per.as_ref().is_some_and(is_extra);
        self.top_up.is_none() && self.price.limit.is_none() && self.slices.iter().all(is_unused)
    }
}

pub(super) fn runs<'t>(stretches: &[Charging<'_, 't>]) -> Outcome<Vec<Run<'t>>> {
    let cheapest = Cheapest::find(stretches)?;
    let mut by_stretch =
        Report::all(stretches.iter().enumerate().map(|(index, charging)| -> Outcome<Vec<Run>> {
            let by_price =
                Report::all(charging.prices().map(|price| in_stretch(charging, index, price, &cheapest)))?;
            Ok(by_price.into_iter().flatten().collect())
        }))?;
    raise_to_minimums(stretches, &mut by_stretch);
    for (charging, runs) in stretches.iter().zip(&mut by_stretch) {
        runs.retain(|run| !run.is_unused(charging));
        for run in runs {
            run.percentages = Percentage::on(run.price, charging)?;
        }
    }
    Ok(joined(by_stretch))
}

/// One run for each VAT rate among the customer's rows.
fn in_stretch<'t>(
    charging: &Charging<'_, 't>,
    index: usize,
    price: &'t Price,
    cheapest: &Cheapest<'t>,
) -> Result<Vec<Run<'t>>, Diagnostic> {
    if !charging.applies(price)? {
        return Ok(Vec::new());
    }
    let slices = if price.is_best { cheapest.slices(charging, price)? } else { charging.slices(price)? };
    let mut by_rate: IndexMap<_, Vec<Slice>> = IndexMap::new();
    for slice in slices {
        // A limit is one amount, taxed as its first row is.
        let rate = price.limit.is_none().then_some((slice.vat, slice.row.no_vat));
        by_rate.entry(rate).or_default().push(slice);
    }
    let mut runs = Vec::new();
    for slices in by_rate.into_values() {
        let exempt_above = charging.exemption(slices[slices.len() - 1].row)?;
        runs.push(Run {
            price,
            stretches: index..=index,
            slices,
            top_up: None,
            exempt_above,
            percentages: Vec::new(),
        });
    }
    Ok(runs)
}

/// A minimum is tested on the whole time. If it is not reached, each stretch costs its share of the minimum.
fn raise_to_minimums(stretches: &[Charging], by_stretch: &mut [Vec<Run>]) {
    let mut shortfalls: HashMap<&str, Exact> = HashMap::new();
    for (charging, runs) in stretches.iter().zip(by_stretch.iter_mut()) {
        for of_price in runs.chunk_by_mut(|one, other| one.price.name == other.price.name) {
            let price = of_price[0].price;
            if let Some(minimum) = charging.minimum(price).filter(|_| of_price[0].exempt_above.is_none()) {
                let shortfall = minimum - of_price.iter().map(Run::amount).sum::<Exact>();
                *shortfalls.entry(&price.name).or_default() += &shortfall;
                of_price[0].top_up = Some(shortfall);
            }
        }
    }
    for run in by_stretch.iter_mut().flatten() {
        if shortfalls.get(run.price.name.as_str()).is_some_and(|shortfall| *shortfall <= Exact::zero()) {
            run.top_up = None;
        }
    }
}

fn joined(by_stretch: Vec<Vec<Run>>) -> Vec<Run> {
    let mut all: Vec<Run> = Vec::new();
    // Where in `all` the runs are that reach the stretch before.
    let mut open: Vec<usize> = Vec::new();
    for runs in by_stretch {
        // A limit sets whole lines against each other, so they are cut wherever it is.
        let is_limit = |run: &&Run| run.price.limit.is_some();
        let old: Vec<&Run> = open.iter().map(|index| &all[*index]).filter(is_limit).collect();
        let new: Vec<&Run> = runs.iter().filter(is_limit).collect();
        if old.len() != new.len() || old.iter().zip(&new).any(|(old, new)| !old.has_terms_of(new)) {
            let limits: Vec<_> = old.iter().chain(&new).filter_map(|run| run.price.limit.as_ref()).collect();
            open.retain(|index| {
                let price = all[*index].price;
                price.limit.is_none() && !limits.iter().any(|limit| limit.names(&price.name))
            });
        }
        let mut reaching = Vec::new();
        for run in runs {
            match open.iter().copied().find(|index| all[*index].has_terms_of(&run)) {
                Some(index) => {
                    all[index].extend(run);
                    reaching.push(index);
                }
                None => {
                    reaching.push(all.len());
                    all.push(run);
                }
            }
        }
        open = reaching;
    }
    all
}
