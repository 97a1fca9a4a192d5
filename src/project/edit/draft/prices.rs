//! Edits of a price as a whole. What follows from an answer, such as the quantity of a unit, is not asked.

use jiff::civil::Date;

use super::names::{free, price_symbol, slug};
use super::{Done, Draft};
use crate::diagnostic::Diagnostic;
use crate::project::edit::{Entry, Format, KeyPath};
use crate::tariff::{Unit, conversion};

pub struct UsualQuantity {
    pub id: &'static str,
    pub label: &'static str,
    pub unit: &'static str,
}

pub const USUAL_QUANTITIES: [UsualQuantity; 4] = [
    UsualQuantity { id: "energy", label: "Jahresverbrauch", unit: "kWh" },
    UsualQuantity { id: "power", label: "Anschlussleistung", unit: "kW" },
    UsualQuantity { id: "volume", label: "Jahresmenge", unit: "m³" },
    UsualQuantity { id: "area", label: "Fläche", unit: "m²" },
];

/// The keys with which a price is set against others.
pub const LIMITS: [&str; 3] = ["floor_of", "cap_of", "reduces"];

pub(super) fn price_path(price: &str) -> KeyPath {
    KeyPath::of("prices").key(price)
}

/// The key and the figure or rows that a price has after all its changes.
pub fn latest_figures(price: &Entry) -> Option<(&'static str, Entry)> {
    let latest = |key: &str| price.items("changes").iter().rev().chain([price]).find_map(|it| it.get(key));
    ["rows", "base", "net", "gross"].into_iter().find_map(|key| Some((key, latest(key)?.clone())))
}

impl Draft {
    pub(super) fn add_price(&mut self) -> Done {
        self.set(&price_path(&self.free_id("prices", "P")), Entry::default())
    }

    pub(super) fn remove_price(&mut self, price: &str) -> Done {
        let Some(old) = self.get(&price_path(price)) else { return Ok(()) };
        self.remove(&price_path(price))?;
        self.move_figures(price, None)?;
        for key in ["per", "by"] {
            self.release(old.get(key).map(Entry::word))?;
        }
        self.declare_values()
    }

    pub(super) fn set_price_label(&mut self, price: &str, label: &str) -> Done {
        let path = price_path(price);
        self.type_in(&path.key("label"), &Format::Text, label)?;
        if self.get(&path.key("formula")).is_none() {
            let root = self.root();
            self.rename_price(
                price,
                &free(&price_symbol(label), |name| name != price && root.declares(name)),
            )?;
        }
        Ok(())
    }

    /// A price follows the wanted name only while it is unsaved and nothing else names it. Returns its name.
    pub(super) fn rename_price(&mut self, price: &str, wanted: &str) -> Result<String, Diagnostic> {
        let (root, path) = (self.root(), price_path(price));
        if !self.is_unsaved(&path) || root.declares(wanted) || self.is_named_outside(price, &path) {
            return Ok(price.to_owned());
        }
        self.rename(&path, wanted)?;
        self.move_figures(price, Some(wanted))?;
        Ok(wanted.to_owned())
    }

    pub(super) fn set_price_unit(&mut self, price: &str, typed: &str) -> Done {
        self.type_in(&price_path(price).key("unit"), &Format::Unit, typed)?;
        self.charge_by_unit(price)
    }

    pub(super) fn set_billed(&mut self, price: &str, typed: &str) -> Done {
        let path = price_path(price);
        self.type_in(&path.key("billed"), &Format::Truth { default: true }, typed)?;
        if typed.is_empty() && self.is_unsaved(&path.key("per")) {
            return self.name_quantity(&path.key("per"), "");
        }
        self.charge_by_unit(price)
    }

    /// The prices that it named stay named.
    pub(super) fn set_limit(&mut self, price: &str, limit: &str) -> Done {
        let path = price_path(price);
        match LIMITS.into_iter().find(|key| self.get(&path.key(key)).is_some()) {
            Some(old) if limit.is_empty() => self.remove(&path.key(old)),
            Some(old) => self.rename(&path.key(old), limit),
            None if limit.is_empty() => Ok(()),
            None => self.set(&path.key(limit), Entry::List(Vec::new())),
        }
    }

    /// Names the quantity that the price's unit speaks of, unless the one that is named fits.
    fn charge_by_unit(&mut self, price: &str) -> Done {
        let (root, path) = (self.root(), price_path(price));
        let Some(unit) = self.word(&path.key("unit")).and_then(|unit| Unit::parse(&unit).ok()) else {
            return Ok(());
        };
        let fits = |quantity: &Entry| unit.per_one(quantity.get("unit").and_then(Entry::as_text)).is_some();
        let named = self.word(&path.key("per")).and_then(|per| root.at(&KeyPath::of("quantities").key(&per)));
        if named.is_some_and(fits) || root.at(&path.key("billed")) == Some(&Entry::Truth(false)) {
            return Ok(());
        }
        let Some(measure) = &unit.quantity else { return self.name_quantity(&path.key("per"), "") };
        let declared = root.named("quantities").into_iter().find(|(_, quantity)| fits(quantity));
        let id = match declared {
            Some((id, _)) => id.to_owned(),
            None => self.declare_quantity(measure)?,
        };
        self.name_quantity(&path.key("per"), &id)
    }

    fn declare_quantity(&mut self, measure: &str) -> Result<String, Diagnostic> {
        let (id, label, unit) = match USUAL_QUANTITIES
            .iter()
            .find(|it| conversion(it.unit, measure).is_some())
        {
            Some(usual) => (usual.id.to_owned(), usual.label.to_owned(), usual.unit),
            None => {
                (format!("menge_{}", slug(measure).replace('-', "_")), format!("Anzahl {measure}"), measure)
            }
        };
        let id = self.free_id("quantities", &id);
        let keys = Entry::table([("label", Entry::Text(label)), ("unit", Entry::text(unit))]);
        self.set(&KeyPath::of("quantities").key(&id), keys)?;
        Ok(id)
    }

    pub(super) fn name_quantity(&mut self, path: &KeyPath, id: &str) -> Done {
        let (old, mut id) = (self.word(path), id.to_owned());
        if let Some(usual) = USUAL_QUANTITIES.iter().find(|usual| usual.id == id)
            && self.get(&KeyPath::of("quantities").key(&id)).is_none()
        {
            id = self.declare_quantity(usual.unit)?;
        }
        self.type_in(path, &Format::Text, &id)?;
        self.release(old)
    }

    /// Removes a quantity or category that this draft has added and no longer names.
    pub(super) fn release(&mut self, id: Option<String>) -> Done {
        let Some(id) = id else { return Ok(()) };
        for path in ["quantities", "categories"].map(|collection| KeyPath::of(collection).key(&id)) {
            if self.is_unsaved(&path) && !self.is_named_outside(&id, &path) {
                self.remove(&path)?;
            }
        }
        Ok(())
    }

    /// The change starts with the latest figures, to be typed over.
    pub(super) fn add_price_change(&mut self, price: &str, from: Date) -> Done {
        let keys = self.get(&price_path(price)).unwrap_or_default();
        if keys.items("changes").iter().any(|change| change.date("from") == Some(from)) {
            return Ok(());
        }
        let mut change = vec![("from", Entry::Date(from))];
        change.extend(latest_figures(&keys));
        self.push(&price_path(price).key("changes"), Entry::table(change))
    }
}
