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

const MOST_IN_A_PARAGRAPH: usize = 5;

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

    let computed: Vec<&Price> = sheet.list.prices().filter(|price| !price.clauses().is_empty()).collect();
    rules.extend(by_rule(&computed, "Die Nettopreise", |price| {
        format!("werden {}", rule(price.rounding.places, price.rounding.mode))
    }));
    let with_gross: Vec<&Price> = sheet.list.prices().filter(|_| sheet.shows_gross).collect();
    rules.extend(by_rule(&with_gross, "Die Bruttopreise", |price| {
        let rounded = rule(price.rounding.gross_places, price.rounding.mode);
        match price.rounding.gross_from {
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
    if !sheet.examples.is_empty() {
        rules.push(Text::from("Bei Jahreskosten wird jede Position kaufmännisch auf Cent gerundet. ").and(
            match sheet.tariff.billing.gross_total {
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

/// One sentence for each rule. The rule of most prices comes last and names none.
fn by_rule(prices: &[&Price], subject: &str, rule: impl Fn(&Price) -> String) -> Vec<Text> {
    let mut groups: IndexMap<String, IndexSet<&str>> = IndexMap::new();
    for price in prices {
        groups.entry(rule(price)).or_default().insert(&price.label);
    }
    groups.sort_by_cached_key(|_, labels| labels.len());
    let count = groups.len();
    let sentences = groups.into_iter().enumerate().map(|(index, (rule, labels))| match index + 1 == count {
        true if count == 1 => format!("{subject} {rule}."),
        true => format!("{} {rule}.", subject.replacen(' ', " übrigen ", 1)),
        false => format!(
            "{subject} für {} {rule}.",
            german::list(labels.iter().map(|label| format!("„{label}“")), "und")
        ),
    });
    sentences.map(Text::from).collect()
}
