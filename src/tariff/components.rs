//! Levies and fees that a net price contains, and the files in which tariffs share them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::declared::{Declared, declared};
use super::keys::SharedKeys;
use super::read::read_document;
use super::{Named, Price, Row, Tariff, Unit, Value};
use crate::diagnostic::{Diagnostic, Placed, Report};
use crate::files::ProjectFolder;
use crate::message::messages;

/// Reads a file that a tariff names under `include`.
pub(super) fn shared_file(
    project: &ProjectFolder,
    tariff: &Path,
    named: &Placed<String>,
    report: &mut Report,
) -> Option<(PathBuf, SharedKeys)> {
    let read = project.read_named(tariff, named);
    let (source, path) = report.keep(read.map_err(|fault| fault.hint(IncludeNamesAFile {})))?;
    report.keep(super::load::check_format(&source))?;
    Some((path, read_document(&source, report)?))
}

/// The days on which a component changes. Each starts a new sheet, as the change of a price does.
pub(super) fn change_days(prices: &Named<Vec<Price>>, values: &Named<Vec<Value>>) -> Vec<Date> {
    let rows = prices.values().flatten().flat_map(|price| &price.rows);
    let names: HashSet<&String> = rows.flat_map(|row| &row.components).map(|name| &name.value).collect();
    let versions = names.into_iter().filter_map(|name| values.get(name)).flatten();
    versions.filter_map(|value| value.from.as_deref().copied()).collect()
}

impl Value {
    /// Its unit, if that is one of a price.
    pub fn price_unit(&self) -> Option<Unit> {
        Unit::parse(self.unit.as_ref()?).ok()
    }
}

impl Tariff {
    pub fn is_component(&self, value: &str) -> bool {
        self.all_rows().any(|(_, row)| row.components.iter().any(|name| name.value == value))
    }

    /// It stands in an included file, where other tariffs may use what this one does not.
    pub fn is_shared(&self, value: &Value) -> bool {
        self.included.contains(&value.place.source)
    }

    pub(super) fn component_faults(&self, row: &Row) -> Vec<Diagnostic> {
        let checked = row.components.iter().enumerate().map(|(index, name)| {
            let versions = declared(Declared::Value, name, &name.place, &self.values)?;
            if row.components[..index].iter().any(|other| other.value == name.value) {
                let fault = Diagnostic::error(ComponentTwice { name: name.value.clone() });
                return Err(fault.at(&name.place).hint(NameComponentOnce {}));
            }
            let fits =
                |value: &Value| value.price_unit().is_some_and(|unit| unit.factor_to(&row.unit).is_some());
            match versions.iter().find(|value| !fits(value) && !self.broken.contains(&value.name)) {
                Some(value) => Err(unfit_component(value, row).at(&name.place).at(&value.place)),
                None => Ok(()),
            }
        });
        checked.filter_map(Result::err).collect()
    }
}

fn unfit_component(value: &Value, row: &Row) -> Diagnostic {
    let (name, id, unit) = (value.name.clone(), row.id.clone(), row.unit.clone());
    match value.unit.clone() {
        Some(own) => Diagnostic::error(ComponentInOtherUnit { name, own, id, unit }).hint(MoveComponent {}),
        None => Diagnostic::error(ComponentWithoutUnit { name, id }).hint(GiveComponentUnit { unit }),
    }
}

messages! {
    IncludeNamesAFile {} {
        en: "`include` names a file with [values.NAME] tables, relative to the tariff";
        de: "Nennen Sie bei `include` eine Datei mit Tabellen [values.NAME], vom Ordner des Tarifs aus.";
    }
    ComponentTwice { name: String } {
        en: "`{name}` is named twice as a component";
        de: "`{name}` ist zweimal als Bestandteil genannt";
    }
    NameComponentOnce {} {
        en: "name it once";
        de: "Nennen Sie den Bestandteil nur einmal.";
    }
    ComponentWithoutUnit { name: String, id: String } {
        en: "`{name}` is a component of `{id}`, but has no unit";
        de: "`{name}` ist ein Bestandteil von `{id}`, hat aber keine Einheit";
    }
    GiveComponentUnit { unit: Unit } {
        en: "give the value its unit, such as `unit = \"{unit}\"`";
        de: "Geben Sie dem Wert seine Einheit, etwa `unit = \"{unit}\"`.";
        form: "Geben Sie dem Wert seine Einheit.";
    }
    ComponentInOtherUnit { name: String, own: String, id: String, unit: Unit } {
        en: "`{name}` in {own} cannot be a component of `{id}` in {unit}";
        de: "`{name}` in {own} kann kein Bestandteil von `{id}` in {unit} sein";
    }
    MoveComponent {} {
        en: "correct its unit, or name it under the `components` of the price or row that contains it";
        de: "Berichtigen Sie die Einheit, oder nennen Sie den Wert unter `components` bei dem Preis oder der Zeile, \
            die ihn enthält.";
    }
}
