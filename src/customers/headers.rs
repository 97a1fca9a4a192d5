//! What one header means.

use indexmap::IndexMap;

use super::field::{Field, SPELLINGS};
use super::messages::NoSuchField;
use super::units;
use crate::calendar::parse_year;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::tariff::Tariff;

/// Headers for a tariff's only quantity in one of these units. The first unit that the tariff has at all counts.
const BY_UNIT: [(&[&str], &[&str], &[&str]); 2] = [
    (
        &["kWh", "m³"],
        &["Verbrauch", "Jahresverbrauch"],
        &[
            "Vorjahresverbrauch",
            "Wärmeverbrauch",
            "Wasserverbrauch",
            "Gasverbrauch",
            "Stromverbrauch",
            "Wärmemenge",
        ],
    ),
    (&["kW"], &["Leistung", "Anschlussleistung", "Anschlusswert"], &["Vertragsleistung", "Wärmeleistung"]),
];
const DELIVERY_WORDS: [&str; 6] =
    ["Lieferstelle", "Lieferadresse", "Lieferanschrift", "Verbrauchsstelle", "Abnahmestelle", "Objekt"];
/// Words after a header that leave its meaning alone. `Verbrauch (Monat)` and `Abschlag netto` mean something else.
const REMARKS: [&str; 9] = ["", "in", "pro", "je", "im", "aktuell", "bisher", "gesamt", "ca"];
const QUANTITY_REMARKS: [&str; 8] = ["vorjahr", "vj", "jahr", "jaehrlich", "p", "a", "pa", "prognose"];
const INSTALMENT_REMARKS: [&str; 4] = ["brutto", "monat", "monatlich", "mtl"];

/// Of several columns for one field, that of the first rank is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Mapped,
    Usual,
    WithRemark,
    Other(usize),
}

#[derive(Clone, Debug)]
pub struct Meaning {
    pub field: Field,
    pub rank: Rank,
    /// The unit that the header names, or what stands in brackets in its place.
    pub unit: Option<String>,
}

pub struct Headers<'t> {
    pub tariff: &'t Tariff,
    pub mapped: IndexMap<Field, String>,
    /// By plain header. The first field to claim one keeps it.
    known: IndexMap<String, (Field, Rank)>,
}

/// Without case, umlauts, spaces and punctuation.
pub fn plain(header: &str) -> String {
    let mut spelled = header.to_lowercase();
    for (letter, two) in [("ß", "ss"), ("ä", "ae"), ("ö", "oe"), ("ü", "ue")] {
        spelled = spelled.replace(letter, two);
    }
    spelled.chars().filter(|c| c.is_alphanumeric()).collect()
}

impl<'t> Headers<'t> {
    /// `mapping` gives headers by field, beyond those that the tariff gives.
    pub fn new(tariff: &'t Tariff, mapping: &[(String, String)]) -> Outcome<Self> {
        let mut labels: IndexMap<Field, &str> = IndexMap::new();
        for (name, quantity) in &tariff.quantities {
            labels.insert(Field::Quantity(name.clone()), &quantity.label);
        }
        for (name, category) in &tariff.categories {
            labels.insert(Field::Category(name.clone()), &category.label);
        }
        let fields: Vec<&Field> =
            labels.keys().chain(SPELLINGS.iter().map(|spellings| &spellings.field)).collect();
        let mut headers = Self { tariff, mapped: mapped(tariff, mapping, &fields)?, known: IndexMap::new() };
        for (field, header) in &headers.mapped {
            headers.known.entry(plain(header)).or_insert((field.clone(), Rank::Mapped));
        }
        for field in labels.keys() {
            headers.learn(field, &[field.name()], &[]);
        }
        for spellings in SPELLINGS {
            headers.learn(&spellings.field, spellings.usual, &[]);
        }
        for (field, label) in &labels {
            headers.learn(field, &[label], &[]);
        }
        for (units, usual, other) in BY_UNIT {
            let mut measured = units.iter().map(|unit| tariff.quantities_measured_in(unit));
            if let Some([(name, _)]) = measured.find(|quantities| !quantities.is_empty()).as_deref() {
                headers.learn(&Field::Quantity((*name).clone()), usual, other);
            }
        }
        for spellings in SPELLINGS {
            headers.learn(&spellings.field, &[], spellings.other);
        }
        headers.learn_delivery();
        Ok(headers)
    }

    fn learn(&mut self, field: &Field, usual: &[&str], other: &[&str]) {
        if self.mapped.contains_key(field) {
            return;
        }
        for header in usual {
            self.known.entry(plain(header)).or_insert((field.clone(), Rank::Usual));
        }
        for (position, header) in other.iter().enumerate() {
            self.known.entry(plain(header)).or_insert((field.clone(), Rank::Other(position)));
        }
    }

    /// Such as `Abnahmestelle PLZ` and `Straße Lieferstelle`.
    fn learn_delivery(&mut self) {
        for spellings in SPELLINGS {
            let Some(field) = spellings.field.at_delivery() else { continue };
            for header in spellings.usual.iter().chain(spellings.other) {
                for word in DELIVERY_WORDS {
                    self.learn(&field, &[], &[&format!("{word} {header}"), &format!("{header} {word}")]);
                }
            }
        }
    }

