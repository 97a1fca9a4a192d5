//! What one customer pays, line by line. `docs/cost.md` states the rules.

mod benchmarks;
mod best;
mod bill;
mod billing;
mod charge;
mod comparison;
mod components;
mod customer;
mod emissions;
mod limits;
mod percentages;
mod renamed;
mod runs;
mod settlement;
mod slice;
mod stretch;
mod terms;

use jiff::civil::Date;
use rust_decimal::Decimal;

use crate::calc::PriceList;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::messages;
use crate::number::{Exact, Mode, round};
use crate::tariff::keys::{ExampleKeys, VatChange};
use crate::tariff::{Price, Row, Tariff};
use charge::{Charging, applicable_rows};

pub use benchmarks::{StandardCase, whole_zone};
pub use billing::billing_json;
pub use charge::AboveLastTier;
pub use comparison::{Comparison, Position, Standing};
pub use components::{ComponentChanges, Step};
pub use customer::Customer;
pub use emissions::Emissions;
pub use settlement::{
    Consumption, Contracts, EarlierSettlement, History, Party, PositionChange, PricedVersion, SettleApart,
    Settled, Settlement, Settling, Totals, Verdict,
};
pub use slice::Slice;
pub use stretch::{Shares, Stretch, stretches, within};
pub use terms::{TermChange, changed_terms};

#[derive(Clone, Debug)]
pub struct Cost<'t> {
    pub lines: Vec<Line<'t>>,
    pub taxes: Vec<Tax>,
    pub net: Decimal,
    pub vat: Decimal,
    pub gross: Decimal,
    /// Of a year, where the tariff has an emission factor. Their cost is part of the prices.
    pub emissions: Option<Emissions>,
}

/// One price, discount or surcharge at one VAT rate, for as long as it does not change.
#[derive(Clone, Debug)]
pub struct Line<'t> {
    pub id: &'t str,
    pub label: &'t str,
    pub basis: Basis<'t>,
    /// First and last day, unless the cost is for a year at one period's prices.
    pub days: Option<(Date, Date)>,
    /// The rate, which is zero if `no_vat`.
    pub vat: Decimal,
    pub no_vat: bool,
    pub net: Decimal,
    /// Where VAT is worked out on the net sum, these need not add up to the total.
    pub gross: Decimal,
}

#[derive(Clone, Debug)]
pub enum Basis<'t> {
    Price {
        price: &'t Price,
        slices: Vec<Slice<'t>>,
        raised_to_minimum: bool,
    },
    /// A floor, cap or reduction that binds. `slices` give it in full, and `of` is what its prices come to.
    Limit {
        price: &'t Price,
        slices: Vec<Slice<'t>>,
        of: Decimal,
    },
    /// A concession levy that the customer's consumption frees them from.
    Exempt {
        above_kwh: Decimal,
    },
    Discount {
        percent: Decimal,
        of: Decimal,
    },
    Surcharge {
        percent: Decimal,
        of: Decimal,
    },
}

#[derive(Clone, Debug)]
pub struct Tax {
    pub rate: Decimal,
    pub no_vat: bool,
    pub net: Decimal,
    pub vat: Decimal,
}

impl<'t> Cost<'t> {
    /// A year at the prices of `list`.
    pub fn of_year(list: &PriceList<'t>, customer: &Customer) -> Outcome<Self> {
        let cost = bill::cost(&[Charging::undated(list, customer, &Shares::whole_year())])?;
        Ok(Self { emissions: Emissions::of_year(list, customer), ..cost })
    }

    /// The one-off charges of `list`.
    pub fn once(list: &PriceList<'t>, customer: &Customer) -> Outcome<Self> {
        bill::cost(&[Charging { once: true, ..Charging::undated(list, customer, &Shares::whole_year()) }])
    }

    pub fn of_example(list: &PriceList<'t>, example: &ExampleKeys, customer: &Customer) -> Outcome<Self> {
        if list.tariff.is_one_off(example) {
            Self::once(list, customer)
        } else {
            Self::of_year(list, customer)
        }
    }

    /// The customer is given in the names of `names`, with the consumption of all `stretches` together.
    /// Each is charged by the terms of its own list.
    pub fn of_stretches(names: &Tariff, stretches: &[Stretch<'t>], customer: &Customer) -> Outcome<Self> {
        let seen: Vec<_> =
            stretches.iter().map(|stretch| customer.seen_by(names, stretch.prices.tariff)).collect();
        let mut all = Vec::new();
        for (stretch, customer) in stretches.iter().zip(&seen) {
            let list = &stretch.prices;
            let taxed_as = match list.tariff.billing.vat_change {
                VatChange::Split => stretch,
                VatChange::AtEnd => &stretches[stretches.len() - 1],
            };
            let (shares, days) = (&stretch.shares, Some((stretch.from, stretch.to)));
            all.push(Charging { list, customer, shares, days, vat: taxed_as.prices.vat, once: false });
        }
        bill::cost(&all)
    }

    /// The last day on which consumption was split because a price for it, or its VAT, changed.
    pub fn consumption_split(&self, tariff: &Tariff) -> Option<Date> {
        let is_split = |line: &&Line| match &line.basis {
            Basis::Price { slices, .. } => slices.iter().any(|slice| is_for_consumption(tariff, slice.row)),
            _ => false,
        };
        let first_days = self.lines.iter().filter(is_split).filter_map(|line| Some(line.days?.0));
        first_days.clone().max().filter(|last| first_days.min() < Some(*last))
    }

    /// Its lines are worked from gross unit prices, and add up to its gross total.
    pub fn is_worked_gross(&self) -> bool {
        let mut taxed = self.slices().filter(|(_, slice)| !slice.row.no_vat).peekable();
        let adds_up = self.lines.iter().map(|line| line.gross).sum::<Decimal>() == self.gross;
        taxed.peek().is_some() && taxed.all(|(_, slice)| slice.is_from_gross) && adds_up
    }

    /// Those of every price that has a line, also of a limit that binds.
    pub fn slices(&self) -> impl Iterator<Item = (&'t Price, &Slice<'t>)> {
        let priced = self.lines.iter().filter_map(|line| match &line.basis {
            Basis::Price { price, slices, .. } | Basis::Limit { price, slices, .. } => Some((*price, slices)),
            _ => None,
        });
        priced.flat_map(|(price, slices)| slices.iter().map(move |slice| (price, slice)))
    }
}

pub fn is_for_consumption(tariff: &Tariff, row: &Row) -> bool {
    row.per.as_ref().and_then(|name| tariff.quantities.get(name)).is_some_and(|quantity| quantity.accumulates)
}

pub fn cents(amount: &Exact) -> Result<Decimal, Diagnostic> {
    round(amount, 2, Mode::HalfUp)
        .ok_or_else(|| Diagnostic::error(AmountTooLarge {}).hint(CheckTheQuantities {}))
}

messages! {
    AmountTooLarge {} {
        en: "the amount is too large";
        de: "Der Betrag ist zu groß";
    }
    CheckTheQuantities {} {
        en: "check the quantities";
        de: "Prüfen Sie die Mengen.";
    }
}
