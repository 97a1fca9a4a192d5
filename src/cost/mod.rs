//! What one customer pays, line by line.

mod billing;
mod charge;
mod customer;
mod stretch;

use indexmap::IndexMap;
use jiff::civil::Date;
use rust_decimal::Decimal;

use crate::calc::PriceList;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::number::{Exact, Mode, exact, percent, round, whole};
use crate::tariff::keys::GrossTotal;
use crate::tariff::{Price, Row, Tariff};

pub use billing::billing_json;
pub use charge::applicable_rows;
pub use customer::Customer;
pub use stretch::{Shares, Stretch, stretches, within};

#[derive(Clone, Debug)]
pub struct Cost<'t> {
    pub lines: Vec<Line<'t>>,
    pub taxes: Vec<Tax>,
    pub net: Decimal,
    pub vat: Decimal,
    pub gross: Decimal,
}

/// One price or discount, in one stretch of time and at one VAT rate.
#[derive(Clone, Debug)]
pub struct Line<'t> {
    pub id: &'t str,
    pub label: &'t str,
    pub basis: Basis<'t>,
    /// First and last day, unless the cost is for a year at one period's prices.
    pub days: Option<(Date, Date)>,
    pub vat: Decimal,
    pub net: Decimal,
}

#[derive(Clone, Debug)]
pub enum Basis<'t> {
    Price { price: &'t Price, slices: Vec<Slice<'t>>, raised_to_minimum: bool },
    Discount { percent: Decimal, of: Decimal },
}

/// The part of a quantity that one row prices.
#[derive(Clone, Debug)]
pub struct Slice<'t> {
    pub row: &'t Row,
    /// In the row's unit, or in started blocks. `None` for a flat amount.
    pub quantity: Option<Exact>,
    /// The years or months charged, for a price that runs by time.
    pub time: Option<Exact>,
    pub unit_price: Decimal,
    pub vat: Decimal,
    /// In euros, not rounded.
    pub amount: Exact,
}

#[derive(Clone, Debug)]
pub struct Tax {
    pub rate: Decimal,
    pub net: Decimal,
    pub vat: Decimal,
}

impl<'t> Cost<'t> {
    /// A year at the prices of `list`.
    pub fn of_year(list: &PriceList<'t>, customer: &Customer) -> Outcome<Self> {
        Self::total(list.tariff, charge::lines(list, customer, &Shares::whole_year(), None)?)
    }

    /// The customer's consumption is that of all `stretches` together.
    pub fn of_stretches(tariff: &Tariff, stretches: &[Stretch<'t>], customer: &Customer) -> Outcome<Self> {
        let lines = stretches.iter().map(|stretch| {
            charge::lines(&stretch.prices, customer, &stretch.shares, Some((stretch.from, stretch.to)))
        });
        Self::total(tariff, Report::all(lines)?.concat())
    }

    pub fn slices(&self) -> impl Iterator<Item = (&'t Price, &Slice<'t>)> {
        let priced = self.lines.iter().filter_map(|line| {
            if let Basis::Price { price, slices, .. } = &line.basis { Some((*price, slices)) } else { None }
        });
        priced.flat_map(|(price, slices)| slices.iter().map(move |slice| (price, slice)))
    }

    fn total(tariff: &Tariff, lines: Vec<Line<'t>>) -> Outcome<Self> {
        let mut by_rate: IndexMap<Decimal, Vec<Exact>> = IndexMap::new();
        for line in &lines {
            by_rate.entry(line.vat).or_default().push(exact(line.net));
        }
        let mut taxes = Vec::new();
        for (rate, nets) in by_rate {
            let net = cents(&nets.iter().sum())?;
            let vat = match tariff.billing.gross_total {
                GrossTotal::VatOnNet => cents(&(exact(net) * percent(rate)))?,
                GrossTotal::SumOfGross => {
                    let parts = nets.iter().map(|part| cents(&(part * (whole(1) + percent(rate)))));
                    parts.sum::<Result<Decimal, _>>()? - net
                }
            };
            taxes.push(Tax { rate, net, vat });
        }
        let sum = |part: fn(&Tax) -> Decimal| cents(&taxes.iter().map(|tax| exact(part(tax))).sum());
        let (net, vat) = (sum(|tax| tax.net)?, sum(|tax| tax.vat)?);
        Ok(Self { gross: cents(&exact(net + vat))?, lines, taxes, net, vat })
    }
}

pub fn cents(amount: &Exact) -> Result<Decimal, Diagnostic> {
    round(amount, 2, Mode::HalfUp)
        .ok_or_else(|| Diagnostic::error("the amount is too large").hint("check the quantities"))
}
