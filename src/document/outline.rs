//! Which sections a sheet has, and in what order.

use super::Sheet;
use super::model::{Block, Section};
use super::sections::{self, Draft};
use crate::diagnostic::Diagnostic;
use crate::tariff::keys::Layout;

type Write = fn(&Sheet) -> Draft;

const BUILT_IN: [(&str, Write); 21] = [
    ("summary", sections::summary),
    ("intro", sections::intro),
    ("contents", sections::contents),
    ("prices", sections::prices),
    ("discounts", sections::discounts),
    ("applied", sections::applied),
    ("changes", sections::changes),
    ("causes", sections::causes),
    ("households", sections::households),
    ("comparison", sections::comparison),
    ("formulas", sections::formulas),
    ("worked", sections::worked),
    ("data", sections::data),
    ("sources", sections::sources),
    ("history", sections::history),
    ("examples", sections::examples),
    ("rounding", sections::rounding),
    ("disclosures", sections::disclosures),
    ("faq", |_| Draft::new("Fragen und Antworten")),
    ("legal", |_| Draft::new("Rechtliche Hinweise")),
    ("contact", sections::contact),
];

/// The tariff's own sections go before this one.
const FIRST_CLOSING: &str = "faq";

fn left_out_by(layout: Layout) -> &'static [&'static str] {
    match layout {
        Layout::Notice => &["contents", "worked", "examples"],
        Layout::Worked => &["contents", "formulas", "data", "examples"],
        Layout::Info => &["summary", "contents", "worked", "examples"],
        Layout::Network => &["worked", "households"],
    }
}

pub(super) fn sections(sheet: &Sheet) -> Vec<Section> {
    let mut sections = Vec::new();
    for id in order(sheet) {
        let built_in = BUILT_IN.iter().find(|(name, _)| *name == id);
        let draft = built_in.map_or_else(|| Draft::new(id), |(_, write)| write(sheet));
        let keys = sheet.tariff.sections.get(id);
        let own_text = keys.and_then(|keys| keys.text.as_ref());
        let opening = if own_text.is_some() { sheet.writer.blocks(own_text) } else { draft.opening };
        let title =
            keys.and_then(|keys| keys.title.clone()).or(draft.title).filter(|title| !title.trim().is_empty());
        let mut blocks = if draft.is_moot { Vec::new() } else { [opening, draft.body].concat() };
        if title.is_none() {
            // Without a title above them, headings would skip a level.
            blocks.iter_mut().for_each(|block| {
                if let Block::Heading { level, .. } = block {
                    *level -= 1
                }
            });
        }
        if !blocks.is_empty() {
            sections.push(Section { id: id.to_owned(), title, blocks });
        }
        sections.extend(draft.followers);
    }
    sections
}

fn order<'t>(sheet: &Sheet<'_, 't>) -> Vec<&'t str> {
    let mut known: Vec<&str> = BUILT_IN.iter().map(|(id, _)| *id).collect();
    let own: Vec<&str> =
        sheet.tariff.sections.keys().map(String::as_str).filter(|id| !known.contains(id)).collect();
    let mut report = sheet.writer.report.borrow_mut();
    for (id, keys) in sheet
        .tariff
        .sections
        .iter()
        .filter(|(id, keys)| own.contains(&id.as_str()) && (keys.title.is_none() || keys.text.is_none()))
    {
        let fault =
            Diagnostic::error(format!("`{id}` is no built-in section, so it needs `title` and `text`"))
                .at(&keys.place);
        report.push(fault.suggest(id, &known));
    }
    let closing = known.iter().position(|id| *id == FIRST_CLOSING).unwrap_or(known.len());
    known.splice(closing..closing, own);

    let chosen = sheet.keys().and_then(|keys| keys.sections.as_ref()).map(|ids| ids.0.as_slice());
    let omitted = sheet.keys().map_or(&[][..], |keys| &keys.omit);
    for id in chosen.into_iter().flatten().chain(omitted).filter(|id| !known.contains(&id.as_str())) {
        report.push(
            Diagnostic::error(format!("unknown section `{}`", id.value)).at(&id.place).suggest(id, &known),
        );
    }
    let order: indexmap::IndexSet<&str> = match chosen {
        Some(ids) => ids.iter().map(|id| id.as_str()).collect(),
        None => known
            .into_iter()
            .filter(|id| !left_out_by(sheet.layout).contains(id) || sheet.tariff.sections.contains_key(*id))
            .collect(),
    };
    order.into_iter().filter(|id| omitted.iter().all(|other| other.value != *id)).collect()
}
