//! The arguments of `letters` for a settlement.

use jiff::civil::Date;

use crate::calendar::parse_date;
use crate::project::SettleRequest;

#[derive(clap::Args)]
#[command(next_help_heading = "Correction letters")]
pub struct Correction {
    /// Settle the period's latest published version against an earlier one. The list gives the consumption of the affected time
    #[arg(long)]
    correction: bool,
    /// The version that was billed [default: the one before the latest]
    #[arg(long, value_name = "N", requires = "correction")]
    billed_version: Option<u32>,
    /// The first affected day [default: that of the period]
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "correction")]
    from: Option<Date>,
    /// The last day that was billed at the wrong price [default: that of the period]
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "correction")]
    to: Option<Date>,
    /// Give credits, but waive additional charges
    #[arg(long, requires = "correction")]
    waive_charges: bool,
}

impl Correction {
    pub fn request(self) -> Option<SettleRequest> {
        let Self { correction, billed_version, from, to, waive_charges } = self;
        correction.then_some(SettleRequest { billed_version, from, to, waives_charges: waive_charges })
    }
}
