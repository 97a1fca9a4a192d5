//! The arguments and the output that the index commands share.

use std::path::PathBuf;

use crate::cli::decimal_mark;
use crate::cli::output::Terminal;
use crate::diagnostic::Outcome;
use crate::message::messages;
use crate::number::DecimalMark;
use crate::project::{self, DownloadRequest, SeriesUpdate};
use crate::series::Intervals;
use crate::series::download::DownloadOptions;
use crate::series::import::{Change, Merge};

#[derive(clap::Args)]
pub struct DownloadFile {
    /// A GENESIS download (CSV, XLSX, ZIP) or a list of periods and values
    /// de: Ein GENESIS-Download (CSV, XLSX, ZIP) oder eine Liste mit Zeiträumen und Werten
    file: PathBuf,
    /// Settles numbers like 3.250 in a list
    /// de: Das Dezimalzeichen einer Liste, für Zahlen wie 3.250: Komma (comma) oder Punkt (point)
    #[arg(long, value_name = "comma|point", value_parser = decimal_mark)]
    decimal_mark: Option<DecimalMark>,
    /// The sheet to read, in a workbook that has several
    /// de: Das Tabellenblatt, wenn die Arbeitsmappe mehrere hat
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl DownloadFile {
    pub fn request(self) -> DownloadRequest {
        let Self { file, decimal_mark, sheet } = self;
        DownloadRequest { file, content: None, options: DownloadOptions { decimal_mark, sheet } }
    }
}

#[derive(clap::Args)]
pub struct Merging {
    /// Replace values that have changed. The old ones stay on record
    /// de: Geänderte Werte übernehmen. Die alten bleiben vermerkt
    #[arg(long)]
    accept_changes: bool,
    /// Report what would change, and write nothing
    /// de: Nur zeigen, was sich ändern würde, und nichts schreiben
    #[arg(long)]
    dry_run: bool,
}

impl Merging {
    pub fn request(&self) -> project::Merging {
        project::Merging { accepts_changes: self.accept_changes, is_dry_run: self.dry_run }
    }

    pub fn report(&self, updates: Vec<SeriesUpdate>, terminal: &Terminal) -> Outcome<()> {
        for SeriesUpdate { path, merge: Merge { added, changed, reflagged, withdrawn }, .. } in updates {
            terminal.say(SeriesUpdated { path, added: added.len(), changed: changed.len() })?;
            if !added.is_empty() {
                terminal.say(AddedPeriods { periods: Intervals(added) })?;
            }
            if !reflagged.is_empty() {
                terminal.say(ReflaggedPeriods { periods: Intervals(reflagged) })?;
            }
            if !withdrawn.is_empty() {
                terminal.say(WithdrawnPeriods { periods: Intervals(withdrawn) })?;
            }
            for change in changed {
                terminal.say(ChangedValue { change })?;
            }
        }
        if self.dry_run { terminal.say(SeriesDryRun {}) } else { Ok(()) }
    }
}

messages! {
    SeriesUpdated { path: PathBuf, added: usize, changed: usize } {
        en: "{path}: {added} new, {changed} changed";
        de: "{path}: {added} neu, {changed} geändert";
    }
    AddedPeriods { periods: Intervals } {
        en: "  new: {periods}";
        de: "  neu: {periods}";
    }
    ReflaggedPeriods { periods: Intervals } {
        en: "  new status: {periods}";
        de: "  neuer Status: {periods}";
    }
    WithdrawnPeriods { periods: Intervals } {
        en: "  missing in the download, and kept: {periods}";
        de: "  fehlt im Download und bleibt erhalten: {periods}";
    }
    ChangedValue { change: Change } {
        en: "  changed {change}";
        de: "  geändert {change}";
    }
    SeriesDryRun {} {
        en: "dry run: nothing was written";
        de: "Probelauf: Es wurde nichts geschrieben";
    }
}
