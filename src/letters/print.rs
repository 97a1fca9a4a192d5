//! The print files of a run, and the list of their pages.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::envelopes::in_postal_order;
use super::names::{PAGE_LIST, PRINT_FOLDER};
use super::{LetterKind, Plan, Planned, Run, workers};
use crate::diagnostic::Outcome;
use crate::files::table::write_csv;
use crate::files::{cannot_read, replace_together};
use crate::render::{LetterPress, Pages, PrintFile};
use crate::tariff::paper::Imposition;

const PAGE_LIST_COLUMNS: [&str; 9] = [
    "print_file",
    "envelope",
    "id",
    "first_page",
    "last_page",
    "letter_pages",
    "enclosure_first_page",
    "enclosure_pages",
    "sheets",
];
/// Fixed, so that the files do not depend on the number of jobs.
const ENVELOPES_IN_AN_EXPORT: usize = 32;

/// How letters are laid on sheets and shared out among files. An envelope is never parted.
#[derive(Clone, Copy)]
pub struct PrintLayout {
    pub imposition: Imposition,
    pub letters_in_a_file: NonZeroUsize,
    pub sheets_in_a_file: Option<NonZeroUsize>,
    /// Envelopes with different numbers of sheets go to different files.
    pub by_sheets: bool,
}

pub struct Printed {
    pub files: usize,
    /// Of each letter with its enclosure, by its row in the list.
    pages: BTreeMap<usize, usize>,
}

impl Printed {
    pub fn pages_of<F>(&self, planned: &Planned<F>) -> usize {
        self.pages[&planned.index]
    }
}

/// One letter, ready to be printed.
struct Item<'p> {
    row: usize,
    id: &'p str,
    pages: Pages,
    enclosure_pages: usize,
}

type Envelope<'p> = Vec<Item<'p>>;

impl<K: LetterKind> Run<'_, K> {
    /// From the letters' own files in `folder`.
    pub fn print_written(
        &self,
        plan: &Plan<K::Figures>,
        folder: &Path,
        layout: PrintLayout,
    ) -> Outcome<Printed> {
        self.print(plan, folder, layout, 1, |letters| {
            let read = |planned: &&Planned<K::Figures>| {
                let file = folder.join(&planned.file);
                Ok(Pages::of_file(&std::fs::read(&file).map_err(|cause| cannot_read(&file, &cause))?)?)
            };
            letters.iter().map(read).collect()
        })
    }

    /// Without making a file for each letter.
    pub(super) fn print_directly(
        &self,
        plan: &Plan<K::Figures>,
        folder: &Path,
        layout: PrintLayout,
    ) -> Outcome<Printed> {
        self.print(plan, folder, layout, ENVELOPES_IN_AN_EXPORT, |letters| {
            let letters: Result<Vec<_>, _> = letters.iter().map(|planned| self.data(planned)).collect();
            self.press.pages(&letters?)
        })
    }

    /// Jobs get the pages of `batch_size` envelopes at a time, and hand them to one printer.
    fn print(
        &self,
        plan: &Plan<K::Figures>,
        folder: &Path,
        layout: PrintLayout,
        batch_size: usize,
        pages_of: impl Fn(&[&Planned<K::Figures>]) -> Outcome<Vec<Pages>> + Sync,
    ) -> Outcome<Printed> {
        let envelopes = in_postal_order(&plan.letters);
        let batches: Vec<_> = envelopes.chunks(batch_size).enumerate().collect();
        let printer = Mutex::new(Printer::new(&self.press, folder, layout));
        workers::map(&batches, self.jobs, workers::PrintingStep {}, |&(number, batch)| {
            let mut pages = pages_of(&batch.concat())?.into_iter();
            let mut envelopes = Vec::new();
            for letters in batch {
                let items = letters.iter().zip(pages.by_ref()).map(|(planned, pages)| Item {
                    row: planned.index,
                    id: &planned.id,
                    enclosure_pages: if pages.encloses { self.press.enclosure_pages() } else { 0 },
                    pages,
                });
                envelopes.push(items.collect());
            }
            printer.lock().unwrap_or_else(PoisonError::into_inner).receive(number, envelopes)
        })?;
        printer.into_inner().unwrap_or_else(PoisonError::into_inner).finish()
    }
}

struct Printer<'a> {
    press: &'a LetterPress<'a>,
    folder: &'a Path,
    layout: PrintLayout,
    next_batch: usize,
    /// Batches that were ready before their turn.
    early: BTreeMap<usize, Vec<Envelope<'a>>>,
    /// By the sheets of their envelopes, where that parts them.
    open: BTreeMap<Option<usize>, OpenFile<'a>>,
    envelopes: usize,
    /// As CSV, which takes a tenth of the memory of its cells.
    page_list: String,
    printed: Printed,
}

