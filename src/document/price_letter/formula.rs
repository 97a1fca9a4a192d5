//! The filled-in formula of a contract with terms of its own, which no sheet shows.

use indexmap::IndexSet;
use rust_decimal::Decimal;

use super::Case;
use crate::calc::{Calculation, Input, Quote, Subject};
use crate::document::figures::Goal;
use crate::document::math::{self, Equation, Node};
use crate::document::model::Block;
use crate::document::nouns;
use crate::document::sections::filled;
use crate::document::text::Text;
use crate::document::{german, labels};
use crate::number::exact;

/// One calculation with its numbers put in.
struct Working {
    label: String,
    filled: Vec<Node>,
    is_exact: bool,
    figure: String,
    unit: String,
}

pub fn own_formulas(case: &Case) -> Vec<Block> {
    let mut workings = Vec::new();
    let figures = case.facts.figures;
    let mut prices = Vec::new();
    let mut meanings = IndexSet::new();
    for quote in case.quotes().filter(|quote| case.has_own_terms(quote.row)) {
        let (calculation, result) = match (&quote.net.calculation, &quote.net.waiver, quote.in_full) {
            (Some(charged), ..) => (charged, (quote.net.decimal, quote.gross)),
            (None, Some(waiver), Some(in_full)) => (&waiver.calculation, in_full),
            _ => continue,
        };
        for input in Input::with_nested(&calculation.inputs) {
            let (Some(inner), Subject::Value(value)) = (input.calculation(), input.term.subject) else {
                meanings.insert(meaning(case, input));
                continue;
            };
            workings.push(Working {
                label: value.label.clone(),
                filled: filled(case.facts, inner, Goal::Value(&input.term)),
                is_exact: figures.is_exact(&input.term) && inner.result == input.term.exact,
                figure: figures.show(&input.term),
                unit: value.unit.clone().unwrap_or_default(),
            });
        }
        workings.push(of_price(case, quote, calculation, result));
        prices.push(quote.price);
    }
    // Several typeset formulas would take too much room and time.
    let formulas = match workings.as_slice() {
        [] => return Vec::new(),
        [only] => Block::Equations { equations: vec![only.typeset()] },
        several => Block::paragraph(Text::join(several.iter().map(Working::on_one_line), "\n")),
    };
    vec![
        Block::paragraph(format!("So berechnen wir nach Ihrem Vertrag {}:", nouns::prices_as_object(prices))),
        formulas,
        Block::note(format!("Eingesetzt haben wir {}.", german::list(meanings, "und"))),
    ]
}

fn of_price(
    case: &Case,
    quote: &Quote,
    calculation: &Calculation,
    (net, gross): (Decimal, Decimal),
) -> Working {
    let stated = if quote.row.is_gross { gross } else { net };
    Working {
        label: labels::full(case.facts.tariff, quote.price, quote.row),
        filled: filled(case.facts, calculation, Goal::Price { quote, net, gross }),
        is_exact: calculation.result == exact(stated),
        figure: german::decimal(stated),
        unit: german::price_unit(quote.price, &quote.row.unit) + labels::side(quote.row),
    }
}

impl Working {
    fn sign(&self) -> &'static str {
        if self.is_exact { "=" } else { "≈" }
    }

    fn typeset(&self) -> Equation {
        let left = vec![Node::word(&self.label), Node::Operator { text: "=" }];
        let result = Node::Result { text: self.figure.clone(), unit: self.unit.clone() };
        Equation::new(
            [left, self.filled.clone(), vec![Node::Operator { text: self.sign() }, result]].concat(),
        )
    }

    fn on_one_line(&self) -> Text {
        let sum = Text::from(format!("{} = ", self.label)).and(math::inline(&self.filled));
        let result = Text::from(german::with_unit(&self.figure, &self.unit)).bold();
        sum.and(format!(" {} ", self.sign())).compacted().and(result)
    }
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
