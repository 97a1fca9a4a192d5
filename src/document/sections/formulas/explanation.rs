//! The words before a formula: what it is tied to, and what its symbols mean.

use num_traits::{One, Zero};

use crate::calendar::GERMAN_MONTHS;
use crate::document::facts::Facts;
use crate::document::math::{self, Node, symbol_text};
use crate::document::text::Text;
use crate::document::{german, labels};
use crate::formula::{Formula, Symbol};
use crate::number::{Exact, whole};
use crate::tariff::keys::Element;
use crate::tariff::{Every, Meaning, Price, Row, Schedule};

pub fn opening(facts: &Facts) -> String {
    let tariff = facts.tariff;
    // Network fees and Grundversorgung are set by their issuer, even where a formula does the sum.
    let is_agreed = facts.has_clause() && !tariff.sector().is_network && !tariff.basic_supply;
    let mut text = if is_agreed {
        format!("Diese Preise folgen den Preisänderungsklauseln Ihres Vertrags{}.", facts.clause_provision())
    } else {
        "Für diese Preise gibt es eine Formel.".to_owned()
    };
    let (usual, own): (Vec<&Price>, Vec<&Price>) = facts
        .list
        .prices()
        .filter(|price| !price.clauses().is_empty())
        .partition(|price| price.schedule.is_none());
    if let Some(schedule) = tariff.timeline.schedule.filter(|_| facts.has_clause() && !usual.is_empty()) {
        let exception = if own.is_empty() { "" } else { ", wo nichts anderes dabeisteht" };
        text += &format!(" Sie werden {} angepasst{exception}.", rhythm(schedule));
    }
    let with_formula: Vec<&Row> =
        facts.list.prices().flat_map(|price| &price.rows).filter(|row| row.formula.is_some()).collect();
    if with_formula.iter().all(|row| row.is_gross) {
        text += " Alle Formeln rechnen mit Bruttopreisen.";
    } else if with_formula.iter().any(|row| row.is_gross) {
        text += " Die Formeln rechnen mit Nettopreisen, wo nicht „brutto“ steht.";
    } else if with_formula.iter().any(|row| facts.list.vat_of(row).is_some()) {
        text += " Alle Formeln rechnen mit Nettopreisen.";
    }
    text
}

fn rhythm(schedule: Schedule) -> String {
    match schedule.every {
        Every::Month => "monatlich".into(),
        Every::Quarter => "vierteljährlich".into(),
        Every::HalfYear => "halbjährlich".into(),
        Every::Year => {
            let month = GERMAN_MONTHS[schedule.from.month() as usize - 1];
            format!("jährlich zum {}.\u{a0}{month}", schedule.from.day())
        }
    }
}

/// `worked_under` is the label of a price further up with the same factor.
pub fn of_clause(
    facts: &Facts,
    price: &Price,
    formula: &Formula,
    rows: &[&Row],
    worked_under: Option<&str>,
    is_idle: bool,
) -> Text {
    let mut sentences: Vec<Text> = Vec::new();
    if rows.len() < price.rows.len() {
        let names = rows.iter().filter_map(|row| labels::row(facts.tariff, price, row));
        sentences.push(format!("Gilt für: {}.", german::list(names, "und")).into());
    }
    match worked_under {
        Some(label) => sentences.push(format!("Der Faktor ist derselbe wie bei „{label}“.").into()),
        None => sentences.push(weights(facts, price, formula, "Der Preis ist")),
    }
    sentences.push(elements(facts, price, formula));
    sentences.push(own_rhythm(price, "Dieser Preis"));
    sentences.push(threshold(price, "Der Preis"));
    sentences.push(meanings(facts, price, formula));
    if is_idle {
        sentences.push(
            "Für diesen Zeitraum ist der Preis fest vorgegeben; die Formel wird nicht angewendet.".into(),
        );
    }
    Text::join(sentences, " ")
}

/// One paragraph for all prices that this period sets outright.
pub fn of_idle_clauses(facts: &Facts, clauses: &[(&Price, &Formula)]) -> Text {
    let mut sentences: Vec<Text> = Vec::new();
    let names = clauses.iter().enumerate().map(|(index, (price, _))| {
        let verb = if index == 0 { " steht" } else { "" };
        symbol_text(&price.name, &[]).and(format!("{verb} für „{}“", price.label))
    });
    sentences.push(Text::join(names, ", ").and("."));
    let weights_of =
        |(price, formula): &(&Price, &Formula), subject: &str| weights(facts, price, formula, subject);
    let are_alike = clauses.iter().all(|clause| weights_of(clause, "") == weights_of(&clauses[0], ""));
    if are_alike {
        sentences.push(weights_of(
            &clauses[0],
            if clauses.len() == 1 { "Der Preis ist" } else { "Jeder Preis ist" },
        ));
    }
    for clause @ (price, formula) in clauses {
        let subject = format!("„{}“", price.label);
        if !are_alike {
            sentences.push(weights_of(clause, &format!("{subject} ist")));
        }
        sentences.push(elements(facts, price, formula));
        sentences.push(own_rhythm(price, &subject));
        sentences.push(threshold(price, &subject));
        let is_old_price = |symbol: &Symbol| symbol.previous && symbol.name == price.name;
        sentences.push(meanings_of(facts, price, formula, |symbol| !is_old_price(symbol)));
    }
    if clauses.iter().any(|(_, formula)| formula.symbols().iter().any(|(symbol, _)| symbol.previous)) {
        sentences.push("Der Zusatz „alt“ meint die vorige Anpassung.".into());
    }
    sentences.push(match clauses.len() {
        1 => "Für diesen Zeitraum ist der Preis fest vorgegeben; die Formel wird nicht angewendet.".into(),
        _ => {
            "Für diesen Zeitraum sind die Preise fest vorgegeben; die Formeln werden nicht angewendet.".into()
        }
    });
    Text::join(sentences, " ")
}

