//! Letters that settle a corrected version, starting from what the archive remembers.

mod case;
mod messages;
mod register;
mod terms;

use std::path::PathBuf;

use jiff::civil::Date;

use super::review::reviewed;
use super::run::{Setting, summary};
use super::{LettersOutcome, LettersRequest, PriceLettersInFolder, SettlementInFolder, folder_is_taken};
use crate::archive::{SettlementRecord, Version};
use crate::calendar::add_months;
use crate::check::check_split_settlement;
use crate::cost::{Consumption, Settlement, Settling, Totals};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::letters::{ByTerms, Contracts, Folder, Plan};
use crate::project::Project;
use crate::render::Renderer;
use crate::tariff::Tariff;
use case::Case;
use messages::*;
use register::{Register, checksum_of};
use terms::CorrectionTailor;

const CLAIMS_LAPSE_IN_MONTHS: i32 = 24;

#[derive(Clone, Copy, Default)]
pub struct SettleRequest {
    /// The version that invoices used, for customers and days that no recorded settlement covers.
    pub billed_version: Option<u32>,
    pub from: Option<Date>,
    pub to: Option<Date>,
    pub waives_charges: bool,
    pub consumption: Option<Consumption>,
    /// The letters of this correction's earlier settlement were not sent, so this one takes its place.
    pub is_redo: bool,
}

/// One settlement, new or run again, ready to write.
struct Draft<'a, 't> {
    case: &'a Case,
    today: &'a Tariff,
    letters: ByTerms<'a, CorrectionTailor<'t>>,
    setting: Setting<'a>,
}

