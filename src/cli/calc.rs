//! `calc`: the prices of one period.

use super::output::{Terminal, columns, print, print_json, row};
use super::tariffs::{Question, heading};
use crate::calc::PriceList;
use crate::diagnostic::Outcome;
use crate::document::labels;
use crate::export::{prices_csv, prices_json};
use crate::number::DecimalMark;
use crate::project::Project;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
}

/// Print the net and gross prices of a period
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt calc tariffs/musterstadt.toml --on 2026-01-01 --format json")]
pub struct Calc {
    #[command(flatten)]
    question: Question,
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Calc {
    pub fn run(self, project: &Project, _: &Terminal) -> Outcome<()> {
        let tariff = project.open(&self.question.file, self.question.on.on)?;
        let list = Project::prices(&tariff, &self.question.asked())?;
        match self.format {
            Format::Table => print(table(&list)),
            Format::Json => print_json(&prices_json(&list)),
            Format::Csv => print(prices_csv(&list, DecimalMark::Point)),
        }
    }
}

fn table(list: &PriceList) -> String {
    let mut rows = vec![row!["price", "net", "gross", "VAT", "unit", "label"]];
    for price in list.prices() {
        for row in &price.rows {
            let label = labels::full(list.tariff, price, row);
            if let Some(quote) = list.quote(&row.id) {
                let vat = format!("{} %", quote.vat);
                rows.push(row![row.id, quote.net.decimal, quote.gross, vat, row.unit, label]);
                rows.extend(
                    quote.in_full.map(|(net, gross)| {
                        row!["", net, gross, vat, row.unit, "(the clause's full result)"]
                    }),
                );
            } else if let Some(curve) = list.curve(&row.id) {
                rows.push(row![row.id, "varies", "varies", format!("{} %", curve.vat), row.unit, label]);
            }
        }
    }
    format!("{}\n\n{}", heading(list), columns("lrrrll", &rows))
}
