//! New index values, from a download or pasted: shown before they are accepted.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexSet;
use serde_json::{Value as Json, json};

use super::chart::chart;
use super::{after_change, control, row, values_of};
use crate::app::notes::Notices;
use crate::app::pages::job::{asks_for, decimal_mark, touched_tariff};
use crate::app::pages::undo::confirm_saved;
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Upload, Visit};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::document::german;
use crate::files::{checksum, real_path};
use crate::message::{Choice, Field, Language, messages, path_text};
use crate::progress::Silence;
use crate::project::{
    Assignment, DownloadRequest, IntakeOptions, Merging, Offer, PeriodValue, PeriodValues, Pick,
    SeriesUpdate, typed_list,
};
use crate::series::download::DownloadOptions;
use crate::series::import::Merge;
use crate::series::{DESTATIS, Intervals, Series};

const PASTED: &str = "Eingefügte Werte";
const TRIAL: Merging = Merging { accepts_changes: false, is_dry_run: true };

pub fn add(site: &mut Site) {
    embed!(site, "intake.html");
    site.post("/tarif/{tariff}/indexwerte/einlesen", receive);
    site.get("/tarif/{tariff}/indexwerte/neu", show);
    site.post("/tarif/{tariff}/indexwerte/neu", decide);
}

/// Held until it is accepted.
#[derive(Clone)]
struct Pending {
    uploads: Vec<Upload>,
    /// The name of the value on whose page they were given.
    meant_for: Option<String>,
    reading: DownloadOptions,
    offers: Arc<Outcome<Vec<Offer>>>,
    /// By control. `None` until the user has chosen, and so the codes decide.
    picks: Option<Vec<(String, Pick)>>,
    options: IntakeOptions,
}

impl Pending {
    fn read(visit: &Visit, uploads: Vec<Upload>, meant_for: Option<String>) -> Outcome<Self> {
        let project = visit.project()?;
        let reading = DownloadOptions {
            decimal_mark: decimal_mark(visit),
            sheet: visit.field("sheet").map(String::from),
        };
        let offers = Report::all(uploads.iter().map(|Upload { name, bytes }| {
            let request = DownloadRequest {
                file: name.into(),
                content: Some(Arc::clone(bytes)),
                options: reading.clone(),
            };
            project.read_download(&request).map(|download| Offer { request, download })
        }));
        Ok(Self {
            uploads,
            meant_for,
            reading,
            offers: Arc::new(offers),
            picks: None,
            options: IntakeOptions::default(),
        })
    }

    fn offers(&self) -> &[Offer] {
        self.offers.as_deref().unwrap_or_default()
    }

    /// One for each series file.
    fn targets<'p>(&self, period: &'p PeriodValues) -> Vec<&'p PeriodValue> {
        let (mut targets, mut files) = (Vec::new(), Vec::<PathBuf>::new());
        for value in period.values.iter().rev() {
            let is_meant = self.meant_for.as_ref().is_none_or(|name| *name == value.value.name);
            let file = value.series_path.as_deref().and_then(real_path);
            if let Some(file) = file.filter(|file| is_meant && !files.contains(file)) {
                files.push(file);
                targets.insert(0, value);
            }
        }
        targets
    }

    fn assignments<'p>(&self, period: &'p PeriodValues) -> Vec<Assignment<'p>> {
        let (targets, offers) = (self.targets(period), self.offers());
        let leaves_no_choice = targets.len() == 1 && Pick::all(offers).count() == 1;
        let pick = |value: &PeriodValue| match &self.picks {
            Some(picks) => picks.iter().find(|(name, _)| *name == control(value)).map(|(_, pick)| *pick),
            None if leaves_no_choice => Pick::all(offers).next(),
            None => Pick::for_value(value, offers),
        };
        targets.iter().filter_map(|value| Some(Assignment { value, pick: pick(value)? })).collect()
    }
}

fn receive(visit: &Visit) -> Outcome<Reply> {
    let tariff = visit.tariff()?;
    let mut uploads: Vec<Upload> = visit.uploads("download").cloned().collect();
    if let Some(text) = visit.field("pasted") {
        uploads.push(Upload { name: PASTED.into(), bytes: typed_list(text).into_bytes().into() });
    }
    if uploads.is_empty() {
        return Err(Diagnostic::error(NoValuesGiven {}).into());
    }
    let pending = Pending::read(visit, uploads, visit.field("value").map(String::from))?;
    if let Err(faults) = &*pending.offers
        && !asks_for(faults.iter(), &Choice::Sheet)
        && !asks_for(faults.iter(), &Choice::DecimalMark)
    {
        return Err(faults.clone());
    }
    visit.desk()?.hold(&tariff.name, pending);
    Ok(Reply::Redirect(tariff.url("/indexwerte/neu")))
}

