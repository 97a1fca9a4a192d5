//! Reads a tariff file and checks that it makes sense. `keys.rs` is the format; the rest is what it means.

mod categories;
mod components;
mod contract;
mod country;
mod declared;
mod enclosure;
mod entries;
mod fit;
mod issuer;
mod kept;
pub mod keys;
mod load;
mod meaning;
mod names;
pub mod paper;
mod prices;
mod printed;
mod quantities;
mod read;
mod renaming;
mod rows;
mod schedule;
mod sector;
pub mod starters;
mod timeline;
mod times;
mod unit;
mod values;
mod vat;
mod window;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use crate::diagnostic::{Diagnostic, Place, Placed, Report, Source};
use crate::files::ProjectFolder;
use crate::formula::Formula;
use crate::message::messages;
use country::country_name;
use kept::Keeping;
use timeline::Timeline;
use times::Hours;
use unit::quantity_unit;

pub use categories::{Category, Condition};
pub use contract::{OwnFigure, OwnTerms};
pub use country::{GERMANY, has_postcode_last, is_german_state, known_country};
pub use enclosure::Enclosure;
pub use issuer::Issuer;
pub use kept::Kept;
pub use meaning::{Meaning, price_name};
pub use prices::{Limit, LimitKind, Price};
pub use printed::{PrintedPrice, PrintedValue};
pub use quantities::Quantity;
pub use read::{Either, KeyLabel, Named, Word};
pub use rows::Row;
pub use schedule::{Every, Schedule};
pub use sector::{Lead, Levies, Notice};
pub use times::{TimeTable, Times};
pub use unit::{Time, Unit, conversion};
pub use values::{Rebase, Rule, SeriesFile, Value};
pub use vat::{Vat, with_vat};

pub const FORMAT: i32 = 1;
pub const YES: &str = "yes";
pub const NO: &str = "no";

#[derive(Clone, Debug)]
pub struct Tariff {
    pub path: PathBuf,
    pub source: Arc<Source>,
    pub project: ProjectFolder,
    pub title: String,
    pub subtitle: Option<String>,
    pub kind: keys::Kind,
    pub basic_supply: bool,
    pub is_for_households: bool,
    pub vat: Option<Decimal>,
    /// The files with values that it shares with other tariffs.
    pub included: Vec<Arc<Source>>,
    pub issuer: Option<Issuer>,
    pub billing: Billing,
    /// Each with its versions, oldest first.
    pub values: Named<Vec<Value>>,
    /// Each with its versions, oldest first.
    pub prices: Named<Vec<Price>>,
    pub quantities: Named<Quantity>,
    pub categories: Named<Category>,
    pub groups: Named<keys::GroupKeys>,
    pub discounts: Named<Discount>,
    pub surcharges: Named<Discount>,
    pub examples: Named<keys::ExampleKeys>,
    pub timeline: Timeline,
    pub document: Option<keys::DocumentKeys>,
    pub sections: Named<keys::SectionKeys>,
    pub disclosures: Option<keys::DisclosureKeys>,
    pub comparison: Option<keys::ComparisonKeys>,
    pub letter: Option<keys::LetterKeys>,
    pub allow: Vec<keys::AllowKeys>,
    /// Read only when a letter needs it.
    pub signature: Option<Placed<PathBuf>>,
    pub kept: Keeping,
    /// Prices and values with a reported fault. The calculation passes over them to find other faults.
    pub broken: HashSet<String>,
    pub has_sound_periods: bool,
    /// In the tariff of one contract: the rows whose price rests on its own terms.
    pub own_rows: HashSet<String>,
    /// In the tariff of one contract: the day as of which it reads its base values.
    pub contract_start: Option<Date>,
}

#[derive(Clone, Debug, Default)]
pub struct Billing {
    pub gross_total: keys::GrossTotal,
    pub annual: keys::AnnualSplit,
    pub consumption: keys::ConsumptionSplit,
    pub month_weights: Option<Vec<Decimal>>,
    pub vat_change: keys::VatChange,
}

