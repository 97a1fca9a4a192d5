//! A logo or a signature.

use std::path::PathBuf;

use base64::Engine;

use crate::diagnostic::{Diagnostic, Place, Placed};
use crate::files::read_bytes;
use crate::message::messages;
use crate::sandbox::Blob;

const MOST_MEGABYTES: u64 = 8;
/// A small file can hold a huge image, which takes up to eight bytes a pixel once it is unpacked.
const MOST_MEGAPIXELS: usize = 25;
const ORDINARY_PIXELS: usize = 4_000_000;

pub struct Image {
    pub bytes: Blob,
    pub media_type: &'static str,
    pub place: Place,
    /// Whether drawing it may take far more time or memory than its file suggests.
    pub is_intricate: bool,
}

impl Image {
    pub fn read(named: &Placed<PathBuf>) -> Result<Self, Diagnostic> {
        let bytes = read_bytes(named, MOST_MEGABYTES)
            .map_err(|fault| fault.at(&named.place).hint(PathStartsAtItsFile {}))?;
        let (media_type, pixels, has_references) = match bytes.as_slice() {
            [0x89, b'P', b'N', b'G', ..] => ("image/png", count_pixels(&bytes), false),
            [0xff, 0xd8, ..] => ("image/jpeg", count_pixels(&bytes), false),
            text if text.windows(4).any(|four| four == b"<svg") => {
                let text = String::from_utf8_lossy(text);
                // Parts that use other parts multiply.
                let has_references =
                    ["href", "url", "filter", "<!ENTITY"].iter().any(|mark| text.contains(mark));
                ("image/svg+xml", count_embedded_pixels(&text), has_references)
            }
            _ => return Err(Diagnostic::error(NoImage {}).at(&named.place).hint(SaveInImageFormat {})),
        };
        if pixels > MOST_MEGAPIXELS * 1_000_000 {
            let fault = TooManyPixels { millions: pixels.div_ceil(1_000_000), most: MOST_MEGAPIXELS };
            return Err(Diagnostic::error(fault).at(&named.place).hint(ScaleImageDown {}));
        }
        let is_intricate = has_references || pixels > ORDINARY_PIXELS;
        Ok(Self { bytes: bytes.into(), media_type, place: named.place.clone(), is_intricate })
    }
}

/// None in a damaged file, which Typst will refuse.
fn count_pixels(image: &[u8]) -> usize {
    imagesize::blob_size(image).map_or(0, |size| size.width.saturating_mul(size.height))
}

fn count_embedded_pixels(svg: &str) -> usize {
    let images = svg.split(";base64,").skip(1).filter_map(|rest| {
        let encoded: String = rest.split(['"', '\'']).next()?.split_whitespace().collect();
        base64::engine::general_purpose::STANDARD.decode(encoded).ok()
    });
    images.map(|image| count_pixels(&image)).fold(0, usize::saturating_add)
}

messages! {
    PathStartsAtItsFile {} {
        en: "the path starts at the file that names it";
        de: "Geben Sie den Pfad von der Datei aus an, in der er steht.";
    }
    NoImage {} {
        en: "this is not a PNG, JPEG or SVG file";
        de: "Das ist keine PNG-, JPEG- oder SVG-Datei";
    }
    SaveInImageFormat {} {
        en: "save it in one of these formats";
        de: "Speichern Sie das Bild in einem dieser Formate.";
    }
    TooManyPixels { millions: usize, most: usize } {
        en: "this image has {millions} million pixels, and the limit is {most} million";
        de: "Das Bild hat {millions} Millionen Pixel, erlaubt sind {most} Millionen";
    }
    ScaleImageDown {} {
        en: "scale it down: a width of 1500 pixels is enough for print";
        de: "Verkleinern Sie das Bild. Für den Druck genügt eine Breite von 1500 Pixeln.";
    }
}
