//! `index show`: what a download holds.

use serde_json::json;

use super::update::DownloadFile;
use crate::cli::output::{Format, Terminal, columns, print, print_json, row};
use crate::diagnostic::Outcome;
use crate::message::messages;
use crate::project::Project;
use crate::series::download::FoundSeries;

/// List the series in a download, or the values of one
/// de: Die Reihen eines Downloads oder die Werte einer Reihe zeigen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt index show 61111-0006_de_flat.zip --series CC13-77")]
pub struct Show {
    #[command(flatten)]
    download: DownloadFile,
    /// Show the values of this series: its code, or words from its label
    /// de: Die Werte dieser Reihe zeigen: ihr Code oder Wörter aus ihrer Bezeichnung
    #[arg(long, value_name = "CODE")]
    series: Option<String>,
    /// How to print the result
    /// de: Die Form der Ausgabe
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Show {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let download = project.read_download(&self.download.request())?;
        let chosen = self.series.as_deref().map(|wanted| download.choose(Some(wanted))).transpose()?;
        match (self.format, chosen) {
            (Format::Json, Some(series)) => print_json(&observations(series).collect()),
            (Format::Json, None) => print_json(&download.series.iter().flat_map(observations).collect()),
            (Format::Table, Some(series)) => {
                let mut rows = Vec::new();
                for found in &series.values {
                    let value = found
                        .value
                        .map_or_else(|| terminal.word(MissingValue {}), |value| terminal.show(&value));
                    rows.push(row![terminal.show(&found.interval), value, found.flag]);
                }
                print(format!(
                    "{}\n\n{}",
                    overview(std::slice::from_ref(series), terminal),
                    columns("lrl", &rows)
                ))
            }
            (Format::Table, None) => print(overview(&download.series, terminal)),
        }
    }
}

fn observations(series: &FoundSeries) -> impl Iterator<Item = serde_json::Value> {
    series.values.iter().map(|found| {
        json!({
            "series": series.code,
            "label": series.label,
            "period": found.interval.to_string(),
            "value": found.value.map(|value| value.to_string()),
            "base": series.base,
            "unit": series.unit,
            "flag": Some(&found.flag).filter(|flag| !flag.is_empty()),
        })
    })
}

fn overview(all: &[FoundSeries], terminal: &Terminal) -> String {
    let mut rows = vec![terminal.cells(OverviewHeadings {})];
    for series in all {
        let known: Vec<String> = series
            .values
            .iter()
            .filter(|found| found.value.is_some())
            .map(|found| terminal.show(&found.interval))
            .collect();
        let [from, to] = [known.first(), known.last()].map(|end| end.map_or("-", String::as_str));
        let base = series.base.as_deref().or(series.unit.as_deref()).unwrap_or("-");
        rows.push(row![series.code, base, from, to, known.len(), series.label]);
    }
    columns("llllrl", &rows)
}

messages! {
    OverviewHeadings {} {
        en: "code|base|from|to|values|label";
        de: "Code|Basis|von|bis|Werte|Bezeichnung";
    }
    MissingValue {} {
        en: "missing";
        de: "fehlt";
    }
}
