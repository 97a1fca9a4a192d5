//! Splits the change of a price that has a clause.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::clause::{Clause, Numbers};
use super::{Cause, Comparison, Part, add, is_fuel, places_of_parts, shapley};
use crate::calc::moment::Moment;
use crate::calc::{Input, Origin, Quote, Subject, Term};
use crate::number::{Exact, Mode, exact, round};
use crate::tariff::Value;

pub struct Split<'t> {
    /// All but rounding. They are gross if the price is set gross.
    pub parts: Vec<Part<'t>>,
    pub knows_old_fuel: bool,
}

/// An input of today's clause that had another figure in the period before.
struct Mover<'a, 't> {
    input: &'a Input<'t>,
    old: Arc<Term<'t>>,
}

/// One row, now and in the period before.
struct Step<'a, 't> {
    comparison: &'a Comparison<'a, 't>,
    quote: &'a Quote<'t>,
    clause: &'a Clause<'a, 't>,
    before: &'a Quote<'t>,
    old_clause: Option<Clause<'a, 't>>,
    old_price: Decimal,
    /// The clause goes on from its own last result, and has done so since the period before.
    is_chained: bool,
}

impl<'t> Comparison<'_, 't> {
    /// `None` if the clause has no result for some mix of old and new figures.
    pub(super) fn split(
        &self,
        quote: &Quote<'t>,
        clause: &Clause<'_, 't>,
        before: &Quote<'t>,
        old_price: Decimal,
    ) -> Option<Split<'t>> {
        let is_adjusted =
            self.list.adjustment_date(quote.price) > self.previous.adjustment_date(before.price);
        let is_own_result = |name: &str| name == quote.price.name || clause.has_factor(name);
        let goes_on = clause.leaves().any(|input| input.symbol.previous && is_own_result(&input.symbol.name));
        let old_clause = Clause::of(before);
        let is_chained = is_adjusted && goes_on;
        Step { comparison: self, quote, clause, before, old_clause, old_price, is_chained }.split()
    }
}

impl<'a, 't> Step<'a, 't> {
    fn split(&self) -> Option<Split<'t>> {
        let mut movers = Vec::new();
        let mut unknown = Vec::new();
        for input in self.clause.leaves() {
            // Bases belong to the clause, and so do the figures that a chain goes on from.
            let is_base = matches!(input.term.subject, Subject::ValueBase(_) | Subject::PriceBase(..));
            if is_base || (self.is_chained && input.symbol.previous) {
                continue;
            }
            match self.old_term(input) {
                Some(old) if old.exact != input.term.exact => movers.push(Mover { input, old }),
                Some(_) => {}
                None => unknown.push(input.term.subject),
            }
        }
        let mut parts = self.parts_of(&movers)?;

        let old_numbers: Numbers =
            movers.iter().map(|mover| (mover.input.symbol, mover.old.exact.clone())).collect();
        let with_old_indices = self.price_with(&old_numbers)?;
        let waived_before = self.waived_before(old_numbers, with_old_indices)?;
        if let Some(cause) = self.what_else_changed(unknown.is_empty()) {
            add(&mut parts, cause, with_old_indices - waived_before - self.old_price);
        }

        self.add_waivers(&mut parts, waived_before);

