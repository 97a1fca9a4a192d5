//! The net price of a row: typed, computed, or held below its clause.

use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::moment::Moment;
use super::{Calculation, Calculator, Net, Origin, Subject, Term, Waiver, rounded};
use crate::diagnostic::{Diagnostic, Outcome, Place, Placed, Report};
use crate::formula::Symbol;
use crate::message::messages;
use crate::number::{Exact, exact, percent};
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
            return Err(Report::after_earlier_fault());
        }
        let stated = match self.lasting_price(price, row, period)? {
            Some(lasting) => lasting,
            None => self.stated_price(price, row, period)?,
        };
        if !row.is_gross {
            return Ok(stated);
        }
        Ok(stated.without_vat(price, row, row.vat.map_or_else(|| self.opening_rate(period), Ok)?)?)
    }

    /// The figure that the tariff types or calculates, be that net or gross.
    fn stated_price(&self, price: &'t Price, row: &'t Row, period: usize) -> Outcome<Net<'t>> {
        let id = row.id.clone();
        let (formula, applied) = match (self.given(price, row, period), &row.net, &row.formula) {
            (Some(Given::Outright(figure)), ..) | (None, Some(figure), _) => {
                return typed(price, row, figure);
            }
            (Some(Given::Applied(figure)), _, Some(formula)) => (formula, Some(figure)),
            (None, None, Some(formula)) => (formula, None),
            (Some(Given::Applied(figure)), _, None) => {
                let fault = Diagnostic::error(AppliedWithoutClause { id });
                return Err(fault.at(&figure.place).hint(GiveItUnderPrices {}).into());
            }
            (None, None, None) => return Err(self.no_price(row, period).into()),
        };
        if let Some(quantity) = self.tariff.quantities_in(row).first() {
            let fault = Diagnostic::error(NoSinglePrice { id, quantity: (*quantity).to_owned() });
            return Err(fault.at(&formula.place).hint(NothingCanReferToIt {}).into());
        }

        let moment = Moment::of(self.tariff, price, period);
        let in_full = self.calculation(formula, Some((price, row)), moment.without_hold())?;
        let waiver = Waiver { decimal: round_stated(price, row, &in_full.result)?, calculation: in_full };
        if let Some(figure) = applied {
            let provisional = waiver.calculation.is_provisional();
            return Ok(Net { provisional, waiver: Some(waiver), ..typed(price, row, figure)? });
        }
        let mut net = computed(price, row, waiver.calculation.clone())?;
        if moment.hold(self.tariff).is_some() {
            let held = self.calculation(formula, Some((price, row)), moment)?;
            if held.result != waiver.calculation.result {
                net = Net { waiver: Some(waiver.clone()), ..computed(price, row, held)? };
            }
        }
        let Some(before) = self.staying_price(price, row, moment, net.decimal)? else { return Ok(net) };
        // Under a hold, the clause in full may lie beyond the threshold.
        let threshold = price.threshold.filter(|_| net.waiver.is_none());
        Ok(Net {
            decimal: before,
            exact: exact(before),
            calculation: None,
            threshold,
            waiver: Some(waiver),
            ..net
        })
    }

    fn no_price(&self, row: &Row, period: usize) -> Diagnostic {
        let id = row.id.clone();
        match &row.text {
            Some(text) => {
                Diagnostic::error(TextIsNoFigure { id }).at(&text.place).hint(NothingCanReferToIt {})
            }
            None => Diagnostic::missing_data(NoPriceInPeriod { id, from: self.start(period) })
                .at(&row.place)
                .hint(GiveNetOrFormula {}),
        }
    }

    /// The price before the adjustment, if `result` differs from it by less than the threshold.
    fn staying_price(
        &self,
        price: &'t Price,
        row: &'t Row,
        moment: Moment<'t>,
        result: Decimal,
    ) -> Outcome<Option<Decimal>> {
        let Some((threshold, previous)) = price.threshold.zip(moment.previous(self.tariff)) else {
            return Ok(None);
        };
        let day = self.start(previous.period);
        let is_comparable = |(old_price, old): &(&Price, &Row)| {
            (&old.unit, old.is_gross, old_price.started) == (&row.unit, row.is_gross, price.started)
                && old.has_bounds_of(row)
                && old.text.is_none()
        };
        let Some((old_price, old)) = self.tariff.row_on(&row.id, day).filter(is_comparable) else {
            return Ok(None);
        };
        // A change of terms between two adjustments sets a new price.
        if price.from > Some(self.start(moment.adjusted)) {
            return Ok(None);
        }
        self.check_known(old_price, old, previous.period, &row.place)?;
        let before = self.net(old_price, old, previous.period)?.stated();
        let stays =
            result != before && exact((result - before).abs()) < exact(before.abs()) * percent(threshold);
        Ok(stays.then_some(before))
    }

    /// The general rate of VAT on the period's first day.
    pub(super) fn opening_rate(&self, period: usize) -> Result<Decimal, Diagnostic> {
        super::vat::general_rate(self.tariff, period, self.start(period))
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

    fn check_known(&self, price: &Price, row: &Row, period: usize, place: &Place) -> Result<(), Diagnostic> {
        if self.is_known(price, row, period) {
            return Ok(());
        }
        let fault = Diagnostic::error(NotKnownInPeriod { id: row.id.clone(), from: self.start(period) });
        Err(fault.at(place).hint(AddToOnlyAndPrices {}))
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
            Diagnostic::error(PriceNotThere { name: name.to_owned(), day })
                .at(place)
                .hint(CheckDaysOfPrice {})
        })?;
        let row = price
            .rows
            .iter()
            .find(|row| row.key() == key)
            .or_else(|| price.rows.iter().find(|row| key.is_none() && row.key() == own_key));
        row.map(|row| (price, row)).ok_or_else(|| {
            let ids = price.rows.iter().map(|row| row.id.clone()).collect();
            Diagnostic::error(RowUnclear { name: name.to_owned(), day }).at(place).hint(ItsRowsAre { ids })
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
        self.check_known(price, row, moment.period, place)?;
        let net = self.net(price, row, moment.period)?;
        let catches_up =
            symbol.previous && asking.is_some_and(|(price, _)| price.prev_from == PrevFrom::Clause);
        // The formula of a price that is set gross works with gross prices, and any other with net ones.
        let wants_gross = asking.is_some_and(|(_, row)| row.is_gross);
        let decimal = if wants_gross || row.is_gross {
            let quote = self.quote(price, row, moment.period, self.opening_rate(moment.period)?)?;
            let (net, gross) =
                quote.in_full.filter(|_| catches_up).unwrap_or((quote.net.decimal, quote.gross));
            if wants_gross { gross } else { net }
        } else {
            net.waiver.as_ref().filter(|_| catches_up).map_or(net.decimal, |waiver| waiver.decimal)
        };
        let origin = if wants_gross { Origin::GrossPrice } else { Origin::Price };
        let provisional = net.provisional && self.status(moment.period) != Some(Status::Final);
        Ok(Arc::new(Term { provisional, ..Term::typed(Subject::Price(price, row), decimal, origin, start) }))
    }

    pub(super) fn status(&self, period: usize) -> Option<Status> {
        self.tariff.timeline.entry(period)?.status
    }
}

