//! `serve`: a preview on this computer that follows each save.

use std::path::PathBuf;

use super::output::Terminal;
use super::tariffs::On;
use crate::app::{Server, follow_saves};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::{Choice, Remedy, messages};
use crate::project::Project;

/// Preview sheet, PDF and a sample letter in the browser, rebuilt on each save
/// de: Preisblatt, PDF und Musterbrief im Browser ansehen, nach jedem Speichern neu
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt serve tariffs/musterstadt.toml --port 8080")]
pub struct Serve {
    /// The tariff file [default: the only one in tariffs]
    /// de: Die Tarifdatei [Vorgabe: die einzige in tariffs]
    file: Option<PathBuf>,
    #[command(flatten)]
    on: On,
    /// The port on 127.0.0.1. With 0, any free one
    /// de: Der Port auf 127.0.0.1. Mit 0 ein beliebiger freier
    #[arg(long, default_value_t = 7890)]
    port: u16,
}

impl Serve {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let found = project.find(self.file.as_slice())?;
        let [file] = found.as_slice() else {
            return Err(Diagnostic::error(SeveralTariffs { count: found.len() })
                .hint(NameTariffToPreview {})
                .into());
        };
        let server = Server::bind(self.port)?;
        terminal.say(Previewing { file: file.clone(), port: server.port() })?;
        follow_saves(server, project, file.clone(), self.on.on, terminal.language)
    }
}

messages! {
    SeveralTariffs { count: usize } {
        en: "there are {count} tariffs";
        de: "Es gibt {count} Tarife";
    }
    NameTariffToPreview {} {
        en: "name the one to preview";
        de: "Nennen Sie den Tarif, den die Vorschau zeigen soll.";
        remedy: Remedy::Choose(Choice::Tariff);
    }
    Previewing { file: PathBuf, port: u16 } {
        en: "previewing {file} at http://127.0.0.1:{port}/ (Ctrl+C ends it)";
        de: "Vorschau von {file} unter http://127.0.0.1:{port}/ (Strg+C beendet sie)";
    }
}
