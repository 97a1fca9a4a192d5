//! The filled-in formula of a contract with terms of its own, which no sheet shows.

use indexmap::IndexSet;
use rust_decimal::Decimal;

use super::Case;
use crate::calc::{Calculation, Input, Quote, Subject};
use crate::document::figures::Goal;
use crate::document::math::{Equation, Node};
use crate::document::model::Block;
use crate::document::nouns;
use crate::document::sections::filled;
use crate::document::{german, labels};
use crate::number::exact;

pub fn own_formulas(case: &Case) -> Vec<Block> {
    let mut equations = Vec::new();
    let mut prices = Vec::new();
    let mut meanings = IndexSet::new();
    for quote in case.quotes().filter(|quote| case.has_own_terms(quote.row)) {
        let (calculation, result) = match (&quote.net.calculation, &quote.net.waiver, quote.in_full) {
            (Some(charged), ..) => (charged, (quote.net.decimal, quote.gross)),
            (None, Some(waiver), Some(in_full)) => (&waiver.calculation, in_full),
            _ => continue,
        };
        for input in Input::with_nested(&calculation.inputs) {
            match (input.calculation(), input.term.subject) {
                (Some(inner), Subject::Value(value)) => {
                    let is_exact =
                        case.facts.figures.is_exact(&input.term) && inner.result == input.term.exact;
                    let (text, unit) =
                        (case.facts.figures.show(&input.term), value.unit.clone().unwrap_or_default());
                    let filled = filled(case.facts, inner, Goal::Value(&input.term));
                    equations.push(equation(&value.label, filled, is_exact, Node::Result { text, unit }));
                }
                _ => drop(meanings.insert(meaning(case, input))),
            }
        }
        equations.push(price_equation(case, quote, calculation, result));
        prices.push(quote.price);
    }
    if prices.is_empty() {
        return Vec::new();
    }
    vec![
        Block::paragraph(format!("So ergibt die Formel Ihres Vertrags {}:", nouns::prices_as_object(prices))),
        Block::Equations { equations },
        Block::note(format!("Eingesetzt haben wir {}.", german::list(meanings, "und"))),
    ]
}

fn price_equation(
    case: &Case,
    quote: &Quote,
    calculation: &Calculation,
    (net, gross): (Decimal, Decimal),
) -> Equation {
    let (stated, side) = if quote.row.is_gross { (gross, " brutto") } else { (net, " netto") };
    let unit = german::price_unit(quote.price, &quote.row.unit) + if quote.row.no_vat { "" } else { side };
    let label = labels::full(case.facts.tariff, quote.price, quote.row);
    let filled = filled(case.facts, calculation, Goal::Price { quote, net, gross });
    equation(
        &label,
        filled,
        calculation.result == exact(stated),
        Node::Result { text: german::decimal(stated), unit },
    )
}

fn equation(label: &str, filled: Vec<Node>, is_exact: bool, result: Node) -> Equation {
    let left =
        vec![Node::Symbol { text: label.to_owned(), sub: String::new() }, Node::Operator { text: "=" }];
    let right = vec![Node::Operator { text: if is_exact { "=" } else { "≈" } }, result];
    Equation::new([left, filled, right].concat())
}

/// "120 (Gasindex)".
fn meaning(case: &Case, input: &Input) -> String {
    let name = match input.term.subject {
        Subject::Value(value) => value.label.clone(),
        Subject::ValueBase(value) => format!("{}, Basiswert", value.label),
        Subject::Price(price, _) => price.label.clone(),
        Subject::PriceBase(price, _) => format!("{}, Basispreis", price.label),
    };
    format!(
        "{} ({name}{})",
        case.facts.figures.show(&input.term),
        if input.symbol.previous { ", bisher" } else { "" }
    )
}
