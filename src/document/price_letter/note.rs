//! The small print under the table: what a reader needs, besides the prices, to arrive at the annual costs.

use rust_decimal::Decimal;

use super::{Case, vat};
use crate::cost::{Basis, Cost, Line};
use crate::document::customer::{Span, reckoned_with};
use crate::document::german::{self, Change};
use crate::document::model::Block;
use crate::document::text::Text;
use crate::document::{labels, nouns};
use crate::tariff::LimitKind;

pub fn block(case: &Case) -> Option<Block> {
    let mut sentences = Vec::new();
    if let Some(cost) = &case.comparison.new {
        if let Some(quantities) = reckoned_with(case.facts.tariff, case.customer, cost, Span::Year) {
            sentences.push(format!("Gerechnet haben wir mit {quantities}."));
        }
        sentences.extend(adjustments(case, cost));
        if let Some(old) = &case.comparison.old {
            sentences.extend(former_adjustments(old, cost));
        }
        if case.is_taxed() {
            sentences.push(net_cost(cost, case.comparison.old.as_ref()));
        }
    }
    sentences.extend(vat::contained(case));
    (!sentences.is_empty()).then(|| Block::note(Text::from(sentences.join(" "))))
}

fn net_cost(new: &Cost, old: Option<&Cost>) -> String {
    let amount = german::euros(new.net);
    match old.map(|old| Change { old: old.net, new: new.net }).filter(|change| change.old != change.new) {
        Some(change) => format!(
            "Netto {} die Kosten um {} von {} auf {amount}.",
            change.pick("steigen", "sinken", ""),
            german::euros(change.difference().abs()),
            german::euros(change.old)
        ),
        None => format!("Netto sind es {amount} im Jahr."),
    }
}

/// Where the cost is not simply each price times its quantity.
fn adjustments(case: &Case, cost: &Cost) -> Vec<String> {
    let tariff = case.facts.tariff;
    let mut sentences = Vec::new();
    for line in &cost.lines {
        let label = line.label;
        let subject = |kind: &str| nouns::capitalised(&nouns::as_subject(label, kind));
        match &line.basis {
            Basis::Discount { percent, .. } => {
                sentences.push(format!(
                    "{} von {} ist abgezogen.",
                    subject("der Nachlass"),
                    german::rate(*percent)
                ));
            }
            Basis::Surcharge { percent, .. } => {
                sentences.push(format!(
                    "{} von {} ist eingerechnet.",
                    subject("der Zuschlag"),
                    german::rate(*percent)
                ));
            }
            Basis::Exempt { above_kwh, .. } => {
                sentences.push(format!(
                    "{} entfällt bei mehr als {} kWh im Jahr.",
                    subject("die Abgabe"),
                    german::decimal(*above_kwh)
                ));
            }
            Basis::Limit { price, .. } => {
                let amount = german::euros(line.net.abs());
                sentences.push(match price.limit.as_ref().map(|limit| limit.kind) {
                    Some(LimitKind::Floor) => {
                        format!("„{label}“ ist die Untergrenze; dafür kommen {amount} netto hinzu.")
                    }
                    Some(LimitKind::Cap) => {
                        format!("„{label}“ ist die Obergrenze; dafür sind {amount} netto abgezogen.")
                    }
                    _ => format!(
                        "„{label}“ mindert das Entgelt höchstens bis auf null, bei Ihnen um {amount} netto."
                    ),
                });
            }
            Basis::Price { price, raised_to_minimum, .. } => {
                let is_below = |per: &str, least: Decimal| {
                    case.customer.quantity(tariff, per).is_ok_and(|own| own < least)
                };
                if let (Some(per), Some(least)) = (&price.per, price.min_quantity)
                    && is_below(per, least)
                {
                    sentences.push(format!(
                        "{label}: Wir berechnen mindestens {}.",
                        labels::quantity(tariff, per, least)
                    ));
                }
                if let Some(minimum) = price.min_amount.filter(|_| *raised_to_minimum) {
                    let minimum = german::euros_and_cents(minimum);
                    sentences
                        .push(format!("{label}: Es gilt der Mindestbetrag von {minimum} netto im Jahr."));
                }
            }
        }
    }
    if cost.slices().any(|(price, _)| price.is_best) {
        sentences.push("Es gilt die für Sie günstigste Stufe (Bestabrechnung).".into());
    }
    if case.has_changed_tier() {
        sentences.push(
            "Bisher war das eine andere; unter „bisher“ stehen die alten Preise Ihrer neuen Stufe.".into(),
        );
    }
    sentences.dedup();
    sentences
}

/// What the old cost held besides its prices, and the new one does not.
fn former_adjustments(old: &Cost, new: &Cost) -> Vec<String> {
    let mut sentences: Vec<String> = old.lines.iter().filter_map(in_the_past).collect();
    sentences.retain(|sentence| new.lines.iter().all(|line| in_the_past(line).as_ref() != Some(sentence)));
    sentences.dedup();
    sentences
}

fn in_the_past(Line { label, basis, .. }: &Line) -> Option<String> {
    let share = |kind: &str, percent: &Decimal| {
        format!("{} von {}", nouns::as_subject(label, kind), german::rate(percent.normalize()))
    };
    match basis {
        Basis::Discount { percent, .. } => {
            Some(format!("Bisher war {} abgezogen.", share("der Nachlass", percent)))
        }
        Basis::Surcharge { percent, .. } => {
            Some(format!("Bisher war {} eingerechnet.", share("der Zuschlag", percent)))
        }
        Basis::Limit { price, .. } => match price.limit.as_ref()?.kind {
            LimitKind::Floor => Some(format!("Bisher galt für Sie die Untergrenze „{label}“.")),
            LimitKind::Cap => Some(format!("Bisher galt für Sie die Obergrenze „{label}“.")),
            LimitKind::Reduction => Some(format!("Bisher minderte „{label}“ das Entgelt nur bis auf null.")),
        },
        Basis::Price { raised_to_minimum: true, .. } => {
            Some(format!("{label}: Bisher galt der Mindestbetrag."))
        }
        Basis::Price { .. } | Basis::Exempt { .. } => None,
    }
}
