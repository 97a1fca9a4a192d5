//! The options of a category in columns, such as products.

use indexmap::IndexMap;

use super::{Tables, second_unit};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{german, labels};
use crate::tariff::{Condition, Price, Row};

/// Rows that differ in nothing but the category.
struct Line<'p> {
    description: Option<String>,
    unit: String,
    rows: Vec<&'p Row>,
}

impl Tables<'_, '_> {
    pub(super) fn side_by_side(&mut self, name: &str, prices: &[&Price], category: &str) -> Block {
        let mut columns = vec![Column::new("Preis", Role::Wide)];
        columns.extend(self.sheet.tariff.categories[category].options.values().map(Column::number));
        let mut table = Table::new(name, columns);
        let is_taxed = self.is_taxed(prices);
        for price in prices {
            let heading = self.marked(&price.label, price.note.as_ref(), &mut table);
            let terms = self.terms(price, prices, Some(category));
            let lines = self.lines(price, category);
            if let [only] = lines.as_slice() {
                let detail = Text::join(
                    [Text::from(&only.unit), self.own_rate(only.rows[0], is_taxed).into(), terms],
                    "; ",
                );
                self.add_line(
                    &mut table,
                    RowStyle::Plain,
                    Cell::new(heading).with(detail),
                    price,
                    only,
                    category,
                );
                continue;
            }
            let shared_unit = german::price_unit(price, &price.unit);
            let detail = Text::join([Text::from(&shared_unit), terms], "; ");
            table.push(RowStyle::Group, vec![Cell::new(heading).with(detail)]);
            for line in &lines {
                let own_unit = Some(line.unit.clone()).filter(|unit| *unit != shared_unit);
                let label = Cell::new(line.rows[0].label.as_ref().or(line.description.as_ref()));
                let detail = Text::join([own_unit, self.own_rate(line.rows[0], is_taxed)], "; ");
                self.add_line(&mut table, RowStyle::Member, label.with(detail), price, line, category);
            }
        }
        table.finish()
    }

    fn lines<'p>(&self, price: &'p Price, category: &str) -> Vec<Line<'p>> {
        let mut lines: IndexMap<(Option<String>, String), Vec<&Row>> = IndexMap::new();
        for row in price.rows.iter().filter(|row| self.sheet.list.knows(row)) {
            let unlabelled = Row { label: None, ..row.clone() };
            let description = labels::row_without(self.sheet.tariff, price, &unlabelled, Some(category));
            lines.entry((description, german::price_unit(price, &row.unit))).or_default().push(row);
        }
        lines.into_iter().map(|((description, unit), rows)| Line { description, unit, rows }).collect()
    }

    fn add_line(
        &mut self,
        table: &mut Table,
        style: RowStyle,
        mut label: Cell,
        price: &Price,
        line: &Line,
        category: &str,
    ) {
        for row in &line.rows {
            label.text = self.marked(label.text, row.note.as_ref(), table);
        }
        let in_columns = self.in_columns(price, line, category);
        let cells = |label: Cell, cell: &dyn Fn(&Row) -> Cell| {
            let figures = in_columns.iter().map(|row| row.map_or_else(|| Cell::new("–"), cell));
            [label].into_iter().chain(figures).collect()
        };
        table.push(style, cells(label, &|row| self.stacked(self.figures(row, &Some), self.old_price(row))));
        if let Some((words, unit)) = second_unit(self.sheet, price, line.rows[0]) {
            let converted = |row: &Row| {
                self.stacked(self.figures(row, &|figure| price.in_second_unit(row, figure)), None)
            };
            table.push(RowStyle::Member, cells(Cell::new(words).with(unit), &converted));
        }
    }

    /// The row of `line` for each option of the category.
    fn in_columns<'p>(&self, price: &Price, line: &Line<'p>, category: &str) -> Vec<Option<&'p Row>> {
        let mut rows = Vec::new();
        for option in self.sheet.tariff.categories[category].options.keys() {
            let allows = |when: &Condition| when.get(category).is_none_or(|chosen| chosen.contains(option));
            rows.push(line.rows.iter().copied().find(|row| allows(&row.when) && allows(&price.when)));
        }
        rows
    }
}
