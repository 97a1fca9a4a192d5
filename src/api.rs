//! The public Rust interface. It is small because it must stay compatible for good.

use std::fmt;
use std::path::{Path, PathBuf};

use rust_decimal::Decimal;

use crate::calendar::parse_date;
use crate::diagnostic::{Diagnostic, Report};
use crate::message::Language;
use crate::progress::Silence;
use crate::project::{ARCHIVE_VARIABLE, CostRequest, DEFAULT_ARCHIVE, Project, Question, Surroundings};
use crate::tariff;

/// A tariff file with its series, read and checked.
#[derive(Debug)]
pub struct Tariff(tariff::Tariff);

/// One price of a period, rounded as the tariff says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Price {
    /// Such as `AP` or `GP.small`.
    pub id: String,
    /// Such as `ct/kWh`.
    pub unit: String,
    pub net: Decimal,
    pub gross: Decimal,
}

/// A customer's cost for a year, in euros.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    pub net: Decimal,
    pub vat: Decimal,
    pub gross: Decimal,
}

/// What is wrong with the input. It displays as on the command line, with places and hints.
#[derive(Debug)]
pub struct Error(Report);

impl Tariff {
    /// As on the command line, kept periods stay as published. The archive is what `PREISBLATT_ARCHIVE` names, or else
    /// `published/` under the current directory.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let archive = std::env::var_os(ARCHIVE_VARIABLE).filter(|name| !name.is_empty());
        let project = Project::new(Surroundings {
            root: PathBuf::new(),
            archive: archive.map_or(DEFAULT_ARCHIVE.into(), PathBuf::from),
            today: jiff::ZonedDateTime::now().date(),
            language: Language::English,
            unsaved: Vec::new(),
            sink: &Silence,
        });
        project.open(path.as_ref(), None).map(Self).map_err(Error)
    }

    /// The prices on a day such as `2026-01-01`, or those of the last period. Prices that vary by customer are left
    /// out.
    pub fn prices(&self, on: Option<&str>) -> Result<Vec<Price>, Error> {
        let quotes = Project::prices(&self.0, &question(on)?).map_err(Error)?.quotes.into_iter();
        Ok(quotes
            .map(|quote| Price {
                id: quote.row.id.clone(),
                unit: quote.row.unit.to_string(),
                net: quote.net.decimal,
                gross: quote.gross,
            })
            .collect())
    }

    /// A year at the prices of that day. `customer` has quantities and categories by name, as `preisblatt cost` takes
    /// them.
    pub fn cost(&self, on: Option<&str>, customer: &[(&str, &str)]) -> Result<Cost, Error> {
        let customer = customer.iter().map(|&(name, typed)| (name.to_owned(), typed.to_owned())).collect();
        let request = CostRequest { question: question(on)?, customer, ..CostRequest::default() };
        let (_, cost) = Project::cost(&self.0, &request).map_err(Error)?;
        Ok(Cost { net: cost.net, vat: cost.vat, gross: cost.gross })
    }
}

fn question(on: Option<&str>) -> Result<Question, Error> {
    let on = on.map(parse_date).transpose().map_err(|cause| Error(Diagnostic::error(cause).into()))?;
    Ok(Question { on, ..Question::default() })
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.word(Language::English).trim_end())
    }
}

impl std::error::Error for Error {}
