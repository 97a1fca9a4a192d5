//! A customer as the tariff sees one: quantities and categories.

use indexmap::IndexMap;
use num_traits::Signed;
use rust_decimal::Decimal;

use crate::calc::rounded;
use crate::diagnostic::{Diagnostic, Outcome, Placed, Report};
use crate::message::{Choice, Figure, Message, Remedy, messages};
use crate::number::{DecimalMark, Exact, Mode, exact, figure, parse_number, whole};
use crate::tariff::{Condition, Named, Quantity, Tariff, Word};

/// Holds what was given. The tariff's defaults stand in for the rest.
#[derive(Clone, Debug, Default)]
pub struct Customer {
    pub quantities: IndexMap<String, Decimal>,
    pub categories: IndexMap<String, String>,
}

impl Customer {
    pub fn example(tariff: &Tariff, given: &Named<Placed<Word>>) -> Outcome<Self> {
        let mut customer = Self::default();
        Report::all(given.iter().map(|(name, typed)| {
            customer
                .set(tariff, name, &typed.text, typed.is_number.then_some(DecimalMark::Point))
                .map_err(|fault| fault.at(&typed.place))
        }))?;
        Ok(customer)
    }

    pub fn set(
        &mut self,
        tariff: &Tariff,
        name: &str,
        typed: &str,
        mark: Option<DecimalMark>,
    ) -> Result<(), Diagnostic> {
        let was_given = if let Some(category) = tariff.categories.get(name) {
            self.categories.insert(name.to_owned(), category.option(name, typed)?).is_some()
        } else if let Some(quantity) = tariff.quantities.get(name) {
            let number = read_quantity(name, quantity, typed, mark)?;
            self.quantities.insert(name.to_owned(), number).is_some()
        } else {
            let known = tariff.given_quantities().map(|(name, _)| name).chain(tariff.categories.keys());
            return Err(Diagnostic::error(NoSuchFigure { name: name.to_owned() }).suggest(name, known));
        };
        if was_given { Err(Diagnostic::error(FigureGivenTwice { name: name.to_owned() })) } else { Ok(()) }
    }

    /// One that is worked out from others is rounded, to be shown.
    pub fn quantity(&self, tariff: &Tariff, name: &str) -> Result<Decimal, Diagnostic> {
        const PLACES: u32 = 3;
        let quantity = &tariff.quantities[name];
        if let Some(formula) = &quantity.formula {
            let amount = self.annual(tariff, name, &whole(1))?;
            return Ok(rounded(&amount, PLACES, Mode::HalfUp, name, &formula.place)?.normalize());
        }
        self.quantities.get(name).copied().or(quantity.default).ok_or_else(|| {
            let hint = GiveQuantity { name: name.to_owned(), unit: quantity.unit.clone() };
            Diagnostic::missing_data(QuantityMissing { name: name.to_owned() }).hint(hint)
        })
    }

    /// Tier bounds and minimums are annual, so consumption that is given for a `share` of a year is scaled to a year.
    pub(super) fn annual(&self, tariff: &Tariff, name: &str, share: &Exact) -> Result<Exact, Diagnostic> {
        let quantity = &tariff.quantities[name];
        let Some(formula) = &quantity.formula else {
            let given = exact(self.quantity(tariff, name)?);
            return Ok(if quantity.accumulates { given / share } else { given });
        };
        let mut inputs = IndexMap::new();
        for input in quantity.inputs() {
            inputs.insert(input, self.annual(tariff, input, share)?);
        }
        let name = name.to_owned();
        let fault = match formula.root.evaluate(&|symbol| inputs[symbol.name.as_str()].clone()) {
            Ok(amount) if !amount.is_negative() => return Ok(amount),
            Ok(amount) => Diagnostic::error(DerivedBelowZero { name, amount: figure(&amount, 3) }),
            Err(cause) => Diagnostic::error(NotDerivable { name, cause: cause.message }),
        };
        let names = inputs.into_keys().map(String::from).collect();
        Err(fault.at(&formula.place).hint(CheckTheseQuantities { names }))
    }

