//! Finds a customer's quantities and categories again in another version of the tariff, where they may be renamed.

use super::{Category, Named, Quantity, Tariff, conversion};

/// The entry of `own` that `other` calls `name`: the one of that name, or else the only new one that is `alike`.
fn counterpart<'a, T>(
    own: &'a Named<T>,
    other: &Named<T>,
    name: &str,
    alike: &[fn(&T, &T) -> bool],
) -> Option<&'a String> {
    if let Some((name, _)) = own.get_key_value(name) {
        return Some(name);
    }
    let wanted = other.get(name)?;
    for is_alike in alike {
        let only_in =
            |one: &Named<T>, name: &String, entry: &T| !one.contains_key(name) && is_alike(entry, wanted);
        let new: Vec<&String> =
            own.iter().filter(|(name, entry)| only_in(other, name, entry)).map(|(name, _)| name).collect();
        let gone = other.iter().filter(|(name, entry)| only_in(own, name, entry)).count();
        if let ([only], 1) = (new.as_slice(), gone) {
            return Some(only);
        }
    }
    None
}

fn measure_the_same(a: &Quantity, b: &Quantity) -> bool {
    a.formula.is_some() == b.formula.is_some()
        && a.unit.as_ref().zip(b.unit.as_ref()).is_some_and(|(a, b)| conversion(a, b).is_some())
}

fn offer_the_same(a: &Category, b: &Category) -> bool {
    !a.is_switch && a.options.keys().eq(b.options.keys())
}

impl Tariff {
    /// What this tariff calls the quantity `name` of `other`.
    pub fn quantity_of(&self, other: &Self, name: &str) -> Option<&String> {
        counterpart(&self.quantities, &other.quantities, name, &[|a, b| a.label == b.label, measure_the_same])
    }

    pub fn category_of(&self, other: &Self, name: &str) -> Option<&String> {
        counterpart(&self.categories, &other.categories, name, &[|a, b| a.label == b.label, offer_the_same])
    }

    /// What this tariff calls an option of the category `name` of `other`. One that it lacks keeps its id.
    pub fn option_of(&self, other: &Self, name: &str, option: &str) -> String {
        let renamed =
            self.category_of(other, name).zip(other.categories.get(name)).and_then(|(own, theirs)| {
                counterpart(&self.categories[own].options, &theirs.options, option, &[String::eq])
            });
        renamed.map_or(option, String::as_str).to_owned()
    }

    /// A copy that also knows the quantities, categories and options that only `others` have, to read customers with.
    pub fn with_customers_of<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = self.clone();
        for other in others {
            for (name, quantity) in &other.quantities {
                if all.quantity_of(other, name).is_none() {
                    all.quantities.insert(name.clone(), quantity.clone());
                }
            }
            for (name, category) in &other.categories {
                let own = all.category_of(other, name).unwrap_or(name).clone();
                all.categories.entry(own.clone()).or_insert_with(|| category.clone());
                for (option, label) in &category.options {
                    let option = all.option_of(other, name, option);
                    all.categories[&own].options.entry(option).or_insert_with(|| label.clone());
                }
            }
        }
        all
    }
}
