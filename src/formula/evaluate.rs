//! Works a formula out in exact fractions.

use num_traits::Zero;

use super::messages::{CheckDivisor, CheckPower, DivisionByZero, ResultTooLong, RoundAStep};
use super::{Expr, Fault, Operator, Symbol, Syntax};
use crate::number::{Exact, exact, power, round_exact};

/// Bounds time and memory when unrounded results feed each other.
const MOST_BITS: u64 = 200_000;

impl Expr {
    pub fn evaluate(&self, lookup: &dyn Fn(&Symbol) -> Exact) -> Result<Exact, Fault> {
        let each = |arguments: &[Self]| -> Result<Vec<Exact>, Fault> {
            arguments.iter().map(|argument| argument.evaluate(lookup)).collect()
        };
        let value = match &self.kind {
            Syntax::Number(number) => exact(*number),
            Syntax::Symbol(symbol) => lookup(symbol),
            Syntax::Negative(inner) => -inner.evaluate(lookup)?,
            Syntax::Brackets(inner) => inner.evaluate(lookup)?,
            Syntax::Round(inner, places, mode) => round_exact(&inner.evaluate(lookup)?, *places, *mode),
            // The parser demands two arguments, so there is always a result.
            Syntax::Min(arguments) => each(arguments)?.into_iter().min().unwrap_or_default(),
            Syntax::Max(arguments) => each(arguments)?.into_iter().max().unwrap_or_default(),
            Syntax::Binary(operator, left, right) => {
                let (a, b) = (left.evaluate(lookup)?, right.evaluate(lookup)?);
                match operator {
                    Operator::Plus => a + b,
                    Operator::Minus => a - b,
                    Operator::Times => a * b,
                    Operator::Over if b.is_zero() => {
                        return Err(Fault::new(&right.span, DivisionByZero {}, CheckDivisor {}));
                    }
                    Operator::Over => a / b,
                    Operator::Power => {
                        power(&a, &b).map_err(|cause| Fault::new(&self.span, cause, CheckPower {}))?
                    }
                }
            }
        };
        if value.numer().bits() + value.denom().bits() > MOST_BITS {
            return Err(Fault::new(&self.span, ResultTooLong {}, RoundAStep {}));
        }
        Ok(value)
    }
}
