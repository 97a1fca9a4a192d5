//! Splits a price change into what each index contributed.
//!
//! In a weighted sum, an index contributes what its own move alone would have changed. Where indices multiply or cap
//! each other, that depends on the order, so the mean over all orders is taken (the Shapley value).

use std::collections::HashMap;

use num_traits::Zero;
use rust_decimal::Decimal;

use super::moment::Moment;
use super::{Calculation, Calculator, Input, PriceList, Quote, Subject};
use crate::formula::Symbol;
use crate::number::{Exact, MOST_PLACES, Mode, exact, round, whole};
use crate::tariff::keys::Element;
use crate::tariff::{Price, Value};

/// All orders of more movers than this would take too long, so they move in the formula's order.
const MOST_MOVERS_IN_ALL_ORDERS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub enum Cause<'t> {
    Value(&'t Value),
    Price(&'t Price),
    BasePrice,
    /// The part of the clause's result that is not charged grew or shrank.
    Waiver,
    /// A fixed escalation, a new clause, or an old price that did not follow it.
    Other,
    Rounding,
}

#[derive(Clone, Debug)]
pub struct Causes<'t> {
    pub old: Decimal,
    pub new: Decimal,
    /// They add up to `new - old` exactly.
    pub parts: Vec<(Cause<'t>, Decimal)>,
    /// `None` without a fuel element. Inside, `None` where the clause's result did not change.
    pub fuel: Option<Option<Exact>>,
}

/// An index moves together with its base and its predecessor.
fn cause_of<'t>(input: &Input<'t>, own: &Price) -> (&'t str, Cause<'t>) {
    match input.term.subject {
        Subject::Value(value) | Subject::ValueBase(value) => (&value.name, Cause::Value(value)),
        Subject::Price(price, _) | Subject::PriceBase(price, _) if price.name == own.name => {
            (&price.name, Cause::BasePrice)
        }
        Subject::Price(price, _) | Subject::PriceBase(price, _) => (&price.name, Cause::Price(price)),
    }
}

/// A factor is opened up. A value with a base or an element is an index, however it is composed.
fn opened<'a, 't>(input: &'a Input<'t>) -> Option<&'a Calculation<'t>> {
    input.calculation().filter(|_| matches!(input.term.subject, Subject::Value(value) if value.base.is_none() && value.element.is_none()))
}

fn leaves<'a, 't>(calculation: &'a Calculation<'t>, found: &mut Vec<&'a Input<'t>>) {
    for input in &calculation.inputs {
        if found.iter().all(|other| other.symbol != input.symbol) {
            found.push(input);
            opened(input).into_iter().for_each(|inner| leaves(inner, found));
        }
    }
}

fn unrounded(calculation: &Calculation, known: &mut HashMap<Symbol, Exact>) -> Option<Exact> {
    for input in &calculation.inputs {
        if !known.contains_key(input.symbol) {
            let result = unrounded(opened(input)?, known)?;
            known.insert(input.symbol.clone(), result);
        }
    }
    calculation.formula.root.unrounded().evaluate(&|symbol| known[symbol].clone()).ok()
}

impl<'t> Calculator<'t> {
    /// `None` without a clause, or without the price and inputs of the period before.
    pub fn causes(&self, list: &PriceList<'t>, quote: &Quote<'t>) -> Option<Causes<'t>> {
        let Quote { price, row, net, .. } = quote;
        let calculation = net.calculations().next()?;
        let previous = self.previous_prices(list)?;
        let (before, old) = (
            previous.quote(&row.id).filter(|before| before.row.unit == row.unit)?,
            previous.comparable(quote)?.0,
        );
        let mut inputs = Vec::new();
        leaves(calculation, &mut inputs);
        inputs.retain(|input| opened(input).is_none());

