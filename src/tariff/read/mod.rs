//! Reads typed keys from TOML. Unlike serde, it sees a number's text and goes on after an error.

mod declare;
mod messages;
mod syntax;
mod types;

use std::ops::Range;
use std::sync::Arc;

use serde_json::Value as Json;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::{Diagnostic, Place, Report, Source};
use crate::message::Message;
use messages::*;

pub use declare::{KeyLabel, table_schema};
pub(super) use declare::{table, words};
pub use messages::{AddKeyHere, KeepOne, KeyMissing, WordNotPossible};
pub use types::{ByPrice, Either, Named, OneOrMore, Whole, Word};

const MOST_SYNTAX_ERRORS: usize = 200;

pub type Node<'i> = Spanned<DeValue<'i>>;

pub struct Reader {
    source: Arc<Source>,
    report: Report,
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
