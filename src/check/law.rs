//! What the law asks a sheet to disclose. This sees whether something is there, never whether a clause is valid.

use super::{Findings, Rule};
use crate::calc::PriceList;
use crate::diagnostic::Diagnostic;
use crate::number::{exact, whole};
use crate::tariff::keys::{Element, Kind};
use crate::tariff::{self, Price, Value};

pub fn check(list: &PriceList, findings: &mut Findings) {
    concession_levy(list, findings);
    if list.tariff.kind == Kind::Heat {
        sources(list, findings);
        energy_prices(list, findings);
        network_figures(list, findings);
        publication(list, findings);
    }
}

fn sources(list: &PriceList, findings: &mut Findings) {
    let has_source = |value: &Value| match &value.rule {
        _ if value.source.is_some() || value.link.is_some() => true,
        tariff::Rule::Series(file) => file.series.as_ref().is_ok_and(|series| {
            series.latest().is_some_and(|(_, latest)| !latest.provenance.source.is_empty())
        }),
        tariff::Rule::Formula(_) | tariff::Rule::Count(_) | tariff::Rule::Constant(_) => true,
        tariff::Rule::None | tariff::Rule::ByYear(_) => false,
    };
    for value in list.values_named().into_iter().filter(|value| !has_source(value)) {
        let diagnostic =
            Diagnostic::warning(format!("`{}` names no source (§ 1a Abs. 1 AVBFernwärmeV)", value.name))
                .at(&value.place);
        findings.add(
            Rule::MissingSource,
            &value.name,
            None,
            diagnostic.hint("add `source` with publisher, table and code, and a `link`"),
        );
    }
}

fn energy_prices(list: &PriceList, findings: &mut Findings) {
    let tariff = list.tariff;
    let prices: Vec<&Price> = list.prices().filter(|price| price.unit.is_per_energy()).collect();
    let shows_gross = tariff.shows_gross();
    for price in &prices {
        if !shows_gross
            || [Some(&price.unit), price.also_in.as_ref()]
                .iter()
                .flatten()
                .all(|unit| unit.quantity.as_deref() != Some("kWh"))
        {
            let diagnostic =
                Diagnostic::warning(format!("`{}` is not shown gross per kWh (§ 14 PAngV)", price.name))
                    .at(&price.place);
            findings.add(
                Rule::MissingPricePerKwh,
                &price.name,
                None,
                diagnostic.hint("add `also_in = \"ct/kWh\"`, and keep gross prices in the sheet"),
            );
        }
    }
    // The energy prices count together: a CO2 price beside the main one needs no market element of its own.
    let with_clause: Vec<&Price> = prices.into_iter().filter(|price| !price.clauses().is_empty()).collect();
    let values = tariff.values_behind(
        with_clause.iter().flat_map(|price| price.clauses()).map(|(formula, _)| formula),
        list.from,
    );
    let has = |elements: &[Element]| {
        values.iter().any(|value| value.element.is_some_and(|own| elements.contains(&own)))
    };
    let lacking = [("cost", has(&[Element::Cost, Element::Fuel])), ("market", has(&[Element::Market]))];
    let lacking: Vec<&str> =
        lacking.into_iter().filter(|(_, is_there)| !is_there).map(|(name, _)| name).collect();
    if let Some(price) = with_clause.first().filter(|_| !lacking.is_empty()) {
        let message = format!(
            "the clause of `{}` shows no {} element (§ 24 Abs. 4 Satz 1 AVBFernwärmeV)",
            price.name,
            lacking.join(" and no ")
        );
        let hint = "mark its values with `element = \"fuel\"`, \"cost\" or \"market\"; fuel also gives the share that Satz 3 asks for";
        findings.add(
            Rule::MissingElement,
            &price.name,
            None,
            Diagnostic::warning(message).at(&price.place).hint(hint),
        );
    }
}

fn network_figures(list: &PriceList, findings: &mut Findings) {
    let keys = list.tariff.disclosures_on(list.from);
    for (rule, key, figure, provision) in [
        (
            Rule::MissingNetworkLosses,
            "network_losses",
            keys.and_then(|keys| keys.network_losses),
            "§ 1a Abs. 2 AVBFernwärmeV",
        ),
        (
            Rule::MissingPrimaryEnergyFactor,
            "primary_energy_factor",
            keys.and_then(|keys| keys.primary_energy_factor),
            "§ 5 Abs. 3 FFVAV",
        ),
        (
            Rule::MissingRenewableShare,
            "renewable_share",
            keys.and_then(|keys| keys.renewable_share),
            "§ 5 Abs. 3 FFVAV",
        ),
    ] {
        if figure.is_none() {
            let place = keys.map_or_else(|| list.tariff.period_place(list.period), |keys| keys.place.clone());
            let diagnostic =
                Diagnostic::warning(format!("the sheet states no {} ({provision})", key.replace('_', " ")))
                    .at(&place);
            findings.add(
                rule,
                "",
                None,
                diagnostic.hint(format!(
                    "add `{key}` under [disclosures], or allow this if your website has it elsewhere"
                )),
            );
        }
    }
}

fn publication(list: &PriceList, findings: &mut Findings) {
    let entry = list.tariff.timeline.starting_entry(list.period);
    if let Some(published) =
        entry.and_then(|entry| entry.published.as_ref()).filter(|published| published.value > list.from)
    {
        let message = format!(
            "the prices apply from {}, before their publication (§ 4 Abs. 2 AVBFernwärmeV)",
            list.from
        );
        let hint = "changed terms take effect only once they are announced; whether that covers a change by formula depends on the contract";
        findings.add(
            Rule::ValidBeforePublication,
            "",
            Some(list.from),
            Diagnostic::warning(message).at(&published.place).hint(hint),
        );
    }
}

fn concession_levy(list: &PriceList, findings: &mut Findings) {
    for quote in &list.quotes {
        let Some(concession) = &quote.row.concession else { continue };
        let (cap, unit) = (list.tariff.sector().levy_cap(concession), &quote.row.unit);
        if unit.per_one(Some("kWh")).is_none_or(|factor| {
            exact(quote.net.decimal) * unit.in_euros() * factor * whole(100) > exact(cap)
        }) {
            let message = format!(
                "`{}` is {} {unit}, above the cap of {cap} ct/kWh (§ 2 KAV)",
                quote.row.id, quote.net.decimal
            );
            let diagnostic = Diagnostic::warning(message)
                .at(&quote.row.place)
                .hint("check the rate, the inhabitants and the kind of supply");
            findings.add(Rule::LevyAboveCap, &quote.row.id, Some(list.from), diagnostic);
        }
    }
}
