//! Finding and opening the tariffs that a command names.

use std::path::{Path, PathBuf};

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::output::tell;
use crate::archive::{Archive, Version};
use crate::calc::{Calculator, PriceList};
use crate::calendar::parse_date;
use crate::diagnostic::{Diagnostic, Outcome, Report, Severity};
use crate::files::{files_under, read_source};
use crate::number::parse_number;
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

impl On {
    pub fn date(&self, calculator: &Calculator) -> Date {
        self.on.unwrap_or_else(|| calculator.default_date())
    }
}

impl Question {
    pub fn calculator<'t>(&self, tariff: &'t Tariff) -> Outcome<(Calculator<'t>, Date)> {
        let number = |(name, typed): &(String, String)| -> Result<(String, Decimal), Diagnostic> {
            Ok((
                name.clone(),
                parse_number(typed, None)
                    .map_err(|cause| Diagnostic::error(format!("--set {name}: {cause}")))?,
            ))
        };
        let calculator = Calculator::new(tariff);
        let on = self.on.date(&calculator);
        if self.set.is_empty() {
            return Ok((calculator, on));
        }
        Ok((Calculator::assuming(tariff, on, &Report::all(self.set.iter().map(number))?)?, on))
    }
}

/// A faulty tariff is still calculated as far as it goes, so that one run reports all there is.
pub fn open(archive: &Archive, path: &Path, on: Option<Date>) -> Outcome<Tariff> {
    let mut report = Report::default();
    let Some(mut tariff) = Tariff::read(path, &mut report) else { return Err(report) };
    if report.error_count() > 0 && tariff.has_sound_periods {
        let calculator = Calculator::new(&tariff);
        report.keep(calculator.prices(on.unwrap_or_else(|| calculator.default_date())));
    }
    report.keep(archive.pin_kept(&mut tariff));
    report.or(tariff)
}

/// Stops at published prices that have moved, unless that is `allowed`. Returns whether any have.
pub fn refuse_drift(archive: &Archive, tariff: &Tariff, until: Date, allowed: bool) -> Outcome<bool> {
    let drift = archive.drift(tariff, until)?;
    if drift.error_count() > 0 && !allowed {
        return Err(drift);
    }
    drift
        .iter()
        .for_each(|diagnostic| tell(Diagnostic { severity: Severity::Warning, ..diagnostic.clone() }));
    Ok(drift.error_count() > 0)
}

/// The latest version of the published period that covers `on`, or of the last one.
pub fn published(archive: &Archive, tariff: &Tariff, on: Option<Date>) -> Result<Version, Diagnostic> {
    let period =
        on.map(|on| tariff.timeline.on(on)).transpose()?.map(|period| tariff.timeline.periods[period].from);
    let mut versions = archive.current(&tariff.name())?.into_iter();
    versions.rfind(|version| period.is_none_or(|from| from == version.manifest.from)).ok_or_else(|| {
        let period = period.map(|from| format!(" from {from}")).unwrap_or_default();
        Diagnostic::error(format!(
            "no period{period} of {} is published in {}",
            tariff.name(),
            archive.root.display()
        ))
        .hint("`preisblatt publish` does that")
    })
}

/// The files named, and the tariffs in the folders named.
pub fn find(paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let default = [PathBuf::from(DEFAULT_FOLDER)];
    let mut found: Vec<PathBuf> = Vec::new();
    for path in if paths.is_empty() { &default } else { paths } {
        if !path.is_dir() && !paths.is_empty() {
            found.push(path.clone());
            continue;
        }
        let files = if path.is_dir() { files_under(path)? } else { Vec::new() };
        let before = found.len();
        found.extend(
            files
                .into_iter()
                .filter(|(name, path)| name.to_lowercase().ends_with(".toml") && !is_issuer(path))
                .map(|(_, path)| path),
        );
        if found.len() == before {
            return Err(Diagnostic::error(format!("there is no tariff in {}", path.display()))
                .hint("name a tariff file, or start one with `preisblatt init`")
                .into());
        }
    }
    let mut by_name: indexmap::IndexMap<String, PathBuf> = indexmap::IndexMap::new();
    for path in found {
        let first = by_name
            .entry(path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase())
            .or_insert_with(|| path.clone());
        if first.canonicalize().ok() != path.canonicalize().ok() {
            let message =
                format!("{} and {} would share their output folder", first.display(), path.display());
            return Err(Diagnostic::error(message).hint("rename one").into());
        }
    }
    Ok(by_name.into_values().collect())
}

fn is_issuer(path: &Path) -> bool {
    read_source(path).is_ok_and(|source| {
        let (keys, _) = toml::de::DeTable::parse_recoverable(&source.text);
        keys.get_ref().contains_key("name") && !keys.get_ref().contains_key("prices")
    })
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
