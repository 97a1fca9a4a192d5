//! The pages of a user's PDF as forms.

use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, dictionary};

use super::POINTS_A_MILLIMETRE;
use super::conformance::{MOST_UNPACKED_BYTES, make_conform};
use crate::diagnostic::Diagnostic;
use crate::message::messages;
use crate::render::binding::form::Form;
use crate::render::binding::writer::deflated;
use crate::tariff::paper::{A4_HEIGHT, A4_WIDTH};

const TOLERANCE_MM: f64 = 2.0;

/// One or two.
pub fn pages(bytes: &[u8]) -> Result<Vec<Form>, Diagnostic> {
    let options = LoadOptions { max_decompressed_size: Some(MOST_UNPACKED_BYTES), ..LoadOptions::default() };
    let pdf = Document::load_mem_with_options(bytes, options).map_err(unreadable)?;
    if pdf.is_encrypted() {
        return Err(Diagnostic::error(LetterheadIsLocked {}).hint(SaveLetterheadAsPdfA {}));
    }
    if has_hidden_layers(&pdf) {
        return Err(Diagnostic::error(LetterheadHasHiddenLayers {}).hint(FlattenLetterhead {}));
    }
    let pages: Vec<ObjectId> = pdf.page_iter().collect();
    if !(1..=2).contains(&pages.len()) {
        return Err(
            Diagnostic::error(LetterheadPageCount { pages: pages.len() }).hint(KeepTwoLetterheadPages {})
        );
    }
    pages.into_iter().map(|page| form_of(pdf.clone(), page)).collect()
}

pub fn unreadable(error: lopdf::Error) -> Diagnostic {
    Diagnostic::error(LetterheadUnreadable { cause: error.to_string() }).hint(SaveLetterheadAsPdfA {})
}

fn form_of(mut pdf: Document, page: ObjectId) -> Result<Form, Diagnostic> {
    let [left, bottom, right, top] =
        trimmed_bounds(&pdf, page).ok_or_else(|| Diagnostic::error(LetterheadHasNoSize {}))?;
    let [width, height] = [right - left, top - bottom].map(|side| f64::from(side) / POINTS_A_MILLIMETRE);
    if (width - A4_WIDTH).abs() > TOLERANCE_MM || (height - A4_HEIGHT).abs() > TOLERANCE_MM {
        let fault = LetterheadIsNotA4 { width: width.round() as i64, height: height.round() as i64 };
        return Err(Diagnostic::error(fault).hint(SaveLetterheadAsA4 {}));
    }
    if inherited(&pdf, page, "Rotate")
        .and_then(|angle| angle.as_i64().ok())
        .is_some_and(|angle| angle % 360 != 0)
    {
        return Err(Diagnostic::error(LetterheadIsRotated {}).hint(SaveLetterheadAsA4 {}));
    }
    let is_printed =
        |annotation: &&Dictionary| annotation.get(b"Subtype").is_ok_and(|kind| *kind != "Link".into());
    if pdf.get_page_annotations(page).unwrap_or_default().iter().any(is_printed) {
        return Err(Diagnostic::error(LetterheadHasAnnotations {}).hint(FlattenLetterhead {}));
    }

    let mut content = Vec::new();
    for part in pdf.get_page_contents(page) {
        let room = MOST_UNPACKED_BYTES.saturating_sub(content.len());
        let stream = pdf.get_object(part).and_then(Object::as_stream).map_err(unreadable)?;
        content.extend(stream.get_plain_content_with_limit(room).map_err(unreadable)?);
        content.push(b'\n');
    }
    let resources = inherited(&pdf, page, "Resources").cloned().unwrap_or_else(|| Dictionary::new().into());
    let form = dictionary! {
        "Type" => "XObject",
        "Subtype" => "Form",
        "BBox" => [left, bottom, right, top].map(Object::from).to_vec(),
        "Matrix" => [1.0, 0.0, 0.0, 1.0, 0.0 - left, 0.0 - bottom].map(Object::from).to_vec(),
        "Resources" => resources,
    };
    let id = pdf.add_object(deflated(form, &content));
    make_conform(&mut pdf, id)?;
    Ok(Form::new(pdf, id))
}

