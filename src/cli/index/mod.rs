//! `index`: series from Destatis downloads, typed lists and the GENESIS API.

mod fetch;
mod import;
mod list;
mod show;

use std::path::PathBuf;

use crate::archive::Archive;
use crate::diagnostic::Outcome;
use crate::files::read_bytes;
use crate::files::table::MOST_TABLE_MEGABYTES;
use crate::number::DecimalMark;
use crate::series::download::Download;

/// Read, import, fetch and list index series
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
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        match self {
            Self::Show(command) => command.run(),
            Self::Import(command) => command.run(archive),
            Self::Fetch(command) => command.run(archive),
            Self::List(command) => command.run(archive),
        }
    }
}

#[derive(clap::Args)]
struct DownloadFile {
    /// A GENESIS download (CSV, XLSX, ZIP) or a list of periods and values
    file: PathBuf,
    /// Settles numbers like 3.250 in a list
    #[arg(long, value_name = "comma|point", value_parser = super::decimal_mark)]
    decimal_mark: Option<DecimalMark>,
}

impl DownloadFile {
    fn read(&self) -> Outcome<Download> {
        Download::read(
            &self.file.display().to_string(),
            read_bytes(&self.file, MOST_TABLE_MEGABYTES)?,
            self.decimal_mark,
        )
    }
}
