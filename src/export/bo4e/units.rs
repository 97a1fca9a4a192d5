//! Our units as those that BO4E knows.

use rust_decimal::Decimal;

use crate::number::{Exact, MOST_PLACES, exact, fixed, places_needed};
use crate::tariff::{Tariff, conversion};

/// `Mengeneinheit`, by our spelling.
const QUANTITY_UNITS: [(&str, &str); 10] = [
    ("Wh", "WH"),
    ("kWh", "KWH"),
    ("MWh", "MWH"),
    ("W", "W"),
    ("kW", "KW"),
    ("MW", "MW"),
    ("m³", "KUBIKMETER"),
    ("kvarh", "KVARH"),
    ("kvar", "KVAR"),
    ("h", "STUNDE"),
];

pub fn is_in(unit: &str, other: &str) -> bool {
    conversion(unit, other).is_some()
}

/// kWh for an energy, kW for a capacity, and else the unit itself.
pub fn basic(unit: &str) -> &str {
    ["kWh", "kW"].into_iter().find(|basic| is_in(unit, basic)).unwrap_or(unit)
}

/// The unit itself if BO4E has it. A price in the unit that this gives needs no rounding.
pub fn nearest(unit: &str) -> &str {
    if QUANTITY_UNITS.iter().any(|(known, _)| *known == unit) { unit } else { basic(unit) }
}

/// Any other unit is counted in pieces.
pub fn code(unit: &str) -> &'static str {
    QUANTITY_UNITS.iter().find(|(known, _)| *known == unit).map_or("STUECK", |(_, code)| code)
}

/// `Bemessungsgroesse`: what a quantity in this unit measures.
pub fn measure(tariff: &Tariff, unit: Option<&str>) -> &'static str {
    let is_electric = tariff.sector().bo4e_division == Some("STROM");
    match unit.map(basic) {
        Some("kWh") if is_electric => "WIRKARBEIT_EL",
        Some("kWh") => "WIRKARBEIT_TH",
        Some("kW") if is_electric => "LEISTUNG_EL",
        Some("kW") => "LEISTUNG_TH",
        Some("m³" | "l") => "VOLUMEN",
        Some("m³/h" | "m3/h" | "l/h" | "l/min" | "l/s") => "VOLUMENSTROM",
        Some("h" | "h/a") => "BENUTZUNGSDAUER",
        _ => "ANZAHL",
    }
}

pub fn text(value: &Exact) -> String {
    fixed(value, places_needed(value, MOST_PLACES).unwrap_or(MOST_PLACES))
}

/// A figure that needs no converting keeps its places.
pub fn scaled(figure: Decimal, factor: &Exact) -> String {
    if num_traits::One::is_one(factor) { figure.to_string() } else { text(&(exact(figure) * factor)) }
}
