//! The figures that own text and templates can name. What does not exist is left out, so that naming it is an error.

use serde_json::{Map, Value as Json, json};

use super::facts::Facts;
use super::german::{self, Change, with_unit};
use super::labels;
use crate::calc::{Quote, Subject};
use crate::calendar::day_before;
use crate::cost::Cost;

pub fn data(facts: &Facts) -> Json {
    let (tariff, list) = (facts.tariff, &facts.list);
    let issuer = tariff.issuer.as_ref().map(|issuer| &issuer.keys).map(|keys| {
        json!({ "name": keys.name, "street": keys.street, "postcode": keys.postcode, "city": keys.city,
                "phone": keys.phone, "email": keys.email, "website": keys.website })
    });
    let examples = facts.examples.iter().map(|example| {
        let entry = totals(&example.cost, example.previous.as_ref());
        (example.id.to_owned(), merged(entry, json!({ "label": example.label })))
    });
    let discounts = tariff.discounts.iter().map(|(id, discount)| {
        (id.clone(), json!({ "label": discount.label, "percent": german::rate(discount.percent) }))
    });
    without_nulls(json!({
        "title": tariff.title,
        "subtitle": tariff.subtitle,
        "issuer": issuer,
        "vat": german::rate(list.vat),
        "period": {
            "from": german::date(list.from),
            "to": list.to.map(german::date),
            "day_before": german::date(day_before(list.from)),
            "year": list.from.year().to_string(),
            "published": facts.entry().and_then(|entry| entry.published.as_deref().copied()).map(german::date),
            "provisional": list.is_provisional(),
        },
        "prices": prices(facts),
        "values": values(facts),
        "examples": examples.collect::<Map<_, _>>(),
        "discounts": discounts.collect::<Map<_, _>>(),
    }))
}

pub fn totals(cost: &Cost, previous: Option<&Cost>) -> Json {
    let amounts = |cost: &Cost| {
        let [net, vat, gross] = [cost.net, cost.vat, cost.gross].map(german::euros);
        json!({ "net": net, "vat": vat, "gross": gross })
    };
    let change = previous.map(|previous| change(Change { old: previous.gross, new: cost.gross }, "€"));
    merged(amounts(cost), json!({ "previous": previous.map(amounts), "change": change }))
}

fn change(change: Change, unit: &str) -> Json {
    json!({
        "amount": with_unit(german::decimal(change.difference().abs()), unit),
        "percent": change.percent(),
        "words": change.words(unit),
        "direction": change.pick("rise", "fall", "unchanged"),
    })
}

fn prices(facts: &Facts) -> Json {
    let entry = |quote: &Quote| {
        let unit = german::price_unit(quote.price, &quote.row.unit);
        let both = |(net, gross)| {
            let [net, gross] = [net, gross].map(|figure| with_unit(german::decimal(figure), &unit));
            json!({ "net": net, "gross": gross })
        };
        let rest = json!({
            "label": labels::full(facts.tariff, quote.price, quote.row),
            "unit": unit,
            "net_number": german::decimal(quote.net.decimal),
            "gross_number": german::decimal(quote.gross),
            "base": quote.row.base.as_ref().map(|base| with_unit(german::decimal(base.value), &unit)),
            "in_full": quote.in_full.map(both),
            "previous": facts.previous.as_ref().and_then(|previous| previous.comparable(quote)).map(both),
            "change": facts.net_change(quote).map(|step| change(step, &unit)),
        });
        merged(both((quote.net.decimal, quote.gross)), rest)
    };
    let mut prices = json!({});
    for quote in &facts.list.quotes {
        match quote.row.key() {
            Some(key) => prices[&quote.price.name][key] = entry(quote),
            None => prices[&quote.price.name] = entry(quote),
        }
    }
    prices
}

fn values(facts: &Facts) -> Json {
    let mut values = json!({});
    for value in facts.list.values_named() {
        values[&value.name]["label"] = value.label.as_str().into();
    }
    for input in facts.list.inputs() {
        let (value, key) = match input.term.subject {
            Subject::Value(value) => (value, if input.symbol.previous { "previous" } else { "value" }),
            Subject::ValueBase(value) => (value, "base"),
            _ => continue,
        };
        if values[&value.name][key].is_null() {
            values[&value.name][key] =
                with_unit(facts.figures.show(&input.term), value.unit.as_deref().unwrap_or_default()).into();
        }
    }
    values
}

pub fn merged(mut object: Json, more: Json) -> Json {
    if let (Json::Object(object), Json::Object(more)) = (&mut object, more) {
        object.extend(more);
    }
    object
}

pub fn without_nulls(value: Json) -> Json {
    match value {
        Json::Object(entries) => entries
            .into_iter()
            .filter(|(_, entry)| !entry.is_null())
            .map(|(key, entry)| (key, without_nulls(entry)))
            .collect(),
        other => other,
    }
}
