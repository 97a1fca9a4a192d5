//! A period's prices as JSON and CSV.

use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use crate::calc::{PriceList, Subject};
use crate::document::labels;
use crate::files::table::write_csv;
use crate::number::{DecimalMark, MOST_PLACES, abridged, fixed, places_needed};
use crate::tariff::{Price, Row};

fn text(number: Decimal) -> String {
    number.to_string()
}

fn rows<'a, 't>(list: &'a PriceList<'t>) -> impl Iterator<Item = (&'t Price, &'t Row)> + 'a {
    list.prices()
        .flat_map(|price| price.rows.iter().map(move |row| (price, row)))
        .filter(|(_, row)| list.knows(row))
}

pub fn prices_json(list: &PriceList) -> Json {
    let prices = rows(list).map(|(price, row)| {
        let quote = list.quote(&row.id);
        let mut entry = json!({
            "id": row.id,
            "label": labels::full(list.tariff, price, row),
            "unit": row.unit.to_string(),
            "net": quote.map(|quote| text(quote.net.decimal)),
            "gross": quote.map(|quote| text(quote.gross)),
            "vat_rate": text(row.vat.unwrap_or(list.vat)),
        });
        let when: indexmap::IndexMap<_, _> = price.when.iter().chain(&row.when).collect();
        let extras = [
            ("in_full", quote.and_then(|quote| quote.in_full).map(|(net, gross)| json!({ "net": text(net), "gross": text(gross) }))),
            ("formula", row.formula.as_ref().map(|formula| json!(formula.text))),
("inputs", list.curve(&row.id).map(|curve| curve.inputs.iter().map(|input| (input.symbol.to_string(), json!(abridged(&input.term.exact, MOST_PLACES)))).collect())),
("base", row.base.as_ref().map(|base| json!(text(base.value)))),
            ("per", row.per.as_ref().map(|per| json!(per))),
            ("started", price.started.map(|block| json!(text(block)))),
            ("tier", price.tiers.as_ref().map(|tiers| json!({ "by": *tiers.by, "method": tiers.method.word(), "above": text(row.above), "up_to": row.up_to.map(text) }))),
            ("when", (!when.is_empty()).then(|| json!(when))),
        ];
        for (key, value) in extras.into_iter().filter_map(|(key, value)| Some((key, value?))) {
            entry[key] = value;
        }
        entry
    });
    let values = list.inputs().into_iter().filter_map(|input| {
        let term = &input.term;
        let (value, role) = match term.subject {
            Subject::Value(value) => (value, if input.symbol.previous { ", Vorwert" } else { "" }),
            Subject::ValueBase(value) => (value, ", Basiswert"),
            Subject::Price(..) | Subject::PriceBase(..) => return None,
        };
        let places =
            term.decimal.map(|decimal| decimal.scale()).or_else(|| places_needed(&term.exact, MOST_PLACES));
        let parts = term
            .reading()
            .into_iter()
            .flat_map(|reading| &reading.parts)
            .map(|part| (part.interval.to_string(), json!(text(part.value))));
        Some(json!({
            "id": input.symbol.to_string(),
            "label": format!("{}{role}", value.label),
            "unit": value.unit,
            "value": fixed(&term.exact, places.unwrap_or(MOST_PLACES)),
            "exact": places.is_some(),
            "base": term.index_base,
            "provisional": term.provisional,
            "parts": parts.collect::<Json>(),
        }))
    });
    json!({
        "tariff": list.tariff.name(),
        "title": list.tariff.title,
        "from": list.from,
        "to": list.to,
        "on": list.on,
        "status": list.status.map(|status| status.word()),
        "prices": prices.collect::<Vec<_>>(),
        "values": values.collect::<Vec<_>>(),
    })
}

/// With a decimal comma, columns are separated by semicolons, as German spreadsheets expect.
pub fn prices_csv(list: &PriceList, mark: DecimalMark) -> String {
    let number = |number: Option<Decimal>| {
        number.map(text).unwrap_or_default().replace('.', if mark == DecimalMark::Comma { "," } else { "." })
    };
    let header = ["id", "label", "unit", "net", "gross", "vat_rate", "from", "to", "above", "up_to"]
        .map(String::from)
        .to_vec();
    let rows = rows(list).map(|(price, row)| {
        let quote = list.quote(&row.id);
        vec![
            row.id.clone(),
            labels::full(list.tariff, price, row),
            row.unit.to_string(),
            number(quote.map(|quote| quote.net.decimal)),
            number(quote.map(|quote| quote.gross)),
            number(Some(row.vat.unwrap_or(list.vat))),
            list.from.to_string(),
            list.to.map(|to| to.to_string()).unwrap_or_default(),
            number(price.tiers.as_ref().map(|_| row.above)),
            number(row.up_to),
        ]
    });
    write_csv([header].into_iter().chain(rows), if mark == DecimalMark::Comma { b';' } else { b',' })
}
