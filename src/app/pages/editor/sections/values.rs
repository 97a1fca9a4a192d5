//! The values that formulas read.

use super::{value_changes, window};
use crate::app::pages::editor::fields::{Table, element_id};
use crate::app::pages::editor::form::{Action, Cell, Column, Field, Grid, Group, Part, Row};
use crate::app::pages::editor::view::View;
use crate::document::german;
use crate::project::draft::{Edit, rule_of};
use crate::project::{Entry, Format, KeyPath};
use crate::tariff::keys::{Element, FileKeys, GenesisKeys, Kind, ValueKeys};
use crate::tariff::{Either, Value};

pub fn groups(view: &View) -> Vec<Group> {
    let values = view.tables("values", ValueKeys::LABELS);
    let mut groups: Vec<Group> = values.iter().map(|(name, keys)| group(view, name, keys)).collect();
    let id = element_id(&view.root, &KeyPath::of("new-value"));
    let symbol = Field { id: id.clone(), label: "Formelzeichen".into(), ..Field::default() }.third();
    let add = Part::action(Action { with: id, ..Action::new("Wert hinzufügen", &Edit::AddValue) });
    let mut parts =
        vec![Part::more("Einen weiteren Wert anlegen, etwa eine Umlage", vec![symbol.into(), add])];
    if groups.is_empty() {
        parts.insert(
            0,
            Part::text("Ihre Preise brauchen keine Werte. Was eine Formel nennt, erscheint hier von selbst."),
        );
    }
    let shared: Vec<_> =
        view.draft.value_file_names().map(|name| (name.to_owned(), name.to_owned())).collect();
    if !shared.is_empty() {
        parts.push(view.table(KeyPath::default(), FileKeys::LABELS).ticks("include", shared));
    }
    groups.push(Group::adding("values", parts));
    groups
}

fn group(view: &View, name: &str, keys: &Table) -> Group {
    let label = keys.word("label");
    let title = if label.is_empty() || label == name { name.to_owned() } else { format!("{name}: {label}") };
    let mut group = keys.group(&title, Vec::new());
    if view.draft.file_sharing(name).is_some() {
        group.add(Part::text(
            "Dieser Wert steht in einer gemeinsamen Datei und gilt für alle Tarife, die sie nutzen.",
        ));
    } else if !view.draft.is_named_outside(name, &keys.path) {
        group.actions.push(Action::remove(&title, &Edit::RemoveValue(name.into())));
    }
    let rule = keys.entry().map(rule_of).unwrap_or_default();
    group.add(keys.text("label").with_placeholder("etwa Lohnindex").half());
    group.add(rule_choice(keys, "Je Zeitraum eingetragen"));
    let read = view.tariff.and_then(|tariff| tariff.values.get(name)?.first());
    group.parts.extend(rule_fields(view, name, keys));
    if keys.has("base") || view.root.uses_base_of(name) {
        group.parts.extend(base(view, keys, read));
    }
    group.parts.extend(given(view, name, rule));
    if ["", "series"].contains(&rule) {
        group.parts.extend(window::parts(view, keys, "window", read.and_then(|it| it.window.as_deref())));
    }
    if rule != "formula" {
        group.add(keys.text("source"));
    }
    if view.is_of_kind(Kind::Heat) && rule != "formula" {
        let elements = [
            ("", "Keine Angabe"),
            (Element::Fuel.word(), "Kosten: Brennstoff"),
            (Element::Cost.word(), "Kosten: Lohn, Anlagen und anderes"),
            (Element::Market.word(), "Wärmemarkt"),
        ];
        group.add(keys.text("element").among(elements).half());
    }
    if ["series", "formula"].contains(&rule) || keys.has("places") {
        group.add(keys.number("places").half());
    }
    group.parts.extend(value_changes::written(view, name, keys));
    let mut more = more(keys, rule);
    if rule == "value" {
        group.parts.extend(value_changes::offers(view, name, keys));
    } else {
        more.splice(0..0, value_changes::offers(view, name, keys));
    }
    group.add(Part::more("Weitere Angaben", more));
    group
}