        let is_adjusted = Moment::of(self.tariff, price, list.period).adjusted == list.period;
        let old_value = |input: &Input<'t>| {
            let predecessor =
                inputs.iter().find(|other| other.symbol.previous && other.symbol.name == input.symbol.name);
            match predecessor.filter(|_| is_adjusted) {
                Some(predecessor) => Some(predecessor.term.exact.clone()),
                None => {
                    let then = Moment::of(self.tariff, price, previous.period);
                    self.term(input.symbol, &row.place, Some((price, row)), then)
                        .ok()
                        .map(|term| term.exact.clone())
                }
            }
        };
        let olds: Vec<Exact> = inputs.iter().map(|input| old_value(input)).collect::<Option<_>>()?;
        let mut movers: indexmap::IndexMap<&str, Cause> = indexmap::IndexMap::new();
        for (input, old) in inputs.iter().zip(&olds) {
            let (name, cause) = cause_of(input, price);
            if *old != input.term.exact {
                movers.insert(name, cause);
            }
        }
        let result = |has_moved: &dyn Fn(usize) -> bool| {
            let value = |(input, old): (&&Input<'t>, &Exact)| {
                let moved = movers.get_index_of(cause_of(input, price).0).is_some_and(has_moved);
                (input.symbol.clone(), if moved { input.term.exact.clone() } else { old.clone() })
            };
            unrounded(calculation, &mut inputs.iter().zip(&olds).map(value).collect())
        };
        let contributions = contributions(movers.len(), &result)?;
        let (start, end) = (result(&|_| false)?, result(&|_| true)?);

        let places = (price.rounding.places + 1).min(MOST_PLACES);
        let mut parts: Vec<(Cause, Exact)> = movers.values().copied().zip(contributions).collect();
        // Another price passes on the fuel share of its own change.
        let fuel_share = |input: &Input<'t>| match input.term.subject {
            Subject::Value(value) | Subject::ValueBase(value) => {
                (value.element == Some(Element::Fuel)).then(|| whole(1))
            }
            Subject::Price(_, other) if other.id != row.id && !input.symbol.previous => {
                Some(self.causes(list, list.quote(&other.id)?)?.fuel?.unwrap_or_default())
            }
            Subject::Price(..) | Subject::PriceBase(..) => None,
        };
        let shares: HashMap<&str, Exact> =
            inputs.iter().filter_map(|input| Some((cause_of(input, price).0, fuel_share(input)?))).collect();
        let fuel: Exact = movers
            .keys()
            .zip(&parts)
            .filter_map(|(name, (_, amount))| Some(shares.get(name)? * amount))
            .sum();
        let has_fuel = !shares.is_empty();

        let waived = |quote: &Quote| {
            quote
                .net
                .waiver
                .as_ref()
                .filter(|_| quote.net.calculation.is_none())
                .map(|full| exact(quote.net.decimal - full.decimal))
        };
        let is_chained =
            inputs.iter().any(|input| input.symbol.previous && self.tariff.is_start(price, input.symbol));
        let follows_clause = !is_chained
            && before
                .net
                .calculations()
                .next()
                .is_some_and(|own| own.formula.text == calculation.formula.text);
        let caught_up = waived(before)
            .filter(|_| follows_clause || price.prev_from == crate::tariff::keys::PrevFrom::Clause)
            .unwrap_or_default();
        let other = if follows_clause { Exact::zero() } else { &start - exact(old) + &caught_up };
        let moved = &end - &start + &other;
        let extras = [(Cause::Other, other), (Cause::Waiver, waived(quote).unwrap_or_default() - caught_up)];
        parts.extend(extras.into_iter().filter(|(_, amount)| !amount.is_zero()));

        let mut parts: Vec<(Cause, Decimal)> = parts
            .into_iter()
            .map(|(cause, amount)| Some((cause, round(&amount, places, Mode::HalfUp)?)))
            .collect::<Option<_>>()?;
        let rest = net.decimal - old - parts.iter().map(|(_, amount)| amount).sum::<Decimal>();
        parts.extend((!rest.is_zero()).then_some((Cause::Rounding, rest)));
        Some(Causes {
            old,
            new: net.decimal,
            parts,
            fuel: has_fuel.then(|| (!moved.is_zero()).then(|| fuel / moved)),
        })
    }
}

/// `result` is told for each mover whether it has moved.
fn contributions(
    count: usize,
    result: &impl Fn(&dyn Fn(usize) -> bool) -> Option<Exact>,
) -> Option<Vec<Exact>> {
    if count > MOST_MOVERS_IN_ALL_ORDERS {
        let steps: Vec<Exact> =
            (0..=count).map(|moved| result(&|mover| mover < moved)).collect::<Option<_>>()?;
        return Some(steps.windows(2).map(|pair| &pair[1] - &pair[0]).collect());
    }
    let results: Vec<Exact> =
        (0..1_usize << count).map(|set| result(&|mover| set & (1 << mover) != 0)).collect::<Option<_>>()?;
    let factorial = |number: usize| whole((1..=number as i64).product());
    let contribution = |mover: usize| {
        let without = (0..results.len()).filter(|set| set & (1 << mover) == 0);
        let weighted = without.map(|set| {
            let earlier = set.count_ones() as usize;
            (&results[set | (1 << mover)] - &results[set])
                * factorial(earlier)
                * factorial(count - earlier - 1)
        });
        weighted.sum::<Exact>() / factorial(count)
    };
    Some((0..count).map(contribution).collect())
}
