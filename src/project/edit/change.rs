//! One change to the text of a TOML file. What is new is written as the shipped tariffs are.

use toml_edit::{Array, ArrayOfTables, Decor, Document, DocumentMut, InlineTable, Item, Key, Table, Value};

use super::{Entry, KeyPath, Step};
use crate::diagnostic::Diagnostic;
use crate::message::messages;

/// Their entries get a heading each, as in `[prices.AP]`, and stay when they are empty.
const COLLECTIONS: [&str; 9] = [
    "values",
    "prices",
    "quantities",
    "categories",
    "groups",
    "discounts",
    "surcharges",
    "examples",
    "sections",
];

/// What prices rest on stands above them.
const BEFORE_PRICES: [&str; 6] = ["schedule", "rounding", "billing", "values", "quantities", "categories"];

#[derive(Clone, Debug)]
pub enum Change {
    /// Tables on the way are made where they are missing.
    Set(KeyPath, Entry),
    /// Tables that this leaves empty go too.
    Remove(KeyPath),
    /// Adds to the end of a list, which is made if it is missing.
    Push(KeyPath, Entry),
    /// Gives an entry another key, and leaves it where it is.
    Rename(KeyPath, String),
    /// Makes an empty table with a heading of its own, if its parent has one.
    Head(KeyPath),
}

impl Change {
    pub fn path_mut(&mut self) -> &mut KeyPath {
        let (Self::Set(path, _)
        | Self::Remove(path)
        | Self::Push(path, _)
        | Self::Rename(path, _)
        | Self::Head(path)) = self;
        path
    }

    pub fn apply(&self, text: &str) -> Result<String, Diagnostic> {
        if let Self::Remove(path) = self
            && let Some(rest) = without_line(text, path)
        {
            return Ok(rest);
        }
        let mut document: DocumentMut = text.parse().map_err(|_| Diagnostic::error(NoValidToml {}))?;
        let untouched = document.to_string();
        let root = document.as_item_mut();
        let done = match self {
            Self::Set(path, entry) => set(root, path, entry),
            Self::Remove(path) => {
                remove(root, path);
                Some(())
            }
            Self::Push(path, entry) => push(root, path, entry),
            Self::Rename(path, key) => rename(root, path, key),
            Self::Head(path) => head(root, path),
        };
        done.ok_or_else(|| Diagnostic::error(OtherShapeInFile {}))?;
        Ok(in_order_of(text, &untouched, document.to_string()))
    }
}

fn find<'i>(root: &'i mut Item, steps: &[Step]) -> Option<&'i mut Item> {
    steps.iter().try_fold(root, |item, step| match step {
        Step::Key(key) => item.as_table_like_mut()?.get_mut(key),
        Step::Index(index) => item.get_mut(*index),
    })
}

fn set(root: &mut Item, path: &KeyPath, entry: &Entry) -> Option<()> {
    if let Some(Item::Value(old)) = find(root, &path.0) {
        let decor = old.decor().clone();
        *old = value(entry);
        *old.decor_mut() = decor;
        return Some(());
    }
    let (Step::Key(key), above) = path.0.split_last()? else { return None };
    let Some(parent) = find(root, above) else {
        return set(root, &path.parent()?, &Entry::table([(key.as_str(), entry.clone())]));
    };
    match parent {
        Item::Table(table) => {
            let mut new = if table.is_dotted() { Item::Value(value(entry)) } else { item(path, entry) };
            if let Some(new) =
                new.as_table_mut().filter(|_| above.is_empty() && BEFORE_PRICES.contains(&key.as_str()))
            {
                let first_price =
                    table.get("prices").and_then(|all| all.as_table()?.iter().next()?.1.as_table());
                new.set_position(first_price.and_then(Table::position).map(|position| position - 1));
            }
            table.insert(key, new);
        }
        Item::Value(Value::InlineTable(table)) => {
            table.insert(key, value(entry));
            respace(table);
        }
        _ => return None,
    }
    Some(())
}

fn rename(root: &mut Item, path: &KeyPath, new: &str) -> Option<()> {
    let (Step::Key(old), above) = path.0.split_last()? else { return None };
    let table = find(root, above)?.as_table_like_mut()?;
    let keys: Vec<Key> = table.iter().filter_map(|(key, _)| table.key(key).cloned()).collect();
    // Only by putting all in again does it keep its place.
    for key in keys {
        let item = table.remove(key.get())?;
        let key =
            if key.get() == old { Key::new(new).with_leaf_decor(key.leaf_decor().clone()) } else { key };
        table.entry_format(&key).or_insert(item);
    }
    Some(())
}

