//! What a name in a formula or a period stands for, and the check that each stands for something.

use std::collections::HashSet;

use jiff::civil::Date;

use super::declared::{Declared, declared};
use super::keys::{GrossFrom, PeriodKeys};
use super::{Price, Row, Tariff, Value};
use crate::diagnostic::{Diagnostic, Place, Placed, Report};
use crate::formula::{Expr, Formula, Kind, Operator, Symbol, Weights, weights};
use crate::message::messages;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning<'a> {
    Value(&'a str),
    ValueBase(&'a str),
    /// With the row, if the name gives one.
    Price(&'a str, Option<&'a str>),
    PriceBase(&'a str),
    Quantity(&'a str),
}

impl Tariff {
    pub fn meaning<'a>(&self, name: &'a str) -> Option<Meaning<'a>> {
        let (price, row) = name.split_once('.').map_or((name, None), |(price, row)| (price, Some(row)));
        let owner = |ending: &str| {
            name.strip_suffix(ending)
                .filter(|owner| self.values.contains_key(*owner) || self.prices.contains_key(*owner))
        };
        match owner("0").or_else(|| owner("_0")) {
            _ if self.values.contains_key(name) => Some(Meaning::Value(name)),
            _ if self.prices.contains_key(price) => Some(Meaning::Price(price, row)),
            Some(owner) if self.values.contains_key(owner) => Some(Meaning::ValueBase(owner)),
            Some(owner) => Some(Meaning::PriceBase(owner)),
            None => self.quantities.contains_key(name).then_some(Meaning::Quantity(name)),
        }
    }

    /// The quantities that a row's formula names. With any, its price differs from customer to customer.
    pub fn quantities_in<'f>(&self, row: &'f Row) -> Vec<&'f str> {
        let names =
            row.formula.iter().flat_map(|formula| formula.symbols()).map(|(symbol, _)| symbol.name.as_str());
        names.filter(|name| matches!(self.meaning(name), Some(Meaning::Quantity(_)))).collect()
    }

    /// The shares of a clause that scales its own base price or previous price.
    pub fn weights(&self, price: &Price, formula: &Formula, day: Date) -> Option<Weights> {
        // A value with a base is an index in its own right, however it is composed.
        let definition = |symbol: &Symbol| {
            let value =
                self.values.get(&symbol.name).and_then(|_| self.value_until(&symbol.name, day).last())?;
            value.formula().filter(|_| !symbol.previous && value.base.is_none()).map(|formula| &formula.root)
        };
        weights(&formula.root, &|symbol| self.is_start(price, symbol), &definition)
            .filter(|weights| weights.shares.iter().all(|(name, _)| self.values.contains_key(name)))
    }

    /// Whether `symbol` is the figure that the clause of `price` starts from.
    pub fn is_start(&self, price: &Price, symbol: &Symbol) -> bool {
        match self.meaning(&symbol.name) {
            Some(Meaning::PriceBase(name)) => name == price.name,
            Some(Meaning::Price(name, _)) => name == price.name && symbol.previous,
            _ => false,
        }
    }

    /// Of all versions.
    pub fn all_rows(&self) -> impl Iterator<Item = (&Price, &Row)> {
        self.prices.values().flatten().flat_map(|price| price.rows.iter().map(move |row| (price, row)))
    }

    fn has_base(&self, name: &str) -> bool {
        self.broken.contains(name)
            || self.values.get(name).into_iter().flatten().any(|value| value.base.is_some())
            || self
                .prices
                .get(name)
                .into_iter()
                .flatten()
                .flat_map(|price| &price.rows)
                .any(|row| row.base.is_some())
    }

    /// Checks the id of a row, or with `whole` also the name of a price with rows.
    pub fn check_price_id(&self, id: &str, place: &Place, whole: bool) -> Result<(), Diagnostic> {
        let name = id.split_once('.').map_or(id, |(name, _)| name);
        let mut rows = self.prices.get(name).into_iter().flatten().flat_map(|price| &price.rows);
        if self.broken.contains(name) || rows.any(|row| row.id == id || (whole && name == id)) {
            return Ok(());
        }
        let message = if self.prices.contains_key(id) {
            format!("`{id}` has rows; name one")
        } else {
            format!("unknown price `{id}`")
        };
        let ids: indexmap::IndexSet<&String> = self.all_rows().map(|(_, row)| &row.id).collect();
        Err(Diagnostic::error(message).at(place).suggest(id, ids))
    }

    pub(super) fn check_names(&mut self, report: &mut Report) {
        let mut broken = Vec::new();
        let mut note = |name: &String, faults: Vec<Diagnostic>| {
            broken.extend((!faults.is_empty()).then(|| name.clone()));
            faults.into_iter().for_each(|fault| report.push(fault));
        };
        for value in self.values.values().flatten() {
            note(&value.name, self.declaration_fault(&value.name, &value.place).into_iter().collect());
            note(
                &value.name,
                value.formula().map(|formula| self.formula_faults(formula, None)).unwrap_or_default(),
            );
        }
        for (price, row) in self.all_rows() {
            note(&price.name, self.declaration_fault(&price.name, &price.place).into_iter().collect());
            note(
                &price.name,
                row.formula
                    .as_ref()
                    .map(|formula| self.formula_faults(formula, Some((price, row))))
                    .unwrap_or_default(),
            );
            note(&price.name, self.gross_parts_fault(price, row).into_iter().collect());
            note(&price.name, self.component_faults(row));
        }
        self.broken.extend(broken);

        let before = report.error_count();
        self.timeline.entries.iter().for_each(|entry| self.check_period(entry, report));
        self.check_value_changes(report);
        self.has_sound_periods &= report.error_count() == before;
        for price in self.prices.values().flatten() {
            report.keep(self.check_limit(price));
        }
        for discount in self.discounts.values().chain(self.surcharges.values()) {
            for name in &discount.prices {
                report.keep(declared(Declared::Price, name, &name.place, &self.prices));
            }
        }
    }

    fn check_limit(&self, price: &Price) -> Result<(), Diagnostic> {
        for name in price.limit.iter().flat_map(|limit| &limit.prices) {
            let versions = declared(Declared::Price, name, &name.place, &self.prices)?;
            let comes_later =
                self.prices.get_index_of(name.as_str()) >= self.prices.get_index_of(&price.name);
            let (id, other) = (price.name.clone(), name.value.clone());
            if comes_later && versions.iter().any(|other| other.limit.is_some()) {
                return Err(Diagnostic::error(LimitOnLaterLimit { id, other })
                    .at(&name.place)
                    .hint(OrderLimits {}));
            }
            if !versions.is_empty() && versions.iter().all(|other| !other.billed || other.once != price.once)
            {
                let fault = Diagnostic::error(LimitOnOtherBill { id, other });
                return Err(fault.at(&name.place).hint(NamePricesOfOneBill {}));
            }
        }
        Ok(())
    }

    fn declaration_fault(&self, name: &str, place: &Place) -> Option<Diagnostic> {
        let message = match name.strip_suffix('0') {
            _ if name.is_empty() || name.contains('.') => format!("the name `{name}` is empty or has a dot"),
            _ if self.values.contains_key(name) && self.prices.contains_key(name) => {
                format!("`{name}` is both a value and a price")
            }
            Some(owner) if self.has_base(owner) && !self.broken.contains(owner) => {
                format!("`{name}` is already the base of `{owner}`")
            }
            _ => return None,
        };
        Some(Diagnostic::error(message).at(place).hint("choose another name"))
    }

    fn formula_faults(&self, formula: &Formula, owner: Option<(&Price, &Row)>) -> Vec<Diagnostic> {
        let symbols = formula.symbols().into_iter().filter_map(|(symbol, expr)| {
            let (name, place) = (&symbol.name, formula.place_of(expr));
            let fault = |message: String| Diagnostic::error(message).at(&place);
            match self.meaning(name) {
                None => Some(self.unknown_symbol(name).at(&place)),
                Some(Meaning::ValueBase(of) | Meaning::PriceBase(of)) if !self.has_base(of) => Some(
                    fault(format!("unknown symbol `{name}`: `{of}` has no base"))
                        .hint(format!("add `base = …` to `{of}`")),
                ),
                Some(Meaning::PriceBase(of)) if self.is_on_other_side(of, owner) => {
                    let fault = Diagnostic::error(BaseOnOtherSideOfVat { name: name.clone() });
                    Some(fault.at(&place).hint(SetBothAlike {}))
                }
                Some(Meaning::Price(_, Some(_))) => self.check_price_id(name, &place, false).err(),
                Some(Meaning::Quantity(_)) if owner.is_none() || symbol.previous => Some(
                    fault(format!("`{name}` is a customer's quantity"))
                        .hint("it can stand only in a price's own formula, and not in prev()"),
                ),
                _ => None,
            }
        });
        let sums = formula.root.parts().into_iter().filter_map(|part| self.sum_fault(formula, part));
        symbols.chain(sums).collect()
    }

    /// Whether the base of the price `name` is gross in a net formula, or net in a gross one.
    fn is_on_other_side(&self, name: &str, owner: Option<(&Price, &Row)>) -> bool {
        let is_gross = owner.is_some_and(|(_, row)| row.is_gross);
        let mut rows =
            self.prices[name].iter().flat_map(|price| &price.rows).filter(|row| row.base.is_some());
        !self.broken.contains(name) && rows.all(|row| row.is_gross != is_gross)
    }

    fn unknown_symbol(&self, name: &str) -> Diagnostic {
        let declared = self.values.keys().chain(self.prices.keys());
        let bases = declared.clone().filter(|name| self.has_base(name)).map(|name| format!("{name}0"));
        Diagnostic::error(format!("unknown symbol `{name}`"))
            .suggest(name, declared.cloned().chain(bases).chain(self.quantities.keys().cloned()))
    }

    /// Prices that are added as they stand must have one unit. With a factor, the user is converting.
    fn sum_fault(&self, formula: &Formula, sum: &Expr) -> Option<Diagnostic> {
        let Kind::Binary(Operator::Plus | Operator::Minus, left, right) = &sum.kind else { return None };
        let unit_of = |term: &Expr| {
            let name = &term.symbol()?.name;
            let Meaning::Price(price, _) = self.meaning(name)? else { return None };
            let [price] = self.prices[price].as_slice() else { return None };
            Some(price.rows.iter().find(|row| row.id == *name).map_or(&price.unit, |row| &row.unit))
        };
        let (first, second) = (left.terms().into_iter().find(|term| unit_of(term).is_some())?, &**right);
        let (one, other) = (unit_of(first)?, unit_of(second)?);
        (one != other).then(|| {
            Diagnostic::error(format!("the units do not fit: {one} and {other} are added"))
                .beside(&formula.place_of(second), other.to_string())
                .beside(&formula.place_of(first), one.to_string())
                .hint("convert one with a factor; 10 EUR/MWh are 1 ct/kWh")
        })
    }

    fn gross_parts_fault(&self, price: &Price, row: &Row) -> Option<Diagnostic> {
        let is_price = |term: &&Expr| {
            term.symbol().is_some_and(|symbol| {
                !symbol.previous && matches!(self.meaning(&symbol.name), Some(Meaning::Price(..)))
            })
        };
        let adds_prices =
            row.formula.as_ref().is_some_and(|formula| formula.root.terms().iter().all(is_price));
        (price.rounding.gross_from == GrossFrom::GrossParts && !adds_prices).then(|| {
            Diagnostic::error(format!(
                "`{}` takes its gross price from parts, but is no sum of prices",
                row.id
            ))
            .at(&row.place)
            .hint("`gross_from = \"gross-parts\"` belongs on a price with a formula like \"AP + EP\"")
        })
    }

    fn check_period(&self, entry: &PeriodKeys, report: &mut Report) {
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
            report.push(
                Diagnostic::error(format!("`{id}` stands under both `prices` and `applied`"))
                    .at(&net.place)
                    .hint("keep one"),
            );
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
            report.push(
                Diagnostic::error("values can be held only at an earlier period")
                    .at(&hold.at.place)
                    .hint("name a day before `from`"),
            );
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
            None if self.broken.contains(id.split_once('.').map_or(id, |(name, _)| name)) => Ok(()),
            None => Err(Diagnostic::error(format!("`{id}` does not exist on {}", entry.from.value))
                .at(&net.place)
                .hint("check the dates of the price and of its changes")),
        }
    }

    /// Values are read on adjustment dates, so a change between two of them would wait unnoticed.
    fn check_value_changes(&self, report: &mut Report) {
        let timeline = &self.timeline;
        let of_prices = self.all_rows().filter_map(|(_, row)| row.formula.as_ref());
        let formulas = of_prices.chain(self.values.values().flatten().filter_map(Value::formula));
        let named: HashSet<&str> = formulas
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
                let hint =
                    "move the change to the start of a period, or add a period that starts on this day";
                report.push(
                    Diagnostic::error(format!("no price is adjusted on {}", from.value))
                        .at(&from.place)
                        .hint(hint),
                );
            }
        }
    }
}

