//! Copies objects so that a file holds equal ones once, whichever PDFs they came from.

use std::collections::HashMap;

use lopdf::{Object, ObjectId, Result};

use super::source::Source;
use super::writer::{Writer, already_written, reference, references};

/// What has been stored from one source.
#[derive(Default)]
pub struct Stored {
    pub numbers: HashMap<ObjectId, u32>,
    /// Each has a number only if something within it points back at it.
    underway: HashMap<ObjectId, Option<u32>>,
}

impl Stored {
    pub fn store(&mut self, id: ObjectId, from: &Source, to: &mut Writer) -> Result<u32> {
        if let Some(number) = already_written(id).or_else(|| self.numbers.get(&id).copied()) {
            return Ok(number);
        }
        if let Some(number) = self.underway.get_mut(&id) {
            return Ok(*number.get_or_insert_with(|| to.reserve()));
        }
        self.underway.insert(id, None);
        let object = self.renumbered(from.get(id)?.into_owned(), from, to)?;
        let number = match self.underway.remove(&id).flatten() {
            Some(number) => {
                to.put(number, &object);
                number
            }
            None => to.store(&object),
        };
        self.numbers.insert(id, number);
        Ok(number)
    }

    /// Stores all that `object` refers to.
    pub fn renumbered(&mut self, mut object: Object, from: &Source, to: &mut Writer) -> Result<Object> {
        let mut outcome = Ok(());
        references(&mut object, &mut |found| match found
            .as_reference()
            .and_then(|id| self.store(id, from, to))
        {
            Ok(number) => *found = reference(number),
            Err(error) => outcome = Err(error),
        });
        outcome.map(|()| object)
    }
}
