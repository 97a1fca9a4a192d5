//! The table of a price.

use super::prices::Price;
use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Action, Cell, Column, Control, Field, Grid, Row};
use crate::document::german;
use crate::project::draft::{Edit, row_id};
use crate::project::{Entry, Format, KeyPath};
use crate::tariff::keys::RowKeys;

/// `owner` is the price, or one of its changes.
pub fn grid(price: &Price, owner: &Table) -> Grid {
    let tables: Vec<Table> =
        (0..owner.items("rows").len()).map(|index| owner.item("rows", index, RowKeys::LABELS)).collect();
    let keys = column_keys(price, &tables);
    let is_price_itself = owner.path == price.keys.path;
    let has_results = gives_shown_prices(price, owner);
    let mut grid = Grid {
        label: format!("Tabelle: {}", price.title()),
        add: Some(Action::new("Zeile hinzufügen", &Edit::AddRow(owner.path.clone()))),
        ..Grid::default()
    };
    for (index, table) in tables.iter().enumerate() {
        let id = row_id(&owner.items("rows")[index], index);
        let mut fields: Vec<Field> = keys.iter().map(|key| cell(price, table, key, &id)).collect();
        if is_price_itself && price.keys.has("by") && !table.has("label") {
            let name = fields.remove(0);
            fields.insert(0, option_name(price, name, index, &id));
        }
        let id = format!("{}.{id}", price.name);
        if is_price_itself && price.is_chained() {
            fields.insert(keys.len() - 1, price.start_figure(&id, table));
        }
        if index == 0 {
            grid.columns = fields.iter().map(column).collect();
        }
        let in_row = |field: Field| {
            Cell::Field(Field { label: format!("{}, Zeile {}", field.label, index + 1), ..field })
        };
        let mut cells: Vec<Cell> = fields.into_iter().map(in_row).collect();
        if has_results {
            cells.push(result(price, &id));
        }
        let remove =
            Action::remove(&format!("Zeile {}", index + 1), &Edit::RemoveRow(owner.path.clone(), index));
        grid.rows.push(Row { cells, remove: (tables.len() > 1).then_some(remove) });
    }
    if has_results {
        grid.columns.push(Column::number("Ergebnis"));
    }
    grid
}

/// Whether these are the last rows to begin by the day that is shown. Those of a change that is only proposed are.
fn gives_shown_prices(price: &Price, owner: &Table) -> bool {
    let changes = price.keys.items("changes");
    let has_begun = |change: &Entry| change.get("rows").is_some() && change.date("from") <= price.view.day;
    let path = |index: usize| price.keys.path.key("changes").index(index);
    let latest = changes.iter().rposition(has_begun).map_or(price.keys.path.clone(), path);
    owner.path == latest || owner.path == path(changes.len())
}

/// The unit is always the last.
fn column_keys(price: &Price, rows: &[Table]) -> Vec<&'static str> {
    let is_given = |key: &str| rows.iter().any(|row| row.has(key));
    let mut keys = vec!["label"];
    if is_given("up_to") || (price.keys.inner("tiers", &[]).has("by") && !is_given("below")) {
        keys.push("up_to");
    }
    if is_given("below") {
        keys.push("below");
    }
    keys.extend(price.figure_keys(rows));
    if is_given("formula") {
        keys.push("formula");
    }
    keys.push("unit");
    keys
}

fn cell(price: &Price, row: &Table, key: &str, id: &str) -> Field {
    match key {
        "label" => {
            let known = price.view.tariff.zip(price.view.day).and_then(|(tariff, day)| {
                let (own, row) = tariff.row_on(&format!("{}.{id}", price.name), day)?;
                crate::document::labels::row(tariff, own, row)
            });
            row.text(key).with_placeholder(known.unwrap_or_default())
        }
        "up_to" | "below" => row.field(key, price.bound()).third(),
        "formula" => row.text(key).asking(&Edit::Formula(row.path.key(key))),
        "unit" => row.field(key, Format::Unit).with_placeholder(Format::Unit.show(price.keys.get("unit"))),
        figure => price.figure(row, figure),
    }
}

/// The row is named by its category's option.
fn option_name(price: &Price, field: Field, row: usize, id: &str) -> Field {
    let category = price.keys.word("by");
    let options = price.view.table(KeyPath::of("categories").key(&category).key("options"), &[]);
    let value = if options.has(id) { options.word(id) } else { id.to_owned() };
    Field { value, placeholder: String::new(), ..field }
        .asking(&Edit::RowOption { price: price.name.into(), row })
}

fn column(field: &Field) -> Column {
    Column { label: field.label.clone(), is_number: field.control == Control::Number }
}

fn result(price: &Price, id: &str) -> Cell {
    let quote = price.view.prices.as_ref().and_then(|list| list.quote(id));
    let text = quote.map(|quote| german::decimal(quote.net.decimal)).unwrap_or_default();
    Cell::Figure { text, link: quote.map(|_| price.view.working(id, "netto, zum Rechenweg")), tone: "" }
}
