//! What is wrong with the input, where, and what to do about it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term;

use crate::message::{Language, Message, Wording, messages};

/// Longer lines are named but not quoted, so that one bad file cannot flood the terminal.
const LONGEST_QUOTED_LINE: usize = 400;
const MOST_SHOWN: usize = 50;

#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// Counted from 1, and in characters, so that it holds for the file whatever its encoding and line ends.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn position(&self, offset: usize) -> Position {
        let before = self.text.get(..offset).unwrap_or(&self.text);
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Position { line: before.matches('\n').count() + 1, column: before[line_start..].chars().count() + 1 }
    }
}

/// A stretch of a user's file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

impl Place {
    pub fn new(source: &Arc<Source>, range: Range<usize>) -> Self {
        Self { source: Arc::clone(source), range }
    }

    /// Narrows a quoted string to `part` of its `content`. With escapes in it, the whole string is marked.
    pub fn within(&self, content: &str, part: Range<usize>) -> Self {
        match self.text().find(content) {
            Some(offset) if content.get(part.clone()).is_some() => {
                let start = self.range.start + offset;
                Self::new(&self.source, start + part.start..start + part.end)
            }
            _ => self.clone(),
        }
    }

    /// Where `word` stands in this place, if it does so exactly once.
    fn only_match(&self, word: &str) -> Option<Self> {
        let mut matches = self.text().match_indices(word);
        let start = self.range.start + matches.next()?.0;
        matches.next().is_none().then(|| Self::new(&self.source, start..start + word.len()))
    }

    pub fn text(&self) -> &str {
        self.source.text.get(self.range.clone()).unwrap_or_default()
    }

    pub fn line(&self) -> usize {
        self.source.text.bytes().take(self.range.start).filter(|&byte| byte == b'\n').count() + 1
    }

    /// The lines that hold this place, whole.
    pub fn lines(&self) -> &str {
        let text = &self.source.text;
        let (Some(before), Some(after)) = (text.get(..self.range.start), text.get(self.range.end..)) else {
            return "";
        };
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        &text[start..self.range.end + after.find('\n').unwrap_or(after.len())]
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.source.name, self.line())
    }
}

/// Something read from a file, with the place it came from.
#[derive(Clone, Debug)]
pub struct Placed<T> {
    pub value: T,
    pub place: Place,
}

impl<T> std::ops::Deref for Placed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    /// An error that only says an index value is not there yet.
    MissingData,
    Warning,
    /// An error in a row that the user has asked to pass over.
    Skipped,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The stable name of a finding of `check`.
    pub name: Option<&'static str>,
    pub message: Message,
    /// The first is the fault itself, the others explain it.
    pub places: Vec<(Place, Option<Message>)>,
    pub hints: Vec<Hint>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub message: Message,
    pub edit: Option<Edit>,
}

/// Mends a fault by putting `text` in the place of what stands there. An empty place inserts it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub place: Place,
    pub text: String,
}

impl Diagnostic {
    pub fn error(message: impl Into<Message>) -> Self {
        Self {
            severity: Severity::Error,
            name: None,
            message: message.into(),
            places: Vec::new(),
            hints: Vec::new(),
        }
    }

    pub fn missing_data(message: impl Into<Message>) -> Self {
        Self { severity: Severity::MissingData, ..Self::error(message) }
    }

