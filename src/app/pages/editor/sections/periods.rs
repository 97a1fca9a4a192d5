//! The written periods, and what they set.

use super::general::disclosure_fields;
use crate::app::pages::editor::fields::{Table, field_at};
use crate::app::pages::editor::form::{Action, Cell, Column, Field, Grid, Group, Part, Row};
use crate::app::pages::editor::view::{ShownPeriod, View};
use crate::document::{german, labels};
use crate::project::draft::{Edit, by_price, rule_of};
use crate::project::{Format, KeyPath};
use crate::tariff::keys::{DisclosureKeys, HoldKeys, Kind, PeriodKeys, Status};

pub fn groups(view: &View) -> Vec<Group> {
    let shown = view.period();
    let written = view.root.items("periods");
    let mut groups = Vec::new();
    if let Some(period) = shown.as_ref().filter(|period| !period.is_written) {
        let write = period.writing(Edit::Field(period.path.key("from"), Format::Date));
        let action = Action {
            text: german::date(period.from),
            ..Action::new("Angaben zu diesem Zeitraum machen", &write)
        };
        let parts = vec![Part::text("Er folgt aus den festen Anpassungsterminen."), Part::action(action)];
        groups.push(Group {
            title: format!("Ab {}", german::date(period.from)),
            ..Group::adding("period", parts)
        });
    }
    for index in (0..written.len()).rev() {
        let keys = view.table(KeyPath::of("periods").index(index), PeriodKeys::LABELS);
        let is_shown = shown.as_ref().is_some_and(|period| period.path == keys.path);
        let from = written[index].date("from").or(view.day).unwrap_or_default();
        let period = ShownPeriod { path: keys.path.clone(), from, is_written: true };
        let title = format!("Ab {}", keys.word("from"));
        let mut group = keys.group(&title, dates(&keys));
        group.parts.extend(values(view, &period));
        group.add(Part::more("Weitere Angaben", more(view, &keys, is_shown)));
        if written.len() > 1 || view.root.get("schedule").is_some() {
            group.actions.push(Action::remove(&title, &Edit::Remove(keys.path.clone())));
        }
        groups.push(group);
    }
    groups
}

fn dates(keys: &Table) -> Vec<Part> {
    Part::fields([keys.required("from", Format::Date).third(), keys.date("to"), keys.date("published")])
}

fn values(view: &View, period: &ShownPeriod) -> Vec<Part> {
    let mut parts = Vec::new();
    for (name, keys) in view.tables("values", &[]) {
        let field = view.given_value(period, name).labelled(keys.word_or("label", name));
        if !field.value.is_empty() || keys.entry().is_some_and(|keys| rule_of(keys).is_empty()) {
            parts.push(field.into());
        }
    }
    parts
}

fn more(view: &View, keys: &Table, is_shown: bool) -> Vec<Part> {
    let statuses = [
        ("", "Wie die Indexwerte"),
        (Status::Provisional.word(), "Vorläufig"),
        (Status::Final.word(), "Endgültig"),
    ];
    let fields = [keys.text("status").among(statuses).half(), keys.field("vat", Format::Vat).half()];
    let mut parts = Part::fields(fields);
    if is_shown {
        parts.push(keys.prose("occasion").into());
        parts.push(Part::text(
            "Ein festgesetzter Nettopreis gilt, ohne dass die Formel gerechnet wird. \
             Ein ermäßigter steht auf dem Preisblatt neben dem Ergebnis der Formel.",
        ));
        parts.extend(set_prices(view, keys).map(Part::Grid));
        parts.extend(hold(view, keys));
        parts.push(keys.prose("reason").into());
        parts.push(keys.tick("catch_up", true).into());
    }
    if keys.has("disclosures") || (is_shown && view.is_of_kind(Kind::Heat)) {
        parts.push(Part::text("Neue Angaben zum Netz ersetzen ab diesem Zeitraum alle bisherigen."));
        parts.extend(disclosure_fields(&keys.inner("disclosures", DisclosureKeys::LABELS)));
    }
    parts
}

fn hold(view: &View, period: &Table) -> Vec<Part> {
    let keys = period.inner("hold", HoldKeys::LABELS);
    let periods = view.tariff.iter().flat_map(|tariff| &tariff.timeline.periods);
    let from = period.entry().and_then(|period| period.date("from"));
    let mut days = vec![(String::new(), "Nein".to_owned())];
    for day in periods.rev().map(|earlier| earlier.from).filter(|day| Some(*day) < from).map(german::date) {
        days.push((day.clone(), format!("Auf dem Stand der Preise ab {day}")));
    }
    let values = view.options("values");
    if keys.entry().is_none() && (days.len() == 1 || values.is_empty()) {
        return Vec::new();
    }
    let mut parts = vec![keys.date("at").asking(&Edit::Hold(period.path.clone())).among(days).wide().into()];
    if keys.entry().is_some() {
        parts.extend([keys.ticks("values", values), keys.ticks("prices", view.options("prices"))]);
    }
    parts
}

fn set_prices(view: &View, keys: &Table) -> Option<Grid> {
    let (tariff, day) = view.tariff.zip(view.day)?;
    let mut grid = Grid {
        label: "Preise dieses Zeitraums".into(),
        columns: vec![
            Column::text("Preis"),
            Column::number(keys.label("prices")),
            Column::number(keys.label("applied")),
        ],
        ..Grid::default()
    };
    for price in tariff.prices_on(day) {
        for row in &price.rows {
            let name = labels::full(tariff, price, row);
            let cell = |key: &str| -> Field {
                let path = by_price(&view.root, &keys.path.key(key), &row.id);
                let field = field_at(&view.root, path, Format::Money { in_cents: row.unit.in_cents });
                field.labelled(format!("{}: {name}", keys.label(key)))
            };
            let cells = vec![
                Cell::Heading { text: name.clone() },
                Cell::Field(cell("prices")),
                Cell::Field(cell("applied")),
            ];
            grid.rows.push(Row { cells, remove: None });
        }
    }
    Some(grid)
}
