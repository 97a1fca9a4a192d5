//! Puts finished PDFs together: a letter with its enclosure, and many letters into a print file.

#[cfg(test)]
mod assumptions;
mod enclosure;
mod form;
mod letter;
mod mover;
mod print;
mod source;
mod writer;

use crate::diagnostic::Diagnostic;
use crate::message::messages;

pub use letter::Binder;
pub use print::PrintFile;

fn unexpected(error: lopdf::Error) -> Diagnostic {
    Diagnostic::error(CannotAssemble { cause: error.to_string() })
}

messages! {
    CannotAssemble { cause: String } {
        en: "cannot assemble the PDF: {cause}";
        de: "Das PDF lässt sich nicht zusammensetzen: {cause}";
    }
}
