//! A reduction that takes a customer's cost below zero.

use rust_decimal::Decimal;

use super::mend::{self, Mend, quoted};
use super::{Findings, Rule};
use crate::cost::{Basis, Cost};
use crate::diagnostic::Diagnostic;
use crate::message::messages;

pub fn check(cost: &Cost, findings: &mut Findings) {
    if cost.net >= Decimal::ZERO {
        return;
    }
    let (mut reductions, mut charged) = (Vec::new(), Vec::new());
    for line in &cost.lines {
        let Basis::Price { price, .. } = &line.basis else { continue };
        if line.net < Decimal::ZERO && price.limit.is_none() {
            reductions.push(price);
        } else if price.limit.is_none() && !charged.contains(&quoted(&price.name)) {
            charged.push(quoted(&price.name));
        }
    }
    // Where nothing is charged, the tariff is one of payments to the customer.
    let Some(price) = reductions.first().filter(|_| !charged.is_empty()) else { return };
    let names = format!("[{}]", charged.join(", "));
    let edit = mend::edit(&[Mend::set(&price.place, &["prices", &price.name, "reduces"], &names)]);
    let diagnostic = Diagnostic::warning(CostFallsBelowZero { price: price.name.clone(), net: cost.net })
        .at(&price.place)
        .hint_with(AddReduces { names }, edit);
    findings.add(Rule::CostBelowZero, &price.name, None, diagnostic);
}

messages! {
    CostFallsBelowZero { price: String, net: Decimal } {
        en: "`{price}` takes this customer's cost below zero, to {net} EUR net";
        de: "Durch `{price}` sinken die Kosten dieses Kunden unter null, auf {net} € netto";
    }
    AddReduces { names: String } {
        en: "if the reduction is to stop at zero, add `reduces = {names}`";
        de: "Soll die Minderung bei null enden, ergänzen Sie `reduces = {names}`.";
        form: "Soll die Minderung bei null enden, wählen Sie das beim Preis unter „Wirkung“.";
    }
}
