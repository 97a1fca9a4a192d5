//! Which column of a GENESIS flat file holds what. They are found by name, so they may stand in any order.

use std::collections::BTreeSet;

use super::messages::{FlatColumnMissing, NoIndexColumn};
use crate::files::table::TextRow;
use crate::message::Message;

const STATISTIC: [&str; 2] = ["statistics_code", "statistik_code"];

pub struct Header {
    pub statistic: usize,
    pub statistic_label: Option<usize>,
    pub time: usize,
    pub time_label: usize,
    /// In the order of their numbers.
    pub variables: Vec<Variable>,
    pub measures: Vec<Measure>,
}

/// Such as the month or the kind of goods. Its attribute says which one a row is about.
pub struct Variable {
    pub code: usize,
    pub attribute_code: usize,
    pub attribute_label: usize,
}

pub struct Measure {
    pub value: usize,
    pub flag: Option<usize>,
    pub naming: Naming,
}

/// Code, label and unit of a measure.
pub enum Naming {
    /// The old layout, with a column for each measure.
    InHeader([String; 3]),
    InColumns([usize; 3]),
}

/// In lower case.
struct Names(Vec<String>);

impl Header {
    pub fn is_in(row: &TextRow) -> bool {
        row.cells.iter().any(|cell| STATISTIC.iter().any(|name| cell.trim().eq_ignore_ascii_case(name)))
    }

    pub fn read(row: &TextRow) -> Result<Self, Message> {
        let names = Names(row.cells.iter().map(|name| name.trim().to_lowercase()).collect());
        let numbers: BTreeSet<u8> = names.0.iter().filter_map(|name| variable_number(name)).collect();
        Ok(Self {
            statistic: names.column(STATISTIC)?,
            statistic_label: names.column(["statistics_label", "statistik_label"]).ok(),
            time: names.column(["time", "zeit"])?,
            time_label: names.column(["time_label", "zeit_label"])?,
            variables: numbers.into_iter().map(|number| names.variable(number)).collect::<Result<_, _>>()?,
            measures: match names.find("value") {
                Some(value) => vec![names.measure_by_row(value)?],
                None => names.measures_by_column(row)?,
            },
        })
    }

    /// The cells that a row needs. Flags may be left out at its end.
    pub fn width(&self) -> usize {
        let mut columns = vec![self.statistic, self.time];
        for variable in &self.variables {
            columns.extend([variable.code, variable.attribute_code, variable.attribute_label]);
        }
        for measure in &self.measures {
            columns.push(measure.value);
            if let Naming::InColumns(naming) = measure.naming {
                columns.extend(naming);
            }
        }
        columns.into_iter().max().unwrap_or_default() + 1
    }
}

fn variable_number(name: &str) -> Option<u8> {
    let (number, rest) = name.split_once('_')?;
    let is_variable = ["variable_", "merkmal_", "auspraegung_"].iter().any(|start| rest.starts_with(start));
    number.parse().ok().filter(|_| is_variable)
}

impl Names {
    fn find(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|own| own == name)
    }

    /// By any of its names.
    fn column<const N: usize>(&self, names: [impl AsRef<str>; N]) -> Result<usize, Message> {
        let found = names.iter().find_map(|name| self.find(name.as_ref()));
        found.ok_or_else(|| FlatColumnMissing { name: names[0].as_ref().to_owned() }.into())
    }

    fn variable(&self, number: u8) -> Result<Variable, Message> {
        let column = |english: &str, german: &str| {
            self.column([format!("{number}_variable_{english}"), format!("{number}_{german}")])
        };
        let code = column("code", "merkmal_code")?;
        // The old English header has one name for three columns, so only their order tells them apart.
        if self.0.get(code + 2..code + 4).is_some_and(|later| later.iter().all(|name| *name == self.0[code]))
        {
            return Ok(Variable { code, attribute_code: code + 2, attribute_label: code + 3 });
        }
        Ok(Variable {
            code,
            attribute_code: column("attribute_code", "auspraegung_code")?,
            attribute_label: column("attribute_label", "auspraegung_label")?,
        })
    }

    fn measure_by_row(&self, value: usize) -> Result<Measure, Message> {
        let naming = [
            self.column(["value_variable_code"])?,
            self.column(["value_variable_label"])?,
            self.column(["value_unit"])?,
        ];
        Ok(Measure { value, flag: self.find("value_q"), naming: Naming::InColumns(naming) })
    }

    /// Headed like `PREIS1__Index__2020=100`, with their flags under `PREIS1__Index__q`.
    fn measures_by_column(&self, header: &TextRow) -> Result<Vec<Measure>, Message> {
        let is_flag = |column: usize| self.0.get(column).is_some_and(|name| name.ends_with("__q"));
        let mut measures = Vec::new();
        for (value, name) in self.0.iter().enumerate() {
            let is_rate_of_change = name.contains("ch000");
            let Ok(parts) = <[&str; 3]>::try_from(header.text(value).split("__").collect::<Vec<_>>()) else {
                continue;
            };
            if !is_flag(value) && !is_rate_of_change {
                let named = self.find(&format!("{}__{}__q", parts[0], parts[1]).to_lowercase());
                let flag = named.or(Some(value + 1).filter(|&next| is_flag(next)));
                measures.push(Measure {
                    value,
                    flag,
                    naming: Naming::InHeader(parts.map(|part| part.replace('_', " "))),
                });
            }
        }
        if measures.is_empty() { Err(NoIndexColumn {}.into()) } else { Ok(measures) }
    }
}
