//! All that Typst does, from data to an exported PDF. Orders and results are plain data, so that a sandbox can do it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use typst::diag::SourceResult;
use typst::foundations::Smart;
use typst::model::{Document as _, DocumentInfo};
use typst_layout::{Page, PagedDocument};

use super::drawings::{Drawing, Drawings};
use super::paper::{Intrusion, find_intrusion};
use super::pdf::{export, export_untagged};
use super::typesetter::{Fault, Materials, Typesetter};
use super::window::Window;
use crate::sandbox::{Blob, Service};
use crate::tariff::paper::Zone;

pub const SHEET: &str = "preisblatt.typ";
pub const LETTER: &str = "brief.typ";
const GLYPHS: &str = "glyphs.typ";
/// Trimming the cache holds up all other jobs.
const LETTERS_BETWEEN_TRIMS: usize = 16;

pub struct Press {
    pub typesetter: Typesetter,
    zones: Vec<Zone>,
    drawings: Drawings,
    primer: OnceLock<SourceResult<Page>>,
    /// The layout of each letter starts from this one's page numbers.
    model: OnceLock<Option<PagedDocument>>,
    letters: AtomicUsize,
}

/// All data is JSON.
#[derive(Serialize, Deserialize)]
pub enum Order {
    Sheet {
        data: String,
        date: Date,
    },
    /// Only measures the address of a letter.
    Window {
        data: String,
    },
    /// The PDF starts with a page that is to be dropped. `model` is the same for all letters of a run.
    Letter {
        data: String,
        model: Option<String>,
        date: Date,
    },
    /// The same for many letters in one PDF without tags.
    Batch {
        data: Vec<String>,
        model: Option<String>,
    },
}

#[derive(Default, Serialize, Deserialize)]
pub struct Product {
    pub pdf: Blob,
    /// What the PDF shows only a stand-in for.
    pub drawings: Vec<Drawing>,
    /// Of each letter.
    pub page_counts: Vec<usize>,
    pub window: Option<Window>,
    pub intrusion: Option<Intrusion>,
}

impl Order {
    pub fn template(&self) -> &'static str {
        if matches!(self, Self::Sheet { .. }) { SHEET } else { LETTER }
    }

    pub fn data(&self) -> &[String] {
        match self {
            Self::Batch { data, .. } => data,
            Self::Sheet { data, .. } | Self::Window { data } | Self::Letter { data, .. } => {
                std::slice::from_ref(data)
            }
        }
    }
}

impl Service for Press {
    const NAME: &'static str = "press";
    const SECONDS: usize = 5;
    type Setup = Materials;
    type Question = Order;
    type Answer = Result<Product, Vec<Fault>>;

    fn new(materials: &Materials) -> Self {
        Self {
            typesetter: Typesetter::new(materials),
            zones: materials.zones.clone(),
            drawings: Drawings::default(),
            primer: OnceLock::new(),
            model: OnceLock::new(),
            letters: AtomicUsize::new(0),
        }
    }

    fn answer(&self, order: &Order) -> Self::Answer {
        let product = match order {
            Order::Sheet { data, date } => self.sheet(data, *date),
            Order::Window { data } => self.window(data),
            Order::Letter { data, model, date } => self.letter(data, model.as_deref(), *date),
            Order::Batch { data, model } => self.batch(data, model.as_deref()),
        };
        product.map_err(|errors| errors.iter().map(|error| self.typesetter.fault(error)).collect())
    }
}

impl Press {
    fn sheet(&self, data: &str, date: Date) -> SourceResult<Product> {
        let product = self.typesetter.layout(SHEET, data, None).and_then(|sheet| {
            let intrusion = find_intrusion(sheet.pages(), &self.zones, false);
            Ok(Product { pdf: export(&sheet, date, Smart::Auto)?.into(), intrusion, ..Product::default() })
        });
        trim_cache();
        product
    }

    fn window(&self, data: &str) -> SourceResult<Product> {
        let letter = self.typesetter.layout(LETTER, data, None)?;
        Ok(Product {
            window: letter.pages().iter().find_map(|page| Window::on(&page.frame)),
            ..Product::default()
        })
    }

    fn letter(&self, data: &str, model: Option<&str>, date: Date) -> SourceResult<Product> {
        let (mut pages, mut product) = (vec![self.primer()?], Product::default());
        let info = self.append_letter(data, model, &mut pages, &mut product)?;
        // All letters have one title and author, so an archive would take them for versions of one file.
        let identity = Smart::Custom(data.to_owned());
        product.pdf = export(&PagedDocument::new(pages.into(), info), date, identity)?.into();
        Ok(product)
    }

    fn batch(&self, letters: &[String], model: Option<&str>) -> SourceResult<Product> {
        let (mut pages, mut product) = (vec![self.primer()?], Product::default());
        for data in letters {
            self.append_letter(data, model, &mut pages, &mut product)?;
        }
        product.pdf = export_untagged(&PagedDocument::new(pages.into(), DocumentInfo::default()))?.into();
        Ok(product)
    }

    fn append_letter(
        &self,
        data: &str,
        model: Option<&str>,
        pages: &mut Vec<Page>,
        product: &mut Product,
    ) -> SourceResult<DocumentInfo> {
        if self.letters.fetch_add(1, Ordering::Relaxed).is_multiple_of(LETTERS_BETWEEN_TRIMS) {
            trim_cache();
        }
        let model = model.and_then(|data| {
            self.model.get_or_init(|| self.typesetter.layout(LETTER, data, None).ok()).as_ref()
        });
        let letter = self.typesetter.layout(LETTER, data, model)?;
        if product.intrusion.is_none() {
            product.intrusion = find_intrusion(letter.pages(), &self.zones, true);
        }
        product.page_counts.push(letter.pages().len());
        for page in letter.pages() {
            let mut page = page.clone();
            self.drawings.take_out(&self.typesetter, &mut page.frame, &mut product.drawings)?;
            pages.push(page);
        }
        Ok(letter.info().clone())
    }

    /// A page of the usual glyphs. Exported before each letter and then dropped, it gives all letters the same font
    /// subsets, which Typst then makes once and a print file stores once.
    fn primer(&self) -> SourceResult<Page> {
        let first_page = || Ok(self.typesetter.layout(GLYPHS, "null", None)?.pages()[0].clone());
        self.primer.get_or_init(first_page).clone()
    }
}

/// Typst keeps all it has computed unless told otherwise. This keeps what was used since the last call.
fn trim_cache() {
    typst::comemo::evict(1);
}
