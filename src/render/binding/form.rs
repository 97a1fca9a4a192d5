//! A finished drawing as a form XObject, which any page of another file can show.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use lopdf::{Document, Error, Object, ObjectId, Result};

use super::source::Source;
use super::store::Stored;
use super::writer::Writer;
use crate::render::drawings::Drawing;
use crate::sandbox::Blob;

pub struct Form {
    source: Source<'static>,
    id: ObjectId,
}

impl Form {
    pub fn new(pdf: Document, id: ObjectId) -> Self {
        Self { source: pdf.into(), id }
    }

    /// It fills the unit square, as an image does.
    fn of_drawing(drawing: &Drawing) -> Result<Self> {
        let mut pdf = Document::load_mem(&drawing.pdf)?;
        let page = pdf.get_dictionary(pdf.page_iter().next().ok_or(Error::PageNumberNotFound(1))?)?.clone();
        let (id, bounds) = (page.get(b"Contents")?.as_reference()?, page.get(b"MediaBox")?);
        let [_, _, width, height] = bounds.as_array()?.as_slice() else {
            return Err(Error::PageNumberNotFound(1));
        };
        let matrix = [width.as_float()?.recip(), 0.0, 0.0, height.as_float()?.recip(), 0.0, 0.0];
        let form = &mut pdf.get_object_mut(id)?.as_stream_mut()?.dict;
        form.set("Type", "XObject");
        form.set("Subtype", "Form");
        form.set("BBox", bounds.clone());
        form.set("Matrix", matrix.map(Object::from).to_vec());
        form.set("Resources", page.get(b"Resources")?.clone());
        Ok(Self::new(pdf, id))
    }

    pub fn store(&self, writer: &mut Writer) -> Result<u32> {
        Stored::default().store(self.id, &self.source, writer)
    }
}

/// The drawings of a run, each parsed once.
#[derive(Default)]
pub struct Forms(Mutex<HashMap<Blob, Arc<Form>>>);

impl Forms {
    /// The images of `source` that stand in for `drawings`, each with the form to show in its place.
    pub fn replacing(&self, source: &Source, drawings: &[Drawing]) -> Result<Vec<(ObjectId, Arc<Form>)>> {
        let mut replaced = Vec::new();
        for id in source.images() {
            let image = source.get(id)?;
            let image = image.as_stream()?;
            if image.dict.get(b"Height")?.as_i64()? != 1 {
                continue;
            }
            let pixels = image.get_plain_content().unwrap_or_default();
            if let Some(drawing) = drawings.iter().find(|drawing| *drawing.stand_in == pixels) {
                replaced.push((id, self.form(drawing)?));
            }
        }
        if replaced.len() < drawings.len() {
            Err(Error::Unimplemented("this way of storing an image"))
        } else {
            Ok(replaced)
        }
    }

    fn form(&self, drawing: &Drawing) -> Result<Arc<Form>> {
        let mut forms = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !forms.contains_key(&drawing.stand_in) {
            forms.insert(drawing.stand_in.clone(), Arc::new(Form::of_drawing(drawing)?));
        }
        Ok(Arc::clone(&forms[&drawing.stand_in]))
    }
}
