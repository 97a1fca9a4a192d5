//! Which column holds what.

use indexmap::IndexMap;

use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::table::Row;
use crate::tariff::{Tariff, quantity_unit};

const MOST_TITLE_ROWS: usize = 30;

macro_rules! fields {
    ($($field:ident: $($header:literal),+;)+) => {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum Field {
            $($field,)+
            Quantity(String),
            Category(String),
            /// Any column, by its header. See `CustomerList::column`.
            Column(String),
        }

        /// The first header is the field's name.
        const HEADERS: &[(Field, &[&str])] = &[$((Field::$field, &[$($header),+])),+];
    };
}

fields! {
    Id: "id", "Kundennummer", "Kundennr", "Kd-Nr", "customer id", "customer number";
    Contract: "contract", "Vertragsnummer", "Vertragsnr", "Vertrag", "Vertragskonto", "contract number";
    Tariff: "tariff", "Tarif", "Tarifname", "Tarifbezeichnung", "Tarifart";
    Salutation: "salutation", "Anrede";
    Title: "title", "Titel";
    FirstName: "first_name", "Vorname";
    LastName: "last_name", "Nachname", "Familienname";
    Name: "name", "Kundenname";
    Company: "company", "Firma", "Firmenname";
    Addition: "addition", "Zusatz", "Adresszusatz", "c/o";
    Street: "street", "Straße", "Str", "Straße und Hausnummer", "Anschrift";
    HouseNumber: "house_number", "Hausnummer", "Hausnr";
    Postcode: "postcode", "PLZ", "Postleitzahl", "zip";
    City: "city", "Ort", "Stadt", "Wohnort";
    Country: "country", "Land", "Länderkennzeichen", "LKZ", "Staat";
    DeliveryStreet: "delivery_street", "Lieferstraße", "Lieferstelle", "Lieferadresse", "Lieferstelle Straße";
    DeliveryHouseNumber: "delivery_house_number", "Lieferhausnummer", "Lieferstelle Hausnummer";
    DeliveryPostcode: "delivery_postcode", "Liefer-PLZ", "Lieferstelle PLZ";
    DeliveryCity: "delivery_city", "Lieferort", "Lieferstelle Ort";
    Instalment: "instalment", "Abschlag", "Abschlag alt", "Abschlag bisher", "Abschlagsbetrag", "Monatsabschlag";
    NewInstalment: "new_instalment", "Abschlag neu", "neuer Abschlag";
    SupplyFrom: "supply_from", "Lieferbeginn";
    SupplyTo: "supply_to", "Lieferende";
}

/// German headers for a tariff's only quantity in such a unit.
const BY_UNIT: [(&str, &[&str]); 2] =
    [("kWh", &["Verbrauch", "Jahresverbrauch"]), ("kW", &["Leistung", "Anschlussleistung", "Anschlusswert"])];

impl Field {
    pub fn name(&self) -> &str {
        match self {
            Self::Quantity(name) | Self::Category(name) | Self::Column(name) => name,
            fixed => HEADERS.iter().find(|(field, _)| field == fixed).map_or("", |(_, headers)| headers[0]),
        }
    }
}

pub(super) fn plain(header: &str) -> String {
    let spelled = [("ß", "ss"), ("ä", "ae"), ("ö", "oe"), ("ü", "ue")]
        .iter()
        .fold(header.to_lowercase(), |text, (letter, two)| text.replace(letter, two));
    spelled.chars().filter(|c| c.is_alphanumeric()).collect()
}

pub fn same_unit(one: &str, other: &str) -> bool {
    let spelled = |unit: &str| {
        quantity_unit(
            &unit
                .trim_end_matches("/a")
                .trim_end_matches("/Jahr")
                .to_lowercase()
                .replace('€', "eur")
                .replace("euro", "eur"),
        )
    };
    spelled(one) == spelled(other)
}

pub struct Headers<'t> {
    tariff: &'t Tariff,
    mapped: IndexMap<Field, String>,
    /// By plain header. The first field to claim one keeps it.
    known: IndexMap<String, Field>,
}

