//! What only a heat supplier must state.

use rust_decimal::Decimal;

use crate::calc::PriceList;
use crate::check::{Findings, Rule};
use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};
use crate::tariff::keys::{DisclosureKeys, Element};
use crate::tariff::{self, Price, Value};

pub const SOURCES: &str = "§ 1a Abs. 1 AVBFernwärmeV";

pub fn sources(list: &PriceList, findings: &mut Findings) {
    for value in list.values_named().into_iter().filter(|value| !has_source(value)) {
        let diagnostic =
            Diagnostic::warning(ValueWithoutSource { name: value.name.clone() }).at(&value.place);
        findings.add(Rule::MissingSource, &value.name, None, diagnostic.hint(AddSourceAndLink {}));
    }
}

fn has_source(value: &Value) -> bool {
    match &value.rule {
        _ if value.source.is_some() || value.link.is_some() => true,
        tariff::Rule::Series(file) => file.series.as_ref().is_ok_and(|series| {
            series.latest().is_some_and(|(_, latest)| !latest.provenance.source.is_empty())
        }),
        tariff::Rule::Formula(_) | tariff::Rule::Count(_) | tariff::Rule::Constant(_) => true,
        tariff::Rule::None | tariff::Rule::ByYear(_) => false,
    }
}

/// The energy prices count together: a CO2 price beside the main one needs no market element of its own.
pub fn elements(list: &PriceList, findings: &mut Findings) {
    let prices: Vec<&Price> =
        list.prices().filter(|price| price.unit.is_per_energy() && !price.clauses().is_empty()).collect();
    let formulas = prices.iter().flat_map(|price| price.clauses()).map(|(formula, _)| formula);
    let values = list.tariff.values_behind(formulas, list.from);
    // A sum of typed prices is no clause.
    let Some(first) = prices.first().filter(|_| !values.is_empty()) else { return };
    let has = |element: Element| values.iter().any(|value| value.element == Some(element));
    let price = first.name.clone();
    let message: Message = match (has(Element::Cost) || has(Element::Fuel), has(Element::Market)) {
        (true, true) => return,
        (false, true) => NoCostElement { price }.into(),
        (true, false) => NoMarketElement { price }.into(),
        (false, false) => NoElementAtAll { price }.into(),
    };
    let diagnostic = Diagnostic::warning(message).at(&first.place).hint(MarkElements {});
    findings.add(Rule::MissingElement, &first.name, None, diagnostic);
}

pub fn network_figures(list: &PriceList, findings: &mut Findings) {
    let keys = list.tariff.disclosures_on(list.from);
    let place = keys.map_or_else(|| list.tariff.period_place(list.period), |keys| keys.place.clone());
    let mut add = |rule: Rule, key: &'static str, message: Message| {
        findings.add(rule, "", None, Diagnostic::warning(message).at(&place).hint(AddDisclosure { key }));
    };
    let provisions = list.tariff.provisions();
    let is_missing = |figure: fn(&DisclosureKeys) -> Option<Decimal>| keys.and_then(figure).is_none();
    if let Some(provision) = provisions.network_losses
        && is_missing(|keys| keys.network_losses)
    {
        add(Rule::MissingNetworkLosses, "network_losses", NoNetworkLosses { provision }.into());
    }
    let Some(provision) = provisions.energy_mix else { return };
    if is_missing(|keys| keys.primary_energy_factor) {
        add(
            Rule::MissingPrimaryEnergyFactor,
            "primary_energy_factor",
            NoPrimaryEnergyFactor { provision }.into(),
        );
    }
    if is_missing(|keys| keys.renewable_share) {
        add(Rule::MissingRenewableShare, "renewable_share", NoRenewableShare { provision }.into());
    }
}

messages! {
    ValueWithoutSource { name: String } {
        en: "`{name}` names no source ({SOURCES})";
        de: "Zu `{name}` fehlt die Quelle ({SOURCES})";
    }
    AddSourceAndLink {} {
        en: "add `source` with publisher, table and code, and a `link`";
        de: "Nennen Sie unter `source` Herausgeber, Tabelle und Code und unter `link` die Internetadresse.";
    }
    NoCostElement { price: String } {
        en: "the clause of `{price}` shows no cost element (§ 24 Abs. 4 Satz 1 AVBFernwärmeV)";
        de: "Die Klausel von `{price}` weist kein Kostenelement aus (§ 24 Abs. 4 Satz 1 AVBFernwärmeV)";
    }
    NoMarketElement { price: String } {
        en: "the clause of `{price}` shows no market element (§ 24 Abs. 4 Satz 1 AVBFernwärmeV)";
        de: "Die Klausel von `{price}` weist kein Marktelement aus (§ 24 Abs. 4 Satz 1 AVBFernwärmeV)";
    }
    NoElementAtAll { price: String } {
        en: "the clause of `{price}` shows no cost and no market element (§ 24 Abs. 4 Satz 1 AVBFernwärmeV)";
        de: "Die Klausel von `{price}` weist weder ein Kosten- noch ein Marktelement aus \
            (§ 24 Abs. 4 Satz 1 AVBFernwärmeV)";
    }
    MarkElements {} {
        en: "mark its values with `element = \"fuel\"`, \"cost\" or \"market\"; fuel also gives the share that Satz 3 \
            asks for";
        de: "Kennzeichnen Sie ihre Werte mit `element = \"fuel\"` (Brennstoff), \"cost\" (andere Kosten) oder \
            \"market\" (Wärmemarkt). Aus \"fuel\" ergibt sich auch der Anteil, den Satz 3 verlangt.";
        form: "Wählen Sie bei ihren Werten die „Rolle in der Klausel“.";
    }
    NoNetworkLosses { provision: &'static str } {
        en: "the sheet states no network losses ({provision})";
        de: "Das Preisblatt nennt keine Netzverluste ({provision})";
    }
    NoPrimaryEnergyFactor { provision: &'static str } {
        en: "the sheet states no primary energy factor ({provision})";
        de: "Das Preisblatt nennt keinen Primärenergiefaktor ({provision})";
    }
    NoRenewableShare { provision: &'static str } {
        en: "the sheet states no renewable share ({provision})";
        de: "Das Preisblatt nennt keinen Anteil erneuerbarer Energien ({provision})";
    }
    AddDisclosure { key: &'static str } {
        en: "add `{key}` under [disclosures], or allow this if your website has it elsewhere";
        de: "Ergänzen Sie `{key}` unter [disclosures]. Steht die Angabe an anderer Stelle Ihrer Website, nehmen Sie \
            den Befund mit Begründung hin.";
    }
}
