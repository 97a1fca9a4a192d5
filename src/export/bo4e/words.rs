//! What a tariff says only in its labels, as BO4E's codes.

use crate::tariff::keys::{ConcessionKeys, LevyClass};
use crate::tariff::{Levies, Price, Tariff};

/// A category that BO4E has a field of the sheet for.
pub struct Facet<'t> {
    pub field: &'static str,
    pub category: &'t str,
    pub options: Vec<FacetOption<'t>>,
}

pub struct FacetOption<'t> {
    pub id: &'t str,
    pub code: &'static str,
}

/// Each code with the words that mean it. The first that fits counts.
type Codes = &'static [(&'static str, &'static [&'static str])];

const METERING_METHODS: Codes = &[
    ("SLP", &["slp", "ohne leistungsmessung", "ohne registrierende", "ohne lastgang", "standardlastprofil"]),
    ("RLM", &["rlm", "mit leistungsmessung", "registrierende", "mit lastgang"]),
];
const LEVELS: Codes = &[
    ("MSP_NSP_UMSP", &["ms/ns", "mittel-/nieder", "mittelspannung/nieder"]),
    ("HSP_MSP_UMSP", &["hs/ms", "hoch-/mittel", "hochspannung/mittel"]),
    ("HSS_HSP_UMSP", &["hös/hs", "höchst-/hoch", "höchstspannung/hoch"]),
    ("NSP", &["niederspannung"]),
    ("MSP", &["mittelspannung"]),
    ("HSP", &["hochspannung"]),
    ("HSS", &["höchstspannung"]),
    ("ND", &["niederdruck"]),
    ("MD", &["mitteldruck"]),
    ("HD", &["hochdruck"]),
];
const METERING: Codes = &[
    ("MESSSTELLENBETRIEB", &["messstellenbetrieb"]),
    (
        "MESSPREIS",
        &["messpreis", "messentgelt", "verrechnungspreis", "zählerpreis", "zählermiete", "zählergebühr"],
    ),
];
const SERVICES: Codes = &[
    ("ENTSPERRUNG", &["entsperr", "wiederherstellung der versorgung"]),
    ("SPERRUNG", &["sperrung", "unterbrechung"]),
    ("MAHNKOSTEN", &["mahn"]),
    ("INKASSOKOSTEN", &["inkasso"]),
];

fn code(codes: Codes, text: &str) -> Option<&'static str> {
    let text = text.to_lowercase();
    codes.iter().find(|(_, words)| words.iter().any(|word| text.contains(word))).map(|(code, _)| *code)
}

/// Only a network's sheet has these fields. A category counts if each of its options has a code of its own.
pub fn facets(tariff: &Tariff) -> Vec<Facet<'_>> {
    let facet = |(field, codes): (&'static str, Codes)| {
        tariff.categories.iter().find_map(|(category, own)| {
            let options = own
                .options
                .iter()
                .map(|(id, label)| Some(FacetOption { id, code: code(codes, &format!("{id} {label}"))? }));
            let options: Vec<FacetOption> = options.collect::<Option<_>>()?;
            let is_unique =
                |option: &FacetOption| options.iter().filter(|other| other.code == option.code).count() == 1;
            options.iter().all(is_unique).then_some(Facet { field, category, options })
        })
    };
    if !tariff.sector().is_network {
        return Vec::new();
    }
    [("bilanzierungsmethode", METERING_METHODS), ("netzebene", LEVELS)]
        .into_iter()
        .filter_map(facet)
        .collect()
}

/// By the price's label, or else by the title of its table.
pub fn metering(tariff: &Tariff, price: &Price) -> Option<&'static str> {
    let is_base_price = price.label.to_lowercase().contains("grundpreis");
    let title = price.group.as_ref().and_then(|group| tariff.groups.get(group)?.title.as_ref());
    let is_metering = ["messung", "ablesung"].contains(&price.label.to_lowercase().as_str());
    if is_metering {
        return Some("MESSDIENSTLEISTUNG");
    }
    if is_base_price {
        return None;
    }
    code(METERING, &price.label).or_else(|| code(METERING, title?))
}

pub fn service(label: &str) -> Option<&'static str> {
    code(SERVICES, label)
}

/// `KundengruppeKA`.
pub fn levy_group(tariff: &Tariff, keys: &ConcessionKeys) -> String {
    let most = [25_000, 100_000, 500_000].into_iter().find(|most| keys.inhabitants.0 <= *most);
    let size = most.map_or("G_500000".into(), |most| most.to_string());
    match (tariff.sector().levies, keys.supply) {
        (Some(Levies::Power) | None, LevyClass::OffPeak) => "S_SCHWACHLAST".into(),
        (Some(Levies::Power), LevyClass::Special) => "S_SONDERKUNDE".into(),
        (Some(Levies::Power), _) => format!("S_TARIF_{size}"),
        (_, LevyClass::Cooking) => format!("G_KOWA_{size}"),
        (_, LevyClass::Special) => "G_SONDERKUNDE".into(),
        (_, LevyClass::Other | LevyClass::OffPeak) => format!("G_TARIF_{size}"),
    }
}

pub fn levy_division(group: &str) -> &'static str {
    if group.starts_with("S_") { "STROM" } else { "GAS" }
}
