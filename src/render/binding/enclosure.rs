//! Binds a letter and the price sheet into one tagged PDF.
//!
//! The sheet's objects are written once, as the first bytes of every letter. Its tag tree becomes the last part of the
//! letter's, so its element ids and parent-tree keys are moved out of the letter's way.

use std::collections::HashMap;

use lopdf::{Dictionary, Document, Object, ObjectId, Result, dictionary};

use super::unexpected;
use super::writer::{Writer, reference, references};
use crate::diagnostic::Diagnostic;

/// Both documents point at these two, so they have the same number in every letter.
const PAGE_TREE: u32 = 1;
const DOCUMENT_TAG: u32 = 2;
const KEY_OFFSET: i64 = 1_000_000;
/// Sorts before the ids that Typst gives.
const ID_PREFIX: u8 = b'A';

pub struct Binder {
    beginning: Writer,
    enclosure: Option<Enclosure>,
}

/// References into the written beginning.
struct Enclosure {
    pages: Vec<Object>,
    part: Object,
    parent_tree: Option<Object>,
    id_tree: Option<Object>,
    next_key: i64,
    roles: Dictionary,
}

struct Roots {
    pages: ObjectId,
    structure: ObjectId,
    document: ObjectId,
}

impl Roots {
    fn of(pdf: &Document) -> Result<Self> {
        let catalog = pdf.catalog()?;
        let structure = catalog.get(b"StructTreeRoot")?.as_reference()?;
        let kids = pdf.get_dictionary(structure)?.get(b"K")?;
        let document =
            kids.as_array().map_or(kids, |kids| kids.first().unwrap_or(&Object::Null)).as_reference()?;
        Ok(Self { pages: catalog.get(b"Pages")?.as_reference()?, structure, document })
    }
}

/// Moves objects into a writer under new numbers, along with all they refer to.
struct Mover<'a> {
    from: &'a mut Document,
    to: &'a mut Writer,
    numbers: HashMap<ObjectId, u32>,
    waiting: Vec<ObjectId>,
}

impl Mover<'_> {
    fn renumbered(&mut self, mut object: Object) -> Object {
        references(&mut object, &mut |found| {
            if let Object::Reference(id) = found {
                let number = *self.numbers.entry(*id).or_insert_with(|| {
                    self.waiting.push(*id);
                    self.to.reserve()
                });
                *id = (number, 0);
            }
        });
        object
    }

    fn finish(mut self) {
        let mut tags = Vec::new();
        while let Some(id) = self.waiting.pop() {
            let object = self.from.objects.remove(&id).unwrap_or(Object::Null);
            let (number, object) = (self.numbers[&id], self.renumbered(object));
            // The print file reads letters without unpacking, and needs no tags.
            if object.type_name().is_ok_and(|name| name == b"StructElem") {
                tags.push((number, object))
            } else {
                self.to.put(number, &object)
            }
        }
        self.to.put_packed(&tags);
    }
}

/// Takes a number or name tree out of the structure root, as a node that can stand under another root.
fn tree_node(root: &mut Dictionary, tree: &[u8], key: &str, change: impl Fn(&mut Object)) -> Option<Object> {
    let mut entries = root.remove(tree)?.as_dict_mut().ok()?.remove(key.as_bytes())?.as_array().ok()?.clone();
    entries.iter_mut().step_by(2).for_each(change);
    let limits = vec![entries.first()?.clone(), entries[entries.len() - 2].clone()];
    Some(dictionary! { "Limits" => limits, key => entries }.into())
}

fn move_key(key: &mut Object) {
    match key {
        Object::Integer(number) => *number += KEY_OFFSET,
        Object::String(id, _) => id.insert(0, ID_PREFIX),
        Object::Array(ids) => ids.iter_mut().for_each(move_key),
        _ => {}
    }
}

fn move_keys_in(object: &mut Object) {
    match object {
        Object::Array(items) => items.iter_mut().for_each(move_keys_in),
        Object::Dictionary(dict) | Object::Stream(lopdf::Stream { dict, .. }) => {
            for (key, value) in dict.iter_mut() {
                if matches!(key.as_slice(), b"StructParent" | b"StructParents" | b"ID" | b"Headers") {
                    move_key(value)
                } else {
                    move_keys_in(value)
                }
            }
        }
        _ => {}
    }
}

impl Binder {
    pub fn new(sheet: Option<&[u8]>) -> std::result::Result<Self, Diagnostic> {
        let mut beginning = Writer::new();
        assert_eq!([beginning.reserve(), beginning.reserve()], [PAGE_TREE, DOCUMENT_TAG]);
        let enclosure = sheet.map(|sheet| enclose(sheet, &mut beginning)).transpose().map_err(unexpected)?;
        Ok(Self { beginning, enclosure })
    }

