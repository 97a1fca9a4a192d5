//! Turns letters into PDFs, doing once what is the same for all.

use std::collections::HashMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::civil::Date;
use typst::model::Document as _;
use typst_layout::{Page, PagedDocument};

use super::Renderer;
use super::binding::Binder;
use super::drawings::Drawings;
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
    /// The layout of each later letter starts from this one's page numbers.
    first: OnceLock<PagedDocument>,
    drawings: Drawings<'r>,
    binder: Binder,
    date: Date,
    widths: HashMap<char, f64>,
    count: AtomicUsize,
}

impl<'r> LetterPress<'r> {
    pub fn new(renderer: &'r Renderer, enclosure: Option<&[u8]>, date: Date) -> Outcome<Self> {
        let typesetter = &renderer.typesetter;
        let primer =
            typesetter.typeset("glyphs.typ", &(), None, |pages| Ok(pages.pages().first().cloned()))?;
        let primer = primer.ok_or_else(|| Diagnostic::error("templates/glyphs.typ gives no page"))?;
        Ok(Self {
            renderer,
            primer,
            first: OnceLock::new(),
            drawings: Drawings::new(typesetter),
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
        let mut forms = Vec::new();
        let primed = self.renderer.typesetter.typeset("brief.typ", letter, self.first.get(), |own| {
            self.first.get_or_init(|| own.clone());
            let mut pages = own.pages().to_vec();
            pages.iter_mut().try_for_each(|page| self.drawings.take_out(&mut page.frame, &mut forms))?;
            pages.insert(0, self.primer.clone());
            export(&PagedDocument::new(pages.into(), own.info().clone()), self.date)
        })?;
        Ok(self.binder.bind(&primed, &forms)?)
    }

    pub fn fits_window(&self, line: &str) -> bool {
        line.chars().map(|c| self.widths.get(&c).unwrap_or(&1.0)).sum::<f64>() * ADDRESS_SIZE <= WINDOW_WIDTH
    }

    pub fn unprintable(&self, text: &str) -> Option<char> {
        self.renderer.typesetter.unprintable(text).first().copied()
    }
}
