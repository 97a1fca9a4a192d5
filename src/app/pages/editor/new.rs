//! The first questions about a new tariff. The editor asks the rest.

use serde_json::{Value as Json, json};

use super::sections::{SECTORS, Section};
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::messages;
use crate::project::draft::NewTariff;

pub fn add(site: &mut Site) {
    embed!(site, "new.html");
    site.get("/neu", ask);
    site.post("/neu", start);
}

fn ask(visit: &Visit) -> Outcome<Reply> {
    visit.desk()?;
    let sectors: Vec<Json> =
        SECTORS.iter().map(|(kind, label)| json!({ "value": kind.word(), "label": label })).collect();
    Ok(Reply::page("new.html", json!({ "sectors": sectors })))
}

fn start(visit: &Visit) -> Outcome<Reply> {
    let (Some(title), Some(kind), Some(from)) =
        (visit.field("title"), visit.field("kind"), visit.date("from")?)
    else {
        return Err(Diagnostic::error(AnswerAllQuestions {}).into());
    };
    let drafts = &visit.desk()?.drafts;
    let others =
        drafts.new_tariffs().into_iter().map(|draft| TariffAddress::of(draft.file().into(), None).name);
    let new = NewTariff { title: title.into(), kind: kind.into(), from, unsaved: others.collect() };
    let draft = visit.project()?.new_tariff(&new)?;
    let tariff = TariffAddress::of(draft.file().into(), None);
    drafts.start(&tariff.name, draft);
    Ok(Reply::Redirect(Section::after_first_questions().url(&tariff)))
}

messages! {
    AnswerAllQuestions {} {
        en: "sector, name and date are all needed";
        de: "Sparte, Name und Datum werden alle drei gebraucht";
    }
}
