//! Each job once, for every front end. A job returns data: it prints nothing, and is told the folder and the date.

mod build;
mod check;
mod diff;
mod edit;
mod explain;
mod export;
mod history;
mod index;
mod letters;
mod next_period;
mod outlook;
mod preview;
mod prices;
mod publish;
mod sheet;
mod standing;
mod start;
mod tariffs;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use crate::archive::Archive;
use crate::diagnostic::Diagnostic;
use crate::files::table::MOST_TABLE_MEGABYTES;
use crate::files::{Unsaved, read_bytes, real_path};
use crate::message::{Choice, Language, Message, Remedy, messages, path_text};
use crate::progress::Sink;

pub use build::BuildRequest;
pub use check::Finding;
pub use diff::TariffChanges;
pub use edit::{Change, ChangedMeanwhile, Entry, Format, KeyPath, Replacement, Saved, Step, draft, path_at};
pub use explain::{Block, Line, TypedAt};
pub use export::ExportFormat;
pub use history::{ListedSettlement, ListedVersion};
pub use index::{
    Assignment, DownloadRequest, FetchRequest, ImportRequest, ImportTarget, IntakeOptions, Lack, Merging,
    Offer, PeriodValue, PeriodValues, Pick, SeriesUpdate, SeriesUse, SeriesUses, Slot, Typed, typed_list,
};
pub use letters::{
    FinishedRun, LettersOutcome, LettersRequest, LettersStanding, ListLayout, ListRequest, MoreDoubts,
    PrintRequest, Review, SettleRequest,
};
pub use next_period::next_start;
pub use outlook::Touched;
pub use preview::{Preview, Previewed};
pub use prices::{CostRequest, Priced, Question, heading};
pub use publish::{PublishRequest, Rebuilt, Verified};
pub use sheet::HasWarnings;
pub use standing::{NextStep, Standing, asks_for_values};
pub use tariffs::day_meant;

pub use crate::tariff::starters::{STARTERS, Starter};

pub const DEFAULT_ARCHIVE: &str = "published";
/// The environment variable with which front ends let users name another.
pub const ARCHIVE_VARIABLE: &str = "PREISBLATT_ARCHIVE";
pub const TARIFF_FOLDER: &str = "tariffs";
pub const OUT_FOLDER: &str = "out";

pub struct Project<'s> {
    root: PathBuf,
    archive: Archive,
    today: Date,
    language: Language,
    unsaved: Unsaved,
    sink: &'s dyn Sink,
}

/// All that a job knows of the world besides the files.
pub struct Surroundings<'s> {
    /// Relative paths start here, and are reported with it in front. It may be empty.
    pub root: PathBuf,
    pub archive: PathBuf,
    /// Dates letters, versions and downloads. It never enters a price.
    pub today: Date,
    /// That of the files which hold messages, such as the summary of a run of letters.
    pub language: Language,
    /// Text that counts in the place of a file's, by the file's path.
    pub unsaved: Vec<(PathBuf, String)>,
    pub sink: &'s dyn Sink,
}

impl<'s> Project<'s> {
    pub fn new(surroundings: Surroundings<'s>) -> Self {
        let Surroundings { root, archive, today, language, unsaved, sink } = surroundings;
        Self {
            archive: Archive::at(&root.join(archive)),
            unsaved: Unsaved::new(unsaved.into_iter().map(|(path, text)| (root.join(path), text))),
            root,
            today,
            language,
            sink,
        }
    }

    /// Every path that a front end gives goes through here once.
    fn path(&self, given: impl AsRef<Path>) -> PathBuf {
        self.root.join(given)
    }

    /// The name and the bytes of a list or download, which a front end may hold in memory.
    fn read_table(&self, file: &Path, content: Option<&[u8]>) -> Result<(String, Vec<u8>), Diagnostic> {
        if let Some(content) = content {
            return Ok((path_text(file), content.to_vec()));
        }
        let path = self.path(file);
        Ok((path_text(&path), read_bytes(&path, MOST_TABLE_MEGABYTES)?))
    }

    /// The archive is never altered, and is uploaded: neither drafts nor customers' data belong there.
    fn refuse_archive_as_output(&self, path: &Path) -> Result<(), Diagnostic> {
        match real_path(path).zip(real_path(&self.archive.root)) {
            Some((real, archive))
                if real.starts_with(&archive) && Some(&archive) != real_path(&self.root).as_ref() =>
            {
                Err(Diagnostic::error(OutputInArchive { path: path.to_owned() }).hint(ChooseOtherOutput {}))
            }
            _ => Ok(()),
        }
    }

    fn warn(&self, message: impl Into<Message>) {
        self.sink.notice(Diagnostic::warning(message));
    }
}

messages! {
    OutputInArchive { path: PathBuf } {
        en: "{path} lies in the archive, which holds only what is published and is never overwritten";
        de: "{path} liegt im Archiv. Dort steht nur Veröffentlichtes, und nichts wird überschrieben";
    }
    ChooseOtherOutput {} {
        en: "write to another place";
        de: "Wählen Sie ein anderes Ziel.";
        remedy: Remedy::Choose(Choice::Out);
    }
}
