//! Chooses the rows of one tariff from a list of all.

use indexmap::IndexMap;

use super::field::Field;
use super::list::CustomerList;
use crate::diagnostic::{Diagnostic, Place};
use crate::message::{Choice, Message, Remedy, messages};
use crate::tariff::Tariff;

const MOST_VALUES_NAMED: usize = 10;

/// The values that one column may have.
struct Condition<'a> {
    values: Vec<&'a str>,
    /// Where the tariff says so.
    place: Option<&'a Place>,
}

impl CustomerList {
    /// Passes over the rows that do not meet `wanted`, which are headers with a value each. For a column that `wanted`
    /// names, it replaces what the tariff says.
    pub(super) fn select(&mut self, tariff: &Tariff, wanted: &[(String, String)]) -> Result<(), Diagnostic> {
        let mut conditions: IndexMap<Field, Condition> = IndexMap::new();
        for (header, value) in wanted {
            let field = self.column_to_select_by(header, None)?;
            conditions
                .entry(field)
                .or_insert(Condition { values: Vec::new(), place: None })
                .values
                .push(value);
        }
        for (header, values) in tariff.letter.iter().flat_map(|keys| &keys.select) {
            let place = values.0.first().map(|value| &value.place);
            let values = values.0.iter().map(|value| value.text.as_str()).collect();
            conditions.entry(self.column_to_select_by(header, place)?).or_insert(Condition { values, place });
        }
        for (field, condition) in &conditions {
            self.check_occurs(field, condition)?;
        }
        self.pass_over(|record| {
            // A row whose cell is an error may be meant, so it stays and is refused.
            let is_sound = |field: &Field| record.cell(field).is_some_and(|cell| cell.flaw().is_none());
            let (field, _) = conditions.iter().find(|(field, condition)| {
                is_sound(field) && !condition.values.iter().any(|value| is_same(value, record.text(field)))
            })?;
            let header = field.name().to_owned();
            Some(match record.text(field) {
                "" => NotChosenForEmpty { header }.into(),
                value => NotChosen { header, value: value.to_owned() }.into(),
            })
        });
        if self.rows.is_empty() {
            return Err(Diagnostic::error(NoRowMeetsAll { file: self.name.clone() }));
        }
        let tariff_header = self.header_of(&Field::Tariff);
        if conditions.keys().any(|field| field.name() == tariff_header) {
            Ok(())
        } else {
            self.refuse_mixed_tariffs()
        }
    }

    /// By its header, or by the name of the field that it holds.
    fn column_to_select_by(&mut self, name: &str, place: Option<&Place>) -> Result<Field, Diagnostic> {
        let of_field =
            self.columns.keys().find(|field| field.name() == name).map(|field| self.header_of(field));
        self.column(name).or_else(|| self.column(&of_field?)).ok_or_else(|| {
            let fault =
                Diagnostic::error(NoColumnToSelectBy { file: self.name.clone(), header: name.to_owned() });
            place.into_iter().fold(fault, Diagnostic::at).suggest(name, self.headers())
        })
    }

    /// A slip in one of several values on the command line would drop its customers. A tariff's may be rare ones.
    fn check_occurs(&self, field: &Field, condition: &Condition) -> Result<(), Diagnostic> {
        let found = self.values_in(field);
        let mut absent = condition.values.clone();
        absent.retain(|value| !found.keys().any(|own| is_same(own, value)));
        let Some(value) = absent.first().filter(|_| condition.place.is_none() || absent == condition.values)
        else {
            return Ok(());
        };
        let (file, header) = (self.name.clone(), field.name().to_owned());
        let fault = Diagnostic::error(NoRowHas { file, header, value: (*value).to_owned() });
        Err(condition.place.into_iter().fold(fault, Diagnostic::at).suggest(value, found.keys()))
    }

