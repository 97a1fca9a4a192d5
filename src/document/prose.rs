//! The issuer's own text: Markdown whose placeholders are filled with computed figures.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use tera::{Context, Tera};

use super::markdown;
use super::model::Block;
use super::text::Text;
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::message::{Message, messages};
use crate::sandbox::{FillingFault, Sandbox, Service, context_of, fill};
use crate::tariff::keys::Prose;

/// For all own texts of a document together, once they are filled. That is some hundred pages.
const MOST_KILOBYTES: usize = 500;
/// Likewise. Typst slows down more than in proportion when one paragraph has very many.
const MOST_PIECES: usize = 10_000;

static FILLER: LazyLock<Sandbox<TextFiller>> = LazyLock::new(|| Sandbox::new(()));

pub struct TextFiller(Tera);

#[derive(Serialize, Deserialize)]
pub struct TextOrder {
    text: String,
    data: Json,
}

impl TextFiller {
    fn fill(&self, text: &str, context: &Context) -> Result<String, FillingFault> {
        fill(MOST_KILOBYTES * 1000, |filled| self.0.render_str_to(text, context, true, filled))
    }
}

impl Service for TextFiller {
    const NAME: &'static str = "text";
    const SECONDS: usize = 2;
    type Setup = ();
    type Question = TextOrder;
    type Answer = Result<String, FillingFault>;

    fn new((): &()) -> Self {
        let mut tera = Tera::new();
        // A label with an asterisk in it must not turn into emphasis.
        tera.set_escape_fn(|text, out| {
            text.chars().try_for_each(|c| {
                if c.is_ascii_punctuation() { write!(out, "\\{c}") } else { write!(out, "{c}") }
            })
        });
        Self(tera)
    }

    fn answer(&self, order: &TextOrder) -> Self::Answer {
        self.fill(&order.text, &context_of(&order.data))
    }
}

pub struct Writer {
    data: Json,
    context: OnceCell<Context>,
    /// The bytes that further texts may have. `None` once a limit is reached, so that only one text is waited for.
    room: Cell<Option<usize>>,
    pieces: Cell<usize>,
    /// Faulty texts are left out and noted here, so that one run finds them all.
    pub report: RefCell<Report>,
}

impl Writer {
    pub fn new(data: &Json) -> Self {
        Self {
            data: data.clone(),
            context: OnceCell::new(),
            room: Cell::new(Some(MOST_KILOBYTES * 1000)),
            pieces: Cell::new(0),
            report: RefCell::default(),
        }
    }

    pub fn blocks(&self, prose: Option<&Prose>) -> Vec<Block> {
        let (Some(prose), Some(room)) = (prose, self.room.get()) else { return Vec::new() };
        let blocks = self.fill(prose, room).and_then(|text| {
            let blocks = markdown::blocks(&unindented(&text));
            self.pieces.set(self.pieces.get() + markdown::pieces(&blocks));
            if self.pieces.get() > MOST_PIECES {
                return Err(self.past_limit(prose, TextsTooIntricate { most: MOST_PIECES }));
            }
            Ok(blocks)
        });
        self.report.borrow_mut().keep(blocks).unwrap_or_default()
    }

    fn past_limit(&self, prose: &Prose, fault: impl Into<Message>) -> Diagnostic {
        self.room.set(None);
        Diagnostic::error(fault).at(&prose.place).hint(ShortenTextOrLoop {})
    }

    fn fill(&self, prose: &Prose, room: usize) -> Result<String, Diagnostic> {
        let filled = if prose.len() > room {
            Err(FillingFault::TooLong)
        } else if !prose.contains('{') {
            Ok(prose.value.clone())
        } else if only_names_and_conditions(prose) {
            FILLER.in_place().fill(prose, self.context.get_or_init(|| context_of(&self.data)))
        } else {
            let order = TextOrder { text: prose.value.clone(), data: self.data.clone() };
            FILLER.ask(&order).map_err(|cause| self.past_limit(prose, TextStopped { cause }))?
        };
        match filled {
            Ok(text) if text.len() <= room => {
                self.room.set(Some(room - text.len()));
                Ok(text)
            }
            Ok(_) | Err(FillingFault::TooLong) => {
                Err(self.past_limit(prose, TextsTooLong { kilobytes: MOST_KILOBYTES }))
            }
            Err(FillingFault::Refused { message, place }) => {
                let place = place.map_or(prose.place.clone(), |(_, range)| prose.place.within(prose, range));
                Err(refusal(&message, &place).hint(PlaceholdersLookSo {}))
            }
        }
    }

