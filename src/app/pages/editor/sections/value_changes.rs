//! How a value changes from a day on: a new rate, another source, or a new index base.

use super::{values, window};
use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Action, Part};
use crate::app::pages::editor::view::View;
use crate::document::german;
use crate::project::Format;
use crate::project::draft::{Edit, rebasing_of, rule_of, window_shape_of};
use crate::tariff::keys::{RebaseKeys, RebaseMethod, ValueKeys, WindowKeys};

pub fn written(view: &View, name: &str, value: &Table) -> Vec<Part> {
    let change = |index: usize| {
        let keys = value.item("changes", index, ValueKeys::LABELS);
        let mut parts = vec![keys.required("from", Format::Date).half().into()];
        let title = if keys.has("rebase") { "Neue Indexbasis" } else { "Änderung" };
        parts.extend(if keys.has("rebase") { rebasing(view, &keys) } else { other(view, name, &keys) });
        parts.push(keys.text("source").with_help("Leer: wie bisher.").into());
        if keys.has("series") {
            parts.extend(Part::fields(values::series_fields(&keys)));
            parts.push(Part::text("Die neue Reihe lesen Sie nach dem Speichern unter „Indexwerte“ ein."));
        }
        parts.push(Part::action(Action::new("Diese Änderung entfernen", &Edit::Remove(keys.path.clone()))));
        let from = keys.entry().and_then(|change| change.date("from"));
        let is_open = from.is_none() || from >= view.day;
        Part::More { label: format!("{title} ab {}", keys.word_or("from", "…")), parts, is_open }
    };
    (0..value.items("changes").len()).map(change).collect()
}

/// Typing over a value would change earlier periods too.
pub fn offers(view: &View, name: &str, value: &Table) -> Option<Part> {
    if view.draft.is_new() {
        return None;
    }
    let changes = value.items("changes");
    let first = view.tariff.and_then(|tariff| tariff.timeline.periods.first()).map(|period| period.from);
    let since = changes.last().and_then(|change| change.date("from")).max(first);
    let from = view.day.filter(|day| since < Some(*day));
    let day = from.map_or("einem späteren Tag".into(), german::date);
    let action = |label: String, edit: Edit| Action {
        object: value.word_or("label", name),
        ..Action::new(label, &edit)
    };
    let mut actions =
        vec![action(format!("Ab {day} ändern"), Edit::AddValueChange { value: name.into(), from })];
    let latest_rule = changes.iter().rev().chain(value.entry()).map(rule_of).find(|rule| !rule.is_empty());
    if matches!(latest_rule, None | Some("series")) {
        actions.push(action(
            format!("Neue Indexbasis ab {day}"),
            Edit::AddRebasing { value: name.into(), from },
        ));
    }
    Some(Part::Actions { actions })
}

fn other(view: &View, name: &str, keys: &Table) -> Vec<Part> {
    let mut parts = vec![values::rule_choice(keys, "Wie bisher").into()];
    parts.extend(values::rule_fields(view, name, keys));
    if keys.has("base") || view.root.uses_base_of(name) {
        parts.extend(base(view, keys, "Leer: wie bisher."));
    }
    if keys.has("window") || ["", "series"].contains(&keys.entry().map(rule_of).unwrap_or_default()) {
        parts.extend(window::parts(view, keys, "window", None));
    }
    parts
}

fn rebasing(view: &View, keys: &Table) -> Vec<Part> {
    let (rebase, chosen) = (keys.inner("rebase", RebaseKeys::LABELS), keys.entry().map_or("", rebasing_of));
    let mut methods = vec![
        ("factor", "Mit einem Verkettungsfaktor"),
        (RebaseMethod::LongSeries.word(), "Neu aus der langen Reihe"),
    ];
    if keys.has("series") || chosen == "overlap" {
        methods.insert(0, ("overlap", "Über ein gemeinsames Jahr"));
    }
    let method =
        rebase.decision("method", rebase.label("method"), chosen, &Edit::Rebasing(keys.path.clone()));
    let mut parts = vec![method.among(methods).half().into()];
    match chosen {
        "factor" => parts.push(rebase.required("factor", Format::Number).half().into()),
        "overlap" if window_shape_of(rebase.get("overlap")) == "year" => {
            let year = rebase.inner("overlap", WindowKeys::LABELS).required("year", Format::Number);
            parts
                .push(year.labelled("Gemeinsames Jahr").with_help(rebase.text("overlap").help).half().into());
        }
        "overlap" => parts.extend(window::parts(view, &rebase, "overlap", None)),
        _ => parts.extend(base(view, keys, "Auf der neuen Basis. Leer, wenn ihn die Indexreihe liefert.")),
    }
    if chosen != RebaseMethod::LongSeries.word() {
        parts.push(rebase.number("places").half().into());
    }
    if !keys.has("series") || keys.has("index_base") {
        parts.push(keys.text("index_base").half().into());
    }
    parts
}

fn base(view: &View, keys: &Table, help: &str) -> Vec<Part> {
    let mut parts = values::base(view, keys, None);
    if let [Part::Field(number)] = &mut parts[..] {
        number.help = help.into();
    }
    parts
}
