//! `index show`: what a download holds.

use serde_json::json;

use super::DownloadFile;
use crate::cli::output::{Format, columns, print, print_json, row};
use crate::diagnostic::Outcome;
use crate::series::download::FoundSeries;

/// List the series in a download, or the values of one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt index show 61111-0006_de_flat.zip --series CC13-77")]
pub struct Show {
    #[command(flatten)]
    download: DownloadFile,
    /// Show the values of this series: its code, or words from its label
    #[arg(long, value_name = "CODE")]
    series: Option<String>,
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Show {
    pub fn run(self) -> Outcome<()> {
        let download = self.download.read()?;
        let chosen = self.series.as_deref().map(|wanted| download.choose(Some(wanted))).transpose()?;
        match (self.format, chosen) {
            (Format::Json, Some(series)) => print_json(&observations(series).collect()),
            (Format::Json, None) => print_json(&download.series.iter().flat_map(observations).collect()),
            (Format::Table, Some(series)) => {
                let values = series.values.iter().map(|found| {
                    row![
                        found.interval,
                        found.value.map_or("missing".into(), |value| value.to_string()),
                        found.flag
                    ]
                });
                print(format!(
                    "{}\n\n{}",
                    overview(std::slice::from_ref(series)),
                    columns("lrl", &values.collect::<Vec<_>>())
                ))
            }
            (Format::Table, None) => print(overview(&download.series)),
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

fn overview(all: &[FoundSeries]) -> String {
    let mut rows = vec![row!["code", "base", "from", "to", "values", "label"]];
    for series in all {
        let known: Vec<String> = series
            .values
            .iter()
            .filter(|found| found.value.is_some())
            .map(|found| found.interval.to_string())
            .collect();
        let [from, to] = [known.first(), known.last()].map(|end| end.map_or("-", String::as_str));
        let base = series.base.as_deref().or(series.unit.as_deref()).unwrap_or("-");
        rows.push(row![series.code, base, from, to, known.len(), series.label]);
    }
    columns("llllrl", &rows)
}
