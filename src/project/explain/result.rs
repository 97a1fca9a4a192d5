//! From the exact result to the net and the gross price.

use rust_decimal::Decimal;

use super::inputs::TypedAt;
use super::steps::RoundedTo;
use super::{Block, Line, number};
use crate::calc::Quote;
use crate::message::{Figure, Message, messages};
use crate::number::{Exact, Mode, exact, percent, whole};
use crate::tariff::keys::GrossFrom;

pub fn block(quote: &Quote) -> Block {
    let (net, rounding) = (&quote.net, &quote.price.rounding);
    let rounded =
        |value: &Exact| RoundedTo { value: number(value), mode: rounding.mode, places: rounding.places };
    let mut lines = Vec::new();
    if let Some(full) = &net.waiver {
        lines.push(Line::new(InFullLine {}, full.decimal).with_text(rounded(&full.calculation.result)));
    }
    let net_line = Line { place: net.typed.cloned(), ..Line::new(NetLine {}, net.decimal) };
    lines.push(match net.typed {
        Some(place) => net_line.with_text(TypedAt { place: place.to_string() }),
        None => net_line.with_text(rounded(&net.exact)),
    });
    lines.push(Line::new(GrossLine {}, quote.gross).with_text(how_gross(quote)));
    Block::Figures { title: ResultTitle { vat: quote.vat }.into(), lines, footer: None }
}

fn how_gross(quote: &Quote) -> Message {
    let rounding = &quote.price.rounding;
    let net = match rounding.gross_from {
        GrossFrom::GrossParts if quote.net.calculation.is_some() => return SumOfGrossParts {}.into(),
        GrossFrom::ExactNet => quote.net.exact.clone(),
        GrossFrom::RoundedNet | GrossFrom::GrossParts => exact(quote.net.decimal),
    };
    let factor = whole(1) + percent(quote.vat);
    NetTimesVat {
        net: number(&net),
        factor: number(&factor),
        product: number(&(&net * &factor)),
        mode: rounding.mode,
        places: rounding.gross_places,
    }
    .into()
}

messages! {
    ResultTitle { vat: Decimal } {
        en: "Result, with {vat} % VAT";
        de: "Ergebnis, mit {vat} % Umsatzsteuer";
    }
    InFullLine {} {
        en: "in full";
        de: "ohne Verzicht";
    }
    NetLine {} {
        en: "net";
        de: "netto";
    }
    GrossLine {} {
        en: "gross";
        de: "brutto";
    }
    SumOfGrossParts {} {
        en: "the sum of its parts' gross prices";
        de: "die Summe der Bruttopreise seiner Bestandteile";
    }
    NetTimesVat { net: Figure, factor: Figure, product: Figure, mode: Mode, places: u32 } {
        en: "{net} * {factor} = {product}, rounded {mode} to {places} {}", places.plural("place", "places");
        de: "{net} × {factor} = {product}, {mode} gerundet auf {places} {}", places.plural("Stelle", "Stellen");
    }
}
