//! Each figure with its origin. `explain` and the worked formulas in documents both read this.

use std::collections::HashMap;
use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::UnitPrice;
use crate::diagnostic::{Diagnostic, Place};
use crate::formula::{Expr, Formula, Symbol};
use crate::number::{Exact, exact};
use crate::series::Reading;
use crate::tariff::{Price, Row, Schedule, Value};

/// What a symbol stood for in one calculation.
#[derive(Clone, Debug)]
pub struct Term<'t> {
    pub subject: Subject<'t>,
    pub exact: Exact,
    /// With its places, where it was typed or rounded.
    pub decimal: Option<Decimal>,
    /// Before `places` rounded it.
    pub unrounded: Option<Exact>,
    pub origin: Origin<'t>,
    /// The adjustment that it belongs to.
    pub date: Date,
    pub index_base: Option<String>,
    pub provisional: bool,
    /// How many formulas of values build on each other to give it.
    pub(super) depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Subject<'t> {
    Value(&'t Value),
    ValueBase(&'t Value),
    Price(&'t Price, &'t Row),
    PriceBase(&'t Price, &'t Row),
}

#[derive(Clone, Debug)]
pub enum Origin<'t> {
    Typed(&'t Place),
    /// Given on the command line.
    Assumed,
    YearTable(&'t Place),
    Count(Schedule),
    Series(Reading),
    Formula(Calculation<'t>),
    /// An earlier period's value, used instead of the current one.
    Held(Arc<Term<'t>>),
    Rebased(Arc<Term<'t>>, Conversion<'t>),
    /// Another price, which has its own trace.
    Price,
    /// The same, in the formula of a price that is set gross.
    GrossPrice,
}

/// How a figure got onto a new index base.
#[derive(Clone, Debug)]
pub enum Conversion<'t> {
    LongSeries(Arc<Term<'t>>),
    /// With the old and the new series' readings, where they gave the factor.
    Link {
        factor: Exact,
        overlap: Option<Box<[Reading; 2]>>,
    },
}

#[derive(Clone, Debug)]
pub struct Input<'t> {
    pub symbol: &'t Symbol,
    pub term: Arc<Term<'t>>,
}

#[derive(Clone, Debug)]
pub struct Calculation<'t> {
    pub formula: &'t Formula,
    pub inputs: Vec<Input<'t>>,
    pub result: Exact,
}

/// The net price of one row in one period.
#[derive(Clone, Debug)]
pub struct Net<'t> {
    pub decimal: Decimal,
    /// Before rounding.
    pub exact: Exact,
    /// The gross price, if that is what was typed or calculated. The net price is then its quotient.
    pub set_gross: Option<Decimal>,
    /// The price stays as it was, because the result under `waiver` is less than this many per cent away.
    pub threshold: Option<Decimal>,
    pub calculation: Option<Calculation<'t>>,
    pub typed: Option<&'t Place>,
    pub waiver: Option<Waiver<'t>>,
    pub provisional: bool,
}

/// What the clause gives in full, where another price is charged.
#[derive(Clone, Debug)]
pub struct Waiver<'t> {
    /// Gross, if the price is set gross.
    pub decimal: Decimal,
    pub calculation: Calculation<'t>,
}

impl<'t> Term<'t> {
    pub(super) fn new(subject: Subject<'t>, exact: Exact, origin: Origin<'t>, date: Date) -> Self {
        Self {
            subject,
            exact,
            decimal: None,
            unrounded: None,
            origin,
            date,
            index_base: None,
            depth: 0,
            provisional: false,
        }
    }

    pub(super) fn typed(subject: Subject<'t>, decimal: Decimal, origin: Origin<'t>, date: Date) -> Self {
        Self { decimal: Some(decimal), ..Self::new(subject, exact(decimal), origin, date) }
    }

    pub fn calculation(&self) -> Option<&Calculation<'t>> {
        if let Origin::Formula(calculation) = &self.origin { Some(calculation) } else { None }
    }

    /// The series values behind it, also through a hold or a long series.
    pub fn reading(&self) -> Option<&Reading> {
        match &self.origin {
            Origin::Series(reading) => Some(reading),
            Origin::Held(term) | Origin::Rebased(_, Conversion::LongSeries(term)) => term.reading(),
            _ => None,
        }
    }
}

