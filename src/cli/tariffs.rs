//! The arguments with which commands name a tariff and a day.

use std::path::PathBuf;

use jiff::civil::Date;

use crate::calendar::parse_date;
use crate::message::{Message, messages};
use crate::project;

#[derive(clap::Args)]
pub struct On {
    /// Picks the period and the VAT rate [default: the first day of the last period]
    /// de: Bestimmt Preiszeitraum und Steuersatz [Vorgabe: der erste Tag des letzten Preiszeitraums]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    pub on: Option<Date>,
}

/// One tariff on one day, perhaps with other values than its own.
#[derive(clap::Args)]
pub struct Question {
    /// The tariff file
    /// de: Die Tarifdatei
    pub file: PathBuf,
    #[command(flatten)]
    pub on: On,
    /// What if this value were another in that period?
    /// de: Probeweise mit einem anderen Wert in diesem Preiszeitraum rechnen
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
}

pub fn assignment(text: &str) -> Result<(String, String), Message> {
    let (name, value) = text.split_once('=').ok_or(NoAssignment {})?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

impl Question {
    pub fn asked(&self) -> project::Question {
        project::Question { on: self.on.on, assumed: self.set.clone() }
    }
}

messages! {
    NoAssignment {} {
        en: "write it as name=value";
        de: "Erwartet wird die Form Name=Wert";
    }
}
