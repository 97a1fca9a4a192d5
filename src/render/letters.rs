//! Turns letters into PDFs, doing once what is the same for all.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::civil::Date;
use typst::model::Document as _;
use typst_layout::{Page, PagedDocument};

use super::Renderer;
use super::binding::Binder;
use super::pdf::{export, trim_cache};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::Letter;

/// The size that `brief.typ` sets addresses in, and the room for them in a DIN 5008 window, in points.
const ADDRESS_SIZE: f64 = 9.5;
const WINDOW_WIDTH: f64 = 77.0 * 72.0 / 25.4;
const TEXT_FONT: &str = "inter";
/// Trimming the cache holds up all other jobs.
const LETTERS_BETWEEN_TRIMS: usize = 16;

pub struct LetterPress<'r> {
    renderer: &'r Renderer,
    /// A page of the usual glyphs. Exported before each letter and then dropped, it gives all letters the same font
    /// subsets, which Typst then makes once and a print file stores once.
    primer: Page,
    binder: Binder,
    date: Date,
    widths: HashMap<char, f64>,
    count: AtomicUsize,
}

impl<'r> LetterPress<'r> {
    pub fn new(renderer: &'r Renderer, enclosure: Option<&[u8]>, date: Date) -> Outcome<Self> {
        let typesetter = &renderer.typesetter;
        let primer = typesetter.typeset("glyphs.typ", &(), |pages| Ok(pages.pages().first().cloned()))?;
        let primer = primer.ok_or_else(|| Diagnostic::error("templates/glyphs.typ gives no page"))?;
        Ok(Self {
            renderer,
            primer,
            binder: Binder::new(enclosure)?,
            date,
            widths: typesetter.widths(TEXT_FONT),
            count: AtomicUsize::new(0),
        })
    }

    /// The file and its page count.
    pub fn pdf(&self, letter: &Letter) -> Outcome<(Vec<u8>, usize)> {
        if self.count.fetch_add(1, Ordering::Relaxed).is_multiple_of(LETTERS_BETWEEN_TRIMS) {
            trim_cache();
        }
        let primed = self.renderer.typesetter.typeset("brief.typ", letter, |own| {
            let pages = [&self.primer].into_iter().chain(own.pages()).cloned().collect();
            export(&PagedDocument::new(pages, own.info().clone()), self.date)
        })?;
        Ok(self.binder.bind(&primed)?)
    }

    pub fn fits_window(&self, line: &str) -> bool {
        line.chars().map(|c| self.widths.get(&c).unwrap_or(&1.0)).sum::<f64>() * ADDRESS_SIZE <= WINDOW_WIDTH
    }

    pub fn unprintable(&self, text: &str) -> Option<char> {
        self.renderer.typesetter.unprintable(text).first().copied()
    }
}
