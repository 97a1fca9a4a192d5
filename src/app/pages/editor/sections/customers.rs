//! What customers bring, the examples that documents work out, and discounts.

use super::prices::conditions;
use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Action, Cell, Column, Field, Grid, Group, Part, Row};
use crate::app::pages::editor::view::View;
use crate::project::draft::Edit;
use crate::project::{Entry, Format, KeyPath};
use crate::tariff::keys::{CategoryKeys, ComparisonKeys, DiscountKeys, ExampleKeys, Kind, QuantityKeys};
use crate::tariff::{KeyLabel, YES, conversion};

struct Collection {
    key: &'static str,
    noun: &'static str,
    adding: &'static str,
    labels: &'static [KeyLabel],
    parts: fn(&View, &str, &Table) -> Vec<Part>,
}

const COLLECTIONS: [Collection; 5] = [
    Collection {
        key: "quantities",
        noun: "Menge",
        adding: "Menge hinzufügen",
        labels: QuantityKeys::LABELS,
        parts: quantity,
    },
    Collection {
        key: "categories",
        noun: "Merkmal",
        adding: "Merkmal hinzufügen",
        labels: CategoryKeys::LABELS,
        parts: category,
    },
    Collection {
        key: "examples",
        noun: "Beispielkunde",
        adding: "Beispielkunden hinzufügen",
        labels: ExampleKeys::LABELS,
        parts: example,
    },
    Collection {
        key: "discounts",
        noun: "Nachlass",
        adding: "Nachlass hinzufügen",
        labels: DiscountKeys::LABELS,
        parts: percentage,
    },
    Collection {
        key: "surcharges",
        noun: "Zuschlag",
        adding: "Zuschlag hinzufügen",
        labels: DiscountKeys::LABELS,
        parts: percentage,
    },
];

pub fn groups(view: &View) -> Vec<Group> {
    let mut groups = Vec::new();
    for Collection { key, noun, labels, parts, .. } in COLLECTIONS {
        for (id, keys) in view.tables(key, labels) {
            let title =
                if keys.has("label") { format!("{noun}: {}", keys.word("label")) } else { noun.to_owned() };
            let mut group = keys.group(&title, parts(view, id, &keys));
            if !view.draft.is_named_outside(id, &keys.path) {
                group.actions.push(Action::remove(&title, &Edit::Remove(keys.path.clone())));
            }
            groups.push(group);
        }
    }
    let actions = COLLECTIONS.map(|it| Action::new(it.adding, &Edit::Add(it.key.into()))).into();
    groups.push(Group::adding("customers", vec![Part::Actions { actions }]));
    if view.is_of_kind(Kind::Heat) || view.root.get("comparison").is_some() {
        groups.push(comparison(view));
    }
    groups
}

fn quantity(_: &View, id: &str, keys: &Table) -> Vec<Part> {
    let mut fields = vec![keys.text("label").with_placeholder(id).third(), keys.text("unit").third()];
    fields.push(if keys.has("formula") { keys.text("formula").third() } else { keys.number("default") });
    Part::fields(fields)
}

fn category(view: &View, id: &str, keys: &Table) -> Vec<Part> {
    let default = keys.text("default").among(with_none(view.category_choices(id))).half();
    let mut parts = Part::fields([keys.text("label").with_placeholder(id).half(), default]);
    let options = keys.inner("options", &[]);
    let add = Action::new("Auswahl hinzufügen", &Edit::AddOption { category: id.into() });
    if !matches!(options.entry(), Some(Entry::Table(_))) {
        let names: Vec<String> = view.category_choices(id).into_iter().map(|(_, label)| label).collect();
        parts.extend([Part::text(format!("Zur Auswahl: {}", names.join(", "))), Part::action(add)]);
        return parts;
    }
    let row = |(index, (option, label)): (usize, (String, String))| Row {
        cells: vec![Cell::Field(
            options.required(&option, Format::Text).labelled(format!("Auswahl {}", index + 1)),
        )],
        remove: Some(Action::remove(&label, &Edit::Remove(options.path.key(&option)))),
    };
    parts.push(Part::Grid(Grid {
        label: format!("Auswahl: {}", keys.word_or("label", id)),
        columns: vec![Column::text(keys.label("options"))],
        rows: view.category_options(id).into_iter().enumerate().map(row).collect(),
        add: Some(add),
    }));
    parts
}

fn example(view: &View, _: &str, keys: &Table) -> Vec<Part> {
    let mut fields = vec![keys.text("label").with_placeholder("etwa Einfamilienhaus")];
    fields.extend(customer_fields(view, &keys.inner("customer", &[]), &[]));
    Part::fields(fields)
}

fn comparison(view: &View) -> Group {
    let keys = view.table(KeyPath::of("comparison"), ComparisonKeys::LABELS);
    let tick =
        keys.tick("printed", false).labelled("Die Mischpreise der drei üblichen Vergleichsfälle drucken");
    let value = if keys.entry().is_some() { YES } else { "" }.into();
    let mut group =
        keys.group("Vergleichsfälle", vec![Field { value, ..tick.asking(&Edit::Comparison) }.into()]);
    if keys.entry().is_none() {
        return group;
    }
    for case in ComparisonKeys::LABELS {
        for field in customer_fields(view, &keys.inner(case.key, &[]), &["kW", "kWh"]) {
            let label = format!("{}: {}", case.label, field.label);
            group.add(field.labelled(label));
        }
    }
    group
}

/// Quantities that can be had from the `known` units are not asked for.
fn customer_fields(view: &View, customer: &Table, known: &[&str]) -> Vec<Field> {
    let mut fields = Vec::new();
    for (id, quantity) in view.tables("quantities", &[]) {
        let unit = quantity.word("unit");
        let is_known = known.iter().any(|known| conversion(known, &unit).is_some()) && !customer.has(id);
        if !quantity.has("formula") && !is_known {
            let label = quantity.word_or("label", id);
            fields.push(customer.number(id).labelled(if unit.is_empty() {
                label
            } else {
                format!("{label} in {unit}")
            }));
        }
    }
    for (id, label) in view.options("categories") {
        fields.push(customer.text(&id).labelled(label).among(with_none(view.category_choices(&id))).third());
    }
    fields
}

fn percentage(view: &View, _: &str, keys: &Table) -> Vec<Part> {
    let fields =
        [keys.text("label").wide(), keys.required("percent", Format::Number).third(), keys.text("text")];
    let mut parts = Part::fields(fields);
    parts.push(keys.ticks("prices", view.options("prices")));
    parts.extend(conditions(view, keys));
    parts
}

fn with_none(options: Vec<(String, String)>) -> impl Iterator<Item = (String, String)> {
    [(String::new(), "Keine Angabe".to_owned())].into_iter().chain(options)
}
