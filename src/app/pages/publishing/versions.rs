//! Earlier versions and settlements, to look up.

use serde_json::{Value as Json, json};

use super::summary;
use crate::app::pages::job::{difference, settlement};
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::archive::Pin;
use crate::diagnostic::Outcome;
use crate::document::german;
use crate::project::ListedVersion;

pub fn add(site: &mut Site) {
    embed!(site, "versions.html", "version.html");
    site.get("/tarif/{tariff}/fassungen", list);
    site.get("/tarif/{tariff}/fassungen/{from}/{number}", show);
    site.get("/tarif/{tariff}/fassungen/{from}/{number}/{name}", document);
}

fn list(visit: &Visit) -> Outcome<Reply> {
    let tariff = visit.tariff()?;
    let history = visit.project()?.history(&tariff.name)?;
    let data = json!({
        "versions": history.versions.iter().map(|listed| row(&tariff, listed)).collect::<Vec<_>>(),
        "settlements": history.settlements.iter().map(|listed| settlement(&tariff, listed)).collect::<Vec<_>>(),
    });
    Ok(Reply::page("versions.html", data))
}

fn row(tariff: &TariffAddress, listed: &ListedVersion) -> Json {
    let mut row = summary(tariff, &listed.version);
    row["validity"] = german::from_to(listed.version.manifest.from, listed.last_day).into();
    row["is_valid"] = listed.is_valid.into();
    row
}

fn pin(visit: &Visit) -> Outcome<Pin> {
    let number = visit.field("number").and_then(|number| number.parse().ok());
    Ok(visit
        .date("from")?
        .zip(number)
        .map(|(from, version)| Pin { from, version })
        .ok_or_else(|| visit.not_found())?)
}

fn show(visit: &Visit) -> Outcome<Reply> {
    let (tariff, project, pin) = (visit.tariff()?, visit.project()?, pin(visit)?);
    let history = project.history(&tariff.name)?;
    let listed = history
        .versions
        .iter()
        .find(|listed| listed.version.pin() == pin)
        .ok_or_else(|| visit.not_found())?;
    let data = json!({
        "version": row(&tariff, listed),
        "difference": project.corrected_in(&listed.version)?.as_ref().map(difference),
        "folder": visit.wording().path(&listed.version.folder),
    });
    Ok(Reply::page("version.html", data))
}

fn document(visit: &Visit) -> Outcome<Reply> {
    let (tariff, name) = (visit.tariff()?, visit.field("name").unwrap_or_default().to_owned());
    let bytes = visit.project()?.published_document(&tariff.name, pin(visit)?, &name)?;
    Ok(Reply::Document { name, bytes: bytes.ok_or_else(|| visit.not_found())? })
}