impl<'t> Input<'t> {
    /// The calculation behind it, unless that belongs to the period before.
    pub fn calculation(&self) -> Option<&Calculation<'t>> {
        self.term.calculation().filter(|_| !self.symbol.previous)
    }

    /// `inputs` and those of their own formulas, each once and after those it needs.
    pub fn with_nested<'a>(inputs: impl IntoIterator<Item = &'a Self>) -> Vec<&'a Self> {
        let mut gathered = Gathered::default();
        inputs.into_iter().for_each(|input| gathered.add(input));
        gathered.in_order
    }

    /// It is the same figure, of the same row and time.
    fn repeats(&self, other: &Self) -> bool {
        let is_same_row = match (self.term.subject, other.term.subject) {
            (Subject::Price(_, a), Subject::Price(_, b))
            | (Subject::PriceBase(_, a), Subject::PriceBase(_, b)) => a.id == b.id,
            _ => true,
        };
        let is_same_time =
            self.term.date == other.term.date || matches!(self.term.subject, Subject::ValueBase(_));
        is_same_row && is_same_time && self.term.exact == other.term.exact
    }
}

#[derive(Default)]
struct Gathered<'a, 't> {
    in_order: Vec<&'a Input<'t>>,
    by_symbol: HashMap<&'t Symbol, Vec<&'a Input<'t>>>,
}

impl<'a, 't> Gathered<'a, 't> {
    fn add(&mut self, input: &'a Input<'t>) {
        if self
            .by_symbol
            .get(input.symbol)
            .is_some_and(|known| known.iter().any(|other| input.repeats(other)))
        {
            return;
        }
        for inner in input.calculation().into_iter().flat_map(|calculation| &calculation.inputs) {
            self.add(inner);
        }
        self.by_symbol.entry(input.symbol).or_default().push(input);
        self.in_order.push(input);
    }
}

impl Calculation<'_> {
    /// The result with other numbers for some symbols.
    pub fn with(&self, replaced: &dyn Fn(&Symbol) -> Option<Exact>) -> Result<Exact, Diagnostic> {
        evaluate(self.formula, &self.inputs, replaced)
    }

    /// What one part of the formula came to.
    pub fn part(&self, expr: &Expr) -> Option<Exact> {
        expr.evaluate(&|symbol| lookup(&self.inputs, symbol)).ok()
    }

    pub fn input(&self, symbol: &Symbol) -> Option<&Input<'_>> {
        self.inputs.iter().find(|input| input.symbol == symbol)
    }

    pub fn is_provisional(&self) -> bool {
        self.inputs.iter().any(|input| input.term.provisional)
    }
}

impl<'t> Net<'t> {
    /// The figure that was typed or calculated, be it net or gross.
    pub fn stated(&self) -> Decimal {
        self.set_gross.unwrap_or(self.decimal)
    }

    /// For a price that is set gross: its stated figure, with the net price at this rate of VAT.
    pub(super) fn without_vat(&self, price: &Price, row: &Row, rate: Decimal) -> Result<Self, Diagnostic> {
        let unit = UnitPrice::of_stated(price, row, self.stated(), rate)?;
        Ok(Self { decimal: unit.net, exact: unit.charged, set_gross: Some(unit.gross), ..self.clone() })
    }

    /// The calculations that a document shows for it.
    pub fn calculations(&self) -> impl Iterator<Item = &Calculation<'t>> {
        self.calculation.iter().chain(self.waiver.iter().map(|waiver| &waiver.calculation))
    }
}

pub(super) fn evaluate(
    formula: &Formula,
    inputs: &[Input],
    replaced: &dyn Fn(&Symbol) -> Option<Exact>,
) -> Result<Exact, Diagnostic> {
    let result = formula.root.evaluate(&|symbol| replaced(symbol).unwrap_or_else(|| lookup(inputs, symbol)));
    result.map_err(|fault| fault.in_formula(&formula.text, &formula.place))
}

fn lookup(inputs: &[Input], symbol: &Symbol) -> Exact {
    let input = inputs.iter().find(|input| input.symbol == symbol);
    input.expect("every symbol is resolved before its formula is evaluated").term.exact.clone()
}
