//! Why each price changed, as plain data. Sheet, letter and `explain` only word it.
//!
//! The way from the old price to the new one has three legs:
//!
//! 1. from the old price to what today's clause gives with the old indices,
//! 2. from there to what it gives with the new indices, split among them,
//! 3. from there to the price that is charged.

mod clause;
mod shapley;
mod split;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rust_decimal::Decimal;

use super::{Calculator, Input, PriceList, Quote, Subject, Term};
use crate::number::{Exact, MOST_PLACES, Mode, exact, round, whole};
use crate::tariff::keys::Element;
use crate::tariff::{Price, Row, Rule, Value, with_vat};
use clause::Clause;

/// Why the price of one row changed.
#[derive(Clone, Debug)]
pub struct Causes<'t> {
    /// Net, both in the unit of the new row.
    pub old: Decimal,
    pub new: Decimal,
    /// They add up to `new - old` exactly, and none is zero. In an unchanged price they cancel out.
    pub parts: Vec<Part<'t>>,
    /// `None` for an unchanged price, for one that follows no fuel, and where the fuel's old value is not known.
    pub fuel: Option<Fuel>,
}

#[derive(Clone, Debug)]
pub struct Part<'t> {
    pub cause: Cause<'t>,
    /// Net, with one place more than the price where a clause is split up.
    pub amount: Decimal,
}

#[derive(Clone, Debug)]
pub enum Cause<'t> {
    /// A value moved. `old` is on today's index base, and neither is a held figure.
    Index {
        value: &'t Value,
        old: Arc<Term<'t>>,
        new: Arc<Term<'t>>,
    },
    /// Another price moved that this one is built on.
    Price {
        price: &'t Price,
        row: &'t Row,
        old: Arc<Term<'t>>,
        new: Arc<Term<'t>>,
    },
    /// Less of the clause's result is waived than before. Always a rise.
    CatchUp,
    /// More of the clause's result is waived than before. Always a fall.
    Waiver,
    /// What is charged above the clause's result grew or shrank.
    Excess,
    /// A move of the clause that a threshold held back until now, or holds back now.
    Threshold,
    /// The price is set gross, and holds another rate of VAT than before.
    VatInGross,
    /// The price has no clause, and another figure was typed.
    Typed,
    /// The price has a clause, but the period sets it outright.
    Outright,
    /// The old price was typed or set outright, at another figure than the clause would have given.
    BackToClause,
    NewBasePrice,
    /// Another formula, base value or index.
    NewClause,
    /// What the clause does beyond the indices named: a fixed escalation, or values whose old figure is not known.
    RestOfClause,
    Rounding,
}

/// The fuel costs' part in the change that the customer sees.
#[derive(Clone, Debug, PartialEq)]
pub struct Fuel {
    /// The sum of the fuels' parts.
    pub amount: Decimal,
    /// Of `new - old`. Below 0 if fuel moved against the price, and above 1 if the rest did.
    pub share: Exact,
}

impl<'t> Causes<'t> {
    pub fn has_changed(&self) -> bool {
        self.old != self.new
    }

    /// The parts without rounding, the largest first.
    pub fn reasons(&self) -> Vec<&Part<'t>> {
        let mut reasons: Vec<&Part> =
            self.parts.iter().filter(|part| !matches!(part.cause, Cause::Rounding)).collect();
        reasons.sort_by_key(|part| std::cmp::Reverse(part.amount.abs()));
        reasons
    }
}

impl<'t> PriceList<'t> {
    /// The causes of each row that `previous` has too, by its id. The two may come from different tariffs.
    pub fn causes_since(&self, previous: &PriceList<'t>) -> HashMap<&'t str, Causes<'t>> {
        let mut comparison = Comparison {
            list: self,
            previous,
            now: Calculator::new(self.tariff),
            then: Calculator::new(previous.tariff),
            following_fuel: self.rows_following_fuel(),
            found: HashMap::new(),
        };
        for quote in &self.quotes {
            comparison.work_out(quote);
        }
        comparison.found.into_iter().filter_map(|(id, causes)| Some((id, causes?))).collect()
    }

    /// The rows whose price a price change clause gave, directly or through the prices they are built on.
    /// A sum of typed prices and a formula of constants are no such clause.
    pub fn rows_under_clause(&self) -> HashSet<&'t str> {
        self.rows_resting_on(|input| match input.term.subject {
            _ if input.symbol.previous => true,
            Subject::ValueBase(_) => true,
            Subject::Value(value) => !matches!(value.rule, Rule::Constant(_)),
            Subject::Price(..) | Subject::PriceBase(..) => false,
        })
    }

    /// The rows whose price depends on a fuel, directly or through the prices they are built on.
    fn rows_following_fuel(&self) -> HashSet<&'t str> {
        self.rows_resting_on(|input| matches!(input.term.subject, Subject::Value(value) if is_fuel(value)))
    }

    fn rows_resting_on(&self, is_wanted: impl Fn(&Input) -> bool) -> HashSet<&'t str> {
        let mut built_on: HashMap<&str, Vec<&'t str>> = HashMap::new();
        let mut open: Vec<&'t str> = Vec::new();
        for quote in &self.quotes {
            let Some(clause) = Clause::of(quote) else { continue };
            for input in clause.leaves() {
                if is_wanted(input) {
                    open.push(&quote.row.id);
                } else if let Subject::Price(_, other) = input.term.subject {
                    built_on.entry(&other.id).or_default().push(&quote.row.id);
                }
            }
        }
        let mut found = HashSet::new();
        while let Some(id) = open.pop() {
            found.insert(id);
            open.extend(built_on.remove(id).unwrap_or_default());
        }
        found
    }
}

