//! What the system refuses, in our own words where it is common.

use std::io::{Error, ErrorKind};
use std::path::{Path, PathBuf};

use super::names::in_other_case;
use crate::diagnostic::Diagnostic;
use crate::message::{Message, Verbatim, messages};

/// Windows' sharing and lock violations: Excel or a PDF viewer has the file open.
const IN_USE_ON_WINDOWS: [i32; 2] = [32, 33];

pub fn cannot_read(path: &Path, cause: &Error) -> Diagnostic {
    let fault = Diagnostic::error(CannotRead { path: path.to_owned(), cause: system_cause(cause) });
    if is_in_use(cause) {
        return fault.hint(CloseOtherProgram {});
    }
    let is_missing = cause.kind() == ErrorKind::NotFound;
    match is_missing.then(|| in_other_case(path)).flatten() {
        Some(found) => fault.hint(CaseDiffers { found }),
        None => fault,
    }
}

pub fn cannot_write(path: &Path, cause: &Error) -> Diagnostic {
    let fault = Diagnostic::error(CannotWrite { path: path.to_owned(), cause: system_cause(cause) });
    if may_pass(cause) { fault.hint(CloseOtherProgram {}) } else { fault }
}

pub fn cannot_remove(path: &Path, cause: &Error) -> Diagnostic {
    let fault = Diagnostic::error(CannotRemove { path: path.to_owned(), cause: system_cause(cause) });
    if may_pass(cause) { fault.hint(CloseOtherProgram {}) } else { fault }
}

fn is_in_use(error: &Error) -> bool {
    cfg!(windows) && error.raw_os_error().is_some_and(|code| IN_USE_ON_WINDOWS.contains(&code))
}

/// Windows also says "access denied" of a file that is open elsewhere.
pub(super) fn may_pass(error: &Error) -> bool {
    is_in_use(error) || (cfg!(windows) && error.kind() == ErrorKind::PermissionDenied)
}

pub fn system_cause(error: &Error) -> Message {
    if is_in_use(error) {
        return FileInUse {}.into();
    }
    match error.kind() {
        ErrorKind::NotFound => FileNotFound {}.into(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => AccessDenied {}.into(),
        ErrorKind::AlreadyExists => NameTaken {}.into(),
        ErrorKind::IsADirectory => IsAFolder {}.into(),
        ErrorKind::NotADirectory => IsNoFolder {}.into(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => DiskFull {}.into(),
        ErrorKind::InvalidFilename => BadFileName {}.into(),
        ErrorKind::ResourceBusy => FileInUse {}.into(),
        _ => Verbatim { text: error.to_string() }.into(),
    }
}

messages! {
    CannotRead { path: PathBuf, cause: Message } {
        en: "cannot read {path}: {cause}";
        de: "{path} lässt sich nicht lesen: {cause}";
    }
    CannotWrite { path: PathBuf, cause: Message } {
        en: "cannot write {path}: {cause}";
        de: "{path} lässt sich nicht schreiben: {cause}";
    }
    CannotRemove { path: PathBuf, cause: Message } {
        en: "cannot clean up {path}: {cause}";
        de: "{path} lässt sich nicht aufräumen: {cause}";
    }
    FileTooLarge { megabytes: u64 } {
        en: "it is larger than {megabytes} MB";
        de: "Die Datei ist größer als {megabytes} MB";
    }
    FileNotFound {} {
        en: "there is no such file or folder";
        de: "Diese Datei oder diesen Ordner gibt es nicht";
    }
    AccessDenied {} {
        en: "permission denied";
        de: "Die Berechtigung fehlt";
    }
    NameTaken {} {
        en: "a file of that name exists already";
        de: "Eine Datei dieses Namens gibt es schon";
    }
    IsAFolder {} {
        en: "it is a folder";
        de: "Das ist ein Ordner";
    }
    IsNoFolder {} {
        en: "a part of the path is a file, not a folder";
        de: "Ein Teil des Pfads ist eine Datei und kein Ordner";
    }
    DiskFull {} {
        en: "the disk is full";
        de: "Der Datenträger ist voll";
    }
    BadFileName {} {
        en: "the name is too long or has a character that is not allowed";
        de: "Der Name ist zu lang oder enthält ein unzulässiges Zeichen";
    }
    DeviceName { name: String } {
        en: "Windows keeps the name `{name}` for a device; choose another";
        de: "Den Namen `{name}` reserviert Windows für ein Gerät. Wählen Sie einen anderen";
    }
    CaseDiffers { found: PathBuf } {
        en: "there is {found}; unlike Windows, this system tells capital letters from small ones";
        de: "Es gibt {found}. Anders als Windows unterscheidet dieses System große und kleine Buchstaben.";
    }
    CloseOtherProgram {} {
        en: "close the file if another program has it open";
        de: "Schließen Sie die Datei, falls sie in einem anderen Programm geöffnet ist.";
    }
    FileInUse {} {
        en: "another program has it open";
        de: "Die Datei ist in einem anderen Programm geöffnet";
    }
}
