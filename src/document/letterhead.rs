//! The issuer as a page shows it, with colours that stay legible whatever the accent.

use super::model::Letterhead;
use crate::tariff::Issuer;

/// WCAG's 4.5 to 1 against the tint needs a luminance below this.
const BRIGHTEST_INK: f32 = 0.14;

impl Letterhead {
    pub fn new(issuer: &Issuer) -> Self {
        let keys = &issuer.keys;
        let town = [keys.postcode.as_deref(), keys.city.as_deref()]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ");
        let darker = |colour: &[u8; 3]| Some(colour.map(|part| part - part / 16));
        let ink = std::iter::successors(Some(issuer.accent), darker)
            .find(|colour| luminance(*colour) <= BRIGHTEST_INK);
        Self {
            name: keys.name.clone(),
            address: keys.street.iter().cloned().chain((!town.is_empty()).then_some(town)).collect(),
            contact: [&keys.phone, &keys.email, &keys.website].into_iter().flatten().cloned().collect(),
            legal: keys.legal.clone(),
            accent: hex(issuer.accent),
            ink: hex(ink.unwrap_or_default()),
            tint: hex(issuer.accent.map(|part| 255 - (255 - part) / 14)),
        }
    }
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn luminance(colour: [u8; 3]) -> f32 {
    let [red, green, blue] = colour.map(|part| ((f32::from(part) / 255.0 + 0.055) / 1.055).powf(2.4));
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}
