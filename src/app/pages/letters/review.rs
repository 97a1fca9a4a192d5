//! The total effect, the rejected rows and the proofs; then the run.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::{Value as Json, json};

use super::effect::effect;
use super::{Mailing, Occasion, Purpose};
use crate::app::notes::Wording;
use crate::app::pages::job::standing;
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::customers::{ColumnLacking, UnusedColumns};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::german;
use crate::files::table::write_csv;
use crate::letters::{InCell, Rejection};
use crate::message::{Choice, Message, Remedy, messages};
use crate::number::{DecimalMark, parse_number};
use crate::progress::Silence;
use crate::project::{HasWarnings, LettersRequest, LettersStanding, MoreDoubts, PrintRequest, Review};
use crate::tariff::Tariff;
use crate::tariff::paper::Sides;

/// The download has all.
const MOST_ROWS_SHOWN: usize = 200;
/// For faults whose remedy is a control on the page before.
const ADVICE: [(Choice, &str); 4] = [
    (Choice::Column, "Hat ein Kunde mehrere Verträge, ordnen Sie die Spalte mit der Vertragsnummer zu."),
    (Choice::DecimalMark, "Einige Zahlen sind nicht eindeutig. Sie können ihre Schreibweise festlegen."),
    (Choice::ShortRows, "Fehlen am Zeilenende nur leere Zellen, können Sie das zulassen."),
    (Choice::HiddenRows, "Ausgeblendete Zeilen können Sie mitlesen lassen."),
];

static REVIEWS: AtomicUsize = AtomicUsize::new(0);

pub fn add(site: &mut Site) {
    embed!(site, "review.html");
    site.get("/tarif/{tariff}/lauf/{kind}/pruefung", |visit| Occasion::with_mailing(visit, show));
    site.post("/tarif/{tariff}/lauf/{kind}/pruefung", |visit| {
        Occasion::with_mailing(visit, |visit, occasion, mailing| start(visit, occasion, mailing.clone()))
    });
    site.get("/tarif/{tariff}/lauf/{kind}/probe.pdf", |visit| Occasion::with_mailing(visit, proof));
    site.get("/tarif/{tariff}/lauf/{kind}/zeilen.csv", |visit| Occasion::with_mailing(visit, faulty_rows));
    site.post("/tarif/{tariff}/lauf/{kind}/schreiben", |visit| Occasion::with_mailing(visit, write));
}

pub struct Checked {
    /// The form that starts the run names it, so that another tab cannot have changed the list or the settings.
    number: usize,
    fingerprint: String,
    summary: Vec<Message>,
    review: Review,
    notices: Vec<Diagnostic>,
}

impl Checked {
    fn still_holds(&self, visit: &Visit, occasion: &Occasion) -> Outcome<bool> {
        Ok(self.fingerprint == visit.project()?.fingerprint(&occasion.tariff.file, occasion.tariff.on)?)
    }
}

/// Rows have their table, columns their page, and findings their step.
fn is_shown_elsewhere(notice: &Diagnostic) -> bool {
    let message = &notice.message;
    let is_of_columns = message.is::<UnusedColumns>() || message.is::<ColumnLacking>();
    message.is::<InCell>() || message.is::<MoreDoubts>() || is_of_columns || message.is::<HasWarnings>()
}

pub fn start(visit: &Visit, occasion: &Occasion, mailing: Mailing) -> Outcome<Reply> {
    let (desk, occasion) = (Arc::clone(visit.desk()?), occasion.clone());
    visit.start(CheckingListTitle {}, move |project, task| {
        let fingerprint = project.fingerprint(&occasion.tariff.file, occasion.tariff.on)?;
        let request = LettersRequest { is_dry_run: true, ..occasion.request(&mailing) };
        let outcome = occasion.run(project, &mailing, &request);
        // Without one valid row there is no table, so the faults of the rows go back to the form.
        task.notices.drop_those(|notice| {
            is_shown_elsewhere(notice) && (outcome.is_ok() || !notice.message.is::<InCell>())
        });
        let outcome = outcome?;
        let checked = outcome.review.map(|review| {
            let number = REVIEWS.fetch_add(1, Ordering::Relaxed);
            Arc::new(Checked {
                number,
                fingerprint,
                summary: outcome.summary,
                review,
                notices: task.notices.take(),
            })
        });
        desk.hold(&occasion.start_url(), Mailing { checked, ..mailing });
        Ok(Reply::Redirect(occasion.url("pruefung")))
    })
}

