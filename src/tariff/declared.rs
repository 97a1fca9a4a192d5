//! Looks up a name that the tariff must declare.

use super::Named;
use crate::diagnostic::{Diagnostic, Place};
use crate::message::{Field, Language, messages};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Declared {
    Price,
    Value,
    Quantity,
    Category,
    Group,
}

impl Declared {
    /// The table that declares such names.
    fn table(self) -> &'static str {
        match self {
            Self::Price => "prices",
            Self::Value => "values",
            Self::Quantity => "quantities",
            Self::Category => "categories",
            Self::Group => "groups",
        }
    }
}

/// In German with its article, as the subject of a sentence.
impl Field for Declared {
    fn show(&self, language: Language) -> String {
        let (english, german) = match self {
            Self::Price => ("price", "Der Preis"),
            Self::Value => ("value", "Der Wert"),
            Self::Quantity => ("quantity", "Die Menge"),
            Self::Category => ("category", "Das Merkmal"),
            Self::Group => ("group", "Die Gruppe"),
        };
        if language == Language::German { german } else { english }.to_owned()
    }

    #[cfg(test)]
    fn sample(_: &str) -> Self {
        Self::Quantity
    }
}

pub fn declared<'m, T>(
    what: Declared,
    name: &str,
    place: &Place,
    known: &'m Named<T>,
) -> Result<&'m T, Diagnostic> {
    known.get(name).ok_or_else(|| {
        let fault = Diagnostic::error(NotDeclared { what, name: name.to_owned() }).at(place);
        if known.is_empty() {
            fault.hint(NoneDeclaredYet { what, table: what.table(), name: name.to_owned() })
        } else {
            fault.suggest(name, known.keys())
        }
    })
}

messages! {
    NotDeclared { what: Declared, name: String } {
        en: "unknown {what} `{name}`";
        de: "{what} `{name}` ist unbekannt";
    }
    NoneDeclaredYet { what: Declared, table: &'static str, name: String } {
        en: "the tariff declares no {what} yet; add [{table}.{name}]";
        de: "Ergänzen Sie im Tarif [{table}.{name}].";
    }
}
