//! `build`: tariffs into price sheets.

use std::path::PathBuf;

use super::output::{Terminal, print};
use super::tariffs::On;
use crate::diagnostic::Outcome;
use crate::message::path_text;
use crate::project::{BuildRequest, OUT_FOLDER, Project};

/// Write each tariff's price sheet as PDF and HTML
/// de: Das Preisblatt jedes Tarifs als PDF und HTML erstellen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt build tariffs/musterstadt.toml --on 2026-01-01")]
pub struct Build {
    /// Tariff files or folders [default: tariffs]
    /// de: Tarifdateien oder Ordner [Vorgabe: tariffs]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    on: On,
    /// Sheets go to DIR/<tariff>/<first day>/
    /// de: Die Preisblätter kommen nach ORDNER/<Tarif>/<erster Tag>/
    #[arg(long, value_name = "DIR", default_value = OUT_FOLDER)]
    out: PathBuf,
    /// Build even if published prices have moved, and mark the sheet as a draft
    /// de: Auch erstellen, wenn sich veröffentlichte Preise geändert haben, und als Entwurf kennzeichnen
    #[arg(long)]
    draft: bool,
    /// Also write document.json, the data that templates get
    /// de: Auch document.json schreiben, die Daten für die Vorlagen
    #[arg(long)]
    data: bool,
}

impl Build {
    pub fn run(self, project: &Project, _: &Terminal) -> Outcome<()> {
        let Self { paths, on, out, draft, data } = self;
        let files =
            project.build(&BuildRequest { paths, on: on.on, out, is_draft: draft, with_data: data })?;
        files.iter().try_for_each(|path| print(path_text(path)))
    }
}
