//! All that `cost` needs of a period, as data. The calculator in the HTML sheet works from this.

use serde_json::{Value as Json, json};

use crate::calc::{Curve, PriceList};
use crate::formula::{Expr, Kind};
use crate::number::{Exact, exact};
use crate::tariff::{Price, Row};

/// `numerator/denominator`, since a mean need not end.
fn fraction(value: &Exact) -> Json {
    format!("{}/{}", value.numer(), value.denom()).into()
}

/// `None` if some price could not be charged to anyone.
pub fn billing_json(list: &PriceList) -> Option<Json> {
    let tariff = list.tariff;
    let prices: Vec<Json> = tariff
        .prices_on(list.from)
        .filter(|price| price.is_recurring())
        .map(|price| self::price(list, price))
        .collect::<Option<_>>()?;
    let discounts = tariff.discounts.values().map(|discount| {
        let prices: Vec<&str> = discount.prices.iter().map(|name| name.as_str()).collect();
        json!({ "label": discount.label, "percent": discount.percent.to_string(), "prices": prices, "when": discount.when })
    });
    Some(
        json!({ "prices": prices, "discounts": discounts.collect::<Vec<_>>(), "gross_total": tariff.billing.gross_total.word() }),
    )
}

fn price(list: &PriceList, price: &Price) -> Option<Json> {
    let is_chosen =
        price.rows.len() == 1 || price.tiers.is_some() || price.rows.iter().all(|row| !row.when.is_empty());
    let text = |number: Option<rust_decimal::Decimal>| number.map(|number| number.to_string());
    let rows: Vec<Json> = price
        .rows
        .iter()
        .map(|row| self::row(list, price, row))
        .collect::<Option<_>>()
        .filter(|_| is_chosen)?;
    Some(json!({
        "id": price.name,
        "label": price.label,
        "when": price.when,
        "tiers": price.tiers.as_ref().map(|tiers| json!({ "by": *tiers.by, "method": tiers.method.word() })),
        "started": text(price.started),
        "min_quantity": text(price.min_quantity),
        "min_amount": text(price.min_amount),
        "places": price.rounding.places,
        "mode": price.rounding.mode.word(),
        "rows": rows,
    }))
}

fn row(list: &PriceList, price: &Price, row: &Row) -> Option<Json> {
    let (quote, curve) = (list.quote(&row.id), list.curve(&row.id));
    (list.knows(row) && price.can_charge(row)).then(|| {
        let factor = row.per.as_ref().and_then(|per| row.unit.per_one(list.tariff.quantities[per].unit.as_deref()));
        json!({
            "id": row.id,
            "when": row.when,
            "per": row.per,
            "above": row.above.to_string(),
            "up_to": row.up_to.map(|bound| bound.to_string()),
            "net": quote.map(|quote| quote.net.decimal.to_string()),
            "formula": curve.map(|curve| tree(&curve.formula.root, curve)),
            "quantities": list.tariff.quantities_in(row).into_iter().filter(|_| curve.is_some()).collect::<Vec<_>>(),
            "vat_rate": row.vat.unwrap_or(list.vat).to_string(),
            "quantity_factor": factor.as_ref().map(fraction),
            "euros_a_year": fraction(&row.unit.in_euros()),
        })
    })
}

fn tree(expr: &Expr, curve: &Curve) -> Json {
    let of = |expr: &Expr| tree(expr, curve);
    let node =
        |operation: &str, arguments: Vec<Json>| json!({ "operation": operation, "arguments": arguments });
    match &expr.kind {
        Kind::Number(number) => json!({ "number": fraction(&exact(*number)) }),
        Kind::Symbol(symbol) => match curve.inputs.iter().find(|input| input.symbol == symbol) {
            Some(input) => json!({ "number": fraction(&input.term.exact) }),
            None => json!({ "quantity": symbol.name }),
        },
        Kind::Negative(inner) => node("-", vec![json!({ "number": "0" }), of(inner)]),
        Kind::Brackets(inner) => of(inner),
        Kind::Binary(operator, left, right) => node(operator.sign(), vec![of(left), of(right)]),
        Kind::Round(inner, places, mode) => {
            json!({ "operation": mode.word(), "arguments": [of(inner)], "places": places })
        }
        Kind::Min(arguments) => node("min", arguments.iter().map(of).collect()),
        Kind::Max(arguments) => node("max", arguments.iter().map(of).collect()),
    }
}
