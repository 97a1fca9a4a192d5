//! Why the customer's prices changed: which clause applies, and which index moved from what to what.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;

use super::Case;
use crate::calc::{Cause, Causes, Part, Quote};
use crate::document::german::{self, Change};
use crate::document::model::Block;
use crate::document::movement::Movement;
use crate::document::text::Text;
use crate::document::{fuel, labels, nouns};
use crate::tariff::Price;

/// A letter has room for this many prices, and for this many indices of each. The sheet has them all.
const MOST_PRICES: usize = 4;
const MOST_INDICES: usize = 3;
/// An index with less than one in this many of all movement is a small cause.
const SMALL_PART: i64 = 10;

/// A row that its clause has moved.
#[derive(Clone, Copy)]
struct Moved<'a, 't> {
    quote: &'a Quote<'t>,
    causes: &'a Causes<'t>,
}

pub fn by_clause(case: &Case) -> Vec<Block> {
    let prices = moved_prices(case);
    match prices.as_slice() {
        [] => Vec::new(),
        [rows] if rows.len() == 1 => {
            vec![Block::paragraph(format!("{} {}", lead(case, &prices), explanation(case, rows)))]
        }
        _ => vec![Block::paragraph(lead(case, &prices)), list(case, &prices)],
    }
}

/// The rows of each price. Prices and rows that weigh most for this customer come first.
fn moved_prices<'a, 't>(case: &Case<'a, 't>) -> Vec<Vec<Moved<'a, 't>>> {
    // Of a price that is set gross, a new rate of VAT moves only the net figure.
    let has_moved = |causes: &&Causes| {
        causes.has_changed() && !matches!(causes.reasons()[..], [Part { cause: Cause::VatInGross, .. }])
    };
    let mut moved = Vec::new();
    for quote in case.quotes().filter(|quote| case.is_under_clause(quote.row)) {
        if let Some(causes) = case.causes(quote.row).filter(has_moved) {
            moved.push(Moved { quote, causes });
        }
    }
    moved.sort_by_cached_key(|Moved { quote, causes }| {
        Reverse(case.comparison.a_year(quote.row, causes.new - causes.old).map(|euros| euros.abs()))
    });
    let mut by_price: IndexMap<&str, Vec<Moved>> = IndexMap::new();
    for row in moved {
        by_price.entry(&row.quote.price.name).or_default().push(row);
    }
    by_price.into_values().collect()
}

fn lead(case: &Case, prices: &[Vec<Moved>]) -> String {
    let names = nouns::prices_as_object(prices.iter().map(|rows| rows[0].quote.price));
    let tariff = case.facts.tariff;
    // Network fees and Grundversorgung are set by their issuer, even where a formula does the sum.
    if tariff.sector().is_network || tariff.basic_supply {
        format!("Wir berechnen {names} nach einer Formel.")
    } else {
        format!("Für {names} gilt die Preisänderungsklausel Ihres Vertrags{}.", case.facts.clause_provision())
    }
}

fn list(case: &Case, prices: &[Vec<Moved>]) -> Block {
    let mut items = Vec::new();
    for (index, rows) in prices.iter().enumerate() {
        let Quote { price, row, .. } = rows[0].quote;
        // The share of fuel must be stated for every price that has one.
        let words =
            if index < MOST_PRICES { explanation(case, rows) } else { fuel_shares(case, rows).join(" ") };
        let label =
            if rows.len() > 1 { labels::full(case.facts.tariff, price, row) } else { price.label.clone() };
        if !words.is_empty() {
            items.push(vec![Block::paragraph(Text::from(format!("{label}: ")).bold().and(words))]);
        }
    }
    Block::List { start: None, items }
}

/// The first row speaks for the others.
fn explanation(case: &Case, rows: &[Moved]) -> String {
    let Moved { quote, causes } = rows[0];
    let change = Change { old: causes.old, new: causes.new };
    let reasons = causes.reasons();
    let (named, small) = sorted_out(&reasons);
    let mut sentences = Vec::new();
    for (index, part) in named.iter().enumerate() {
        // The only cause stands for the whole change, rounding and all.
        let is_all = reasons.len() == 1 && part.amount.is_sign_positive() == (change.new > change.old);
        let amount = if is_all { change.difference() } else { part.amount };
        let object = if change.is_reduction() { "den Nachlass" } else { "den Preis" };
        let net = if index == 0 && !quote.row.no_vat { " netto" } else { "" };
        sentences.push(format!(
            "{} Das {}{net}.",
            event(case, &part.cause),
            effect(quote, change, object, amount)
        ));
    }
    let rest = change.difference() - named.iter().map(|part| part.amount).sum::<Decimal>();
    if reasons.is_empty() {
        sentences.push("Die Änderung entsteht durch die Rundung.".into());
    } else if small > 0 && !rest.is_zero() {
        sentences.push(format!("Alles Übrige {}.", effect(quote, change, "ihn", rest)));
    }
    sentences.extend(fuel_shares(case, rows));
    sentences.join(" ")
}

