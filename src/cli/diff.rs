//! `diff`: today's inputs against what was published, or one version against another.

use std::path::PathBuf;

use jiff::civil::Date;
use serde_json::json;

use super::output::{Format, Terminal, columns, print, print_json, row};
use crate::archive::{Comparison, Difference, VersionName};
use crate::diagnostic::Outcome;
use crate::message::{Figure, Message, Verbatim, messages};
use crate::project::{Project, TariffChanges};
use crate::series::Interval;
use crate::tariff::Unit;

/// Show what has changed since publishing: inputs, and prices old and new
/// de: Zeigen, was sich seit dem Veröffentlichen geändert hat: Angaben, alte und neue Preise
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  preisblatt diff tariffs/\n  preisblatt diff tariffs/musterstadt.toml --on 2026-01-01 \
        --versions 1 2"
)]
pub struct Diff {
    /// Tariff files or folders [default: tariffs]
    /// de: Tarifdateien oder Ordner [Vorgabe: tariffs]
    paths: Vec<PathBuf>,
    /// Only the period that covers this day [default: all]
    /// de: Nur der Preiszeitraum, in dem dieser Tag liegt [Vorgabe: alle]
    #[arg(long, value_name = "DATE", value_parser = crate::calendar::parse_date)]
    on: Option<Date>,
    /// Compare two versions of a period [default period: the last published]
    /// de: Zwei Fassungen eines Preiszeitraums vergleichen [Vorgabe: des zuletzt veröffentlichten]
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"])]
    versions: Vec<u32>,
    /// How to print the result
    /// de: Die Form der Ausgabe
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Diff {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let all = project.diff(&self.paths, self.on, self.versions.try_into().ok())?;
        if self.format == Format::Json {
            let mut entries = Vec::new();
            for TariffChanges { tariff, comparisons } in &all {
                entries.extend(comparisons.iter().map(|each| as_json(tariff, each)));
            }
            return print_json(&entries.into());
        }
        for TariffChanges { tariff, comparisons } in &all {
            if comparisons.is_empty() {
                terminal.say(DiffNothingPublished { tariff: tariff.clone() })?;
            }
            comparisons.iter().try_for_each(|each| print(as_text(tariff, each, terminal)))?;
        }
        Ok(())
    }
}

fn as_json(tariff: &str, Comparison { from, version, files, difference }: &Comparison) -> serde_json::Value {
    json!({
        "tariff": tariff,
        "from": from,
        "version": version.as_ref().map(|version| version.manifest.version),
        "kept": version.as_ref().is_some_and(|version| version.is_kept()),
        "files": files,
        "values": difference.values,
        "clauses": difference.clauses,
        "prices": difference.prices,
        "terms": difference.terms,
    })
}

fn as_text(tariff: &str, comparison: &Comparison, terminal: &Terminal) -> String {
    let Comparison { from, version, files, difference } = comparison;
    let head = match version {
        Some(version) if version.is_kept() => terminal.word(DiffKept { version: version.name() }),
        Some(version) => terminal.show(&version.name()),
        None => terminal.word(DiffUnpublished { tariff: tariff.to_owned(), from: *from }),
    };
    let verdict = match difference.prices.len() {
        0 if difference.is_empty() && files.is_empty() => terminal.word(DiffUnchanged {}),
        0 if difference.is_empty() => terminal.word(DiffNoFigureChanged {}),
        0 if difference.terms.is_empty() => terminal.word(DiffNoRoundedPrice {}),
        0 => terminal.word(DiffTermsDiffer {}),
        count => terminal.word(DiffPricesDiffer { count }),
    };
    let mut details = Vec::new();
    if !files.is_empty() {
        details.push(terminal.word(DiffChangedFiles { files: files.clone() }));
    }
    details.extend(value_lines(difference, terminal));
    details.extend(clause_lines(difference, terminal));
    details.extend(columns("llll", &price_rows(difference, terminal)).lines().map(String::from));
    for term in &difference.terms {
        let [was, is] = [&term.old, &term.new].map(|side| side.clone().map(|text| Verbatim { text }.into()));
        details.push(format!("{}: {}", term.id, terminal.word(step(was, is))));
    }
    let details: String = details.iter().map(|line| format!("\n  {line}")).collect();
    format!("{head}: {verdict}{details}")
}

fn value_lines(difference: &Difference, terminal: &Terminal) -> Vec<String> {
    let mut lines = Vec::new();
    for pair in &difference.values {
        let [old, new] = [&pair.old, &pair.new].map(|side| side.as_ref().map(|value| value.value.as_str()));
        lines.push(format!("{}: {}", pair.id, terminal.word(figures(old, new))));
        let (Some(old), Some(new)) = (&pair.old, &pair.new) else { continue };
        for [period, old, new] in old.changed_parts(new) {
            let period = Interval::parse(period).map_or(period.to_owned(), |period| terminal.show(&period));
            lines.push(format!("  {period}: {}", terminal.word(figures(Some(old), Some(new)))));
        }
    }
    lines
}