pub(super) fn base_term<'t>((price, row): (&'t Price, &'t Row), date: Date) -> Outcome<Arc<Term<'t>>> {
    let base = row.base.as_ref().ok_or_else(|| {
        Diagnostic::error(NoBasePrice { id: row.id.clone() }).at(&row.place).hint(AddBase {})
    })?;
    Ok(Arc::new(Term::typed(Subject::PriceBase(price, row), base.value, Origin::Typed(&base.place), date)))
}

fn round_stated(price: &Price, row: &Row, value: &Exact) -> Result<Decimal, Diagnostic> {
    rounded(value, price.rounding.stated_places(row), price.rounding.mode, &row.id, &row.place)
}

fn plain<'t>(price: &Price, row: &Row, exact: Exact) -> Outcome<Net<'t>> {
    Ok(Net {
        decimal: round_stated(price, row, &exact)?,
        exact,
        set_gross: None,
        threshold: None,
        calculation: None,
        typed: None,
        waiver: None,
        provisional: false,
    })
}

fn typed<'t>(price: &Price, row: &Row, figure: &'t Placed<Decimal>) -> Outcome<Net<'t>> {
    Ok(Net { typed: Some(&figure.place), ..plain(price, row, exact(figure.value))? })
}

fn computed<'t>(price: &Price, row: &Row, calculation: Calculation<'t>) -> Outcome<Net<'t>> {
    let net = plain(price, row, calculation.result.clone())?;
    Ok(Net { provisional: calculation.is_provisional(), calculation: Some(calculation), ..net })
}

