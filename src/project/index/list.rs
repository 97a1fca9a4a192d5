//! Who uses which series, and what the written periods and the next one still lack.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use indexmap::IndexMap;
use jiff::civil::Date;

use crate::calc::{Calculator, Gap};
use crate::diagnostic::{Outcome, Report};
use crate::project::Project;
use crate::series::{Interval, Series, Unreadable};
use crate::tariff::{SeriesFile, Tariff, Value};

pub struct SeriesUses {
    pub path: PathBuf,
    /// `None` if the file has no values yet.
    pub latest: Option<Interval>,
    pub base: Option<String>,
    pub uses: Vec<SeriesUse>,
}

pub struct SeriesUse {
    pub tariff: String,
    pub value: String,
    /// The next adjustment, which may lack nothing. `None` if another series has taken over by then.
    pub next: Option<Lack>,
    /// Each adjustment that lacks something, up to the last written period and the next one.
    pub lacks: Vec<Lack>,
}

#[derive(Clone)]
pub struct Lack {
    pub from: Date,
    pub gaps: Vec<Interval>,
}

impl Project<'_> {
    pub fn list_series(&self, paths: &[PathBuf]) -> Outcome<Vec<SeriesUses>> {
        let mut by_file: IndexMap<PathBuf, SeriesUses> = IndexMap::new();
        let mut report = Report::default();
        for tariff in self.open_all(paths)? {
            let calculator = Calculator::new(&tariff);
            let gaps = calculator.gaps_in_written_periods();
            for (name, versions) in &tariff.values {
                let mut files: Vec<&SeriesFile> = versions.iter().filter_map(Value::series_file).collect();
                files.dedup_by_key(|file| &file.path);
                for file in files {
                    // A file that is not there yet lacks everything; one that cannot be read is an error.
                    if file.path.exists() {
                        report.keep(file.series.clone());
                    }
                    let used = use_of(&tariff, name, file, calculator.next_reading_of(name), &gaps);
                    by_file.entry(file.identity()).or_insert_with(|| unused(file)).uses.push(used);
                }
            }
        }
        report.or(by_file.into_values().collect())
    }

    pub(super) fn open_all(&self, paths: &[PathBuf]) -> Outcome<Vec<Tariff>> {
        Report::all(self.find(paths)?.iter().map(|path| self.open(path, None)))
    }
}

fn unused(file: &SeriesFile) -> SeriesUses {
    let latest = file.series.as_ref().ok().and_then(|series| series.latest());
    SeriesUses {
        path: file.path.clone(),
        latest: latest.map(|(interval, _)| *interval),
        base: latest.map(|(_, latest)| latest.provenance.base.clone()).filter(|base| !base.is_empty()),
        uses: Vec::new(),
    }
}

fn use_of(tariff: &Tariff, name: &str, file: &SeriesFile, next: Option<Date>, gaps: &[Gap]) -> SeriesUse {
    let next = next.and_then(|from| {
        let value = tariff.value_until(name, from).last()?;
        let window =
            value.window.as_ref().filter(|_| value.series_file().is_some_and(|own| own.path == file.path))?;
        match file.series.as_deref().unwrap_or(&Series::default()).read(window, from) {
            Err(Unreadable::Gaps(gaps)) => Some(Lack { from, gaps }),
            _ => Some(Lack { from, gaps: Vec::new() }),
        }
    });
    let mut by_date: BTreeMap<Date, BTreeSet<Interval>> = BTreeMap::new();
    for gap in gaps.iter().filter(|gap| gap.value == name && gap.path == file.path) {
        by_date.entry(gap.from).or_default().extend(&gap.intervals);
    }
    if let Some(next) = next.as_ref().filter(|next| !next.gaps.is_empty()) {
        by_date.entry(next.from).or_default().extend(&next.gaps);
    }
    let lacks =
        by_date.into_iter().map(|(from, gaps)| Lack { from, gaps: gaps.into_iter().collect() }).collect();
    SeriesUse { tariff: tariff.name(), value: name.to_owned(), next, lacks }
}
