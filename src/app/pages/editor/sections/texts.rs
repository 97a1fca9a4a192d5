//! The layout of the sheet, and the tariff's own words in it.

use serde_json::{Value as Json, json};

use crate::app::pages::editor::form::{Action, Group, Part};
use crate::app::pages::editor::view::View;
use crate::calc::Calculator;
use crate::document::price_sheet;
use crate::project::KeyPath;
use crate::project::draft::Edit;
use crate::tariff::keys::{DocumentKeys, GroupKeys, Layout, SectionKeys};

/// The built-in sections that have no words until the tariff gives some.
const TO_WRITE: [(&str, &str); 3] =
    [("intro", "Einleitung"), ("faq", "Fragen und Antworten"), ("legal", "Rechtliche Hinweise")];

const OPTIONAL: [(&str, &str); 9] = [
    ("summary", "Das Wichtigste oben"),
    ("changes", "Änderungen"),
    ("causes", "Gründe der Änderung"),
    ("households", "Kostenbeispiele"),
    ("formulas", "Formeln"),
    ("sources", "Quellen"),
    ("history", "Preisverlauf"),
    ("rounding", "Rundung"),
    ("contact", "Kontakt"),
];

/// The placeholders that the menu offers, by their last keys.
const PLACEHOLDERS: [(&str, &str); 15] = [
    ("period.from", "Erster Tag"),
    ("period.to", "Letzter Tag"),
    ("period.day_before", "Tag vor dem Beginn"),
    ("period.year", "Jahr"),
    ("issuer.name", "Name des Unternehmens"),
    ("issuer.phone", "Telefon"),
    ("issuer.email", "E-Mail"),
    ("vat", "Umsatzsteuersatz"),
    ("net", "netto"),
    ("gross", "brutto"),
    ("previous.net", "bisher netto"),
    ("previous.gross", "bisher brutto"),
    ("change.words", "Änderung in Worten"),
    ("value", "Wert"),
    ("base", "Basis"),
];

pub fn groups(view: &View) -> Vec<Group> {
    let mut groups = vec![document(view)];
    for (id, keys) in view.tables("sections", SectionKeys::LABELS) {
        let known = TO_WRITE.iter().chain(&OPTIONAL).find(|(known, _)| *known == id);
        let title = keys.word_or("title", known.map_or("Eigener Abschnitt", |(_, name)| name));
        let mut group = keys.group(&title, vec![keys.text("title").into()]);
        if keys.has("file") {
            group.add(Part::text(format!("Der Text steht in der Datei {}.", keys.word("file"))));
        } else {
            group.add(
                keys.prose("text")
                    .with_help("**So wird Text fett.** Ein Strich am Zeilenanfang ergibt eine Liste."),
            );
        }
        group.actions.push(Action::remove(&title, &Edit::Remove(keys.path.clone())));
        groups.push(group);
    }
    for (id, keys) in view.tables("groups", GroupKeys::LABELS) {
        let parts = Part::fields([keys.text("title"), keys.prose("text"), keys.prose("note")]);
        groups.push(keys.group(format!("Preistabelle: {}", keys.word_or("title", id)), parts));
    }
    let add = |id: &str, name: &str| Action {
        text: id.into(),
        ..Action::new(format!("{name} hinzufügen"), &Edit::Add("sections".into()))
    };
    let unwritten =
        TO_WRITE.iter().filter(|(id, _)| view.root.at(&KeyPath::of("sections").key(id)).is_none());
    let mut actions: Vec<Action> = unwritten.map(|(id, name)| add(id, name)).collect();
    actions.push(add("", "Eigenen Abschnitt"));
    groups.push(Group::adding("sections", vec![Part::Actions { actions }]));
    groups
}

fn document(view: &View) -> Group {
    let keys = view.table(KeyPath::of("document"), DocumentKeys::LABELS);
    let layouts = [
        ("", "Passend zur Sparte"),
        (Layout::Notice.word(), "Mitteilung mit Formeln"),
        (Layout::Worked.word(), "Mit ausführlicher Rechnung"),
        (Layout::Info.word(), "Produkte nebeneinander"),
        (Layout::Network.word(), "Netzentgelte, nur netto"),
    ];
    let mut parts = Part::fields([
        keys.text("layout").among(layouts).half(),
        keys.text("kicker").half(),
        keys.prose("banner"),
        keys.tick("calculator", true)
            .with_help("Er läuft erst auf der fertigen Webseite, nicht in der Vorschau."),
    ]);
    let optional = OPTIONAL.iter().map(|(id, name)| ((*id).to_owned(), (*name).to_owned()));
    parts.push(keys.ticks("omit", optional.collect()));
    keys.group("", parts)
}

/// Groups of placeholders, each with what it stands for now.
pub fn placeholders(view: &View) -> Vec<Json> {
    let tariff = view.project.open(view.draft.file(), view.day).ok();
    let sheet = tariff
        .as_ref()
        .zip(view.day)
        .and_then(|(tariff, day)| price_sheet(&Calculator::new(tariff), day).ok());
    let Some(data) = sheet.map(|sheet| sheet.data) else { return Vec::new() };
    let mut groups = vec![placeholder_group("Allgemein", "", &data)];
    for collection in ["prices", "values", "examples"] {
        add_labelled(collection, &data[collection], &mut groups);
    }
    groups
}

fn add_labelled(name: &str, data: &Json, groups: &mut Vec<Json>) {
    if let Some(label) = data["label"].as_str() {
        return groups.push(placeholder_group(label, &format!("{name}."), data));
    }
    for (key, inner) in data.as_object().into_iter().flatten() {
        let is_plain = key.starts_with(|c: char| c.is_ascii_alphabetic())
            && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let name = if is_plain { format!("{name}.{key}") } else { format!("{name}[{}]", json!(key)) };
        add_labelled(&name, inner, groups);
    }
}

fn placeholder_group(label: &str, start: &str, data: &Json) -> Json {
    let option = |(keys, name): &(&str, &str)| {
        let now = keys.split('.').fold(data, |data, key| &data[key]).as_str()?;
        Some(json!({ "value": format!("{{{{ {start}{keys} }}}}"), "label": format!("{name}: {now}") }))
    };
    json!({ "label": label, "options": PLACEHOLDERS.iter().filter_map(option).collect::<Vec<_>>() })
}
