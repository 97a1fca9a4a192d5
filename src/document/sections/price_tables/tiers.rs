//! A line for each tier, with its bounds. Prices with the same tiers stand side by side.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use super::Tables;
use crate::cost::whole_zone;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::tariff::keys::{Layout, TierMethod};
use crate::tariff::{Price, Row};

/// More would not fit beside the bounds.
const MOST_SIDE_BY_SIDE: usize = 3;

const BEST: &str = "Bestabrechnung: Wir berechnen die Stufe, die für Sie insgesamt am günstigsten ist.";

/// The prices of `group` that share a table with `price`, itself among them. `None` if it belongs in a list.
pub fn family_of<'p>(sheet: &Sheet, price: &Price, group: &[&'p Price]) -> Option<Vec<&'p Price>> {
    let alike: Vec<&Price> = group.iter().copied().filter(|other| have_same_tiers(price, other)).collect();
    let family =
        alike.chunks(MOST_SIDE_BY_SIDE).find(|family| family.iter().any(|other| other.name == price.name))?;
    let is_wanted =
        family.len() > 1 || sheet.layout == Layout::Network || method(price) == Some(TierMethod::Excess);
    is_wanted.then(|| family.to_vec())
}

fn have_same_tiers(a: &Price, b: &Price) -> bool {
    let is_plain = |price: &Price| {
        price.also_in.is_none() && price.rows.iter().all(|row| row.when.is_empty() && row.unit == price.unit)
    };
    let by = |price: &Price| price.tiers.as_ref().map(|tiers| tiers.by.value.clone());
    let is_same_tier =
        |(one, other): (&Row, &Row)| one.has_bounds_of(other) && (!a.is_best || one.key() == other.key());
    let are_tiered = (a.is_best || a.tiers.is_some()) && a.is_best == b.is_best && by(a) == by(b);
    are_tiered
        && is_plain(a)
        && is_plain(b)
        && a.when == b.when
        && a.rows.len() == b.rows.len()
        && a.rows.iter().zip(&b.rows).all(is_same_tier)
}

/// The cells under "von" and "bis". Between whole numbers that belong to the tier below, the next one begins a tier.
fn bounds(price: &Price, index: usize) -> [Cell; 2] {
    let Some(row) = price.rows.get(index).filter(|_| price.tiers.is_some()) else {
        return Default::default();
    };
    let from = match index {
        _ if index == 0 || row.includes_above => german::decimal(row.above),
        _ if counts_on(price) => german::decimal(row.above + Decimal::ONE),
        _ => format!("über\u{a0}{}", german::decimal(row.above)),
    };
    let to = match row.up_to {
        Some(top) if row.excludes_up_to => format!("unter\u{a0}{}", german::decimal(top)),
        Some(top) => german::decimal(top),
        None => "offen".into(),
    };
    [Cell::new(from), Cell::new(to)]
}

/// A meter of size 10 is followed by no size 11, so only large bounds count on.
fn counts_on(price: &Price) -> bool {
    const SMALLEST: i64 = 100;
    let mut bounds = price.rows.iter().filter_map(|row| Some((row.up_to?, row.excludes_up_to)));
    bounds.all(|(top, is_excluded)| top.is_integer() && top >= SMALLEST.into() && !is_excluded)
}

fn method(price: &Price) -> Option<TierMethod> {
    price.tiers.as_ref().map(|tiers| tiers.method)
}

