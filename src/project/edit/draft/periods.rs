//! Edits of periods, and of what they say about prices.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Done, Draft};
use crate::project::edit::{Change, Entry, Format, KeyPath};

/// The keys of a period that go by price.
const BY_PRICE: [&str; 3] = ["prices", "applied", "printed"];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Side {
    Net,
    Gross,
}

/// Where a table that goes by price has, or would have, the entry for `GP.small`: in quotes, or in a table `GP`.
pub fn by_price(root: &Entry, table: &KeyPath, id: &str) -> KeyPath {
    match id.split_once('.') {
        Some((price, row)) if root.at(&table.key(id)).is_none() => table.key(price).key(row),
        _ => table.key(id),
    }
}

pub fn printed_figure(printed: Option<&Entry>, side: Side) -> Option<&Entry> {
    match (printed?, side) {
        (Entry::List(figures), Side::Net) => figures.first(),
        (Entry::List(figures), Side::Gross) => figures.get(1),
        (Entry::Table(sides), Side::Net) => sides.get("net"),
        (Entry::Table(sides), Side::Gross) => sides.get("gross"),
        (net, Side::Net) => Some(net),
        (_, Side::Gross) => None,
    }
}

impl Draft {
    pub(super) fn write_period(&mut self, from: Date) -> Done {
        if self.root().items("periods").iter().any(|period| period.date("from") == Some(from)) {
            return Ok(());
        }
        self.push(&KeyPath::of("periods"), Entry::table([("from", Entry::Date(from))]))
    }

    pub(super) fn set_printed(&mut self, path: &KeyPath, side: Side, figure: Option<Entry>) -> Done {
        let old = self.get(path);
        let of =
            |own: Side| if own == side { figure.clone() } else { printed_figure(old.as_ref(), own).cloned() };
        let printed = match (of(Side::Net), of(Side::Gross)) {
            (Some(net), Some(gross)) => Some(Entry::List(vec![net, gross])),
            (None, Some(gross)) => Some(Entry::table([("gross", gross)])),
            (net, None) => net,
        };
        // A whole sheet of figures would not fit one line.
        let table = KeyPath(path.0.iter().take(3).cloned().collect());
        if printed.is_some() && self.get(&table).is_none() {
            self.change(Change::Head(table))?;
        }
        self.put(path, printed)
    }

    /// `day` is empty for none.
    pub(super) fn set_hold(&mut self, period: &KeyPath, day: &str) -> Done {
        let hold = period.key("hold");
        if day.is_empty() {
            return self.remove(&hold);
        }
        if self.get(&hold).is_none() {
            self.set(&hold.key("values"), Entry::List(Vec::new()))?;
        }
        self.type_in(&hold.key("at"), &Format::Date, day)
    }

    /// `every` is empty for none.
    pub(super) fn set_schedule(&mut self, every: &str) -> Done {
        let (schedule, root) = (KeyPath::of("schedule"), self.root());
        if every.is_empty() {
            if let Some(from) = root.get("schedule").and_then(|own| own.date("from"))
                && root.items("periods").is_empty()
            {
                self.write_period(from)?;
            }
            return self.remove(&schedule);
        }
        self.set(&schedule.key("every"), Entry::text(every))?;
        if root.get("schedule").is_none() {
            let last = root.items("periods").iter().filter_map(|period| period.date("from")).max();
            self.set(&schedule.key("from"), last.map_or(Entry::text(""), Entry::Date))?;
        }
        Ok(())
    }

    /// Where periods name this price or row.
    pub(super) fn figures_of(&self, id: &str) -> Vec<KeyPath> {
        let root = self.root();
        let periods = (0..root.items("periods").len()).map(|index| KeyPath::of("periods").index(index));
        let paths = periods.flat_map(|period| BY_PRICE.map(|key| by_price(&root, &period.key(key), id)));
        paths.filter(|path| root.at(path).is_some()).collect()
    }

    /// `None` removes them.
    pub(super) fn move_figures(&mut self, id: &str, new_id: Option<&str>) -> Done {
        for path in self.figures_of(id) {
            let is_whole_id = path.0.len() == 4;
            match new_id {
                Some(new_id) if is_whole_id => self.rename(&path, new_id)?,
                Some(new_id) => self.rename(&path, new_id.split_once('.').map_or(new_id, |(_, row)| row))?,
                None => self.remove(&path)?,
            }
        }
        Ok(())
    }
}
