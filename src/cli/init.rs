//! `init` and `templates`: files to start from.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::help::in_both_languages;
use super::output::{Terminal, print};
use crate::diagnostic::Outcome;
use crate::message::{messages, path_text};
use crate::project::{Project, STARTERS, Starter};

/// Start a project with a commented tariff, series and a customer list
/// de: Ein Projekt mit kommentiertem Tarif, Indexreihen und Kundenliste anlegen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt init stadtwerke --kind chained")]
pub struct Init {
    /// The project folder [default: the current one]
    /// de: Der Projektordner [Vorgabe: der aktuelle]
    folder: Option<PathBuf>,
    /// The starter to write
    /// de: Das Muster, mit dem Sie beginnen
    #[arg(long, value_parser = starter(), default_value = STARTERS[0].name)]
    kind: &'static Starter,
}

fn starter() -> impl TypedValueParser<Value = &'static Starter> {
    let choice = |starter: &Starter| {
        PossibleValue::new(starter.name).help(in_both_languages(&(starter.description)()))
    };
    PossibleValuesParser::new(STARTERS.iter().map(choice))
        .map(|name| Starter::named(&name).expect("the choices are the starters' names"))
}

impl Init {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let files = project.init(&self.folder.clone().unwrap_or_default(), self.kind)?;
        files.iter().try_for_each(|path| print(path_text(path)))?;
        let tariff = self.kind.tariff.path;
        let mut next = vec![format!("\n{}", terminal.word(StarterIsInvented {}))];
        if let Some(folder) = &self.folder {
            next.push(format!("cd \"{}\"", folder.display()));
        }
        next.push("preisblatt build".into());
        next.push(format!("preisblatt serve {tariff}"));
        if let Some(customers) = &self.kind.customers {
            next.push(format!("preisblatt letters {tariff} --customers {}", customers.path));
        }
        print(next.join("\n  "))
    }
}

/// Copy default templates into templates/, where they replace the built-in ones
/// de: Vorlagen nach templates/ kopieren, wo sie die eingebauten ersetzen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt templates theme.typ style.css")]
pub struct Templates {
    /// The files to copy [default: all]
    /// de: Die Dateien, die kopiert werden [Vorgabe: alle]
    names: Vec<String>,
}

impl Templates {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        project.copy_templates(&self.names)?.iter().try_for_each(|path| print(path_text(path)))?;
        print(format!("\n{}", terminal.word(DeleteUnchangedTemplates {})))
    }
}

messages! {
    StarterIsInvented {} {
        en: "All figures in these files are invented. Next:";
        de: "Alle Zahlen in diesen Dateien sind erfunden. So geht es weiter:";
    }
    DeleteUnchangedTemplates {} {
        en: "Delete the files that you do not change, so that they follow new versions of preisblatt.";
        de: "Löschen Sie die Dateien, die Sie nicht ändern. Dann folgen sie neuen Programmversionen.";
    }
}
