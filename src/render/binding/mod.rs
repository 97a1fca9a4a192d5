//! Puts finished PDFs together: a letter with its enclosure, and many letters into a print file.

mod enclosure;
mod form;
mod letter;
mod mover;
mod print;
mod source;
mod writer;

use crate::diagnostic::Diagnostic;

pub use form::Form;
pub use letter::Binder;
pub use print::PrintFile;

fn unexpected(error: lopdf::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot assemble the PDF: {error}"))
}
