//! Why the prices changed: each cause's part, and the fuel-cost share.

use indexmap::{IndexMap, IndexSet};
use num_traits::Zero;
use rust_decimal::Decimal;

use super::Draft;
use crate::calc::{Cause, Causes, Quote};
use crate::document::facts::{Facts, Move};
use crate::document::german::Change;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::movement::{Movement, old_figure};
use crate::document::text::Text;
use crate::document::{Sheet, chart, fuel, german, labels};
use crate::number::{Exact, whole};
use crate::tariff::keys::Element;

type Changed<'a, 't> = (&'a Quote<'t>, &'a Causes<'t>);

pub fn causes(sheet: &Sheet) -> Draft {
    let columns = vec![
        Column::new("Ursache", Role::Wide),
        Column::number("bisher"),
        Column::number("neu"),
        Column::number("Beitrag").with("netto"),
        Column::new("Wirkung", Role::Bar),
    ];
    let mut table = Table::new("Ursachen der Preisänderung", columns);
    // The labels of the prices that each explanation holds for.
    let mut explanations: IndexMap<String, Vec<&String>> = IndexMap::new();
    let mut has_entangled_causes = false;
    let changed = changed(sheet);
    for rows in changed.chunk_by(|(a, _), (b, _)| a.price.name == b.price.name) {
        let price = rows[0].0.price;
        let mut sentences = Vec::new();
        for group in alike(rows) {
            let (quote, causes) = group[0];
            if needs_table(causes) {
                add_rows(sheet, &mut table, &group);
                has_entangled_causes |= is_entangled(sheet, quote, causes);
            } else if group.len() == price.rows.len() {
                sentences.push(only_cause(sheet, causes));
            } else {
                sentences.push(format!(
                    "Für {} gilt: {}",
                    row_names(sheet, &group),
                    only_cause(sheet, causes)
                ));
            }
        }
        sentences.extend(fuel_shares(sheet, rows));
        if !sentences.is_empty() {
            explanations.entry(sentences.join(" ")).or_default().push(&price.label);
        }
    }
    for curves in sheet.list.curves.chunk_by(|a, b| a.price.name == b.price.name) {
        let mut moves = IndexSet::new();
        for Move { value, old, new } in curves.iter().flat_map(|curve| sheet.moves_in(curve)) {
            moves.insert(Movement::of_value(sheet.figures, value, old, new).sentence());
        }
        if !moves.is_empty() {
            let moves = moves.into_iter().collect::<Vec<_>>().join(" ");
            let words = format!("{moves} Wie viel das für Sie ausmacht, hängt von Ihren eigenen Werten ab.");
            explanations.entry(words).or_default().push(&curves[0].price.label);
        }
    }
    if has_entangled_causes {
        let method = "Wirken Größen in der Formel aufeinander ein, zählt als Beitrag das Mittel über alle \
            Reihenfolgen.";
        table.notes.push(method.into());
    }
    let mut body = Vec::new();
    if !table.rows.is_empty() {
        body.push(table.finish());
    }
    for (words, labels) in explanations {
        body.push(Block::paragraph(
            Text::from(format!("{}: ", german::list(labels, "und"))).bold().and(words),
        ));
    }
    Draft::new("Woher die Änderung kommt").body(body)
}

/// The rows whose change has to do with a clause. A typed price, or a sum of such, has no cause that we know.
fn changed<'a, 't>(facts: &'a Facts<'t>) -> Vec<Changed<'a, 't>> {
    let mut changed = Vec::new();
    for quote in &facts.list.quotes {
        let Some(causes) = facts.causes.get(quote.row.id.as_str()) else { continue };
        let is_outright = causes.parts.iter().any(|part| matches!(part.cause, Cause::Outright));
        // That the clause gave the price, and no more, is said by the formulas.
        let is_unsplit = matches!(causes.reasons()[..], [only] if matches!(only.cause, Cause::RestOfClause));
        if causes.has_changed()
            && !is_unsplit
            && (is_outright || facts.under_clause.contains(quote.row.id.as_str()))
        {
            changed.push((quote, causes));
        }
    }
    changed
}

