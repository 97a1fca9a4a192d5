//! Computes prices, and keeps the trace of how. Touches neither disk nor clock.

mod bases;
mod causes;
mod components;
mod dates;
mod gaps;
mod kept;
mod list;
mod moment;
mod prices;
mod quoting;
mod trace;
mod values;
mod vat;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use crate::diagnostic::{Diagnostic, Outcome, Place, Report};
use crate::formula::{Formula, Symbol};
use crate::message::messages;
use crate::number::{Exact, MOST_WHOLE_DIGITS, Mode, round};
use crate::tariff::{Meaning, Price, Row, Tariff};
use moment::Moment;

pub use causes::{Cause, Causes, Fuel, Part};
pub use components::Breakdown;
pub use gaps::Gap;
pub use list::{Curve, PriceList, Quote};
pub use prices::NotKnownInPeriod;
pub use trace::{Calculation, Conversion, Input, Net, Origin, Subject, Term, Waiver};
pub use vat::{UnitPrice, gross, vat_changes, vat_in_force_since};

const MOST_NESTED: usize = 200;

/// Results by name and time.
type Memo<When, T> = RefCell<HashMap<(String, When), Outcome<Arc<T>>>>;

/// Works out what is asked for and nothing else, each thing once.
pub struct Calculator<'t> {
    pub tariff: &'t Tariff,
    nets: Memo<usize, Net<'t>>,
    /// By row, period and general rate of VAT.
    quotes: Memo<(usize, Decimal), Quote<'t>>,
    values: Memo<Moment<'t>, Term<'t>>,
    /// What is being worked out, by name and period, outermost first.
    underway: RefCell<Vec<(String, usize, &'t Place)>>,
    /// Periods before this one have been worked out in order.
    settled: Cell<usize>,
    /// For each of the tariff's kept periods, made when it is first asked.
    kept: Vec<OnceCell<Calculator<'t>>>,
    /// Values replaced for a what-if question, and the period they count in.
    assumed: HashMap<String, (usize, Decimal)>,
}

impl<'t> Calculator<'t> {
    pub fn new(tariff: &'t Tariff) -> Self {
        Self {
            tariff,
            nets: RefCell::default(),
            quotes: RefCell::default(),
            values: RefCell::default(),
            underway: RefCell::default(),
            settled: Cell::new(0),
            kept: tariff.kept.periods.iter().map(|_| OnceCell::new()).collect(),
            assumed: HashMap::new(),
        }
    }

    /// Runs `work`, unless that would go round in a circle.
    fn guarded<T>(
        &self,
        name: &str,
        period: usize,
        place: &'t Place,
        work: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<T> {
        {
            let underway = self.underway.borrow();
            if let Some(start) = underway.iter().position(|(other, at, _)| other == name && *at == period) {
                let circle = &underway[start..];
                let names: Vec<&str> = circle.iter().map(|(name, ..)| name.as_str()).chain([name]).collect();
                let fault = Diagnostic::error(FormulasNeedEachOther { circle: names.join(" -> ") });
                let fault = circle.iter().fold(fault, |fault, (_, _, place)| fault.at(place));
                return Err(fault.hint(WritePrev {}).into());
            }
            if underway.len() >= MOST_NESTED {
                return Err(Diagnostic::error(TooManyNested {})
                    .at(place)
                    .hint(GiveLaterStartValue {})
                    .into());
            }
        }
        self.underway.borrow_mut().push((name.to_owned(), period, place));
        let result = work();
        self.underway.borrow_mut().pop();
        result
    }

    fn calculation(
        &self,
        formula: &'t Formula,
        row: Option<(&'t Price, &'t Row)>,
        moment: Moment<'t>,
    ) -> Outcome<Calculation<'t>> {
        let inputs = self.inputs(formula, row, moment)?;
        let result = trace::evaluate(formula, &inputs, &|_| None)
            .map_err(|fault| fault.hint(HappensInPeriod { from: self.start(moment.period) }))?;
        Ok(Calculation { formula, inputs, result })
    }

