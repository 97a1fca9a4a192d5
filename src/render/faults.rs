//! Why a document cannot be set, with the place in the user's files.

use super::Renderer;
use super::typesetter::{Fault, file_id};
use crate::diagnostic::{Diagnostic, Place};
use crate::message::{Message, messages};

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
        match self.assets.templates.keys().find(|name| file_id(name).is_none()) {
            Some(name) => Err(Diagnostic::error(UnusableTemplateName { name: name.clone() })),
            None => Ok(()),
        }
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
