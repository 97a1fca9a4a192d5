//! A drawing as a form XObject, which can stand wherever a page shows an image.

use lopdf::{Document, Error, Object, ObjectId, Result};

use super::mover::Mover;
use super::source::Source;
use super::writer::Writer;
use crate::render::drawings::Drawing;
use crate::sandbox::Blob;

pub struct Form {
    /// The pixels of the image that holds the drawing's place.
    stand_in: Blob,
    source: Source<'static>,
    id: ObjectId,
}

impl Form {
    pub fn new(drawing: &Drawing) -> Result<Self> {
        let (source, id) = page_as_form(&drawing.pdf)?;
        Ok(Self { stand_in: drawing.stand_in.clone(), source, id })
    }

    /// Writes the form, and returns the stand-ins in `letter` with the number that replaces them.
    pub(super) fn write(&self, letter: &mut Source, writer: &mut Writer) -> Result<Vec<(ObjectId, u32)>> {
        let mut mover = Mover::new(writer, []);
        let number = mover.number(self.id);
        mover.finish(&self.source);

        let mut replaced = Vec::new();
        for id in letter.streams_with(format!("/Width {}/Height 1/", self.stand_in.len() / 3).as_bytes()) {
            if letter
                .object(id)?
                .as_stream()?
                .get_plain_content()
                .is_ok_and(|pixels| pixels == *self.stand_in)
            {
                replaced.push((id, number));
            }
        }
        if replaced.is_empty() {
            Err(Error::Unimplemented("this way of storing an image"))
        } else {
            Ok(replaced)
        }
    }
}

fn page_as_form(pdf: &[u8]) -> Result<(Source<'static>, ObjectId)> {
    let mut pdf = Document::load_mem(pdf)?;
    let page = pdf.get_dictionary(pdf.page_iter().next().ok_or(Error::PageNumberNotFound(1))?)?.clone();
    let (id, bounds) = (page.get(b"Contents")?.as_reference()?, page.get(b"MediaBox")?);
    let [_, _, width, height] = bounds.as_array()?.as_slice() else {
        return Err(Error::PageNumberNotFound(1));
    };
    // An image fills the unit square.
    let matrix = [width.as_float()?.recip(), 0.0, 0.0, height.as_float()?.recip(), 0.0, 0.0];
    let form = &mut pdf.get_object_mut(id)?.as_stream_mut()?.dict;
    form.set("Type", "XObject");
    form.set("Subtype", "Form");
    form.set("BBox", bounds.clone());
    form.set("Matrix", matrix.map(Object::from).to_vec());
    form.set("Resources", page.get(b"Resources")?.clone());
    Ok((pdf.into(), id))
}
