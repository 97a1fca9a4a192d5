//! Runs Tera with a cap on what it writes.

use std::io::{self, Write};
use std::ops::Range;

use serde::{Deserialize, Serialize};
use tera::{Context, ErrorKind, TeraResult};

const LONGEST_MESSAGE: usize = 2000;

#[derive(Serialize, Deserialize)]
pub enum FillingFault {
    TooLong,
    /// In Tera's own words, with the template and the stretch of it where they are known.
    Refused {
        message: String,
        place: Option<(String, Range<usize>)>,
    },
}

impl From<tera::Error> for FillingFault {
    fn from(error: tera::Error) -> Self {
        match error.kind() {
            ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => Self::Refused {
                message: shortened(report.message()),
                place: Some((report.filename().to_owned(), report.span().range.clone())),
            },
            _ => Self::Refused {
                message: shortened(error.to_string().trim_start_matches("error: ")),
                place: None,
            },
        }
    }
}

/// A template chooses the words of its own errors, and so their length.
pub fn shortened(message: &str) -> String {
    message.chars().take(LONGEST_MESSAGE).collect()
}

pub fn context_of(data: &serde_json::Value) -> Context {
    let mut context = Context::new();
    for (name, value) in data.as_object().into_iter().flatten() {
        context.insert(name.clone(), value);
    }
    context
}

pub struct Capped {
    bytes: Vec<u8>,
    most: usize,
    is_full: bool,
}

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_full |= self.bytes.len() + bytes.len() > self.most;
        if self.is_full { Err(io::ErrorKind::FileTooLarge.into()) } else { self.bytes.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What `render` writes, if that is at most `most` bytes.
pub fn fill(most: usize, render: impl FnOnce(&mut Capped) -> TeraResult<()>) -> Result<String, FillingFault> {
    let mut output = Capped { bytes: Vec::new(), most, is_full: false };
    let outcome = render(&mut output);
    if output.is_full {
        return Err(FillingFault::TooLong);
    }
    outcome?;
    Ok(String::from_utf8_lossy(&output.bytes).into_owned())
}
