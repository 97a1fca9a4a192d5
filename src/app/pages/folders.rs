//! Choosing the project folder. Of other folders, only the names are read.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};

use crate::app::desk::NoSuchFolder;
use crate::app::reply::{Reply, encoded};
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::{cannot_write, refuse_device};
use crate::message::messages;
use crate::progress::Silence;
use crate::project::{STARTERS, Starter, TARIFF_FOLDER};

const MOST_LISTED: usize = 300;

pub fn add(site: &mut Site) {
    embed!(site, "folders.html", "folder.html");
    site.get("/projekte", welcome);
    site.get("/projekte/oeffnen", |visit| choose(visit, "oeffnen"));
    site.get("/projekte/neu", |visit| choose(visit, "neu"));
    site.get("/projekte/beispiel", |visit| choose(visit, "beispiel"));
    site.post("/projekte/oeffnen", open);
    site.post("/projekte/neu", create);
    site.post("/projekte/beispiel", create_example);
}

fn welcome(visit: &Visit) -> Outcome<Reply> {
    let recent: Vec<Json> = visit.workbench.memory.folders().iter().map(|folder| entry(folder)).collect();
    Ok(Reply::page("folders.html", json!({ "recent": recent })))
}

fn choose(visit: &Visit, purpose: &str) -> Outcome<Reply> {
    let shown = visit.field("in").map(PathBuf::from).filter(|folder| folder.is_dir());
    let shown = shown.unwrap_or_else(|| start_folder(visit));
    let starter =
        |starter: &Starter| json!({ "value": starter.name, "label": visit.word((starter.description)()) });
    let data = json!({
        "purpose": purpose,
        "shown": entry(&shown),
        "parent": shown.parent().map(entry),
        "inside": folders_in(&shown).iter().map(|folder| entry(folder)).collect::<Vec<_>>(),
        "starters": STARTERS.iter().map(starter).collect::<Vec<_>>(),
    });
    Ok(Reply::page("folder.html", data))
}

fn open(visit: &Visit) -> Outcome<Reply> {
    let folder = typed_folder(visit)?;
    // Whoever looks for the tariffs is likely to go one folder too far.
    let project =
        folder.parent().filter(|_| folder.ends_with(TARIFF_FOLDER) && !folder.join(TARIFF_FOLDER).is_dir());
    visit.workbench.open(project.unwrap_or(&folder))?;
    Ok(Reply::Redirect("/".into()))
}

fn create(visit: &Visit) -> Outcome<Reply> {
    visit.workbench.open(&new_folder(visit)?)?;
    Ok(Reply::Redirect("/".into()))
}

fn create_example(visit: &Visit) -> Outcome<Reply> {
    let starter = visit.field("starter").and_then(Starter::named).ok_or_else(|| visit.not_found())?;
    let desk = visit.workbench.open(&new_folder(visit)?)?;
    desk.project(Vec::new(), &Silence).init(Path::new(""), starter)?;
    visit.confirm(ExampleCreated {});
    Ok(Reply::Redirect("/".into()))
}

/// An empty folder of that name will do as well.
fn new_folder(visit: &Visit) -> Result<PathBuf, Diagnostic> {
    let (place, name) = (typed_folder(visit)?, visit.field("name").unwrap_or_default());
    if name.is_empty() || name.ends_with('.') || name.contains(['/', '\\', ':', '*', '?', '"', '<', '>', '|'])
    {
        return Err(Diagnostic::error(NoFolderName { name: name.into() }));
    }
    if !place.is_dir() {
        return Err(Diagnostic::error(NoSuchFolder { folder: place }));
    }
    let folder = place.join(name);
    refuse_device(&folder)?;
    match folder.read_dir().map(|mut entries| entries.next().is_none()) {
        Ok(true) => Ok(folder),
        Ok(false) => Err(Diagnostic::error(FolderInUse { folder }).hint(OpenOrRenameFolder {})),
        Err(_) => {
            std::fs::create_dir(&folder).map_err(|cause| cannot_write(&folder, &cause)).map(|()| folder)
        }
    }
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
        "encoded": encoded(&path),
    })
}

messages! {
    NoFolderName { name: String } {
        en: "`{name}` cannot be the name of a folder";
        de: "`{name}` ist als Name eines Ordners nicht möglich";
    }
    FolderInUse { folder: PathBuf } {
        en: "the folder {folder} exists and is not empty";
        de: "Den Ordner {folder} gibt es schon, und er ist nicht leer";
    }
    OpenOrRenameFolder {} {
        en: "open it as a project, or choose another name";
        de: "Öffnen Sie ihn als Projekt, oder wählen Sie einen anderen Namen.";
    }
    ExampleCreated {} {
        en: "the example is ready; all its figures are invented, so try anything";
        de: "Das Beispiel ist angelegt. Alle Zahlen sind erfunden, Sie können also alles ausprobieren";
    }
    NoWholeFolderPath {} {
        en: "give the folder's whole path";
        de: "Der Ordner braucht einen vollständigen Pfad, wie ihn der Explorer zeigt";
    }
}
