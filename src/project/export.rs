//! A period's prices for other programs.

use std::path::{Path, PathBuf};

use jiff::civil::Date;
use serde_json::json;

use super::{Project, Question};
use crate::cost::billing_json;
use crate::diagnostic::Outcome;
use crate::export::{bo4e_json, prices_csv, prices_json, workbook};
use crate::files::{json_bytes, replace_together};
use crate::number::DecimalMark;

#[derive(Clone, Copy)]
pub enum ExportFormat {
    Xlsx,
    Bo4e,
    Csv,
    Json,
}

impl Project<'_> {
    /// Returns the file written.
    pub fn export(
        &self,
        file: &Path,
        on: Option<Date>,
        format: ExportFormat,
        out: &Path,
    ) -> Outcome<PathBuf> {
        let tariff = self.open(file, on)?;
        let list = Self::prices(&tariff, &Question { on, ..Question::default() })?;
        self.refuse_drift(&tariff, list.from)?;
        let bytes = match format {
            ExportFormat::Xlsx => workbook(&list)?,
            ExportFormat::Bo4e => json_bytes(&bo4e_json(&list)),
            ExportFormat::Csv => {
                // Without the byte-order mark, Excel would not take it for UTF-8.
                format!("\u{feff}{}", prices_csv(&list, DecimalMark::Comma).replace('\n', "\r\n"))
                    .into_bytes()
            }
            ExportFormat::Json => {
                let mut all = prices_json(&list);
                all["billing"] = json!(billing_json(&list));
                json_bytes(&all)
            }
        };
        let out = self.path(out);
        replace_together(&[(out.clone(), bytes)])?;
        Ok(out)
    }
}
