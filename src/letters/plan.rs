//! Goes through the whole list before anything is written.

use std::collections::HashSet;

use super::accounting::{Rejection, Tally};
use super::envelopes::{self, SharedEnvelope};
use super::file_name::file_names;
use super::packing::Packed;
use super::{LetterKind, Run, workers};
use crate::cost::Customer;
use crate::customers::{Addressee, Fault, Field, Record};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::{Letter, Recipient};
use crate::files::checksum;
use crate::message::messages;
use crate::render::LetterData;

const WINDOW_LINES: usize = 6;

pub struct Plan<F> {
    pub letters: Vec<Planned<F>>,
    pub rejections: Vec<Rejection>,
    pub warnings: Vec<Rejection>,
    /// The row numbers and ids of those who need no letter.
    pub unaffected: Vec<(usize, String)>,
    pub tally: Tally,
}

pub struct Planned<F> {
    pub(super) index: usize,
    pub row: usize,
    pub id: String,
    pub contract: Option<String>,
    pub name: String,
    pub(super) address: String,
    pub has_enclosure: bool,
    pub envelope: Option<SharedEnvelope>,
    pub file: String,
    pub postal_order: (String, String),
    pub text_checksum: String,
    /// 100,000 whole letters would not fit in memory. Without this, the letter is composed again when it is due.
    pub(super) packed: Option<Packed>,
    pub figures: F,
}

struct Composed<F> {
    addressee: Addressee,
    letter: Option<(Letter, F)>,
    doubts: Vec<Fault>,
}

/// What becomes of one row.
enum Verdict<F> {
    Letter(Box<Planned<F>>, Vec<Fault>),
    Unaffected(Vec<Fault>),
    Rejected(Vec<Fault>),
}

