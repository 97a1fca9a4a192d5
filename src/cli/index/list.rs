//! `index list`: who uses which series, and what the next period still lacks.

use std::path::PathBuf;

use indexmap::IndexMap;
use jiff::civil::Date;
use serde_json::json;

use crate::archive::Archive;
use crate::calc::Calculator;
use crate::cli::output::{Format, print, print_json};
use crate::cli::tariffs;
use crate::diagnostic::{Outcome, Report};
use crate::series::{Interval, Series, Unreadable};
use crate::tariff::{SeriesFile, Tariff, Value};

/// Show which tariffs use which series, and which values their next period lacks
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt index list")]
pub struct List {
    /// Tariff files or folders [default: tariffs]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

struct Use<'t> {
    tariff: String,
    value: &'t Value,
    /// The next adjustment and the values that it lacks. `None` if another series has taken over by then.
    next: Option<(Date, Vec<Interval>)>,
}

impl List {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let all =
            Report::all(tariffs::find(&self.paths)?.iter().map(|path| tariffs::open(archive, path, None)))?;
        let mut by_file: IndexMap<PathBuf, (&SeriesFile, Vec<Use>)> = IndexMap::new();
        for (file, used) in all.iter().flat_map(uses) {
            by_file.entry(file.identity()).or_insert((file, Vec::new())).1.push(used);
        }
        // A file that is not there yet lacks everything; one that cannot be read is an error.
        Report::all(
            by_file.values().filter(|(file, _)| file.path.exists()).map(|(file, _)| file.series.clone()),
        )?;
        match self.format {
            Format::Json => print_json(&by_file.values().map(|(file, uses)| as_json(file, uses)).collect()),
            Format::Table if by_file.is_empty() => print("no tariff uses a series"),
            Format::Table => by_file.values().try_for_each(|(file, uses)| print(as_text(file, uses))),
        }
    }
}

fn uses(tariff: &Tariff) -> Vec<(&SeriesFile, Use<'_>)> {
    let calculator = Calculator::new(tariff);
    let mut uses: Vec<(&SeriesFile, Use)> = Vec::new();
    for (name, versions) in &tariff.values {
        let date = calculator.next_reading_of(name);
        let current = date.and_then(|date| tariff.value_until(name, date).last());
        for (value, file) in versions.iter().filter_map(|value| Some((value, value.series_file()?))) {
            if uses.iter().any(|(other, used)| other.path == file.path && used.value.name == *name) {
                continue;
            }
            let window = current
                .filter(|value| value.series_file().is_some_and(|own| own.path == file.path))
                .and_then(|value| value.window.as_ref());
            let next = date.zip(window).map(|(date, window)| {
                match file.series.as_deref().unwrap_or(&Series::default()).read(window, date) {
                    Err(Unreadable::Gaps(gaps)) => (date, gaps),
                    _ => (date, Vec::new()),
                }
            });
            uses.push((file, Use { tariff: tariff.name(), value, next }));
        }
    }
    uses
}

fn as_json(file: &SeriesFile, uses: &[Use]) -> serde_json::Value {
    let latest = file.series.as_ref().ok().and_then(|series| series.latest());
    let uses = uses.iter().map(|used| {
        let lacks: Vec<String> = used.next.iter().flat_map(|(_, gaps)| gaps).map(Interval::to_string).collect();
        json!({ "tariff": used.tariff, "value": used.value.name, "next": used.next.as_ref().map(|(date, _)| date), "lacks": lacks })
    });
    json!({
        "file": file.path.display().to_string(),
        "latest": latest.map(|(interval, _)| interval.to_string()),
        "base": latest.map(|(_, observation)| &observation.provenance.base).filter(|base| !base.is_empty()),
        "uses": uses.collect::<Vec<_>>(),
    })
}

fn as_text(file: &SeriesFile, uses: &[Use]) -> String {
    let latest = file.series.as_ref().ok().and_then(|series| series.latest());
    let state = latest.map_or("no values yet".into(), |(interval, observation)| {
        format!("until {interval} {}", observation.provenance.base)
    });
    let lines = uses.iter().map(|used| {
        let next = match &used.next {
            Some((date, gaps)) if gaps.is_empty() => format!("complete for {date}"),
            Some((date, gaps)) => format!("{date} lacks {}", Interval::list(gaps)),
            None => "not needed for the next period".into(),
        };
        format!("\n  {} as {}: {next}", used.tariff, used.value.name)
    });
    format!("{}: {}{}", file.path.display(), state.trim_end(), lines.collect::<String>())
}
