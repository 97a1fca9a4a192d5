//! Jobs that run in the background, with their progress.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use serde::Serialize;

use super::locked;
use super::notes::Notices;
use super::reply::Reply;
use super::visit::TariffAddress;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::{Language, Message, messages};
use crate::progress::{Brake, Sink};

pub struct Task {
    pub title: String,
    /// The page that started it.
    pub origin: String,
    pub tariff: Option<TariffAddress>,
    pub notices: Notices,
    confirmations: Mutex<Vec<Message>>,
    progress: Mutex<Progress>,
    outcome: Mutex<Option<Outcome<Reply>>>,
    brake: Brake,
    is_seen: AtomicBool,
}

#[derive(Clone, Default, Serialize)]
pub struct Progress {
    step: String,
    done: usize,
    /// 0 where it is not known.
    length: usize,
}

impl Task {
    pub fn new(title: String, origin: String, tariff: Option<TariffAddress>) -> Self {
        Self {
            title,
            origin,
            tariff,
            notices: Notices::default(),
            confirmations: Mutex::default(),
            progress: Mutex::default(),
            outcome: Mutex::default(),
            brake: Brake::default(),
            is_seen: AtomicBool::new(false),
        }
    }

    /// Says, on the page that follows, that something is done.
    pub fn confirm(&self, message: impl Into<Message>) {
        locked(&self.confirmations).push(message.into());
    }

    pub fn take_confirmations(&self) -> Vec<Message> {
        std::mem::take(&mut locked(&self.confirmations))
    }

    pub fn run(&self, work: impl FnOnce(&Self) -> Outcome<Reply>) {
        self.brake.fit_to_this_thread();
        match catch_unwind(AssertUnwindSafe(|| work(self))) {
            Ok(outcome) => *locked(&self.outcome) = Some(outcome),
            Err(_) => self.break_off(),
        }
    }

    pub fn break_off(&self) {
        *locked(&self.outcome) = Some(Err(Diagnostic::error(TaskBrokeOff {}).into()));
    }

    pub fn cancel(&self) {
        self.brake.pull();
    }

    pub fn progress(&self) -> Progress {
        locked(&self.progress).clone()
    }

    pub fn is_running(&self) -> bool {
        locked(&self.outcome).is_none()
    }

    /// `None` while it runs. Once this has given the outcome, other pages no longer point to the task.
    pub fn see_outcome(&self) -> Option<Outcome<Reply>> {
        let outcome = locked(&self.outcome).clone()?;
        self.is_seen.store(true, Ordering::Relaxed);
        Some(outcome)
    }
}

impl Sink for Task {
    fn notice(&self, diagnostic: Diagnostic) {
        self.notices.notice(diagnostic);
    }

    fn begin(&self, step: Message, length: usize) {
        *locked(&self.progress) = Progress { step: step.word(Language::German), done: 0, length };
    }

    fn advance(&self) {
        locked(&self.progress).done += 1;
    }

    fn end(&self) {
        *locked(&self.progress) = Progress::default();
    }

    fn is_cancelled(&self) -> bool {
        self.brake.is_pulled()
    }
}

/// By number.
#[derive(Default)]
pub struct Tasks(Mutex<Vec<Arc<Task>>>);

#[derive(Serialize)]
pub struct TaskLink {
    title: String,
    url: String,
    is_running: bool,
}

impl Tasks {
    /// With the address of its page. The same job on the same tariff runs once at a time.
    pub fn add(&self, task: Task) -> Result<(String, Arc<Task>), Diagnostic> {
        let mut all = locked(&self.0);
        let tariff = |task: &Task| task.tariff.as_ref().map(|tariff| tariff.name.clone());
        let is_same = |other: &Task| other.title == task.title && tariff(other) == tariff(&task);
        if all.iter().any(|other| other.is_running() && is_same(other)) {
            return Err(still_running(&task));
        }
        let (address, task) = (address(all.len()), Arc::new(task));
        all.push(Arc::clone(&task));
        Ok((address, task))
    }

    pub fn get(&self, number: usize) -> Option<Arc<Task>> {
        locked(&self.0).get(number).cloned()
    }

    /// Those that run, or whose end the user has not seen.
    pub fn unseen(&self) -> Vec<TaskLink> {
        let all = locked(&self.0);
        let unseen = all.iter().enumerate().filter(|(_, task)| !task.is_seen.load(Ordering::Relaxed));
        let link = |(number, task): (usize, &Arc<Task>)| TaskLink {
            title: task.title.clone(),
            url: address(number),
            is_running: task.is_running(),
        };
        unseen.map(link).collect()
    }

    pub fn refuse_while_running(&self) -> Result<(), Diagnostic> {
        locked(&self.0).iter().find(|task| task.is_running()).map_or(Ok(()), |task| Err(still_running(task)))
    }
}

fn address(number: usize) -> String {
    format!("/vorgang/{number}")
}

fn still_running(task: &Task) -> Diagnostic {
    Diagnostic::error(TaskStillRuns { title: task.title.clone() }).hint(WaitOrCancelTask {})
}

messages! {
    TaskBrokeOff {} {
        en: "the job broke off because of a fault in the program";
        de: "Der Vorgang ist wegen eines Fehlers im Programm abgebrochen";
    }
    TaskStillRuns { title: String } {
        en: "\"{title}\" is still running";
        de: "„{title}“ läuft noch";
    }
    WaitOrCancelTask {} {
        en: "wait for it, or cancel it";
        de: "Warten Sie das Ende ab, oder brechen Sie den Vorgang ab.";
    }
}
