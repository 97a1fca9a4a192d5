//! Prices, each in its versions over time.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::categories::{Category, Condition, condition};
use super::declared::{Declared, declared};
use super::keys::{
    GrossFrom, GroupKeys, PrevFrom, PriceKeys, Prose, RoundingKeys, RowChoice, RowKeys, TierMethod,
};
use super::read::{FromToml, KeepOne, Named};
use super::values::TwoRules;
use super::{Quantity, Row, Schedule, Times, Unit, Vat, fit, later_version, rows};
use crate::diagnostic::{Diagnostic, Place, Placed, Report};
use crate::formula::Formula;
use crate::message::messages;
use crate::number::{Mode, exact, round};

#[derive(Clone, Debug)]
pub struct Price {
    pub name: String,
    pub from: Option<Date>,
    pub to: Option<Date>,
    pub label: String,
    pub unit: Unit,
    pub also_in: Option<Unit>,
    pub also_places: Option<u32>,
    pub per: Option<String>,
    pub base_note: Option<String>,
    pub prev_from: PrevFrom,
    /// In per cent of the price before.
    pub threshold: Option<Decimal>,
    pub schedule: Option<Schedule>,
    pub rounding: Rounding,
    pub tiers: Option<Tiers>,
    /// Bestabrechnung. If it has `tiers` too, their bounds are only a guide.
    pub is_best: bool,
    /// A price without `rows` has one, under its own name.
    pub rows: Vec<Row>,
    pub when: Condition,
    pub started: Option<Decimal>,
    pub min_quantity: Option<Decimal>,
    pub min_amount: Option<Decimal>,
    pub limit: Option<Limit>,
    pub times: Option<Placed<Times>>,
    pub billed: bool,
    pub once: bool,
    pub group: Option<String>,
    pub note: Option<Prose>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Tiers {
    pub by: Placed<String>,
    pub method: TierMethod,
}

/// What makes a price's amount depend on that of other prices.
#[derive(Clone, Debug)]
pub struct Limit {
    pub kind: LimitKind,
    pub prices: Vec<Placed<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LimitKind {
    /// They cost at least this price's amount.
    Floor,
    /// They cost at most this price's amount.
    Cap,
    /// This negative price takes them down to zero at most.
    Reduction,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounding {
    pub places: u32,
    pub gross_places: u32,
    pub mode: Mode,
    pub gross_from: GrossFrom,
}

/// The rest of the tariff, as far as a price refers to it.
pub struct Surroundings<'a> {
    pub rounding: &'a Option<RoundingKeys>,
    pub vat: Option<Vat>,
    pub quantities: &'a Named<Quantity>,
    pub categories: &'a Named<Category>,
    pub groups: &'a Named<GroupKeys>,
}

impl Price {
    /// Its clauses, each once, with the rows that follow it.
    pub fn clauses(&self) -> Vec<(&Formula, Vec<&Row>)> {
        let mut clauses: Vec<(&Formula, Vec<&Row>)> = Vec::new();
        for (row, formula) in self.rows.iter().filter_map(|row| Some((row, row.formula.as_deref()?))) {
            match clauses.iter_mut().find(|(other, _)| other.text == formula.text) {
                Some((_, rows)) => rows.push(row),
                None => clauses.push((formula, vec![row])),
            }
        }
        clauses
    }

    /// It is part of what a year costs.
    pub fn is_recurring(&self) -> bool {
        self.billed && !self.once
    }

    /// An amount in this unit needs no quantity.
    pub fn is_flat(&self, unit: &Unit) -> bool {
        unit.quantity.is_none() && (unit.time.is_some() || self.once)
    }

    /// A row needs its quantity named, unless it is a flat amount or has no figure.
    pub fn can_charge(&self, row: &Row) -> bool {
        row.per.is_some() || row.text.is_some() || self.is_flat(&row.unit)
    }

    /// A net or gross figure of `row` in the unit `also_in`. `None` if the row has no such unit.
    pub fn in_second_unit(&self, row: &Row, figure: Decimal) -> Option<Decimal> {
        let other = self.also_in.as_ref()?;
        if let Some(converted) = row.unit.convert(figure, other).filter(|_| self.also_places.is_none()) {
            return Some(converted);
        }
        round(&(exact(figure) * row.unit.factor_to(other)?), self.also_places.unwrap_or(2), Mode::HalfUp)
    }
}

impl Limit {
    pub fn names(&self, price: &str) -> bool {
        self.prices.iter().any(|name| name.value == price)
    }
}

impl LimitKind {
    /// Its key in the tariff.
    pub fn word(self) -> &'static str {
        match self {
            Self::Floor => "floor_of",
            Self::Cap => "cap_of",
            Self::Reduction => "reduces",
        }
    }
}

impl Rounding {
    fn new(own: &Option<RoundingKeys>, tariff: &Option<RoundingKeys>) -> Self {
        let mut keys = own.clone();
        keys.inherit(tariff);
        let keys = keys.as_ref();
        let places = keys.and_then(|keys| keys.places).map_or(2, |places| places.0 as u32);
        Self {
            places,
            gross_places: keys.and_then(|keys| keys.gross_places).map_or(places, |places| places.0 as u32),
            mode: keys.and_then(|keys| keys.mode).unwrap_or_default(),
            gross_from: keys.and_then(|keys| keys.gross_from).unwrap_or_default(),
        }
    }

