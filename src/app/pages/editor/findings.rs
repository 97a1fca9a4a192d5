//! Puts each finding at the field that it is about.

use serde_json::json;

use super::fields::element_id;
use super::form::{Field, Group, Part, show_findings};
use super::sections::{self, Section};
use super::view::View;
use crate::app::notes::{Button, Note, Tone};
use crate::app::visit::{TariffAddress, Visit};
use crate::diagnostic::{Diagnostic, Place, Severity};
use crate::message::messages;
use crate::project::draft::{Draft, Edit, parse_formula};
use crate::project::{Entry, KeyPath, asks_for_values, path_at};
use crate::tariff::Meaning;

/// Returns those that this section has no place for, each with a link to where it has one.
pub fn place(
    visit: &Visit,
    view: &View,
    section: &Section,
    found: &[&Diagnostic],
    groups: &mut [Group],
) -> Vec<Note> {
    let mut elsewhere: Vec<Note> = Vec::new();
    let (mut mismatches, others): (Vec<&Diagnostic>, _) =
        found.iter().partition(|each| sections::is_mismatch(each));
    // A price that waits for its values differs from nothing.
    if view.draft.is_new() && others.iter().any(|each| asks_for_values(each)) {
        mismatches.clear();
    }
    if section.name == sections::PROBE {
        sections::add_verdict(visit, view, &mismatches, groups);
    } else if !mismatches.is_empty() {
        let mut note =
            Note::new(Tone::Error, visit.word(PricesDifferFromPublished { count: mismatches.len() }));
        note.buttons
            .push(Button::Link { label: "Zur Probe".into(), url: view.address.url("/bearbeiten/probe") });
        elsewhere.push(note);
    }
    if view.root.at(&KeyPath::of("issuer").key("name")) == Some(&Entry::text("")) {
        elsewhere.push(Note::new(Tone::Error, visit.word(IssuerStillNameless {})));
    }
    for finding in others {
        let (path, mut note) = located(visit, view, finding);
        let is_to_do = view.draft.is_new() && asks_for_values(finding);
        if is_to_do && let Some(value) = path.as_ref().and_then(|path| value_of_series(path)) {
            elsewhere.push(waiting_for_series(visit, view, value));
            continue;
        }
        let is_placed = !is_to_do && path.as_ref().is_some_and(|path| put(view, groups, path, &note));
        let is_in_text =
            section.name == sections::FILE && sections::place_in_text(view.draft, finding).is_some();
        if is_placed || is_in_text {
            continue;
        }
        if let Some(path) = &path {
            note.place = Some(where_in_words(view, path));
            let url = Section::showing(path, view.draft.is_new()).url_of(view.address, &view.root, path);
            note.buttons.push(Button::Link { label: "Zur Stelle".into(), url });
        }
        if !elsewhere.contains(&note) {
            elsewhere.push(note);
        }
    }
    groups.iter_mut().for_each(|group| show_findings(&mut group.parts));
    elsewhere.sort_by_key(|note| note.tone != Tone::Error);
    elsewhere
}

/// The `L` of `values.L.series`.
fn value_of_series(path: &KeyPath) -> Option<&str> {
    path.key_at(1).filter(|_| path.key_at(0) == Some("values") && path.key_at(2) == Some("series"))
}

/// The guide cannot read a series in, so it leads to the field that takes last year's figure instead.
fn waiting_for_series(visit: &Visit, view: &View, value: &str) -> Note {
    let label = view.table(KeyPath::of("values").key(value), &[]).word_or("label", value);
    let mut note = Note::new(Tone::Error, visit.word(TypeValueOrReadLater { label }));
    let given = KeyPath::of("periods").index(0).key("values").key(value);
    let url = Section::showing(&given, true).url_of(view.address, &view.root, &given);
    note.buttons.push(Button::Link { label: "Zur Stelle".into(), url });
    note
}

/// For pages other than the editor: a link to the field of a finding, if that is in the tariff's own file.
pub fn link_to_finding(tariff: &TariffAddress, finding: &Diagnostic) -> Option<Button> {
    let url = url_of_place(tariff, &finding.places.first()?.0, Some(finding))?;
    Some(Button::Link { label: "Im Tarif ansehen".into(), url })
}

