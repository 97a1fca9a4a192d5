//! How far the work on a tariff's period has come, read from the files alone.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::check::Checked;
use super::tariffs::day_meant;
use super::{Entry, LettersStanding, Project};
use crate::archive::{DRIFT, Version};
use crate::calc::Calculator;
use crate::diagnostic::{Diagnostic, Hint, Outcome, Severity};
use crate::message::{Job, Remedy};
use crate::tariff::Tariff;

pub struct Standing {
    pub tariff: Tariff,
    pub from: Date,
    pub to: Option<Date>,
    /// The first days of all periods that have a sheet, up to the last that is being worked on.
    pub periods: Vec<Date>,
    pub uses_values: bool,
    /// All its prices are those of the period before.
    pub is_unchanged: bool,
    /// Index values that are not there yet.
    pub lacking: Vec<Diagnostic>,
    /// Published prices that today's inputs no longer give.
    pub drift: Vec<Diagnostic>,
    /// All other open findings.
    pub findings: Vec<Diagnostic>,
    pub published: Option<Version>,
    pub letters: LettersStanding,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NextStep {
    DecideOnRevision,
    IndexValues,
    /// No clause moves them, and none has been typed.
    NewPrices,
    Check,
    Publish,
    Letters,
    NextPeriod,
}

impl Standing {
    pub fn errors(&self) -> usize {
        self.findings.len() - self.warnings()
    }

    pub fn warnings(&self) -> usize {
        self.findings.iter().filter(|finding| finding.severity == Severity::Warning).count()
    }

    pub fn next_step(&self) -> NextStep {
        if !self.drift.is_empty() {
            NextStep::DecideOnRevision
        } else if !self.lacking.is_empty() {
            NextStep::IndexValues
        } else if self.errors() > 0 {
            NextStep::Check
        } else if self.published.is_none() && self.is_unchanged && !self.uses_values {
            NextStep::NewPrices
        } else if self.published.is_none() {
            NextStep::Publish
        } else if matches!(self.letters, LettersStanding::NotStarted | LettersStanding::Unfinished) {
            NextStep::Letters
        } else {
            NextStep::NextPeriod
        }
    }
}

/// A value is not there yet, or the whole file of its series.
pub fn asks_for_values(finding: &Diagnostic) -> bool {
    let asks_for_import = |hint: &Hint| hint.message.remedy() == Some(Remedy::Run(Job::ImportIndex));
    finding.severity == Severity::MissingData
        || (finding.severity == Severity::Error
            && finding.name.is_none()
            && finding.hints.iter().any(asks_for_import))
}

fn is_unchanged(tariff: &Tariff, day: Date) -> bool {
    let calculator = Calculator::new(tariff);
    let Ok(list) = calculator.prices(day) else { return false };
    calculator.previous_prices(&list).is_some_and(|before| {
        list.quotes
            .iter()
            .all(|quote| before.comparable(quote).is_some_and(|(net, _)| net == quote.net.decimal))
    })
}

impl Project<'_> {
    /// The tariffs in `tariffs/`, but for those that are links out of the project. There may be none.
    pub fn own_tariffs(&self) -> Outcome<Vec<PathBuf>> {
        match self.find(&[]) {
            Ok(found) => Ok(found.into_iter().filter(|file| self.own_path(file).is_ok()).collect()),
            Err(faults) if faults.iter().all(|fault| fault.message.is::<super::tariffs::NoTariffIn>()) => {
                Ok(Vec::new())
            }
            Err(faults) => Err(faults),
        }
    }

    /// Also of a faulty tariff.
    pub fn title_of(&self, file: &Path) -> Option<String> {
        Some(Entry::read(&self.stored(file).ok()?.text())?.get("title")?.as_text()?.to_owned())
    }

    pub fn archive_folder(&self) -> &Path {
        &self.archive.root
    }

    pub fn standing(&self, file: &Path, on: Option<Date>) -> Outcome<Standing> {
        self.standing_by(file, on, |day| self.check(&[file.to_owned()], Some(day)))
    }

    /// That of the last period, without what only typesetting finds. For a list of many tariffs.
    pub fn standing_in_brief(&self, file: &Path) -> Outcome<Standing> {
        self.standing_by(file, None, |day| Ok(self.check_inputs(file, Some(day))))
    }

    fn standing_by(
        &self,
        file: &Path,
        on: Option<Date>,
        check: impl Fn(Date) -> Outcome<Checked>,
    ) -> Outcome<Standing> {
        let tariff = self.open(file, on)?;
        let (timeline, day) = (&tariff.timeline, day_meant(&tariff, on));
        let period = timeline.periods[timeline.on(day)?];
        let last = Calculator::new(&tariff).default_date().max(day);
        let so_far = (0..timeline.periods.len()).take_while(|&index| timeline.periods[index].from <= last);
        let with_sheet = so_far.filter(|&index| !timeline.is_partial(index));
        let (mut lacking, mut drift, mut findings) = (Vec::new(), Vec::new(), Vec::new());
        for finding in check(day)?.open().cloned() {
            match finding.severity {
                _ if asks_for_values(&finding) => lacking.push(finding),
                Severity::Error if finding.name == Some(DRIFT) => drift.push(finding),
                _ => findings.push(finding),
            }
        }
        let published = self.archive.current_from(&tariff.name(), period.from)?;
        Ok(Standing {
            from: period.from,
            to: period.to,
            periods: with_sheet.map(|index| timeline.periods[index].from).collect(),
            uses_values: !tariff.values.is_empty(),
            is_unchanged: is_unchanged(&tariff, day),
            lacking,
            drift,
            findings,
            letters: self.letters_standing(&tariff.name(), period.from, published.as_ref()),
            published,
            tariff,
        })
    }
}
