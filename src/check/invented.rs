//! What is left of a starter's invented data, once the sheet no longer says that it is a sample.

use rust_decimal::Decimal;

use super::{Findings, Rule};
use crate::calc::{PriceList, Subject, Term};
use crate::diagnostic::Diagnostic;
use crate::message::{Language, messages};
use crate::tariff::starters::STARTERS;
use crate::tariff::{Tariff, Value};

// The marks that the files in `starters/` carry.
const SOURCE: &str = "Erfundene Werte";
const EMAIL: &str = "service@stadtwerke.example";
/// Network losses, primary energy factor and renewable share.
const DISCLOSURES: [&str; 3] = ["850", "0.7", "25"];

/// A banner with one of these tells the reader.
const ADMISSIONS: [&str; 3] = ["erfunden", "ausgedacht", "fiktiv"];

pub fn check(list: &PriceList, findings: &mut Findings) {
    let tariff = list.tariff;
    let banner = tariff.document.as_ref().and_then(|keys| keys.banner.as_ref());
    if banner.is_some_and(|banner| ADMISSIONS.iter().any(|word| banner.to_lowercase().contains(word))) {
        return;
    }
    let mut add = |about: &str, diagnostic: Diagnostic| {
        findings.add(Rule::InventedData, about, Some(list.from), diagnostic.hint(ReplaceOrAdmit {}));
    };
    for term in list.inputs_and_components().into_iter().map(|input| &input.term) {
        if let Subject::Value(value) | Subject::ValueBase(value) = term.subject
            && is_invented(value, term)
        {
            add(
                &value.name,
                Diagnostic::warning(InventedValue { name: value.name.clone() }).at(&value.place),
            );
        }
    }
    let names = starters_prices(tariff);
    if let Some(first) = names.first().and_then(|name| tariff.prices.get(name)?.first()) {
        add(&first.name, Diagnostic::warning(InventedPrices { names: names.clone() }).at(&first.place));
    }
    if let Some(issuer) = &tariff.issuer
        && issuer.keys.email.as_deref() == Some(EMAIL)
    {
        add("issuer", Diagnostic::warning(InventedIssuer {}).at(&issuer.keys.place));
    }
    if let Some(keys) = tariff.disclosures_on(list.from)
        && [keys.network_losses, keys.primary_energy_factor, keys.renewable_share]
            == DISCLOSURES.map(|figure| figure.parse::<Decimal>().ok())
    {
        add("disclosures", Diagnostic::warning(InventedDisclosures {}).at(&keys.place));
    }
}

/// The prices without a clause that are written exactly as in one starter. A single one may be chance.
fn starters_prices(tariff: &Tariff) -> Vec<String> {
    let prices_in = |text: &str| text.parse::<toml::Table>().ok()?.remove("prices");
    let Some(own) = prices_in(&tariff.source.text) else { return Vec::new() };
    let is_typed = |name: &&String| tariff.prices[*name].iter().all(|price| price.clauses().is_empty());
    for starter in STARTERS {
        let Some(theirs) = prices_in(&starter.tariff.text(Language::English)) else { continue };
        let is_same = |name: &&String| own.get(name).is_some_and(|keys| theirs.get(name) == Some(keys));
        let names: Vec<String> = tariff.prices.keys().filter(is_typed).filter(is_same).cloned().collect();
        if names.len() > 1 {
            return names;
        }
    }
    Vec::new()
}

/// Of a series, only the entries that went into the price count.
fn is_invented(value: &Value, term: &Term) -> bool {
    let series = value.series_file().and_then(|file| file.series.as_ref().ok());
    let mut used = term.reading().into_iter().flat_map(|reading| &reading.parts);
    value.source.as_deref() == Some(SOURCE)
        || used.any(|part| {
            series
                .and_then(|series| series.observations.get(&part.interval))
                .is_some_and(|entry| entry.provenance.source == SOURCE)
        })
}

messages! {
    InventedPrices { names: Vec<String> } {
        en: "these prices are still the starter's invented ones: {names}";
        de: "Diese Preise sind noch die erfundenen des Musters: {names}";
    }
    InventedValue { name: String } {
        en: "`{name}` rests on invented figures, and the sheet does not say so";
        de: "`{name}` beruht auf erfundenen Zahlen, und das Preisblatt sagt das nicht";
    }
    InventedIssuer {} {
        en: "the issuer still has the starter's invented e-mail address";
        de: "Beim Unternehmen steht noch die erfundene E-Mail-Adresse aus dem Muster";
    }
    InventedDisclosures {} {
        en: "the figures on the network are still the starter's invented ones";
        de: "Die Angaben zum Netz sind noch die erfundenen aus dem Muster";
    }
    ReplaceOrAdmit {} {
        en: "put in your own data with its source; until then keep `banner = \"Muster mit erfundenen Zahlen.\"` \
            under [document]";
        de: "Tragen Sie Ihre eigenen Angaben mit ihrer Quelle ein. Lassen Sie bis dahin `banner = \"Muster mit \
            erfundenen Zahlen.\"` unter [document] stehen.";
        form: "Tragen Sie Ihre eigenen Angaben mit ihrer Quelle ein. Schreiben Sie bis dahin „Muster mit erfundenen \
               Zahlen“ in den Hinweis im Kasten.";
    }
}