    /// All symbols of `formula` but for a customer's quantities.
    fn inputs(
        &self,
        formula: &'t Formula,
        row: Option<(&'t Price, &'t Row)>,
        moment: Moment<'t>,
    ) -> Outcome<Vec<Input<'t>>> {
        let symbols = formula.symbols().into_iter();
        let known = symbols
            .filter(|(symbol, _)| !matches!(self.tariff.meaning(&symbol.name), Some(Meaning::Quantity(_))));
        let inputs = Report::all(known.map(|(symbol, expr)| {
            self.term(symbol, &formula.place_of(expr), row, moment).map(|term| Input { symbol, term })
        }))?;
        bases::check(formula, &inputs)?;
        Ok(inputs)
    }

    fn term(
        &self,
        symbol: &'t Symbol,
        place: &Place,
        row: Option<(&'t Price, &'t Row)>,
        now: Moment<'t>,
    ) -> Outcome<Arc<Term<'t>>> {
        let Some(meaning) = self.tariff.meaning(&symbol.name) else {
            return Err(Report::after_earlier_fault());
        };
        let (Meaning::Value(name)
        | Meaning::ValueBase(name)
        | Meaning::Price(name, _)
        | Meaning::PriceBase(name)
        | Meaning::Quantity(name)) = meaning;
        if self.tariff.broken.contains(name) {
            return Err(Report::after_earlier_fault());
        }
        let moment = match now.previous(self.tariff) {
            _ if !symbol.previous => now,
            Some(previous) => previous,
            None => {
                let start = row.map_or("`values = { … }`".into(), |(_, row)| {
                    format!("`prices = {{ {} = … }}`", row.id)
                });
                let fault = NoPeriodBefore { symbol: symbol.to_string(), from: self.start(now.period) };
                return Err(Diagnostic::error(fault).at(place).hint(GiveStartFigures { start }).into());
            }
        };
        match meaning {
            Meaning::Value(_) if symbol.previous => self.carried(self.value(name, moment)?, name, now.date),
            Meaning::Value(_) => self.value(name, moment),
            Meaning::ValueBase(_) => match self.kept_base(name, moment) {
                Some(published) => Ok(published),
                None => self.value_base(self.tariff.value_until(name, moment.date), moment.date),
            },
            Meaning::Price(_, key) => self.price_term(
                self.row_meant(name, key, row, moment.period, place)?,
                symbol,
                row,
                moment,
                place,
            ),
            Meaning::PriceBase(_) => {
                prices::base_term(self.row_meant(name, None, row, moment.period, place)?, moment.date)
            }
            Meaning::Quantity(_) => Err(Report::after_earlier_fault()),
        }
    }

    fn start(&self, period: usize) -> Date {
        self.tariff.timeline.periods[period].from
    }
}

/// Rounds a result, or says that it is out of all proportion.
pub fn rounded(
    value: &Exact,
    places: u32,
    mode: Mode,
    name: &str,
    place: &Place,
) -> Result<Decimal, Diagnostic> {
    round(value, places, mode).ok_or_else(|| {
        Diagnostic::error(ResultTooLarge { name: name.to_owned() }).at(place).hint(CheckItsNumbers {})
    })
}

messages! {
    FormulasNeedEachOther { circle: String } {
        en: "these formulas need each other: {circle}";
        de: "Diese Formeln setzen einander voraus: {circle}";
    }
    WritePrev {} {
        en: "for the figure of the period before, write prev(NAME)";
        de: "Für die Zahl des vorigen Preiszeitraums schreiben Sie prev(NAME).";
    }
    TooManyNested {} {
        en: "more than {MOST_NESTED} formulas build on each other";
        de: "Mehr als {MOST_NESTED} Formeln bauen aufeinander auf";
    }
    GiveLaterStartValue {} {
        en: "give a start value in a later period";
        de: "Geben Sie in einem späteren Preiszeitraum einen Startwert an.";
    }
    HappensInPeriod { from: Date } {
        en: "this happens in the period from {from}";
        de: "Das geschieht im Preiszeitraum ab {from}.";
    }
    NoPeriodBefore { symbol: String, from: Date } {
        en: "`{symbol}` has no period before {from}";
        de: "Für `{symbol}` gibt es keinen Preiszeitraum vor dem {from}";
    }
    GiveStartFigures { start: String } {
        en: "give the first period its start figures, with {start}";
        de: "Geben Sie dem ersten Preiszeitraum seine Startwerte, und zwar mit {start}.";
    }
    ResultTooLarge { name: String } {
        en: "`{name}` comes to more than {MOST_WHOLE_DIGITS} digits";
        de: "`{name}` ergibt eine Zahl mit mehr als {MOST_WHOLE_DIGITS} Stellen";
    }
    CheckItsNumbers {} {
        en: "check the numbers that go into it";
        de: "Prüfen Sie die Zahlen, die darin eingehen.";
    }
}
