//! Turns letters into PDFs, doing once what is the same for all.

use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::civil::Date;
use typst::model::Document as _;
use typst_layout::{Page, PagedDocument};

use super::Renderer;
use super::binding::Binder;
use super::drawings::Drawings;
use super::pdf::{export, trim_cache};
use super::window::{PROBE, Window};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::Letter;

/// Trimming the cache holds up all other jobs.
const LETTERS_BETWEEN_TRIMS: usize = 16;

pub struct LetterPress<'r> {
    renderer: &'r Renderer,
    /// A page of the usual glyphs. Exported before each letter and then dropped, it gives all letters the same font
    /// subsets, which Typst then makes once and a print file stores once.
    primer: Page,
    /// The layout of each letter starts from this one's page numbers.
    model: Option<PagedDocument>,
    window: Option<Window>,
    drawings: Drawings<'r>,
    binder: Binder,
    date: Date,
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
            model: None,
            window: None,
            drawings: Drawings::new(typesetter),
            binder: Binder::new(enclosure)?,
            date,
            count: AtomicUsize::new(0),
        })
    }

    /// Learns from one letter of a run how the template sets addresses and numbers pages.
    pub fn adjust_to(&mut self, letter: Letter) -> Outcome<()> {
        let probe = Letter { address: vec![PROBE.into()], ..letter };
        let model = self.renderer.typesetter.typeset("brief.typ", &probe, None, |pages| Ok(pages.clone()))?;
        self.window = model.pages().iter().find_map(|page| Window::on(&page.frame));
        self.model = Some(model);
        Ok(())
    }

    /// The file and its page count.
    pub fn pdf(&self, letter: &Letter) -> Outcome<(Vec<u8>, usize)> {
        if self.count.fetch_add(1, Ordering::Relaxed).is_multiple_of(LETTERS_BETWEEN_TRIMS) {
            trim_cache();
        }
        let mut forms = Vec::new();
        let primed = self.renderer.typesetter.typeset("brief.typ", letter, self.model.as_ref(), |own| {
            let mut pages = own.pages().to_vec();
            pages.iter_mut().try_for_each(|page| self.drawings.take_out(&mut page.frame, &mut forms))?;
            pages.insert(0, self.primer.clone());
            export(&PagedDocument::new(pages.into(), own.info().clone()), self.date)
        })?;
        Ok(self.binder.bind(&primed, &forms)?)
    }

    /// Any line fits until the press is adjusted.
    pub fn fits_window(&self, line: &str) -> bool {
        self.window.as_ref().is_none_or(|window| window.fits(line))
    }

    pub fn unprintable(&self, text: &str) -> Option<char> {
        self.renderer.typesetter.unprintable(text).first().copied()
    }
}
