//! Chooses the form of each price table, and holds what the forms share: footnotes, terms and figures.

mod bands;
mod list;
mod side_by_side;
mod tiers;
mod times;

use rust_decimal::Decimal;

use crate::calendar::day_before;
use crate::document::german::Change;
use crate::document::model::{Block, Cell, Column, Table};
use crate::document::text::Text;
use crate::document::{Sheet, german, labels};
use crate::tariff::keys::Prose;
use crate::tariff::{Price, Row, YES};

pub struct Tables<'s, 't> {
    sheet: &'s Sheet<'s, 't>,
    /// The tables show the old prices too.
    shows_changes: bool,
    /// The sheet's footnotes so far. Their numbers run on from table to table.
    footnotes: Vec<Text>,
}

impl<'s, 't> Tables<'s, 't> {
    pub fn new(sheet: &'s Sheet<'s, 't>) -> Self {
        Self {
            sheet,
            shows_changes: sheet.prints("changes") && sheet.has_net_changes(),
            footnotes: Vec::new(),
        }
    }

    /// The tables of one group. `columns` is the category to set side by side.
    pub fn of(&mut self, name: &str, prices: &[&Price], columns: Option<&str>) -> Vec<Block> {
        let mut blocks =
            match columns.filter(|category| prices.iter().any(|price| depends_on(price, category))) {
                Some(category) => vec![self.side_by_side(name, prices, category)],
                None => self.one_below_the_other(name, prices),
            };
        if let Some(Block::Table(last)) = blocks.last_mut().filter(|_| are_all_one_off(prices)) {
            last.notes.push("Diese Beträge fallen je Vorgang einmalig an.".into());
        }
        blocks.extend(times::times(self.sheet.tariff, self.sheet.list.from, prices));
        blocks
    }

    /// A table that several prices share stands where the first of them does.
    fn one_below_the_other(&mut self, name: &str, prices: &[&Price]) -> Vec<Block> {
        let mut blocks = Vec::new();
        let mut listed: Vec<&Price> = Vec::new();
        for price in prices {
            let banded = bands::family_of(self.sheet, price, prices);
            let Some(family) = banded.clone().or_else(|| tiers::family_of(self.sheet, price, prices)) else {
                listed.push(price);
                continue;
            };
            if family[0].name != price.name {
                continue;
            }
            blocks.extend(self.list(name, &std::mem::take(&mut listed), prices));
            if banded.is_some() {
                blocks.extend(self.bands(name, &family, prices));
            } else {
                blocks.extend(self.tiers(&family, prices));
            }
        }
        blocks.extend(self.list(name, &listed, prices));
        blocks
    }

    /// `label` with the mark of its footnote, which is added to `table`.
    fn marked(&mut self, label: impl Into<Text>, note: Option<&Prose>, table: &mut Table) -> Text {
        let text = self.sheet.writer.line(note);
        if text.is_empty() {
            return label.into();
        }
        let index = self.footnotes.iter().position(|other| *other == text).unwrap_or_else(|| {
            self.footnotes.push(text.clone());
            self.footnotes.len() - 1
        });
        let mark = Text::from(format!("{})", index + 1)).sup();
        let footnote = mark.clone().and(" ").and(text);
        if !table.notes.contains(&footnote) {
            table.notes.push(footnote);
        }
        label.into().and(mark)
    }

    /// Whom a price is for. What all prices of a group share is said by the group's title, and `except` by a column.
    fn conditions(&self, price: &Price, group: &[&Price], except: Option<&str>) -> Vec<String> {
        let tariff = self.sheet.tariff;
        let mut when = price.when.clone();
        when.retain(|name, _| !price.rows.iter().all(|row| row.when.contains_key(name)));
        let is_extra =
            |name: &String, options: &Vec<String>| tariff.categories[name].is_switch && options == &[YES];
        let is_optional = when.iter().any(|(name, options)| is_extra(name, options));
        let is_shared = |name: &String| {
            price.group.is_some() && group.iter().all(|other| other.when.get(name) == price.when.get(name))
        };
        when.retain(|name, options| {
            Some(name.as_str()) != except && !is_shared(name) && !is_extra(name, options)
        });
        let mut conditions = Vec::new();
        if !when.is_empty() {
            conditions.push(labels::condition(tariff, &when));
        }
        if is_optional {
            conditions.push("nur wenn vereinbart".into());
        }
        conditions
    }

    /// Whom a price is for, and how it is charged.
    fn terms(&self, price: &Price, group: &[&Price], except: Option<&str>) -> Text {
        let mut terms = self.conditions(price, group, except);
        terms.extend(labels::terms(self.sheet.tariff, price));
        if are_all_one_off(group) {
            terms.retain(|term| term != labels::ONCE);
        }
        Text::join(terms, "; ")
    }

    /// Says so where a row's VAT is not that of the others. `is_taxed` is false in a table without any VAT.
    fn own_rate(&self, row: &Row, is_taxed: bool) -> Option<String> {
        let sheet = self.sheet;
        let is_usual = sheet.by_vat.iter().all(|list| list.vat_of(row) == Some(sheet.usual_rate(list)));
        match sheet.list.vat_of(row) {
            _ if is_usual || !is_taxed || sheet.list.text(&row.id).is_some() => None,
            Some(rate) => Some(format!("{} USt.", german::rate(rate))),
            None => Some("ohne USt.".into()),
        }
    }

    fn is_taxed(&self, prices: &[&Price]) -> bool {
        prices.iter().flat_map(|price| &price.rows).any(|row| self.sheet.list.vat_of(row).is_some())
    }

