//! After a revision: which prices it moves, and the choice between keeping and correcting them.

use jiff::civil::Date;
use serde_json::{Value as Json, json};

use super::{publish, summary};
use crate::app::pages::job::{difference, touched_tariff};
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::archive::Comparison;
use crate::diagnostic::Outcome;
use crate::document::german;
use crate::message::messages;

pub fn add(site: &mut Site) {
    embed!(site, "revision.html");
    site.get("/tarif/{tariff}/berichtigung", show);
    site.post("/tarif/{tariff}/berichtigung", |visit| publish(visit, "/berichtigung"));
    site.post("/tarif/{tariff}/beibehalten", keep);
}

fn show(visit: &Visit) -> Outcome<Reply> {
    let (tariff, project) = (visit.tariff()?, visit.project()?);
    let all = project.diff(std::slice::from_ref(&tariff.file), None, None)?;
    let comparisons: Vec<Comparison> = all.into_iter().flat_map(|changes| changes.comparisons).collect();
    // Later periods build on earlier ones, so the earliest is decided first.
    let open = comparisons.iter().find(|each| each.awaits_decision());
    let mut published = comparisons.iter().filter(|each| each.version.is_some());
    let shown = open.or(published.rfind(|each| tariff.on.is_none_or(|on| each.from <= on)));
    let later = comparisons.iter().filter(|each| {
        shown.is_some_and(|shown| shown.from < each.from)
            && (each.awaits_decision() || each.version.is_none())
    });
    let later = later.map(|each| {
        let (from, difference) = (german::date(each.from), difference(&each.difference));
        json!({ "from": from, "is_published": each.version.is_some(), "difference": difference })
    });
    let others = project.touched_tariffs()?.into_iter().filter(|touched| touched.file != tariff.file);
    let data = json!({
        "shown": shown.map(|comparison| period(visit, &tariff, comparison)).transpose()?,
        "later": later.collect::<Vec<_>>(),
        "others": others.map(|touched| touched_tariff(&project, &touched)).collect::<Vec<_>>(),
    });
    Ok(Reply::page("revision.html", data))
}

fn period(visit: &Visit, tariff: &TariffAddress, comparison: &Comparison) -> Outcome<Json> {
    let (project, from) = (visit.project()?, comparison.from);
    let timeline = project.open(&tariff.file, Some(from))?.timeline;
    let starts = timeline.periods.iter().map(|period| period.from);
    let nearest = starts.min_by_key(|start| start.duration_since(from).abs()).filter(|start| *start != from);
    let outlook = project.outlook(&tariff.file, Some(from)).ok();
    Ok(json!({
        "from": german::date(from),
        "query": format!("?ab={from}"),
        "version": comparison.version.as_ref().map(|version| summary(tariff, version)),
        "is_open": comparison.awaits_decision(),
        "differs": !comparison.difference.is_empty(),
        "difference": difference(&comparison.difference),
        "is_provisional": outlook.is_some_and(|outlook| outlook.is_provisional),
        "moved_to": nearest.map(|day| {
            json!({ "day": german::date(day), "url": tariff.in_period(day).url("/veroeffentlichen") })
        }),
        "seen": project.fingerprint(&tariff.file, Some(from))?,
    }))
}

fn keep(visit: &Visit) -> Outcome<Reply> {
    let tariff = visit.tariff()?;
    let on = tariff.on.ok_or_else(|| visit.not_found())?;
    let version = visit.project()?.keep(&tariff.file, on, visit.field("note"))?;
    visit.confirm(PricesKept { from: version.manifest.from });
    Ok(Reply::Redirect(tariff.url("/berichtigung")))
}

messages! {
    PricesKept { from: Date } {
        en: "the published prices from {from} are kept";
        de: "Die veröffentlichten Preise ab {from} werden beibehalten";
    }
}
