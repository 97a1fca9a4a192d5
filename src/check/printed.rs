//! Compares the calculation with figures that were published elsewhere.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::conventions::{self, Printed, Sides};
use super::{Findings, Rule};
use crate::calc::{Calculator, PriceList};
use crate::diagnostic::{Diagnostic, Place};
use crate::message::{Job, Message, Remedy, messages};

pub fn check(calculator: &Calculator, lists: &[PriceList], findings: &mut Findings) {
    // What the tariff allows to differ says nothing about its rounding.
    let (mut evidence, mut differing) = (Vec::new(), Vec::new());
    let mut open: Vec<(Printed, Date, Diagnostic)> = Vec::new();
    for list in lists {
        let Some(entry) = list.tariff.timeline.starting_entry(list.period) else { continue };
        for (id, figures) in &entry.printed.0 {
            let sides = Sides { net: figures.0.first().copied(), gross: figures.0.get(1).copied() };
            let printed = Printed { id, period: list.period, sides };
            let is_allowed = findings.allowance(Rule::PrintedMismatch, id, Some(list.from)).is_some();
            if !is_allowed {
                evidence.push(printed);
            }
            let Some(diagnostic) = mismatch(calculator, printed, list.from, &figures.place) else { continue };
            if is_allowed {
                findings.add(Rule::PrintedMismatch, id, Some(list.from), diagnostic);
            } else {
                differing.push(printed);
                open.push((printed, list.from, diagnostic));
            }
        }
    }
    if let Some((printed, from, last)) = open.pop() {
        let advice = conventions::advice(calculator.tariff, &differing, &evidence);
        open.push((printed, from, advice.into_iter().fold(last, Diagnostic::hint)));
    }
    for (printed, from, diagnostic) in open {
        findings.add(Rule::PrintedMismatch, printed.id, Some(from), diagnostic);
    }
}

fn mismatch(calculator: &Calculator, printed: Printed, from: Date, place: &Place) -> Option<Diagnostic> {
    let id = printed.id.to_owned();
    let message: Message = match printed.calculated(calculator) {
        Some(sides) if sides == printed.sides => return None,
        Some(sides) => {
            PrintedDiffers { id, from, printed: named(printed.sides), calculated: named(sides) }.into()
        }
        None => PrintedNotCalculable { id, from, printed: named(printed.sides) }.into(),
    };
    Some(Diagnostic::error(message).at(place).hint(SeeEachStep { id: printed.id.to_owned() }))
}

fn named(sides: Sides) -> Vec<Message> {
    let net = sides.net.map(|figure| NetFigure { figure }.into());
    let gross = sides.gross.map(|figure| GrossFigure { figure }.into());
    net.into_iter().chain(gross).collect()
}

messages! {
    PrintedDiffers { id: String, from: Date, printed: Vec<Message>, calculated: Vec<Message> } {
        en: "`{id}` from {from} is printed as {printed}, but calculates to {calculated}";
        de: "`{id}` ab dem {from} ist mit {printed} abgedruckt; die Berechnung ergibt {calculated}";
    }
    PrintedNotCalculable { id: String, from: Date, printed: Vec<Message> } {
        en: "`{id}` from {from} is printed as {printed}, but cannot be calculated";
        de: "`{id}` ab dem {from} ist mit {printed} abgedruckt, lässt sich aber nicht berechnen";
    }
    NetFigure { figure: Decimal } {
        en: "{figure} net";
        de: "{figure} netto";
    }
    GrossFigure { figure: Decimal } {
        en: "{figure} gross";
        de: "{figure} brutto";
    }
    SeeEachStep { id: String } {
        en: "`preisblatt explain` shows each step for {id}";
        de: "`preisblatt explain` zeigt jeden Rechenschritt für {id}.";
        remedy: Remedy::Run(Job::Explain { price: id.clone() });
    }
}
