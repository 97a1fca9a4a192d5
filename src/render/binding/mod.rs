//! Puts finished PDFs together: pages with their letterhead, a letter with its enclosure, and many letters into
//! a print file.

#[cfg(test)]
mod assumptions;
mod bookmarks;
mod enclosure;
mod form;
mod letter;
mod letterhead;
mod mover;
mod print;
mod sheet;
mod source;
mod store;
mod writer;

use crate::diagnostic::Diagnostic;
use crate::message::messages;

pub use letter::Binder;
pub use letterhead::Letterhead;
pub use print::{Pages, PrintFile};
pub use sheet::on_letterhead;

fn unexpected(error: lopdf::Error) -> Diagnostic {
    Diagnostic::error(CannotAssemble { cause: error.to_string() })
}

messages! {
    CannotAssemble { cause: String } {
        en: "cannot assemble the PDF: {cause}";
        de: "Das PDF lässt sich nicht zusammensetzen: {cause}";
    }
}
