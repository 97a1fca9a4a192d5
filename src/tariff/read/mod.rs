//! Reads typed keys from TOML. Unlike serde, it sees a number's text and goes on after an error.

mod messages;
mod syntax;

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::{Value as Json, json};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::calendar::parse_date;
use crate::diagnostic::{Diagnostic, Place, Placed, Report, Source};
use crate::formula::Formula;
use crate::message::Message;
use crate::number::{DecimalMark, parse_number};
use messages::*;

pub use messages::{AddKeyHere, KeepOne, KeyMissing, WordNotPossible};

/// Of one list or table: rows, prices, periods and so on.
const MOST_ENTRIES: usize = 2000;

const MOST_SYNTAX_ERRORS: usize = 200;

pub type Node<'i> = Spanned<DeValue<'i>>;

pub struct Reader {
    source: Arc<Source>,
    pub report: Report,
    faults: usize,
}

pub trait FromToml: Sized {
    /// `None` once the fault is reported.
    fn read(node: &Node, reader: &mut Reader) -> Option<Self>;

    fn schema() -> Json;

    /// What a key that is left out stands for. `None` makes the key required.
    fn absent() -> Option<Self> {
        None
    }

    /// Fills a key that a later version leaves out.
    fn inherit(&mut self, _earlier: &Self) {}
}

/// Reads a whole file. Even with errors, what could be read is returned for further checks.
pub fn read_document<T: FromToml>(source: &Arc<Source>, report: &mut Report) -> Option<T> {
    let (table, errors) = DeTable::parse_recoverable(&source.text);
    let mut reader = Reader { source: Arc::clone(source), report: Report::default(), faults: 0 };
    let mut last_line = String::new();
    for error in errors.iter().take(MOST_SYNTAX_ERRORS) {
        let place = reader.place(error.span().unwrap_or(0..0));
        // One slip makes the parser stumble several times.
        if std::mem::replace(&mut last_line, place.to_string()) != last_line {
            report.push(syntax::diagnostic(error.message(), &place));
        }
    }
    let root = Spanned::new(0..0, DeValue::Table(table.into_inner()));
    let document = if errors.is_empty() { T::read(&root, &mut reader) } else { None };
    report.merge(reader.report);
    document
}

impl Reader {
    pub fn place(&self, range: Range<usize>) -> Place {
        Place::new(&self.source, range)
    }

    pub fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.faults += 1;
        self.report.push(diagnostic);
        None
    }

    pub fn error(&self, node: &Node, message: impl Into<Message>) -> Diagnostic {
        Diagnostic::error(message).at(&self.place(node.span()))
    }

    pub fn accept<T>(&mut self, node: &Node, result: Result<T, impl Into<Message>>) -> Option<T> {
        result.map_or_else(|message| self.fail(self.error(node, message)), Some)
    }

    pub fn expected<T>(
        &mut self,
        node: &Node,
        wanted: impl Into<Message>,
        example: impl Into<Message>,
    ) -> Option<T> {
        let found: Message = match node.get_ref() {
            DeValue::String(_) => FoundText {}.into(),
            DeValue::Integer(_) => FoundWholeNumber {}.into(),
            DeValue::Float(_) => FoundFraction {}.into(),
            DeValue::Boolean(_) => FoundTruth {}.into(),
            DeValue::Datetime(_) => FoundDate {}.into(),
            DeValue::Array(_) => FoundList {}.into(),
            DeValue::Table(_) => FoundTable {}.into(),
        };
        let fault = self.error(node, WrongType { wanted: wanted.into(), found });
        self.fail(fault.hint(ForExample { example: example.into() }))
    }

    pub fn table<'n, 'i>(&mut self, node: &'n Node<'i>) -> Option<&'n DeTable<'i>> {
        node.get_ref().as_table().or_else(|| self.expected(node, WantedTable {}, TableExample {}))
    }

    fn within_bounds(&mut self, node: &Node, entries: usize) -> Option<()> {
        let start = self.place(node.span().start..node.span().start);
        let fault =
            || Diagnostic::error(TooManyEntries { most: MOST_ENTRIES }).at(&start).hint(SplitTheTariff {});
        if entries > MOST_ENTRIES { self.fail(fault()) } else { Some(()) }
    }

    /// Reports the keys that are not `known`, and says whether there were none.
    pub fn only_knows(&mut self, table: &DeTable, known: &[&str]) -> bool {
        let before = self.faults;
        for key in table.keys().filter(|key| !known.contains(&key.get_ref().as_ref())) {
            let name = key.get_ref();
            self.fail::<()>(
                Diagnostic::error(UnknownKey { key: name.to_string() })
                    .at(&self.place(key.span()))
                    .suggest(name, known),
            );
        }
        self.faults == before
    }

    pub fn key<T: FromToml>(
        &mut self,
        owner: &Node,
        name: &'static str,
        faulty: &mut Vec<&'static str>,
    ) -> Option<T> {
        let before = self.faults;
        let value = match owner.get_ref().get(name) {
            Some(node) => T::read(node, self).or_else(T::absent),
            None => T::absent().or_else(|| {
                self.fail(self.error(owner, KeyMissing { key: name }).hint(AddKeyHere { key: name }))
            }),
        };
        if self.faults > before {
            faulty.push(name);
        }
        value
    }
}