fn head(root: &mut Item, path: &KeyPath) -> Option<()> {
    let (Step::Key(key), above) = path.0.split_last()? else { return None };
    if let Item::Table(parent) = find(root, above)? {
        parent.entry(key).or_insert(Item::Table(Table::new()));
    }
    Some(())
}

fn push(root: &mut Item, path: &KeyPath, entry: &Entry) -> Option<()> {
    match find(root, &path.0) {
        None => return set(root, path, &Entry::List(vec![entry.clone()])),
        Some(Item::ArrayOfTables(tables)) => tables.push(table(&path.index(0), entry)?),
        Some(Item::Value(old)) if old.as_array().is_some_and(Array::is_empty) => {
            return set(root, path, &Entry::List(vec![entry.clone()]));
        }
        Some(Item::Value(Value::Array(items))) => push_in_line(items, value(entry)),
        Some(_) => return None,
    }
    Some(())
}

/// A comment after the last item stays with that item.
fn push_in_line(items: &mut Array, new: Value) {
    let before_last = items.iter().last().map(|last| prefix(last.decor())).unwrap_or_default();
    let Some(indent) = before_last.rfind('\n').map(|at| before_last[at..].to_owned()) else {
        return items.push(new);
    };
    let mut end = items.trailing().as_str().unwrap_or_default().to_owned();
    if let Some(last) = items.iter_mut().last() {
        end.insert_str(0, suffix(last.decor()));
        last.decor_mut().set_suffix("");
    }
    let (comment, closing) = end.split_at(end.rfind('\n').unwrap_or(end.len()));
    items.push_formatted(new.decorated(format!("{comment}{indent}"), ""));
    items.set_trailing(closing);
    items.set_trailing_comma(true);
}

fn remove(root: &mut Item, path: &KeyPath) {
    let Some((last, above)) = path.0.split_last() else { return };
    let is_left_empty = match (find(root, above), last) {
        (Some(Item::Table(table)), Step::Key(key)) => {
            table.remove(key).is_some() && table.is_empty() && !prefix(table.decor()).contains('#')
        }
        (Some(Item::Value(Value::InlineTable(table))), Step::Key(key)) => {
            let was_there = table.remove(key).is_some();
            respace(table);
            was_there && table.is_empty()
        }
        (Some(Item::ArrayOfTables(tables)), &Step::Index(index)) if index < tables.len() => {
            tables.remove(index);
            tables.is_empty()
        }
        (Some(Item::Value(Value::Array(items))), &Step::Index(index)) if index < items.len() => {
            // What stands before an item is the comment on the one before it.
            let before = prefix(items.remove(index).decor()).to_owned();
            match items.get_mut(index) {
                Some(next) => next.decor_mut().set_prefix(before),
                None if before.contains('\n') => items.set_trailing(before.trim_end_matches([' ', '\t'])),
                None => {}
            }
            items.is_empty()
        }
        _ => false,
    };
    let parent = KeyPath(above.to_vec());
    if is_left_empty && !may_be_empty(&parent) {
        remove(root, &parent);
    }
}

/// A row, a named entry or the comparison cases mean something just by being there.
fn may_be_empty(path: &KeyPath) -> bool {
    matches!(path.0.last(), Some(Step::Index(_)))
        || is_named_entry(path)
        || *path == KeyPath::of("comparison")
}

fn is_named_entry(path: &KeyPath) -> bool {
    path.0.len() == 2 && path.key_at(0).is_some_and(|key| COLLECTIONS.contains(&key))
}

/// Takes out a key that has a line of its own. toml_edit would take the comments above and beside it along.
fn without_line(text: &str, path: &KeyPath) -> Option<String> {
    let document = Document::parse(text).ok()?;
    let (Step::Key(key), above) = path.0.split_last()? else { return None };
    let parent = above.iter().try_fold(document.as_item(), |item, step| match step {
        Step::Key(key) => item.get(key),
        Step::Index(index) => item.get(*index),
    });
    let table = parent?.as_table()?;
    let span = table.get(key)?.as_value()?.span()?;
    let start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let end = text[span.end..].find('\n').map_or(text.len(), |at| span.end + at + 1);
    let comment = text[span.end..end].trim_start();
    let has_comments = !comment.is_empty() || prefix(table.key(key)?.leaf_decor()).contains('#');
    (table.len() > 1 || has_comments).then(|| [&text[..start], comment, &text[end..]].concat())
}

