//! Reads the customer list of a run, and tells what is wrong with its rows.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::customers::{CustomerList, ListOptions};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::columns_printed;
use crate::letters::Plan;
use crate::message::{Choice, Remedy, messages};
use crate::project::Project;
use crate::tariff::Tariff;

/// The same doubt about every row must not push the others off the screen.
const MOST_DOUBTS_OF_A_KIND: usize = 25;

#[derive(Default)]
pub struct ListRequest {
    pub file: PathBuf,
    /// Counts in the place of the file, which then only gives the name.
    pub content: Option<Arc<[u8]>>,
    pub options: ListOptions,
    pub skips_invalid: bool,
}

impl Project<'_> {
    pub(super) fn read_list(&self, request: &ListRequest, tariff: &Tariff) -> Outcome<CustomerList> {
        let (name, bytes) = self.read_table(&request.file, request.content.as_deref())?;
        let mut list = CustomerList::read(name, bytes, tariff, &request.options)?;
        for header in columns_printed(tariff) {
            list.column(header);
        }
        Ok(list)
    }

    pub(super) fn report_rows<F>(
        &self,
        request: &ListRequest,
        list: &CustomerList,
        plan: &Plan<F>,
    ) -> Outcome<()> {
        let mut counts: IndexMap<&str, usize> = IndexMap::new();
        let mut untold = Vec::new();
        for warning in &plan.warnings {
            let count = counts.entry(warning.cause.name()).or_default();
            *count += 1;
            if *count <= MOST_DOUBTS_OF_A_KIND {
                self.warn(warning.in_list(list));
            } else {
                untold.push(warning.row);
            }
        }
        if !untold.is_empty() {
            untold.dedup();
            self.warn(MoreDoubts { file: list.name.clone(), rows: untold });
        }
        for rejection in &plan.rejections {
            let fault = Diagnostic::error(rejection.in_list(list));
            self.sink.notice(if request.skips_invalid { fault.into_skipped() } else { fault });
        }
        let rows = plan.tally.rejected;
        if rows > 0 && plan.letters.is_empty() && plan.tally.unaffected == 0 {
            return Err(Diagnostic::error(NoValidRow {}).into());
        }
        if rows > 0 && !request.skips_invalid {
            return Err(Diagnostic::error(InvalidRows { rows }).hint(CorrectOrSkipRows {}).into());
        }
        Ok(())
    }
}

messages! {
    MoreDoubts { file: String, rows: Vec<usize> } {
        en: "{file}: the same holds for these rows: {rows}";
        de: "{file}: Dasselbe gilt für diese Zeilen: {rows}";
    }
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
        form: "Berichtigen Sie diese Zeilen.";
        remedy: Remedy::Choose(Choice::SkipInvalid);
    }
}
