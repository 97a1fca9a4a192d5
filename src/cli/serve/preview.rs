//! The documents of the preview, made again when one of their files has changed.

use std::path::PathBuf;
use std::time::SystemTime;

use jiff::civil::Date;

use crate::archive::Archive;
use crate::calc::Calculator;
use crate::check::check;
use crate::cli::build::Sheet;
use crate::cli::{tariffs, today};
use crate::cost::Customer;
use crate::customers::Addressee;
use crate::diagnostic::Outcome;
use crate::document::{PriceLetters, Recipient};
use crate::files::{Project, files_under};
use crate::render::LetterPress;
use crate::tariff::Tariff;

/// Size and time of each file that may matter.
type Stamp = Vec<(PathBuf, Option<(u64, SystemTime)>)>;

pub struct Preview {
    file: PathBuf,
    on: Option<Date>,
    /// What the tariff named when it was last readable.
    named: Vec<PathBuf>,
    stamp: Option<Stamp>,
    pub build: u64,
    pub errors: String,
    pub warnings: String,
    /// Those of the last build that worked.
    pub documents: Vec<(String, Vec<u8>)>,
}

impl Preview {
    pub fn new(file: PathBuf, on: Option<Date>) -> Self {
        Self {
            file,
            on,
            named: Vec::new(),
            stamp: None,
            build: 0,
            errors: String::new(),
            warnings: String::new(),
            documents: Vec::new(),
        }
    }

    /// The tariff's whole folder counts, since a file that is still missing cannot be watched by name.
    fn stamp(&self) -> Stamp {
        let root = Project::of(&self.file).map(|project| project.root().to_owned()).unwrap_or_default();
        let own = self
            .file
            .canonicalize()
            .ok()
            .and_then(|file| Some(file.parent()?.to_owned()))
            .unwrap_or_default();
        let folders = [own.join("indices"), root.join("templates"), root.join("fonts")]
            .into_iter()
            .chain((own != root).then_some(own));
        let found = folders.flat_map(|folder| files_under(&folder).unwrap_or_default()).map(|(_, path)| path);
        let state =
            |path: &PathBuf| path.metadata().ok().and_then(|data| Some((data.len(), data.modified().ok()?)));
        found
            .chain([self.file.clone()])
            .chain(self.named.iter().cloned())
            .map(|path| (path.clone(), state(&path)))
            .collect()
    }

    pub fn refresh(&mut self, archive: &Archive) {
        let stamp = Some(self.stamp());
        if stamp != self.stamp {
            (self.stamp, self.build) = (stamp, self.build + 1);
            self.errors = self.rebuild(archive).err().map(|report| report.to_string()).unwrap_or_default();
        }
    }

    fn rebuild(&mut self, archive: &Archive) -> Outcome<()> {
        let tariff = tariffs::open(archive, &self.file, self.on)?;
        self.named = tariff.files();
        let sheet = Sheet::new(archive, &tariff, self.on, true)?;
        self.warnings = check(&Calculator::new(&tariff), sheet.on, false).open.to_string();
        self.documents = sheet.renderer.files("preisblatt", &sheet.document)?;
        self.documents.push(("brief.pdf".into(), sample_letter(&tariff, &sheet)?));
        Ok(())
    }
}

/// For the first example, or else for a customer with the first option of each category.
fn sample_letter(tariff: &Tariff, sheet: &Sheet) -> Outcome<Vec<u8>> {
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
        address: addressee.lines.iter().map(|(_, line)| line.clone()).collect(),
        addressee: &addressee,
    };
    let letters = PriceLetters::new(&Calculator::new(tariff), sheet.on, today(), false)?;
    let (letter, _) = letters.letter(&recipient, &customer, Default::default())?;
    Ok(LetterPress::new(&sheet.renderer, None, today())?.pdf(&letter)?.0)
}
