//! What one header means.

use indexmap::IndexMap;

use super::field::{Field, SPELLINGS};
use super::messages::NoSuchField;
use super::record::is_digits;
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
            "Jahresmenge",
            "Jahresarbeit",
            "Verbrauchsmenge",
            "Verbr.",
        ],
    ),
    (&["kW"], &["Leistung", "Anschlussleistung", "Anschlusswert"], &["Vertragsleistung", "Wärmeleistung"]),
];
const DELIVERY_WORDS: [&str; 6] =
    ["Lieferstelle", "Lieferadresse", "Lieferanschrift", "Verbrauchsstelle", "Abnahmestelle", "Objekt"];
const BILLING_WORDS: [&str; 5] =
    ["Rechnung", "Rechnungs", "Rechnungsanschrift", "Rechnungsadresse", "Postanschrift"];
/// These are units even in `VerbrauchMWh` and `MWh 2025`.
const JOINED_UNITS: [&str; 8] = ["kWh", "MWh", "GWh", "KWH", "MWH", "GJ", "kW", "KW"];
const BASE_WORDS: [&str; 3] = ["Basis", "Basiswert", "Basispreis"];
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
    /// An empty header keeps a field from being read.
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
        for (name, quantity) in tariff.given_quantities() {
            labels.insert(Field::Quantity(name.clone()), &quantity.label);
        }
        for (name, category) in &tariff.categories {
            labels.insert(Field::Category(name.clone()), &category.label);
        }
        let mut bases: IndexMap<Field, &str> = IndexMap::new();
        for (figure, label) in tariff.replaceable_bases() {
            bases.insert(Field::Base { symbol: figure.symbol(), figure }, label);
        }
        let fields: Vec<&Field> = labels
            .keys()
            .chain(bases.keys())
            .chain(SPELLINGS.iter().map(|spellings| &spellings.field))
            .collect();
        let mut headers = Self { tariff, mapped: mapped(tariff, mapping, &fields)?, known: IndexMap::new() };
        for (field, header) in headers.mapped.iter().filter(|(_, header)| !header.is_empty()) {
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
        for (field, label) in &bases {
            headers.learn(field, &[field.name(), &with_subscript(field.name())], &[]);
            // The rows of one price share its label.
            if !field.name().contains('.') {
                for word in BASE_WORDS {
                    headers.learn(field, &[&format!("{word} {label}"), &format!("{label} {word}")], &[]);
                }
            }
        }
        for (units, usual, other) in BY_UNIT {
            let mut measured = units.iter().map(|unit| given_in(tariff, unit));
            if let Some([name]) = measured.find(|quantities| !quantities.is_empty()).as_deref() {
                headers.learn(&Field::Quantity((*name).clone()), usual, other);
            }
        }
        for spellings in SPELLINGS {
            headers.learn(&spellings.field, &[], spellings.other);
        }
        headers.learn_delivery();
        headers.learn_billing_address();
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

    /// Such as `Rechnungsstraße` and `PLZ Rechnung`.
    fn learn_billing_address(&mut self) {
        for spellings in SPELLINGS.iter().filter(|spellings| spellings.field.at_delivery().is_some()) {
            for header in spellings.usual.iter().chain(spellings.other) {
                for word in BILLING_WORDS {
                    self.learn(
                        &spellings.field,
                        &[],
                        &[&format!("{word} {header}"), &format!("{header} {word}")],
                    );
                }
            }
        }
    }

    pub fn meaning(&self, header: &str) -> Option<Meaning> {
        let words = words_of(header);
        let unit =
            words.iter().skip(1).rev().find(|word| units::is_unit(word)).map(|word| (*word).to_owned());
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
            if units::is_unit(word) || self.fits(field, word) {
                unit = Some((*word).to_owned());
            } else if !is_remark(field, word) {
                unknown.push(*word);
            } else if !["", "in"].contains(&plain(word).as_str()) {
                rank = rank.max(Rank::WithRemark);
            }
        }
        if !unknown.is_empty() {
            let is_doubtful = matches!(field, Field::Quantity(_) | Field::Base { .. })
                || unknown.iter().any(|word| plain(word) == "netto");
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
        let is_heat = self.unit_of(field).is_some_and(|own| units::factor(&own, "kWh").is_some());
        match given_in(self.tariff, "m³")[..] {
            [name] if is_heat && units::known(unit) == Some("m³") => Some(Field::Quantity(name.clone())),
            _ => None,
        }
    }

    fn is_label(&self, quantity: &str, header: &str) -> bool {
        self.tariff.quantities.get(quantity).is_some_and(|quantity| quantity.label == header)
    }

    pub fn unit_of(&self, field: &Field) -> Option<String> {
        units::unit_of(self.tariff, field)
    }

    pub fn fits(&self, field: &Field, unit: &str) -> bool {
        self.unit_of(field).is_some_and(|own| units::factor(unit, &own).is_some())
    }
}

/// The quantities in `unit`, or a multiple of it, that are not worked out from others.
fn given_in<'t>(tariff: &'t Tariff, unit: &str) -> Vec<&'t String> {
    tariff.quantities_measured_in(unit).into_iter().map(|(name, _)| name).collect()
}

/// With a unit as a word of its own, and never as the first.
fn words_of(header: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for word in header.split([' ', '(', ')', '[', ']', '_', ',']).filter(|word| !word.is_empty()) {
        let joined = JOINED_UNITS.iter().find(|unit| word.ends_with(*unit) && !word.contains('/'));
        match joined {
            _ if units::is_unit(word) => words.push(word),
            Some(unit) => words.extend([&word[..word.len() - unit.len()], unit]),
            // A slash parts `Verbrauch/kWh`, but not `kWh/a`.
            None => words.extend(word.splitn(2, '/')),
        }
    }
    if words.first().is_some_and(|word| JOINED_UNITS.contains(word)) {
        let unit = words.remove(0);
        if words.is_empty() {
            words.push("");
        }
        words.push(unit);
    }
    words
}

/// `GP₀` for `GP0`.
fn with_subscript(symbol: &str) -> String {
    symbol.strip_suffix('0').map_or(symbol.to_owned(), |name| format!("{name}₀"))
}

/// `2025`, or the `26` of `2025/26`.
fn is_year_or_season(word: &str) -> bool {
    parse_year(word).is_some() || (word.len() == 2 && ("20"..="99").contains(&word) && is_digits(word))
}

fn is_remark(field: &Field, word: &str) -> bool {
    let word = plain(word);
    REMARKS.contains(&word.as_str())
        || match field {
            Field::Quantity(_) => QUANTITY_REMARKS.contains(&word.as_str()) || is_year_or_season(&word),
            // The tariff says whether a base price is net or gross, and a header that says so too may disagree.
            Field::Base { .. } => false,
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
