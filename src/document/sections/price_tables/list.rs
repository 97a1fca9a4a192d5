//! The plain form: a line for each row, with the old price and the change where there is one.

use rust_decimal::Decimal;

use super::{Tables, second_unit, signed_percent};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table, TableRow};
use crate::document::text::Text;
use crate::document::{german, labels};
use crate::tariff::{Price, Row};

impl Tables<'_, '_> {
    /// `None` without prices.
    pub(super) fn list(&mut self, name: &str, prices: &[&Price], group: &[&Price]) -> Option<Block> {
        if prices.is_empty() {
            return None;
        }
        let sheet = self.sheet;
        let is_taxed = self.is_taxed(prices);
        let net = if is_taxed { "netto" } else { "" };
        let mut columns = vec![
            Column::new("Preis", Role::Wide),
            Column::new("Einheit", Role::Text),
            Column::number("bisher").with(net),
            Column::number("bisher").with("brutto"),
        ];
        let mut figures = self.figure_columns("", is_taxed);
        let mut rows = prices.iter().flat_map(|price| &price.rows);
        let has_old_prices = rows.any(|row| self.change(row).is_some() || self.old_gross(row).is_some());
        for column in figures.iter_mut().filter(|column| has_old_prices && column.detail.is_none()) {
            *column = Column::number("neu").with(if is_taxed { column.head.as_str() } else { "" });
        }
        columns.extend(figures);
        columns.extend([Column::number("Änderung").with(net), Column::number("in %")]);

        let mut table = Table::new(name, columns);
        for price in prices {
            let heading = self.marked(&price.label, price.note.as_ref(), &mut table);
            let terms = self.terms(price, group, None);
            if price.rows[0].key().is_none() {
                table.rows.extend(self.rows(
                    RowStyle::Plain,
                    Cell::new(heading).with(terms),
                    price,
                    &price.rows[0],
                    is_taxed,
                ));
                continue;
            }
            table.push(RowStyle::Group, vec![Cell::new(heading).with(terms)]);
            for row in price.rows.iter().filter(|row| sheet.list.knows(row)) {
                let label = self.marked(labels::row(sheet.tariff, price, row), row.note.as_ref(), &mut table);
                let per = labels::per_count(sheet.tariff, price, row).filter(|_| row.per != price.per);
                table.rows.extend(self.rows(
                    RowStyle::Member,
                    Cell::new(label).with(per),
                    price,
                    row,
                    is_taxed,
                ));
            }
        }
        Some(table.finish())
    }

    /// Only where another rate of VAT keeps the net prices from telling the whole change.
    fn old_gross(&self, row: &Row) -> Option<Decimal> {
        let is_shown = self.sheet.shows_gross && self.sheet.prints("changes");
        self.sheet.change_across_vat(row).filter(|_| is_shown).map(|change| change.old)
    }

    /// One line, and another for a second unit.
    fn rows(
        &self,
        style: RowStyle,
        mut label: Cell,
        price: &Price,
        row: &Row,
        is_taxed: bool,
    ) -> Vec<TableRow> {
        let change = self.change(row);
        if let Some(change) = change.filter(|change| change.is_reduction() && change.old != change.new) {
            label.detail = Text::join([label.detail, change.brief().into()], "; ");
        }
        let mut unit = Cell::new(german::price_unit(price, &row.unit));
        let mut figures = self.figures(row, &Some);
        if row.no_vat && self.sheet.shows_gross {
            // There is one figure, so the place of the net price is free to say why.
            figures[0] = Cell::new(self.own_rate(row, is_taxed));
        } else {
            unit.detail = self.own_rate(row, is_taxed).into();
        }
        let mut cells = vec![label, unit, Cell::new(change.map(|change| german::decimal(change.old)))];
        cells.push(Cell::new(self.old_gross(row).map(german::decimal)));
        cells.extend(figures);
        cells.push(Cell::new(change.map(|change| german::signed(change.difference()))));
        cells.push(Cell::new(change.and_then(signed_percent)));
        let mut rows = vec![TableRow { style, cells }];

        if let Some((words, unit)) = second_unit(self.sheet, price, row) {
            let mut cells = vec![Cell::new(words), Cell::new(unit), Cell::default(), Cell::default()];
            cells.extend(self.figures(row, &|figure| price.in_second_unit(row, figure)));
            cells.extend([Cell::default(), Cell::default()]);
            rows.push(TableRow { style: RowStyle::Member, cells });
        }
        rows
    }
}
