//! How one price comes about.

use serde_json::{Value as Json, json};

use super::editor::url_of_place;
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::diagnostic::Outcome;
use crate::document::{Equation, labels};
use crate::message::{Field, Language, Message};
use crate::project::{Block, Line, Project, Question, TypedAt, day_meant};

pub fn add(site: &mut Site) {
    embed!(site, "working.html");
    site.get("/tarif/{tariff}/rechenweg/{price}", |visit| working(visit, &visit.project()?, false));
    site.get("/tarif/{tariff}/entwurf/rechenweg/{price}", |visit| {
        working(visit, &visit.project_with(&visit.draft()?)?, true)
    });
}

fn working(visit: &Visit, project: &Project, is_of_draft: bool) -> Outcome<Reply> {
    let (address, id) = (visit.tariff()?, visit.field("price").unwrap_or_default());
    // A draft's other faults need not be mended first.
    let in_part =
        project.open_in_part(&address.file).filter(|tariff| is_of_draft && tariff.has_sound_periods);
    let tariff = in_part.map_or_else(|| project.open(&address.file, address.on), Ok)?;
    let explanation = Project::explain(&tariff, &Question { on: address.on, ..Question::default() }, id)?;
    let row = tariff.row_on(id, day_meant(&tariff, address.on));
    let formula =
        row.and_then(|(price, row)| Some(Equation::defining(&tariff, &price.name, row.formula.as_ref()?)));
    let workings = explanation.workings.iter().map(|working| {
        let blocks: Vec<Json> = working.blocks.iter().map(|it| block(visit, it)).collect();
        json!({ "title": visit.word(working.title.clone()), "blocks": blocks })
    });
    let data = json!({
        "name": row.map_or(id.to_owned(), |(price, row)| labels::full(&tariff, price, row)),
        "about": visit.word(explanation.heading.clone()),
        "formula": formula,
        "workings": workings.collect::<Vec<_>>(),
        "is_of_draft": is_of_draft,
    });
    Ok(Reply::page("working.html", data))
}

fn block(visit: &Visit, block: &Block) -> Json {
    let word = |message: &Message| visit.word(message.clone());
    let line = |line: &Line| {
        json!({
            "name": word(&line.name),
            "figure": line.figure.show(Language::German),
            "text": line.text.as_ref().map(word),
            "url": visit.tariff().ok().zip(line.place.as_ref()).and_then(|(it, place)| url_of_place(&it, place, None)),
            "notes": line.notes.iter().filter(|note| !note.is::<TypedAt>()).map(word).collect::<Vec<_>>(),
        })
    };
    match block {
        Block::Heading(title) => json!({ "title": word(title) }),
        Block::Note(text) => json!({ "text": word(text) }),
        Block::Figures { title, lines, footer } => json!({
            "title": word(title),
            "lines": lines.iter().map(line).collect::<Vec<_>>(),
            "text": footer.as_ref().map(word),
        }),
        Block::Steps { title, formulas } => {
            let steps = formulas.iter().map(|formula| {
                json!({ "formula": formula.formula, "steps": formula.steps.iter().map(word).collect::<Vec<_>>() })
            });
            json!({ "title": word(title), "formulas": steps.collect::<Vec<_>>() })
        }
    }
}
