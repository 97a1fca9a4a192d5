//! `letters`: one PDF for each customer of a list.

mod correction;
mod list;
mod print;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use jiff::civil::Date;

use super::output::Terminal;
use super::tariffs::On;
use crate::calendar::parse_date;
use crate::diagnostic::Outcome;
use crate::message::{Message, messages};
use crate::project::{LettersOutcome, LettersRequest, Project};
use crate::tariff::Enclosure;

/// Write a personal letter to each customer of a list
/// de: Jedem Kunden einer Liste einen persönlichen Brief schreiben
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  preisblatt letters tariffs/musterstadt.toml --customers customers/musterstadt.csv \
        --print\n  \
    preisblatt letters tariffs/musterstadt.toml --customers verbrauch.xlsx --correction --on 2026-01-01 --to 2026-06-30"
)]
pub struct Letters {
    /// The tariff file
    /// de: Die Tarifdatei
    file: PathBuf,
    #[command(flatten)]
    list: list::List,
    #[command(flatten)]
    on: On,
    /// Where the letters go [default: out/<tariff>/<first day>/letters, or corrections]
    /// de: Wohin die Briefe kommen [Vorgabe: out/<Tarif>/<erster Tag>/letters oder corrections]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Letters to make at once [default: one for each core]
    /// de: Wie viele Briefe gleichzeitig entstehen [Vorgabe: einer je Prozessorkern]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The date on the letters [default: the period's `published`, or today]
    /// de: Das Datum der Briefe [Vorgabe: `published` des Preiszeitraums, sonst heute]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    date: Option<Date>,
    /// Check the list and show the total effect, but write nothing
    /// de: Die Liste prüfen und die Auswirkung insgesamt zeigen, aber nichts schreiben
    #[arg(long)]
    dry_run: bool,
    /// Write only this customer's letter, as a proof
    /// de: Nur den Brief an diesen Kunden schreiben, zur Probe
    #[arg(long, value_name = "ID", conflicts_with = "print")]
    only: Vec<String>,
    /// With --only: also write <id>.json, the data that the template gets
    /// de: Mit --only: auch <Nummer>.json schreiben, die Daten für die Vorlage
    #[arg(long, requires = "only")]
    data: bool,
    /// Enclose the whole price sheet, a short form of at most two pages, or nothing [default: the tariff's, or whole]
    /// de: Das ganze Preisblatt beilegen, eine Kurzfassung oder nichts [Vorgabe: wie im Tarif, sonst whole]
    #[arg(long, value_name = "KIND", value_parser = Enclosure::WORDS, conflicts_with = "no_enclosure")]
    enclosure: Option<String>,
    /// Do not enclose the price sheet
    /// de: Das Preisblatt nicht beilegen
    #[arg(long)]
    no_enclosure: bool,
    /// Put a customer's letters for several contracts into one envelope, with one enclosure
    /// de: Die Briefe zu mehreren Verträgen eines Kunden in einen Umschlag legen, mit einer Beilage
    #[arg(long)]
    shared_envelopes: bool,
    #[command(flatten)]
    printing: print::Printing,
    #[command(flatten)]
    correction: correction::Correction,
}

impl Letters {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let request = LettersRequest {
            file: self.file,
            on: self.on.on,
            list: self.list.request(),
            out: self.out,
            jobs: self.jobs,
            date: self.date,
            is_dry_run: self.dry_run,
            only: self.only,
            with_data: self.data,
            shares_envelopes: self.shared_envelopes,
            enclosure: if self.no_enclosure {
                Some(Enclosure::None)
            } else {
                self.enclosure.as_deref().and_then(Enclosure::named)
            },
            print: self.printing.request(),
        };
        let LettersOutcome { summary, files, .. } = match self.correction.request() {
            Some(settling) => project.settle(&request, &settling)?,
            None => project.letters(&request)?,
        };
        summary.into_iter().try_for_each(|line| terminal.say(line))?;
        let Some(files) = files else { return terminal.say(LettersDryRun {}) };
        terminal.say(LettersWritten {
            written: files.written,
            already_there: files.already_there,
            folder: files.folder,
            print_files: files.print_files.map(|count| PrintFileCount { count }.into()),
        })
    }
}

messages! {
    LettersDryRun {} {
        en: "dry run: nothing was written";
        de: "Probelauf: Es wurde nichts geschrieben.";
    }
    LettersWritten { written: usize, already_there: usize, folder: PathBuf, print_files: Option<Message> } {
        en: "{written} written, {already_there} already there, in {folder}{}", print_files.between("; ", "");
        de: "{written} geschrieben, {already_there} schon vorhanden, in {folder}{}", print_files.between("; ", "");
    }
    PrintFileCount { count: usize } {
        en: "{count} print {}", count.plural("file", "files");
        de: "{count} {}", count.plural("Druckdatei", "Druckdateien");
    }
}
