//! A formula, one operation at a time.

use super::inputs::figure;
use super::{Block, WorkedFormula, number};
use crate::calc::{Calculation, Input};
use crate::formula::{Expr, Operator, Syntax};
use crate::message::{Figure, Message, messages};
use crate::number::Mode;

pub fn block(name: &str, calculation: &Calculation) -> Block {
    let mut formulas = Vec::new();
    for input in Input::with_nested(&calculation.inputs) {
        if let Some(nested) = input.calculation() {
            formulas.push(worked(&input.symbol.name, nested));
        }
    }
    formulas.push(worked(name, calculation));
    Block::Steps { title: StepsTitle {}.into(), formulas }
}

fn worked(name: &str, calculation: &Calculation) -> WorkedFormula {
    let formula = calculation.formula;
    let mut steps = Vec::new();
    for part in formula.root.parts() {
        if let Some(operation) = operation(part, calculation) {
            steps.push(StepWithResult { operation, result: value_of(part, calculation) }.into());
        }
    }
    WorkedFormula { formula: format!("{name} = {}", formula.text_of(&formula.root)), steps }
}

fn operation(part: &Expr, calculation: &Calculation) -> Option<Message> {
    let value = |expr: &Expr| value_of(expr, calculation);
    let call = |name: &'static str, arguments: &[Expr]| FunctionStep {
        name,
        arguments: arguments.iter().map(value).collect(),
    };
    Some(match &part.kind {
        Syntax::Binary(Operator::Times, left, right) => {
            ProductStep { left: value(left), right: value(right) }.into()
        }
        Syntax::Binary(operator, left, right) => {
            OperatorStep { left: value(left), sign: operator.sign(), right: value(right) }.into()
        }
        Syntax::Round(inner, places, mode) => {
            RoundedTo { value: value(inner), mode: *mode, places: *places }.into()
        }
        Syntax::Min(arguments) => call("min", arguments).into(),
        Syntax::Max(arguments) => call("max", arguments).into(),
        Syntax::Number(_) | Syntax::Symbol(_) | Syntax::Negative(_) | Syntax::Brackets(_) => return None,
    })
}

/// Typed and rounded figures keep their places.
fn value_of(expr: &Expr, calculation: &Calculation) -> Figure {
    let known = match &expr.unbracketed().kind {
        Syntax::Number(typed) => Some(Figure(typed.to_string())),
        Syntax::Symbol(symbol) => calculation.input(symbol).map(|input| figure(&input.term)),
        _ => calculation.part(expr).map(|value| number(&value)),
    };
    known.unwrap_or_else(|| Figure("?".into()))
}

messages! {
    StepsTitle {} {
        en: "Steps";
        de: "Rechenschritte";
    }
    StepWithResult { operation: Message, result: Figure } {
        en: "{operation} = {result}";
        de: "{operation} = {result}";
    }
    ProductStep { left: Figure, right: Figure } {
        en: "{left} * {right}";
        de: "{left} × {right}";
    }
    OperatorStep { left: Figure, sign: &'static str, right: Figure } {
        en: "{left} {sign} {right}";
        de: "{left} {sign} {right}";
    }
    FunctionStep { name: &'static str, arguments: Vec<Figure> } {
        en: "{name}({arguments})";
        de: "{name}({})", arguments.joined("; ");
    }
    RoundedTo { value: Figure, mode: Mode, places: u32 } {
        en: "{value} rounded {mode} to {places} {}", places.plural("place", "places");
        de: "{value} {mode} gerundet auf {places} {}", places.plural("Stelle", "Stellen");
    }
}
