//! What a change of prices means for one customer: their prices and their annual cost, old against new.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use super::{Basis, ComponentChanges, Cost, Customer, Line, applicable_rows, cents};
use crate::calc::{Cause, Causes, PriceList, Quote};
use crate::diagnostic::Outcome;
use crate::number::{Mode, exact, round};
use crate::tariff::{Price, Row, Value};

pub struct Comparison<'t> {
    /// In print order, with those that have ended last.
    pub positions: Vec<Position<'t>>,
    /// `None` if a quantity is not known, and if nothing is charged by the year.
    pub new: Option<Cost<'t>>,
    pub old: Option<Cost<'t>>,
    pub lacks_quantity: bool,
}

/// One price that the customer pays, or has paid.
pub struct Position<'t> {
    pub price: &'t Price,
    pub row: &'t Row,
    pub old: Option<PricePaid>,
    pub new: Option<PricePaid>,
    pub standing: Standing,
    pub components: Option<ComponentChanges<'t>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PricePaid {
    pub net: Decimal,
    pub gross: Decimal,
    /// `None` where no VAT applies.
    pub vat: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    Continues,
    New,
    /// It had other bounds, or a unit that does not convert.
    Redefined,
    Ended,
}

impl<'t> Comparison<'t> {
    pub fn new(list: &PriceList<'t>, previous: Option<&PriceList<'t>>, customer: &Customer) -> Outcome<Self> {
        let (new, lacks_quantity) = match Cost::of_year(list, customer) {
            Err(faults) if faults.only_lacks_data() => (None, true),
            result => (Some(result?).filter(|cost| !cost.lines.is_empty()), false),
        };
        let old = new.as_ref().and(previous).and_then(|previous| {
            Cost::of_year(previous, &customer.seen_by(list.tariff, previous.tariff)).ok()
        });
        let rows: Vec<&Row> = match &new {
            Some(cost) => cost.slices().map(|(_, slice)| slice.row).collect(),
            None if lacks_quantity => applicable_rows(list, customer)?,
            // A schedule of fees.
            None => {
                let open = list.prices().flat_map(|price| price.rows.iter().map(move |row| (price, row)));
                open.filter(|(price, row)| may_apply(list, price, row, customer))
                    .map(|(_, row)| row)
                    .collect()
            }
        };
        let mut comparison = Self { positions: Vec::new(), new, old, lacks_quantity };
        comparison.positions =
            rows.iter().filter_map(|row| comparison.position(row, list, previous)).collect();
        if let Some(previous) = previous {
            comparison.add_ended(list, previous, &customer.seen_by(list.tariff, previous.tariff));
        }
        Ok(comparison)
    }

