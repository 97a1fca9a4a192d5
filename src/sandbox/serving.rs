//! The life of a worker process.

use std::io::Write;
use std::process::ExitCode;
use std::sync::mpsc::{Receiver, channel};

use super::{Service, line, memory};

const STACK_BYTES: usize = 32 << 20;

/// Answers questions until the input closes. That ends even an endless loop, so no worker outlives its program.
pub fn serve<S: Service>() -> ExitCode {
    // Memory is metered for one thread, so Typst may hand no work to another.
    let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build() else {
        return ExitCode::FAILURE;
    };
    let (sender, lines) = channel();
    pool.spawn(move || {
        answer_all::<S>(&lines);
        std::process::exit(1);
    });
    std::io::stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line)).ok();
    ExitCode::SUCCESS
}

fn answer_all<S: Service>(lines: &Receiver<String>) -> Option<()> {
    memory::renew_allowance();
    let service = S::new(&serde_json::from_str(&lines.recv().ok()?).ok()?);
    for question in lines {
        memory::renew_allowance();
        let answer = line(&service.answer(&serde_json::from_str(&question).ok()?));
        std::io::stdout().write_all(&answer).ok()?;
    }
    Some(())
}
