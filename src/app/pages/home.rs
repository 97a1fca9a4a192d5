//! The open project: its tariffs, each with its standing and next step.

use std::path::PathBuf;

use serde_json::{Value as Json, json};

use super::steps::{next_step, summary};
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::diagnostic::Outcome;
use crate::document::german;
use crate::project::Project;
use crate::project::draft::Draft;

pub fn add(site: &mut Site) {
    embed!(site, "home.html");
    site.get("/", home);
}

fn home(visit: &Visit) -> Outcome<Reply> {
    let Ok(project) = visit.project() else { return Ok(Reply::Redirect("/projekte".into())) };
    let mut tariffs: Vec<Json> = visit.desk()?.drafts.new_tariffs().iter().map(unsaved_card).collect();
    tariffs.extend(project.own_tariffs()?.into_iter().map(|file| card(&project, file)));
    Ok(Reply::page("home.html", json!({ "tariffs": tariffs })))
}

fn unsaved_card(draft: &Draft) -> Json {
    let tariff = TariffAddress::of(draft.file().to_owned(), None);
    json!({
        "title": draft.title().unwrap_or_else(|| tariff.name.clone()),
        "detail": "Die Eingaben bleiben erhalten, solange das Programm läuft.",
        "url": tariff.url("/bearbeiten"),
        "status": { "text": "Nicht gespeichert", "tone": "warning" },
        "next": { "label": "Weiter anlegen", "url": tariff.url("/bearbeiten") },
    })
}

fn card(project: &Project, file: PathBuf) -> Json {
    let tariff = TariffAddress::of(file, None);
    match project.standing_in_brief(&tariff.file) {
        Ok(standing) => json!({
            "title": standing.tariff.title,
            "detail": format!("Preise {}", german::from_to(standing.from, standing.to)),
            "subtitle": standing.tariff.subtitle,
            "url": tariff.url(""),
            "status": summary(&standing),
            "next": next_step(&standing, &tariff.in_period(standing.from)),
        }),
        Err(_) => json!({
            "title": project.title_of(&tariff.file).unwrap_or_else(|| tariff.name.clone()),
            "detail": "Angaben fehlen oder passen nicht zusammen.",
            "url": tariff.url("/bearbeiten"),
            "status": { "text": "Fehler im Tarif", "tone": "error" },
            "next": { "label": "Tarif bearbeiten", "url": tariff.url("/bearbeiten") },
        }),
    }
}
