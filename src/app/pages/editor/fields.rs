//! Fields for the keys of one table of the tariff, labelled as `tariff/keys.rs` declares.

use super::form::{Control, Field, Group, Part};
use crate::app::reply::encoded;
use crate::project::draft::Edit;
use crate::project::{Entry, Format, KeyPath, Step};
use crate::tariff::KeyLabel;

#[derive(Clone)]
pub struct Table<'e> {
    pub root: &'e Entry,
    pub path: KeyPath,
    pub labels: &'static [KeyLabel],
}

/// A price is known by its position, since its name can change while the user types.
pub fn element_id(root: &Entry, path: &KeyPath) -> String {
    let mut id = String::from("f");
    for (depth, step) in path.0.iter().enumerate() {
        let position = |name: &str| root.named("prices").iter().position(|(other, _)| *other == name);
        let part = match step {
            Step::Index(index) => index.to_string(),
            Step::Key(name) if depth == 1 && path.key_at(0) == Some("prices") => {
                position(name).unwrap_or_default().to_string()
            }
            Step::Key(key) => encoded(key).replace('%', "~"),
        };
        id = format!("{id}:{part}");
    }
    id
}

impl<'e> Table<'e> {
    pub fn inner(&self, key: &str, labels: &'static [KeyLabel]) -> Self {
        Self { root: self.root, path: self.path.key(key), labels }
    }

    pub fn item(&self, key: &str, index: usize, labels: &'static [KeyLabel]) -> Self {
        Self { root: self.root, path: self.path.key(key).index(index), labels }
    }

    pub fn entry(&self) -> Option<&'e Entry> {
        self.root.at(&self.path)
    }

    pub fn get(&self, key: &str) -> Option<&'e Entry> {
        self.entry()?.get(key)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// Empty if the key is left out.
    pub fn word(&self, key: &str) -> String {
        self.get(key).map(Entry::word).unwrap_or_default()
    }

    pub fn word_or(&self, key: &str, fallback: &str) -> String {
        Some(self.word(key)).filter(|word| !word.is_empty()).unwrap_or_else(|| fallback.to_owned())
    }

    pub fn items(&self, key: &str) -> &'e [Entry] {
        self.entry().map(|entry| entry.items(key)).unwrap_or_default()
    }

    pub fn label(&self, key: &str) -> &'static str {
        self.declared(key).map_or("", |declared| declared.label)
    }

    pub fn group(&self, title: impl Into<String>, parts: Vec<Part>) -> Group {
        let (id, claims) = (element_id(self.root, &self.path), vec![self.path.clone()]);
        Group { id, title: title.into(), parts, claims, ..Group::default() }
    }

    pub fn field(&self, key: &str, format: Format) -> Field {
        let declared = self.declared(key);
        Field {
            label: declared.map_or(key, |declared| declared.label).into(),
            help: declared.map_or("", |declared| declared.help).into(),
            ..field_at(self.root, self.path.key(key), format)
        }
    }

    pub fn required(&self, key: &str, format: Format) -> Field {
        self.field(key, format.clone()).asking(&Edit::Required(self.path.key(key), format))
    }

    pub fn text(&self, key: &str) -> Field {
        self.field(key, Format::Text)
    }

    pub fn number(&self, key: &str) -> Field {
        self.field(key, Format::Number).third()
    }

    pub fn date(&self, key: &str) -> Field {
        self.field(key, Format::Date).third()
    }

    pub fn prose(&self, key: &str) -> Field {
        Field { control: Control::Prose, ..self.text(key) }
    }

    pub fn tick(&self, key: &str, default: bool) -> Field {
        self.field(key, Format::Truth { default })
    }

    /// A box for each of the words that the list under `key` may hold.
    pub fn ticks(&self, key: &str, options: Vec<(String, String)>) -> Part {
        self.labelled_ticks(key, self.label(key), options)
    }

    pub fn labelled_ticks(&self, key: &str, label: &str, options: Vec<(String, String)>) -> Part {
        let tick = |(word, label): (String, String)| Field {
            id: element_id(self.root, &self.path.key(key).key(&word)),
            ..field_at(self.root, self.path.key(key), Format::Member(word)).labelled(label)
        };
        Part::Ticks { label: label.into(), fields: options.into_iter().map(tick).collect() }
    }

    /// A choice that no single key holds.
    pub fn decision(&self, name: &str, label: &str, value: impl Into<String>, edit: &Edit) -> Field {
        Field { value: value.into(), ..self.text(name).labelled(label).asking(edit) }
    }

    fn declared(&self, key: &str) -> Option<&'static KeyLabel> {
        self.labels.iter().find(|declared| declared.key == key)
    }
}

/// Without a label.
pub fn field_at(root: &Entry, path: KeyPath, format: Format) -> Field {
    let value = format.show(root.at(&path));
    let control = match format {
        // A field of one line would drop the line breaks.
        Format::Text if value.contains('\n') => Control::Lines,
        Format::Number | Format::Money { .. } | Format::Amount { .. } => Control::Number,
        Format::Unit => Control::Unit,
        Format::Lines => Control::Lines,
        Format::Truth { .. } | Format::Member(_) => Control::Tick,
        Format::Text | Format::Words | Format::Date | Format::Interval | Format::Vat => Control::Text,
    };
    let field = Field {
        id: element_id(root, &path),
        control,
        value,
        placeholder: if format == Format::Date { "TT.MM.JJJJ" } else { "" }.into(),
        claim: path.clone(),
        ..Field::default()
    };
    field.asking(&Edit::Field(path, format))
}
