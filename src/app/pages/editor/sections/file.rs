//! The file's own text, with its faults marked.

use std::ops::Range;

use serde_json::{Value as Json, json};

use crate::app::notes::{Button, Wording};
use crate::app::pages::editor::findings::remedies;
use crate::app::visit::Visit;
use crate::diagnostic::{Diagnostic, Place, Severity};
use crate::project::draft::{Draft, Edit};

pub fn place_in_text<'d>(draft: &Draft, finding: &'d Diagnostic) -> Option<&'d Place> {
    finding.places.first().map(|(place, _)| place).filter(|place| place.source.text == draft.text())
}

pub fn marked_text(visit: &Visit, draft: &Draft, found: &[&Diagnostic]) -> Json {
    let text = draft.text();
    let wording = Wording { keeps_keys: true, ..visit.wording() };
    let (mut notes, mut marks) = (Vec::new(), Vec::new());
    for (finding, place) in found.iter().filter_map(|each| Some((*each, place_in_text(draft, each)?))) {
        // A browser counts in UTF-16.
        let offset = |byte: usize| text.get(..byte).unwrap_or(text).encode_utf16().count();
        let (start, end) = (offset(place.range.start), offset(place.range.end));
        let mut note = wording.note_without_link(finding);
        note.place = None;
        note.buttons.splice(0..0, remedies(draft, finding));
        note.buttons.push(Button::Select { label: format!("Zu Zeile {}", place.line()), start, end });
        notes.push(note);
        marks.push((
            place.range.clone(),
            if finding.severity == Severity::Warning { "warning" } else { "error" },
        ));
    }
    marks.sort_by_key(|(range, _)| range.start);
    let mut start = 0;
    let mut lines = Vec::new();
    for line in text.split('\n') {
        lines.push(marked_line(line, start, &marks));
        start += line.len() + 1;
    }
    json!({ "text": text, "lines": lines, "notes": notes, "edit": json!(Edit::WholeText).to_string() })
}

/// The line in pieces, of which some have a tone. It starts at `start` in the whole text.
fn marked_line(line: &str, start: usize, marks: &[(Range<usize>, &str)]) -> Json {
    let (mut pieces, mut done, mut line_tone) = (Vec::new(), 0, "");
    let on_line = marks.iter().filter(|(range, _)| range.start <= start + line.len() && range.end >= start);
    for (range, tone) in on_line {
        if line_tone != "error" {
            line_tone = tone;
        }
        let (from, to) = (range.start.saturating_sub(start).max(done), (range.end - start).min(line.len()));
        if let Some((before, marked)) = line.get(done..from).zip(line.get(from..to)) {
            pieces.push(json!({ "text": before, "tone": "" }));
            pieces.push(json!({ "text": marked, "tone": tone }));
            done = to;
        }
    }
    pieces.push(json!({ "text": line[done..], "tone": "" }));
    json!({ "pieces": pieces, "tone": line_tone })
}
