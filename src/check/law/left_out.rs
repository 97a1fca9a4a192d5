//! What the tariff gives and the law asks for, but the sheet does not print.

use super::heat;
use crate::calc::{Calculator, PriceList};
use crate::check::mend::{self, Mend, quoted};
use crate::check::{Findings, Rule};
use crate::diagnostic::{Diagnostic, Edit, Place, Placed};
use crate::document::{Disclosure, disclosures_left_out};
use crate::message::{Message, messages};
use crate::tariff::Tariff;
use crate::tariff::keys::{DocumentKeys, Kind};

/// A section that is added goes before these.
const CLOSING_SECTIONS: [&str; 3] = ["faq", "legal", "contact"];

struct Duty {
    disclosure: Disclosure,
    rule: Rule,
    subject: Message,
    provision: &'static str,
}

pub fn check(calculator: &Calculator, list: &PriceList, findings: &mut Findings) {
    // Whoever makes the sheet reports why it cannot be made.
    let Ok(left_out) = disclosures_left_out(calculator, list.on) else { return };
    let tariff = list.tariff;
    for Duty { disclosure, rule, subject, provision } in duties(tariff) {
        if !left_out.contains(&disclosure) {
            continue;
        }
        let section = disclosure.sections()[0];
        let keys = tariff.document.as_ref();
        let place =
            keys.map_or_else(|| tariff.period_place(list.period), |keys| where_left_out(keys, section));
        let diagnostic = Diagnostic::warning(LeftOutOfSheet { subject, provision }).at(&place);
        let edit = keys.and_then(|keys| restoring(keys, section));
        findings.add(rule, section, None, diagnostic.hint_with(RestoreSection { section }, edit));
    }
}

fn duties(tariff: &Tariff) -> Vec<Duty> {
    let provisions = tariff.provisions();
    let sources = (tariff.kind == Kind::Heat).then_some(heat::SOURCES);
    let mut duties = Vec::new();
    let mut add = |disclosure, rule, subject: Message, provision: Option<&'static str>| {
        if let Some(provision) = provision {
            duties.push(Duty { disclosure, rule, subject, provision });
        }
    };
    let prices = provisions.unit_price.or(provisions.publication_in_october);
    add(Disclosure::Prices, Rule::MissingPrices, ThePriceTables {}.into(), prices);
    add(Disclosure::Components, Rule::MissingComponents, TheComponents {}.into(), provisions.components);
    add(Disclosure::Formulas, Rule::MissingFormula, TheFormulas {}.into(), provisions.clause);
    add(Disclosure::Values, Rule::MissingFormula, TheIndexValues {}.into(), provisions.clause);
    add(Disclosure::Sources, Rule::MissingSource, TheSources {}.into(), sources);
    add(Disclosure::FuelShare, Rule::MissingFuelShare, TheFuelShare {}.into(), provisions.fuel_share);
    let (losses, mix) = (provisions.network_losses, provisions.energy_mix);
    add(Disclosure::NetworkLosses, Rule::MissingNetworkLosses, TheNetworkLosses {}.into(), losses);
    add(Disclosure::PrimaryEnergyFactor, Rule::MissingPrimaryEnergyFactor, TheEnergyFactor {}.into(), mix);
    add(Disclosure::RenewableShare, Rule::MissingRenewableShare, TheRenewableShare {}.into(), mix);
    duties
}

fn where_left_out(keys: &DocumentKeys, section: &str) -> Place {
    let omitted = keys.omit.iter().find(|id| id.value == section);
    let last_chosen = keys.sections.as_ref().and_then(|ids| ids.0.last());
    omitted.or(last_chosen).map_or(&keys.place, |id| &id.place).clone()
}

fn restoring(keys: &DocumentKeys, section: &str) -> Option<Edit> {
    fn names(ids: &[Placed<String>]) -> Vec<&str> {
        ids.iter().map(|id| id.as_str()).collect()
    }
    let set = |key: &str, ids: Vec<&str>| {
        let ids: Vec<String> = ids.into_iter().map(quoted).collect();
        Mend::set(&keys.place, &["document", key], format!("[{}]", ids.join(", ")))
    };
    let mut mends = Vec::new();
    let mut omitted = names(&keys.omit);
    if omitted.contains(&section) {
        omitted.retain(|id| *id != section);
        mends.push(set("omit", omitted));
    }
    if let Some(mut chosen) = keys.sections.as_ref().map(|ids| names(&ids.0))
        && !chosen.contains(&section)
    {
        let closing = chosen.iter().position(|id| CLOSING_SECTIONS.contains(id)).unwrap_or(chosen.len());
        chosen.insert(closing, section);
        mends.push(set("sections", chosen));
    }
    mend::edit(&mends)
}

messages! {
    LeftOutOfSheet { subject: Message, provision: &'static str } {
        en: "the sheet leaves out {subject} ({provision})";
        de: "Das Preisblatt lässt {subject} aus ({provision})";
    }
    RestoreSection { section: &'static str } {
        en: "print the section `{section}`, or allow this if your website has it elsewhere";
        de: "Nehmen Sie den Abschnitt `{section}` auf. Steht die Angabe an anderer Stelle Ihrer Website, nehmen Sie \
            den Befund mit Begründung hin.";
    }
    ThePriceTables {} {
        en: "the tables of prices";
        de: "die Preistabellen";
    }
    TheComponents {} {
        en: "the components of the prices";
        de: "die Preisbestandteile";
    }
    TheFormulas {} {
        en: "the formulas";
        de: "die Formeln";
    }
    TheIndexValues {} {
        en: "the values that go into the formulas";
        de: "die Ausgangswerte der Formeln";
    }
    TheSources {} {
        en: "the sources of the indices";
        de: "die Quellen der Indizes";
    }
    TheFuelShare {} {
        en: "the fuel costs' share in the change";
        de: "den Anteil der Brennstoffkosten an der Änderung";
    }
    TheNetworkLosses {} {
        en: "the network losses";
        de: "die Netzverluste";
    }
    TheEnergyFactor {} {
        en: "the primary energy factor";
        de: "den Primärenergiefaktor";
    }
    TheRenewableShare {} {
        en: "the renewable share";
        de: "den Anteil erneuerbarer Energien";
    }
}
