//! Everything a price sheet speaks of, worked out once, before any word is chosen.

use std::collections::{HashMap, HashSet};

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::figures::Figures;
use super::german::Change;
use crate::calc::{Calculator, Causes, Curve, PriceList, Quote, Subject, Term, vat_changes};
use crate::cost::{Cost, Customer};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::messages;
use crate::tariff::keys::{DocumentKeys, Layout, PeriodKeys, Prose};
use crate::tariff::{Row, Rule, Tariff, Value};

#[derive(Clone)]
pub struct Facts<'t> {
    pub tariff: &'t Tariff,
    pub list: PriceList<'t>,
    /// The same prices at each VAT rate of the period, in order. Mostly there is one.
    pub by_vat: Vec<PriceList<'t>>,
    pub previous: Option<PriceList<'t>>,
    /// Why each row changed since the period before, by its id.
    pub causes: HashMap<&'t str, Causes<'t>>,
    /// The rows whose price a price change clause gave.
    pub under_clause: HashSet<&'t str>,
    pub examples: Vec<Example<'t>>,
    pub figures: Figures,
    pub layout: Layout,
    pub shows_gross: bool,
}

#[derive(Clone)]
pub struct Example<'t> {
    pub id: &'t str,
    pub label: &'t str,
    /// It shows the one-off charges, and not a year.
    pub is_one_off: bool,
    pub customer: Customer,
    pub cost: Cost<'t>,
    /// At the prices of the period before, if all that it needs are known.
    pub previous: Option<Cost<'t>>,
}

pub struct Move<'a, 't> {
    pub value: &'t Value,
    pub old: &'a Term<'t>,
    pub new: &'a Term<'t>,
}