/// What the workbench calls a key, and says about it.
#[derive(Clone, Copy)]
pub struct KeyLabel {
    pub key: &'static str,
    pub label: &'static str,
    /// It may be empty.
    pub help: &'static str,
}

/// Declares a table of the format once: its keys, their types, their descriptions and their German labels.
macro_rules! table {
    ($(#[doc = $about:literal])* $name:ident {
        $($(#[doc = $doc:literal])+ $(#[de($label:literal $(, $help:literal)?)])? $key:ident: $type:ty,)*
    }) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug)]
        #[allow(dead_code, reason = "not every table's place or faults are asked for")]
        pub struct $name {
            $($(#[doc = $doc])+ pub $key: $type,)*
            pub place: $crate::diagnostic::Place,
            /// Keys with a reported fault, whose consequences need no second report. Empty is an unknown key.
            pub faulty: Vec<&'static str>,
        }

        impl $name {
            #[allow(dead_code, reason = "not every table has a form")]
            pub const LABELS: &[$crate::tariff::KeyLabel] = &[$($(
                $crate::tariff::KeyLabel { key: stringify!($key), label: $label, help: concat!($($help)?) },
            )?)*];
        }

        impl $crate::tariff::read::FromToml for $name {
            fn read(node: &$crate::tariff::read::Node, reader: &mut $crate::tariff::read::Reader) -> Option<Self> {
                let table = reader.table(node)?;
                let is_known = reader.only_knows(table, &[$(stringify!($key)),*]);
                let mut faulty = if is_known { Vec::new() } else { vec![""] };
                $(let $key = reader.key::<$type>(node, stringify!($key), &mut faulty);)*
                Some(Self { $($key: $key?,)* place: reader.place(node.span()), faulty })
            }

            fn schema() -> serde_json::Value {
                $crate::tariff::read::table_schema(stringify!($name), &[$(
                    (stringify!($key), concat!($($doc),+), <$type>::absent().is_none(), <$type>::schema)
                ),*])
            }

            fn inherit(&mut self, earlier: &Self) {
                $(self.$key.inherit(&earlier.$key);)*
            }
        }
    };
}

/// Lets a key take one of some words.
macro_rules! words {
    ($name:ty { $($word:literal => $value:path),+ $(,)? }) => {
        impl $name {
            #[allow(dead_code, reason = "only some words are written out again")]
            pub fn word(self) -> &'static str {
                match self {
                    $($value => $word,)+
                }
            }
        }

        impl $crate::tariff::read::FromToml for $name {
            fn read(node: &$crate::tariff::read::Node, reader: &mut $crate::tariff::read::Reader) -> Option<Self> {
                match String::read(node, reader)?.as_str() {
                    $($word => Some($value),)+
                    other => {
                        let fault = reader.error(node, $crate::tariff::read::WordNotPossible { word: other.into() });
                        reader.fail(fault.suggest(other, [$($word),+]))
                    }
                }
            }

            fn schema() -> serde_json::Value {
                serde_json::json!({ "enum": [$($word),+] })
            }
        }
    };
}

