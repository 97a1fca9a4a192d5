//! Prices and costs. They borrow from the tariff, so these jobs take one that is open already.

use jiff::civil::Date;

use super::Project;
use super::tariffs::day_meant;
use crate::calc::{Calculator, PriceList};
use crate::cost::{Cost, Customer, stretches};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::{Choice, Message, Remedy, messages};
use crate::number::parse_number;
use crate::tariff::Tariff;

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
}

/// What a cost is for.
pub enum Priced<'t> {
    Year(PriceList<'t>),
    Time { from: Date, to: Date },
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
                Err(cause) => {
                    Err(Diagnostic::error(BadAssumedValue { name: name.clone(), cause: cause.into() }))
                }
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
        let mut customer = Customer::default();
        Report::all(request.customer.iter().map(|(name, typed)| customer.set(tariff, name, typed, None)))?;
        let (calculator, on) = request.question.calculator(tariff)?;
        if let Some((from, to)) = request.time {
            let cost = Cost::of_stretches(tariff, &stretches(&calculator, from, to)?, &customer)?;
            return Ok((Priced::Time { from, to }, cost));
        }
        let list = calculator.prices(on)?;
        let cost = Cost::of_year(&list, &customer)?;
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
        remedy: Remedy::Choose(Choice::Figure { name: name.clone() });
    }
}
