//! All prices of one period, net and gross.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::moment::Moment;
use super::{Breakdown, Input, Net, UnitPrice, gross, rounded, trace};
use crate::diagnostic::Diagnostic;
use crate::formula::{Formula, Symbol};
use crate::number::{Exact, exact};
use crate::tariff::keys::Status;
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
    pub(super) fn is_provisional(&self) -> bool {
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
