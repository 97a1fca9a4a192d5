//! What the data basis has no room for: the single figures behind a mean, rebasing, and values without a figure.

use super::Draft;
use super::data::{description, is_in_table};
use crate::calc::{Conversion, Input, Origin, Subject, Term};
use crate::document::math::{Node, inline, symbol_text};
use crate::document::model::{Block, Figure};
use crate::document::text::Text;
use crate::document::{Sheet, german};
use crate::number::{MOST_PLACES, exact};
use crate::series::{DESTATIS, Length, Reading};

const TITLE: &str = "Indizes und Quellen";
/// More days than these are not listed one by one.
const MOST_DAYS: usize = 40;

pub fn sources(sheet: &Sheet) -> Draft {
    let inputs = sheet.list.inputs();
    let has_table = sheet.prints("data") || sheet.prints("worked");
    let has_formulas = sheet.prints("formulas") || sheet.prints("worked");
    let mut body = Vec::new();
    let mut workings = Vec::new();
    let mut in_table = Vec::new();
    let mut has_any_line = false;
    for value in sheet.list.values_named() {
        let is_own = |input: &&Input| match input.term.subject {
            Subject::Value(own) | Subject::ValueBase(own) => own.name == value.name,
            _ => false,
        };
        let own: Vec<&Input> = inputs.iter().copied().filter(is_own).collect();
        let stands_by_its_formula = has_formulas && value.formula().is_some();
        let reading = own.iter().find_map(|input| input.term.reading());
        let entry = description(sheet, value, reading).map(|text| Block::Entry {
            term: symbol_text(&value.name, &[]),
            blocks: vec![Block::paragraph(text)],
        });
        if has_table && is_in_table(&value.name, &inputs) {
            has_any_line = true;
            in_table.extend(entry);
        } else if !stands_by_its_formula {
            body.extend(entry);
        }
        for input in &own {
            let mut blocks: Vec<Block> = single_figures(sheet, input).into_iter().collect();
            blocks.extend(rebasing(sheet, &input.term));
            if !blocks.is_empty() {
                workings.push(Block::Entry {
                    term: inline(&[Node::for_symbol(sheet.tariff, input.symbol)]),
                    blocks,
                });
            }
        }
    }
    if !workings.is_empty() {
        body.push(Block::paragraph("So kommen die Werte zustande:"));
        body.extend(workings);
    }
    body.extend(legend(&inputs));
    body.extend(destatis_credit(&inputs));
    let has_own_words = sheet.tariff.sections.contains_key("sources");
    if body.is_empty() && !has_own_words {
        return Draft { is_redundant: true, ..Draft::new(TITLE).body(in_table) };
    }
    if has_any_line && sheet.continues("sources", &["data"]) {
        return Draft::default().body(body);
    }
    let title = if has_any_line { "Mehr zur Datenbasis" } else { TITLE };
    Draft { is_moot: body.is_empty() && !has_any_line, body, ..Draft::new(title) }
}

/// What the marks among the single figures mean.
fn legend(inputs: &[&Input]) -> Option<Block> {
    let means =
        || inputs.iter().filter_map(|input| input.term.reading()).filter(|reading| reading.parts.len() > 1);
    let mut remarks = Vec::new();
    if means().any(|reading| reading.parts.iter().any(|part| part.weight.is_some())) {
        remarks.push("× nennt das Gewicht eines Einzelwerts.");
    }
    if means().any(Reading::is_provisional) {
        remarks.push("* vorläufig");
    }
    (!remarks.is_empty()).then(|| Block::note(remarks.join(" ")))
}

fn destatis_credit(inputs: &[&Input]) -> Option<Block> {
    let from_destatis: Vec<&Reading> = inputs
        .iter()
        .filter_map(|input| input.term.reading())
        .filter(|reading| reading.provenance.source == DESTATIS)
        .collect();
    if from_destatis.is_empty() {
        return None;
    }
    let retrieved = from_destatis.iter().filter_map(|reading| reading.retrieved).max();
    let retrieved = retrieved.map(|day| format!(", abgerufen am {}", german::date(day))).unwrap_or_default();
    let credit =
        Text::from(format!("Datenquelle: {DESTATIS}, Genesis-Online{retrieved}; Datenlizenz by-2-0 ("));
    Some(Block::note(
        credit.and(Text::link("https://www.govdata.de/dl-de/by-2-0")).and("); eigene Berechnung."),
    ))
}

fn single_figures(sheet: &Sheet, input: &Input) -> Option<Block> {
    let reading = input.term.reading().filter(|reading| reading.parts.len() > 1)?;
    let are_plain_days =
        reading.parts.iter().all(|part| part.interval.length == Length::Day && part.weight.is_none());
    if are_plain_days && reading.parts.len() > MOST_DAYS {
        return Some(Block::paragraph(mean_of_days(reading)));
    }
    let mut figures: Vec<Figure> = (reading.parts.iter())
        .map(|part| Figure {
            label: german::interval(part.interval)
                + &part
                    .weight
                    .map(|weight| format!(" ×\u{a0}{}", german::decimal(weight)))
                    .unwrap_or_default(),
            figure: german::decimal(part.value) + if part.provisional { "*" } else { "" },
            strong: false,
        })
        .collect();
    figures.push(Figure { label: "Mittel".into(), figure: sheet.figures.show(&input.term), strong: true });
    Some(Block::Strip { figures })
}

/// Sum and count give the mean as well as a page of figures would.
fn mean_of_days(reading: &Reading) -> String {
    let count = reading.parts.len();
    let [first, last] = [0, count - 1].map(|index| german::interval(reading.parts[index].interval));
    let sum = german::short(&reading.parts.iter().map(|part| exact(part.value)).sum(), MOST_PLACES);
    let mark = if reading.is_provisional() { "*" } else { "" };
    format!("Mittel aus {count} Tageswerten vom {first} bis {last}. Ihre Summe ist {sum}{mark}.")
}

fn rebasing(sheet: &Sheet, term: &Term) -> Vec<Block> {
    let (old, conversion) = match &term.origin {
        Origin::Rebased(old, conversion) => (old, conversion),
        Origin::Held(earlier) => return rebasing(sheet, earlier),
        _ => return Vec::new(),
    };
    let with_base = |term: &Term| {
        let base = term.index_base.as_deref().map(|base| format!(" ({})", german::index_base(base)));
        sheet.figures.show(term) + &base.unwrap_or_default()
    };
    let method = match conversion {
        Conversion::LongSeries(_) => "Der Wert wurde der neuen langen Reihe entnommen.".to_owned(),
        Conversion::Link { factor, overlap } => {
            let origin = overlap.as_deref().map(|[was, is]| {
                let [new, old] = [is, was].map(|reading| sheet.figures.number(&reading.mean));
                format!(
                    " Er ist das Verhältnis von neuer zu alter Reihe ({}): {new} zu {old}.",
                    german::span(is.span)
                )
            });
            format!(
                "Der Wert wurde mit dem Verkettungsfaktor {} umgerechnet.{}",
                german::short(factor, 6),
                origin.unwrap_or_default()
            )
        }
    };
    let sentence = format!("Umbasiert von {} auf {}. {method}", with_base(old), with_base(term));
    [rebasing(sheet, old), vec![Block::paragraph(sentence)]].concat()
}
