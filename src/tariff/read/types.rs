//! The types that a key can have, and how each is read.

use std::sync::Arc;

use indexmap::IndexMap;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::{Value as Json, json};
use toml::de::DeValue;

use super::messages::*;
use super::{FromToml, Node, Reader};
use crate::calendar::parse_date;
use crate::diagnostic::{Diagnostic, Placed};
use crate::formula::Formula;
use crate::number::{DecimalMark, parse_number};
use crate::tariff::{NO, YES};

/// Of one list or table: rows, prices, periods and so on.
const MOST_ENTRIES: usize = 2000;

impl Reader {
    fn within_bounds(&mut self, node: &Node, entries: usize) -> Option<()> {
        let start = self.place(node.span().start..node.span().start);
        let fault =
            || Diagnostic::error(TooManyEntries { most: MOST_ENTRIES }).at(&start).hint(SplitTheTariff {});
        if entries > MOST_ENTRIES { self.fail(fault()) } else { Some(()) }
    }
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
            Some(flag) => if flag { YES } else { NO }.to_owned(),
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
