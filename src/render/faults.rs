//! Why a document cannot be set, with the place in the user's files.

use std::borrow::Cow;

use super::Renderer;
use super::paper::Intrusion;
use super::press::{LETTER, SHEET};
use super::typesetter::{Fault, file_id};
use crate::diagnostic::{Diagnostic, Place};
use crate::files::decode;
use crate::message::{Job, Message, Remedy, messages};

/// For work that the sandbox has ended. `suspects` are the user's files that took part.
pub fn stopped(template: &str, cause: Message, suspects: Vec<String>) -> Diagnostic {
    let fault = Diagnostic::error(TemplateStopped { template: template.to_owned(), cause });
    if suspects.is_empty() { fault.hint(ShortenDocument {}) } else { fault.hint(LookForLoop { suspects }) }
}

impl Renderer {
    pub(super) fn check_assets(&self) -> Result<(), Diagnostic> {
        if let Some(name) = self.fonts().unusable.first() {
            return Err(Diagnostic::error(UnusableFont { name: name.clone() }).hint(ReplaceOrRemoveFont {}));
        }
        if let Some(font) = &self.paper.font
            && !self.fonts().has_family(font)
        {
            let fault = Diagnostic::error(NoSuchHouseFont { family: font.value.clone() }).at(&font.place);
            return Err(fault.hint(PutFontFilesThere {}).suggest(font, self.fonts().families()));
        }
        match self.assets.templates.keys().find(|name| file_id(name).is_none()) {
            Some(name) => Err(Diagnostic::error(UnusableTemplateName { name: name.clone() })),
            None => Ok(()),
        }
    }

    /// Settings for the paper that will not have their full effect.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let paper = &self.paper;
        let changes_sheets = paper.letterhead.is_some() || paper.margins.is_some();
        let changes_letters = changes_sheets
            || paper.is_preprinted
            || paper.fold_marks.is_some()
            || paper.return_line.is_some();
        let mut warnings = Vec::new();
        for (template, is_changed) in [(SHEET, changes_sheets), (LETTER, changes_letters)] {
            if let (true, Some(Cow::Owned(own))) = (is_changed, self.assets.templates.get(template))
                && !decode(own).contains("\"paper.")
            {
                let warning = Diagnostic::warning(TemplateIgnoresPaper { template });
                warnings.push(warning.hint(CopyTemplateAgain { template }));
            }
        }
        if let Some(font) = paper.font.as_ref().filter(|font| !self.fonts().has_bold(font)) {
            let warning = Diagnostic::warning(HouseFontLacksBold { family: font.value.clone() });
            warnings.push(warning.at(&font.place).hint(PutFontFilesThere {}));
        }
        warnings
    }

    pub(super) fn zone_not_free(
        &self,
        template: &'static str,
        Intrusion { zone, page, text }: Intrusion,
    ) -> Diagnostic {
        let fault: Message = match text {
            Some(text) => TextInZone { template, page, text }.into(),
            None => DrawingInZone { template, page }.into(),
        };
        Diagnostic::error(fault).at(&self.paper.zones[zone].place).hint(MakeRoomForZone {})
    }

    pub(super) fn lacks(&self, character: char) -> Diagnostic {
        let fault = Diagnostic::error(NoFontHas { character, code: format!("{:04X}", u32::from(character)) });
        let place = self.texts.iter().find_map(|source| {
            source.text.find(character).map(|at| Place::new(source, at..at + character.len_utf8()))
        });
        place.iter().fold(fault, Diagnostic::at).hint(ReplaceCharacterOrAddFont {})
    }

    pub(super) fn diagnostic(&self, Fault { message, hints, place }: Fault) -> Diagnostic {
        let is_about_colours = message.contains("CMYK");
        let mut diagnostic = Diagnostic::error(TypstRefuses { message });
        if let Some(in_template) = place.and_then(|(name, range)| self.assets.place(&name, range)) {
            for (_, image) in self.images().filter(|(name, _)| in_template.lines().contains(name)) {
                diagnostic = diagnostic.at(&image.place);
            }
            diagnostic = diagnostic.at(&in_template);
        }
        if is_about_colours {
            diagnostic = diagnostic.hint(SaveImagesAsRgb {});
        }
        hints.into_iter().fold(diagnostic, |diagnostic, hint| diagnostic.hint(TypstSuggests { hint }))
    }
}