    /// Net, and gross at each VAT rate. What the customer pays is bold, and where no VAT applies it is the only figure.
    fn figures(&self, row: &Row, shown: &dyn Fn(Decimal) -> Option<Decimal>) -> Vec<Cell> {
        let sheet = self.sheet;
        let mut cells = vec![Cell::default(); 1 + sheet.by_vat.len()];
        let paid = usize::from(sheet.shows_gross);
        let Some(quote) = sheet.list.quote(&row.id) else {
            cells[paid] = Cell::new(sheet.list.text(&row.id).unwrap_or("nach Formel"));
            return cells;
        };
        let net = shown(quote.net.decimal).map(german::decimal);
        if !sheet.shows_gross {
            cells[0] = Cell::bold(net);
            return cells;
        }
        if sheet.list.vat_of(row).is_some() {
            cells[0] = Cell::new(net);
        }
        for (cell, list) in cells[1..].iter_mut().zip(&sheet.by_vat) {
            *cell = Cell::bold(list.quote(&row.id).and_then(|quote| shown(quote.gross)).map(german::decimal));
        }
        cells
    }

    /// The heads of `figures`.
    fn figure_columns(&self, unit: &str, is_taxed: bool) -> Vec<Column> {
        let head = |side| Column::number(if is_taxed { side } else { "Betrag" });
        let mut columns = vec![head("netto").with(unit)];
        for index in 0..self.sheet.by_vat.len() {
            columns.push(head("brutto").with(format!("{unit}\n{}", vat_time(self.sheet, index)).trim()));
        }
        columns
    }

    /// For the head over `stacked` cells.
    fn unit_and_side(&self, unit: &str, prices: &[&Price]) -> String {
        match (self.is_taxed(prices), self.sheet.shows_gross) {
            (false, _) => unit.to_owned(),
            (true, true) => format!("{unit} brutto"),
            (true, false) => format!("{unit} netto"),
        }
    }

    fn change(&self, row: &Row) -> Option<Change> {
        self.sheet.net_change(self.sheet.list.quote(&row.id).filter(|_| self.shows_changes)?)
    }

    /// The old net price, for a line under the new one.
    fn old_price(&self, row: &Row) -> Option<String> {
        let change = self.change(row)?;
        if change.old == change.new {
            return Some("unverändert".into());
        }
        let side = if self.sheet.shows_gross && !row.no_vat { "\u{a0}netto" } else { "" };
        let old = format!("bisher{side} {}", german::decimal(change.old));
        Some(match signed_percent(change) {
            Some(percent) => format!("{old} ({percent}\u{a0}%)"),
            None => old,
        })
    }

    /// `figures` in one cell, the gross price on top.
    fn stacked(&self, mut figures: Vec<Cell>, last_line: Option<String>) -> Cell {
        let (net, gross) = (figures.remove(0), figures.remove(0));
        if gross.text.is_empty() {
            return net.with(last_line);
        }
        let mut lines = Vec::new();
        for (index, later) in figures.into_iter().enumerate().filter(|(_, later)| !later.text.is_empty()) {
            lines.push(Text::from(format!("{}: ", vat_time(self.sheet, index + 1))).and(later.text));
        }
        if !net.text.is_empty() {
            lines.push(Text::from("netto\u{a0}").and(net.text));
        }
        lines.push(last_line.into());
        gross.with(Text::join(lines, "\n"))
    }

    /// All about one row in a cell.
    fn whole_cell(&self, row: &Row, is_taxed: bool) -> Cell {
        let cell = self.stacked(self.figures(row, &Some), self.old_price(row));
        Cell { detail: Text::join([cell.detail, self.own_rate(row, is_taxed).into()], "\n"), ..cell }
    }
}

/// Then a note says so once, and not each price.
fn are_all_one_off(group: &[&Price]) -> bool {
    group.len() > 1 && group.iter().all(|price| price.once)
}

fn depends_on(price: &Price, category: &str) -> bool {
    price.when.contains_key(category) || price.rows.iter().any(|row| row.when.contains_key(category))
}

/// The words before the figures in the price's second unit, and that unit. `None` if the row has none.
fn second_unit(sheet: &Sheet, price: &Price, row: &Row) -> Option<(&'static str, String)> {
    let (other, quote) = (price.also_in.as_ref()?, sheet.list.quote(&row.id)?);
    price.in_second_unit(row, quote.net.decimal)?;
    let is_exact = price.also_places.is_none() && row.unit.convert(quote.net.decimal, other).is_some();
    Some((if is_exact { "das entspricht" } else { "das sind gerundet" }, other.in_german()))
}

/// "+4,2" without the sign for per cent. `None` without a change, and for a reduction, where the sign would mislead.
pub fn signed_percent(change: Change) -> Option<String> {
    let percent = change.percent().filter(|_| change.old != change.new && !change.is_reduction())?;
    Some(format!(
        "{}{}",
        if change.new > change.old { "+" } else { "−" },
        percent.trim_end_matches(['%', '\u{a0}'])
    ))
}

/// When one of the period's VAT rates holds. Empty if it is the only one.
pub fn vat_time(sheet: &Sheet, index: usize) -> String {
    match sheet.by_vat.get(index + 1) {
        _ if index > 0 => format!("ab {}", german::date(sheet.by_vat[index].on)),
        Some(next) => format!("bis {}", german::date(day_before(next.on))),
        None => String::new(),
    }
}

/// The same for the rate that cards and examples are worked with.
pub fn present_vat_time(sheet: &Sheet) -> String {
    vat_time(sheet, sheet.by_vat.iter().rposition(|list| list.on <= sheet.list.on).unwrap_or(0))
}
