//! The customer list, as billing systems and spreadsheets write it.

mod address;
mod columns;
mod supply;

use std::path::Path;

use indexmap::IndexMap;
use rust_decimal::Decimal;

use crate::calendar::parse_date;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::table::{
    Cell, MOST_TABLE_MEGABYTES, Row, Unpacked, evident_mark, separator, text_rows, unpack,
};
use crate::files::{decode, read_bytes};
use crate::number::DecimalMark;
use crate::tariff::Tariff;

pub use address::Addressee;
pub use columns::Field;
pub use supply::Supply;

const MOST_ROWS: usize = 1_000_000;
const MOST_SPREADSHEET_DIGITS: usize = 15;

pub struct CustomerList {
    pub name: String,
    pub rows: Vec<Row>,
    /// Rows that are no customers of this run, by number, each with the reason.
    pub passed_over: Vec<(usize, String)>,
    header: Row,
    columns: IndexMap<Field, usize>,
    mark: Option<DecimalMark>,
}

/// What is wrong with one row.
#[derive(Clone, Debug)]
pub struct Fault {
    pub field: Option<Field>,
    pub cause: String,
}

/// One row, read through the list's header.
#[derive(Clone, Copy)]
pub struct Record<'l> {
    list: &'l CustomerList,
    pub row: &'l Row,
}

impl Fault {
    pub fn new(field: Field, cause: impl Into<String>) -> Self {
        Self { field: Some(field), cause: cause.into() }
    }

    pub fn from_diagnostic(field: Option<Field>, diagnostic: &Diagnostic) -> Self {
        Self {
            field,
            cause: [&diagnostic.message]
                .into_iter()
                .chain(diagnostic.hints.iter().map(|hint| &hint.message))
                .map(|message| message.word(crate::message::Language::English))
                .collect::<Vec<_>>()
                .join("; "),
        }
    }
}

impl CustomerList {
    /// `mapping` gives headers by field, beyond those that the tariff gives.
    pub fn read(
        path: &Path,
        tariff: &Tariff,
        mapping: &[(String, String)],
        mark: Option<DecimalMark>,
    ) -> Outcome<Self> {
        let name = path.display().to_string();
        let unreadable = |cause: String| Diagnostic::error(format!("cannot read {name}: {cause}"));
        let (tables, has_commas_between) =
            match unpack(read_bytes(path, MOST_TABLE_MEGABYTES)?).map_err(unreadable)? {
                Unpacked::Text(bytes) => {
                    let text = decode(&bytes);
                    (vec![text_rows(&text).map_err(unreadable)?], separator(&text) == b',')
                }
                Unpacked::Workbook(sheets) => (sheets.into_iter().map(|sheet| sheet.rows).collect(), false),
            };
        let headers = columns::Headers::new(tariff, mapping)?;
        let mut lists = tables.into_iter().filter_map(|rows| Some((headers.find_in(&rows)?, rows)));
        let (Some((start, mut rows)), None) = (lists.next(), lists.next()) else {
            return Err(unreadable("it needs exactly one table with a header row".into())
                .hint("the header has `id,name,street,postcode,city`, or Kundennummer, Name, Straße, PLZ, Ort; map others with --column id=HEADER")
                .into());
        };
        let header = rows.drain(..=start).next_back().expect("the header is among the rows");
        if rows.is_empty() || rows.len() > MOST_ROWS {
            return Err(
                unreadable(format!("it has {} customers; a list has 1 to {MOST_ROWS}", rows.len())).into()
            );
        }
        let columns = headers.columns(&name, &header)?;
        let numeric: Vec<usize> = columns
            .iter()
            .filter(|(field, _)| {
                matches!(field, Field::Quantity(_) | Field::Instalment | Field::NewInstalment)
            })
            .map(|(_, &column)| column)
            .collect();
        let numbers: Vec<Cell> = rows
            .iter()
            .flat_map(|row| numeric.iter().map(|&column| row.cell(column).without_unit().0))
            .collect();
        // In a list from German Excel, one stray `12.5` must not turn each `20.000` into twenty.
        let evident = evident_mark(&numbers).filter(|mark| *mark == DecimalMark::Comma || has_commas_between);
        Ok(Self { mark: mark.or(evident), name, rows, passed_over: Vec::new(), header, columns })
    }

