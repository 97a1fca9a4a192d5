//! Keeps the letters of a run between checking and writing. Each differs little from the first, and only that is
//! stored.

use std::io::{Read, Write};

use flate2::bufread::ZlibDecoder;
use flate2::write::ZlibEncoder;
use flate2::{Compress, Compression, Decompress};

/// So that memory does not grow with the length of the letters.
const MOST_BYTES: usize = 2000;

pub struct Packer {
    pub model: String,
}

pub struct Packed(Box<[u8]>);

impl Packer {
    /// `None` if the text is too unlike the model to be worth keeping.
    pub fn pack(&self, text: &str) -> Option<Packed> {
        let mut compress = Compress::new(Compression::new(2), false);
        compress.set_dictionary(self.model.as_bytes()).ok()?;
        let mut encoder = ZlibEncoder::new_with_compress(Vec::new(), compress);
        encoder.write_all(text.as_bytes()).ok()?;
        let bytes = encoder.finish().ok()?;
        (bytes.len() <= MOST_BYTES).then(|| Packed(bytes.as_slice().into()))
    }

    pub fn unpack(&self, Packed(bytes): &Packed) -> Option<String> {
        let mut decompress = Decompress::new(false);
        decompress.set_dictionary(self.model.as_bytes()).ok()?;
        let mut text = String::with_capacity(self.model.len());
        ZlibDecoder::new_with_decompress(&**bytes, decompress).read_to_string(&mut text).ok()?;
        Some(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(seed: u64, length: usize) -> String {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..length).map(|_| random.alphanumeric()).collect()
    }

    #[test]
    fn a_text_like_the_model_is_small_and_comes_back_whole() {
        let packer = Packer { model: noise(1, 10_000) };
        let text = format!("{}Müller 244,89 €{}", &packer.model[..4000], &packer.model[4020..]);
        let packed = packer.pack(&text).unwrap();
        assert!(packed.0.len() < 300);
        assert_eq!(packer.unpack(&packed).unwrap(), text);
    }

    #[test]
    fn a_model_longer_than_the_window_of_deflate_does_no_harm() {
        let packer = Packer { model: noise(1, 100_000) };
        let text = &packer.model[95_000..];
        assert_eq!(packer.unpack(&packer.pack(text).unwrap()).unwrap(), text);
    }

    #[test]
    fn a_text_unlike_the_model_is_not_kept() {
        assert!(Packer { model: noise(1, 10_000) }.pack(&noise(2, 10_000)).is_none());
    }
}
