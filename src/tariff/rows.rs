//! The rows of a price. Each takes from the price what it does not say itself.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::categories::{Condition, condition};
use super::declared::{Declared, declared};
use super::keys::{ConcessionKeys, PriceKeys, Prose, RowKeys};
use super::prices::Surroundings;
use super::read::KeepOne;
use super::values::TwoRules;
use super::{Price, Unit, Vat};
use crate::diagnostic::{Diagnostic, Place, Placed, Report};
use crate::formula::Formula;
use crate::message::{Message, messages};
use crate::number::{Exact, exact};

#[derive(Clone, Debug)]
pub struct Row {
    /// `GP.small`, or `AP` for a price without rows.
    pub id: String,
    pub label: Option<String>,
    /// The bound of the tier below, among the rows for the same customers.
    pub above: Decimal,
    /// The tier below leaves its bound to this one.
    pub includes_above: bool,
    pub up_to: Option<Decimal>,
    /// The bound is written as `below`, and belongs to the next tier.
    pub excludes_up_to: bool,
    /// The fixed price. Like `base` and the result of `formula`, it is gross if `is_gross` says so.
    pub net: Option<Placed<Decimal>>,
    pub base: Option<Placed<Decimal>>,
    pub formula: Option<Arc<Formula>>,
    pub is_gross: bool,
    /// Words in place of a price.
    pub text: Option<Placed<String>>,
    /// The values that its net price contains.
    pub components: Vec<Placed<String>>,
    pub unit: Unit,
    pub per: Option<String>,
    /// Its own rate, which is zero if `no_vat`.
    pub vat: Option<Decimal>,
    pub no_vat: bool,
    pub when: Condition,
    pub concession: Option<ConcessionKeys>,
    pub note: Option<Prose>,
    pub place: Place,
}

impl Row {
    /// The `small` of `GP.small`.
    pub fn key(&self) -> Option<&str> {
        self.id.split_once('.').map(|(_, key)| key)
    }

    pub fn has_bounds_of(&self, other: &Self) -> bool {
        let bounds = |row: &Self| (row.above, row.includes_above, row.up_to, row.excludes_up_to);
        bounds(self) == bounds(other)
    }

    /// Whether a quantity lies in this tier or a lower one.
    pub fn reaches(&self, measure: &Exact) -> bool {
        match self.up_to.map(exact) {
            Some(bound) if self.excludes_up_to => *measure < bound,
            Some(bound) => *measure <= bound,
            None => true,
        }
    }

    fn set_vat(&mut self, vat: Vat) {
        (self.vat, self.no_vat) = (Some(vat.rate()), vat == Vat::None);
    }

    fn set_rule(&mut self, rule: &Rule) {
        self.net = rule.net.clone().or_else(|| rule.gross.clone());
        self.is_gross = rule.gross.is_some() || rule.includes_vat;
        self.text = rule.text.clone();
        self.formula = rule.formula.clone();
    }
}

/// The keys that say what a price or a row costs.
struct Rule<'k> {
    net: &'k Option<Placed<Decimal>>,
    gross: &'k Option<Placed<Decimal>>,
    text: &'k Option<Placed<String>>,
    formula: &'k Option<Arc<Formula>>,
    includes_vat: bool,
}

impl Rule<'_> {
    fn check(&self, id: &str) -> Result<(), Diagnostic> {
        let places = [
            ("net", self.net.as_ref().map(|net| &net.place)),
            ("gross", self.gross.as_ref().map(|gross| &gross.place)),
            ("text", self.text.as_ref().map(|text| &text.place)),
            ("formula", self.formula.as_ref().map(|formula| &formula.place)),
        ];
        let mut given = places.into_iter().filter_map(|(key, place)| Some((key, place?)));
        let Some((first, place)) = given.next() else { return Ok(()) };
        let (second, hint): (&str, Message) = match (first, given.next().map(|(key, _)| key)) {
            ("net", Some("formula")) => ("formula", StartOrBasePrice {}.into()),
            ("gross", Some("formula")) => ("formula", ClauseOnGrossPrice {}.into()),
            (_, Some(second)) => (second, KeepOne {}.into()),
            ("net", None) if self.includes_vat => ("includes_vat", WriteGrossForNet {}.into()),
            (_, None) => return Ok(()),
        };
        Err(Diagnostic::error(TwoRules { name: id.to_owned(), first, second }).at(place).hint(hint))
    }
}

pub(super) fn gives_a_price(keys: &RowKeys) -> bool {
    keys.net.is_some() || keys.gross.is_some() || keys.text.is_some() || keys.formula.is_some()
}

