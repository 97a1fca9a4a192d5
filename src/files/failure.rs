//! What the system refuses, in our own words where it is common.

use std::io::{Error, ErrorKind};
use std::path::{Path, PathBuf};

use super::files_under;
use super::names::{device_in, in_other_case};
use crate::diagnostic::Diagnostic;
use crate::message::{Message, Verbatim, messages};

/// Windows' codes for a file that Excel or a PDF viewer has open, locked or mapped.
const IN_USE_ON_WINDOWS: [i32; 3] = [32, 33, 1224];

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

/// On Windows, what is written to such a path is lost, and reading it may wait for ever.
pub fn refuse_device(path: &Path) -> Result<(), Diagnostic> {
    match device_in(path).filter(|_| cfg!(windows)) {
        Some(name) => Err(Diagnostic::error(DeviceName { path: path.to_owned(), name: name.to_owned() })),
        None => Ok(()),
    }
}

/// Whether the files written to `folder` have kept their `names`: Windows makes one folder of `Reihen` and `reihen`.
pub fn refuse_merged_names<'n>(
    folder: &Path,
    names: impl Iterator<Item = &'n String>,
) -> Result<(), Diagnostic> {
    let saved: Vec<String> = files_under(folder)?.into_iter().map(|(name, _)| name).collect();
    for name in names.filter(|name| !saved.contains(name)) {
        if let Some(other) = saved.iter().find(|other| other.to_lowercase() == name.to_lowercase()) {
            let fault = Diagnostic::error(SpelledInTwoWays { one: name.clone(), other: other.clone() });
            return Err(fault.hint(SpellAlike {}));
        }
    }
    Ok(())
}

pub(super) fn is_in_use(error: &Error) -> bool {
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
    DeviceName { path: PathBuf, name: String } {
        en: "{path}: Windows keeps the name `{name}` for a device; choose another";
        de: "{path}: Den Namen `{name}` reserviert Windows für ein Gerät. Wählen Sie einen anderen";
    }
    CaseDiffers { found: PathBuf } {
        en: "there is {found}; unlike Windows, this system tells capital letters from small ones";
        de: "Es gibt {found}. Anders als Windows unterscheidet dieses System große und kleine Buchstaben.";
    }
    SpelledInTwoWays { one: String, other: String } {
        en: "{one} and {other} differ only in capital and small letters";
        de: "{one} und {other} unterscheiden sich nur in der Groß- und Kleinschreibung";
    }
    SpellAlike {} {
        en: "spell each file and folder the same way throughout the tariff";
        de: "Schreiben Sie jede Datei und jeden Ordner im ganzen Tarif gleich.";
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
