//! The price sheet, written once as the first bytes of every letter.
//!
//! Its tag tree becomes the last part of the letter's, so its element ids and parent-tree keys are moved out of the
//! letter's way.

use lopdf::{Dictionary, Document, Object, Result, dictionary};

use super::mover::Mover;
use super::source::Source;
use super::writer::{Writer, reference};

/// Both documents point at these two, so they have the same number in every letter.
pub const PAGE_TREE: u32 = 1;
pub const DOCUMENT_TAG: u32 = 2;
const KEY_OFFSET: i64 = 1_000_000;
/// Sorts before the ids that Typst gives.
const ID_PREFIX: u8 = b'A';

/// References into the written beginning.
pub struct Enclosure {
    pub pages: Vec<Object>,
    pub part: Object,
    pub parent_tree: Option<Object>,
    pub id_tree: Option<Object>,
    pub next_key: i64,
    pub roles: Dictionary,
}

impl Enclosure {
    pub fn write(sheet: &[u8], writer: &mut Writer) -> Result<Self> {
        // The sheet may come from the archive, and so from any earlier version of Typst.
        let mut pdf = Document::load_mem(sheet)?;
        let pages: Vec<Object> = pdf.page_iter().map(Object::Reference).collect();
        pdf.objects.values_mut().for_each(move_keys_in);
        let mut source = Source::from(pdf);
        let roots = source.roots()?;
        let mut structure = source.dictionary(roots.structure)?.clone();
        source.dictionary(roots.document)?.set("S", "Part");

        // What pointed at the sheet's own root, its top element alone, now points at the letter's.
        let mut mover = Mover::new(writer, [(roots.pages, PAGE_TREE), (roots.structure, DOCUMENT_TAG)]);
        let [parent_tree, id_tree] = move_trees(&mut structure, &mut mover, move_key);
        let enclosure = Self {
            pages: pages.into_iter().map(|page| mover.renumbered(page)).collect(),
            part: reference(mover.number(roots.document)),
            parent_tree,
            id_tree,
            next_key: structure.get(b"ParentTreeNextKey")?.as_i64()? + KEY_OFFSET,
            roles: structure.get(b"RoleMap")?.as_dict()?.clone(),
        };
        mover.finish(&source);
        Ok(enclosure)
    }
}

/// Takes the parent tree and the id tree out of a structure root, as nodes that can stand under another root.
pub fn move_trees(
    root: &mut Dictionary,
    mover: &mut Mover,
    change_key: fn(&mut Object),
) -> [Option<Object>; 2] {
    [("ParentTree", "Nums"), ("IDTree", "Names")].map(|(tree, key)| {
        let mut entries = root
            .remove(tree.as_bytes())?
            .as_dict_mut()
            .ok()?
            .remove(key.as_bytes())?
            .as_array()
            .ok()?
            .clone();
        entries.iter_mut().step_by(2).for_each(change_key);
        let limits = vec![entries.first()?.clone(), entries[entries.len() - 2].clone()];
        let node = mover.renumbered(dictionary! { "Limits" => limits, key => entries }.into());
        Some(mover.to.add(&node))
    })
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