impl<K: LetterKind> Run<'_, K> {
    /// With `only`, rows of other customers and contracts are passed over.
    pub fn plan(&self, only: &[String], shares_envelopes: bool) -> Outcome<Plan<K::Figures>> {
        let list = self.list;
        let is_named = |record: Record, wanted: &str| {
            record.text(&Field::Id) == wanted || record.contract_number() == Some(wanted)
        };
        if let Some(unknown) =
            only.iter().find(|wanted| !list.records().any(|record| is_named(record, wanted)))
        {
            return Err(
                Diagnostic::error(NoSuchCustomer { file: list.name.clone(), id: unknown.clone() }).into()
            );
        }
        let is_asked_for =
            |record: &Record| only.is_empty() || only.iter().any(|wanted| is_named(*record, wanted));
        let mut chosen: Vec<usize> = (0..list.rows.len()).collect();
        if shares_envelopes {
            // A letter tells how many share its envelope, so its proof needs the others.
            let ids: HashSet<&str> =
                list.records().filter(is_asked_for).map(|record| record.text(&Field::Id)).collect();
            chosen.retain(|&index| ids.contains(list.record(index).text(&Field::Id)));
        } else {
            chosen.retain(|&index| is_asked_for(&list.record(index)));
        }
        let files = file_names(list);
        let verdicts =
            workers::map(&chosen, self.jobs, CheckingStep {}, |&index| Ok(self.judge(index, &files[index])))?;
        let tally = Tally { not_asked_for: list.rows.len() - chosen.len(), ..Tally::default() };
        let mut plan = Plan {
            letters: Vec::new(),
            rejections: Vec::new(),
            warnings: Vec::new(),
            unaffected: Vec::new(),
            tally,
        };
        for (index, verdict) in chosen.into_iter().zip(verdicts) {
            let located = |fault: Fault| Rejection::new(list, list.record(index), fault);
            match verdict {
                Verdict::Letter(planned, doubts) => {
                    plan.tally.addressed += 1;
                    plan.letters.push(*planned);
                    plan.warnings.extend(doubts.into_iter().map(located));
                }
                Verdict::Unaffected(doubts) => {
                    plan.tally.unaffected += 1;
                    plan.unaffected
                        .push((list.rows[index].number, list.record(index).text(&Field::Id).to_owned()));
                    plan.warnings.extend(doubts.into_iter().map(located));
                }
                Verdict::Rejected(faults) => {
                    plan.tally.rejected += 1;
                    plan.rejections.extend(faults.into_iter().map(located));
                }
            }
        }
        if shares_envelopes {
            envelopes::share(&mut plan.letters);
        }
        Ok(plan)
    }

    fn judge(&self, index: usize, file: &Result<String, Fault>) -> Verdict<K::Figures> {
        let record = self.list.record(index);
        let (file, Composed { addressee, letter, doubts }) = match (file.clone(), self.compose(record)) {
            (Ok(file), Ok(composed)) => (file, composed),
            (file, composed) => {
                return Verdict::Rejected(
                    file.err().into_iter().chain(composed.err().unwrap_or_default()).collect(),
                );
            }
        };
        let Some((letter, figures)) = letter else { return Verdict::Unaffected(doubts) };
        let LetterData { json, has_enclosure } = LetterData::from(&letter);
        let planned = Planned {
            index,
            row: record.row.number,
            id: record.text(&Field::Id).to_owned(),
            contract: record.contract_number().map(String::from),
            name: addressee.name,
            address: letter.address.join("\n").to_lowercase(),
            has_enclosure,
            envelope: None,
            file,
            postal_order: addressee.postal_order,
            text_checksum: checksum(json.as_bytes()),
            packed: self.packer.as_ref().and_then(|packer| packer.pack(&json)),
            figures,
        };
        Verdict::Letter(Box::new(planned), doubts)
    }

    pub(super) fn data(&self, planned: &Planned<K::Figures>) -> Result<LetterData, Diagnostic> {
        match planned.packed.as_ref().and_then(|packed| self.packer.as_ref()?.unpack(packed)) {
            Some(json) => Ok(LetterData { json, has_enclosure: planned.has_enclosure }),
            None => Ok(LetterData::from(&self.letter(planned)?)),
        }
    }

    pub fn letter(&self, planned: &Planned<K::Figures>) -> Result<Letter, Diagnostic> {
        let Ok(Composed { letter: Some((mut letter, _)), .. }) =
            self.compose(self.list.record(planned.index))
        else {
            return Err(Diagnostic::error(NotComposedAgain { id: planned.id.clone() }));
        };
        if let Some(envelope) = planned.envelope {
            envelope.mark(&mut letter);
        }
        Ok(letter)
    }

    /// Of the whole list, so that a proof and the full run start from the same one.
    pub(super) fn first_letter(&self) -> Option<Letter> {
        (0..self.list.rows.len())
            .find_map(|index| Some(self.compose(self.list.record(index)).ok()?.letter?.0))
    }

    fn compose(&self, record: Record) -> Result<Composed<K::Figures>, Vec<Fault>> {
        let mut doubts: Vec<Fault> = record.check_shape().map_err(|fault| vec![fault])?.into_iter().collect();
        let mut faults = record.damage();
        let damaged: Vec<Option<Field>> = faults.iter().map(|fault| fault.field.clone()).collect();
        for field in record.fields() {
            if let Some(character) = self.press.unprintable(record.text(field)) {
                faults.push(Fault::new(field.clone(), NoFontForCell { character }));
            }
        }
        let mut further = Vec::new();
        let customer = self.customer(record, &mut further);
        let addressed = record
            .addressee(&self.tariff.country())
            .and_then(|addressee| Ok((self.fitted(&addressee).map_err(|fault| vec![fault])?, addressee)));
        let (address, addressee) = match addressed {
            Ok(addressed) if faults.is_empty() && further.is_empty() => addressed,
            other => {
                further.extend(other.err().unwrap_or_default());
                // A damaged cell is named once, for its cause.
                faults.extend(further.into_iter().filter(|fault| !damaged.contains(&fault.field)));
                return Err(faults);
            }
        };
        let recipient =
            Recipient { id: record.text(&Field::Id), record: Some(record), addressee: &addressee, address };
        let letter = self.kind.compose(record, &recipient, &customer)?;
        if let Some((_, figures)) = &letter {
            doubts.extend(addressee.doubts.iter().cloned());
            for (name, quantity) in self.tariff.given_quantities() {
                doubts
                    .extend(record.doubt_thousands(&Field::Quantity(name.clone()), quantity.unit.as_deref()));
            }
            doubts.extend(self.kind.doubt(record, figures));
        }
        Ok(Composed { addressee, letter, doubts })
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
        // A letter names them in the tariff's order, whatever that of the columns.
        customer.quantities.sort_by_cached_key(|name, _| self.tariff.quantities.get_index_of(name));
        customer.categories.sort_by_cached_key(|name, _| self.tariff.categories.get_index_of(name));
        customer
    }

    /// A long name may take a second line. Street and town may not, since sorting machines read them.
    fn fitted(&self, addressee: &Addressee) -> Result<Vec<String>, Fault> {
        let fits = |line: &str| self.press.fits_window(line);
        let mut lines = Vec::new();
        for (field, line) in &addressee.lines {
            if fits(line) {
                lines.push(line.clone());
                continue;
            }
            let may_break = ![Field::Street, Field::City].contains(field);
            let mut halves = line.rmatch_indices(' ').map(|(at, _)| [&line[..at], &line[at + 1..]]);
            match halves.find(|[first, second]| may_break && fits(first) && fits(second)) {
                Some(halves) => lines.extend(halves.map(String::from)),
                None => return Err(Fault::new(field.clone(), LineTooLong { line: line.clone() })),
            }
        }
        if lines.len() > WINDOW_LINES {
            let cause = AddressTooLong { lines: lines.len(), most: WINDOW_LINES };
            return Err(Fault::new(addressee.lines[0].0.clone(), cause));
        }
        Ok(lines)
    }
}

messages! {
    CheckingStep {} {
        en: "checking";
        de: "Prüfen";
    }
    NoSuchCustomer { file: String, id: String } {
        en: "{file} has no customer `{id}`";
        de: "In {file} steht kein Kunde `{id}`";
    }
    NotComposedAgain { id: String } {
        en: "the letter for `{id}` cannot be composed again";
        de: "Der Brief für `{id}` lässt sich nicht erneut erstellen";
    }
    NoFontForCell { character: char } {
        en: "no font has the character `{character}` (U+{:04X})", u32::from(*character);
        de: "Keine Schrift enthält das Zeichen `{character}` (U+{:04X})", u32::from(*character);
    }
    LineTooLong { line: String } {
        en: "`{line}` is too long for the address window";
        de: "`{line}` ist zu lang für das Anschriftenfenster";
    }
    AddressTooLong { lines: usize, most: usize } {
        en: "the address is too long for the window: {lines} lines, where {most} fit";
        de: "Die Anschrift hat {lines} Zeilen, ins Fenster passen nur {most}";
    }
}
