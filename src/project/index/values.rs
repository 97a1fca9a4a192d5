//! The values of one period: what they are, what they lack, and typing those that come from no series.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use jiff::civil::Date;
use rust_decimal::Decimal;

use crate::calc::{Calculator, Term};
use crate::diagnostic::{Diagnostic, Outcome, Severity};
use crate::number::{Mode, places_needed, round};
use crate::project::tariffs::day_meant;
use crate::project::{Change, Entry, KeyPath, Project, Saved};
use crate::series::{DESTATIS, Interval, Provenance, Series, Span, Unreadable, Window};
use crate::tariff::keys::GivenKeys;
use crate::tariff::{Either, Rule, Tariff, Value};

const MOST_PLACES_SHOWN: u32 = 4;
const TABLE_NUMBER: &str = "61111-0002";

pub struct PeriodValues {
    pub from: Date,
    /// Without those that the tariff works out itself.
    pub values: Vec<PeriodValue>,
    /// What the prices lack although none of these values does, such as an earlier link of a chain.
    pub other_lacks: Vec<Diagnostic>,
}

pub struct PeriodValue {
    pub value: Value,
    /// The day as of which it is read.
    pub date: Date,
    pub is_used: bool,
    pub now: Option<Decimal>,
    pub before: Option<Decimal>,
    pub is_provisional: bool,
    pub gaps: Vec<Interval>,
    /// `None` if it is read from a series, or stays the same.
    pub slot: Option<Slot>,
    pub typed: Option<Typed>,
    /// The file that downloads go into. For a value that starts a series, it is not there yet.
    pub series_path: Option<PathBuf>,
    pub new_series: Option<NewSeries>,
}

/// What a typed value with a window gets, so that it is read from a series wherever it is not typed.
pub struct NewSeries {
    /// From the tariff's folder.
    pub named: String,
    /// Those of the numbers typed so far, where the tariff states none. A mean would otherwise go unrounded.
    pub places: Option<u32>,
}

/// Where in the tariff a value is typed.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    /// Under `values` of the period with this first day, which may not be written yet.
    Period(Date),
    YearTable,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Typed {
    pub number: Decimal,
    pub is_provisional: bool,
}

impl PeriodValue {
    pub fn is_lacking(&self) -> bool {
        self.is_used && (self.now.is_none() || !self.gaps.is_empty())
    }

    pub fn span(&self) -> Option<Span> {
        Some(self.value.window.as_ref()?.span(self.date))
    }

    /// What `series` lacks of the time that counts, and of that of the base value.
    pub fn gaps_in(&self, series: &Series) -> Vec<Interval> {
        let windows = self.value.window.as_deref().into_iter().chain(self.base_window());
        let mut gaps = BTreeSet::new();
        for window in windows {
            if let Err(Unreadable::Gaps(lacking)) = series.read(window, self.date) {
                gaps.extend(lacking);
            }
        }
        gaps.into_iter().collect()
    }

    fn base_window(&self) -> Option<&Window> {
        match self.value.base.as_deref().filter(|_| self.value.sets_base)? {
            Either::Long(window) => Some(window),
            Either::Short(_) => None,
        }
    }

    /// What its series file says of its latest value.
    pub fn provenance(&self) -> Option<&Provenance> {
        Some(&self.value.series_file()?.series.as_ref().ok()?.latest()?.1.provenance)
    }

    /// The table to fetch it from: the one that the tariff names, that the series records, or that its source cites.
    pub fn genesis_table(&self) -> Option<&str> {
        let named =
            self.value.series_file().and_then(|file| file.genesis.as_ref()).map(|named| named.table.as_str());
        let recorded =
            self.provenance().filter(|known| known.source == DESTATIS).map(|known| known.table.as_str());
        named.into_iter().chain(recorded).chain(self.cited()).find(|word| is_table_number(word))
    }

    /// The code of its series in a download.
    pub fn code(&self) -> Option<&str> {
        let named = self.value.series_file().and_then(|file| file.genesis.as_ref()?.code.as_deref());
        named.or(self.provenance().map(|known| known.code.as_str())).filter(|code| !code.is_empty())
    }

    /// The words of its source, among which there may be a table's number or a code.
    pub fn cited(&self) -> impl Iterator<Item = &str> {
        self.value.source.iter().flat_map(|source| source.split(|c: char| !c.is_alphanumeric() && c != '-'))
    }
}

fn is_table_number(word: &str) -> bool {
    let is_alike = |(own, usual): (char, char)| if usual == '-' { own == '-' } else { own.is_ascii_digit() };
    word.len() == TABLE_NUMBER.len() && word.chars().zip(TABLE_NUMBER.chars()).all(is_alike)
}

