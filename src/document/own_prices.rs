//! The table of a letter: one customer's prices and annual cost, old and new.

use rust_decimal::Decimal;

use super::facts::Facts;
use super::german::{self, Change};
use super::labels;
use super::model::{Block, Cell, Column, Role, RowStyle, Table};
use super::text::Text;
use crate::calc::gross;
use crate::cost::{Basis, Cost, Customer};
use crate::number::exact;
use crate::tariff::{Price, Row};

/// Net and gross.
type Both = Option<(Decimal, Decimal)>;

pub fn own_prices(
    facts: &Facts,
    rows: &[&Row],
    customer: &Customer,
    cost: Option<&Cost>,
    old_cost: Option<&Cost>,
) -> Block {
    let Facts { list, previous, tariff, .. } = facts;
    let now = if previous.is_some() { "neu" } else { "Preis" };
    let figures =
        [("bisher", "netto"), ("bisher", "brutto"), (now, "netto"), (now, "brutto"), ("Änderung", "brutto")];
    let heads = [Column::new("Ihre Preise", Role::Wide), Column::new("Einheit", Role::Text)];
    let mut table = Table::new(
        "Ihre Preise",
        heads.into_iter().chain(figures.map(|(head, side)| Column::number(head).with(side))).collect(),
    );
    let mut push = |price: &Price, row: &Row, old: Both, new: Both, word: Option<&str>| {
        let label = Cell::new(&price.label).with(labels::row_for(tariff, price, row, customer));
        table.push(RowStyle::Plain, cells(label, german::price_unit(price, &row.unit), old, new, word));
    };
    for row in rows {
        if let Some(quote) = list.quote(&row.id) {
            let old = previous.as_ref().and_then(|previous| previous.comparable(quote));
            let was_priced_otherwise =
                old.is_none() && previous.as_ref().is_some_and(|previous| previous.knows(row));
            push(
                quote.price,
                row,
                old,
                Some((quote.net.decimal, quote.gross)),
                facts.is_new(quote).then_some("neu").or(was_priced_otherwise.then_some("neu gefasst")),
            );
        } else if let Some(curve) = list.curve(&row.id) {
            let new = charged(cost, row);
            push(curve.price, row, charged(old_cost, row), new, new.is_none().then_some("nach Formel"));
        }
    }
    let was_charged = |price: &Price, row: &Row| match old_cost {
        Some(_) => charged(old_cost, row).is_some(),
        None => {
            price.billed
                && [&price.when, &row.when].iter().all(|when| customer.meets(tariff, when) == Ok(true))
        }
    };
    for quote in facts.ended().into_iter().filter(|quote| was_charged(quote.price, quote.row)) {
        push(quote.price, quote.row, Some((quote.net.decimal, quote.gross)), None, Some("entfällt"));
    }
    let totals = |cost: Option<&Cost>| cost.map(|cost| (cost.net, cost.gross));
    if cost.is_some() {
        table.push(
            RowStyle::Total,
            cells(Cell::new("Ihre Jahreskosten"), "€/Jahr".into(), totals(old_cost), totals(cost), None),
        );
    }

    let mut notes = cost.map(|cost| cost_notes(facts, customer, cost, old_cost)).unwrap_or_default();
    let rates: indexmap::IndexSet<String> =
        rows.iter().map(|row| german::rate(row.vat.unwrap_or(list.vat))).collect();
    let before = previous
        .as_ref()
        .filter(|previous| previous.vat != list.vat)
        .map(|previous| format!(" (bisher {})", german::rate(previous.vat)));
    notes.extend((!rates.is_empty()).then(|| {
        format!(
            "Die Bruttopreise enthalten {} Umsatzsteuer{}.",
            german::list(rates, "bzw."),
            before.unwrap_or_default()
        )
    }));
    table.notes.push(Text::join(notes, " "));
    table.finish()
}

/// The price that a cost used for this row. For a formula on the customer's quantity, it is theirs alone.
fn charged(cost: Option<&Cost>, row: &Row) -> Both {
    let (price, slice) = cost?.slices().find(|(_, slice)| slice.row.id == row.id)?;
    Some((
        slice.unit_price,
        gross(price, slice.row, slice.unit_price, &exact(slice.unit_price), slice.vat).ok()?,
    ))
}

fn cells(label: Cell, unit: String, old: Both, new: Both, word: Option<&str>) -> Vec<Cell> {
    let change = old.zip(new).map(|((_, old), (_, new))| Change { old, new });
    let percent = change
        .and_then(|change| change.percent().map(|percent| format!("{}{percent}", change.pick("+", "−", ""))));
    let [[old_net, old_gross], [net, gross]] = [old, new].map(|both| {
        [both.map(|both| both.0), both.map(|both| both.1)].map(|figure| figure.map(german::decimal))
    });
    vec![
        label,
        Cell::new(unit),
        Cell::new(old_net),
        Cell::new(old_gross),
        Cell::new(net),
        Cell::bold(gross),
        Cell::new(percent.as_deref().or(word)),
    ]
}

/// What a reader needs, besides the prices, to arrive at the annual cost.
fn cost_notes(facts: &Facts, customer: &Customer, cost: &Cost, old_cost: Option<&Cost>) -> Vec<String> {
    let tariff = facts.tariff;
    let given = labels::customer(tariff, customer).join("; ");
    let mut notes: Vec<String> =
        (!given.is_empty()).then(|| format!("Gerechnet mit {given}.")).into_iter().collect();
    notes.extend(old_cost.filter(|old| old.net != cost.net).map(|old| {
        let change = Change { old: old.net, new: cost.net };
        format!("Netto {} die Kosten um {}.", change.pick("steigen", "sinken", ""), change.extent("€"))
    }));
    for line in &cost.lines {
        match &line.basis {
            Basis::Limit { .. } | Basis::Exempt { .. } | Basis::Surcharge { .. } => {}
            Basis::Discount { percent, .. } => {
                notes.push(format!("{} von {} ist abgezogen.", line.label, german::rate(*percent)))
            }
            Basis::Price { price, raised_to_minimum, .. } => {
                let least = price.per.as_ref().zip(price.min_quantity);
                let least =
                    least.filter(|(per, least)| customer.quantity(tariff, per).is_ok_and(|own| own < *least));
                notes.extend(least.map(|(per, least)| {
                    format!(
                        "{}: Berechnet werden mindestens {}.",
                        line.label,
                        labels::quantity(tariff, per, least)
                    )
                }));
                notes
                    .extend(raised_to_minimum.then(|| format!("{}: Es gilt der Mindestbetrag.", line.label)));
            }
        }
    }
    notes
}
