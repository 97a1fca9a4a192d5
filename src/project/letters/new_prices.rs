//! Letters that tell of a period's prices.

use super::run::Setting;
use super::{LettersOutcome, LettersRequest};
use crate::calc::{Calculator, vat_in_force_since};
use crate::diagnostic::Outcome;
use crate::document::PriceLetters;
use crate::letters::Folder;
use crate::message::messages;
use crate::project::Project;

impl Project<'_> {
    pub fn letters(&self, request: &LettersRequest) -> Outcome<LettersOutcome> {
        let tariff = &self.open(&request.file, request.on)?;
        let sheet = self.sheet(tariff, request.on, false)?;
        let period = tariff.timeline.on(sheet.on)?;
        let first_day = vat_in_force_since(tariff, period, sheet.on);
        let entry = tariff.timeline.starting_entry(period).filter(|_| first_day == sheet.from);
        let published = entry.and_then(|entry| entry.published.as_deref().copied());
        let out = self.letters_folder(request, &tariff.name(), first_day, "letters");
        let date = request.date.or(published).or_else(|| Folder::unfinished_date(&out)).unwrap_or(self.today);
        let enclosure =
            request.encloses_sheet(tariff).then(|| sheet.renderer.pdf(&sheet.document)).transpose()?;
        let letters = PriceLetters::new(&Calculator::new(tariff), sheet.on, date, enclosure.is_some())?;
        if letters.lacks_reason() {
            self.warn(NoReasonForChange {});
        }
        let list = self.read_list(&request.list, tariff)?;
        self.run_letters(&letters, &Setting { request, tariff, list: &list, enclosure, out, date })
    }
}

messages! {
    NoReasonForChange {} {
        en: "no clause says why the prices changed; give the reason in `intro` or `closing` under [letter]";
        de: "Keine Klausel erklärt die Preisänderung. Nennen Sie den Grund in `intro` oder `closing` unter [letter]";
    }
}
