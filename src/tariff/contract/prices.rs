//! A contract's base prices, the rows that rest on its terms, and what those terms leave open.

use std::collections::HashSet;

use rust_decimal::Decimal;

use super::messages::{
    BasePriceLacking, BaseReplacedForAll, ChainNeedsStart, CountsFromTariff, PriceGivenForAll,
};
use super::{Contract, OwnFigure};
use crate::calendar::day_after;
use crate::diagnostic::{Diagnostic, Placed};
use crate::tariff::{Meaning, Price, Row, Rule, Tariff, price_name};

impl Contract<'_> {
    pub(super) fn set_base_price(
        &self,
        own: &mut Tariff,
        id: &str,
        mut number: Decimal,
    ) -> Result<(), Diagnostic> {
        let name = price_name(id);
        let Some(versions) = own.prices.get_mut(name) else { return Ok(()) };
        let first = versions.partition_point(|price| price.from <= Some(self.anchor())).saturating_sub(1);
        let Some(anchored) = versions[first].rows.iter().find(|row| row.id == id).cloned() else {
            return Err(replaced_for_all(id, &versions[first]));
        };
        number.rescale(number.scale().max(versions[first].rounding.stated_places(&anchored)));
        let base = Placed { value: number, place: anchored.place.clone() };
        for (index, price) in versions.iter_mut().enumerate() {
            let Some(position) = price.rows.iter().position(|row| row.id == id) else { continue };
            let row = &price.rows[position];
            if row.base.as_deref() == anchored.base.as_deref() && row.unit == anchored.unit {
                price.rows[position].base = Some(base.clone());
                price.base_note = None;
            } else if index > first && price.from <= Some(*self.days.end()) {
                return Err(replaced_for_all(id, price));
            }
        }
        // A chain has no base to go back to, so it starts from the contract's price.
        if let Some(date) = self.terms.base_date.filter(|_| is_chained(&versions[first], &anchored)) {
            versions[first].rounding.check_typed(&anchored, &base)?;
            if versions[first].to.is_none_or(|to| to > date)
                && versions.iter().all(|price| price.from != Some(day_after(date)))
            {
                versions.insert(first + 1, Price { from: Some(day_after(date)), ..versions[first].clone() });
            }
            for row in
                versions[..=first].iter_mut().flat_map(|price| &mut price.rows).filter(|row| row.id == id)
            {
                (row.net, row.formula) = (Some(base.clone()), None);
            }
            own.untype_until(Some(date), id);
        }
        Ok(())
    }

    /// The rows whose price rests on one of the contract's figures, directly or through another price.
    pub(super) fn own_rows(&self) -> Result<HashSet<String>, Diagnostic> {
        let tariff = self.tariff;
        let in_use = |price: &Price| {
            let later = tariff.price_on(&price.name, *self.days.start()).and_then(|first| first.from);
            later <= price.from && price.from <= Some(*self.days.end())
        };
        let mut open: Vec<(&Price, &Row)> = tariff.all_rows().filter(|(price, _)| in_use(price)).collect();
        let mut own: Vec<(&Price, &Row)> = Vec::new();
        while let Some(next) = open.iter().position(|(price, row)| self.rests_on_terms(price, row, &own)) {
            let (price, row) = open.swap_remove(next);
            self.check_base_price(price, row)?;
            self.check_counts(row)?;
            self.check_periods(price, row)?;
            own.push((price, row));
        }
        Ok(own.into_iter().map(|(_, row)| row.id.clone()).collect())
    }

    fn rests_on_terms(&self, price: &Price, row: &Row, own: &[(&Price, &Row)]) -> bool {
        let values = self.tariff.values_of(row, *self.days.end());
        let formulas = row.formula.iter().chain(values.iter().filter_map(|value| value.formula()));
        let has = |figure: OwnFigure| self.terms.get(&figure).is_some();
        let is_dated = self.terms.base_date.is_some();
        let mut symbols = formulas.flat_map(|formula| formula.symbols()).map(|(symbol, _)| symbol);
        symbols.any(|symbol| match self.tariff.meaning(&symbol.name) {
            Some(Meaning::ValueBase(name)) => is_dated || has(OwnFigure::BaseValue(name.to_owned())),
            Some(Meaning::Value(_)) => is_dated && symbol.previous,
            Some(Meaning::Quantity(name)) => has(OwnFigure::Quantity(name.to_owned())),
            Some(Meaning::Price(name, _)) if name != price.name => {
                own.iter().any(|(other, _)| other.name == name)
            }
            Some(Meaning::Price(..)) => is_dated || has(OwnFigure::BasePrice(row.id.clone())),
            Some(Meaning::PriceBase(name)) => {
                let same_row = row.key().map(|key| format!("{name}.{key}"));
                has(OwnFigure::BasePrice(name.to_owned()))
                    || same_row.is_some_and(|id| has(OwnFigure::BasePrice(id)))
            }
            None => false,
        })
    }

    /// Where some prices start anew on the contract's date, another may do so too, or may go on as in the tariff.
    fn check_base_price(&self, price: &Price, row: &Row) -> Result<(), Diagnostic> {
        let is_own = |row: &Row| self.terms.get(&OwnFigure::BasePrice(row.id.clone())).is_some();
        let has_own_price =
            self.terms.figures.iter().any(|(figure, _)| matches!(figure, OwnFigure::BasePrice(_)));
        // A contract has one row of a choice, but its quantity may reach any tier.
        let is_given = if price.tiers.is_some() { is_own(row) } else { price.rows.iter().any(is_own) };
        match self.terms.base_date {
            Some(date) if has_own_price && row.base.is_some() && !is_given => {
                let symbol = OwnFigure::BasePrice(row.id.clone()).symbol();
                Err(Diagnostic::error(BasePriceLacking { symbol, label: price.label.clone(), date }))
            }
            _ => Ok(()),
        }
    }

    /// A fixed escalation may count from the tariff's start or from the contract's.
    fn check_counts(&self, row: &Row) -> Result<(), Diagnostic> {
        let values = self.tariff.values_of(row, *self.days.end());
        let count = values.iter().find(|value| matches!(value.rule, Rule::Count(_)));
        match count.filter(|_| self.terms.base_date.is_some()) {
            Some(count) => {
                Err(Diagnostic::error(CountsFromTariff { name: count.name.clone() }).at(&count.place))
            }
            None => Ok(()),
        }
    }

    /// A figure that a period gives for everyone says nothing about this contract's price.
    fn check_periods(&self, price: &Price, row: &Row) -> Result<(), Diagnostic> {
        let (timeline, figure) = (&self.tariff.timeline, OwnFigure::BasePrice(row.id.clone()));
        let mut first = *self.days.start();
        if is_chained(price, row) {
            let start = self.terms.base_date.filter(|_| self.terms.get(&figure).is_some());
            let Some(start) = start.filter(|start| timeline.on(*start).is_ok()) else {
                return Err(Diagnostic::error(ChainNeedsStart {
                    id: row.id.clone(),
                    symbol: figure.symbol(),
                }));
            };
            first = day_after(start);
        } else if !self.terms.departs_from_sheet() {
            return Ok(());
        } else if let Ok(period) = timeline.on(first) {
            // A given price lasts until its next adjustment.
            let own_adjustment = price.schedule.and_then(|schedule| schedule.latest(first));
            first = own_adjustment.unwrap_or(timeline.periods[timeline.periods[period].adjusted].from);
        }
        for entry in
            timeline.entries.iter().filter(|entry| (first..=*self.days.end()).contains(&entry.from.value))
        {
            if let Some(given) = entry.prices.0.get(&row.id).or(entry.applied.0.get(&row.id)) {
                let cause = PriceGivenForAll { id: row.id.clone(), from: entry.from.value };
                return Err(Diagnostic::error(cause).at(&given.place));
            }
        }
        Ok(())
    }
}

pub(super) fn is_chained(price: &Price, row: &Row) -> bool {
    let mut symbols = row.formula.iter().flat_map(|formula| formula.symbols());
    symbols.any(|(symbol, _)| symbol.previous && symbol.name == price.name)
}

fn replaced_for_all(id: &str, price: &Price) -> Diagnostic {
    let symbol = OwnFigure::BasePrice(id.to_owned()).symbol();
    Diagnostic::error(BaseReplacedForAll { symbol }).at(&price.place)
}
