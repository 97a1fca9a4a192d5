//! A list's columns and what each is taken for, also where that is not enough to read it. Users correct it from here.

use indexmap::IndexMap;

use super::columns::{Header, MOST_TITLE_ROWS, REQUIRED};
use super::field::Field;
use super::headers::{Headers, plain};
use super::labels::labelled_fields;
use super::list::{ListOptions, sheets_in};
use super::messages::{ColumnUnitDoesNotFit, NoHeaderRow, TwoColumnsFit};
use super::selection::key;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::table::{CannotReadTable, InRow, Row, Worksheet};
use crate::message::messages;
use crate::tariff::Tariff;

const SAMPLES: usize = 2;
/// A column with more is no list of tariffs.
const MOST_VALUES: usize = 60;

/// Headers by the field's name, as under `[letter] columns`. An empty one means that the list has no such column.
pub type Mapping = IndexMap<String, String>;

pub struct Survey {
    /// The names of all sheets of a workbook.
    pub sheets: Vec<String>,
    pub sheet: String,
    pub rows: usize,
    pub has_hidden_rows: bool,
    pub columns: Vec<SurveyedColumn>,
    /// All that a column can be taken for, each with its German label.
    pub fields: IndexMap<Field, String>,
    /// Without its own mapping.
    bare: Tariff,
    /// The tariff's, as far as this list has its headers.
    mapping: Mapping,
    header: Row,
}

pub struct SurveyedColumn {
    pub index: usize,
    pub header: String,
    pub samples: Vec<String>,
    pub field: Option<Field>,
    /// Its header suggests this, but so does another's, or its unit speaks against it.
    pub doubtful: Option<Field>,
    /// Each with the number of its rows. Empty if there are too many.
    pub values: Vec<(String, usize)>,
}

/// Columns by field.
#[derive(Default)]
struct Assigned {
    sure: IndexMap<Field, usize>,
    doubtful: IndexMap<Field, usize>,
}

impl Survey {
    pub fn of(name: &str, bytes: Vec<u8>, tariff: &Tariff, options: &ListOptions) -> Outcome<Self> {
        let (all, _) = sheets_in(name, bytes, None)?;
        let mut bare = tariff.clone();
        let own = bare.letter.as_mut().map(|keys| std::mem::take(&mut keys.columns)).unwrap_or_default();
        let mut mapping: Mapping =
            own.iter().map(|(name, header)| (name.clone(), header.value.clone())).collect();
        let headers = Headers::new(tariff, &[])?;
        let visible = || all.iter().filter(|sheet| !sheet.is_hidden);
        let sheet = (all.iter().find(|sheet| Some(&sheet.name) == options.sheet.as_ref()))
            .or_else(|| visible().find(|sheet| headers.find_in(&sheet.rows).is_some()))
            .or_else(|| visible().chain(&all).find(|sheet| widest_row(sheet).is_some()));
        let found = sheet
            .and_then(|sheet| Some((sheet, headers.find_in(&sheet.rows).or_else(|| widest_row(sheet))?)));
        let (sheet, header) = found.ok_or_else(|| {
            Diagnostic::error(CannotReadTable { file: name.to_owned(), cause: NoHeaderRow {}.into() })
        })?;
        let is_there = |wanted: &str| header.row.filled().any(|(_, cell)| plain(&cell.text) == plain(wanted));
        mapping.retain(|_, wanted| wanted.is_empty() || is_there(wanted));
        let rows: Vec<&Row> =
            sheet.rows[header.rows.end..].iter().filter(|row| row.filled().next().is_some()).collect();
        let assigned = assign(&bare, &mapping, &header.row)?;
        let columns = header.row.filled().map(|(index, cell)| column(index, &cell.text, &rows, &assigned));
        Ok(Self {
            sheets: all.iter().map(|sheet| sheet.name.clone()).collect(),
            sheet: sheet.name.clone(),
            rows: rows.len(),
            has_hidden_rows: rows.iter().any(|row| row.is_hidden),
            columns: columns.collect(),
            fields: labelled_fields(tariff),
            bare,
            mapping,
            header: header.row,
        })
    }

