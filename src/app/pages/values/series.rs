//! One series: its course and its values, and a place to add more.

use serde_json::{Value as Json, json};

use super::chart::{chart, days_of};
use super::{row, values_of};
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::diagnostic::Outcome;
use crate::document::german;
use crate::project::PeriodValue;
use crate::series::Series;
use crate::series::import::Merge;

/// A series of days may have thousands.
const MOST_ROWS: usize = 400;

pub fn add(site: &mut Site) {
    embed!(site, "series.html");
    site.get("/tarif/{tariff}/indexwerte/reihe/{value}", show);
}

fn show(visit: &Visit) -> Outcome<Reply> {
    let (tariff, period) = values_of(visit)?;
    let named = period.values.iter().rfind(|value| Some(value.value.name.as_str()) == visit.field("value"));
    let (value, file) =
        named.and_then(|value| Some((value, value.value.series_file()?))).ok_or_else(|| visit.not_found())?;
    let series = file.series.as_deref().ok();
    // A file that is not there yet is no fault: the first values make it.
    let faults = file.series.as_ref().err().filter(|_| file.path.exists());
    let data = json!({
        "value": row(value, &tariff),
        "from": german::date(period.from),
        "query": format!("?ab={}", period.from),
        "faults": visit.notes(faults.into_iter().flat_map(|faults| faults.iter())),
        "chart": series.and_then(|series| chart(value, series, &Merge::default())),
        "rows": series.map(|series| rows(value, series)),
    });
    Ok(Reply::page("series.html", data))
}

/// The latest first.
fn rows(value: &PeriodValue, series: &Series) -> Vec<Json> {
    let days = value.span().map(days_of);
    let rows = series.observations.iter().rev().take(MOST_ROWS).map(|(interval, found)| {
        json!({
            "time": german::interval(*interval),
            "figure": found.value.map(german::decimal),
            "is_provisional": found.is_provisional(),
            "retrieved": found.retrieved.map(german::date),
            "counts": days.is_some_and(|(first, last)| first <= interval.end() && interval.start <= last),
        })
    });
    rows.collect()
}
