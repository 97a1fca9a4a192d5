//! The public Rust interface. It is small because it must stay compatible for good.

use std::fmt;
use std::path::Path;

use rust_decimal::Decimal;

use crate::archive::Archive;
use crate::calc::{Calculator, PriceList};
use crate::calendar::parse_date;
use crate::cli::{DEFAULT_ARCHIVE, tariffs};
use crate::cost::{self, Customer};
use crate::diagnostic::{Diagnostic, Outcome, Report};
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
    /// As on the command line, periods that are kept in `published/` under the current directory stay as published.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        tariffs::open(&Archive::at(Path::new(DEFAULT_ARCHIVE)), path.as_ref(), None).map(Self).map_err(Error)
    }

    /// The prices on a day such as `2026-01-01`, or those of the last period. Prices that vary by customer are left out.
    pub fn prices(&self, on: Option<&str>) -> Result<Vec<Price>, Error> {
        let quotes = self.list(on).map_err(Error)?.quotes.into_iter();
        Ok(quotes
            .map(|quote| Price {
                id: quote.row.id.clone(),
                unit: quote.row.unit.to_string(),
                net: quote.net.decimal,
                gross: quote.gross,
            })
            .collect())
    }

    /// A year at the prices of that day. `customer` has quantities and categories by name, as `preisblatt cost` takes them.
    pub fn cost(&self, on: Option<&str>, customer: &[(&str, &str)]) -> Result<Cost, Error> {
        let mut given = Customer::default();
        Report::all(customer.iter().map(|(name, typed)| given.set(&self.0, name, typed, None)))
            .map_err(Error)?;
        let cost = self.list(on).and_then(|list| cost::Cost::of_year(&list, &given)).map_err(Error)?;
        Ok(Cost { net: cost.net, vat: cost.vat, gross: cost.gross })
    }

    fn list(&self, on: Option<&str>) -> Outcome<PriceList<'_>> {
        let calculator = Calculator::new(&self.0);
        let on = on.map(parse_date).transpose().map_err(Diagnostic::error)?;
        calculator.prices(on.unwrap_or_else(|| calculator.default_date()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.to_string().trim_end())
    }
}

impl std::error::Error for Error {}