    pub fn record(&self, index: usize) -> Record<'_> {
        Record { list: self, row: &self.rows[index] }
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.rows.iter().map(|row| Record { list: self, row })
    }

    /// The headers as the list spells them.
    pub fn headers(&self) -> impl Iterator<Item = &str> {
        self.header.filled().map(|(_, cell)| cell.text.as_str())
    }

    /// Makes any column readable as a field. Case, spaces and punctuation in `header` do not matter.
    /// The column then counts as used, and its cells are checked like those of the usual fields.
    pub fn column(&mut self, header: &str) -> Option<Field> {
        let wanted = columns::plain(header);
        let (index, cell) = self.header.filled().find(|(_, cell)| columns::plain(&cell.text) == wanted)?;
        let field = Field::Column(cell.text.clone());
        self.columns.insert(field.clone(), index);
        Some(field)
    }

    /// Takes the rows for which `reason` gives one out of the run, and notes why.
    pub fn pass_over(&mut self, reason: impl Fn(Record) -> Option<String>) {
        let reasons: Vec<Option<String>> = self.records().map(reason).collect();
        for (row, reason) in std::mem::take(&mut self.rows).into_iter().zip(reasons) {
            match reason {
                Some(reason) => self.passed_over.push((row.number, reason)),
                None => self.rows.push(row),
            }
        }
    }

    /// Whether the header of a quantity, or its label in the tariff, says that it is that of a year.
    pub fn is_annual(&self, tariff: &Tariff, quantity: &str) -> bool {
        let header = self.header_of(&Field::Quantity(quantity.to_owned()));
        let label = tariff.quantities.get(quantity).map_or("", |quantity| &quantity.label);
        [header.as_str(), label].iter().any(|text| {
            let text = text.to_lowercase();
            ["jahres", "jährlich", "p. a.", "p.a.", "/a", "/jahr", "annual"]
                .iter()
                .any(|word| text.contains(word))
        })
    }

    pub fn has(&self, field: &Field) -> bool {
        self.columns.contains_key(field)
    }

    /// What the list lacks or has in vain. An unknown header may be meant for a field that then gets its default.
    pub fn warnings(&self, tariff: &Tariff) -> Vec<String> {
        let is_unused = |column: usize| self.columns.values().all(|used| *used != column);
        let unused: Vec<String> = self
            .header
            .filled()
            .filter(|(column, _)| is_unused(*column))
            .map(|(_, cell)| format!("`{}`", cell.text))
            .collect();
        let quantities = (tariff.quantities.iter()).map(|(name, quantity)| {
            (Field::Quantity(name.clone()), quantity.default.map(|amount| amount.to_string()))
        });
        let categories = (tariff.categories.iter())
            .map(|(name, category)| (Field::Category(name.clone()), category.default.clone()));
        let lacking = quantities
            .chain(categories)
            .filter(|(field, default)| !self.has(field) && (default.is_none() || !unused.is_empty()));
        let lacking = lacking.map(|(field, default)| {
            let (name, effect) =
                (field.name(), default.map(|default| format!(", so each customer has `{default}`")));
            format!(
                "{} has no column for `{name}`{}; if it has another header, give --column {name}=HEADER",
                self.name,
                effect.unwrap_or_default()
            )
        });
        let passed_over =
            (!unused.is_empty()).then(|| format!("{}: not used: {}", self.name, unused.join(", ")));
        passed_over.into_iter().chain(lacking).collect()
    }

    /// As the list spells it.
    pub fn header_of(&self, field: &Field) -> String {
        self.columns
            .get(field)
            .map_or_else(|| field.name().to_owned(), |&column| self.header.text(column).to_owned())
    }
}

