//! The enclosure's bookmarks, as children of one more bookmark after the letter's own.

use lopdf::{Dictionary, Object, ObjectId, Result, dictionary};

use super::mover::Mover;
use super::source::Source;
use super::writer::{Writer, reference, written};

pub struct Bookmark {
    /// The same in every letter, since its children point at it.
    number: u32,
    /// All but its place among the letter's bookmarks.
    entries: Dictionary,
}

/// The root of a PDF's bookmarks.
pub fn root(source: &mut Source) -> Result<Option<ObjectId>> {
    Ok(source.catalog()?.get(b"Outlines").and_then(Object::as_reference).ok())
}

impl Bookmark {
    /// `mover` must put `number` in the place of the sheet's `root`.
    pub fn of_sheet(sheet: &mut Source, number: u32, first_page: &Object, mover: &mut Mover) -> Result<Self> {
        let info = sheet.trailer.get(b"Info").and_then(Object::as_reference);
        let title = info.and_then(|info| sheet.dictionary(info)?.get(b"Title").cloned());
        let mut entries = dictionary! {
            "Title" => title.unwrap_or_else(|_| Object::string_literal("Anlage")),
            "Dest" => vec![first_page.clone(), "Fit".into()],
        };
        if let Some(root) = root(sheet)? {
            let root = sheet.dictionary(root)?;
            if let (Ok(first), Ok(last), Ok(count)) =
                (root.get(b"First"), root.get(b"Last"), root.get(b"Count"))
            {
                entries.set("First", mover.renumbered(first.clone()));
                entries.set("Last", mover.renumbered(last.clone()));
                // Closed.
                entries.set("Count", -count.as_i64()?.abs());
            }
        }
        Ok(Self { number, entries })
    }

    /// Makes it the last of the letter's bookmarks. Returns what points from it into the letter.
    pub fn append_to(&self, letter: &mut Source) -> Result<Dictionary> {
        let id = match root(letter)? {
            Some(id) => id,
            None => letter.add(dictionary! { "Type" => "Outlines" }.into()),
        };
        letter.catalog()?.set("Outlines", id);
        let root = letter.dictionary(id)?;
        let last = root.get(b"Last").and_then(Object::as_reference).ok();
        root.set("Last", written(self.number));
        root.set("Count", root.get(b"Count").and_then(Object::as_i64).unwrap_or(0) + 1);
        let mut links = dictionary! { "Parent" => id };
        match last {
            Some(last) => {
                letter.dictionary(last)?.set("Next", written(self.number));
                links.set("Prev", reference(last.0));
            }
            None => root.set("First", written(self.number)),
        }
        Ok(links)
    }

    /// `links` have the numbers of the file.
    pub fn write(&self, links: &Dictionary, writer: &mut Writer) {
        let mut entries = self.entries.clone();
        entries.extend(links);
        writer.put(self.number, &entries.into());
    }
}