messages! {
    AppliedWithoutClause { id: String } {
        en: "`{id}` has no clause that this price could stay below";
        de: "`{id}` hat keine Klausel, unter der dieser Preis bleiben könnte";
    }
    GiveItUnderPrices {} {
        en: "give it under `prices` instead";
        de: "Geben Sie den Preis stattdessen unter `prices` an.";
    }
    NoPriceInPeriod { id: String, from: Date } {
        en: "`{id}` has no price in the period from {from}";
        de: "`{id}` hat im Preiszeitraum ab {from} keinen Preis";
    }
    GiveNetOrFormula {} {
        en: "give it `net` or `formula`, or set it under `prices` in that period";
        de: "Geben Sie `net` oder `formula` an, oder setzen Sie den Preis in diesem Preiszeitraum unter `prices`.";
    }
    TextIsNoFigure { id: String } {
        en: "`{id}` has words in place of a price, so there is no figure to go on with";
        de: "Bei `{id}` steht ein Text statt eines Preises. Damit lässt sich nicht weiterrechnen";
    }
    NoSinglePrice { id: String, quantity: String } {
        en: "`{id}` depends on `{quantity}`, so it has no single price to go on with";
        de: "`{id}` hängt von `{quantity}` ab und hat keinen einheitlichen Preis, mit dem sich weiterrechnen ließe";
    }
    NothingCanReferToIt {} {
        en: "other formulas and `applied` cannot refer to it";
        de: "Nennen Sie diesen Preis weder in anderen Formeln noch unter `applied`.";
    }
    PriceNotThere { name: String, day: Date } {
        en: "`{name}` does not exist on {day}";
        de: "`{name}` gibt es am {day} nicht";
    }
    CheckDaysOfPrice {} {
        en: "check the `from` and `to` of that price";
        de: "Prüfen Sie `from` und `to` dieses Preises.";
    }
    RowUnclear { name: String, day: Date } {
        en: "it is unclear which row of `{name}` is meant on {day}";
        de: "Es ist unklar, welche Zeile von `{name}` am {day} gemeint ist";
    }
    ItsRowsAre { ids: Vec<String> } {
        en: "its rows are {ids}";
        de: "Nennen Sie eine dieser Zeilen: {ids}.";
    }
    NotKnownInPeriod { id: String, from: Date } {
        en: "`{id}` is not known in the period from {from}";
        de: "`{id}` ist im Preiszeitraum ab {from} nicht bekannt";
    }
    AddToOnlyAndPrices {} {
        en: "add it to that period's `only` and `prices`";
        de: "Ergänzen Sie den Preis dort unter `only` und `prices`.";
    }
    NoBasePrice { id: String } {
        en: "`{id}` has no base price";
        de: "`{id}` hat keinen Basispreis";
    }
    AddBase {} {
        en: "add `base = …`";
        de: "Ergänzen Sie `base = …`.";
        form: "";
    }
}
