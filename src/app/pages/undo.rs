//! Saving with a way back.

use crate::app::desk::Undoable;
use crate::app::locked;
use crate::app::notes::{Button, Note};
use crate::app::reply::Reply;
use crate::app::site::Site;
use crate::app::visit::Visit;
use crate::diagnostic::Outcome;
use crate::message::{Message, messages};
use crate::project::Saved;

pub fn add(site: &mut Site) {
    site.post("/rueckgaengig/{number}", undo);
}

/// Says that something was saved, with a button that undoes it.
pub fn confirm_saved(visit: &Visit, saved: Saved, message: impl Into<Message>) -> Outcome<()> {
    confirm_saved_from(visit, saved, message, "")
}

/// The same, where the page that follows would be gone after undoing. Undoing then leads to `before`.
pub fn confirm_saved_from(
    visit: &Visit,
    saved: Saved,
    message: impl Into<Message>,
    before: &str,
) -> Outcome<()> {
    let mut note = Note::done(visit.word(message));
    if !saved.0.is_empty() {
        let mut saves = locked(&visit.desk()?.saves);
        note.buttons
            .push(Button::Post {
                label: "Rückgängig".into(), url: format!("/rueckgaengig/{}", saves.len())
            });
        saves.push(Undoable { saved, before: before.to_owned() });
    }
    visit.tell(note);
    Ok(())
}

fn undo(visit: &Visit) -> Outcome<Reply> {
    let number: Option<usize> = visit.field("number").and_then(|number| number.parse().ok());
    let saves = &visit.desk()?.saves;
    let found = number.and_then(|number| locked(saves).get(number).cloned());
    let Undoable { saved, before } = found.ok_or_else(|| visit.not_found())?;
    visit.project()?.undo(&saved)?;
    visit.confirm(Undone {});
    Ok(if before.is_empty() { Reply::Back } else { Reply::Redirect(before) })
}

messages! {
    Undone {} {
        en: "the change is undone";
        de: "Die Änderung ist zurückgenommen";
    }
}
