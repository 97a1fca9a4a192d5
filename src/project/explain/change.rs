//! What each cause added to the price of the period before.

use rust_decimal::Decimal;

use super::{Block, Line, verbatim};
use crate::calc::{Cause, Causes};
use crate::message::{Figure, Message, messages};
use crate::number::{fixed, whole};

pub fn block(causes: &Causes) -> Block {
    let mut lines: Vec<Line> =
        causes.parts.iter().map(|part| Line::new(name(&part.cause), part.amount)).collect();
    lines.push(Line::new(ChangeInAll {}, causes.new - causes.old));
    let footer = causes
        .fuel
        .as_ref()
        .map(|fuel| FuelShareOfChange { percent: Figure(fixed(&(&fuel.share * whole(100)), 1)) }.into());
    Block::Figures { title: ChangeTitle { old: causes.old, new: causes.new }.into(), lines, footer }
}

fn name(cause: &Cause) -> Message {
    match cause {
        Cause::Index { value, .. } => verbatim(&value.name),
        Cause::Price { price, .. } => verbatim(&price.name),
        Cause::CatchUp => CauseCatchUp {}.into(),
        Cause::Waiver => CauseWaiver {}.into(),
        Cause::Excess => CauseExcess {}.into(),
        Cause::Typed => CauseTyped {}.into(),
        Cause::Outright => CauseOutright {}.into(),
        Cause::BackToClause => CauseBackToClause {}.into(),
        Cause::NewBasePrice => CauseBasePrice {}.into(),
        Cause::NewClause => CauseNewClause {}.into(),
        Cause::RestOfClause => CauseRestOfClause {}.into(),
        Cause::Threshold => CauseThreshold {}.into(),
        Cause::VatInGross => CauseVatInGross {}.into(),
        Cause::Rounding => CauseRounding {}.into(),
    }
}

messages! {
    ChangeTitle { old: Decimal, new: Decimal } {
        en: "Change from {old} to {new}";
        de: "Änderung von {old} auf {new}";
    }
    ChangeInAll {} {
        en: "in all";
        de: "insgesamt";
    }
    FuelShareOfChange { percent: Figure } {
        en: "fuel-cost share: {percent} %";
        de: "Anteil der Brennstoffkosten: {percent} %";
    }
    CauseCatchUp {} {
        en: "caught up";
        de: "nachgeholt";
    }
    CauseWaiver {} {
        en: "waived";
        de: "Verzicht";
    }
    CauseExcess {} {
        en: "charged above the clause";
        de: "über die Klausel hinaus verlangt";
    }
    CauseTyped {} {
        en: "typed";
        de: "neu eingetragen";
    }
    CauseOutright {} {
        en: "set outright";
        de: "ohne Klausel festgesetzt";
    }
    CauseBackToClause {} {
        en: "back to the clause";
        de: "Rückkehr zur Klausel";
    }
    CauseBasePrice {} {
        en: "base price";
        de: "Basispreis";
    }
    CauseNewClause {} {
        en: "changed clause";
        de: "geänderte Klausel";
    }
    CauseRestOfClause {} {
        en: "the clause itself";
        de: "die Klausel selbst";
    }
    CauseThreshold {} {
        en: "the threshold";
        de: "Wirkung der Schwelle";
    }
    CauseVatInGross {} {
        en: "another VAT rate in the gross price";
        de: "andere Umsatzsteuer im Bruttopreis";
    }
    CauseRounding {} {
        en: "rounding";
        de: "Rundung";
    }
}
