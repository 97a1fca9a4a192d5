//! The taxes, levies and fees that the net prices contain, their sum and what remains.

use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;

use super::Draft;
use crate::calc::{Breakdown, Quote};
use crate::cost::ComponentChanges;
use crate::document::components::{cells, levy_source};
use crate::document::model::{Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};

type Item<'a, 't> = (&'a Quote<'t>, &'a Breakdown<'t>);

pub fn components(sheet: &Sheet) -> Draft {
    // The rows of a price mostly contain the same, and differ only in what remains.
    let mut alike: IndexMap<_, Vec<Item>> = IndexMap::new();
    for quote in &sheet.list.quotes {
        if let Some(breakdown) = &quote.components {
            let key = (
                &quote.price.name,
                quote.row.unit.to_string(),
                parts(Some(breakdown)),
                parts(before(sheet, quote)),
            );
            alike.entry(key).or_default().push((quote, breakdown));
        }
    }
    let has_old = alike.values().flatten().any(|(quote, _)| before(sheet, quote).is_some());
    let columns = vec![
        Column::new("Bestandteil", Role::Wide),
        Column::number("bisher").with("netto"),
        if has_old { Column::number("neu").with("netto") } else { Column::number("netto") },
        Column::number("Änderung"),
    ];
    let mut table = Table::new("Bestandteile der Nettopreise", columns);
    for items in alike.values() {
        add_price(sheet, &mut table, items);
    }
    let mut sources: IndexSet<&String> = IndexSet::new();
    for (_, breakdown) in alike.values().flatten() {
        sources.extend(breakdown.parts.iter().filter_map(|part| part.value.source.as_ref()));
    }
    if !sources.is_empty() {
        table.notes.push(
            Text::from(if sources.len() == 1 { "Quelle: " } else { "Quellen: " })
                .and(Text::join(sources, "; ")),
        );
    }
    table.notes.extend(levy_source(sheet.tariff));
    let provision = sheet.tariff.provisions().components.map(|rule| format!(" ({rule})")).unwrap_or_default();
    let opening = format!("Diese Beträge sind in den Nettopreisen schon enthalten{provision}.");
    let body = if alike.is_empty() { Vec::new() } else { vec![table.finish()] };
    Draft::new("Was in den Preisen steckt").opening(opening).body(body)
}

fn parts<'t>(breakdown: Option<&Breakdown<'t>>) -> Vec<(&'t str, Decimal)> {
    breakdown.iter().flat_map(|own| &own.parts).map(|part| (part.value.name.as_str(), part.amount)).collect()
}

fn before<'a, 't>(sheet: &'a Sheet<'_, 't>, quote: &Quote) -> Option<&'a Breakdown<'t>> {
    let old = sheet.previous.as_ref().filter(|_| sheet.prints("changes"))?.quote(&quote.row.id)?;
    old.components.as_ref().filter(|_| old.row.unit == quote.row.unit)
}

fn add_price(sheet: &Sheet, table: &mut Table, items: &[Item]) {
    let (quote, breakdown) = items[0];
    let old = before(sheet, quote);
    let row_name = |quote: &Quote| labels::row(sheet.tariff, quote.price, quote.row);
    let heading = match items {
        [_] => labels::full(sheet.tariff, quote.price, quote.row),
        _ => quote.price.label.clone(),
    };
    table.push(
        RowStyle::Group,
        vec![Cell::new(heading).with(german::price_unit(quote.price, &quote.row.unit))],
    );

    let changes = ComponentChanges::new(old, breakdown);
    for (value, step) in &changes.parts {
        table.push(RowStyle::Member, cells(&value.label, *step, old.is_some()));
    }
    table.push(RowStyle::Total, cells("Summe", changes.sum, old.is_some()));
    for (quote, breakdown) in items {
        let remainder = sheet.tariff.sector().remainder;
        let label = match row_name(quote).filter(|_| items.len() > 1) {
            Some(row) => format!("{remainder}, {row}"),
            None => remainder.to_owned(),
        };
        let step = ComponentChanges::new(before(sheet, quote), breakdown).remainder;
        table.push(RowStyle::Member, cells(&label, step, old.is_some()));
    }
}
