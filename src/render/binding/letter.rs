//! Binds a letter, its drawings, its letterhead and the price sheet into one tagged PDF.

use lopdf::{Object, Result, dictionary};

use super::enclosure::{DOCUMENT_TAG, Enclosure, PAGE_TREE, move_trees};
use super::form::Forms;
use super::letterhead::{Letterhead, Underlay};
use super::mover::Mover;
use super::print::Pages;
use super::source::Source;
use super::store::Stored;
use super::unexpected;
use super::writer::Writer;
use crate::diagnostic::Diagnostic;
use crate::render::press::Product;

pub struct Binder<'l> {
    letterhead: &'l Letterhead,
    alone: Beginning,
    enclosing: Option<Beginning>,
    forms: Forms,
}

/// The first bytes of a letter's file, which are the same for all.
struct Beginning {
    writer: Writer,
    underlay: Underlay,
    enclosure: Option<Enclosure>,
}

impl Beginning {
    fn new(letterhead: &Letterhead, sheet: Option<&[u8]>) -> std::result::Result<Self, Diagnostic> {
        let mut writer = Writer::new();
        assert_eq!([writer.reserve(), writer.reserve()], [PAGE_TREE, DOCUMENT_TAG]);
        let underlay = letterhead.store(&mut writer).map_err(unexpected)?;
        let enclosure =
            sheet.map(|sheet| Enclosure::write(sheet, &mut writer)).transpose().map_err(unexpected)?;
        Ok(Self { writer, underlay, enclosure })
    }
}

impl<'l> Binder<'l> {
    pub fn new(letterhead: &'l Letterhead, sheet: Option<&[u8]>) -> std::result::Result<Self, Diagnostic> {
        Ok(Self {
            letterhead,
            alone: Beginning::new(letterhead, None)?,
            enclosing: sheet.map(|sheet| Beginning::new(letterhead, Some(sheet))).transpose()?,
            forms: Forms::default(),
        })
    }

    /// Drops the first page of `letter`, which only fixed its fonts. Returns the file and its page count.
    pub fn bind(
        &self,
        letter: &Product,
        encloses: bool,
    ) -> std::result::Result<(Vec<u8>, usize), Diagnostic> {
        let beginning = self.enclosing.as_ref().filter(|_| encloses).unwrap_or(&self.alone);
        self.bind_after(beginning, letter).map_err(unexpected)
    }

    /// Parts letters that were exported together.
    pub fn split(&self, batch: &Product) -> std::result::Result<Vec<Pages>, Diagnostic> {
        Pages::of_batch(batch, &self.forms).map_err(unexpected)
    }

    fn bind_after(&self, beginning: &Beginning, letter: &Product) -> Result<(Vec<u8>, usize)> {
        let (mut writer, enclosure) = (beginning.writer.clone(), beginning.enclosure.as_ref());
        let mut source = Source::exported(&letter.pdf)?;
        let roots = source.roots()?;
        let own_pages = source.page_ids()?.split_off(1);
        for (index, &id) in own_pages.iter().enumerate() {
            if let Some(form) = beginning.underlay.behind(index) {
                let mut page = source.page(id)?;
                self.letterhead.lay(form, &mut page, index == 0, &mut writer)?;
                *source.dictionary(id)? = page;
            }
        }
        let page_count = own_pages.len() + enclosure.map_or(0, |enclosure| enclosure.pages.len());
        correct_page_count(&mut source, own_pages.len() + 1, page_count)?;
        source.catalog()?.remove(b"PageLabels");
        source.trailer.remove(b"Size");
        let links = enclosure.map(|enclosure| enclosure.bookmark.append_to(&mut source)).transpose()?;
        let mut structure = std::mem::take(source.dictionary(roots.structure)?);
        let document_tag = std::mem::take(source.dictionary(roots.document)?);

        let mut replaced = self.store_images(&source, letter, &mut writer)?.numbers;
        let structure_number = writer.reserve();
        replaced.extend([
            (roots.pages, PAGE_TREE),
            (roots.document, DOCUMENT_TAG),
            (roots.structure, structure_number),
        ]);
        let mut mover = Mover::new(&mut writer, replaced);
        let [parent_tree, id_tree] = move_trees(&mut structure, &mut mover, |_| ());
        let trailer = mover.renumbered(source.trailer.clone().into());
        let mut structure = mover.renumbered(structure.into());
        let mut document_tag = mover.renumbered(document_tag.into());
        let mut pages: Vec<Object> = own_pages.into_iter().map(|id| mover.renumbered(id.into())).collect();
        let links = mover.renumbered(links.unwrap_or_default().into());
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
            pages.extend(enclosure.pages.iter().cloned());
            enclosure.bookmark.write(links.as_dict()?, &mut writer);
        }
        writer.put(structure_number, &structure);
        writer.put(DOCUMENT_TAG, &document_tag);
        writer.put(
            PAGE_TREE,
            &dictionary! { "Type" => "Pages", "Count" => page_count as i64, "Kids" => pages }.into(),
        );
        Ok((writer.finish(trailer.as_dict()?.clone()), page_count))
    }

    /// An image that the enclosure shows too is in the file already.
    fn store_images(&self, source: &Source, letter: &Product, writer: &mut Writer) -> Result<Stored> {
        let mut stored = Stored::default();
        for (stand_in, form) in self.forms.replacing(source, &letter.drawings)? {
            stored.numbers.insert(stand_in, form.store(writer)?);
        }
        for image in source.images() {
            stored.store(image, source, writer)?;
        }
        Ok(stored)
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
