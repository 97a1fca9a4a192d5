//! The price sheet, written once as the first bytes of every letter.
//!
//! Its tag tree becomes the last part of the letter's, so its element ids and parent-tree keys are moved out of the
//! letter's way.

use lopdf::{Dictionary, Document, Error, Object, ObjectId, Result, dictionary};

use super::bookmarks::{self, Bookmark};
use super::letterhead::xobjects;
use super::mover::Mover;
use super::source::Source;
use super::store::Stored;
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
    pub bookmark: Bookmark,
}

impl Enclosure {
    pub fn write(sheet: &[u8], writer: &mut Writer) -> Result<Self> {
        // The sheet may come from the archive, and so from any earlier version of Typst.
        let mut pdf = Document::load_mem(sheet)?;
        let pages: Vec<ObjectId> = pdf.page_iter().collect();
        pdf.objects.values_mut().for_each(move_keys_in);
        let mut source = Source::from(pdf);
        let roots = source.roots()?;
        let mut structure = source.dictionary(roots.structure)?.clone();
        source.dictionary(roots.document)?.set("S", "Part");

        // The letter may show the same logo and letterhead.
        let mut stored = Stored::default();
        for &id in &pages {
            stored.renumbered(xobjects(&mut source.page(id)?)?.clone().into(), &source, writer)?;
        }
        // What pointed at the sheet's own root, its top element alone, now points at the letter's.
        let mut replaced = stored.numbers;
        replaced.extend([(roots.pages, PAGE_TREE), (roots.structure, DOCUMENT_TAG)]);
        let bookmark = writer.reserve();
        if let Some(root) = bookmarks::root(&mut source)? {
            replaced.insert(root, bookmark);
        }
        let mut mover = Mover::new(writer, replaced);
        let pages: Vec<Object> = pages.into_iter().map(|id| mover.renumbered(id.into())).collect();
        let first_page = pages.first().ok_or(Error::PageNumberNotFound(1))?;
        let [parent_tree, id_tree] = move_trees(&mut structure, &mut mover, move_key);
        let enclosure = Self {
            bookmark: Bookmark::of_sheet(&mut source, bookmark, first_page, &mut mover)?,
            pages,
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

/// For a page of a bound letter.
pub fn is_enclosed(page: &Dictionary) -> bool {
    page.get(b"StructParents").and_then(Object::as_i64).is_ok_and(|key| key >= KEY_OFFSET)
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