    /// Drops the first page of `letter`, which only fixed its fonts. Returns the file and its page count.
    pub fn bind(&self, letter: &[u8]) -> std::result::Result<(Vec<u8>, usize), Diagnostic> {
        self.try_bind(letter).map_err(unexpected)
    }

    fn try_bind(&self, letter: &[u8]) -> Result<(Vec<u8>, usize)> {
        let mut pdf = Document::load_mem(letter)?;
        let roots = Roots::of(&pdf)?;
        let own_pages: Vec<Object> = pdf.page_iter().skip(1).map(Object::Reference).collect();
        let page_count =
            own_pages.len() + self.enclosure.as_ref().map_or(0, |enclosure| enclosure.pages.len());
        correct_page_count(&mut pdf, own_pages.len() + 1, page_count)?;
        pdf.catalog_mut()?.remove(b"PageLabels");
        let mut structure = pdf.get_dictionary(roots.structure)?.clone();
        let document_tag = pdf.get_object(roots.document)?.clone();
        let mut trailer = pdf.trailer.clone();
        trailer.remove(b"Size");

        let mut writer = self.beginning.clone();
        let structure_number = writer.reserve();
        let numbers =
            [(roots.pages, PAGE_TREE), (roots.document, DOCUMENT_TAG), (roots.structure, structure_number)]
                .into();
        let mut mover = Mover { from: &mut pdf, to: &mut writer, numbers, waiting: Vec::new() };
        let [parent_tree, id_tree] =
            [(&b"ParentTree"[..], "Nums"), (b"IDTree", "Names")].map(|(tree, key)| {
                tree_node(&mut structure, tree, key, |_| ()).map(|node| mover.renumbered(node))
            });
        let [trailer, mut structure, mut document_tag, mut pages] =
            [trailer.into(), structure.into(), document_tag, own_pages.into()]
                .map(|object| mover.renumbered(object));
        mover.finish();

        let (root, enclosure) = (structure.as_dict_mut()?, self.enclosure.as_ref());
        let parent_kids: Vec<Object> = parent_tree
            .map(|node| writer.add(&node))
            .into_iter()
            .chain(enclosure.and_then(|own| own.parent_tree.clone()))
            .collect();
        let id_kids: Vec<Object> = enclosure
            .and_then(|own| own.id_tree.clone())
            .into_iter()
            .chain(id_tree.map(|node| writer.add(&node)))
            .collect();
        for (tree, kids) in [("ParentTree", parent_kids), ("IDTree", id_kids)]
            .into_iter()
            .filter(|(_, kids)| !kids.is_empty())
        {
            root.set(tree, dictionary! { "Kids" => kids });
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

fn correct_page_count(pdf: &mut Document, stated: usize, real: usize) -> Result<()> {
    let id = pdf.catalog()?.get(b"Metadata")?.as_reference()?;
    let stream = pdf.get_object_mut(id)?.as_stream_mut()?;
    if let Ok(text) = std::str::from_utf8(&stream.content) {
        stream
            .set_content(text.replace(&format!("NPages>{stated}<"), &format!("NPages>{real}<")).into_bytes());
    }
    Ok(())
}

fn enclose(sheet: &[u8], writer: &mut Writer) -> Result<Enclosure> {
    let mut pdf = Document::load_mem(sheet)?;
    let roots = Roots::of(&pdf)?;
    let pages: Vec<Object> = pdf.page_iter().map(Object::Reference).collect();
    pdf.objects.values_mut().for_each(move_keys_in);
    let mut structure = pdf.get_dictionary(roots.structure)?.clone();
    pdf.get_dictionary_mut(roots.document)?.set("S", "Part");

    // What pointed at the sheet's own root, its top element alone, now points at the letter's.
    let numbers = [(roots.pages, PAGE_TREE), (roots.structure, DOCUMENT_TAG)].into();
    let mut mover = Mover { from: &mut pdf, to: writer, numbers, waiting: Vec::new() };
    let [parent_tree, id_tree] = [(&b"ParentTree"[..], "Nums"), (b"IDTree", "Names")].map(|(tree, key)| {
        let node = mover.renumbered(tree_node(&mut structure, tree, key, move_key)?);
        Some(mover.to.add(&node))
    });
    let enclosure = Enclosure {
        pages: pages.into_iter().map(|page| mover.renumbered(page)).collect(),
        part: mover.renumbered(reference(roots.document.0)),
        parent_tree,
        id_tree,
        next_key: structure.get(b"ParentTreeNextKey")?.as_i64()? + KEY_OFFSET,
        roles: structure.get(b"RoleMap")?.as_dict()?.clone(),
    };
    mover.finish();
    Ok(enclosure)
}
