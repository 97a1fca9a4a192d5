//! One way in which a utility may round without saying so, and how a tariff says it.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::setting::Setting;
use super::step::Step;
use crate::formula::Formula;
use crate::message::{Message, messages};
use crate::number::Mode;
use crate::tariff::keys::GrossFrom;
use crate::tariff::{Meaning, Price, Rule, Tariff, Value};

#[derive(Clone, Copy)]
pub enum Change {
    TakePrintedPlaces,
    RoundStep(Step),
    RoundMeans { places: u32 },
    RoundPrices(Mode),
    TakeGrossFrom(GrossFrom),
    SetGrossFirst,
}

/// What a change applies to.
pub struct Scope {
    pub prices: HashSet<String>,
    pub values: HashSet<String>,
    pub gross_figures: Vec<GrossFigure>,
    /// By price.
    pub printed_places: HashMap<String, PrintedPlaces>,
}

/// The most places that any of a price's figures is printed with.
#[derive(Default)]
pub struct PrintedPlaces {
    pub net: Option<u32>,
    pub gross: Option<u32>,
}

/// The gross figure from which a row's typed net or base price may have been derived.
pub struct GrossFigure {
    pub id: String,
    pub day: Date,
    pub figure: Decimal,
}

impl Change {
    /// The changes of one family exclude each other.
    pub fn families(tariff: &Tariff) -> Vec<Vec<Self>> {
        let has_means = tariff.values.values().flatten().any(|value| value.series_file().is_some());
        vec![
            vec![Self::TakePrintedPlaces],
            Step::all().into_iter().map(Self::RoundStep).collect(),
            (1..=6).filter(|_| has_means).map(|places| Self::RoundMeans { places }).collect(),
            [Mode::HalfUp, Mode::HalfEven, Mode::Down, Mode::Up].map(Self::RoundPrices).into(),
            vec![
                Self::TakeGrossFrom(GrossFrom::ExactNet),
                Self::TakeGrossFrom(GrossFrom::RoundedNet),
                Self::TakeGrossFrom(GrossFrom::GrossParts),
                Self::SetGrossFirst,
            ],
        ]
    }

    pub fn description(self) -> Message {
        match self {
            Self::TakePrintedPlaces => PlacesAsPrinted {}.into(),
            Self::RoundStep(step) => step.description(),
            Self::RoundMeans { places } => RoundingMeans { places }.into(),
            Self::RoundPrices(mode) => RoundingPrices { mode }.into(),
            Self::TakeGrossFrom(GrossFrom::ExactNet) => GrossFromExactNet {}.into(),
            Self::TakeGrossFrom(GrossFrom::RoundedNet) => GrossFromRoundedNet {}.into(),
            Self::TakeGrossFrom(GrossFrom::GrossParts) => GrossFromParts {}.into(),
            Self::SetGrossFirst => GrossSetFirst {}.into(),
        }
    }

    /// Returns what says the same in the tariff's file. That is nothing if nothing changed.
    pub fn apply(self, tariff: &mut Tariff, scope: &Scope) -> Vec<Setting> {
        match self {
            Self::TakePrintedPlaces => take_printed_places(tariff, scope),
            Self::RoundStep(step) => round_step(step, tariff, scope),
            Self::RoundMeans { places } => round_means(places, tariff, scope),
            Self::RoundPrices(mode) => round_prices(mode, tariff, scope),
            Self::TakeGrossFrom(GrossFrom::GrossParts) => add_up_gross_parts(tariff, scope),
            Self::TakeGrossFrom(from) => take_gross_from(from, tariff, scope),
            Self::SetGrossFirst => set_gross_first(tariff, scope),
        }
    }
}

/// Only more places count: a figure with fewer may have lost a digit, or a spreadsheet has dropped its last zero.
fn take_printed_places(tariff: &mut Tariff, scope: &Scope) -> Vec<Setting> {
    let mut settings = Vec::new();
    for price in scope.prices_of(tariff) {
        let Some(printed) = scope.printed_places.get(&price.name) else { continue };
        let net = printed.net.filter(|places| *places > price.rounding.places);
        if let Some(places) = net {
            price.rounding.places = places;
            settings.push(Setting::price_places(price, "places", places));
        }
        // Left out, the places of the gross price would follow those of the net price.
        let before = price.rounding.gross_places;
        if let Some(places) = printed.gross.filter(|places| net.is_some() || *places > before) {
            price.rounding.gross_places = places.max(before);
            settings.push(Setting::price_places(price, "gross_places", places.max(before)));
        }
    }
    settings
}

fn round_step(step: Step, tariff: &mut Tariff, scope: &Scope) -> Vec<Setting> {
    let mut settings = Vec::new();
    for value in scope.values_of(tariff) {
        if let Rule::Formula(formula) = &mut value.rule
            && let Some(rounded) = step.in_value(formula)
        {
            settings.push(Setting::formula("values", &value.name, &rounded));
            *formula = Arc::new(rounded);
        }
    }
    for price in scope.prices_of(tariff) {
        for formula in price.rows.iter_mut().filter_map(|row| row.formula.as_mut()) {
            if let Some(rounded) = step.in_price(formula) {
                settings.push(Setting::formula("prices", &price.name, &rounded));
                *formula = Arc::new(rounded);
            }
        }
    }
    settings
}