/// The causes that get a sentence each, and the number of small ones that are summed up.
fn sorted_out<'a, 't>(reasons: &[&'a Part<'t>]) -> (Vec<&'a Part<'t>>, usize) {
    let movement: Decimal = reasons.iter().map(|part| part.amount.abs()).sum();
    let is_small = |rank: usize, part: &Part| {
        let is_figure = matches!(part.cause, Cause::Index { .. } | Cause::Price { .. } | Cause::RestOfClause);
        is_figure
            && rank > 0
            && (rank >= MOST_INDICES || part.amount.abs() * Decimal::from(SMALL_PART) < movement)
    };
    let ranked = reasons.iter().copied().enumerate();
    let named: Vec<&Part> =
        ranked.filter(|(rank, part)| !is_small(*rank, part)).map(|(_, part)| part).collect();
    match reasons.len() - named.len() {
        // One cause is as quickly named as summed up.
        1 => (reasons.to_vec(), 0),
        small => (named, small),
    }
}

fn event(case: &Case, cause: &Cause) -> String {
    if let Some(movement) = Movement::of_cause(case.facts.figures, cause) {
        return movement.sentence();
    }
    let sentence = match cause {
        Cause::CatchUp => "Es kommt zur Nachholung einer Erhöhung, auf die wir bisher verzichtet haben.",
        Cause::Waiver => "Wir verzichten auf einen Teil dessen, was die Klausel ergibt.",
        Cause::Excess => "Der Preis weicht anders als bisher von der Klausel ab.",
        Cause::Typed | Cause::Outright => "Wir haben den Preis neu festgesetzt.",
        Cause::BackToClause => "Bisher war der Preis festgesetzt; jetzt gilt das Ergebnis der Klausel.",
        Cause::NewBasePrice => "Es gilt ein neuer Basispreis.",
        Cause::NewClause => "Die Klausel hat sich geändert.",
        Cause::Index { .. } | Cause::Price { .. } | Cause::RestOfClause => {
            "Die Klausel schreibt den Preis fort."
        }
        Cause::Threshold => "Der Preis folgt der Klausel nur, wenn die Änderung eine Schwelle erreicht.",
        Cause::VatInGross => "Der Preis ist brutto vereinbart und enthält nun einen anderen Steuersatz.",
        Cause::Rounding => "Der Preis wird gerundet.",
    };
    sentence.to_owned()
}

/// "erhöht den Preis um 0,344 ct/kWh", to follow a subject.
fn effect(quote: &Quote, change: Change, object: &str, amount: Decimal) -> String {
    // A reduction grows as its negative figure falls.
    let verb = if (amount > Decimal::ZERO) != change.is_reduction() { "erhöht" } else { "senkt" };
    let mut figure = amount.abs().normalize();
    figure.rescale(figure.scale().max(change.new.scale()));
    let unit = german::price_unit(quote.price, &quote.row.unit);
    format!("{verb} {object} um {}", german::with_unit(german::decimal(figure), unit))
}

/// That of the first row, and those of the others where they differ.
fn fuel_shares(case: &Case, rows: &[Moved]) -> Vec<String> {
    let share = |row: &Moved| row.causes.fuel.as_ref().map(|fuel| german::percent(&fuel.share));
    let mut sentences: Vec<String> = fuel::sentence(rows[0].causes, "").into_iter().collect();
    for row in rows[1..].iter().filter(|row| share(row) != share(&rows[0])) {
        if let Some(sentence) = fuel::sentence(row.causes, "") {
            let name = labels::full(case.facts.tariff, row.quote.price, row.quote.row);
            sentences.push(format!("Bei „{name}“ gilt: {sentence}"));
        }
    }
    sentences
}

/// Where the customer does not pay what the clause gives.
pub fn held_back(case: &Case) -> Option<Block> {
    let mut sentences = Vec::new();
    let mut by_threshold: IndexMap<Decimal, Vec<&Quote>> = IndexMap::new();
    let mut waived = Vec::new();
    for quote in case.quotes() {
        match (quote.net.threshold, &quote.net.waiver) {
            (Some(threshold), _) => by_threshold.entry(threshold).or_default().push(quote),
            (None, Some(in_full)) if quote.net.stated() < in_full.decimal => waived.push(quote),
            _ => {}
        }
    }
    for (threshold, quotes) in by_threshold.into_iter().filter(|_| case.has_past) {
        let (names, threshold) = (as_object(case, &quotes), german::rate(threshold));
        sentences.push(format!(
            "Wir lassen {names} unverändert, weil das Ergebnis der Klausel um weniger als {threshold} abweicht."
        ));
    }
    if !waived.is_empty() {
        let names = as_object(case, &waived);
        sentences.push(format!("Für {names} berechnen wir weniger, als die Klausel ergibt."));
        if case.facts.reserves_catch_up() {
            sentences.push("Wir behalten uns vor, sie später voll auszuschöpfen.".into());
        }
    }
    (!sentences.is_empty()).then(|| Block::paragraph(sentences.join(" ")))
}

/// A price stands for its rows only if all that the customer pays are meant.
fn as_object(case: &Case, meant: &[&Quote]) -> String {
    let count =
        |quotes: &[&Quote], price: &Price| quotes.iter().filter(|it| it.price.name == price.name).count();
    let all: Vec<&Quote> = case.quotes().collect();
    let mut names = IndexSet::new();
    for Quote { price, row, .. } in meant {
        names.insert(if count(meant, price) == count(&all, price) {
            nouns::prices_as_object([*price])
        } else {
            format!("„{}“", labels::full(case.facts.tariff, price, row))
        });
    }
    german::list(names, "und")
}
