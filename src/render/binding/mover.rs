//! Moves objects into a writer under new numbers, along with all they refer to.

use std::collections::HashMap;

use lopdf::{Object, ObjectId};

use super::source::Source;
use super::writer::{Writer, already_written, references};

pub struct Mover<'w> {
    pub to: &'w mut Writer,
    numbers: HashMap<ObjectId, u32>,
    waiting: Vec<ObjectId>,
}

impl<'w> Mover<'w> {
    /// The objects in `replaced` are left behind, and what pointed at them points at the given numbers.
    pub fn new(to: &'w mut Writer, replaced: impl IntoIterator<Item = (ObjectId, u32)>) -> Self {
        Self { to, numbers: replaced.into_iter().collect(), waiting: Vec::new() }
    }

    pub fn number(&mut self, id: ObjectId) -> u32 {
        if let Some(number) = already_written(id) {
            return number;
        }
        *self.numbers.entry(id).or_insert_with(|| {
            self.waiting.push(id);
            self.to.reserve()
        })
    }

    pub fn renumbered(&mut self, mut object: Object) -> Object {
        references(&mut object, &mut |found| {
            if let Object::Reference(id) = found {
                *id = (self.number(*id), 0);
            }
        });
        object
    }

    /// Writes all that has been given a number.
    pub fn finish(mut self, from: &Source) {
        let mut bytes = Vec::new();
        while let Some(id) = self.waiting.pop() {
            bytes.clear();
            from.copy(id, &mut bytes, |id| self.number(id));
            // The print file reads letters without unpacking, and needs no tags.
            if bytes.starts_with(b"<</Type/StructElem") {
                self.to.put_packed(self.numbers[&id], &bytes)
            } else {
                self.to.put_bytes(self.numbers[&id], &bytes)
            }
        }
        self.to.close_pack();
    }
}
