//! Figures that a period quotes from elsewhere, so that `check` can compare them with the calculation.

use rust_decimal::Decimal;

use super::Tariff;
use super::keys::PeriodKeys;
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::message::messages;

#[derive(Clone, Copy, Debug)]
pub struct PrintedPrice<'t> {
    pub id: &'t str,
    pub net: Option<Decimal>,
    pub gross: Option<Decimal>,
    pub place: &'t Place,
}

#[derive(Clone, Copy, Debug)]
pub struct PrintedValue<'t> {
    pub name: &'t str,
    pub figure: Decimal,
    pub place: &'t Place,
}

impl Tariff {
    /// `AP = { net = 8.29, gross = 9.87 }` gives two entries.
    pub fn printed_prices<'t>(&self, entry: &'t PeriodKeys) -> Vec<PrintedPrice<'t>> {
        let of_prices = entry.printed.0.iter().filter(|(key, _)| !self.values.contains_key(*key));
        let prices = of_prices.map(|(key, figures)| {
            let (first, second) = (figures.0.first().copied(), figures.0.get(1).copied());
            let (id, net, gross) = match self.printed_side(key) {
                Some((id, "gross")) => (id, None, first),
                Some((id, _)) => (id, first, None),
                None => (key.as_str(), first, second),
            };
            PrintedPrice { id, net, gross, place: &figures.place }
        });
        prices.collect()
    }

    pub fn printed_values<'t>(&self, entry: &'t PeriodKeys) -> Vec<PrintedValue<'t>> {
        let of_values = entry.printed.0.iter().filter(|(name, _)| self.values.contains_key(*name));
        of_values
            .map(|(name, figures)| PrintedValue { name, figure: figures.0[0], place: &figures.place })
            .collect()
    }

    /// Splits `AP.gross` into id and side, unless a row has that very id.
    fn printed_side<'k>(&self, key: &'k str) -> Option<(&'k str, &'k str)> {
        let (id, side) = key.rsplit_once('.')?;
        let is_side = ["net", "gross"].contains(&side) && !self.all_rows().any(|(_, row)| row.id == key);
        is_side.then_some((id, side))
    }

    pub(super) fn check_printed(&self, entry: &PeriodKeys, report: &mut Report) {
        for printed in self.printed_prices(entry) {
            report.keep(self.check_price_id(printed.id, printed.place, false));
        }
        for (key, figures) in &entry.printed.0 {
            let is_single = self.values.contains_key(key) || self.printed_side(key).is_some();
            if figures.0.len() > if is_single { 1 } else { 2 } {
                report.push(Diagnostic::error(TooManyPrinted {}).at(&figures.place).hint(WritePrintedSo {}));
            }
        }
    }
}

messages! {
    TooManyPrinted {} {
        en: "too many printed figures";
        de: "Hier stehen zu viele abgedruckte Zahlen";
    }
    WritePrintedSo {} {
        en: "write net or [net, gross], with decimal points";
        de: "Schreiben Sie netto oder [netto, brutto], und zwar mit Dezimalpunkt.";
    }
}
