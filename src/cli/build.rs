//! `build`: tariffs into price sheets.

use std::path::{Path, PathBuf};

use super::output::print;
use super::tariffs::{self, On};
use crate::calc::Calculator;
use crate::diagnostic::{Outcome, Report};
use crate::document::price_sheet;
use crate::files::replace_together;
use crate::render::Renderer;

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
}

impl Build {
    /// Nothing is written unless every tariff builds.
    pub fn run(self) -> Outcome<()> {
        let files = Report::all(tariffs::find(&self.paths)?.iter().map(|path| self.sheet(path)))?.concat();
        replace_together(&files)?;
        files.iter().try_for_each(|(path, _)| print(path.display()))
    }

    fn sheet(&self, path: &Path) -> Outcome<Vec<(PathBuf, Vec<u8>)>> {
        let tariff = tariffs::open(path, self.on.on)?;
        let calculator = Calculator::new(&tariff);
        let on = self.on.date(&calculator);
        super::check::before_writing(&calculator, on)?;
        let document = price_sheet(&calculator, on)?;
        let folder = self
            .out
            .join(tariff.name())
            .join(tariff.timeline.periods[tariff.timeline.on(on)?].from.to_string());
        let files = Renderer::new(&tariff)?.files("preisblatt", &document)?;
        Ok(files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)).collect())
    }
}
