//! The net price of a row: typed, computed, or held below its clause.

use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::moment::Moment;
use super::{Calculation, Calculator, Net, Origin, Subject, Term, Waiver, rounded};
use crate::diagnostic::{Diagnostic, Outcome, Place, Placed, Report};
use crate::formula::Symbol;
use crate::number::exact;
use crate::tariff::keys::{PrevFrom, Status};
use crate::tariff::{Price, Row};

/// A net price that a period gives.
pub(super) enum Given<'t> {
    Outright(&'t Placed<Decimal>),
    Applied(&'t Placed<Decimal>),
}

impl<'t> Calculator<'t> {
    pub(super) fn net(&self, price: &'t Price, row: &'t Row, period: usize) -> Outcome<Arc<Net<'t>>> {
        if let Some(published) = self.kept_net(row, period) {
            return published;
        }
        let key = (row.id.clone(), period);
        if let Some(known) = self.nets.borrow().get(&key) {
            return known.clone();
        }
        let place = row.formula.as_ref().map_or(&row.place, |formula| &formula.place);
        let result = self.guarded(&row.id, period, place, || self.work_out(price, row, period).map(Arc::new));
        self.nets.borrow_mut().insert(key, result.clone());
        result
    }

    fn work_out(&self, price: &'t Price, row: &'t Row, period: usize) -> Outcome<Net<'t>> {
        if self.tariff.broken.contains(&price.name) {
            return Err(Report::default());
        }
        if let Some(lasting) = self.lasting_price(price, row, period)? {
            return Ok(lasting);
        }
        let moment = Moment::of(self.tariff, price, period);
        let round = |value: &crate::number::Exact| {
            rounded(value, price.rounding.places, price.rounding.mode, &row.id, &row.place)
        };
        let typed = |net: &'t Placed<Decimal>| -> Outcome<Net<'t>> {
            let exact = exact(net.value);
            Ok(Net {
                decimal: round(&exact)?,
                exact,
                calculation: None,
                typed: Some(&net.place),
                waiver: None,
                provisional: false,
            })
        };
        let given = self.given(price, row, period);
        let formula = match (&given, &row.net, &row.formula) {
            (Some(Given::Outright(net)), ..) => return typed(net),
            (Some(Given::Applied(net)), _, None) => {
                let message = format!("`{}` has no clause that this price could stay below", row.id);
                return Err(Diagnostic::error(message)
                    .at(&net.place)
                    .hint("give it under `prices` instead")
                    .into());
            }
            (_, Some(net), _) => return typed(net),
            (.., Some(formula)) => formula,
            (.., None) => {
                return Err(Diagnostic::missing_data(format!(
                    "`{}` has no price in the period from {}",
                    row.id,
                    self.start(period)
                ))
                .at(&row.place)
                .hint("give it `net` or `formula`, or set it under `prices` in that period")
                .into());
            }
        };
        if let Some(quantity) = self.tariff.quantities_in(row).first() {
            let message =
                format!("`{}` depends on `{quantity}`, so it has no single price to go on with", row.id);
            return Err(Diagnostic::error(message)
                .at(&formula.place)
                .hint("other formulas and `applied` cannot refer to it")
                .into());
        }
        let in_full = self.calculation(formula, Some((price, row)), moment.without_hold())?;
        let computed = |calculation: Calculation<'t>| -> Outcome<Net<'t>> {
            Ok(Net {
                decimal: round(&calculation.result)?,
                exact: calculation.result.clone(),
                provisional: calculation.is_provisional(),
                calculation: Some(calculation),
                typed: None,
                waiver: None,
            })
        };
        let charged = match given {
            Some(Given::Applied(net)) => Net { provisional: in_full.is_provisional(), ..typed(net)? },
            _ if moment.hold(self.tariff).is_none() => return computed(in_full),
            _ => match self.calculation(formula, Some((price, row)), moment)? {
                held if held.result == in_full.result => return computed(in_full),
                held => computed(held)?,
            },
        };
        Ok(Net { waiver: Some(Waiver { decimal: round(&in_full.result)?, calculation: in_full }), ..charged })
    }

    /// A given price lasts until the price's next adjustment or change.
    pub(super) fn given(&self, price: &'t Price, row: &Row, period: usize) -> Option<Given<'t>> {
        let since_adjustment = (Moment::of(self.tariff, price, period).adjusted..=period).rev();
        let entries = since_adjustment.filter_map(|index| self.tariff.timeline.starting_entry(index));
        entries.filter(|entry| price.from <= Some(entry.from.value)).find_map(|entry| {
            entry.prices.0.get(&row.id).map(Given::Outright).or(entry
                .applied
                .0
                .get(&row.id)
                .map(Given::Applied))
        })
    }

    /// In a period known only in part, the other prices are not to be had.
    pub(super) fn is_known(&self, price: &Price, row: &Row, period: usize) -> bool {
        let only = self.tariff.timeline.entry(period).and_then(|entry| entry.only.as_ref());
        only.is_none_or(|only| only.0.iter().any(|id| id.value == row.id || id.value == price.name))
    }

    /// In a row's formula, the bare name of a price with rows means its row of the same id.
    pub(super) fn row_meant(
        &self,
        name: &str,
        key: Option<&str>,
        asking: Option<(&'t Price, &'t Row)>,
        period: usize,
        place: &Place,
    ) -> Result<(&'t Price, &'t Row), Diagnostic> {
        let (day, own_key) = (self.start(period), asking.and_then(|(_, row)| row.key()));
        let price = self.tariff.price_on(name, day).ok_or_else(|| {
            Diagnostic::error(format!("`{name}` does not exist on {day}"))
                .at(place)
                .hint("check the `from` and `to` of that price")
        })?;
        let row = price
            .rows
            .iter()
            .find(|row| row.key() == key)
            .or_else(|| price.rows.iter().find(|row| key.is_none() && row.key() == own_key));
        row.map(|row| (price, row)).ok_or_else(|| {
            let ids: Vec<&str> = price.rows.iter().map(|row| row.id.as_str()).collect();
            Diagnostic::error(format!("it is unclear which row of `{name}` is meant on {day}"))
                .at(place)
                .hint(format!("its rows are {}", ids.join(", ")))
        })
    }

    pub(super) fn price_term(
        &self,
        (price, row): (&'t Price, &'t Row),
        symbol: &Symbol,
        asking: Option<(&'t Price, &'t Row)>,
        moment: Moment<'t>,
        place: &Place,
    ) -> Outcome<Arc<Term<'t>>> {
        let start = self.start(moment.period);
        if !self.is_known(price, row, moment.period) {
            let message = format!("`{}` is not known in the period from {start}", row.id);
            return Err(Diagnostic::error(message)
                .at(place)
                .hint("add it to that period's `only` and `prices`")
                .into());
        }
        let net = self.net(price, row, moment.period)?;
        let catches_up =
            symbol.previous && asking.is_some_and(|(price, _)| price.prev_from == PrevFrom::Clause);
        let decimal = net.waiver.as_ref().filter(|_| catches_up).map_or(net.decimal, |waiver| waiver.decimal);
        let provisional = net.provisional && self.status(moment.period) != Some(Status::Final);
        Ok(Arc::new(Term {
            provisional,
            ..Term::typed(Subject::Price(price, row), decimal, Origin::Price, start)
        }))
    }

    pub(super) fn status(&self, period: usize) -> Option<Status> {
        self.tariff.timeline.entry(period)?.status
    }
}

pub(super) fn base_term<'t>((price, row): (&'t Price, &'t Row), date: Date) -> Outcome<Arc<Term<'t>>> {
    let base = row.base.as_ref().ok_or_else(|| {
        Diagnostic::error(format!("`{}` has no base price", row.id)).at(&row.place).hint("add `base = …`")
    })?;
    Ok(Arc::new(Term::typed(Subject::PriceBase(price, row), base.value, Origin::Typed(&base.place), date)))
}
