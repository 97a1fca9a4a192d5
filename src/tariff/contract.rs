//! The tariff as it is for a contract with terms of its own.
//!
//! The contract's figures take the place of the tariff's, so prices, causes and costs are worked out as for any tariff.

use std::ops::RangeInclusive;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::{Either, Meaning, Price, Rebase, Row, Rule, Tariff, Value};
use crate::calendar::{day_after, first_of_month};
use crate::diagnostic::{Diagnostic, Placed};
use crate::message::messages;
use crate::series::{Interval, Span, Window, Year};

/// A figure that a contract may have of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum OwnFigure {
    /// By the id of its row.
    BasePrice(String),
    BaseValue(String),
    /// A quantity that a clause names.
    Quantity(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct OwnTerms {
    /// Base values are read as of this day, and the base prices hold until the first adjustment after it.
    pub base_date: Option<Date>,
    pub figures: Vec<(OwnFigure, Decimal)>,
}

impl OwnFigure {
    /// As formulas write it: `GP0`, `L0`, and `GP0.small` for one of several rows.
    pub fn symbol(&self) -> String {
        match self {
            Self::BasePrice(id) => {
                id.split_once('.').map_or(format!("{id}0"), |(name, key)| format!("{name}0.{key}"))
            }
            Self::BaseValue(name) => format!("{name}0"),
            Self::Quantity(name) => name.clone(),
        }
    }
}

impl OwnTerms {
    pub fn is_empty(&self) -> bool {
        self.base_date.is_none() && self.figures.is_empty()
    }

    /// A sheet prints a clause on a quantity for everyone, but only one set of bases.
    pub fn departs_from_sheet(&self) -> bool {
        self.base_date.is_some()
            || self.figures.iter().any(|(figure, _)| !matches!(figure, OwnFigure::Quantity(_)))
    }

    fn get(&self, wanted: &OwnFigure) -> Option<Decimal> {
        self.figures.iter().find(|(figure, _)| figure == wanted).map(|(_, number)| *number)
    }
}

impl Tariff {
    /// The bases that a contract can replace, each with its label.
    pub fn replaceable_bases(&self) -> IndexMap<OwnFigure, &str> {
        let mut bases = IndexMap::new();
        for (price, row) in self.all_rows() {
            if row.base.is_some() || is_chained(price, row) {
                bases.insert(OwnFigure::BasePrice(row.id.clone()), price.label.as_str());
            }
        }
        for value in self.values.values().flatten().filter(|value| value.base.is_some()) {
            bases.insert(OwnFigure::BaseValue(value.name.clone()), value.label.as_str());
        }
        bases
    }

    /// The quantities that a price change clause names. A fee that is merely a curve over its own quantity has none.
    pub fn quantities_in_clauses(&self) -> IndexSet<&str> {
        let mut found = IndexSet::new();
        for (_, row) in self.all_rows() {
            let (named, values) = (self.quantities_in(row), self.values_of(row, Date::MAX));
            let moves = values.iter().any(|value| !matches!(value.rule, Rule::Constant(_)));
            let has_index = values.iter().any(|value| {
                value.base.is_some() || value.element.is_some() || value.series_file().is_some()
            });
            let is_curve = row.per.as_deref().is_some_and(|per| named.contains(&per));
            if has_index || (moves && !is_curve) {
                found.extend(
                    named.into_iter().filter(|name| self.given_quantities().any(|(given, _)| given == name)),
                );
            }
        }
        found
    }

    /// Sound for the prices of `days`. What the terms leave open there is refused, and never taken from the tariff.
    pub fn for_contract(&self, terms: &OwnTerms, days: &RangeInclusive<Date>) -> Result<Self, Diagnostic> {
        let mut own = Self { examples: IndexMap::new(), contract_start: terms.base_date, ..self.clone() };
        let contract = Contract { tariff: self, terms, days };
        for (name, versions) in &self.values {
            if let Some(versions) = contract.value(name, versions)? {
                own.values[name] = versions;
                own.untype_until(terms.base_date, name);
            }
        }
        for (figure, number) in &terms.figures {
            match figure {
                OwnFigure::Quantity(name) if self.quantities.contains_key(name) => {
                    own.values.insert(name.clone(), vec![contract.constant(name, *number)]);
                }
                OwnFigure::BasePrice(id) => contract.set_base_price(&mut own, id, *number)?,
                _ => {}
            }
        }
        own.own_rows = contract.own_rows()?;
        for kept in &mut own.kept.periods {
            kept.tariff = Arc::new(kept.tariff.for_contract(terms, days)?);
        }
        Ok(own)
    }

    fn values_of(&self, row: &Row, day: Date) -> Vec<&Value> {
        self.values_behind(row.formula.as_deref(), day)
    }

    /// What periods up to a contract's start say of a value or a row does not count for it.
    fn untype_until(&mut self, start: Option<Date>, name: &str) {
        for entry in self.timeline.entries.iter_mut().filter(|entry| Some(entry.from.value) <= start) {
            entry.values.shift_remove(name);
            entry.prices.0.shift_remove(name);
            entry.applied.0.shift_remove(name);
        }
    }
}

struct Contract<'a> {
    tariff: &'a Tariff,
    terms: &'a OwnTerms,
    days: &'a RangeInclusive<Date>,
}

