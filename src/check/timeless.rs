//! A price such as EUR/kW, which does not say whether it is due every year or once.

use super::mend::{self, Mend, quoted};
use super::{Findings, Rule};
use crate::diagnostic::{Diagnostic, Edit};
use crate::message::messages;
use crate::tariff::{Price, Row, Tariff, Time, Unit};

pub fn check<'p>(prices: impl IntoIterator<Item = &'p Price>, findings: &mut Findings) {
    let tariff = findings.tariff;
    for price in prices.into_iter().filter(|price| price.is_recurring()) {
        let Some(row) = price.rows.iter().find(|row| lacks_time(tariff, row)) else { continue };
        let annual = Unit { time: Some(Time::Year), ..row.unit.clone() };
        let once = mend::edit(&[Mend::set(&price.place, &["prices", &price.name, "once"], "true")]);
        let diagnostic =
            Diagnostic::warning(UnitLacksTime { price: price.name.clone(), unit: row.unit.clone() })
                .at(&price.place)
                .hint_with(WriteAnnualUnit { unit: annual.clone() }, made_annual(tariff, price, row, &annual))
                .hint_with(WriteOnce {}, once);
        findings.add(Rule::UnitWithoutTime, &price.name, None, diagnostic);
    }
}

/// A plain count, such as of reminders, is charged for each one and needs no time. A length or an area is not used up.
fn lacks_time(tariff: &Tariff, row: &Row) -> bool {
    let quantity = row.per.as_ref().and_then(|name| tariff.quantities.get(name));
    row.unit.time.is_none()
        && row.unit.quantity.is_some()
        && quantity.is_some_and(|quantity| {
            !quantity.accumulates || matches!(quantity.unit.as_deref(), Some("m" | "m²"))
        })
}

/// `None` where the unit is written in a row or a later version, or has a second one beside it.
fn made_annual(tariff: &Tariff, price: &Price, row: &Row, annual: &Unit) -> Option<Edit> {
    if row.unit != price.unit || price.also_in.is_some() || tariff.prices[&price.name][0].unit != price.unit {
        return None;
    }
    mend::edit(&[Mend::set(&price.place, &["prices", &price.name, "unit"], quoted(&annual.to_string()))])
}

messages! {
    UnitLacksTime { price: String, unit: Unit } {
        en: "`{price}` is in {unit} without a time, and is charged every year";
        de: "`{price}` hat die Einheit {unit} ohne Zeitangabe und wird jedes Jahr berechnet";
    }
    WriteAnnualUnit { unit: Unit } {
        en: "if that is meant, write `unit = \"{unit}\"`";
        de: "Ist das gemeint, schreiben Sie `unit = \"{unit}\"`.";
        form: "";
    }
    WriteOnce {} {
        en: "if it is due only once, add `once = true`";
        de: "Wird der Betrag nur einmal fällig, ergänzen Sie `once = true`.";
        form: "Wird der Betrag nur einmal fällig, kreuzen Sie „Einmaliges Entgelt“ an.";
    }
}
