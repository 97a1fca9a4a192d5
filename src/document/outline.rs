//! Which sections a sheet has, and in what order.

use indexmap::IndexSet;

use super::Sheet;
use super::facts::Facts;
use super::model::{Block, Section};
use super::sections::{self, Draft};
use crate::diagnostic::{Diagnostic, Report};
use crate::message::messages;
use crate::tariff::keys::Layout;

type Write = fn(&Sheet) -> Draft;

const BUILT_IN: &[(&str, Write)] = &[
    ("summary", sections::summary),
    ("intro", sections::intro),
    ("contents", sections::contents),
    ("prices", sections::prices),
    ("changes", sections::changes),
    ("components", sections::components),
    ("discounts", sections::discounts),
    ("applied", sections::applied),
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

/// About two pages. Less than that needs no table of contents.
const SHORTEST_WITH_CONTENTS: usize = 55;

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
    for &id in &sheet.order {
        let draft = match BUILT_IN.iter().find(|(name, _)| *name == id) {
            Some((_, write)) => write(sheet),
            None => Draft::new(id),
        };
        let keys = sheet.tariff.sections.get(id);
        let own_text = keys.and_then(|keys| keys.text.as_ref());
        let opening = if own_text.is_some() { sheet.writer.blocks(own_text) } else { draft.opening };
        let title =
            keys.and_then(|keys| keys.title.clone()).or(draft.title).filter(|title| !title.trim().is_empty());
        let mut blocks = if draft.is_moot { Vec::new() } else { [opening, draft.body].concat() };
        if title.is_none() {
            // Without a title above them, headings would skip a level.
            for block in &mut blocks {
                if let Block::Heading { level, .. } = block {
                    *level -= 1;
                }
            }
        }
        if !blocks.is_empty() {
            sections.push(Section { id: id.to_owned(), title, blocks, is_redundant: draft.is_redundant });
        }
        sections.extend(draft.followers);
    }
    let has_chosen_contents = sheet.keys().is_some_and(|keys| keys.sections.is_some())
        || sheet.tariff.sections.contains_key("contents");
    if !has_chosen_contents && length(&sections) < SHORTEST_WITH_CONTENTS {
        for contents in sections.iter_mut().filter(|section| section.id == "contents") {
            contents.is_redundant = true;
        }
    }
    sections
}

/// In blocks and rows of tables.
fn length(sections: &[Section]) -> usize {
    let blocks = sections.iter().filter(|section| !section.is_redundant).flat_map(|section| &section.blocks);
    blocks.map(|block| if let Block::Table(table) = block { table.rows.len() } else { 1 }).sum()
}

/// The ids of the sections that are asked for. Those with nothing to show are dropped later.
pub(super) fn order<'t>(facts: &Facts<'t>, report: &mut Report) -> Vec<&'t str> {
    let tariff = facts.tariff;
    let mut known: Vec<&str> = BUILT_IN.iter().map(|(id, _)| *id).collect();
    let mut own = Vec::new();
    for (id, keys) in tariff.sections.iter().filter(|(id, _)| !known.contains(&id.as_str())) {
        if keys.title.is_none() || keys.text.is_none() {
            report.push(
                Diagnostic::error(OwnSectionLacksText { id: id.clone() }).at(&keys.place).suggest(id, &known),
            );
        }
        own.push(id.as_str());
    }
    let closing = known.iter().position(|id| *id == FIRST_CLOSING).unwrap_or(known.len());
    known.splice(closing..closing, own);

    let chosen = facts.keys().and_then(|keys| keys.sections.as_ref()).map(|ids| ids.0.as_slice());
    let omitted = facts.keys().map_or(&[][..], |keys| &keys.omit);
    for id in chosen.into_iter().flatten().chain(omitted).filter(|id| !known.contains(&id.as_str())) {
        report.push(
            Diagnostic::error(UnknownSection { id: id.value.clone() }).at(&id.place).suggest(id, &known),
        );
    }
    let is_usual = |id: &&str| !left_out_by(facts.layout).contains(id) || tariff.sections.contains_key(*id);
    let order: IndexSet<&str> = match chosen {
        Some(ids) => ids.iter().map(|id| id.as_str()).collect(),
        None => known.into_iter().filter(is_usual).collect(),
    };
    order.into_iter().filter(|id| omitted.iter().all(|other| other.value != *id)).collect()
}

messages! {
    OwnSectionLacksText { id: String } {
        en: "`{id}` is no built-in section, so it needs `title` and `text`";
        de: "`{id}` ist kein eingebauter Abschnitt und braucht deshalb `title` und `text`";
    }
    UnknownSection { id: String } {
        en: "unknown section `{id}`";
        de: "Einen Abschnitt `{id}` gibt es nicht";
    }
}
