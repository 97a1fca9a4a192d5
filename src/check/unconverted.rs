//! A formula that takes over the figure of a price in another unit, as if EUR/a were EUR/month.

use super::{Findings, Rule};
use crate::calc::{Calculation, Input, PriceList, Quote, Subject};
use crate::diagnostic::Diagnostic;
use crate::message::{Figure, messages};
use crate::number::{figure, whole};
use crate::tariff::Unit;

pub fn check(list: &PriceList, findings: &mut Findings) {
    for quote in &list.quotes {
        let Some(calculation) = quote.net.calculations().next() else { continue };
        for input in &calculation.inputs {
            let Subject::Price(_, row) = input.term.subject else { continue };
            let Some(factor) = row.unit.factor_to(&quote.row.unit) else { continue };
            if factor != whole(1) && is_taken_as_it_stands(input, calculation, quote, list) {
                let (symbol, id) = (input.symbol.to_string(), quote.row.id.clone());
                let (from, to) = (row.unit.clone(), quote.row.unit.clone());
                let diagnostic =
                    Diagnostic::warning(PriceNotConverted { symbol, id, from: from.clone(), to: to.clone() })
                        .at(&calculation.formula.place)
                        .hint(ConvertInFormula { from, to, factor: figure(&factor, 6) });
                findings.add(Rule::UnconvertedPrice, &quote.row.id, Some(list.from), diagnostic);
            }
        }
    }
}

/// It is added without a factor, or the price goes on from it by weights that sum to one.
fn is_taken_as_it_stands(input: &Input, calculation: &Calculation, quote: &Quote, list: &PriceList) -> bool {
    let (tariff, formula) = (list.tariff, calculation.formula);
    let is_added = formula.root.unrounded().terms().iter().any(|term| term.symbol() == Some(input.symbol));
    is_added
        || (tariff.is_start(quote.price, input.symbol)
            && tariff.weights(quote.price, formula, list.from).is_some())
}

messages! {
    PriceNotConverted { symbol: String, id: String, from: Unit, to: Unit } {
        en: "`{symbol}` is in {from}, but its figure goes unconverted into `{id}` in {to}";
        de: "`{symbol}` ist in {from} angegeben, geht aber ohne Umrechnung in `{id}` in {to} ein";
    }
    ConvertInFormula { from: Unit, to: Unit, factor: Figure } {
        en: "convert it in the formula, or set the price in this period; 1 {from} is {factor} {to}";
        de: "Rechnen Sie in der Formel um, oder setzen Sie den Preis in diesem Preiszeitraum fest. 1 {from} sind \
             {factor} {to}.";
    }
}
