//! Many letters in one file for the print shop. What they share is stored once, and tags and links are left out.

use std::collections::HashMap;

use flate2::Compression;
use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, Result, Stream, dictionary};
use sha2::{Digest, Sha256};

use super::unexpected;
use super::writer::{Writer, deflated, reference, references, serialise};
use crate::diagnostic::Diagnostic;

pub struct PrintFile {
    writer: Writer,
    page_tree: u32,
    pages: Vec<(u32, Object)>,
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
            let content = page.remove(b"Contents").unwrap_or(Object::Null).as_reference()?;
            let mut page = self.copy(page.into(), &pdf, &mut copied).as_dict()?.clone();
            page.set("Contents", self.contents(pdf.get_object(content)?.as_stream()?)?);
            self.push(page);
        }
        if self.pages.len() % 2 == 1 {
            self.push(dictionary! { "Type" => "Page", "MediaBox" => size, "Resources" => Dictionary::new() });
        }
        Ok(())
    }

    /// A vector logo is drawn in the page's own content. Cut out as a stream of its own, it is stored once.
    fn contents(&mut self, stream: &Stream) -> Result<Object> {
        let key = Sha256::digest(&stream.content).into();
        if let Some(known) = self.stored.get(&key) {
            return Ok(known.clone());
        }
        let drawn = stream.get_plain_content()?;
        let parts = pieces(&drawn)
            .into_iter()
            .map(|piece| self.store(piece, || deflated(Dictionary::new(), piece, Compression::default())));
        let parts = Object::Array(parts.collect());
        Ok(self.stored.entry(key).or_insert(parts).clone())
    }

    fn store(&mut self, bytes: &[u8], object: impl FnOnce() -> Object) -> Object {
        self.stored.entry(Sha256::digest(bytes).into()).or_insert_with(|| self.writer.add(&object())).clone()
    }

    fn push(&mut self, mut page: Dictionary) {
        page.set("Parent", reference(self.page_tree));
        self.pages.push((self.writer.reserve(), page.into()));
    }

    fn copy(&mut self, mut object: Object, pdf: &Document, copied: &mut HashMap<ObjectId, Object>) -> Object {
        references(&mut object, &mut |found| {
            let Object::Reference(id) = *found else { return };
            if !copied.contains_key(&id) {
                // Stands in while the object is underway, so that a circle ends.
                copied.insert(id, Object::Null);
                let inner = self.copy(pdf.objects.get(&id).cloned().unwrap_or(Object::Null), pdf, copied);
                let mut bytes = Vec::new();
                serialise(&inner, &mut bytes);
                copied.insert(id, self.store(&bytes, || inner));
            }
            *found = copied[&id].clone();
        });
        object
    }

    pub fn finish(mut self) -> Vec<u8> {
        let kids: Vec<Object> = self.pages.iter().map(|(number, _)| reference(*number)).collect();
        self.pages.chunks(200).for_each(|pages| self.writer.put_packed(pages));
        self.writer.put(
            self.page_tree,
            &dictionary! { "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids }.into(),
        );
        let mut catalog = dictionary! { "Type" => "Catalog", "Pages" => reference(self.page_tree), "ViewerPreferences" => dictionary! { "Duplex" => "DuplexFlipLongEdge", "PrintScaling" => "None" } };
        self.output_intents.into_iter().for_each(|intents| catalog.set("OutputIntents", intents));
        let root = self.writer.add(&catalog.into());
        self.writer.finish(dictionary! { "Root" => root })
    }
}

/// Cuts before and after each image, which its alternative text gives away. Both cuts lie between operators.
fn pieces(mut content: &[u8]) -> Vec<&[u8]> {
    let after = |bytes: &[u8], from: usize, mark: &[u8]| {
        Some(from + bytes[from..].windows(mark.len()).position(|window| window == mark)? + mark.len())
    };
    let mut pieces = Vec::new();
    while let Some(start) = after(content, 0, b"/Alt(").and_then(|tag| after(content, tag, b"BDC\n"))
        && let Some(end) = after(content, start, b"\nEMC")
    {
        pieces.extend([&content[..start], &content[start..end]]);
        content = &content[end..];
    }
    pieces.push(content);
    pieces
}