pub fn url_of_place(tariff: &TariffAddress, place: &Place, finding: Option<&Diagnostic>) -> Option<String> {
    if !std::path::Path::new(&place.source.name).ends_with(&tariff.file) {
        return None;
    }
    let Some(root) = Entry::read(&place.source.text) else { return Some(tariff.url("/bearbeiten")) };
    let mut path = path_at(&place.source.text, &place.range).unwrap_or_default();
    if let Some(finding) = finding {
        path = path_meant(&root, finding, path);
    }
    Some(Section::showing(&path, false).url_of(tariff, &root, &path))
}

/// A key that is missing has no place in the file, but it has a field.
fn path_meant(root: &Entry, finding: &Diagnostic, path: KeyPath) -> KeyPath {
    let is_in_period = path.key_at(0) == Some("periods") && path.key_at(2) == Some("from");
    let is_undisclosed = path.0.is_empty() || is_in_period || path.key_at(0) == Some("disclosures");
    let disclosure = |key: &str| KeyPath::of("disclosures").key(key);
    let is_unmarked =
        |(_, keys): &(&str, &Entry)| keys.get("element").is_none() && keys.get("formula").is_none();
    match finding.name {
        Some("missing-network-losses") if is_undisclosed => disclosure("network_losses"),
        Some("missing-primary-energy-factor") if is_undisclosed => disclosure("primary_energy_factor"),
        Some("missing-renewable-share") if is_undisclosed => disclosure("renewable_share"),
        Some("missing-source") if path.key_at(0) == Some("values") && path.0.len() == 2 => path.key("source"),
        Some("missing-element") => match root.named("values").into_iter().find(is_unmarked) {
            Some((name, _)) => KeyPath::of("values").key(name).key("element"),
            None => path,
        },
        // A period is pointed at by its first day, which is then not what is wrong.
        _ if is_in_period && finding.severity != Severity::Error => path.parent().unwrap_or_default(),
        _ => path,
    }
}

/// The buttons that mend a finding or accept it.
pub fn remedies(draft: &Draft, finding: &Diagnostic) -> Vec<Button> {
    let button =
        |label: &str, edit: Edit| Button::Edit { label: label.into(), edit: json!(edit).to_string() };
    let fixes = finding.hints.iter().filter_map(|hint| draft.fix(hint.edit.as_ref()?));
    let mut buttons: Vec<Button> = fixes.map(|fix| button("Vorschlag übernehmen", fix)).collect();
    if let Some(name) = finding.name.filter(|name| *name != "published-drift")
        && finding.severity == Severity::Warning
        && !draft.is_new()
    {
        buttons.push(button("Mit Begründung hinnehmen", Edit::Allow { finding: name.into() }));
    }
    buttons
}

fn located(visit: &Visit, view: &View, finding: &Diagnostic) -> (Option<KeyPath>, Note) {
    let place = finding.places.first().map(|(place, _)| place);
    let mut path = place.and_then(|place| view.draft.path_of(place));
    if let Some(base) = place.and_then(|place| missing_base(view, place, path.as_ref()?)) {
        return (Some(base), Note::new(Tone::Error, visit.word(FormulaNeedsBase {})));
    }
    if path.as_ref().and_then(|path| view.root.at(path)) == Some(&Entry::text("")) {
        return (path, Note::new(Tone::Error, visit.word(StillEmpty {})));
    }
    let is_blank_price = |path: &&KeyPath| path.0.len() == 2 && view.root.at(path) == Some(&Entry::default());
    if path.as_ref().filter(is_blank_price).is_some_and(|path| path.key_at(0) == Some("prices")) {
        return (path, Note::new(Tone::Error, visit.word(PriceStillBlank {})));
    }
    path = path.map(|path| path_meant(&view.root, finding, path));
    let mut note = visit.wording().note_without_link(finding);
    note.buttons.splice(0..0, remedies(view.draft, finding));
    // Values are read into a tariff that is saved.
    if view.draft.is_new() && asks_for_values(finding) {
        note.buttons.clear();
    }
    if path.is_some() {
        note.place = None;
    }
    (path.filter(|path| !path.0.is_empty()), note)
}

