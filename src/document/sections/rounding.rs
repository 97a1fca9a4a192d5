//! Every rounding rule that the calculation applied, in the order it applied them.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};

use super::Draft;
use crate::cost::Cost;
use crate::document::math::{self, Node, symbol_text};
use crate::document::model::Block;
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::formula::{Formula, Syntax};
use crate::number::Mode;
use crate::tariff::keys::{GrossFrom, GrossTotal};
use crate::tariff::{Price, Rebase, Row};

const MOST_IN_A_PARAGRAPH: usize = 7;
const MOST_NAMED: usize = 4;

type Item<'t> = (&'t Price, &'t Row);

pub fn rounding(sheet: &Sheet) -> Draft {
    let mut rules = of_values(sheet);
    rules.extend(of_prices(sheet).into_iter().map(Text::from));
    if sheet.list.prices().any(|price| !price.clauses().is_empty()) {
        let mut rule = "Andere Zwischenergebnisse werden nicht gerundet.".to_owned();
        if sheet.list.inputs().iter().any(|input| !sheet.figures.is_exact(&input.term)) {
            rule += " Werte mit ≈ sind nur für den Abdruck gekürzt; die gedruckten Zahlen führen zum selben Preis.";
        }
        rules.push(rule.into());
    }
    if !sheet.examples.is_empty() && (sheet.prints("households") || sheet.prints("examples")) {
        rules.push(of_examples(sheet).into());
    }
    let body = match rules.len() {
        0 => Vec::new(),
        1..=MOST_IN_A_PARAGRAPH => vec![Block::paragraph(Text::join(rules, " "))],
        _ => vec![Block::List {
            start: None,
            items: rules.into_iter().map(|rule| vec![Block::paragraph(rule)]).collect(),
        }],
    };
    Draft::new("Rundung").body(body)
}

/// The roundings of values, and those inside formulas.
fn of_values(sheet: &Sheet) -> Vec<Text> {
    let mut rules = Vec::new();
    let values = sheet.list.values_named();
    let mut by_places: IndexMap<u32, Vec<Text>> = IndexMap::new();
    for value in &values {
        if let Some(places) = value.places {
            by_places.entry(places).or_default().push(symbol_text(&value.name, &[]));
        }
        if let Some(Rebase::Link { places: Some(places), .. }) = value.rebase {
            let symbol = symbol_text(&value.name, &[if value.base.is_some() { "0" } else { "alt" }]);
            by_places.entry(places).or_default().push(symbol.and(" (nach der Umbasierung)"));
        }
    }
    for (places, names) in by_places {
        let verb = if names.len() == 1 { "wird" } else { "werden" };
        rules.push(Text::list(names, "und").and(format!(" {verb} {}.", rule(places, Mode::HalfUp))));
    }
    for value in &values {
        if let Some(formula) = value.formula() {
            rules.extend(inside(sheet, &value.name, formula));
        }
    }
    for price in sheet.list.prices() {
        for (formula, _) in price.clauses() {
            rules.extend(inside(sheet, &price.name, formula));
        }
    }
    rules
}

/// How a figure comes about.
#[derive(PartialEq, Eq, Hash)]
enum Treatment {
    /// Follows "wird".
    Process(String),
    Fixed,
    SumOfParts,
}

fn of_prices(sheet: &Sheet) -> Vec<String> {
    let mut all: Vec<Item> = sheet.list.quotes.iter().map(|quote| (quote.price, quote.row)).collect();
    all.extend(sheet.list.curves.iter().map(|curve| (curve.price, curve.row)));
    let taxed: Vec<Item> = all.iter().copied().filter(|(_, row)| !row.no_vat).collect();

    let mut net: IndexMap<Treatment, Vec<Item>> = IndexMap::new();
    for &(price, row) in all.iter().filter(|(_, row)| row.is_gross || row.formula.is_some()) {
        let origin = if row.is_gross { "aus dem Bruttopreis herausgerechnet und " } else { "" };
        let rounded = rule(price.rounding.places, price.rounding.mode);
        net.entry(Treatment::Process(format!("{origin}{rounded}"))).or_default().push((price, row));
    }
    let is_rounded_as_net = |price: &Price| {
        let same = Treatment::Process(rule(price.rounding.gross_places, price.rounding.mode));
        net.len() == 1 && net.contains_key(&same)
    };
    let are_all_alike = taxed.iter().all(|(price, _)| is_rounded_as_net(price));
    let mut gross: IndexMap<Treatment, Vec<Item>> = IndexMap::new();
    for &(price, row) in taxed.iter().filter(|_| sheet.shows_gross) {
        let rounded = if are_all_alike {
            "ebenso gerundet".into()
        } else {
            rule(price.rounding.gross_places, price.rounding.mode)
        };
        let from =
            |net: &str| Treatment::Process(format!("aus dem {net} Nettopreis berechnet und {rounded}"));
        let treatment = match price.rounding.gross_from {
            _ if row.is_gross && row.formula.is_none() => Treatment::Fixed,
            _ if row.is_gross => Treatment::Process(rounded.clone()),
            GrossFrom::GrossParts if row.formula.is_some() => Treatment::SumOfParts,
            GrossFrom::ExactNet => from("ungerundeten"),
            GrossFrom::RoundedNet | GrossFrom::GrossParts => from("gerundeten"),
        };
        gross.entry(treatment).or_default().push((price, row));
    }
    let mut rules = sentences(sheet, net, &all, if taxed.is_empty() { "Preis" } else { "Nettopreis" });
    rules.extend(sentences(sheet, gross, &taxed, "Bruttopreis"));
    if all.iter().any(|(price, _)| price.also_in.is_some()) {
        rules.push("Angaben in einer zweiten Einheit sind daraus umgerechnet.".into());
    }
    rules
}