impl<'t> Headers<'t> {
    pub fn new(tariff: &'t Tariff, mapping: &[(String, String)]) -> Outcome<Self> {
        let quantities =
            tariff.quantities.iter().map(|(name, quantity)| (Field::Quantity(name.clone()), &quantity.label));
        let own: Vec<(Field, &String)> = quantities
            .chain(
                tariff
                    .categories
                    .iter()
                    .map(|(name, category)| (Field::Category(name.clone()), &category.label)),
            )
            .collect();
        let fields = || own.iter().map(|(field, _)| field).chain(HEADERS.iter().map(|(field, _)| field));
        let in_tariff = tariff
            .letter
            .iter()
            .flat_map(|keys| &keys.columns)
            .map(|(name, header)| (name, &header.value, Some(&header.place)));
        let mapped =
            Report::all(in_tariff.chain(mapping.iter().map(|(name, header)| (name, header, None))).map(
                |(name, header, place)| {
                    let unknown = || {
                        place
                            .into_iter()
                            .fold(
                                Diagnostic::error(format!("`{name}` is no field of a customer list")),
                                Diagnostic::at,
                            )
                            .suggest(name, fields().map(Field::name))
                    };
                    fields()
                        .find(|field| field.name() == name)
                        .map(|field| (field.clone(), header.clone()))
                        .ok_or_else(unknown)
                },
            ))?;
        let mapped: IndexMap<Field, String> = mapped.into_iter().collect();

        let mut usual: Vec<(&str, Field)> = fields().map(|field| (field.name(), field.clone())).collect();
        usual.extend(
            HEADERS.iter().flat_map(|(field, headers)| headers.iter().map(|header| (*header, field.clone()))),
        );
        usual.extend(own.iter().map(|(field, label)| (label.as_str(), field.clone())));
        for (unit, headers) in BY_UNIT {
            if let [(name, _)] = tariff.quantities_measured_in(unit)[..] {
                usual.extend(headers.iter().map(|header| (*header, Field::Quantity(name.clone()))));
            }
        }
        let mut known: IndexMap<String, Field> =
            mapped.iter().map(|(field, header)| (plain(header), field.clone())).collect();
        for (header, field) in usual.into_iter().filter(|(_, field)| !mapped.contains_key(field)) {
            known.entry(plain(header)).or_insert(field);
        }
        Ok(Self { tariff, mapped, known })
    }

    /// The field, and the unit that a header like `Verbrauch (kWh)` names.
    fn field<'h>(&self, header: &'h str) -> Option<(&Field, Option<&'h str>)> {
        self.known.get(&plain(header)).map(|field| (field, None)).or_else(|| {
            let (name, unit) = header.trim_end_matches([')', ']']).rsplit_once(['(', '[', ' ', '_'])?;
            let field = self.known.get(&plain(name.trim_end().trim_end_matches(" in")))?;
            let is_unit = header.ends_with([')', ']'])
                || ["wh", "kw", "mw", "€", "eur", "euro", "m²", "m³", "m2", "m3"]
                    .iter()
                    .any(|end| unit.to_lowercase().ends_with(end));
            (is_unit && matches!(field, Field::Quantity(_) | Field::Instalment | Field::NewInstalment))
                .then_some((field, Some(unit)))
        })
    }

    /// The index of the header row, below any titles.
    pub fn find_in(&self, rows: &[Row]) -> Option<usize> {
        rows.iter()
            .take(MOST_TITLE_ROWS)
            .position(|row| row.cells.iter().filter(|cell| self.field(&cell.text).is_some()).count() >= 3)
    }

    pub fn columns(&self, file: &str, header: &Row) -> Outcome<IndexMap<Field, usize>> {
        let mut report = Report::default();
        let mut fail = |message: String, hint: String| {
            report.push(Diagnostic::error(format!("{file}, row {}: {message}", header.number)).hint(hint))
        };
        let mut columns = IndexMap::new();
        for (column, cell) in header.filled() {
            let Some((field, unit)) = self.field(&cell.text) else { continue };
            let settle = format!("name the right one with --column {}=HEADER", field.name());
            if let Some(other) = columns.insert(field.clone(), column) {
                fail(
                    format!("both `{}` and `{}` look like `{}`", header.text(other), cell.text, field.name()),
                    settle,
                );
            } else if let (Field::Quantity(name), Some(unit)) = (field, unit)
                && !self.tariff.quantities[name].unit.as_ref().is_some_and(|own| same_unit(own, unit))
            {
                let own = self.tariff.quantities[name].unit.as_deref().unwrap_or("no unit");
                fail(
                    format!("`{}` does not fit `{name}`, which has {own}", cell.text),
                    format!("convert the column; if its numbers are right, {settle}"),
                );
            }
        }
        for (field, wanted) in self.mapped.iter().filter(|(field, _)| !columns.contains_key(*field)) {
            fail(format!("there is no column `{wanted}`"), format!("it is named for `{}`", field.name()));
        }
        let has_name =
            [Field::Name, Field::LastName, Field::Company].iter().any(|field| columns.contains_key(field));
        for field in [Field::Id, Field::Street, Field::Postcode, Field::City]
            .into_iter()
            .chain((!has_name).then_some(Field::Name))
        {
            if !columns.contains_key(&field) && !self.mapped.contains_key(&field) {
                fail(
                    format!("no column holds `{}`", field.name()),
                    format!("name it with --column {}=HEADER", field.name()),
                );
            }
        }
        report.or(columns)
    }
}
