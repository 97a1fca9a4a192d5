//! The objects of a PDF, parsed only when asked for. Parsing a whole letter takes a tenth of the time of making it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use lopdf::{Dictionary, Document, Error, Object, ObjectId, ObjectStream, Result, Stream, dictionary};

use super::writer::serialise;

const STREAM_START: &[u8] = b"\nstream\n";
const STREAM_END: &[u8] = b"\nendstream";

#[derive(Clone)]
pub struct Source<'a> {
    pub trailer: Dictionary,
    parsed: BTreeMap<ObjectId, Object>,
    /// By number.
    unparsed: Vec<&'a [u8]>,
}

/// Where a tagged PDF's page tree and tag tree start.
pub struct Roots {
    pub pages: ObjectId,
    pub structure: ObjectId,
    pub document: ObjectId,
}

impl From<Document> for Source<'_> {
    fn from(pdf: Document) -> Self {
        Self { trailer: pdf.trailer, parsed: pdf.objects, unparsed: Vec::new() }
    }
}

impl<'a> Source<'a> {
    /// Only for what Typst has just written: one plain cross-reference table, and no object streams.
    pub fn exported(pdf: &'a [u8]) -> Result<Self> {
        let (trailer, unparsed) = split_file(pdf).ok_or(Error::Unimplemented("this layout of a PDF file"))?;
        Ok(Self { trailer: parse(trailer)?.as_dict()?.clone(), parsed: BTreeMap::new(), unparsed })
    }

    /// A reference to nothing means null.
    pub fn get(&self, id: ObjectId) -> Result<Cow<'_, Object>> {
        match (self.parsed.get(&id), self.unparsed.get(id.0 as usize)) {
            (Some(object), _) => Ok(Cow::Borrowed(object)),
            (None, Some(bytes)) => parse(bytes).map(Cow::Owned),
            (None, None) => Ok(Cow::Owned(Object::Null)),
        }
    }

    pub fn add(&mut self, object: Object) -> ObjectId {
        let highest = self.parsed.last_key_value().map_or(0, |((number, _), _)| *number);
        let id = (highest.max(self.unparsed.len() as u32) + 1, 0);
        self.parsed.insert(id, object);
        id
    }

    pub fn object(&mut self, id: ObjectId) -> Result<&mut Object> {
        if let (false, Some(bytes)) = (self.parsed.contains_key(&id), self.unparsed.get(id.0 as usize)) {
            self.parsed.insert(id, parse(bytes)?);
        }
        self.parsed.get_mut(&id).ok_or(Error::ObjectNotFound(id))
    }

    pub fn dictionary(&mut self, id: ObjectId) -> Result<&mut Dictionary> {
        self.object(id)?.as_dict_mut()
    }

    pub fn catalog(&mut self) -> Result<&mut Dictionary> {
        self.dictionary(self.trailer.get(b"Root")?.as_reference()?)
    }

    pub fn roots(&mut self) -> Result<Roots> {
        let catalog = self.catalog()?;
        let pages = catalog.get(b"Pages")?.as_reference()?;
        let structure = catalog.get(b"StructTreeRoot")?.as_reference()?;
        let kids = self.dictionary(structure)?.get(b"K")?;
        let document = kids.as_array().ok().and_then(|kids| kids.first()).unwrap_or(kids).as_reference()?;
        Ok(Roots { pages, structure, document })
    }

    pub fn page_ids(&mut self) -> Result<Vec<ObjectId>> {
        let tree = self.catalog()?.get(b"Pages")?.as_reference()?;
        self.dictionary(tree)?.get(b"Kids")?.as_array()?.iter().map(Object::as_reference).collect()
    }

    /// A copy of a page that holds its resources and its list of XObjects itself, so that they can be changed.
    pub fn page(&self, id: ObjectId) -> Result<Dictionary> {
        let inner = |outer: &Dictionary, key: &[u8]| match outer.get(key) {
            Ok(Object::Reference(id)) => self.get(*id)?.as_dict().cloned(),
            Ok(direct) => direct.as_dict().cloned(),
            Err(_) => Ok(Dictionary::new()),
        };
        let mut page = self.get(id)?.as_dict()?.clone();
        let mut resources = inner(&page, b"Resources")?;
        resources.set("XObject", inner(&resources, b"XObject")?);
        page.set("Resources", resources);
        Ok(page)
    }

    pub fn images(&self) -> Vec<ObjectId> {
        let is_image =
            |stream: &Stream| stream.dict.get(b"Subtype").is_ok_and(|kind| *kind == "Image".into());
        let parsed = self.parsed.iter().filter(|(_, object)| object.as_stream().is_ok_and(is_image));
        let unparsed = (0..).zip(&self.unparsed).filter(|(_, bytes)| {
            let (head, stream) = split_stream(bytes);
            !stream.is_empty() && find(head, b"/Subtype/Image").is_some()
        });
        parsed.map(|(id, _)| *id).chain(unparsed.map(|(number, _)| (number, 0))).collect()
    }

    /// Appends an object's bytes to `out`, each reference with the number that `renumber` gives it.
    pub fn copy(&self, id: ObjectId, out: &mut Vec<u8>, renumber: impl FnMut(ObjectId) -> u32) {
        match (self.parsed.get(&id), self.unparsed.get(id.0 as usize)) {
            (None, Some(bytes)) => copy_renumbered(bytes, out, renumber),
            (object, _) => {
                let mut bytes = Vec::new();
                serialise(object.unwrap_or(&Object::Null), &mut bytes);
                copy_renumbered(&bytes, out, renumber)
            }
        }
    }
}

