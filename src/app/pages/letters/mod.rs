//! Letters about new prices, and those that settle a correction. Both go the same way: a list, its columns and the
//! settings, a review, and the files.

mod effect;
mod results;
mod review;
mod settings;

use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;

use crate::app::reply::Reply;
use crate::app::site::Site;
use crate::app::visit::{TariffAddress, Visit};
use crate::customers::ListOptions;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::message::messages;
use crate::project::{LettersOutcome, LettersRequest, ListRequest, Project, SettleRequest};
use crate::tariff::Enclosure;

pub fn add(site: &mut Site) {
    site.post("/tarif/{tariff}/lauf/{kind}/liste", receive);
    results::add(site);
    review::add(site);
    settings::add(site);
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    NewPrices,
    Settlement,
}

impl Purpose {
    fn word(self) -> &'static str {
        match self {
            Self::NewPrices => "briefe",
            Self::Settlement => "ausgleich",
        }
    }
}

/// One kind of letters for one period.
#[derive(Clone)]
struct Occasion {
    tariff: TariffAddress,
    kind: Purpose,
}

impl Occasion {
    fn of(visit: &Visit) -> Outcome<Self> {
        let kinds = [Purpose::NewPrices, Purpose::Settlement];
        let kind = kinds.into_iter().find(|kind| Some(kind.word()) == visit.field("kind"));
        Ok(Self { tariff: visit.tariff()?, kind: kind.ok_or_else(|| visit.not_found())? })
    }

    fn start_url(&self) -> String {
        self.tariff.url(&format!("/{}", self.kind.word()))
    }

    fn url(&self, page: &str) -> String {
        self.tariff.url(&format!("/lauf/{}/{page}", self.kind.word()))
    }

    fn mailing(&self, visit: &Visit) -> Outcome<Arc<Mailing>> {
        Ok(visit.desk()?.held(&self.start_url()).ok_or_else(|| Diagnostic::error(NoListHeld {}))?)
    }

    fn hold(&self, visit: &Visit, mailing: Mailing) -> Outcome<()> {
        visit.desk()?.hold(&self.start_url(), mailing);
        Ok(())
    }

    /// The list is gone once the program has been closed.
    fn with_mailing(visit: &Visit, page: fn(&Visit, &Self, &Mailing) -> Outcome<Reply>) -> Outcome<Reply> {
        let occasion = Self::of(visit)?;
        match occasion.mailing(visit) {
            Ok(mailing) => page(visit, &occasion, &mailing),
            Err(faults) => {
                visit.fail(&faults);
                Ok(Reply::Redirect(occasion.start_url()))
            }
        }
    }

    fn request(&self, mailing: &Mailing) -> LettersRequest {
        LettersRequest {
            file: self.tariff.file.clone(),
            on: self.tariff.on,
            list: mailing.list(),
            date: mailing.date,
            enclosure: mailing.enclosure,
            shares_envelopes: mailing.shares_envelopes,
            ..LettersRequest::default()
        }
    }

    fn run(&self, project: &Project, mailing: &Mailing, request: &LettersRequest) -> Outcome<LettersOutcome> {
        match self.kind {
            Purpose::NewPrices => project.letters(request),
            Purpose::Settlement => project.settle(request, &mailing.settling),
        }
    }
}

/// A list with all that the user has said about it. It is held in memory, and saved nowhere.
#[derive(Clone, Default)]
struct Mailing {
    file: PathBuf,
    /// Also of a list in the project, so that the letters are those of the rows that were reviewed.
    content: Arc<[u8]>,
    options: ListOptions,
    date: Option<Date>,
    enclosure: Option<Enclosure>,
    shares_envelopes: bool,
    settling: SettleRequest,
    checked: Option<Arc<review::Checked>>,
}

impl Mailing {
    fn list(&self) -> ListRequest {
        let Self { file, content, options, .. } = self.clone();
        ListRequest { file, content: Some(content), options, skips_invalid: true }
    }

    fn name(&self) -> String {
        self.file.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// The settings stay, since a list is often given again after it was corrected.
fn receive(visit: &Visit) -> Outcome<Reply> {
    let (occasion, project) = (Occasion::of(visit)?, visit.project()?);
    let (file, content) = match visit.uploads("list").next() {
        Some(upload) => (PathBuf::from(&upload.name), Arc::clone(&upload.bytes)),
        None => {
            let named = project.own_lists().into_iter().find(|file| file.to_str() == visit.field("own"));
            let file = named.ok_or_else(|| Diagnostic::error(NoListHeld {}))?;
            let bytes = project.list_bytes(&file)?;
            (file, bytes.into())
        }
    };
    let earlier = occasion.mailing(visit).map(Arc::unwrap_or_clone).unwrap_or_default();
    let options = if earlier.file == file { earlier.options.clone() } else { ListOptions::default() };
    let mailing = Mailing { file, content, options, checked: None, ..earlier };
    project.list_layout(&occasion.tariff.file, occasion.tariff.on, &mailing.list())?;
    occasion.hold(visit, mailing)?;
    Ok(Reply::Redirect(occasion.url("angaben")))
}

messages! {
    NoListHeld {} {
        en: "choose the customer list first";
        de: "Wählen Sie zuerst die Kundenliste";
    }
}
