//! Price sheets in BO4E, the German energy industry's JSON. What it has no field for goes into `zusatzAttribute`.

use indexmap::IndexMap;
use num_traits::One;
use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use crate::calc::{Curve, PriceList};
use crate::document::{labels, without_nulls};
use crate::formula::{Expr, Kind, Operator};
use crate::number::{Exact, MOST_PLACES, exact, fixed, places_needed};
use crate::tariff::keys::{ConcessionKeys, LevyClass, TierMethod};
use crate::tariff::{Price, Row, Time, conversion};

const VERSION: &str = "202607.1.0";

/// One `Preisblatt`, and one more for each customer group of the concession levy.
pub fn bo4e_json(list: &PriceList) -> Json {
    let mut sheets: IndexMap<Option<String>, Vec<Json>> = IndexMap::new();
    for price in list.prices() {
        let rows: Vec<&Row> = price.rows.iter().filter(|row| list.knows(row)).collect();
        for rows in rows.chunk_by(|a, b| price.tiers.is_some() && (&a.when, &a.unit) == (&b.when, &b.unit)) {
            sheets
                .entry(rows[0].concession.as_ref().map(levy_group))
                .or_default()
                .push(position(list, price, rows));
        }
    }
    let tariff = list.tariff;
    let discounts = tariff.discounts.iter().map(|(id, discount)| {
        let prices: Vec<&str> = discount.prices.iter().map(|name| name.as_str()).collect();
        json!({ "id": id, "bezeichnung": discount.label, "prozent": discount.percent.to_string(), "preise": prices, "bedingung": discount.when })
    });
    let discounts: Vec<Json> = discounts.collect();
    let sheets = sheets.into_iter().map(|(group, positions)| {
        let (kind, sector) = match group {
            Some(_) => ("PREISBLATTKONZESSIONSABGABE", Some("GAS")),
            None => (tariff.sector().bo4e_type, tariff.sector().bo4e_division),
        };
        let partner = object("GESCHAEFTSPARTNER", json!({ "organisationsname": tariff.issuer.as_ref().map(|issuer| &issuer.keys.name) }));
        object(kind, json!({
            "bezeichnung": tariff.title,
            "sparte": sector,
            "preisstatus": if list.is_provisional() { "VORLAEUFIG" } else { "ENDGUELTIG" },
            "gueltigkeit": object("ZEITRAUM", json!({ "startdatum": list.from, "enddatum": list.to })),
            "herausgeber": object("MARKTTEILNEHMER", json!({ "geschaeftspartner": partner })),
            "preispositionen": positions,
            "zusatzAttribute": attributes(json!({ "nachlaesse": (group.is_none() && !discounts.is_empty()).then_some(&discounts) })),
            "kundengruppeKA": group,
        }))
    });
    sheets.collect()
}

fn object(kind: &str, fields: Json) -> Json {
    let mut object = json!({ "_typ": kind, "_version": VERSION });
    object
        .as_object_mut()
        .into_iter()
        .zip(without_nulls(fields).as_object())
        .for_each(|(object, fields)| object.extend(fields.clone()));
    object
}

fn attributes(fields: Json) -> Json {
    without_nulls(fields)
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, value)| json!({ "name": name, "wert": value }))
        .collect()
}

fn levy_group(keys: &ConcessionKeys) -> String {
    let size = [25_000, 100_000, 500_000]
        .into_iter()
        .find(|most| keys.inhabitants.0 <= *most)
        .map_or("G_500000".into(), |most| most.to_string());
    match keys.supply {
        LevyClass::Cooking => format!("G_KOWA_{size}"),
        LevyClass::Other | LevyClass::OffPeak => format!("G_TARIF_{size}"),
        LevyClass::Special => "G_SONDERKUNDE".into(),
    }
}

