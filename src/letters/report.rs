//! The reports of a run as one workbook, since German Excel misreads the commas and points of their CSV files.

use std::iter::Peekable;
use std::path::Path;

use jiff::civil::Date;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::accounting::Rejection;
use super::folder::Written;
use super::{LetterKind, Plan};
use crate::customers::CustomerList;
use crate::diagnostic::Diagnostic;
use crate::export::workbook_bytes;
use crate::files::real_path;
use crate::files::table::{TextRows, unguard};
use crate::message::{Language, Message, Verbatim, messages};

/// Below the header, a sheet has room for no more.
const MOST_ROWS: usize = 1_048_575;
const MOST_CHARACTERS_IN_A_CELL: usize = 32_767;
const WIDEST_COLUMN: usize = 100;

pub struct RunReport<'a, K: LetterKind> {
    pub kind: &'a K,
    pub list: &'a CustomerList,
    pub plan: &'a Plan<K::Figures>,
    pub written: &'a [Written],
    pub summary: &'a [Message],
    pub date: Date,
    pub language: Language,
    /// Where rows wait in nameless files until the workbook is whole.
    pub folder: &'a Path,
}

enum Cell {
    Empty,
    /// Never a number or a formula, whatever it looks like.
    Text(String),
    Count(usize),
    Amount(Decimal),
    Day(Date),
}

struct Table<'a> {
    name: Message,
    /// By their names in the CSV files.
    columns: Vec<String>,
    /// Made and written one by one, since the cells of a long run would double its memory.
    rows: Peekable<Box<dyn Iterator<Item = Vec<Cell>> + 'a>>,
}

impl<K: LetterKind> RunReport<'_, K> {
    pub fn workbook(&self) -> Result<Vec<u8>, Diagnostic> {
        let files = self.kind.files(&self.plan.letters);
        let summary = self.summary.iter().map(|line| vec![self.worded(line)]);
        let mut tables = vec![Table::new(SummarySheet {}, &[], summary), self.letters()];
        tables.extend(files.iter().map(|(_, csv)| bookings(csv)));
        tables.push(self.findings(RejectedSheet {}, &self.plan.rejections));
        tables.push(self.findings(WarningsSheet {}, &self.plan.warnings));
        tables.push(self.without_letter());
        self.write(tables).map_err(|cause| Diagnostic::error(CannotMakeReport { cause: cause.to_string() }))
    }

    fn worded(&self, message: &Message) -> Cell {
        Cell::Text(message.word(self.language))
    }

    fn letters(&self) -> Table<'_> {
        let rows = self.plan.letters.iter().zip(self.written).map(|(planned, written)| {
            let mut row = vec![
                Cell::Count(planned.row),
                Cell::Text(planned.id.clone()),
                planned.contract.clone().map_or(Cell::Empty, Cell::Text),
                Cell::Text(planned.name.clone()),
            ];
            row.extend(
                K::cells(&planned.figures).into_iter().map(|figure| figure.map_or(Cell::Empty, Cell::Amount)),
            );
            row.extend([Cell::Text(written.file.clone()), Cell::Count(written.pages)]);
            row.push(planned.envelope.map_or(Cell::Empty, |envelope| Cell::Count(envelope.number)));
            row
        });
        let columns =
            [&["row", "id", "contract", "name"], K::COLUMNS, &["file", "pages", "envelope"]].concat();
        Table::new(LettersSheet {}, &columns, rows)
    }

    fn findings<'s>(&'s self, name: impl Into<Message>, findings: &'s [Rejection]) -> Table<'s> {
        let rows = findings.iter().map(|Rejection { row, id, column, cause }| {
            vec![Cell::Count(*row), Cell::Text(id.clone()), Cell::Text(column.clone()), self.worded(cause)]
        });
        Table::new(name, &["row", "id", "column", "cause"], rows)
    }

    fn without_letter(&self) -> Table<'_> {
        let unaffected = Message::from(RowNotAffected {});
        let mut all: Vec<(usize, &str, Message)> = Vec::new();
        all.extend(self.list.passed_over.iter().map(|(row, reason)| (*row, "", reason.clone())));
        all.extend(self.plan.unaffected.iter().map(|(row, id)| (*row, id.as_str(), unaffected.clone())));
        all.sort_by_key(|(row, ..)| *row);
        let rows = all
            .into_iter()
            .map(|(row, id, why)| vec![Cell::Count(row), Cell::Text(id.into()), self.worded(&why)]);
        Table::new(WithoutLetterSheet {}, &["row", "id", "cause"], rows)
    }

    fn write(&self, tables: Vec<Table>) -> Result<Vec<u8>, XlsxError> {
        let mut workbook = Workbook::new();
        // Windows takes a long path only in its resolved form.
        workbook.set_tempdir(real_path(self.folder).as_deref().unwrap_or(self.folder))?;
        // The same run gives the same bytes.
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&excel_date(self.date)?));
        for mut table in tables {
            if table.rows.peek().is_some() {
                table.write(workbook.add_worksheet_with_constant_memory()?, self.language)?;
            }
        }
        workbook_bytes(&mut workbook)
    }
}

