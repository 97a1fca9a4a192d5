//! The arguments of `letters` for print files.

use std::num::NonZeroUsize;

use crate::project::PrintRequest;
use crate::tariff::paper::Sides;

#[derive(clap::Args)]
#[command(next_help_heading = "Print files de: Druckdateien")]
#[command(group = clap::ArgGroup::new("printed").args(["print", "print_only"]).multiple(true))]
pub struct Printing {
    /// Also write print files, sorted by postcode, and a list of their pages
    /// de: Auch Druckdateien schreiben, nach Postleitzahl sortiert, und eine Liste ihrer Seiten
    #[arg(long)]
    print: bool,
    /// Write print files, and no PDF for each customer; this is faster
    /// de: Nur Druckdateien schreiben, kein PDF je Kunde; das geht schneller
    #[arg(long, conflicts_with = "only")]
    print_only: bool,
    /// Letters in each print file
    /// de: Briefe je Druckdatei
    #[arg(long, value_name = "N", default_value_t = PrintRequest::USUAL_LETTERS_IN_A_FILE, requires = "printed")]
    split: NonZeroUsize,
    /// Sheets of paper in each print file, at most
    /// de: Höchstens so viele Blätter je Druckdatei
    #[arg(long, value_name = "N", requires = "printed")]
    split_sheets: Option<NonZeroUsize>,
    /// Separate print files for letters of one sheet, of two, and so on
    /// de: Getrennte Druckdateien für Briefe mit einem Blatt, mit zweien und so weiter
    #[arg(long, requires = "printed")]
    by_sheets: bool,
    /// For one side of the paper, without blank pages
    /// de: Für einseitigen Druck, ohne Leerseiten
    #[arg(long, requires = "printed", conflicts_with = "duplex")]
    simplex: bool,
    /// For both sides of the paper [default, unless the issuer's paper says otherwise]
    /// de: Für beidseitigen Druck [Vorgabe, wenn unter `paper` nichts anderes steht]
    #[arg(long, requires = "printed")]
    duplex: bool,
    /// Start the enclosure on a sheet of its own
    /// de: Die Anlage auf einem eigenen Blatt beginnen
    #[arg(long, requires = "printed")]
    enclosure_on_own_sheet: bool,
}

impl Printing {
    pub fn request(self) -> Option<PrintRequest> {
        let sides = match (self.simplex, self.duplex) {
            (true, _) => Some(Sides::Simplex),
            (_, true) => Some(Sides::Duplex),
            _ => None,
        };
        (self.print || self.print_only).then_some(PrintRequest {
            letters_in_a_file: self.split,
            sheets_in_a_file: self.split_sheets,
            by_sheets: self.by_sheets,
            sides,
            enclosure_on_own_sheet: self.enclosure_on_own_sheet.then_some(true),
            without_single_files: self.print_only,
        })
    }
}
