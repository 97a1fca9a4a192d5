//! PDF/A-2a and PDF/UA-1 through Typst, which sees the templates, the logo and the document's data, and no other file.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, LazyLock};

use jiff::civil::Date;
use serde::Serialize;
use typst::diag::{FileError, FileResult, SourceDiagnostic};
use typst::foundations::{Bytes, Datetime, Duration, Smart};
use typst::syntax::{FileId, RootedPath, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Feature, Library, LibraryExt, World, WorldExt};
use typst_layout::PagedDocument;
use typst_pdf::{PdfOptions, PdfStandard, PdfStandards, Timestamp};

use super::shortcut::layout_like;
use super::{Assets, Image};
use crate::diagnostic::{Diagnostic, Outcome, Place, Report, Source};
use crate::document::Letterhead;
use crate::files::decode;
use crate::tariff::Tariff;

const DATA_FILE: &str = "document.json";
const ISSUER_FILE: &str = "issuer.json";

/// The extras give tables their row headers.
static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| {
    LazyHash::new(Library::builder().with_features([Feature::A11yExtras].into_iter().collect()).build())
});

pub struct Typesetter {
    book: LazyHash<FontBook>,
    fonts: Vec<Font>,
    sources: HashMap<FileId, typst::syntax::Source>,
    files: HashMap<FileId, Bytes>,
    /// Where the tariff names each image.
    image_places: Vec<(&'static str, Place)>,
    /// The user's texts, to show where a character without a font comes from.
    texts: Vec<Arc<Source>>,
}

struct Job<'a> {
    typesetter: &'a Typesetter,
    main: FileId,
    data: (FileId, Bytes),
}

fn file_id(name: &str) -> Result<FileId, Diagnostic> {
    let path = VirtualPath::new(name)
        .map_err(|_| Diagnostic::error(format!("templates/{name} has a name that Typst cannot use")))?;
    Ok(RootedPath::new(VirtualRoot::Project, path).intern())
}

fn json(model: &impl Serialize) -> Result<String, Diagnostic> {
    serde_json::to_string(model).map_err(|error| Diagnostic::error(error.to_string()))
}

