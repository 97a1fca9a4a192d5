//! Many letters in one file for the print shop. What they share is stored once, and tags and links are left out.

use std::sync::Arc;

use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, Result, dictionary};

use super::enclosure::is_enclosed;
use super::form::{Form, Forms};
use super::letterhead::{Letterhead, Underlay, lift};
use super::source::Source;
use super::store::Stored;
use super::unexpected;
use super::writer::{Writer, reference, serialise, written};
use crate::diagnostic::Diagnostic;
use crate::render::press::Product;
use crate::tariff::paper::{Imposition, Sides};

/// A PDF that pages are taken from.
struct Origin {
    source: Source<'static>,
    /// By the images that stand in for them.
    forms: Vec<(ObjectId, Arc<Form>)>,
    output_intents: Option<Object>,
}

/// The pages of one letter without its enclosure, or those of the enclosure.
pub struct Pages {
    origin: Arc<Origin>,
    ids: Vec<ObjectId>,
    /// The enclosure follows them.
    pub encloses: bool,
}

impl Origin {
    fn new(pdf: Document) -> Self {
        let output_intents = pdf.catalog().and_then(|catalog| catalog.get(b"OutputIntents")).ok().cloned();
        Self { source: pdf.into(), forms: Vec::new(), output_intents }
    }
}

impl Pages {
    /// From a sheet, or from a letter's own file.
    pub fn of_file(file: &[u8]) -> std::result::Result<Self, Diagnostic> {
        // Only tags are packed in object streams.
        let options = LoadOptions::with_filter(|id, object| {
            (!object.type_name().is_ok_and(|name| name == b"ObjStm")).then(|| (id, object.clone()))
        });
        let pdf = Document::load_mem_with_options(file, options).map_err(unexpected)?;
        let ids: Vec<ObjectId> =
            pdf.page_iter().take_while(|&id| !pdf.get_dictionary(id).is_ok_and(is_enclosed)).collect();
        let encloses = ids.len() < pdf.page_iter().count();
        Ok(Self { origin: Arc::new(Origin::new(pdf)), ids, encloses })
    }

    /// From letters that were exported together, after a page that only fixed their fonts.
    pub(super) fn of_batch(batch: &Product, forms: &Forms) -> Result<Vec<Self>> {
        let pdf = Document::load_mem(&batch.pdf)?;
        let mut ids = pdf.page_iter().skip(1).collect::<Vec<_>>().into_iter();
        let mut origin = Origin::new(pdf);
        origin.forms = forms.replacing(&origin.source, &batch.drawings)?;
        let origin = Arc::new(origin);
        let letter = |&count: &usize| Self {
            origin: Arc::clone(&origin),
            ids: ids.by_ref().take(count).collect(),
            encloses: false,
        };
        Ok(batch.page_counts.iter().map(letter).collect())
    }

    pub fn count(&self) -> usize {
        self.ids.len()
    }
}

pub struct PrintFile<'p> {
    imposition: Imposition,
    letterhead: &'p Letterhead,
    /// Empty for preprinted paper.
    underlay: Underlay,
    writer: Writer,
    page_tree: u32,
    pages: Vec<Object>,
    enclosure: Vec<Dictionary>,
    /// The last origin, which the next letter may share.
    current: Option<(Arc<Origin>, Stored)>,
    output_intents: Option<Object>,
}

