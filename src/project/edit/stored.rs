//! A file as it lay on the disk when it was opened.

use crate::files::{decode, normalised, saved_like};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stored {
    /// `None` if there was no such file.
    pub bytes: Option<Vec<u8>>,
}

impl Stored {
    /// As jobs read it, and as places count in it.
    pub fn text(&self) -> String {
        normalised(&decode(self.bytes.as_deref().unwrap_or_default()))
    }

    /// The same file with another text, in its own encoding and with its own line ends.
    pub fn with_text(&self, text: &str) -> Self {
        if self.bytes.is_some() && text == self.text() {
            return self.clone();
        }
        Self { bytes: Some(saved_like(self.bytes.as_deref().unwrap_or_default(), text)) }
    }
}
