//! `index import`: one series of a download into a series file.

use std::path::PathBuf;

use jiff::civil::Date;

use super::update::{DownloadFile, Merging};
use crate::calendar::parse_date;
use crate::cli::output::Terminal;
use crate::diagnostic::Outcome;
use crate::message::{Message, messages};
use crate::project::{ImportRequest, ImportTarget, Project};
use crate::series::index_base_in;

/// Merge one series of a download into a series file
/// de: Eine Reihe aus einem Download in eine Indexreihe übernehmen
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  preisblatt index import 61111-0006_de_flat.zip --series CC13-77 --name waerme\n  \
    preisblatt index import lohn.xlsx --into tariffs/indices/lohn.csv --source \"TV-V, Entgeltgruppe 5\""
)]
pub struct Import {
    #[command(flatten)]
    download: DownloadFile,
    /// The series' code, or words from its label. Not needed if the file has one series
    /// de: Der Code der Reihe oder Wörter aus ihrer Bezeichnung. Entfällt, wenn die Datei nur eine Reihe hat
    #[arg(long, value_name = "CODE")]
    series: Option<String>,
    /// Merge into tariffs/indices/NAME.csv
    /// de: In tariffs/indices/NAME.csv übernehmen
    #[arg(long, required_unless_present = "into", conflicts_with = "into")]
    name: Option<String>,
    /// Merge into this file
    /// de: In diese Datei übernehmen
    #[arg(long, value_name = "FILE")]
    into: Option<PathBuf>,
    /// Who publishes it, for a typed list
    /// de: Wer die Werte veröffentlicht, bei einer eigenen Liste
    #[arg(long, value_name = "TEXT")]
    source: Option<String>,
    /// The table's number, which a flat file does not state
    /// de: Die Nummer der Tabelle, die eine Flat-Datei nicht nennt
    #[arg(long, value_name = "NUMBER")]
    table: Option<String>,
    /// The code to record instead of the download's own
    /// de: Der Code, der statt des Codes aus dem Download vermerkt wird
    #[arg(long)]
    code: Option<String>,
    /// The index base, where the file states none
    /// de: Die Basis des Index, wenn die Datei keine nennt
    #[arg(long, value_name = "YEAR=100", value_parser = index_base)]
    base: Option<String>,
    /// The day of the download [default: the file's own stamp, or today]
    /// de: Der Tag des Downloads [Vorgabe: der Stand der Datei oder heute]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    retrieved: Option<Date>,
    #[command(flatten)]
    merging: Merging,
}

impl Import {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let Self { download, series, name, into, source, table, code, base, retrieved, merging } = self;
        let updates = project.import_series(ImportRequest {
            download: download.request(),
            series,
            target: into.map_or_else(|| ImportTarget::Name(name.unwrap_or_default()), ImportTarget::File),
            source,
            table,
            code,
            retrieved,
            base,
            merging: merging.request(),
        })?;
        merging.report(updates, terminal)
    }
}

fn index_base(text: &str) -> Result<String, Message> {
    index_base_in(text).ok_or_else(|| NoIndexBaseArgument {}.into())
}

messages! {
    NoIndexBaseArgument {} {
        en: "write it like 2020=100";
        de: "Erwartet wird eine Angabe wie 2020=100";
    }
}
