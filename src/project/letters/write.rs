//! Writes the letters of a checked run, then its print files and reports.

use std::path::Path;

use super::LetterFiles;
use super::run::Setting;
use crate::diagnostic::Outcome;
use crate::files::table::write_csv;
use crate::files::{checksum, json_bytes, replace_together};
use crate::letters::names::{MANIFEST, REJECTS, REPORT, SUMMARY};
use crate::letters::{Folder, LetterKind, Plan, Run, RunReport, Written, postage, sheets_in_envelopes};
use crate::message::{Choice, Language, Message, Remedy, messages};
use crate::project::Project;
use crate::render::page_count;

/// The letters are there, and the reports that complete the run are not yet.
pub struct OpenRun {
    folder: Folder,
    pub reports: Vec<(&'static str, Vec<u8>)>,
    files: LetterFiles,
}

impl OpenRun {
    pub fn close(self) -> Outcome<LetterFiles> {
        self.folder.close(self.reports)?;
        Ok(self.files)
    }
}

impl Project<'_> {
    pub(super) fn write_letters<K: LetterKind>(
        &self,
        kind: &K,
        run: &Run<K>,
        plan: &Plan<K::Figures>,
        setting: &Setting,
        summary: &mut Vec<Message>,
    ) -> Outcome<OpenRun> {
        let Setting { request, tariff, list, out, date, .. } = setting;
        let (shared_inputs, is_proof) = (shared_inputs(setting), !request.only.is_empty());
        let folder = Folder::open(out, *date, is_proof)?;
        let letters = plan.letters.iter().map(|planned| planned.inputs(&shared_inputs));
        if !is_proof && (request.print.is_some() || !folder.had_letters(letters)) {
            let had_print_files = folder.remove_print_files()?;
            if had_print_files && request.print.is_none() {
                self.warn(PrintFilesRemoved {});
            }
        }
        let (written, files) = match request.print.filter(|print| print.without_single_files && !is_proof) {
            Some(print) => {
                let (written, count) = run.print_only(plan, out, print.layout(tariff), &shared_inputs)?;
                if let leftovers @ [first, ..] = folder.leftovers(&written).as_slice() {
                    self.warn(EarlierSingleLetters { count: leftovers.len(), first: (*first).to_owned() });
                }
                let files = LetterFiles {
                    folder: out.clone(),
                    written: written.len(),
                    already_there: 0,
                    print_files: Some(count),
                };
                (written, files)
            }
            None => self.write_single_letters(run, plan, setting, &folder, &shared_inputs)?,
        };
        summary.extend(paper_and_postage(plan, &written, setting)?);
        let report = RunReport {
            kind,
            list,
            plan,
            written: &written,
            summary,
            date: *date,
            language: self.language,
            folder: out,
        };
        let reports = if is_proof { Vec::new() } else { reports(run, &report)? };
        Ok(OpenRun { folder, reports, files })
    }

    fn write_single_letters<K: LetterKind>(
        &self,
        run: &Run<K>,
        plan: &Plan<K::Figures>,
        Setting { request, tariff, out, .. }: &Setting,
        folder: &Folder,
        shared_inputs: &str,
    ) -> Outcome<(Vec<Written>, LetterFiles)> {
        let (written, new) = run.write(plan, folder, shared_inputs)?;
        for planned in &plan.letters {
            let path = out.join(&planned.file).with_extension("json");
            // Data from an earlier proof would no longer be that of the letter beside it.
            if request.with_data || is_letter_data(&path) {
                replace_together(&[(path, json_bytes(&run.letter(planned)?))])?;
            }
        }
        let already_there = written.len() - new;
        let mut files = LetterFiles { folder: out.clone(), written: new, already_there, print_files: None };
        if !request.only.is_empty() {
            if let Some(file) = folder.first_changed(&written) {
                self.warn(ProofChangedLetter { file: file.to_owned() });
            }
            return Ok((written, files));
        }
        if let Some(print) = &request.print {
            files.print_files = Some(run.print_written(plan, out, print.layout(tariff))?.files);
        }
        if let leftovers @ [first, ..] = folder.leftovers(&written).as_slice() {
            self.warn(LeftoverLetters { count: leftovers.len(), first: (*first).to_owned() });
        }
        Ok((written, files))
    }
}

