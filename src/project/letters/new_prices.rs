//! Letters that tell of a period's prices.

use std::path::Path;

use jiff::civil::Date;

use super::review::reviewed;
use super::run::{Setting, summary};
use super::terms::PriceTailor;
use super::{LettersOutcome, LettersRequest, PRICE_LETTERS, SettlementInFolder, folder_is_taken};
use crate::calc::{Calculator, vat_in_force_since};
use crate::check::check_letter_date;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::PriceLetters;
use crate::letters::{Contracts, Folder};
use crate::message::messages;
use crate::project::Project;
use crate::project::sheet::PeriodSheet;
use crate::render::Renderer;

impl Project<'_> {
    pub fn letters(&self, request: &LettersRequest) -> Outcome<LettersOutcome> {
        let today = self.open(&request.file, request.on)?;
        let sheet = self.sheet(&today, request.on, false)?;
        let tariff = &sheet.tariff.with_letter_settings_of(&today);
        let first_day = vat_in_force_since(tariff, tariff.timeline.on(sheet.on)?, sheet.on);
        let out = self.letters_folder(request, &today.name(), first_day, PRICE_LETTERS);
        if Folder::holds_settlement(&out) && !request.is_dry_run {
            return Err(folder_is_taken(SettlementInFolder { folder: out }).into());
        }
        let date = self.letter_date(request, &sheet, first_day, &out);
        let calculator = Calculator::new(tariff);
        self.warn_of(&check_letter_date(&calculator, sheet.on, date));
        let form = request.enclosure(tariff);
        let enclosure = self.enclosed_sheet(form, &sheet, &today)?;
        let letters = PriceLetters::new(&calculator, sheet.on, date, form)?;
        if let prices @ [_, ..] = letters.unexplained().as_slice() {
            let warning = Diagnostic::warning(NoReasonForChange { prices: prices.to_vec() });
            self.sink.notice(warning.hint(WhereTheReasonGoes {}));
        }
        let (list, renderer) = (&self.read_list(&request.list, tariff)?, Renderer::new(tariff)?);
        let tailor = PriceTailor { tariff, on: sheet.on, date, enclosure: form };
        let contracts = Contracts::new(&tailor, tariff, list);
        let letters = contracts.letters(letters);
        let setting = Setting { request, tariff, list, renderer, enclosure, out, date };
        let run = self.start_run(&letters, &setting)?;
        let plan = self.checked_plan(&run, &setting)?;
        let mut summary = summary(&letters, &plan, list);
        if request.is_dry_run {
            return reviewed(&run, plan, &setting, summary);
        }
        let files = self.write_letters(&letters, &run, &plan, &setting, &mut summary)?.close()?;
        Ok(LettersOutcome { summary, files: Some(files), review: None })
    }

    /// `first_day` is that of the prices which the letters tell of.
    fn letter_date(
        &self,
        request: &LettersRequest,
        sheet: &PeriodSheet,
        first_day: Date,
        out: &Path,
    ) -> Date {
        let timeline = &sheet.tariff.timeline;
        let entry =
            timeline.starting_entry(timeline.first_from(sheet.from)).filter(|_| first_day == sheet.from);
        let announced = entry.and_then(|entry| entry.published.as_deref().copied());
        let usual = announced.or_else(|| Folder::unfinished_date(out)).unwrap_or(self.today);
        let Some(correction) = sheet.published.as_ref().filter(|version| version.is_correction()) else {
            return request.date.unwrap_or(usual);
        };
        let date = request.date.unwrap_or(usual.max(correction.manifest.date));
        self.warn_if_older_than(date, correction);
        date
    }
}

messages! {
    NoReasonForChange { prices: Vec<String> } {
        en: "no clause says why the prices changed ({prices})";
        de: "Keine Klausel erklärt die Preisänderung ({prices}). Nennen Sie beim Preiszeitraum den Anlass der Änderung";
    }
    WhereTheReasonGoes {} {
        en: "give the period `occasion = \"…\"`, or the reason in `intro` or `closing` under [letter]";
        de: "Schreiben Sie dort `occasion = \"…\"`, oder den Grund in `intro` oder `closing` unter [letter].";
        form: "Tragen Sie beim Zeitraum den „Anlass der Änderung“ ein.";
    }
}
