//! Reads the customer list of a run, and tells what is wrong with its rows.

use std::path::PathBuf;

use crate::customers::CustomerList;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::letters::Plan;
use crate::message::{Choice, Remedy, messages};
use crate::number::DecimalMark;
use crate::project::Project;
use crate::tariff::Tariff;

#[derive(Default)]
pub struct ListRequest {
    pub file: PathBuf,
    /// Headers by field.
    pub columns: Vec<(String, String)>,
    pub decimal_mark: Option<DecimalMark>,
    pub skips_invalid: bool,
}

impl Project<'_> {
    pub(super) fn read_list(&self, request: &ListRequest, tariff: &Tariff) -> Outcome<CustomerList> {
        let list =
            CustomerList::read(&self.path(&request.file), tariff, &request.columns, request.decimal_mark)?;
        for warning in list.warnings(tariff) {
            self.warn(warning);
        }
        Ok(list)
    }

    pub(super) fn report_rows<F>(
        &self,
        request: &ListRequest,
        list: &CustomerList,
        plan: &Plan<F>,
    ) -> Outcome<()> {
        for warning in &plan.warnings {
            self.warn(format!("{}, {warning}", list.name));
        }
        for rejection in &plan.rejections {
            let fault = Diagnostic::error(format!("{}, {rejection}", list.name));
            self.sink.notice(if request.skips_invalid { fault.into_skipped() } else { fault });
        }
        let rows = plan.rejections.chunk_by(|a, b| a.row == b.row).count();
        if rows > 0 && plan.letters.is_empty() && plan.unaffected == 0 {
            return Err(Diagnostic::error(NoValidRow {}).into());
        }
        if rows > 0 && !request.skips_invalid {
            return Err(Diagnostic::error(InvalidRows { rows }).hint(CorrectOrSkipRows {}).into());
        }
        Ok(())
    }
}

messages! {
    NoValidRow {} {
        en: "no row is valid, so nothing was written";
        de: "Keine Zeile ist gültig, daher wurde nichts geschrieben";
    }
    InvalidRows { rows: usize } {
        en: "nothing was written; invalid rows: {rows}";
        de: "Es wurde nichts geschrieben. Ungültige Zeilen: {rows}";
    }
    CorrectOrSkipRows {} {
        en: "correct them, or write the rest with --skip-invalid";
        de: "Berichtigen Sie diese Zeilen, oder schreiben Sie die übrigen Briefe mit --skip-invalid.";
        remedy: Remedy::Choose(Choice::SkipInvalid);
    }
}
