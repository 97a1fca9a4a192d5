//! Prices and indices over the periods, as a chart and a table.

use super::Draft;
use crate::calc::Subject;
use crate::document::chart::{self, Course};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::{Sheet, german, labels};
use crate::number::{Exact, exact};

const MOST_PERIODS: usize = 12;
const FEWEST_FOR_A_CHART: usize = 3;
/// More would not fit a phone.
const MOST_FIGURES_IN_A_LINE: usize = 4;
const DEFAULT_OF_EACH_KIND: usize = 2;

pub fn history(sheet: &Sheet) -> Draft {
    let (tariff, now) = (sheet.tariff, sheet.list.from);
    let chosen = sheet.keys().and_then(|keys| keys.history.as_ref());
    for id in chosen.into_iter().flatten().filter(|id| !tariff.values.contains_key(id.as_str())) {
        sheet.writer.report.borrow_mut().keep(tariff.check_price_id(id, &id.place, false));
    }
    let ids: Vec<&str> =
        chosen.map_or_else(|| default_ids(sheet), |ids| ids.iter().map(|id| id.as_str()).collect());
    let (mut columns, mut courses) = (Vec::new(), Vec::new());
    for id in &ids {
        let value = tariff.values.get(*id).and_then(|_| tariff.value_until(id, now).last());
        let (label, unit) = match (value, sheet.list.quote(id)) {
            (Some(value), _) => (value.label.clone(), value.unit.clone().unwrap_or_default()),
            (_, Some(quote)) => (
                labels::full(tariff, quote.price, quote.row),
                format!("{} netto", german::price_unit(quote.price, &quote.row.unit)),
            ),
            _ => (id.to_string(), String::new()),
        };
        columns.push(Column::number(&label).with(unit));
        courses.push(Course { label, is_price: value.is_none(), values: Vec::new() });
    }
    let (mut days, mut lines) = (Vec::new(), Vec::new());
    for period in (sheet.list.period + 1).saturating_sub(MOST_PERIODS)..=sheet.list.period {
        let figures = figures(sheet, &ids, period);
        if figures.iter().any(Option::is_some) {
            let from = tariff.timeline.periods[period].from;
            let cells = figures.iter().map(|figure| Cell::new(figure.as_ref().map_or("–", |(text, _)| text)));
            lines.push(cells.collect::<Vec<Cell>>());
            for (course, figure) in courses.iter_mut().zip(figures) {
                course.values.push(figure.map(|(_, value)| value));
            }
            days.push(from);
        }
    }
    let chart = chart::lines(&days, &courses).filter(|_| days.len() >= FEWEST_FOR_A_CHART);
    let is_worth_showing = if chosen.is_some() { days.len() > 1 } else { chart.is_some() };
    let mut body = Vec::new();
    if let Some(mut chart) = chart {
        let mut caption = format!("Stand {} = 100", german::date(days[0]));
        if chart::set_apart(&mut chart) {
            caption += ". Linien, die sich decken, sind leicht versetzt gezeichnet.";
        }
        body.extend([Block::note(caption), Block::Chart(chart)]);
    }
    for (part, heads) in columns.chunks(MOST_FIGURES_IN_A_LINE).enumerate() {
        let mut table =
            Table::new("Preisentwicklung", [&[Column::new("Gültig ab", Role::Wide)][..], heads].concat());
        for (day, line) in days.iter().zip(&lines) {
            let figures = &line[part * MOST_FIGURES_IN_A_LINE..][..heads.len()];
            let style = if *day == now { RowStyle::Total } else { RowStyle::Plain };
            table.push(style, [&[Cell::new(german::date(*day))][..], figures].concat());
        }
        body.push(table.finish());
    }
    Draft::new("Preisentwicklung").body(if is_worth_showing { body } else { Vec::new() })
}

/// An index on another base than today's is not shown, since it would not compare.
fn figures(sheet: &Sheet, ids: &[&str], period: usize) -> Vec<Option<(String, Exact)>> {
    let value = |name: &str, period: usize| sheet.calculator.value_in(name, period, sheet.list.from);
    let list =
        sheet.calculator.known_prices(sheet.tariff.timeline.periods[period].from).ok().map(|(list, _)| list);
    let figure = |id: &&str| {
        if sheet.tariff.values.contains_key(*id) {
            let term = value(id, period).filter(|term| {
                value(id, sheet.list.period).is_none_or(|now| now.index_base == term.index_base)
            })?;
            return Some((sheet.figures.show(&term), term.exact.clone()));
        }
        let (net, _) = list.as_ref()?.comparable(sheet.list.quote(id)?)?;
        Some((german::decimal(net), exact(net)))
    };
    ids.iter().map(figure).collect()
}

fn default_ids<'t>(sheet: &Sheet<'_, 't>) -> Vec<&'t str> {
    let computed = sheet.list.prices().filter_map(|price| {
        price.rows.iter().find(|row| row.formula.is_some() && sheet.list.quote(&row.id).is_some())
    });
    let indices: indexmap::IndexSet<&str> = (sheet.list.inputs().into_iter())
        .filter_map(|input| match input.term.subject {
            Subject::Value(value)
                if value.formula().is_none() && (value.base.is_some() || input.symbol.previous) =>
            {
                Some(value.name.as_str())
            }
            _ => None,
        })
        .collect();
    computed
        .map(|row| row.id.as_str())
        .take(DEFAULT_OF_EACH_KIND)
        .chain(indices.into_iter().take(DEFAULT_OF_EACH_KIND))
        .collect()
}
