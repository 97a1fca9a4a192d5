//! What a column of a customer list can hold, and the headers that it goes by.

use super::messages::CauseWithHint;
use crate::diagnostic::Diagnostic;
use crate::message::Message;
use crate::tariff::OwnFigure;

pub(super) struct Spellings {
    pub field: Field,
    /// Two columns with such headers are a doubt that the user must settle.
    pub usual: &'static [&'static str],
    /// These count only if no column has a usual header, or one that stands earlier here.
    pub other: &'static [&'static str],
}

macro_rules! fields {
    ($($field:ident: $name:literal $(, $usual:literal)* $(| $($other:literal),+)?;)+) => {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum Field {
            $($field,)+
            Quantity(String),
            Category(String),
            /// A base price or base value of the contract's own.
            Base { figure: OwnFigure, symbol: String },
            /// Any column, by its header. See `CustomerList::column`.
            Column(String),
        }

        /// The first header is the field's name.
        pub(super) const SPELLINGS: &[Spellings] = &[$(
            Spellings { field: Field::$field, usual: &[$name $(, $usual)*], other: &[$($($other),+)?] }
        ),+];
    };
}

fields! {
    Id: "id", "Kundennummer", "Kundennr", "Kd-Nr", "customer id", "customer number"
        | "Kunden-ID", "Kunde Nr", "Kunde Nummer", "Debitorennummer", "Debitorennr", "Geschäftspartnernummer",
          "Geschäftspartnernr", "GP-Nr", "Debitor", "Abnehmernummer", "Abnehmernr", "Mitgliedsnummer", "Mitgliedsnr";
    Contract: "contract"
        | "Vertragsnummer", "Vertragsnr", "contract number", "Vertragskonto", "Vertragskontonummer", "Vertragskontonr",
          "Vertrag Nr", "Vertrag";
    Tariff: "tariff" | "Tarif", "Tarifname", "Tarifbezeichnung", "Tarifart", "Tariftyp", "Tarifgruppe", "Tarifnummer",
          "Tarifnr", "Tarifschlüssel", "Tarifcode", "Tarif-ID", "Preisblatt", "Preisregelung", "Preismodell",
          "Preisgruppe", "Produkt", "Produktname", "Produktbezeichnung";
    Greeting: "greeting" | "Briefanrede", "Anrede Brief", "Anredezeile";
    Salutation: "salutation", "Anrede" | "Anrede 1", "Adressanrede";
    Title: "title", "Titel" | "Titel 1", "Akad. Titel", "Akad. Grad";
    FirstName: "first_name", "Vorname" | "Vorname 1", "Vornamen";
    LastName: "last_name", "Nachname", "Familienname" | "Nachname 1", "Zuname";
    Name: "name", "Kundenname" | "Name 1", "Name, Vorname", "Vor- und Nachname", "Name/Firma", "Firma/Name",
          "Empfänger";
    Name2: "name_2";
    Name3: "name_3";
    SecondSalutation: "salutation_2" | "Anrede 2";
    SecondTitle: "title_2" | "Titel 2";
    SecondFirstName: "first_name_2" | "Vorname 2";
    SecondLastName: "last_name_2" | "Nachname 2";
    Company: "company", "Firma", "Firmenname" | "Firma 1", "Unternehmen";
    Addition: "addition", "Zusatz", "Adresszusatz", "c/o" | "Anschriftenzusatz";
    Street: "street", "Straße", "Str", "Straße und Hausnummer", "Anschrift"
        | "Straße, Nr", "Str. Nr", "Straße, Hausnummer", "Straße, Hausnr", "Straße und \
            Nr", "Straße/Postfach", "Adresse";
    HouseNumber: "house_number", "Hausnummer", "Hausnr" | "HNr", "Hs-Nr";
    HouseSuffix: "house_number_suffix"
        | "Hausnummernzusatz", "Hausnummerzusatz", "Hausnr-Zusatz", "HNr-Zusatz", "Nr-Zusatz", "Zusatz Hausnummer",
          "Zusatz Hausnr", "Hausnummer Ergänzung";
    PostBox: "post_box" | "Postfach", "Postfachnummer", "Postfach Nr";
    PostBoxPostcode: "post_box_postcode" | "PLZ Postfach", "Postfach PLZ";
    Postcode: "postcode", "PLZ", "Postleitzahl", "zip";
    City: "city", "Ort", "Stadt", "Wohnort";
    Town: "postcode_and_city" | "PLZ Ort", "PLZ und Ort", "Postleitzahl Ort", "Postleitzahl und Ort", "PLZ Wohnort";
    Country: "country", "Land", "Länderkennzeichen", "LKZ", "Staat";
    DeliveryStreet: "delivery_street", "Lieferstraße", "Lieferstelle", "Lieferadresse", "Lieferstelle Straße"
        | "Lieferanschrift", "Verbrauchsstelle", "Abnahmestelle";
    DeliveryHouseNumber: "delivery_house_number", "Lieferhausnummer", "Lieferstelle Hausnummer";
    DeliveryPostcode: "delivery_postcode", "Liefer-PLZ", "Lieferstelle PLZ";
    DeliveryCity: "delivery_city", "Lieferort", "Lieferstelle Ort";
    Instalment: "instalment", "Abschlag", "Abschlag alt", "Abschlag bisher", "Abschlagsbetrag", "Monatsabschlag"
        | "Alter Abschlag", "Bisheriger Abschlag", "Aktueller Abschlag", "Monatlicher Abschlag", "mtl. Abschlag";
    NewInstalment: "new_instalment" | "Abschlag neu", "Neuer Abschlag", "Abschlagsbetrag neu", "Monatsabschlag neu";
    InstalmentFrom: "instalment_from" | "Abschlag ab", "Abschlag neu ab", "Neuer Abschlag ab", "Abschlag gültig ab";
    InstalmentsAYear: "instalments" | "Abschläge pro Jahr", "Anzahl Abschläge", "Abschläge im Jahr";
    BaseDate: "base_date", "Basisdatum" | "Basisstichtag";
    SupplyFrom: "supply_from", "Lieferbeginn" | "Versorgungsbeginn", "Einzugsdatum", "Einzug";
    SupplyTo: "supply_to", "Lieferende" | "Versorgungsende", "Auszugsdatum", "Auszug";
}

