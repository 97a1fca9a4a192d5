//! What this folder relies on in Typst's PDFs, one test for each. After an update of Typst, a failure names the code to
//! adapt.

use std::collections::BTreeMap;

use jiff::civil::date;
use lopdf::{Document, Object};

use super::source::Source;
use crate::render::press::{Order, Press, Product};
use crate::render::typesetter::Materials;
use crate::sandbox::{Blob, Service};

const LETTER: &str = r#"
#set document(title: "Brief")
#set text(font: "Inter", lang: "de")
= Betreff
#json("document.json")
#image("logo", alt: "Logo")
#table(table.header[Preis], [1])
#pagebreak()
Gruß
"#;
const GLYPHS: &str = r#"#set text(font: "Inter"); #pdf.artifact[Preis Gruß 1 Kim Jo *Betreff*]"#;
const LOGO: &str = "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><circle r='4'/></svg>";

fn letter_to(name: &str) -> Product {
    let files = |files: &[(&str, &str)]| -> BTreeMap<String, Blob> {
        files.iter().map(|(name, text)| (name.to_string(), text.as_bytes().to_vec().into())).collect()
    };
    let press = Press::new(&Materials {
        own_files: files(&[("templates/brief.typ", LETTER), ("templates/glyphs.typ", GLYPHS)]),
        served: files(&[("logo", LOGO)]),
        ..Materials::default()
    });
    let order = Order::Letter { data: format!("\"{name}\""), model: None, date: date(2026, 1, 1) };
    press.answer(&order).unwrap_or_else(|faults| panic!("{}", faults[0].message))
}

fn exported() -> (Blob, Document) {
    let bytes = letter_to("Kim").pdf;
    let pdf = Document::load_mem(&bytes).unwrap();
    (bytes, pdf)
}

/// Follows keys from the catalog.
fn at<'p>(pdf: &'p Document, keys: &[&str]) -> Option<&'p Object> {
    let catalog = pdf.dereference(pdf.trailer.get(b"Root").ok()?).ok()?.1;
    keys.iter().try_fold(catalog, |object, key| object.as_dict().ok()?.get_deref(key.as_bytes(), pdf).ok())
}

#[track_caller]
fn relies_on(holds: bool, file: &str, assumption: &str) {
    assert!(holds, "Typst's PDF output has changed. render/binding/{file} relies on this: {assumption}");
}

#[test]
fn objects_can_be_cut_out_without_parsing() {
    let (bytes, pdf) = exported();
    let source = Source::exported(&bytes);
    relies_on(source.is_ok(), "source.rs", "one plain cross-reference table, and no object streams");
    let mut source = source.unwrap();
    for (&id, object) in &pdf.objects {
        let is_same = match (source.object(id), object) {
            (Ok(Object::Stream(ours)), Object::Stream(theirs)) => {
                ours.content == theirs.content && ours.dict == theirs.dict
            }
            (ours, theirs) => ours.is_ok_and(|ours| ours == theirs),
        };
        relies_on(is_same, "source.rs", "`obj`, `stream`, `endstream` and `endobj` each end a line");
    }
}

#[test]
fn tags_start_with_their_type() {
    let (bytes, pdf) = exported();
    let tags = pdf
        .objects
        .values()
        .filter(|object| object.as_dict().is_ok_and(|tag| tag.has(b"S") && tag.has(b"P")));
    let mark = b"obj\n<</Type/StructElem";
    let marked = bytes.windows(mark.len()).filter(|window| window == mark).count();
    relies_on(marked > 5 && marked == tags.count(), "mover.rs", "each tag starts with `<</Type/StructElem`");
}

#[test]
fn the_page_tree_is_flat_and_its_first_page_can_be_dropped() {
    let (_, pdf) = exported();
    let kids = at(&pdf, &["Pages", "Kids"]).and_then(|kids| kids.as_array().ok());
    relies_on(
        kids.is_some_and(|kids| kids.len() == 3),
        "letter.rs",
        "the root of the page tree lists every page",
    );
    for page in pdf.page_iter().map(|id| pdf.get_dictionary(id).unwrap()) {
        let is_whole = page.has(b"MediaBox") && page.has(b"Resources");
        relies_on(is_whole, "print.rs", "a page inherits neither size nor resources");
        let has_one_stream =
            page.get_deref(b"Contents", &pdf).is_ok_and(|content| content.as_stream().is_ok());
        relies_on(has_one_stream, "form.rs", "a page has one content stream");
    }
    let first = pdf.get_dictionary(pdf.page_iter().next().unwrap()).unwrap();
    relies_on(!first.has(b"StructParents"), "letter.rs", "no tag points at a page that holds only artifacts");
}

#[test]
fn the_tags_have_one_root_and_flat_trees() {
    let (bytes, pdf) = exported();
    let mut source = Source::from(Document::load_mem(&bytes).unwrap());
    let top = source.roots().and_then(|roots| pdf.get_dictionary(roots.document));
    let is_document = top.is_ok_and(|top| {
        top.get(b"S").is_ok_and(|role| *role == "Document".into())
            && top.get(b"K").is_ok_and(|k| k.as_array().is_ok())
    });
    relies_on(is_document, "letter.rs", "the top tag is `Document`, with an array of children");
    let in_root = |keys: &[&str]| at(&pdf, &[&["StructTreeRoot"], keys].concat());
    let is_complete = [&["ParentTree", "Nums"][..], &["ParentTreeNextKey"], &["RoleMap"]].map(in_root);
    relies_on(
        is_complete.iter().all(Option::is_some),
        "enclosure.rs",
        "a flat parent tree, its next key, a role map",
    );
    let ids = in_root(&["IDTree", "Names"]).and_then(|ids| ids.as_array().ok());
    let sort_late =
        ids.is_some_and(|ids| ids.iter().step_by(2).all(|id| id.as_str().is_ok_and(|id| id[0] > b'A')));
    relies_on(sort_late, "enclosure.rs", "a flat id tree, whose ids sort after `A`");
}

#[test]
fn the_metadata_state_the_page_count_in_plain_text() {
    let (_, pdf) = exported();
    let metadata = at(&pdf, &["Metadata"]).and_then(|metadata| metadata.as_stream().ok());
    let states_it =
        metadata.is_some_and(|stream| String::from_utf8_lossy(&stream.content).contains("NPages>3<"));
    relies_on(states_it, "letter.rs", "uncompressed XMP with `NPages`");
}

#[test]
fn a_stand_in_keeps_its_pixels() {
    let letter = letter_to("Kim");
    let bound = super::Binder::new(&Default::default(), None).unwrap().bind(&letter, false);
    relies_on(
        letter.drawings.len() == 1 && bound.is_ok(),
        "form.rs",
        "an image of raw pixels is stored without loss",
    );
}

#[test]
fn letters_with_the_same_first_page_have_the_same_fonts() {
    let fonts = |name: &str| -> Vec<Vec<u8>> {
        let pdf = Document::load_mem(&letter_to(name).pdf).unwrap();
        let files = pdf
            .objects
            .values()
            .filter_map(|object| object.as_dict().ok()?.get_deref(b"FontFile2", &pdf).ok());
        files.map(|file| file.as_stream().unwrap().content.clone()).collect()
    };
    let are_same = fonts("Kim").len() == 2 && fonts("Kim") == fonts("Jo");
    relies_on(are_same, "print.rs", "a font's subset depends only on the order in which glyphs first appear");
}
