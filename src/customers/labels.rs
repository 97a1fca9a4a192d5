//! What users call the fields of a list.

use indexmap::IndexMap;

use super::field::{Field, SPELLINGS};
use crate::tariff::Tariff;

/// The tariff's quantities and categories, the fields of every list, and a contract's own bases.
pub fn labelled_fields(tariff: &Tariff) -> IndexMap<Field, String> {
    let mut fields = IndexMap::new();
    for (name, quantity) in tariff.given_quantities() {
        let unit = quantity.unit.as_ref().map(|unit| format!(" in {unit}")).unwrap_or_default();
        fields.insert(Field::Quantity(name.clone()), format!("{}{unit}", quantity.label));
    }
    for (name, category) in &tariff.categories {
        fields.insert(Field::Category(name.clone()), category.label.clone());
    }
    for spellings in SPELLINGS {
        fields.insert(spellings.field.clone(), label(&spellings.field).to_owned());
    }
    for (figure, label) in tariff.replaceable_bases() {
        let symbol = figure.symbol();
        fields.insert(
            Field::Base { symbol: symbol.clone(), figure },
            format!("Eigene Basis: {label} ({symbol})"),
        );
    }
    fields
}

/// Mostly its first German header.
fn label(field: &Field) -> &'static str {
    match field {
        Field::Tariff => "Tarif, zur Auswahl der Zeilen",
        Field::Name => "Ganzer Name",
        Field::Name2 => "Name, zweite Zeile",
        Field::Name3 => "Name, dritte Zeile",
        Field::SecondSalutation => "Anrede der zweiten Person",
        Field::SecondTitle => "Titel der zweiten Person",
        Field::SecondFirstName => "Vorname der zweiten Person",
        Field::SecondLastName => "Nachname der zweiten Person",
        Field::Addition => "Adresszusatz",
        Field::Town => "PLZ und Ort",
        Field::DeliveryStreet => "Lieferstelle: Straße",
        Field::DeliveryHouseNumber => "Lieferstelle: Hausnummer",
        Field::DeliveryPostcode => "Lieferstelle: PLZ",
        Field::DeliveryCity => "Lieferstelle: Ort",
        Field::Instalment => "Bisheriger Abschlag",
        Field::NewInstalment => "Neuer Abschlag",
        _ => {
            let own = SPELLINGS.iter().filter(|spellings| spellings.field == *field);
            let headers = own.flat_map(|spellings| spellings.usual.iter().chain(spellings.other));
            headers.copied().nth(1).unwrap_or_default()
        }
    }
}
