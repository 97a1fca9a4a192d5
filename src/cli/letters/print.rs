//! The arguments of `letters` for print files.

use std::num::NonZeroUsize;

use crate::project::PrintRequest;

#[derive(clap::Args)]
pub struct Printing {
    /// Also write print files, sorted by postcode, for duplex
    /// de: Auch Druckdateien für beidseitigen Druck schreiben, nach Postleitzahl sortiert
    #[arg(long)]
    print: bool,
    /// Letters in each print file
    /// de: Wie viele Briefe in eine Druckdatei kommen
    #[arg(long, value_name = "N", default_value = "1000", requires = "print")]
    split: NonZeroUsize,
}

impl Printing {
    pub fn request(self) -> Option<PrintRequest> {
        self.print.then_some(PrintRequest { letters_in_a_file: self.split })
    }
}
