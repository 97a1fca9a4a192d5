//! A period's index values: what is there and what is lacking, and those that are typed.

mod chart;
mod intake;
mod series;

use serde_json::{Value as Json, json};

use super::undo::confirm_saved;
use crate::app::reply::{Reply, encoded};
use crate::app::site::{Site, embed};
use crate::app::visit::{TariffAddress, Visit};
use crate::diagnostic::{Diagnostic, Outcome, Report};
use crate::document::german;
use crate::message::{Field, Language, Message, messages};
use crate::number::parse_number;
use crate::project::{PeriodValue, PeriodValues, Slot, Touched, Typed};
use crate::series::Intervals;

const GENESIS_TABLES: &str = "https://genesis.destatis.de/datenbank/online/table/";

pub fn add(site: &mut Site) {
    embed!(site, "values.html", "values-ui.html");
    site.get("/tarif/{tariff}/indexwerte", show);
    site.post("/tarif/{tariff}/indexwerte", save);
    intake::add(site);
    series::add(site);
}

/// With the address of the very period that they are of.
fn values_of(visit: &Visit) -> Outcome<(TariffAddress, PeriodValues)> {
    let tariff = visit.tariff()?;
    let period = visit.project()?.period_values(&tariff.file, tariff.on)?;
    Ok((tariff.in_period(period.from), period))
}

fn show(visit: &Visit) -> Outcome<Reply> {
    let (tariff, period) = values_of(visit)?;
    let rows = |wanted: fn(&PeriodValue) -> bool| -> Vec<Json> {
        period.values.iter().filter(|value| wanted(value)).map(|value| row(value, &tariff)).collect()
    };
    let data = json!({
        "from": german::date(period.from),
        "query": format!("?ab={}", period.from),
        "series": rows(|value| value.slot.is_none() && value.value.series_file().is_some()),
        "typed": rows(|value| value.slot.is_some()),
        "fixed": rows(|value| value.slot.is_none() && value.value.series_file().is_none()),
        "takes_downloads": period.values.iter().any(|value| value.series_path.is_some()),
        "lacking": period.values.iter().filter(|value| value.is_lacking()).count(),
        "other_lacks": visit.notes(&period.other_lacks),
    });
    Ok(Reply::page("values.html", data))
}

fn row(value: &PeriodValue, tariff: &TariffAddress) -> Json {
    let (own, provenance) = (&value.value, value.provenance());
    let year = (value.slot == Some(Slot::YearTable)).then(|| format!("Jahr {}", value.date.year()));
    json!({
        "label": own.label,
        "symbol": own.name,
        "key": encoded(&own.name),
        "control": control(value),
        "url": tariff.url(&format!("/indexwerte/reihe/{}", encoded(&own.name))),
        "span": year.or(value.span().map(german::span)),
        "unit": own.unit.clone().or(own.stated_index_base().map(|base| german::index_base(&base))),
        "source": own.source.as_ref().or(provenance.map(|known| &known.source)),
        "table": value.genesis_table().map(|table| {
            json!({ "number": table, "url": format!("{GENESIS_TABLES}{table}") })
        }),
        "code": value.code(),
        "now": value.now.map(german::decimal),
        "before": value.before.map(german::decimal),
        "gaps": Intervals(value.gaps.clone()).show(Language::German),
        "is_used": value.is_used,
        "is_lacking": value.is_lacking(),
        "is_provisional": value.is_provisional,
        "typed": typed_text(value),
        "can_be_provisional": value.slot != Some(Slot::YearTable),
        "is_typed_provisional": value.typed.is_some_and(|typed| typed.is_provisional),
    })
}

fn control(value: &PeriodValue) -> String {
    format!("{}-{}", encoded(&value.value.name), value.date)
}

/// Without points between thousands, with which a whole number would be ambiguous.
fn typed_text(value: &PeriodValue) -> String {
    value.typed.map(|typed| typed.number.to_string().replace('.', ",")).unwrap_or_default()
}

fn save(visit: &Visit) -> Outcome<Reply> {
    let (tariff, period) = values_of(visit)?;
    let (mut changed, mut faults) = (Vec::new(), Report::default());
    for value in period.values.iter().filter(|value| value.slot.is_some()) {
        let (name, label) = (control(value), value.value.label.clone());
        let (text, shown) = (visit.field(&name), visit.field(&format!("{name}-shown")));
        let is_provisional = visit.is_ticked(&format!("{name}-provisional"));
        if text == shown && is_provisional == visit.is_ticked(&format!("{name}-shown-provisional")) {
            continue;
        }
        if shown.unwrap_or_default() != typed_text(value) {
            faults.push(Diagnostic::error(ValueTypedMeanwhile { label, now: typed_text(value) }));
            continue;
        }
        match text.map(|text| parse_number(text, None)).transpose() {
            Ok(number) => changed.push((value, number.map(|number| Typed { number, is_provisional }))),
            Err(cause) => faults.push(Diagnostic::error(InTypedValue { label, cause })),
        }
    }
    faults.or(())?;
    let before = visit.project()?.touched_tariffs()?;
    if !changed.is_empty() || !visit.is_ticked("onwards") {
        confirm_saved(visit, visit.project()?.type_values(&tariff.file, &changed)?, ValuesSaved {})?;
    }
    after_change(visit, &tariff, &before, if visit.is_ticked("onwards") { "/pruefen" } else { "/indexwerte" })
}

/// Where published prices have moved, the decision on them comes first.
fn after_change(visit: &Visit, tariff: &TariffAddress, before: &[Touched], page: &str) -> Outcome<Reply> {
    let is_touched = !visit.project()?.newly_touched(before)?.is_empty();
    Ok(Reply::Redirect(tariff.url(if is_touched { "/berichtigung" } else { page })))
}

messages! {
    InTypedValue { label: String, cause: Message } {
        en: "{label}: {cause}";
        de: "{label}: {cause}";
    }
    ValueTypedMeanwhile { label: String, now: String } {
        en: "{label} has been changed elsewhere meanwhile, to `{now}`; save again to replace that";
        de: "{label} wurde inzwischen an anderer Stelle auf `{now}` geändert. Speichern Sie erneut, wenn Ihr Wert \
             gelten soll";
    }
    ValuesSaved {} {
        en: "the values are saved";
        de: "Die Werte sind gespeichert";
    }
}
