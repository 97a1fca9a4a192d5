//! A mean of daily prices from a series that stops before its window ends.

use jiff::civil::Date;

use super::{Findings, Rule};
use crate::calc::{PriceList, Subject};
use crate::calendar::days_from_to;
use crate::diagnostic::Diagnostic;
use crate::message::{Job, Remedy, messages};
use crate::series::{Length, Reading, Series, Span};

/// The last trading day of a month and the holidays that can follow it.
const LONGEST_PAUSE: i64 = 5;

pub fn check(list: &PriceList, findings: &mut Findings) {
    for input in list.inputs_and_components() {
        if let Subject::Value(value) = input.term.subject
            && let Some(Ok(series)) = value.series_file().map(|file| &file.series)
            && let Some(last) = input.term.reading().and_then(|reading| early_end(reading, series))
        {
            let diagnostic = Diagnostic::warning(DaysEndEarly { name: value.name.clone(), last });
            findings.add(
                Rule::DaysMissing,
                &value.name,
                Some(list.from),
                diagnostic.at(&value.place).hint(AddDays {}),
            );
        }
    }
}

/// Some clauses take one day of each month, so a last month that is as full as another is complete.
fn early_end(reading: &Reading, series: &Series) -> Option<Date> {
    let last = reading.parts.last()?.interval;
    let is_mean_of_days = last.length == Length::Day && matches!(reading.span, Span::Months { .. });
    if !is_mean_of_days || series.latest()?.0 != &last {
        return None;
    }
    let by_month = reading.parts.chunk_by(|a, b| a.interval.start.month() == b.interval.start.month());
    let mut counts: Vec<usize> = by_month.map(<[_]>::len).collect();
    let in_last_month = counts.pop()?;
    let stops_early = days_from_to(last.start, last.start.last_of_month()) > LONGEST_PAUSE;
    (stops_early && counts.iter().all(|count| *count > in_last_month)).then_some(last.start)
}

messages! {
    DaysEndEarly { name: String, last: Date } {
        en: "`{name}` is a mean of days, but its series ends on {last}, before the window does";
        de: "`{name}` ist ein Mittel aus Tageswerten, doch die Indexreihe endet am {last}, vor dem Ende des \
            Zeitfensters";
    }
    AddDays {} {
        en: "add the remaining days with `preisblatt index import`";
        de: "Ergänzen Sie die übrigen Tage mit `preisblatt index import`.";
        form: "Lesen Sie die übrigen Tage ein.";
        remedy: Remedy::Run(Job::ImportIndex);
    }
}
