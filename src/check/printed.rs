//! Compares the calculation with figures that were published elsewhere.

use rust_decimal::Decimal;

use super::conventions::{self, Figure};
use super::{Findings, Rule};
use crate::calc::{Calculator, PriceList};
use crate::diagnostic::Diagnostic;

pub fn check(calculator: &Calculator, lists: &[PriceList], findings: &mut Findings) {
    let mut figures = Vec::new();
    let mut open = Vec::new();
    for list in lists {
        for (id, printed) in
            list.tariff.timeline.starting_entry(list.period).into_iter().flat_map(|entry| &entry.printed.0)
        {
            let figure = Figure { id, period: list.period, printed: &printed.0 };
            let both = |figures: &[Decimal]| {
                figures
                    .iter()
                    .zip(["net", "gross"])
                    .map(|(figure, side)| format!("{figure} {side}"))
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            let calculated = figure.calculated(calculator);
            let is_allowed = findings.allowance(Rule::PrintedMismatch, id, Some(list.from)).is_some();
            if calculated.as_deref() != Some(figure.printed) {
                let result = calculated.map_or("cannot be calculated".into(), |figures| {
                    format!("calculates to {}", both(&figures))
                });
                let message =
                    format!("`{id}` from {} is printed as {}, but {result}", list.from, both(figure.printed));
                let diagnostic = Diagnostic::error(message)
                    .at(&printed.place)
                    .hint(format!("`preisblatt explain` shows each step for {id}"));
                open.push((figure, list.from, diagnostic, is_allowed));
            }
            figures.extend((!is_allowed).then_some(figure));
        }
    }
    let differing: Vec<Figure> =
        open.iter().filter(|(.., is_allowed)| !is_allowed).map(|(figure, ..)| *figure).collect();
    let last = open.iter().rposition(|(.., is_allowed)| !is_allowed);
    for (index, (figure, from, mut diagnostic, _)) in open.into_iter().enumerate() {
        if Some(index) == last {
            for hint in conventions::advice(calculator.tariff, &differing, &figures) {
                diagnostic = diagnostic.hint(hint);
            }
        }
        findings.add(Rule::PrintedMismatch, figure.id, Some(from), diagnostic);
    }
}