/// A percentage of some prices, taken off as a discount or added as a surcharge.
#[derive(Clone, Debug)]
pub struct Discount {
    pub label: String,
    pub percent: Decimal,
    pub prices: Vec<Placed<String>>,
    pub when: Condition,
    pub text: Option<keys::Prose>,
}

impl Tariff {
    /// The file's name without its ending. It names the tariff's folders.
    pub fn name(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The tariff file, and the files that its shared values, issuer and sections come from.
    pub fn texts(&self) -> Vec<Arc<Source>> {
        let sections =
            self.sections.values().filter_map(|section| section.text.as_ref()).map(|text| &text.place);
        let mut texts = vec![Arc::clone(&self.source)];
        texts.extend(self.included.iter().cloned());
        for place in self.issuer.iter().map(|issuer| &issuer.keys.place).chain(sections) {
            if !texts.contains(&place.source) {
                texts.push(Arc::clone(&place.source));
            }
        }
        texts
    }

    /// Every file that the tariff consists of or names.
    pub fn files(&self) -> Vec<PathBuf> {
        let series = self
            .values
            .values()
            .flatten()
            .filter_map(|value| value.series_file())
            .map(|file| &file.path)
            .filter(|path| path.exists());
        let images = self
            .issuer
            .iter()
            .flat_map(|issuer| issuer.logo.iter().chain(issuer.paper.files()))
            .chain(&self.signature)
            .map(|image| &image.value);
        let texts = self.texts().into_iter().skip(1).map(|source| PathBuf::from(&source.name));
        [&self.path].into_iter().chain(series).chain(images).cloned().chain(texts).collect()
    }

    pub fn paper(&self) -> paper::Paper {
        self.issuer.as_ref().map(|issuer| issuer.paper.clone()).unwrap_or_default()
    }

    pub fn country(&self) -> String {
        let typed = self.issuer.as_ref().and_then(|issuer| issuer.keys.country.as_deref());
        typed.filter(|typed| !typed.trim().is_empty()).map_or(GERMANY.into(), country_name)
    }

    pub fn is_german(&self) -> bool {
        self.country() == GERMANY
    }

    /// Only a tariff that asks for the network layout, or for no gross prices, goes without them.
    pub fn shows_gross(&self) -> bool {
        self.document
            .as_ref()
            .is_none_or(|keys| keys.gross.unwrap_or(keys.layout != Some(keys::Layout::Network)))
    }

    /// Where the period is written, or else the top of the file.
    pub fn period_place(&self, period: usize) -> Place {
        self.timeline
            .entry(period)
            .map_or_else(|| Place::new(&self.source, 0..0), |entry| entry.from.place.clone())
    }

    pub fn disclosures_on(&self, day: Date) -> Option<&keys::DisclosureKeys> {
        let earlier = self.timeline.entries.iter().rev().filter(|entry| entry.from.value <= day);
        earlier.filter_map(|entry| entry.disclosures.as_ref()).chain(&self.disclosures).next()
    }

    /// Whether an example shows the one-off charges, and not a year.
    pub fn is_one_off(&self, example: &keys::ExampleKeys) -> bool {
        let prices = || self.prices.values().flatten();
        example.once.unwrap_or_else(|| prices().any(|price| price.once) && !prices().any(Price::is_recurring))
    }

    pub fn price_on(&self, name: &str, day: Date) -> Option<&Price> {
        let version = self.prices.get(name)?.iter().rev().find(|price| price.from <= Some(day));
        version.filter(|price| price.to.is_none_or(|to| day <= to))
    }

    pub fn prices_on(&self, day: Date) -> impl Iterator<Item = &Price> {
        self.prices.keys().filter_map(move |name| self.price_on(name, day))
    }

    pub fn row_on(&self, id: &str, day: Date) -> Option<(&Price, &Row)> {
        let price = self.price_on(price_name(id), day)?;
        Some((price, price.rows.iter().find(|row| row.id == id)?))
    }

    /// The versions of a value up to the one in force on `day`. The first is always among them.
    pub fn value_until(&self, name: &str, day: Date) -> &[Value] {
        let versions = &self.values[name];
        &versions[..versions.partition_point(|value| value.from.as_deref().copied() <= Some(day))]
    }

    /// The values that `formulas` rest on, each after those that it needs itself.
    pub fn values_behind<'f>(
        &self,
        formulas: impl IntoIterator<Item = &'f Formula>,
        day: Date,
    ) -> Vec<&Value> {
        fn add<'t>(
            tariff: &'t Tariff,
            formula: &Formula,
            day: Date,
            seen: &mut HashSet<&'t str>,
            found: &mut Vec<&'t Value>,
        ) {
            for (symbol, _) in formula.symbols() {
                if let Some(Meaning::Value(name) | Meaning::ValueBase(name)) = tariff.meaning(&symbol.name)
                    && let Some(value) = tariff.value_until(name, day).last()
                    && seen.insert(&value.name)
                {
                    value.formula().into_iter().for_each(|inner| add(tariff, inner, day, seen, found));
                    found.push(value);
                }
            }
        }
        let (mut seen, mut found) = (HashSet::new(), Vec::new());
        formulas.into_iter().for_each(|formula| add(self, formula, day, &mut seen, &mut found));
        found
    }

    pub fn schema() -> serde_json::Value {
        let mut schema = <keys::FileKeys as read::FromToml>::schema();
        schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
        schema["title"] = "preisblatt tariff".into();
        schema["required"] = serde_json::json!(["format", "title", "issuer", "prices"]);
        schema
    }
}

