//! `index list`: who uses which series, and what the next period still lacks.

use std::path::PathBuf;

use jiff::civil::Date;
use serde_json::json;

use crate::cli::output::{Format, Terminal, print_json};
use crate::diagnostic::Outcome;
use crate::message::{messages, path_text};
use crate::project::{Lack, Project, SeriesUse, SeriesUses};
use crate::series::{Interval, Intervals};

/// Show which tariffs use which series, and which values their periods lack
/// de: Zeigen, welcher Tarif welche Indexreihe nutzt und welche Werte seinen Preiszeiträumen fehlen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt index list")]
pub struct List {
    /// Tariff files or folders [default: tariffs]
    /// de: Tarifdateien oder Ordner [Vorgabe: tariffs]
    paths: Vec<PathBuf>,
    /// How to print the result
    /// de: Die Form der Ausgabe
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl List {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let all = project.list_series(&self.paths)?;
        match self.format {
            Format::Json => print_json(&all.iter().map(as_json).collect()),
            Format::Table if all.is_empty() => terminal.say(NoSeriesUsed {}),
            Format::Table => all.into_iter().try_for_each(|series| say(series, terminal)),
        }
    }
}

fn as_json(series: &SeriesUses) -> serde_json::Value {
    let named = |lack: &Lack| lack.gaps.iter().map(Interval::to_string).collect::<Vec<_>>();
    let uses = series.uses.iter().map(|used| {
        let periods: Vec<_> =
            used.lacks.iter().map(|lack| json!({ "from": lack.from, "lacks": named(lack) })).collect();
        json!({
            "tariff": used.tariff,
            "value": used.value,
            "next": used.next.as_ref().map(|next| next.from),
            "lacks": used.next.as_ref().map(named).unwrap_or_default(),
            "periods": periods,
        })
    });
    json!({
        "file": path_text(&series.path),
        "latest": series.latest.map(|interval| interval.to_string()),
        "base": series.base,
        "uses": uses.collect::<Vec<_>>(),
    })
}

fn say(SeriesUses { path, latest, base, uses }: SeriesUses, terminal: &Terminal) -> Outcome<()> {
    match latest {
        Some(latest) => terminal.say(SeriesUntil { path, latest, base })?,
        None => terminal.say(SeriesEmpty { path })?,
    }
    for SeriesUse { tariff, value, next, lacks } in uses {
        for Lack { from, gaps } in &lacks {
            let (tariff, value) = (tariff.clone(), value.clone());
            terminal.say(UseLacks { tariff, value, from: *from, gaps: Intervals(gaps.clone()) })?;
        }
        match next {
            Some(Lack { from, .. }) if lacks.iter().all(|lack| lack.from != from) => {
                terminal.say(UseComplete { tariff, value, from })?;
            }
            None if lacks.is_empty() => terminal.say(UseNotNeeded { tariff, value })?,
            _ => {}
        }
    }
    Ok(())
}

messages! {
    NoSeriesUsed {} {
        en: "no tariff uses a series";
        de: "Kein Tarif nutzt eine Indexreihe";
    }
    SeriesUntil { path: PathBuf, latest: Interval, base: Option<String> } {
        en: "{path}: until {latest}{}", base.between(" ", "");
        de: "{path}: bis {latest}{}", base.between(", ", "");
    }
    SeriesEmpty { path: PathBuf } {
        en: "{path}: no values yet";
        de: "{path}: noch keine Werte";
    }
    UseLacks { tariff: String, value: String, from: Date, gaps: Intervals } {
        en: "  {tariff} as {value}: {from} lacks {gaps}";
        de: "  {tariff} als {value}: Zum {from} fehlen noch Werte für {gaps}";
    }
    UseComplete { tariff: String, value: String, from: Date } {
        en: "  {tariff} as {value}: complete for {from}";
        de: "  {tariff} als {value}: vollständig für den {from}";
    }
    UseNotNeeded { tariff: String, value: String } {
        en: "  {tariff} as {value}: not needed for the next period";
        de: "  {tariff} als {value}: für den nächsten Preiszeitraum nicht nötig";
    }
}
