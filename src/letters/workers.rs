//! Spreads work over threads, with results in the order of the items.

use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressStyle};

use crate::diagnostic::{Diagnostic, Outcome};

const STACK_BYTES: usize = 16 << 20;

/// Shows on a terminal, and nowhere else.
fn progress_bar(step: &'static str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:12} {wide_bar} {pos}/{len}, {eta} left")
        .expect("the template is fixed");
    ProgressBar::new(length as u64).with_style(style).with_message(step)
}

/// Stops at the first failure.
pub fn map<I: Sync, T: Send>(
    items: &[I],
    jobs: usize,
    step: &'static str,
    work: impl Fn(&I) -> Outcome<T> + Sync,
) -> Outcome<Vec<T>> {
    let bar = progress_bar(step, items.len());
    let next = AtomicUsize::new(0);
    let worker = || -> Outcome<Vec<(usize, T)>> {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return Ok(done) };
            done.push((index, work(item).inspect_err(|_| next.store(items.len(), Ordering::Relaxed))?));
            bar.inc(1);
        }
    };
    // Typst hands parts of its work to the current pool. With a pool of one each, a job is one core and waits for no other.
    let in_own_pool = || {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build();
        pool.map_err(|cause| Diagnostic::error(format!("cannot start a job: {cause}")))?.install(worker)
    };
    let parts: Outcome<Vec<_>> = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..jobs.min(items.len())).map(|_| scope.spawn(in_own_pool)).collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    bar.finish_and_clear();
    let mut done: Vec<(usize, T)> = parts?.into_iter().flatten().collect();
    done.sort_unstable_by_key(|(index, _)| *index);
    Ok(done.into_iter().map(|(_, result)| result).collect())
}