fn show(visit: &Visit) -> Outcome<Reply> {
    let (tariff, period) = values_of(visit)?;
    let Some(pending) = visit.desk()?.held::<Pending>(&tariff.name) else {
        return Ok(Reply::Redirect(tariff.url("/indexwerte")));
    };
    let (offers, assignments, notices) = (pending.offers(), pending.assignments(&period), Notices::default());
    let tried = visit.desk()?.project(Vec::new(), &notices).take_in(
        &tariff.file,
        offers,
        &assignments,
        &pending.options,
        TRIAL,
    );
    let mut faults = pending.offers.as_ref().as_ref().err().cloned().unwrap_or_default();
    let updates = faults.keep(tried).map(|intake| intake.updates).unwrap_or_default();
    let targets = pending.targets(&period).into_iter().map(|value| {
        let pick =
            assignments.iter().find(|each| each.value.value.name == value.value.name).map(|each| each.pick);
        json!({ "value": row(value, &tariff), "pick": pick.map(pick_name).unwrap_or_default() })
    });
    let previews = assignments.iter().zip(&updates).map(|(each, update)| preview(each, update, offers));
    let source = pending.options.source.as_deref();
    let data = json!({
        "query": format!("?ab={}", period.from),
        "files": german::list(pending.uploads.iter().map(|upload| &upload.name), "und"),
        "faults": visit.notes(faults.iter().chain(&notices.take())),
        "is_read": pending.offers.is_ok(),
        "sheet": pending.reading.sheet.clone().unwrap_or_default(),
        "asks_sheet": pending.reading.sheet.is_some() || asks_for(faults.iter(), &Choice::Sheet),
        "asks_mark": pending.reading.decimal_mark.is_some() || asks_for(faults.iter(), &Choice::DecimalMark),
        "asks_code": pending.options.keeps_codes || asks_for(faults.iter(), &Choice::Code),
        "asks_source": source.is_some() || asks_for(faults.iter(), &Choice::Source),
        "has_list": offers.iter().any(|offer| !offer.download.is_genesis),
        "keeps_codes": pending.options.keeps_codes,
        "is_from_destatis": source == Some(DESTATIS),
        "source": source.filter(|source| *source != DESTATIS).unwrap_or_default(),
        "options": options(offers),
        "targets": targets.collect::<Vec<_>>(),
        "previews": previews.collect::<Vec<_>>(),
        "alters": updates.iter().any(|update| update.merge.alters_series()),
        "touched": touched(visit, &updates)?,
        "seen": seen(&updates),
    });
    Ok(Reply::page("intake.html", data))
}

fn pick_name(pick: Pick) -> String {
    format!("{}-{}", pick.offer, pick.series)
}

fn options(offers: &[Offer]) -> Vec<Json> {
    let mut options = vec![json!({ "value": "", "label": "Keine Werte übernehmen" })];
    for pick in Pick::all(offers) {
        let mut label = series_name(pick, offers);
        if offers.len() > 1 {
            label += &format!(" – {}", path_text(&offers[pick.offer].request.file));
        }
        options.push(json!({ "value": pick_name(pick), "label": label }));
    }
    options
}

fn series_name(pick: Pick, offers: &[Offer]) -> String {
    let found = pick.found(offers);
    if found.code == found.label { found.label.clone() } else { format!("{} ({})", found.label, found.code) }
}

fn preview(assignment: &Assignment, update: &SeriesUpdate, offers: &[Offer]) -> Json {
    let (value, SeriesUpdate { merge, series, .. }) = (assignment.value, update);
    let added = merge.added.iter().map(|interval| {
        let found = &series.observations[interval];
        json!({
            "time": german::interval(*interval),
            "figure": found.value.map(german::decimal),
            "is_provisional": found.is_provisional(),
        })
    });
    let changed = merge.changed.iter().map(|change| {
        let [old, new] = [change.old, change.new].map(german::decimal);
        json!({ "time": german::interval(change.interval), "old": old, "new": new })
    });
    let listed = |intervals: Vec<_>| Intervals(intervals).show(Language::German);
    json!({
        "label": value.value.label,
        "series": (Pick::all(offers).count() > 1 || offers[0].download.is_genesis)
            .then(|| series_name(assignment.pick, offers)),
        "source": sources(merge, series),
        "new_series": value.new_series.as_ref().map(|new| json!({ "places": new.places })),
        "is_typed": value.typed.is_some(),
        "chart": chart(value, series, merge),
        "added": added.collect::<Vec<_>>(),
        "changed": changed.collect::<Vec<_>>(),
        "reflagged": listed(merge.reflagged.clone()),
        "withdrawn": listed(merge.withdrawn.clone()),
        "lacking": listed(value.gaps_in(series)),
    })
}

