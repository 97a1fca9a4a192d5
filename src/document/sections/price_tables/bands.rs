//! Bands of a derived quantity, such as hours of use, side by side: a line for each voltage level or other condition.

use indexmap::{IndexMap, IndexSet};

use super::Tables;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::tariff::keys::TierMethod;
use crate::tariff::{Condition, Price, Row};

const MOST_COLUMNS: usize = 6;

/// What a column shows: the band, and the price's label and unit.
type Head = (String, String, String);

struct Grid<'p> {
    heads: IndexSet<Head>,
    /// By the condition that they are for.
    lines: IndexMap<String, IndexMap<Head, &'p Row>>,
}

/// The prices of `group` that share a table of bands with `price`. `None` if it belongs in none.
pub fn family_of<'p>(sheet: &Sheet, price: &Price, group: &[&'p Price]) -> Option<Vec<&'p Price>> {
    let by = banded_by(sheet, price)?;
    let family: Vec<&Price> =
        group.iter().copied().filter(|other| banded_by(sheet, other) == Some(by)).collect();
    let grid = Grid::of(sheet, &family)?;
    (grid.lines.len() > 1 && grid.heads.len() <= MOST_COLUMNS).then_some(family)
}

fn banded_by<'p>(sheet: &Sheet, price: &'p Price) -> Option<&'p str> {
    let tiers = price.tiers.as_ref().filter(|tiers| tiers.method == TierMethod::Steps && !price.is_best)?;
    let is_derived = sheet.tariff.quantities[tiers.by.as_str()].formula.is_some();
    (is_derived && price.also_in.is_none()).then_some(tiers.by.as_str())
}

impl<'p> Grid<'p> {
    /// `None` if two rows would fall into one cell.
    fn of(sheet: &Sheet, family: &[&'p Price]) -> Option<Self> {
        let is_shared =
            |name: &String, options| family.iter().all(|price| price.when.get(name) == Some(options));
        let mut heads = Vec::new();
        let mut lines: IndexMap<String, IndexMap<Head, &Row>> = IndexMap::new();
        for price in family {
            for row in price.rows.iter().filter(|row| sheet.list.knows(row)) {
                let mut condition = Condition::new();
                for (name, options) in
                    price.when.iter().filter(|(name, options)| !is_shared(name, options)).chain(&row.when)
                {
                    condition.insert(name.clone(), options.clone());
                }
                let band = labels::range(sheet.tariff, price, row).unwrap_or_default();
                let head = (band, price.label.clone(), german::price_unit(price, &row.unit));
                let line = lines.entry(labels::options(sheet.tariff, &condition, None)).or_default();
                if line.insert(head.clone(), row).is_some() {
                    return None;
                }
                heads.push((row.above, head));
            }
        }
        heads.sort_by_key(|(above, _)| *above);
        Some(Self { heads: heads.into_iter().map(|(_, head)| head).collect(), lines })
    }
}

impl Tables<'_, '_> {
    pub(super) fn bands(&mut self, name: &str, family: &[&Price], group: &[&Price]) -> Option<Block> {
        let sheet = self.sheet;
        let grid = Grid::of(sheet, family)?;
        let quantity = &sheet.tariff.quantities[banded_by(sheet, family[0])?];
        let category = family[0].rows[0].when.keys().chain(family[0].when.keys()).next();
        let first_head = category.map_or("Gilt für", |name| &sheet.tariff.categories[name].label);
        let mut columns = vec![Column::new(first_head, Role::Wide)];
        for (band, label, unit) in &grid.heads {
            columns.push(Column::number(label).with(format!("{band}\n{}", self.unit_and_side(unit, family))));
        }
        let mut table = Table::new(name, columns);
        for (condition, rows) in &grid.lines {
            let mut label = Text::from(if condition.is_empty() { "Alle" } else { condition });
            for row in rows.values() {
                label = self.marked(label, row.note.as_ref(), &mut table);
            }
            let mut cells = vec![Cell::new(label)];
            for head in &grid.heads {
                cells.push(
                    rows.get(head)
                        .map_or_else(|| Cell::new("–"), |row| self.whole_cell(row, self.is_taxed(family))),
                );
            }
            table.push(RowStyle::Plain, cells);
        }

        let mut sentences: Vec<Text> = labels::how_derived(sheet.tariff, quantity).into_iter().collect();
        let is_same_for_all = family.iter().all(|price| price.when == family[0].when);
        let conditions = self.conditions(family[0], group, None);
        if is_same_for_all && !conditions.is_empty() {
            sentences.push(format!("Gilt für: {}.", conditions.join("; ")).into());
        }
        for price in family {
            let terms = Text::join(labels::amount_terms(sheet.tariff, price), "; ");
            let said = Text::join([terms, sheet.writer.line(price.note.as_ref())], ". ");
            if !said.is_empty() {
                sentences.push(Text::from(format!("{}: ", price.label)).and(said));
            }
        }
        table.notes.extend(sentences);
        Some(table.finish())
    }
}
