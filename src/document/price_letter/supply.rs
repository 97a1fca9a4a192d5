//! What a supplier of gas or electricity must say of a change: components, occasion, basis and the right to leave.

use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;

use super::Case;
use crate::cost::ComponentChanges;
use crate::document::components::{cells, levy_source};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{german, labels};
use crate::tariff::Lead;

/// The components of each of the customer's prices, old against new.
pub fn components(case: &Case) -> Vec<Block> {
    let tariff = case.facts.tariff;
    let has_old = case.comparison.components().any(|(_, changes)| changes.sum.old.is_some());
    let columns = vec![
        Column::new("Bestandteil", Role::Wide),
        Column::number("bisher"),
        Column::number(if has_old { "neu" } else { "netto" }),
        Column::number("Änderung"),
    ];
    let mut table = Table::new("Bestandteile Ihrer Preise", columns);
    for (position, ComponentChanges { parts, sum, remainder }) in case.comparison.components() {
        let name = match labels::row_for(tariff, position.price, position.row, case.customer) {
            Some(row) => format!("{}, {row}", position.price.label),
            None => position.price.label.clone(),
        };
        let unit = german::price_unit(position.price, &position.row.unit);
        table.push(RowStyle::Group, vec![Cell::new(format!("{name} in {unit}"))]);
        let is_compared = sum.old.is_some();
        for (value, step) in parts {
            table.push(RowStyle::Member, cells(&value.label, *step, is_compared));
        }
        table.push(RowStyle::Total, cells("Summe", *sum, is_compared));
        table.push(RowStyle::Member, cells(tariff.sector().remainder, *remainder, is_compared));
    }
    table.notes.extend(levy_source(tariff));
    if table.rows.is_empty() {
        return Vec::new();
    }
    let lead = Text::from("Das steckt in Ihren Preisen, ").bold().and("jeweils ohne Umsatzsteuer:");
    vec![Block::paragraph(lead), table.finish()]
}

/// The occasion as far as the components show it.
pub fn occasion(case: &Case) -> Option<Block> {
    let mut by_direction: IndexMap<&str, IndexSet<String>> = IndexMap::new();
    let changed = case.comparison.components().filter(|(position, _)| position.has_price_change());
    for (position, changes) in changed.filter(|(_, changes)| changes.sum.old.is_some()) {
        let parts = changes.parts.iter().map(|(value, step)| (format!("„{}“", value.label), step));
        let remainder = format!("„{}“ bei „{}“", case.facts.tariff.sector().remainder, position.price.label);
        for (name, step) in parts.chain([(remainder, &changes.remainder)]) {
            if !step.difference().is_zero() {
                let direction = if step.difference() > Decimal::ZERO { "Teurer" } else { "Günstiger" };
                by_direction.entry(direction).or_default().insert(name);
            }
        }
    }
    let mut sentences = vec!["Bestandteile Ihrer Preise ändern sich.".to_owned()];
    for (direction, names) in &by_direction {
        let verb = if names.len() == 1 { "wird" } else { "werden" };
        sentences.push(format!("{direction} {verb} {}.", german::list(names, "und")));
    }
    (!by_direction.is_empty()).then(|| Block::paragraph(sentences.join(" ")))
}

/// On what the change rests, and that the customer may leave.
pub fn rights(case: &Case) -> Option<Block> {
    let tariff = case.facts.tariff;
    let provisions = tariff.provisions();
    let (notice, right) = provisions.notice.zip(provisions.right_to_leave)?;
    // Outside Grundversorgung, a fall of components that is passed on gives no such right (§ 41 Abs. 6 EnWG).
    let is_exempt = !tariff.basic_supply && case.comparison.only_passes_on_a_fall();
    if !case.has_past || !case.comparison.has_price_change() || is_exempt {
        return None;
    }
    let lead = match notice.lead {
        Lead::TwoWeeks => "zwei Wochen",
        Lead::OneMonth => "einen Monat",
        Lead::SixWeeks => "sechs Wochen",
    };
    let (provision, day) = (notice.provision, german::long_date(case.first_day));
    let mut leaving = format!(
        "Sie können Ihren Vertrag ohne Einhaltung einer Frist und ohne Kosten zum Wirksamwerden der Änderung \
         am {day} kündigen ({right})."
    );
    let basis = if tariff.basic_supply {
        leaving += " Weisen Sie uns innerhalb eines Monats nach Zugang Ihrer Kündigung einen Vertrag mit einem \
            anderen Versorger nach, so gilt die Änderung für Sie nicht.";
        format!(
            "In der Grundversorgung dürfen wir die Preise zum Monatsbeginn ändern, wenn wir das mindestens {lead} \
             vorher öffentlich bekannt geben und Ihnen schreiben ({provision})."
        )
    } else {
        format!(
            "Es gelten die Regeln Ihres Vertrags zu Preisänderungen. Wir müssen Ihnen eine Änderung mindestens \
             {lead} vorher mitteilen ({provision})."
        )
    };
    let paragraph = |head: &str, words: String| Block::paragraph(Text::from(head).bold().and(words));
    Some(Block::Callout {
        blocks: vec![paragraph("Ihr Kündigungsrecht: ", leaving), paragraph("Die Grundlage: ", basis)],
    })
}
