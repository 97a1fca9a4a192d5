//! A period's findings, and its prices beside those before.

use serde_json::{Value as Json, json};

use super::proven::Proven;
use crate::app::reply::{Reply, encoded};
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::calc::{Calculator, PriceList, Quote};
use crate::diagnostic::{Diagnostic, Outcome, Severity};
use crate::document::german::{self, Change};
use crate::document::labels;
use crate::project::day_meant;

pub fn add(site: &mut Site) {
    embed!(site, "check.html");
    site.get("/tarif/{tariff}/pruefen", check);
}

fn check(visit: &Visit) -> Outcome<Reply> {
    let (address, project) = (visit.tariff()?, visit.project()?);
    let tariff = project.open(&address.file, address.on)?;
    let day = day_meant(&tariff, address.on);
    let checked = project.check(std::slice::from_ref(&address.file), Some(day))?;
    let mut open: Vec<&Diagnostic> = checked.open().collect();
    open.sort_by_key(|finding| finding.severity == Severity::Warning);
    let accepted = checked.findings.iter().filter_map(|finding| {
        Some(json!({ "text": visit.wording().note(&finding.diagnostic).text, "reason": finding.allowed.as_ref()? }))
    });
    let calculator = Calculator::new(&tariff);
    let (list, _) = calculator.known_prices(day)?;
    let before = calculator.previous_prices(&list);
    let data = json!({
        "validity": german::from_to(list.from, list.to),
        "findings": visit.notes(open),
        "has_errors": checked.errors() > 0,
        "accepted": accepted.collect::<Vec<_>>(),
        "proven": Proven::of(&tariff, day),
        "has_before": before.is_some(),
        "prices": list.quotes.iter().map(|it| line(&address, &list, before.as_ref(), it)).collect::<Vec<_>>(),
    });
    Ok(Reply::page("check.html", data))
}

fn line(address: &TariffAddress, list: &PriceList, before: Option<&PriceList>, quote: &Quote) -> Json {
    let old = before.and_then(|before| before.comparable(quote)).map(|(net, _)| net);
    json!({
        "label": labels::full(list.tariff, quote.price, quote.row),
        "url": address.url(&format!("/rechenweg/{}", encoded(&quote.row.id))),
        "unit": german::price_unit(quote.price, &quote.row.unit),
        "before": old.map(german::decimal),
        "net": german::decimal(quote.net.decimal),
        "gross": german::decimal(quote.gross),
        "change": old.map(|old| Change { old, new: quote.net.decimal }.brief()),
    })
}
