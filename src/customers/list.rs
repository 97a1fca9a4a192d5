//! Finds the list in a file, and says what it has and lacks.

use super::columns::{Column, Columns, Header};
use super::field::{Fault, Field};
use super::headers::{Headers, plain};
use super::messages::{
    ColumnLacking, HiddenRow, HiddenRowsPassedOver, HiddenSheetPassedOver, JoinOrPartTables,
    MarkupInsteadOfTable, NoHeaderRow, OnlyHiddenSheets, OtherTableStarts, SeveralSheetsHoldLists,
    UnusedColumns, UsualHeaders, WrongNumberOfCustomers,
};
use super::selection::{NotChosenForEmpty, RowsWithoutValue};
use super::shape::Shape;
use super::sifting::{Sieve, Sifted};
use super::units;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::decode;
use crate::files::table::{
    CannotReadTable, Cell, ChooseSheet, HiddenColumnsRead, InRow, Row, Unpacked, Worksheet, choose_sheet,
    evident_mark, separator, text_rows, unpack, unpacked_rows,
};
use crate::message::Message;
use crate::number::DecimalMark;
use crate::tariff::Tariff;

const MOST_ROWS: usize = 1_000_000;
const ANNUAL_WORDS: [&str; 9] =
    ["jahres", "jährlich", "vorjahr", "pro jahr", "p. a.", "p.a.", "/a", "/jahr", "annual"];

/// What the user says about a list, where the file leaves a doubt.
#[derive(Clone, Default)]
pub struct ListOptions {
    /// Headers by field, beyond those that the tariff gives.
    pub columns: Vec<(String, String)>,
    /// Only rows with these values under these headers. Several values for one header are alternatives.
    pub conditions: Vec<(String, String)>,
    pub decimal_mark: Option<DecimalMark>,
    pub sheet: Option<String>,
    pub reads_hidden_rows: bool,
    pub allows_short_rows: bool,
}

pub struct CustomerList {
    pub name: String,
    pub rows: Vec<Row>,
    /// Rows that are no customers of this run, by number, each with the reason.
    pub passed_over: Vec<(usize, Message)>,
    hidden_sheets: Vec<String>,
    header: Row,
    shape: Shape,
    pub(super) columns: Columns,
    /// Columns that name the unit of an amount, row by row.
    pub(super) unit_columns: Vec<usize>,
    pub(super) mark: Option<DecimalMark>,
    /// The list has no customer numbers, so its contracts serve as ids.
    pub(super) ids_are_contracts: bool,
}

/// One row, read through the list's header.
#[derive(Clone, Copy)]
pub struct Record<'l> {
    pub(super) list: &'l CustomerList,
    pub row: &'l Row,
}

impl CustomerList {
    pub fn read(name: String, bytes: Vec<u8>, tariff: &Tariff, options: &ListOptions) -> Outcome<Self> {
        let unreadable = |cause: Message| Diagnostic::error(CannotReadTable { file: name.clone(), cause });
        let (sheets, has_commas_between) = sheets_in(&name, bytes, options.sheet.as_deref())?;
        let headers = Headers::new(tariff, &options.columns)?;
        let (header, rows, hidden_sheets) = only_list(&name, &headers, sheets)?;
        let mut columns = headers.columns(&name, &header.row)?;
        let sieve = Sieve {
            headers: &headers,
            header: &header,
            columns: &columns,
            reads_hidden_rows: options.reads_hidden_rows,
        };
        let Sifted { customers: rows, passed_over } = sieve.sift(rows).map_err(|row| {
            let cause = OtherTableStarts {}.into();
            Diagnostic::error(InRow { file: name.clone(), row: Some(row), cause }).hint(JoinOrPartTables {})
        })?;
        // Under a bare `Vertrag` may stand its kind instead of its number.
        if let Some(&Column { index, .. }) = columns.get(&Field::Contract)
            && !headers.mapped.contains_key(&Field::Contract)
            && plain(header.row.text(index)) == "vertrag"
            && !rows.iter().any(|row| row.text(index).contains(|c: char| c.is_ascii_digit()))
        {
            columns.shift_remove(&Field::Contract);
        }
        // In a list from German Excel, one stray `12.5` must not turn each `20.000` into twenty.
        let evident =
            mark_of(&rows, &columns).filter(|mark| *mark == DecimalMark::Comma || has_commas_between);
        let mut list = Self {
            name: name.clone(),
            shape: Shape::new(&header.row, &rows, options.allows_short_rows),
            mark: options.decimal_mark.or(evident),
            ids_are_contracts: plain(header.row.text(columns[&Field::Id].index)).starts_with("vertrag"),
            unit_columns: unit_columns(&header.row, &rows),
            header: header.row,
            rows,
            passed_over,
            hidden_sheets,
            columns,
        };
        if list.rows.is_empty() || list.rows.len() > MOST_ROWS {
            let fault = unreadable(WrongNumberOfCustomers { count: list.rows.len(), most: MOST_ROWS }.into());
            return Err(list.hidden_rows().into_iter().fold(fault, Diagnostic::hint).into());
        }
        list.select(tariff, &options.conditions)?;
        Ok(list)
    }