    pub fn warning(message: impl Into<Message>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn into_skipped(self) -> Self {
        Self { severity: Severity::Skipped, ..self }
    }

    pub fn at(mut self, place: &Place) -> Self {
        self.places.push((place.clone(), None));
        self
    }

    pub fn beside(mut self, place: &Place, label: impl Into<Message>) -> Self {
        self.places.push((place.clone(), Some(label.into())));
        self
    }

    pub fn hint(mut self, hint: impl Into<Message>) -> Self {
        self.hints.push(Hint { message: hint.into(), edit: None });
        self
    }

    /// A hint whose fix is known: `text` belongs at `place`.
    pub fn fix(mut self, hint: impl Into<Message>, place: &Place, text: impl Into<String>) -> Self {
        let edit = Edit { place: place.clone(), text: text.into() };
        self.hints.push(Hint { message: hint.into(), edit: Some(edit) });
        self
    }

    /// A hint whose fix is known where the file's layout allows it.
    pub fn hint_with(mut self, hint: impl Into<Message>, edit: Option<Edit>) -> Self {
        self.hints.push(Hint { message: hint.into(), edit });
        self
    }

    fn is_error(&self) -> bool {
        self.severity != Severity::Warning
    }

    /// Hints at the candidate that `typed` is a slip for, or else lists the candidates.
    pub fn suggest<S: AsRef<str>>(self, typed: &str, candidates: impl IntoIterator<Item = S>) -> Self {
        const MOST_LISTED: usize = 30;
        let candidates: Vec<S> = candidates.into_iter().collect();
        let slip = self.places.first().and_then(|(place, _)| place.only_match(typed));
        let typed = typed.to_lowercase();
        let closest = candidates
            .iter()
            .map(|name| (strsim::damerau_levenshtein(&typed, &name.as_ref().to_lowercase()), name.as_ref()))
            .filter(|(distance, _)| *distance <= (typed.chars().count() + 1) / 3)
            .min_by_key(|(distance, name)| (*distance, name.len().abs_diff(typed.len())));
        if let Some((_, name)) = closest {
            let hint = DidYouMean { name: name.to_owned() };
            return match slip {
                Some(place) => self.fix(hint, &place, name),
                None => self.hint(hint),
            };
        }
        let mut names: Vec<String> =
            candidates.iter().take(MOST_LISTED).map(|name| name.as_ref().into()).collect();
        if candidates.len() > MOST_LISTED {
            names.push("…".into());
        }
        if names.is_empty() { self } else { self.hint(KnownHere { names }) }
    }

    /// With the lines it is about, as a terminal shows it.
    pub fn word(&self, language: Language) -> String {
        let mut files = SimpleFiles::new();
        let mut known: Vec<&str> = Vec::new();
        let mut shown = codespan::Diagnostic::error();
        for (place, label) in &self.places {
            if place.lines().lines().any(|line| line.len() > LONGEST_QUOTED_LINE) {
                shown.notes.push(AtPlace { place: place.to_string() }.word(language));
                continue;
            }
            let name = place.source.name.as_str();
            let file = known.iter().position(|other| *other == name).unwrap_or_else(|| {
                known.push(name);
                files.add(name, place.source.text.as_str())
            });
            let first = shown.labels.is_empty();
            let style = if first { codespan::LabelStyle::Primary } else { codespan::LabelStyle::Secondary };
            let label = label.as_ref().map(|label| label.word(language)).unwrap_or_default();
            shown.labels.push(codespan::Label::new(style, file, place.range.clone()).with_message(label));
        }
        shown
            .notes
            .extend(self.hints.iter().map(|hint| HintLine { hint: hint.message.clone() }.word(language)));
        // The library's first line is always English, so ours takes its place.
        let quoted = term::emit_into_string(&term::Config::default(), &files, &shown).unwrap_or_default();
        let quoted = quoted.split_once('\n').map_or("", |(_, rest)| rest);
        let (name, message) = (self.name, self.message.clone());
        let head = match self.severity {
            Severity::Warning => WarningLine { name, message }.word(language),
            Severity::Skipped => SkippedLine { message }.word(language),
            Severity::Error | Severity::MissingData => ErrorLine { name, message }.word(language),
        };
        format!("{head}\n{quoted}").trim_end().to_owned()
    }
}

/// All independent findings of one run, each once.
#[derive(Clone, Debug, Default)]
pub struct Report(Vec<Diagnostic>);

pub type Outcome<T> = Result<T, Report>;

impl Report {
    /// For work that stops at a fault which was reported when the file was read. Beside any real error it is dropped.
    pub fn after_earlier_fault() -> Self {
        Diagnostic::error(AfterEarlierFault {}).into()
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        let is_stand_in = |diagnostic: &Diagnostic| diagnostic.message.is::<AfterEarlierFault>();
        if is_stand_in(&diagnostic) && self.iter().any(Diagnostic::is_error) {
            return;
        }
        // Only the first error can be one, so few are looked at.
        if diagnostic.is_error()
            && let Some(first) = self.0.iter().position(Diagnostic::is_error)
            && is_stand_in(&self.0[first])
        {
            self.0.remove(first);
        }
        if !self.0.iter().rev().take(MOST_SHOWN).any(|other| *other == diagnostic) {
            self.0.push(diagnostic);
        }
    }

