//! Our formulas and roundings, as a spreadsheet writes them.

use crate::formula::{Expr, Operator, Symbol, Syntax};
use crate::number::Mode;

/// Spreadsheets compute in binary, so 66,535 may lie just below its tie. Rounding to these places first puts it back.
pub const NOISE_PLACES: u32 = 10;

pub fn rounded(term: &str, places: u32, mode: Mode) -> String {
    let term = format!("ROUND({term},{})", NOISE_PLACES.max(places));
    match mode {
        Mode::HalfUp => format!("ROUND({term},{places})"),
        Mode::Down => format!("ROUNDDOWN({term},{places})"),
        Mode::Up => format!("ROUNDUP({term},{places})"),
        Mode::HalfEven => format!(
            "IF(MOD(ROUND(ABS({term})*10^{places},6),2)=0.5,ROUNDDOWN({term},{places}),ROUND({term},{places}))"
        ),
    }
}

/// Signs and powers get brackets, since spreadsheets bind `-` and `^` otherwise than we do.
pub fn spreadsheet(expr: &Expr, name: &dyn Fn(&Symbol) -> String) -> String {
    let of = |expr: &Expr| spreadsheet(expr, name);
    let each = |arguments: &[Expr]| arguments.iter().map(of).collect::<Vec<_>>().join(",");
    let operand = |expr: &Expr| {
        if matches!(expr.kind, Syntax::Binary(Operator::Power, ..)) {
            format!("({})", of(expr))
        } else {
            of(expr)
        }
    };
    match &expr.kind {
        Syntax::Number(number) => number.to_string(),
        Syntax::Symbol(symbol) => name(symbol),
        Syntax::Negative(inner) => format!("(-{})", operand(inner)),
        Syntax::Brackets(inner) => format!("({})", of(inner)),
        Syntax::Binary(operator, left, right) => format!("{}{}{}", of(left), operator.sign(), operand(right)),
        Syntax::Round(inner, places, mode) => rounded(&of(inner), *places, *mode),
        Syntax::Min(arguments) => format!("MIN({})", each(arguments)),
        Syntax::Max(arguments) => format!("MAX({})", each(arguments)),
    }
}
