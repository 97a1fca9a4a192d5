//! Goes through the whole list before anything is written.

use std::collections::HashMap;

use super::file_name::file_name;
use super::{Kind, Run, workers};
use crate::cost::Customer;
use crate::customers::{Addressee, CustomerList, Fault, Field, Record};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::{Letter, Recipient};
use crate::files::checksum;

const WINDOW_LINES: usize = 6;

pub struct Plan<F> {
    pub letters: Vec<Planned<F>>,
    pub rejections: Vec<Rejection>,
    pub warnings: Vec<Rejection>,
    /// Valid rows that need no letter.
    pub unaffected: usize,
}

/// The letter itself is composed again when it is due, since 100,000 of them would not fit in memory.
pub struct Planned<F> {
    index: usize,
    pub id: String,
    pub file: String,
    pub postal_order: (String, String),
    pub text_checksum: String,
    pub figures: F,
}

pub struct Rejection {
    pub row: usize,
    pub id: String,
    pub column: String,
    pub cause: String,
}

impl Rejection {
    fn new(list: &CustomerList, record: Record, fault: Fault) -> Self {
        let column = fault.field.map(|field| list.header_of(&field)).unwrap_or_default();
        Self { row: record.row.number, id: record.text(&Field::Id).to_owned(), column, cause: fault.cause }
    }
}

impl std::fmt::Display for Rejection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let column = if self.column.is_empty() { String::new() } else { format!(", column {}", self.column) };
        write!(f, "row {}{column}: {}", self.row, self.cause)
    }
}

struct Composed<F> {
    addressee: Addressee,
    letter: Option<(Letter, F)>,
}

