//! The arguments with which commands name a tariff and a day.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::output::Terminal;
use crate::archive::Archive;
use crate::calc::{Calculator, PriceList};
use crate::calendar::parse_date;
use crate::diagnostic::Outcome;
use crate::message::Language;
use crate::project::{self, Project, Surroundings};
use crate::tariff::Tariff;

pub const DEFAULT_FOLDER: &str = "tariffs";

#[derive(clap::Args)]
pub struct On {
    /// Picks the period and the VAT rate [default: the first day of the last period]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    pub on: Option<Date>,
}

/// One tariff on one day, perhaps with other values than its own.
#[derive(clap::Args)]
pub struct Question {
    /// The tariff file
    pub file: PathBuf,
    #[command(flatten)]
    pub on: On,
    /// What if this value were another in that period?
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
}

pub fn assignment(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("write it as name=value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

impl Question {
    pub fn asked(&self) -> project::Question {
        project::Question { on: self.on.on, assumed: self.set.clone() }
    }

    // Temporary, like the functions below, until `explain` and the index commands are jobs.
    pub fn calculator<'t>(&self, tariff: &'t Tariff) -> Outcome<(Calculator<'t>, Date)> {
        self.asked().calculator(tariff)
    }
}

fn with_project<T>(archive: &Path, job: impl FnOnce(&Project) -> T) -> T {
    job(&Project::new(Surroundings {
        root: PathBuf::new(),
        archive: archive.to_owned(),
        today: super::today(),
        language: Language::English,
        unsaved: Vec::new(),
        sink: &Terminal::new(Language::English),
    }))
}

pub fn open(archive: &Archive, path: &Path, on: Option<Date>) -> Outcome<Tariff> {
    with_project(&archive.root, |project| project.open(path, on))
}

pub fn refuse_drift(archive: &Archive, tariff: &Tariff, until: Date, _allowed: bool) -> Outcome<bool> {
    with_project(&archive.root, |project| project.warn_of_drift(tariff, until))
}

pub fn find(paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    with_project(Path::new(""), |project| project.find(paths))
}

pub fn heading(list: &PriceList) -> String {
    let to = list.to.map(|to| format!(" to {to}")).unwrap_or_default();
    format!(
        "{}, from {}{to}{}",
        list.tariff.title,
        list.from,
        if list.is_provisional() { " (provisional)" } else { "" }
    )
}