messages! {
    LimitOnLaterLimit { id: String, other: String } {
        en: "`{id}` depends on `{other}`, which is a floor, cap or reduction that does not stand before it";
        de: "`{id}` hängt von `{other}` ab. Das ist selbst eine Grenze oder Minderung und steht nicht davor";
    }
    OrderLimits {} {
        en: "write such prices in the order in which they are applied";
        de: "Schreiben Sie solche Preise in der Reihenfolge, in der sie angewendet werden.";
    }
    LimitOnOtherBill { id: String, other: String } {
        en: "`{id}` depends on `{other}`, which is never charged with it";
        de: "`{id}` hängt von `{other}` ab, doch beide werden nie zusammen berechnet";
    }
    NamePricesOfOneBill {} {
        en: "name only prices that are billed, and that have the same `once`";
        de: "Nennen Sie nur Preise, die berechnet werden und bei `once` übereinstimmen.";
    }
    BaseOnOtherSideOfVat { name: String } {
        en: "of `{name}` and this formula, one is net and the other gross";
        de: "`{name}` und diese Formel passen nicht zusammen: Eines ist netto, das andere brutto";
    }
    SetBothAlike {} {
        en: "give both prices `includes_vat = true`, or neither";
        de: "Geben Sie beiden Preisen `includes_vat = true` oder keinem.";
    }
}
