//! Everything a price sheet speaks of, worked out once, before any word is chosen.

use std::collections::{HashMap, HashSet};

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::figures::Figures;
use super::german::Change;
use crate::calc::{Calculator, Causes, PriceList, Quote, vat_changes};
use crate::cost::{Cost, Customer};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::tariff::Tariff;
use crate::tariff::keys::{DocumentKeys, Kind, Layout, PeriodKeys};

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
    pub customer: Customer,
    pub cost: Cost<'t>,
    /// At the prices of the period before, if all that it needs are known.
    pub previous: Option<Cost<'t>>,
}

impl<'t> Facts<'t> {
    pub fn new(calculator: &Calculator<'t>, on: Date) -> Outcome<Self> {
        let tariff = calculator.tariff;
        let list = calculator.prices(on)?;
        let by_vat = Report::all(
            [list.from].into_iter().chain(vat_changes(tariff, list.period)).map(|day| calculator.prices(day)),
        )?;
        let previous = calculator.previous_prices(&list);
        let is_partial = tariff.timeline.is_partial(list.period);
        let examples = Report::all(tariff.examples.iter().filter(|_| !is_partial).map(
            |(id, keys)| -> Outcome<Example<'t>> {
                let customer = Customer::example(tariff, &keys.customer)?;
                let cost = Cost::of_year(&list, &customer).map_err(|mut faults| {
                    faults.push(
                        Diagnostic::error(format!("the example `{id}` cannot be priced"))
                            .at(&keys.place)
                            .hint("correct its `customer`"),
                    );
                    faults
                })?;
                let previous = previous.as_ref().and_then(|previous| Cost::of_year(previous, &customer).ok());
                Ok(Example { id, label: keys.label.as_ref().unwrap_or(id), customer, cost, previous })
            },
        ))?;
        let keys = tariff.document.as_ref();
        let by_kind = if tariff.kind == Kind::GasNetwork { Layout::Network } else { Layout::Notice };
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

    pub fn entry(&self) -> Option<&'t PeriodKeys> {
        self.tariff.timeline.entry(self.list.period)
    }

    /// The prices of the period before that no longer exist.
    pub fn ended(&self) -> Vec<&Quote<'t>> {
        let before = self.previous.iter().flat_map(|previous| &previous.quotes);
        before.filter(|quote| self.tariff.row_on(&quote.row.id, self.list.from).is_none()).collect()
    }

    pub fn is_new(&self, quote: &Quote) -> bool {
        self.previous
            .as_ref()
            .is_some_and(|previous| self.tariff.row_on(&quote.row.id, previous.from).is_none())
    }

    pub fn clause_provision(&self) -> &'static str {
        if self.is_german_heat() { " (§ 24 Abs. 4 AVBFernwärmeV)" } else { "" }
    }

    pub fn is_german_heat(&self) -> bool {
        self.tariff.is_german() && self.tariff.kind == Kind::Heat
    }

    pub fn has_clause(&self) -> bool {
        !self.under_clause.is_empty()
    }

    /// Some price stays below its clause, none lies above, and the issuer may make up for that later.
    pub fn reserves_catch_up(&self) -> bool {
        let waived =
            || self.list.quotes.iter().filter_map(|quote| Some(quote.in_full?.0 - quote.net.decimal));
        waived().any(|amount| amount > Decimal::ZERO) && waived().all(|amount| amount >= Decimal::ZERO)
    }

    pub fn net_change(&self, quote: &Quote) -> Option<Change> {
        Some(Change { old: self.previous.as_ref()?.comparable(quote)?.0, new: quote.net.decimal })
    }
}

impl Example<'_> {
    pub fn change(&self, gross: bool) -> Option<Change> {
        let total = |cost: &Cost| if gross { cost.gross } else { cost.net };
        self.previous.as_ref().map(|previous| Change { old: total(previous), new: total(&self.cost) })
    }
}
