//! The arguments of `letters` that say how to read the list.

use std::path::PathBuf;

use crate::cli::decimal_mark;
use crate::cli::tariffs::assignment;
use crate::customers::ListOptions;
use crate::number::DecimalMark;
use crate::project::ListRequest;

#[derive(clap::Args)]
pub struct List {
    /// The list: CSV, XLSX, XLS, XLSB or ODS
    /// de: Die Kundenliste: CSV, XLSX, XLS, XLSB oder ODS
    #[arg(long, value_name = "LIST")]
    customers: PathBuf,
    /// The list's header for a field, such as id=Vertragskonto
    /// de: Die Überschrift der Spalte für ein Feld, etwa id=Vertragskonto
    #[arg(long, value_name = "FIELD=HEADER", value_parser = assignment)]
    column: Vec<(String, String)>,
    /// Only the rows with this value in this column, such as Tarif=Nord
    /// de: Nur die Zeilen mit diesem Wert in dieser Spalte, etwa Tarif=Nord
    #[arg(long = "where", value_name = "HEADER=VALUE", value_parser = assignment)]
    conditions: Vec<(String, String)>,
    /// Settles numbers like 20.000
    /// de: Das Dezimalzeichen der Liste, für Zahlen wie 20.000: Komma (comma) oder Punkt (point)
    #[arg(long, value_name = "comma|point", value_parser = decimal_mark)]
    decimal_mark: Option<DecimalMark>,
    /// The sheet to read, in a workbook that has several lists
    /// de: Das Tabellenblatt, wenn die Arbeitsmappe mehrere Listen hat
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Also read rows that are hidden or filtered out
    /// de: Auch ausgeblendete und ausgefilterte Zeilen lesen
    #[arg(long)]
    hidden_rows: bool,
    /// Take the cells that a row of a CSV file lacks at its end as empty
    /// de: Zellen, die am Ende einer CSV-Zeile fehlen, gelten als leer
    #[arg(long)]
    short_rows: bool,
    /// Write the valid rows, and list the others in rejects.csv
    /// de: Die gültigen Zeilen schreiben und die übrigen in rejects.csv aufführen
    #[arg(long)]
    skip_invalid: bool,
}

impl List {
    pub fn request(self) -> ListRequest {
        ListRequest {
            file: self.customers,
            content: None,
            options: ListOptions {
                columns: self.column,
                conditions: self.conditions,
                decimal_mark: self.decimal_mark,
                sheet: self.sheet,
                reads_hidden_rows: self.hidden_rows,
                allows_short_rows: self.short_rows,
            },
            skips_invalid: self.skip_invalid,
        }
    }
}
