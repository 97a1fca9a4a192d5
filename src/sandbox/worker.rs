//! A worker process, as the program that started it sees it.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use super::memory::{MOST_MEGABYTES, OUT_OF_MEMORY};
use super::{TookTooLong, TookTooMuchMemory, WORKER_ARGUMENT, WasHalted, WorkerDoesNotStart, WorkerFailed};
use crate::message::Message;
use crate::progress::Brake;

/// Time is counted in waits, so that an hour in which the computer slept is only one of them.
const WAITS_A_SECOND: usize = 10;
const WAIT: Duration = Duration::from_millis(1000 / WAITS_A_SECOND as u64);

pub struct Worker {
    process: Child,
    answers: Receiver<String>,
}

impl Worker {
    pub fn start(program: &Path, service: &str, setup: &[u8]) -> Result<Self, Message> {
        let unstarted = |cause: std::io::Error| WorkerDoesNotStart { cause: cause.to_string() };
        let mut process = Command::new(program)
            .args([WORKER_ARGUMENT, service])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map_err(unstarted)?;
        let output = BufReader::new(process.stdout.take().expect("it was piped"));
        let (sender, answers) = channel();
        let mut worker = Self { process, answers };
        std::thread::Builder::new()
            .spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)))
            .map_err(unstarted)?;
        worker.send(setup)?;
        Ok(worker)
    }

    pub fn ask(&mut self, question: &[u8], seconds: usize, brake: &Brake) -> Result<String, Message> {
        self.send(question)?;
        for _ in 0..seconds * WAITS_A_SECOND {
            match self.answers.recv_timeout(WAIT) {
                Ok(answer) => return Ok(answer),
                Err(RecvTimeoutError::Timeout) if brake.is_pulled() => return Err(WasHalted {}.into()),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(self.cause_of_end()),
            }
        }
        Err(TookTooLong { seconds }.into())
    }

    fn send(&mut self, line: &[u8]) -> Result<(), Message> {
        let input = self.process.stdin.as_mut().ok_or(WorkerFailed {})?;
        input.write_all(line).map_err(|_| self.cause_of_end())
    }

    fn cause_of_end(&mut self) -> Message {
        match self.process.wait().ok().and_then(|status| status.code()) {
            Some(OUT_OF_MEMORY) => TookTooMuchMemory { megabytes: MOST_MEGABYTES }.into(),
            _ => WorkerFailed {}.into(),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Either fails only if it has ended already.
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
