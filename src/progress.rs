//! How a job keeps its front end informed while it runs, and how it is stopped.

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

messages! {
    Cancelled {} {
        en: "the job was cancelled";
        de: "Der Vorgang wurde abgebrochen";
    }
}
