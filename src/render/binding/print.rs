//! Many letters in one file for the print shop. What they share is stored once, and tags and links are left out.

use std::collections::HashMap;

use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, Result, dictionary};
use sha2::{Digest, Sha256};

use super::unexpected;
use super::writer::{Writer, reference, references, serialise};
use crate::diagnostic::Diagnostic;

pub struct PrintFile {
    writer: Writer,
    page_tree: u32,
    pages: Vec<Object>,
    /// Objects by the checksum of their bytes.
    stored: HashMap<[u8; 32], Object>,
    output_intents: Option<Object>,
}

impl PrintFile {
    pub fn new() -> Self {
        let mut writer = Writer::new();
        Self {
            page_tree: writer.reserve(),
            writer,
            pages: Vec::new(),
            stored: HashMap::new(),
            output_intents: None,
        }
    }

    /// A blank page evens out an odd count, so that the next letter starts on a fresh sheet.
    pub fn add(&mut self, letter: &[u8]) -> std::result::Result<(), Diagnostic> {
        self.try_add(letter).map_err(unexpected)
    }

    fn try_add(&mut self, letter: &[u8]) -> Result<()> {
        let options = LoadOptions::with_filter(|id, object| {
            (!object.type_name().is_ok_and(|name| name == b"ObjStm")).then(|| (id, object.clone()))
        });
        let pdf = Document::load_mem_with_options(letter, options)?;
        let mut copied = HashMap::new();
        if let (None, Ok(intents)) = (&self.output_intents, pdf.catalog()?.get(b"OutputIntents")) {
            self.output_intents = Some(self.copy(intents.clone(), &pdf, &mut copied));
        }
        let mut size = Object::Null;
        for id in pdf.page_iter() {
            let mut page = pdf.get_dictionary(id)?.clone();
            for key in ["Parent", "Annots", "StructParents", "Tabs"] {
                page.remove(key.as_bytes());
            }
            size = page.get(b"MediaBox")?.clone();
            let page = self.copy(page.into(), &pdf, &mut copied).as_dict()?.clone();
            self.push(page);
        }
        if self.pages.len() % 2 == 1 {
            self.push(dictionary! { "Type" => "Page", "MediaBox" => size, "Resources" => Dictionary::new() });
        }
        Ok(())
    }

    fn store(&mut self, object: &Object) -> Object {
        let mut bytes = Vec::new();
        serialise(object, &mut bytes);
        self.stored.entry(Sha256::digest(&bytes).into()).or_insert_with(|| self.writer.add(object)).clone()
    }

    fn push(&mut self, mut page: Dictionary) {
        page.set("Parent", reference(self.page_tree));
        let (number, mut bytes) = (self.writer.reserve(), Vec::new());
        serialise(&page.into(), &mut bytes);
        self.pages.push(reference(number));
        self.writer.put_packed(number, &bytes);
    }

    fn copy(&mut self, mut object: Object, pdf: &Document, copied: &mut HashMap<ObjectId, Object>) -> Object {
        references(&mut object, &mut |found| {
            let Object::Reference(id) = *found else { return };
            if !copied.contains_key(&id) {
                // Stands in while the object is underway, so that a circle ends.
                copied.insert(id, Object::Null);
                let inner = self.copy(pdf.objects.get(&id).cloned().unwrap_or(Object::Null), pdf, copied);
                copied.insert(id, self.store(&inner));
            }
            *found = copied[&id].clone();
        });
        object
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.writer.close_pack();
        self.writer.put(
            self.page_tree,
            &dictionary! { "Type" => "Pages", "Count" => self.pages.len() as i64, "Kids" => self.pages }
                .into(),
        );
        let mut catalog = dictionary! { "Type" => "Catalog", "Pages" => reference(self.page_tree), "ViewerPreferences" => dictionary! { "Duplex" => "DuplexFlipLongEdge", "PrintScaling" => "None" } };
        self.output_intents.into_iter().for_each(|intents| catalog.set("OutputIntents", intents));
        let root = self.writer.add(&catalog.into());
        self.writer.finish(dictionary! { "Root" => root })
    }
}
