//! The numbers that a customer brings, and those that are worked out from them.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::declared::{Declared, declared};
use super::keys::QuantityKeys;
use super::read::KeepOne;
use super::values::TwoRules;
use super::{Named, Tariff, conversion, quantity_unit};
use crate::diagnostic::{Diagnostic, Report};
use crate::formula::Formula;
use crate::message::messages;
use crate::number::Exact;

/// So few can be worked out along every path, however they build on each other.
const MOST_DERIVED: usize = 10;

#[derive(Clone, Debug)]
pub struct Quantity {
    pub label: String,
    pub unit: Option<String>,
    pub default: Option<Decimal>,
    /// It names other quantities only, and never leads back to this one.
    pub formula: Option<Arc<Formula>>,
    /// It adds up over time, as consumption does and capacity does not.
    pub accumulates: bool,
}

impl Quantity {
    fn new(name: &str, keys: QuantityKeys, report: &mut Report) -> Self {
        match &keys.default {
            Some(default) if keys.formula.is_some() => {
                let fault = TwoRules { name: name.to_owned(), first: "default", second: "formula" };
                report.push(Diagnostic::error(fault).at(&default.place).hint(KeepOne {}));
            }
            Some(default) if default.value < Decimal::ZERO => {
                report
                    .push(Diagnostic::error(NegativeDefault {}).at(&default.place).hint(WriteZeroOrMore {}));
            }
            _ => {}
        }
        Self {
            label: keys.label.unwrap_or_else(|| name.to_owned()),
            unit: keys.unit.as_deref().map(quantity_unit),
            default: keys.default.map(|default| default.value),
            formula: keys.formula,
            accumulates: false,
        }
    }

    fn is_in(&self, unit: &str) -> bool {
        self.unit.as_ref().is_some_and(|own| conversion(own, unit).is_some())
    }

    /// The quantities that its formula names.
    pub fn inputs(&self) -> Vec<&str> {
        let symbols = self.formula.iter().flat_map(|formula| formula.symbols());
        symbols.map(|(symbol, _)| symbol.name.as_str()).collect()
    }
}

/// A faulty formula is dropped, so that nothing goes round in a circle later.
pub(super) fn all(keys: Named<QuantityKeys>, report: &mut Report) -> Named<Quantity> {
    let mut quantities: Named<Quantity> =
        keys.into_iter().map(|(name, keys)| (name.clone(), Quantity::new(&name, keys, report))).collect();
    let mut formulas = Vec::new();
    for (name, quantity) in &mut quantities {
        formulas.extend(quantity.formula.take().map(|formula| (name.clone(), formula)));
    }
    if let Some((_, formula)) = formulas.get(MOST_DERIVED) {
        report.push(
            Diagnostic::error(TooManyDerived { most: MOST_DERIVED }).at(&formula.place).hint(JoinFormulas {}),
        );
    }
    for (name, formula) in formulas.into_iter().take(MOST_DERIVED) {
        if report.keep(check_formula(&name, &formula, &quantities)).is_some() {
            quantities[&name].formula = Some(formula);
        }
    }
    quantities
}

fn check_formula(name: &str, formula: &Formula, quantities: &Named<Quantity>) -> Result<(), Diagnostic> {
    for (symbol, expr) in formula.symbols() {
        let place = formula.place_of(expr);
        declared(Declared::Quantity, &symbol.name, &place, quantities)?;
        if symbol.previous {
            return Err(Diagnostic::error(QuantityHasNoPrevious {}).at(&place).hint(NameOtherQuantities {}));
        }
        if rests_on(&symbol.name, name, quantities) {
            let fault = Diagnostic::error(QuantityNeedsItself { name: name.to_owned() });
            return Err(fault.at(&place).hint(NameOtherQuantities {}));
        }
    }
    Ok(())
}

fn rests_on(name: &str, other: &str, quantities: &Named<Quantity>) -> bool {
    name == other || quantities[name].inputs().into_iter().any(|input| rests_on(input, other, quantities))
}

impl Tariff {
    pub fn accumulates(&self, quantity: &str) -> bool {
        self.quantities[quantity].accumulates
    }

    /// Those that are asked of a customer.
    pub fn given_quantities(&self) -> impl Iterator<Item = (&String, &Quantity)> {
        self.quantities.iter().filter(|(_, quantity)| quantity.formula.is_none())
    }

    /// The given quantities in `unit` or a multiple of it, each with how many of its own unit make one `unit`.
    pub fn quantities_measured_in(&self, unit: &str) -> Vec<(&String, Exact)> {
        self.given_quantities()
            .filter_map(|(name, quantity)| Some((name, conversion(unit, quantity.unit.as_ref()?)?)))
            .collect()
    }

    /// Energy accumulates, and so does what a price without a time is charged on, and a volume that gives either.
    pub(super) fn mark_accumulating(&mut self) {
        let timeless = self.all_rows().filter(|(price, row)| !price.once && row.unit.time.is_none());
        let charged: Vec<String> = timeless.filter_map(|(_, row)| row.per.clone()).collect();
        for (name, quantity) in &mut self.quantities {
            quantity.accumulates = quantity.is_in("kWh") || (!quantity.is_in("kW") && charged.contains(name));
        }
        let quantities = &self.quantities;
        let derived: Vec<&String> = quantities
            .iter()
            .filter(|(_, own)| own.accumulates && own.formula.is_some())
            .map(|(name, _)| name)
            .collect();
        let volumes: Vec<String> = quantities
            .iter()
            .filter(|(name, own)| {
                own.is_in("m³") && derived.iter().any(|sum| rests_on(sum, name, quantities))
            })
            .map(|(name, _)| name.clone())
            .collect();
        for name in volumes {
            self.quantities[&name].accumulates = true;
        }
    }
}

messages! {
    NegativeDefault {} {
        en: "a quantity cannot be negative";
        de: "Eine Menge darf nicht negativ sein";
    }
    WriteZeroOrMore {} {
        en: "write 0 or more";
        de: "Schreiben Sie 0 oder mehr.";
    }
    TooManyDerived { most: usize } {
        en: "more than {most} quantities have a formula";
        de: "Mehr als {most} Mengen haben eine Formel";
    }
    JoinFormulas {} {
        en: "join some of them into one formula";
        de: "Fassen Sie einige davon in einer Formel zusammen.";
    }
    QuantityHasNoPrevious {} {
        en: "a customer's quantity has no previous value";
        de: "Die Menge eines Kunden hat keinen Vorwert";
    }
    QuantityNeedsItself { name: String } {
        en: "`{name}` is worked out from itself";
        de: "`{name}` wird aus sich selbst berechnet";
    }
    NameOtherQuantities {} {
        en: "a quantity's formula holds numbers and other quantities, such as \"energy / power\"";
        de: "Verwenden Sie in der Formel einer Menge nur Zahlen und andere Mengen, etwa \"energy / power\".";
    }
}
