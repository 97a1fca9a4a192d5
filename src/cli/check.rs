//! `check`: findings, and nothing written.

use std::path::PathBuf;

use serde_json::{Value as Json, json};

use super::output::{Format, Terminal, print_json, tell};
use super::tariffs::On;
use crate::diagnostic::{Diagnostic, Edit, Hint, Outcome, Severity};
use crate::message::{Language, messages, path_text};
use crate::project::{Finding, Project};

/// Find mistakes and missing disclosures before publishing
/// de: Fehler und fehlende Pflichtangaben vor dem Veröffentlichen finden
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt check tariffs/musterstadt.toml --strict")]
pub struct Check {
    /// Tariff files or folders [default: tariffs]
    /// de: Tarifdateien oder Ordner [Vorgabe: tariffs]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    on: On,
    /// Let warnings fail too
    /// de: Auch Warnungen als Fehler werten
    #[arg(long)]
    strict: bool,
    /// How to print the result
    /// de: Die Form der Ausgabe
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Check {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let checked = project.check(&self.paths, self.on.on)?;
        let (errors, warnings) = (checked.errors(), checked.warnings());
        if self.format == Format::Json {
            let findings: Json =
                checked.findings.iter().map(|each| as_json(each, terminal.language)).collect();
            print_json(&json!({ "errors": errors, "warnings": warnings, "findings": findings }))?;
        } else {
            checked.open().for_each(|diagnostic| tell(diagnostic.word(terminal.language) + "\n"));
        }
        let summary = CheckSummary { tariffs: checked.tariffs, errors, warnings, allowed: checked.allowed() };
        if errors > 0 || (self.strict && warnings > 0) {
            return Err(Diagnostic::error(summary).into());
        }
        if self.format == Format::Table { terminal.say(summary) } else { Ok(()) }
    }
}

fn as_json(Finding { tariff, diagnostic, allowed }: &Finding, language: Language) -> Json {
    let place = diagnostic.places.first().map(|(place, _)| place);
    let unnamed = if diagnostic.severity == Severity::MissingData { "missing-data" } else { "invalid" };
    json!({
        "name": diagnostic.name.unwrap_or(unnamed),
        "severity": if diagnostic.severity == Severity::Warning { "warning" } else { "error" },
        "message": diagnostic.message.word(language),
        "file": place.map_or_else(|| path_text(tariff), |place| place.source.name.clone()),
        "line": place.map(|place| place.line()),
        "hints": diagnostic.hints.iter().map(|hint| hint.message.word(language)).collect::<Json>(),
        "allowed": allowed,
        "message_name": diagnostic.message.name(),
        "remedies": diagnostic.hints.iter().map(remedy_json).collect::<Json>(),
    })
}

/// `null` for a hint that is only advice.
fn remedy_json(hint: &Hint) -> Json {
    match &hint.edit {
        Some(Edit { place, text }) => {
            let [start, end] =
                [place.range.start, place.range.end].map(|offset| place.source.position(offset));
            json!({ "edit": { "file": place.source.name, "start": start, "end": end, "text": text } })
        }
        None => json!(hint.message.remedy()),
    }
}

messages! {
    CheckSummary { tariffs: usize, errors: usize, warnings: usize, allowed: usize } {
        en: "{tariffs} checked: {errors} {}, {warnings} {}, {allowed} allowed",
            errors.plural("error", "errors"), warnings.plural("warning", "warnings");
        de: "{tariffs} {} geprüft: {errors} Fehler, {warnings} {}, {allowed} zugelassen",
            tariffs.plural("Tarif", "Tarife"), warnings.plural("Warnung", "Warnungen");
    }
}
