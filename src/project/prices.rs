//! Prices and costs. They borrow from the tariff, so these jobs take one that is open already.

use jiff::civil::Date;

use super::Project;
use super::tariffs::day_meant;
use crate::calc::{Calculator, PriceList};
use crate::cost::{Cost, Customer, stretches};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::{Choice, Message, Remedy, messages};
use crate::number::parse_number;
use crate::tariff::{Kept, Tariff};

/// One day of a tariff, perhaps with other values than its own.
#[derive(Default)]
pub struct Question {
    pub on: Option<Date>,
    /// Values by name, as typed.
    pub assumed: Vec<(String, String)>,
}

#[derive(Default)]
pub struct CostRequest {
    pub question: Question,
    /// Quantities and categories by name, as typed.
    pub customer: Vec<(String, String)>,
    /// The first and last day to bill, in the place of a year at one day's prices.
    pub time: Option<(Date, Date)>,
    /// The one-off charges, in the place of the recurring ones. Those of the last day count.
    pub once: bool,
}

/// What a cost is for.
pub enum Priced<'t> {
    Year(PriceList<'t>),
    Time { from: Date, to: Date },
    Once(PriceList<'t>),
}

impl Question {
    /// The calculator that answers it, and the day that is meant.
    pub fn calculator<'t>(&self, tariff: &'t Tariff) -> Outcome<(Calculator<'t>, Date)> {
        let on = day_meant(tariff, self.on);
        if self.assumed.is_empty() {
            return Ok((Calculator::new(tariff), on));
        }
        let numbers =
            Report::all(self.assumed.iter().map(|(name, typed)| match parse_number(typed, None) {
                Ok(number) => Ok((name.clone(), number)),
                Err(cause) => Err(Diagnostic::error(BadAssumedValue { name: name.clone(), cause })),
            }))?;
        Ok((Calculator::assuming(tariff, on, &numbers)?, on))
    }
}

impl Project<'_> {
    pub fn prices<'t>(tariff: &'t Tariff, question: &Question) -> Outcome<PriceList<'t>> {
        let (calculator, on) = question.calculator(tariff)?;
        calculator.prices(on)
    }

    pub fn cost<'t>(tariff: &'t Tariff, request: &CostRequest) -> Outcome<(Priced<'t>, Cost<'t>)> {
        let (calculator, on) = request.question.calculator(tariff)?;
        // The customer may be given as today's file names things, or as a kept period did.
        let (first, last) = request.time.unwrap_or((on, on));
        let is_asked_for = |kept: &&Kept| kept.from <= last && kept.to.is_none_or(|to| first <= to);
        let kept = tariff.kept.periods.iter().filter(is_asked_for).map(|kept| &*kept.tariff);
        let all: Vec<&Tariff> = kept.chain([tariff]).collect();
        let names = tariff.answering(last).with_customers_of(all.iter().copied());
        let mut customer = Customer::default();
        Report::all(request.customer.iter().map(|(name, typed)| {
            let knows = |tariff: &&&Tariff| {
                tariff.quantities.contains_key(name) || tariff.categories.contains_key(name)
            };
            match all.iter().find(knows).filter(|_| !knows(&&&names)) {
                Some(other) => customer.set_as_named_in(other, &names, name, typed),
                None => customer.set(&names, name, typed, None),
            }
        }))?;
        if request.once {
            let list = calculator.prices(last)?;
            let cost = Cost::once(&list, &customer.seen_by(&names, list.tariff))?;
            return Ok((Priced::Once(list), cost));
        }
        if let Some((from, to)) = request.time {
            let cost = Cost::of_stretches(&names, &stretches(&calculator, from, to)?, &customer)?;
            return Ok((Priced::Time { from, to }, cost));
        }
        let list = calculator.prices(on)?;
        let cost = Cost::of_year(&list, &customer.seen_by(&names, list.tariff))?;
        Ok((Priced::Year(list), cost))
    }
}

/// Names the tariff and the period of `list`.
pub fn heading(list: &PriceList) -> Message {
    let period = PeriodHeading { title: list.tariff.title.clone(), from: list.from, to: list.to }.into();
    if list.is_provisional() { ProvisionalHeading { period }.into() } else { period }
}

messages! {
    PeriodHeading { title: String, from: Date, to: Option<Date> } {
        en: "{title}, from {from}{}", to.between(" to ", "");
        de: "{title}, gültig ab {from}{}", to.between(" bis ", "");
    }
    ProvisionalHeading { period: Message } {
        en: "{period} (provisional)";
        de: "{period} (vorläufig)";
    }
    BadAssumedValue { name: String, cause: Message } {
        en: "--set {name}: {cause}";
        de: "--set {name}: {cause}";
        form: "{name}: {cause}";
        remedy: Remedy::Choose(Choice::Figure { name: name.clone() });
    }
}