fn show(visit: &Visit, occasion: &Occasion, mailing: &Mailing) -> Outcome<Reply> {
    let Some(checked) = &mailing.checked else { return Ok(Reply::Redirect(occasion.url("angaben"))) };
    let (review, (_, standing)) = (&checked.review, standing(visit)?);
    let wanted = visit.field("kunde");
    let is_wanted =
        |id: &str| wanted.is_some_and(|wanted| id.trim_start_matches('0') == wanted.trim_start_matches('0'));
    let found = review
        .letters
        .iter()
        .position(|letter| is_wanted(&letter.id) || letter.contract.as_deref().is_some_and(is_wanted));
    let shown = found.or(place(visit)).unwrap_or(0).min(review.letters.len().saturating_sub(1));
    let leaf = |index: usize| format!("{}&brief={}", occasion.url("pruefung"), index + 1);
    let proof = review.letters.get(shown).map(|letter| {
        json!({
            "place": german::decimal((shown + 1).into()),
            "id": letter.id,
            "url": format!("{}&brief={}", occasion.url("probe.pdf"), shown + 1),
            "previous": leaf((shown + review.letters.len() - 1) % review.letters.len()),
            "next": leaf((shown + 1) % review.letters.len()),
            "not_found": wanted.filter(|_| found.is_none()),
        })
    });
    let is_settlement = occasion.kind == Purpose::Settlement;
    let data = json!({
        "is_settlement": is_settlement,
        "is_redo": mailing.settling.is_redo,
        "start": occasion.start_url(),
        "settings": occasion.url("angaben"),
        "again": occasion.url("pruefung"),
        "write": occasion.url("schreiben"),
        "rows_url": occasion.url("zeilen.csv"),
        "from": standing.from,
        "file": mailing.name(),
        "number": checked.number,
        "holds": checked.still_holds(visit, occasion)?,
        "is_published": standing.published.is_some(),
        "is_unfinished": !is_settlement && standing.letters == LettersStanding::Unfinished,
        "notices": visit.notes(&checked.notices),
        "advice": advice(checked),
        "effect": effect(visit, &checked.summary),
        "letters": german::decimal(review.letters.len().into()),
        "rejected_rows": review.rejected_rows,
        "rejections": rows(&standing.tariff, &review.rejections),
        "doubts": rows(&standing.tariff, &review.doubts),
        "proof": proof,
        "split": PrintRequest::USUAL_LETTERS_IN_A_FILE,
    });
    Ok(Reply::page("review.html", data))
}

fn advice(checked: &Checked) -> Vec<&'static str> {
    let causes = checked.review.rejections.iter().map(|rejection| &rejection.cause);
    let messages = causes.chain(checked.notices.iter().map(|notice| &notice.message));
    let remedies: Vec<Remedy> = messages.filter_map(Message::remedy).collect();
    let is_asked = |choice: &Choice| remedies.contains(&Remedy::Choose(choice.clone()));
    ADVICE.iter().filter(|(choice, _)| is_asked(choice)).map(|(_, sentence)| *sentence).collect()
}

/// The index of the letter that the address names.
fn place(visit: &Visit) -> Option<usize> {
    visit.field("brief")?.parse::<usize>().ok()?.checked_sub(1)
}

/// With the labels of quantities and categories in the place of their names.
fn cause_text(tariff: &Tariff, cause: &Message) -> String {
    let quantities = tariff.quantities.iter().map(|(name, quantity)| (name, &quantity.label));
    let categories = tariff.categories.iter().map(|(name, category)| (name, &category.label));
    let mut text = Wording { root: None, tariff: None, keeps_keys: false }.text(cause);
    for (name, label) in quantities.chain(categories) {
        text = text.replace(&format!("„{name}“"), &format!("„{label}“"));
    }
    text
}

fn rows(tariff: &Tariff, all: &[Rejection]) -> Json {
    let shown = all.iter().take(MOST_ROWS_SHOWN).map(|Rejection { row, id, column, cause }| {
        json!({ "row": row, "id": id, "column": column, "cause": cause_text(tariff, cause) })
    });
    json!({ "shown": shown.collect::<Vec<_>>(), "count": all.len() })
}

/// For Excel.
fn faulty_rows(visit: &Visit, occasion: &Occasion, mailing: &Mailing) -> Outcome<Reply> {
    let review = &mailing.checked.as_ref().ok_or_else(|| visit.not_found())?.review;
    let tariff = &visit.project()?.open(&occasion.tariff.file, occasion.tariff.on)?;
    let mut rows = vec![["Zeile", "Kunde", "Spalte", "Brief", "Grund"].map(String::from).to_vec()];
    for (all, gets_letter) in [(&review.rejections, "nein"), (&review.doubts, "ja")] {
        for Rejection { row, id, column, cause } in all {
            rows.push(vec![
                row.to_string(),
                id.clone(),
                column.clone(),
                gets_letter.into(),
                cause_text(tariff, cause),
            ]);
        }
    }
    let bytes = format!("\u{feff}{}", write_csv(rows, b';')).into_bytes();
    Ok(Reply::Download { name: "zeilen-mit-befund.csv".into(), bytes })
}

