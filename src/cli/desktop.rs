//! The program as someone meets it who starts it by a double click.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::process::ExitCode;

use super::output::tell;
use super::{language, run};
use crate::message::{Message, messages};

const WORKBENCH: &str = "app";

/// Like [`run`], but in a window of its own it opens the workbench, and keeps an error in sight.
pub fn run_in_window_or_terminal(mut arguments: Vec<OsString>) -> ExitCode {
    // Any other command may come from the task scheduler, where nobody would press a key.
    let means_workbench = arguments.get(1).is_none_or(|command| command == WORKBENCH);
    if !(means_workbench && std::io::stdin().is_terminal() && system::is_alone_in_console()) {
        return run(arguments);
    }
    if arguments.len() == 1 {
        arguments.push(WORKBENCH.into());
    }
    let code = std::panic::catch_unwind(|| run(&arguments)).unwrap_or(ExitCode::FAILURE);
    if code != ExitCode::SUCCESS {
        tell(format!("\n{}", Message::from(PressEnter {}).word(language::choose(&arguments))));
        std::io::stdin().read_line(&mut String::new()).ok();
    }
    code
}

/// Returns whether a browser started.
pub fn browse(address: &str) -> bool {
    system::open(address) || open::that_detached(address).is_ok()
}

#[cfg(windows)]
mod system {
    use std::ffi::c_void;
    use std::ptr::{null, null_mut};

    const SHOW_NORMAL: i32 = 1;
    const LAST_ERROR_CODE: isize = 32;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetConsoleProcessList(processes: *mut u32, room: u32) -> u32;
    }

    #[link(name = "shell32")]
    unsafe extern "system" {
        fn ShellExecuteW(
            window: *mut c_void,
            verb: *const u16,
            file: *const u16,
            arguments: *const u16,
            folder: *const u16,
            show: i32,
        ) -> isize;
    }

    /// In a terminal, the shell is there too. A console that is ours alone closes when we end.
    pub fn is_alone_in_console() -> bool {
        let mut first = 0;
        // SAFETY: there is room for the one id that is asked for.
        unsafe { GetConsoleProcessList(&mut first, 1) == 1 }
    }

    /// The `open` crate goes through PowerShell, which offices often forbid.
    pub fn open(address: &str) -> bool {
        let wide: Vec<u16> = address.encode_utf16().chain([0]).collect();
        // SAFETY: `wide` ends with a zero and outlives the call. The other pointers may be null.
        unsafe {
            ShellExecuteW(null_mut(), null(), wide.as_ptr(), null(), null(), SHOW_NORMAL) > LAST_ERROR_CODE
        }
    }
}

#[cfg(not(windows))]
mod system {
    pub fn is_alone_in_console() -> bool {
        false
    }

    pub fn open(_address: &str) -> bool {
        false
    }
}

messages! {
    PressEnter {} {
        en: "press Enter to close this window";
        de: "Drücken Sie die Eingabetaste, um dieses Fenster zu schließen.";
    }
}
