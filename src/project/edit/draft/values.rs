//! Edits of a value: where it comes from, which time counts, and how that changes.

use jiff::civil::Date;

use super::names::{free, slug};
use super::symbols::parse_formula;
use super::{Done, Draft};
use crate::diagnostic::Diagnostic;
use crate::message::messages;
use crate::project::edit::{Entry, KeyPath};
use crate::tariff::keys::RebaseMethod;

const RULES: [&str; 5] = ["series", "value", "formula", "by_year", "count"];

/// Each shape by its telling key, with the window that it starts as. The first whose key is there counts.
const WINDOW_SHAPES: [(&str, &str); 8] = [
    ("months", "months = 12\nlag = 3"),
    ("quarters", "quarters = 4\nlag = 1"),
    ("day", "year = -1\nmonth = 10\nday = 1"),
    ("month", "year = -1\nmonth = 9"),
    ("quarter", "year = -1\nquarter = 2"),
    ("year", "year = -1"),
    ("in_force", "in_force = true"),
    ("from", "from = ''\nto = ''"),
];

/// The key that gives the value, or "" if periods do.
pub fn rule_of(value: &Entry) -> &'static str {
    RULES.into_iter().find(|key| value.get(key).is_some()).unwrap_or_default()
}

pub fn window_shape_of(window: Option<&Entry>) -> &'static str {
    let mut shapes = WINDOW_SHAPES.into_iter().map(|(key, _)| key);
    shapes.find(|key| window.is_some_and(|window| window.get(key).is_some())).unwrap_or_default()
}

/// How a change gets onto a new index base: `overlap`, `factor`, `long-series`, or "" if it does not.
pub fn rebasing_of(change: &Entry) -> &'static str {
    match change.get("rebase") {
        None => "",
        Some(keys) if keys.get("factor").is_some() => "factor",
        Some(keys) if keys.get("method") == Some(&Entry::text(RebaseMethod::Link.word())) => "overlap",
        Some(_) => RebaseMethod::LongSeries.word(),
    }
}

fn value_path(value: &str) -> KeyPath {
    KeyPath::of("values").key(value)
}

impl Draft {
    pub(super) fn add_value(&mut self, typed: &str) -> Done {
        let symbol = parse_formula(typed).and_then(|formula| formula.root.symbol().cloned());
        let Some(name) = symbol.map(|symbol| symbol.name).filter(|name| !name.contains('.')) else {
            return Err(Diagnostic::error(NoSymbol { typed: typed.into() }));
        };
        if self.root().declares(&name) {
            return Err(Diagnostic::error(SymbolTaken { name }));
        }
        self.set(&value_path(&name), Entry::table([("label", Entry::text(&name))]))
    }

    pub(super) fn remove_value(&mut self, value: &str) -> Done {
        for index in 0..self.root().items("periods").len() {
            self.remove(&KeyPath::of("periods").index(index).key("values").key(value))?;
        }
        self.remove(&value_path(value))
    }

    pub(super) fn set_rule(&mut self, path: &KeyPath, rule: &str) -> Done {
        let (old, value) = (self.get(path).unwrap_or_default(), path.key_at(1).unwrap_or_default());
        if rule == rule_of(&old) {
            return Ok(());
        }
        match rule {
            "series" => {
                self.set(&path.key("series"), Entry::Text(self.new_series_file(value)))?;
                let keys = self.get(&value_path(value)).unwrap_or_default();
                if old.get("window").or(keys.get("window")).is_none() {
                    self.set_window_shape(&path.key("window"), "months")?;
                }
            }
            "value" | "formula" => self.set(&path.key(rule), Entry::text(""))?,
            "by_year" => self.set(&path.key(rule), Entry::default())?,
            _ => {}
        }
        if !["", "series"].contains(&rule) {
            self.remove(&path.key("window"))?;
        }
        RULES.iter().filter(|key| **key != rule).try_for_each(|key| self.remove(&path.key(key)))
    }

