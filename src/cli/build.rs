//! `build`: tariffs into price sheets.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::check;
use super::output::print;
use super::tariffs::{self, On};
use crate::archive::Archive;
use crate::calc::Calculator;
use crate::diagnostic::{Outcome, Report};
use crate::document::{Document, price_sheet};
use crate::files::replace_together;
use crate::render::Renderer;
use crate::tariff::Tariff;

/// Write each tariff's price sheet as PDF and HTML
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt build tariffs/musterstadt.toml --on 2026-01-01")]
pub struct Build {
    /// Tariff files or folders [default: tariffs]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    on: On,
    /// Sheets go to DIR/<tariff>/<first day>/
    #[arg(long, value_name = "DIR", default_value = "out")]
    out: PathBuf,
    /// Build even if published prices have moved, and mark the sheet as a draft
    #[arg(long)]
    draft: bool,
    /// Also write document.json, the data that templates get
    #[arg(long)]
    data: bool,
}

/// A period's sheet, checked and in line with what is published.
pub struct Sheet {
    pub on: Date,
    pub from: Date,
    pub document: Document,
    pub renderer: Renderer,
}

impl Build {
    /// Nothing is written unless every tariff builds.
    pub fn run(self, archive: &Archive) -> Outcome<()> {
        let files =
            Report::all(tariffs::find(&self.paths)?.iter().map(|path| self.files(archive, path)))?.concat();
        replace_together(&files)?;
        files.iter().try_for_each(|(path, _)| print(path.display()))
    }

    fn files(&self, archive: &Archive, path: &Path) -> Outcome<Vec<(PathBuf, Vec<u8>)>> {
        let tariff = tariffs::open(archive, path, self.on.on)?;
        let sheet = Sheet::new(archive, &tariff, self.on.on, self.draft)?;
        let folder = self.out.join(tariff.name()).join(sheet.from.to_string());
        let mut files = sheet.renderer.files("preisblatt", &sheet.document)?;
        files.extend(self.data.then(|| {
            ("document.json".into(), format!("{:#}\n", serde_json::json!(sheet.document)).into_bytes())
        }));
        Ok(files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)).collect())
    }
}

impl Sheet {
    /// A draft may differ from what is published, and says so.
    pub fn new(archive: &Archive, tariff: &Tariff, on: Option<Date>, is_draft: bool) -> Outcome<Self> {
        let on = on.unwrap_or_else(|| Calculator::new(tariff).default_date());
        let from = tariff.timeline.periods[tariff.timeline.on(on)?].from;
        let has_drifted = tariffs::refuse_drift(archive, tariff, from, is_draft)?;
        let tariff = tariff.kept.iter().find(|(kept, _)| *kept == from).map_or(tariff, |(_, then)| then);
        let calculator = Calculator::new(tariff);
        check::before_writing(&calculator, on)?;
        let mut document = price_sheet(&calculator, on)?;
        if has_drifted {
            document = document.into_draft();
        } else if let Some(latest) = archive.latest(&tariff.name(), from)?
            && let Some((_, edition)) = archive.replaced_by(&latest.manifest)?
        {
            document = document.into_edition(&edition);
        }
        Ok(Self { on, from, document, renderer: Renderer::new(tariff)? })
    }
}
