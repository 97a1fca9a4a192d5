//! `init` and `templates`: files to start from. Neither overwrites anything.

use std::path::{Path, PathBuf};

use super::output::print;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::files::replace_together;
use crate::render::DEFAULT_TEMPLATES;

macro_rules! starter {
    ($kind:literal: $($name:literal),+) => {
        &[$(($name, include_bytes!(concat!("../../starters/", $kind, "/", $name)))),+]
    };
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Starter {
    /// District heat, with a clause on base values
    Heat,
    /// District heat, each year's price built on the last
    Chained,
    /// Gas network fees with zones
    GasNetwork,
}

impl Starter {
    /// The tariff first, the customer list second.
    fn files(self) -> &'static [(&'static str, &'static [u8])] {
        match self {
            Self::Heat => {
                starter!("heat": "tariffs/waerme.toml", "customers/waerme.csv", "tariffs/indices/erdgas.csv", "tariffs/indices/waermepreis.csv")
            }
            Self::Chained => {
                starter!("chained": "tariffs/nahwaerme.toml", "customers/nahwaerme.csv", "tariffs/indices/holz.csv", "tariffs/indices/fernwaerme.csv")
            }
            Self::GasNetwork => starter!("gas-network": "tariffs/gasnetz.toml", "customers/gasnetz.csv"),
        }
    }
}

/// Start a project with a commented tariff, series and a customer list
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt init stadtwerke --kind chained")]
pub struct Init {
    /// The project folder [default: the current one]
    folder: Option<PathBuf>,
    #[arg(long, value_enum, default_value = "heat")]
    kind: Starter,
}

impl Init {
    pub fn run(self) -> Outcome<()> {
        let files = self.kind.files();
        write_new(self.folder.as_deref().unwrap_or(Path::new("")), files)?;
        let enter = self.folder.map(|folder| format!("  cd \"{}\"\n", folder.display())).unwrap_or_default();
        let (tariff, customers) = (files[0].0, files[1].0);
        print(format!(
            "\nAll figures in these files are invented. Next:\n{enter}  preisblatt build\n  preisblatt serve {tariff}\n  preisblatt letters {tariff} --customers {customers}"
        ))
    }
}

/// Copy default templates into templates/, where they replace the built-in ones
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt templates theme.typ style.css")]
pub struct Templates {
    /// The files to copy [default: all]
    names: Vec<String>,
}

impl Templates {
    pub fn run(self) -> Outcome<()> {
        let chosen = Report::all(self.names.iter().map(|name| {
            let unknown = || {
                Diagnostic::error(format!("there is no template `{name}`"))
                    .suggest(name, DEFAULT_TEMPLATES.iter().map(|(known, _)| known))
            };
            DEFAULT_TEMPLATES.iter().find(|(known, _)| known == name).copied().ok_or_else(unknown)
        }))?;
        write_new(Path::new("templates"), if chosen.is_empty() { DEFAULT_TEMPLATES } else { &chosen })?;
        print("\nDelete the files that you do not change, so that they follow new versions of preisblatt.")
    }
}

fn write_new(folder: &Path, files: &[(&str, &[u8])]) -> Outcome<()> {
    let files: Vec<(PathBuf, Vec<u8>)> =
        files.iter().map(|(name, bytes)| (folder.join(name), bytes.to_vec())).collect();
    let present: Vec<String> = files
        .iter()
        .filter(|(path, _)| path.symlink_metadata().is_ok())
        .map(|(path, _)| path.display().to_string())
        .collect();
    if !present.is_empty() {
        return Err(Diagnostic::error(format!(
            "nothing was written, since this exists already: {}",
            present.join(", ")
        ))
        .hint("move it away, or choose another folder")
        .into());
    }
    replace_together(&files)?;
    files.iter().try_for_each(|(path, _)| print(path.display()))
}