fn clause_lines(difference: &Difference, terminal: &Terminal) -> Vec<String> {
    let mut lines = Vec::new();
    for pair in &difference.clauses {
        let (Some(old), Some(new)) = (&pair.old, &pair.new) else { continue };
        if old.base != new.base {
            let step = figures(old.base.as_deref(), new.base.as_deref());
            lines.push(terminal.word(DiffBasePrice { id: old.id.clone(), step }));
        }
        if old.formula != new.formula {
            let [was, is] =
                [&old.formula, &new.formula].map(|side| side.clone().map(|text| Verbatim { text }.into()));
            lines.push(terminal.word(DiffFormula { id: old.id.clone(), step: step(was, is) }));
        }
    }
    lines
}

fn price_rows(difference: &Difference, terminal: &Terminal) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for pair in &difference.prices {
        let (old, new) = (pair.old.as_ref(), pair.new.as_ref());
        if old.zip(new).is_some_and(|(old, new)| old.net.is_none() && new.net.is_none()) {
            rows.push(row![pair.id, terminal.word(DiffVaries {})]);
            continue;
        }
        let net = figures(old.and_then(|old| old.net.as_deref()), new.and_then(|new| new.net.as_deref()));
        let gross =
            figures(old.and_then(|old| old.gross.as_deref()), new.and_then(|new| new.gross.as_deref()));
        let unit = new.or(old).map_or("", |price| &price.unit);
        let unit = Unit::parse(unit).map_or(unit.to_owned(), |unit| terminal.show(&unit));
        rows.push(row![
            pair.id,
            terminal.word(DiffNet { step: net }),
            terminal.word(DiffGross { step: gross }),
            unit
        ]);
    }
    rows
}

fn figures(old: Option<&str>, new: Option<&str>) -> Message {
    let [old, new] =
        [old, new].map(|side| side.map(|text| DiffFigure { figure: Figure(text.to_owned()) }.into()));
    step(old, new)
}

fn step(old: Option<Message>, new: Option<Message>) -> Message {
    let [old, new] = [old, new].map(|side| side.unwrap_or_else(|| DiffNone {}.into()));
    DiffStep { old, new }.into()
}

messages! {
    DiffNothingPublished { tariff: String } {
        en: "{tariff}: nothing published";
        de: "{tariff}: nichts veröffentlicht";
    }
    DiffKept { version: VersionName } {
        en: "{version} (kept as published)";
        de: "{version} (wie veröffentlicht beibehalten)";
    }
    DiffUnpublished { tariff: String, from: Date } {
        en: "{tariff} {from} (not published; as it builds on the published prices, and on corrected ones)";
        de: "{tariff} ab {from} (nicht veröffentlicht; erst auf den veröffentlichten Preisen aufgebaut, dann auf den \
            berichtigten)";
    }
    DiffTermsDiffer {} {
        en: "the unit prices are the same, but the terms differ";
        de: "die Preise sind gleich, doch die Bedingungen weichen ab";
    }
    DiffUnchanged {} {
        en: "unchanged";
        de: "unverändert";
    }
    DiffNoFigureChanged {} {
        en: "no value or price of this period has changed";
        de: "Kein Wert und kein Preis dieses Preiszeitraums hat sich geändert";
    }
    DiffNoRoundedPrice {} {
        en: "the revision moves no rounded price";
        de: "Die Änderung wirkt sich auf keinen gerundeten Preis aus";
    }
    DiffPricesDiffer { count: usize } {
        en: "{count} {}", count.plural("price differs", "prices differ");
        de: "{count} {} ab", count.plural("Preis weicht", "Preise weichen");
    }
    DiffChangedFiles { files: Vec<String> } {
        en: "changed files: {files}";
        de: "geänderte Dateien: {files}";
    }
    DiffBasePrice { id: String, step: Message } {
        en: "{id} base price: {step}";
        de: "{id}, Basispreis: {step}";
    }
    DiffFormula { id: String, step: Message } {
        en: "{id} formula: {step}";
        de: "{id}, Formel: {step}";
    }
    DiffVaries {} {
        en: "varies by customer";
        de: "je nach Kunde verschieden";
    }
    DiffNet { step: Message } {
        en: "net {step}";
        de: "netto {step}";
    }
    DiffGross { step: Message } {
        en: "gross {step}";
        de: "brutto {step}";
    }
    DiffStep { old: Message, new: Message } {
        en: "{old} -> {new}";
        de: "{old} -> {new}";
    }
    DiffFigure { figure: Figure } {
        en: "{figure}";
        de: "{figure}";
    }
    DiffNone {} {
        en: "none";
        de: "nicht vorhanden";
    }
}
