//! `diff`: today's inputs against what was published, or one version against another.

use std::path::PathBuf;

use serde_json::json;

use super::output::{Format, Terminal, columns, print, print_json, row};
use crate::archive::{Comparison, Difference};
use crate::diagnostic::Outcome;
use crate::project::{Project, TariffChanges};

/// Show what has changed since publishing: inputs, and prices old and new
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  preisblatt diff tariffs/\n  preisblatt diff tariffs/musterstadt.toml --on 2026-01-01 --versions 1 2"
)]
pub struct Diff {
    /// Tariff files or folders [default: tariffs]
    paths: Vec<PathBuf>,
    /// Only the period that covers this day [default: all]
    #[arg(long, value_name = "DATE", value_parser = crate::calendar::parse_date)]
    on: Option<jiff::civil::Date>,
    /// Compare two versions of a period [default period: the last published]
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"])]
    versions: Vec<u32>,
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Diff {
    pub fn run(self, project: &Project, _: &Terminal) -> Outcome<()> {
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
                print(format!("{tariff}: nothing published"))?;
            }
            comparisons.iter().try_for_each(|each| print(as_text(tariff, each)))?;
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
    })
}

fn as_text(tariff: &str, Comparison { from, version, files, difference }: &Comparison) -> String {
    let head = match version {
        Some(version) => format!("{version}{}", if version.is_kept() { " (kept as published)" } else { "" }),
        None => format!(
            "{tariff} {from} (not published; as it builds on the published prices, and on corrected ones)"
        ),
    };
    let verdict = match difference.prices.len() {
        0 if difference.is_empty() && files.is_empty() => "unchanged".into(),
        0 if difference.is_empty() => "no value or price of this period has changed".into(),
        0 => "the revision moves no rounded price".into(),
        1 => "1 price differs".into(),
        count => format!("{count} prices differ"),
    };
    let files = (!files.is_empty()).then(|| format!("  changed files: {}", files.join(", ")));
    [format!("{head}: {verdict}")]
        .into_iter()
        .chain(files)
        .chain(details(difference))
        .collect::<Vec<_>>()
        .join("\n")
}

fn details(difference: &Difference) -> Vec<String> {
    let step = |old: Option<&String>, new: Option<&String>| {
        [old, new].map(|side| side.map_or("none", String::as_str)).join(" -> ")
    };
    let mut lines = Vec::new();
    for pair in &difference.values {
        lines.push(format!(
            "  {}: {}",
            pair.id,
            step(pair.old.as_ref().map(|old| &old.value), pair.new.as_ref().map(|new| &new.value))
        ));
        let parts = pair.old.iter().zip(&pair.new).flat_map(|(old, new)| old.changed_parts(new));
        lines.extend(parts.map(|[period, old, new]| format!("    {period}: {old} -> {new}")));
    }
    for (old, new) in difference.clauses.iter().flat_map(|pair| pair.old.iter().zip(&pair.new)) {
        let parts = [("base price", &old.base, &new.base), ("formula", &old.formula, &new.formula)];
        lines.extend(
            parts
                .iter()
                .filter(|(_, old, new)| old != new)
                .map(|(what, was, is)| format!("  {} {what}: {}", old.id, step(was.as_ref(), is.as_ref()))),
        );
    }
    let prices = difference.prices.iter().map(|pair| {
        let (old, new) = (pair.old.as_ref(), pair.new.as_ref());
        if old.zip(new).is_some_and(|(old, new)| old.net.is_none() && new.net.is_none()) {
            return row![format!("  {}", pair.id), "varies by customer"];
        }
        let net = step(old.and_then(|old| old.net.as_ref()), new.and_then(|new| new.net.as_ref()));
        let gross = step(old.and_then(|old| old.gross.as_ref()), new.and_then(|new| new.gross.as_ref()));
        row![
            format!("  {}", pair.id),
            format!("net {net}"),
            format!("gross {gross}"),
            new.or(old).map_or("", |price| &price.unit)
        ]
    });
    lines.extend(columns("llll", &prices.collect::<Vec<_>>()).lines().map(String::from));
    lines
}