struct OpenFile<'a> {
    number: usize,
    pdf: PrintFile<'a>,
    letters: usize,
    sheets: usize,
}

impl<'a> Printer<'a> {
    fn new(press: &'a LetterPress<'a>, folder: &'a Path, layout: PrintLayout) -> Self {
        Self {
            press,
            folder,
            layout,
            next_batch: 0,
            early: BTreeMap::new(),
            open: BTreeMap::new(),
            envelopes: 0,
            page_list: write_csv([PAGE_LIST_COLUMNS.map(String::from).to_vec()], b','),
            printed: Printed { files: 0, pages: BTreeMap::new() },
        }
    }

    fn receive(&mut self, number: usize, batch: Vec<Envelope<'a>>) -> Outcome<()> {
        self.early.insert(number, batch);
        while let Some(batch) = self.early.remove(&self.next_batch) {
            batch.iter().try_for_each(|envelope| self.print(envelope))?;
            self.next_batch += 1;
        }
        Ok(())
    }

    fn print(&mut self, envelope: &Envelope) -> Outcome<()> {
        let imposition = self.layout.imposition;
        let sheets_of = |item: &Item| imposition.sheets(item.pages.count(), item.enclosure_pages);
        let sheets = envelope.iter().map(sheets_of).sum();
        let class = self.layout.by_sheets.then_some(sheets);
        let mut file = self.file_with_room(class, envelope.len(), sheets)?;
        self.envelopes += 1;
        for item in envelope {
            let first_page = file.pdf.page_count() + 1;
            file.pdf.add(&item.pages)?;
            let enclosure_start = first_page + imposition.pages_before_enclosure(item.pages.count());
            let row = vec![
                file_name(class, file.number),
                self.envelopes.to_string(),
                item.id.to_owned(),
                first_page.to_string(),
                file.pdf.page_count().to_string(),
                item.pages.count().to_string(),
                if item.enclosure_pages > 0 { enclosure_start.to_string() } else { String::new() },
                item.enclosure_pages.to_string(),
                sheets_of(item).to_string(),
            ];
            self.page_list += &write_csv([row], b',');
            self.printed.pages.insert(item.row, item.pages.count() + item.enclosure_pages);
        }
        file.letters += envelope.len();
        file.sheets += sheets;
        self.open.insert(class, file);
        Ok(())
    }

    /// The open file of that class, or else the next.
    fn file_with_room(
        &mut self,
        class: Option<usize>,
        letters: usize,
        sheets: usize,
    ) -> Outcome<OpenFile<'a>> {
        let mut number = 1;
        if let Some(file) = self.open.remove(&class) {
            let has_room = file.letters + letters <= self.layout.letters_in_a_file.get()
                && self.layout.sheets_in_a_file.is_none_or(|most| file.sheets + sheets <= most.get());
            if has_room {
                return Ok(file);
            }
            number = file.number + 1;
            self.close(class, file)?;
        }
        Ok(OpenFile { number, pdf: self.press.print_file(self.layout.imposition)?, letters: 0, sheets: 0 })
    }

    fn close(&mut self, class: Option<usize>, file: OpenFile) -> Outcome<()> {
        self.printed.files += 1;
        Ok(replace_together(&[(
            self.folder.join(PRINT_FOLDER).join(file_name(class, file.number)),
            file.pdf.finish(),
        )])?)
    }

    fn finish(mut self) -> Outcome<Printed> {
        for (class, file) in std::mem::take(&mut self.open) {
            self.close(class, file)?;
        }
        replace_together(&[(self.folder.join(PAGE_LIST), self.page_list.into_bytes())])?;
        Ok(self.printed)
    }
}

fn file_name(sheets: Option<usize>, number: usize) -> String {
    match sheets {
        Some(sheets) => format!("print-{sheets}-sheet-{number:03}.pdf"),
        None => format!("print-{number:03}.pdf"),
    }
}

fn is_print_file(name: &str) -> bool {
    let numbers: Vec<usize> = name.split(['-', '.']).filter_map(|part| part.parse().ok()).collect();
    match numbers[..] {
        [number] => name == file_name(None, number),
        [sheets, number] => name == file_name(Some(sheets), number),
        _ => false,
    }
}

/// Those that an earlier run wrote, with their page list.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.join(PRINT_FOLDER).read_dir().into_iter().flatten().flatten();
    let ours = entries.filter(|entry| is_print_file(&entry.file_name().to_string_lossy()));
    let page_list = Some(folder.join(PAGE_LIST)).filter(|list| list.exists());
    ours.map(|entry| entry.path()).chain(page_list).collect()
}
