//! The three forms of a price table: a plain list, products side by side, and zones with their bounds.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use crate::calendar::day_before;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::number::exact;
use crate::tariff::keys::{Layout, Prose, TierMethod};
use crate::tariff::{Price, Row, Unit};

pub struct Tables<'s, 't> {
    sheet: &'s Sheet<'s, 't>,
    /// The sheet's footnotes so far. Their numbers run on from table to table.
    footnotes: Vec<Text>,
}

impl<'s, 't> Tables<'s, 't> {
    pub fn new(sheet: &'s Sheet<'s, 't>) -> Self {
        Self { sheet, footnotes: Vec::new() }
    }

    pub fn of(&mut self, name: &str, prices: &[&Price], columns: Option<&str>) -> Vec<Block> {
        let in_columns = |price: &Price| {
            columns.is_some_and(|name| {
                price.when.contains_key(name) || price.rows.iter().any(|row| row.when.contains_key(name))
            })
        };
        if let Some(category) = columns.filter(|_| prices.iter().any(|price| in_columns(price))) {
            return vec![self.side_by_side(name, prices, category)];
        }
        let layout = self.sheet.layout;
        let has_bounds = |price: &Price| {
            layout == Layout::Network
                && price.tiers.is_some()
                && price.rows.iter().all(|row| row.when.is_empty() && row.unit == price.unit)
        };
        let mut blocks = Vec::new();
        for run in prices.chunk_by(|a, b| !has_bounds(a) && !has_bounds(b)) {
            match run {
                [price] if has_bounds(price) => blocks.extend(self.with_bounds(price)),
                _ => blocks.push(self.list(name, run)),
            }
        }
        blocks
    }

    fn marked(&mut self, label: impl Into<Text>, note: Option<&Prose>, table: &mut Table) -> Text {
        let text = self.sheet.writer.line(note);
        if text.is_empty() {
            return label.into();
        }
        let index = self.footnotes.iter().position(|other| *other == text).unwrap_or(self.footnotes.len());
        let mark = Text::from(format!("{})", index + 1)).sup();
        let footnote = mark.clone().and(" ").and(text.clone());
        self.footnotes.extend((index == self.footnotes.len()).then_some(text));
        table.notes.extend((!table.notes.contains(&footnote)).then_some(footnote));
        label.into().and(mark)
    }

    /// A condition that all prices of a group share is said by the group's title.
    fn terms(&self, price: &Price, among: &[&Price], except: Option<&str>) -> Vec<String> {
        let mut when = price.when.clone();
        when.retain(|name, _| !price.rows.iter().all(|row| row.when.contains_key(name)));
        let is_shared = |name: &String| {
            price.group.is_some() && among.iter().all(|other| other.when.get(name) == price.when.get(name))
        };
        let is_extra = |name: &String| self.sheet.tariff.categories[name].is_switch;
        let optional = when.iter().any(|(name, options)| is_extra(name) && options == &[crate::tariff::YES]);
        when.retain(|name, options| {
            Some(name.as_str()) != except
                && !is_shared(name)
                && !(is_extra(name) && options == &[crate::tariff::YES])
        });
        let mut terms = vec![
            labels::condition(self.sheet.tariff, &when),
            if optional { "nur wenn vereinbart" } else { "" }.into(),
        ];
        terms.extend(labels::terms(self.sheet.tariff, price));
        terms.retain(|term| !term.is_empty());
        terms
    }

    fn own_rate(&self, row: &Row) -> Option<String> {
        row.vat.filter(|rate| *rate != self.sheet.list.vat).map(|rate| format!("{} USt.", german::rate(rate)))
    }

    /// Net, and gross at each VAT rate, perhaps in the price's second unit. What the customer pays is bold.
    fn figures(&self, row: &Row, unit: Option<&Unit>) -> Vec<Cell> {
        let sheet = self.sheet;
        let shown = |figure: Decimal| {
            unit.map_or(Some(figure), |unit| row.unit.convert(figure, unit)).map(german::decimal)
        };
        let net = match sheet.list.quote(&row.id).map(|quote| shown(quote.net.decimal)) {
            Some(net) if sheet.shows_gross => Cell::new(net),
            Some(net) => Cell::bold(net),
            None => Cell::new("nach Formel"),
        };
        let gross = sheet.by_vat.iter().map(|list| {
            Cell::bold(list.quote(&row.id).filter(|_| sheet.shows_gross).and_then(|quote| shown(quote.gross)))
        });
        [net].into_iter().chain(gross).collect()
    }

