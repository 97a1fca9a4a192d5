//! The list's columns, and all else that must be said before the letters can be worked out.

use indexmap::IndexMap;
use serde_json::{Value as Json, json};

use super::{Mailing, Occasion, Purpose, review};
use crate::app::notes::{Note, Tone};
use crate::app::pages::job::{decimal_mark, standing};
use crate::app::pages::undo::confirm_saved;
use crate::app::reply::Reply;
use crate::app::site::{Site, embed};
use crate::app::visit::Visit;
use crate::cost::Consumption;
use crate::customers::{Field, ListOptions, Survey, SurveyedColumn};
use crate::diagnostic::Outcome;
use crate::document::german;
use crate::files::checksum;
use crate::message::messages;
use crate::number::DecimalMark;
use crate::project::{ListLayout, SettleRequest};
use crate::tariff::Enclosure;

pub fn add(site: &mut Site) {
    embed!(site, "settings.html");
    site.get("/tarif/{tariff}/lauf/{kind}/angaben", |visit| Occasion::with_mailing(visit, show));
    site.post("/tarif/{tariff}/lauf/{kind}/angaben", |visit| Occasion::with_mailing(visit, apply));
}

fn layout_of(visit: &Visit, occasion: &Occasion, mailing: &Mailing) -> Outcome<ListLayout> {
    visit.project()?.list_layout(&occasion.tariff.file, occasion.tariff.on, &mailing.list())
}

fn show(visit: &Visit, occasion: &Occasion, mailing: &Mailing) -> Outcome<Reply> {
    let layout = layout_of(visit, occasion, mailing)?;
    let (survey, options) = (&layout.survey, &mailing.options);
    let columns = survey.columns.iter().map(|column| {
        json!({
            "control": format!("column-{}", column.index),
            "header": column.header,
            "samples": column.samples,
            "field": column.field.as_ref().map(Field::name).unwrap_or_default(),
            "doubt": column.doubtful.as_ref().map(|field| &survey.fields[field]),
        })
    });
    let selections =
        layout.selections.iter().map(|each| selection(&survey.columns[each.column], &each.chosen));
    let assigned = || survey.columns.iter().filter_map(|column| column.field.as_ref());
    let of_tariff =
        survey.fields.iter().filter(|(field, _)| matches!(field, Field::Quantity(_) | Field::Category(_)));
    let unassigned =
        of_tariff.filter(|(field, _)| !assigned().any(|own| own == *field)).map(|(_, label)| label);
    let enclosure = Enclosure::WORDS.into_iter().find(|word| Enclosure::named(word) == mailing.enclosure);
    let data = json!({
        "start": occasion.start_url(),
        "action": format!("{}&liste={}", occasion.url("angaben"), identity(survey)),
        "file": mailing.name(),
        "rows": german::decimal(survey.rows.into()),
        "columns": columns.collect::<Vec<_>>(),
        "assigned": assigned().count(),
        "fields": field_groups(survey),
        "lacking": german::list(survey.lacking(assigned()), "und"),
        "unassigned": german::list(unassigned, "und"),
        "selections": selections.collect::<Vec<_>>(),
        "sheets": survey.sheets.iter().map(|name| json!({ "value": name, "label": name })).collect::<Vec<_>>(),
        "sheet": survey.sheet,
        "has_hidden_rows": survey.has_hidden_rows,
        "reads_hidden_rows": options.reads_hidden_rows,
        "allows_short_rows": options.allows_short_rows,
        "mark": options.decimal_mark.map_or("", |mark| if mark == DecimalMark::Comma { "comma" } else { "point" }),
        "date": mailing.date.map(german::date).unwrap_or_default(),
        "enclosure": enclosure.unwrap_or_default(),
        "shares_envelopes": mailing.shares_envelopes,
        "settling": (occasion.kind == Purpose::Settlement).then(|| settling(visit, &mailing.settling)).transpose()?,
    });
    Ok(Reply::page("settings.html", data))
}

fn selection(column: &SurveyedColumn, chosen: &[String]) -> Json {
    let values = column.values.iter().map(|(value, count)| {
        json!({ "value": value, "count": german::decimal((*count).into()), "is_chosen": chosen.contains(value) })
    });
    json!({
        "control": format!("where-{}", column.index),
        "header": column.header,
        "values": values.collect::<Vec<_>>(),
    })
}

/// The form names columns by their places, so it holds only for a list with these headers.
fn identity(survey: &Survey) -> String {
    let headers: Vec<_> = survey.columns.iter().map(|column| (column.index, &column.header)).collect();
    checksum(format!("{headers:?}").as_bytes())[..12].to_owned()
}

fn field_groups(survey: &Survey) -> Vec<Json> {
    let group_of = |field: &Field| match field {
        Field::Quantity(_) | Field::Category(_) => "Für die Preise",
        Field::Base { .. } | Field::BaseDate => "Verträge mit eigener Basis",
        Field::Instalment | Field::NewInstalment | Field::InstalmentFrom | Field::InstalmentsAYear => {
            "Abschlag"
        }
        Field::SupplyFrom | Field::SupplyTo | Field::Contract | Field::Tariff | Field::Id => {
            "Kunde und Vertrag"
        }
        _ => "Name und Anschrift",
    };
    let mut groups = IndexMap::<&str, Vec<Json>>::new();
    for (field, label) in &survey.fields {
        groups.entry(group_of(field)).or_default().push(json!({ "value": field.name(), "label": label }));
    }
    groups.into_iter().map(|(label, options)| json!({ "label": label, "options": options })).collect()
}