    pub fn line(&self, prose: Option<&Prose>) -> Text {
        markdown::line(&self.blocks(prose))
    }
}

/// Words the usual slips. Tera offers nothing but its `message` to tell them apart.
fn refusal(message: &str, place: &Place) -> Diagnostic {
    let message = message.lines().next().unwrap_or_default();
    let name = message.split('`').nth(1).unwrap_or_default().to_owned();
    if message.contains("` is not defined") {
        let known = message.split_once("Available ").and_then(|(_, rest)| rest.split_once(": "));
        let known = known.into_iter().flat_map(|(_, names)| names.split(", "));
        Diagnostic::error(PlaceholderUnknown { name: name.clone() }).at(place).suggest(&name, known)
    } else if message.starts_with("Unknown filter") {
        Diagnostic::error(FilterUnknown { name }).at(place)
    } else if message.starts_with("Unexpected end of input") {
        Diagnostic::error(PlaceholderNotClosed {}).at(place)
    } else {
        Diagnostic::error(TeraRefusesText { message: message.to_owned() }).at(place)
    }
}

/// Such a text ends for certain, and needs no sandbox.
fn only_names_and_conditions(text: &str) -> bool {
    const LONGEST_TAG: usize = 200;
    let is_plain = |tag: &str| {
        tag.len() <= LONGEST_TAG
            && tag.matches('"').count().is_multiple_of(2)
            && tag.chars().all(|c| c.is_alphanumeric() || " _.-=!\"".contains(c))
    };
    let is_condition = |tag: &str| {
        ["if ", "elif ", "else", "endif"]
            .iter()
            .any(|word| tag.trim_start_matches([' ', '-']).starts_with(word))
    };
    let all_tags = |open: &str, close: &str, accepts: &dyn Fn(&str) -> bool| {
        text.split(open).skip(1).all(|rest| rest.split_once(close).is_some_and(|(tag, _)| accepts(tag)))
    };
    all_tags("{{", "}}", &is_plain) && all_tags("{%", "%}", &|tag| is_plain(tag) && is_condition(tag))
}

/// A text indented to suit its TOML file would be a code block to Markdown.
fn unindented(text: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    text.lines().map(|line| &line[shared.min(indent(line))..]).collect::<Vec<_>>().join("\n")
}

messages! {
    PlaceholderUnknown { name: String } {
        en: "`{name}` is not defined for this placeholder";
        de: "`{name}` gibt es in diesem Platzhalter nicht";
    }
    FilterUnknown { name: String } {
        en: "unknown filter `{name}`";
        de: "Den Filter `{name}` gibt es nicht";
    }
    PlaceholderNotClosed {} {
        en: "a placeholder or a condition in this text is not closed";
        de: "In diesem Text wird ein Platzhalter oder eine Bedingung nicht geschlossen";
    }
    TeraRefusesText { message: String } {
        en: "{message}";
        de: "Dieser Text lässt sich nicht ausfüllen. Tera meldet: {message}";
    }
    PlaceholdersLookSo {} {
        en: "placeholders look like {{{{ prices.AP.gross }}}}; one that only some periods have needs {{% if … %}}";
        de: "Schreiben Sie Platzhalter wie {{{{ prices.AP.gross }}}}. \
             Gibt es einen nur in manchen Preiszeiträumen, setzen Sie ihn in {{% if … %}}.";
    }
    TextStopped { cause: Message } {
        en: "this text cannot be filled in: {cause}";
        de: "Dieser Text lässt sich nicht ausfüllen: {cause}";
    }
    TextsTooLong { kilobytes: usize } {
        en: "with this text, the document's own texts are longer than {kilobytes} kB";
        de: "Mit diesem Text sind die eigenen Texte des Dokuments länger als {kilobytes} kB";
    }
    TextsTooIntricate { most: usize } {
        en: "with this text, the document's own texts have more than {most} paragraphs, cells and changes of style";
        de: "Mit diesem Text haben die eigenen Texte des Dokuments mehr als {most} Absätze, Zellen und Schriftwechsel";
    }
    ShortenTextOrLoop {} {
        en: "shorten the text, or the loops in it";
        de: "Kürzen Sie den Text oder die Schleifen darin.";
    }
}
