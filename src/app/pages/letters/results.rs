//! Where a run begins and ends: the place for the list, and the files of what has been written.

use serde_json::{Value as Json, json};

use super::{Occasion, Purpose};
use crate::app::pages::job::{settlement, standing};
use crate::app::reply::{Reply, encoded};
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::archive::Version;
use crate::diagnostic::Outcome;
use crate::document::german;
use crate::message::path_text;
use crate::project::{FinishedRun, LettersStanding, ListedSettlement, Standing};

pub fn add(site: &mut Site) {
    embed!(site, "results.html", "letters.html", "settle.html", "settlement.html");
    site.get("/tarif/{tariff}/briefe", letters);
    site.get("/tarif/{tariff}/briefe/datei", file_of_letters);
    site.get("/tarif/{tariff}/ausgleich", settle);
    site.get("/tarif/{tariff}/ausgleich/{number}", one_settlement);
    site.get("/tarif/{tariff}/ausgleich/{number}/datei", file_of_settlement);
}

fn letters(visit: &Visit) -> Outcome<Reply> {
    let ((tariff, standing), project) = (standing(visit)?, visit.project()?);
    let written = project.written_letters(&tariff.name, standing.from);
    let data = json!({
        "start": start(visit, Occasion { tariff: tariff.clone(), kind: Purpose::NewPrices }, &standing)?,
        "run": written.as_ref().map(|run| files(visit, run, &tariff.url("/briefe/datei"))),
        "is_outdated": standing.letters == LettersStanding::Outdated,
        "is_unfinished": standing.letters == LettersStanding::Unfinished,
    });
    Ok(Reply::page("letters.html", data))
}

fn settle(visit: &Visit) -> Outcome<Reply> {
    let ((tariff, standing), project) = (standing(visit)?, visit.project()?);
    let mut settlements = project.history(&tariff.name)?.settlements;
    settlements.retain(|listed| listed.record.version.from == standing.from);
    let valid = standing.published.as_ref().filter(|version| version.is_correction());
    let latest = settlements.first().filter(|listed| Some(listed.record.version) == valid.map(Version::pin));
    let earlier = &settlements[usize::from(latest.is_some())..];
    let data = json!({
        "start": start(visit, Occasion { tariff: tariff.clone(), kind: Purpose::Settlement }, &standing)?,
        "version": valid.map(|version| version.manifest.version),
        "latest": latest.map(|listed| with_files(visit, &tariff, listed)).transpose()?,
        "earlier": earlier.iter().map(|listed| settlement(&tariff, listed)).collect::<Vec<_>>(),
    });
    Ok(Reply::page("settle.html", data))
}

/// For `<results.start>`.
fn start(visit: &Visit, occasion: Occasion, standing: &Standing) -> Outcome<Json> {
    let own = visit.project()?.own_lists().into_iter();
    let own = own.map(
        |file| json!({ "name": file.file_name().map(|name| name.to_string_lossy()), "file": file.to_str() }),
    );
    let held = occasion.mailing(visit).ok();
    Ok(json!({
        "from": german::date(standing.from),
        "query": format!("?ab={}", standing.from),
        "has_drifted": !standing.drift.is_empty(),
        "lacks_values": !standing.lacking.is_empty(),
        "errors": standing.errors(),
        "action": occasion.url("liste"),
        "own": own.collect::<Vec<_>>(),
        "held": held.map(|mailing| json!({ "name": mailing.name(), "url": occasion.url("pruefung") })),
    }))
}

/// For `<results.files>`. `url` gives one of them.
fn files(visit: &Visit, run: &FinishedRun, url: &str) -> Json {
    let link = |name: &String| json!({ "name": name, "url": format!("{url}&name={}", encoded(name)) });
    json!({
        "folder": visit.desk().map(|desk| path_text(&desk.root.join(&run.folder))).unwrap_or_default(),
        "letters": german::decimal(run.letters.into()),
        "summary": run.summary,
        "print_files": run.print_files.iter().map(link).collect::<Vec<_>>(),
        "reports": run.reports.iter().map(link).collect::<Vec<_>>(),
    })
}

fn with_files(visit: &Visit, tariff: &TariffAddress, listed: &ListedSettlement) -> Outcome<Json> {
    let (record, mut shown) = (&listed.record, settlement(tariff, listed));
    let url = tariff.in_period(record.version.from).url(&format!("/ausgleich/{}/datei", record.number));
    // Nothing of a withdrawn one may be sent or booked.
    let run = visit.project()?.settled_letters(record).filter(|_| !listed.is_withdrawn);
    shown["run"] = json!(run.map(|run| files(visit, &run, &url)));
    Ok(shown)
}

fn named_settlement(visit: &Visit) -> Outcome<ListedSettlement> {
    let mut all = visit.project()?.history(&visit.tariff()?.name)?.settlements.into_iter();
    let named = all.find(|listed| visit.field("number") == Some(&listed.record.number.to_string()));
    Ok(named.ok_or_else(|| visit.not_found())?)
}

fn one_settlement(visit: &Visit) -> Outcome<Reply> {
    let settlement = with_files(visit, &visit.tariff()?, &named_settlement(visit)?)?;
    Ok(Reply::page("settlement.html", json!({ "settlement": settlement })))
}

fn file_of_letters(visit: &Visit) -> Outcome<Reply> {
    let tariff = visit.tariff()?;
    let project = visit.project()?;
    download(visit, tariff.on.and_then(|from| project.written_letters(&tariff.name, from)))
}

fn file_of_settlement(visit: &Visit) -> Outcome<Reply> {
    download(visit, visit.project()?.settled_letters(&named_settlement(visit)?.record))
}

fn download(visit: &Visit, run: Option<FinishedRun>) -> Outcome<Reply> {
    let (run, name) = run.zip(visit.field("name")).ok_or_else(|| visit.not_found())?;
    let bytes = visit.project()?.file_of_run(&run, name)?.ok_or_else(|| visit.not_found())?;
    Ok(Reply::Download { name: name.rsplit('/').next().unwrap_or(name).to_owned(), bytes })
}