fn settling(visit: &Visit, settling: &SettleRequest) -> Outcome<Json> {
    let (tariff, standing) = standing(visit)?;
    let history = visit.project()?.history(&tariff.name)?;
    let mut billed = vec![json!({ "value": "", "label": "Wie im Archiv verzeichnet" })];
    for listed in history
        .versions
        .iter()
        .rev()
        .filter(|listed| listed.version.manifest.from == standing.from && !listed.is_valid)
    {
        let manifest = &listed.version.manifest;
        let label = format!("Fassung {} vom {}", manifest.version, german::date(manifest.date));
        billed.push(json!({ "value": manifest.version.to_string(), "label": label }));
    }
    Ok(json!({
        "from": german::date(settling.from.unwrap_or(standing.from)),
        "to": settling.to.or(standing.to).map(german::date).unwrap_or_default(),
        "waives_charges": settling.waives_charges,
        "consumption": match settling.consumption {
            None => "",
            Some(Consumption::OfTheTime) => "time",
            Some(Consumption::OfAYear) => "year",
        },
        "billed": billed,
        "billed_version": settling.billed_version.map(|number| number.to_string()).unwrap_or_default(),
        "can_redo": history.settlements.iter().any(|listed| listed.record.version.from == standing.from),
        "is_redo": settling.is_redo,
    }))
}

fn apply(visit: &Visit, occasion: &Occasion, held: &Mailing) -> Outcome<Reply> {
    let layout = layout_of(visit, occasion, held)?;
    let mailing = as_sent(visit, held)?;
    occasion.hold(visit, mailing.clone())?;
    let is_other_sheet = mailing.options.sheet.as_ref().is_some_and(|sheet| *sheet != layout.survey.sheet);
    if is_other_sheet || visit.field("liste") != Some(&identity(&layout.survey)) {
        visit.confirm(LookAtColumnsAgain {});
        return Ok(Reply::Redirect(occasion.url("angaben")));
    }
    let survey = &layout.survey;
    let fields = survey.columns.iter().filter_map(|column| {
        let name = visit.field(&format!("column-{}", column.index))?;
        Some((column.index, survey.fields.keys().find(|field| field.name() == name)?.clone()))
    });
    let chosen = layout.selections.iter().map(|selection| {
        visit.fields(&format!("where-{}", survey.columns[selection.column].index)).map(String::from).collect()
    });
    let saved = visit.project()?.remember_layout(
        &layout,
        &fields.collect::<Vec<_>>(),
        &chosen.collect::<Vec<_>>(),
    )?;
    if !saved.0.is_empty() {
        confirm_saved(visit, saved, LayoutRemembered {})?;
        // A column that has just been named as that of the tariffs brings a question of its own.
        if layout_of(visit, occasion, &mailing)?.selections.iter().any(|each| each.chosen.is_empty()) {
            visit.tell(Note::new(Tone::Info, visit.word(NowChooseRows {})));
            return Ok(Reply::Redirect(occasion.url("angaben")));
        }
    }
    review::start(visit, occasion, mailing)
}

fn as_sent(visit: &Visit, held: &Mailing) -> Outcome<Mailing> {
    let options = ListOptions {
        decimal_mark: decimal_mark(visit),
        sheet: visit.fields("sheet").next().map(String::from),
        reads_hidden_rows: visit.is_ticked("hidden-rows"),
        allows_short_rows: visit.is_ticked("short-rows"),
        ..ListOptions::default()
    };
    let settling = SettleRequest {
        billed_version: visit.field("billed-version").and_then(|number| number.parse().ok()),
        from: visit.date("first-day")?,
        to: visit.date("time")?,
        waives_charges: visit.is_ticked("waive"),
        consumption: match visit.field("consumption") {
            Some("time") => Some(Consumption::OfTheTime),
            Some("year") => Some(Consumption::OfAYear),
            _ => None,
        },
        is_redo: visit.is_ticked("redo"),
    };
    Ok(Mailing {
        options,
        date: visit.date("date")?,
        enclosure: visit.field("enclosure").and_then(Enclosure::named),
        shares_envelopes: visit.is_ticked("envelopes"),
        settling,
        checked: None,
        ..held.clone()
    })
}

messages! {
    LookAtColumnsAgain {} {
        en: "the list has been read anew; look at its columns";
        de: "Die Liste ist neu eingelesen. Sehen Sie ihre Spalten durch";
    }
    NowChooseRows {} {
        en: "the list holds several tariffs; tick those that belong to this one";
        de: "Die Liste enthält mehrere Tarife. Kreuzen Sie an, wer zu diesem gehört";
    }
    LayoutRemembered {} {
        en: "the tariff remembers the columns for next time";
        de: "Die Zuordnung ist für das nächste Mal im Tarif gespeichert";
    }
}
