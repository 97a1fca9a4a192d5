//! Compares all that decides what a customer pays in a period, apart from the unit prices themselves.

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::Serialize;

use crate::calc::{PriceList, vat_changes};
use crate::tariff::{Billing, Condition, Discount, Named, Price, Row, Tariff};

/// One term, as the tariff would write it. `None` where it is not set.
#[derive(Clone, Debug, Serialize)]
pub struct TermChange {
    /// Such as `prices.AP.min_amount`.
    pub id: String,
    /// That of its price, discount, quantity or category. Rules of billing have none.
    pub label: Option<String>,
    pub old: Option<String>,
    pub new: Option<String>,
}

/// Rows that only one list has are left to the comparison of prices. A new name alone is no change.
pub fn changed_terms(old: &PriceList, new: &PriceList) -> Vec<TermChange> {
    let [mut was, mut is] =
        [(old, new), (new, old)].map(|(list, other)| Terms::of(list, other, old.tariff).found);
    let gone: Vec<String> = was.keys().filter(|id| !is.contains_key(*id)).cloned().collect();
    for id in gone.iter().filter(|id| id.starts_with("discounts.") || id.starts_with("surcharges.")) {
        let table = id.split('.').next();
        let renamed = is.iter().position(|(other, term)| {
            !was.contains_key(other) && other.split('.').next() == table && term.value == was[id].value
        });
        if let Some(index) = renamed {
            is.shift_remove_index(index);
            was.shift_remove(id);
        }
    }
    let mut changes = Vec::new();
    for id in is.keys().chain(was.keys()).collect::<IndexSet<_>>() {
        let [old, new] = [&was, &is].map(|terms| terms.get(id).map(|term| term.value.clone()));
        if old != new {
            let label = is.get(id).or(was.get(id)).and_then(|term| term.label.clone());
            changes.push(TermChange { id: id.clone(), label, old, new });
        }
    }
    changes
}

struct Term {
    label: Option<String>,
    value: String,
}

struct Terms<'a, 't> {
    list: &'a PriceList<'t>,
    /// The tariff whose names for quantities and categories both sides are written in.
    names: &'a Tariff,
    /// The days on which VAT may differ between the two lists.
    vat_days: Vec<Date>,
    found: IndexMap<String, Term>,
}

fn number(value: Decimal) -> String {
    value.normalize().to_string()
}

fn flag(is_set: bool) -> Option<String> {
    is_set.then(|| "true".to_owned())
}

impl<'a, 't> Terms<'a, 't> {
    fn of(list: &'a PriceList<'t>, other: &PriceList, names: &'a Tariff) -> Self {
        let mut vat_days =
            [vat_changes(list.tariff, list.period), vat_changes(other.tariff, other.period)].concat();
        vat_days.retain(|day| {
            *day > list.from.max(other.from) && [list.to, other.to].iter().flatten().all(|to| day <= to)
        });
        vat_days.push(list.from.max(other.from));
        vat_days.sort();
        let mut terms = Self { list, names, vat_days, found: IndexMap::new() };
        for price in list.prices() {
            let shared: Vec<&Row> =
                price.rows.iter().filter(|row| list.knows(row) && other.knows(row)).collect();
            if !shared.is_empty() {
                terms.add_price(price, &shared);
            }
        }
        terms.add_percentages("discounts", &list.tariff.discounts);
        terms.add_percentages("surcharges", &list.tariff.surcharges);
        terms.add_billing();
        terms
    }

    fn add<const N: usize>(&mut self, table: &str, label: Option<&str>, keys: [(&str, Option<String>); N]) {
        for (key, value) in keys {
            if let Some(value) = value {
                self.found.insert(format!("{table}.{key}"), Term { label: label.map(String::from), value });
            }
        }
    }

    fn add_price(&mut self, price: &Price, rows: &[&Row]) {
        // Every field is named, so that a new one cannot be overlooked here.
        #[rustfmt::skip]
        let Price {
            name, label, billed, once, when, started, min_quantity, min_amount, tiers, is_best, limit, times, rounding,
            from: _, to: _, unit: _, also_in: _, also_places: _, per: _, base_note: _, prev_from: _, threshold: _,
            schedule: _, rows: _, group: _, note: _, place: _,
        } = price;
        let table = format!("prices.{name}");
        if !billed {
            return self.add(&table, Some(label), [("billed", Some("false".into()))]);
        }
        let limit =
            limit.as_ref().map(|limit| format!("{:?} {}", limit.kind, sorted(&limit.prices)).to_lowercase());
        let has_curve = rows.iter().any(|row| self.list.curve(&row.id).is_some());
        let keys = [
            ("once", flag(*once)),
            ("when", self.condition(when)),
            ("started", started.map(number)),
            ("min_quantity", min_quantity.filter(|least| !least.is_zero()).map(number)),
            ("min_amount", min_amount.map(number)),
            (
                "tiers",
                tiers.as_ref().map(|tiers| format!("{} {}", self.quantity(&tiers.by), tiers.method.word())),
            ),
            ("best", flag(*is_best)),
            ("limit", limit),
            ("times", times.as_ref().map(|times| times.place.text().split_whitespace().collect())),
            ("rounding", has_curve.then(|| format!("{} {}", rounding.places, rounding.mode.word()))),
        ];
        self.add(&table, Some(label), keys);
        for row in rows {
            self.add_row(label, row);
        }
    }

