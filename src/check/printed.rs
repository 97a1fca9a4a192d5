//! Compares the calculation with figures that were published elsewhere.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::conventions::{self, Printed, Sides};
use super::{Findings, Rule};
use crate::calc::{Calculator, PriceList};
use crate::diagnostic::{Diagnostic, Place};
use crate::message::{Figure, Job, Message, Remedy, messages};
use crate::number::{Mode, figure, round};
use crate::tariff::{PrintedPrice, PrintedValue};

pub fn check(calculator: &Calculator, lists: &[PriceList], findings: &mut Findings) {
    // What the tariff allows to differ says nothing about its rounding.
    let (mut evidence, mut differing) = (Vec::new(), Vec::new());
    let mut open: Vec<(Printed, Date, Diagnostic)> = Vec::new();
    for list in lists {
        let Some(entry) = list.tariff.timeline.starting_entry(list.period) else { continue };
        for value in list.tariff.printed_values(entry) {
            if let Some(diagnostic) = value_mismatch(calculator, list, value) {
                findings.add(Rule::PrintedMismatch, value.name, Some(list.from), diagnostic);
            }
        }
        for PrintedPrice { id, net, gross, place } in list.tariff.printed_prices(entry) {
            let sides = Sides { net, gross };
            let printed = Printed { id, period: list.period, sides };
            let is_allowed = findings.allowance(Rule::PrintedMismatch, id, Some(list.from)).is_some();
            if !is_allowed {
                evidence.push(printed);
            }
            let Some(diagnostic) = mismatch(calculator, printed, list.from, place) else { continue };
            if is_allowed {
                findings.add(Rule::PrintedMismatch, id, Some(list.from), diagnostic);
            } else {
                differing.push(printed);
                open.push((printed, list.from, diagnostic));
            }
        }
    }
    if let Some((printed, from, last)) = open.pop() {
        open.push((printed, from, conventions::advise(last, calculator.tariff, &differing, &evidence)));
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

/// A sheet may print fewer places than it calculates with.
fn value_mismatch(calculator: &Calculator, list: &PriceList, printed: PrintedValue) -> Option<Diagnostic> {
    let PrintedValue { name, figure: printed, place } = printed;
    let (name, from) = (name.to_owned(), list.from);
    let message: Message = match calculator.value_in(&name, list.period, from) {
        Some(term) if round(&term.exact, printed.scale(), Mode::HalfUp) == Some(printed) => return None,
        Some(term) => PrintedValueDiffers { name, from, printed, calculated: figure(&term.exact, 6) }.into(),
        None => PrintedValueUnknown { name, from, printed }.into(),
    };
    Some(Diagnostic::error(message).at(place).hint(CheckWindowAndSeries {}))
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
    PrintedValueDiffers { name: String, from: Date, printed: Decimal, calculated: Figure } {
        en: "`{name}` from {from} is printed as {printed}, but calculates to {calculated}";
        de: "`{name}` ab dem {from} ist mit {printed} abgedruckt; die Berechnung ergibt {calculated}";
    }
    PrintedValueUnknown { name: String, from: Date, printed: Decimal } {
        en: "`{name}` from {from} is printed as {printed}, but cannot be calculated";
        de: "`{name}` ab dem {from} ist mit {printed} abgedruckt, lässt sich aber nicht berechnen";
    }
    CheckWindowAndSeries {} {
        en: "check its window, its rounding and its index base; the series may also have been revised since";
        de: "Prüfen Sie Zeitfenster, Rundung und Indexbasis. Vielleicht wurde die Indexreihe auch seither \
            revidiert.";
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
        form: "";
        remedy: Remedy::Run(Job::Explain { price: id.clone() });
    }
}
