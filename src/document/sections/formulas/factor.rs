//! In `P0 * (…)`, the bracket is the same for all rows. It is worked once, to as many places as their prices need.

use super::working::{Working, equation, result};
use crate::calc::Calculation;
use crate::document::facts::Facts;
use crate::document::german;
use crate::document::math::{self, Equation, Node};
use crate::formula::{Expr, Operator, Symbol, Syntax};
use crate::number::{MOST_PLACES, Mode, places_needed, round_exact};
use crate::tariff::Price;

const FEWEST_PLACES: u32 = 4;

pub struct Factor<'t> {
    /// The base price or the old price, which the factor multiplies.
    start: &'t Symbol,
    figure: String,
    pub equation: Equation,
}

impl<'t> Factor<'t> {
    /// The bracket with its numbers, in words. It is the same for prices that share a factor.
    pub fn sum_in_numbers(facts: &Facts, working: &Working) -> Option<String> {
        let (_, bracket) = split(&working.calculation.formula.root)?;
        Some(Equation::new(in_numbers(facts, working.calculation, bracket)).alt)
    }

    /// `None` unless one printed factor gives every row's price.
    pub fn shared_by(facts: &Facts, price: &Price, workings: &[Working<'_, 't>]) -> Option<Self> {
        let first = workings.first()?.calculation;
        let (start, bracket) =
            split(&first.formula.root).filter(|(start, _)| facts.tariff.is_start(price, start))?;
        let own = first.part(bracket);
        if workings.iter().any(|working| working.calculation.part(bracket) != own) {
            return None;
        }
        // The reader works it from the printed inputs, so we do too.
        let printed = |symbol: &Symbol| first.input(symbol).map(|input| facts.figures.printed(&input.term));
        let factor = bracket.evaluate(&|symbol| printed(symbol).unwrap_or_default()).ok()?;
        // Other prices may have the same factor, which must read the same there.
        let all =
            Working::all_of(facts, &facts.list.quotes.iter().map(|quote| quote.row).collect::<Vec<_>>());
        let mut sharing = Vec::new();
        for working in &all {
            if let Some((start, other)) = split(&working.calculation.formula.root)
                && working.calculation.part(other) == own
            {
                sharing.push((&working.calculation.input(start)?.term.exact, working.goal()));
            }
        }
        let gives_all_prices = |places: &u32| {
            let rounded = round_exact(&factor, *places, Mode::HalfUp);
            sharing.iter().all(|(start, goal)| goal.is_met_by(&(*start * &rounded)))
        };
        let fewest = places_needed(&factor, FEWEST_PLACES).unwrap_or(FEWEST_PLACES);
        let places = (fewest..=MOST_PLACES).find(gives_all_prices)?;

        let figure = german::fixed(&factor, places);
        let sum = in_numbers(facts, first, bracket);
        let is_exact = round_exact(&factor, places, Mode::HalfUp) == factor;
        let right = [sum, result(is_exact, figure.clone(), String::new())].concat();
        Some(Self { start, figure, equation: equation(Node::word("Faktor"), right) })
    }

    /// "128,90 · 1,1056".
    pub fn applied_to(&self, facts: &Facts, working: &Working) -> Vec<Node> {
        let start = working.calculation.input(self.start).map(|input| facts.figures.nodes(input, false));
        let factor = Node::Number { text: self.figure.clone() };
        [start.unwrap_or_default(), vec![Node::Operator { text: "·" }, factor]].concat()
    }
}

fn in_numbers(facts: &Facts, calculation: &Calculation, bracket: &Expr) -> Vec<Node> {
    math::nodes(bracket.unbracketed(), &|symbol| {
        calculation.input(symbol).map(|input| facts.figures.nodes(input, false)).unwrap_or_default()
    })
}

/// A symbol times something worth working out, in either order.
fn split(clause: &Expr) -> Option<(&Symbol, &Expr)> {
    let Syntax::Binary(Operator::Times, left, right) = &clause.unbracketed().kind else { return None };
    let (start, bracket) = match (left.symbol(), right.symbol()) {
        (Some(start), None) => (start, right),
        (None, Some(start)) => (start, left),
        _ => return None,
    };
    let is_plain_number = matches!(bracket.unbracketed().kind, Syntax::Number(_));
    (!is_plain_number).then_some((start, &**bracket))
}
