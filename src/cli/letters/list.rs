//! The arguments of `letters` that say how to read the list.

use std::path::PathBuf;

use crate::cli::decimal_mark;
use crate::cli::tariffs::assignment;
use crate::number::DecimalMark;
use crate::project::ListRequest;

#[derive(clap::Args)]
pub struct List {
    /// The list: CSV, XLSX or ODS
    #[arg(long, value_name = "LIST")]
    customers: PathBuf,
    /// The list's header for a field, such as id=Vertragskonto
    #[arg(long, value_name = "FIELD=HEADER", value_parser = assignment)]
    column: Vec<(String, String)>,
    /// Settles numbers like 20.000
    #[arg(long, value_name = "comma|point", value_parser = decimal_mark)]
    decimal_mark: Option<DecimalMark>,
    /// Write the valid rows, and list the others in rejects.csv
    #[arg(long)]
    skip_invalid: bool,
}

impl List {
    pub fn request(self) -> ListRequest {
        ListRequest {
            file: self.customers,
            columns: self.column,
            decimal_mark: self.decimal_mark,
            skips_invalid: self.skip_invalid,
        }
    }
}
