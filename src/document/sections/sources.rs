//! What each value is, who publishes it, the single figures behind a mean, and how it was rebased.

use super::Draft;
use crate::calc::{Conversion, Input, Origin, Subject, Term};
use crate::document::math::{Node, inline, symbol_text};
use crate::document::model::{Block, Figure};
use crate::document::text::Text;
use crate::document::{Sheet, german};
use crate::series::{DESTATIS, Reading};
use crate::tariff::Value;

pub fn sources(sheet: &Sheet) -> Draft {
    let inputs = sheet.list.inputs();
    let mut body = Vec::new();
    for value in sheet.list.values_named() {
        let is_own = |input: &&&Input| matches!(input.term.subject, Subject::Value(own) | Subject::ValueBase(own) if own.name == value.name);
        let own: Vec<&Input> = inputs.iter().filter(is_own).copied().collect();
        let mut blocks = Vec::new();
        for input in &own {
            blocks.extend(single_figures(sheet, input));
            blocks.extend(rebasing(sheet, input, &input.term));
        }
        let reading = own.iter().find_map(|input| input.term.reading());
        let details =
            Text::join([sheet.writer.line(value.description.as_ref()), source(value, reading)], " ");
        // A label alone stands in the data basis already, if this period has one.
        if !details.is_empty()
            || !blocks.is_empty()
            || ((own.is_empty() || value.formula().is_some()) && value.label != value.name)
        {
            let label = Some(&value.label)
                .filter(|label| **label != value.name)
                .map(|label| Text::from(format!("{label}.")).bold());
            let text = Text::join([label.into(), details], " ");
            blocks.splice(0..0, (!text.is_empty()).then(|| Block::paragraph(text)));
            body.push(Block::Entry { term: symbol_text(&value.name, &[]), blocks });
        }
    }
    let from_destatis: Vec<&Reading> = inputs
        .iter()
        .filter_map(|input| input.term.reading())
        .filter(|reading| reading.provenance.source == DESTATIS)
        .collect();
    if !from_destatis.is_empty() {
        let retrieved = from_destatis
            .iter()
            .filter_map(|reading| reading.retrieved)
            .max()
            .map(|day| format!(", abgerufen am {}", german::date(day)));
        let credit = format!(
            "Datenquelle: {DESTATIS}, Genesis-Online{}; Datenlizenz by-2-0 (",
            retrieved.unwrap_or_default()
        );
        body.push(Block::note(
            Text::from(credit)
                .and(Text::link("https://www.govdata.de/dl-de/by-2-0"))
                .and("); eigene Berechnung."),
        ));
    }
    Draft::new("Indizes und Quellen").body(body)
}

fn source(value: &Value, reading: Option<&Reading>) -> Text {
    let recorded = reading
        .map(|reading| &reading.provenance)
        .filter(|provenance| !provenance.source.is_empty())
        .map(|provenance| {
            let kind = if provenance.table.contains('-') { "Tabelle" } else { "Statistik" };
            let table = (!provenance.table.is_empty()).then(|| format!("{kind} {}", provenance.table));
            Text::join([Some(provenance.source.clone()), table, Some(provenance.code.clone())], ", ")
        });
    let parts = Text::join(
        [value.source.as_ref().map(Text::from).or(recorded), value.link.as_deref().map(Text::link)],
        ", ",
    );
    if parts.is_empty() { parts } else { Text::from("Quelle: ").and(parts) }
}

fn single_figures(sheet: &Sheet, input: &Input) -> Vec<Block> {
    let Some(reading) = input.term.reading().filter(|reading| reading.parts.len() > 1) else {
        return Vec::new();
    };
    let is_weighted = reading.parts.iter().any(|part| part.weight.is_some());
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
    let caption = Text::from("Einzelwerte für ").and(inline(&[Node::for_symbol(sheet.tariff, input.symbol)]));
    let remarks = [
        is_weighted.then_some(", mit ihren Gewichten"),
        reading.is_provisional().then_some(" (* vorläufig)"),
    ];
    vec![Block::note(caption.and(Text::join(remarks, "")).and(":")), Block::Strip { figures }]
}

fn rebasing(sheet: &Sheet, input: &Input, term: &Term) -> Vec<Block> {
    let (old, conversion) = match &term.origin {
        Origin::Rebased(old, conversion) => (old, conversion),
        Origin::Held(earlier) => return rebasing(sheet, input, earlier),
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
    let symbol = inline(&[Node::for_symbol(sheet.tariff, input.symbol)]);
    let sentence =
        symbol.and(format!(" wurde umbasiert: von {} auf {}. {method}", with_base(old), with_base(term)));
    [rebasing(sheet, input, old), vec![Block::paragraph(sentence)]].concat()
}
