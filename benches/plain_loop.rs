//! A peer for `run.py letters`: Typst in one process, compiling and exporting each whole letter.
//!
//! Arguments: the folder with `main.typ` and `<n>.json`, the font folder, and the count. Prints seconds a letter.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use typst::diag::{FileError, FileResult};
use typst::foundations::{Bytes, Datetime, Duration, IntoValue};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Feature, Library, LibraryExt, World};
use typst_pdf::{PdfOptions, PdfStandard, PdfStandards, Timestamp};

struct Plain {
    library: LazyHash<Library>,
    book: LazyHash<FontBook>,
    fonts: Vec<Font>,
    sources: HashMap<FileId, Source>,
    files: HashMap<FileId, Bytes>,
}

fn id(name: &str) -> FileId {
    RootedPath::new(VirtualRoot::Project, VirtualPath::new(name).unwrap()).intern()
}

fn files_in(folder: &str) -> impl Iterator<Item = (String, Bytes)> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.filter_map(|entry| {
        Some((entry.file_name().into_string().ok()?, Bytes::new(fs::read(entry.path()).ok()?)))
    })
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, fonts, count] = arguments.as_slice() else {
        return eprintln!("run this through benches/run.py");
    };
    let fonts: Vec<Font> = files_in(fonts).flat_map(|(_, bytes)| Font::iter(bytes)).collect();
    let source =
        |(name, bytes): (String, Bytes)| (id(&name), Source::new(id(&name), bytes.as_str().unwrap().into()));
    let inputs = [("letter".into(), "letter.json".into_value())].into_iter().collect();
    let mut world = Plain {
        library: LazyHash::new(
            Library::builder()
                .with_inputs(inputs)
                .with_features([Feature::A11yExtras].into_iter().collect())
                .build(),
        ),
        book: LazyHash::new(FontBook::from_fonts(&fonts)),
        fonts,
        sources: files_in(folder).filter(|(name, _)| name.ends_with(".typ")).map(source).collect(),
        files: files_in(folder).map(|(name, bytes)| (id(&name), bytes)).collect(),
    };
    let options = PdfOptions {
        standards: PdfStandards::new(&[PdfStandard::A_2a, PdfStandard::Ua_1]).unwrap(),
        timestamp: Datetime::from_ymd(2026, 1, 1).map(Timestamp::new_utc),
        ..PdfOptions::default()
    };
    let count: u32 = count.parse().unwrap();
    let mut start = std::time::Instant::now();
    for number in 0..count {
        world.files.insert(id("letter.json"), world.files[&id(&format!("{number}.json"))].clone());
        let pages = typst::compile(&world).output.unwrap();
        fs::write(Path::new(folder).join(format!("{number}.pdf")), typst_pdf::pdf(&pages, &options).unwrap())
            .unwrap();
        typst::comemo::evict(4);
        // The first letter fills the cache, and is not counted against the peer.
        if number == 0 {
            start = std::time::Instant::now();
        }
    }
    println!("{}", (start.elapsed() / (count - 1).max(1)).as_secs_f64());
}

impl World for Plain {
    fn library(&self) -> &LazyHash<Library> {
        &self.library
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.book
    }

    fn main(&self) -> FileId {
        id("main.typ")
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        self.sources.get(&id).cloned().ok_or(FileError::AccessDenied)
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        self.files.get(&id).cloned().ok_or(FileError::AccessDenied)
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}
