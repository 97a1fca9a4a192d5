//! Edits of a price's table. The rows of a price that goes by a category are that category's options.

use super::prices::{USUAL_QUANTITIES, price_path};
use super::{Done, Draft};
use crate::project::edit::{Entry, KeyPath};

const FIGURES: [&str; 4] = ["net", "base", "gross", "text"];

/// "single", "list", "category", or the method of its tiers.
pub fn shape_of(price: &Entry) -> String {
    match price.get("tiers").and_then(|tiers| tiers.get("method")) {
        Some(method) => method.word(),
        None if price.get("by").is_some() => "category".into(),
        None if price.get("rows").is_some() => "list".into(),
        None => "single".into(),
    }
}

/// The `small` of `GP.small`.
pub fn row_id(row: &Entry, index: usize) -> String {
    row.get("id").map_or_else(|| (index + 1).to_string(), Entry::word)
}

impl Draft {
    pub(super) fn set_shape(&mut self, price: &str, shape: &str) -> Done {
        let path = price_path(price);
        let old = self.get(&path).unwrap_or_default();
        if shape == shape_of(&old) {
            return Ok(());
        }
        let is_tiered = !["single", "list", "category"].contains(&shape);
        if old.get("rows").is_none() {
            self.spread_into_rows(price)?;
        }
        if shape != "category" {
            self.leave_category(price)?;
        }
        if !is_tiered {
            self.remove(&path.key("tiers"))?;
            self.release(old.get("tiers").and_then(|tiers| tiers.get("by")).map(Entry::word))?;
            for row in (0..old.items("rows").len()).map(|index| path.key("rows").index(index)) {
                self.remove(&row.key("up_to"))?;
                self.remove(&row.key("below"))?;
            }
        }
        match shape {
            "single" => self.gather_first_row(price),
            "list" => Ok(()),
            "category" => self.set_category(price, ""),
            method => {
                if old.get("tiers").is_none() && method != "best" {
                    let by = old.get("per").map_or(USUAL_QUANTITIES[1].id.into(), Entry::word);
                    self.name_quantity(&path.key("tiers").key("by"), &by)?;
                }
                self.set(&path.key("tiers").key("method"), Entry::text(method))
            }
        }
    }

    fn spread_into_rows(&mut self, price: &str) -> Done {
        let path = price_path(price);
        let old = self.get(&path).unwrap_or_default();
        let first = Entry::table(FIGURES.iter().filter_map(|key| Some((*key, old.get(key)?.clone()))));
        self.set(&path.key("rows"), Entry::List(vec![first, Entry::default()]))?;
        FIGURES.iter().try_for_each(|key| self.remove(&path.key(key)))?;
        self.move_figures(price, None)
    }

    fn gather_first_row(&mut self, price: &str) -> Done {
        let path = price_path(price);
        let first = self.get(&path.key("rows").index(0)).unwrap_or_default();
        for key in FIGURES {
            if let Some(figure) = first.get(key) {
                self.set(&path.key(key), figure.clone())?;
            }
        }
        self.remove(&path.key("rows"))?;
        self.move_figures(price, None)
    }

    /// The rows keep the names of their options.
    fn leave_category(&mut self, price: &str) -> Done {
        let path = price_path(price);
        let Some(category) = self.word(&path.key("by")) else { return Ok(()) };
        let options = KeyPath::of("categories").key(&category).key("options");
        for (index, row) in self.get(&path).unwrap_or_default().items("rows").iter().enumerate() {
            let label = self.word(&options.key(&row_id(row, index))).filter(|label| !label.is_empty());
            if let Some(label) = label.filter(|_| row.get("label").is_none()) {
                self.set(&path.key("rows").index(index).key("label"), Entry::Text(label))?;
            }
        }
        self.remove(&path.key("by"))?;
        self.release(Some(category))
    }