/// One for each treatment. It names its prices, unless it holds for all of them or for all the rest.
fn sentences(
    sheet: &Sheet,
    mut groups: IndexMap<Treatment, Vec<Item>>,
    all: &[Item],
    noun: &str,
) -> Vec<String> {
    groups.sort_by_cached_key(|_, members| members.len());
    let covers_all = groups.values().map(Vec::len).sum::<usize>() == all.len();
    let count = groups.len();
    let mut sentences = Vec::new();
    for (index, (treatment, members)) in groups.into_iter().enumerate() {
        let names = names(sheet, &members, all);
        let is_rest = index + 1 == count;
        let are_all_calculated = members.iter().all(|(_, row)| row.formula.is_some());
        let subject = if covers_all && count == 1 {
            Some(format!("Die {noun}e"))
        } else if covers_all && is_rest && names.len() > 1 {
            Some(format!("Die übrigen {noun}e"))
        } else if is_rest && names.len() > MOST_NAMED && are_all_calculated {
            Some(format!(
                "Die {}nach einer Formel berechneten {noun}e",
                if count == 1 { "" } else { "übrigen " }
            ))
        } else {
            None
        };
        let is_one = subject.is_none() && members.len() == 1;
        let names = german::list(names, "und");
        let named =
            if is_one { format!("Der {noun} für {names}") } else { format!("Die {noun}e für {names}") };
        let (becomes, is) = if is_one { ("wird", "ist") } else { ("werden", "sind") };
        let predicate = match treatment {
            Treatment::Process(process) => format!("{becomes} {process}"),
            Treatment::Fixed => format!("{is} festgesetzt"),
            Treatment::SumOfParts => format!("{is} die Summe der gerundeten Bruttopreise der Bestandteile"),
        };
        sentences.push(format!("{} {predicate}.", subject.unwrap_or(named)));
    }
    sentences
}

/// A price gets its symbol too if one that is not meant has the same label.
fn names(sheet: &Sheet, meant: &[Item], all: &[Item]) -> IndexSet<String> {
    let meant_prices: HashSet<&String> = meant.iter().map(|(price, _)| &price.name).collect();
    let others = all.iter().filter(|(price, _)| !meant_prices.contains(&price.name));
    let other_labels: HashSet<&String> = others.map(|(price, _)| &price.label).collect();
    let mut names = IndexSet::new();
    for rows in meant.chunk_by(|(a, _), (b, _)| a.name == b.name) {
        let (price, _) = rows[0];
        let symbol =
            if other_labels.contains(&price.label) { format!(" ({})", price.name) } else { String::new() };
        names.extend(labels::quoted(sheet.tariff, rows).into_iter().map(|name| name + &symbol));
    }
    names
}

fn of_examples(sheet: &Sheet) -> String {
    let taxed: Vec<&Cost> =
        sheet.examples.iter().filter(|example| example.is_taxed()).map(|example| &example.cost).collect();
    let total = match sheet.tariff.billing.gross_total {
        _ if taxed.is_empty() => "",
        _ if taxed.iter().all(|cost| cost.is_worked_gross()) => {
            "; der Bruttobetrag ist aus den Bruttopreisen berechnet"
        }
        GrossTotal::SumOfGross => "; der Bruttobetrag ist die Summe der gerundeten Bruttopositionen",
        GrossTotal::VatOnNet if !taxed.iter().any(|cost| cost.is_worked_gross()) => {
            "; die Umsatzsteuer wird auf die Nettosumme berechnet"
        }
        // No one sentence is true of them all.
        GrossTotal::VatOnNet | GrossTotal::GrossPrices => "",
    };
    format!("In den Beispielen wird jede Position kaufmännisch auf Cent gerundet{total}.")
}

fn rule(places: u32, mode: Mode) -> String {
    const WORDS: [&str; 13] = [
        "", "eine", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun", "zehn", "elf", "zwölf",
    ];
    let target = match places {
        0 => "auf ganze Zahlen".to_owned(),
        _ => format!("auf {} Nachkommastelle{}", WORDS[places as usize], if places == 1 { "" } else { "n" }),
    };
    match mode {
        Mode::HalfUp => format!("kaufmännisch {target} gerundet"),
        Mode::HalfEven => format!("{target} gerundet, genau in der Mitte zur geraden Ziffer"),
        Mode::Down => format!("{target} abgerundet"),
        Mode::Up => format!("{target} aufgerundet"),
    }
}

fn inside(sheet: &Sheet, name: &str, formula: &Formula) -> Vec<Text> {
    let mut rules = Vec::new();
    for part in formula.root.parts() {
        let Syntax::Round(inner, places, mode) = &part.kind else { continue };
        let subject = if part == formula.root.unbracketed() {
            symbol_text(name, &[]).and(" wird")
        } else {
            let term =
                math::inline(&math::nodes(inner, &|symbol| vec![Node::for_symbol(sheet.tariff, symbol)]));
            Text::from("In der Formel für ").and(symbol_text(name, &[])).and(" wird ").and(term)
        };
        rules.push(subject.and(format!(" {}.", rule(*places, *mode))));
    }
    rules
}
