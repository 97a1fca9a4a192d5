//! From the exact result to the net and the gross price.

use rust_decimal::Decimal;

use super::inputs::TypedAt;
use super::steps::RoundedTo;
use super::{Block, Line, number};
use crate::calc::Quote;
use crate::message::{Figure, Message, messages};
use crate::number::{Exact, Mode, exact};
use crate::tariff::keys::GrossFrom;
use crate::tariff::with_vat;

pub fn block(quote: &Quote) -> Block {
    let (net, rounding) = (&quote.net, &quote.price.rounding);
    let places = rounding.stated_places(quote.row);
    let rounded = |value: &Exact| RoundedTo { value: number(value), mode: rounding.mode, places };
    let mut lines = Vec::new();
    if let Some(full) = &net.waiver {
        lines.push(Line::new(InFullLine {}, full.decimal).with_text(rounded(&full.calculation.result)));
    }
    let how_stated: Message = match (net.typed, &net.calculation, quote.price.threshold) {
        (Some(place), ..) => TypedAt { place: place.to_string() }.into(),
        (_, Some(calculation), _) => rounded(&calculation.result).into(),
        (.., threshold) => StaysBelowThreshold { percent: threshold.unwrap_or_default() }.into(),
    };
    let stated = |name: Message| Line {
        place: net.typed.cloned(),
        ..Line::new(name, net.stated()).with_text(how_stated)
    };
    if quote.row.is_gross {
        lines.push(stated(GrossLine {}.into()));
        lines.push(Line::new(NetLine {}, net.decimal).with_text(how_net(quote)));
    } else {
        lines.push(stated(NetLine {}.into()));
        if !quote.row.no_vat {
            lines.push(Line::new(GrossLine {}, quote.gross).with_text(how_gross(quote)));
        }
    }
    let title =
        if quote.row.no_vat { ResultWithoutVat {}.into() } else { ResultTitle { vat: quote.vat }.into() };
    Block::Figures { title, lines, footer: None }
}

fn how_net(quote: &Quote) -> GrossOverVat {
    GrossOverVat {
        gross: quote.gross,
        factor: number(&with_vat(quote.vat)),
        quotient: number(&quote.net.exact),
        mode: quote.price.rounding.mode,
        places: quote.price.rounding.places,
    }
}

fn how_gross(quote: &Quote) -> Message {
    let rounding = &quote.price.rounding;
    let net = match rounding.gross_from {
        GrossFrom::GrossParts if quote.net.calculation.is_some() => return SumOfGrossParts {}.into(),
        GrossFrom::ExactNet => quote.net.exact.clone(),
        GrossFrom::RoundedNet | GrossFrom::GrossParts => exact(quote.net.decimal),
    };
    let factor = with_vat(quote.vat);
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
    ResultWithoutVat {} {
        en: "Result, to which no VAT applies";
        de: "Ergebnis, auf das keine Umsatzsteuer anfällt";
    }
    StaysBelowThreshold { percent: Decimal } {
        en: "stays as it was, since the result differs from it by less than {percent} %";
        de: "bleibt wie bisher, denn das Ergebnis weicht um weniger als {percent} % davon ab";
    }
    GrossOverVat { gross: Decimal, factor: Figure, quotient: Figure, mode: Mode, places: u32 } {
        en: "{gross} / {factor} = {quotient}, rounded {mode} to {places} {}", places.plural("place", "places");
        de: "{gross} / {factor} = {quotient}, {mode} gerundet auf {places} {}", places.plural("Stelle", "Stellen");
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
