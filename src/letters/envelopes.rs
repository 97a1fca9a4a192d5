//! Letters that go to one customer at one address share an envelope, and the last one's enclosure.

use indexmap::IndexMap;

use super::Planned;
use crate::document::Letter;
use crate::files::checksum;

/// A letter's place in an envelope that holds several.
#[derive(Clone, Copy, Debug)]
pub struct SharedEnvelope {
    /// Counts the shared envelopes of a run, from 1.
    pub number: usize,
    /// From 1.
    pub position: usize,
    pub letters: usize,
    /// A later letter in the envelope has the enclosure.
    leaves_enclosure: bool,
}

impl SharedEnvelope {
    pub(super) fn mark(self, letter: &mut Letter) {
        letter.note_place_in_envelope(self.position, self.letters);
        if self.leaves_enclosure {
            letter.enclosure = None;
        }
    }
}

pub(super) fn share<F>(letters: &mut [Planned<F>]) {
    let mut envelopes: IndexMap<(String, String), Vec<&mut Planned<F>>> = IndexMap::new();
    for letter in letters {
        envelopes.entry((letter.id.clone(), letter.address.clone())).or_default().push(letter);
    }
    for (envelope, number) in envelopes.into_values().filter(|envelope| envelope.len() > 1).zip(1..) {
        let letters = envelope.len();
        let last_enclosure = envelope.iter().rposition(|letter| letter.has_enclosure);
        for (index, letter) in envelope.into_iter().enumerate() {
            let (position, leaves_enclosure) = (index + 1, Some(index) != last_enclosure);
            letter.envelope = Some(SharedEnvelope { number, position, letters, leaves_enclosure });
            letter.has_enclosure &= !leaves_enclosure;
            // It was packed without its place in the envelope.
            letter.packed = None;
            let marked = format!("{} {position} {letters} {leaves_enclosure}", letter.text_checksum);
            letter.text_checksum = checksum(marked.as_bytes());
        }
    }
}

/// The letters of each envelope, in postal order.
pub fn in_postal_order<F>(letters: &[Planned<F>]) -> Vec<Vec<&Planned<F>>> {
    let number = |letter: &Planned<F>| letter.envelope.map(|envelope| envelope.number);
    let mut sorted: Vec<&Planned<F>> = letters.iter().collect();
    sorted.sort_by_key(|letter| (&letter.postal_order, &letter.id, number(letter)));
    sorted
        .chunk_by(|one, next| number(one).is_some() && number(one) == number(next))
        .map(<[_]>::to_vec)
        .collect()
}

/// The sheets of paper in each envelope, from those of each letter.
pub fn sheets_in_envelopes<F>(letters: &[Planned<F>], sheets: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut single, mut shared) = (Vec::new(), IndexMap::new());
    for (letter, sheets) in letters.iter().zip(sheets) {
        match letter.envelope {
            Some(envelope) => *shared.entry(envelope.number).or_default() += sheets,
            None => single.push(sheets),
        }
    }
    single.into_iter().chain(shared.into_values()).collect()
}