pub(super) fn add(price: &mut Price, keys: &PriceKeys, around: &Surroundings, report: &mut Report) {
    let whole = whole(price, keys, around, report);
    match &keys.rows {
        Some(rows) => {
            for (index, row_keys) in rows.0.iter().enumerate() {
                let mut row = row(row_keys, index, &whole, keys, around, report);
                report.keep(check_bound(price, row_keys, keys).and_then(|()| follow(price, &mut row)));
                price.rows.push(row);
            }
        }
        None => price.rows.push(whole),
    }
    for row in &price.rows {
        if let Some(figure) = &row.net {
            report.keep(price.rounding.check_typed(row, figure));
        }
        if let Some(text) = row.text.as_ref().filter(|text| text.trim().is_empty()) {
            report.push(Diagnostic::error(EmptyPriceText {}).at(&text.place).hint(WritePriceTextSo {}));
        }
    }
}

/// The price as one row.
fn whole(price: &Price, keys: &PriceKeys, around: &Surroundings, report: &mut Report) -> Row {
    let mut row = Row {
        id: price.name.clone(),
        label: None,
        above: Decimal::ZERO,
        includes_above: false,
        up_to: None,
        excludes_up_to: false,
        net: None,
        base: keys.base.clone(),
        formula: None,
        is_gross: false,
        text: None,
        components: keys.components.clone().unwrap_or_default(),
        unit: price.unit.clone(),
        per: price.per.clone(),
        vat: None,
        no_vat: false,
        when: Condition::new(),
        concession: keys.concession.clone(),
        note: None,
        place: keys.place.clone(),
    };
    // The tariff's rate is left to each period, which may have another.
    if let Some(vat) = Vat::checked(keys.vat.as_ref(), report).or(around.vat.filter(|vat| *vat == Vat::None))
    {
        row.set_vat(vat);
    }
    let includes_vat = keys.includes_vat == Some(true);
    let rule =
        Rule { net: &keys.net, gross: &keys.gross, text: &keys.text, formula: &keys.formula, includes_vat };
    report.keep(rule.check(&row.id));
    row.set_rule(&rule);
    row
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
        && let Some(category) = report.keep(declared(Declared::Category, by, &by.place, around.categories))
    {
        let option = report.keep(category.option(by, &key).map_err(|fault| fault.at(&keys.place)));
        when.insert(by.value.clone(), option.into_iter().collect());
    }
    let per = keys.per.as_deref().or(whole.per.as_ref());
    let mut row = Row {
        id: format!("{}.{key}", whole.id),
        label: keys.label.clone(),
        up_to: keys.up_to.as_deref().or(keys.below.as_deref()).copied(),
        excludes_up_to: keys.below.is_some(),
        base: keys.base.clone().or_else(|| whole.base.clone()),
        components: keys.components.as_ref().unwrap_or(&whole.components).clone(),
        unit: around.unit_as_charged(keys.unit.as_deref().unwrap_or(&whole.unit), per),
        per: per.cloned(),
        when,
        concession: keys.concession.clone().or_else(|| whole.concession.clone()),
        note: keys.note.clone(),
        place: keys.place.clone(),
        ..whole.clone()
    };
    if let Some(vat) = Vat::checked(keys.vat.as_ref(), report) {
        row.set_vat(vat);
    }
    if gives_a_price(keys) {
        let includes_vat = price.includes_vat == Some(true);
        let rule = Rule {
            net: &keys.net,
            gross: &keys.gross,
            text: &keys.text,
            formula: &keys.formula,
            includes_vat,
        };
        report.keep(rule.check(&row.id));
        row.set_rule(&rule);
    }
    row
}

fn check_bound(price: &Price, keys: &RowKeys, price_keys: &PriceKeys) -> Result<(), Diagnostic> {
    let (key, bound) = match (&keys.up_to, &keys.below) {
        (Some(_), Some(below)) => {
            let fault = TwoRules { name: price.name.clone(), first: "up_to", second: "below" };
            return Err(Diagnostic::error(fault).at(&below.place).hint(KeepOne {}));
        }
        (Some(bound), None) => ("up_to", bound),
        (None, Some(bound)) => ("below", bound),
        (None, None) => return Ok(()),
    };
    if price.is_best && price.tiers.is_none() {
        return Err(Diagnostic::error(BoundWithoutQuantity { key }).at(&bound.place).hint(AddByToBest {}));
    }
    if price_keys.tiers.is_none() && price_keys.faulty.is_empty() {
        return Err(Diagnostic::error(BoundWithoutTiers { key }).at(&bound.place).hint(AddTiers {}));
    }
    if bound.value < Decimal::ZERO {
        return Err(Diagnostic::error(NegativeBound { key }).at(&keys.place).hint(TiersStartAtZero {}));
    }
    Ok(())
}