/// An address that is safe to link to. Anything else, such as `javascript:`, gives `None`.
pub fn web_address(text: &str) -> Option<String> {
    let text = text.trim();
    let address = if text.starts_with("www.") { format!("https://{text}") } else { text.to_owned() };
    let has_scheme = ["https://", "http://", "mailto:", "tel:"]
        .iter()
        .any(|scheme| address.to_lowercase().starts_with(scheme));
    (has_scheme && !address.contains(char::is_whitespace)).then_some(address)
}

/// Checks that a change has a date after that of the version before it.
fn later_version(
    from: Option<&Placed<Date>>,
    earlier: Option<&Placed<Date>>,
    nested: usize,
    place: &Place,
    report: &mut Report,
) -> bool {
    let fault = match (from, earlier) {
        _ if nested > 0 => Diagnostic::error(NestedChanges {}).at(place).hint(ListChangesInTurn {}),
        (None, _) => Diagnostic::error(ChangeWithoutDate {}).at(place).hint(AddFromToChange {}),
        (Some(from), Some(earlier)) if from.value <= earlier.value => Diagnostic::error(ChangesOutOfOrder {})
            .at(&from.place)
            .beside(&earlier.place, TheChangeBefore {})
            .hint(SortChanges {}),
        _ => return true,
    };
    report.push(fault);
    false
}

messages! {
    NestedChanges {} {
        en: "a change cannot have changes";
        de: "Eine Änderung kann nicht selbst Änderungen enthalten";
    }
    ListChangesInTurn {} {
        en: "list them one after the other";
        de: "Schreiben Sie die Änderungen nacheinander.";
    }
    ChangeWithoutDate {} {
        en: "this change has no date";
        de: "Diese Änderung hat kein Datum";
    }
    AddFromToChange {} {
        en: "add `from = 2027-01-01`";
        de: "Ergänzen Sie den ersten Tag, etwa `from = 2027-01-01`.";
        form: "";
    }
    ChangesOutOfOrder {} {
        en: "changes must be in the order of their dates";
        de: "Änderungen müssen nach ihrem Datum geordnet sein";
    }
    TheChangeBefore {} {
        en: "the version before";
        de: "der Stand davor";
    }
    SortChanges {} {
        en: "sort them, oldest first";
        de: "Stellen Sie die älteste Änderung an den Anfang.";
    }
}
