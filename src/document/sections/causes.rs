//! Why the prices changed: each index's part, and the fuel-cost share.

use num_traits::Signed;
use rust_decimal::Decimal;

use super::Draft;
use crate::calc::{Cause, Causes, Quote};
use crate::document::facts::Facts;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::{Sheet, chart, german, labels};
use crate::number::{Exact, whole};
use crate::tariff::keys::Element;

const METHOD: &str = "Der Beitrag einer Größe ist die Preisänderung, die auf ihre Bewegung seit der letzten Anpassung zurückgeht. \
    Hängen Größen in der Formel voneinander ab, zählt das Mittel über alle Reihenfolgen.";
const FUEL_METHOD: &str = " Der Brennstoffanteil ist die Summe der Beiträge der Brennstoffe, geteilt durch die ungerundete Änderung \
    laut Klausel. Bei gegenläufigen Beiträgen kann er negativ sein oder über 100 % liegen.";

pub fn causes(sheet: &Sheet) -> Draft {
    let columns = vec![
        Column::new("Ursache", Role::Wide),
        Column::number("Beitrag").with("netto"),
        Column::new("Wirkung", Role::Bar),
    ];
    let mut table = Table::new("Ursachen der Preisänderung", columns);
    let mut fuel_shares = Vec::new();
    // The rows of one price move in step, so the first speaks for all.
    for quote in
        sheet.list.prices().filter_map(|price| price.rows.iter().find_map(|row| sheet.list.quote(&row.id)))
    {
        let Some(causes) = sheet.calculator.causes(&sheet.list, quote) else { continue };
        let is_adjusted =
            sheet.list.adjustment_date(quote.price) == sheet.list.from || !causes.parts.is_empty();
        fuel_shares.extend(fuel_share(sheet, quote, &causes).filter(|_| is_adjusted).map(Block::paragraph));
        if causes.parts.is_empty() {
            continue;
        }
        let change = german::Change { old: causes.old, new: causes.new };
        let unit = german::price_unit(quote.price, &quote.row.unit);
        table.push(
            RowStyle::Group,
            vec![Cell::new(format!(
                "{}: {}",
                labels::full(sheet.tariff, quote.price, quote.row),
                change.words(&unit)
            ))],
        );
        let amounts: Vec<Decimal> = causes.parts.iter().map(|(_, amount)| *amount).collect();
        for ((cause, amount), bar) in causes.parts.iter().zip(chart::bars(&amounts)) {
            table.push(
                RowStyle::Member,
                vec![
                    Cell::new(name(cause)),
                    Cell::new(german::signed(*amount)),
                    Cell { bar: Some(bar), ..Cell::default() },
                ],
            );
        }
    }
    table.notes.push(format!("{METHOD}{}", if fuel_shares.is_empty() { "" } else { FUEL_METHOD }).into());
    let table = (!table.rows.is_empty()).then(|| table.finish());
    Draft::new("Woher die Änderung kommt").body(table.into_iter().chain(fuel_shares).collect())
}

fn name<'t>(cause: &Cause<'t>) -> &'t str {
    match cause {
        Cause::Value(value) => &value.label,
        Cause::Price(price) => &price.label,
        Cause::BasePrice => "Neuer Basispreis",
        Cause::Waiver => "Verzicht oder Nachholung",
        Cause::Other => "Übrige Wirkung der Klausel",
        Cause::Rounding => "Rundung",
    }
}

fn fuel_share(facts: &Facts, quote: &Quote, causes: &Causes) -> Option<String> {
    let (tariff, price) = (facts.tariff, quote.price);
    let day = facts.list.adjustment_date(price);
    let is_fuel = |name: &str| {
        tariff.value_until(name, day).last().is_some_and(|value| value.element == Some(Element::Fuel))
    };
    let weight =
        quote.row.formula.as_ref().and_then(|formula| tariff.weights(price, formula, day)).map(|weights| {
            let weight: Exact =
                weights.shares.iter().filter(|(name, _)| is_fuel(name)).map(|(_, share)| share).sum();
            format!(
                " In der Formel haben sie ein Gewicht von {} %.",
                german::short(&(weight * whole(100)), 4)
            )
        });
    let share = match causes.fuel.as_ref()? {
        Some(share) => format!("Die Brennstoffkosten haben an der Änderung einen Anteil von {}{}.", german::percent(share), facts.clause_provision()),
        None => "Das Ergebnis der Klausel ist unverändert; einen Anteil der Brennstoffkosten an einer Änderung gibt es daher nicht.".into(),
    };
    Some(format!("{}: {share}{}", price.label, weight.unwrap_or_default()))
}

/// The same in a sentence or two, for a letter. `None` if the price stays or its causes are not known.
pub fn reason(facts: &Facts, quote: &Quote, causes: &Causes) -> Option<String> {
    const MOST_NAMED: usize = 3;
    let mut parts: Vec<&(Cause, Decimal)> = causes
        .parts
        .iter()
        .filter(|(cause, amount)| !matches!(cause, Cause::Rounding) && !amount.is_zero())
        .collect();
    parts.sort_by_key(|(_, amount)| std::cmp::Reverse(Signed::abs(amount)));
    let unit = german::price_unit(quote.price, &quote.row.unit);
    let named = parts.iter().take(MOST_NAMED).map(|(cause, amount)| {
        format!("{} ({})", name(cause), german::with_unit(german::signed(*amount), &unit))
    });
    let lead = match parts.len() {
        0 => return None,
        _ if causes.old == causes.new => return None,
        1 => "Ursache",
        2..=MOST_NAMED => "Ursachen",
        _ => "Wichtigste Ursachen",
    };
    let fuel =
        causes.fuel.as_ref().and_then(Option::as_ref).map(|share| {
            format!(" Anteil der Brennstoffkosten an der Änderung: {}.", german::percent(share))
        });
    let label = labels::full(facts.tariff, quote.price, quote.row);
    Some(format!("{lead} für „{label}“, netto: {}.{}", german::list(named, "und"), fuel.unwrap_or_default()))
}
