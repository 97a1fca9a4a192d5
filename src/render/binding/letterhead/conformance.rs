//! Makes a letterhead fit into PDF/A-2a and PDF/UA-1, or says why it cannot.
//!
//! This covers what office and layout programs commonly write. It is no validator: fonts' insides are not looked at.

use std::collections::BTreeSet;

use lopdf::content::Content;
use lopdf::{Dictionary, Document, Object, ObjectId, Stream, dictionary};

use super::import::{SaveLetterheadAsPdfA, unreadable};
use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};
use crate::render::binding::writer::{deflated, references};

/// For the drawing commands of a page. Parsed, they take some fifty times as much.
pub const MOST_UNPACKED_BYTES: usize = 6 << 20;
const DEEPEST: usize = 100;

/// Entries that the standards forbid or check closely, or that point into the rest of the file. A page looks the same
/// without them.
const NEEDLESS: [&str; 14] = [
    "Alternates",
    "CIDSet",
    "CharSet",
    "HT",
    "HTP",
    "Interpolate",
    "Metadata",
    "OC",
    "OPI",
    "PieceInfo",
    "StructParent",
    "StructParents",
    "TR",
    "TR2",
];

/// Changes `form` and all that it uses.
pub fn make_conform(pdf: &mut Document, form: ObjectId) -> Result<(), Diagnostic> {
    let mut survey = Survey { room: MOST_UNPACKED_BYTES, ..Survey::default() };
    survey.tidy(pdf, form, 0)?;
    let page_resources = stream(pdf, form)?.dict.get(b"Resources").map_err(unreadable)?.clone();
    let drawings: Vec<ObjectId> =
        survey.seen.iter().copied().filter(|id| stream(pdf, *id).is_ok_and(is_drawing)).collect();
    for &id in &drawings {
        survey.read_drawing(pdf, id, &page_resources)?;
    }
    if !survey.unembedded.is_empty() {
        return Err(refusal(FontsNotEmbedded { fonts: Vec::from_iter(survey.unembedded) }));
    }
    if !survey.without_unicode.is_empty() {
        return Err(refusal(FontsWithoutUnicode { fonts: Vec::from_iter(survey.without_unicode) }));
    }
    if survey.uses_cmyk {
        let profile = pdf.add_object(deflated(dictionary! { "N" => 4 }, typst_assets::icc::CMYK_TO_XYZ));
        drawings.iter().try_for_each(|&id| define_cmyk(pdf, id, profile)).map_err(unreadable)?;
    }
    Ok(())
}

fn refusal(cause: impl Into<Message>) -> Diagnostic {
    Diagnostic::error(LetterheadDoesNotConform { cause: cause.into() }).hint(SaveLetterheadAsPdfA {})
}

fn stream(pdf: &Document, id: ObjectId) -> Result<&Stream, Diagnostic> {
    pdf.get_object(id).and_then(Object::as_stream).map_err(unreadable)
}

fn is_named(dictionary: &Dictionary, key: &str, name: &str) -> bool {
    dictionary.get(key.as_bytes()).and_then(Object::as_name).is_ok_and(|found| found == name.as_bytes())
}

/// A form or a tiling pattern.
fn is_drawing(stream: &Stream) -> bool {
    is_named(&stream.dict, "Subtype", "Form") || stream.dict.has(b"PatternType")
}

#[derive(Default)]
struct Survey {
    seen: BTreeSet<ObjectId>,
    /// The bytes that further drawings may unpack to.
    room: usize,
    uses_cmyk: bool,
    uses_lzw: bool,
    unembedded: BTreeSet<String>,
    without_unicode: BTreeSet<String>,
}

impl Survey {
    fn tidy(&mut self, pdf: &mut Document, id: ObjectId, depth: usize) -> Result<(), Diagnostic> {
        if depth > DEEPEST {
            return Err(refusal(NestedTooDeeply { most: DEEPEST }));
        }
        let Some(object) = pdf.objects.get_mut(&id).filter(|_| self.seen.insert(id)) else { return Ok(()) };
        self.tidy_within(object);
        if self.uses_lzw {
            return Err(refusal(PackedWithLzw {}));
        }
        let mut used = Vec::new();
        references(object, &mut |found| used.extend(found.as_reference().ok()));
        used.into_iter().try_for_each(|id| self.tidy(pdf, id, depth + 1))
    }

    fn tidy_within(&mut self, object: &mut Object) {
        match object {
            Object::Name(name) => {
                self.uses_cmyk |= name == b"DeviceCMYK";
                self.uses_lzw |= name == b"LZWDecode";
            }
            Object::Array(items) => items.iter_mut().for_each(|item| self.tidy_within(item)),
            Object::Dictionary(dict) | Object::Stream(Stream { dict, .. }) => {
                for key in NEEDLESS {
                    dict.remove(key.as_bytes());
                }
                if is_named(dict, "Subtype", "CIDFontType2") && !dict.has(b"CIDToGIDMap") {
                    dict.set("CIDToGIDMap", "Identity");
                }
                // The other mode of overprinting is not allowed with a colour profile.
                if dict.has(b"OPM") {
                    dict.set("OPM", 0);
                }
                dict.iter_mut().for_each(|(_, value)| self.tidy_within(value));
            }
            _ => {}
        }
    }

