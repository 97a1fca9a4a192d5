//! `check`: findings, and nothing written.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use jiff::civil::Date;
use serde_json::json;

use super::output::{Format, print, print_json, tell};
use super::tariffs::{self, On};
use crate::archive::Archive;
use crate::calc::Calculator;
use crate::check::check;
use crate::diagnostic::{Diagnostic, Outcome, Report, Severity, counted};
use crate::document::price_sheet;

/// Find mistakes and missing disclosures before publishing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt check tariffs/musterstadt.toml --strict")]
pub struct Check {
    /// Tariff files or folders [default: tariffs]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    on: On,
    /// Let warnings fail too
    #[arg(long)]
    strict: bool,
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

/// A finding, with its tariff and the reason it is allowed for.
type Entry = (PathBuf, Diagnostic, Option<String>);

impl Check {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let paths = tariffs::find(&self.paths)?;
        let entries: Vec<Entry> = paths.iter().flat_map(|path| self.entries(archive, path)).collect();
        let open =
            || entries.iter().filter(|(.., reason)| reason.is_none()).map(|(_, diagnostic, _)| diagnostic);
        let warnings = open().filter(|diagnostic| diagnostic.severity == Severity::Warning).count();
        let (errors, allowed) = (open().count() - warnings, entries.len() - open().count());
        let summary = format!(
            "{} checked: {}, {}, {allowed} allowed",
            paths.len(),
            counted(errors, "error"),
            counted(warnings, "warning")
        );
        let has_failed = errors > 0 || (self.strict && warnings > 0);
        if self.format == Format::Json {
            print_json(
                &json!({ "errors": errors, "warnings": warnings, "findings": entries.iter().map(as_json).collect::<Vec<_>>() }),
            )?;
        } else {
            open().for_each(|diagnostic| tell(format!("{diagnostic}\n")));
        }
        match self.format {
            _ if has_failed => Err(Diagnostic::error(summary).into()),
            Format::Table => print(summary),
            Format::Json => Ok(()),
        }
    }

    fn entries(&self, archive: &Archive, path: &Path) -> Vec<Entry> {
        let open = |report: &Report| {
            report
                .iter()
                .map(|diagnostic| (path.to_owned(), diagnostic.clone(), None))
                .collect::<Vec<Entry>>()
        };
        let tariff = match tariffs::open(archive, path, self.on.on) {
            Ok(tariff) => tariff,
            Err(report) => return open(&report),
        };
        let calculator = Calculator::new(&tariff);
        let on = self.on.date(&calculator);
        let mut findings = check(&calculator, on, self.on.on.is_none());
        findings.open.merge(archive.drift(&tariff, Date::MAX).unwrap_or_else(|faults| faults));
        findings.open.keep(price_sheet(&calculator, on));
        let allowed = findings
            .allowed
            .into_iter()
            .map(|(diagnostic, reason)| (path.to_owned(), diagnostic, Some(reason.to_owned())));
        open(&findings.open).into_iter().chain(allowed).collect()
    }
}

fn as_json((tariff, diagnostic, reason): &Entry) -> serde_json::Value {
    let place = diagnostic.places.first().map(|(place, _)| place);
    json!({
        "name": diagnostic.name.unwrap_or(if diagnostic.severity == Severity::MissingData { "missing-data" } else { "invalid" }),
        "severity": if diagnostic.severity == Severity::Warning { "warning" } else { "error" },
        "message": diagnostic.message.word(crate::message::Language::English),
        "file": place.map_or_else(|| tariff.display().to_string(), |place| place.source.name.clone()),
        "line": place.map(|place| place.line()),
        "hints": diagnostic.hints.iter().map(|hint| hint.message.word(crate::message::Language::English)).collect::<Vec<_>>(),
        "allowed": reason,
    })
}

/// The same checks for a command that writes documents. Errors stop it; warnings get one line.
pub fn before_writing(calculator: &Calculator, on: Date) -> Outcome<()> {
    let findings = check(calculator, on, false).open;
    let (mut errors, mut warnings) = (Report::default(), IndexSet::new());
    for diagnostic in findings.iter() {
        match diagnostic.severity {
            Severity::Warning => warnings.extend(diagnostic.name),
            _ => errors.push(diagnostic.clone()),
        }
    }
    if !warnings.is_empty() {
        tell(format!(
            "warning: {}: {} (see `preisblatt check`)",
            calculator.tariff.path.display(),
            Vec::from_iter(warnings).join(", ")
        ));
    }
    errors.or(())
}
