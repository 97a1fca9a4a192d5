//! The three forms of a price table: a plain list, products side by side, and zones with their bounds.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use crate::calc::Quote;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::number::exact;
use crate::tariff::keys::{Layout, Prose, TierMethod};
use crate::tariff::{Price, Row};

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

    /// Net and gross. The price that the customer pays is the bold one.
    fn figures(&self, both: Option<(Decimal, Decimal)>) -> [Cell; 2] {
        match both.map(|(net, gross)| (german::decimal(net), german::decimal(gross))) {
            Some((net, gross)) if self.sheet.shows_gross => [Cell::new(net), Cell::bold(gross)],
            Some((net, _)) => [Cell::bold(net), Cell::default()],
            None => [Cell::new("nach Formel"), Cell::default()],
        }
    }

    fn both(&self, row: &Row) -> Option<(Decimal, Decimal)> {
        self.sheet.list.quote(&row.id).map(|quote| (quote.net.decimal, quote.gross))
    }

    fn list(&mut self, name: &str, prices: &[&Price]) -> Block {
        let columns = vec![
            Column::new("Preis", Role::Wide),
            Column::new("Einheit", Role::Text),
            Column::number("netto"),
            Column::number("brutto"),
        ];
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
                table.push(style, [label, unit].into_iter().chain(self.figures(self.both(row))).collect());
                if let Some((unit, both)) = sheet.list.quote(&row.id).and_then(in_second_unit) {
                    table.push(
                        RowStyle::Member,
                        [Cell::new("das entspricht"), Cell::new(unit)]
                            .into_iter()
                            .chain(self.figures(Some(both)))
                            .collect(),
                    );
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
                let cells = options.keys().map(|option| {
                    row_for(option).map_or_else(|| Cell::new("–"), |row| self.stacked(self.both(row)))
                });
                table.push(
                    if is_single { RowStyle::Plain } else { RowStyle::Member },
                    [Cell::new(label).with(detail)].into_iter().chain(cells).collect(),
                );
                let second = |option: &String| {
                    row_for(option).and_then(|row| sheet.list.quote(&row.id)).and_then(in_second_unit)
                };
                if let Some((unit, _)) = options.keys().find_map(second) {
                    let cells = options.keys().map(|option| {
                        second(option).map_or_else(|| Cell::new("–"), |(_, both)| self.stacked(Some(both)))
                    });
                    table.push(
                        RowStyle::Member,
                        [Cell::new("das entspricht").with(unit)].into_iter().chain(cells).collect(),
                    );
                }
            }
        }
        table.finish()
    }

    fn stacked(&self, both: Option<(Decimal, Decimal)>) -> Cell {
        match self.figures(both) {
            [net, gross] if gross.text.is_empty() => net,
            [net, gross] => gross.with(Text::from("netto\u{a0}").and(net.text)),
        }
    }

    fn with_bounds(&mut self, price: &Price) -> Vec<Block> {
        let sheet = self.sheet;
        let Some(tiers) = &price.tiers else { return Vec::new() };
        let measure = sheet.tariff.quantities[tiers.by.as_str()].unit.clone().unwrap_or_default();
        let (is_zones, unit) = (tiers.method == TierMethod::Zones, german::price_unit(price, &price.unit));
        let word = if is_zones { "Zone" } else { "Stufe" };
        let whole_bounds = price.rows.iter().all(|row| row.above.is_integer());
        let mut table = Table::new(
            &price.label,
            vec![
                Column::new(word, Role::Wide),
                Column::number(if whole_bounds { "von" } else { "über" }).with(&measure),
                Column::number("bis").with(&measure),
                Column::number("Zonenbreite").with(&measure),
                Column::number("netto").with(&unit),
                Column::number("brutto").with(&unit),
                Column::number("Höchstentgelt").with("€/Jahr netto"),
            ],
        );
        let heading = self.marked(&price.label, price.note.as_ref(), &mut table);
        let per_measure = price.unit.per_one(Some(&measure)).filter(|_| price.started.is_none());
        for (index, row) in price.rows.iter().enumerate().filter(|(_, row)| sheet.list.knows(row)) {
            let width = row.up_to.map(|top| top - row.above).filter(|_| is_zones);
            let most =
                (width.zip(self.both(row)).zip(per_measure.as_ref())).map(|((width, (net, _)), factor)| {
                    german::fixed(&(exact(width) * factor * exact(net) * row.unit.in_euros()), 2)
                });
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
                cells.chain(self.figures(self.both(row))).chain([Cell::new(most)]).collect(),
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

fn in_second_unit(quote: &Quote) -> Option<(String, (Decimal, Decimal))> {
    let other = quote.price.also_in.as_ref()?;
    let convert = |figure: Decimal| quote.row.unit.convert(figure, other);
    Some((german::unit(other), convert(quote.net.decimal).zip(convert(quote.gross))?))
}