    fn figure_columns(&self, unit: &str) -> Vec<Column> {
        let gross = (0..self.sheet.by_vat.len()).map(|index| {
            Column::number("brutto").with(format!("{unit} {}", vat_time(self.sheet, index)).trim())
        });
        [Column::number("netto").with(unit)].into_iter().chain(gross).collect()
    }

    fn list(&mut self, name: &str, prices: &[&Price]) -> Block {
        let columns = [
            vec![Column::new("Preis", Role::Wide), Column::new("Einheit", Role::Text)],
            self.figure_columns(""),
        ]
        .concat();
        let mut table = Table::new(name, columns);
        let sheet = self.sheet;
        for price in prices {
            let heading = self.marked(&price.label, price.note.as_ref(), &mut table);
            let terms = Text::join(self.terms(price, prices, None), "; ");
            let has_rows = price.rows[0].key().is_some();
            if has_rows {
                table.push(RowStyle::Group, vec![Cell::new(heading.clone()).with(terms.clone())]);
            }
            for row in price.rows.iter().filter(|row| sheet.list.knows(row)) {
                let (style, label) = match has_rows {
                    true => (
                        RowStyle::Member,
                        Cell::new(self.marked(
                            labels::row(sheet.tariff, price, row),
                            row.note.as_ref(),
                            &mut table,
                        )),
                    ),
                    false => (RowStyle::Plain, Cell::new(heading.clone()).with(terms.clone())),
                };
                let unit = Cell::new(german::price_unit(price, &row.unit)).with(self.own_rate(row));
                table.push(style, [vec![label, unit], self.figures(row, None)].concat());
                if let Some(other) = second_unit(price, row) {
                    let label = vec![Cell::new("das entspricht"), Cell::new(german::unit(other))];
                    table.push(RowStyle::Member, [label, self.figures(row, Some(other))].concat());
                }
            }
        }
        table.finish()
    }

    fn side_by_side(&mut self, name: &str, prices: &[&Price], category: &str) -> Block {
        let sheet = self.sheet;
        let options = &sheet.tariff.categories[category].options;
        let columns =
            [Column::new("Preis", Role::Wide)].into_iter().chain(options.values().map(Column::number));
        let mut table = Table::new(name, columns.collect());
        for price in prices {
            // Rows that differ in nothing but the category share a line.
            let mut lines: IndexMap<(Option<String>, String), Vec<&Row>> = IndexMap::new();
            for row in price.rows.iter().filter(|row| sheet.list.knows(row)) {
                let unlabelled = Row { label: None, ..row.clone() };
                let key = labels::row_without(sheet.tariff, price, &unlabelled, Some(category));
                lines.entry((key, german::price_unit(price, &row.unit))).or_default().push(row);
            }
            let heading = self.marked(&price.label, price.note.as_ref(), &mut table);
            let terms = Text::join(self.terms(price, prices, Some(category)), "; ");
            let is_single = lines.len() == 1;
            let shared_unit = german::price_unit(price, &price.unit);
            if !is_single {
                let detail = Text::join([Text::from(&shared_unit), terms.clone()], "; ");
                table.push(RowStyle::Group, vec![Cell::new(heading.clone()).with(detail)]);
            }
            for ((described, unit), rows) in lines {
                let label =
                    if is_single { heading.clone() } else { rows[0].label.clone().or(described).into() };
                let label =
                    rows.iter().fold(label, |label, row| self.marked(label, row.note.as_ref(), &mut table));
                let detail = Text::join(
                    [
                        Some(unit).filter(|unit| is_single || *unit != shared_unit).into(),
                        self.own_rate(rows[0]).into(),
                        if is_single { terms.clone() } else { Text::default() },
                    ],
                    "; ",
                );
                let row_for = |option: &String| {
                    rows.iter().find(|row| {
                        [&row.when, &price.when]
                            .iter()
                            .all(|when| when.get(category).is_none_or(|chosen| chosen.contains(option)))
                    })
                };
                let cells = |unit: Option<&Unit>| -> Vec<Cell> {
                    options
                        .keys()
                        .map(|option| {
                            row_for(option).map_or_else(|| Cell::new("–"), |row| self.stacked(row, unit))
                        })
                        .collect()
                };
                table.push(
                    if is_single { RowStyle::Plain } else { RowStyle::Member },
                    [vec![Cell::new(label).with(detail)], cells(None)].concat(),
                );
                if let Some(other) = second_unit(price, rows[0]) {
                    table.push(
                        RowStyle::Member,
                        [vec![Cell::new("das entspricht").with(german::unit(other))], cells(Some(other))]
                            .concat(),
                    );
                }
            }
        }
        table.finish()
    }