messages! {
    TemplateStopped { template: String, cause: Message } {
        en: "the document from {template} cannot be made: {cause}";
        de: "Das Dokument aus {template} lässt sich nicht erstellen: {cause}";
    }
    LookForLoop { suspects: Vec<String> } {
        en: "look for a loop, or for something very large, in {suspects}";
        de: "Suchen Sie nach einer Schleife oder nach etwas sehr Großem in {suspects}.";
    }
    ShortenDocument {} {
        en: "shorten the tariff's longest texts and tables";
        de: "Kürzen Sie die längsten Texte und Tabellen des Tarifs.";
    }
    UnusableFont { name: String } {
        en: "fonts/{name} is not a usable font";
        de: "fonts/{name} ist keine verwendbare Schrift";
    }
    ReplaceOrRemoveFont {} {
        en: "replace or remove the file";
        de: "Ersetzen oder entfernen Sie die Datei.";
    }
    NoSuchHouseFont { family: String } {
        en: "no font in fonts/ belongs to the family `{family}`";
        de: "Keine Schrift im Ordner fonts/ gehört zur Familie `{family}`";
    }
    HouseFontLacksBold { family: String } {
        en: "fonts/ has no bold face of `{family}`, so gross prices and headings will not be bold";
        de: "Im Ordner fonts/ fehlt `{family}` in Fett, daher werden Bruttopreise und Überschriften nicht fett";
    }
    PutFontFilesThere {} {
        en: "put its regular and bold TTF or OTF files into the project's fonts/";
        de: "Legen Sie die TTF- oder OTF-Dateien für Normal und Fett in den Ordner fonts/ des Projekts.";
    }
    TemplateIgnoresPaper { template: &'static str } {
        en: "templates/{template} keeps its own margins, marks, logo and footer, whatever the issuer's `paper` says";
        de: "templates/{template} behält ihre eigenen Ränder, Marken, ihr Logo und ihre Fußzeile, \
             gleich was unter `paper` steht";
    }
    CopyTemplateAgain { template: &'static str } {
        en: "if they do not suit the paper, move the file away, run `preisblatt templates {template}` \
             and make your changes again";
        de: "Passt das nicht zum Papier, verschieben Sie die Datei, holen Sie mit `preisblatt templates {template}` \
             eine neue und übernehmen Sie Ihre Änderungen.";
        form: "Passt das nicht zum Papier, verschieben Sie die Datei. Dann gilt die mitgelieferte Vorlage.";
        remedy: Remedy::Run(Job::Templates);
    }
    TextInZone { template: &'static str, page: usize, text: String } {
        en: "{template} prints `{text}` on page {page} in a zone that is to stay free";
        de: "{template} druckt `{text}` auf Seite {page} in eine Zone, die frei bleiben soll";
    }
    DrawingInZone { template: &'static str, page: usize } {
        en: "{template} prints a line or an image on page {page} in a zone that is to stay free";
        de: "{template} druckt auf Seite {page} eine Linie oder ein Bild in eine Zone, die frei bleiben soll";
    }
    MakeRoomForZone {} {
        en: "check the zone's measures, or make room with `margins`, `fold_marks = false` or `return_line = false`";
        de: "Prüfen Sie die Maße der Zone, oder schaffen Sie Platz mit `margins`, `fold_marks = false` \
             oder `return_line = false`.";
        form: "Prüfen Sie die Maße der Zone, oder schaffen Sie Platz: mit anderen Rändern oder ohne Falzmarken.";
    }
    UnusableTemplateName { name: String } {
        en: "templates/{name} has a name that Typst cannot use";
        de: "templates/{name} hat einen Namen, den Typst nicht verwenden kann";
    }
    NoFontHas { character: char, code: String } {
        en: "no font has the character `{character}` (U+{code})";
        de: "Keine Schrift enthält das Zeichen `{character}` (U+{code})";
    }
    ReplaceCharacterOrAddFont {} {
        en: "replace it, or put a font that has it into fonts/";
        de: "Ersetzen Sie das Zeichen, oder legen Sie eine Schrift, die es enthält, in den Ordner fonts/.";
    }
    TypstRefuses { message: String } {
        en: "{message}";
        de: "Das PDF lässt sich nicht setzen. Typst meldet: {message}";
    }
    TypstSuggests { hint: String } {
        en: "{hint}";
        de: "Typst schlägt vor: {hint}";
    }
    SaveImagesAsRgb {} {
        en: "save the logo and the signature with RGB colours";
        de: "Speichern Sie das Logo und die Unterschrift mit RGB-Farben.";
    }
}
