//! What the law asks of a sheet. This sees whether something is there, never whether a clause is valid.

pub mod dates;
mod heat;
mod left_out;
mod prices;
pub mod seasons;

use super::Findings;
use crate::calc::{Calculator, PriceList};
use crate::tariff::keys::Kind;

pub fn check<'t>(calculator: &Calculator<'t>, list: &PriceList<'t>, findings: &mut Findings) {
    prices::concession_levy(list, findings);
    if list.tariff.kind == Kind::Heat {
        heat::sources(list, findings);
        heat::elements(list, findings);
        heat::network_figures(list, findings);
    }
    prices::unit_prices(list, findings);
    prices::components(list, findings);
    left_out::check(calculator, list, findings);
    dates::check(calculator, list, findings);
    seasons::check(calculator, list, findings);
}