/// What the sheet will name for the values that come in.
fn sources(merge: &Merge, series: &Series) -> String {
    let incoming = merge.added.iter().chain(merge.changed.iter().map(|change| &change.interval));
    let sources = incoming.map(|interval| &series.observations[interval].provenance.source);
    german::list(sources.filter(|source| !source.is_empty()).collect::<IndexSet<_>>(), "und")
}

/// The tariffs whose published prices the changed values would move.
fn touched(visit: &Visit, updates: &[SeriesUpdate]) -> Outcome<Vec<Json>> {
    if updates.iter().all(|update| update.merge.changed.is_empty()) {
        return Ok(Vec::new());
    }
    let unsaved = updates.iter().map(|update| (update.path.clone(), update.series.to_csv())).collect();
    let project = visit.desk()?.project(unsaved, &Silence);
    let touched = project.newly_touched(&visit.project()?.touched_tariffs()?)?;
    Ok(touched.iter().map(|touched| touched_tariff(&project, touched)).collect())
}

/// Stands for all that the page showed, so that nothing else is accepted.
fn seen(updates: &[SeriesUpdate]) -> String {
    let shown: Vec<_> =
        updates.iter().map(|update| (&update.path, &update.merge, update.series.to_csv())).collect();
    checksum(format!("{shown:?}").as_bytes())
}

fn decide(visit: &Visit) -> Outcome<Reply> {
    let (tariff, period) = values_of(visit)?;
    let (desk, again) = (visit.desk()?, Reply::Redirect(tariff.url("/indexwerte/neu")));
    let Some(held) = desk.held::<Pending>(&tariff.name) else { return Ok(again) };
    if visit.is_ticked("discard") {
        desk.release::<Pending>(&tariff.name);
        return Ok(Reply::Redirect(tariff.url("/indexwerte")));
    }
    let pending = as_sent(visit, &held, &period)?;
    desk.hold(&tariff.name, pending.clone());
    if visit.is_ticked("accept") { accept(visit, &tariff, &pending, &period) } else { Ok(again) }
}

fn as_sent(visit: &Visit, held: &Pending, period: &PeriodValues) -> Outcome<Pending> {
    if held.offers.is_err() {
        return Pending::read(visit, held.uploads.clone(), held.meant_for.clone());
    }
    let picks = held.targets(period).into_iter().filter_map(|value| {
        let chosen = visit.field(&control(value))?;
        Some((control(value), Pick::all(held.offers()).find(|pick| pick_name(*pick) == chosen)?))
    });
    let source = if visit.is_ticked("from-destatis") { Some(DESTATIS) } else { visit.field("source") };
    let options = IntakeOptions { source: source.map(String::from), keeps_codes: visit.is_ticked("code") };
    Ok(Pending { picks: Some(picks.collect()), options, ..held.clone() })
}

fn accept(visit: &Visit, tariff: &TariffAddress, pending: &Pending, period: &PeriodValues) -> Outcome<Reply> {
    // Its warnings have been shown, and the page that follows tells of published prices.
    let project = visit.desk()?.project(Vec::new(), &Silence);
    let take_in = |merging| {
        project.take_in(
            &tariff.file,
            pending.offers(),
            &pending.assignments(period),
            &pending.options,
            merging,
        )
    };
    if visit.field("seen") != Some(&seen(&take_in(TRIAL)?.updates)) {
        return Err(Diagnostic::warning(PreviewOutdated {}).into());
    }
    let before = project.touched_tariffs()?;
    let intake = take_in(Merging { accepts_changes: true, is_dry_run: false })?;
    visit.desk()?.release::<Pending>(&tariff.name);
    let added = intake.updates.iter().map(|update| update.merge.added.len()).sum();
    let changed = intake.updates.iter().map(|update| update.merge.changed.len()).sum();
    confirm_saved(visit, intake.saved, ValuesTakenIn { added, changed })?;
    after_change(visit, tariff, &before, "/indexwerte")
}

messages! {
    NoValuesGiven {} {
        en: "choose a file, or paste values";
        de: "Wählen Sie eine Datei, oder fügen Sie Werte ein";
    }
    PreviewOutdated {} {
        en: "the preview has changed, so nothing is accepted yet; look at it again";
        de: "Die Vorschau hat sich geändert, daher ist noch nichts übernommen. Sehen Sie sie noch einmal an";
    }
    ValuesTakenIn { added: usize, changed: usize } {
        en: "the values are accepted: {added} new, {changed} changed";
        de: "Die Werte sind übernommen: {added} neu, {changed} geändert";
    }
}