    /// The labels of what no letter can do without, and `wanted` lacks.
    pub fn lacking<'f>(&self, wanted: impl Iterator<Item = &'f Field>) -> Vec<String> {
        let mut wanted: Vec<&Field> = wanted.collect();
        if wanted.contains(&&Field::Contract) {
            wanted.push(&Field::Id);
        }
        let lacking = REQUIRED.iter().filter(|any_of| !any_of.iter().any(|field| wanted.contains(&field)));
        lacking.map(|any_of| self.fields[&any_of[0]].clone()).collect()
    }

    /// The least that must be said for these columns to be taken for these fields, and no other for any.
    pub fn mapping_for(&self, wanted: &[(usize, Field)]) -> Outcome<Mapping> {
        let mut columns: IndexMap<Field, usize> = IndexMap::new();
        for (index, field) in wanted {
            if let Some(first) = columns.insert(field.clone(), *index) {
                let [one, other] = [first, *index].map(|index| self.header.text(index).to_owned());
                return Err(
                    Diagnostic::error(ChosenTwice { one, other, label: self.fields[field].clone() }).into()
                );
            }
        }
        if let labels @ [_, ..] = self.lacking(columns.keys()).as_slice() {
            return Err(Diagnostic::error(ColumnsNotChosen { labels: labels.to_vec() }).into());
        }
        if !columns.contains_key(&Field::Id)
            && let Some(index) = columns.shift_remove(&Field::Contract)
        {
            columns.insert(Field::Id, index);
        }
        let is_as_shown = self.columns.iter().all(|column| {
            column.doubtful.is_none() && column.field.as_ref() == field_of(&columns, column.index).as_ref()
        });
        if is_as_shown {
            return Ok(self.mapping.clone());
        }
        // Naming one column can free a field for another, so this goes on until nothing is amiss.
        let mut mapping = Mapping::new();
        loop {
            let Assigned { sure, doubtful } = assign(&self.bare, &mapping, &self.header)?;
            let is_amiss =
                |field: &&Field| doubtful.contains_key(*field) || sure.get(*field) != columns.get(*field);
            let Some(field) = columns.keys().chain(sure.keys()).chain(doubtful.keys()).find(is_amiss) else {
                return Ok(mapping);
            };
            let header = columns.get(field).map_or("", |index| self.header.text(*index)).to_owned();
            if mapping.insert(field.name().to_owned(), header.clone()).is_some() {
                return Err(Diagnostic::error(HeaderTwice { header }).hint(RenameOneHeader {}).into());
            }
        }
    }
}

impl SurveyedColumn {
    pub fn is_headed(&self, header: &str) -> bool {
        plain(&self.header) == plain(header)
    }

    /// As the list spells it.
    pub fn value_like(&self, text: &str) -> Option<&str> {
        self.values.iter().map(|(value, _)| value.as_str()).find(|value| key(value) == key(text))
    }
}

/// Where no header is known, the first of the widest rows is taken for it.
fn widest_row(sheet: &Worksheet) -> Option<Header> {
    let rows = sheet.rows.iter().enumerate().take(MOST_TITLE_ROWS);
    let (index, row) = rows.rev().max_by_key(|(_, row)| row.filled().count())?;
    (row.filled().count() > 1).then(|| Header { rows: index..index + 1, row: row.clone() })
}

fn assign(bare: &Tariff, mapping: &Mapping, header: &Row) -> Outcome<Assigned> {
    let mapping: Vec<(String, String)> = mapping.clone().into_iter().collect();
    let (columns, faults) = Headers::new(bare, &mapping)?.columns_and_faults("", header);
    let mut in_doubt: Vec<&str> = Vec::new();
    for InRow { cause, .. } in faults.iter().filter_map(|fault| fault.message.get()) {
        in_doubt.extend(cause.get::<TwoColumnsFit>().map(|cause| cause.field.as_str()));
        in_doubt.extend(cause.get::<ColumnUnitDoesNotFit>().map(|cause| cause.field.as_str()));
    }
    let mut assigned = Assigned::default();
    for (field, column) in columns {
        let kind = if in_doubt.contains(&field.name()) { &mut assigned.doubtful } else { &mut assigned.sure };
        kind.insert(field, column.index);
    }
    Ok(assigned)
}

fn field_of(columns: &IndexMap<Field, usize>, index: usize) -> Option<Field> {
    columns.iter().find(|(_, own)| **own == index).map(|(field, _)| field.clone())
}

fn column(index: usize, header: &str, rows: &[&Row], assigned: &Assigned) -> SurveyedColumn {
    let mut values: IndexMap<String, (String, usize)> = IndexMap::new();
    for text in rows.iter().map(|row| row.text(index)).filter(|text| !text.is_empty()) {
        values.entry(key(text)).or_insert_with(|| (text.to_owned(), 0)).1 += 1;
        if values.len() > MOST_VALUES {
            break;
        }
    }
    SurveyedColumn {
        index,
        header: header.to_owned(),
        samples: values.values().take(SAMPLES).map(|(text, _)| text.clone()).collect(),
        field: field_of(&assigned.sure, index),
        doubtful: field_of(&assigned.doubtful, index),
        values: if values.len() > MOST_VALUES { Vec::new() } else { values.into_values().collect() },
    }
}

messages! {
    ChosenTwice { one: String, other: String, label: String } {
        en: "both `{one}` and `{other}` are chosen as `{label}`";
        de: "Als `{label}` sind zwei Spalten gewählt: `{one}` und `{other}`";
    }
    ColumnsNotChosen { labels: Vec<String> } {
        en: "no column is chosen for: {labels}";
        de: "Für diese Angaben ist noch keine Spalte gewählt: {labels}";
    }
    HeaderTwice { header: String } {
        en: "several columns are headed `{header}`";
        de: "Mehrere Spalten haben die Überschrift `{header}`";
    }
    RenameOneHeader {} {
        en: "give each a header of its own";
        de: "Geben Sie jeder Spalte in Excel eine eigene Überschrift.";
    }
}
