//! Every rounding rule that the calculation applied, in the order it applied them.

use indexmap::{IndexMap, IndexSet};

use super::Draft;
use crate::document::math::{self, Node, symbol_text};
use crate::document::model::Block;
use crate::document::text::Text;
use crate::document::{Sheet, german};
use crate::formula::{Formula, Kind};
use crate::number::Mode;
use crate::tariff::keys::{GrossFrom, GrossTotal};
use crate::tariff::{Price, Rebase};

const MOST_IN_A_PARAGRAPH: usize = 7;
const MOST_NAMED: usize = 4;

pub fn rounding(sheet: &Sheet) -> Draft {
    let mut rules: Vec<Text> = Vec::new();
    let values = sheet.list.values_named();
    let mut by_places: IndexMap<u32, Vec<Text>> = IndexMap::new();
    for value in &values {
        if let Some(places) = value.places {
            by_places.entry(places).or_default().push(symbol_text(&value.name, &[]));
        }
        if let Some(Rebase::Link { places: Some(places), .. }) = value.rebase {
            let sentence = format!(" wird nach der Umbasierung {}.", rule(places, Mode::HalfUp));
            rules.push(
                symbol_text(&value.name, &[if value.base.is_some() { "0" } else { "alt" }]).and(sentence),
            );
        }
    }
    for (places, names) in by_places {
        let verb = if names.len() == 1 { "wird" } else { "werden" };
        rules.push(Text::join(names, ", ").and(format!(" {verb} {}.", rule(places, Mode::HalfUp))));
    }
    let of_values = values.iter().filter_map(|value| Some((&value.name, &**value.formula()?)));
    let of_prices = sheet
        .list
        .prices()
        .flat_map(|price| price.clauses().into_iter().map(|(formula, _)| (&price.name, formula)));
    rules.extend(of_values.chain(of_prices).flat_map(|(name, formula)| inside(sheet, name, formula)));

    let all: Vec<&Price> = sheet.list.prices().collect();
    let computed: Vec<&Price> = all.iter().copied().filter(|price| !price.clauses().is_empty()).collect();
    let is_set_gross = |price: &&Price| price.rows.iter().all(|row| row.is_gross);
    let taxed: Vec<&Price> = all
        .iter()
        .copied()
        .filter(|price| price.rows.iter().any(|row| sheet.list.vat_of(row).is_some()))
        .collect();
    let with_rounded_net: Vec<&Price> =
        all.iter().copied().filter(|price| !price.clauses().is_empty() || is_set_gross(price)).collect();
    let noun = if taxed.is_empty() { "Preise" } else { "Nettopreise" };
    rules.extend(by_rule(&with_rounded_net, &all, noun, |price| {
        let rounded = rule(price.rounding.places, price.rounding.mode);
        if is_set_gross(&price) {
            format!("werden aus dem Bruttopreis herausgerechnet und {rounded}")
        } else {
            format!("werden {rounded}")
        }
    }));
    let with_gross: Vec<&Price> = taxed.iter().copied().filter(|_| sheet.shows_gross).collect();
    rules.extend(by_rule(&with_gross, &taxed, "Bruttopreise", |price| {
        let rounded = rule(price.rounding.gross_places, price.rounding.mode);
        match price.rounding.gross_from {
            _ if is_set_gross(&price) && price.clauses().is_empty() => "sind festgesetzt".into(),
            _ if is_set_gross(&price) => format!("werden {rounded}"),
            GrossFrom::RoundedNet => format!("werden aus dem gerundeten Nettopreis berechnet und {rounded}"),
            GrossFrom::ExactNet => format!("werden aus dem ungerundeten Nettopreis berechnet und {rounded}"),
            GrossFrom::GrossParts => "sind die Summe der gerundeten Bruttopreise ihrer Bestandteile".into(),
        }
    }));
    if !computed.is_empty() {
        let shortened = sheet.list.inputs().iter().any(|input| !sheet.figures.is_exact(&input.term));
        let remark = if shortened {
            " Werte mit ≈ sind nur für den Abdruck gekürzt; die gedruckten Zahlen führen zum selben Preis."
        } else {
            ""
        };
        rules.push(format!("Andere Zwischenergebnisse werden nicht gerundet.{remark}").into());
    }
    if !sheet.examples.is_empty() && (sheet.prints("households") || sheet.prints("examples")) {
        rules.push(Text::from("In den Beispielen wird jede Position kaufmännisch auf Cent gerundet. ").and(
            match sheet.tariff.billing.gross_total {
                _ if taxed.is_empty() => "",
                _ if taxed.iter().all(is_set_gross) => {
                    "Der Bruttobetrag ist aus den Bruttopreisen berechnet."
                }
                GrossTotal::VatOnNet => "Die Umsatzsteuer wird auf die Nettosumme berechnet.",
                GrossTotal::GrossPrices => "Der Bruttobetrag ist aus den Bruttopreisen berechnet.",
                GrossTotal::SumOfGross => "Der Bruttobetrag ist die Summe der gerundeten Bruttopositionen.",
            },
        ));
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
    let rounded = formula.root.parts().into_iter().filter_map(|part| {
        let Kind::Round(inner, places, mode) = &part.kind else { return None };
        let term = math::inline(&math::nodes(inner, &|symbol| vec![Node::for_symbol(sheet.tariff, symbol)]));
        let subject = match part == formula.root.unbracketed() {
            true => symbol_text(name, &[]).and(" wird"),
            false => Text::from("In der Formel für ").and(symbol_text(name, &[])).and(" wird ").and(term),
        };
        Some(subject.and(format!(" {}.", rule(*places, *mode))))
    });
    rounded.collect()
}

/// One sentence for each rule. It names its prices, unless it holds for all of them or for all the rest.
fn by_rule(prices: &[&Price], all: &[&Price], noun: &str, rule: impl Fn(&Price) -> String) -> Vec<Text> {
    let mut groups: IndexMap<String, Vec<&Price>> = IndexMap::new();
    for price in prices {
        groups.entry(rule(price)).or_default().push(price);
    }
    groups.sort_by_cached_key(|_, members| members.len());
    let count = groups.len();
    let mut sentences = Vec::new();
    for (index, (rule, members)) in groups.into_iter().enumerate() {
        let is_rest = index + 1 == count;
        let which = if count == 1 { "" } else { "übrigen " };
        let subject = if is_rest && prices.len() == all.len() {
            format!("Die {which}{noun}")
        } else if is_rest
            && members.len() > MOST_NAMED
            && members.iter().all(|price| !price.clauses().is_empty())
        {
            format!("Die {which}nach einer Formel berechneten {noun}")
        } else {
            let names: IndexSet<String> = members.iter().map(|price| name(price, &members, all)).collect();
            format!("Die {noun} für {}", german::list(names, "und"))
        };
        sentences.push(format!("{subject} {rule}.").into());
    }
    sentences
}

/// The label, and the symbol too if a price that is not meant has the same label.
fn name(price: &Price, meant: &[&Price], all: &[&Price]) -> String {
    let namesakes = |prices: &[&Price]| prices.iter().filter(|other| other.label == price.label).count();
    if namesakes(all) == namesakes(meant) {
        format!("„{}“", price.label)
    } else {
        format!("„{}“ ({})", price.label, price.name)
    }
}
