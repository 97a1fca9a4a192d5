//! The number behind a value or its base, across holds and changes of the index base.

use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;
use num_traits::Zero;
use rust_decimal::Decimal;

use super::moment::Moment;
use super::prices::AddBase;
use super::{Calculator, Conversion, MOST_NESTED, Origin, Subject, Term, TooManyNested, rounded};
use crate::diagnostic::{Diagnostic, Outcome, Placed, Report};
use crate::message::{Job, Message, Remedy, messages};
use crate::number::{Mode, exact, whole};
use crate::series::{Intervals, Reading, Unreadable, Window};
use crate::tariff::{Either, Rebase, Rule, Value};

pub(super) const SERIES_GAP: &str = "series-gap";

impl<'t> Calculator<'t> {
    pub(super) fn value(&self, name: &str, moment: Moment<'t>) -> Outcome<Arc<Term<'t>>> {
        if let Some(published) = self.kept_value(name, moment) {
            return published;
        }
        let key = (name.to_owned(), moment);
        if let Some(known) = self.values.borrow().get(&key) {
            return known.clone();
        }
        let Some(value) = self.tariff.value_until(name, moment.date).last() else {
            return Err(Report::after_earlier_fault());
        };
        let place = value.formula().map_or(&value.place, |formula| &formula.place);
        let result = self.guarded(name, moment.period, place, || match moment.hold(self.tariff) {
            Some(hold) if hold.values.0.iter().any(|held| held.value == name) => {
                let then = moment.earlier(self.tariff, self.tariff.timeline.on(hold.at.value)?);
                let held = self.carried(self.value(name, then)?, name, moment.date)?;
                Ok(Arc::new(Term {
                    origin: Origin::Held(Arc::clone(&held)),
                    unrounded: None,
                    ..(*held).clone()
                }))
            }
            _ => with_places(self.unrounded_value(value, moment)?, value, value.places),
        });
        self.values.borrow_mut().insert(key, result.clone());
        result
    }

    /// The number that a what-if question puts in the place of a value that is read at `moment`.
    pub(super) fn assumption(&self, name: &str, moment: Moment<'t>) -> Option<Decimal> {
        let (period, number) = self.assumed.get(name)?;
        [moment.adjustment_in(self.tariff, *period), self.start(*period)]
            .contains(&moment.date)
            .then_some(*number)
    }

    fn unrounded_value(&self, value: &'t Value, moment: Moment<'t>) -> Outcome<Term<'t>> {
        let (name, date, subject) = (&value.name, moment.date, Subject::Value(value));
        let entry = self.tariff.timeline.entry(moment.adjusted);
        let assumed = self.assumption(name, moment);
        let term = match (assumed, entry.and_then(|entry| entry.values.get(name)), &value.rule) {
            (Some(number), ..) => Term::typed(subject, number, Origin::Assumed, date),
            (_, Some(Placed { value: Either::Short(number), place }), _) => {
                Term::typed(subject, *number, Origin::Typed(place), date)
            }
            (_, Some(Placed { value: Either::Long(given), place }), _) => Term {
                provisional: given.provisional == Some(true),
                ..Term::typed(subject, given.value, Origin::Typed(place), date)
            },
            (.., Rule::Constant(number)) => {
                Term::typed(subject, number.value, Origin::Typed(&number.place), date)
            }
            (.., Rule::ByYear(table)) => {
                let number = table.get(&date.year()).ok_or_else(|| {
                    Diagnostic::missing_data(NoValueForYear { name: name.clone(), year: date.year() })
                        .at(&table.place)
                        .hint(AddYearToTable {})
                })?;
                Term::typed(subject, *number, Origin::YearTable(&table.place), date)
            }
            (.., Rule::Count(schedule)) => {
                let count = schedule.count_until(date);
                Term {
                    decimal: Some(count.into()),
                    ..Term::new(subject, whole(count.into()), Origin::Count(*schedule), date)
                }
            }
            (.., Rule::Formula(formula)) => {
                let calculation = self.calculation(formula, None, moment)?;
                let provisional = calculation.is_provisional();
                // Documents follow such a chain for each price, in whatever order it was first worked out.
                let current = calculation.inputs.iter().filter(|input| !input.symbol.previous);
                let depth = 1 + current.map(|input| input.term.depth).max().unwrap_or_default();
                if depth > MOST_NESTED {
                    return Err(Diagnostic::error(TooManyNested {})
                        .at(&formula.place)
                        .hint(JoinSomeFormulas {})
                        .into());
                }
                let decimal = formula
                    .root
                    .rounded_to()
                    .and_then(|places| crate::number::round(&calculation.result, places, Mode::HalfUp));
                Term {
                    provisional,
                    decimal,
                    depth,
                    ..Term::new(subject, calculation.result.clone(), Origin::Formula(calculation), date)
                }
            }
            (.., Rule::Series(_)) => {
                return series_term(
                    subject,
                    value,
                    value.window.as_ref().ok_or_else(Report::after_earlier_fault)?,
                    date,
                );
            }
            // A misspelt key in the period has been reported, and is the likely cause.
            (.., Rule::None) if entry.is_some_and(|entry| !entry.faulty.is_empty()) => {
                return Err(Report::after_earlier_fault());
            }
            (.., Rule::None) => {
                let start = self.start(moment.adjusted);
                return Err(Diagnostic::missing_data(NoValueInPeriod { name: name.clone(), from: start })
                    .at(entry.map_or(&value.place, |entry| &entry.from.place))
                    .hint(AddValueToPeriod { name: name.clone(), from: start })
                    .into());
            }
        };
        Ok(Term { index_base: value.stated_index_base(), ..term })
    }