fn find(bytes: &[u8], mark: &[u8]) -> Option<usize> {
    bytes.windows(mark.len()).position(|window| window == mark)
}

/// The trailer's dictionary, and each object without its `obj` and `endobj`.
fn split_file(pdf: &[u8]) -> Option<(&[u8], Vec<&[u8]>)> {
    let table_start: usize = str::from_utf8(pdf.rsplit(|&byte| byte == b'\n').nth(1)?).ok()?.parse().ok()?;
    let (body, rest) = pdf.split_at_checked(table_start)?;
    let (table, trailer) = str::from_utf8(rest).ok()?.strip_prefix("xref\n0 ")?.split_once("trailer\n")?;
    let starts: Vec<usize> =
        table.lines().skip(2).map(|entry| entry.get(..10)?.parse().ok()).collect::<Option<_>>()?;
    let mut ends = [&starts[..], &[table_start]].concat();
    ends.sort_unstable();
    let objects = starts.iter().map(|&start| {
        let object = body.get(start..*ends.get(ends.partition_point(|&end| end <= start))?)?;
        object[find(object, b"\n")? + 1..].trim_ascii_end().strip_suffix(b"\nendobj")
    });
    let free_first = Some(&b"null"[..]);
    Some((trailer.as_bytes(), [free_first].into_iter().chain(objects).collect::<Option<_>>()?))
}

/// A stream's dictionary and the rest. Any other object has no rest.
fn split_stream(object: &[u8]) -> (&[u8], &[u8]) {
    let start = object.ends_with(STREAM_END).then(|| find(object, STREAM_START)).flatten();
    object.split_at(start.unwrap_or(object.len()))
}

fn parse(object: &[u8]) -> Result<Object> {
    let (head, stream) = split_stream(object);
    // lopdf parses a lone object only as the content of an object stream.
    let holder = Stream::new(dictionary! { "N" => 1, "First" => 4 }, [b"1 0 ", head].concat());
    let head = ObjectStream::new(&holder)?.objects.remove(&(1, 0)).ok_or(Error::ObjectNotFound((1, 0)))?;
    match stream.strip_prefix(STREAM_START).and_then(|stream| stream.strip_suffix(STREAM_END)) {
        Some(content) => Ok(Stream::new(head.as_dict()?.clone(), content.to_vec()).into()),
        None => Ok(head),
    }
}

/// Outside strings and stream data, ` 0 R` can only be the end of a reference.
fn copy_renumbered(object: &[u8], out: &mut Vec<u8>, mut renumber: impl FnMut(ObjectId) -> u32) {
    let (head, _) = split_stream(object);
    let (mut copied, mut string_depth) = (0, 0);
    let mut bytes = head.iter().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'(' => string_depth += 1,
            b')' => string_depth -= 1,
            b'R' if string_depth == 0 && head[..at].ends_with(b" 0 ") => {
                let end = at - " 0 ".len();
                let start =
                    head[..end].iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |at| at + 1);
                let old =
                    head[start..end].iter().fold(0, |number, digit| number * 10 + u32::from(digit - b'0'));
                out.extend(&head[copied..start]);
                serialise(&Object::Integer(renumber((old, 0)).into()), out);
                copied = end;
            }
            _ => {}
        }
    }
    out.extend(&object[copied..]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_change_but_strings_and_stream_data_do_not() {
        let cases = [
            ("[1 0 R 20 0 R]", "[101 0 R 120 0 R]"),
            (
                "<</F1 7 0 R/R 0/T(a (7 0 R) 7 0 R)/P 8 0 R>>",
                "<</F1 107 0 R/R 0/T(a (7 0 R) 7 0 R)/P 108 0 R>>",
            ),
            (r"[(\) 7 0 R\\) 7 0 R (\() 7 0 R]", r"[(\) 7 0 R\\) 107 0 R (\() 107 0 R]"),
            ("<</A 7 0 R>>\nstream\n) 7 0 R\nendstream", "<</A 107 0 R>>\nstream\n) 7 0 R\nendstream"),
            ("[(\nstream\n) 7 0 R]", "[(\nstream\n) 107 0 R]"),
        ];
        for (object, expected) in cases {
            let mut out = Vec::new();
            copy_renumbered(object.as_bytes(), &mut out, |(number, _)| number + 100);
            assert_eq!(String::from_utf8(out).unwrap(), expected);
        }
    }
}
