//! The lines of a customer's old and new cost, set against each other.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use super::Settled;
use super::account::NOTHING;
use crate::calc::{PriceList, Subject, Term};
use crate::cost::{Basis, Slice};
use crate::tariff::{Price, Value};

/// One price, discount or surcharge. Amounts are net.
pub struct PositionChange<'a, 't> {
    pub label: &'t str,
    pub old: Decimal,
    pub new: Decimal,
    pub change: Decimal,
    pub old_slices: Vec<(&'t Price, &'a Slice<'t>)>,
    pub new_slices: Vec<(&'t Price, &'a Slice<'t>)>,
}

/// An index or other value that the correction has changed.
pub struct RevisedValue<'a, 't> {
    pub value: &'t Value,
    pub old: &'a Term<'t>,
    pub new: &'a Term<'t>,
}

impl<'t> Settled<'_, 't> {
    /// A position that has been renamed is known by its label.
    pub fn changed_positions(&self) -> Vec<PositionChange<'_, 't>> {
        let mut positions: IndexMap<&str, PositionChange> = IndexMap::new();
        let lines = self
            .new
            .lines
            .iter()
            .map(|line| (true, line))
            .chain(self.old.lines.iter().map(|line| (false, line)));
        for (is_new, line) in lines {
            let is_only_new = |id: &str| self.old.lines.iter().all(|old| old.id != id);
            let renamed =
                positions.iter().find(|(id, position)| position.label == line.label && is_only_new(id));
            let id = renamed
                .filter(|_| !is_new && !positions.contains_key(line.id))
                .map_or(line.id, |(id, _)| *id);
            let position = positions.entry(id).or_insert_with(|| PositionChange {
                label: line.label,
                old: NOTHING,
                new: NOTHING,
                change: NOTHING,
                old_slices: Vec::new(),
                new_slices: Vec::new(),
            });
            let (amount, own_slices) = match is_new {
                true => (&mut position.new, &mut position.new_slices),
                false => (&mut position.old, &mut position.old_slices),
            };
            *amount += line.net;
            if let Basis::Price { price, slices, .. } | Basis::Limit { price, slices, .. } = &line.basis {
                own_slices.extend(slices.iter().map(|slice| (*price, slice)));
            }
            position.change = position.new - position.old;
        }
        positions.into_values().filter(|position| !position.change.is_zero()).collect()
    }

    /// What the customer is now charged at a gross price that they were not charged before.
    pub fn corrected_prices(&self) -> Vec<(&'t Price, &Slice<'t>)> {
        let was_charged = |price: &Price, slice: &Slice| {
            self.old.slices().any(|(other, old)| {
                (other.name == price.name || other.label == price.label)
                    && (old.unit_gross, &old.row.unit) == (slice.unit_gross, &slice.row.unit)
            })
        };
        self.new.slices().filter(|(price, slice)| !was_charged(price, slice)).collect()
    }

    /// Those that the clauses of the customer's corrected prices read.
    pub fn revised_values(&self) -> Vec<RevisedValue<'_, 't>> {
        let mut revised: IndexMap<&str, RevisedValue> = IndexMap::new();
        for (_, slice) in self.corrected_prices() {
            let earlier = values_read(self.old_prices, &slice.row.id);
            for (value, new) in values_read(self.new_prices, &slice.row.id) {
                let old = earlier.iter().find(|(other, _)| other.name == value.name);
                if let Some(&(_, old)) = old.filter(|(_, old)| old.exact != new.exact) {
                    revised.insert(&value.name, RevisedValue { value, old, new });
                }
            }
        }
        revised.into_values().collect()
    }
}

fn values_read<'a, 't>(list: &'a PriceList<'t>, id: &str) -> Vec<(&'t Value, &'a Term<'t>)> {
    let calculation = list.quote(id).and_then(|quote| quote.net.calculation.as_ref());
    let mut values = Vec::new();
    for input in calculation.iter().flat_map(|calculation| &calculation.inputs) {
        if let (Subject::Value(value), false) = (input.term.subject, input.symbol.previous) {
            values.push((value, &*input.term));
        }
    }
    values
}