    /// All figures of a row in one cell, the gross price on top.
    fn stacked(&self, row: &Row, unit: Option<&Unit>) -> Cell {
        let mut figures = self.figures(row, unit);
        let net = figures.remove(0);
        let first = figures.remove(0);
        if first.text.is_empty() {
            return net;
        }
        let later = figures
            .into_iter()
            .zip(1..)
            .map(|(gross, index)| Text::from(format!("{}: ", vat_time(self.sheet, index))).and(gross.text));
        first.with(Text::join(later.chain([Text::from("netto\u{a0}").and(net.text)]), "\n"))
    }

    fn with_bounds(&mut self, price: &Price) -> Vec<Block> {
        let sheet = self.sheet;
        let Some(tiers) = &price.tiers else { return Vec::new() };
        let measure = sheet.tariff.quantities[tiers.by.as_str()].unit.clone().unwrap_or_default();
        let (is_zones, unit) = (tiers.method == TierMethod::Zones, german::price_unit(price, &price.unit));
        let word = if is_zones { "Zone" } else { "Stufe" };
        let whole_bounds = price.rows.iter().all(|row| row.above.is_integer());
        let bounds = vec![
            Column::new(word, Role::Wide),
            Column::number(if whole_bounds { "von" } else { "über" }).with(&measure),
            Column::number("bis").with(&measure),
            Column::number("Zonenbreite").with(&measure),
        ];
        let most = Column::number("Höchstentgelt").with("€/Jahr netto");
        let mut table = Table::new(&price.label, [bounds, self.figure_columns(&unit), vec![most]].concat());
        let heading = self.marked(&price.label, price.note.as_ref(), &mut table);
        let per_measure = price.unit.per_one(Some(&measure)).filter(|_| price.started.is_none());
        for (index, row) in price.rows.iter().enumerate().filter(|(_, row)| sheet.list.knows(row)) {
            let width = row.up_to.map(|top| top - row.above).filter(|_| is_zones);
            let most = (width.zip(sheet.list.quote(&row.id)).zip(per_measure.as_ref())).map(
                |((width, quote), factor)| {
                    german::fixed(
                        &(exact(width) * factor * exact(quote.net.decimal) * row.unit.in_euros()),
                        2,
                    )
                },
            );
            let label =
                Cell::new(self.marked(format!("{word} {}", index + 1), row.note.as_ref(), &mut table));
            let from = if whole_bounds && index > 0 { row.above + Decimal::ONE } else { row.above };
            let bounds = [
                Some(german::decimal(from)),
                Some(row.up_to.map_or("offen".into(), german::decimal)),
                width.map(german::decimal),
            ];
            let cells = [label.with(Text::join([row.label.clone(), self.own_rate(row)], "; "))]
                .into_iter()
                .chain(bounds.map(Cell::new));
            table.push(
                RowStyle::Plain,
                cells.chain(self.figures(row, None)).chain([Cell::new(most)]).collect(),
            );
        }
        let mut note = format!("Berechnung {}.", self.terms(price, &[price], None).join("; "));
        if whole_bounds {
            note += &format!(" Zwischenwerte zählen zur höheren {word}.");
        }
        table.notes.extend((price.rows.len() > 1).then(|| note.into()));
        vec![Block::heading(heading), table.finish()]
    }
}

fn second_unit<'t>(price: &'t Price, row: &Row) -> Option<&'t Unit> {
    price.also_in.as_ref().filter(|other| row.unit.convert(Decimal::ONE, other).is_some())
}

/// When one of the period's VAT rates holds. Empty if it is the only one.
pub fn vat_time(sheet: &Sheet, index: usize) -> String {
    match sheet.by_vat.get(index + 1) {
        _ if index > 0 => format!("ab {}", german::date(sheet.by_vat[index].on)),
        Some(next) => format!("bis {}", german::date(day_before(next.on))),
        None => String::new(),
    }
}
