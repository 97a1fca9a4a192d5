//! Typst's world: the templates, the images and the document's data, and no other file.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use typst::diag::{FileError, FileResult, SourceDiagnostic, SourceResult};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Feature, Library, LibraryExt, World, WorldExt};
use typst_layout::PagedDocument;

use super::Assets;
use super::fonts::Fonts;
use super::shortcut::layout_like;
use crate::files::decode;
use crate::sandbox::{Blob, shortened};
use crate::tariff::paper::Zone;

const DATA_FILE: &str = "document.json";

/// The extras give tables their row headers.
static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| {
    LazyHash::new(Library::builder().with_features([Feature::A11yExtras].into_iter().collect()).build())
});

/// What the documents of a tariff are made from, besides what is compiled in.
#[derive(Default, Serialize, Deserialize)]
pub struct Materials {
    /// The user's templates and fonts, by their paths in the project.
    pub own_files: BTreeMap<String, Blob>,
    /// Images and settings, by the names that templates read them under.
    pub served: BTreeMap<String, Blob>,
    pub house_font: Option<String>,
    pub zones: Vec<Zone>,
}

pub struct Typesetter {
    pub fonts: Fonts,
    sources: HashMap<FileId, Source>,
    files: HashMap<FileId, Bytes>,
}

/// An error in Typst's own words.
#[derive(Clone, Serialize, Deserialize)]
pub struct Fault {
    pub message: String,
    pub hints: Vec<String>,
    /// The template, and the stretch of it.
    pub place: Option<(String, Range<usize>)>,
}

struct Job<'a> {
    typesetter: &'a Typesetter,
    main: FileId,
    data: Bytes,
}

/// `None` for a name that Typst cannot use.
pub fn file_id(name: &str) -> Option<FileId> {
    Some(RootedPath::new(VirtualRoot::Project, VirtualPath::new(name).ok()?).intern())
}

impl Typesetter {
    pub fn new(materials: &Materials) -> Self {
        let assets = Assets::with(&materials.own_files);
        let (mut sources, mut files) = (HashMap::new(), HashMap::new());
        for (name, bytes) in &assets.templates {
            let Some(id) = file_id(name) else { continue };
            if name.ends_with(".typ") {
                sources.insert(id, Source::new(id, decode(bytes).into_owned()));
            }
            files.insert(id, Bytes::new(bytes.clone()));
        }
        for (name, bytes) in &materials.served {
            files.insert(file_id(name).expect("our own names are plain"), Bytes::new(bytes.clone()));
        }
        Self { fonts: Fonts::new(&assets, materials.house_font.as_deref()), sources, files }
    }

    /// Whether a template can read these bytes from a file that is the same in all documents.
    pub fn serves(&self, bytes: &Bytes) -> bool {
        self.files.values().any(|file| file == bytes)
    }

    /// Lays out `template` with the JSON in `data`. `similar` only saves time.
    pub fn layout(
        &self,
        template: &str,
        data: &str,
        similar: Option<&PagedDocument>,
    ) -> SourceResult<PagedDocument> {
        let job = self.job(template, data);
        match similar.and_then(|similar| layout_like(&job, similar)) {
            Some(pages) => Ok(pages),
            None => typst::compile(&job).output,
        }
    }

    pub fn fault(&self, error: &SourceDiagnostic) -> Fault {
        let name = error.span.id().map(|id| id.vpath().get_without_slash().to_owned());
        Fault {
            message: shortened(&error.message),
            hints: error.hints.iter().map(|hint| shortened(&hint.v)).collect(),
            place: name.zip(self.job(DATA_FILE, "").range(error.span)),
        }
    }

    fn job(&self, template: &str, data: &str) -> Job<'_> {
        let main = file_id(template).expect("our own names are plain");
        Job { typesetter: self, main, data: Bytes::from_string(data.to_owned()) }
    }
}

impl World for Job<'_> {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.typesetter.fonts.book
    }

    fn main(&self) -> FileId {
        self.main
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        self.typesetter.sources.get(&id).cloned().ok_or_else(|| absent(id))
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        if Some(id) == file_id(DATA_FILE) {
            return Ok(self.data.clone());
        }
        self.typesetter.files.get(&id).cloned().ok_or_else(|| absent(id))
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.typesetter.fonts.faces.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}

/// These become part of Typst's own sentence.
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
