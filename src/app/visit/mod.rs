//! One request, and all that a page needs to answer it.

mod answer;
mod sent;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use jiff::civil::Date;

use super::desk::Desk;
use super::notes::{Flash, Note, Notices, Wording};
use super::reply::{Reply, encoded};
use super::tasks::Task;
use super::{Workbench, locked};
use crate::calendar::parse_date;
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::message::{Message, messages};
use crate::progress::Silence;
use crate::project::Project;
use crate::project::draft::Draft;

pub use sent::{MOST_UPLOAD_MEGABYTES, Sent, Upload};

pub struct Visit {
    pub workbench: Arc<Workbench>,
    /// The project that was open when the request came.
    desk: Option<Arc<Desk>>,
    sent: Sent,
    /// Looked up once, since that reads all tariffs.
    tariff_file: OnceLock<Option<PathBuf>>,
    notices: Notices,
    flash: Mutex<Flash>,
}

/// The tariff and period that an address names: `/tarif/{tariff}/…?ab=2027-01-01`.
#[derive(Clone)]
pub struct TariffAddress {
    pub name: String,
    /// To give to jobs.
    pub file: PathBuf,
    /// Without it, jobs take the last period.
    pub on: Option<Date>,
}

impl TariffAddress {
    pub fn of(file: PathBuf, on: Option<Date>) -> Self {
        Self { name: file.file_stem().unwrap_or_default().to_string_lossy().into_owned(), file, on }
    }

    /// Of one of its pages, such as "/briefe", for the same period. "" is the page of its steps.
    pub fn url(&self, page: &str) -> String {
        format!("{}{page}{}", self.base_url(), self.query())
    }

    pub fn in_period(&self, on: Date) -> Self {
        Self { on: Some(on), ..self.clone() }
    }

    fn base_url(&self) -> String {
        format!("/tarif/{}", encoded(&self.name))
    }

    fn query(&self) -> String {
        self.on.map(|on| format!("?ab={on}")).unwrap_or_default()
    }
}

impl Visit {
    pub fn new(workbench: Arc<Workbench>, sent: Sent) -> Self {
        let desk = locked(&workbench.desks).last().cloned();
        Self {
            workbench,
            desk,
            sent,
            tariff_file: OnceLock::new(),
            notices: Notices::default(),
            flash: Mutex::default(),
        }
    }

    pub fn desk(&self) -> Result<&Arc<Desk>, Diagnostic> {
        self.desk.as_ref().ok_or_else(|| Diagnostic::error(NoProjectOpen {}))
    }

    /// For jobs on the files as they are saved. Their notices are shown on this page, or on the next.
    pub fn project(&self) -> Result<Project<'_>, Diagnostic> {
        Ok(self.desk()?.project(Vec::new(), &self.notices))
    }

    /// For jobs that see a draft in the place of its files. What they have to tell, the editor shows as findings.
    pub fn project_with(&self, draft: &Draft) -> Result<Project<'static>, Diagnostic> {
        Ok(self.desk()?.project(draft.unsaved(), &Silence))
    }

    /// The address's tariff as it is being edited, or else as it is saved.
    pub fn draft(&self) -> Result<Draft, Diagnostic> {
        let tariff = self.tariff()?;
        self.desk()?.drafts.draft(&tariff.name).map_or_else(|| self.project()?.open_draft(&tariff.file), Ok)
    }

    pub fn tariff(&self) -> Result<TariffAddress, Diagnostic> {
        let name = self.field("tariff").ok_or_else(|| self.not_found())?;
        let desk = self.desk()?;
        let file = self.tariff_file.get_or_init(|| desk.tariff_file(name)).clone();
        Ok(TariffAddress::of(file.ok_or_else(|| self.not_found())?, self.date("ab")?))
    }

    pub fn not_found(&self) -> Diagnostic {
        Diagnostic::error(NoSuchPage {})
    }

    /// A part of the path, or a field of the form or the query. Trimmed, and `None` if nothing is left.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields(name).next().map(str::trim).filter(|text| !text.is_empty())
    }

    /// All of this name, as they were sent.
    pub fn fields<'v>(&'v self, name: &str) -> impl Iterator<Item = &'v str> {
        self.sent.fields.iter().filter(move |(own, _)| own == name).map(|(_, text)| text.as_str())
    }

    pub fn is_ticked(&self, name: &str) -> bool {
        self.field(name).is_some()
    }

    pub fn date(&self, name: &str) -> Result<Option<Date>, Diagnostic> {
        self.field(name).map(parse_date).transpose().map_err(Diagnostic::error)
    }

    pub fn uploads<'v>(&'v self, name: &str) -> impl Iterator<Item = &'v Upload> {
        self.sent.uploads.iter().filter(move |(own, _)| own == name).map(|(_, upload)| upload)
    }

    fn referrer(&self) -> &str {
        self.sent.referrer.as_deref().unwrap_or("/")
    }

    /// For `<ui.notes>`: in German, with remedies as buttons.
    pub fn notes<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) -> Vec<Note> {
        self.wording().notes(diagnostics)
    }

    pub fn word(&self, message: impl Into<Message>) -> String {
        self.wording().text(&message.into())
    }

    pub fn wording(&self) -> Wording<'_> {
        Wording {
            root: self.desk.as_ref().map(|desk| desk.root.as_path()),
            tariff: self.tariff().ok(),
            keeps_keys: false,
        }
    }

    /// Says at the top of this page, or of the next, that something is done.
    pub fn confirm(&self, message: impl Into<Message>) {
        self.tell(Note::done(self.word(message)));
    }

    pub fn tell(&self, note: Note) {
        locked(&self.flash).notes.push(note);
    }

    /// Shows faults there, as returning them would. The browser keeps what was typed.
    pub fn fail(&self, faults: &Report) {
        self.fail_with(self.notes(self.notices.take().iter().chain(faults.iter())));
    }

    pub fn fail_with(&self, notes: Vec<Note>) {
        locked(&self.flash).add(Flash { notes, has_failed: true });
    }

    /// Runs `work` in the background, and leads to a page that shows its progress and can cancel it.
    /// That page then gives the reply of `work`, or leads back to the form with the faults.
    pub fn start(
        &self,
        title: impl Into<Message>,
        work: impl FnOnce(&Project, &Task) -> Outcome<Reply> + Send + 'static,
    ) -> Outcome<Reply> {
        let task = Task::new(self.word(title), self.referrer().to_owned(), self.tariff().ok());
        Ok(Reply::Redirect(self.desk()?.start(task, work)?))
    }
}

messages! {
    NoProjectOpen {} {
        en: "no project is open";
        de: "Es ist kein Projekt geöffnet";
    }
    NoSuchPage {} {
        en: "there is no such page in this project";
        de: "Diese Seite gibt es in diesem Projekt nicht";
    }
}