    /// It bears the tariff's name, since another tariff's "Lohnindex" may be another series.
    fn new_series_file(&self, value: &str) -> String {
        let label = self.word(&value_path(value).key("label")).unwrap_or_else(|| value.to_owned());
        let tariff = self.file().file_stem().unwrap_or_default().to_string_lossy();
        let file = |stem: &str| format!("indices/{stem}.csv");
        let is_named = |stem: &str| self.files().any(|open| open.text.contains(&file(stem)));
        file(&free(&format!("{}-{}", slug(&tariff), slug(&label)), is_named))
    }

    pub(super) fn set_window_shape(&mut self, path: &KeyPath, shape: &str) -> Done {
        if shape == window_shape_of(self.get(path).as_ref()) && !shape.is_empty() {
            return Ok(());
        }
        let start = WINDOW_SHAPES.iter().find(|(key, _)| *key == shape);
        self.put(path, start.and_then(|(_, window)| Entry::read(window)))
    }

    /// The year after the table's last, or else `first`.
    pub(super) fn add_year(&mut self, value: &KeyPath, first: i16) -> Done {
        let keys = self.get(value).unwrap_or_default();
        let years = keys.named("by_year").into_iter().filter_map(|(year, _)| year.parse::<i16>().ok());
        let year = years.max().map_or(first, |last| last.saturating_add(1));
        self.set(&value.key("by_year").key(&year.to_string()), Entry::text(""))
    }

    /// A constant or formula starts as the latest, to be typed over.
    pub(super) fn add_value_change(&mut self, value: &str, from: Option<Date>) -> Done {
        let mut change = vec![("from", from.map_or(Entry::text(""), Entry::Date))];
        if let Some((rule @ ("value" | "formula"), latest)) = self.latest_rule(value) {
            change.push((rule, latest));
        }
        self.push(&value_path(value).key("changes"), Entry::table(change))
    }

    /// Values of two bases cannot stand in one series file, so the new one gets its own.
    pub(super) fn add_rebasing(&mut self, value: &str, from: Option<Date>) -> Done {
        let changes = value_path(value).key("changes");
        let change = changes.index(self.get(&value_path(value)).unwrap_or_default().items("changes").len());
        self.push(&changes, Entry::table([("from", from.map_or(Entry::text(""), Entry::Date))]))?;
        if !matches!(self.latest_rule(value), Some(("series", _))) {
            return self.set_rebasing(&change, "factor");
        }
        self.set(&change.key("series"), Entry::Text(self.new_series_file(value)))?;
        self.set_rebasing(&change, "overlap")
    }

    pub(super) fn set_rebasing(&mut self, change: &KeyPath, rebasing: &str) -> Done {
        if rebasing == rebasing_of(&self.get(change).unwrap_or_default()) {
            return Ok(());
        }
        let (rebase, blank) = (change.key("rebase"), Entry::text(""));
        let method = |method: RebaseMethod| ("method", Entry::text(method.word()));
        let link = match rebasing {
            "factor" => ("factor", blank),
            "overlap" => ("overlap", Entry::table([("year", blank)])),
            _ => return self.set(&rebase, Entry::table([method(RebaseMethod::LongSeries)])),
        };
        self.set(&rebase, Entry::table([method(RebaseMethod::Link), link]))?;
        // A link works the base value out.
        self.remove(&change.key("base"))
    }

    /// The key that gives the value in the end, with its entry.
    fn latest_rule(&self, value: &str) -> Option<(&'static str, Entry)> {
        let keys = self.get(&value_path(value))?;
        let mut versions = keys.items("changes").iter().rev().chain([&keys]);
        versions.find_map(|version| Some((rule_of(version), version.get(rule_of(version))?.clone())))
    }
}

messages! {
    NoSymbol { typed: String } {
        en: "`{typed}` is no symbol like L or G_HK";
        de: "`{typed}` ist kein Formelzeichen wie L oder G_HK";
    }
    SymbolTaken { name: String } {
        en: "the tariff has `{name}` already";
        de: "`{name}` gibt es in diesem Tarif schon";
    }
}
