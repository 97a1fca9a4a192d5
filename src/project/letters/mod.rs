//! Letters to the customers of a list: about new prices, or to settle a correction.

mod columns;
mod enclosure;
mod finished;
mod list;
mod new_prices;
mod print;
mod review;
mod run;
mod settle;
mod terms;
#[cfg(test)]
mod tests;
mod write;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::{ChooseOtherOutput, OUT_FOLDER, Project};
use crate::archive::{Version, VersionName};
use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};
use crate::tariff::Enclosure;

pub use columns::ListLayout;
pub use finished::{FinishedRun, LettersStanding};
pub use list::{ListRequest, MoreDoubts};
pub use print::PrintRequest;
pub use review::Review;
pub use settle::SettleRequest;

/// The folder of the letters about a period's prices.
const PRICE_LETTERS: &str = "letters";

#[derive(Default)]
pub struct LettersRequest {
    pub file: PathBuf,
    pub on: Option<Date>,
    pub list: ListRequest,
    pub out: Option<PathBuf>,
    /// One for each core, if none is given.
    pub jobs: Option<NonZeroUsize>,
    pub date: Option<Date>,
    pub is_dry_run: bool,
    /// The ids to write proofs for, in the place of a whole run.
    pub only: Vec<String>,
    pub with_data: bool,
    /// In the place of the tariff's choice.
    pub enclosure: Option<Enclosure>,
    /// Contracts of one customer at one address go into one envelope, with one enclosure.
    pub shares_envelopes: bool,
    pub print: Option<PrintRequest>,
}

pub struct LettersOutcome {
    /// The total effect, line by line.
    pub summary: Vec<Message>,
    /// `None` after a dry run.
    pub files: Option<LetterFiles>,
    /// Only after one.
    pub review: Option<Review>,
}

pub struct LetterFiles {
    pub folder: PathBuf,
    pub written: usize,
    pub already_there: usize,
    pub print_files: Option<usize>,
}

impl Project<'_> {
    fn letters_folder(&self, request: &LettersRequest, tariff: &str, from: Date, name: &str) -> PathBuf {
        self.path(request.out.clone().unwrap_or_else(|| usual_folder(tariff, from, name)))
    }

    fn warn_if_older_than(&self, date: Date, version: &Version) {
        if date < version.manifest.date {
            self.warn(LettersPredateVersion {
                date,
                version: version.name(),
                published: version.manifest.date,
            });
        }
    }
}

/// From the project's folder.
fn usual_folder(tariff: &str, from: Date, name: &str) -> PathBuf {
    Path::new(OUT_FOLDER).join(tariff).join(from.to_string()).join(name)
}

fn folder_is_taken(cause: impl Into<Message>) -> Diagnostic {
    Diagnostic::error(cause).hint(ChooseOtherOutput {})
}

messages! {
    SettlementInFolder { folder: PathBuf } {
        en: "{folder} holds another settlement, whose letters and billing.csv are never overwritten";
        de: "In {folder} liegt ein anderer Ausgleich. Seine Briefe und billing.csv werden nie überschrieben";
    }
    PriceLettersInFolder { folder: PathBuf } {
        en: "{folder} holds letters about new prices, which a settlement would overwrite";
        de: "In {folder} liegen Briefe zu neuen Preisen, die ein Ausgleich überschreiben würde";
    }
    LettersPredateVersion { date: Date, version: VersionName, published: Date } {
        en: "the letters are dated {date}, but tell of {version}, which is of {published}";
        de: "Die Briefe tragen das Datum {date}, nennen aber die Preise von {version} vom {published}";
    }
}