    /// Those of the figure that the tariff states: net, or gross for a row that is set so.
    pub fn stated_places(self, row: &Row) -> u32 {
        if row.is_gross { self.gross_places } else { self.places }
    }

    /// A typed price is never rounded silently.
    pub(super) fn check_typed(self, row: &Row, figure: &Placed<Decimal>) -> Result<(), Diagnostic> {
        let (typed, places) = (figure.normalize().scale(), self.stated_places(row));
        if typed <= places {
            return Ok(());
        }
        let key = if row.is_gross { "gross_places" } else { "places" };
        let fault = Diagnostic::error(TypedWithMorePlaces { id: row.id.clone(), typed, places });
        Err(fault.at(&figure.place).hint(RoundItOrAllowPlaces { key, typed }))
    }
}

pub fn versions(name: &str, mut keys: PriceKeys, around: &Surroundings, report: &mut Report) -> Vec<Price> {
    let changes = std::mem::take(&mut keys.changes);
    let mut versions: Vec<Price> = version(name, &keys, around, report).into_iter().collect();
    for mut change in changes {
        let nested = change.changes.len();
        if !later_version(change.from.as_ref(), keys.from.as_ref(), nested, &change.place, report) {
            continue;
        }
        forget_replaced(&mut keys, &change);
        if change.rows.is_none() {
            report.keep(check_reaches_rows(&change, &keys));
        }
        change.inherit(&keys);
        keys = change;
        versions.extend(version(name, &keys, around, report));
    }
    versions
}

fn gives_a_price(keys: &PriceKeys) -> bool {
    keys.net.is_some() || keys.gross.is_some() || keys.text.is_some() || keys.formula.is_some()
}

/// Removes the keys that a change replaces with others.
fn forget_replaced(keys: &mut PriceKeys, change: &PriceKeys) {
    if gives_a_price(change) {
        (keys.net, keys.gross, keys.text, keys.formula) = (None, None, None, None);
    }
    if change.net.is_some() {
        keys.includes_vat = None;
    }
    if change.base.is_some() || change.rows.is_some() {
        keys.base_note = None;
    }
    if change.floor_of.is_some() || change.cap_of.is_some() || change.reduces.is_some() {
        (keys.floor_of, keys.cap_of, keys.reduces) = (None, None, None);
    }
}

/// A row's own key wins over the price's, so such a change would do nothing.
fn check_reaches_rows(change: &PriceKeys, earlier: &PriceKeys) -> Result<(), Diagnostic> {
    let all_rows =
        |has: fn(&RowKeys) -> bool| earlier.rows.as_ref().is_some_and(|rows| rows.0.iter().all(has));
    if (gives_a_price(change) && all_rows(rows::gives_a_price))
        || (change.base.is_some() && all_rows(|row| row.base.is_some()))
    {
        return Err(Diagnostic::error(ChangeReachesNoRow {}).at(&change.place).hint(GiveNewRows {}));
    }
    Ok(())
}

fn version(name: &str, keys: &PriceKeys, around: &Surroundings, report: &mut Report) -> Option<Price> {
    let unit = match (&keys.unit, &keys.text) {
        (Some(unit), _) => around.unit_as_charged(unit, keys.per.as_deref()),
        (None, Some(_)) if keys.rows.is_none() => Unit { in_cents: false, quantity: None, time: None },
        _ => {
            if keys.faulty.is_empty() {
                let fault = Diagnostic::error(PriceWithoutUnit { name: name.to_owned() });
                report.push(fault.at(&keys.place).hint(AddUnit {}));
            }
            return None;
        }
    };
    let mut price = Price {
        name: name.to_owned(),
        from: keys.from.as_deref().copied(),
        to: keys.to.as_deref().copied(),
        label: keys.label.clone().unwrap_or_else(|| name.to_owned()),
        unit,
        also_in: keys.also_in.as_ref().map(|unit| around.unit_as_charged(unit, keys.per.as_deref())),
        also_places: keys.also_places.as_ref().map(|places| places.0 as u32),
        per: keys.per.as_deref().cloned(),
        base_note: keys.base_note.clone(),
        prev_from: keys.prev_from.unwrap_or_default(),
        threshold: positive(&keys.threshold, report),
        schedule: keys.schedule,
        rounding: Rounding::new(&keys.rounding, around.rounding),
        tiers: tiers(keys),
        is_best: keys.tiers.as_ref().is_some_and(|tiers| tiers.method == RowChoice::Best),
        rows: Vec::new(),
        started: positive(&keys.started, report),
        min_quantity: positive(&keys.min_quantity, report),
        min_amount: positive(&keys.min_amount, report),
        limit: report.keep(limit(name, keys)).flatten(),
        times: keys.times.clone(),
        when: condition(keys.when.as_ref(), around.categories, report),
        billed: keys.billed.unwrap_or(true),
        once: keys.once.unwrap_or(false),
        group: keys.group.as_deref().cloned(),
        note: keys.note.clone(),
        place: keys.place.clone(),
    };
    rows::add(&mut price, keys, around, report);
    if let Some(group) = &keys.group {
        report.keep(declared(Declared::Group, group, &group.place, around.groups));
    }
    if let Some(to) = keys.to.as_ref().filter(|to| price.from > Some(to.value)) {
        let fault = Diagnostic::error(PriceEndsBeforeStart { name: name.to_owned() });
        report.push(fault.at(&to.place).hint(CorrectFromOrTo {}));
    }
    fit::check(&price, keys, around, report);
    Some(price)
}

impl Surroundings<'_> {
    pub(super) fn unit_as_charged(&self, unit: &Unit, per: Option<&String>) -> Unit {
        unit.charged_on(per.and_then(|per| self.quantities.get(per)?.unit.as_deref()))
    }
}

