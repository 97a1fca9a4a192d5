//! Downloads for several of a tariff's series at once: which series is which, and importing all or none.

use std::path::{Path, PathBuf};

use super::import::{DownloadRequest, ImportRequest, ImportTarget};
use super::update::{Merging, SeriesUpdate};
use super::values::{NewSeries, PeriodValue};
use crate::diagnostic::{Outcome, Report};
use crate::project::{Change, Entry, KeyPath, Project, Replacement, Saved};
use crate::series::download::{Download, FoundSeries};

/// A download that has been read.
pub struct Offer {
    pub request: DownloadRequest,
    pub download: Download,
}

/// One series of one of the offers.
#[derive(Clone, Copy, PartialEq)]
pub struct Pick {
    pub offer: usize,
    pub series: usize,
}

pub struct Assignment<'a> {
    pub value: &'a PeriodValue,
    pub pick: Pick,
}

#[derive(Clone, Default, PartialEq)]
pub struct IntakeOptions {
    /// For the lists, which name none. Where there is no list, it replaces that of the downloads.
    pub source: Option<String>,
    /// A series that has got another code goes on under its old one.
    pub keeps_codes: bool,
}

pub struct Intake {
    /// One for each assignment.
    pub updates: Vec<SeriesUpdate>,
    pub saved: Saved,
}

impl Pick {
    pub fn all(offers: &[Offer]) -> impl Iterator<Item = Self> {
        let counts = offers.iter().map(|offer| offer.download.series.len()).enumerate();
        counts.flat_map(|(offer, count)| (0..count).map(move |series| Self { offer, series }))
    }

    pub fn found(self, offers: &[Offer]) -> &FoundSeries {
        &offers[self.offer].download.series[self.series]
    }

    /// The only series with the value's code, with a code that its source cites, or with its label or symbol.
    pub fn for_value(value: &PeriodValue, offers: &[Offer]) -> Option<Self> {
        let has_code = |found: &FoundSeries, code: &str| found.code.split('/').any(|own| own == code);
        let is_code = |word: &&str| word.len() > 3 && !word.contains(char::is_lowercase);
        let tests: [&dyn Fn(&FoundSeries) -> bool; 4] = [
            &|found| value.code().is_some_and(|known| is_same_code(known, &found.code)),
            &|found| value.cited().filter(is_code).any(|word| has_code(found, word)),
            &|found| found.label.eq_ignore_ascii_case(&value.value.label),
            &|found| found.label == value.value.name,
        ];
        let matching =
            tests.map(|test| Self::all(offers).filter(|pick| test(pick.found(offers))).collect::<Vec<_>>());
        match matching.iter().find(|picks| !picks.is_empty())?[..] {
            [only] => Some(only),
            _ => None,
        }
    }
}

/// Layouts differ in how many of a series' codes they give. The first tells it from the others of its table.
fn is_same_code(one: &str, other: &str) -> bool {
    let is_within = |few: &str, many: &str| few.split('/').all(|code| many.split('/').any(|own| own == code));
    one.split('/').next() == other.split('/').next() && (is_within(one, other) || is_within(other, one))
}

/// Pasted columns come with tabs. Who types them by hand parts period and value by a space.
pub fn typed_list(text: &str) -> String {
    let parted = |line: &str| match line.trim().rsplit_once(' ') {
        Some((period, value)) if !text.contains(['\t', ';']) => format!("{period}\t{value}\n"),
        _ => format!("{line}\n"),
    };
    text.lines().map(parted).collect()
}

impl Project<'_> {
    /// `tariff` is changed only for values that start a series.
    pub fn take_in(
        &self,
        tariff: &Path,
        offers: &[Offer],
        assignments: &[Assignment],
        options: &IntakeOptions,
        merging: Merging,
    ) -> Outcome<Intake> {
        let (mut new, mut files) = (Vec::new(), Vec::<PathBuf>::new());
        let has_list = offers.iter().any(|offer| !offer.download.is_genesis);
        for Assignment { value, pick } in assignments {
            let (Some(file), Offer { request, download }) = (&value.series_path, &offers[pick.offer]) else {
                continue;
            };
            let file = file.strip_prefix(&self.root).unwrap_or(file).to_owned();
            let request = ImportRequest {
                download: request.clone(),
                series: None,
                target: ImportTarget::File(file.clone()),
                source: options.source.clone().filter(|_| !download.is_genesis || !has_list),
                table: None,
                code: value.code().filter(|_| options.keeps_codes).map(String::from),
                retrieved: None,
                base: None,
                merging,
            };
            new.push(self.new_values(self.path(&file), download, pick.found(offers), request)?);
            files.push(file);
        }
        let before = Report::all(files.iter().map(|file| self.stored(file)))?;
        let updates = self.update_series(&new, merging)?;
        let mut saved = Vec::new();
        for (file, old) in files.into_iter().zip(before) {
            let new = self.stored(&file)?;
            if new != old {
                saved.push(Replacement { file, old, new });
            }
        }
        if !merging.is_dry_run {
            let changes: Vec<Change> =
                assignments.iter().flat_map(|each| series_started(each.value)).collect();
            saved.extend(self.edit(tariff, &changes)?.0);
        }
        Ok(Intake { updates, saved: Saved(saved) })
    }
}

fn series_started(value: &PeriodValue) -> Vec<Change> {
    let Some(NewSeries { named, places }) = &value.new_series else { return Vec::new() };
    let path = KeyPath::of("values").key(&value.value.name);
    let mut changes = vec![Change::Set(path.key("series"), Entry::text(named))];
    if let Some(places) = *places {
        changes.push(Change::Set(path.key("places"), Entry::Number(places.into())));
    }
    changes
}
