//! Diagnostics as the workbench shows them: in German, with a button where the command line names a command or flag.

use std::path::{MAIN_SEPARATOR, Path};
use std::sync::Mutex;

use serde::Serialize;
use serde_json::Value as Json;

use super::key_words::with_labels;
use super::locked;
use super::pages::link_to_finding;
use super::reply::encoded;
use super::visit::TariffAddress;
use crate::diagnostic::{AndMore, Diagnostic, Place, Severity};
use crate::message::{Choice, Job, Language, Message, Remedy, path_text};
use crate::progress::Sink;

const MOST_NOTES: usize = 50;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tone {
    Error,
    Warning,
    Done,
    Info,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Note {
    pub tone: Tone,
    pub text: String,
    pub place: Option<String>,
    pub hints: Vec<String>,
    pub buttons: Vec<Button>,
}

#[derive(Clone, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Button {
    Link {
        label: String,
        url: String,
    },
    /// Sends a form without fields of its own.
    Post {
        label: String,
        url: String,
    },
    /// In the editor: changes the draft.
    Edit {
        label: String,
        edit: String,
    },
    /// In the editor: selects a stretch of the file's text.
    Select {
        label: String,
        start: usize,
        end: usize,
    },
    /// Leads to the control of this name, if the page has one, and bears its label. A box is ticked and its form sent.
    Choose {
        control: String,
    },
}

impl Note {
    pub fn new(tone: Tone, text: String) -> Self {
        Self { tone, text, place: None, hints: Vec::new(), buttons: Vec::new() }
    }

    pub fn done(text: String) -> Self {
        Self::new(Tone::Done, text)
    }
}

/// Notes on their way to the next page.
#[derive(Default)]
pub struct Flash {
    pub notes: Vec<Note>,
    /// The form that was sent last had no effect.
    pub has_failed: bool,
}

impl Flash {
    pub fn add(&mut self, other: Self) {
        self.has_failed |= other.has_failed;
        for note in other.notes {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }
}

/// Collects what jobs have to tell.
#[derive(Default)]
pub struct Notices(Mutex<Vec<Diagnostic>>);

impl Notices {
    pub fn take(&self) -> Vec<Diagnostic> {
        std::mem::take(&mut locked(&self.0))
    }

    /// For those that a page shows in its own way.
    pub fn drop_those(&self, is_dropped: impl Fn(&Diagnostic) -> bool) {
        locked(&self.0).retain(|notice| !is_dropped(notice));
    }
}

impl Sink for Notices {
    fn notice(&self, diagnostic: Diagnostic) {
        locked(&self.0).push(diagnostic);
    }
}

pub struct Wording<'a> {
    /// Left out of paths.
    pub root: Option<&'a Path>,
    /// The one that remedies apply to.
    pub tariff: Option<TariffAddress>,
    /// For a reader who has the file's text before them, and not a form.
    pub keeps_keys: bool,
}

