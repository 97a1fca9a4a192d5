//! Units as headers and cells write them.

use crate::number::{Exact, whole};
use crate::tariff::conversion;

/// Each with its other spellings, in lower case.
const UNITS: [(&str, &[&str]); 15] = [
    ("Wh", &[]),
    ("kWh", &["kwhth", "kwh_th", "kilowattstunden"]),
    ("MWh", &["mwhth", "megawattstunden"]),
    ("GWh", &[]),
    ("GJ", &[]),
    ("W", &[]),
    ("kW", &["kwth", "kw_th", "kilowatt"]),
    ("MW", &[]),
    ("m³", &["m3", "cbm", "kubikmeter"]),
    ("m²", &["m2", "qm"]),
    ("m³/h", &["m3/h"]),
    ("l/h", &[]),
    ("l", &["liter"]),
    ("EUR", &["€", "euro", "€/monat", "eur/monat", "euro/monat", "€ mtl.", "eur mtl."]),
    ("ct", &["cent"]),
];

fn without_year(typed: &str) -> String {
    let unit = typed.to_lowercase();
    let bare = ["/a", "/jahr", "p. a.", "p.a.", "pro jahr"].iter().find_map(|year| unit.strip_suffix(year));
    bare.unwrap_or(&unit).trim().to_owned()
}

/// The usual spelling, if `typed` is a unit that utilities use.
pub fn known(typed: &str) -> Option<&'static str> {
    let typed = without_year(typed);
    let found =
        UNITS.iter().find(|(unit, others)| unit.to_lowercase() == typed || others.contains(&typed.as_str()));
    found.map(|(unit, _)| *unit)
}

/// How many `to` make one `from`. `None` if they measure different things.
pub fn factor(from: &str, to: &str) -> Option<Exact> {
    match (known(from), known(to)) {
        (Some(from), Some(to)) => conversion(from, to),
        _ => (without_year(from) == without_year(to)).then(|| whole(1)),
    }
}
