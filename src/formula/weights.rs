//! Recognises a clause of the shape `P0 * (fixed + Σ weight * X/X0)`, however it is bracketed.

use std::cell::Cell;

use num_traits::{One, Signed, Zero};

use super::{Expr, Operator, Symbol, Syntax};
use crate::number::{Exact, exact};

/// Bounds the work on products of sums, which are no weighted sums anyway.
const MOST_TERMS: usize = 64;
const MOST_STEPS: usize = 1000;

#[derive(Debug, PartialEq)]
pub struct Weights {
    pub fixed: Exact,
    /// The name that each share follows, in the formula's order.
    pub shares: Vec<(String, Exact)>,
}

#[derive(Clone)]
struct Term<'f> {
    factor: Exact,
    above: Vec<&'f Symbol>,
    below: Vec<&'f Symbol>,
}

/// `None` unless the shares are positive and sum to 1: any other sentence would mislead.
/// `is_start` tells the price that is scaled; `definition` opens a value that has a formula of its own.
pub fn weights<'f>(
    clause: &'f Expr,
    is_start: &dyn Fn(&Symbol) -> bool,
    definition: &dyn Fn(&Symbol) -> Option<&'f Expr>,
) -> Option<Weights> {
    let mut weights = Weights { fixed: Exact::zero(), shares: Vec::new() };
    for mut term in expand(clause, definition, &Cell::new(MOST_STEPS))? {
        term.above.remove(term.above.iter().position(|symbol| is_start(symbol))?);
        let name = match (term.above.as_slice(), term.below.as_slice()) {
            ([], []) => {
                weights.fixed += term.factor;
                continue;
            }
            ([factor], []) => &factor.name,
            ([index], [reference]) if is_reference_for(index, reference) => &index.name,
            _ => return None,
        };
        match weights.shares.iter_mut().find(|(other, _)| other == name) {
            Some((_, share)) => *share += term.factor,
            None => weights.shares.push((name.clone(), term.factor)),
        }
    }
    let shares = || weights.shares.iter().map(|(_, share)| share);
    let is_whole = (shares().sum::<Exact>() + &weights.fixed).is_one();
    let is_plain = shares().all(Signed::is_positive) && !weights.fixed.is_negative();
    (is_whole && is_plain && !weights.shares.is_empty()).then_some(weights)
}

fn is_reference_for(index: &Symbol, reference: &Symbol) -> bool {
    let ending = reference.name.strip_prefix(&index.name);
    !index.previous && matches!((ending, reference.previous), (Some(""), true) | (Some("0" | "_0"), false))
}

/// Multiplies out to a sum of products, looking through rounding.
fn expand<'f>(
    expr: &'f Expr,
    definition: &dyn Fn(&Symbol) -> Option<&'f Expr>,
    steps_left: &Cell<usize>,
) -> Option<Vec<Term<'f>>> {
    let inner = |expr: &'f Expr| expand(expr, definition, steps_left);
    steps_left.set(steps_left.get().checked_sub(1)?);
    let negated = |terms: Vec<Term<'f>>| -> Vec<Term<'f>> {
        terms.into_iter().map(|term| Term { factor: -term.factor, ..term }).collect()
    };
    let terms = match &expr.kind {
        Syntax::Number(number) => vec![Term { factor: exact(*number), above: Vec::new(), below: Vec::new() }],
        Syntax::Symbol(symbol) => definition(symbol)
            .and_then(inner)
            .unwrap_or_else(|| vec![Term { factor: Exact::one(), above: vec![symbol], below: Vec::new() }]),
        Syntax::Brackets(part) | Syntax::Round(part, ..) => inner(part)?,
        Syntax::Negative(part) => negated(inner(part)?),
        Syntax::Binary(Operator::Plus, left, right) => [inner(left)?, inner(right)?].concat(),
        Syntax::Binary(Operator::Minus, left, right) => [inner(left)?, negated(inner(right)?)].concat(),
        Syntax::Binary(Operator::Times, left, right) => product(&inner(left)?, &inner(right)?),
        Syntax::Binary(Operator::Over, left, right) => match inner(right)?.as_slice() {
            [Term { factor, above, below }] if !factor.is_zero() => product(
                &inner(left)?,
                &[Term { factor: factor.recip(), above: below.clone(), below: above.clone() }],
            ),
            _ => return None,
        },
        Syntax::Binary(Operator::Power, ..) | Syntax::Min(_) | Syntax::Max(_) => return None,
    };
    (terms.len() <= MOST_TERMS).then_some(terms)
}

fn product<'f>(left: &[Term<'f>], right: &[Term<'f>]) -> Vec<Term<'f>> {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    pairs
        .map(|(a, b)| Term {
            factor: &a.factor * &b.factor,
            above: [a.above.as_slice(), &b.above].concat(),
            below: [a.below.as_slice(), &b.below].concat(),
        })
        .collect()
}