/// What a kind of letter hands to the billing system.
fn bookings(csv: &str) -> Table<'_> {
    let mut lines = TextRows::new(csv);
    let header = lines.next().map(|header| header.cells).unwrap_or_default();
    let typed = |column: &str, text: &str| match (column, text.parse(), text.parse()) {
        ("from" | "to", Ok(day), _) => Cell::Day(day),
        ("vat_rate" | "net" | "vat" | "gross", _, Ok(amount)) => Cell::Amount(amount),
        _ => Cell::Text(unguard(text).to_owned()),
    };
    let names = header.clone();
    let rows = lines
        .map(move |line| names.iter().zip(&line.cells).map(|(column, text)| typed(column, text)).collect());
    Table::new(BookingsSheet {}, &header.iter().map(AsRef::as_ref).collect::<Vec<_>>(), rows)
}

impl<'a> Table<'a> {
    fn new(name: impl Into<Message>, columns: &[&str], rows: impl Iterator<Item = Vec<Cell>> + 'a) -> Self {
        let rows: Box<dyn Iterator<Item = Vec<Cell>>> = Box::new(rows);
        let columns = columns.iter().map(|name| (*name).to_owned()).collect();
        Self { name: name.into(), columns, rows: rows.peekable() }
    }

    fn write(self, sheet: &mut Worksheet, language: Language) -> Result<(), XlsxError> {
        let (bold, amounts) = (Format::new().set_bold(), Format::new().set_num_format("#,##0.00"));
        let days = Format::new().set_num_format(r"dd\.mm\.yyyy");
        sheet.set_name(self.name.word(language))?;
        let mut widths = vec![10; self.columns.len().max(1)];
        for (column, name) in (0..).zip(&self.columns) {
            let heading = heading(name).word(language);
            // With room for the filter's button.
            widths[usize::from(column)] = heading.chars().count() + 4;
            sheet.write_string_with_format(0, column, heading, &bold)?;
        }
        let first_row = u32::from(!self.columns.is_empty());
        let mut last_row = 0;
        for (row, cells) in (first_row..).zip(self.rows.take(MOST_ROWS)) {
            last_row = row;
            for ((column, cell), width) in (0..).zip(&cells).zip(&mut widths) {
                match cell {
                    Cell::Empty => continue,
                    Cell::Text(text) => {
                        *width = text.chars().count().saturating_add(2).max(*width).min(WIDEST_COLUMN);
                        sheet.write_string(
                            row,
                            column,
                            String::from_iter(text.chars().take(MOST_CHARACTERS_IN_A_CELL)),
                        )
                    }
                    Cell::Count(count) => sheet.write(row, column, *count as u64),
                    // The file format knows only floats.
                    Cell::Amount(amount) => {
                        *width = (*width).max("1.000.000,00".len());
                        sheet.write_with_format(row, column, amount.to_f64().unwrap_or(f64::NAN), &amounts)
                    }
                    Cell::Day(day) => {
                        *width = (*width).max("31.12.2026 ".len());
                        sheet.write_with_format(row, column, &excel_date(*day)?, &days)
                    }
                }?;
            }
        }
        for (column, width) in (0..).zip(widths) {
            sheet.set_column_width(column, width as u32)?;
        }
        if let Some(last_column) = self.columns.len().checked_sub(1) {
            sheet.set_freeze_panes(1, 0)?;
            sheet.autofilter(0, 0, last_row, last_column as u16)?;
        }
        Ok(())
    }
}