    pub fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }

    /// Keeps the errors of `result` and carries on, so that later ones are found in the same run.
    pub fn keep<T>(&mut self, result: Result<T, impl Into<Self>>) -> Option<T> {
        result.map_err(|errors| self.merge(errors.into())).ok()
    }

    /// All results, or the errors of all that failed.
    pub fn all<T>(results: impl IntoIterator<Item = Result<T, impl Into<Self>>>) -> Outcome<Vec<T>> {
        let mut report = Self::default();
        let kept: Vec<Option<T>> = results.into_iter().map(|result| report.keep(result)).collect();
        kept.into_iter().collect::<Option<_>>().ok_or(report)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    pub fn error_count(&self) -> usize {
        self.iter().filter(|diagnostic| diagnostic.is_error()).count()
    }

    pub fn only_lacks_data(&self) -> bool {
        self.iter().all(|diagnostic| diagnostic.severity == Severity::MissingData)
    }

    pub fn word(&self, language: Language) -> String {
        let mut text = String::new();
        for diagnostic in self.iter().take(MOST_SHOWN) {
            text += &diagnostic.word(language);
            text += "\n\n";
        }
        if self.0.len() > MOST_SHOWN {
            text += &AndMore { count: self.0.len() - MOST_SHOWN }.word(language);
            text += "\n";
        }
        text
    }

    pub fn or<T>(self, value: T) -> Outcome<T> {
        if self.error_count() == 0 { Ok(value) } else { Err(self) }
    }
}

impl From<Diagnostic> for Report {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

messages! {
    ErrorLine { name: Option<&'static str>, message: Message } {
        en: "error{}: {message}", name.between("[", "]");
        de: "Fehler{}: {message}", name.between(" [", "]");
    }
    WarningLine { name: Option<&'static str>, message: Message } {
        en: "warning{}: {message}", name.between("[", "]");
        de: "Warnung{}: {message}", name.between(" [", "]");
    }
    SkippedLine { message: Message } {
        en: "skipped: {message}";
        de: "Übersprungen: {message}";
    }
    HintLine { hint: Message } {
        en: "hint: {hint}";
        de: "Hinweis: {hint}";
    }
    AfterEarlierFault {} {
        en: "this cannot be worked out, because of another fault in the tariff";
        de: "Das lässt sich wegen eines anderen Fehlers im Tarif nicht berechnen";
    }
    AtPlace { place: String } {
        en: "at {place}";
        de: "in {place}";
    }
    AndMore { count: usize } {
        en: "… and {count} more";
        de: "… und {count} weitere";
    }
    DidYouMean { name: String } {
        en: "did you mean `{name}`?";
        de: "Meinten Sie `{name}`?";
    }
    KnownHere { names: Vec<String> } {
        en: "known here: {names}";
        de: "Hier möglich: {names}";
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_is_never_silent_and_never_told_twice() {
        let names = |parts: [Report; 3]| {
            let report = Report::all(parts.map(Err::<(), Report>)).unwrap_err();
            report.iter().map(|diagnostic| diagnostic.message.name()).collect::<Vec<_>>()
        };
        let stand_in = Report::after_earlier_fault;
        let error = || Report::from(Diagnostic::error(AndMore { count: 1 }));
        let warning = || Report::from(Diagnostic::warning(AtPlace { place: String::new() }));
        assert_eq!(names([warning(), stand_in(), stand_in()]), ["AtPlace", "AfterEarlierFault"]);
        assert_eq!(names([stand_in(), warning(), error()]), ["AtPlace", "AndMore"]);
        assert_eq!(names([error(), stand_in(), warning()]), ["AndMore", "AtPlace"]);
    }
}