/// `keys` are those of a value or of one of its changes, here and below. `without` names the choice of no rule.
pub fn rule_choice(keys: &Table, without: &str) -> Field {
    let rule = keys.entry().map(rule_of).unwrap_or_default();
    let mut rules = vec![
        ("", without),
        ("series", "Aus einer Indexreihe, etwa von Destatis"),
        ("value", "Fester Wert"),
        ("by_year", "Aus einer Tabelle je Jahr"),
        ("formula", "Aus anderen Werten berechnet"),
    ];
    if rule == "count" {
        rules.push(("count", "Zählt die Anpassungen"));
    }
    keys.decision("rule", "Herkunft", rule, &Edit::ValueRule(keys.path.clone())).among(rules).half()
}

pub fn rule_fields(view: &View, name: &str, keys: &Table) -> Vec<Part> {
    match keys.entry().map(rule_of).unwrap_or_default() {
        "value" => vec![keys.required("value", Format::Number).half().into()],
        "formula" => {
            let formula = keys.text("formula").asking(&Edit::Formula(keys.path.key("formula")));
            [formula.into()].into_iter().chain(view.equation(name, &keys.word("formula"))).collect()
        }
        "by_year" => vec![Part::Grid(years(view, name, keys))],
        _ => Vec::new(),
    }
}

pub fn base(view: &View, keys: &Table, read: Option<&Value>) -> Vec<Part> {
    if !matches!(keys.get("base"), Some(Entry::Table(_))) {
        return vec![keys.number("base").half().into()];
    }
    let fixed = read.and_then(|value| match &value.base.as_ref()?.value {
        Either::Long(window) => Some(window),
        Either::Short(_) => None,
    });
    window::parts(view, keys, "base", fixed)
}

/// Its number in the period that is shown.
fn given(view: &View, name: &str, rule: &str) -> Option<Part> {
    let period = view.period()?;
    let given = view.given_value(&period, name).half();
    let given = given.labelled(format!("Wert für die Preise ab {}", german::date(period.from)));
    match rule {
        "" => Some(given.into()),
        "series" if view.draft.is_new() || !given.value.is_empty() => {
            Some(given.with_help("Leer: aus der Indexreihe, die Sie danach einlesen.").into())
        }
        _ => None,
    }
}

pub fn series_fields(keys: &Table) -> [Field; 3] {
    let genesis = keys.inner("genesis", GenesisKeys::LABELS);
    let file = keys.required("series", Format::Text).labelled("Datei der Indexreihe");
    [genesis.text("table").half(), genesis.text("code").half(), file]
}

fn years(view: &View, name: &str, keys: &Table) -> Grid {
    let table = keys.inner("by_year", &[]);
    let row = |(year, _): (&str, &Entry)| Row {
        cells: vec![
            Cell::Heading { text: year.into() },
            Cell::Field(table.required(year, Format::Number).labelled(format!("Wert für {year}"))),
        ],
        remove: Some(Action::remove(year, &Edit::Remove(table.path.key(year)))),
    };
    let first = view.day.map_or(crate::calendar::FIRST_YEAR, |day| day.year());
    Grid {
        label: format!("{}: {name}", keys.label("by_year")),
        columns: vec![Column::text("Jahr"), Column::number("Wert")],
        rows: table.entry().map(Entry::entries).unwrap_or_default().into_iter().map(row).collect(),
        add: Some(Action::new("Jahr hinzufügen", &Edit::AddYear { value: keys.path.clone(), first })),
    }
}

fn more(keys: &Table, rule: &str) -> Vec<Part> {
    let mut fields = vec![
        keys.text("description"),
        keys.text("unit").third(),
        keys.text("base_note").third(),
        keys.text("index_base").third(),
        keys.text("link"),
    ];
    if rule == "series" {
        fields.extend(series_fields(keys));
    }
    let mut parts = Part::fields(fields);
    if rule == "series" && !matches!(keys.get("base"), Some(Entry::Table(_))) {
        let action =
            Action::new("Basiswert aus der Indexreihe nehmen", &Edit::WindowShape(keys.path.key("base")));
        parts.push(Part::action(Action { text: "from".into(), ..action }));
    }
    parts
}