    pub fn meaning(&self, header: &str) -> Option<Meaning> {
        let words: Vec<&str> =
            header.split([' ', '(', ')', '[', ']', '_', ',']).filter(|word| !word.is_empty()).collect();
        // A slash parts `Verbrauch/kWh`, but not `kWh/a`.
        let words: Vec<&str> = (words.into_iter())
            .flat_map(
                |word| if units::known(word).is_some() { vec![word] } else { word.splitn(2, '/').collect() },
            )
            .collect();
        let unit = words
            .iter()
            .skip(1)
            .rev()
            .find(|word| units::known(word).is_some())
            .map(|word| (*word).to_owned());
        if let Some((field, rank)) = self.known.get(&plain(header)).filter(|_| !plain(header).is_empty()) {
            // What the user maps, or the tariff calls so, is meant even if a word in it looks like another unit.
            let is_meant = *rank == Rank::Mapped
                || matches!(field, Field::Quantity(name) if self.is_label(name, header));
            let unit = unit.filter(|unit| field.is_amount() && (!is_meant || self.fits(field, unit)));
            return Some(Meaning { field: field.clone(), rank: *rank, unit });
        }
        // No header has more words than this, and a long note must not take long.
        (1..words.len().min(8)).rev().find_map(|length| {
            let (field, rank) = self.known.get(&plain(&words[..length].concat()))?;
            self.with_remarks(field, *rank, &words[length..], header.ends_with([')', ']']))
        })
    }

    /// The meaning of a header like `Verbrauch Vorjahr (MWh)`, of which the first words name `field`.
    fn with_remarks(
        &self,
        field: &Field,
        mut rank: Rank,
        words: &[&str],
        has_brackets: bool,
    ) -> Option<Meaning> {
        if !field.is_amount() {
            return None;
        }
        let (mut unit, mut unknown) = (None, Vec::new());
        for word in words {
            if units::known(word).is_some() || self.fits(field, word) {
                unit = Some((*word).to_owned());
            } else if !is_remark(field, word) {
                unknown.push(*word);
            } else if !["", "in"].contains(&plain(word).as_str()) {
                rank = rank.max(Rank::WithRemark);
            }
        }
        if !unknown.is_empty() {
            let is_doubtful =
                matches!(field, Field::Quantity(_)) || unknown.iter().any(|word| plain(word) == "netto");
            if !has_brackets {
                return None;
            }
            rank = rank.max(Rank::WithRemark);
            unit = if is_doubtful { Some(unknown.join(" ")) } else { unit };
        }
        let field =
            unit.as_deref().and_then(|unit| self.other_consumption(field, unit)).unwrap_or(field.clone());
        Some(Meaning { field, rank, unit })
    }

    /// `Verbrauch (m³)` in a tariff that has both heat and hot water.
    fn other_consumption(&self, field: &Field, unit: &str) -> Option<Field> {
        let is_heat = self.unit_of(field).is_some_and(|own| units::factor(own, "kWh").is_some());
        match self.tariff.quantities_measured_in("m³")[..] {
            [(name, _)] if is_heat && units::known(unit) == Some("m³") => {
                Some(Field::Quantity(name.clone()))
            }
            _ => None,
        }
    }

    fn is_label(&self, quantity: &str, header: &str) -> bool {
        self.tariff.quantities.get(quantity).is_some_and(|quantity| quantity.label == header)
    }

    pub fn unit_of(&self, field: &Field) -> Option<&'t str> {
        match field {
            Field::Quantity(name) => self.tariff.quantities.get(name)?.unit.as_deref(),
            _ => field.is_amount().then_some("EUR"),
        }
    }

    pub fn fits(&self, field: &Field, unit: &str) -> bool {
        self.unit_of(field).is_some_and(|own| units::factor(unit, own).is_some())
    }
}

fn is_remark(field: &Field, word: &str) -> bool {
    let word = plain(word);
    REMARKS.contains(&word.as_str())
        || match field {
            Field::Quantity(_) => QUANTITY_REMARKS.contains(&word.as_str()) || parse_year(&word).is_some(),
            _ => INSTALMENT_REMARKS.contains(&word.as_str()),
        }
}

/// The headers that the tariff and then the user give, by field.
fn mapped(
    tariff: &Tariff,
    mapping: &[(String, String)],
    fields: &[&Field],
) -> Outcome<IndexMap<Field, String>> {
    let in_tariff = tariff.letter.iter().flat_map(|keys| &keys.columns);
    let in_tariff = in_tariff.map(|(name, header)| (name, &header.value, Some(&header.place)));
    let (mut mapped, mut report) = (IndexMap::new(), Report::default());
    for (name, header, place) in in_tariff.chain(mapping.iter().map(|(name, header)| (name, header, None))) {
        if let Some(&field) = fields.iter().find(|field| field.name() == name) {
            mapped.insert(field.clone(), header.clone());
            continue;
        }
        let mut fault = Diagnostic::error(NoSuchField { name: name.clone() });
        if let Some(place) = place {
            fault = fault.at(place);
        }
        report.push(fault.suggest(name, fields.iter().map(|field| field.name())));
    }
    report.or(mapped)
}