impl<'t> Calculator<'t> {
    /// One row against the period before. For many rows, use `causes_since`.
    pub fn causes(&self, list: &PriceList<'t>, quote: &Quote<'t>) -> Option<Causes<'t>> {
        list.causes_since(&self.previous_prices(list)?).remove(quote.row.id.as_str())
    }
}

struct Comparison<'a, 't> {
    list: &'a PriceList<'t>,
    previous: &'a PriceList<'t>,
    /// For the few figures that neither list's trace holds.
    now: Calculator<'t>,
    then: Calculator<'t>,
    following_fuel: HashSet<&'t str>,
    /// Each row is worked out once, however many others are built on it. `None` if it has no old price.
    found: HashMap<&'t str, Option<Causes<'t>>>,
}

impl<'t> Comparison<'_, 't> {
    fn work_out(&mut self, quote: &Quote<'t>) -> Option<&Causes<'t>> {
        let id = quote.row.id.as_str();
        if !self.found.contains_key(id) {
            self.found.insert(id, None);
            let causes = self.causes(quote);
            self.found.insert(id, causes);
        }
        self.found[id].as_ref()
    }

    fn causes(&mut self, quote: &Quote<'t>) -> Option<Causes<'t>> {
        let before = self.previous.quote(&quote.row.id)?;
        let (old, old_gross) = self.previous.comparable(quote)?;
        let new = quote.net.decimal;
        let mut causes = Causes { old, new, parts: Vec::new(), fuel: None };

        // A price that is set gross changes in gross figures, and only then are the parts made net.
        let (old_stated, to_net) = match quote.row.is_gross {
            true => (old_gross, with_vat(quote.vat).recip()),
            false => (old, whole(1)),
        };
        if quote.row.is_gross && before.vat != quote.vat {
            let at_new_rate = round(&(exact(old_gross) * &to_net), new.scale(), quote.price.rounding.mode)?;
            add(&mut causes.parts, Cause::VatInGross, at_new_rate - old);
        }
        let rest = new - old - causes.parts.first().map_or(Decimal::ZERO, |part| part.amount);
        let Some(clause) = Clause::of(quote) else {
            let cause = if quote.row.formula.is_some() { Cause::Outright } else { Cause::Typed };
            add(&mut causes.parts, cause, rest);
            return Some(causes);
        };
        let Some(split) = self.split(quote, &clause, before, old_stated) else {
            add(&mut causes.parts, Cause::RestOfClause, rest);
            return Some(causes);
        };
        for Part { cause, amount } in split.parts {
            add(
                &mut causes.parts,
                cause,
                round(&(exact(amount) * &to_net), places_of_parts(quote), Mode::HalfUp)?,
            );
        }
        let explained: Decimal = causes.parts.iter().map(|part| part.amount).sum();
        add(&mut causes.parts, Cause::Rounding, new - old - explained);
        for part in &mut causes.parts {
            part.amount.rescale(places_of_parts(quote));
        }
        if causes.has_changed() && split.knows_old_fuel && self.following_fuel.contains(quote.row.id.as_str())
        {
            causes.fuel = self.fuel(&causes);
        }
        Some(causes)
    }

    fn fuel(&mut self, causes: &Causes<'t>) -> Option<Fuel> {
        let mut amount = Decimal::ZERO;
        for part in &causes.parts {
            let share = match &part.cause {
                Cause::Index { value, .. } if is_fuel(value) => whole(1),
                Cause::Price { row, old, new, .. } => self.share_passed_on(row, old, new)?,
                _ => continue,
            };
            amount += round(&(exact(part.amount) * share), part.amount.scale(), Mode::HalfUp)?;
        }
        // Where fuel is the only reason, the rounding must not make it 99 or 101 %.
        let reasons = causes.reasons();
        let is_only_reason = !amount.is_zero()
            && amount.is_sign_positive() == (causes.new > causes.old)
            && amount == reasons.iter().map(|part| part.amount).sum::<Decimal>();
        let share = if is_only_reason { whole(1) } else { exact(amount) / exact(causes.new - causes.old) };
        Some(Fuel { amount, share })
    }

    /// Another price passes on the fuel share of its own change. `None` if that is not known.
    fn share_passed_on(&mut self, row: &Row, old: &Term, new: &Term) -> Option<Exact> {
        if !self.following_fuel.contains(row.id.as_str()) {
            return Some(whole(0));
        }
        let causes = self.work_out(self.list.quote(&row.id)?)?;
        // On another schedule, it may have made a different step than the one that counts here.
        let is_same_step = exact(causes.old) == old.exact && exact(causes.new) == new.exact;
        causes.fuel.as_ref().filter(|_| is_same_step).map(|fuel| fuel.share.clone())
    }
}

fn places_of_parts(quote: &Quote) -> u32 {
    (quote.price.rounding.places.max(quote.price.rounding.stated_places(quote.row)) + 1).min(MOST_PLACES)
}

fn is_fuel(value: &Value) -> bool {
    value.element == Some(Element::Fuel)
}

fn add<'t>(parts: &mut Vec<Part<'t>>, cause: Cause<'t>, amount: Decimal) {
    if !amount.is_zero() {
        parts.push(Part { cause, amount });
    }
}