        let knows_old_fuel = !unknown.iter().any(|subject| match subject {
            Subject::Value(value) => is_fuel(value),
            Subject::Price(_, row) => self.comparison.following_fuel.contains(row.id.as_str()),
            Subject::ValueBase(_) | Subject::PriceBase(..) => false,
        });
        Some(Split { parts, knows_old_fuel })
    }

    /// What is charged above the clause counts as a negative waiver here.
    fn add_waivers(&self, parts: &mut Vec<Part<'t>>, mut before: Decimal) {
        let net = &self.quote.net;
        let mut now = net.waiver.as_ref().map_or(Decimal::ZERO, |full| full.decimal - net.stated());
        let mut held_back = Decimal::ZERO;
        if self.before.net.threshold.is_some() {
            held_back += std::mem::take(&mut before);
        }
        if net.threshold.is_some() {
            held_back -= std::mem::take(&mut now);
        }
        add(parts, Cause::Threshold, held_back);
        let caught_up = before.max(Decimal::ZERO) - now.max(Decimal::ZERO);
        add(parts, if caught_up > Decimal::ZERO { Cause::CatchUp } else { Cause::Waiver }, caught_up);
        add(parts, Cause::Excess, before.min(Decimal::ZERO) - now.min(Decimal::ZERO));
    }

    fn parts_of(&self, movers: &[Mover<'a, 't>]) -> Option<Vec<Part<'t>>> {
        let contributions = shapley::contributions(movers.len(), |has_moved| {
            let waiting = movers.iter().zip(has_moved).filter(|(_, has_moved)| !**has_moved);
            self.clause
                .unrounded(&waiting.map(|(mover, _)| (mover.input.symbol, mover.old.exact.clone())).collect())
        })?;
        let places = places_of_parts(self.quote);
        let mut parts = Vec::new();
        for (mover, contribution) in movers.iter().zip(contributions) {
            let (old, new) = (Arc::clone(&mover.old), Arc::clone(&mover.input.term));
            let cause = match new.subject {
                Subject::Value(value) | Subject::ValueBase(value) => Cause::Index { value, old, new },
                Subject::Price(price, row) | Subject::PriceBase(price, row) => {
                    Cause::Price { price, row, old, new }
                }
            };
            add(&mut parts, cause, round(&contribution, places, Mode::HalfUp)?);
        }
        Some(parts)
    }

    /// What `input` was in the period before, held or not. `None` if that is unknown or does not compare.
    fn old_term(&self, input: &Input<'t>) -> Option<Arc<Term<'t>>> {
        if self.is_chained
            && let Some(predecessor) = self.clause.input(&input.symbol.name, true)
            && !matches!(predecessor.term.origin, Origin::Held(_))
        {
            return Some(Arc::clone(&predecessor.term));
        }
        let old = match self.traced(&input.symbol.name, input.symbol.previous) {
            Some(traced) => Arc::clone(&traced.term),
            None => self.looked_up(input)?,
        };
        self.on_todays_base(old, &input.term)
    }

    fn traced(&self, name: &str, previous: bool) -> Option<&'a Input<'t>> {
        self.old_clause.as_ref()?.input(name, previous)
    }

    /// For an input that the old price did not use.
    fn looked_up(&self, input: &Input<'t>) -> Option<Arc<Term<'t>>> {
        let Comparison { previous, then, .. } = self.comparison;
        let Quote { price, row, .. } = *self.before;
        then.settle_before(previous.period);
        let moment = Moment::of(previous.tariff, price, previous.period).without_hold();
        then.term(input.symbol, &row.place, Some((price, row)), moment).ok()
    }

    fn on_todays_base(&self, old: Arc<Term<'t>>, new: &Term<'t>) -> Option<Arc<Term<'t>>> {
        match (old.subject, new.subject) {
            (Subject::Value(was), Subject::Value(value)) => {
                let series = |value: &'t Value| value.series_file().map(|file| file.path.file_name());
                let is_replaced = was.from.as_deref() != value.from.as_deref()
                    && value.rebase.is_none()
                    && series(was) != series(value);
                let old = self.comparison.now.carried(old, &value.name, new.date).ok()?;
                let bases_differ =
                    old.index_base.is_some() && new.index_base.is_some() && old.index_base != new.index_base;
                (!is_replaced && !bases_differ).then_some(old)
            }
            (Subject::Price(_, was), Subject::Price(_, row)) if was.unit == row.unit => Some(old),
            _ => None,
        }
    }

    fn price_with(&self, numbers: &Numbers<'t>) -> Option<Decimal> {
        let rounding = self.quote.price.rounding;
        round(&self.clause.as_written(numbers)?, rounding.stated_places(self.quote.row), rounding.mode)
    }

    /// How far the old price stayed below its clause, as far as today's clause makes up for that.
    fn waived_before(&self, mut numbers: Numbers<'t>, with_old_indices: Decimal) -> Option<Decimal> {
        let Some((full_net, full_gross)) = self.before.in_full else { return Some(Decimal::ZERO) };
        let own_name = &self.quote.price.name;
        if !self.is_chained || self.clause.input(own_name, true).is_none() {
            let waived = if self.quote.row.is_gross {
                full_gross - self.before.gross
            } else {
                full_net - self.before.net.decimal
            };
            if self.before.row.unit == self.quote.row.unit {
                return Some(waived);
            }
            return self.before.row.unit.convert(waived, &self.quote.row.unit);
        }
        // A chain makes up for it only if it goes on from the full price or from held indices.
        for input in self.clause.leaves().filter(|input| input.symbol.previous) {
            let without_catch_up: Option<Exact> = if input.symbol.name == *own_name {
                Some(exact(self.old_price))
            } else {
                let traced = self.traced(&input.symbol.name, false);
                let current = self.clause.input(&input.symbol.name, false).unwrap_or(input);
                let old =
                    traced.and_then(|traced| self.on_todays_base(Arc::clone(&traced.term), &current.term));
                old.map(|old| old.exact.clone())
            };
            numbers.extend(without_catch_up.map(|number| (input.symbol, number)));
        }
        Some(with_old_indices - self.price_with(&numbers)?)
    }

    /// Why today's clause with the old indices may not give the old price. `None` if only by rounding.
    fn what_else_changed(&self, knows_all_old_values: bool) -> Option<Cause<'t>> {
        let Some(old_clause) = &self.old_clause else {
            let is_told_apart = knows_all_old_values && !self.is_chained;
            return Some(if is_told_apart { Cause::BackToClause } else { Cause::RestOfClause });
        };
        if !knows_all_old_values || !self.clause.has_same_formulas_as(old_clause) {
            return Some(Cause::NewClause);
        }
        let mut has_new_base_price = false;
        for input in self.clause.leaves() {
            let old = old_clause.input(&input.symbol.name, input.symbol.previous);
            if old.is_some_and(|old| old.term.exact == input.term.exact) {
                continue;
            }
            match (input.term.subject, &input.term.origin) {
                (Subject::ValueBase(_), Origin::Rebased(from, _))
                    if old.is_some_and(|old| old.term.exact == from.exact) => {}
                (Subject::ValueBase(_), _) => return Some(Cause::NewClause),
                (Subject::PriceBase(..), _) => has_new_base_price = true,
                _ => {}
            }
        }
        if has_new_base_price {
            Some(Cause::NewBasePrice)
        } else if self.is_chained {
            Some(Cause::RestOfClause)
        } else {
            None
        }
    }
}
