//! One way in which a utility may round without saying so, and how a tariff says it.

use std::collections::HashSet;
use std::sync::Arc;

use super::step::Step;
use crate::formula::Formula;
use crate::message::{Message, messages};
use crate::number::Mode;
use crate::tariff::keys::GrossFrom;
use crate::tariff::{Meaning, Price, Rule, Tariff, Value};

#[derive(Clone, Copy)]
pub enum Change {
    RoundStep(Step),
    RoundMeans { places: u32 },
    RoundPrices(Mode),
    TakeGrossFrom(GrossFrom),
}

/// The names of what a change applies to.
pub struct Scope {
    pub prices: HashSet<String>,
    pub values: HashSet<String>,
}

impl Change {
    /// The changes of one family exclude each other.
    pub fn families(tariff: &Tariff) -> Vec<Vec<Self>> {
        let has_means = tariff.values.values().flatten().any(|value| value.series_file().is_some());
        vec![
            Step::all().into_iter().map(Self::RoundStep).collect(),
            (1..=6).filter(|_| has_means).map(|places| Self::RoundMeans { places }).collect(),
            [Mode::HalfUp, Mode::HalfEven, Mode::Down, Mode::Up].map(Self::RoundPrices).into(),
            [GrossFrom::ExactNet, GrossFrom::RoundedNet, GrossFrom::GrossParts]
                .map(Self::TakeGrossFrom)
                .into(),
        ]
    }

    pub fn description(self) -> Message {
        match self {
            Self::RoundStep(step) => step.description(),
            Self::RoundMeans { places } => RoundingMeans { places }.into(),
            Self::RoundPrices(mode) => RoundingPrices { mode }.into(),
            Self::TakeGrossFrom(GrossFrom::ExactNet) => GrossFromExactNet {}.into(),
            Self::TakeGrossFrom(GrossFrom::RoundedNet) => GrossFromRoundedNet {}.into(),
            Self::TakeGrossFrom(GrossFrom::GrossParts) => GrossFromParts {}.into(),
        }
    }

    /// Returns the lines that say the same in the tariff's file. There are none if nothing changed.
    pub fn apply(self, tariff: &mut Tariff, scope: &Scope) -> Vec<String> {
        let is_for_all = scope.prices.len() == tariff.prices.len();
        let rounding_key = |price: &Price| {
            if is_for_all { "[rounding]  ".to_owned() } else { format!("[prices.{}]  rounding.", price.name) }
        };
        let mut lines = Vec::new();
        match self {
            Self::RoundStep(step) => {
                for value in scope.values_of(tariff) {
                    if let Rule::Formula(formula) = &mut value.rule
                        && let Some(rounded) = step.in_value(formula)
                    {
                        lines.push(format!("[values.{}]  formula = \"{}\"", value.name, rounded.text));
                        *formula = Arc::new(rounded);
                    }
                }
                for price in scope.prices_of(tariff) {
                    for formula in price.rows.iter_mut().filter_map(|row| row.formula.as_mut()) {
                        if let Some(rounded) = step.in_price(formula) {
                            lines.push(format!("[prices.{}]  formula = \"{}\"", price.name, rounded.text));
                            *formula = Arc::new(rounded);
                        }
                    }
                }
            }
            Self::RoundMeans { places } => {
                for value in scope.values_of(tariff) {
                    if value.series_file().is_some() && value.places != Some(places) {
                        value.places = Some(places);
                        lines.push(format!("[values.{}]  places = {places}", value.name));
                    }
                }
            }
            Self::RoundPrices(mode) => {
                for price in scope.prices_of(tariff).filter(|price| price.rounding.mode != mode) {
                    price.rounding.mode = mode;
                    lines.push(format!("{}mode = \"{}\"", rounding_key(price), mode.word()));
                }
            }
            Self::TakeGrossFrom(GrossFrom::GrossParts) => {
                let sums = sums_of_prices(tariff);
                for price in scope.prices_of(tariff).filter(|price| sums.contains(&price.name)) {
                    if price.rounding.gross_from != GrossFrom::GrossParts {
                        price.rounding.gross_from = GrossFrom::GrossParts;
                        lines.push(format!("[prices.{}]  rounding.gross_from = \"gross-parts\"", price.name));
                    }
                }
            }
            Self::TakeGrossFrom(from) => {
                for price in scope.prices_of(tariff) {
                    if ![from, GrossFrom::GrossParts].contains(&price.rounding.gross_from) {
                        price.rounding.gross_from = from;
                        lines.push(format!("{}gross_from = \"{}\"", rounding_key(price), from.word()));
                    }
                }
            }
        }
        lines
    }
}

impl Scope {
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
    GrossFromParts {} {
        en: "adding up the gross prices of a sum's parts (gross-parts)";
        de: "brutto als Summe der einzelnen Bruttopreise (gross-parts)";
    }
}