    /// Notes the fonts and colours that it really uses, and leaves it with resources of its own and without tags.
    fn read_drawing(
        &mut self,
        pdf: &mut Document,
        id: ObjectId,
        page_resources: &Object,
    ) -> Result<(), Diagnostic> {
        let drawing = stream(pdf, id)?;
        let mut content = drawing.get_plain_content_with_limit(self.room).map_err(unreadable)?;
        self.room -= content.len();
        let resources = drawing.dict.get(b"Resources").unwrap_or(page_resources);
        let resources =
            pdf.dereference(resources).and_then(|(_, found)| found.as_dict()).map_err(unreadable)?.clone();

        let (mut font, mut saved, mut shown) = (None, Vec::new(), BTreeSet::new());
        for operation in Content::decode(&content).map_err(unreadable)?.operations {
            match operation.operator.as_str() {
                "Tf" => font = operation.operands.first().and_then(|name| name.as_name().ok()).map(Vec::from),
                "q" => saved.push(font.clone()),
                "Q" => font = saved.pop().flatten(),
                "Tj" | "TJ" | "'" | "\"" => shown.extend(font.clone()),
                "k" | "K" => self.uses_cmyk = true,
                _ => {}
            }
        }
        self.uses_cmyk |= content.windows(4).any(|four| four == b"CMYK");
        for name in shown {
            let font = pdf
                .get_dict_in_dict(&resources, b"Font")
                .and_then(|fonts| pdf.get_dict_in_dict(fonts, &name));
            self.judge_font(pdf, font.map_err(unreadable)?);
        }

        // Under another name, the letterhead's tag numbers are not taken for those of the page.
        for at in 0..content.len() {
            if content[at..].starts_with(b"/MCID") {
                content[at..][..5].copy_from_slice(b"/Mark");
            }
        }
        let mut dictionary = drawing.dict.clone();
        dictionary.remove(b"DecodeParms");
        dictionary.set("Resources", resources);
        pdf.objects.insert(id, deflated(dictionary, &content));
        Ok(())
    }

    fn judge_font(&mut self, pdf: &Document, font: &Dictionary) {
        let name = font.get_deref(b"BaseFont", pdf).and_then(Object::as_name).unwrap_or(b"?");
        let name = String::from_utf8_lossy(name).into_owned();
        let descendants = font.get_deref(b"DescendantFonts", pdf).and_then(Object::as_array).ok();
        let descendant = descendants.and_then(|fonts| pdf.dereference(fonts.first()?).ok()?.1.as_dict().ok());
        let descriptor = pdf.get_dict_in_dict(descendant.unwrap_or(font), b"FontDescriptor");
        let has_file =
            descriptor.is_ok_and(|descriptor| descriptor.iter().any(|(key, _)| key.starts_with(b"FontFile")));
        if !has_file && !is_named(font, "Subtype", "Type3") {
            self.unembedded.insert(name);
            return;
        }
        let names_its_glyphs = is_named(font, "Subtype", "Type1")
            || (is_named(font, "Subtype", "TrueType") && font.has(b"Encoding"));
        if !font.has(b"ToUnicode") && !names_its_glyphs {
            self.without_unicode.insert(name);
        }
    }
}

/// PDF/A wants to know what a colour looks like. The profile says so, and the colour's values stay as they are.
fn define_cmyk(pdf: &mut Document, drawing: ObjectId, profile: ObjectId) -> lopdf::Result<()> {
    let resources = pdf.get_object(drawing)?.as_stream()?.dict.get(b"Resources")?.as_dict()?;
    let mut spaces = pdf.get_dict_in_dict(resources, b"ColorSpace").cloned().unwrap_or_default();
    if !spaces.has(b"DefaultCMYK") {
        spaces.set("DefaultCMYK", vec!["ICCBased".into(), Object::Reference(profile)]);
    }
    pdf.get_object_mut(drawing)?
        .as_stream_mut()?
        .dict
        .get_mut(b"Resources")?
        .as_dict_mut()?
        .set("ColorSpace", spaces);
    Ok(())
}

messages! {
    LetterheadDoesNotConform { cause: Message } {
        en: "the letterhead cannot go into PDF/A and PDF/UA: {cause}";
        de: "Der Briefbogen lässt sich nicht in PDF/A und PDF/UA übernehmen: {cause}";
    }
    FontsNotEmbedded { fonts: Vec<String> } {
        en: "it uses fonts that it does not contain ({fonts}), so it may look different on another computer";
        de: "Er verwendet Schriften, die er nicht enthält ({fonts}), und kann auf einem anderen Rechner anders \
            aussehen";
    }
    FontsWithoutUnicode { fonts: Vec<String> } {
        en: "it does not say which characters these fonts show: {fonts}";
        de: "Er gibt nicht an, welche Zeichen diese Schriften darstellen: {fonts}";
    }
    PackedWithLzw {} {
        en: "it is compressed with LZW, which PDF/A forbids";
        de: "Er ist mit LZW komprimiert, was PDF/A nicht erlaubt";
    }
    NestedTooDeeply { most: usize } {
        en: "its parts are nested more than {most} deep";
        de: "Seine Teile sind mehr als {most} Ebenen tief verschachtelt";
    }
}