fn proof(visit: &Visit, occasion: &Occasion, mailing: &Mailing) -> Outcome<Reply> {
    let letter = mailing.checked.as_ref().and_then(|checked| checked.review.letters.get(place(visit)?));
    let letter = letter.ok_or_else(|| visit.not_found())?;
    let request =
        LettersRequest { is_dry_run: true, only: vec![letter.id.clone()], ..occasion.request(mailing) };
    let outcome = occasion.run(&visit.desk()?.project(Vec::new(), &Silence), mailing, &request)?;
    let same =
        outcome.review.into_iter().flat_map(|review| review.letters).find(|own| own.file == letter.file);
    let bytes = same.and_then(|letter| letter.proof).ok_or_else(|| visit.not_found())?;
    Ok(Reply::Document { name: letter.file.clone(), bytes })
}

fn write(visit: &Visit, occasion: &Occasion, mailing: &Mailing) -> Outcome<Reply> {
    let checked =
        mailing.checked.as_ref().filter(|checked| visit.field("number") == Some(&checked.number.to_string()));
    let Some(checked) = checked.filter(|checked| checked.still_holds(visit, occasion).unwrap_or(false))
    else {
        return Err(Diagnostic::error(ReviewOutdated {}).into());
    };
    if checked.review.rejected_rows > 0 && !visit.is_ticked("skip-invalid") {
        return Err(Diagnostic::error(RejectedRowsUndecided {}).into());
    }
    let request = LettersRequest { print: print_request(visit)?, ..occasion.request(mailing) };
    let (desk, occasion, mailing) = (Arc::clone(visit.desk()?), occasion.clone(), mailing.clone());
    let told: Vec<Message> = checked.notices.iter().map(|notice| notice.message.clone()).collect();
    visit.start(WritingLettersTitle {}, move |project, task| {
        let outcome = occasion.run(project, &mailing, &request);
        task.notices.drop_those(|notice| is_shown_elsewhere(notice) || told.contains(&notice.message));
        if let Some(files) = outcome?.files {
            task.confirm(LettersDone { count: files.written + files.already_there });
        }
        // A tick that withdraws a settlement must not linger for the next.
        if occasion.kind == Purpose::Settlement {
            desk.release::<Mailing>(&occasion.start_url());
        }
        Ok(Reply::Redirect(occasion.start_url()))
    })
}

fn print_request(visit: &Visit) -> Outcome<Option<PrintRequest>> {
    let count = |name: &str| visit.field(name).map(parse_count).transpose();
    let request = PrintRequest {
        letters_in_a_file: count("split")?.unwrap_or(PrintRequest::USUAL_LETTERS_IN_A_FILE),
        sheets_in_a_file: count("split-sheets")?,
        by_sheets: visit.is_ticked("by-sheets"),
        sides: match visit.field("sides") {
            Some("simplex") => Some(Sides::Simplex),
            Some("duplex") => Some(Sides::Duplex),
            _ => None,
        },
        enclosure_on_own_sheet: visit.is_ticked("own-sheet").then_some(true),
        without_single_files: visit.field("print") == Some("only"),
    };
    Ok(Some(request).filter(|_| visit.field("print") != Some("none")))
}

fn parse_count(text: &str) -> Result<NonZeroUsize, Diagnostic> {
    let whole = parse_number(text, Some(DecimalMark::Comma)).ok().filter(|number| number.is_integer());
    let count = whole.and_then(|number| NonZeroUsize::new(number.try_into().ok()?));
    count.ok_or_else(|| Diagnostic::error(NoCount { text: text.to_owned() }))
}

messages! {
    CheckingListTitle {} {
        en: "checking the list";
        de: "Liste prüfen";
    }
    WritingLettersTitle {} {
        en: "writing letters";
        de: "Briefe schreiben";
    }
    ReviewOutdated {} {
        en: "something has changed since this page was shown, so nothing was written";
        de: "Seit dieser Prüfung hat sich etwas geändert, daher wurde nichts geschrieben";
    }
    RejectedRowsUndecided {} {
        en: "correct the rejected rows, or tick that they get no letter";
        de: "Berichtigen Sie die abgelehnten Zeilen, oder kreuzen Sie an, dass sie keinen Brief erhalten";
    }
    NoCount { text: String } {
        en: "`{text}` is no whole number above zero";
        de: "`{text}` ist keine ganze Zahl über null";
    }
    LettersDone { count: usize } {
        en: "{count} {} written", count.plural("letter is", "letters are");
        de: "{count} {} geschrieben", count.plural("Brief ist", "Briefe sind");
    }
}

#[test]
fn a_count_may_have_thousands_but_no_fraction() {
    assert_eq!(parse_count("1.500").ok(), NonZeroUsize::new(1500));
    assert!(["1.5", "1,5", "0", "-3"].iter().all(|text| parse_count(text).is_err()));
}
