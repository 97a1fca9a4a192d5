//! What publishing would freeze, and which published prices today's inputs no longer give. Nothing is written.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::Project;
use super::tariffs::{day_meant, first_day};
use crate::archive::{Comparison, Version};
use crate::calc::{Calculator, PriceList};
use crate::diagnostic::Outcome;
use crate::document::{Revision, german, labels};
use crate::files::{checksum, real_path};

pub struct Outlook {
    /// Each with the price of the period before, where there is one to compare with.
    pub prices: Vec<Revision>,
    pub is_provisional: bool,
    /// The files that would be frozen, from the project's folder.
    pub inputs: Vec<PathBuf>,
    /// The valid version still is today's sheet, so publishing would add nothing.
    pub is_as_published: bool,
    /// Valid versions whose first day no longer starts a period. Given a reason, this one takes their place.
    pub replaced: Vec<Version>,
    /// Further such versions, whose place it takes only if it is told to.
    pub misdated: Vec<Version>,
}

/// A tariff with published periods that await a decision.
#[derive(PartialEq)]
pub struct Touched {
    pub file: PathBuf,
    /// `None` if it is faulty, and so cannot be compared.
    pub periods: Option<Vec<Date>>,
}

impl Comparison {
    /// Some customer would pay another amount than is published, and the version is neither kept nor corrected.
    pub fn awaits_decision(&self) -> bool {
        self.difference.moves_money() && self.version.as_ref().is_some_and(|version| !version.is_kept())
    }
}

impl Project<'_> {
    pub fn outlook(&self, file: &Path, on: Option<Date>) -> Outcome<Outlook> {
        let today = self.open(file, on)?;
        let day = day_meant(&today, on);
        let calculator = Calculator::new(today.answering(day));
        let list = calculator.prices(day)?;
        let root = real_path(&self.root).unwrap_or_default();
        let inputs = today.files().into_iter().filter_map(|path| real_path(&path));
        let is_as_published = match self.archive.current_from(&today.name(), first_day(&today, day)?)? {
            Some(version) => version.is_kept() || self.archive.shows_the_same(&today, &version)?,
            None => false,
        };
        let (mut replaced, mut misdated) = (Vec::new(), Vec::new());
        for version in self.archive.misdated(&list)? {
            let is_plain = self.archive.plainly_replaces(&list, &version, true)?;
            if is_plain { replaced.push(version) } else { misdated.push(version) }
        }
        Ok(Outlook {
            prices: beside_previous(&list, calculator.previous_prices(&list).as_ref()),
            is_provisional: list.is_provisional(),
            inputs: inputs.map(|path| path.strip_prefix(&root).unwrap_or(&path).to_owned()).collect(),
            is_as_published,
            replaced,
            misdated,
        })
    }

    /// The PDF and the HTML as today's inputs give them, marked as a draft where published prices differ.
    pub fn draft(&self, file: &Path, on: Option<Date>) -> Outcome<Vec<(String, Vec<u8>)>> {
        self.sheet(&self.open(file, on)?, on, true)?.files()
    }

    /// Changes with the tariff's files and with its part of the archive. A front end can tell by it whether what it
    /// has shown still holds.
    pub fn fingerprint(&self, file: &Path, on: Option<Date>) -> Outcome<String> {
        let tariff = self.open(file, on)?;
        let mut parts = Vec::new();
        for input in tariff.files() {
            parts.push(checksum(&std::fs::read(input).unwrap_or_default()));
        }
        for version in self.archive.versions(&tariff.name())? {
            parts.push(format!("{:?} {}", version.pin(), version.is_kept()));
        }
        parts.push(self.archive.settlements(&tariff.name())?.len().to_string());
        Ok(checksum(parts.join("\n").as_bytes()))
    }

    /// Among the project's own.
    pub fn touched_tariffs(&self) -> Outcome<Vec<Touched>> {
        let (published, mut touched) = (self.archive.tariffs(), Vec::new());
        for file in self.own_tariffs()? {
            if !published.iter().any(|name| file.file_stem().is_some_and(|stem| stem == name.as_str())) {
                continue;
            }
            let compared = self.open_as_written(&file, None).and_then(|tariff| self.archive.compare(&tariff));
            let periods: Option<Vec<Date>> = compared
                .ok()
                .map(|all| all.iter().filter(|each| each.awaits_decision()).map(|each| each.from).collect());
            if periods.as_ref().is_none_or(|periods| !periods.is_empty()) {
                touched.push(Touched { file, periods });
            }
        }
        Ok(touched)
    }

    /// Those with periods to decide on that were not so `before` some change.
    pub fn newly_touched(&self, before: &[Touched]) -> Outcome<Vec<Touched>> {
        let mut touched = self.touched_tariffs()?;
        touched.retain(|each| each.periods.is_some() && !before.contains(each));
        Ok(touched)
    }
}

fn beside_previous(list: &PriceList, previous: Option<&PriceList>) -> Vec<Revision> {
    let mut prices = Vec::new();
    for quote in &list.quotes {
        let old = previous.and_then(|previous| previous.comparable(quote));
        prices.push(Revision {
            label: labels::full(list.tariff, quote.price, quote.row),
            unit: german::price_unit(quote.price, &quote.row.unit),
            old: old.map(|(net, gross)| vec![net, gross]).unwrap_or_default(),
            new: vec![quote.net.decimal, quote.gross],
        });
    }
    prices
}
