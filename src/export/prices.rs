//! A period's prices as JSON and CSV.

use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use crate::calc::{Breakdown, Curve, PriceList, Quote, Subject};
use crate::document::labels;
use crate::files::table::write_csv;
use crate::number::{DecimalMark, MOST_PLACES, abridged, fixed, places_needed};
use crate::tariff::{Limit, Price, Row};

fn text(number: Decimal) -> String {
    number.to_string()
}

fn rows<'a, 't>(list: &'a PriceList<'t>) -> impl Iterator<Item = (&'t Price, &'t Row)> + 'a {
    list.prices()
        .flat_map(|price| price.rows.iter().map(move |row| (price, row)))
        .filter(|(_, row)| list.knows(row))
}

fn price_json(list: &PriceList, price: &Price, row: &Row) -> Json {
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
    let flag = |is_set: bool| is_set.then_some(json!(true));
    let in_full = quote.and_then(|quote| quote.in_full);
    let extras = [
        ("in_full", in_full.map(|(net, gross)| json!({ "net": text(net), "gross": text(gross) }))),
        ("formula", row.formula.as_ref().map(|formula| json!(formula.text))),
        ("inputs", list.curve(&row.id).map(inputs_json)),
        ("base", row.base.as_ref().map(|base| json!(text(base.value)))),
        ("per", row.per.as_ref().map(|per| json!(per))),
        ("started", price.started.map(|block| json!(text(block)))),
        ("tier", tier_json(price, row)),
        ("when", (!when.is_empty()).then(|| json!(when))),
        ("text", list.text(&row.id).map(|words| json!(words))),
        ("no_vat", flag(row.no_vat)),
        ("set_gross", flag(row.is_gross)),
        ("once", flag(price.once)),
        ("best", flag(price.is_best)),
        ("threshold", price.threshold.map(|percent| json!(text(percent)))),
        ("limit", price.limit.as_ref().map(limit_json)),
        ("times", times_json(list, price)),
        ("also_in", quote.and_then(second_unit_json)),
        ("components", quote.and_then(|quote| quote.components.as_ref()).map(components_json)),
    ];
    for (key, value) in extras {
        if let Some(value) = value {
            entry[key] = value;
        }
    }
    entry
}

fn inputs_json(curve: &Curve) -> Json {
    let inputs = curve.inputs.iter();
    inputs.map(|input| (input.symbol.to_string(), json!(abridged(&input.term.exact, MOST_PLACES)))).collect()
}

fn tier_json(price: &Price, row: &Row) -> Option<Json> {
    let tiers = price.tiers.as_ref()?;
    let method = if price.is_best { "best" } else { tiers.method.word() };
    let mut tier =
        json!({ "by": *tiers.by, "method": method, "above": text(row.above), "up_to": row.up_to.map(text) });
    for (key, is_set) in [("includes_above", row.includes_above), ("excludes_up_to", row.excludes_up_to)] {
        if is_set {
            tier[key] = true.into();
        }
    }
    Some(tier)
}

fn limit_json(limit: &Limit) -> Json {
    let prices: Vec<&str> = limit.prices.iter().map(|name| name.as_str()).collect();
    json!({ "kind": limit.kind.word(), "prices": prices })
}

fn times_json(list: &PriceList, price: &Price) -> Option<Json> {
    price.times.as_ref()?;
    list.tariff.time_tables(list.from).into_iter().find_map(|table| {
        let index = table.prices.iter().position(|other| other.name == price.name)?;
        let seasons = table.seasons.iter().map(|season| {
            let hours: Vec<String> = season.hours[index].iter().map(ToString::to_string).collect();
            json!({ "quarters": season.quarters, "hours": hours })
        });
        Some(seasons.collect())
    })
}

fn second_unit_json(quote: &Quote) -> Option<Json> {
    let converted = |figure| quote.price.in_second_unit(quote.row, figure).map(text);
    let unit = quote.price.also_in.as_ref()?.to_string();
    Some(json!({ "unit": unit, "net": converted(quote.net.decimal)?, "gross": converted(quote.gross)? }))
}

fn components_json(breakdown: &Breakdown) -> Json {
    let parts = breakdown.parts.iter();
    let parts = parts
        .map(|part| json!({ "id": part.value.name, "label": part.value.label, "net": text(part.amount) }));
    json!({ "parts": parts.collect::<Json>(), "sum": text(breakdown.sum), "remainder": text(breakdown.remainder) })
}

pub fn prices_json(list: &PriceList) -> Json {
    let prices = rows(list).map(|(price, row)| price_json(list, price, row));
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