impl<'t> Facts<'t> {
    pub fn new(calculator: &Calculator<'t>, on: Date) -> Outcome<Self> {
        let tariff = calculator.tariff;
        let list = calculator.prices(on)?;
        let mut by_vat = Report::all(
            [list.from].into_iter().chain(vat_changes(tariff, list.period)).map(|day| calculator.prices(day)),
        )?;
        // A change of the general rate is nothing to a sheet whose prices all have their own.
        by_vat.dedup_by(|later, earlier| rates(later) == rates(earlier));
        let previous = calculator.previous_prices(&list);
        let is_partial = tariff.timeline.is_partial(list.period);
        let examples = Report::all(tariff.examples.iter().filter(|_| !is_partial).map(
            |(id, keys)| -> Outcome<Example<'t>> {
                let customer = Customer::example(tariff, &keys.customer)?;
                let cost = Cost::of_example(&list, keys, &customer).map_err(|mut faults| {
                    faults.push(
                        Diagnostic::error(ExampleNotPriced { id: id.clone() })
                            .at(&keys.place)
                            .hint(CorrectExampleCustomer {}),
                    );
                    faults
                })?;
                let previous = previous.as_ref().and_then(|previous| {
                    Cost::of_example(previous, keys, &customer.seen_by(list.tariff, previous.tariff)).ok()
                });
                Ok(Example {
                    id,
                    label: keys.label.as_ref().unwrap_or(id),
                    is_one_off: tariff.is_one_off(keys),
                    customer,
                    cost,
                    previous,
                })
            },
        ))?;
        let keys = tariff.document.as_ref();
        let by_kind = if tariff.sector().is_network { Layout::Network } else { Layout::Notice };
        let layout = keys.and_then(|keys| keys.layout).unwrap_or(by_kind);
        let shows_gross = tariff.shows_gross();
        Ok(Self {
            tariff,
            figures: Figures::fitting(&list),
            causes: previous.as_ref().map(|previous| list.causes_since(previous)).unwrap_or_default(),
            under_clause: list.rows_under_clause(),
            list,
            by_vat,
            previous,
            examples,
            layout,
            shows_gross,
        })
    }

    pub fn keys(&self) -> Option<&'t DocumentKeys> {
        self.tariff.document.as_ref()
    }

    /// The written period that covers this one, which may have begun earlier.
    pub fn entry(&self) -> Option<&'t PeriodKeys> {
        self.tariff.timeline.entry(self.list.period)
    }

    /// Why prices change on this period's first day. An earlier day's occasion is none for a later change.
    pub fn occasion(&self) -> Option<&'t Prose> {
        self.tariff.timeline.starting_entry(self.list.period)?.occasion.as_ref()
    }

    /// Likewise, a later change was not published on the date of an earlier one.
    pub fn published(&self) -> Option<Date> {
        self.tariff.timeline.starting_entry(self.list.period)?.published.as_deref().copied()
    }

    /// The prices of the period before that no longer exist.
    pub fn ended(&self) -> Vec<&Quote<'t>> {
        let before = self.previous.iter().flat_map(|previous| &previous.quotes);
        before.filter(|quote| self.tariff.row_on(&quote.row.id, self.list.from).is_none()).collect()
    }

    pub fn is_new(&self, quote: &Quote) -> bool {
        self.previous
            .as_ref()
            .is_some_and(|previous| previous.tariff.row_on(&quote.row.id, previous.from).is_none())
    }

    /// The rule on price change clauses, in brackets, where the sector has one.
    pub fn clause_provision(&self) -> String {
        self.tariff.provisions().clause.map(|provision| format!(" ({provision})")).unwrap_or_default()
    }

    /// Some price follows an index, be it the same for all customers or not.
    pub fn has_clause(&self) -> bool {
        let mut in_curves = self.list.curves.iter().flat_map(|curve| &curve.inputs);
        let is_index = |value: &Value| !matches!(value.rule, Rule::Constant(_));
        !self.under_clause.is_empty()
            || in_curves.any(|input| matches!(input.term.subject, Subject::Value(value) if is_index(value)))
    }

    /// Some price stays below its clause, none lies above, and the issuer may make up for that later.
    pub fn reserves_catch_up(&self) -> bool {
        let (mut some_below, mut some_above) = (false, false);
        for quote in self.list.quotes.iter().filter(|quote| quote.net.threshold.is_none()) {
            if let Some(in_full) = &quote.net.waiver {
                some_below |= quote.net.stated() < in_full.decimal;
                some_above |= quote.net.stated() > in_full.decimal;
            }
        }
        some_below && !some_above && !self.waives_for_good()
    }

    pub fn waives_for_good(&self) -> bool {
        self.entry().and_then(|entry| entry.catch_up) == Some(false)
    }

    /// "Nettopreise", or "Preise" where no price bears VAT.
    pub fn net_prices(&self) -> &'static str {
        if rates(&self.list).is_empty() { "Preise" } else { "Nettopreise" }
    }

    /// The curve that the same row had in the period before.
    pub fn old_curve(&self, curve: &Curve) -> Option<&Curve<'t>> {
        self.previous.as_ref()?.curve(&curve.row.id).filter(|old| old.row.unit == curve.row.unit)
    }

    /// The values in a curve that are others than in the period before.
    pub fn moves_in<'a>(&'a self, curve: &'a Curve<'t>) -> Vec<Move<'a, 't>> {
        let mut moves = Vec::new();
        for old in self.old_curve(curve).into_iter().flat_map(|old| &old.inputs) {
            let Some(new) = curve.inputs.iter().find(|new| new.symbol == old.symbol) else { continue };
            let (old, new) = (&*old.term, &*new.term);
            if let Subject::Value(value) = new.subject
                && old.index_base == new.index_base
                && old.exact != new.exact
            {
                moves.push(Move { value, old, new });
            }
        }
        moves
    }

    /// The step in the gross price, if the row starts this period with another rate of VAT than it had before.
    pub fn change_across_vat(&self, row: &Row) -> Option<Change> {
        let (previous, quote) = (self.previous.as_ref()?, self.by_vat[0].quote(&row.id)?);
        let (_, old) = previous.comparable(quote)?;
        (previous.quote(&row.id)?.vat != quote.vat).then_some(Change { old, new: quote.gross })
    }

    /// The general rate of `list`, unless no price bears it.
    pub fn usual_rate(&self, list: &PriceList) -> Decimal {
        let rates = rates(list);
        if rates.contains(&list.vat) { list.vat } else { rates.first().copied().unwrap_or(list.vat) }
    }

    pub fn has_net_changes(&self) -> bool {
        self.causes.values().any(Causes::has_changed)
    }

    /// A price begins, ends or moves, other than the net figure of a gross price that stays.
    pub fn has_price_changes(&self) -> bool {
        let has_changed = |quote: &Quote| match self.previous.as_ref().and_then(|old| old.comparable(quote)) {
            Some((_, gross)) if quote.row.is_gross => gross != quote.gross,
            Some((net, _)) => net != quote.net.decimal,
            None => self.is_new(quote),
        };
        self.by_vat[0].quotes.iter().any(has_changed) || !self.ended().is_empty()
    }

    pub fn net_change(&self, quote: &Quote) -> Option<Change> {
        Some(Change { old: self.previous.as_ref()?.comparable(quote)?.0, new: quote.net.decimal })
    }
}

fn rates(list: &PriceList) -> Vec<Decimal> {
    let rows = list.quotes.iter().map(|quote| quote.row).chain(list.curves.iter().map(|curve| curve.row));
    rows.filter_map(|row| list.vat_of(row)).collect()
}

impl Example<'_> {
    pub fn unit(&self) -> &'static str {
        if self.is_one_off { "€ einmalig" } else { "€/Jahr" }
    }

    pub fn is_taxed(&self) -> bool {
        self.cost.taxes.is_empty() || self.cost.taxes.iter().any(|tax| !tax.no_vat)
    }

    pub fn change(&self, gross: bool) -> Option<Change> {
        let total = |cost: &Cost| if gross { cost.gross } else { cost.net };
        self.previous.as_ref().map(|previous| Change { old: total(previous), new: total(&self.cost) })
    }
}

messages! {
    ExampleNotPriced { id: String } {
        en: "the example `{id}` cannot be priced";
        de: "Das Beispiel `{id}` lässt sich nicht berechnen";
    }
    CorrectExampleCustomer {} {
        en: "correct its `customer`";
        de: "Berichtigen Sie seine Angaben unter `customer`.";
    }
}