impl Contract<'_> {
    /// The day whose version of a price or value the contract's figures belong to.
    fn anchor(&self) -> Date {
        self.terms.base_date.unwrap_or(*self.days.start())
    }

    /// The versions of a value for this contract. `None` if they are the tariff's.
    fn value(&self, name: &str, versions: &[Value]) -> Result<Option<Vec<Value>>, Diagnostic> {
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
        let mut formulas = self.tariff.all_rows().filter_map(|(_, row)| row.formula.as_ref());
        let in_values = self.tariff.values.values().flatten().filter_map(Value::formula);
        let names_its_past = |formula: &Arc<crate::formula::Formula>| {
            formula.symbols().iter().any(|(symbol, _)| match self.tariff.meaning(&symbol.name) {
                Some(Meaning::ValueBase(own)) => own == name,
                Some(Meaning::Value(own)) => own == name && symbol.previous,
                _ => false,
            })
        };
        formulas.any(names_its_past) || in_values.into_iter().any(names_its_past)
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

    fn constant(&self, quantity: &str, number: Decimal) -> Value {
        let place = self.tariff.period_place(0);
        Value {
            name: quantity.to_owned(),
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

    fn set_base_price(&self, own: &mut Tariff, id: &str, mut number: Decimal) -> Result<(), Diagnostic> {
        let name = id.split_once('.').map_or(id, |(name, _)| name);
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
    fn own_rows(&self) -> Result<std::collections::HashSet<String>, Diagnostic> {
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
        match self.terms.base_date {
            Some(date) if has_own_price && row.base.is_some() && !price.rows.iter().any(is_own) => {
                let symbol = OwnFigure::BasePrice(row.id.clone()).symbol();
                Err(Diagnostic::error(BasePriceLacking { symbol, label: price.label.clone(), date }))
            }
            _ => Ok(()),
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

fn is_chained(price: &Price, row: &Row) -> bool {
    let mut symbols = row.formula.iter().flat_map(|formula| formula.symbols());
    symbols.any(|(symbol, _)| symbol.previous && symbol.name == price.name)
}

fn replaced_for_all(id: &str, price: &Price) -> Diagnostic {
    let symbol = OwnFigure::BasePrice(id.to_owned()).symbol();
    Diagnostic::error(BaseReplacedForAll { symbol }).at(&price.place)
}

messages! {
    OwnBaseNeedsDate { symbol: String } {
        en: "this index has changed its base year, so it is unclear which one `{symbol}` is on; give the contract's \
             `base_date`";
        de: "Dieser Index hat sein Basisjahr gewechselt. Deshalb ist unklar, für welches `{symbol}` gilt. Geben Sie \
             das Basisdatum des Vertrags an";
    }
    BaseReplacedForAll { symbol: String } {
        en: "a change in the tariff replaces `{symbol}`, and it is unclear what that means for this contract's own; \
             give its terms as of that change, with that day as `base_date`";
        de: "Eine Änderung im Tarif ersetzt `{symbol}`. Was das für den eigenen Wert dieses Vertrags bedeutet, ist \
             unklar. Nennen Sie seine Werte zum Tag der Änderung, mit diesem Tag als Basisdatum";
    }
    ValueUnknownAtStart { name: String, date: Date } {
        en: "the tariff does not say what `{name}` was on {date}; give the contract's base value in a column `{name}0`";
        de: "Der Tarif nennt für `{name}` keinen Wert am {date}. Geben Sie den Basiswert des Vertrags in einer Spalte \
             `{name}0` an";
    }
    BasePriceLacking { symbol: String, label: String, date: Date } {
        en: "this contract has base prices of its own as of {date}, but none for {label}; give its price on that day \
             in a column `{symbol}`";
        de: "Dieser Vertrag hat eigene Basispreise zum {date}, aber keinen für „{label}“. Geben Sie den Preis dieses \
             Tages in einer Spalte `{symbol}` an";
    }
    ChainNeedsStart { id: String, symbol: String } {
        en: "`{id}` goes on from its previous price, so this contract needs both `{symbol}` and a `base_date` within \
             the tariff's periods";
        de: "`{id}` schreibt den vorigen Preis fort. Dafür braucht dieser Vertrag `{symbol}` und ein Basisdatum \
             innerhalb der Preiszeiträume des Tarifs";
    }
    PriceGivenForAll { id: String, from: Date } {
        en: "the period from {from} gives one figure for `{id}`, which cannot hold for a contract with its own terms";
        de: "Der Preiszeitraum ab {from} legt für `{id}` einen festen Betrag fest. Für einen Vertrag mit eigenen \
             Werten kann er nicht gelten";
    }
}
