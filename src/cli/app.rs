//! `app`: starts the workbench.

use std::path::PathBuf;

use super::desktop::browse;
use super::output::{Terminal, print, tell};
use crate::app::{Server, Workbench};
use crate::diagnostic::Outcome;
use crate::message::messages;
use crate::project::Project;

/// Open the workbench: the whole job in the browser, in German
/// de: Die Werkbank öffnen: die ganze Arbeit im Browser
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt app stadtwerke")]
pub struct App {
    /// The project folder [default: the current one if it has tariffs, else the last one]
    /// de: Der Projektordner [Vorgabe: der aktuelle, wenn er Tarife enthält, sonst der letzte]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: any free one]
    /// de: Der Port auf 127.0.0.1 [Vorgabe: ein beliebiger freier]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address
    /// de: Nur die Adresse ausgeben
    #[arg(long)]
    no_browser: bool,
}

impl App {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let server = Server::bind(self.port.unwrap_or(0))?;
        let workbench = Workbench::new(&server, self.folder.as_deref(), project.archive_folder())?;
        let address = workbench.address();
        print(&address)?;
        tell(terminal.word(WorkbenchRuns {}));
        if !self.no_browser && !browse(&address) {
            tell(terminal.word(OpenAddressYourself {}));
        }
        workbench.run(server)
    }
}

messages! {
    WorkbenchRuns {} {
        en: "the workbench runs at this address while this window is open (Ctrl+C ends it)";
        de: "Unter dieser Adresse läuft die Werkbank, solange dieses Fenster offen ist (Strg+C beendet sie)";
    }
    OpenAddressYourself {} {
        en: "no browser could be started; copy the address into yours";
        de: "Es ließ sich kein Browser starten. Kopieren Sie die Adresse in Ihren Browser";
    }
}
