//! The values that formulas read.

use super::window;
use crate::app::pages::editor::fields::{Table, element_id};
use crate::app::pages::editor::form::{Action, Cell, Column, Field, Grid, Group, Part, Row};
use crate::app::pages::editor::view::View;
use crate::document::german;
use crate::project::draft::{Edit, rule_of};
use crate::project::{Entry, Format, KeyPath};
use crate::tariff::keys::{Element, GenesisKeys, Kind, ValueKeys};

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
    groups.push(Group::adding("values", parts));
    groups
}

fn group(view: &View, name: &str, keys: &Table) -> Group {
    let label = keys.word("label");
    let title = if label.is_empty() || label == name { name.to_owned() } else { format!("{name}: {label}") };
    let mut group = keys.group(&title, Vec::new());
    if !view.draft.is_named_outside(name, &keys.path) {
        group.actions.push(Action::remove(&title, &Edit::RemoveValue(name.into())));
    }
    let rule = keys.entry().map(rule_of).unwrap_or_default();
    let mut rules = vec![
        ("", "Je Zeitraum eingetragen"),
        ("series", "Aus einer Indexreihe, etwa von Destatis"),
        ("value", "Fester Wert"),
        ("by_year", "Aus einer Tabelle je Jahr"),
        ("formula", "Aus anderen Werten berechnet"),
    ];
    if rule == "count" {
        rules.push(("count", "Zählt die Anpassungen"));
    }
    group.add(keys.text("label").with_placeholder("etwa Lohnindex").half());
    group.add(keys.decision("rule", "Herkunft", rule, &Edit::ValueRule(name.into())).among(rules).half());
    group.parts.extend(origin(view, name, keys, rule));
    if rule != "formula" {
        group.add(keys.text("source"));
    }
    if view.root.get("kind").map(Entry::word).as_deref() == Some(Kind::Heat.word()) && rule != "formula" {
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
    for change in keys.items("changes") {
        let from = change.get("from").map(Entry::word).unwrap_or_default();
        group.add(Part::text(format!("Ab {from} gelten geänderte Angaben. Sie stehen im Dateitext.")));
    }
    group.add(Part::more("Weitere Angaben", more(keys, rule)));
    group
}

fn origin(view: &View, name: &str, keys: &Table, rule: &str) -> Vec<Part> {
    let mut parts = Vec::new();
    match rule {
        "value" => parts.push(keys.required("value", Format::Number).third().into()),
        "formula" => {
            parts.push(keys.text("formula").asking(&Edit::Formula(keys.path.key("formula"))).into());
            parts.extend(view.equation(name, &keys.word("formula")));
        }
        "by_year" => parts.push(Part::Grid(years(view, name, keys))),
        _ => {}
    }
    let read = view.tariff.and_then(|tariff| tariff.values.get(name)?.first());
    if matches!(keys.get("base"), Some(Entry::Table(_))) {
        let fixed = read.and_then(|value| match &value.base.as_ref()?.value {
            crate::tariff::Either::Long(window) => Some(window),
            crate::tariff::Either::Short(_) => None,
        });
        parts.extend(window::parts(view, keys, "base", fixed));
    } else if rule != "formula" || keys.has("base") {
        parts.push(keys.number("base").half().into());
    }
    if let Some(period) = view.period() {
        let given = view.given_value(&period, name).half();
        let given = given.labelled(format!("Wert für die Preise ab {}", german::date(period.from)));
        match rule {
            "" => parts.push(given.into()),
            "series" if view.draft.is_new() || !given.value.is_empty() => {
                parts.push(given.with_help("Leer: aus der Indexreihe, die Sie danach einlesen.").into());
            }
            _ => {}
        }
    }
    if ["", "series"].contains(&rule) {
        parts.extend(window::parts(view, keys, "window", read.and_then(|value| value.window.as_deref())));
    }
    parts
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
        add: Some(Action::new("Jahr hinzufügen", &Edit::AddYear { value: name.into(), first })),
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
        let genesis = keys.inner("genesis", GenesisKeys::LABELS);
        fields.push(genesis.text("table").half());
        fields.push(genesis.text("code").half());
        fields.push(keys.required("series", Format::Text).labelled("Datei der Indexreihe"));
    }
    let mut parts = Part::fields(fields);
    if rule == "series" && !matches!(keys.get("base"), Some(Entry::Table(_))) {
        let action =
            Action::new("Basiswert aus der Indexreihe nehmen", &Edit::WindowShape(keys.path.key("base")));
        parts.push(Part::action(Action { text: "from".into(), ..action }));
    }
    parts
}