fn item(path: &KeyPath, entry: &Entry) -> Item {
    let is_top = path.0.len() == 1;
    let headed = match entry {
        Entry::Table(_) if is_top || is_named_entry(path) => table(path, entry).map(Item::Table),
        Entry::List(items) if (is_top || path.key_at(2) == Some("changes")) && !items.is_empty() => {
            let tables = items.iter().map(|each| table(&path.index(0), each));
            tables.collect::<Option<ArrayOfTables>>().map(Item::ArrayOfTables)
        }
        _ => None,
    };
    headed.unwrap_or_else(|| Item::Value(value(entry)))
}

fn table(path: &KeyPath, entry: &Entry) -> Option<Table> {
    let Entry::Table(entries) = entry else { return None };
    let mut table = Table::new();
    table.set_implicit(!may_be_empty(path));
    for (key, inner) in entries {
        table.insert(key, item(&path.key(key), inner));
    }
    Some(table)
}

fn value(entry: &Entry) -> Value {
    // Read back from its text, a number keeps its places.
    let as_written = |text: String| text.parse().unwrap_or_else(|_| Value::from(text));
    match entry {
        Entry::Text(text) => text.into(),
        Entry::Number(number) => as_written(number.to_string()),
        Entry::Date(date) => as_written(date.to_string()),
        Entry::Truth(truth) => (*truth).into(),
        Entry::List(entries) => {
            let mut items: Array = entries.iter().map(value).collect();
            if matches!(entries.first(), Some(Entry::Table(_))) {
                items.iter_mut().for_each(|row| row.decor_mut().set_prefix("\n  "));
                items.set_trailing("\n");
                items.set_trailing_comma(true);
            }
            items.into()
        }
        Entry::Table(entries) => {
            entries.iter().map(|(key, inner)| (key, value(inner))).collect::<InlineTable>().into()
        }
    }
}

/// The space before the closing brace belongs to what was the last value.
fn respace(table: &mut InlineTable) {
    let is_one_line =
        |item: &Value| !prefix(item.decor()).contains('\n') && !suffix(item.decor()).contains('\n');
    for (_, item) in table.iter_mut().filter(|(_, item)| is_one_line(item)) {
        item.decor_mut().clear();
    }
}

fn prefix(decor: &Decor) -> &str {
    decor.prefix().and_then(|text| text.as_str()).unwrap_or_default()
}

fn suffix(decor: &Decor) -> &str {
    decor.suffix().and_then(|text| text.as_str()).unwrap_or_default()
}

/// toml_edit gathers dotted keys that stood apart. If it has, the changed lines are put into the original instead.
fn in_order_of(original: &str, untouched: &str, changed: String) -> String {
    if original == untouched {
        return changed;
    }
    let before: Vec<&str> = untouched.split_inclusive('\n').collect();
    let after: Vec<&str> = changed.split_inclusive('\n').collect();
    let same_start = before.iter().zip(&after).take_while(|(old, new)| old == new).count();
    let from_end = before[same_start..].iter().rev().zip(after[same_start..].iter().rev());
    let same_end = from_end.take_while(|(old, new)| old == new).count();
    // Lines that are only added need the line above them to be found by.
    let start = if same_start + same_end == before.len() { same_start.saturating_sub(1) } else { same_start };
    let old = before[start..before.len() - same_end].concat();
    let new = after[start..after.len() - same_end].concat();
    let means_the_same =
        |text: &String| text.parse::<DocumentMut>().is_ok_and(|it| it.to_string() == changed);
    let places = original.match_indices(&old).take(1000);
    let mut patched = places.map(|(at, _)| [&original[..at], &new, &original[at + old.len()..]].concat());
    patched.find(means_the_same).unwrap_or_else(|| changed.clone())
}