fn excel_date(day: Date) -> Result<ExcelDateTime, XlsxError> {
    ExcelDateTime::from_ymd(day.year() as u16, day.month() as u8, day.day() as u8)
}

fn heading(column: &str) -> Message {
    match column {
        "row" => RowHeading {}.into(),
        "id" => IdHeading {}.into(),
        "contract" => ContractHeading {}.into(),
        "name" => NameHeading {}.into(),
        "file" => FileHeading {}.into(),
        "pages" => PagesHeading {}.into(),
        "envelope" => EnvelopeHeading {}.into(),
        "column" => ListColumnHeading {}.into(),
        "cause" => CauseHeading {}.into(),
        "old_net" => OldNetHeading {}.into(),
        "old_gross" => OldGrossHeading {}.into(),
        "new_net" => NewNetHeading {}.into(),
        "new_gross" => NewGrossHeading {}.into(),
        "new_instalment" => NewInstalmentHeading {}.into(),
        "due_gross" => DueHeading {}.into(),
        "waived_gross" => WaivedHeading {}.into(),
        "from" => BookedFromHeading {}.into(),
        "to" => BookedToHeading {}.into(),
        "vat_rate" => BookedRateHeading {}.into(),
        "net" => BookedNetHeading {}.into(),
        "vat" => BookedVatHeading {}.into(),
        "gross" => BookedGrossHeading {}.into(),
        other => Verbatim { text: other.to_owned() }.into(),
    }
}

messages! {
    CannotMakeReport { cause: String } {
        en: "cannot make the workbook of reports: {cause}";
        de: "Die Arbeitsmappe mit den Berichten lässt sich nicht erstellen: {cause}";
    }
    RowNotAffected {} { en: "not affected"; de: "nicht betroffen"; }

    SummarySheet {} { en: "Summary"; de: "Übersicht"; }
    LettersSheet {} { en: "Letters"; de: "Briefe"; }
    BookingsSheet {} { en: "Billing"; de: "Buchungen"; }
    RejectedSheet {} { en: "Rejected"; de: "Abgelehnt"; }
    WarningsSheet {} { en: "Warnings"; de: "Warnungen"; }
    WithoutLetterSheet {} { en: "Without a letter"; de: "Ohne Brief"; }

    RowHeading {} { en: "Row"; de: "Zeile"; }
    IdHeading {} { en: "Customer"; de: "Kundennummer"; }
    ContractHeading {} { en: "Contract"; de: "Vertragsnummer"; }
    NameHeading {} { en: "Name"; de: "Name"; }
    FileHeading {} { en: "File"; de: "Datei"; }
    PagesHeading {} { en: "Pages"; de: "Seiten"; }
    EnvelopeHeading {} { en: "Shared envelope"; de: "Gemeinsamer Umschlag"; }
    ListColumnHeading {} { en: "Column"; de: "Spalte"; }
    CauseHeading {} { en: "Cause"; de: "Grund"; }
    OldNetHeading {} { en: "Old, net"; de: "Bisher netto"; }
    OldGrossHeading {} { en: "Old, gross"; de: "Bisher brutto"; }
    NewNetHeading {} { en: "New, net"; de: "Neu netto"; }
    NewGrossHeading {} { en: "New, gross"; de: "Neu brutto"; }
    NewInstalmentHeading {} { en: "New instalment"; de: "Neuer Abschlag"; }
    DueHeading {} { en: "Due, gross"; de: "Ausgleich brutto"; }
    WaivedHeading {} { en: "Waived, gross"; de: "Verzicht brutto"; }
    BookedFromHeading {} { en: "From"; de: "Vom"; }
    BookedToHeading {} { en: "To"; de: "Bis"; }
    BookedRateHeading {} { en: "VAT in %"; de: "Umsatzsteuer in %"; }
    BookedNetHeading {} { en: "Net"; de: "Netto"; }
    BookedVatHeading {} { en: "VAT"; de: "Umsatzsteuer"; }
    BookedGrossHeading {} { en: "Gross"; de: "Brutto"; }
}
