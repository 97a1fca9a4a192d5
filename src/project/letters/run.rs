//! One run of letters of either kind: check the whole list, then write letters, print files and reports.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use jiff::civil::Date;

use super::{LetterFiles, LettersOutcome, LettersRequest};
use crate::customers::CustomerList;
use crate::diagnostic::Outcome;
use crate::files::table::write_csv;
use crate::files::{checksum, json_bytes, replace_together};
use crate::letters::{Folder, Kind, Plan, Run, Workers};
use crate::message::{Choice, Language, Message, Remedy, messages};
use crate::project::Project;
use crate::render::{LetterPress, Renderer};
use crate::tariff::Tariff;

/// What a run needs besides its kind of letter.
pub struct Setting<'a> {
    pub request: &'a LettersRequest,
    pub tariff: &'a Tariff,
    pub list: &'a CustomerList,
    pub enclosure: Option<Vec<u8>>,
    pub out: PathBuf,
    pub date: Date,
}

impl Project<'_> {
    pub(super) fn run_letters<K: Kind>(&self, kind: &K, setting: &Setting) -> Outcome<LettersOutcome> {
        let Setting { request, tariff, list, enclosure, date, .. } = setting;
        let renderer = Renderer::new(tariff)?;
        let press = LetterPress::new(&renderer, enclosure.as_deref(), *date)?;
        let jobs = request.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let run = Run::new(kind, tariff, list, press, Workers { jobs, sink: self.sink })?;
        let plan = run.plan(&request.only)?;
        self.report_rows(&request.list, list, &plan)?;
        run.try_out(&plan)?;
        let mut summary: Vec<Message> = vec![kind.summary(&plan.letters).into()];
        if plan.tally.unaffected > 0 {
            summary.push(NotAffected { count: plan.tally.unaffected }.into());
        }
        summary.extend(plan.tally.summary(list));
        if request.is_dry_run {
            return Ok(LettersOutcome { summary, files: None });
        }
        let enclosure = enclosure.as_deref().map(checksum).unwrap_or_default();
        let shared_inputs = format!("{} {} {enclosure}", env!("CARGO_PKG_VERSION"), renderer.checksum);
        let mut reports = kind.files(&plan.letters);
        if !plan.rejections.is_empty() {
            reports.push(("rejects.csv", rejects_csv(&plan, self.language)));
        }
        let lines = summary.iter().map(|line| line.word(self.language) + "\n");
        reports.push(("summary.txt", lines.collect()));
        let files = self.write_letters(&run, &plan, setting, &shared_inputs, reports)?;
        Ok(LettersOutcome { summary, files: Some(files) })
    }

    fn write_letters<K: Kind>(
        &self,
        run: &Run<K>,
        plan: &Plan<K::Figures>,
        setting: &Setting,
        shared_inputs: &str,
        mut reports: Vec<(&'static str, String)>,
    ) -> Outcome<LetterFiles> {
        let Setting { request, out, date, .. } = setting;
        let is_proof = !request.only.is_empty();
        let folder = Folder::open(out, *date, is_proof)?;
        let (written, new) = run.write(plan, &folder, shared_inputs)?;
        if request.with_data {
            for planned in &plan.letters {
                let path = out.join(&planned.file).with_extension("json");
                replace_together(&[(path, json_bytes(&run.letter(planned)?))])?;
            }
        }
        let mut print_files = None;
        if is_proof {
            if let Some(file) = folder.first_changed(&written) {
                self.warn(ProofChangedLetter { file: file.to_owned() });
            }
            reports.clear();
        } else {
            if let Some(print) = &request.print {
                print_files = Some(run.print(plan, out, print.letters_in_a_file.get())?);
            }
            if let leftovers @ [first, ..] = folder.leftovers(&written).as_slice() {
                self.warn(LeftoverLetters { count: leftovers.len(), first: (*first).to_owned() });
            }
            reports.push(("manifest.csv", run.manifest(plan, &written)));
        }
        folder.close(reports)?;
        Ok(LetterFiles { folder: out.clone(), written: new, already_there: written.len() - new, print_files })
    }
}

fn rejects_csv<F>(plan: &Plan<F>, language: Language) -> String {
    let header = ["row", "id", "column", "cause"].map(String::from).to_vec();
    let rows = plan.rejections.iter().map(|each| {
        vec![each.row.to_string(), each.id.clone(), each.column.clone(), each.cause.word(language)]
    });
    write_csv([header].into_iter().chain(rows), b',')
}

messages! {
    NotAffected { count: usize } {
        en: "not affected: {count} {}", count.plural("customer", "customers");
        de: "Nicht betroffen: {count} {}", count.plural("Kunde", "Kunden");
    }
    LeftoverLetters { count: usize, first: String } {
        en: "{count} letters of an earlier run, such as {first}, are in the folder but not in this list";
        de: "Im Ordner liegen Briefe eines früheren Laufs, die nicht zu dieser Liste gehören: {count}, etwa {first}";
    }
    ProofChangedLetter { file: String } {
        en: "{file} is no longer the letter in the manifest and print files; run again without --only";
        de: "{file} ist nicht mehr der Brief aus manifest.csv und den Druckdateien. Starten Sie erneut ohne --only";
        remedy: Remedy::Choose(Choice::AllLetters);
    }
}
