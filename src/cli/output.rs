//! Writing to the terminal. A closed pipe is an error to report, not a panic.

use std::fmt::Display;
use std::io::Write;
use std::sync::Mutex;

use indicatif::{ProgressBar, ProgressStyle};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::{Field, Language, Message, Wording, messages};
use crate::progress::Sink;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Table,
    Json,
}

/// Words messages in the chosen language, and shows how far a job is.
pub struct Terminal {
    pub language: Language,
    bar: Mutex<Option<ProgressBar>>,
}

impl Terminal {
    pub fn new(language: Language) -> Self {
        Self { language, bar: Mutex::default() }
    }

    /// A result, on stdout.
    pub fn say(&self, message: impl Into<Message>) -> Outcome<()> {
        print(self.word(message))
    }

    pub fn word(&self, message: impl Into<Message>) -> String {
        message.into().word(self.language)
    }

    /// The heads of a table's columns, which the message parts with `|`.
    pub fn cells(&self, heads: impl Into<Message>) -> Vec<String> {
        self.word(heads).split('|').map(String::from).collect()
    }

    /// A number, a date or a message.
    pub fn show(&self, field: &impl Field) -> String {
        field.show(self.language)
    }

    fn bar(&self) -> std::sync::MutexGuard<'_, Option<ProgressBar>> {
        self.bar.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }
}

/// The bar shows on a terminal, and nowhere else.
impl Sink for Terminal {
    fn notice(&self, diagnostic: Diagnostic) {
        tell(diagnostic.word(self.language));
    }

    fn begin(&self, step: Message, length: usize) {
        let time = TimeLeft { time: "{eta}" }.word(self.language);
        let style = ProgressStyle::with_template(&format!("{{msg:12}} {{wide_bar}} {{pos}}/{{len}}, {time}"));
        let bar = ProgressBar::new(length as u64).with_style(style.expect("the template is fixed"));
        *self.bar() = Some(bar.with_message(self.word(step)));
    }

    fn advance(&self) {
        if let Some(bar) = &*self.bar() {
            bar.inc(1);
        }
    }

    fn end(&self) {
        if let Some(bar) = self.bar().take() {
            bar.finish_and_clear();
        }
    }
}

pub fn print(text: impl Display) -> Outcome<()> {
    let mut stdout = std::io::stdout().lock();
    let written = writeln!(stdout, "{}", text.to_string().trim_end()).and_then(|()| stdout.flush());
    Ok(written.map_err(|cause| Diagnostic::error(CannotPrint { cause: cause.to_string() }))?)
}

pub fn print_json(value: &serde_json::Value) -> Outcome<()> {
    print(format_args!("{value:#}"))
}

pub fn tell(message: impl Display) {
    writeln!(std::io::stderr(), "{message}").ok();
}

/// `alignment` has an `l` or `r` for each column.
pub fn columns(alignment: &str, rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..alignment.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).zip(alignment.chars());
        let padded =
            cells.map(
                |((cell, &width), side)| {
                    if side == 'r' { format!("{cell:>width$}") } else { format!("{cell:width$}") }
                },
            );
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A row for `columns`, from anything that can be displayed.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(super) use row;

messages! {
    CannotPrint { cause: String } {
        en: "cannot write the output: {cause}";
        de: "Die Ausgabe lässt sich nicht schreiben: {cause}";
    }
    TimeLeft { time: &'static str } {
        en: "{time} left";
        de: "noch {time}";
    }
}
