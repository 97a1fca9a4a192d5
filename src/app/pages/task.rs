//! What takes long: a job in the background with its progress and result, and a template that keeps a page waiting.

use std::sync::Arc;

use serde_json::json;

use crate::app::notes::{Note, Wording};
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::tasks::Task;
use crate::app::visit::Visit;
use crate::diagnostic::Outcome;

pub fn add(site: &mut Site) {
    embed!(site, "task.html", "task.js");
    site.get("/vorgang/{number}", show);
    site.get("/vorgang/{number}/stand", progress);
    site.post("/vorgang/{number}/abbrechen", cancel);
    site.get("/vorlagen/stand", templates_state);
    site.post("/vorlagen/anhalten", halt_templates);
    site.post("/vorlagen/fortsetzen", resume_templates);
}

fn task(visit: &Visit) -> Outcome<Arc<Task>> {
    let number = visit.field("number").and_then(|number| number.parse().ok());
    let desk = visit.desk()?;
    Ok(number.and_then(|number| desk.tasks.get(number)).ok_or_else(|| visit.not_found())?)
}

fn show(visit: &Visit) -> Outcome<Reply> {
    let task = task(visit)?;
    let Some(outcome) = task.see_outcome() else {
        return Ok(Reply::page("task.html", json!({ "title": task.title, "number": visit.field("number") })));
    };
    let wording = Wording { tariff: task.tariff.clone(), ..visit.wording() };
    for message in task.take_confirmations() {
        visit.tell(Note::done(wording.text(&message)));
    }
    for note in wording.notes(&task.notices.take()) {
        visit.tell(note);
    }
    Ok(outcome.unwrap_or_else(|faults| {
        visit.fail_with(wording.notes(faults.iter()));
        Reply::Redirect(task.origin.clone())
    }))
}

fn progress(visit: &Visit) -> Outcome<Reply> {
    let task = task(visit)?;
    Ok(Reply::Json(json!({ "is_running": task.is_running(), "progress": task.progress() })))
}

fn cancel(visit: &Visit) -> Outcome<Reply> {
    task(visit)?.cancel();
    Ok(Reply::Json(json!({})))
}

fn templates_state(visit: &Visit) -> Outcome<Reply> {
    let is_running = visit.desk().is_ok_and(|desk| desk.brake.is_awaited());
    Ok(Reply::Json(json!({ "is_running": is_running })))
}

fn halt_templates(visit: &Visit) -> Outcome<Reply> {
    visit.desk()?.brake.pull();
    Ok(Reply::Json(json!({})))
}

fn resume_templates(visit: &Visit) -> Outcome<Reply> {
    visit.desk()?.brake.release();
    Ok(Reply::Back)
}
