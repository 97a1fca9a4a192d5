//! `export`: a period's prices for other programs.

use std::path::PathBuf;

use super::output::{Terminal, print};
use super::tariffs::On;
use crate::diagnostic::Outcome;
use crate::message::path_text;
use crate::project::{ExportFormat, Project};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A workbook with the prices as live formulas
    /// de: Eine Excel-Mappe, die die Preise mit Formeln nachrechnet
    Xlsx,
    /// BO4E price sheets
    /// de: Preisblätter nach BO4E
    Bo4e,
    /// For German Excel: semicolons and decimal commas
    /// de: Für Excel: mit Semikolon und Dezimalkomma
    Csv,
    /// Prices and billing rules
    /// de: Preise und Abrechnungsregeln
    Json,
}

/// Write a period's prices as a workbook, BO4E, CSV or JSON
/// de: Die Preise eines Preiszeitraums als Excel-Mappe, BO4E, CSV oder JSON schreiben
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  preisblatt export tariffs/musterstadt.toml --format xlsx --out out/preise.xlsx"
)]
pub struct Export {
    /// The tariff file
    /// de: Die Tarifdatei
    file: PathBuf,
    #[command(flatten)]
    on: On,
    /// What to write
    /// de: Die Art der Datei
    #[arg(long, value_enum)]
    format: Format,
    /// The file to write
    /// de: Die Datei, die geschrieben wird
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
}

impl Export {
    pub fn run(self, project: &Project, _: &Terminal) -> Outcome<()> {
        let format = match self.format {
            Format::Xlsx => ExportFormat::Xlsx,
            Format::Bo4e => ExportFormat::Bo4e,
            Format::Csv => ExportFormat::Csv,
            Format::Json => ExportFormat::Json,
        };
        print(path_text(&project.export(&self.file, self.on.on, format, &self.out)?))
    }
}
