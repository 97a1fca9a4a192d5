//! The jobs as a front end sees them. The working directory is the repository, and the project lies elsewhere.

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::civil::date;

use super::*;
use crate::archive::Published;
use crate::progress::{Cancelled, Silence};

const FILE: &str = "tariffs/t.toml";
const CUSTOMERS: usize = 6;

fn tariff(net: &str) -> String {
    format!(
        "format = 1\ntitle = \"Prüffall\"\nissuer = {{ name = \"Musterwerk\" }}\nquantities.energy.unit = \"kWh\"\n\
         prices.AP = {{ unit = \"ct/kWh\", per = \"energy\", net = {net} }}\n\
         periods = [{{ from = 2026-01-01, to = 2026-12-31 }}]\n"
    )
}

fn folder() -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join("tariffs")).unwrap();
    fs::write(root.path().join(FILE), tariff("12.00")).unwrap();
    let rows: String = (1..=CUSTOMERS)
        .map(|id| format!("{id},Kunde Beispiel,Musterweg {id},12345,Musterstadt,10000\n"))
        .collect();
    fs::write(root.path().join("list.csv"), format!("id,name,street,postcode,city,energy\n{rows}")).unwrap();
    root
}

pub(super) fn project<'s>(root: &Path, unsaved: Vec<(PathBuf, String)>, sink: &'s dyn Sink) -> Project<'s> {
    let (root, archive) = (root.to_owned(), "Archiv".into());
    Project::new(Surroundings {
        root,
        archive,
        today: date(2026, 3, 2),
        language: Language::German,
        unsaved,
        sink,
    })
}

/// Notes each step with its length, and cancels once so many items are done.
#[derive(Default)]
struct Watcher {
    steps: Mutex<Vec<(&'static str, usize)>>,
    done: AtomicUsize,
    cancels_after: Option<usize>,
}

impl Sink for Watcher {
    fn notice(&self, _: Diagnostic) {}

    fn begin(&self, step: Message, length: usize) {
        self.steps.lock().unwrap().push((step.name(), length));
    }

    fn advance(&self) {
        self.done.fetch_add(1, Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.cancels_after.is_some_and(|most| self.done.load(Ordering::Relaxed) >= most)
    }
}

#[test]
fn a_year_runs_from_another_folder_with_progress_and_a_cancel() {
    let folder = folder();
    let root = folder.path();
    let quiet = project(root, Vec::new(), &Silence);
    let Published::New(first) =
        quiet.publish(&PublishRequest { file: FILE.into(), ..Default::default() }).unwrap()
    else {
        panic!("nothing was published before");
    };
    assert_eq!(first.folder, root.join("Archiv/t/2026-01-01/v1"));
    assert_eq!(first.manifest.date, date(2026, 3, 2));

    let letters = LettersRequest {
        file: FILE.into(),
        list: ListRequest { file: "list.csv".into(), ..Default::default() },
        jobs: NonZeroUsize::new(1),
        ..Default::default()
    };
    let impatient = Watcher { cancels_after: Some(CUSTOMERS + 2), ..Watcher::default() };
    let faults = project(root, Vec::new(), &impatient).letters(&letters).err().unwrap();
    assert!(faults.iter().all(|fault| fault.message.is::<Cancelled>()));
    assert_eq!(*impatient.steps.lock().unwrap(), [("CheckingStep", CUSTOMERS), ("WritingStep", CUSTOMERS)]);
    let out = root.join("out/t/2026-01-01/letters");
    assert!(out.join("2.pdf").exists() && !out.join("3.pdf").exists() && !out.join("manifest.csv").exists());

    let patient = Watcher::default();
    let files = project(root, Vec::new(), &patient).letters(&letters).unwrap().files.unwrap();
    assert_eq!((files.folder, files.already_there, files.written), (out, 2, CUSTOMERS - 2));
    assert_eq!(patient.done.into_inner(), 2 * CUSTOMERS);

    fs::write(root.join(FILE), tariff("11.00")).unwrap();
    let reason = Some("Der Preis war falsch.".into());
    quiet.publish(&PublishRequest { file: FILE.into(), reason, ..Default::default() }).unwrap();
    let records = || quiet.archive.settlements("t").unwrap();
    let impatient = Watcher { cancels_after: Some(CUSTOMERS + 2), ..Watcher::default() };
    assert!(project(root, Vec::new(), &impatient).settle(&letters, &SettleRequest::default()).is_err());
    assert!(records().is_empty());

    let files = quiet.settle(&letters, &SettleRequest::default()).unwrap().files.unwrap();
    assert_eq!(files.already_there, 2);
    // 6 × 10,000 kWh × 1 ct × 1.19
    assert_eq!(records()[0].credits, "714.00");
    assert!(fs::read_to_string(files.folder.join("summary.txt")).unwrap().contains("Gutschriften 714,00 €"));
    assert!(!Path::new("Archiv").exists() && !Path::new("out/t").exists());
}

#[test]
fn unsaved_text_counts_in_the_place_of_any_file() {
    let folder = folder();
    let root = folder.path();
    let draft = tariff("1")
        .replace("net = 1", "formula = \"I\"")
        .replace("{ name = \"Musterwerk\" }", "\"werk.toml\"")
        + "values.I = { series = \"indices/i.csv\", window = { year = 0, month = 1 } }\n";
    let unsaved = vec![
        (FILE.into(), draft),
        ("tariffs/werk.toml".into(), "name = \"Anderswerk\"\n".into()),
        ("tariffs/indices/i.csv".into(), "period,value\n2026-01,7.5\n".into()),
    ];
    let tariff = project(root, unsaved, &Silence).open(Path::new(FILE), None).unwrap();
    assert_eq!(tariff.issuer.as_ref().unwrap().keys.name, "Anderswerk");
    let list = Project::prices(&tariff, &Question::default()).unwrap();
    assert_eq!(list.quotes[0].net.decimal.to_string(), "7.50");
    assert!(fs::read_to_string(root.join(FILE)).unwrap().contains("12.00"));
}