fn round_means(places: u32, tariff: &mut Tariff, scope: &Scope) -> Vec<Setting> {
    let mut settings = Vec::new();
    for value in scope.values_of(tariff) {
        if value.series_file().is_some() && value.places != Some(places) {
            value.places = Some(places);
            settings.push(Setting::places(value, places));
        }
    }
    settings
}

fn round_prices(mode: Mode, tariff: &mut Tariff, scope: &Scope) -> Vec<Setting> {
    let setting = scope.rounding_setting(tariff);
    let mut settings = Vec::new();
    for price in scope.prices_of(tariff).filter(|price| price.rounding.mode != mode) {
        price.rounding.mode = mode;
        settings.push(setting(price, "mode", mode.word()));
    }
    settings
}

fn take_gross_from(from: GrossFrom, tariff: &mut Tariff, scope: &Scope) -> Vec<Setting> {
    let setting = scope.rounding_setting(tariff);
    let mut settings = Vec::new();
    for price in scope.prices_of(tariff) {
        if ![from, GrossFrom::GrossParts].contains(&price.rounding.gross_from) {
            price.rounding.gross_from = from;
            settings.push(setting(price, "gross_from", from.word()));
        }
    }
    settings
}

fn add_up_gross_parts(tariff: &mut Tariff, scope: &Scope) -> Vec<Setting> {
    let sums = sums_of_prices(tariff);
    let mut settings = Vec::new();
    for price in scope.prices_of(tariff).filter(|price| sums.contains(&price.name)) {
        if price.rounding.gross_from != GrossFrom::GrossParts {
            price.rounding.gross_from = GrossFrom::GrossParts;
            settings.push(Setting::own_rounding(price, "gross_from", GrossFrom::GrossParts.word()));
        }
    }
    settings
}

fn set_gross_first(tariff: &mut Tariff, scope: &Scope) -> Vec<Setting> {
    let mut settings = Vec::new();
    for GrossFigure { id, day, figure } in &scope.gross_figures {
        let name = id.split_once('.').map_or(id.as_str(), |(name, _)| name);
        let mut versions = tariff.prices.get_mut(name).into_iter().flatten();
        let Some(price) = versions.rfind(|price| price.from.is_none_or(|from| from <= *day)) else {
            continue;
        };
        let Some(row) = price.rows.iter_mut().find(|row| row.id == *id && !row.is_gross) else { continue };
        match (&mut row.net, &mut row.base) {
            (Some(net), _) => {
                settings.push(Setting::gross_for_net(id, &net.place, *figure));
                net.value = *figure;
            }
            (None, Some(base)) => {
                settings.extend(Setting::gross_base(id, &base.place, *figure));
                base.value = *figure;
            }
            (None, None) => continue,
        }
        row.is_gross = true;
    }
    settings
}

impl Scope {
    /// What holds for all prices is said once, for the tariff.
    fn rounding_setting(&self, tariff: &Tariff) -> fn(&Price, &str, &str) -> Setting {
        if self.prices.len() == tariff.prices.len() {
            Setting::shared_rounding
        } else {
            Setting::own_rounding
        }
    }

    fn prices_of<'t>(&self, tariff: &'t mut Tariff) -> impl Iterator<Item = &'t mut Price> {
        tariff.prices.values_mut().flatten().filter(|price| self.prices.contains(&price.name))
    }

    fn values_of<'t>(&self, tariff: &'t mut Tariff) -> impl Iterator<Item = &'t mut Value> {
        tariff.values.values_mut().flatten().filter(|value| self.values.contains(&value.name))
    }
}

/// The prices that only add up other prices, in all their rows and versions.
fn sums_of_prices(tariff: &Tariff) -> HashSet<String> {
    let adds_prices = |formula: &Formula| {
        formula.root.terms().iter().all(|term| {
            term.symbol().is_some_and(|symbol| {
                !symbol.previous && matches!(tariff.meaning(&symbol.name), Some(Meaning::Price(..)))
            })
        })
    };
    let mut sums = HashSet::new();
    for (name, versions) in &tariff.prices {
        let mut rows = versions.iter().flat_map(|price| &price.rows);
        if rows.all(|row| row.formula.as_deref().is_some_and(adds_prices)) {
            sums.insert(name.clone());
        }
    }
    sums
}

messages! {
    PlacesAsPrinted {} {
        en: "rounding prices to as many places as are printed";
        de: "Preise mit so vielen Nachkommastellen wie abgedruckt";
    }
    RoundingMeans { places: u32 } {
        en: "rounding the means to {places} places";
        de: "Mittelwerte auf {places} {} gerundet", places.plural("Stelle", "Stellen");
    }
    RoundingPrices { mode: Mode } {
        en: "rounding prices {mode}";
        de: "Preise {mode} gerundet";
    }
    GrossFromExactNet {} {
        en: "taking gross from the exact net price";
        de: "brutto aus dem ungerundeten Nettopreis";
    }
    GrossFromRoundedNet {} {
        en: "taking gross from the rounded net price";
        de: "brutto aus dem gerundeten Nettopreis";
    }
    GrossSetFirst {} {
        en: "setting the gross price first, and deriving net from it";
        de: "brutto zuerst festgelegt und netto daraus abgeleitet";
    }
    GrossFromParts {} {
        en: "adding up the gross prices of a sum's parts (gross-parts)";
        de: "brutto als Summe der einzelnen Bruttopreise";
    }
}
