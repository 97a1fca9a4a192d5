//! Runs what users can program, their templates and texts, in a process of its own.
//!
//! Neither Typst nor Tera can be interrupted, and a thread that runs out of memory takes the program with it. A process
//! can be ended, and gives back all it held. Setup, questions and answers travel as lines of JSON.

mod blob;
mod filling;
mod memory;
mod serving;
mod worker;

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::message::{Message, messages};
use crate::progress::Brake;
use worker::Worker;

pub use blob::Blob;
pub use filling::{FillingFault, context_of, fill, shortened};
pub use memory::Metered;
pub use serving::serve;

/// With a service's name after it, this argument makes the program a worker.
pub const WORKER_ARGUMENT: &str = "--sandbox-worker";

/// Past these, a document's data is no ordinary price sheet or letter.
const ORDINARY_BYTES: usize = 1 << 20;
const ORDINARY_STRING_BYTES: usize = 10_000;

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Names a program that knows [`WORKER_ARGUMENT`]. Without one, as inside another program, all work is done in place.
pub fn enable(program: PathBuf) {
    PROGRAM.get_or_init(|| program);
}

/// Whether even the built-in templates could take too long over this JSON.
pub fn is_unusually_large(json: &str) -> bool {
    json.len() > ORDINARY_BYTES || json.split("\":").any(|field| field.len() > ORDINARY_STRING_BYTES)
}

pub trait Service {
    const NAME: &'static str;
    /// For one question, and one more for each megabyte of it.
    const SECONDS: usize;
    type Setup: Serialize + DeserializeOwned;
    type Question: Serialize + DeserializeOwned;
    type Answer: Serialize + DeserializeOwned;

    fn new(setup: &Self::Setup) -> Self;

    fn answer(&self, question: &Self::Question) -> Self::Answer;
}

/// A service, and as many workers for it as threads have asked at once.
pub struct Sandbox<S: Service> {
    setup: S::Setup,
    in_place: S,
    idle: Mutex<Vec<Worker>>,
}

impl<S: Service> Sandbox<S> {
    pub fn new(setup: S::Setup) -> Self {
        Self { in_place: S::new(&setup), setup, idle: Mutex::default() }
    }

    /// For work that is known to end.
    pub fn in_place(&self) -> &S {
        &self.in_place
    }

    /// The error says what stopped the work: a limit, or the thread's [`Brake`].
    pub fn ask(&self, question: &S::Question) -> Result<S::Answer, Message> {
        let Some(program) = PROGRAM.get() else { return Ok(self.in_place.answer(question)) };
        let brake = Brake::of_this_thread();
        if brake.is_pulled() {
            return Err(WasHalted {}.into());
        }
        let idle = self.idle().pop();
        let mut worker = match idle {
            Some(worker) => worker,
            None => Worker::start(program, S::NAME, &line(&self.setup))?,
        };
        let question = line(question);
        let seconds = S::SECONDS + (question.len() >> 20);
        let answer = brake.awaiting(|| worker.ask(&question, seconds, &brake))?;
        self.idle().push(worker);
        serde_json::from_str(&answer).map_err(|_| WorkerFailed {}.into())
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn line(value: &impl Serialize) -> Vec<u8> {
    let mut line = serde_json::to_vec(value).expect("services exchange only what JSON can hold");
    line.push(b'\n');
    line
}

messages! {
    TookTooLong { seconds: usize } {
        en: "it takes more than {seconds} seconds";
        de: "Es dauert länger als {seconds} Sekunden";
    }
    TookTooMuchMemory { megabytes: usize } {
        en: "it needs more than {megabytes} MB of memory";
        de: "Es braucht mehr als {megabytes} MB Arbeitsspeicher";
    }
    WasHalted {} {
        en: "you have stopped it";
        de: "Sie haben die Ausführung angehalten";
    }
    WorkerFailed {} {
        en: "the process that worked on it ended without a result";
        de: "Der Arbeitsprozess endete ohne Ergebnis";
    }
    WorkerDoesNotStart { cause: String } {
        en: "no process can be started for it ({cause})";
        de: "Dafür lässt sich kein Arbeitsprozess starten ({cause})";
    }
}