impl<'l> Record<'l> {
    pub fn text(self, field: &Field) -> &'l str {
        let Some(cell) = self.cell(field) else { return "" };
        let is_code = |shown: &&str| *field == Field::Id || shown.bytes().all(|byte| byte.is_ascii_digit());
        cell.shown.as_deref().filter(is_code).unwrap_or(&cell.text)
    }

    /// `None` if the list knows its customers by their contracts alone.
    pub fn customer_number(self) -> Option<&'l str> {
        Some(self.text(&Field::Id))
    }

    pub fn contract_number(self) -> Option<&'l str> {
        Some(self.text(&Field::Contract)).filter(|number| !number.is_empty())
    }

    fn cell(self, field: &Field) -> Option<&'l Cell> {
        self.list.columns.get(field).map(|&column| self.row.cell(column))
    }

    /// What a spreadsheet has changed on its own.
    pub fn damage(self) -> Vec<Fault> {
        let is_rounded =
            self.cell(&Field::Id).is_some_and(|id| id.is_number && id.text.len() > MOST_SPREADSHEET_DIGITS);
        let rounded = is_rounded.then(|| {
            Fault::new(Field::Id, format!("a spreadsheet keeps {MOST_SPREADSHEET_DIGITS} digits of a number; export the column as text"))
        });
        let dates = [Field::HouseNumber, Field::DeliveryHouseNumber].into_iter().filter_map(|field| {
            let cause = format!(
                "a spreadsheet has made this the date {}; export the column as text",
                parse_date(self.text(&field)).ok()?
            );
            Some(Fault::new(field, cause))
        });
        rounded.into_iter().chain(dates).collect()
    }

    pub fn fields(self) -> impl Iterator<Item = &'l Field> {
        self.list.columns.keys()
    }

    /// A separator inside a cell shifts the cells after it.
    pub fn check_width(self) -> Result<(), Fault> {
        // Only text has separators. In a workbook, such a cell is a note in the margin.
        let is_wider = !self.row.bytes.is_empty()
            && self.row.filled().any(|(column, _)| column >= self.list.header.cells.len());
        if is_wider {
            Err(Fault {
                field: None,
                cause: "the row has more cells than the header; a cell with the separator in it needs quotes"
                    .into(),
            })
        } else {
            Ok(())
        }
    }

    /// `None` for an empty cell. The cell may name its `unit`.
    pub fn amount(self, field: &Field, unit: Option<&str>) -> Result<Option<Decimal>, Fault> {
        let Some(cell) = self.cell(field).filter(|cell| !cell.text.is_empty()) else {
            return Ok(None);
        };
        let fault = |cause: String| Fault::new(field.clone(), cause);
        let (bare, named_unit) = cell.without_unit();
        if !named_unit.is_empty()
            && !bare.text.is_empty()
            && !unit.is_some_and(|unit| columns::same_unit(unit, named_unit))
        {
            return Err(fault(format!(
                "`{}` is not a number{}",
                cell.text,
                unit.map(|unit| format!(" of {unit}")).unwrap_or_default()
            )));
        }
        let read = |mark: Option<DecimalMark>| {
            if bare.text.is_empty() { cell.number(mark) } else { bare.number(mark) }
        };
        match (read(Some(DecimalMark::Comma)), read(Some(DecimalMark::Point)), read(self.list.mark)) {
            (Ok(german), Ok(english), _) if german != english && self.list.mark.is_none() => {
                Err(fault(format!(
                    "`{}` is ambiguous, and the list does not settle it; give --decimal-mark comma or point",
                    cell.text
                )))
            }
            (.., Ok(number)) if number < Decimal::ZERO => Err(fault(format!("`{}` is negative", cell.text))),
            (.., number) => number.map(Some).map_err(fault),
        }
    }
}
