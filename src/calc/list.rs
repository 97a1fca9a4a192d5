//! All prices of one period, net and gross.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::moment::Moment;
use super::{
    Breakdown, Calculation, Calculator, Input, Net, Subject, Term, UnitPrice, gross, rounded, trace, vat,
};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::formula::{Formula, Symbol};
use crate::message::{Choice, Remedy, messages};
use crate::number::{Exact, exact};
use crate::tariff::keys::{GrossFrom, Status};
use crate::tariff::{Price, Row, Tariff, Value};

#[derive(Clone, Debug)]
pub struct PriceList<'t> {
    pub tariff: &'t Tariff,
    pub period: usize,
    pub from: Date,
    pub to: Option<Date>,
    /// The day whose VAT rate counts.
    pub on: Date,
    pub vat: Decimal,
    pub status: Option<Status>,
    pub quotes: Vec<Quote<'t>>,
    pub curves: Vec<Curve<'t>>,
    /// The rows that have words in place of a price.
    pub texts: Vec<&'t Row>,
}

#[derive(Clone, Debug)]
pub struct Quote<'t> {
    pub price: &'t Price,
    pub row: &'t Row,
    pub net: Arc<Net<'t>>,
    pub vat: Decimal,
    pub gross: Decimal,
    /// Net and gross of the clause's full result, where another price is charged.
    pub in_full: Option<(Decimal, Decimal)>,
    pub components: Option<Breakdown<'t>>,
}

/// A price whose formula names a customer's quantity, such as a sigmoid fee.
#[derive(Clone, Debug)]
pub struct Curve<'t> {
    pub price: &'t Price,
    pub row: &'t Row,
    pub formula: &'t Formula,
    pub inputs: Vec<Input<'t>>,
}

impl Curve<'_> {
    /// `quantities` must answer for each quantity in the formula.
    pub fn price(
        &self,
        quantities: &dyn Fn(&Symbol) -> Option<Exact>,
        vat: Decimal,
    ) -> Result<UnitPrice, Diagnostic> {
        let (row, rounding) = (self.row, self.price.rounding);
        let result = trace::evaluate(self.formula, &self.inputs, quantities)?;
        let stated = rounded(&result, rounding.stated_places(row), rounding.mode, &row.id, &row.place)?;
        UnitPrice::of_stated(self.price, row, stated, vat)
    }
}

impl Quote<'_> {
    fn is_provisional(&self) -> bool {
        let mut parts = self.components.iter().flat_map(|breakdown| &breakdown.parts);
        self.net.provisional || parts.any(|part| part.input.term.provisional)
    }

    /// At its own rate of VAT, or at the one that a bill uses instead.
    pub fn price(&self, vat: Decimal) -> Result<UnitPrice, Diagnostic> {
        if self.row.is_gross {
            return UnitPrice::of_stated(self.price, self.row, self.gross, vat);
        }
        let net = self.net.decimal;
        let gross = if vat == self.vat {
            self.gross
        } else {
            gross(self.price, self.row, net, &self.net.exact, vat)?
        };
        Ok(UnitPrice { net, gross, charged: exact(net) })
    }
}

impl<'t> PriceList<'t> {
    pub fn quote(&self, id: &str) -> Option<&Quote<'t>> {
        self.quotes.iter().find(|quote| quote.row.id == id)
    }

    pub fn curve(&self, id: &str) -> Option<&Curve<'t>> {
        self.curves.iter().find(|curve| curve.row.id == id)
    }

    /// The words that stand in place of a price.
    pub fn text(&self, id: &str) -> Option<&'t str> {
        self.texts.iter().find(|row| row.id == id)?.text.as_ref().map(|text| text.as_str())
    }

    /// `None` where no VAT applies.
    pub fn vat_of(&self, row: &Row) -> Option<Decimal> {
        (!row.no_vat).then(|| row.vat.unwrap_or(self.vat))
    }

    /// This list's net and gross price for the row of `other`, in its unit. A row with other bounds is another price.
    pub fn comparable(&self, other: &Quote) -> Option<(Decimal, Decimal)> {
        let alike =
            |own: &&Quote| own.row.has_bounds_of(other.row) && own.price.started == other.price.started;
        let own = self.quote(&other.row.id).filter(alike)?;
        if own.row.unit == other.row.unit {
            return Some((own.net.decimal, own.gross));
        }
        own.row
            .unit
            .convert(own.net.decimal, &other.row.unit)
            .zip(own.row.unit.convert(own.gross, &other.row.unit))
    }

    pub fn is_provisional(&self) -> bool {
        self.status == Some(Status::Provisional)
    }

    /// The prices of which anything is known, in print order.
    pub fn prices(&self) -> impl Iterator<Item = &'t Price> + '_ {
        self.tariff.prices_on(self.from).filter(|price| price.rows.iter().any(|row| self.knows(row)))
    }

    pub fn knows(&self, row: &Row) -> bool {
        self.quote(&row.id).is_some() || self.curve(&row.id).is_some() || self.text(&row.id).is_some()
    }

    /// The day as of which `price` reads its values.
    pub fn adjustment_date(&self, price: &Price) -> Date {
        Moment::on(self.tariff, price.schedule, self.period).date
    }

    /// The values that the clauses name, whether or not this period evaluates them.
    pub fn values_named(&self) -> Vec<&'t Value> {
        let mut by_day: IndexMap<Date, Vec<&Formula>> = IndexMap::new();
        for price in self.prices() {
            let formulas = price.clauses().into_iter().map(|(formula, _)| formula);
            by_day.entry(self.adjustment_date(price)).or_default().extend(formulas);
        }
        let mut seen = HashSet::new();
        let behind = by_day.into_iter().flat_map(|(day, formulas)| self.tariff.values_behind(formulas, day));
        let mut values: Vec<&Value> = behind.filter(|value| seen.insert(&value.name)).collect();
        values.sort_by_key(|value| self.tariff.values.get_index_of(&value.name));
        values
    }

    /// Every input of every price, also those inside the formulas of values.
    pub fn inputs(&self) -> Vec<&Input<'t>> {
        Input::with_nested(self.direct_inputs())
    }

    /// Every figure that the list rests on or shows.
    pub fn inputs_and_components(&self) -> Vec<&Input<'t>> {
        let breakdowns = self.quotes.iter().flat_map(|quote| &quote.components);
        let components = breakdowns.flat_map(|breakdown| &breakdown.parts).map(|part| &part.input);
        Input::with_nested(self.direct_inputs().chain(components))
    }

    fn direct_inputs(&self) -> impl Iterator<Item = &Input<'t>> {
        let calculations = self.quotes.iter().flat_map(|quote| quote.net.calculations());
        let of_curves = self.curves.iter().flat_map(|curve| &curve.inputs);
        calculations.flat_map(|calculation| &calculation.inputs).chain(of_curves)
    }
}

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
        let of_prices = tariff.all_rows().filter_map(|(_, row)| row.formula.as_ref());
        let mut formulas = of_prices.chain(tariff.values.values().flatten().filter_map(Value::formula));
        tariff.prices.values().flatten().any(|price| price.threshold.is_some())
            || formulas.any(|formula| formula.symbols().iter().any(|(symbol, _)| symbol.previous))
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
        remedy: Remedy::Choose(Choice::Figure { name: name.clone() });
    }
}