    pub fn record(&self, index: usize) -> Record<'_> {
        Record { list: self, row: &self.rows[index] }
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.rows.iter().map(|row| Record { list: self, row })
    }

    pub fn has(&self, field: &Field) -> bool {
        self.columns.contains_key(field)
    }

    /// The headers as the list spells them.
    pub fn headers(&self) -> impl Iterator<Item = &str> {
        self.header.filled().map(|(_, cell)| cell.text.as_str())
    }

    /// As the list spells it.
    pub fn header_of(&self, field: &Field) -> String {
        self.columns.get(field).map_or(field.name(), |column| self.header.text(column.index)).to_owned()
    }

    /// Makes any column readable as a field. Case, spaces and punctuation in `header` do not matter.
    /// The column then counts as used, and its cells are checked like those of the usual fields.
    pub fn column(&mut self, header: &str) -> Option<Field> {
        let wanted = plain(header);
        let (index, cell) = self.header.filled().find(|(_, cell)| plain(&cell.text) == wanted)?;
        let field = Field::Column(cell.text.clone());
        self.columns.insert(field.clone(), Column { index, unit: None });
        Some(field)
    }

    /// Takes the rows for which `reason` gives one out of the run, and notes why.
    /// A row whose cells may have shifted stays, to be refused.
    pub fn pass_over(&mut self, reason: impl Fn(Record) -> Option<Message>) {
        let reasons: Vec<Option<Message>> =
            self.records().map(|record| record.check_shape().ok().and_then(|_| reason(record))).collect();
        for (row, reason) in std::mem::take(&mut self.rows).into_iter().zip(reasons) {
            match reason {
                Some(reason) => self.passed_over.push((row.number, reason)),
                None => self.rows.push(row),
            }
        }
    }

    /// The quantities whose header names a year, each with that header.
    pub fn annual_columns(&self, tariff: &Tariff) -> Vec<(String, String)> {
        let headers = tariff
            .quantities
            .keys()
            .map(|name| (name.clone(), self.header_of(&Field::Quantity(name.clone()))));
        headers
            .filter(|(_, header)| ANNUAL_WORDS.iter().any(|word| header.to_lowercase().contains(word)))
            .collect()
    }

    /// What the list hides, lacks or has in vain. An unknown header may be meant for a field that then gets its
    /// default.
    pub fn warnings(&self, tariff: &Tariff) -> Vec<Message> {
        let file = || self.name.clone();
        let mut warnings: Vec<Message> = self.hidden_rows().into_iter().collect();
        let without_value =
            self.passed_over.iter().filter_map(|(_, reason)| reason.get::<NotChosenForEmpty>());
        if let [first, ..] = without_value.clone().collect::<Vec<_>>()[..] {
            let (header, count) = (first.header.clone(), without_value.count());
            warnings.push(RowsWithoutValue { file: file(), header, count }.into());
        }
        for sheet in &self.hidden_sheets {
            warnings.push(HiddenSheetPassedOver { file: file(), sheet: sheet.clone() }.into());
        }
        let is_used = |index: usize| {
            self.unit_columns.contains(&index) || self.columns.values().any(|used| used.index == index)
        };
        let is_hidden = |index: usize| self.rows.iter().any(|row| row.cell(index).is_in_hidden_column);
        let hidden = self.quoted_headers(|index| is_used(index) && is_hidden(index));
        if !hidden.is_empty() {
            warnings.push(HiddenColumnsRead { file: file(), headers: hidden }.into());
        }
        let unused = self.quoted_headers(|index| !is_used(index));
        let has_unused = !unused.is_empty();
        if has_unused {
            warnings.push(UnusedColumns { file: file(), headers: unused }.into());
        }
        let quantities = tariff.given_quantities().map(|(name, quantity)| {
            (Field::Quantity(name.clone()), quantity.default.map(|amount| amount.to_string()))
        });
        let categories = tariff
            .categories
            .iter()
            .map(|(name, category)| (Field::Category(name.clone()), category.default.clone()));
        for (field, default) in quantities.chain(categories) {
            if !self.has(&field) && (default.is_none() || has_unused) {
                warnings.push(ColumnLacking { file: file(), field: field.name().to_owned(), default }.into());
            }
        }
        warnings
    }

    fn quoted_headers(&self, is_meant: impl Fn(usize) -> bool) -> Vec<String> {
        let meant = self.header.filled().filter(|(index, _)| is_meant(*index));
        meant.map(|(_, cell)| format!("`{}`", cell.text)).collect()
    }

    fn hidden_rows(&self) -> Option<Message> {
        let count = self.passed_over.iter().filter(|(_, reason)| reason.is::<HiddenRow>()).count();
        (count > 0).then(|| HiddenRowsPassedOver { file: self.name.clone(), count }.into())
    }
}

