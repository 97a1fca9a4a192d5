//! One customer's prices, old and new.
//!
//! The table holds no figure of a single customer, so Typst lays it out once for all who pay the same prices.

use super::Case;
use crate::cost::{Position, Standing};
use crate::document::german::{self, Change};
use crate::document::labels;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};

/// A row's name of up to this many characters stays on the line of its price.
const SHORT_NAME: usize = 24;

pub fn prices(case: &Case) -> Option<Block> {
    let [net, gross] = if case.is_taxed() { ["netto", "brutto"] } else { ["", ""] };
    let now = if case.has_past { "neu" } else { "Preis" };
    let columns = vec![
        Column::new("Ihre Preise", Role::Wide),
        Column::new("Einheit", Role::Text),
        Column::number("bisher").with(net),
        Column::number("bisher").with(gross),
        Column::number(now).with(net),
        Column::number(now).with(gross),
        Column::number(if case.has_past { "Änderung" } else { "Hinweis" }).with(if case.has_past {
            gross
        } else {
            ""
        }),
    ];
    let mut table = Table::new("Ihre Preise", columns);
    for position in &case.comparison.positions {
        let Position { price, row, old, new, .. } = position;
        let [old_net, new_net] = [old, new].map(|price| price.filter(|price| price.vat.is_some()));
        let cells = vec![
            label(case, position),
            Cell::new(german::price_unit(price, &row.unit)).with(price.once.then_some("einmalig")),
            Cell::new(old_net.map(|price| german::decimal(price.net))),
            Cell::new(old.map(|price| german::decimal(price.gross))),
            Cell::new(new_net.map(|price| german::decimal(price.net))),
            Cell::bold(new.map(|price| german::decimal(price.gross))),
            Cell::new(case.list.text(&row.id).map(String::from).or_else(|| change(position))),
        ];
        table.push(RowStyle::Plain, cells);
    }
    (!table.rows.is_empty()).then(|| table.finish())
}

fn label(case: &Case, position: &Position) -> Cell {
    let name = &position.price.label;
    match labels::row_for(case.facts.tariff, position.price, position.row, case.customer) {
        Some(row) if name.chars().count() + row.chars().count() <= SHORT_NAME => {
            Cell::new(format!("{name}, {row}"))
        }
        row => Cell::new(name).with(row),
    }
}

fn change(position: &Position) -> Option<String> {
    let word = match (position.standing, position.old, position.new) {
        (Standing::Ended, ..) => "entfällt",
        (_, _, None) => "nach Formel",
        (Standing::New, ..) => "neu",
        (Standing::Redefined, ..) => "neu gefasst",
        (Standing::Continues, None, _) => return None,
        (Standing::Continues, Some(old), Some(new)) => {
            let change = Change { old: old.gross, new: new.gross };
            return Some(match change.percent() {
                Some(percent) if change.old != change.new && !change.is_reduction() => {
                    format!("{}{percent}", change.pick("+", "−", ""))
                }
                _ => change.brief(),
            });
        }
    };
    Some(word.to_owned())
}
