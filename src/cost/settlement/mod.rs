//! Settles a corrected version with one customer. Each version charges them by its own terms.

mod account;
mod history;
mod positions;

use std::cell::OnceCell;

use jiff::civil::Date;
use num_traits::One;
use rust_decimal::Decimal;

use super::{Cost, Customer, Stretch, is_for_consumption, within};
use crate::calc::PriceList;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::{Choice, Remedy, messages};
use crate::number::Exact;
use crate::tariff::Tariff;
use account::{Account, Amounts, NOTHING};

pub use account::{Entry, Verdict};
pub use history::{Contracts, EarlierSettlement, History, Party, PricedVersion, SettleApart};
pub use positions::PositionChange;

#[derive(Clone)]
pub struct Settling<'t> {
    /// The tariff in whose names and units customers are given.
    pub names: &'t Tariff,
    pub history: History<'t>,
    pub waives_charges: bool,
    /// What the list's consumption is that of, if the user has said.
    pub consumption: Option<Consumption>,
    /// The quantities whose column is headed as a year's, each with that header.
    pub annual_columns: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Consumption {
    OfTheTime,
    OfAYear,
}

/// The figures of one customer that a run reports.
#[derive(Clone, Debug)]
pub struct Settlement {
    pub from: Date,
    pub to: Date,
    /// The version that they last heard of.
    pub last: usize,
    /// What they have paid, and what the time costs now.
    pub old_net: Decimal,
    pub new_net: Decimal,
    pub entry: Entry,
    /// The amount rests on how consumption is spread over the year.
    pub splits_consumption: bool,
}

/// All that a letter needs.
pub struct Settled<'a, 't> {
    pub figures: Settlement,
    pub old: Cost<'t>,
    pub new: Cost<'t>,
    /// The prices of the first affected day, as the customer last heard of them and as they are now.
    pub old_prices: &'a PriceList<'t>,
    pub new_prices: &'a PriceList<'t>,
    /// Those of the versions that moved this customer's cost.
    pub reasons: Vec<&'a str>,
    /// The share of a year's consumption that was charged, where the list gives a year's.
    pub share_of_year: Option<Exact>,
}

impl Settlement {
    /// What the verdict is about, whether or not it is charged.
    pub fn gross(&self) -> Decimal {
        account::gross(&self.entry.parts)
    }

    pub fn is_billed(&self) -> bool {
        matches!(self.entry.verdict, Verdict::Credit | Verdict::Charge)
    }

    /// A credit is negative.
    pub fn due(&self) -> Decimal {
        if self.is_billed() { self.gross() } else { NOTHING }
    }
}

/// Gross, over all letters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    pub credits: Decimal,
    pub charges: Decimal,
    pub waived: Decimal,
}

impl Totals {
    pub fn of<'a>(settlements: impl Iterator<Item = &'a Settlement>) -> Self {
        let mut totals = Self { credits: NOTHING, charges: NOTHING, waived: NOTHING };
        for settlement in settlements {
            let side =
                if settlement.due() < Decimal::ZERO { &mut totals.credits } else { &mut totals.charges };
            *side += settlement.due().abs();
            totals.waived += settlement.entry.newly_waived;
        }
        totals
    }
}

impl<'t> Settling<'t> {
    /// `None` for a customer who was not supplied in the affected time, or whose cost stays as they last heard.
    pub fn settle(
        &self,
        party: Party,
        customer: &Customer,
        (supply_from, supply_to): (Option<Date>, Option<Date>),
    ) -> Outcome<Option<Settled<'_, 't>>> {
        let versions = &self.history.versions;
        let latest = versions.len() - 1;
        let own_time = |version: usize| within(&versions[version].stretches, supply_from, supply_to);
        let time = own_time(latest);
        let (Some(start), Some(end)) = (time.first(), time.last()) else { return Ok(None) };
        let share = &start.shares.of_consumption_in_all;
        if !share.is_one() {
            self.check_consumption(customer, start.from, end.to)?;
        }
        let costs: Vec<OnceCell<Outcome<Cost<'t>>>> = versions.iter().map(|_| OnceCell::new()).collect();
        let cost = |version: usize| {
            costs[version]
                .get_or_init(|| self.cost(version, own_time(version), customer))
                .as_ref()
                .map_err(Clone::clone)
        };
        let amounts = |version: usize| cost(version).map(Amounts::of);
        let same =
            |a: usize, b: usize| a == b || amounts(a).ok().zip(amounts(b).ok()).is_some_and(|(a, b)| a == b);

        let new = amounts(latest)?;
        let path = self.history.path(Some(party), (start.from, end.to), &same)?;
        let mut account = Account::billed(amounts(path.billed)?, cost(latest)?.is_worked_gross());
        for earlier in &path.settlements {
            account.settle(&amounts(earlier.version)?, earlier.waives_charges)?;
        }
        let old_net = account.paid.net();
        let entry = account.settle(&new, self.waives_charges)?;
        if same(path.last(), latest) || (entry.verdict == Verdict::Even && entry.newly_waived.is_zero()) {
            return Ok(None);
        }

        let (mut reasons, mut before) = (Vec::new(), path.last());
        for (index, version) in versions.iter().enumerate().skip(before + 1) {
            if !version.stretches.is_empty() && !same(before, index) {
                reasons.extend(version.reason.as_deref().filter(|reason| !reasons.contains(reason)));
                before = index;
            }
        }
        if reasons.is_empty() {
            reasons.extend(versions[latest].reason.as_deref());
        }
        let share_of_year =
            (self.consumption == Some(Consumption::OfAYear) && !share.is_one()).then(|| share.clone());
        let (new_cost, tariff) = (cost(latest)?, start.prices.tariff);
        let has_consumption = new_cost.slices().any(|(_, slice)| is_for_consumption(tariff, slice.row));
        let figures = Settlement {
            from: start.from,
            to: end.to,
            last: path.last(),
            old_net,
            new_net: new.net(),
            entry,
            splits_consumption: (has_consumption && share_of_year.is_some())
                || new_cost.consumption_split(tariff).is_some(),
        };
        Ok(Some(Settled {
            figures,
            old: cost(path.last())?.clone(),
            new: new_cost.clone(),
            old_prices: &versions[path.last()].stretches[0].prices,
            new_prices: &versions[latest].stretches[0].prices,
            reasons,
            share_of_year,
        }))
    }

