//! Which of the things that the law asks for a sheet really prints. `check` judges this, not the tariff's keys.

use jiff::civil::Date;

use super::facts::Facts;
use super::outline;
use crate::calc::{Calculator, Subject};
use crate::diagnostic::{Outcome, Report};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disclosure {
    Prices,
    GrossPrices,
    Formulas,
    Values,
    Sources,
    FuelShare,
    NetworkLosses,
    PrimaryEnergyFactor,
    RenewableShare,
    EmissionFactor,
    Components,
}

impl Disclosure {
    /// The ids of the sections that print it, the usual one first.
    pub fn sections(self) -> &'static [&'static str] {
        match self {
            Self::Prices | Self::GrossPrices => &["prices"],
            Self::Formulas => &["formulas", "worked"],
            Self::Values => &["data", "worked"],
            Self::Sources => &["sources", "worked"],
            Self::FuelShare => &["causes"],
            Self::NetworkLosses | Self::PrimaryEnergyFactor | Self::RenewableShare | Self::EmissionFactor => {
                &["disclosures"]
            }
            Self::Components => &["components"],
        }
    }

    pub(super) fn is_in(self, sections: &[&str]) -> bool {
        self.sections().iter().any(|id| sections.contains(id))
    }
}

/// What the tariff gives, but the sheet leaves out with its section.
pub fn disclosures_left_out(calculator: &Calculator, on: Date) -> Outcome<Vec<Disclosure>> {
    let (facts, mut report) = (Facts::new(calculator, on)?, Report::default());
    let sections = outline::order(&facts, &mut report);
    report.or(at_hand(&facts).into_iter().filter(|disclosure| !disclosure.is_in(&sections)).collect())
}

/// What a sheet with all its sections would print.
fn at_hand(facts: &Facts) -> Vec<Disclosure> {
    let inputs = facts.list.inputs();
    let values = facts.list.values_named();
    let has_values = inputs.iter().any(|input| matches!(input.term.subject, Subject::Value(_)));
    let has_sources = values.iter().any(|value| value.source.is_some() || value.link.is_some())
        || inputs
            .iter()
            .filter_map(|input| input.term.reading())
            .any(|reading| !reading.provenance.source.is_empty());
    let keys = facts.tariff.disclosures_on(facts.list.from);
    let candidates = [
        (Disclosure::Prices, true),
        (Disclosure::GrossPrices, facts.shows_gross),
        (Disclosure::Formulas, facts.has_clause() || !facts.list.curves.is_empty() || !values.is_empty()),
        (Disclosure::Values, has_values),
        (Disclosure::Sources, has_sources),
        (Disclosure::Components, facts.list.quotes.iter().any(|quote| quote.components.is_some())),
        (Disclosure::EmissionFactor, keys.is_some_and(|keys| keys.emission_factor.is_some())),
        (Disclosure::FuelShare, facts.causes.values().any(|causes| causes.fuel.is_some())),
        (Disclosure::NetworkLosses, keys.is_some_and(|keys| keys.network_losses.is_some())),
        (Disclosure::PrimaryEnergyFactor, keys.is_some_and(|keys| keys.primary_energy_factor.is_some())),
        (Disclosure::RenewableShare, keys.is_some_and(|keys| keys.renewable_share.is_some())),
    ];
    candidates.into_iter().filter(|(_, is_at_hand)| *is_at_hand).map(|(disclosure, _)| disclosure).collect()
}