/// Groups the rows of a price that moved for the same reasons, so that the first can speak for all.
fn alike<'a, 't>(rows: &[Changed<'a, 't>]) -> Vec<Vec<Changed<'a, 't>>> {
    let mut groups: IndexMap<_, Vec<Changed>> = IndexMap::new();
    for &(quote, causes) in rows {
        let reasons = causes.reasons().into_iter().map(|part| {
            let other_row = if let Cause::Price { row, .. } = part.cause { Some(&row.id) } else { None };
            (name(&part.cause), other_row, part.amount.is_sign_positive())
        });
        let formula = quote.row.formula.as_ref().map(|formula| &formula.text);
        groups.entry((formula, reasons.collect::<Vec<_>>())).or_default().push((quote, causes));
    }
    groups.into_values().collect()
}

/// One cause is told in a sentence, unless the rounding has outweighed it.
fn needs_table(causes: &Causes) -> bool {
    match causes.reasons()[..] {
        [] => false,
        [only] => only.amount.is_sign_positive() != (causes.new > causes.old),
        _ => true,
    }
}

fn row_names(facts: &Facts, rows: &[Changed]) -> String {
    let names = rows.iter().filter_map(|(quote, _)| labels::row(facts.tariff, quote.price, quote.row));
    german::list(names.map(|name| format!("„{name}“")), "und")
}

fn is_entangled(facts: &Facts, quote: &Quote, causes: &Causes) -> bool {
    let indices = causes.parts.iter().filter(|part| matches!(part.cause, Cause::Index { .. }));
    indices.count() > 1 && fuel_weight(facts, quote).is_none()
}

/// The first row of `group` speaks for the others.
fn add_rows(facts: &Facts, table: &mut Table, group: &[Changed]) {
    let (quote, causes) = group[0];
    let change = Change { old: causes.old, new: causes.new };
    let label = labels::full(facts.tariff, quote.price, quote.row);
    let unit = german::price_unit(quote.price, &quote.row.unit);
    let others = match group.len() {
        1 => None,
        count if count > 2 && count == quote.price.rows.len() => {
            Some("dieselben Ursachen in allen Zeilen".into())
        }
        _ => Some(format!("dieselben Ursachen bei {}", row_names(facts, &group[1..]))),
    };
    table.push(RowStyle::Group, vec![Cell::new(format!("{label}: {}", change.words(&unit))).with(others)]);

    let mut parts = causes.reasons();
    parts.extend(causes.parts.iter().filter(|part| matches!(part.cause, Cause::Rounding)));
    let names_a_mover =
        parts.iter().any(|part| matches!(part.cause, Cause::Index { .. } | Cause::Price { .. }));
    let amounts: Vec<Decimal> = parts.iter().map(|part| part.amount).collect();
    for (part, bar) in parts.iter().zip(chart::bars(&amounts)) {
        let [old, new] = old_and_new(facts, &part.cause).unwrap_or_default();
        let is_whole_clause = matches!(part.cause, Cause::RestOfClause) && !names_a_mover;
        let cells = vec![
            Cell::new(if is_whole_clause { "Wirkung der Klausel" } else { name(&part.cause) }),
            Cell::new(old),
            Cell::new(new),
            Cell::new(german::signed(part.amount)),
            Cell { bar: Some(bar), ..Cell::default() },
        ];
        table.push(RowStyle::Member, cells);
    }
}

fn old_and_new(facts: &Facts, cause: &Cause) -> Option<[String; 2]> {
    let (Cause::Index { old, new, .. } | Cause::Price { old, new, .. }) = cause else { return None };
    Some([old_figure(facts.figures, old, new), facts.figures.show(new)])
}

fn name<'t>(cause: &Cause<'t>) -> &'t str {
    match cause {
        Cause::Index { value, .. } => &value.label,
        Cause::Price { price, .. } => &price.label,
        Cause::CatchUp => "Nachholung eines früheren Verzichts",
        Cause::Waiver => "Unser Verzicht",
        Cause::Excess => "Abweichung von der Klausel",
        Cause::Typed | Cause::Outright => "Festgesetzter Preis",
        Cause::BackToClause => "Rückkehr zur Klausel",
        Cause::NewBasePrice => "Neuer Basispreis",
        Cause::NewClause => "Geänderte Klausel",
        Cause::RestOfClause => "Übrige Wirkung der Klausel",
        Cause::Threshold => "Wirkung der Schwelle",
        Cause::VatInGross => "Andere Umsatzsteuer im Bruttopreis",
        Cause::Rounding => "Rundung",
    }
}

