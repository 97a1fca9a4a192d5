//! What a TOML file says, before anything is made of it. A faulty tariff can still be read so, and mended.

use std::ops::Range;

use indexmap::IndexMap;
use jiff::civil::Date;
use rust_decimal::Decimal;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{KeyPath, Step};

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Text(String),
    /// With the places it was typed with.
    Number(Decimal),
    Date(Date),
    Truth(bool),
    List(Vec<Entry>),
    Table(IndexMap<String, Entry>),
}

impl Default for Entry {
    fn default() -> Self {
        Self::Table(IndexMap::new())
    }
}

impl Entry {
    /// `None` if it is no TOML.
    pub fn read(text: &str) -> Option<Self> {
        Some(Self::from_toml(&DeValue::Table(DeTable::parse(text).ok()?.into_inner())))
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn table<'k>(entries: impl IntoIterator<Item = (&'k str, Self)>) -> Self {
        Self::Table(entries.into_iter().map(|(key, entry)| (key.to_owned(), entry)).collect())
    }

    pub fn at(&self, path: &KeyPath) -> Option<&Self> {
        path.0.iter().try_fold(self, |entry, step| match (entry, step) {
            (Self::Table(table), Step::Key(key)) => table.get(key),
            (Self::List(list), Step::Index(index)) => list.get(*index),
            _ => None,
        })
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        if let Self::Table(table) = self { table.get(key) } else { None }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn date(&self, key: &str) -> Option<Date> {
        crate::calendar::parse_date(&self.get(key)?.word()).ok()
    }

    /// Its own, if it is a table.
    pub fn entries(&self) -> Vec<(&str, &Self)> {
        match self {
            Self::Table(table) => table.iter().map(|(key, entry)| (key.as_str(), entry)).collect(),
            _ => Vec::new(),
        }
    }

    /// The entries of the table under `key`, if there is one.
    pub fn named(&self, key: &str) -> Vec<(&str, &Self)> {
        self.get(key).map(Self::entries).unwrap_or_default()
    }

    /// The items of the list under `key`, if there is one.
    pub fn items(&self, key: &str) -> &[Self] {
        if let Some(Self::List(items)) = self.get(key) { items } else { &[] }
    }

    fn from_toml(value: &DeValue) -> Self {
        let number = |text: String| Decimal::from_str_exact(&text).map_or(Self::Text(text), Self::Number);
        match value {
            DeValue::String(text) => Self::Text(text.to_string()),
            DeValue::Integer(integer) => number(integer.to_string()),
            DeValue::Float(float) => number(float.to_string()),
            DeValue::Boolean(truth) => Self::Truth(*truth),
            DeValue::Datetime(moment) if moment.time.is_some() => Self::Text(moment.to_string()),
            DeValue::Datetime(day) => day.to_string().parse().map_or(Self::Text(day.to_string()), Self::Date),
            DeValue::Array(items) => {
                Self::List(items.iter().map(|item| Self::from_toml(item.get_ref())).collect())
            }
            DeValue::Table(table) => Self::Table(
                table
                    .iter()
                    .map(|(key, item)| (key.get_ref().to_string(), Self::from_toml(item.get_ref())))
                    .collect(),
            ),
        }
    }
}

/// The innermost entry whose key or value holds this stretch of `text`. A table holds only its heading.
pub fn path_at(text: &str, range: &Range<usize>) -> Option<KeyPath> {
    let root = DeValue::Table(DeTable::parse(text).ok()?.into_inner());
    search(&root, &KeyPath::default(), range)
}

fn search(value: &DeValue, path: &KeyPath, range: &Range<usize>) -> Option<KeyPath> {
    let holds = |span: Range<usize>| !range.is_empty() && span.start <= range.start && range.end <= span.end;
    let in_child = |child: &Spanned<DeValue>, path: KeyPath, is_in_key: bool| {
        search(child.get_ref(), &path, range).or((is_in_key || holds(child.span())).then_some(path))
    };
    match value {
        DeValue::Table(table) => {
            table.iter().find_map(|(key, child)| in_child(child, path.key(key.get_ref()), holds(key.span())))
        }
        DeValue::Array(items) => {
            items.iter().enumerate().find_map(|(index, child)| in_child(child, path.index(index), false))
        }
        _ => None,
    }
}
