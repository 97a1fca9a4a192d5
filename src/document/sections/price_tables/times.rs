//! When each of a group's time-variable prices applies.

use crate::document::german;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::tariff::{Price, Tariff, TimeTable};

/// The tables for the prices of `group` that have times.
pub fn times(tariff: &Tariff, day: jiff::civil::Date, group: &[&Price]) -> Vec<Block> {
    let is_of_group = |price: &Price| group.iter().any(|own| own.name == price.name);
    // Prices that share the day may stand in several groups. Their table follows the first of them.
    let tables = tariff.time_tables(day);
    tables.iter().filter(|times| is_of_group(times.prices[0])).map(table).collect()
}

fn table(times: &TimeTable) -> Block {
    let mut columns = vec![Column::new("Zeitfenster", Role::Wide)];
    for season in &times.seasons {
        let quarters = season.quarters.iter().map(|quarter| format!("{quarter}."));
        let head = match times.seasons.len() {
            1 => "Ganzjährig".to_owned(),
            _ => format!("{} Quartal", german::list(quarters, "und")),
        };
        columns.push(Column::new(head, Role::Text));
    }
    let mut table = Table::new("Zeitfenster", columns);
    for (index, price) in times.prices.iter().enumerate() {
        let mut cells = vec![Cell::new(&price.label)];
        for season in &times.seasons {
            cells.push(Cell::new(match season.hours[index].as_slice() {
                [] => "–".into(),
                [only] if only.is_all_day() => "ganztägig".into(),
                windows => Text::join(windows.iter().map(|hours| format!("{hours}\u{a0}Uhr")), "\n"),
            }));
        }
        table.push(RowStyle::Plain, cells);
    }
    table.finish()
}
