//! A contract's base values: typed in the list, or read as of its date.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::messages::{BaseReplacedForAll, OwnBaseNeedsDate, ValueUnknownAtStart};
use super::{Contract, OwnFigure};
use crate::calendar::{day_after, first_of_month};
use crate::diagnostic::{Diagnostic, Placed};
use crate::formula::{Formula, Symbol};
use crate::series::{Interval, Span, Window, Year};
use crate::tariff::{Either, Meaning, Rebase, Rule, Value};

impl Contract<'_> {
    /// The versions of a value for this contract. `None` if they are the tariff's.
    pub(super) fn value(&self, name: &str, versions: &[Value]) -> Result<Option<Vec<Value>>, Diagnostic> {
        let figure = OwnFigure::BaseValue(name.to_owned());
        let typed = self.terms.get(&figure);
        let is_read_at_start = self.terms.base_date.is_some() && self.is_measured_against_its_past(name);
        if typed.is_none() && !is_read_at_start {
            return Ok(None);
        }
        let first = self.tariff.value_until(name, self.anchor()).len() - 1;
        let mut own = versions[first..].to_vec();
        let needed = self.tariff.value_until(name, *self.days.end());
        if let Some(rebased) =
            needed.iter().find(|value| value.rebase.is_some() && self.terms.base_date.is_none())
        {
            return Err(Diagnostic::error(OwnBaseNeedsDate { symbol: figure.symbol() }).at(&rebased.place));
        }
        let start = self.value_at_start(&own[0], typed)?;
        (own[0].base, own[0].base_note) = (start.base.clone(), None);
        (own[0].from, own[0].rebase, own[0].sets_base) = (None, None, true);
        for later in own.iter_mut().take(needed.len().saturating_sub(first)).skip(1) {
            later.base_note = None;
            match (&later.rebase, later.sets_base) {
                (Some(Rebase::LongSeries), _) if typed.is_none() => {
                    later.base = self.value_at_start(later, None)?.base
                }
                (Some(Rebase::Link { .. }), _) | (None, false) => {}
                _ => {
                    return Err(
                        Diagnostic::error(BaseReplacedForAll { symbol: figure.symbol() }).at(&later.place)
                    );
                }
            }
        }
        if let Some(date) = self.terms.base_date {
            own[0].from = Some(Placed { value: day_after(date), place: own[0].place.clone() });
            own.insert(0, start);
        }
        Ok(Some(own))
    }

    fn is_measured_against_its_past(&self, name: &str) -> bool {
        let mut symbols = self.tariff.formulas().flat_map(Formula::symbols);
        symbols.any(|(symbol, _)| match self.tariff.meaning(&symbol.name) {
            Some(Meaning::ValueBase(own)) => own == name,
            Some(Meaning::Value(own)) => own == name && symbol.previous,
            _ => false,
        })
    }

    /// `value`, frozen at what it is on the contract's date, with the same as its base.
    fn value_at_start(&self, value: &Value, typed: Option<Decimal>) -> Result<Value, Diagnostic> {
        let (date, place) = (self.anchor(), &value.place);
        let frozen = Value { from: None, rebase: None, sets_base: true, base_note: None, ..value.clone() };
        let timeline = &self.tariff.timeline;
        let entry =
            timeline.on(date).ok().and_then(|period| timeline.entry(timeline.periods[period].adjusted));
        let in_period =
            entry.and_then(|entry| entry.values.get(&value.name)).map(|given| match &given.value {
                Either::Short(number) => *number,
                Either::Long(given) => given.value,
            });
        let number = match (&value.rule, &value.window) {
            _ if typed.is_some() => typed,
            (Rule::Series(_), Some(window)) => {
                let window = fixed_at(window, date);
                return Ok(Value {
                    base: Some(Placed { value: Either::Long(window.clone()), place: place.clone() }),
                    window: Some(Placed { value: window, place: place.clone() }),
                    ..frozen
                });
            }
            (Rule::ByYear(table), _) => in_period.or(table.get(&date.year()).copied()),
            (Rule::Constant(number), _) => in_period.or(Some(number.value)),
            _ => in_period,
        };
        let number = number
            .ok_or_else(|| Diagnostic::error(ValueUnknownAtStart { name: value.name.clone(), date }))?;
        Ok(Value {
            base: Some(Placed { value: Either::Short(number), place: place.clone() }),
            rule: Rule::Constant(Placed { value: number, place: place.clone() }),
            index_base: value.stated_index_base(),
            places: None,
            ..frozen
        })
    }

    pub(super) fn constant(&self, quantity: &str, number: Decimal) -> Value {
        let place = self.tariff.period_place(0);
        Value {
            name: quantity.to_owned(),
            symbol: Symbol { name: quantity.to_owned(), previous: false },
            label: self.tariff.quantities[quantity].label.clone(),
            unit: self.tariff.quantities[quantity].unit.clone(),
            rule: Rule::Constant(Placed { value: number, place: place.clone() }),
            place,
            from: None,
            description: None,
            source: None,
            link: None,
            element: None,
            window: None,
            places: None,
            index_base: None,
            base: None,
            sets_base: false,
            base_note: None,
            rebase: None,
        }
    }
}

/// The time that `window` names on `date`, whatever the date it is then read for.
fn fixed_at(window: &Window, date: Date) -> Window {
    match (window.clone(), window.span(date)) {
        (Window::Trailing { length, weighting, .. }, Span::Months { first, last }) => {
            let from = Interval { start: first_of_month(first), length };
            let to = Interval { start: first_of_month(last + 1 - length.months()), length };
            Window::Between { from, to, weighting }
        }
        (Window::Calendar { year: Year::Relative(offset), length, first_month, official, weighting }, _) => {
            Window::Calendar {
                year: Year::Fixed(date.year() + offset),
                length,
                first_month,
                official,
                weighting,
            }
        }
        (_, Span::KeyDate(day)) => {
            Window::InForce { year: Year::Fixed(day.year()), month: day.month(), day: day.day() }
        }
        (fixed, _) => fixed,
    }
}
