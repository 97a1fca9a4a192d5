//! Binds a letter, its drawings and the price sheet into one tagged PDF.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use lopdf::{Object, Result, dictionary};

use super::enclosure::{DOCUMENT_TAG, Enclosure, PAGE_TREE, move_trees};
use super::form::Form;
use super::mover::Mover;
use super::source::Source;
use super::unexpected;
use super::writer::Writer;
use crate::diagnostic::Diagnostic;
use crate::render::drawings::Drawing;
use crate::sandbox::Blob;

pub struct Binder {
    beginning: Writer,
    enclosure: Option<Enclosure>,
    /// By their stand-ins.
    forms: Mutex<HashMap<Blob, Arc<Form>>>,
}

impl Binder {
    pub fn new(sheet: Option<&[u8]>) -> std::result::Result<Self, Diagnostic> {
        let mut beginning = Writer::new();
        assert_eq!([beginning.reserve(), beginning.reserve()], [PAGE_TREE, DOCUMENT_TAG]);
        let enclosure =
            sheet.map(|sheet| Enclosure::write(sheet, &mut beginning)).transpose().map_err(unexpected)?;
        Ok(Self { beginning, enclosure, forms: Mutex::default() })
    }

    /// Drops the first page of `letter`, which only fixed its fonts. Returns the file and its page count.
    pub fn bind(
        &self,
        letter: &[u8],
        drawings: &[Drawing],
    ) -> std::result::Result<(Vec<u8>, usize), Diagnostic> {
        self.try_bind(letter, drawings).map_err(unexpected)
    }

    fn form(&self, drawing: &Drawing) -> Result<Arc<Form>> {
        let mut forms = self.forms.lock().unwrap_or_else(PoisonError::into_inner);
        if !forms.contains_key(&drawing.stand_in) {
            forms.insert(drawing.stand_in.clone(), Arc::new(Form::new(drawing)?));
        }
        Ok(Arc::clone(&forms[&drawing.stand_in]))
    }

    fn try_bind(&self, letter: &[u8], drawings: &[Drawing]) -> Result<(Vec<u8>, usize)> {
        let enclosure = self.enclosure.as_ref();
        let mut source = Source::exported(letter)?;
        let roots = source.roots()?;
        let own_pages: Vec<Object> =
            source.dictionary(roots.pages)?.get(b"Kids")?.as_array()?.iter().skip(1).cloned().collect();
        let page_count = own_pages.len() + enclosure.map_or(0, |enclosure| enclosure.pages.len());
        correct_page_count(&mut source, own_pages.len() + 1, page_count)?;
        source.catalog()?.remove(b"PageLabels");
        source.trailer.remove(b"Size");
        let mut structure = std::mem::take(source.dictionary(roots.structure)?);
        let document_tag = std::mem::take(source.dictionary(roots.document)?);

        let mut writer = self.beginning.clone();
        let structure_number = writer.reserve();
        let mut replaced = vec![
            (roots.pages, PAGE_TREE),
            (roots.document, DOCUMENT_TAG),
            (roots.structure, structure_number),
        ];
        for drawing in drawings {
            replaced.extend(self.form(drawing)?.write(&mut source, &mut writer)?);
        }
        let mut mover = Mover::new(&mut writer, replaced);
        let [parent_tree, id_tree] = move_trees(&mut structure, &mut mover, |_| ());
        let [trailer, mut structure, mut document_tag, mut pages] =
            [source.trailer.clone().into(), structure.into(), document_tag.into(), own_pages.into()]
                .map(|object| mover.renumbered(object));
        mover.finish(&source);

        let root = structure.as_dict_mut()?;
        // Each in the order of its keys.
        let trees = [
            ("ParentTree", [parent_tree, enclosure.and_then(|enclosure| enclosure.parent_tree.clone())]),
            ("IDTree", [enclosure.and_then(|enclosure| enclosure.id_tree.clone()), id_tree]),
        ];
        for (tree, kids) in trees.into_iter().filter(|(_, kids)| kids.iter().any(Option::is_some)) {
            root.set(tree, dictionary! { "Kids" => kids.into_iter().flatten().collect::<Vec<_>>() });
        }
        if let Some(enclosure) = enclosure {
            root.set("ParentTreeNextKey", enclosure.next_key);
            root.get_mut(b"RoleMap")?.as_dict_mut()?.extend(&enclosure.roles);
            document_tag.as_dict_mut()?.get_mut(b"K")?.as_array_mut()?.push(enclosure.part.clone());
            pages.as_array_mut()?.extend(enclosure.pages.iter().cloned());
        }
        writer.put(structure_number, &structure);
        writer.put(DOCUMENT_TAG, &document_tag);
        writer.put(
            PAGE_TREE,
            &dictionary! { "Type" => "Pages", "Count" => page_count as i64, "Kids" => pages }.into(),
        );
        Ok((writer.finish(trailer.as_dict()?.clone()), page_count))
    }
}

fn correct_page_count(source: &mut Source, stated: usize, real: usize) -> Result<()> {
    let id = source.catalog()?.get(b"Metadata")?.as_reference()?;
    let stream = source.object(id)?.as_stream_mut()?;
    if let Ok(text) = std::str::from_utf8(&stream.content) {
        stream
            .set_content(text.replace(&format!("NPages>{stated}<"), &format!("NPages>{real}<")).into_bytes());
    }
    Ok(())
}
