//! A tariff's sheet and a sample letter, in memory.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::Project;
use crate::calc::Calculator;
use crate::check::check;
use crate::cost::Customer;
use crate::customers::Addressee;
use crate::diagnostic::{Outcome, Report};
use crate::document::{PriceLetters, Recipient};
use crate::files::{self, files_under};
use crate::render::{LetterData, LetterPress, Renderer};
use crate::tariff::{Enclosure, Tariff};

/// As far as it could be made.
#[derive(Default)]
pub struct Preview {
    /// The files that the tariff names, unless it cannot be read.
    pub inputs: Option<Vec<PathBuf>>,
    pub errors: Report,
    pub warnings: Report,
    /// By file name.
    pub documents: Vec<(String, Vec<u8>)>,
}

#[derive(Clone, Copy)]
pub enum Previewed {
    Page,
    Pdf,
    Letter,
}

impl Project<'_> {
    /// One document alone, which is quick enough to follow each keystroke.
    pub fn preview_one(&self, file: &Path, on: Option<Date>, previewed: Previewed) -> Outcome<Vec<u8>> {
        let tariff = self.open(file, on)?;
        let sheet = self.sheet(&tariff, on, true)?;
        match previewed {
            Previewed::Page => Ok(sheet.renderer.html(&sheet.document)?.into_bytes()),
            Previewed::Pdf => sheet.renderer.pdf(&sheet.document),
            Previewed::Letter => self.sample_letter(&sheet.tariff.with_letter_settings_of(&tariff), sheet.on),
        }
    }

    pub fn preview(&self, file: &Path, on: Option<Date>) -> Preview {
        let mut preview = Preview::default();
        if let Err(errors) = self.fill(&mut preview, file, on) {
            preview.errors = errors;
        }
        preview
    }

    /// The files that may matter to a tariff. Whole folders count, since a missing file cannot be watched by name.
    pub fn files_near(&self, file: &Path) -> Vec<PathBuf> {
        let file = self.path(file);
        let root = files::ProjectFolder::around(&file, &self.root, &self.unsaved);
        let root = root.map(|root| root.root().to_owned()).unwrap_or_default();
        let own =
            file.canonicalize().ok().and_then(|file| Some(file.parent()?.to_owned())).unwrap_or_default();
        let mut folders = vec![own.join("indices"), root.join("templates"), root.join("fonts")];
        if own != root {
            folders.push(own);
        }
        let found = folders.iter().flat_map(|folder| files_under(folder).unwrap_or_default());
        found.map(|(_, path)| path).chain([file]).collect()
    }

    fn fill(&self, preview: &mut Preview, file: &Path, on: Option<Date>) -> Outcome<()> {
        let tariff = self.open(file, on)?;
        preview.inputs = Some(tariff.files());
        let sheet = self.sheet(&tariff, on, true)?;
        preview.warnings = check(&Calculator::new(sheet.tariff), sheet.on, false).open;
        preview.documents = sheet.files()?;
        let writing = sheet.tariff.with_letter_settings_of(&tariff);
        preview.documents.push(("brief.pdf".into(), self.sample_letter(&writing, sheet.on)?));
        Ok(())
    }

    /// For the first example, or else for a customer with the first option of each category.
    fn sample_letter(&self, tariff: &Tariff, on: Date) -> Outcome<Vec<u8>> {
        let first_options = tariff.categories.iter().filter_map(|(name, category)| {
            Some((name.clone(), category.default.as_ref().or(category.options.keys().next())?.clone()))
        });
        let customer = match tariff.examples.first() {
            Some((_, example)) => Customer::example(tariff, &example.customer)?,
            None => Customer { categories: first_options.collect(), ..Customer::default() },
        };
        let addressee = Addressee::placeholder();
        let recipient = Recipient {
            id: "000000",
            record: None,
            address: addressee.lines.iter().map(|(_, line)| line.clone()).collect(),
            addressee: &addressee,
        };
        let letters = PriceLetters::new(&Calculator::new(tariff), on, self.today, Enclosure::None)?;
        let (letter, _) = letters.letter(&recipient, &customer, Default::default())?;
        Ok(LetterPress::new(&Renderer::new(tariff)?, None, self.today)?.pdf(LetterData::from(&letter))?.0)
    }
}