fn position(list: &PriceList, price: &Price, rows: &[&Row]) -> Json {
    let (tariff, first, unit) = (list.tariff, rows[0], &rows[0].unit);
    let is_in = |unit: Option<&str>, other: &str| unit.is_some_and(|unit| conversion(unit, other).is_some());
    let kind = match unit.quantity.as_deref() {
        _ if first.concession.is_some() => "KONZESSIONS_ABGABE",
        _ if unit.is_per_energy() => "ARBEITSPREIS_WIRKARBEIT",
        measure if is_in(measure, "kW") => "LEISTUNGSPREIS_WIRKLEISTUNG",
        None if unit.time.is_some() && price.billed => "GRUNDPREIS",
        _ => "SONSTIGER_PREIS",
    };
    let reference = unit.quantity.as_deref().map(|measure| match measure {
        "W" | "Wh" | "kW" | "kWh" | "MW" | "MWh" => measure.to_uppercase(),
        "m³" => "KUBIKMETER".into(),
        _ => "STUECK".into(),
    });
    let curve = list.curve(&first.id);
    let method = match (curve, &price.tiers) {
        (Some(curve), _) => Some(if sigmoid(curve).is_some() { "SIGMOID" } else { "FUNKTIONEN" }),
        (_, Some(tiers)) => Some(match tiers.method {
            TierMethod::Steps => "STUFEN",
            TierMethod::Zones => "ZONEN",
            TierMethod::Excess => "VORZONEN_GP",
        }),
        _ => None,
    };
    let by =
        price.tiers.as_ref().map(|tiers| tiers.by.as_str()).or(tariff.quantities_in(first).first().copied());
    let measure = by.and_then(|by| tariff.quantities[by].unit.as_deref());
    let zoning = [("kWh", "WIRKARBEIT_TH"), ("kW", "LEISTUNG_TH"), ("m³", "VOLUMEN")]
        .into_iter()
        .find(|(other, _)| is_in(measure, other));
    let when: IndexMap<_, _> = price.when.iter().chain(&first.when).collect();
    let text = |number: Option<Decimal>| number.map(|number| number.to_string());
    object(
        "PREISPOSITION",
        json!({
            "leistungstyp": kind,
            "leistungsbezeichnung": if price.tiers.is_some() { price.label.clone() } else { labels::full(tariff, price, first) },
            "berechnungsmethode": method,
            "preiseinheit": if unit.in_cents { "CT" } else { "EUR" },
            "bezugsgroesse": reference,
            "zeitbasis": unit.time.map(|time| if time == Time::Year { "JAHR" } else { "MONAT" }),
            "zonungsgroesse": by.map(|_| zoning.map_or("ANZAHL", |(_, name)| name)),
            "preisstaffeln": rows.iter().map(|row| tier(list, price, row)).collect::<Vec<_>>(),
            "zusatzAttribute": attributes(json!({
                "einheit": unit.to_string(),
                "staffeleinheit": measure,
                "bedingung": (!when.is_empty()).then_some(when),
                "formel": first.formula.as_ref().map(|formula| &formula.text),
                "jeAngefangene": text(price.started),
                "mindestmenge": text(price.min_quantity),
                "mindestbetrag": text(price.min_amount),
            })),
        }),
    )
}

fn tier(list: &PriceList, price: &Price, row: &Row) -> Json {
    let quote = list.quote(&row.id);
    // BO4E writes 0-1000, 1001-2000, and what lies between belongs to the upper tier.
    let from = if row.above.is_zero() {
        row.above
    } else {
        row.above + Decimal::new(1, row.above.normalize().scale())
    };
    object(
        "PREISSTAFFEL",
        json!({
            "_id": row.id,
            "bezeichnung": labels::row(list.tariff, price, row),
            "preis": quote.map(|quote| quote.net.decimal.to_string()),
            "staffelgrenzeVon": price.tiers.as_ref().map(|_| from.to_string()),
            "staffelgrenzeBis": row.up_to.map(|bound| bound.to_string()),
            "sigmoidparameter": list.curve(&row.id).and_then(sigmoid),
            "zusatzAttribute": attributes(json!({
                "bruttopreis": quote.map(|quote| quote.gross.to_string()),
                "umsatzsteuersatz": row.vat.unwrap_or(list.vat).to_string(),
            })),
        }),
    )
}

/// The parameters of `A / (1 + (x/B)^C) + D`, with its sums in either order.
fn sigmoid(curve: &Curve) -> Option<Json> {
    fn sides(expr: &Expr, wanted: Operator) -> Option<(&Expr, &Expr)> {
        if let Kind::Binary(operator, left, right) = &expr.unbracketed().kind
            && *operator == wanted
        {
            Some((left, right))
        } else {
            None
        }
    }
    let constant = |expr: &Expr| match &expr.unbracketed().kind {
        Kind::Number(number) => Some(exact(*number)),
        Kind::Symbol(symbol) => {
            curve.inputs.iter().find(|input| input.symbol == symbol).map(|input| input.term.exact.clone())
        }
        _ => None,
    };
    let summed = |expr| {
        sides(expr, Operator::Plus)
            .and_then(|(a, b)| constant(a).map(|fixed| (fixed, b)).or(constant(b).map(|fixed| (fixed, a))))
    };
    let (d, fraction) = summed(&curve.formula.root)?;
    let (a, divisor) = sides(fraction, Operator::Over)?;
    let (_, power) = summed(divisor).filter(|(one, _)| one.is_one())?;
    let (ratio, c) = sides(power, Operator::Power)?;
    let (_, b) = sides(ratio, Operator::Over).filter(|(quantity, _)| quantity.symbol().is_some())?;
    let text = |value: Exact| fixed(&value, places_needed(&value, MOST_PLACES).unwrap_or(MOST_PLACES));
    Some(object(
        "SIGMOIDPARAMETER",
        json!({ "A": text(constant(a)?), "B": text(constant(b)?), "C": text(constant(c)?), "D": text(d) }),
    ))
}
