//! The arguments of `letters` for a settlement.

use jiff::civil::Date;

use crate::calendar::parse_date;
use crate::cost::Consumption;
use crate::project::SettleRequest;

#[derive(clap::Args)]
#[command(next_help_heading = "Correction letters de: Berichtigungsschreiben")]
pub struct Correction {
    /// Settle the period's latest published version against an earlier one. The list gives the consumption of
    /// the affected time
    /// de: Die neueste Fassung des Preiszeitraums mit einer früheren ausgleichen. Die Liste nennt den Verbrauch
    /// der betroffenen Zeit
    #[arg(long)]
    correction: bool,
    /// The version that was billed [default: what the archive knows]
    /// de: Die Fassung, nach der abgerechnet wurde [Vorgabe: was das Archiv weiß]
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
    /// What the list's consumption is that of [default: time]
    /// de: Wofür die Liste den Verbrauch nennt [Vorgabe: time]
    #[arg(long, value_enum, requires = "correction")]
    consumption: Option<ConsumptionOf>,
    /// Withdraw this correction's earlier settlement, whose letters were neither sent nor booked
    /// de: Den früheren Ausgleich dieser Berichtigung zurückziehen, dessen Briefe weder versandt noch gebucht wurden
    #[arg(long, requires = "correction")]
    redo: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ConsumptionOf {
    /// The affected time
    /// de: Die betroffene Zeit
    Time,
    /// A year; it is split by the tariff's rule
    /// de: Ein Jahr; es wird nach der Regel des Tarifs aufgeteilt
    Year,
}

impl Correction {
    pub fn request(self) -> Option<SettleRequest> {
        let Self { correction, billed_version, from, to, waive_charges: waives_charges, consumption, redo } =
            self;
        let consumption = consumption.map(|of| match of {
            ConsumptionOf::Time => Consumption::OfTheTime,
            ConsumptionOf::Year => Consumption::OfAYear,
        });
        correction.then_some(SettleRequest {
            billed_version,
            from,
            to,
            waives_charges,
            consumption,
            is_redo: redo,
        })
    }
}
