//! The macros that `keys.rs` declares the format with.

use serde_json::{Value as Json, json};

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

pub(in crate::tariff) use {table, words};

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
