//! A period's prices and findings.

use serde_json::json;

use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::diagnostic::Outcome;

pub fn add(site: &mut Site) {
    embed!(site, "check.html");
    site.get("/tarif/{tariff}/pruefen", check);
}

fn check(visit: &Visit) -> Outcome<Reply> {
    let tariff = visit.tariff()?;
    let checked = visit.project()?.check(&[tariff.file], tariff.on)?;
    Ok(Reply::page("check.html", json!({ "findings": visit.notes(checked.open()) })))
}
