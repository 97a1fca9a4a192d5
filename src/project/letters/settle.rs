//! Letters that settle a corrected version.

use jiff::civil::Date;

use super::run::Setting;
use super::{LettersOutcome, LettersRequest};
use crate::archive::Pin;
use crate::calc::Calculator;
use crate::cost::stretches;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::{CorrectionLetters, Terms};
use crate::files::read_bytes;
use crate::letters::Folder;
use crate::project::Project;

#[derive(Default)]
pub struct SettleRequest {
    pub billed_version: Option<u32>,
    pub from: Option<Date>,
    pub to: Option<Date>,
    pub waives_charges: bool,
}

impl Project<'_> {
    pub fn settle(&self, request: &LettersRequest, settling: &SettleRequest) -> Outcome<LettersOutcome> {
        let SettleRequest { billed_version, from, to, waives_charges } = *settling;
        let (archive, tariff) = (&self.archive, &self.open(&request.file, request.on)?);
        let latest = archive.verify(&tariff.name(), self.published(tariff, request.on.or(from))?.pin())?;
        let manifest = &latest.manifest;
        self.refuse_drift(tariff, manifest.from)?;
        let billed = Some(billed_version.unwrap_or(manifest.version - 1))
            .filter(|billed| (1..manifest.version).contains(billed))
            .ok_or_else(|| {
                Diagnostic::error(format!("{latest} corrects no such version"))
                    .hint("publish the correction first, with `preisblatt publish --reason`")
            })?;
        let billed = archive.verify(&manifest.tariff, Pin { from: manifest.from, version: billed })?;
        let period = tariff.timeline.on(manifest.from).ok();
        let end = manifest.to.or(period.and_then(|period| tariff.timeline.periods[period].to));
        let first = from.unwrap_or(manifest.from);
        let last = to
            .or(end)
            .filter(|last| manifest.from <= first && end.is_none_or(|end| *last <= end))
            .ok_or_else(|| {
                Diagnostic::error(format!(
                    "the affected time must lie within the period of {latest}, and have an end"
                ))
                .hint("give it with --from and --to")
            })?;
        let (old, new) = (archive.thaw(&billed)?, archive.thaw(&latest)?);
        let calculator = Calculator::new(&new);
        let terms = Terms {
            old: stretches(&Calculator::new(&old), first, last)?,
            new: stretches(&calculator, first, last)?,
            reason: manifest.reason.clone().unwrap_or_default(),
            waives_charges,
        };
        let out = self.letters_folder(request, &manifest.tariff, manifest.from, "corrections");
        let date = request.date.or_else(|| Folder::unfinished_date(&out)).unwrap_or(self.today);
        let enclosure = request
            .encloses_sheet(tariff)
            .then(|| read_bytes(&latest.folder.join("preisblatt.pdf"), 64))
            .transpose()?;
        let letters = CorrectionLetters::new(&calculator, manifest.on, date, enclosure.is_some(), terms)?;
        let list = self.read_list(&request.list, &new)?;
        self.run_letters(&letters, &Setting { request, tariff: &new, list: &list, enclosure, out, date })
    }
}
