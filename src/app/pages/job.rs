//! What the pages of index values, publishing, letters and revisions share.

use indexmap::IndexSet;
use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::archive::{Difference, Version};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::document::{Revision, german};
use crate::files::table::InRow;
use crate::message::{Choice, Remedy};
use crate::number::DecimalMark;
use crate::project::{ListedSettlement, Project, Standing, Touched};

const NO_FIGURE: &str = "–";

pub fn add(site: &mut Site) {
    embed!(site, "job.html", "job.css");
}

/// With the address of the very period that it is of.
pub fn standing(visit: &Visit) -> Outcome<(TariffAddress, Standing)> {
    let tariff = visit.tariff()?;
    let standing = visit.project()?.standing(&tariff.file, tariff.on)?;
    Ok((tariff.in_period(standing.from), standing))
}

/// Rare choices get their control only once a fault asks for them.
pub fn asks_for<'d>(faults: impl IntoIterator<Item = &'d Diagnostic>, choice: &Choice) -> bool {
    let mut faults = faults.into_iter();
    faults.any(|fault| {
        let hints = fault.hints.iter().map(|hint| &hint.message);
        let cause = fault.message.get::<InRow>().map_or(&fault.message, |located| &located.cause);
        hints.chain([cause]).any(|message| message.remedy() == Some(Remedy::Choose(choice.clone())))
    })
}

/// From `<job.decimal_mark>`.
pub fn decimal_mark(visit: &Visit) -> Option<DecimalMark> {
    match visit.field("decimal-mark")? {
        "comma" => Some(DecimalMark::Comma),
        "point" => Some(DecimalMark::Point),
        _ => None,
    }
}

pub fn version_url(tariff: &TariffAddress, version: &Version) -> String {
    let any_period = TariffAddress { on: None, ..tariff.clone() };
    any_period.url(&format!("/fassungen/{}/{}", version.manifest.from, version.manifest.version))
}

pub fn touched_tariff(project: &Project, Touched { file, periods }: &Touched) -> Json {
    let tariff = TariffAddress::of(file.clone(), periods.iter().flatten().next().copied());
    let days = periods.as_ref().map(|periods| german::list(periods.iter().copied().map(german::date), "und"));
    json!({
        "title": project.title_of(file).unwrap_or(tariff.name.clone()),
        "detail": match &days {
            Some(days) => format!("Preise ab {days}"),
            None => "Der Tarif hat Fehler und lässt sich nicht vergleichen.".into(),
        },
        "url": tariff.url(if days.is_some() { "/berichtigung" } else { "/bearbeiten" }),
    })
}

/// For `<job.prices>`.
pub fn price_rows(prices: &[Revision]) -> Json {
    let side =
        |figures: &[Decimal]| json!({ "net": figure(figures.first()), "gross": figure(figures.last()) });
    let rows = prices.iter().map(|Revision { label, unit, old, new }| {
        let change = old.last().zip(new.last()).map(|(&old, &new)| german::Change { old, new }.brief());
        let change = change.unwrap_or_default();
        json!({ "label": label, "unit": unit, "old": side(old), "new": side(new), "change": change })
    });
    json!({ "rows": rows.collect::<Vec<_>>(), "has_old": prices.iter().any(|price| !price.old.is_empty()) })
}

fn figure(figure: Option<&Decimal>) -> String {
    figure.map_or(NO_FIGURE.into(), |figure| german::decimal(*figure))
}

/// For `<job.difference>`.
pub fn difference(difference: &Difference) -> Json {
    let revisions = difference.revisions();
    let values = revisions.values.iter().map(|value| {
        json!({ "label": value.label, "old": figure(value.old.first()), "new": figure(value.new.first()) })
    });
    let quoted = |label: &String| format!("„{label}“");
    let terms: IndexSet<String> = revisions
        .terms
        .iter()
        .map(|term| term.label.as_ref().map_or("die Abrechnung".into(), quoted))
        .collect();
    let clauses = difference.clauses.iter().filter_map(|pair| Some(quoted(&pair.new.as_ref()?.label)));
    json!({
        "prices": price_rows(&revisions.prices),
        "values": values.collect::<Vec<_>>(),
        "terms": german::list(terms, "und"),
        "clauses": german::list(clauses, "und"),
    })
}

pub fn settlement(
    tariff: &TariffAddress,
    ListedSettlement { record, is_withdrawn }: &ListedSettlement,
) -> Json {
    let euros = |amount: &String| amount.parse().map_or(amount.clone(), german::euros);
    json!({
        "number": record.number,
        "url": tariff.in_period(record.version.from).url(&format!("/ausgleich/{}", record.number)),
        "date": german::date(record.date),
        "time": german::from_to(record.from, Some(record.to)),
        "version": record.version.version,
        "letters": german::decimal(record.letters.into()),
        "skipped_rows": record.skipped_rows,
        "credits": euros(&record.credits),
        "charges": euros(&record.charges),
        "waived": euros(&record.waived),
        "is_withdrawn": is_withdrawn,
    })
}