/// Gives a tier its lower bound, and checks that it follows the rows before it.
fn follow(price: &Price, row: &mut Row) -> Result<(), Diagnostic> {
    if let Some(twin) = price.rows.iter().find(|other| other.id == row.id) {
        let fault = Diagnostic::error(TwoRowsWithId { id: row.id.clone() }).at(&row.place);
        return Err(fault.beside(&twin.place, TheFirstRow {}).hint(GiveEachRowAnId {}));
    }
    let before = price.rows.iter().rfind(|other| other.when == row.when);
    // Under Bestabrechnung, a price may do without the bounds that the one beside it gives as a guide.
    let Some(before) = before.filter(|_| price.tiers.is_some()) else { return Ok(()) };
    match before.up_to {
        Some(bound) if row.up_to.is_none_or(|own| own > bound) => {
            (row.above, row.includes_above) = (bound, before.excludes_up_to);
            Ok(())
        }
        None if price.is_best && row.up_to.is_none() => Ok(()),
        _ => Err(Diagnostic::error(TiersNotAscending { name: price.name.clone() })
            .at(&row.place)
            .beside(&before.place, TheTierBefore {})
            .hint(BoundsMustGrow {})),
    }
}

messages! {
    StartOrBasePrice {} {
        en: "a start price goes under `prices` in its period, a base price under `base`";
        de: "Schreiben Sie einen Startpreis unter `prices` in seinen Preiszeitraum, einen Basispreis unter `base`.";
    }
    ClauseOnGrossPrice {} {
        en: "for a clause on a gross price, write it under `base` and add `includes_vat = true`";
        de: "Gilt die Klausel für einen Bruttopreis, schreiben Sie ihn unter `base`, und ergänzen Sie \
            `includes_vat = true`.";
        form: "Gilt die Klausel für einen Bruttopreis, tragen Sie ihn als Basispreis ein, und kreuzen Sie „Basispreis \
               und Formel sind brutto“ an.";
    }
    WriteGrossForNet {} {
        en: "write `gross` if the figure includes VAT, or else remove `includes_vat`";
        de: "Schreiben Sie `gross`, wenn die Zahl die Umsatzsteuer enthält; sonst entfernen Sie `includes_vat`.";
    }
    EmptyPriceText {} {
        en: "this text is empty";
        de: "Dieser Text ist leer";
    }
    WritePriceTextSo {} {
        en: "write what stands in place of the price, such as \"auf Anfrage\"";
        de: "Schreiben Sie, was anstelle des Preises steht, etwa \"auf Anfrage\".";
    }
    BoundWithoutTiers { key: &'static str } {
        en: "`{key}` needs `tiers` on its price";
        de: "Zu `{key}` gehört `tiers` am Preis";
    }
    AddTiers {} {
        en: "add `tiers = {{ by = \"energy\", method = \"steps\" }}`, or \"zones\"";
        de: "Ergänzen Sie `tiers = {{ by = \"energy\", method = \"steps\" }}`, für Zonen mit \"zones\".";
        form: "Wählen Sie als Aufbau Stufen oder Zonen.";
    }
    BoundWithoutQuantity { key: &'static str } {
        en: "it is not said which quantity `{key}` refers to";
        de: "Es fehlt die Menge, auf die sich `{key}` bezieht";
    }
    AddByToBest {} {
        en: "add `by = \"energy\"` to `tiers` to print the bounds as a guide, or remove them";
        de: "Ergänzen Sie `by = \"energy\"` unter `tiers`, um die Grenzen als Anhalt zu drucken, oder entfernen \
            Sie sie.";
        form: "Wählen Sie unter „Gestaffelt nach“ eine Menge, um die Grenzen als Anhalt zu drucken, oder entfernen \
               Sie sie.";
    }
    NegativeBound { key: &'static str } {
        en: "`{key}` cannot be negative";
        de: "`{key}` darf nicht negativ sein";
    }
    TiersStartAtZero {} {
        en: "tiers start at 0";
        de: "Die erste Stufe beginnt bei 0.";
    }
    TwoRowsWithId { id: String } {
        en: "two rows have the id `{id}`";
        de: "Zwei Zeilen heißen `{id}`";
    }
    TheFirstRow {} {
        en: "the first";
        de: "die erste";
    }
    GiveEachRowAnId {} {
        en: "give each row its own id";
        de: "Geben Sie jeder Zeile eine eigene `id`.";
    }
    TiersNotAscending { name: String } {
        en: "the tiers of `{name}` are not in ascending order";
        de: "Die Stufen von `{name}` stehen nicht in aufsteigender Reihenfolge";
    }
    TheTierBefore {} {
        en: "the tier before";
        de: "die Stufe davor";
    }
    BoundsMustGrow {} {
        en: "each `up_to` must exceed the one before, and only the last row may have none";
        de: "Jede Grenze muss über der vorigen liegen, und nur die letzte Zeile darf ohne Grenze sein.";
    }
}
