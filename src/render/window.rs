//! Whether a line fits a DIN 5008 address window, in the font and size that the template sets addresses in.

use typst::layout::{Abs, Frame, FrameItem};
use typst::text::{FontInstance, TextItem};

/// Stands in a letter as its address, to be found again on the page.
pub const PROBE: &str = "9081726354";
/// The window's 80 mm, less a margin for the letter to slip in its envelope.
const WIDTH_MM: f64 = 77.0;

pub struct Window {
    font: FontInstance,
    size: Abs,
}

impl Window {
    /// `None` if the page shows no address.
    pub fn on(page: &Frame) -> Option<Self> {
        page.items().find_map(|(_, item)| match item {
            FrameItem::Group(group) => Self::on(&group.frame),
            FrameItem::Text(TextItem { text, font, size, .. }) if text.contains(PROBE) => {
                Some(Self { font: font.clone(), size: *size })
            }
            _ => None,
        })
    }

    /// A character from another font counts as wide as it is high.
    pub fn fits(&self, line: &str) -> bool {
        let advance = |c: char| Some(self.font.x_advance(self.font.ttf().glyph_index(c)?.0)?.get());
        self.size * line.chars().map(|c| advance(c).unwrap_or(1.0)).sum::<f64>() <= Abs::mm(WIDTH_MM)
    }
}
