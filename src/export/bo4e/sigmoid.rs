//! Recognises `A / (1 + (x/B)^C) + D`, with its sums in either order.

use num_traits::One;

use crate::calc::Curve;
use crate::formula::{Expr, Operator, Syntax};
use crate::number::{Exact, exact};

/// In the units of the tariff.
pub struct Sigmoid {
    pub a: Exact,
    pub b: Exact,
    pub c: Exact,
    pub d: Exact,
}

impl Sigmoid {
    pub fn of(curve: &Curve) -> Option<Self> {
        let (d, fraction) = constant_and_rest(curve, &curve.formula.root)?;
        let (a, divisor) = sides(fraction, Operator::Over)?;
        let (_, power) = constant_and_rest(curve, divisor).filter(|(one, _)| one.is_one())?;
        let (ratio, c) = sides(power, Operator::Power)?;
        let (_, b) = sides(ratio, Operator::Over).filter(|(quantity, _)| quantity.symbol().is_some())?;
        Some(Self { a: constant(curve, a)?, b: constant(curve, b)?, c: constant(curve, c)?, d })
    }
}

fn sides(expr: &Expr, wanted: Operator) -> Option<(&Expr, &Expr)> {
    match &expr.unbracketed().kind {
        Syntax::Binary(operator, left, right) if *operator == wanted => Some((left, right)),
        _ => None,
    }
}

fn constant_and_rest<'e>(curve: &Curve, sum: &'e Expr) -> Option<(Exact, &'e Expr)> {
    let (left, right) = sides(sum, Operator::Plus)?;
    match constant(curve, left) {
        Some(value) => Some((value, right)),
        None => Some((constant(curve, right)?, left)),
    }
}

fn constant(curve: &Curve, expr: &Expr) -> Option<Exact> {
    match &expr.unbracketed().kind {
        Syntax::Number(number) => Some(exact(*number)),
        Syntax::Symbol(symbol) => {
            curve.inputs.iter().find(|input| input.symbol == symbol).map(|input| input.term.exact.clone())
        }
        _ => None,
    }
}
