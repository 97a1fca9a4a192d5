//! A period's prices for other programs.

use std::path::{Path, PathBuf};

use jiff::civil::Date;
use serde_json::json;

use super::{ChooseOtherOutput, Project, Question};
use crate::cost::billing_json;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::export::{bo4e_json, prices_csv, prices_json, workbook};
use crate::files::{json_bytes, real_path, replace_together};
use crate::message::messages;
use crate::number::DecimalMark;
use crate::tariff::Tariff;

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
        let bytes = self.export_bytes(&tariff, on, format)?;
        let out = self.path(out);
        self.refuse_archive_as_output(&out)?;
        if tariff.files().iter().any(|input| real_path(input) == real_path(&out)) {
            return Err(Diagnostic::error(OutputIsInput { path: out }).hint(ChooseOtherOutput {}).into());
        }
        replace_together(&[(out.clone(), bytes)])?;
        Ok(out)
    }

    /// The same in memory.
    pub fn exported(&self, file: &Path, on: Option<Date>, format: ExportFormat) -> Outcome<Vec<u8>> {
        self.export_bytes(&self.open(file, on)?, on, format)
    }

    fn export_bytes(&self, tariff: &Tariff, on: Option<Date>, format: ExportFormat) -> Outcome<Vec<u8>> {
        let list = Self::prices(tariff, &Question { on, ..Question::default() })?;
        if tariff.kept_on(list.on).is_none() {
            self.refuse_drift(tariff, list.from, &[])?;
        }
        Ok(match format {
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
        })
    }
}

messages! {
    OutputIsInput { path: PathBuf } {
        en: "{path} is one of the tariff's own files, and would be lost";
        de: "{path} gehört zum Tarif und ginge verloren";
    }
}