    fn position(
        &self,
        row: &'t Row,
        list: &PriceList<'t>,
        previous: Option<&PriceList<'t>>,
    ) -> Option<Position<'t>> {
        let (price, _) = list.tariff.row_on(&row.id, list.from)?;
        let quote = list.quote(&row.id);
        let (old, new) = match quote {
            Some(quote) => {
                (previous.and_then(|previous| earlier_price(previous, quote)), Some(PricePaid::of(quote)))
            }
            // A formula on the customer's quantity gives a price that is theirs alone.
            None => (charged(self.old.as_ref(), row), charged(self.new.as_ref(), row)),
        };
        let standing = match previous {
            Some(previous) if previous.tariff.row_on(&row.id, previous.from).is_none() => Standing::New,
            Some(previous) if old.is_none() && new.is_some() && previous.knows(row) => Standing::Redefined,
            _ => Standing::Continues,
        };
        let before =
            previous.and_then(|previous| previous.quote(&row.id)).filter(|old| old.row.unit == row.unit);
        let components = quote.and_then(|quote| quote.components.as_ref()).map(|components| {
            ComponentChanges::new(before.and_then(|before| before.components.as_ref()), components)
        });
        Some(Position { price, row, old, new, standing, components })
    }

    fn add_ended(&mut self, list: &PriceList<'t>, previous: &PriceList<'t>, customer: &Customer) {
        let is_fee_schedule = self.new.is_none() && !self.lacks_quantity;
        let has_ended = |quote: &&Quote| list.tariff.row_on(&quote.row.id, list.from).is_none();
        for quote in previous.quotes.iter().filter(has_ended) {
            let Quote { price, row, .. } = *quote;
            let was_theirs = match &self.old {
                Some(cost) => charged(Some(cost), row).is_some(),
                None => {
                    (price.is_recurring() || is_fee_schedule) && may_apply(previous, price, row, customer)
                }
            };
            if was_theirs {
                let (old, standing) = (Some(PricePaid::of(quote)), Standing::Ended);
                self.positions.push(Position { price, row, old, new: None, standing, components: None });
            }
        }
    }

    /// Leaves only the prices.
    pub fn without_costs(self) -> Self {
        Self { new: None, old: None, ..self }
    }

    /// Something that the customer pays has changed, and not through VAT alone.
    pub fn has_price_change(&self) -> bool {
        let totals_differ =
            self.old.as_ref().zip(self.new.as_ref()).is_some_and(|(old, new)| old.net != new.net);
        (totals_differ && !self.positions.iter().any(Position::absorbs_vat))
            || self.positions.iter().any(Position::has_price_change)
    }

    /// All gross prices are known to be what they were.
    pub fn is_unchanged(&self) -> bool {
        let stays = |position: &Position| position.gross_step().is_some_and(|step| step.is_zero());
        let totals = self.old.as_ref().zip(self.new.as_ref());
        totals.is_none_or(|(old, new)| old.gross == new.gross) && self.positions.iter().all(stays)
    }

    pub fn components(&self) -> impl Iterator<Item = (&Position<'t>, &ComponentChanges<'t>)> {
        self.positions.iter().filter_map(|position| Some((position, position.components.as_ref()?)))
    }

    /// Each price that has changed has fallen, and by just as much as its components.
    pub fn only_passes_on_a_fall(&self) -> bool {
        let is_passed_on = |position: &&Position| {
            let has_fallen = position.net_step().is_some_and(|step| step < Decimal::ZERO);
            has_fallen && position.components.as_ref().is_some_and(ComponentChanges::is_passed_on)
        };
        let changed: Vec<&Position> =
            self.positions.iter().filter(|position| position.has_price_change()).collect();
        !changed.is_empty() && changed.iter().all(is_passed_on)
    }

    /// The customer pays less whatever they consume, since no price of theirs rises.
    pub fn is_cheaper(&self) -> bool {
        let steps: Option<Vec<Decimal>> = self.positions.iter().map(Position::gross_step).collect();
        let Some(steps) = steps.filter(|steps| steps.iter().all(|step| *step <= Decimal::ZERO)) else {
            return false;
        };
        match (&self.old, &self.new) {
            (Some(old), Some(new)) => new.gross < old.gross,
            _ => steps.iter().any(|step| !step.is_zero()),
        }
    }

    /// An instalment may move by the percentage of the price change (§ 25 Abs. 2 AVBFernwärmeV, § 13 Abs. 2 StromGVV).
    pub fn instalment(&self, old: Decimal, places: u32) -> Option<Decimal> {
        let (was, is) = (self.old.as_ref()?.gross, self.new.as_ref()?.gross);
        if was <= Decimal::ZERO || is < Decimal::ZERO {
            return None;
        }
        let step = exact(old) * exact(is - was) / exact(was);
        // Rounding alone must not move an instalment, nor turn the direction round.
        if round(&step, places, Mode::HalfUp)?.is_zero() {
            return Some(old);
        }
        let new = round(&(step + exact(old)), places, Mode::HalfUp)?;
        Some(if is > was { new.max(old) } else { new.min(old) })
    }

    /// The gross euros a year that `step`, a part of the net price of `row`, comes to.
    pub fn a_year(&self, row: &Row, step: Decimal) -> Option<Decimal> {
        let new = self.new.as_ref()?;
        let (_, slice) = new.slices().find(|(_, slice)| slice.row.id == row.id)?;
        let gross = cents(&slice.amount).ok()? * (Decimal::ONE + slice.vat / Decimal::ONE_HUNDRED);
        gross.checked_mul(step)?.checked_div(slice.unit_price)
    }

    /// Of several causes, the index that moves the annual cost most, and by how many whole euros, gross.
    pub fn weightiest_index<'c>(
        &self,
        causes_of: impl Fn(&Row) -> Option<&'c Causes<'t>>,
    ) -> Option<(&'t Value, Decimal)>
    where
        't: 'c,
    {
        if !is_sum_of_prices(self.old.as_ref()?) || !is_sum_of_prices(self.new.as_ref()?) {
            return None;
        }
        let mut by_index: IndexMap<&str, (&Value, Decimal)> = IndexMap::new();
        let mut has_other_causes = false;
        for position in self.positions.iter().filter(|position| position.standing != Standing::Ended) {
            let causes = causes_of(position.row)?;
            // Causes that cancel out are told nowhere, so nobody could follow their sum.
            if !causes.has_changed() && !causes.reasons().is_empty() {
                return None;
            }
            for part in causes.reasons() {
                match part.cause {
                    Cause::Index { value, .. } => {
                        let (_, sum) = by_index.entry(&value.name).or_insert((value, Decimal::ZERO));
                        *sum += self.a_year(position.row, part.amount)?;
                    }
                    // An index may work through the other price too.
                    Cause::Price { .. } => return None,
                    // The customer does not pay all that it would add.
                    Cause::Waiver => return None,
                    _ => has_other_causes = true,
                }
            }
        }
        let is_one_of_several = by_index.len() > 1 || has_other_causes;
        let (value, sum) = by_index.into_values().max_by_key(|(_, sum)| sum.abs())?;
        let euros = round(&exact(sum), 0, Mode::HalfUp)?;
        (is_one_of_several && !euros.is_zero()).then_some((value, euros))
    }
}

