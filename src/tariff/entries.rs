//! Checks what the written periods say against the prices and values that they name.

use std::collections::HashSet;

use jiff::civil::Date;

use super::declared::{Declared, declared};
use super::keys::PeriodKeys;
use super::read::KeepOne;
use super::{Meaning, Tariff, price_name};
use crate::diagnostic::{Diagnostic, Placed, Report};
use crate::message::messages;

impl Tariff {
    pub(super) fn check_period(&self, entry: &PeriodKeys, report: &mut Report) {
        if let Some(rate) = &entry.vat {
            report.keep(super::vat::checked_rate(rate.value, &rate.place));
        }
        for (name, given) in &entry.values {
            report.keep(declared(Declared::Value, name, &given.place, &self.values));
        }
        for (id, net) in entry.prices.0.iter().chain(&entry.applied.0) {
            report.keep(
                self.check_price_id(id, &net.place, false)
                    .and_then(|()| self.check_typed_price(entry, id, net)),
            );
        }
        for (id, net) in entry.applied.0.iter().filter(|(id, _)| entry.prices.0.contains_key(*id)) {
            report.push(Diagnostic::error(SetAndApplied { id: id.clone() }).at(&net.place).hint(KeepOne {}));
        }
        self.check_printed(entry, report);
        for id in entry.only.iter().flat_map(|only| &only.0) {
            report.keep(self.check_price_id(id, &id.place, true));
        }
        let Some(hold) = &entry.hold else { return };
        for name in &hold.values.0 {
            report.keep(declared(Declared::Value, name, &name.place, &self.values));
        }
        for name in hold.prices.iter().flat_map(|prices| &prices.0) {
            report.keep(declared(Declared::Price, name, &name.place, &self.prices));
        }
        if hold.at.value >= entry.from.value {
            report.push(Diagnostic::error(HeldAtLaterDay {}).at(&hold.at.place).hint(NameEarlierDay {}));
        } else if self.has_sound_periods {
            report.keep(self.timeline.on(hold.at.value).map_err(|fault| fault.at(&hold.at.place)));
        }
    }

    fn check_typed_price(
        &self,
        entry: &PeriodKeys,
        id: &str,
        net: &Placed<rust_decimal::Decimal>,
    ) -> Result<(), Diagnostic> {
        match self.row_on(id, entry.from.value) {
            Some((price, row)) => price.rounding.check_typed(row, net),
            None if self.broken.contains(price_name(id)) => Ok(()),
            None => Err(Diagnostic::error(RowNotThere { id: id.to_owned(), day: entry.from.value })
                .at(&net.place)
                .hint(CheckDatesOfPrice {})),
        }
    }

    /// Values are read on adjustment dates, so a change between two of them would wait unnoticed.
    pub(super) fn check_value_changes(&self, report: &mut Report) {
        let timeline = &self.timeline;
        let named: HashSet<&str> = self
            .formulas()
            .flat_map(|formula| formula.symbols())
            .filter_map(|(symbol, _)| match self.meaning(&symbol.name)? {
                Meaning::Value(name) | Meaning::ValueBase(name) => Some(name),
                _ => None,
            })
            .collect();
        for value in self.values.values().flatten() {
            let Some(from) = &value.from else { continue };
            // A component is read on the first day of each period.
            if !named.contains(value.name.as_str())
                && (self.is_shared(value) || self.is_component(&value.name))
            {
                continue;
            }
            let adjusts = |index: usize| {
                let period = timeline.periods[index];
                let mut own_schedules = self.prices.values().flatten().filter_map(|price| price.schedule);
                period.from == from.value
                    && (period.adjusted == index
                        || own_schedules.any(|own| own.latest(from.value) == Some(from.value)))
            };
            if self.has_sound_periods && timeline.on(from.value).is_ok_and(|index| !adjusts(index)) {
                report.push(
                    Diagnostic::error(NothingAdjustedOn { day: from.value })
                        .at(&from.place)
                        .hint(MoveChangeOrAddPeriod {}),
                );
            }
        }
    }
}

messages! {
    SetAndApplied { id: String } {
        en: "`{id}` stands under both `prices` and `applied`";
        de: "`{id}` steht sowohl unter `prices` als auch unter `applied`";
    }
    HeldAtLaterDay {} {
        en: "values can be held only at an earlier period";
        de: "Werte lassen sich nur auf dem Stand eines früheren Preiszeitraums festhalten";
    }
    NameEarlierDay {} {
        en: "name a day before `from`";
        de: "Nennen Sie einen Tag vor `from`.";
    }
    RowNotThere { id: String, day: Date } {
        en: "`{id}` does not exist on {day}";
        de: "`{id}` gibt es am {day} nicht";
    }
    CheckDatesOfPrice {} {
        en: "check the dates of the price and of its changes";
        de: "Prüfen Sie die Daten des Preises und seiner Änderungen.";
    }
    NothingAdjustedOn { day: Date } {
        en: "no price is adjusted on {day}";
        de: "Am {day} wird kein Preis angepasst";
    }
    MoveChangeOrAddPeriod {} {
        en: "move the change to the start of a period, or add a period that starts on this day";
        de: "Legen Sie die Änderung auf den Beginn eines Preiszeitraums, oder ergänzen Sie einen, der an diesem Tag \
            beginnt.";
    }
}
