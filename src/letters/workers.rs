//! Spreads work over threads, with results in the order of the items.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::{Message, messages};
use crate::progress::{Brake, Cancelled, Sink};

const STACK_BYTES: usize = 16 << 20;

#[derive(Clone, Copy)]
pub struct Workers<'s> {
    pub jobs: usize,
    pub sink: &'s dyn Sink,
}

/// Stops at the first failure, or when the job is cancelled.
pub fn map<I: Sync, T: Send>(
    items: &[I],
    Workers { jobs, sink }: Workers,
    step: impl Into<Message>,
    work: impl Fn(&I) -> Outcome<T> + Sync,
) -> Outcome<Vec<T>> {
    sink.begin(step.into(), items.len());
    let next = AtomicUsize::new(0);
    let brake = Brake::of_this_thread();
    let worker = || -> Outcome<Vec<(usize, T)>> {
        brake.fit_to_this_thread();
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return Ok(done) };
            if sink.is_cancelled() {
                return Err(Diagnostic::error(Cancelled {}).into());
            }
            done.push((index, work(item).inspect_err(|_| next.store(items.len(), Ordering::Relaxed))?));
            sink.advance();
        }
    };
    // Typst hands parts of its work to the current pool. With a pool of one each, a job is one core and waits for no
    // other.
    let in_own_pool = || {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build();
        pool.map_err(|cause| Diagnostic::error(NoThread { cause: cause.to_string() }))?.install(worker)
    };
    let parts: Outcome<Vec<_>> = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..jobs.min(items.len())).map(|_| scope.spawn(in_own_pool)).collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    sink.end();
    let mut done: Vec<(usize, T)> = parts?.into_iter().flatten().collect();
    done.sort_unstable_by_key(|(index, _)| *index);
    Ok(done.into_iter().map(|(_, result)| result).collect())
}

messages! {
    NoThread { cause: String } {
        en: "cannot start a job: {cause}";
        de: "Ein Arbeitsprozess lässt sich nicht starten: {cause}";
    }
    WritingStep {} {
        en: "writing";
        de: "Schreiben";
    }
    PrintingStep {} {
        en: "print files";
        de: "Druckdateien";
    }
}