    fn add_row(&mut self, label: &str, row: &Row) {
        #[rustfmt::skip]
        let Row {
            id, when, per, excludes_up_to, is_gross, text,
            label: _, above: _, includes_above: _, up_to: _, net: _, base: _, formula: _, components: _, unit: _,
            vat: _, no_vat: _, concession: _, note: _, place: _,
        } = row;
        let tariff = self.list.tariff;
        for name in tariff.quantities_in(row) {
            self.quantity(name);
        }
        let keys = [
            ("row_when", self.condition(when)),
            ("per", per.as_ref().map(|per| self.quantity(per))),
            ("below", flag(*excludes_up_to)),
            ("gross", flag(*is_gross)),
            ("text", flag(text.is_some())),
            ("vat", Some(self.vat(row))),
            ("concession", tariff.levy_exemption(row).map(|exemption| number(exemption.above_kwh))),
        ];
        self.add(&format!("prices.{id}"), Some(label), keys);
    }

    fn vat(&self, row: &Row) -> String {
        let tariff = self.list.tariff;
        let is_typed = row.vat.is_some() || tariff.typed_vat(self.list.period).is_some();
        let (mut text, mut last) = (String::new(), None);
        for day in &self.vat_days {
            let rate = if is_typed { self.list.vat_of(row) } else { tariff.sector().vat_on(*day) }
                .unwrap_or_default();
            match last.replace(rate) {
                None => text = number(rate),
                Some(last) if last != rate => text += &format!(", {day}: {}", number(rate)),
                Some(_) => {}
            }
        }
        text
    }

    fn add_percentages(&mut self, table: &str, percentages: &Named<Discount>) {
        for (id, Discount { label, percent, prices, when, text: _ }) in percentages {
            let list = self.list;
            let charged = prices.iter().filter(|name| list.prices().any(|price| price.name == name.value));
            let charged: Vec<_> = charged.cloned().collect();
            if !charged.is_empty() {
                let condition = self.condition(when).map(|when| format!(" ({when})")).unwrap_or_default();
                let value = format!("{} % {}{condition}", number(*percent), sorted(&charged));
                self.add(table, Some(label), [(id, Some(value))]);
            }
        }
    }

    fn add_billing(&mut self) {
        let tariff = self.list.tariff;
        let Billing { gross_total, annual, consumption, month_weights, vat_change } = &tariff.billing;
        let weights =
            month_weights.as_ref().map(|weights| weights.iter().copied().map(number).collect::<Vec<_>>());
        let split = weights.map_or(consumption.word().to_owned(), |weights| weights.join(" "));
        let has_consumption = tariff.quantities.values().any(|quantity| quantity.accumulates);
        let keys = [
            ("gross_total", Some(gross_total.word().to_owned())),
            ("annual", Some(annual.word().to_owned())),
            ("consumption", has_consumption.then_some(split)),
            ("vat_change", Some(vat_change.word().to_owned())),
        ];
        self.add("billing", None, keys);
    }

    /// Notes the terms of a quantity that is charged, and returns its name.
    fn quantity(&mut self, name: &str) -> String {
        let tariff = self.list.tariff;
        let shown = self.names.quantity_of(tariff, name).map_or(name, String::as_str).to_owned();
        let Some(quantity) = tariff.quantities.get(name) else { return shown };
        for (symbol, _) in quantity.formula.iter().flat_map(|formula| formula.symbols()) {
            self.quantity(&symbol.name);
        }
        let keys = [
            ("unit", quantity.unit.clone()),
            ("default", quantity.default.map(number)),
            ("formula", quantity.formula.as_ref().map(|formula| formula.text.split_whitespace().collect())),
        ];
        self.add(&format!("quantities.{shown}"), Some(&quantity.label), keys);
        shown
    }

    /// Notes the defaults of its categories, and returns it in words that do not depend on its order.
    fn condition(&mut self, condition: &Condition) -> Option<String> {
        let (tariff, names) = (self.list.tariff, self.names);
        let mut parts = Vec::new();
        for (name, options) in condition {
            let shown = names.category_of(tariff, name).unwrap_or(name);
            let mut options: Vec<String> =
                options.iter().map(|id| names.option_of(tariff, name, id)).collect();
            options.sort();
            parts.push(format!("{shown}={}", options.join("|")));
            let category = &tariff.categories[name];
            let default = category.default.as_ref().map(|id| names.option_of(tariff, name, id));
            self.add(&format!("categories.{shown}"), Some(&category.label), [("default", default)]);
        }
        parts.sort();
        (!parts.is_empty()).then(|| parts.join(" "))
    }
}

fn sorted(names: &[crate::diagnostic::Placed<String>]) -> String {
    let mut names: Vec<&str> = names.iter().map(|name| name.as_str()).collect();
    names.sort_unstable();
    names.join("+")
}
