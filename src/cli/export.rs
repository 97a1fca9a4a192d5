//! `export`: a period's prices for other programs.

use std::path::PathBuf;

use serde_json::json;

use super::output::print;
use super::tariffs::{self, On};
use crate::archive::Archive;
use crate::calc::Calculator;
use crate::cost::billing_json;
use crate::diagnostic::Outcome;
use crate::export::{bo4e_json, prices_csv, prices_json, workbook};
use crate::files::replace_together;
use crate::number::DecimalMark;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A workbook with the prices as live formulas
    Xlsx,
    /// BO4E price sheets
    Bo4e,
    /// For German Excel: semicolons and decimal commas
    Csv,
    /// Prices and billing rules
    Json,
}

/// Write a period's prices as a workbook, BO4E, CSV or JSON
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  preisblatt export tariffs/musterstadt.toml --format xlsx --out out/preise.xlsx"
)]
pub struct Export {
    /// The tariff file
    file: PathBuf,
    #[command(flatten)]
    on: On,
    #[arg(long, value_enum)]
    format: Format,
    /// The file to write
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
}

impl Export {
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let tariff = tariffs::open(archive, &self.file, self.on.on)?;
        let calculator = Calculator::new(&tariff);
        let list = calculator.prices(self.on.date(&calculator))?;
        tariffs::refuse_drift(archive, &tariff, list.from, false)?;
        let bytes = match self.format {
            Format::Xlsx => workbook(&list)?,
            Format::Bo4e => format!("{:#}\n", bo4e_json(&list)).into_bytes(),
            // Without the byte-order mark, Excel would not take it for UTF-8.
            Format::Csv => format!("\u{feff}{}", prices_csv(&list, DecimalMark::Comma).replace('\n', "\r\n"))
                .into_bytes(),
            Format::Json => {
                let mut all = prices_json(&list);
                all["billing"] = json!(billing_json(&list));
                format!("{all:#}\n").into_bytes()
            }
        };
        replace_together(&[(self.out.clone(), bytes)])?;
        print(self.out.display())
    }
}