fn only_cause(facts: &Facts, causes: &Causes) -> String {
    let reasons = causes.reasons();
    let cause = reasons.first().map_or(&Cause::Rounding, |part| &part.cause);
    if let Some(movement) = Movement::of_cause(facts.figures, cause) {
        let change = Change { old: causes.old, new: causes.new };
        let effect = if change.is_reduction() {
            change.pick("Der Nachlass wird kleiner", "Der Nachlass wird größer", "")
        } else {
            change.pick("Der Preis steigt", "Der Preis sinkt", "")
        };
        return format!("{effect}, {}.", movement.as_reason());
    }
    let sentence = match cause {
        Cause::CatchUp => "Der Grund ist die Nachholung einer Erhöhung, auf die wir bisher verzichtet haben.",
        Cause::Waiver => "Wir verzichten auf einen Teil dessen, was die Klausel ergibt.",
        Cause::Excess => "Der Preis weicht anders als bisher von der Klausel ab.",
        Cause::Typed | Cause::Outright => {
            "Der neue Preis ist festgesetzt und nicht nach der Formel berechnet."
        }
        Cause::BackToClause => "Der bisherige Preis war festgesetzt; jetzt gilt das Ergebnis der Klausel.",
        Cause::NewBasePrice => "Es gilt ein neuer Basispreis.",
        Cause::NewClause => "Es gilt eine geänderte Klausel.",
        Cause::Index { .. } | Cause::Price { .. } | Cause::RestOfClause => {
            "Der neue Preis ist das Ergebnis der Klausel."
        }
        Cause::Threshold => "Jetzt wirkt, was bisher unter der Schwelle für eine Anpassung lag.",
        Cause::VatInGross => "Im Bruttopreis steckt ein anderer Umsatzsteuersatz als bisher.",
        Cause::Rounding => "Die Änderung entsteht durch die Rundung.",
    };
    sentence.to_owned()
}

/// The share of each row of one price, and the fuels' weight in its formula.
fn fuel_shares(facts: &Facts, rows: &[Changed]) -> Vec<String> {
    let mut by_share: IndexMap<String, Vec<Changed>> = IndexMap::new();
    let mut explanations = IndexSet::new();
    for &(quote, causes) in rows {
        if let Some(fuel) = &causes.fuel {
            by_share.entry(german::percent(&fuel.share)).or_default().push((quote, causes));
            explanations.extend(fuel::explanation(causes, fuel));
        }
    }
    let Some((_, first)) = by_share.first() else { return Vec::new() };
    let (quote, causes) = first[0];
    let provision = facts.tariff.provisions().fuel_share.map(|rule| format!(" ({rule})")).unwrap_or_default();
    let mut sentences: Vec<String> = Vec::new();
    if first.len() == quote.price.rows.len() {
        sentences.extend(fuel::sentence(causes, &provision));
    } else {
        let shares = by_share.iter().map(|(share, rows)| format!("{share} bei {}", row_names(facts, rows)));
        let shares = shares.collect::<Vec<_>>().join(", ");
        sentences.push(format!(
            "Die Brennstoffkosten haben an der Änderung einen Anteil von {shares}{provision}."
        ));
        sentences.extend(explanations.into_iter().map(String::from));
    }
    let weight = fuel_weight(facts, quote);
    let is_shared = by_share.values().flatten().all(|(other, _)| fuel_weight(facts, other) == weight);
    if let Some(weight) = weight.filter(|weight| is_shared && !weight.is_zero()) {
        let percent = german::short(&(weight * whole(100)), 4);
        sentences.push(format!("In der Formel haben sie ein Gewicht von {percent} %."));
    }
    sentences
}

/// `None` unless the clause is a weighted sum.
fn fuel_weight(facts: &Facts, quote: &Quote) -> Option<Exact> {
    let (tariff, day) = (facts.tariff, facts.list.adjustment_date(quote.price));
    let weights = tariff.weights(quote.price, quote.row.formula.as_ref()?, day)?;
    let is_fuel = |name: &str| {
        tariff.value_until(name, day).last().is_some_and(|value| value.element == Some(Element::Fuel))
    };
    Some(weights.shares.iter().filter(|(name, _)| is_fuel(name)).map(|(_, share)| share).sum())
}