impl Wording<'_> {
    pub fn notes<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) -> Vec<Note> {
        let mut diagnostics = diagnostics.into_iter();
        let mut notes: Vec<Note> =
            diagnostics.by_ref().take(MOST_NOTES).map(|each| self.note(each)).collect();
        if let count @ 1.. = diagnostics.count() {
            notes.push(Note::new(Tone::Info, self.text(&AndMore { count }.into())));
        }
        notes
    }

    pub fn note(&self, diagnostic: &Diagnostic) -> Note {
        let mut note = self.note_without_link(diagnostic);
        if let Some(link) = self.tariff.as_ref().and_then(|tariff| link_to_finding(tariff, diagnostic)) {
            note.place = None;
            note.buttons.push(link);
        }
        note
    }

    pub fn note_without_link(&self, diagnostic: &Diagnostic) -> Note {
        let in_tariff =
            diagnostic.places.first().map(|(place, _)| place).filter(|it| it.source.name.ends_with(".toml"));
        let word = |message: &Message| match in_tariff {
            // What has a remedy speaks of the command line.
            _ if self.keeps_keys && message.remedy().is_none() => {
                self.polished(&message.word(Language::German))
            }
            Some(place) if !self.keeps_keys => {
                self.polished(&with_labels(&message.word_at_form(), place.text()))
            }
            _ => self.text(message),
        };
        let tone = match diagnostic.severity {
            Severity::Warning | Severity::Skipped => Tone::Warning,
            Severity::Error | Severity::MissingData => Tone::Error,
        };
        let mut note = Note::new(tone, word(&diagnostic.message));
        note.place = diagnostic.places.first().map(|(place, _)| self.place(place));
        let hints = diagnostic.hints.iter().map(|hint| &hint.message);
        note.hints = hints.clone().map(word).filter(|hint| !hint.is_empty()).collect();
        let remedies = [&diagnostic.message].into_iter().chain(hints).filter_map(Message::remedy);
        for button in remedies.filter_map(|remedy| self.button(&remedy)) {
            if !note.buttons.contains(&button) {
                note.buttons.push(button);
            }
        }
        note
    }

    pub fn text(&self, message: &Message) -> String {
        self.polished(&message.word_at_form())
    }

    fn polished(&self, text: &str) -> String {
        let text = self.without_root(text);
        // What a terminal sets in backticks gets German quotation marks.
        let parts = text.split('`').enumerate();
        parts
            .map(|(index, part)| if index % 2 == 1 { format!("„{part}“") } else { part.to_owned() })
            .collect()
    }

    pub fn path(&self, path: &Path) -> String {
        self.without_root(&path_text(path))
    }

    fn place(&self, place: &Place) -> String {
        format!("{}, Zeile {}", self.without_root(&place.source.name), place.line())
    }

    fn without_root(&self, text: &str) -> String {
        match self.root.filter(|root| root.parent().is_some()) {
            Some(root) => text.replace(&format!("{}{MAIN_SEPARATOR}", path_text(root)), ""),
            None => text.to_owned(),
        }
    }

    fn button(&self, remedy: &Remedy) -> Option<Button> {
        match remedy {
            Remedy::Choose(choice) => Some(Button::Choose { control: control_name(choice)? }),
            Remedy::Run(Job::Init) => {
                Some(Button::Link { label: "Tarif anlegen".into(), url: "/neu".into() })
            }
            Remedy::Run(job) => link_to(job, self.tariff.as_ref()?),
        }
    }
}

/// `Choice::SkipInvalid` is the control named `skip-invalid`.
fn control_name(choice: &Choice) -> Option<String> {
    match serde_json::json!(choice) {
        Json::String(name) => Some(name),
        Json::Object(with_data) => with_data.keys().next().cloned(),
        _ => None,
    }
}

fn link_to(job: &Job, tariff: &TariffAddress) -> Option<Button> {
    let (label, url) = match job {
        Job::Check => ("Befunde ansehen", tariff.url("/pruefen")),
        Job::Explain { price } => {
            ("Rechenweg ansehen", tariff.url(&format!("/rechenweg/{}", encoded(price))))
        }
        Job::Publish => ("Zum Veröffentlichen", tariff.url("/veroeffentlichen")),
        Job::Diff => ("Änderungen ansehen", tariff.url("/berichtigung")),
        Job::KeepOrCorrect { from } => {
            ("Beibehalten oder berichtigen", tariff.in_period(*from).url("/berichtigung"))
        }
        Job::Letters => ("Zu den Briefen", tariff.url("/briefe")),
        Job::Settle => ("Zum Ausgleich", tariff.url("/ausgleich")),
        Job::ImportIndex | Job::FetchIndex | Job::ListIndices => {
            ("Zu den Indexwerten", tariff.url("/indexwerte"))
        }
        Job::Rebase => ("Zu den Werten des Tarifs", tariff.url("/bearbeiten/werte")),
        _ => return None,
    };
    Some(Button::Link { label: label.into(), url })
}
