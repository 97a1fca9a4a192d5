//! Chooses a customer's rows of each price, and what they come to.

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;
use num_traits::{One, Zero};
use rust_decimal::Decimal;

use super::{Basis, Customer, Line, Shares, Slice, cents};
use crate::calc::PriceList;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::number::{Exact, abridged, exact, percent, whole};
use crate::tariff::keys::TierMethod;
use crate::tariff::{Price, Row, Time};

struct Charging<'a, 't> {
    list: &'a PriceList<'t>,
    customer: &'a Customer,
    shares: &'a Shares,
    days: Option<(Date, Date)>,
}

/// A row, and how much of the annual quantity falls to it.
type Portion<'t> = (&'t Row, Option<Exact>);

pub fn lines<'t>(
    list: &PriceList<'t>,
    customer: &Customer,
    shares: &Shares,
    days: Option<(Date, Date)>,
) -> Outcome<Vec<Line<'t>>> {
    let charging = Charging { list, customer, shares, days };
    let billed = list.tariff.prices_on(list.from).filter(|price| price.billed);
    let mut lines = Report::all(billed.map(|price| charging.price_lines(price)))?.concat();
    lines.extend(charging.discount_lines(&lines)?);
    Ok(lines)
}

/// The rows that may apply to a customer whose quantities are not known.
pub fn applicable_rows<'t>(list: &PriceList<'t>, customer: &Customer) -> Result<Vec<&'t Row>, Diagnostic> {
    let charging = Charging { list, customer, shares: &Shares::whole_year(), days: None };
    let mut rows = Vec::new();
    for price in list.prices().filter(|price| price.billed) {
        if customer.meets(list.tariff, &price.when)? {
            rows.extend(charging.rows_for_customer(price)?);
        }
    }
    Ok(rows)
}

