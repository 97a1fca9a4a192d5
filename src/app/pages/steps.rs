//! The steps of one period, each with its status. Users return here after each step.

use serde::Serialize;
use serde_json::{Value as Json, json};

use super::job;
use super::proven::Proven;
use super::undo::confirm_saved_from;
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::diagnostic::Outcome;
use crate::document::german;
use crate::message::messages;
use crate::project::{LettersStanding, NextStep, Standing, day_meant, next_start};

pub fn add(site: &mut Site) {
    embed!(site, "steps.html");
    site.get("/tarif/{tariff}", steps);
    site.post("/tarif/{tariff}/weiter", start_next_period);
}

/// For `<ui.tag>`.
#[derive(Serialize)]
pub struct Status {
    text: String,
    tone: &'static str,
}

fn status(tone: &'static str, text: impl Into<String>) -> Status {
    Status { text: text.into(), tone }
}

fn steps(visit: &Visit) -> Outcome<Reply> {
    let (tariff, standing) = job::standing(visit)?;
    let periods = standing.periods.iter().rev().map(|&from| {
        json!({ "day": german::date(from), "url": tariff.in_period(from).url(""), "is_shown": from == standing.from })
    });
    let is_last = standing.from == day_meant(&standing.tariff, None);
    let data = json!({
        "validity": german::from_to(standing.from, standing.to),
        "query": format!("?ab={}", standing.from),
        "periods": periods.collect::<Vec<_>>(),
        "drift": visit.notes(&standing.drift),
        "is_kept": standing.published.as_ref().is_some_and(|version| version.is_kept()),
        "is_corrected": standing.published.as_ref().is_some_and(|version| version.is_correction()),
        "values": standing.uses_values.then(|| values_status(&standing)),
        "prices": prices_status(&standing),
        "check": check_status(&standing),
        "publish": publish_status(&standing),
        "letters": letters_status(&standing),
        "next": next_step(&standing, &tariff),
        "next_start": next_start(&standing.tariff).filter(|_| is_last).map(german::date),
        "is_done": standing.next_step() == NextStep::NextPeriod,
        "proven": Proven::of(&standing.tariff, standing.from).filter(|_| standing.next_step() == NextStep::Publish),
        "guesses_rhythm": standing.tariff.timeline.periods.len() == 1,
    });
    Ok(Reply::page("steps.html", data))
}

fn start_next_period(visit: &Visit) -> Outcome<Reply> {
    let (tariff, project) = (visit.tariff()?, visit.project()?);
    // A second click, or an old tab, must not start the period after the next.
    if tariff.on != Some(day_meant(&project.open(&tariff.file, None)?, None)) {
        return Ok(Reply::Redirect(TariffAddress { on: None, ..tariff }.url("")));
    }
    let (from, saved) = project.start_next_period(&tariff.file)?;
    let back = TariffAddress { on: None, ..tariff.clone() }.url("");
    confirm_saved_from(visit, saved, PeriodStarted { from }, &back)?;
    Ok(Reply::Redirect(tariff.in_period(from).url("")))
}

fn values_status(standing: &Standing) -> Status {
    if standing.lacking.is_empty() { status("done", "Vollständig") } else { status("open", "Werte fehlen") }
}

fn prices_status(standing: &Standing) -> Status {
    if standing.is_unchanged { status("open", "Wie bisher") } else { status("done", "Eingetragen") }
}

fn check_status(standing: &Standing) -> Status {
    match (standing.errors(), standing.warnings()) {
        (errors @ 1.., _) => status("error", format!("{errors} Fehler")),
        _ if !standing.lacking.is_empty() => status("waiting", "Noch nicht möglich"),
        (_, 0) => status("done", "Ohne Befund"),
        (_, 1) => status("warning", "1 Warnung"),
        (_, warnings) => status("warning", format!("{warnings} Warnungen")),
    }
}

fn publish_status(standing: &Standing) -> Status {
    match &standing.published {
        Some(version) if version.manifest.provisional => status("warning", "Vorläufig veröffentlicht"),
        Some(version) if version.manifest.version > 1 => {
            status("done", format!("Fassung {} veröffentlicht", version.manifest.version))
        }
        Some(_) => status("done", "Veröffentlicht"),
        None if matches!(standing.next_step(), NextStep::NewPrices | NextStep::Publish) => {
            status("open", "Offen")
        }
        None => status("waiting", "Noch nicht möglich"),
    }
}

fn letters_status(standing: &Standing) -> Status {
    match (standing.letters, standing.next_step()) {
        (LettersStanding::Written, _) => status("done", "Geschrieben"),
        (LettersStanding::Outdated, _) => status("warning", "Vor der Berichtigung geschrieben"),
        (LettersStanding::Unfinished, _) => status("warning", "Unterbrochen"),
        (_, NextStep::NewPrices | NextStep::Publish | NextStep::Letters) => status("open", "Offen"),
        _ => status("waiting", "Noch nicht möglich"),
    }
}

/// The whole period in a word or two.
pub fn summary(standing: &Standing) -> Status {
    match standing.next_step() {
        NextStep::DecideOnRevision => status("error", "Preise weichen ab"),
        NextStep::IndexValues => values_status(standing),
        NextStep::NewPrices => prices_status(standing),
        NextStep::Check => check_status(standing),
        NextStep::Publish => status("open", "Nicht veröffentlicht"),
        NextStep::Letters => publish_status(standing),
        NextStep::NextPeriod => status("done", "Erledigt"),
    }
}

pub fn next_step(standing: &Standing, tariff: &TariffAddress) -> Json {
    let (label, page) = match standing.next_step() {
        NextStep::DecideOnRevision => ("Abweichung klären", "/berichtigung"),
        NextStep::IndexValues => ("Indexwerte eintragen", "/indexwerte"),
        NextStep::NewPrices => ("Neue Preise eintragen", "/bearbeiten/preise"),
        NextStep::Check => ("Fehler ansehen", "/pruefen"),
        NextStep::Publish => ("Zum Veröffentlichen", "/veroeffentlichen"),
        NextStep::Letters => ("Zu den Briefen", "/briefe"),
        NextStep::NextPeriod => ("Zum nächsten Zeitraum", ""),
    };
    json!({ "label": label, "url": tariff.url(page) })
}

messages! {
    PeriodStarted { from: jiff::civil::Date } {
        en: "the period from {from} is started";
        de: "Der Preiszeitraum ab {from} ist begonnen";
    }
}
