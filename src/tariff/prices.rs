//! Prices and their rows, each price in its versions over time.

use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::customers::{Category, Condition, Quantity, condition, declared};
use super::keys::{
    ConcessionKeys, GrossFrom, GroupKeys, PrevFrom, PriceKeys, Prose, RoundingKeys, RowKeys, TierKeys,
    TierMethod,
};
use super::read::{FromToml, Named};
use super::{Schedule, Unit, later_version, vat_rate};
use crate::diagnostic::{Diagnostic, Place, Placed, Report};
use crate::formula::Formula;
use crate::number::Mode;

#[derive(Clone, Debug)]
pub struct Price {
    pub name: String,
    pub from: Option<Date>,
    pub to: Option<Date>,
    pub label: String,
    pub unit: Unit,
    pub also_in: Option<Unit>,
    pub per: Option<String>,
    pub base_note: Option<String>,
    pub prev_from: PrevFrom,
    pub schedule: Option<Schedule>,
    pub rounding: Rounding,
    pub tiers: Option<TierKeys>,
    /// A price without `rows` has one, under its own name.
    pub rows: Vec<Row>,
    pub when: Condition,
    pub started: Option<Decimal>,
    pub min_quantity: Option<Decimal>,
    pub min_amount: Option<Decimal>,
    pub billed: bool,
    pub group: Option<String>,
    pub note: Option<Prose>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// `GP.small`, or `AP` for a price without rows.
    pub id: String,
    pub label: Option<String>,
    /// The bound of the tier below, among the rows for the same customers.
    pub above: Decimal,
    pub up_to: Option<Decimal>,
    pub net: Option<Placed<Decimal>>,
    pub base: Option<Placed<Decimal>>,
    pub formula: Option<Arc<Formula>>,
    pub unit: Unit,
    pub per: Option<String>,
    pub vat: Option<Decimal>,
    pub when: Condition,
    pub concession: Option<ConcessionKeys>,
    pub note: Option<Prose>,
    pub place: Place,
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
}

impl Row {
    /// It needs its quantity named, unless it runs by time alone.
    pub fn is_chargeable(&self) -> bool {
        self.per.is_some() || (self.unit.quantity.is_none() && self.unit.time.is_some())
    }

