//! The fonts that Typst may use.

use std::collections::BTreeSet;

use typst::foundations::Bytes;
use typst::text::{Font, FontBook, FontInfo, FontWeight};
use typst::utils::LazyHash;

use super::Assets;

/// The family that the built-in templates, and so their copies, ask for.
const TEXT_FAMILY: &str = "Inter";

pub struct Fonts {
    pub book: LazyHash<FontBook>,
    pub faces: Vec<Font>,
    /// The files that hold no font.
    pub unusable: Vec<String>,
}

impl Fonts {
    /// The house font answers to the name that templates ask for, and leaves the usual font the glyphs that it lacks.
    pub fn new(assets: &Assets, house_font: Option<&str>) -> Self {
        let (mut faces, mut unusable) = (Vec::new(), Vec::new());
        for (name, bytes) in assets.fonts.iter().filter(|(name, _)| !name.to_lowercase().ends_with(".woff2"))
        {
            let before = faces.len();
            faces.extend(Font::iter(Bytes::new(bytes.clone())));
            if faces.len() == before {
                unusable.push(name.clone());
            }
        }
        let mut infos: Vec<FontInfo> = faces.iter().map(|face| face.info().clone()).collect();
        if let Some(house_font) = house_font {
            for info in infos.iter_mut().filter(|info| info.family == TEXT_FAMILY) {
                info.family += " Fallback";
            }
            for face in of_family(&faces, house_font).cloned().collect::<Vec<_>>() {
                infos.push(FontInfo { family: TEXT_FAMILY.into(), ..face.info().clone() });
                faces.push(face);
            }
        }
        Self { book: LazyHash::new(FontBook::from_infos(infos)), faces, unusable }
    }

    pub fn families(&self) -> BTreeSet<&str> {
        self.faces.iter().map(|face| face.info().family.as_str()).collect()
    }

    pub fn has_family(&self, family: &str) -> bool {
        of_family(&self.faces, family).next().is_some()
    }

    /// A variable font has every weight.
    pub fn has_bold(&self, family: &str) -> bool {
        let is_bold = |info: &FontInfo| info.variant.weight >= FontWeight::SEMIBOLD || !info.axes.is_empty();
        of_family(&self.faces, family).any(|face| is_bold(face.info()))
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

fn of_family<'f>(faces: &'f [Font], family: &str) -> impl Iterator<Item = &'f Font> {
    let family = family.to_lowercase();
    faces.iter().filter(move |face| face.info().family.to_lowercase() == family)
}