    /// `versions` end with the one in force.
    pub(super) fn value_base(&self, versions: &'t [Value], date: Date) -> Outcome<Arc<Term<'t>>> {
        let [earlier @ .., value] = versions else { return Err(Report::after_earlier_fault()) };
        let subject = Subject::ValueBase(value);
        let stated = || match &value.base {
            Some(Placed { value: Either::Short(number), place }) => Ok(Arc::new(Term {
                index_base: value.stated_index_base(),
                ..Term::typed(subject, *number, Origin::Typed(place), date)
            })),
            Some(Placed { value: Either::Long(window), place }) => {
                let window = Placed { value: window.clone(), place: place.clone() };
                with_places(series_term(subject, value, &window, date)?, value, value.places)
            }
            None => Err(Diagnostic::error(NoBaseOn { name: value.name.clone(), day: date })
                .at(&value.place)
                .hint(AddBase {})
                .into()),
        };
        match (&value.rebase, earlier.last()) {
            (Some(rebase), Some(before)) if before.base.is_some() => {
                rebased(self.value_base(earlier, date)?, rebase, [before, value], stated)
            }
            _ if value.sets_base => stated(),
            _ => self.value_base(earlier, date),
        }
    }

    /// Brings an earlier period's value onto the index base in force on `now`, where the tariff says how.
    pub(super) fn carried(&self, mut term: Arc<Term<'t>>, name: &str, now: Date) -> Outcome<Arc<Term<'t>>> {
        let date = term.date;
        for pair in self.tariff.value_until(name, now).windows(2) {
            let (before, value) = (&pair[0], &pair[1]);
            let Some(rebase) = value.rebase.as_ref().filter(|_| value.from.as_deref() > Some(&date)) else {
                continue;
            };
            term = rebased(term, rebase, [before, value], || {
                let window =
                    value.window.as_ref().filter(|_| value.series_file().is_some()).ok_or_else(|| {
                        Diagnostic::error(NoLongSeries { name: name.to_owned() })
                            .at(&value.place)
                            .hint(GiveSeriesOrLink {})
                    })?;
                with_places(series_term(Subject::Value(value), value, window, date)?, value, value.places)
            })?;
        }
        Ok(term)
    }
}

fn rebased<'t>(
    old: Arc<Term<'t>>,
    rebase: &'t Rebase,
    [before, value]: [&'t Value; 2],
    from_long_series: impl FnOnce() -> Outcome<Arc<Term<'t>>>,
) -> Outcome<Arc<Term<'t>>> {
    let Rebase::Link { factor, places } = rebase else {
        let new = from_long_series()?;
        return Ok(Arc::new(Term {
            origin: Origin::Rebased(old, Conversion::LongSeries(Arc::clone(&new))),
            ..(*new).clone()
        }));
    };
    let (factor, overlap) = match &factor.value {
        Either::Short(number) => (exact(*number), None),
        Either::Long(window) => {
            let window = Placed { value: window.clone(), place: factor.place.clone() };
            let [was, is] = [read(before, &window, old.date)?, read(value, &window, old.date)?];
            if was.mean.is_zero() {
                return Err(Diagnostic::error(OverlapIsZero {})
                    .at(&window.place)
                    .hint(ChooseAnotherOverlap {})
                    .into());
            }
            (&is.mean / &was.mean, Some(Box::new([was, is])))
        }
    };
    let subject = if matches!(old.subject, Subject::ValueBase(_)) {
        Subject::ValueBase(value)
    } else {
        Subject::Value(value)
    };
    let provisional =
        old.provisional || overlap.iter().flat_map(|both| both.iter()).any(Reading::is_provisional);
    let (converted, date) = (&old.exact * &factor, old.date);
    let term =
        Term::new(subject, converted, Origin::Rebased(old, Conversion::Link { factor, overlap }), date);
    with_places(Term { index_base: value.stated_index_base(), provisional, ..term }, value, *places)
}

fn with_places<'t>(term: Term<'t>, value: &Value, places: Option<u32>) -> Outcome<Arc<Term<'t>>> {
    let Some(places) = places else { return Ok(Arc::new(term)) };
    let decimal = rounded(&term.exact, places, Mode::HalfUp, &value.name, &value.place)?;
    Ok(Arc::new(Term {
        exact: exact(decimal),
        decimal: Some(decimal),
        unrounded: Some(term.exact.clone()),
        ..term
    }))
}

