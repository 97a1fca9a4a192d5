//! Works out the price list of a period.

use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::moment::Moment;
use super::{
    Calculation, Calculator, Curve, PriceList, Quote, Subject, Term, UnitPrice, gross, rounded, vat,
};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::{Choice, Remedy, messages};
use crate::number::{Exact, exact};
use crate::tariff::keys::{GrossFrom, Status};
use crate::tariff::{Price, Row, Tariff};

impl<'t> Calculator<'t> {
    pub fn prices(&self, on: Date) -> Outcome<PriceList<'t>> {
        let (list, faults) = self.known_prices(on)?;
        faults.map_or(Ok(list), Err)
    }

    /// The prices that can be worked out, and why the others cannot.
    pub fn known_prices(&self, on: Date) -> Outcome<(PriceList<'t>, Option<Report>)> {
        let tariff = self.tariff;
        let period = tariff.timeline.on(on)?;
        let (from, to) = (self.start(period), tariff.timeline.periods[period].to);
        if let Some((then, _)) = self.answering(period) {
            let (list, faults) = then.known_prices(on)?;
            return Ok((PriceList { to, ..list }, faults));
        }
        self.settle_before(period);
        let vat = vat::general_rate(tariff, period, on)?;
        let mut list = PriceList {
            tariff,
            period,
            from,
            to,
            on,
            vat,
            status: self.status(period),
            quotes: Vec::new(),
            curves: Vec::new(),
            texts: Vec::new(),
        };
        let known = self.rows_in(period).filter(|(price, row)| self.is_known(price, row, period));
        let faults = Report::all(known.map(|(price, row)| self.add_to(&mut list, price, row))).err();
        let in_curves =
            list.curves.iter().flat_map(|curve| &curve.inputs).any(|input| input.term.provisional);
        if list.status.is_none() && (in_curves || list.quotes.iter().any(Quote::is_provisional)) {
            list.status = Some(Status::Provisional);
        }
        Ok((list, faults))
    }

    fn add_to(&self, list: &mut PriceList<'t>, price: &'t Price, row: &'t Row) -> Outcome<()> {
        let (tariff, period) = (self.tariff, list.period);
        let is_given = self.given(price, row, period).is_some();
        match row.formula.as_deref() {
            Some(formula) if !is_given && !tariff.quantities_in(row).is_empty() => {
                let inputs = self.inputs(formula, Some((price, row)), Moment::of(tariff, price, period))?;
                list.curves.push(Curve { price, row, formula, inputs });
            }
            None if !is_given && row.text.is_some() => list.texts.push(row),
            _ => {
                let quote = self.quote(price, row, period, list.vat)?;
                let components = self.breakdown(&quote, period)?;
                list.quotes.push(Quote { components, ..(*quote).clone() });
            }
        }
        Ok(())
    }

    /// What is known of the period before `list`, with the VAT of its last day.
    pub fn previous_prices(&self, list: &PriceList) -> Option<PriceList<'t>> {
        let period = self.tariff.timeline.on(list.from).ok()?;
        if let Some((then, _)) = self.answering(period) {
            return then.previous_prices(list);
        }
        let last_day = self.tariff.timeline.periods[period.checked_sub(1)?].to?;
        self.known_prices(last_day).ok().map(|(list, _)| list).filter(|list| !list.quotes.is_empty())
    }

    /// A value as the prices of `period` see it, if it can be had, on the index base in force on `now`.
    pub fn value_in(&self, name: &str, period: usize, now: Date) -> Option<Arc<Term<'t>>> {
        self.settle_before(period);
        let term = self.value(name, Moment::on(self.tariff, None, period)).ok()?;
        Some(self.carried(Arc::clone(&term), name, now).unwrap_or(term))
    }

    /// One price alone, with the VAT of the period's first day.
    pub fn single(&self, id: &str, period: usize) -> Option<Quote<'t>> {
        if let Some((then, own)) = self.answering(period) {
            return then.single(id, own);
        }
        self.settle_before(period);
        let (price, row) = self.tariff.row_on(id, self.start(period))?;
        self.quote(price, row, period, self.opening_rate(period).ok()?).ok().map(Arc::unwrap_or_clone)
    }

    fn rows_in(&self, period: usize) -> impl Iterator<Item = (&'t Price, &'t Row)> + use<'t> {
        self.tariff
            .prices_on(self.start(period))
            .flat_map(|price| price.rows.iter().map(move |row| (price, row)))
    }

    /// Without its components.
    pub(super) fn quote(
        &self,
        price: &'t Price,
        row: &'t Row,
        period: usize,
        general_vat: Decimal,
    ) -> Outcome<Arc<Quote<'t>>> {
        let key = (row.id.clone(), (period, general_vat));
        if let Some(known) = self.quotes.borrow().get(&key) {
            return known.clone();
        }
        let quote = self.new_quote(price, row, period, general_vat).map(Arc::new);
        self.quotes.borrow_mut().insert(key, quote.clone());
        quote
    }

    fn new_quote(
        &self,
        price: &'t Price,
        row: &'t Row,
        period: usize,
        general_vat: Decimal,
    ) -> Outcome<Quote<'t>> {
        let mut net = self.net(price, row, period)?;
        let vat = row.vat.unwrap_or(general_vat);
        if net.set_gross.is_some() {
            net = Arc::new(net.without_vat(price, row, vat)?);
        }
        let gross = match (net.set_gross, &net.calculation) {
            (Some(gross), _) => gross,
            (_, Some(sum)) if price.rounding.gross_from == GrossFrom::GrossParts => {
                let total = self.sum_of_gross_parts(sum, general_vat)?;
                rounded(&total, price.rounding.gross_places, price.rounding.mode, &row.id, &row.place)?
            }
            _ => gross(price, row, net.decimal, &net.exact, vat)?,
        };
        let in_full = match &net.waiver {
            Some(full) if row.is_gross => {
                Some((UnitPrice::of_stated(price, row, full.decimal, vat)?.net, full.decimal))
            }
            Some(full) => {
                Some((full.decimal, self::gross(price, row, full.decimal, &full.calculation.result, vat)?))
            }
            None => None,
        };
        Ok(Quote { price, row, net, vat, gross, in_full, components: None })
    }

    fn sum_of_gross_parts(&self, sum: &Calculation<'t>, general_vat: Decimal) -> Outcome<Exact> {
        let parts = Report::all(sum.inputs.iter().map(|input| match input.term.subject {
            Subject::Price(price, row) => {
                let period = self.tariff.timeline.first_from(input.term.date);
                Ok((input.symbol, exact(self.quote(price, row, period, general_vat)?.gross)))
            }
            _ => Err(Report::after_earlier_fault()),
        }))?;
        Ok(sum.with(&|symbol| {
            parts.iter().find(|(other, _)| *other == symbol).map(|(_, gross)| gross.clone())
        })?)
    }

    /// Works a chained clause forward, so that `prev` finds its answer instead of descending through decades.
    pub(super) fn settle_before(&self, period: usize) {
        if self.settled.get() < period && self.looks_back() {
            for earlier in self.settled.replace(period)..period {
                // A fault is remembered, and reported if a later period builds on it.
                self.rows_in(earlier).for_each(|(price, row)| drop(self.net(price, row, earlier)));
            }
        }
    }

    fn looks_back(&self) -> bool {
        let tariff = self.tariff;
        tariff.prices.values().flatten().any(|price| price.threshold.is_some())
            || tariff.formulas().any(|formula| formula.symbols().iter().any(|(symbol, _)| symbol.previous))
    }

    /// A calculator for which some values are others in the period that covers `on`.
    pub fn assuming(tariff: &'t Tariff, on: Date, values: &[(String, Decimal)]) -> Outcome<Self> {
        let tariff = if values.is_empty() { tariff } else { tariff.answering(on) };
        let period = tariff.timeline.on(on)?;
        let assumed = Report::all(values.iter().map(|(name, number)| {
            match tariff.values.contains_key(name) {
                true => Ok((name.clone(), (period, *number))),
                false => Err(Diagnostic::error(UnknownAssumedValue { name: name.clone() })
                    .suggest(name, tariff.values.keys())),
            }
        }))?;
        Ok(Self { assumed: assumed.into_iter().collect(), ..Self::new(tariff) })
    }
}

messages! {
    UnknownAssumedValue { name: String } {
        en: "--set names the unknown value `{name}`";
        de: "--set nennt den unbekannten Wert `{name}`";
        form: "Den Wert `{name}` gibt es nicht";
        remedy: Remedy::Choose(Choice::Figure { name: name.clone() });
    }
}