impl Position<'_> {
    pub fn has_price_change(&self) -> bool {
        self.standing != Standing::Continues || (self.has_net_step() && !self.absorbs_vat())
    }

    /// It is agreed gross and stays so, while another rate of VAT moves its net figure.
    fn absorbs_vat(&self) -> bool {
        self.row.is_gross && self.has_net_step() && self.gross_step().is_some_and(|step| step.is_zero())
    }

    fn has_net_step(&self) -> bool {
        self.net_step().is_some_and(|step| !step.is_zero())
    }

    fn net_step(&self) -> Option<Decimal> {
        Some(self.new?.net - self.old?.net)
    }

    fn gross_step(&self) -> Option<Decimal> {
        match self.standing {
            Standing::Ended => Some(-self.old?.gross),
            _ => Some(self.new?.gross - self.old?.gross),
        }
    }
}

impl PricePaid {
    fn of(quote: &Quote) -> Self {
        Self { net: quote.net.decimal, gross: quote.gross, vat: (!quote.row.no_vat).then_some(quote.vat) }
    }
}

/// In the unit of `quote`.
fn earlier_price(previous: &PriceList, quote: &Quote) -> Option<PricePaid> {
    let (net, gross) = previous.comparable(quote)?;
    Some(PricePaid { net, gross, ..PricePaid::of(previous.quote(&quote.row.id)?) })
}

fn charged(cost: Option<&Cost>, row: &Row) -> Option<PricePaid> {
    let (_, slice) = cost?.slices().find(|(_, slice)| slice.row.id == row.id)?;
    Some(PricePaid {
        net: slice.unit_price,
        gross: slice.unit_gross,
        vat: (!slice.row.no_vat).then_some(slice.vat),
    })
}

/// Nothing that is known of the customer rules the row out.
fn may_apply(list: &PriceList, price: &Price, row: &Row, customer: &Customer) -> bool {
    [&price.when, &row.when].iter().all(|when| customer.meets(list.tariff, when) != Ok(false))
}

/// No discount, surcharge, minimum or cap stands between the prices and the total.
fn is_sum_of_prices(cost: &Cost) -> bool {
    let is_plain = |line: &Line| matches!(line.basis, Basis::Price { raised_to_minimum: false, .. });
    cost.lines.iter().all(is_plain)
}
