//! Prices against the period before, and over the years.

use super::Draft;
use crate::calc::Quote;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::{Sheet, german, labels};

const MOST_PERIODS_IN_HISTORY: usize = 12;

pub fn changes(sheet: &Sheet) -> Draft {
    let draft = Draft::new("Was sich ändert");
    let Some(previous) = &sheet.previous else { return draft.body(Vec::new()) };
    let mut table = Table::new(
        "Änderung der Nettopreise",
        vec![
            Column::new("Preis", Role::Wide),
            Column::new("Einheit", Role::Text),
            Column::number("bisher").with("netto"),
            Column::number("neu").with("netto"),
            Column::number("Differenz"),
            Column::new("Änderung", Role::Text),
        ],
    );
    let compared: Vec<(&Quote, german::Change)> =
        sheet.list.quotes.iter().filter_map(|quote| Some((quote, sheet.net_change(quote)?))).collect();
    for rows in compared.chunk_by(|(a, _), (b, _)| a.price.name == b.price.name) {
        let price = rows[0].0.price;
        if price.rows[0].key().is_some() {
            table.push(RowStyle::Group, vec![Cell::new(&price.label)]);
        }
        for (quote, change) in rows {
            let label = labels::row(sheet.tariff, price, quote.row);
            table.push(
                if label.is_some() { RowStyle::Member } else { RowStyle::Plain },
                vec![
                    Cell::new(label.as_ref().unwrap_or(&price.label)),
                    Cell::new(german::price_unit(price, &quote.row.unit)),
                    Cell::new(german::decimal(change.old)),
                    Cell::bold(german::decimal(change.new)),
                    Cell::new(german::signed(change.difference())),
                    Cell::new(change.brief()),
                ],
            );
        }
    }
    if compared.len() < sheet.list.quotes.len() {
        table.notes.push("Für die übrigen Preise liegt kein Vergleichswert vor.".into());
    }
    if previous.vat != sheet.list.vat {
        table.notes.push(
            format!(
                "Außerdem ändert sich die Umsatzsteuer von {} auf {}.",
                german::rate(previous.vat),
                german::rate(sheet.list.vat)
            )
            .into(),
        );
    }
    let opening = format!(
        "Wir vergleichen mit den Preisen, die {} galten.",
        german::from_to(previous.from, previous.to)
    );
    draft.opening(opening).body(if compared.is_empty() { Vec::new() } else { vec![table.finish()] })
}

pub fn history(sheet: &Sheet) -> Draft {
    let (tariff, draft) = (sheet.tariff, Draft::new("Preisentwicklung"));
    let ids = sheet.keys().map_or(&[][..], |keys| &keys.history);
    let mut columns = vec![Column::new("Gültig ab", Role::Wide)];
    for id in ids {
        let value =
            tariff.values.get(id.as_str()).and_then(|_| tariff.value_until(id, sheet.list.from).last());
        if value.is_none() {
            sheet.writer.report.borrow_mut().keep(tariff.check_price_id(id, &id.place, false));
        }
        columns.push(match (value, sheet.list.quote(id)) {
            (Some(value), _) => Column::number(&value.label).with(value.unit.clone().unwrap_or_default()),
            (_, Some(Quote { price, row, .. })) => Column::number(labels::full(tariff, price, row))
                .with(format!("{} netto", german::price_unit(price, &row.unit))),
            _ => Column::number(id.as_str()),
        });
    }
    let mut table = Table::new("Preisentwicklung", columns);
    let periods = (sheet.list.period + 1).saturating_sub(MOST_PERIODS_IN_HISTORY)..=sheet.list.period;
    for period in periods.filter(|_| !ids.is_empty()) {
        let from = tariff.timeline.periods[period].from;
        let list = sheet.calculator.known_prices(from).ok();
        let cell = |id: &str| match tariff.values.contains_key(id) {
            true => sheet.calculator.value_in(id, period).map(|term| {
                let now =
                    sheet.calculator.value_in(id, sheet.list.period).and_then(|now| now.index_base.clone());
                let other_base = term.index_base.as_deref().filter(|base| Some(*base) != now.as_deref());
                Cell::new(sheet.figures.show(&term)).with(other_base.map(german::index_base))
            }),
            false => Some(Cell::new(german::decimal(list.as_ref()?.0.comparable(sheet.list.quote(id)?)?.0))),
        };
        let cells: Vec<Option<Cell>> = ids.iter().map(|id| cell(id)).collect();
        if cells.iter().any(Option::is_some) {
            let style = if period == sheet.list.period { RowStyle::Total } else { RowStyle::Plain };
            let cells = cells.into_iter().map(|cell| cell.unwrap_or_else(|| Cell::new("–")));
            table.push(style, [Cell::new(german::date(from))].into_iter().chain(cells).collect());
        }
    }
    let body: Vec<Block> = (table.rows.len() > 1).then(|| table.finish()).into_iter().collect();
    draft.body(body)
}