    fn refuse_mixed_tariffs(&self) -> Result<(), Diagnostic> {
        let found = self.values_in(&Field::Tariff);
        let Some(first) = found.keys().find(|value| !value.is_empty()).filter(|_| found.len() > 1) else {
            return Ok(());
        };
        let header = self.header_of(&Field::Tariff);
        let counted = found.iter().take(MOST_VALUES_NAMED).map(|(value, &count)| {
            ValueInRows { value: Some((*value).to_owned()).filter(|value| !value.is_empty()), count }.into()
        });
        let cause =
            MixedTariffs { file: self.name.clone(), header: header.clone(), values: counted.collect() };
        Err(Diagnostic::error(cause).hint(ChooseRows { header, example: (*first).to_owned() }))
    }

    /// Each in its first spelling, with the number of its rows. Rows that will be refused anyway do not count.
    fn values_in(&self, field: &Field) -> IndexMap<&str, usize> {
        let mut by_key: IndexMap<String, (&str, usize)> = IndexMap::new();
        for record in self.records().filter(|record| record.check_shape().is_ok()) {
            if record.cell(field).is_some_and(|cell| cell.flaw().is_none()) {
                by_key.entry(key(record.text(field))).or_insert((record.text(field), 0)).1 += 1;
            }
        }
        by_key.into_values().collect()
    }
}

/// Punctuation counts, since `FW 1.1` is not `FW 11`.
pub(super) fn key(value: &str) -> String {
    crate::files::table::tidy(value).to_lowercase()
}

fn is_same(one: &str, other: &str) -> bool {
    key(one) == key(other)
}

messages! {
    NoColumnToSelectBy { file: String, header: String } {
        en: "{file} has no column `{header}` to choose rows by";
        de: "{file} hat keine Spalte `{header}`, nach der sich Zeilen auswählen ließen";
    }
    NoRowHas { file: String, header: String, value: String } {
        en: "no row of {file} has `{value}` under `{header}`";
        de: "Keine Zeile von {file} hat `{value}` in der Spalte `{header}`";
    }
    NoRowMeetsAll { file: String } {
        en: "no row of {file} meets all conditions at once";
        de: "Keine Zeile von {file} erfüllt alle Bedingungen zugleich";
    }
    NotChosen { header: String, value: String } {
        en: "{header} is `{value}`";
        de: "{header} ist `{value}`";
    }
    NotChosenForEmpty { header: String } {
        en: "{header} is empty";
        de: "{header} ist leer";
    }
    RowsWithoutValue { file: String, header: String, count: usize } {
        en: "{file}: {count} {} nothing under `{header}`, and so no letter; --where \"{header}=\" chooses them too",
            count.plural("row has", "rows have");
        de: "{file}: In {count} {} ist `{header}` leer, dafür entsteht kein Brief. Mit --where \"{header}=\" wählen \
             Sie auch diese aus", count.plural("Zeile", "Zeilen");
        form: "{file}: In {count} {} ist `{header}` leer, dafür entsteht kein Brief",
            count.plural("Zeile", "Zeilen");
        remedy: Remedy::Choose(Choice::Where);
    }
    ValueInRows { value: Option<String>, count: usize } {
        en: "{} ({count} {})", value.as_deref().unwrap_or("empty"), count.plural("row", "rows");
        de: "{} ({count} {})", value.as_deref().unwrap_or("leer"), count.plural("Zeile", "Zeilen");
    }
    MixedTariffs { file: String, header: String, values: Vec<Message> } {
        en: "{file}: the column `{header}` names several tariffs: {values}";
        de: "{file}: Die Spalte `{header}` nennt mehrere Tarife: {values}";
    }
    ChooseRows { header: String, example: String } {
        en: "choose this tariff's rows with --where \"{header}={example}\", once for each value, or with `select` \
            under \
             [letter]";
        de: "Wählen Sie die Zeilen dieses Tarifs mit --where \"{header}={example}\", einmal je Wert, oder mit `select` \
             unter [letter].";
        form: "Kreuzen Sie an, wer zu diesem Tarif gehört.";
        remedy: Remedy::Choose(Choice::Where);
    }
}
