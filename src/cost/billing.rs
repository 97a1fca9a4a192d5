//! All that `cost` needs of a period, as data. The calculator in the HTML sheet works from this.

use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use crate::calc::{Input, PriceList};
use crate::formula::{Expr, Syntax};
use crate::number::{Exact, exact};
use crate::tariff::{Discount, Named, Price, Row, Tariff, conversion};

/// `numerator/denominator`, since a mean need not end.
fn fraction(value: &Exact) -> Json {
    format!("{}/{}", value.numer(), value.denom()).into()
}

fn text(number: Option<Decimal>) -> Option<String> {
    number.map(|number| number.to_string())
}

/// `None` if no price recurs, or if some price could not be charged to anyone.
pub fn billing_json(list: &PriceList) -> Option<Json> {
    let tariff = list.tariff;
    let recurring = tariff.prices_on(list.from).filter(|price| price.is_recurring());
    let prices: Vec<Json> = recurring.map(|price| self::price(list, price)).collect::<Option<_>>()?;
    (!prices.is_empty()).then(|| {
        json!({
            "prices": prices,
            "discounts": percentages(&tariff.discounts),
            "surcharges": percentages(&tariff.surcharges),
            "derived": derived(tariff),
            "gross_total": tariff.billing.gross_total.word(),
        })
    })
}

fn percentages(all: &Named<Discount>) -> Json {
    let each = all.values().map(|own| {
        let prices: Vec<&str> = own.prices.iter().map(|name| name.as_str()).collect();
        json!({ "label": own.label, "percent": own.percent.to_string(), "prices": prices, "when": own.when })
    });
    each.collect()
}

fn derived(tariff: &Tariff) -> Json {
    let each = tariff.quantities.iter().filter_map(|(name, quantity)| {
        let formula = tree(&quantity.formula.as_ref()?.root, &[]);
        Some(json!({ "name": name, "label": quantity.label, "formula": formula, "quantities": quantity.inputs() }))
    });
    each.collect()
}

fn price(list: &PriceList, price: &Price) -> Option<Json> {
    let is_chosen = price.rows.len() == 1
        || price.is_best
        || price.tiers.is_some()
        || price.rows.iter().all(|row| !row.when.is_empty());
    let rows: Vec<Json> = price
        .rows
        .iter()
        .map(|row| self::row(list, price, row))
        .collect::<Option<_>>()
        .filter(|_| is_chosen)?;
    let tiers = price.tiers.as_ref().filter(|_| !price.is_best);
    let limit = price.limit.as_ref().map(|limit| {
        let prices: Vec<&str> = limit.prices.iter().map(|name| name.as_str()).collect();
        json!({ "kind": limit.kind.word(), "prices": prices })
    });
    Some(json!({
        "id": price.name,
        "label": price.label,
        "when": price.when,
        "tiers": tiers.map(|tiers| json!({ "by": *tiers.by, "method": tiers.method.word() })),
        "is_best": price.is_best,
        "limit": limit,
        "started": text(price.started),
        "min_quantity": text(price.min_quantity),
        "min_amount": text(price.min_amount),
        "places": price.rounding.places,
        "gross_places": price.rounding.gross_places,
        "mode": price.rounding.mode.word(),
        "rows": rows,
    }))
}

fn row(list: &PriceList, price: &Price, row: &Row) -> Option<Json> {
    if !list.knows(row) || !price.can_charge(row) {
        return None;
    }
    let (quote, curve) = (list.quote(&row.id), list.curve(&row.id));
    let quantity = row.per.as_ref().map(|per| &list.tariff.quantities[per]);
    let factor = quantity.and_then(|quantity| row.unit.per_one(quantity.unit.as_deref()));
    let exempt_above = list.tariff.levy_exemption(row).and_then(|exemption| {
        Some(exact(exemption.above_kwh) * conversion("kWh", quantity?.unit.as_ref()?)?)
    });
    Some(json!({
        "id": row.id,
        "key": row.key().unwrap_or_default(),
        "when": row.when,
        "per": row.per,
        "above": row.above.to_string(),
        "up_to": text(row.up_to),
        "excludes_up_to": row.excludes_up_to,
        "net": text(quote.map(|quote| quote.net.decimal)),
        "gross": text(quote.map(|quote| quote.gross)),
        "is_gross": row.is_gross,
        "text": list.text(&row.id),
        "formula": curve.map(|curve| tree(&curve.formula.root, &curve.inputs)),
        "quantities": list.tariff.quantities_in(row).into_iter().filter(|_| curve.is_some()).collect::<Vec<_>>(),
        "vat_rate": row.vat.unwrap_or(list.vat).to_string(),
        "no_vat": row.no_vat,
        "quantity_factor": factor.as_ref().map(fraction),
        "euros_a_year": fraction(&row.unit.in_euros()),
        "exempt_above": exempt_above.as_ref().map(fraction),
    }))
}

fn tree(expr: &Expr, inputs: &[Input]) -> Json {
    let of = |expr: &Expr| tree(expr, inputs);
    let node =
        |operation: &str, arguments: Vec<Json>| json!({ "operation": operation, "arguments": arguments });
    match &expr.kind {
        Syntax::Number(number) => json!({ "number": fraction(&exact(*number)) }),
        Syntax::Symbol(symbol) => match inputs.iter().find(|input| input.symbol == symbol) {
            Some(input) => json!({ "number": fraction(&input.term.exact) }),
            None => json!({ "quantity": symbol.name }),
        },
        Syntax::Negative(inner) => node("-", vec![json!({ "number": "0" }), of(inner)]),
        Syntax::Brackets(inner) => of(inner),
        Syntax::Binary(operator, left, right) => node(operator.sign(), vec![of(left), of(right)]),
        Syntax::Round(inner, places, mode) => {
            json!({ "operation": mode.word(), "arguments": [of(inner)], "places": places })
        }
        Syntax::Min(arguments) => node("min", arguments.iter().map(of).collect()),
        Syntax::Max(arguments) => node("max", arguments.iter().map(of).collect()),
    }
}
