//! Turns what the calculation says of one customer into faults of their row.

use crate::cost::AboveLastTier;
use crate::customers::{Fault, Record};
use crate::diagnostic::Report;
use crate::message::{Choice, Message, Remedy, messages};

/// Each in the column that it is about, if it names one.
pub fn faults(record: Record, report: Report) -> Vec<Fault> {
    let mut faults = Vec::new();
    for diagnostic in report.iter() {
        let column = |name: &str| record.fields().find(|field| field.name() == name).cloned();
        let asked_for = diagnostic.hints.iter().find_map(|hint| match hint.message.remedy() {
            Some(Remedy::Choose(Choice::Figure { name })) => Some(name),
            _ => None,
        });
        let Fault { field, cause } = match asked_for {
            // The hint speaks of the command line, but here the figure belongs into the list.
            Some(name) => Fault { field: column(&name), cause: diagnostic.message.clone() },
            None => {
                let above_tiers = diagnostic.message.get::<AboveLastTier>();
                Fault::from_diagnostic(above_tiers.and_then(|fault| column(&fault.quantity)), diagnostic)
            }
        };
        let cause = match diagnostic.places.first() {
            Some((place, _)) => CauseInTariff { cause, place: place.to_string() }.into(),
            None => cause,
        };
        faults.push(Fault { field, cause });
    }
    faults
}

messages! {
    CauseInTariff { cause: Message, place: String } {
        en: "{cause} ({place})";
        de: "{cause} ({place})";
    }
}
