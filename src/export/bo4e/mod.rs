//! Price sheets in BO4E, the German energy industry's JSON. What it has no field for goes into `zusatzAttribute`.
//!
//! A reader adds up the `preispositionen` whose condition a customer meets. So a price that is only shown, or that only
//! limits others, is none of them, and one-off charges have a sheet of their own.

mod position;
mod sigmoid;
mod units;
mod words;

use indexmap::IndexMap;
use serde_json::{Map, Value as Json, json};

use crate::calc::PriceList;
use crate::document::without_nulls;
use crate::tariff::{Condition, Discount, LimitKind, Named, Price, Tariff};
use position::Position;
use words::Facet;

const VERSION: &str = "202607.1.0";

/// What sets a sheet apart from the others of its tariff.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Scope {
    /// With one option of each facet.
    Recurring(Vec<usize>),
    Once,
    Levy,
}

#[derive(Default)]
struct Preisblatt {
    positions: Vec<Json>,
    limits: Vec<Json>,
    unbilled: Vec<Json>,
}

pub fn bo4e_json(list: &PriceList) -> Json {
    let facets = words::facets(list.tariff);
    let mut sheets: IndexMap<(Scope, Option<String>), Preisblatt> = IndexMap::new();
    for position in list.prices().flat_map(|price| Position::all(list, price)) {
        let price = position.price;
        let group = position.rows[0].concession.as_ref().map(|keys| words::levy_group(list.tariff, keys));
        let scopes = match group {
            Some(_) => vec![Scope::Levy],
            None if price.once => vec![Scope::Once],
            None => choices(&facets, &position.condition()).into_iter().map(Scope::Recurring).collect(),
        };
        for scope in scopes {
            sheets.entry((scope, group.clone())).or_default().place_for(price).push(position.json());
        }
    }
    sheets.sort_by(|(one, _), _, (other, _), _| one.cmp(other));
    sheets.into_iter().map(|((scope, group), sheet)| sheet.json(list, &facets, &scope, group)).collect()
}

/// Each combination of the facets' options that can meet `condition`.
fn choices(facets: &[Facet], condition: &Condition) -> Vec<Vec<usize>> {
    let mut choices = vec![Vec::new()];
    for facet in facets {
        let is_met = |&index: &usize| {
            condition
                .get(facet.category)
                .is_none_or(|wanted| wanted.iter().any(|id| id == facet.options[index].id))
        };
        let met: Vec<usize> = (0..facet.options.len()).filter(is_met).collect();
        choices = choices
            .iter()
            .flat_map(|start| met.iter().map(move |&index| [&start[..], &[index]].concat()))
            .collect();
    }
    choices
}

impl Preisblatt {
    fn place_for(&mut self, price: &Price) -> &mut Vec<Json> {
        if !price.billed {
            &mut self.unbilled
        } else if price.limit.as_ref().is_some_and(|limit| limit.kind != LimitKind::Reduction) {
            &mut self.limits
        } else {
            &mut self.positions
        }
    }

    fn json(self, list: &PriceList, facets: &[Facet], scope: &Scope, levy_group: Option<String>) -> Json {
        let (tariff, sector) = (list.tariff, list.tariff.sector());
        let (kind, division) = match &levy_group {
            Some(group) => ("PREISBLATTKONZESSIONSABGABE", Some(words::levy_division(group))),
            None => (sector.bo4e_type, sector.bo4e_division),
        };
        let name = tariff.issuer.as_ref().map(|issuer| &issuer.keys.name);
        let partner = object("GESCHAEFTSPARTNER", json!({ "organisationsname": name }));
        let mut fields = json!({
            "bezeichnung": tariff.title,
            "sparte": division,
            "preisstatus": if list.is_provisional() { "VORLAEUFIG" } else { "ENDGUELTIG" },
            "gueltigkeit": object("ZEITRAUM", json!({ "startdatum": list.from, "enddatum": list.to })),
            "herausgeber": object("MARKTTEILNEHMER", json!({ "geschaeftspartner": partner })),
            "preispositionen": self.positions,
            "kundengruppeKA": levy_group,
        });
        let mut condition = Map::new();
        if let Scope::Recurring(choice) = scope {
            for (facet, &index) in facets.iter().zip(choice) {
                fields[facet.field] = facet.options[index].code.into();
                condition.insert(facet.category.to_owned(), json!([facet.options[index].id]));
            }
        }
        let mut more = json!({
            "bedingung": condition,
            "einmalig": *scope == Scope::Once,
            "preisgrenzen": self.limits,
            "nichtAbgerechnet": self.unbilled,
        });
        if *scope != Scope::Levy {
            more["nachlaesse"] = percentages(&tariff.discounts);
            more["zuschlaege"] = percentages(&tariff.surcharges);
            more["mengen"] = quantities(tariff);
            more["merkmale"] = categories(tariff);
            more["bruttosumme"] = tariff.billing.gross_total.word().into();
            more["jahresanteil"] = tariff.billing.annual.word().into();
            more["grundversorgung"] = tariff.basic_supply.into();
        }
        fields["zusatzAttribute"] = attributes(more);
        object(kind, fields)
    }
}

fn percentages(all: &Named<Discount>) -> Json {
    let each = all.iter().map(|(id, own)| {
        let prices: Vec<&str> = own.prices.iter().map(|name| name.as_str()).collect();
        json!({
            "id": id,
            "bezeichnung": own.label,
            "prozent": own.percent.to_string(),
            "preise": prices,
            "bedingung": own.when,
        })
    });
    each.collect()
}

fn quantities(tariff: &Tariff) -> Json {
    let each = tariff.quantities.iter().map(|(name, quantity)| {
        let fields = json!({
            "bezeichnung": quantity.label,
            "einheit": quantity.unit,
            "vorgabe": quantity.default.map(|default| default.to_string()),
            "formel": quantity.formula.as_ref().map(|formula| &formula.text),
        });
        (name.clone(), without_nulls(fields))
    });
    each.collect()
}

fn categories(tariff: &Tariff) -> Json {
    let each = tariff.categories.iter().map(|(name, category)| {
        let fields =
            json!({ "bezeichnung": category.label, "werte": category.options, "vorgabe": category.default });
        (name.clone(), without_nulls(fields))
    });
    each.collect()
}

fn object(kind: &str, fields: Json) -> Json {
    let mut object = json!({ "_typ": kind, "_version": VERSION });
    for (name, value) in fields.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null()) {
        object[name] = value.clone();
    }
    object
}

/// Leaves out what is null, false or empty.
fn attributes(fields: Json) -> Json {
    let says_something = |value: &Json| match value {
        Json::Null | Json::Bool(false) => false,
        Json::Array(items) => !items.is_empty(),
        Json::Object(entries) => !entries.is_empty(),
        _ => true,
    };
    let entries = fields.as_object().into_iter().flatten().filter(|(_, value)| says_something(value));
    entries.map(|(name, value)| json!({ "name": name, "wert": value })).collect()
}
