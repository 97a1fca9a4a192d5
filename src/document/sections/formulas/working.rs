//! One calculation of a row, with the numbers put in.

use rust_decimal::Decimal;

use crate::calc::{Calculation, Quote};
use crate::document::facts::Facts;
use crate::document::figures::Goal;
use crate::document::german;
use crate::document::math::{self, Equation, Node};
use crate::number::exact;
use crate::tariff::Row;

pub struct Working<'a, 't> {
    pub quote: &'a Quote<'t>,
    pub calculation: &'a Calculation<'t>,
    pub side: Side,
    /// The prices that it leads to.
    pub net: Decimal,
    pub gross: Decimal,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// The clause gives the price that is charged.
    Plain,
    Held,
    /// Another price is charged.
    InFull,
}

impl Side {
    pub fn remark(self) -> Option<&'static str> {
        match self {
            Self::Plain => None,
            Self::Held => Some("mit festgehaltenen Werten"),
            Self::InFull => Some("volles Ergebnis der Klausel"),
        }
    }
}

impl<'a, 't> Working<'a, 't> {
    pub fn all_of(facts: &'a Facts<'t>, rows: &[&Row]) -> Vec<Self> {
        rows.iter().filter_map(|row| facts.list.quote(&row.id)).flat_map(Self::of).collect()
    }

    fn of(quote: &'a Quote<'t>) -> Vec<Self> {
        let mut workings = Vec::new();
        if let Some(calculation) = &quote.net.calculation {
            let side = if quote.in_full.is_some() { Side::Held } else { Side::Plain };
            workings.push(Self { quote, calculation, side, net: quote.net.decimal, gross: quote.gross });
        }
        if let (Some(waiver), Some((net, gross))) = (&quote.net.waiver, quote.in_full) {
            workings.push(Self { quote, calculation: &waiver.calculation, side: Side::InFull, net, gross });
        }
        workings
    }

    pub fn goal(&self) -> Goal<'a, 't> {
        Goal::Price { quote: self.quote, net: self.net, gross: self.gross }
    }

    /// "= 7,31 ct/kWh", or with "≈" where the price or a factor before it is rounded.
    pub fn result(&self, after_rounded_factor: bool) -> Vec<Node> {
        let Quote { price, row, .. } = self.quote;
        let (figure, side) = if row.is_gross { (self.gross, " brutto") } else { (self.net, "") };
        let is_exact = self.calculation.result == exact(figure) && !after_rounded_factor;
        result(is_exact, german::decimal(figure), german::price_unit(price, &row.unit) + side)
    }
}

pub fn filled(facts: &Facts, calculation: &Calculation, goal: Goal) -> Vec<Node> {
    let as_fraction = facts.figures.needs_fractions(calculation, goal);
    math::nodes(&calculation.formula.root, &|symbol| {
        calculation.input(symbol).map(|input| facts.figures.nodes(input, as_fraction)).unwrap_or_default()
    })
}

pub fn equation(left: Node, right: Vec<Node>) -> Equation {
    Equation::new([vec![left, Node::Operator { text: "=" }], right].concat())
}

pub fn result(is_exact: bool, text: String, unit: String) -> Vec<Node> {
    vec![Node::Operator { text: if is_exact { "=" } else { "≈" } }, Node::Result { text, unit }]
}

/// Joins a formula and its numbers as `P = … = …` where both fit on one line.
pub fn chained(equations: Vec<Equation>) -> Vec<Equation> {
    const CHARACTERS_IN_A_LINE: usize = 90;
    let mut lines: Vec<Vec<Node>> = Vec::new();
    for equation in equations {
        let nodes = equation.pieces.concat();
        match lines.last_mut() {
            Some(line)
                if line[0] == nodes[0] && math::width(line) + math::width(&nodes) <= CHARACTERS_IN_A_LINE =>
            {
                line.extend(nodes.into_iter().skip(1));
            }
            _ => lines.push(nodes),
        }
    }
    lines.into_iter().map(Equation::new).collect()
}
