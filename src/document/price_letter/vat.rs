//! What a letter says of VAT. Only the rates of the reader's own prices count.

use indexmap::IndexSet;

use super::Case;
use crate::calc::PriceList;
use crate::cost::{Position, Standing};
use crate::document::german::{self, Change};
use crate::document::model::Block;
use crate::document::nouns;

/// The rates in the gross prices.
pub fn contained(case: &Case) -> Option<String> {
    let priced = || current(case).filter_map(|position| Some((position, position.new?.vat)));
    let rates: IndexSet<String> = priced().filter_map(|(_, rate)| rate.map(german::rate)).collect();
    let untaxed: Vec<&Position> =
        priced().filter(|(_, rate)| rate.is_none()).map(|(position, _)| position).collect();
    let taxed = format!("Die Bruttopreise enthalten {} Umsatzsteuer.", german::list(&rates, "bzw."));
    match (rates.is_empty(), untaxed.is_empty()) {
        (true, true) => None,
        (true, false) => Some("Auf diese Preise fällt keine Umsatzsteuer an.".into()),
        (false, true) => Some(taxed),
        (false, false) => Some(format!("{taxed} Auf {} fällt keine an.", names(&untaxed))),
    }
}

/// The change that the new prices hold, and those still to come while the customer is supplied in this period.
pub fn changes(case: &Case) -> Option<Block> {
    let mut sentences = Vec::new();
    let now = steps(case, |position| Some(Change { old: position.old?.vat?, new: position.new?.vat? }));
    for (change, scope) in now {
        let (old, new) = (german::rate(change.old), german::rate(change.new));
        sentences.push(format!(
            "Die Umsatzsteuer{scope} {} von {old} auf {new}.",
            change.pick("steigt", "sinkt", "")
        ));
    }
    let is_ahead =
        |list: &&PriceList| case.first_day < list.on && case.last_day.is_none_or(|last| list.on <= last);
    let mut before = case.list;
    for list in case.facts.by_vat.iter().filter(is_ahead) {
        let step = |Position { row, .. }: &Position| {
            Some(Change { old: before.vat_of(row)?, new: list.vat_of(row)? })
        };
        let stay = current(case).all(|position| position.row.is_gross || position.row.vat.is_some());
        let outcome = if stay {
            "Ihre Bruttopreise bleiben gleich"
        } else {
            "das ist in den Bruttobeträgen oben nicht enthalten"
        };
        for (change, scope) in steps(case, step) {
            sentences.push(format!(
                "Ab dem {} beträgt die Umsatzsteuer{scope} {}; {outcome}.",
                german::long_date(list.on),
                german::rate(change.new)
            ));
        }
        before = list;
    }
    (!sentences.is_empty()).then(|| Block::paragraph(sentences.join(" ")))
}

fn current<'a, 't>(case: &'a Case<'_, 't>) -> impl Iterator<Item = &'a Position<'t>> {
    case.comparison.positions.iter().filter(|position| position.standing != Standing::Ended)
}

/// Each change of a rate, with words for the prices that it touches unless those are all.
fn steps(case: &Case, step_of: impl Fn(&Position) -> Option<Change>) -> Vec<(Change, String)> {
    let mut groups: Vec<(Change, Vec<&Position>)> = Vec::new();
    let mut known = 0;
    for position in current(case) {
        let Some(change) = step_of(position) else { continue };
        known += 1;
        match groups.iter_mut().find(|(other, _)| (other.old, other.new) == (change.old, change.new)) {
            Some((_, positions)) => positions.push(position),
            None => groups.push((change, vec![position])),
        }
    }
    groups.retain(|(change, _)| change.old != change.new);
    let scope = |touched: &[&Position]| {
        if touched.len() == known { String::new() } else { format!(" auf {}", names(touched)) }
    };
    groups.into_iter().map(|(change, touched)| (change, scope(&touched))).collect()
}

fn names(positions: &[&Position]) -> String {
    nouns::prices_as_object(positions.iter().map(|position| position.price))
}
