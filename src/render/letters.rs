//! Turns letters into PDFs, doing once what is the same for all.

use jiff::civil::Date;

use super::binding::{Binder, Pages, PrintFile};
use super::press::Order;
use super::window::{PROBE, Window};
use super::{Renderer, to_json};
use crate::diagnostic::Outcome;
use crate::document::Letter;
use crate::tariff::paper::Imposition;

/// A letter as the templates read it.
pub struct LetterData {
    pub json: String,
    pub has_enclosure: bool,
}

impl From<&Letter> for LetterData {
    fn from(letter: &Letter) -> Self {
        Self { json: to_json(letter), has_enclosure: letter.enclosure.is_some() }
    }
}

pub struct LetterPress<'r> {
    renderer: &'r Renderer,
    /// The data of the letter that the press was adjusted to.
    model: Option<String>,
    window: Option<Window>,
    binder: Binder<'r>,
    enclosure: Option<Pages>,
    date: Date,
}

impl<'r> LetterPress<'r> {
    pub fn new(renderer: &'r Renderer, enclosure: Option<&[u8]>, date: Date) -> Outcome<Self> {
        Ok(Self {
            renderer,
            model: None,
            window: None,
            binder: Binder::new(&renderer.letterhead, enclosure)?,
            enclosure: enclosure.map(Pages::of_file).transpose()?,
            date,
        })
    }

    /// Learns from one letter of a run how the template sets addresses and numbers pages.
    pub fn adjust_to(&mut self, letter: Letter) -> Outcome<()> {
        let probe = to_json(&Letter { address: PROBE.map(String::from).to_vec(), ..letter });
        self.window = self.renderer.produce(&Order::Window { data: probe.clone() })?.window;
        self.model = Some(probe);
        Ok(())
    }

    /// The file and its page count. It holds the enclosure if the letter names one.
    pub fn pdf(&self, letter: LetterData) -> Outcome<(Vec<u8>, usize)> {
        let order = Order::Letter { data: letter.json, model: self.model.clone(), date: self.date };
        Ok(self.binder.bind(&self.renderer.produce(&order)?, letter.has_enclosure)?)
    }

    /// The pages of each letter, only for print files. Without tags and in one export, they cost far less.
    pub fn pages(&self, letters: &[LetterData]) -> Outcome<Vec<Pages>> {
        let data = letters.iter().map(|letter| letter.json.clone()).collect();
        let order = Order::Batch { data, model: self.model.clone() };
        let mut all = self.binder.split(&self.renderer.produce(&order)?)?;
        for (pages, letter) in all.iter_mut().zip(letters) {
            pages.encloses = letter.has_enclosure;
        }
        Ok(all)
    }

    pub fn enclosure_pages(&self) -> usize {
        self.enclosure.as_ref().map_or(0, Pages::count)
    }

    pub fn print_file(&self, imposition: Imposition) -> Outcome<PrintFile<'r>> {
        let Renderer { letterhead, paper, .. } = self.renderer;
        Ok(PrintFile::new(imposition, letterhead, paper.is_preprinted, self.enclosure.as_ref())?)
    }

    /// Any line fits until the press is adjusted.
    pub fn fits_window(&self, line: &str) -> bool {
        self.window.as_ref().is_none_or(|window| window.fits(line))
    }

    pub fn unprintable(&self, text: &str) -> Option<char> {
        self.renderer.fonts().unprintable(text).first().copied()
    }
}
