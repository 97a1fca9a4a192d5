//! Which column of a list holds what, and which rows are the tariff's. The tariff remembers both under `[letter]`.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::ListRequest;
use crate::customers::{Field, Survey, SurveyedColumn};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::files_under;
use crate::message::messages;
use crate::project::{Change, Entry, KeyPath, Project, Saved};
use crate::tariff::Tariff;

const LIST_FOLDER: &str = "customers";
const LIST_ENDINGS: [&str; 7] = ["csv", "txt", "xlsx", "xlsm", "xls", "xlsb", "ods"];

pub struct ListLayout {
    pub survey: Survey,
    /// The columns by which rows are chosen, or must be.
    pub selections: Vec<Selection>,
    file: PathBuf,
    tariff: Tariff,
}

pub struct Selection {
    /// Among the survey's.
    pub column: usize,
    /// As the list spells them.
    pub chosen: Vec<String>,
    /// As the tariff spells it.
    header: String,
    /// Values that the tariff names, and this list happens to lack.
    absent: Vec<String>,
}

impl Project<'_> {
    /// The lists that the user keeps in the project.
    pub fn own_lists(&self) -> Vec<PathBuf> {
        let names =
            files_under(&self.path(LIST_FOLDER)).unwrap_or_default().into_iter().map(|(name, _)| name);
        let lists = names.filter(|name| {
            LIST_ENDINGS.iter().any(|ending| name.to_lowercase().ends_with(&format!(".{ending}")))
        });
        lists
            .map(|name| Path::new(LIST_FOLDER).join(name))
            .filter(|file| self.own_path(file).is_ok())
            .collect()
    }

    pub fn list_bytes(&self, file: &Path) -> Outcome<Vec<u8>> {
        Ok(self.read_table(file, None)?.1)
    }

    pub fn list_layout(&self, file: &Path, on: Option<Date>, list: &ListRequest) -> Outcome<ListLayout> {
        let tariff = self.open(file, on)?;
        let (name, bytes) = self.read_table(&list.file, list.content.as_deref())?;
        let survey = Survey::of(&name, bytes, &tariff, &list.options)?;
        let selections =
            survey.columns.iter().enumerate().filter_map(|(index, column)| selection(&tariff, index, column));
        Ok(ListLayout { selections: selections.collect(), survey, file: file.to_owned(), tariff })
    }

    /// `fields` are by the index of their column, and `chosen` has the values for each of the selections.
    /// Only what the headers do not say by themselves is written.
    pub fn remember_layout(
        &self,
        layout: &ListLayout,
        fields: &[(usize, Field)],
        chosen: &[Vec<String>],
    ) -> Outcome<Saved> {
        let (mapping, mut changes) = (layout.survey.mapping_for(fields)?, Vec::new());
        let (columns, select) = (KeyPath::of("letter").key("columns"), KeyPath::of("letter").key("select"));
        let old = layout.tariff.letter.as_ref().map(|keys| &keys.columns);
        for (name, header) in &mapping {
            if old.and_then(|old| old.get(name)).is_none_or(|old| old.value != *header) {
                changes.push(Change::Set(columns.key(name), Entry::text(header)));
            }
        }
        for (name, _) in old.into_iter().flatten().filter(|(name, _)| !mapping.contains_key(*name)) {
            changes.push(Change::Remove(columns.key(name)));
        }
        for (selection, chosen) in layout.selections.iter().zip(chosen) {
            let index = layout.survey.columns[selection.column].index;
            // Unless the user has just said that the column means something else.
            let must_choose = fields.contains(&(index, Field::Tariff)) || !selection.chosen.is_empty();
            if chosen.is_empty() && must_choose {
                return Err(Diagnostic::error(NoRowsChosen { header: selection.header.clone() }).into());
            }
            if *chosen != selection.chosen {
                let values = chosen.iter().chain(&selection.absent).map(Entry::text).collect();
                changes.push(Change::Set(select.key(&selection.header), Entry::List(values)));
            }
        }
        self.edit(&layout.file, &changes)
    }
}

fn selection(tariff: &Tariff, index: usize, column: &SurveyedColumn) -> Option<Selection> {
    let mut named = tariff.letter.iter().flat_map(|keys| &keys.select);
    let is_meant = |header: &str| {
        column.is_headed(header) || column.field.as_ref().is_some_and(|field| field.name() == header)
    };
    let Some((header, values)) = named.find(|(header, _)| is_meant(header)) else {
        let is_mixed = column.field == Some(Field::Tariff) && column.values.len() > 1;
        return is_mixed.then(|| Selection {
            column: index,
            chosen: Vec::new(),
            header: column.header.clone(),
            absent: Vec::new(),
        });
    };
    let values: Vec<&str> = values.0.iter().map(|value| value.text.as_str()).collect();
    let own = column.values.iter().map(|(own, _)| own);
    let chosen =
        own.filter(|own| values.iter().any(|value| column.value_like(value) == Some(own))).cloned().collect();
    let absent =
        values.into_iter().filter(|value| column.value_like(value).is_none()).map(String::from).collect();
    (!column.values.is_empty()).then(|| Selection { column: index, chosen, header: header.clone(), absent })
}

messages! {
    NoRowsChosen { header: String } {
        en: "choose the values under `{header}` that belong to this tariff";
        de: "Kreuzen Sie an, welche Einträge der Spalte `{header}` zu diesem Tarif gehören";
    }
}
