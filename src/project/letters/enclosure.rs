//! The price sheet that goes into the envelope, whole or in its short form.

use jiff::civil::Date;

use super::LettersRequest;
use crate::archive::{SHEET_PDF, Version};
use crate::calc::Calculator;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::{Edition, short_sheets};
use crate::message::{Choice, Remedy, messages};
use crate::project::Project;
use crate::project::sheet::PeriodSheet;
use crate::render::{Renderer, page_count};
use crate::tariff::{Enclosure, Tariff};

const MOST_SHORT_PAGES: usize = 2;

impl LettersRequest {
    pub(super) fn enclosure(&self, tariff: &Tariff) -> Enclosure {
        self.enclosure.or(tariff.letter.as_ref().and_then(|keys| keys.enclosure)).unwrap_or_default()
    }
}

impl Project<'_> {
    /// `today` has the settings for letters.
    pub(super) fn enclosed_sheet(
        &self,
        form: Enclosure,
        sheet: &PeriodSheet,
        today: &Tariff,
    ) -> Outcome<Option<Vec<u8>>> {
        match (form, &sheet.published) {
            // Once a period is published, customers get that version and no other.
            (_, Some(version)) => self.enclosed_version(form, version, today),
            (Enclosure::Whole, None) => sheet.renderer.pdf(&sheet.document).map(Some),
            (Enclosure::Short, None) => short_form(sheet.tariff, sheet.on, None, today).map(Some),
            (Enclosure::None, None) => Ok(None),
        }
    }

    pub(super) fn enclosed_version(
        &self,
        form: Enclosure,
        version: &Version,
        today: &Tariff,
    ) -> Outcome<Option<Vec<u8>>> {
        match form {
            Enclosure::Whole => Ok(Some(version.document(SHEET_PDF)?)),
            Enclosure::Short => {
                let (frozen, edition) = (self.archive.thaw(version)?, self.archive.edition(version)?);
                short_form(&frozen, version.manifest.on, edition.as_ref(), today).map(Some)
            }
            Enclosure::None => Ok(None),
        }
    }

    /// Warns of what the settings for letters ask for in vain.
    pub(super) fn check_letter_settings(&self, form: Enclosure, tariff: &Tariff, renderer: &Renderer) {
        let keys = tariff.letter.as_ref();
        if form == Enclosure::Short && keys.is_none_or(|keys| keys.sheet_address.is_none()) {
            self.sink.notice(Diagnostic::warning(ShortFormWithoutAddress {}).hint(WhereTheAddressGoes {}));
        }
        let mut own = renderer.assets.own_files().filter(|(name, _)| name == "templates/brief.typ");
        let drops_code = own.any(|(_, text)| !String::from_utf8_lossy(text).contains("qr_code"));
        if drops_code && keys.is_some_and(|keys| keys.qr_code.as_deref() == Some(&true)) {
            self.warn(TemplateLacksQrCode {});
        }
    }
}

/// The fullest one that fits.
fn short_form(tariff: &Tariff, on: Date, edition: Option<&Edition>, today: &Tariff) -> Outcome<Vec<u8>> {
    let address = today.letter.as_ref().and_then(|keys| keys.sheet_address.as_ref());
    let renderer = Renderer::new(tariff)?;
    let mut pages = 0;
    for mut document in short_sheets(&Calculator::new(tariff), on, address.map(|address| address.as_str()))? {
        if let Some(edition) = edition {
            document = document.into_edition(edition);
        }
        let pdf = renderer.pdf(&document)?;
        pages = page_count(&pdf)?;
        if pages <= MOST_SHORT_PAGES {
            return Ok(pdf);
        }
    }
    Err(Diagnostic::error(NoShortForm { pages, most: MOST_SHORT_PAGES }).hint(ChooseOtherEnclosure {}).into())
}

messages! {
    NoShortForm { pages: usize, most: usize } {
        en: "the prices alone take {pages} pages, and a short form has at most {most}";
        de: "Schon die Preise füllen {pages} Seiten, eine Kurzfassung hat aber höchstens {most}";
    }
    ChooseOtherEnclosure {} {
        en: "give --enclosure whole or none; each letter shows the customer's own prices";
        de: "Wählen Sie --enclosure whole oder none. Jeder Brief zeigt ohnehin die Preise seines Empfängers.";
        form: "Legen Sie das ganze Preisblatt bei oder keines. Jeder Brief zeigt ohnehin die Preise seines \
               Empfängers.";
        remedy: Remedy::Choose(Choice::Enclosure);
    }
    ShortFormWithoutAddress {} {
        en: "the short form does not say where the whole sheet is on the web";
        de: "Die Kurzfassung nennt keine Internetadresse für das ganze Preisblatt";
    }
    WhereTheAddressGoes {} {
        en: "give `sheet_address = \"…\"` under [letter]";
        de: "Tragen Sie unter [letter] `sheet_address = \"…\"` ein.";
        form: "Tragen Sie unter „Brief“ die Internetadresse des Preisblatts ein.";
    }
    TemplateLacksQrCode {} {
        en: "templates/brief.typ does not print `doc.qr_code`; take that over from the built-in template";
        de: "Die Vorlage templates/brief.typ druckt `doc.qr_code` nicht. Übernehmen Sie das aus der eingebauten \
            Vorlage";
    }
}
