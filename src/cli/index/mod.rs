//! `index`: series from Destatis downloads, typed lists and the GENESIS API.

mod fetch;
mod import;
mod list;
mod show;
mod update;

use super::output::Terminal;
use crate::diagnostic::Outcome;
use crate::project::Project;

/// Read, import, fetch and list index series
/// de: Indexreihen lesen, importieren, abrufen und auflisten
#[derive(clap::Subcommand)]
#[command(
    after_help = "Example:\n  preisblatt index import 61111-0006_de_flat.zip --series CC13-77 --name waerme"
)]
pub enum Index {
    Show(show::Show),
    Import(import::Import),
    Fetch(fetch::Fetch),
    List(list::List),
}

impl Index {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        match self {
            Self::Show(command) => command.run(project, terminal),
            Self::Import(command) => command.run(project, terminal),
            Self::Fetch(command) => command.run(project, terminal),
            Self::List(command) => command.run(project, terminal),
        }
    }
}
