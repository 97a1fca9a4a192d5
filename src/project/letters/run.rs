//! One run of letters of either kind: its setting, and the check of the whole list.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use jiff::civil::Date;

use super::LettersRequest;
use crate::customers::{CustomerList, same_header};
use crate::diagnostic::Outcome;
use crate::document::columns_printed;
use crate::letters::{LetterKind, Plan, Run, Workers};
use crate::message::{Message, messages};
use crate::project::Project;
use crate::render::{LetterPress, Renderer};
use crate::tariff::Tariff;

/// What a run needs besides its kind of letter.
pub struct Setting<'a> {
    pub request: &'a LettersRequest,
    pub tariff: &'a Tariff,
    pub list: &'a CustomerList,
    pub renderer: Renderer,
    pub enclosure: Option<Vec<u8>>,
    pub out: PathBuf,
    pub date: Date,
}

impl Project<'_> {
    pub(super) fn start_run<'a, K: LetterKind>(
        &'a self,
        kind: &'a K,
        setting: &'a Setting,
    ) -> Outcome<Run<'a, K>> {
        let Setting { request, tariff, list, renderer, enclosure, date, out } = setting;
        self.refuse_archive_as_output(out)?;
        let press = LetterPress::new(renderer, enclosure.as_deref(), *date)?;
        let jobs = request.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let run = Run::new(kind, tariff, list, press, Workers { jobs, sink: self.sink })?;
        Ok(if request.is_dry_run { run.only_checking() } else { run })
    }

    /// Tells what is wrong with the list, and stops if that or a template stands in the way.
    pub(super) fn checked_plan<K: LetterKind>(
        &self,
        run: &Run<K>,
        setting: &Setting,
    ) -> Outcome<Plan<K::Figures>> {
        let Setting { request, tariff, list, renderer, .. } = setting;
        self.check_letter_settings(request.enclosure(tariff), tariff, renderer);
        for warning in list.warnings(tariff) {
            self.warn(warning);
        }
        for header in columns_printed(tariff)
            .into_iter()
            .filter(|header| !list.headers().any(|own| same_header(own, header)))
        {
            self.warn(PrintedColumnMissing { file: list.name.clone(), header: header.to_owned() });
        }
        let plan = run.plan(&request.only, request.shares_envelopes)?;
        self.report_rows(&request.list, list, &plan)?;
        run.try_out(&plan)?;
        Ok(plan)
    }
}

pub fn summary<K: LetterKind>(kind: &K, plan: &Plan<K::Figures>, list: &CustomerList) -> Vec<Message> {
    let mut summary = kind.summary(&plan.letters);
    if plan.tally.unaffected > 0 {
        summary.push(NotAffected { count: plan.tally.unaffected }.into());
    }
    summary.extend(plan.tally.summary(list));
    summary
}

messages! {
    NotAffected { count: usize } {
        en: "not affected: {count} {}", count.plural("customer", "customers");
        de: "Nicht betroffen: {count} {}", count.plural("Kunde", "Kunden");
    }
    PrintedColumnMissing { file: String, header: String } {
        en: "{file} has no column `{header}`, which [letter] asks for";
        de: "In {file} fehlt die Spalte `{header}`, die der Brief drucken soll";
    }
}
