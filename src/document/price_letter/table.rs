//! One customer's prices, old and new.
//!
//! The table holds no figure of a single customer, so Typst lays it out once for all who pay the same prices.

use rust_decimal::Decimal;

use super::{Case, vat};
use crate::cost::{Basis, Cost, Position, Standing};
use crate::document::customer::{Span, reckoned_with};
use crate::document::german::{self, Change};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{labels, nouns};
use crate::tariff::LimitKind;

/// A row's name of up to this many characters stays on the line of its price.
const SHORT_NAME: usize = 24;

pub fn prices(case: &Case) -> Option<Block> {
    let [net, gross] = if case.is_taxed() { ["netto", "brutto"] } else { ["", ""] };
    let now = if case.has_past { "neu" } else { "Preis" };
    let columns = vec![
        Column::new("Ihre Preise", Role::Wide),
        Column::new("Einheit", Role::Text),
        Column::number("bisher").with(net),
        Column::number("bisher").with(gross),
        Column::number(now).with(net),
        Column::number(now).with(gross),
        Column::number(if case.has_past { "Änderung" } else { "Hinweis" }).with(if case.has_past {
            gross
        } else {
            ""
        }),
    ];
    let mut table = Table::new("Ihre Preise", columns);
    for position in &case.comparison.positions {
        let Position { price, row, old, new, .. } = position;
        let [old_net, new_net] = [old, new].map(|price| price.filter(|price| price.vat.is_some()));
        let cells = vec![
            label(case, position),
            Cell::new(german::price_unit(price, &row.unit)).with(price.once.then_some("einmalig")),
            Cell::new(old_net.map(|price| german::decimal(price.net))),
            Cell::new(old.map(|price| german::decimal(price.gross))),
            Cell::new(new_net.map(|price| german::decimal(price.net))),
            Cell::bold(new.map(|price| german::decimal(price.gross))),
            Cell::new(case.list.text(&row.id).map(String::from).or_else(|| change(position))),
        ];
        table.push(RowStyle::Plain, cells);
    }
    (!table.rows.is_empty()).then(|| table.finish())
}

fn label(case: &Case, position: &Position) -> Cell {
    let name = &position.price.label;
    match labels::row_for(case.facts.tariff, position.price, position.row, case.customer) {
        Some(row) if name.chars().count() + row.chars().count() <= SHORT_NAME => {
            Cell::new(format!("{name}, {row}"))
        }
        row => Cell::new(name).with(row),
    }
}

fn change(position: &Position) -> Option<String> {
    let word = match (position.standing, position.old, position.new) {
        (Standing::Ended, ..) => "entfällt",
        (_, _, None) => "nach Formel",
        (Standing::New, ..) => "neu",
        (Standing::Redefined, ..) => "neu gefasst",
        (Standing::Continues, None, _) => return None,
        (Standing::Continues, Some(old), Some(new)) => {
            let change = Change { old: old.gross, new: new.gross };
            return Some(match change.percent() {
                Some(percent) if change.old != change.new && !change.is_reduction() => {
                    format!("{}{percent}", change.pick("+", "−", ""))
                }
                _ => change.brief(),
            });
        }
    };
    Some(word.to_owned())
}

/// What a reader needs, besides the prices, to arrive at the annual cost.
pub fn note(case: &Case) -> Option<Block> {
    let mut sentences = Vec::new();
    if let Some(cost) = &case.comparison.new {
        if let Some(quantities) = reckoned_with(case.facts.tariff, case.customer, cost, Span::Year) {
            sentences.push(format!("Gerechnet haben wir mit {quantities}."));
        }
        sentences.extend(adjustments(case, cost));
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
