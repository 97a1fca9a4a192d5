//! Findings, and nothing written.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::Project;
use super::tariffs::day_meant;
use crate::calc::Calculator;
use crate::check::{Findings, check, check_cost};
use crate::cost::Cost;
use crate::diagnostic::{Diagnostic, Outcome, Report, Severity};
use crate::tariff::Tariff;

const TEMPLATE_FOLDER: &str = "templates/";

pub struct Checked {
    pub tariffs: usize,
    pub findings: Vec<Finding>,
}

pub struct Finding {
    pub tariff: PathBuf,
    pub diagnostic: Diagnostic,
    /// The tariff's reason for accepting it.
    pub allowed: Option<String>,
}

/// How far a check goes towards the finished sheet.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Inputs,
    Documents,
}

impl Checked {
    pub fn open(&self) -> impl Iterator<Item = &Diagnostic> {
        self.findings.iter().filter(|finding| finding.allowed.is_none()).map(|finding| &finding.diagnostic)
    }

    pub fn warnings(&self) -> usize {
        self.open().filter(|diagnostic| diagnostic.severity == Severity::Warning).count()
    }

    pub fn errors(&self) -> usize {
        self.open().count() - self.warnings()
    }

    pub fn allowed(&self) -> usize {
        self.findings.len() - self.open().count()
    }
}

impl Project<'_> {
    /// Without `on`, all periods so far are calculated, and the sheet of the last is looked at.
    pub fn check(&self, paths: &[PathBuf], on: Option<Date>) -> Outcome<Checked> {
        let tariffs = self.find(paths)?;
        let findings = tariffs.iter().flat_map(|file| self.findings(file, on, Depth::Documents)).collect();
        Ok(Checked { tariffs: tariffs.len(), findings })
    }

    /// All of `check` but the typesetting, and so quick enough for each keystroke.
    pub fn check_inputs(&self, file: &Path, on: Option<Date>) -> Checked {
        Checked { tariffs: 1, findings: self.findings(file, on, Depth::Inputs) }
    }

    /// Tells the sink where a cost may not be what its tariff means.
    pub fn warn_about_cost(&self, tariff: &Tariff, cost: &Cost) {
        self.warn_of(&check_cost(tariff, cost));
    }

    /// All that `build` does, short of writing. Returns what the templates would leave out.
    fn try_building(
        &self,
        tariff: &Tariff,
        calculator: &Calculator,
        on: Date,
        depth: Depth,
    ) -> Outcome<Vec<Diagnostic>> {
        calculator.prices(on)?.check_lasting_clauses()?;
        let sheet = self.unchecked_sheet(tariff, calculator, on, false)?;
        if depth == Depth::Documents {
            sheet.files()?;
        }
        Ok(sheet.dropped_content())
    }

    /// A project's templates may be written for some of its tariffs, while others are only ever calculated.
    fn check_building(
        &self,
        tariff: &Tariff,
        calculator: &Calculator,
        on: Date,
        depth: Depth,
        findings: &mut Findings,
    ) {
        let faults = match self.try_building(tariff, calculator, on, depth) {
            Ok(dropped) => return findings.add_dropped_content(dropped),
            Err(faults) => faults,
        };
        let is_in_template = |fault: &Diagnostic| {
            fault.places.first().is_some_and(|(place, _)| place.source.name.starts_with(TEMPLATE_FOLDER))
        };
        let builds = |file: &PathBuf| {
            let Ok(other) = self.open_as_written(file, None) else { return false };
            let on = day_meant(&other, None);
            self.try_building(&other, &Calculator::new(other.answering(on)), on, depth).is_ok()
        };
        if faults.iter().all(is_in_template) && self.find(&[]).is_ok_and(|files| files.iter().any(builds)) {
            findings.add_unfit_templates(&faults);
        } else {
            findings.open.merge(faults);
        }
    }

    fn findings(&self, file: &Path, asked: Option<Date>, depth: Depth) -> Vec<Finding> {
        let finding = |diagnostic: &Diagnostic, allowed: Option<&str>| Finding {
            tariff: self.path(file),
            diagnostic: diagnostic.clone(),
            allowed: allowed.map(String::from),
        };
        let open =
            |report: &Report| -> Vec<Finding> { report.iter().map(|each| finding(each, None)).collect() };
        let tariff = match self.open_as_written(file, asked) {
            Ok(tariff) => tariff,
            Err(report) => return open(&report),
        };
        let on = day_meant(&tariff, asked);
        let calculator = Calculator::new(tariff.answering(on));
        let mut findings = check(&calculator, on, asked.is_none());
        findings.open.merge(self.archive.drift(&tariff, Date::MAX, &[]).unwrap_or_else(|faults| faults));
        self.check_building(&tariff, &calculator, on, depth, &mut findings);
        let allowed = findings.allowed.iter().map(|(diagnostic, reason)| finding(diagnostic, Some(reason)));
        open(&findings.open).into_iter().chain(allowed).collect()
    }
}