pub(super) use {table, words};

/// Name, description, whether it is required, and its type's schema.
type KeySchema = (&'static str, &'static str, bool, fn() -> Json);

pub fn table_schema(name: &str, keys: &[KeySchema]) -> Json {
    let mut properties = serde_json::Map::new();
    for &(key, description, _, schema) in keys {
        // `changes` holds tables of its owner's type, which would never end if spelled out.
        let mut schema = if key == "changes" {
            json!({ "type": "array", "items": { "$ref": format!("#{name}") } })
        } else {
            schema()
        };
        schema["description"] = description.trim().into();
        properties.insert(key.to_owned(), schema);
    }
    let required: Vec<&str> = keys.iter().filter(|key| key.2).map(|key| key.0).collect();
    let is_recursive = properties.contains_key("changes");
    let mut schema = json!({
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": false,
    });
    if is_recursive {
        schema["$anchor"] = name.into();
    }
    schema
}

impl FromToml for String {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        node.get_ref()
            .as_str()
            .map(str::to_owned)
            .or_else(|| reader.expected(node, WantedText {}, TextExample {}))
    }

    fn schema() -> Json {
        json!({ "type": "string" })
    }
}

impl FromToml for bool {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        node.get_ref().as_bool().or_else(|| reader.expected(node, WantedTruth {}, TruthExample {}))
    }

    fn schema() -> Json {
        json!({ "type": "boolean" })
    }
}

impl FromToml for Decimal {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let number = match node.get_ref() {
            DeValue::Integer(integer) => parse_number(&integer.to_string(), Some(DecimalMark::Point)),
            DeValue::Float(float) => {
                let plain = float
                    .as_str()
                    .contains(['e', 'E'])
                    .then(|| Self::from_scientific(float.as_str()).ok())
                    .flatten();
                parse_number(
                    &plain.map_or_else(|| float.to_string(), |plain| plain.to_string()),
                    Some(DecimalMark::Point),
                )
            }
            DeValue::String(text) => parse_number(text, None),
            _ => return reader.expected(node, WantedNumber {}, NumberExample {}),
        };
        reader.accept(node, number)
    }

    fn schema() -> Json {
        json!({ "type": ["number", "string"] })
    }
}

/// A whole number within bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Whole<const LEAST: i32, const MOST: i32>(pub i32);

impl<const LEAST: i32, const MOST: i32> FromToml for Whole<LEAST, MOST> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let number = node.get_ref().as_integer().and_then(|integer| integer.to_string().parse().ok());
        let number = number.filter(|number| (LEAST..=MOST).contains(number)).map(Self);
        reader.accept(node, number.ok_or(NoWholeNumber { least: LEAST, most: MOST }))
    }

    fn schema() -> Json {
        json!({ "type": "integer", "minimum": LEAST, "maximum": MOST })
    }
}

impl FromToml for Date {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        match node.get_ref() {
            DeValue::Datetime(moment) => reader.accept(node, parse_date(&moment.to_string())),
            DeValue::String(text) => reader.accept(node, parse_date(text)),
            _ => reader.expected(node, WantedDate {}, DateExample {}),
        }
    }

    fn schema() -> Json {
        json!({ "type": "string" })
    }
}

impl FromToml for Arc<Formula> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let text = String::read(node, reader)?;
        Formula::parse(&text, &reader.place(node.span()))
            .map_or_else(|fault| reader.fail(fault), |formula| Some(Self::new(formula)))
    }

    fn schema() -> Json {
        String::schema()
    }
}

impl<T: FromToml> FromToml for Placed<T> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        Some(Self { value: T::read(node, reader)?, place: reader.place(node.span()) })
    }

    fn schema() -> Json {
        T::schema()
    }
}

impl<T: FromToml + Clone> FromToml for Option<T> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        Some(T::read(node, reader))
    }

    fn schema() -> Json {
        T::schema()
    }

    fn absent() -> Option<Self> {
        Some(None)
    }

    fn inherit(&mut self, earlier: &Self) {
        match (&mut *self, earlier) {
            (Some(own), Some(earlier)) => own.inherit(earlier),
            (None, _) => self.clone_from(earlier),
            _ => {}
        }
    }
}

