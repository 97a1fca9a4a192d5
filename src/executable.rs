//! The start of the `preisblatt` binary, which is also its own sandbox.

use std::ffi::OsString;
use std::process::ExitCode;

use crate::document::TextFiller;
use crate::render::{PageFiller, Press};
use crate::sandbox::{self, Service, WORKER_ARGUMENT, serve};

pub fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    if let [_, flag, service] = arguments.as_slice()
        && flag == WORKER_ARGUMENT
    {
        match service.to_str() {
            Some(TextFiller::NAME) => return serve::<TextFiller>(),
            Some(PageFiller::NAME) => return serve::<PageFiller>(),
            Some(Press::NAME) => return serve::<Press>(),
            _ => {}
        }
    }
    if let Ok(program) = std::env::current_exe() {
        sandbox::enable(program);
    }
    crate::cli::run_in_window_or_terminal(arguments)
}
