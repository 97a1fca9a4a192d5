//! Takes stock of what a sheet prints.

use super::facts::Facts;
use super::printed::{Disclosure, Printed};
use super::sheet::Sheet;
use crate::calc::Subject;

pub(super) fn printed(sheet: &Sheet) -> Printed {
    let is_shown = |disclosure: &Disclosure| disclosure.sections().iter().any(|id| sheet.prints(id));
    Printed { left_out: at_hand(sheet).into_iter().filter(|disclosure| !is_shown(disclosure)).collect() }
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
