//! A customer's cost as JSON.

use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use crate::cost::{Basis, Cost, Line, Slice, Tax};
use crate::number::{Exact, fixed, places_needed};

/// Slices are not rounded to cents, since only their sum is.
const MOST_SLICE_PLACES: u32 = 8;

pub fn cost_json(cost: &Cost) -> Json {
    let mut entry = json!({
        "lines": cost.lines.iter().map(line).collect::<Vec<_>>(),
        "taxes": cost.taxes.iter().map(tax).collect::<Vec<_>>(),
        "net": cost.net.to_string(),
        "vat": cost.vat.to_string(),
        "gross": cost.gross.to_string(),
    });
    if let Some(emissions) = &cost.emissions {
        entry["emissions"] = json!({
            "kg": number(&emissions.kg, 0),
            "price": emissions.cost.map(|(price, _)| price.to_string()),
            "net": emissions.cost.map(|(_, net)| net.to_string()),
        });
    }
    entry
}

fn number(value: &Exact, fewest: u32) -> String {
    fixed(value, places_needed(value, MOST_SLICE_PLACES).unwrap_or(MOST_SLICE_PLACES).max(fewest))
}

fn tax(tax: &Tax) -> Json {
    let mut entry =
        json!({ "vat_rate": tax.rate.to_string(), "net": tax.net.to_string(), "vat": tax.vat.to_string() });
    if tax.no_vat {
        entry["no_vat"] = true.into();
    }
    entry
}

fn line(line: &Line) -> Json {
    let mut entry = json!({
        "id": line.id,
        "label": line.label,
        "net": line.net.to_string(),
        "vat_rate": line.vat.to_string(),
    });
    if line.no_vat {
        entry["no_vat"] = true.into();
    }
    if let Some((from, to)) = line.days {
        (entry["from"], entry["to"]) = (json!(from), json!(to));
    }
    let percentage =
        |percent: &Decimal, of: &Decimal| json!({ "percent": percent.to_string(), "of": of.to_string() });
    match &line.basis {
        Basis::Discount { percent, of } => entry["discount"] = percentage(percent, of),
        Basis::Surcharge { percent, of } => entry["surcharge"] = percentage(percent, of),
        Basis::Price { slices, raised_to_minimum, .. } => {
            entry["slices"] = slices.iter().map(slice).collect();
            entry["raised_to_minimum"] = (*raised_to_minimum).into();
        }
        Basis::Limit { price, slices, of } => {
            entry["slices"] = slices.iter().map(slice).collect();
            entry["raised_to_minimum"] = false.into();
            entry["limit"] =
                json!({ "kind": price.limit.as_ref().map(|limit| limit.kind.word()), "of": of.to_string() });
        }
        Basis::Exempt { above_kwh, .. } => {
            entry["slices"] = json!([]);
            entry["raised_to_minimum"] = false.into();
            entry["exempt_above_kwh"] = above_kwh.to_string().into();
        }
    }
    entry
}

fn slice(slice: &Slice) -> Json {
    let mut entry = json!({
        "id": slice.row.id,
        "quantity": slice.quantity.as_ref().map(|quantity| number(quantity, 0)),
        "time": slice.time.as_ref().map(|time| number(time, 0)),
        "price": slice.unit_price.to_string(),
        "unit": slice.row.unit.to_string(),
        "amount": number(&slice.amount, 2),
    });
    if slice.is_from_gross {
        entry["from_gross_price"] = slice.unit_gross.to_string().into();
    }
    entry
}