impl Tables<'_, '_> {
    pub(super) fn tiers(&mut self, family: &[&Price], group: &[&Price]) -> Vec<Block> {
        let (sheet, first) = (self.sheet, family[0]);
        let quantity = first.tiers.as_ref().map(|tiers| &sheet.tariff.quantities[tiers.by.as_str()]);
        let measure = quantity.and_then(|quantity| quantity.unit.clone()).unwrap_or_default();
        let is_zones = family.iter().all(|price| method(price) == Some(TierMethod::Zones));
        let word = if is_zones { "Zone" } else { "Stufe" };

        let mut columns = vec![
            Column::new(word, Role::Wide),
            Column::number("von").with(&measure),
            Column::number("bis").with(&measure),
        ];
        for price in family {
            columns.extend(self.columns_of(price, family.len() == 1, &measure));
        }
        let mut table = Table::new(german::list(family.iter().map(|price| &price.label), "und"), columns);
        let names: Vec<Text> =
            family.iter().map(|price| self.marked(&price.label, price.note.as_ref(), &mut table)).collect();

        for index in 0..first.rows.len() {
            let rows: Vec<&Row> = family.iter().map(|price| &price.rows[index]).collect();
            if !rows.iter().any(|row| sheet.list.knows(row)) {
                continue;
            }
            let own_label = rows.iter().find_map(|row| row.label.clone());
            // Without bounds, a number would add nothing to the tier's own name.
            let (mut label, detail) = match own_label {
                Some(own) if quantity.is_none() => (Text::from(own), None),
                own => (Text::from(format!("{word} {}", index + 1)), own),
            };
            for row in &rows {
                label = self.marked(label, row.note.as_ref(), &mut table);
            }
            let mut cells = vec![Cell::new(label).with(detail)];
            cells.extend(bounds(first, index));
            for (price, row) in family.iter().zip(rows) {
                cells.extend(self.cells_of(price, row, family.len() == 1, &measure));
            }
            table.push(RowStyle::Plain, cells);
        }

        let mut note: Vec<Text> = Vec::new();
        let conditions = self.conditions(first, group, None);
        if !conditions.is_empty() {
            note.push(format!("Gilt für: {}.", conditions.join("; ")).into());
        }
        if first.is_best {
            note.push(BEST.into());
        }
        let mut heading = Text::list(names, "und");
        if let Some(quantity) = quantity {
            heading = heading.and(format!(" nach {}", quantity.label));
            note.push(labels::how_derived(sheet.tariff, quantity).into());
            if first.is_best {
                note.push("Die Grenzen sind nur ein Anhalt.".into());
            } else if counts_on(first) && first.rows.len() > 1 {
                note.push(format!("Zwischenwerte zählen zur höheren {word}.").into());
            }
        }
        note.extend(self.how_they_are_charged(family).into_iter().map(Text::from));
        let note = Text::join(note, " ");
        if !note.is_empty() {
            table.notes.push(note);
        }
        vec![Block::heading(heading), table.finish()]
    }

    fn columns_of(&self, price: &Price, is_alone: bool, measure: &str) -> Vec<Column> {
        let unit = german::price_unit(price, &price.unit);
        let mut columns = Vec::new();
        if method(price) == Some(TierMethod::Excess) {
            columns.push(Column::number("abgegolten").with(measure));
        }
        if is_alone {
            columns.push(Column::number("Zonenbreite").with(measure));
            columns.extend(self.figure_columns(&unit, self.is_taxed(&[price])));
            columns.push(Column::number("Höchstentgelt").with(if price.once {
                "€ netto"
            } else {
                "€/Jahr netto"
            }));
        } else {
            columns.push(Column::number(&price.label).with(self.unit_and_side(&unit, &[price])));
        }
        columns
    }

    fn cells_of(&self, price: &Price, row: &Row, is_alone: bool, measure: &str) -> Vec<Cell> {
        let is_taxed = self.is_taxed(&[price]);
        let mut cells = Vec::new();
        if method(price) == Some(TierMethod::Excess) {
            cells.push(Cell::new(german::decimal(row.above)));
        }
        if !is_alone {
            cells.push(self.whole_cell(row, is_taxed));
            return cells;
        }
        let is_zone = method(price) == Some(TierMethod::Zones);
        let width = row.up_to.filter(|_| is_zone).map(|top| top - row.above);
        cells.push(Cell::new(width.map(german::decimal)));
        let mut figures = self.figures(row, &Some);
        if let Some(first) = figures.iter_mut().find(|cell| !cell.text.is_empty()) {
            first.detail = Text::join([self.old_price(row), self.own_rate(row, is_taxed)], "\n");
        }
        cells.extend(figures);
        let most = self
            .sheet
            .list
            .quote(&row.id)
            .filter(|_| is_zone)
            .and_then(|quote| whole_zone(self.sheet.tariff, quote, measure));
        cells.push(Cell::new(most.map(german::decimal)));
        cells
    }

    fn how_they_are_charged(&self, family: &[&Price]) -> Vec<String> {
        let mut by_scope: IndexMap<&str, Vec<String>> = IndexMap::new();
        for price in family.iter().filter(|price| !price.is_best) {
            let scope = match method(price) {
                Some(TierMethod::Zones) => "jeweils für den Anteil in der Zone",
                Some(TierMethod::Excess) => "nur für die Menge über dem Wert unter „abgegolten“",
                Some(TierMethod::Steps) if price.per.is_some() => {
                    "in der erreichten Stufe für die ganze Menge"
                }
                _ => continue,
            };
            by_scope.entry(scope).or_default().push(format!("„{}“", price.label));
        }
        let mut sentences = Vec::new();
        for (scope, names) in by_scope {
            sentences.push(match names.as_slice() {
                _ if family.len() == 1 => format!("Der Preis gilt {scope}."),
                [only] => format!("{only} gilt {scope}."),
                several => format!("{} gelten {scope}.", german::list(several, "und")),
            });
        }
        for price in family {
            let terms = labels::amount_terms(self.sheet.tariff, price);
            if !terms.is_empty() {
                sentences.push(format!("{}: {}.", price.label, terms.join("; ")));
            }
        }
        sentences
    }
}