impl<'t> Charging<'_, 't> {
    fn price_lines(&self, price: &'t Price) -> Result<Vec<Line<'t>>, Diagnostic> {
        if !self.customer.meets(self.list.tariff, &price.when)? {
            return Ok(Vec::new());
        }
        if let Some(row) = price.rows.iter().find(|row| !row.is_chargeable()) {
            return Err(Diagnostic::error(format!(
                "`{}` in {} can be neither charged nor skipped",
                row.id, row.unit
            ))
            .at(&price.place)
            .hint("name its quantity with `per`, or add `billed = false`"));
        }
        let mut by_rate: IndexMap<Decimal, Vec<Slice<'t>>> = IndexMap::new();
        for (row, quantity) in self.portions(price)? {
            let slice = self.slice(price, row, quantity)?;
            by_rate.entry(slice.vat).or_default().push(slice);
        }
        let total: Exact = by_rate.values().flatten().map(|slice| &slice.amount).sum();
        let mut shortfall = price
            .min_amount
            .map(|minimum| exact(minimum) * &self.shares.of_days - total)
            .filter(|short| *short > Exact::zero());
        let is_unused = |slice: &Slice| {
            slice.amount.is_zero()
                && slice
                    .row
                    .per
                    .as_ref()
                    .is_some_and(|per| self.list.tariff.quantities[per].default == Some(Decimal::ZERO))
        };
        // An extra that is counted, and that this customer has none of, gets no line.
        by_rate.retain(|_, slices| shortfall.is_some() || !slices.iter().all(is_unused));
        let mut lines = Vec::new();
        for (vat, slices) in by_rate {
            let raised_to_minimum = shortfall.is_some();
            let net = cents(
                &(slices.iter().map(|slice| &slice.amount).sum::<Exact>()
                    + shortfall.take().unwrap_or_default()),
            )?;
            let basis = Basis::Price { price, slices, raised_to_minimum };
            lines.push(Line { id: &price.name, label: &price.label, basis, days: self.days, vat, net });
        }
        Ok(lines)
    }

    fn portions(&self, price: &'t Price) -> Result<Vec<Portion<'t>>, Diagnostic> {
        let rows = self.rows_for_customer(price)?;
        let minimum = price.min_quantity.map(exact).unwrap_or_default();
        let charged = rows[0]
            .per
            .as_ref()
            .map(|per| self.annual(per))
            .transpose()?
            .map(|quantity| quantity.max(minimum));
        let Some(tiers) = &price.tiers else { return Ok(vec![(rows[0], charged)]) };
        let by = tiers.by.as_str();
        let measure = match &charged {
            Some(charged) if price.per.as_deref() == Some(by) => charged.clone(),
            _ => self.annual(by)?,
        };
        let reached = rows
            .iter()
            .position(|row| row.up_to.is_none_or(|bound| measure <= exact(bound)))
            .ok_or_else(|| {
                Diagnostic::error(format!(
                    "`{by}` = {} lies above the last tier of `{}`",
                    abridged(&measure, 3),
                    price.name
                ))
                .at(&rows[rows.len() - 1].place)
                .hint("check the quantity, or add a last row without `up_to`")
            })?;
        let within = |row: &'t Row| {
            let top = row.up_to.map_or(measure.clone(), |bound| exact(bound).min(measure.clone()));
            (row, Some(top - exact(row.above)))
        };
        Ok(match tiers.method {
            TierMethod::Steps => vec![(rows[reached], charged)],
            TierMethod::Zones => rows[..=reached].iter().copied().map(within).collect(),
            TierMethod::Excess => vec![within(rows[reached])],
        })
    }

    /// One row, or the tiers of one table.
    fn rows_for_customer(&self, price: &'t Price) -> Result<Vec<&'t Row>, Diagnostic> {
        let tariff = self.list.tariff;
        let mut rows: Vec<&Row> = Vec::new();
        for row in &price.rows {
            if self.customer.meets(tariff, &row.when)? {
                rows.push(row);
            }
        }
        let Some(first) = rows.first() else {
            let asked: IndexSet<&String> = price.rows.iter().flat_map(|row| row.when.keys()).collect();
            let given: Vec<String> = asked
                .into_iter()
                .filter_map(|name| Some(format!("{name}={}", self.customer.option(tariff, name)?)))
                .collect();
            return Err(Diagnostic::error(format!("`{}` has no row for {}", price.name, given.join(", ")))
                .at(&price.place)
                .hint("add a row for this case, or limit the price with `when`"));
        };
        match rows[1..].iter().find(|row| price.tiers.is_none() || row.when != first.when) {
            Some(second) => Err(Diagnostic::error(format!(
                "both `{}` and `{}` apply, so `{}` cannot be charged",
                first.id, second.id, price.name
            ))
            .at(&second.place)
            .hint("choose among rows with `tiers`, `by` or `when`, or add `billed = false`")),
            None => Ok(rows),
        }
    }

    /// Tier bounds and minimums are annual, so consumption over another time is scaled to a year.
    fn annual(&self, name: &str) -> Result<Exact, Diagnostic> {
        let given = exact(self.customer.quantity(self.list.tariff, name)?);
        Ok(if self.list.tariff.accumulates(name) {
            given / &self.shares.of_consumption_in_all
        } else {
            given
        })
    }

    fn slice(&self, price: &Price, row: &'t Row, annual: Option<Exact>) -> Result<Slice<'t>, Diagnostic> {
        let tariff = self.list.tariff;
        let factor =
            row.per.as_ref().and_then(|per| row.unit.per_one(tariff.quantities[per].unit.as_deref()));
        let annual = annual.zip(factor).map(|(quantity, factor)| quantity * factor);
        let annual = annual.map(|quantity| {
            price.started.map_or(quantity.clone(), |block| (&quantity / exact(block)).ceil())
        });
        let accumulates = row.per.as_ref().is_some_and(|per| tariff.accumulates(per));
        let share = match row.unit.time {
            Some(Time::Year) => &self.shares.of_days,
            Some(Time::Month) => &self.shares.of_months,
            None if accumulates => &self.shares.of_consumption,
            None => &self.shares.of_days,
        };
        let (unit_price, vat) = self.unit_price(row)?;
        let amount =
            annual.clone().unwrap_or_else(Exact::one) * exact(unit_price) * row.unit.in_euros() * share;
        let (quantity, time) = match row.unit.time {
            Some(time) => (annual, Some(share * whole(if time == Time::Month { 12 } else { 1 }))),
            None if accumulates => (annual.map(|quantity| quantity * share), None),
            None => (annual, Some(share.clone()).filter(|share| !share.is_one())),
        };
        Ok(Slice { row, quantity, time, unit_price, vat, amount })
    }

    fn unit_price(&self, row: &Row) -> Result<(Decimal, Decimal), Diagnostic> {
        if let Some(quote) = self.list.quote(&row.id) {
            return Ok((quote.net.decimal, quote.vat));
        }
        let curve = self.list.curve(&row.id).ok_or_else(|| {
            Diagnostic::error(format!("`{}` is not known in the period from {}", row.id, self.list.from))
                .hint("that period has `only` some prices")
        })?;
        let names = self.list.tariff.quantities_in(row).into_iter();
        let quantities = names
            .map(|name| Ok((name, self.annual(name)?)))
            .collect::<Result<IndexMap<_, _>, Diagnostic>>()?;
        Ok((curve.net(&|symbol| quantities.get(symbol.name.as_str()).cloned())?, curve.vat))
    }

    /// Each discount is taken from the undiscounted lines.
    fn discount_lines(&self, charged: &[Line]) -> Result<Vec<Line<'t>>, Diagnostic> {
        let mut lines = Vec::new();
        for (id, discount) in &self.list.tariff.discounts {
            let mut by_rate: IndexMap<Decimal, Decimal> = IndexMap::new();
            for line in charged.iter().filter(|line| discount.prices.iter().any(|name| name.value == line.id))
            {
                *by_rate.entry(line.vat).or_default() += line.net;
            }
            if by_rate.is_empty() || !self.customer.meets(self.list.tariff, &discount.when)? {
                continue;
            }
            for (vat, of) in by_rate {
                let net = cents(&-(exact(of) * percent(discount.percent)))?;
                lines.push(Line {
                    id,
                    label: &discount.label,
                    basis: Basis::Discount { percent: discount.percent, of },
                    days: self.days,
                    vat,
                    net,
                });
            }
        }
        Ok(lines)
    }
}