    pub fn option<'a>(&'a self, tariff: &'a Tariff, name: &str) -> Option<&'a String> {
        self.categories.get(name).or(tariff.categories[name].default.as_ref())
    }

    /// A category need not be given when another one already rules the condition out.
    pub fn meets(&self, tariff: &Tariff, condition: &Condition) -> Result<bool, Diagnostic> {
        if condition
            .iter()
            .any(|(name, options)| self.option(tariff, name).is_some_and(|own| !options.contains(own)))
        {
            return Ok(false);
        }
        condition.keys().find(|name| self.option(tariff, name).is_none()).map_or(Ok(true), |name| {
            let options = tariff.categories[name].options.keys().cloned().collect();
            let fault = Diagnostic::error(CategoryMissing { name: name.clone() });
            Err(fault.hint(GiveCategory { name: name.clone(), options }))
        })
    }
}

fn read_quantity(
    name: &str,
    quantity: &Quantity,
    typed: &str,
    mark: Option<DecimalMark>,
) -> Result<Decimal, Diagnostic> {
    let name = name.to_owned();
    if quantity.formula.is_some() {
        let names = quantity.inputs().into_iter().map(String::from).collect();
        return Err(Diagnostic::error(DerivedIsNotGiven { name }).hint(GiveTheseInstead { names }));
    }
    match parse_number(typed, mark) {
        Ok(number) if number >= Decimal::ZERO => Ok(number),
        Ok(_) => Err(Diagnostic::error(NegativeQuantity { name, typed: typed.to_owned() })),
        Err(cause) => Err(Diagnostic::error(QuantityUnreadable { name, cause })),
    }
}

messages! {
    NoSuchFigure { name: String } {
        en: "the tariff has no quantity or category `{name}`";
        de: "Der Tarif kennt weder eine Menge noch ein Merkmal `{name}`";
    }
    FigureGivenTwice { name: String } {
        en: "`{name}` is given twice";
        de: "`{name}` ist zweimal angegeben";
    }
    QuantityUnreadable { name: String, cause: Message } {
        en: "`{name}`: {cause}";
        de: "`{name}`: {cause}";
    }
    NegativeQuantity { name: String, typed: String } {
        en: "`{name}` cannot be negative, but is {typed}";
        de: "`{name}` darf nicht negativ sein, ist aber {typed}";
    }
    QuantityMissing { name: String } {
        en: "the quantity `{name}` is missing";
        de: "Die Menge `{name}` fehlt";
    }
    GiveQuantity { name: String, unit: Option<String> } {
        en: "give {name}=…{}", unit.between(" in ", "");
        de: "Geben Sie {name}=…{} an.", unit.between(" in ", "");
        remedy: Remedy::Choose(Choice::Figure { name: name.clone() });
    }
    CategoryMissing { name: String } {
        en: "the category `{name}` is missing";
        de: "Das Merkmal `{name}` fehlt";
    }
    GiveCategory { name: String, options: Vec<String> } {
        en: "give {name}=… with one of {options}";
        de: "Geben Sie {name}=… an. Zur Wahl stehen: {options}.";
        remedy: Remedy::Choose(Choice::Figure { name: name.clone() });
    }
    DerivedIsNotGiven { name: String } {
        en: "`{name}` is worked out from other quantities, and cannot be given";
        de: "`{name}` wird aus anderen Mengen berechnet und lässt sich nicht angeben";
    }
    GiveTheseInstead { names: Vec<String> } {
        en: "give these instead: {names}";
        de: "Geben Sie stattdessen an: {names}.";
    }
    NotDerivable { name: String, cause: Message } {
        en: "`{name}` cannot be worked out for this customer: {cause}";
        de: "`{name}` lässt sich für diesen Kunden nicht berechnen: {cause}";
    }
    DerivedBelowZero { name: String, amount: Figure } {
        en: "`{name}` cannot be negative, but comes to {amount}";
        de: "`{name}` darf nicht negativ sein, ergibt aber {amount}";
    }
    CheckTheseQuantities { names: Vec<String> } {
        en: "check these quantities: {names}";
        de: "Prüfen Sie diese Mengen: {names}.";
    }
}
