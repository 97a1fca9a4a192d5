//! Wording and form of the letters.

use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Field, Group, Part};
use crate::app::pages::editor::view::View;
use crate::project::{Entry, Format, KeyPath};
use crate::tariff::Enclosure;
use crate::tariff::keys::{LetterForm, LetterKeys};

pub fn groups(view: &View) -> Vec<Group> {
    let keys = view.table(KeyPath::of("letter"), LetterKeys::LABELS);
    let forms = [
        (LetterForm::B.word(), "Form B: hoher Briefkopf"),
        (LetterForm::A.word(), "Form A: flacher Briefkopf"),
    ];
    let fields = [
        keys.prose("subject"),
        keys.prose("intro"),
        keys.prose("closing"),
        keys.field("signers", Format::Lines),
        view.image(&keys, "signature"),
        keys.number("reading_days").half(),
        keys.number("instalment_places").half(),
        keys.number("instalments").half(),
        keys.text("form").or(LetterForm::B.word()).among(forms).half(),
        enclosure(&keys),
        keys.text("sheet_address"),
        keys.tick("qr_code", false),
        keys.field("information", Format::Lines),
    ];
    vec![keys.group("", Part::fields(fields))]
}

fn enclosure(keys: &Table) -> Field {
    let [whole, _, none] = Enclosure::WORDS;
    let mut field = keys.text("enclosure").or(whole).half();
    if let Some(Entry::Truth(is_enclosed)) = keys.get("enclosure") {
        field.value = if *is_enclosed { whole } else { none }.into();
    }
    field.among(Enclosure::WORDS.into_iter().zip(["Das ganze Preisblatt", "Eine Kurzfassung", "Keine"]))
}