    /// Without `category`, a new one is made of the rows.
    pub(super) fn set_category(&mut self, price: &str, category: &str) -> Done {
        let path = price_path(price);
        if self.word(&path.key("by")).as_deref() == Some(category) {
            return Ok(());
        }
        self.leave_category(price)?;
        let rows = self.get(&path).unwrap_or_default().items("rows").to_vec();
        let mut category = category.to_owned();
        if category.is_empty() {
            category = self.free_id("categories", "merkmal");
            for row in &rows {
                self.add_option(&category, &row.get("label").map(Entry::word).unwrap_or_default())?;
            }
        }
        let options = self.root().option_ids(&category);
        let new_row = |(index, id): (usize, &String)| {
            let old = rows.get(index).map(Entry::entries).unwrap_or_default();
            let kept = old.into_iter().filter(|(key, _)| !["id", "label"].contains(key));
            Entry::table([("id", Entry::text(id))].into_iter().chain(kept.map(|(key, it)| (key, it.clone()))))
        };
        self.move_figures(price, None)?;
        self.set(&path.key("by"), Entry::Text(category))?;
        self.set(&path.key("rows"), Entry::List(options.iter().enumerate().map(new_row).collect()))
    }

    pub(super) fn add_row(&mut self, owner: &KeyPath) -> Done {
        let rows: Vec<String> = self.row_ids(owner);
        let by = self.word(&price_path(owner.key_at(1).unwrap_or_default()).key("by"));
        let id = match by {
            Some(category) => {
                match self.root().option_ids(&category).into_iter().find(|id| !rows.contains(id)) {
                    Some(unpriced) => Some(unpriced),
                    None => Some(self.add_option(&category, "")?),
                }
            }
            // Its number is its id, unless a row has that already.
            None => Some(rows.len() + 1)
                .filter(|number| rows.contains(&number.to_string()))
                .map(|_| super::names::free("zeile", |id| rows.iter().any(|other| other == id))),
        };
        self.push(&owner.key("rows"), Entry::table(id.map(|id| ("id", Entry::Text(id)))))
    }

    pub(super) fn remove_row(&mut self, owner: &KeyPath, index: usize) -> Done {
        let (price, before) = (owner.key_at(1).unwrap_or_default(), self.row_ids(owner));
        let Some(id) = before.get(index) else { return Ok(()) };
        self.remove(&owner.key("rows").index(index))?;
        if *owner != price_path(price) {
            return Ok(());
        }
        self.move_figures(&format!("{price}.{id}"), None)?;
        // Rows without an id of their own have moved up, and their figures go with them.
        for (old, new) in before[index + 1..].iter().zip(self.row_ids(owner).iter().skip(index)) {
            if old != new {
                self.move_figures(&format!("{price}.{old}"), Some(&format!("{price}.{new}")))?;
            }
        }
        match self.word(&owner.key("by")).filter(|category| self.is_own_option(price, category, id)) {
            Some(category) => self.remove(&KeyPath::of("categories").key(&category).key("options").key(id)),
            None => Ok(()),
        }
    }

    pub(super) fn set_row_option(&mut self, price: &str, index: usize, label: &str) -> Done {
        let path = price_path(price);
        let (Some(category), Some(id)) =
            (self.word(&path.key("by")), self.row_ids(&path).get(index).cloned())
        else {
            return Ok(());
        };
        let option = self.labelled_options(&category)?.key(&id);
        self.set(&option, Entry::text(label))?;
        let new_id = self.free_option(&category, label, &id);
        if new_id != id && self.is_own_option(price, &category, &id) {
            self.rename(&option, &new_id)?;
            self.set(&path.key("rows").index(index).key("id"), Entry::text(&new_id))?;
            self.move_figures(&format!("{price}.{id}"), Some(&format!("{price}.{new_id}")))?;
        }
        Ok(())
    }

    /// Whether it is unsaved, and nothing but this price names it.
    fn is_own_option(&self, price: &str, category: &str, id: &str) -> bool {
        let option = KeyPath::of("categories").key(category).key("options").key(id);
        self.is_unsaved(&option) && !self.is_named_outside(id, &price_path(price))
    }

    fn row_ids(&self, owner: &KeyPath) -> Vec<String> {
        let keys = self.get(owner).unwrap_or_default();
        keys.items("rows").iter().enumerate().map(|(index, row)| row_id(row, index)).collect()
    }
}
