//! Edits of a tariff's smaller parts: categories, examples, discounts, sections and accepted findings.

use super::names::{free, slug};
use super::{Done, Draft};
use crate::diagnostic::Diagnostic;
use crate::project::edit::{Change, Entry, KeyPath};

impl Draft {
    pub(super) fn add_named(&mut self, collection: &str, id: &str) -> Done {
        let (stem, keys): (&str, &[&str]) = match collection {
            "quantities" => ("menge", &[]),
            "categories" => ("merkmal", &[]),
            "examples" => ("beispiel", &[]),
            "discounts" => ("nachlass", &["percent"]),
            "surcharges" => ("zuschlag", &["percent"]),
            "groups" => ("tabelle", &[]),
            _ => ("abschnitt", &[]),
        };
        let id = self.free_id(collection, if id.is_empty() { stem } else { id });
        self.set(
            &KeyPath::of(collection).key(&id),
            Entry::table(keys.iter().map(|key| (*key, Entry::text("")))),
        )
    }

    /// Quantities and categories share their names, and formulas can name a quantity.
    pub(super) fn free_id(&self, collection: &str, wanted: &str) -> String {
        let root = self.root();
        let rivals = [collection, "quantities", "categories", "values", "prices"];
        free(wanted, |id| rivals.iter().any(|rival| root.at(&KeyPath::of(rival).key(id)).is_some()))
    }

    /// Returns the option's id.
    pub(super) fn add_option(&mut self, category: &str, label: &str) -> Result<String, Diagnostic> {
        let options = self.labelled_options(category)?;
        let id = self.free_option(category, label, "");
        self.set(&options.key(&id), Entry::text(label))?;
        Ok(id)
    }

    /// A bare number would be taken for what a customer list says, so an option without a label gets a word.
    pub(super) fn free_option(&self, category: &str, label: &str, own: &str) -> String {
        let wanted = Some(slug(label)).filter(|id| !id.is_empty()).unwrap_or("auswahl".into());
        let taken = self.root().option_ids(category);
        free(&wanted, |id| id != own && taken.iter().any(|other| other == id))
    }

    /// Turns a plain list of options into a table with labels, and returns where that is.
    pub(super) fn labelled_options(&mut self, category: &str) -> Result<KeyPath, Diagnostic> {
        let path = KeyPath::of("categories").key(category).key("options");
        if self.get(&path).is_some_and(|options| !matches!(options, Entry::Table(_))) {
            let ids = self.root().option_ids(category);
            self.set(&path, Entry::table(ids.iter().map(|id| (id.as_str(), Entry::text(id)))))?;
        }
        Ok(path)
    }

    pub(super) fn set_comparison(&mut self, is_printed: bool) -> Done {
        let path = KeyPath::of("comparison");
        if is_printed { self.change(Change::Head(path)) } else { self.remove(&path) }
    }

    pub(super) fn allow(&mut self, finding: &str) -> Done {
        let keys = [("finding", Entry::text(finding)), ("reason", Entry::text(""))];
        self.push(&KeyPath::of("allow"), Entry::table(keys))
    }
}

impl Entry {
    /// Those of a category of the tariff that this is the whole of.
    pub fn option_ids(&self, category: &str) -> Vec<String> {
        match self.at(&KeyPath::of("categories").key(category).key("options")) {
            Some(Self::Table(options)) => options.keys().cloned().collect(),
            list => crate::project::edit::one_or_more(list).iter().map(Self::word).collect(),
        }
    }
}
