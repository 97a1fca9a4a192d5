//! Turns letters into PDFs, doing once what is the same for all.

use jiff::civil::Date;

use super::binding::Binder;
use super::press::Order;
use super::window::{PROBE, Window};
use super::{Renderer, to_json};
use crate::diagnostic::Outcome;
use crate::document::Letter;

pub struct LetterPress<'r> {
    renderer: &'r Renderer,
    /// The data of the letter that the press was adjusted to.
    model: Option<String>,
    window: Option<Window>,
    binder: Binder,
    date: Date,
}

impl<'r> LetterPress<'r> {
    pub fn new(renderer: &'r Renderer, enclosure: Option<&[u8]>, date: Date) -> Outcome<Self> {
        Ok(Self { renderer, model: None, window: None, binder: Binder::new(enclosure)?, date })
    }

    /// Learns from one letter of a run how the template sets addresses and numbers pages.
    pub fn adjust_to(&mut self, letter: Letter) -> Outcome<()> {
        let probe = to_json(&Letter { address: vec![PROBE.into()], ..letter });
        self.window = self.renderer.produce(&Order::Window { data: probe.clone() })?.window;
        self.model = Some(probe);
        Ok(())
    }

    /// The file and its page count.
    pub fn pdf(&self, letter: &Letter) -> Outcome<(Vec<u8>, usize)> {
        let order = Order::Letter { data: to_json(letter), model: self.model.clone(), date: self.date };
        let product = self.renderer.produce(&order)?;
        Ok(self.binder.bind(&product.pdf, &product.drawings)?)
    }

    /// Any line fits until the press is adjusted.
    pub fn fits_window(&self, line: &str) -> bool {
        self.window.as_ref().is_none_or(|window| window.fits(line))
    }

    pub fn unprintable(&self, text: &str) -> Option<char> {
        self.renderer.fonts().unprintable(text).first().copied()
    }
}
