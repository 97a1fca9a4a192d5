//! Saving with a way back.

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
    let mut note = Note::done(visit.word(message));
    if !saved.0.is_empty() {
        let mut saves = locked(&visit.desk()?.saves);
        note.buttons
            .push(Button::Post {
                label: "Rückgängig".into(), url: format!("/rueckgaengig/{}", saves.len())
            });
        saves.push(saved);
    }
    visit.tell(note);
    Ok(())
}

fn undo(visit: &Visit) -> Outcome<Reply> {
    let number: Option<usize> = visit.field("number").and_then(|number| number.parse().ok());
    let saves = &visit.desk()?.saves;
    let saved =
        number.and_then(|number| locked(saves).get(number).cloned()).ok_or_else(|| visit.not_found())?;
    confirm_saved(visit, visit.project()?.undo(&saved)?, Undone {})?;
    Ok(Reply::Back)
}

messages! {
    Undone {} {
        en: "the change is undone";
        de: "Die Änderung ist zurückgenommen";
    }
}