/// The reader marks the `L0` in a formula. It is the field for L's base that the user has to fill.
fn missing_base(view: &View, place: &Place, path: &KeyPath) -> Option<KeyPath> {
    path.key_at(path.0.len().checked_sub(1)?).filter(|key| *key == "formula")?;
    let symbol = parse_formula(place.text())?.root.symbol()?.clone();
    let owner = match view.tariff?.meaning(&symbol.name)? {
        Meaning::ValueBase(value) => KeyPath::of("values").key(value),
        Meaning::PriceBase(price) => KeyPath::of("prices").key(price),
        _ => return None,
    };
    let keys = view.root.at(&owner)?;
    match keys.items("rows") {
        _ if keys.get("base").is_some() => None,
        [] => Some(owner.key("base")),
        rows => {
            Some(owner.key("rows").index(rows.iter().position(|row| row.get("base").is_none())?).key("base"))
        }
    }
}

/// In the guide, what has not been filled in yet is no mistake, and is listed beside the form.
fn put(view: &View, groups: &mut [Group], path: &KeyPath, note: &Note) -> bool {
    let is_guided = view.draft.is_new();
    let fields = groups.iter_mut().flat_map(|group| &mut group.parts).flat_map(Part::all_fields);
    let claiming = fields.filter(|field| !field.claim.0.is_empty() && path.starts_with(&field.claim));
    let closest: Option<&mut Field> = claiming.min_by_key(|field| path.0.len() - field.claim.0.len());
    let notes = match closest {
        Some(field) if is_guided && field.value.is_empty() => return false,
        Some(field) => {
            field.is_invalid |= note.tone == Tone::Error;
            &mut field.notes
        }
        None => match groups.iter_mut().find(|group| group.claims.iter().any(|it| path.starts_with(it))) {
            Some(group) if !is_guided => &mut group.notes,
            _ => return false,
        },
    };
    if !notes.contains(note) {
        notes.push(note.clone());
    }
    true
}

/// Such as "Preise: Arbeitspreis".
fn where_in_words(view: &View, path: &KeyPath) -> String {
    let section = Section::showing(path, view.draft.is_new()).tab;
    let owner = view.table(KeyPath(path.0.iter().take(2).cloned().collect()), &[]);
    match path.key_at(1).filter(|_| matches!(path.key_at(0), Some("prices" | "values"))) {
        // A blank price has a name that the user has never seen.
        Some(_) if path.key_at(0) == Some("prices") && owner.entry() == Some(&Entry::default()) => {
            section.to_owned()
        }
        Some(name) => format!("{section}: {}", owner.word_or("label", name)),
        None => section.to_owned(),
    }
}

impl Section {
    /// The script looks for the nearest element that there is.
    fn url_of(&self, tariff: &TariffAddress, root: &Entry, path: &KeyPath) -> String {
        format!("{}#{}", self.url(tariff), element_id(root, path))
    }
}

messages! {
    FormulaNeedsBase {} {
        en: "the formula needs the base value";
        de: "Für die Formel fehlt noch der Basiswert";
    }
    TypeValueOrReadLater { label: String } {
        en: "{label}: type the value of the last sheet, or read its series in once the tariff is saved";
        de: "{label}: Tragen Sie den Wert des letzten Preisblatts ein, oder lesen Sie die Indexreihe ein, sobald der \
            Tarif angelegt ist";
    }
    PriceStillBlank {} {
        en: "a new price is not described yet";
        de: "Ein neuer Preis ist noch nicht beschrieben";
    }
    IssuerStillNameless {} {
        en: "the company's name is not filled in yet";
        de: "Der Name des Unternehmens fehlt noch";
    }
    StillEmpty {} {
        en: "this is not filled in yet";
        de: "Hier fehlt noch eine Angabe";
    }
    PricesDifferFromPublished { count: usize } {
        en: "{count} {} from the published figures", count.plural("price differs", "prices differ");
        de: "{count} {} von den veröffentlichten Zahlen ab", count.plural("Preis weicht", "Preise weichen");
    }
}