impl<T: FromToml> FromToml for Vec<T> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let items =
            node.get_ref().as_array().or_else(|| reader.expected(node, WantedList {}, ListExample {}))?;
        reader.within_bounds(node, items.len())?;
        let read: Vec<Option<T>> = items.iter().map(|item| T::read(item, reader)).collect();
        read.into_iter().collect()
    }

    fn schema() -> Json {
        json!({ "type": "array", "items": T::schema() })
    }

    fn absent() -> Option<Self> {
        Some(Self::new())
    }
}

/// Entries under names of the user's choice, in the order written.
pub type Named<T> = IndexMap<String, T>;

impl<T: FromToml> FromToml for Named<T> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let entries = reader.table(node)?.iter();
        reader.within_bounds(node, entries.len())?;
        Some(
            entries
                .filter_map(|(name, entry)| Some((name.get_ref().to_string(), T::read(entry, reader)?)))
                .collect(),
        )
    }

    fn schema() -> Json {
        json!({ "type": "object", "additionalProperties": T::schema() })
    }

    fn absent() -> Option<Self> {
        Some(Self::new())
    }
}

/// A key with a short form and a long one, which is a table.
#[derive(Clone, Debug)]
pub enum Either<Short, Long> {
    Short(Short),
    Long(Long),
}

impl<Short: FromToml, Long: FromToml> FromToml for Either<Short, Long> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        if node.get_ref().is_table() {
            Long::read(node, reader).map(Self::Long)
        } else {
            Short::read(node, reader).map(Self::Short)
        }
    }

    fn schema() -> Json {
        json!({ "anyOf": [Short::schema(), Long::schema()] })
    }
}

/// One item, or a list of them.
#[derive(Clone, Debug)]
pub struct OneOrMore<T>(pub Vec<T>);

impl<T: FromToml> FromToml for OneOrMore<T> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let items =
            if node.get_ref().is_array() { Vec::read(node, reader)? } else { vec![T::read(node, reader)?] };
        reader.accept(node, if items.is_empty() { Err(EmptyList {}) } else { Ok(Self(items)) })
    }

    fn schema() -> Json {
        json!({ "anyOf": [T::schema(), Vec::<T>::schema()] })
    }
}

/// Text that may be typed without quotes when it looks like a number or a truth value: `25`, `true`.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    /// Typed as a TOML number, so with a decimal point.
    pub is_number: bool,
}

impl FromToml for Word {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let is_number = node.get_ref().is_integer() || node.get_ref().is_float();
        let text = match node.get_ref().as_bool() {
            Some(flag) => if flag { super::YES } else { super::NO }.to_owned(),
            None if is_number => Decimal::read(node, reader)?.to_string(),
            None => String::read(node, reader)?,
        };
        Some(Self { text, is_number })
    }

    fn schema() -> Json {
        json!({ "type": ["string", "number", "boolean"] })
    }
}

/// Entries by price id. TOML takes `GP.small = …` for a table within a table; this joins the id again.
#[derive(Clone, Debug)]
pub struct ByPrice<T>(pub Named<Placed<T>>);

impl<T: FromToml> FromToml for ByPrice<T> {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let mut flat = Named::new();
        for (name, entry) in Named::<Either<Placed<T>, Self>>::read(node, reader)? {
            let entries = match entry {
                Either::Short(value) => vec![(name, value)],
                Either::Long(inner) => {
                    inner.0.into_iter().map(|(rest, value)| (format!("{name}.{rest}"), value)).collect()
                }
            };
            for (id, value) in entries {
                if let Some(twin) = flat.insert(id.clone(), value) {
                    reader
                        .fail::<()>(Diagnostic::error(GivenTwice { id }).at(&twin.place).hint(RemoveOne {}));
                }
            }
        }
        Some(Self(flat))
    }

    fn schema() -> Json {
        Named::<Either<T, Named<Either<T, Named<T>>>>>::schema()
    }

    fn absent() -> Option<Self> {
        Some(Self(Named::new()))
    }
}