impl Typesetter {
    pub fn new(assets: &Assets, images: &[(&'static str, Option<&Image>)], tariff: &Tariff) -> Outcome<Self> {
        let mut fonts = Vec::new();
        for (name, bytes) in assets.fonts.iter().filter(|(name, _)| !name.to_lowercase().ends_with(".woff2"))
        {
            let before = fonts.len();
            fonts.extend(Font::iter(Bytes::new(bytes.clone())));
            if fonts.len() == before {
                return Err(Diagnostic::error(format!("fonts/{name} is not a usable font"))
                    .hint("replace or remove the file")
                    .into());
            }
        }
        let (mut sources, mut files) = (HashMap::new(), HashMap::new());
        for (name, bytes) in &assets.templates {
            let id = file_id(name)?;
            sources.extend(
                name.ends_with(".typ")
                    .then(|| (id, typst::syntax::Source::new(id, decode(bytes).into_owned()))),
            );
            files.insert(id, Bytes::new(bytes.clone()));
        }
        for (name, image) in images {
            files.insert(
                file_id(name)?,
                Bytes::new(image.map(|image| image.bytes.clone()).unwrap_or_default()),
            );
        }
        let issuer = tariff.issuer.as_ref().map(Letterhead::new);
        files.insert(file_id(ISSUER_FILE)?, Bytes::from_string(json(&issuer)?));
        let image_places =
            images.iter().filter_map(|(name, image)| Some((*name, (*image)?.place.clone()))).collect();
        let book = LazyHash::new(FontBook::from_fonts(&fonts));
        Ok(Self { book, fonts, sources, files, image_places, texts: tariff.texts() })
    }

    /// Whether a template can read these bytes from a file that is the same in all documents.
    pub fn serves(&self, bytes: &Bytes) -> bool {
        self.files.values().any(|file| file == bytes)
    }

    /// The characters of `text` that no font can print.
    pub fn unprintable(&self, text: &str) -> BTreeSet<char> {
        let is_layout =
            |c: char| matches!(c, ' '..='~' | '\n' | '\t' | '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}');
        text.chars()
            .filter(|&c| {
                !is_layout(c)
                    && (c.is_control()
                        || !self.fonts.iter().any(|font| font.info().coverage.contains(c.into())))
            })
            .collect()
    }

    pub fn pdf(&self, template: &str, document: &impl Serialize, date: Date) -> Outcome<Vec<u8>> {
        let pdf = self.typeset(template, document, None, |pages| export(pages, date));
        trim_cache();
        pdf
    }

    /// Lays `document` out, and hands the pages to `finish`. `similar` only saves time.
    pub fn typeset<T>(
        &self,
        template: &str,
        document: &impl Serialize,
        similar: Option<&PagedDocument>,
        finish: impl FnOnce(&PagedDocument) -> typst::diag::SourceResult<T>,
    ) -> Outcome<T> {
        let data = json(document)?;
        Report::all(
            self.unprintable(&data).into_iter().map(|character| Err::<(), _>(self.lacks(character))),
        )?;
        let job = Job {
            typesetter: self,
            main: file_id(template)?,
            data: (file_id(DATA_FILE)?, Bytes::from_string(data)),
        };
        let pages = similar.and_then(|similar| layout_like(&job, similar));
        let pages = pages.map_or_else(|| typst::compile(&job).output, Ok);
        pages.and_then(|pages| finish(&pages)).map_err(|faults| {
            let mut report = Report::default();
            faults.iter().for_each(|fault| report.push(job.diagnostic(fault)));
            report
        })
    }

    fn lacks(&self, character: char) -> Diagnostic {
        let fault = Diagnostic::error(format!(
            "no font has the character `{}` (U+{:04X})",
            character.escape_debug(),
            u32::from(character)
        ));
        let place = self.texts.iter().find_map(|source| {
            source.text.find(character).map(|at| Place::new(source, at..at + character.len_utf8()))
        });
        place.iter().fold(fault, Diagnostic::at).hint("replace it, or put a font that has it into fonts/")
    }
}

/// Typst keeps all it has computed unless told otherwise. This keeps what was used since the last call.
pub fn trim_cache() {
    typst::comemo::evict(1);
}

/// The date comes from the tariff and not from the clock, so the same input gives the same bytes.
pub fn export(pages: &PagedDocument, date: Date) -> typst::diag::SourceResult<Vec<u8>> {
    let options = PdfOptions {
        creator: Smart::Custom(Some(format!("preisblatt {}", env!("CARGO_PKG_VERSION")))),
        timestamp: Datetime::from_ymd_hms(date.year().into(), date.month() as u8, date.day() as u8, 0, 0, 0)
            .map(Timestamp::new_utc),
        standards: PdfStandards::new(&[PdfStandard::A_2a, PdfStandard::Ua_1])
            .expect("both standards fit PDF 1.7"),
        ..PdfOptions::default()
    };
    typst_pdf::pdf(pages, &options)
}

/// For a part of a page, whose tags are those of the page.
pub fn export_untagged(pages: &PagedDocument) -> typst::diag::SourceResult<Vec<u8>> {
    let options = PdfOptions {
        timestamp: Datetime::from_ymd(2000, 1, 1).map(Timestamp::new_utc),
        standards: PdfStandards::new(&[PdfStandard::A_2u]).expect("one standard has no conflict"),
        tagged: false,
        ..PdfOptions::default()
    };
    typst_pdf::pdf(pages, &options)
}

impl Job<'_> {
    fn diagnostic(&self, fault: &SourceDiagnostic) -> Diagnostic {
        let in_template = fault.span.id().and_then(|id| {
            let source = Source {
                name: format!("templates/{}", id.vpath().get_without_slash()),
                text: self.source(id).ok()?.text().to_owned(),
            };
            Some(Place::new(&Arc::new(source), self.range(fault.span)?))
        });
        let is_meant = |name: &str| in_template.as_ref().is_some_and(|place| place.lines().contains(name));
        let places = self
            .typesetter
            .image_places
            .iter()
            .filter(|(name, _)| is_meant(name))
            .map(|(_, place)| place)
            .chain(&in_template);
        let diagnostic = places.fold(Diagnostic::error(fault.message.as_str()), Diagnostic::at);
        let for_images =
            fault.message.contains("CMYK").then_some("save the logo and the signature with RGB colours");
        let diagnostic = for_images.into_iter().fold(diagnostic, Diagnostic::hint);
        fault.hints.iter().fold(diagnostic, |diagnostic, hint| diagnostic.hint(hint.v.as_str()))
    }
}

impl World for Job<'_> {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.typesetter.book
    }

    fn main(&self) -> FileId {
        self.main
    }

    fn source(&self, id: FileId) -> FileResult<typst::syntax::Source> {
        self.typesetter.sources.get(&id).cloned().ok_or_else(|| absent(id))
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        let (data_id, data) = &self.data;
        if id == *data_id {
            Ok(data.clone())
        } else {
            self.typesetter.files.get(&id).cloned().ok_or_else(|| absent(id))
        }
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.typesetter.fonts.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}

fn absent(id: FileId) -> FileError {
    match id.root() {
        VirtualRoot::Project => {
            FileError::NotFound(format!("templates/{}", id.vpath().get_without_slash()).into())
        }
        _ => FileError::Other(Some(
            "packages are not downloaded; copy the package's files into templates/".into(),
        )),
    }
}
