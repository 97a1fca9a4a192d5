//! A customer's cost as JSON.

use serde_json::{Value as Json, json};

use crate::cost::{Basis, Cost, Line};
use crate::number::{Exact, fixed, places_needed};

/// Slices are not rounded to cents, since only their sum is.
const MOST_SLICE_PLACES: u32 = 8;

pub fn cost_json(cost: &Cost) -> Json {
    let taxes = cost.taxes.iter().map(|tax| json!({ "vat_rate": tax.rate.to_string(), "net": tax.net.to_string(), "vat": tax.vat.to_string() }));
    json!({
        "lines": cost.lines.iter().map(line).collect::<Vec<_>>(),
        "taxes": taxes.collect::<Vec<_>>(),
        "net": cost.net.to_string(),
        "vat": cost.vat.to_string(),
        "gross": cost.gross.to_string(),
    })
}

fn line(line: &Line) -> Json {
    let number = |value: &Exact, fewest: u32| {
        fixed(value, places_needed(value, MOST_SLICE_PLACES).unwrap_or(MOST_SLICE_PLACES).max(fewest))
    };
    let mut entry = json!({ "id": line.id, "label": line.label, "net": line.net.to_string(), "vat_rate": line.vat.to_string() });
    if let Some((from, to)) = line.days {
        (entry["from"], entry["to"]) = (json!(from), json!(to));
    }
    match &line.basis {
        Basis::Discount { percent, of } => {
            entry["discount"] = json!({ "percent": percent.to_string(), "of": of.to_string() })
        }
        Basis::Price { slices, raised_to_minimum, .. } => {
            let slices = slices.iter().map(|slice| {
                json!({
                    "id": slice.row.id,
                    "quantity": slice.quantity.as_ref().map(|quantity| number(quantity, 0)),
                    "time": slice.time.as_ref().map(|time| number(time, 0)),
                    "price": slice.unit_price.to_string(),
                    "unit": slice.row.unit.to_string(),
                    "amount": number(&slice.amount, 2),
                })
            });
            (entry["slices"], entry["raised_to_minimum"]) = (slices.collect(), (*raised_to_minimum).into());
        }
    }
    entry
}
