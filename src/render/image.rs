//! A logo or a signature.

use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Place, Placed};
use crate::files::read_bytes;

const MOST_MEGABYTES: u64 = 8;

pub struct Image {
    pub bytes: Vec<u8>,
    pub media_type: &'static str,
    pub place: Place,
}

impl Image {
    pub fn read(named: &Placed<PathBuf>) -> Result<Self, Diagnostic> {
        let bytes = read_bytes(named, MOST_MEGABYTES)
            .map_err(|fault| fault.at(&named.place).hint("the path starts at the file that names it"))?;
        let media_type = match bytes.as_slice() {
            [0x89, b'P', b'N', b'G', ..] => "image/png",
            [0xff, 0xd8, ..] => "image/jpeg",
            text if text.windows(4).any(|four| four == b"<svg") => "image/svg+xml",
            _ => {
                return Err(Diagnostic::error("this is not a PNG, JPEG or SVG file")
                    .at(&named.place)
                    .hint("save it in one of these formats"));
            }
        };
        Ok(Self { bytes, media_type, place: named.place.clone() })
    }
}