fn series_term<'t>(
    subject: Subject<'t>,
    value: &Value,
    window: &Placed<Window>,
    date: Date,
) -> Outcome<Term<'t>> {
    let reading = read(value, window, date)?;
    Ok(Term {
        decimal: if let [only] = reading.parts.as_slice() { Some(only.value) } else { None },
        index_base: Some(reading.provenance.base.clone())
            .filter(|base| !base.is_empty())
            .or_else(|| value.index_base.clone()),
        provisional: reading.is_provisional(),
        ..Term::new(subject, reading.mean.clone(), Origin::Series(reading), date)
    })
}

fn read(value: &Value, window: &Placed<Window>, date: Date) -> Outcome<Reading> {
    let name = value.name.clone();
    let Some(file) = value.series_file() else {
        return Err(Diagnostic::error(NoSeriesToRead { name })
            .at(&window.place)
            .hint(GiveNumberInstead {})
            .into());
    };
    let path = file.path.clone();
    let fault = match file.series.clone()?.read(window, date) {
        Ok(reading) => return Ok(reading),
        Err(Unreadable::Gaps(gaps)) => {
            let lack = Diagnostic::missing_data(SeriesLacks { path, gaps: Intervals(gaps) });
            Diagnostic { name: Some(SERIES_GAP), ..lack }
                .beside(&window.place, NeededForPrices { name, from: date })
                .hint(ImportLackingValues {})
        }
        Err(Unreadable::Unfit(why)) => Diagnostic::error(WindowUnreadable { name, path, why })
            .at(&window.place)
            .hint(CorrectWindowOrSeries {}),
    };
    Err(fault.into())
}

messages! {
    JoinSomeFormulas {} {
        en: "join some of them into one";
        de: "Fassen Sie einige davon zu einer Formel zusammen.";
    }
    NoValueForYear { name: String, year: i16 } {
        en: "`{name}` has no value for {year}";
        de: "`{name}` hat keinen Wert für {year}";
    }
    AddYearToTable {} {
        en: "add the year to this table";
        de: "Ergänzen Sie das Jahr in dieser Tabelle.";
    }
    NoValueInPeriod { name: String, from: Date } {
        en: "`{name}` has no value in the period from {from}";
        de: "`{name}` hat im Preiszeitraum ab {from} keinen Wert";
    }
    AddValueToPeriod { name: String, from: Date } {
        en: "add `{name} = …` to the `values` of the period from {from}";
        de: "Ergänzen Sie `{name} = …` unter `values` im Preiszeitraum ab {from}.";
        form: "";
    }
    NoBaseOn { name: String, day: Date } {
        en: "`{name}` has no base on {day}";
        de: "`{name}` hat am {day} keinen Basiswert";
    }
    NoLongSeries { name: String } {
        en: "the earlier value of `{name}` cannot be taken from a long series";
        de: "Der frühere Wert von `{name}` lässt sich keiner langen Reihe entnehmen";
    }
    GiveSeriesOrLink {} {
        en: "give the change a `series`, or rebase by a link factor";
        de: "Geben Sie der Änderung mit `series` eine Indexreihe, oder basieren Sie mit einem Verkettungsfaktor um.";
    }
    OverlapIsZero {} {
        en: "the old series is zero in this overlap";
        de: "Die alte Indexreihe ist in dieser Zeit null";
    }
    ChooseAnotherOverlap {} {
        en: "choose another";
        de: "Wählen Sie für `overlap` eine andere Zeit.";
    }
    NoSeriesToRead { name: String } {
        en: "`{name}` has no series to read this from";
        de: "`{name}` hat keine Indexreihe, der sich das entnehmen ließe";
    }
    GiveNumberInstead {} {
        en: "give a number instead";
        de: "Geben Sie stattdessen eine Zahl an.";
    }
    SeriesLacks { path: PathBuf, gaps: Intervals } {
        en: "the series {path} lacks {gaps}";
        de: "In der Indexreihe {path} fehlen Werte für {gaps}";
    }
    NeededForPrices { name: String, from: Date } {
        en: "`{name}` needs this for the prices from {from}";
        de: "das braucht `{name}` für die Preise ab {from}";
    }
    ImportLackingValues {} {
        en: "add the values with `preisblatt index import` or `index fetch`";
        de: "Ergänzen Sie die Werte mit `preisblatt index import` oder `index fetch`.";
        form: "";
        remedy: Remedy::Run(Job::ImportIndex);
    }
    WindowUnreadable { name: String, path: PathBuf, why: Message } {
        en: "the window of `{name}` cannot be read from {path}: {why}";
        de: "Das Zeitfenster von `{name}` lässt sich aus {path} nicht lesen: {why}";
    }
    CorrectWindowOrSeries {} {
        en: "correct the window or the series";
        de: "Berichtigen Sie das Zeitfenster oder die Indexreihe.";
    }
}