impl<K: Kind> Run<'_, K> {
    /// With `only`, rows of other ids are passed over.
    pub fn plan(&self, only: &[String]) -> Outcome<Plan<K::Figures>> {
        let list = self.list;
        let id = |index: usize| list.record(index).text(&Field::Id);
        let mut by_file: HashMap<String, Vec<usize>> = HashMap::new();
        for index in 0..list.rows.len() {
            by_file.entry(id(index).to_ascii_lowercase()).or_default().push(index);
        }
        if let Some(unknown) =
            only.iter().find(|wanted| (0..list.rows.len()).all(|index| id(index) != *wanted))
        {
            return Err(Diagnostic::error(format!("{} has no customer `{unknown}`", list.name)).into());
        }
        let chosen: Vec<usize> = (0..list.rows.len())
            .filter(|&index| only.is_empty() || only.iter().any(|wanted| wanted == id(index)))
            .collect();
        let checked = workers::map(&chosen, self.jobs, "checking", |&index| {
            // Both rows of a duplicate are refused, since nothing says which is right.
            let twin = by_file[&id(index).to_ascii_lowercase()].iter().find(|&&other| other != index);
            let file = file_name(id(index)).and_then(|file| match twin {
                Some(&twin) => {
                    Err(format!("duplicate id: row {} has `{}`", list.rows[twin].number, id(twin)))
                }
                None => Ok(file),
            });
            Ok(match (file.map_err(|cause| Fault::new(Field::Id, cause)), self.compose(list.record(index))) {
                (Ok(file), Ok(Composed { addressee: Addressee { postal_order, warning, .. }, letter })) => {
                    let planned = letter.map(|(letter, figures)| {
                        let text_checksum =
                            checksum(&serde_json::to_vec(&letter).expect("a letter is plain data"));
                        Planned {
                            index,
                            id: id(index).to_owned(),
                            file,
                            postal_order,
                            text_checksum,
                            figures,
                        }
                    });
                    Ok((planned, warning))
                }
                (file, composed) => Err(file
                    .err()
                    .into_iter()
                    .chain(composed.err().into_iter().flatten())
                    .collect::<Vec<_>>()),
            })
        })?;
        let mut plan =
            Plan { letters: Vec::new(), rejections: Vec::new(), warnings: Vec::new(), unaffected: 0 };
        for (index, result) in chosen.into_iter().zip(checked) {
            let located = |fault: Fault| Rejection::new(list, list.record(index), fault);
            match result {
                Ok((planned, warning)) => {
                    plan.unaffected += usize::from(planned.is_none());
                    plan.letters.extend(planned);
                    plan.warnings.extend(warning.map(located));
                }
                Err(faults) => plan.rejections.extend(faults.into_iter().map(located)),
            }
        }
        Ok(plan)
    }

    pub fn letter(&self, planned: &Planned<K::Figures>) -> Result<Letter, Diagnostic> {
        let composed =
            self.compose(self.list.record(planned.index)).ok().and_then(|composed| composed.letter);
        composed.map(|(letter, _)| letter).ok_or_else(|| {
            Diagnostic::error(format!("the letter for `{}` cannot be composed again", planned.id))
        })
    }

    /// Of the whole list, so that a proof and the full run start from the same one.
    pub(super) fn first_letter(&self) -> Option<Letter> {
        (0..self.list.rows.len())
            .find_map(|index| Some(self.compose(self.list.record(index)).ok()?.letter?.0))
    }

    fn compose(&self, record: Record) -> Result<Composed<K::Figures>, Vec<Fault>> {
        record.check_width().map_err(|fault| vec![fault])?;
        let mut faults = record.damage();
        for field in record.fields() {
            let lacking = self.press.unprintable(record.text(field));
            faults.extend(lacking.map(|c| {
                Fault::new(
                    field.clone(),
                    format!("no font has the character `{}` (U+{:04X})", c.escape_debug(), u32::from(c)),
                )
            }));
        }
        let customer = self.customer(record, &mut faults);
        let addressed = record
            .addressee(&self.tariff.country())
            .and_then(|addressee| Ok((self.fitted(&addressee).map_err(|fault| vec![fault])?, addressee)));
        match addressed {
            Ok((address, addressee)) if faults.is_empty() => {
                let letter = self.kind.compose(
                    record,
                    &Recipient { id: record.text(&Field::Id), addressee: &addressee, address },
                    &customer,
                )?;
                Ok(Composed { addressee, letter })
            }
            other => Err(faults.into_iter().chain(other.err().into_iter().flatten()).collect()),
        }
    }

    fn customer(&self, record: Record, faults: &mut Vec<Fault>) -> Customer {
        let mut customer = Customer::default();
        for field in record.fields().filter(|field| !record.text(field).is_empty()) {
            let read = match field {
                Field::Quantity(name) => (record.amount(field, self.tariff.quantities[name].unit.as_deref()))
                    .map(|amount| customer.quantities.extend(amount.map(|amount| (name.clone(), amount)))),
                Field::Category(name) => (customer.set(self.tariff, name, record.text(field), None))
                    .map_err(|diagnostic| Fault::from_diagnostic(Some(field.clone()), &diagnostic)),
                _ => Ok(()),
            };
            faults.extend(read.err());
        }
        customer
    }

    /// A long name may take a second line. Street and town may not, since sorting machines read them.
    fn fitted(&self, addressee: &Addressee) -> Result<Vec<String>, Fault> {
        let fits = |line: &str| self.press.fits_window(line);
        let mut lines = Vec::new();
        for (field, line) in &addressee.lines {
            let halves = line.rmatch_indices(' ').map(|(at, _)| [&line[..at], &line[at + 1..]]);
            match halves
                .filter(|_| ![Field::Street, Field::City].contains(field))
                .find(|halves| halves.iter().all(|half| fits(half)))
            {
                _ if fits(line) => lines.push(line.clone()),
                Some(halves) => lines.extend(halves.map(String::from)),
                None => {
                    return Err(Fault::new(
                        field.clone(),
                        format!("`{line}` is too long for the address window"),
                    ));
                }
            }
        }
        if lines.len() > WINDOW_LINES {
            return Err(Fault::new(
                addressee.lines[0].0.clone(),
                format!(
                    "the address is too long for the window: {} lines, where {WINDOW_LINES} fit",
                    lines.len()
                ),
            ));
        }
        Ok(lines)
    }
}