impl Project<'_> {
    pub fn period_values(&self, file: &Path, on: Option<Date>) -> Outcome<PeriodValues> {
        let tariff = self.open(file, on)?;
        let (calculator, day) = (Calculator::new(&tariff), day_meant(&tariff, on));
        let period = tariff.timeline.on(day)?;
        let mut values = Vec::new();
        for need in calculator.needs(period) {
            let (slot, typed) = slot_of(&tariff, need.value, need.date, need.adjusted);
            if slot.is_some() || !matches!(need.value.rule, Rule::Formula(_) | Rule::Count(_)) {
                let new_series = new_series(&tariff, need.value);
                let new_path = new_series.as_ref().map(|new| tariff.path.with_file_name(&new.named));
                values.push(PeriodValue {
                    series_path: need.value.series_file().map(|file| file.path.clone()).or(new_path),
                    new_series,
                    value: need.value.clone(),
                    date: need.date,
                    is_used: need.is_used,
                    now: need.now.as_deref().and_then(shown),
                    before: need.before.as_deref().and_then(shown),
                    is_provisional: need.now.is_some_and(|term| term.provisional),
                    gaps: need.gaps,
                    slot,
                    typed,
                });
            }
        }
        let mut other_lacks = Vec::new();
        if let Err(faults) = calculator.prices(day)
            && !values.iter().any(PeriodValue::is_lacking)
        {
            other_lacks
                .extend(faults.iter().filter(|fault| fault.severity == Severity::MissingData).cloned());
        }
        Ok(PeriodValues { from: tariff.timeline.periods[period].from, values, other_lacks })
    }

    /// Writes values into the tariff or the file that it shares them with, or with `None` takes them out.
    pub fn type_values(&self, file: &Path, values: &[(&PeriodValue, Option<Typed>)]) -> Outcome<Saved> {
        let mut draft = self.open_draft(file)?;
        for (value, typed) in values.iter().filter(|(value, typed)| value.typed != *typed) {
            for change in changes(&draft.entries().unwrap_or_default(), value, *typed) {
                draft.change(change)?;
            }
        }
        self.save(draft.replacements())
    }
}

fn shown(term: &Term) -> Option<Decimal> {
    let places = places_needed(&term.exact, MOST_PLACES_SHOWN).unwrap_or(MOST_PLACES_SHOWN);
    term.decimal.or_else(|| round(&term.exact, places, Mode::HalfUp))
}

fn new_series(tariff: &Tariff, value: &Value) -> Option<NewSeries> {
    // A value with changes may span index bases, so the user must say which series is for when.
    if !matches!(value.rule, Rule::None) || value.window.is_none() || tariff.values[&value.name].len() > 1 {
        return None;
    }
    let given = tariff.timeline.entries.iter().filter_map(|entry| entry.values.get(&value.name));
    Some(NewSeries {
        named: format!("indices/{}-{}.csv", tariff.name(), value.name),
        places: given.map(|given| typed(given).number.scale()).max().filter(|_| value.places.is_none()),
    })
}

fn typed(given: &Either<Decimal, GivenKeys>) -> Typed {
    match given {
        Either::Short(number) => Typed { number: *number, is_provisional: false },
        Either::Long(given) => Typed { number: given.value, is_provisional: given.provisional == Some(true) },
    }
}

/// `value` is read as of `date`, and typed in the period `adjusted`.
fn slot_of(tariff: &Tariff, value: &Value, date: Date, adjusted: usize) -> (Option<Slot>, Option<Typed>) {
    let timeline = &tariff.timeline;
    let entry = timeline.entry(adjusted);
    let typed = entry.and_then(|entry| entry.values.get(&value.name)).map(|given| typed(given));
    let adjustment = timeline.periods[timeline.periods[adjusted].adjusted].from;
    match (&value.rule, typed) {
        (_, Some(_)) | (Rule::None, _) => {
            (Some(Slot::Period(entry.map_or(adjustment, |entry| entry.from.value))), typed)
        }
        (Rule::ByYear(table), None) => {
            let number = table.get(&date.year());
            (Some(Slot::YearTable), number.map(|&number| Typed { number, is_provisional: false }))
        }
        _ => (None, None),
    }
}

fn changes(written: &Entry, value: &PeriodValue, typed: Option<Typed>) -> Vec<Change> {
    let (name, mut changes) = (&value.value.name, Vec::new());
    let path = match value.slot {
        None => return changes,
        Some(Slot::YearTable) => year_table(written, name, value.date).key(&value.date.year().to_string()),
        Some(Slot::Period(from)) => {
            let periods = written.items("periods");
            let index = periods.iter().position(|period| period.get("from") == Some(&Entry::Date(from)));
            if index.is_none() {
                changes
                    .push(Change::Push(KeyPath::of("periods"), Entry::table([("from", Entry::Date(from))])));
            }
            KeyPath::of("periods").index(index.unwrap_or(periods.len())).key("values").key(name)
        }
    };
    changes.push(match typed {
        None => Change::Remove(path),
        Some(Typed { number, is_provisional: false }) => Change::Set(path, Entry::Number(number)),
        Some(Typed { number, is_provisional: true }) => Change::Set(
            path,
            Entry::table([("value", Entry::Number(number)), ("provisional", Entry::Truth(true))]),
        ),
    });
    changes
}

/// That of the last change until `day` which has one, or else the value's own.
fn year_table(written: &Entry, name: &str, day: Date) -> KeyPath {
    let own = KeyPath::of("values").key(name);
    let changes = written.at(&own).map(|value| value.items("changes")).unwrap_or_default();
    let latest = changes.iter().rposition(|change| {
        change.get("by_year").is_some()
            && matches!(change.get("from"), Some(Entry::Date(from)) if *from <= day)
    });
    latest.map_or(own.clone(), |index| own.key("changes").index(index)).key("by_year")
}
