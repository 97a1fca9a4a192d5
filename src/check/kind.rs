//! A tariff without a `kind` whose title names a sector. It would miss that sector's VAT and duties unnoticed.

use rust_decimal::Decimal;

use super::mend::{self, Mend, quoted};
use super::{Findings, Rule};
use crate::calc::PriceList;
use crate::diagnostic::Diagnostic;
use crate::message::messages;
use crate::tariff::keys::Kind;

/// Not Abwasser or Warmwasser, which are taxed differently.
const WATER: [&str; 3] = ["wasser", "trinkwasser", "frischwasser"];

pub fn check(list: &PriceList, findings: &mut Findings) {
    let tariff = list.tariff;
    if tariff.kind != Kind::Other {
        return;
    }
    let title = tariff.title.to_lowercase();
    let has_word =
        |start: &str| title.split(|c: char| !c.is_alphabetic()).any(|word| word.starts_with(start));
    let at_default_rate = list.quotes.iter().find(|quote| {
        quote.row.unit.quantity.as_deref() == Some("m³")
            && quote.row.vat.or(tariff.typed_vat(list.period)).is_none()
    });
    if let Some(quote) = at_default_rate.filter(|_| WATER.into_iter().any(has_word)) {
        let place = &quote.row.place;
        let edit = mend::edit(&[Mend::set(place, &["kind"], quoted("water"))]);
        let diagnostic =
            Diagnostic::warning(WaterAtStandardRate { id: quote.row.id.clone(), vat: quote.vat });
        findings.add(Rule::MissingKind, "", None, diagnostic.at(place).hint_with(WriteKindWater {}, edit));
    } else if has_word("grundversorgung") {
        let diagnostic = Diagnostic::warning(BasicSupplyUnmarked {}).at(&tariff.period_place(list.period));
        findings.add(Rule::MissingKind, "", None, diagnostic.hint(WriteKindOfSupply {}));
    }
}

messages! {
    WaterAtStandardRate { id: String, vat: Decimal } {
        en: "the title speaks of water, but `{id}` is taxed at the standard rate of {vat} %";
        de: "Der Titel nennt Wasser, doch für `{id}` gilt der allgemeine Steuersatz von {vat} %";
    }
    WriteKindWater {} {
        en: "write `kind = \"water\"` for the reduced rate, or state `vat`";
        de: "Schreiben Sie `kind = \"water\"` für den ermäßigten Satz, oder nennen Sie den Satz mit `vat`.";
        form: "Wählen Sie die Sparte „Wasser“ für den ermäßigten Satz, oder tragen Sie den Satz ein.";
    }
    BasicSupplyUnmarked {} {
        en: "the title speaks of basic supply, but the tariff has no `kind`, so its dates and duties are not checked";
        de: "Der Titel nennt die Grundversorgung, doch ohne `kind` werden ihre Fristen und Pflichtangaben nicht \
            geprüft";
    }
    WriteKindOfSupply {} {
        en: "write `kind = \"power-supply\"` or \"gas-supply\", and `basic_supply = true`";
        de: "Schreiben Sie `kind = \"power-supply\"` oder \"gas-supply\" und dazu `basic_supply = true`.";
        form: "Wählen Sie als Sparte Strom- oder Gaslieferung, und kreuzen Sie „Grundversorgung“ an.";
    }
}
