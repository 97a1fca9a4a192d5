//! Saving a draft, discarding it, and choosing when its file has changed meanwhile.

use serde_json::{Value as Json, json};

use crate::app::locked;
use crate::app::notes::{Note, Tone};
use crate::app::pages::undo::confirm_saved;
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::diagnostic::Outcome;
use crate::files::checksum;
use crate::message::messages;
use crate::project::draft::Draft;
use crate::project::{ChangedMeanwhile, Replacement};

const MOST_LINES_SHOWN: usize = 30;

pub fn add(site: &mut Site) {
    embed!(site, "conflict.html", "discard.html");
    site.post("/tarif/{tariff}/speichern", save);
    site.get("/tarif/{tariff}/konflikt", conflict);
    site.get("/tarif/{tariff}/verwerfen", ask_before_discarding);
    site.post("/tarif/{tariff}/verwerfen", discard);
}

fn save(visit: &Visit) -> Outcome<Reply> {
    let (tariff, project, drafts) = (visit.tariff()?, visit.project()?, &visit.desk()?.drafts);
    let Some(session) = drafts.get(&tariff.name) else { return Ok(Reply::Back) };
    // Held to the end, so that no keystroke comes between saving and closing.
    let session = locked(&session);
    let mut draft = session.draft.clone();
    let is_new = draft.is_new();
    if let Some(seen) = visit.field("over") {
        let over = project.over_present_files(draft.clone())?;
        if seen == files_checksum(&over) {
            draft = over;
        }
    }
    let saved = match project.save(draft.replacements()) {
        Err(faults) if faults.iter().any(|fault| fault.message.is::<ChangedMeanwhile>()) => {
            return Ok(Reply::Redirect(tariff.url("/konflikt")));
        }
        other => other?,
    };
    drafts.close(&tariff.name);
    drop(session);
    let is_faulty = project.open(&tariff.file, None).is_err();
    if is_new {
        visit.confirm(TariffCreated { file: tariff.file.clone() });
    } else {
        confirm_saved(visit, saved, TariffSaved {})?;
    }
    if is_faulty {
        visit.tell(Note::new(Tone::Warning, visit.word(SavedWithFaults {})));
    }
    Ok(match (is_new && !is_faulty, visit.is_ticked("over")) {
        (true, _) => Reply::Redirect(tariff.url("")),
        (false, true) => Reply::Redirect(tariff.url("/bearbeiten")),
        (false, false) => Reply::Back,
    })
}

/// Stands for what the user has agreed to write over.
fn files_checksum(draft: &Draft) -> String {
    let texts: Vec<String> = draft.replacements().iter().map(|each| each.old.text()).collect();
    checksum(texts.join("\0").as_bytes())
}

fn conflict(visit: &Visit) -> Outcome<Reply> {
    let (draft, project) = (visit.draft()?, visit.project()?);
    let mut files = Vec::new();
    for Replacement { file, old, new } in draft.replacements() {
        let now = project.stored(&file)?;
        if old != new && now != old {
            let (theirs, mine) = (difference(&old.text(), &now.text()), difference(&old.text(), &new.text()));
            files.push(json!({ "name": file.to_string_lossy(), "theirs": theirs, "mine": mine }));
        }
    }
    if files.is_empty() {
        return Ok(Reply::Redirect(visit.tariff()?.url("/bearbeiten")));
    }
    let seen = files_checksum(&project.over_present_files(draft)?);
    Ok(Reply::page("conflict.html", json!({ "files": files, "seen": seen })))
}

/// The lines that only one of the two texts has.
fn difference(old: &str, new: &str) -> Json {
    fn only_in<'t>(text: &'t str, other: &str) -> Vec<&'t str> {
        let mut unmatched: Vec<&str> = other.lines().collect();
        let mut own = Vec::new();
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            match unmatched.iter().position(|other| *other == line) {
                Some(at) => drop(unmatched.remove(at)),
                None => own.push(line),
            }
        }
        own.truncate(MOST_LINES_SHOWN);
        own
    }
    json!({ "before": only_in(old, new), "after": only_in(new, old) })
}

fn ask_before_discarding(visit: &Visit) -> Outcome<Reply> {
    Ok(Reply::page("discard.html", json!({ "is_new": visit.draft()?.is_new() })))
}

fn discard(visit: &Visit) -> Outcome<Reply> {
    let (tariff, is_new) = (visit.tariff()?, visit.draft()?.is_new());
    visit.desk()?.drafts.close(&tariff.name);
    visit.confirm(DraftDiscarded {});
    Ok(Reply::Redirect(if is_new { "/".into() } else { tariff.url("/bearbeiten") }))
}

messages! {
    TariffCreated { file: std::path::PathBuf } {
        en: "the tariff is saved as {file}";
        de: "Der Tarif ist angelegt und als {file} gespeichert";
    }
    TariffSaved {} {
        en: "the tariff is saved";
        de: "Der Tarif ist gespeichert";
    }
    SavedWithFaults {} {
        en: "it still has errors, and gives no documents until they are mended";
        de: "Er enthält noch Fehler. Bis sie behoben sind, entsteht kein Preisblatt";
    }
    DraftDiscarded {} {
        en: "the unsaved entries are discarded";
        de: "Die nicht gespeicherten Eingaben sind verworfen";
    }
}