fn threshold(price: &Price, subject: &str) -> Text {
    let sentence = |rate| {
        format!(
            "{subject} ändert sich nur, wenn das Ergebnis um mindestens {rate} vom bisherigen Preis abweicht."
        )
    };
    price.threshold.map(german::rate).map(sentence).into()
}

fn own_rhythm(price: &Price, subject: &str) -> Text {
    price.schedule.map(|schedule| format!("{subject} wird {} angepasst.", rhythm(schedule))).into()
}

/// Labels stand in brackets, because a generated sentence cannot know their gender.
fn weights(facts: &Facts, price: &Price, formula: &Formula, subject: &str) -> Text {
    let day = facts.list.adjustment_date(price);
    let Some(weights) = facts.tariff.weights(price, formula, day) else { return Text::default() };
    let percent = |share: &Exact| german::with_unit(german::short(&(share * whole(100)), 4), "%");
    let mut text = Text::from(subject);
    for (index, (name, weight)) in weights.shares.iter().enumerate() {
        let joiner = match index {
            0 => " ",
            _ if index + 1 == weights.shares.len() => " und ",
            _ => ", ",
        };
        let extent = if weight.is_one() { "ganz".into() } else { format!("zu {}", percent(weight)) };
        text = text.and(format!("{joiner}{extent} an ")).and(symbol_text(name, &[]));
        if let Some(value) = facts.tariff.value_until(name, day).last().filter(|value| value.label != *name) {
            text = text.and(format!(" ({})", value.label));
        }
    }
    if weights.fixed.is_zero() {
        text.and(" gebunden.")
    } else {
        text.and(format!(" gebunden; {} sind fest.", percent(&weights.fixed)))
    }
}

fn elements(facts: &Facts, price: &Price, formula: &Formula) -> Text {
    if !price.unit.is_per_energy() {
        return Text::default();
    }
    let values = facts.tariff.values_behind([formula], facts.list.adjustment_date(price));
    let kinds: [(&str, &[Element]); 2] =
        [("Kostenelement", &[Element::Cost, Element::Fuel]), ("Marktelement", &[Element::Market])];
    let mut clauses = Vec::new();
    for (name, elements) in kinds {
        let members = values.iter().filter(|value| value.element.is_some_and(|own| elements.contains(&own)));
        let members: Vec<Text> = members.map(|value| symbol_text(&value.name, &[])).collect();
        if !members.is_empty() {
            let verb = if members.len() == 1 { "ist" } else { "sind" };
            clauses.push(Text::from(format!("{name} {verb} ")).and(Text::list(members, "und")));
        }
    }
    if clauses.is_empty() { Text::default() } else { Text::join(clauses, ", ").and(".") }
}

fn meanings(facts: &Facts, price: &Price, formula: &Formula) -> Text {
    meanings_of(facts, price, formula, |_| true)
}

/// "AP₀ ist der Basispreis, EP der gerundete Nettopreis „Emissionspreis“."
fn meanings_of(facts: &Facts, price: &Price, formula: &Formula, is_wanted: impl Fn(&Symbol) -> bool) -> Text {
    let mut parts: Vec<Text> = Vec::new();
    for (symbol, _) in formula.symbols() {
        if let Some(meaning) = meaning(facts, price, symbol).filter(|_| is_wanted(symbol)) {
            let verb = if parts.is_empty() { " ist " } else { " " };
            parts.push(math::inline(&[Node::for_symbol(facts.tariff, symbol)]).and(verb).and(meaning));
        }
    }
    if parts.is_empty() { Text::default() } else { Text::join(parts, ", ").and(".") }
}

/// `None` for a value, which the data basis explains.
fn meaning(facts: &Facts, price: &Price, symbol: &Symbol) -> Option<String> {
    let tariff = facts.tariff;
    match tariff.meaning(&symbol.name)? {
        Meaning::PriceBase(name) if name == price.name => {
            let mut text = "der Basispreis".to_owned();
            if let [Row { base: Some(base), unit, .. }] = price.rows.as_slice() {
                let figure = german::with_unit(german::decimal(base.value), german::price_unit(price, unit));
                text += &format!(" von {figure}");
            }
            if let Some(note) = &price.base_note {
                text += &format!(" ({note})");
            }
            Some(text)
        }
        Meaning::Price(name, _) if name == price.name && symbol.previous => {
            Some("der bisherige Preis („alt“ steht für die vorige Anpassung)".into())
        }
        Meaning::Price(name, _) => {
            let label = tariff.price_on(name, facts.list.from).map_or(name, |other| &other.label);
            let side = if price.rows.iter().all(|row| row.is_gross) { "Bruttopreis" } else { "Nettopreis" };
            Some(format!("der gerundete {side} „{label}“"))
        }
        Meaning::Quantity(name) => {
            let quantity = &tariff.quantities[name];
            let is_own_symbol = Node::for_symbol(tariff, symbol) != Node::word(&quantity.label);
            let of = if is_own_symbol { format!(" für „{}“", quantity.label) } else { String::new() };
            let unit = quantity.unit.as_ref().map(|unit| format!(" in {unit}")).unwrap_or_default();
            Some(format!("Ihr Wert{of}{unit}"))
        }
        Meaning::PriceBase(_) | Meaning::Value(_) | Meaning::ValueBase(_) => None,
    }
}
