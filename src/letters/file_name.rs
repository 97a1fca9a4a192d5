//! A row's file name, which stays in its folder and means one file on every system.

use std::collections::HashMap;

use crate::customers::{CustomerList, EmptyCell, Fault, Field, Record};
use crate::files::is_device_name;
use crate::message::{Choice, Message, Remedy, messages};

const LONGEST: usize = 120;

/// For each row of the list: its id, with its contract if the customer has several.
/// Both rows of a duplicate are refused, since nothing says which is right.
pub fn file_names(list: &CustomerList) -> Vec<Result<String, Fault>> {
    let ids: Vec<String> = list.records().map(|record| record.text(&Field::Id).to_owned()).collect();
    let mut stems = ids.clone();
    for (index, twin) in twins(&ids).into_iter().enumerate() {
        let contract = list.record(index).text(&Field::Contract);
        if twin.is_some() && !contract.is_empty() && contract != ids[index] {
            stems[index] = format!("{}_{contract}", ids[index]);
        }
    }
    let mut names = Vec::new();
    for (index, twin) in twins(&stems).into_iter().enumerate() {
        let name = match twin {
            _ if ids[index].is_empty() => Err(EmptyCell {}.into()),
            Some(twin) => Err(duplicate_of(list.record(twin))),
            None => encoded(&stems[index]),
        };
        names.push(name.map_err(|cause| Fault::new(Field::Id, cause)));
    }
    names
}

fn duplicate_of(twin: Record) -> Message {
    let (row, id) = (twin.row.number, twin.text(&Field::Id).to_owned());
    match twin.text(&Field::Contract) {
        "" => DuplicateId { row, id }.into(),
        contract => DuplicateContract { row, id, contract: contract.to_owned() }.into(),
    }
}

/// For each name, another that differs from it at most in case.
fn twins(names: &[String]) -> Vec<Option<usize>> {
    let (mut twins, mut firsts) = (vec![None; names.len()], HashMap::new());
    for (index, name) in names.iter().enumerate() {
        let first = *firsts.entry(name.to_ascii_lowercase()).or_insert(index);
        if first != index {
            twins[index] = Some(first);
            twins[first].get_or_insert(index);
        }
    }
    twins
}

/// What is not plainly safe is percent-encoded, so different ids differ at most in case.
fn encoded(id: &str) -> Result<String, Message> {
    let is_device = is_device_name(id);
    let mut name = String::new();
    for (index, byte) in id.bytes().enumerate() {
        let is_safe = if index == 0 {
            byte.is_ascii_alphanumeric() && !is_device
        } else {
            byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)
        };
        if is_safe { name.push(byte.into()) } else { name += &format!("%{byte:02X}") }
    }
    if name.len() > LONGEST { Err(IdTooLong {}.into()) } else { Ok(name + ".pdf") }
}

messages! {
    DuplicateId { row: usize, id: String } {
        en: "duplicate id: row {row} has `{id}`; for several contracts, name their column with \
             --column contract=HEADER";
        de: "Die Kundennummer `{id}` steht auch in Zeile {row}. Sind es mehrere Verträge, nennen Sie deren Spalte mit \
             --column contract=ÜBERSCHRIFT";
        form: "Die Kundennummer `{id}` steht auch in Zeile {row}";
        remedy: Remedy::Choose(Choice::Column);
    }
    DuplicateContract { row: usize, id: String, contract: String } {
        en: "duplicate id: row {row} has `{id}` with the contract `{contract}`";
        de: "Die Kundennummer `{id}` mit dem Vertrag `{contract}` steht auch in Zeile {row}";
    }
    IdTooLong {} {
        en: "this id is too long for a file name";
        de: "Diese Nummer ist für einen Dateinamen zu lang";
    }
}