impl Field {
    pub fn name(&self) -> &str {
        match self {
            Self::Quantity(name)
            | Self::Category(name)
            | Self::Column(name)
            | Self::Base { symbol: name, .. } => name,
            fixed => SPELLINGS
                .iter()
                .find(|spellings| spellings.field == *fixed)
                .map_or("", |found| found.usual[0]),
        }
    }

    pub(super) fn is_amount(&self) -> bool {
        matches!(self, Self::Quantity(_) | Self::Base { .. } | Self::Instalment | Self::NewInstalment)
    }

    pub(super) fn is_postcode(&self) -> bool {
        matches!(self, Self::Postcode | Self::PostBoxPostcode | Self::DeliveryPostcode)
    }

    /// The field for the same part of the address that is supplied.
    pub(super) fn at_delivery(&self) -> Option<Self> {
        match self {
            Self::Street => Some(Self::DeliveryStreet),
            Self::HouseNumber => Some(Self::DeliveryHouseNumber),
            Self::Postcode => Some(Self::DeliveryPostcode),
            Self::City | Self::Town => Some(Self::DeliveryCity),
            _ => None,
        }
    }
}

/// What is wrong with one row, or doubtful.
#[derive(Clone, Debug)]
pub struct Fault {
    pub field: Option<Field>,
    pub cause: Message,
}

impl Fault {
    pub fn new(field: Field, cause: impl Into<Message>) -> Self {
        Self { field: Some(field), cause: cause.into() }
    }

    pub fn of_row(cause: impl Into<Message>) -> Self {
        Self { field: None, cause: cause.into() }
    }

    pub fn from_diagnostic(field: Option<Field>, diagnostic: &Diagnostic) -> Self {
        let mut cause = diagnostic.message.clone();
        for hint in &diagnostic.hints {
            cause = CauseWithHint { cause, hint: hint.message.clone() }.into();
        }
        Self { field, cause }
    }
}
