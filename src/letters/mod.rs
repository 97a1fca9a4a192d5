//! Many letters from one list: checked first, then written so that an interrupted run can go on.

mod accounting;
mod contracts;
mod corrections;
mod envelopes;
mod faults;
mod file_name;
mod folder;
pub mod names;
mod packing;
mod plan;
mod postage;
mod prices;
mod print;
mod report;
mod workers;

use std::path::Path;

use rust_decimal::Decimal;

use crate::cost::Customer;
use crate::customers::{CustomerList, Record};
use crate::diagnostic::Outcome;
use crate::document::{Letter, Recipient};
use crate::files::checksum;
use crate::message::Message;
use crate::render::{LetterData, LetterPress};
use crate::tariff::Tariff;
use packing::Packer;

pub use accounting::{InCell, Rejection};
pub use contracts::{ByTerms, Contracts, Tailor};
pub use corrections::SettlementTotals;
pub use envelopes::sheets_in_envelopes;
pub use folder::{Folder, Written};
pub use plan::{Plan, Planned};
pub use postage::postage;
pub use prices::{CostStep, TotalEffect};
pub use print::PrintLayout;
pub use report::RunReport;
pub use workers::Workers;

/// A kind of letter: what it says to one customer, and what the run reports of it.
pub trait LetterKind: Sync {
    type Figures: Send + Sync;

    /// `None` if this customer needs no letter.
    fn compose(
        &self,
        record: Record,
        recipient: &Recipient,
        customer: &Customer,
    ) -> Result<Option<(Letter, Self::Figures)>, Vec<crate::customers::Fault>>;

    /// What is implausible about the figures of a letter, but no reason to hold it back.
    fn doubt(&self, _record: Record, _figures: &Self::Figures) -> Option<crate::customers::Fault> {
        None
    }

    /// The manifest's columns for the figures.
    const COLUMNS: &'static [&'static str];

    fn cells(figures: &Self::Figures) -> Vec<Option<Decimal>>;

    /// Further files of the run, by name.
    fn files(&self, _letters: &[Planned<Self::Figures>]) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    fn summary(&self, letters: &[Planned<Self::Figures>]) -> Vec<Message>;
}

pub struct Run<'a, K> {
    kind: &'a K,
    tariff: &'a Tariff,
    list: &'a CustomerList,
    press: LetterPress<'a>,
    /// `None` if the letters are not kept.
    packer: Option<Packer>,
    jobs: Workers<'a>,
}

impl<'a, K: LetterKind> Run<'a, K> {
    pub fn new(
        kind: &'a K,
        tariff: &'a Tariff,
        list: &'a CustomerList,
        press: LetterPress<'a>,
        jobs: Workers<'a>,
    ) -> Outcome<Self> {
        let mut run = Self { kind, tariff, list, press, packer: None, jobs };
        if let Some(letter) = run.first_letter() {
            run.packer = Some(Packer { model: LetterData::from(&letter).json });
            run.press.adjust_to(letter)?;
        }
        Ok(run)
    }

    /// For a run that writes nothing, and so need not keep its letters.
    pub fn only_checking(self) -> Self {
        Self { packer: None, ..self }
    }

    /// Makes one letter and drops it, so that a faulty template shows before the folder is touched.
    pub fn try_out(&self, plan: &Plan<K::Figures>) -> Outcome<()> {
        plan.letters.iter().take(1).try_for_each(|planned| self.proof(planned).map(drop))
    }

    /// One letter's PDF, in memory.
    pub fn proof(&self, planned: &Planned<K::Figures>) -> Outcome<Vec<u8>> {
        Ok(self.press.pdf(self.data(planned)?)?.0)
    }

    /// Writes the letters that are not there yet, and returns all with the number of new ones.
    /// `shared_inputs` stands for everything in a PDF that its letter's text does not show.
    pub fn write(
        &self,
        plan: &Plan<K::Figures>,
        folder: &Folder,
        shared_inputs: &str,
    ) -> Outcome<(Vec<Written>, usize)> {
        let results = workers::map(&plan.letters, self.jobs, workers::WritingStep {}, |planned| {
            let inputs = planned.inputs(shared_inputs);
            if let Some(written) = folder.finished(&planned.file, &inputs) {
                return Ok((written, false));
            }
            let (bytes, pages) = self.press.pdf(self.data(planned)?)?;
            let written = Written { file: planned.file.clone(), pages, checksum: checksum(&bytes), inputs };
            folder.add(&written, &bytes)?;
            Ok((written, true))
        })?;
        let new = results.iter().filter(|(_, is_new)| *is_new).count();
        Ok((results.into_iter().map(|(written, _)| written).collect(), new))
    }

    /// Writes print files alone, and returns their number after what the manifest says of each letter.
    pub fn print_only(
        &self,
        plan: &Plan<K::Figures>,
        folder: &Path,
        layout: PrintLayout,
        shared_inputs: &str,
    ) -> Outcome<(Vec<Written>, usize)> {
        let printed = self.print_directly(plan, folder, layout)?;
        let without_file = |planned| Written {
            file: String::new(),
            pages: printed.pages_of(planned),
            checksum: String::new(),
            inputs: Planned::inputs(planned, shared_inputs),
        };
        Ok((plan.letters.iter().map(without_file).collect(), printed.files))
    }

    pub fn manifest(&self, plan: &Plan<K::Figures>, written: &[Written]) -> String {
        let header = ["id", "file", "pages"]
            .iter()
            .chain(K::COLUMNS)
            .chain(&["sha256", "inputs"])
            .map(|name| name.to_string())
            .collect();
        let rows = plan.letters.iter().zip(written).map(|(planned, written)| {
            let figures = K::cells(&planned.figures)
                .into_iter()
                .map(|figure| figure.map(|figure| figure.to_string()).unwrap_or_default());
            let start = [planned.id.clone(), written.file.clone(), written.pages.to_string()];
            start
                .into_iter()
                .chain(figures)
                .chain([written.checksum.clone(), written.inputs.clone()])
                .collect()
        });
        crate::files::table::write_csv([header].into_iter().chain(rows), b',')
    }
}

impl<F> Planned<F> {
    /// The checksum of all that goes into its PDF.
    pub fn inputs(&self, shared_inputs: &str) -> String {
        checksum(format!("{shared_inputs}{}", self.text_checksum).as_bytes())
    }
}
