//! Editing a tariff in forms, beside a preview. A new tariff is led through some of the same forms.
//!
//! The script sends each keystroke. The draft takes it and the preview follows. Only then is the tariff checked,
//! and the whole page rendered again and merged into the old.

mod fields;
mod findings;
mod form;
mod new;
mod preview;
mod save;
mod sections;
mod view;

use serde::Deserialize;
use serde_json::json;

use crate::app::drafts::Session;
use crate::app::locked;
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::messages;
use crate::project::draft::Edit;
use sections::Section;
use view::View;

pub use findings::{link_to_finding, url_of_place};

pub fn add(site: &mut Site) {
    embed!(site, "editor.html", "form.html", "editor.css", "editor.js", "merge.js", "grid.js", "preview.js");
    embed!(site, "placeholders.html");
    site.get("/tarif/{tariff}/bearbeiten", first_section);
    site.get("/tarif/{tariff}/bearbeiten/{section}", open);
    site.post("/tarif/{tariff}/bearbeiten/{section}", change);
    site.get("/tarif/{tariff}/platzhalter", placeholders);
    new::add(site);
    preview::add(site);
    save::add(site);
}

/// What one control asks for.
#[derive(Deserialize)]
struct Request {
    /// The id of a field. A button has none.
    field: Option<String>,
    /// `None` takes the last step back.
    edit: Option<Edit>,
    text: String,
}

fn first_section(visit: &Visit) -> Outcome<Reply> {
    Ok(Reply::Redirect(sections::ALL[0].url(&visit.tariff()?)))
}

fn section(visit: &Visit) -> Result<&'static Section, Diagnostic> {
    visit.field("section").and_then(Section::named).ok_or_else(|| visit.not_found())
}

fn open(visit: &Visit) -> Outcome<Reply> {
    let (tariff, section) = (visit.tariff()?, section(visit)?);
    let session = visit.desk()?.drafts.open(&visit.project()?, &tariff)?;
    if session.draft.entries().is_none() && section.name != sections::FILE {
        return Ok(Reply::Redirect(tariff.url(&format!("/bearbeiten/{}", sections::FILE))));
    }
    page(visit, &tariff, section, &session)
}

fn change(visit: &Visit) -> Outcome<Reply> {
    let (tariff, section) = (visit.tariff()?, section(visit)?);
    let requests = visit.fields("requests").next().and_then(|text| serde_json::from_str(text).ok());
    let mut requests: Vec<Request> = requests.ok_or_else(|| visit.not_found())?;
    let shared =
        visit.desk()?.drafts.get(&tariff.name).ok_or_else(|| Diagnostic::error(EditedInOtherWindow {}))?;
    let mut session = locked(&shared);
    let mut faults = Report::default();
    // Rows and periods are named by number, which would now mean another.
    if !requests.is_empty() && visit.field("revision") != Some(&session.draft.revision()) {
        faults.push(Diagnostic::error(EditedInOtherWindow {}));
        requests.clear();
    }
    for request in requests {
        faults.keep(apply(visit, &mut session, request));
    }
    let shown = session.clone();
    // Wording a fault looks at the drafts too.
    drop(session);
    if faults.error_count() > 0 {
        visit.fail(&faults);
    } else if visit.is_ticked("without-page") {
        return Ok(Reply::Json(json!({ "revision": shown.draft.revision() })));
    }
    page(visit, &tariff, section, &shown)
}

fn apply(visit: &Visit, session: &mut Session, request: Request) -> Outcome<()> {
    let Request { field, edit, mut text } = request;
    let Some(edit) = edit else {
        session.step_back();
        return Ok(());
    };
    if let Some(image) = field.as_deref().and_then(|field| visit.uploads(field).next())
        && let Edit::Field(path, _) = &edit
    {
        text = visit.project()?.add_image(session.draft.file_of(path), &image.name, &image.bytes)?;
    }
    Ok(session.edit(field, edit, &text)?)
}

fn page(visit: &Visit, tariff: &TariffAddress, section: &Section, session: &Session) -> Outcome<Reply> {
    let draft = &session.draft;
    let project = visit.project_with(draft)?;
    let read = project.open_in_part(draft.file());
    let view = View::new(draft, read.as_ref(), tariff, &project);
    let checked = project.check_inputs(draft.file(), view.asked_day());
    let found: Vec<&Diagnostic> = checked.open().collect();
    let mut groups = (section.groups)(&view);
    let elsewhere = findings::place(visit, &view, section, &found, &mut groups);
    let data = json!({
        "section": section.name,
        "heading": section.heading,
        "about": section.about,
        "is_guided": draft.is_new(),
        "is_changed": draft.is_changed(),
        "can_step_back": session.can_step_back(),
        "revision": draft.revision(),
        "tabs": sections::tabs(&view, section),
        "next": section.next_in_guide().map(|next| next.url(tariff)),
        "periods": view.period_links(section),
        "groups": groups,
        "elsewhere": elsewhere,
        "file": (section.name == sections::FILE).then(|| sections::marked_text(visit, draft, &found)),
        "shown": section.shown,
    });
    Ok(Reply::page("editor.html", data))
}

/// They need a whole sheet, so they are made only when their menu is opened.
fn placeholders(visit: &Visit) -> Outcome<Reply> {
    let (tariff, draft) = (visit.tariff()?, visit.draft()?);
    let project = visit.project_with(&draft)?;
    let read = project.open_in_part(draft.file());
    let groups = sections::placeholders(&View::new(&draft, read.as_ref(), &tariff, &project));
    Ok(Reply::page("placeholders.html", json!({ "groups": groups })))
}

messages! {
    EditedInOtherWindow {} {
        en: "the tariff has been edited in another window; this is its present state, so repeat your last entry";
        de: "Der Tarif wurde in einem anderen Fenster bearbeitet. Bitte wiederholen Sie Ihre letzte Eingabe";
    }
}
