//! Choosing the project folder. Of other folders, only the names are read.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};

use crate::app::reply::{Reply, encoded};
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::messages;

const MOST_LISTED: usize = 300;

pub fn add(site: &mut Site) {
    embed!(site, "folders.html");
    site.get("/projekte", choose);
    site.post("/projekte/oeffnen", open);
}

fn choose(visit: &Visit) -> Outcome<Reply> {
    let shown = visit.field("in").map(PathBuf::from).filter(|folder| folder.is_dir());
    let shown = shown.unwrap_or_else(|| start_folder(visit));
    let recent: Vec<Json> = visit.workbench.memory.folders().iter().map(|folder| entry(folder)).collect();
    let inside: Vec<Json> = folders_in(&shown).iter().map(|folder| entry(folder)).collect();
    let data = json!({ "recent": recent, "shown": entry(&shown), "parent": shown.parent().map(entry), "inside": inside });
    Ok(Reply::page("folders.html", data))
}

fn open(visit: &Visit) -> Outcome<Reply> {
    visit.workbench.open(&typed_folder(visit)?)?;
    Ok(Reply::Redirect("/".into()))
}

/// Windows' "Als Pfad kopieren" puts quotation marks around it.
fn typed_folder(visit: &Visit) -> Result<PathBuf, Diagnostic> {
    let folder = visit.field("folder").map(|typed| PathBuf::from(typed.trim_matches('"')));
    folder.filter(|folder| folder.is_absolute()).ok_or_else(|| Diagnostic::error(NoWholeFolderPath {}))
}

fn start_folder(visit: &Visit) -> PathBuf {
    let beside_project = visit.desk().ok().and_then(|desk| Some(desk.root.parent()?.to_owned()));
    let home = std::env::home_dir().unwrap_or_default();
    let documents = ["Documents", "Dokumente"].map(|name| home.join(name)).into_iter().find(|it| it.is_dir());
    beside_project.or(documents).unwrap_or(home)
}

fn folders_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let shown = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with(['.', '$']));
    let mut folders: Vec<PathBuf> = shown.map(|entry| entry.path()).filter(|path| path.is_dir()).collect();
    folders.sort_by_key(|path| path.to_string_lossy().to_lowercase());
    folders.truncate(MOST_LISTED);
    folders
}

fn entry(folder: &Path) -> Json {
    let path = folder.to_string_lossy();
    json!({
        "name": folder.file_name().unwrap_or(folder.as_os_str()).to_string_lossy(),
        "path": path,
        "url": format!("/projekte?in={}#ordner", encoded(&path)),
    })
}

messages! {
    NoWholeFolderPath {} {
        en: "give the folder's whole path";
        de: "Der Ordner braucht einen vollständigen Pfad, wie ihn der Explorer zeigt";
    }
}