    fn cost(&self, version: usize, mut time: Vec<Stretch<'t>>, customer: &Customer) -> Outcome<Cost<'t>> {
        let number = self.history.versions[version].number;
        if time.is_empty() {
            return Err(Diagnostic::error(VersionLacksDays { number }).into());
        }
        if self.consumption == Some(Consumption::OfAYear) {
            time.iter_mut().for_each(|stretch| stretch.shares.of_consumption_in_all = Exact::one());
        }
        Cost::of_stretches(self.names, &time, customer).map_err(|faults| {
            let tariff = time[0].prices.tariff;
            // A published version cannot be given the row that the usual hint asks for.
            for (category, option) in &customer.seen_by(self.names, tariff).categories {
                if !tariff.categories[category].options.contains_key(option) {
                    let (category, option) = (category.clone(), option.clone());
                    return Diagnostic::error(VersionLacksOption { number, category, option }).into();
                }
            }
            faults
        })
    }

    /// A year's consumption must not pass for that of other days.
    fn check_consumption(&self, customer: &Customer, from: Date, to: Date) -> Result<(), Diagnostic> {
        if self.consumption == Some(Consumption::OfAYear) {
            return Ok(());
        }
        for (name, quantity) in self.names.given_quantities().filter(|(_, quantity)| quantity.accumulates) {
            let annual_header = self.annual_columns.iter().find(|(column, _)| column == name);
            let fault = match (customer.quantities.get(name), annual_header) {
                (Some(given), Some((_, header))) if !given.is_zero() && self.consumption.is_none() => {
                    Diagnostic::error(AnnualColumn { header: header.clone(), from, to })
                }
                (None, _) if quantity.default.is_some_and(|default| !default.is_zero()) => {
                    Diagnostic::error(AnnualDefault { name: name.clone(), from, to })
                }
                _ => continue,
            };
            return Err(fault.hint(SayWhichConsumption {}));
        }
        Ok(())
    }
}

messages! {
    AnnualColumn { header: String, from: Date, to: Date } {
        en: "`{header}` is headed as a year's consumption, but the time to settle is {from} to {to}";
        de: "`{header}` ist als Verbrauch eines Jahres überschrieben, auszugleichen ist aber die Zeit vom {from} bis \
            {to}";
    }
    AnnualDefault { name: String, from: Date, to: Date } {
        en: "`{name}` is empty, and its default is a year's consumption, not that of {from} to {to}";
        de: "`{name}` ist leer, und die Vorgabe ist der Verbrauch eines Jahres, nicht der vom {from} bis {to}";
    }
    SayWhichConsumption {} {
        en: "say what the list holds: --consumption year splits it by the tariff's rule, --consumption time takes it \
            as it is";
        de: "Sagen Sie, was die Liste enthält: --consumption year teilt den Verbrauch nach der Regel des Tarifs auf, \
            --consumption time nimmt ihn, wie er ist.";
        form: "Geben Sie an, für welche Zeit die Liste den Verbrauch nennt.";
        remedy: Remedy::Choose(Choice::Consumption);
    }
    VersionLacksOption { number: u32, category: String, option: String } {
        en: "version {number} has no price for {category}={option}, so this customer must be settled by hand";
        de: "Fassung {number} hat keinen Preis für {category}={option}. Gleichen Sie diesen Kunden von Hand aus";
    }
    VersionLacksDays { number: u32 } {
        en: "version {number} does not cover all of the time to settle";
        de: "Fassung {number} gilt nicht für die ganze Zeit, die auszugleichen ist";
    }
}
