//! The issuer's own text: Markdown whose placeholders are filled with computed figures.

use std::cell::RefCell;

use tera::{Context, ErrorKind, Tera};

use super::markdown;
use super::model::Block;
use super::text::Text;
use crate::diagnostic::{Diagnostic, Report};
use crate::tariff::keys::Prose;

pub struct Writer {
    tera: Tera,
    context: Context,
    /// Faulty texts are left out and noted here, so that one run finds them all.
    pub report: RefCell<Report>,
}

impl Writer {
    pub fn new(data: &serde_json::Value) -> Self {
        let mut tera = Tera::new();
        // A label with an asterisk in it must not turn into emphasis.
        tera.set_escape_fn(|text, out| {
            text.chars().try_for_each(|c| {
                if c.is_ascii_punctuation() { write!(out, "\\{c}") } else { write!(out, "{c}") }
            })
        });
        let mut context = Context::new();
        for (name, value) in data.as_object().into_iter().flatten() {
            context.insert(name.clone(), value);
        }
        Self { tera, context, report: RefCell::default() }
    }

    pub fn blocks(&self, prose: Option<&Prose>) -> Vec<Block> {
        let Some(prose) = prose else { return Vec::new() };
        let filled = if prose.contains('{') {
            self.tera.render_str(prose, &self.context, true)
        } else {
            Ok(prose.value.clone())
        };
        let filled = self.report.borrow_mut().keep(filled.map_err(|error| diagnostic(&error, prose)));
        filled.map(|text| markdown::blocks(&unindented(&text))).unwrap_or_default()
    }

    pub fn line(&self, prose: Option<&Prose>) -> Text {
        markdown::line(&self.blocks(prose))
    }
}

/// A text indented to suit its TOML file would be a code block to Markdown.
fn unindented(text: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    text.lines().map(|line| &line[shared.min(indent(line))..]).collect::<Vec<_>>().join("\n")
}

fn diagnostic(error: &tera::Error, prose: &Prose) -> Diagnostic {
    let hint =
        "placeholders look like {{ prices.AP.gross }}; one that only some periods have needs {% if … %}";
    match error.kind() {
        ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
            Diagnostic::error(report.message())
                .at(&prose.place.within(prose, report.span().range.clone()))
                .hint(hint)
        }
        _ => Diagnostic::error(error.to_string()).at(&prose.place).hint(hint),
    }
}
