//! The fonts that Typst may use.

use std::collections::BTreeSet;

use typst::foundations::Bytes;
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;

use super::Assets;

pub struct Fonts {
    pub book: LazyHash<FontBook>,
    pub faces: Vec<Font>,
    /// The files that hold no font.
    pub unusable: Vec<String>,
}

impl Fonts {
    pub fn new(assets: &Assets) -> Self {
        let (mut faces, mut unusable) = (Vec::new(), Vec::new());
        for (name, bytes) in assets.fonts.iter().filter(|(name, _)| !name.to_lowercase().ends_with(".woff2"))
        {
            let before = faces.len();
            faces.extend(Font::iter(Bytes::new(bytes.clone())));
            if faces.len() == before {
                unusable.push(name.clone());
            }
        }
        Self { book: LazyHash::new(FontBook::from_fonts(&faces)), faces, unusable }
    }

    /// The characters of `text` that no font can print.
    pub fn unprintable(&self, text: &str) -> BTreeSet<char> {
        let is_layout =
            |c: char| matches!(c, ' '..='~' | '\n' | '\t' | '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}');
        let has_glyph = |c: char| {
            !c.is_control() && self.faces.iter().any(|font| font.info().coverage.contains(c.into()))
        };
        let others: BTreeSet<char> = text.chars().filter(|&c| !is_layout(c)).collect();
        others.into_iter().filter(|&c| !has_glyph(c)).collect()
    }
}
