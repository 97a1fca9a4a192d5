//! Whether a line fits a DIN 5008 address window, in the font and size that the template sets addresses in.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use typst::layout::{Frame, FrameItem};
use typst::text::TextItem;

/// Stands in a letter as its address, to be found again on the page.
/// The wide line brings out the smallest type that a template has for addresses.
pub const PROBE: [&str; 2] = ["9081726354", "MMMM MMMM MMMM MMMM MMMM MMMM MMMM"];
/// The window's 80 mm, less a margin for the letter to slip in its envelope.
const WIDTH_MM: f64 = 77.0;

#[derive(Serialize, Deserialize)]
pub struct Window {
    /// In ems.
    advances: HashMap<char, f64>,
    size_mm: f64,
}

impl Window {
    /// `None` if the page shows no address.
    pub fn on(page: &Frame) -> Option<Self> {
        page.items().find_map(|(_, item)| match item {
            FrameItem::Group(group) => Self::on(&group.frame),
            FrameItem::Text(TextItem { text, font, size, .. }) if text.contains(PROBE[0]) => {
                let advance = |c: char| Some((c, font.x_advance(font.ttf().glyph_index(c)?.0)?.get()));
                let characters = font.font().info().coverage.iter().filter_map(char::from_u32);
                Some(Self { advances: characters.filter_map(advance).collect(), size_mm: size.to_mm() })
            }
            _ => None,
        })
    }

    /// A character from another font counts as wide as it is high.
    pub fn fits(&self, line: &str) -> bool {
        self.size_mm * line.chars().map(|c| self.advances.get(&c).unwrap_or(&1.0)).sum::<f64>() <= WIDTH_MM
    }
}