impl Record<'_> {
    /// A separator too many or too few shifts the cells after it. The `Ok` fault is a doubt.
    pub fn check_shape(self) -> Result<Option<Fault>, Fault> {
        let used = self.list.columns.values().map(|column| column.index + 1).max().unwrap_or(0);
        self.list.shape.check(self.row, used)
    }
}

/// All of them, or the one that is `wanted`. With them, whether it is a text with commas between its cells.
pub(super) fn sheets_in(name: &str, bytes: Vec<u8>, wanted: Option<&str>) -> Outcome<(Vec<Worksheet>, bool)> {
    let unreadable = |cause: Message| Diagnostic::error(CannotReadTable { file: name.to_owned(), cause });
    let (sheets, has_commas_between) = match (unpack(bytes).map_err(unreadable)?, wanted) {
        (Unpacked::Text(bytes), _) => {
            let text = decode(&bytes);
            if text.trim_start().starts_with('<') && text.contains("</") {
                return Err(unreadable(MarkupInsteadOfTable {}.into()).into());
            }
            let rows = text_rows(&text).map_err(unreadable)?;
            (vec![Worksheet { name: String::new(), is_hidden: false, rows }], separator(&text) == ',')
        }
        (Unpacked::Workbook(sheets), Some(wanted)) => {
            (vec![Worksheet { is_hidden: false, ..choose_sheet(sheets, name, wanted)? }], false)
        }
        (Unpacked::Workbook(sheets), None) => (sheets, false),
    };
    let sheets = sheets.into_iter().map(|sheet| Worksheet { rows: unpacked_rows(sheet.rows), ..sheet });
    Ok((sheets.collect(), has_commas_between))
}

/// The header and rows of the one visible sheet that has a list, and the names of hidden sheets that have one too.
fn only_list(
    file: &str,
    headers: &Headers,
    sheets: Vec<Worksheet>,
) -> Result<(Header, Vec<Row>, Vec<String>), Diagnostic> {
    let lists = sheets.into_iter().filter_map(|sheet| Some((headers.find_in(&sheet.rows)?, sheet)));
    let (hidden, mut visible): (Vec<_>, Vec<_>) = lists.partition(|(_, sheet)| sheet.is_hidden);
    let names = |lists: &[(Header, Worksheet)]| lists.iter().map(|(_, sheet)| sheet.name.clone()).collect();
    let (cause, hint): (Message, Message) = match visible.len() {
        1 => {
            let (header, sheet) = visible.remove(0);
            return Ok((header, sheet.rows, names(&hidden)));
        }
        0 if hidden.is_empty() => (NoHeaderRow {}.into(), UsualHeaders {}.into()),
        0 => (OnlyHiddenSheets { sheets: names(&hidden) }.into(), ChooseSheet {}.into()),
        _ => (SeveralSheetsHoldLists { sheets: names(&visible) }.into(), ChooseSheet {}.into()),
    };
    Err(Diagnostic::error(CannotReadTable { file: file.to_owned(), cause }).hint(hint))
}

/// `Einheit` may also be a flat, so its cells decide.
fn unit_columns(header: &Row, rows: &[Row]) -> Vec<usize> {
    let is_named_so = |cell: &Cell| {
        let header = plain(&cell.text);
        header.contains("einheit") || ["me", "unit"].contains(&header.as_str())
    };
    let named = header.filled().filter(|(_, cell)| is_named_so(cell)).map(|(index, _)| index);
    named.filter(|&index| rows.iter().any(|row| units::is_unit(row.text(index)))).collect()
}

fn mark_of(rows: &[Row], columns: &Columns) -> Option<DecimalMark> {
    let mut numbers: Vec<Cell> = Vec::new();
    for (_, column) in columns.iter().filter(|(field, _)| field.is_amount()) {
        numbers.extend(rows.iter().map(|row| row.cell(column.index).without_unit().0));
    }
    evident_mark(&numbers)
}