fn positive(number: &Option<Placed<Decimal>>, report: &mut Report) -> Option<Decimal> {
    let number = number.as_ref()?;
    if number.value <= Decimal::ZERO {
        report.push(Diagnostic::error(NotAboveZero {}).at(&number.place).hint(CorrectOrLeaveOut {}));
        return None;
    }
    Some(number.value)
}

fn tiers(keys: &PriceKeys) -> Option<Tiers> {
    let tiers = keys.tiers.as_ref()?;
    let method = match tiers.method {
        RowChoice::Steps | RowChoice::Best => TierMethod::Steps,
        RowChoice::Zones => TierMethod::Zones,
        RowChoice::Excess => TierMethod::Excess,
    };
    Some(Tiers { by: tiers.by.clone()?, method })
}

fn limit(name: &str, keys: &PriceKeys) -> Result<Option<Limit>, Diagnostic> {
    let all = [
        (LimitKind::Floor, &keys.floor_of),
        (LimitKind::Cap, &keys.cap_of),
        (LimitKind::Reduction, &keys.reduces),
    ];
    let mut given =
        all.into_iter().filter_map(|(kind, prices)| Some(Limit { kind, prices: prices.clone()?.0 }));
    match (given.next(), given.next()) {
        (Some(first), Some(second)) => {
            let fault =
                TwoRules { name: name.to_owned(), first: first.kind.word(), second: second.kind.word() };
            Err(Diagnostic::error(fault).at(&second.prices[0].place).hint(KeepOne {}))
        }
        (only, _) => Ok(only),
    }
}

messages! {
    TypedWithMorePlaces { id: String, typed: u32, places: u32 } {
        en: "`{id}` is typed with {typed} places, but is rounded to {places}";
        de: "`{id}` ist mit {typed} Nachkommastellen eingetragen, wird aber auf {places} gerundet";
    }
    RoundItOrAllowPlaces { key: &'static str, typed: u32 } {
        en: "round it yourself, or give the price `rounding = {{ {key} = {typed} }}`";
        de: "Runden Sie die Zahl selbst, oder geben Sie dem Preis `rounding = {{ {key} = {typed} }}`.";
        form: "Runden Sie die Zahl selbst, oder geben Sie dem Preis {typed} Nachkommastellen.";
    }
    ChangeReachesNoRow {} {
        en: "this change reaches no row, since each row has its own figure";
        de: "Diese Änderung erreicht keine Zeile, denn jede Zeile hat ihre eigene Zahl";
    }
    GiveNewRows {} {
        en: "give the new `rows` in the change";
        de: "Geben Sie in der Änderung die neuen Zeilen unter `rows` an.";
    }
    PriceWithoutUnit { name: String } {
        en: "`{name}` has no unit";
        de: "`{name}` hat keine Einheit";
    }
    AddUnit {} {
        en: "add one, such as `unit = \"ct/kWh\"`";
        de: "Ergänzen Sie eine Einheit, etwa `unit = \"ct/kWh\"`.";
        form: "Ergänzen Sie eine Einheit, etwa ct/kWh.";
    }
    PriceEndsBeforeStart { name: String } {
        en: "`{name}` ends before it starts";
        de: "`{name}` endet vor seinem Beginn";
    }
    CorrectFromOrTo {} {
        en: "correct `from` or `to`";
        de: "Berichtigen Sie `from` oder `to`.";
    }
    NotAboveZero {} {
        en: "this number must be above zero";
        de: "Diese Zahl muss größer als null sein";
    }
    CorrectOrLeaveOut {} {
        en: "correct it, or leave the key out";
        de: "Berichtigen Sie die Zahl, oder lassen Sie den Schlüssel weg.";
    }
}