impl Project<'_> {
    pub fn settle(&self, request: &LettersRequest, settling: &SettleRequest) -> Outcome<LettersOutcome> {
        let tariff = self.open(&request.file, request.on.or(settling.from))?;
        let version = self.published(&tariff, request.on.or(settling.from))?;
        if !version.is_kept() {
            self.refuse_drift(&tariff, version.manifest.from, &[])?;
        }
        if !version.is_correction() {
            return Err(Diagnostic::error(CorrectsNothing { version: version.name() })
                .hint(PublishCorrection {})
                .into());
        }
        let days = self.affected_days(&tariff, &version, settling)?;
        let case = Case::new(self, version, days, *settling)?;
        for record in case.alike() {
            let again = case.as_when_recorded(self, record)?;
            if self.with_draft(request, &tariff, &again, |draft| self.repeats(draft, record))? {
                return self.with_draft(request, &tariff, &again, |draft| self.write_settlement(draft));
            }
        }
        self.with_draft(request, &tariff, &case, |draft| self.write_settlement(draft))
    }

    /// The days on which `version` is valid, narrowed as asked.
    fn affected_days(
        &self,
        tariff: &Tariff,
        version: &Version,
        settling: &SettleRequest,
    ) -> Outcome<(Date, Date)> {
        let from = version.manifest.from;
        let period = tariff.timeline.on(from).ok().map(|period| tariff.timeline.periods[period]);
        let end =
            self.archive.last_day(version)?.into_iter().chain(period.and_then(|period| period.to)).min();
        let first = settling.from.unwrap_or(from);
        match settling.to.or(end) {
            Some(last) if from <= first && end.is_none_or(|end| last <= end) => Ok((first, last)),
            _ => {
                Err(Diagnostic::error(TimeOutsidePeriod { version: version.name() }).hint(GiveTime {}).into())
            }
        }
    }

    /// A draft borrows from the frozen tariffs and the list, which last for as long as `work`.
    fn with_draft<T>(
        &self,
        request: &LettersRequest,
        today: &Tariff,
        case: &Case,
        work: impl FnOnce(&Draft) -> Outcome<T>,
    ) -> Outcome<T> {
        let (version, frozen) = case.target();
        let frozen = &frozen.with_letter_settings_of(today);
        let names = frozen.with_customers_of(case.tariffs());
        let history = case.history(self)?;
        let list = self.read_list(&request.list, &names)?;
        let settling = Settling {
            names: &names,
            history,
            waives_charges: case.asked.waives_charges,
            consumption: case.asked.consumption,
            annual_columns: list.annual_columns(&names),
        };
        let out = self.settlement_folder(request, case)?;
        let recorded = case.repeated.as_ref().map(|record| record.date);
        let date = request.date.or(recorded).or_else(|| Folder::unfinished_date(&out)).unwrap_or(self.today);
        let form = request.enclosure(today);
        let enclosure = self.enclosed_version(form, version, today)?;
        let tailor = CorrectionTailor { case, target: frozen, settling, date, enclosure: form };
        let contracts = Contracts::new(&tailor, &names, &list);
        let letters = contracts.letters(tailor.usual()?);
        let renderer = Renderer::new(frozen)?;
        let setting = Setting { request, tariff: &names, list: &list, renderer, enclosure, out, date };
        work(&Draft { case, today, letters, setting })
    }

    /// Whether this run comes to the amounts of `record`. A proof does if its own customers' do.
    fn repeats(&self, draft: &Draft, record: &SettlementRecord) -> Outcome<bool> {
        let plan =
            self.start_run(&draft.letters, &draft.setting)?.plan(&draft.setting.request.only, false)?;
        if draft.setting.request.only.is_empty() {
            return Ok(checksum_of(&plan.letters) == record.checksum);
        }
        Ok(self.register_of(record).is_none_or(|register| register.agrees_with(&plan.letters)))
    }

    fn write_settlement(&self, Draft { case, today, letters, setting }: &Draft) -> Outcome<LettersOutcome> {
        let (version, frozen) = case.target();
        let run = self.start_run(letters, setting)?;
        let plan = self.checked_plan(&run, setting)?;
        self.tell_of_settled(case, &plan)?;
        self.warn_of_old_claims(frozen, &plan, setting.date);
        if plan.letters.iter().any(|letter| letter.figures.splits_consumption) {
            self.warn_of(&check_split_settlement(today, frozen));
        }
        self.warn_if_older_than(setting.date, version);
        let mut summary = summary(letters, &plan, setting.list);
        summary.insert(0, case.heading(&plan));
        if setting.request.is_dry_run {
            return reviewed(&run, plan, setting, summary);
        }
        let mut open = self.write_letters(letters, &run, &plan, setting, &mut summary)?;
        let record = case.repeated.clone().unwrap_or_else(|| self.new_record(case, &plan, setting));
        let settles_something = record.letters > 0 || !record.withdraws.is_empty();
        if setting.request.only.is_empty() && settles_something {
            // The record comes before billing.csv, so that nothing can be booked which the archive does not know.
            if case.repeated.is_none() {
                self.archive.record_settlement(&version.manifest.tariff, &record)?;
            }
            open.reports.push(Register::new(&record, &plan.letters).file());
        }
        Ok(LettersOutcome { summary, files: Some(open.close()?), review: None })
    }

    fn new_record(&self, case: &Case, plan: &Plan<Settlement>, setting: &Setting) -> SettlementRecord {
        let totals = Totals::of(plan.letters.iter().map(|letter| &letter.figures));
        let folder = setting.out.strip_prefix(&self.root).ok().filter(|folder| folder.is_relative());
        SettlementRecord {
            format: SettlementRecord::FORMAT,
            number: case.number,
            date: setting.date,
            program: env!("CARGO_PKG_VERSION").into(),
            billed: case.billed(),
            is_billed_named: case.asked.billed_version.is_some(),
            version: case.target().0.pin(),
            from: case.days.0,
            to: case.days.1,
            waives_charges: case.asked.waives_charges,
            letters: plan.letters.len(),
            skipped_rows: plan.tally.rejected,
            credits: totals.credits.to_string(),
            charges: totals.charges.to_string(),
            waived: totals.waived.to_string(),
            checksum: checksum_of(&plan.letters),
            folder: folder.map(|folder| folder.to_string_lossy().replace('\\', "/")),
            withdraws: case.withdrawn.clone(),
        }
    }

    /// Customers of an earlier settlement of the same correction get no second letter, which must not go unsaid.
    fn tell_of_settled(&self, case: &Case, plan: &Plan<Settlement>) -> Outcome<()> {
        let Some(earlier) = case.of_same_correction().last() else { return Ok(()) };
        if case.repeated.is_some() || plan.tally.unaffected == 0 {
            return Ok(());
        }
        let (number, date) = (earlier.number, earlier.date);
        if plan.letters.is_empty() {
            return Err(Diagnostic::error(SettledOtherwise { number, date }).hint(RedoIfNotSent {}).into());
        }
        self.sink.notice(Diagnostic::warning(SomeSettledBefore { number, date }).hint(RedoIfNotSent {}));
        Ok(())
    }

    fn warn_of_old_claims(&self, tariff: &Tariff, plan: &Plan<Settlement>, date: Date) {
        let before = add_months(date, -CLAIMS_LAPSE_IN_MONTHS);
        let is_old_claim = |figures: &Settlement| {
            figures.due().is_sign_positive() && figures.is_billed() && figures.from < before
        };
        let count = plan.letters.iter().filter(|letter| is_old_claim(&letter.figures)).count();
        if count > 0 {
            let warning = OldClaims { count, before, provision: tariff.provisions().claims_lapse };
            self.sink.notice(Diagnostic::warning(warning).hint(WaiveOrNarrow {}));
        }
    }

    /// Each settlement has a folder of its own, and no other one's is written to.
    fn settlement_folder(&self, request: &LettersRequest, case: &Case) -> Outcome<PathBuf> {
        let manifest = &case.target().0.manifest;
        let is_free = |folder: &PathBuf| match (Register::read(folder), &case.repeated) {
            (Some(register), Some(record)) => register.is_of(record),
            _ => !Folder::holds_settlement(folder),
        };
        if let Some(out) = &request.out {
            let folder = self.path(out);
            if request.is_dry_run {
                return Ok(folder);
            }
            if Folder::holds_price_letters(&folder) {
                return Err(folder_is_taken(PriceLettersInFolder { folder }).into());
            }
            if !is_free(&folder) {
                return Err(folder_is_taken(SettlementInFolder { folder }).into());
            }
            return Ok(folder);
        }
        let recorded =
            case.repeated.as_ref().and_then(|record| record.folder.as_ref()).map(|folder| self.path(folder));
        let name =
            |count: usize| if count == 1 { "corrections".to_owned() } else { format!("corrections-{count}") };
        let usual =
            (1..).map(|count| self.letters_folder(request, &manifest.tariff, manifest.from, &name(count)));
        let is_promised =
            |folder: &PathBuf| case.recorded_folders.iter().any(|recorded| self.path(recorded) == *folder);
        for folder in recorded.into_iter().chain(usual.filter(|folder| !is_promised(folder))) {
            if is_free(&folder) {
                return Ok(folder);
            }
            if Register::read(&folder).is_none() {
                self.warn(UnrecordedSettlement { folder });
            }
        }
        unreachable!("the names have no end")
    }
}