/// All that goes into each letter besides its own text.
fn shared_inputs(Setting { renderer, enclosure, .. }: &Setting) -> String {
    let enclosure = enclosure.as_deref().map(checksum).unwrap_or_default();
    format!("{} {} {enclosure}", env!("CARGO_PKG_VERSION"), renderer.checksum)
}

fn paper_and_postage<F>(plan: &Plan<F>, written: &[Written], setting: &Setting) -> Outcome<Vec<Message>> {
    let Setting { request, tariff, enclosure, .. } = setting;
    let enclosed_pages = enclosure.as_deref().map(page_count).transpose()?.unwrap_or(0);
    let imposition = request.print.map_or(tariff.paper().imposition, |print| print.layout(tariff).imposition);
    let sheets = plan.letters.iter().zip(written).map(|(planned, written)| {
        let enclosed = if planned.has_enclosure { enclosed_pages } else { 0 };
        imposition.sheets(written.pages - enclosed, enclosed)
    });
    Ok(postage(sheets_in_envelopes(&plan.letters, sheets)))
}

fn reports<K: LetterKind>(run: &Run<K>, report: &RunReport<K>) -> Outcome<Vec<(&'static str, Vec<u8>)>> {
    let RunReport { kind, plan, written, summary, language, .. } = *report;
    let mut texts = kind.files(&plan.letters);
    if !plan.rejections.is_empty() {
        texts.push((REJECTS, rejects_csv(plan, language)));
    }
    texts.push((SUMMARY, summary.iter().map(|line| line.word(language) + "\n").collect()));
    texts.push((MANIFEST, run.manifest(plan, written)));
    let mut reports = vec![(REPORT, report.workbook()?)];
    reports.extend(texts.into_iter().map(|(name, text)| (name, text.into_bytes())));
    Ok(reports)
}

fn is_letter_data(path: &Path) -> bool {
    let json =
        std::fs::read(path).ok().and_then(|bytes| serde_json::from_slice::<serde_json::Value>(&bytes).ok());
    json.is_some_and(|json| json.get("subject").is_some() && json.get("blocks").is_some())
}

fn rejects_csv<F>(plan: &Plan<F>, language: Language) -> String {
    let header = ["row", "id", "column", "cause"].map(String::from).to_vec();
    let rows = plan.rejections.iter().map(|each| {
        vec![each.row.to_string(), each.id.clone(), each.column.clone(), each.cause.word(language)]
    });
    write_csv([header].into_iter().chain(rows), b',')
}

messages! {
    LeftoverLetters { count: usize, first: String } {
        en: "{count} letters of an earlier run, such as {first}, are in the folder but not in this list";
        de: "Im Ordner liegen Briefe eines früheren Laufs, die nicht zu dieser Liste gehören: {count}, etwa {first}";
    }
    EarlierSingleLetters { count: usize, first: String } {
        en: "{count} letters of an earlier run, such as {first}, are still in the folder and were not renewed";
        de: "Im Ordner liegen noch Briefe eines früheren Laufs, die nicht erneuert wurden: {count}, etwa {first}";
    }
    PrintFilesRemoved {} {
        en: "the print files of the earlier run are deleted, since letters have changed; --print makes new ones";
        de: "Die Druckdateien des früheren Laufs wurden gelöscht, weil sich Briefe geändert haben. Neue gibt es mit \
            --print";
        form: "Die Druckdateien des früheren Laufs wurden gelöscht, weil sich Briefe geändert haben";
        remedy: Remedy::Choose(Choice::Print);
    }
    ProofChangedLetter { file: String } {
        en: "{file} is no longer the letter in the manifest and print files; run again without --only";
        de: "{file} ist nicht mehr der Brief aus manifest.csv und den Druckdateien. Starten Sie erneut ohne --only";
        form: "{file} ist nicht mehr der Brief aus den Druckdateien";
        remedy: Remedy::Choose(Choice::AllLetters);
    }
}