/// Without the bleed that a designer adds for the print shop.
fn trimmed_bounds(pdf: &Document, page: ObjectId) -> Option<[f32; 4]> {
    let bounds = ["TrimBox", "CropBox", "MediaBox"].iter().find_map(|key| inherited(pdf, page, key))?;
    let numbers =
        bounds.as_array().ok()?.iter().map(|number| pdf.dereference(number).ok()?.1.as_float().ok());
    let [x1, y1, x2, y2]: [f32; 4] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    Some([x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)])
}

fn inherited<'p>(pdf: &'p Document, page: ObjectId, key: &str) -> Option<&'p Object> {
    const DEEPEST_TREE: usize = 50;
    let ancestors = std::iter::successors(pdf.get_dictionary(page).ok(), |node| {
        pdf.get_dict_in_dict(node, b"Parent").ok()
    });
    ancestors.take(DEEPEST_TREE).find_map(|node| node.get_deref(key.as_bytes(), pdf).ok())
}

/// They would show, since the list of layers stays behind.
fn has_hidden_layers(pdf: &Document) -> bool {
    let layers = pdf.catalog().and_then(|catalog| pdf.get_dict_in_dict(catalog, b"OCProperties"));
    let hidden =
        layers.and_then(|layers| pdf.get_dict_in_dict(layers, b"D")?.get_deref(b"OFF", pdf)?.as_array());
    hidden.is_ok_and(|hidden| !hidden.is_empty())
}

messages! {
    LetterheadUnreadable { cause: String } {
        en: "the letterhead cannot be read as a PDF ({cause})";
        de: "Der Briefbogen lässt sich nicht als PDF lesen ({cause})";
    }
    LetterheadIsLocked {} {
        en: "the letterhead is protected by a password, which PDF/A forbids";
        de: "Der Briefbogen ist mit einem Kennwort geschützt, was PDF/A nicht erlaubt";
    }
    SaveLetterheadAsPdfA {} {
        en: "save it again as PDF/A; in Word that is Save As, PDF, Options, \"PDF/A compliant\"";
        de: "Speichern Sie ihn erneut als PDF/A, in Word unter „Speichern unter“, „PDF“, „Optionen“, \
             „PDF/A-kompatibel“.";
    }
    LetterheadHasHiddenLayers {} {
        en: "the letterhead has hidden layers, which would show in the documents";
        de: "Der Briefbogen hat ausgeblendete Ebenen, die in den Dokumenten sichtbar würden";
    }
    LetterheadHasAnnotations {} {
        en: "the letterhead has comments, stamps or form fields, which would be missing in the documents";
        de: "Der Briefbogen hat Kommentare, Stempel oder Formularfelder, die in den Dokumenten fehlen würden";
    }
    FlattenLetterhead {} {
        en: "remove them, or print the letterhead to a new PDF file";
        de: "Entfernen Sie diese, oder drucken Sie den Briefbogen in eine neue PDF-Datei.";
    }
    LetterheadPageCount { pages: usize } {
        en: "the letterhead has {pages} pages";
        de: "Der Briefbogen hat {pages} Seiten";
    }
    KeepTwoLetterheadPages {} {
        en: "keep the first page, and at most one more for the following pages";
        de: "Behalten Sie die erste Seite und höchstens eine weitere für die Folgeseiten.";
    }
    LetterheadHasNoSize {} {
        en: "the letterhead does not state the size of its page";
        de: "Der Briefbogen nennt die Größe seiner Seite nicht";
    }
    LetterheadIsNotA4 { width: i64, height: i64 } {
        en: "the letterhead measures {width} × {height} mm, and the documents are A4, 210 × 297 mm";
        de: "Der Briefbogen misst {width} × {height} mm, die Dokumente haben A4 mit 210 × 297 mm";
    }
    LetterheadIsRotated {} {
        en: "the letterhead's page is rotated";
        de: "Die Seite des Briefbogens ist gedreht";
    }
    SaveLetterheadAsA4 {} {
        en: "save it as an upright A4 page without crop marks";
        de: "Speichern Sie ihn als A4-Seite im Hochformat und ohne Schnittmarken.";
    }
}
