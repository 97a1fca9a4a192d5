//! How a job keeps its front end informed while it runs, and how it is stopped.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};

/// Jobs call this from several threads.
pub trait Sink: Sync {
    /// Something that the user should know, whether or not the job succeeds.
    fn notice(&self, diagnostic: Diagnostic);

    /// A long step of `length` items starts.
    fn begin(&self, _step: Message, _length: usize) {}

    /// One of its items is done.
    fn advance(&self) {}

    fn end(&self) {}

    /// Asked before each item. A cancelled job leaves no half file, and can be run again.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// For a caller that has nowhere to show anything.
pub struct Silence;

impl Sink for Silence {
    fn notice(&self, _: Diagnostic) {}
}

/// Stops the waiting for a sandbox, which lies too deep in a job to be handed its sink. Clones are the same brake.
#[derive(Clone, Default)]
pub struct Brake(Arc<BrakeState>);

#[derive(Default)]
struct BrakeState {
    is_pulled: AtomicBool,
    waits: AtomicUsize,
}

thread_local! {
    static BRAKE: RefCell<Brake> = RefCell::default();
}

impl Brake {
    /// One that nobody pulls, unless another was fitted.
    pub fn of_this_thread() -> Self {
        BRAKE.with_borrow(Self::clone)
    }

    pub fn fit_to_this_thread(&self) {
        BRAKE.set(self.clone());
    }

    pub fn pull(&self) {
        self.0.is_pulled.store(true, Ordering::Relaxed);
    }

    pub fn release(&self) {
        self.0.is_pulled.store(false, Ordering::Relaxed);
    }

    pub fn is_pulled(&self) -> bool {
        self.0.is_pulled.load(Ordering::Relaxed)
    }

    /// Whether pulling it would stop anything now.
    pub fn is_awaited(&self) -> bool {
        self.0.waits.load(Ordering::Relaxed) > 0
    }

    /// For a `wait` that ends when it is pulled.
    pub fn awaiting<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.0.waits.fetch_add(1, Ordering::Relaxed);
        let result = wait();
        self.0.waits.fetch_sub(1, Ordering::Relaxed);
        result
    }
}

messages! {
    Cancelled {} {
        en: "the job was cancelled";
        de: "Der Vorgang wurde abgebrochen";
    }
}