    /// The `small` of `GP.small`.
    pub fn key(&self) -> Option<&str> {
        self.id.split_once('.').map(|(_, key)| key)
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

    /// A typed price is never rounded silently.
    pub(super) fn check_typed(self, id: &str, net: &Placed<Decimal>) -> Result<(), Diagnostic> {
        let typed = net.normalize().scale();
        if typed <= self.places {
            return Ok(());
        }
        Err(Diagnostic::error(format!(
            "`{id}` is typed with {typed} places, but is rounded to {}",
            self.places
        ))
        .at(&net.place)
        .hint(format!("round it yourself, or give the price `rounding = {{ places = {typed} }}`")))
    }
}

pub fn versions(name: &str, mut keys: PriceKeys, around: &Surroundings, report: &mut Report) -> Vec<Price> {
    let changes = std::mem::take(&mut keys.changes);
    let mut versions: Vec<Price> = version(name, &keys, around, report).into_iter().collect();
    for mut change in changes {
        if !later_version(
            change.from.as_ref(),
            keys.from.as_ref(),
            change.changes.len(),
            &change.place,
            report,
        ) {
            continue;
        }
        if change.net.is_some() || change.formula.is_some() {
            (keys.net, keys.formula) = (None, None);
        }
        if change.base.is_some() || change.rows.is_some() {
            keys.base_note = None;
        }
        if change.rows.is_none() {
            report.keep(check_reaches_rows(&change, &keys));
        }
        change.inherit(&keys);
        keys = change;
        versions.extend(version(name, &keys, around, report));
    }
    versions
}

/// A row's own key wins over the price's, so such a change would do nothing.
fn check_reaches_rows(change: &PriceKeys, earlier: &PriceKeys) -> Result<(), Diagnostic> {
    let all_rows =
        |has: fn(&RowKeys) -> bool| earlier.rows.as_ref().is_some_and(|rows| rows.0.iter().all(has));
    if ((change.net.is_some() || change.formula.is_some())
        && all_rows(|row| row.net.is_some() || row.formula.is_some()))
        || (change.base.is_some() && all_rows(|row| row.base.is_some()))
    {
        let message = "this change reaches no row, since each row has its own figure";
        return Err(Diagnostic::error(message).at(&change.place).hint("give the new `rows` in the change"));
    }
    Ok(())
}

fn version(name: &str, keys: &PriceKeys, around: &Surroundings, report: &mut Report) -> Option<Price> {
    let Some(unit) = &keys.unit else {
        if keys.faulty.is_empty() {
            report.push(
                Diagnostic::error(format!("`{name}` has no unit"))
                    .at(&keys.place)
                    .hint("add one, such as `unit = \"ct/kWh\"`"),
            );
        }
        return None;
    };
    let mut positive = |number: &Option<Placed<Decimal>>| {
        let number = number.as_ref()?;
        let fault = || {
            Diagnostic::error("this number must be above zero")
                .at(&number.place)
                .hint("correct it, or leave the key out")
        };
        report.keep((number.value > Decimal::ZERO).then_some(number.value).ok_or_else(fault))
    };
    let mut price = Price {
        name: name.to_owned(),
        from: keys.from.as_deref().copied(),
        to: keys.to.as_deref().copied(),
        label: keys.label.clone().unwrap_or_else(|| name.to_owned()),
        unit: unit.value.clone(),
        also_in: keys.also_in.as_deref().cloned(),
        per: keys.per.as_deref().cloned(),
        base_note: keys.base_note.clone(),
        prev_from: keys.prev_from.unwrap_or_default(),
        schedule: keys.schedule,
        rounding: Rounding::new(&keys.rounding, around.rounding),
        tiers: keys.tiers.clone(),
        rows: Vec::new(),
        started: positive(&keys.started),
        min_quantity: positive(&keys.min_quantity),
        min_amount: positive(&keys.min_amount),
        when: condition(keys.when.as_ref(), around.categories, report),
        billed: keys.billed.unwrap_or(true),
        group: keys.group.as_deref().cloned(),
        note: keys.note.clone(),
        place: keys.place.clone(),
    };
    let whole = Row {
        id: name.to_owned(),
        label: None,
        above: Decimal::ZERO,
        up_to: None,
        net: keys.net.clone(),
        base: keys.base.clone(),
        formula: keys.formula.clone(),
        unit: unit.value.clone(),
        per: price.per.clone(),
        vat: vat_rate(keys.vat.as_ref(), report),
        when: Condition::new(),
        concession: keys.concession.clone(),
        note: None,
        place: keys.place.clone(),
    };
    report.keep(check_one_rule(&whole));
    match &keys.rows {
        Some(rows) => {
            for (index, row_keys) in rows.0.iter().enumerate() {
                let mut row = row(row_keys, index, &whole, keys, around, report);
                report.keep(
                    place_among(&price, row_keys, keys.faulty.is_empty())
                        .and_then(|()| bound(&price, &mut row)),
                );
                price.rows.push(row);
            }
        }
        None => price.rows.push(whole),
    }
    for (id, net) in price.rows.iter().filter_map(|row| Some((&row.id, row.net.as_ref()?))) {
        report.keep(price.rounding.check_typed(id, net));
    }
    if let Some(group) = &keys.group {
        report.keep(declared("group", group, &group.place, around.groups));
    }
    if let Some(to) = keys.to.as_ref().filter(|to| price.from > Some(to.value)) {
        report.push(
            Diagnostic::error(format!("`{name}` ends before it starts"))
                .at(&to.place)
                .hint("correct `from` or `to`"),
        );
    }
    report.keep(check_units(&price, keys, unit, around));
    report.keep(check_tiers(&price, keys, around));
    Some(price)
}

fn check_one_rule(row: &Row) -> Result<(), Diagnostic> {
    match (&row.net, &row.formula) {
        (Some(net), Some(_)) => Err(Diagnostic::error(format!("`{}` has both `net` and `formula`", row.id))
            .at(&net.place)
            .hint("a start price goes under `prices` in its period, a base price under `base`")),
        _ => Ok(()),
    }
}

fn row(
    keys: &RowKeys,
    index: usize,
    whole: &Row,
    price: &PriceKeys,
    around: &Surroundings,
    report: &mut Report,
) -> Row {
    let key = keys.id.as_ref().map_or_else(|| (index + 1).to_string(), |id| id.text.clone());
    let mut when = condition(keys.when.as_ref(), around.categories, report);
    if let Some(by) = price.by.as_ref().filter(|by| !when.contains_key(by.as_str()))
        && let Some(category) = report.keep(declared("category", by, &by.place, around.categories))
    {
        let option = report.keep(category.option(by, &key).map_err(|fault| fault.at(&keys.place)));
        when.insert(by.value.clone(), option.into_iter().collect());
    }
    let has_rule = keys.net.is_some() || keys.formula.is_some();
    let row = Row {
        id: format!("{}.{key}", whole.id),
        label: keys.label.clone(),
        above: Decimal::ZERO,
        up_to: keys.up_to.as_deref().copied(),
        net: if has_rule { keys.net.clone() } else { whole.net.clone() },
        base: keys.base.clone().or_else(|| whole.base.clone()),
        formula: if has_rule { keys.formula.clone() } else { whole.formula.clone() },
        unit: keys.unit.as_deref().unwrap_or(&whole.unit).clone(),
        per: keys.per.as_deref().or(whole.per.as_ref()).cloned(),
        vat: vat_rate(keys.vat.as_ref(), report).or(whole.vat),
        when,
        concession: keys.concession.clone().or_else(|| whole.concession.clone()),
        note: keys.note.clone(),
        place: keys.place.clone(),
    };
    if has_rule {
        report.keep(check_one_rule(&row));
    }
    row
}

fn place_among(price: &Price, keys: &RowKeys, is_sound: bool) -> Result<(), Diagnostic> {
    match &keys.up_to {
        Some(bound) if price.tiers.is_none() && is_sound => {
            Err(Diagnostic::error("`up_to` needs `tiers` on its price")
                .at(&bound.place)
                .hint("add `tiers = { by = \"energy\", method = \"steps\" }`, or \"zones\""))
        }
        _ => Ok(()),
    }
}

/// Gives a tier its lower bound, and checks that it follows the rows before it.
fn bound(price: &Price, row: &mut Row) -> Result<(), Diagnostic> {
    if let Some(twin) = price.rows.iter().find(|other| other.id == row.id) {
        let fault = Diagnostic::error(format!("two rows have the id `{}`", row.id)).at(&row.place);
        return Err(fault.beside(&twin.place, "the first").hint("give each row its own id"));
    }
    let below =
        price.rows.iter().rev().find(|other| other.when == row.when).filter(|_| price.tiers.is_some());
    match below {
        Some(below) if below.up_to.is_none() || row.up_to.is_some_and(|bound| Some(bound) <= below.up_to) => {
            Err(Diagnostic::error(format!("the tiers of `{}` are not in ascending order", price.name))
                .at(&row.place)
                .beside(&below.place, "the tier before")
                .hint("each `up_to` must exceed the one before, and only the last row may have none"))
        }
        None if row.up_to.is_some_and(|bound| bound < Decimal::ZERO) => {
            Err(Diagnostic::error("`up_to` cannot be negative").at(&row.place).hint("tiers start at 0"))
        }
        _ => {
            row.above = below.and_then(|below| below.up_to).unwrap_or_default();
            Ok(())
        }
    }
}

fn check_units(
    price: &Price,
    keys: &PriceKeys,
    unit: &Placed<Unit>,
    around: &Surroundings,
) -> Result<(), Diagnostic> {
    if let Some(other) = keys
        .also_in
        .as_ref()
        .filter(|other| unit.convert(Decimal::new(1, price.rounding.places), other).is_none())
    {
        let message = format!("{} does not convert exactly to {}", unit.value, other.value);
        return Err(Diagnostic::error(message)
            .at(&other.place)
            .hint("for example, EUR/MWh converts to ct/kWh"));
    }
    if let Some(key) = keys
        .started
        .as_ref()
        .or(keys.min_quantity.as_ref())
        .filter(|_| keys.per.is_none() && keys.faulty.is_empty())
    {
        return Err(Diagnostic::error("this needs `per`")
            .at(&key.place)
            .hint("name the quantity that is charged"));
    }
    keys.per.iter().try_for_each(|per| check_fit(price, unit, per, around))?;
    for row in keys.rows.iter().flat_map(|rows| &rows.0) {
        if let Some(per) = row
            .per
            .as_ref()
            .filter(|_| price.tiers.is_some() || price.started.is_some() || price.min_quantity.is_some())
        {
            let message = "with tiers, started units or a minimum, all rows are charged on one quantity";
            return Err(Diagnostic::error(message).at(&per.place).hint("make this row a price of its own"));
        }
        let unit = row.unit.as_ref().unwrap_or(unit);
        let is_flat = unit.quantity.is_none() && unit.time.is_some();
        row.per
            .iter()
            .chain(keys.per.iter().filter(|_| !is_flat))
            .take(1)
            .try_for_each(|per| check_fit(price, unit, per, around))?;
    }
    Ok(())
}

fn check_fit(
    price: &Price,
    unit: &Placed<Unit>,
    per: &Placed<String>,
    around: &Surroundings,
) -> Result<(), Diagnostic> {
    let quantity = declared("quantity", per, &per.place, around.quantities)?;
    if unit.per_one(quantity.unit.as_deref()).is_some() {
        return Ok(());
    }
    let measured = quantity.unit.as_ref().map_or("has no unit".into(), |unit| format!("is in {unit}"));
    Err(Diagnostic::error(format!(
        "the unit {} of `{}` does not fit `{}`, which {measured}",
        unit.value, price.name, per.value
    ))
    .at(&unit.place)
    .beside(&per.place, "charged on this")
    .hint("use the quantity's unit in the price; only multiples of Wh and of W convert"))
}

fn check_tiers(price: &Price, keys: &PriceKeys, around: &Surroundings) -> Result<(), Diagnostic> {
    if keys.rows.is_none() && keys.faulty.is_empty() && (keys.tiers.is_some() || keys.by.is_some()) {
        return Err(Diagnostic::error(format!("`{}` has no rows to choose from", price.name))
            .at(&keys.place)
            .hint("add `rows = [ … ]`"));
    }
    let Some(tiers) = &price.tiers else { return Ok(()) };
    declared("quantity", &tiers.by, &tiers.by.place, around.quantities)?;
    if tiers.method != TierMethod::Steps && price.per.as_ref().is_some_and(|per| *per != tiers.by.value) {
        let message = "zones and excess divide the quantity that is charged";
        return Err(Diagnostic::error(message)
            .at(&tiers.by.place)
            .hint("make `by` and `per` the same, or use steps"));
    }
    Ok(())
}
