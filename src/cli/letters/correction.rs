//! The arguments of `letters` for a settlement.

use jiff::civil::Date;

use crate::calendar::parse_date;
use crate::project::SettleRequest;

#[derive(clap::Args)]
#[command(next_help_heading = "Correction letters de: Berichtigungsschreiben")]
pub struct Correction {
    /// Settle the period's latest published version against an earlier one. The list gives the consumption of the affected time
    /// de: Die neueste Fassung des Preiszeitraums mit einer früheren ausgleichen. Die Liste nennt den Verbrauch
    /// der betroffenen Zeit
    #[arg(long)]
    correction: bool,
    /// The version that was billed [default: the one before the latest]
    /// de: Die Fassung, nach der abgerechnet wurde [Vorgabe: die vorletzte]
    #[arg(long, value_name = "N", requires = "correction")]
    billed_version: Option<u32>,
    /// The first affected day [default: that of the period]
    /// de: Der erste betroffene Tag [Vorgabe: der erste des Preiszeitraums]
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "correction")]
    from: Option<Date>,
    /// The last day that was billed at the wrong price [default: that of the period]
    /// de: Der letzte Tag, der zum falschen Preis abgerechnet wurde [Vorgabe: der letzte des Preiszeitraums]
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "correction")]
    to: Option<Date>,
    /// Give credits, but waive additional charges
    /// de: Gutschriften erteilen, aber auf Nachforderungen verzichten
    #[arg(long, requires = "correction")]
    waive_charges: bool,
}

impl Correction {
    pub fn request(self) -> Option<SettleRequest> {
        let Self { correction, billed_version, from, to, waive_charges } = self;
        correction.then_some(SettleRequest { billed_version, from, to, waives_charges: waive_charges })
    }
}
