//! The parts of a table of components that the sheet and the letter share.

use rust_decimal::Decimal;

use super::german;
use super::model::Cell;
use super::text::Text;
use crate::cost::Step;
use crate::tariff::Tariff;

/// Label, old, new and the change. What only one of the two periods has gets a dash in the other.
pub fn cells(label: &str, step: Step, is_compared: bool) -> Vec<Cell> {
    let figure = |amount: Option<Decimal>| amount.map_or("–".into(), german::decimal);
    let difference = Some(step.difference()).filter(|difference| !difference.is_zero());
    vec![
        Cell::new(label),
        Cell::new(is_compared.then(|| figure(step.old))),
        Cell::new(figure(step.new)),
        Cell::new(difference.filter(|_| is_compared).map(german::signed)),
    ]
}

/// Where the law has the supplier name one.
pub fn levy_source(tariff: &Tariff) -> Option<Text> {
    let lead = Text::from("Über die Umlagen informieren die Übertragungsnetzbetreiber unter ");
    Some(lead.and(Text::link(tariff.provisions().levy_source?)).and("."))
}
