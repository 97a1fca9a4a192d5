//! One document of a draft.

use serde_json::json;

use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::diagnostic::Outcome;
use crate::project::Previewed;

pub fn add(site: &mut Site) {
    embed!(site, "no-preview.html");
    site.get("/tarif/{tariff}/vorschau/{name}", document);
    site.get("/tarif/{tariff}/bild/{key}/{name}", image);
}

/// Only what the tariff itself names.
fn image(visit: &Visit) -> Outcome<Reply> {
    let draft = visit.draft()?;
    let project = visit.project_with(&draft)?;
    let named = project.open_in_part(draft.file()).and_then(|tariff| match visit.field("key") {
        Some("logo") => tariff.issuer?.logo,
        _ => tariff.signature,
    });
    let path = named.ok_or_else(|| visit.not_found())?.value;
    let bytes = project.stored(&path)?.bytes.unwrap_or_default();
    Ok(Reply::Document { name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(), bytes })
}

fn document(visit: &Visit) -> Outcome<Reply> {
    let (tariff, name) = (visit.tariff()?, visit.field("name").unwrap_or_default());
    let previewed = match name {
        "preisblatt.html" => Previewed::Page,
        "preisblatt.pdf" => Previewed::Pdf,
        "brief.pdf" => Previewed::Letter,
        _ => return Err(visit.not_found().into()),
    };
    let draft = visit.draft()?;
    let project = visit.project_with(&draft)?;
    let is_covered =
        |on: &_| project.open_in_part(draft.file()).is_some_and(|it| it.timeline.on(*on).is_ok());
    Ok(match project.preview_one(draft.file(), tariff.on.filter(is_covered), previewed) {
        Ok(bytes) => Reply::Document { name: name.into(), bytes },
        Err(faults) => {
            let bytes = visit.fragment("no-preview.html", &json!({ "notes": visit.notes(faults.iter()) }));
            Reply::Document { name: "keine-vorschau.html".into(), bytes }
        }
    })
}
