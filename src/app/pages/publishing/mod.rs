//! Publishing a period: first what will be frozen, then its documents and exports.

mod revision;
mod versions;

use serde_json::{Value as Json, json};

use super::job::{asks_for, price_rows, standing, version_url};

use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::archive::{Published, Version};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::german;
use crate::message::{Choice, Remedy, messages};
use crate::progress::Silence;
use crate::project::{ExportFormat, HasWarnings, PublishRequest};

const EXPORTS: [(&str, ExportFormat); 4] = [
    ("preise.xlsx", ExportFormat::Xlsx),
    ("preise.csv", ExportFormat::Csv),
    ("preise.json", ExportFormat::Json),
    ("bo4e.json", ExportFormat::Bo4e),
];

pub fn add(site: &mut Site) {
    embed!(site, "publish.html");
    site.get("/tarif/{tariff}/veroeffentlichen", show);
    site.post("/tarif/{tariff}/veroeffentlichen", |visit| publish(visit, "/veroeffentlichen"));
    site.get("/tarif/{tariff}/entwurf/{name}", draft);
    site.get("/tarif/{tariff}/export/{name}", export);
    site.get("/internetseite.zip", website);
    revision::add(site);
    versions::add(site);
}

fn show(visit: &Visit) -> Outcome<Reply> {
    let ((tariff, standing), project) = (standing(visit)?, visit.project()?);
    let is_blocked = !standing.drift.is_empty() || !standing.lacking.is_empty() || standing.errors() > 0;
    let outlook = project.outlook(&tariff.file, tariff.on);
    let outlook = if is_blocked { outlook.ok() } else { Some(outlook?) };
    let outlook = outlook.map(|outlook| {
        let misdated = outlook.misdated.iter().map(|version| {
            let from = version.manifest.from;
            json!({ "value": from, "label": format!("Das Preisblatt ab {}", german::date(from)) })
        });
        json!({
            "prices": price_rows(&outlook.prices),
            "is_provisional": outlook.is_provisional,
            "is_as_published": outlook.is_as_published,
            "inputs": outlook.inputs,
            "replaced": german::list(outlook.replaced.iter().map(|each| german::date(each.manifest.from)), "und"),
            "misdated": misdated.collect::<Vec<_>>(),
        })
    });
    let data = json!({
        "validity": german::from_to(standing.from, standing.to),
        "query": format!("?ab={}", standing.from),
        "has_drifted": !standing.drift.is_empty(),
        "lacks_values": !standing.lacking.is_empty(),
        "errors": standing.errors(),
        "warnings": standing.warnings(),
        "outlook": outlook,
        "published": standing.published.as_ref().map(|version| summary(&tariff, version)),
        "seen": project.fingerprint(&tariff.file, tariff.on)?,
    });
    Ok(Reply::page("publish.html", data))
}

fn summary(tariff: &TariffAddress, version: &Version) -> Json {
    let manifest = &version.manifest;
    json!({
        "url": version_url(tariff, version),
        "number": manifest.version,
        "date": german::date(manifest.date),
        "reason": manifest.reason,
        "is_correction": version.is_correction(),
        "is_provisional": manifest.provisional,
        "is_kept": version.is_kept(),
    })
}

/// Nothing is frozen that the user has not seen. Leads on to the page `then`.
fn publish(visit: &Visit, then: &'static str) -> Outcome<Reply> {
    let tariff = visit.tariff()?;
    if visit.field("seen") != Some(&visit.project()?.fingerprint(&tariff.file, tariff.on)?) {
        return Err(Diagnostic::error(ChangedSinceShown {}).into());
    }
    let request = PublishRequest {
        file: tariff.file.clone(),
        on: tariff.on,
        reason: visit.field("reason").map(|reason| reason.split_whitespace().collect::<Vec<_>>().join(" ")),
        accepts_provisional: visit.is_ticked("provisional"),
        replaces: visit.date("replaces")?,
        date: None,
    };
    visit.start(PublishingTitle {}, move |project, task| {
        let published = project.publish(&request);
        task.notices.drop_those(|notice| notice.message.is::<HasWarnings>());
        if published.as_ref().is_err_and(|faults| asks_for(faults.iter(), &Choice::Reason)) {
            return Err(Diagnostic::error(ReasonLacking {}).into());
        }
        match published? {
            Published::New(version) => task.confirm(VersionPublished { number: version.manifest.version }),
            Published::Unchanged(version) => task.confirm(VersionStands { number: version.manifest.version }),
        }
        Ok(Reply::Redirect(tariff.url(then)))
    })
}

fn draft(visit: &Visit) -> Outcome<Reply> {
    let tariff = visit.tariff()?;
    let files = visit.desk()?.project(Vec::new(), &Silence).draft(&tariff.file, tariff.on)?;
    let named = files.into_iter().find(|(name, _)| Some(name.as_str()) == visit.field("name"));
    let (name, bytes) = named.ok_or_else(|| visit.not_found())?;
    Ok(Reply::Document { name, bytes })
}

fn export(visit: &Visit) -> Outcome<Reply> {
    let (tariff, standing) = standing(visit)?;
    let named = EXPORTS.into_iter().find(|(name, _)| Some(*name) == visit.field("name"));
    let (name, format) = named.ok_or_else(|| visit.not_found())?;
    let bytes = visit.project()?.exported(&tariff.file, tariff.on, format)?;
    Ok(Reply::Download { name: format!("{}-{}-{name}", tariff.name, standing.from), bytes })
}

fn website(visit: &Visit) -> Outcome<Reply> {
    Ok(Reply::Download { name: "internetseite.zip".into(), bytes: visit.project()?.website_zip()? })
}

messages! {
    ChangedSinceShown {} {
        en: "the tariff or its values have changed since this page was shown, so nothing was done; look at it again";
        de: "Der Tarif oder seine Werte haben sich inzwischen geändert, daher wurde nichts ausgeführt. Sehen Sie die \
             Seite noch einmal durch";
    }
    ReasonLacking {} {
        en: "a new version needs a reason, which its sheet prints";
        de: "Eine neue Fassung braucht einen Grund. Er steht dann auf dem Preisblatt";
        remedy: Remedy::Choose(Choice::Reason);
    }
    PublishingTitle {} {
        en: "publishing";
        de: "Veröffentlichen";
    }
    VersionPublished { number: u32 } {
        en: "version {number} is published";
        de: "Fassung {number} ist veröffentlicht";
    }
    VersionStands { number: u32 } {
        en: "nothing has changed, so version {number} stands";
        de: "Es hat sich nichts geändert, daher bleibt es bei Fassung {number}";
    }
}
