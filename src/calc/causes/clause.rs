//! A price's clause with its factors opened up, so that it can be worked with other numbers.

use std::collections::{HashMap, HashSet};

use crate::calc::{Calculation, Input, Quote, Subject};
use crate::formula::{Expr, Symbol};
use crate::number::{Exact, Mode, round_exact};

/// Numbers to use in place of some inputs' own.
pub type Numbers<'t> = HashMap<&'t Symbol, Exact>;

pub struct Clause<'a, 't> {
    whole: &'a Calculation<'t>,
    /// Each once, and a factor after the inputs of its own formula.
    inputs: Vec<&'a Input<'t>>,
}

impl<'a, 't> Clause<'a, 't> {
    /// The clause in full, before any hold or waiver. `None` for a price that was typed or set outright.
    pub fn of(quote: &'a Quote<'t>) -> Option<Self> {
        let whole = match &quote.net.waiver {
            Some(waiver) => &waiver.calculation,
            None => quote.net.calculation.as_ref()?,
        };
        let mut inputs = Vec::new();
        collect(whole, &mut HashSet::new(), &mut inputs);
        Some(Self { whole, inputs })
    }

    /// The inputs that are no factors.
    pub fn leaves(&self) -> impl Iterator<Item = &'a Input<'t>> {
        self.inputs.iter().copied().filter(|input| factor(input).is_none())
    }

    /// The input for this period's `name`, or with `previous` for `prev(name)`.
    pub fn input(&self, name: &str, previous: bool) -> Option<&'a Input<'t>> {
        self.inputs
            .iter()
            .copied()
            .find(|input| input.symbol.name == name && input.symbol.previous == previous)
    }

    pub fn has_factor(&self, name: &str) -> bool {
        self.input(name, false).and_then(factor).is_some()
    }

    pub fn has_same_formulas_as(&self, other: &Self) -> bool {
        self.formulas() == other.formulas()
    }

    fn formulas(&self) -> Vec<String> {
        let factors = self.inputs.iter().filter_map(|input| factor(input));
        let all = factors.chain([self.whole]);
        all.map(|calculation| calculation.formula.text.split_whitespace().collect()).collect()
    }

    /// The result with all the rounding that the tariff asks for on the way.
    pub fn as_written(&self, numbers: &Numbers<'t>) -> Option<Exact> {
        self.evaluate(numbers, true)
    }

    pub fn unrounded(&self, numbers: &Numbers<'t>) -> Option<Exact> {
        self.evaluate(numbers, false)
    }

    fn evaluate(&self, numbers: &Numbers<'t>, rounds: bool) -> Option<Exact> {
        let result_of = |formula: &Expr, known: &Numbers| {
            let lookup = |symbol: &Symbol| known[symbol].clone();
            if rounds { formula.evaluate(&lookup).ok() } else { formula.unrounded().evaluate(&lookup).ok() }
        };
        let mut known = Numbers::new();
        for input in &self.inputs {
            let number = match (factor(input), input.term.subject) {
                (Some(calculation), Subject::Value(value)) => {
                    let result = result_of(&calculation.formula.root, &known)?;
                    match value.places {
                        Some(places) if rounds => round_exact(&result, places, Mode::HalfUp),
                        _ => result,
                    }
                }
                _ => numbers.get(input.symbol).unwrap_or(&input.term.exact).clone(),
            };
            known.insert(input.symbol, number);
        }
        result_of(&self.whole.formula.root, &known)
    }
}

/// The calculation of a factor. A value with a base or an element is an index, however it is composed.
fn factor<'a, 't>(input: &'a Input<'t>) -> Option<&'a Calculation<'t>> {
    match input.term.subject {
        Subject::Value(value) if value.base.is_none() && value.element.is_none() => input.calculation(),
        _ => None,
    }
}

fn collect<'a, 't>(
    calculation: &'a Calculation<'t>,
    seen: &mut HashSet<&'t Symbol>,
    inputs: &mut Vec<&'a Input<'t>>,
) {
    for input in &calculation.inputs {
        if seen.insert(input.symbol) {
            if let Some(inner) = factor(input) {
                collect(inner, seen, inputs);
            }
            inputs.push(input);
        }
    }
}