impl<'p> PrintFile<'p> {
    pub(in crate::render) fn new(
        imposition: Imposition,
        letterhead: &'p Letterhead,
        is_preprinted: bool,
        enclosure: Option<&Pages>,
    ) -> std::result::Result<Self, Diagnostic> {
        let mut writer = Writer::new();
        let mut file = Self {
            imposition,
            letterhead,
            page_tree: writer.reserve(),
            underlay: if is_preprinted {
                Underlay::default()
            } else {
                letterhead.store(&mut writer).map_err(unexpected)?
            },
            writer,
            pages: Vec::new(),
            enclosure: Vec::new(),
            current: None,
            output_intents: None,
        };
        if let Some(enclosure) = enclosure {
            file.enclosure = file.take_over(enclosure, false).map_err(unexpected)?;
        }
        Ok(file)
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// Blank pages fill its last sheet, so that the next letter starts on a fresh one.
    pub fn add(&mut self, letter: &Pages) -> std::result::Result<(), Diagnostic> {
        let own = self.take_over(letter, true).map_err(unexpected)?;
        let size = own.last().and_then(|page| page.get(b"MediaBox").ok()).cloned().unwrap_or(Object::Null);
        let blank = dictionary! { "Type" => "Page", "MediaBox" => size, "Resources" => Dictionary::new() };
        let enclosure = if letter.encloses { self.enclosure.clone() } else { Vec::new() };

        let sheets = self.imposition.sheets(own.len(), enclosure.len());
        let mut pages = own;
        pages.resize(self.imposition.pages_before_enclosure(pages.len()), blank.clone());
        pages.extend(enclosure);
        pages.resize(sheets * self.imposition.pages_on_a_sheet(), blank);
        pages.into_iter().for_each(|page| self.push(page));
        Ok(())
    }

    /// Stores what the pages need, and returns them with the numbers of this file.
    fn take_over(&mut self, Pages { origin, ids, .. }: &Pages, is_letter: bool) -> Result<Vec<Dictionary>> {
        let (source, writer) = (&origin.source, &mut self.writer);
        let mut stored = match self.current.take() {
            Some((last, stored)) if Arc::ptr_eq(&last, origin) => stored,
            _ => Stored::default(),
        };
        for (stand_in, form) in &origin.forms {
            if !stored.numbers.contains_key(stand_in) {
                stored.numbers.insert(*stand_in, form.store(writer)?);
            }
        }
        if let (None, Some(intents)) = (&self.output_intents, &origin.output_intents) {
            self.output_intents = Some(stored.renumbered(intents.clone(), source, writer)?);
        }
        let mut pages = Vec::new();
        for (index, &id) in ids.iter().enumerate() {
            let mut page = source.page(id)?;
            for key in ["Parent", "Annots", "StructParents", "Tabs"] {
                page.remove(key.as_bytes());
            }
            // The enclosure keeps the letterhead that it was published with.
            let its_own = lift(&mut page)?;
            if let Some(form) = if is_letter { self.underlay.behind(index) } else { its_own.as_ref() } {
                self.letterhead.lay(form, &mut page, is_letter && index == 0, writer)?;
            }
            // Pages with the same resources share them.
            let resources = stored.renumbered(page.get(b"Resources")?.clone(), source, writer)?;
            page.set("Resources", written(writer.store(&resources)));
            pages.push(stored.renumbered(page.into(), source, writer)?.as_dict()?.clone());
        }
        self.current = Some((Arc::clone(origin), stored));
        Ok(pages)
    }

    fn push(&mut self, mut page: Dictionary) {
        page.set("Parent", reference(self.page_tree));
        let (number, mut bytes) = (self.writer.reserve(), Vec::new());
        serialise(&page.into(), &mut bytes);
        self.pages.push(reference(number));
        self.writer.put_packed(number, &bytes);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.writer.close_pack();
        let page_tree =
            dictionary! { "Type" => "Pages", "Count" => self.pages.len() as i64, "Kids" => self.pages };
        self.writer.put(self.page_tree, &page_tree.into());
        let sides = if self.imposition.sides == Sides::Duplex { "DuplexFlipLongEdge" } else { "Simplex" };
        let mut catalog = dictionary! {
            "Type" => "Catalog",
            "Pages" => reference(self.page_tree),
            "ViewerPreferences" => dictionary! { "Duplex" => sides, "PrintScaling" => "None" },
        };
        if let Some(intents) = self.output_intents {
            catalog.set("OutputIntents", intents);
        }
        let root = self.writer.add(&catalog.into());
        self.writer.finish(dictionary! { "Root" => root })
    }
}
