//! Units as headers and cells write them.

use super::field::Field;
use crate::number::{Exact, whole};
use crate::tariff::{OwnFigure, Tariff, Unit, conversion};

/// Each with its other spellings, in lower case.
const UNITS: [(&str, &[&str]); 13] = [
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
];

/// Words that make thousands or millions of the number before them, in lower case.
const MULTIPLES: [&str; 10] = ["tsd", "tausend", "mio", "millionen", "mrd", "t", "k", "t€", "k€", "teur"];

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

/// Such as `€`, `ct/kWh` or `EUR mtl.`.
fn money(typed: &str) -> Option<Unit> {
    let times = [(" mtl.", "/Monat"), (" pro ", "/"), (" je ", "/"), (" p. a.", "/a"), (" p.a.", "/a")];
    Unit::parse(&times.iter().fold(typed.to_owned(), |unit, (words, sign)| unit.replace(words, sign))).ok()
}

pub fn is_unit(typed: &str) -> bool {
    known(typed).is_some() || money(typed).is_some()
}

/// The unit in what a cell's format shows beside its number. That may be any text, such as `ca. MWh` or `geschätzt`.
pub fn in_format(text: &str) -> Option<&str> {
    let mut words = text.split([' ', '.', '(', ')', '~']);
    if is_unit(text) || words.clone().any(|word| MULTIPLES.contains(&word.to_lowercase().as_str())) {
        return Some(text);
    }
    words.find(|word| is_unit(word))
}

/// How many `to` make one `from`. `None` if they measure different things.
pub fn factor(from: &str, to: &str) -> Option<Exact> {
    if let (Some(from), Some(to)) = (money(from), money(to)) {
        // A bare currency leaves the rest unsaid. Prices are not converted, since their clause rounds in its own unit.
        let is_bare = |unit: &Unit| unit.quantity.is_none() && unit.time.is_none();
        let is_alike = from.quantity == to.quantity && (from.time == to.time || from.time.is_none());
        return (from.in_cents == to.in_cents && (is_alike || is_bare(&from) || is_bare(&to)))
            .then(|| whole(1));
    }
    match (known(from), known(to)) {
        (Some(from), Some(to)) => conversion(from, to),
        _ => (without_year(from) == without_year(to)).then(|| whole(1)),
    }
}

/// The unit that the numbers of a field are needed in.
pub fn unit_of(tariff: &Tariff, field: &Field) -> Option<String> {
    match field {
        Field::Quantity(name) => tariff.quantities.get(name)?.unit.clone(),
        Field::Base { figure: OwnFigure::BasePrice(id), .. } => {
            tariff.all_rows().filter(|(_, row)| row.id == *id).last().map(|(_, row)| row.unit.to_string())
        }
        Field::Base { figure: OwnFigure::BaseValue(name), .. } => {
            tariff.values.get(name)?.last()?.unit.clone()
        }
        Field::Instalment | Field::NewInstalment => Some("EUR/month".into()),
        _ => None,
    }
}
