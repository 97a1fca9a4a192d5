//! The times of day at which a price applies.

use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Action, Cell, Column, Grid, Part, Row};
use crate::project::draft::{Edit, TIME_WINDOWS, times_shape_of};
use crate::project::{Entry, Format};
use crate::tariff::keys::TimeKeys;

/// `owner` is a price, or one of its changes. `without` names the choice of no times.
pub fn parts(owner: &Table, without: &str) -> Vec<Part> {
    let shape = times_shape_of(owner.get("times"));
    let shapes =
        [("", without), (TIME_WINDOWS, "Zu bestimmten Zeiten"), ("other", "Zu allen übrigen Zeiten")];
    let choice =
        owner.decision("times", owner.label("times"), &shape, &Edit::TimesShape(owner.path.key("times")));
    let mut parts = vec![choice.among(shapes).half().into()];
    if shape == TIME_WINDOWS {
        parts.push(Part::Grid(grid(owner)));
    }
    parts
}

fn grid(owner: &Table) -> Grid {
    let windows: Vec<Table> = match owner.get("times") {
        Some(Entry::List(all)) => {
            (0..all.len()).map(|index| owner.item("times", index, TimeKeys::LABELS)).collect()
        }
        _ => vec![owner.inner("times", TimeKeys::LABELS)],
    };
    let row = |(index, keys): (usize, &Table)| {
        let line = format!("Zeile {}", index + 1);
        let fields = [
            keys.required("hours", Format::Words).with_placeholder("etwa 17:00-19:00"),
            keys.field("quarters", Format::Words).with_placeholder("alle, oder etwa 1, 4"),
        ];
        let cells = fields.map(|field| {
            let label = format!("{}, {line}", field.label);
            Cell::Field(field.labelled(label))
        });
        let remove = (windows.len() > 1).then(|| Action::remove(&line, &Edit::Remove(keys.path.clone())));
        Row { cells: cells.into(), remove }
    };
    Grid {
        label: owner.label("times").into(),
        columns: vec![Column::text("Uhrzeiten"), Column::text("Quartale")],
        rows: windows.iter().enumerate().map(row).collect(),
        add: Some(Action::new("Zeiten hinzufügen", &Edit::AddTimeWindow(owner.path.key("times")))),
    }
}
