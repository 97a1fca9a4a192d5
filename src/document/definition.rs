//! A formula on its own, for front ends.

use super::math::{Equation, Node, nodes};
use crate::formula::Formula;
use crate::tariff::Tariff;

impl Equation {
    /// `name = formula`, in symbols.
    pub fn defining(tariff: &Tariff, name: &str, formula: &Formula) -> Self {
        let right = nodes(&formula.root, &|symbol| vec![Node::for_symbol(tariff, symbol)]);
        Self::new([vec![Node::symbol(name, &[]), Node::Operator { text: "=" }], right].concat())
    }
}
