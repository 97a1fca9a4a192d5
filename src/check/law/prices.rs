//! How prices must be shown, and how high a concession levy may be.

use rust_decimal::Decimal;

use crate::calc::PriceList;
use crate::check::mend::{self, Mend, quoted};
use crate::check::{Findings, Rule};
use crate::diagnostic::Diagnostic;
use crate::message::messages;
use crate::number::{exact, whole};
use crate::tariff::keys::Kind;
use crate::tariff::{Price, Unit};

const USUAL_UNIT: &str = "ct/kWh";

pub fn unit_prices(list: &PriceList, findings: &mut Findings) {
    let tariff = list.tariff;
    let Some(provision) = tariff.provisions().unit_price.filter(|_| tariff.is_for_households) else { return };
    for price in list.prices().filter(|price| !price.once && price.rows.iter().any(|row| !row.no_vat)) {
        let Some(quantity) = legal_quantity(&price.unit) else { continue };
        let is_per_quantity = |unit: &Unit| unit.quantity.as_deref() == Some(quantity);
        let has_unit = is_per_quantity(&price.unit) || price.also_in.as_ref().is_some_and(is_per_quantity);
        if has_unit && tariff.shows_gross() {
            continue;
        }
        let mut mends = Vec::new();
        if !has_unit {
            mends.push(Mend::set(&price.place, &["prices", &price.name, "also_in"], quoted(USUAL_UNIT)));
        }
        if !tariff.shows_gross() {
            mends.push(Mend::set(&price.place, &["document", "gross"], "true"));
        }
        let message = NotGrossPerUnit { price: price.name.clone(), quantity, provision };
        let diagnostic = Diagnostic::warning(message).at(&price.place);
        let diagnostic = match has_unit {
            true => diagnostic.hint_with(ShowGrossPrices {}, mend::edit(&mends)),
            false => diagnostic.hint_with(AddPricePerKwh {}, mend::edit(&mends)),
        };
        findings.add(Rule::MissingPricePerKwh, &price.name, None, diagnostic);
    }
}

/// What a price for consumption must be given per.
fn legal_quantity(unit: &Unit) -> Option<&'static str> {
    ["kWh", "m³"].into_iter().find(|quantity| unit.time.is_none() && unit.per_one(Some(quantity)).is_some())
}

pub fn components(list: &PriceList, findings: &mut Findings) {
    let Some(provision) = list.tariff.provisions().components else { return };
    let is_silent = |price: &&Price| price.rows.iter().all(|row| row.components.is_empty());
    let energy_prices = list.prices().filter(|price| price.is_recurring() && price.unit.is_per_energy());
    for price in energy_prices.filter(|price| price.limit.is_none()).filter(is_silent) {
        let diagnostic = Diagnostic::warning(NoComponentsNamed { price: price.name.clone(), provision });
        findings.add(
            Rule::MissingComponents,
            &price.name,
            None,
            diagnostic.at(&price.place).hint(NameComponents {}),
        );
    }
}

pub fn concession_levy(list: &PriceList, findings: &mut Findings) {
    // The levy that a heat supplier passes on is that on its gas.
    let sector = if list.tariff.kind == Kind::Heat { Kind::GasSupply.sector() } else { list.tariff.sector() };
    for quote in &list.quotes {
        let Some(concession) = &quote.row.concession else { continue };
        let (cap, net, unit) = (sector.levy_cap(concession), quote.net.decimal, &quote.row.unit);
        let in_cents =
            unit.per_one(Some("kWh")).map(|factor| exact(net) * unit.in_euros() * factor * whole(100));
        if in_cents.is_none_or(|cents| cents > exact(cap)) {
            let message = LevyExceedsCap { id: quote.row.id.clone(), net, unit: unit.clone(), cap };
            let diagnostic = Diagnostic::warning(message).at(&quote.row.place).hint(CheckLevyClass {});
            findings.add(Rule::LevyAboveCap, &quote.row.id, Some(list.from), diagnostic);
        }
    }
}

messages! {
    NotGrossPerUnit { price: String, quantity: &'static str, provision: &'static str } {
        en: "`{price}` is not shown gross per {quantity} ({provision})";
        de: "`{price}` steht nicht als Bruttopreis je {quantity} im Preisblatt ({provision})";
    }
    AddPricePerKwh {} {
        en: "add `also_in = \"{USUAL_UNIT}\"`, and keep gross prices in the sheet";
        de: "Ergänzen Sie `also_in = \"{USUAL_UNIT}\"`, und zeigen Sie im Preisblatt auch die Bruttopreise.";
        form: "Geben Sie dem Preis ct/kWh als zweite Einheit, und zeigen Sie auch die Bruttopreise.";
    }
    ShowGrossPrices {} {
        en: "write `gross = true` under [document]";
        de: "Schreiben Sie `gross = true` unter [document].";
        form: "Wählen Sie unter „Texte“ einen Aufbau mit Bruttopreisen.";
    }
    NoComponentsNamed { price: String, provision: &'static str } {
        en: "the sheet does not say which taxes and levies `{price}` contains ({provision})";
        de: "Das Preisblatt sagt nicht, welche Steuern, Abgaben und Umlagen `{price}` enthält ({provision})";
    }
    NameComponents {} {
        en: "enter each as a value with its unit, and name them in the price's `components`";
        de: "Legen Sie jeden Bestandteil als Wert mit Einheit an, und nennen Sie ihn beim Preis unter `components`.";
    }
    LevyExceedsCap { id: String, net: Decimal, unit: Unit, cap: Decimal } {
        en: "`{id}` is {net} {unit}, above the cap of {cap} ct/kWh (§ 2 KAV)";
        de: "`{id}` liegt mit {net} {unit} über dem Höchstbetrag von {cap} ct/kWh (§ 2 KAV)";
    }
    CheckLevyClass {} {
        en: "check the rate, the inhabitants and the kind of supply";
        de: "Prüfen Sie den Satz, die Einwohnerzahl und die Art der Belieferung.";
    }
}
