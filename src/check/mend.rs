//! Turns changes to a tariff's keys into the one edit that a hint carries.

use std::sync::Arc;

use toml_edit::{DocumentMut, InlineTable, Item, TableLike, Value};

use crate::diagnostic::{Edit, Place, Source};

#[derive(Clone, Debug, PartialEq)]
pub enum Mend {
    Replace(Edit),
    /// Sets the key at the end of `path`. `value` is TOML.
    Set {
        source: Arc<Source>,
        path: Vec<String>,
        value: String,
    },
    /// Like `Set`, but only where the key is there already.
    Override {
        source: Arc<Source>,
        path: Vec<String>,
        value: String,
    },
}

impl Mend {
    pub fn replace(place: &Place, text: impl Into<String>) -> Self {
        Self::Replace(Edit { place: place.clone(), text: text.into() })
    }

    /// In the file that `near` lies in.
    pub fn set(near: &Place, path: &[&str], value: impl Into<String>) -> Self {
        Self::Set { source: Arc::clone(&near.source), path: owned(path), value: value.into() }
    }

    pub fn set_if_there(near: &Place, path: &[&str], value: impl Into<String>) -> Self {
        Self::Override { source: Arc::clone(&near.source), path: owned(path), value: value.into() }
    }

    fn source(&self) -> &Arc<Source> {
        match self {
            Self::Replace(edit) => &edit.place.source,
            Self::Set { source, .. } | Self::Override { source, .. } => source,
        }
    }
}

fn owned(path: &[&str]) -> Vec<String> {
    path.iter().map(|key| (*key).to_owned()).collect()
}

/// As a TOML string.
pub fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// `None` if the mends lie in several files, or if the file has no place for one.
pub fn edit(mends: &[Mend]) -> Option<Edit> {
    let source = mends.first()?.source();
    if mends.iter().any(|mend| mend.source().name != source.name) {
        return None;
    }
    let mut document: DocumentMut = replaced(source, mends)?.parse().ok()?;
    for mend in mends {
        match mend {
            Mend::Replace(_) => {}
            Mend::Set { path, value, .. } => set(document.as_table_mut(), path, value.parse().ok()?)?,
            Mend::Override { path, value, .. } => {
                if path.iter().try_fold(document.as_item(), |item, key| item.get(key)).is_some() {
                    set(document.as_table_mut(), path, value.parse().ok()?)?;
                }
            }
        }
    }
    Some(difference(source, &document.to_string()))
}

fn replaced(source: &Source, mends: &[Mend]) -> Option<String> {
    let mut edits = Vec::new();
    for mend in mends {
        if let Mend::Replace(edit) = mend {
            edits.push(edit);
        }
    }
    edits.sort_by_key(|edit| edit.place.range.start);
    edits.dedup();
    let (mut text, mut done) = (String::new(), 0);
    for edit in edits {
        text += source.text.get(done..edit.place.range.start)?;
        text += &edit.text;
        done = edit.place.range.end;
    }
    Some(text + source.text.get(done..)?)
}

fn set(table: &mut dyn TableLike, path: &[String], mut value: Value) -> Option<()> {
    let (key, rest) = path.split_first()?;
    if !rest.is_empty() {
        if !table.contains_key(key) {
            insert(table, key, InlineTable::new().into());
        }
        return set(table.get_mut(key)?.as_table_like_mut()?, rest, value);
    }
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            // The comment behind it stays.
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => insert(table, key, value),
    }
    Some(())
}

fn insert(table: &mut dyn TableLike, key: &str, value: Value) {
    // In an inline table, the space before the closing brace belongs to the last value.
    if let Some((_, Item::Value(last))) = table.iter_mut().last()
        && last.decor().suffix().and_then(|suffix| suffix.as_str()) == Some(" ")
    {
        last.decor_mut().set_suffix("");
    }
    table.insert(key, Item::Value(value));
}

/// The whole lines from the first that differs to the last.
fn difference(source: &Arc<Source>, new: &str) -> Edit {
    let old = source.text.as_str();
    fn shared<'a>(lines: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
        lines.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
    }
    let start = shared(old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let end = shared(old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev()));
    Edit { place: Place::new(source, start..old.len() - end), text: new[start..new.len() - end].to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mended(text: &str, mends: impl Fn(&Place) -> Vec<Mend>) -> Option<String> {
        let source = Arc::new(Source { name: "t.toml".into(), text: text.into() });
        let Edit { place, text: new } = edit(&mends(&Place::new(&source, 0..0)))?;
        Some(format!("{}{new}{}", &text[..place.range.start], &text[place.range.end..]))
    }

    #[test]
    fn a_key_is_set_however_its_table_is_written() {
        let once = |text: &str| mended(text, |file| vec![Mend::set(file, &["prices", "A", "once"], "true")]);
        for (before, after) in [
            ("[prices.A]\nnet = 1 # ä\n\n[b]\n", "[prices.A]\nnet = 1 # ä\nonce = true\n\n[b]\n"),
            ("prices.A = { net = 1 }\n", "prices.A = { net = 1, once = true }\n"),
            ("prices.A.net = 1\nb = 2\n", "prices.A.net = 1\nprices.A.once = true\nb = 2\n"),
            ("[prices.A]\nonce = false # ö\n", "[prices.A]\nonce = true # ö\n"),
        ] {
            assert_eq!(once(before).as_deref(), Some(after));
        }
        assert_eq!(once("prices = 1\n"), None);
    }

    #[test]
    fn several_mends_make_one_edit() {
        let text = mended("a = 1\nb = 2\n[c]\nd = 3\n", |file| {
            vec![
                Mend::replace(&Place::new(&file.source, 4..5), "7"),
                Mend::set(file, &["rounding", "mode"], quoted("down")),
                Mend::set_if_there(file, &["c", "d"], "4"),
                Mend::set_if_there(file, &["c", "e"], "5"),
            ]
        });
        assert_eq!(text.unwrap(), "a = 7\nb = 2\nrounding = { mode = \"down\" }\n[c]\nd = 4\n");
    }
}