messages! {
    NoValidToml {} {
        en: "the file's text has a fault that must be mended first";
        de: "Der Text der Datei hat einen Fehler, der zuerst behoben werden muss";
    }
    OtherShapeInFile {} {
        en: "the file has this in another shape, so it can only be changed in the file's text";
        de: "Diese Angabe steht in anderer Form in der Datei und lässt sich nur im Dateitext ändern";
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(dotted: &str) -> KeyPath {
        KeyPath(
            dotted.split('.').map(|step| step.parse().map_or(Step::Key(step.into()), Step::Index)).collect(),
        )
    }

    fn number(text: &str) -> Entry {
        Entry::Number(text.parse().unwrap())
    }

    #[track_caller]
    fn assert_change(before: &str, change: Change, after: &str) {
        assert_eq!(change.apply(before).unwrap(), after);
    }

    #[test]
    fn a_new_number_keeps_its_places_and_the_comments_around_it() {
        assert_change(
            "[prices.AP]\n# since 2021\nbase   = 9.5   # AP0\nnet = 1\n",
            Change::Set(path("prices.AP.base"), number("9.50")),
            "[prices.AP]\n# since 2021\nbase   = 9.50   # AP0\nnet = 1\n",
        );
    }

    #[test]
    fn a_removed_key_leaves_its_comments() {
        assert_change(
            "[prices.AP]\n# since 2021\nbase = 9.5   # AP0\nnet = 1\n",
            Change::Remove(path("prices.AP.base")),
            "[prices.AP]\n# since 2021\n# AP0\nnet = 1\n",
        );
    }

    #[test]
    fn a_new_price_stands_after_the_last() {
        assert_change(
            "[prices.AP]\nnet = 1\n\n[letter]\nform = \"A\"\n",
            Change::Set(path("prices.GP.rounding.places"), number("3")),
            "[prices.AP]\nnet = 1\n\n[prices.GP]\nrounding = { places = 3 }\n\n[letter]\nform = \"A\"\n",
        );
    }

    #[test]
    fn a_table_that_is_left_empty_goes_but_a_named_entry_stays() {
        let places = || Change::Remove(path("prices.GP.rounding.places"));
        assert_change("[prices.GP]\nrounding = { places = 3 }\n", places(), "[prices.GP]\n");
        assert_change("a = 1\n\n[letter]\nform = \"A\"\n", Change::Remove(path("letter.form")), "a = 1\n");
    }

    #[test]
    fn keys_come_and_go_in_an_inline_table() {
        assert_change("w = { a = 1 }\n", Change::Set(path("w.b"), number("2")), "w = { a = 1, b = 2 }\n");
        assert_change("w = { a = 1, b = 2 }\n", Change::Remove(path("w.b")), "w = { a = 1 }\n");
    }

    #[test]
    fn rows_come_and_go_with_their_own_comments() {
        let one = "rows = [\n  { net = 1 }, # one\n]\n";
        let two = "rows = [\n  { net = 1 }, # one\n  { net = 2 },\n]\n";
        assert_change(one, Change::Push(path("rows"), Entry::table([("net", number("2"))])), two);
        assert_change(two, Change::Remove(path("rows.1")), one);
        assert_change(two, Change::Remove(path("rows.0")), "rows = [\n  { net = 2 },\n]\n");
    }

    #[test]
    fn a_renamed_key_keeps_its_place() {
        let rename = |dotted: &str| Change::Rename(path(dotted), "x".into());
        assert_change("# why\na = 1 # one\nb = 2\n", rename("a"), "# why\nx = 1 # one\nb = 2\n");
        assert_change("w = { a = 1, b = 2 }\n", rename("w.a"), "w = { x = 1, b = 2 }\n");
        assert_change("[p.a]\nn = 1\n\n[p.b]\n", rename("p.a"), "[p.x]\nn = 1\n\n[p.b]\n");
    }

    #[test]
    fn dotted_keys_stay_in_their_order() {
        let text = "a.x = 1\nb = 2\na.y = 3\n";
        assert_change(text, Change::Set(path("a.y"), number("4")), "a.x = 1\nb = 2\na.y = 4\n");
        assert_change(text, Change::Set(path("a.z"), number("5")), "a.x = 1\nb = 2\na.y = 3\na.z = 5\n");
    }

    #[test]
    fn text_stays_text() {
        let text = "\"\"\"\n[x]\n'''\\ {{ a }}\u{7}";
        let changed = Change::Set(path("title"), Entry::text(text)).apply("").unwrap();
        assert_eq!(Entry::read(&changed), Some(Entry::table([("title", Entry::text(text))])));
    }
}
