//! The sheet with the components of each price.

use rust_xlsxwriter::utility::cell_range;
use rust_xlsxwriter::{Formula, Worksheet, XlsxError};

use super::formula::NOISE_PLACES;
use super::{Book, FIRST_ROW, binary, number_format, typed_format};
use crate::document::german;
use crate::number::exact;

const COMPONENTS: &str = "Bestandteile";

impl Book<'_> {
    /// `None` if no price has any.
    pub(super) fn components(&self) -> Result<Option<Worksheet>, XlsxError> {
        let mut sheet = Worksheet::new();
        let heads = [("Preis", 16), ("Bestandteil", 46), ("Einheit", 16), ("netto", 12)];
        self.head(&mut sheet, COMPONENTS, "Summe und Rest sind Formeln.", &heads)?;
        let mut row = FIRST_ROW;
        for quote in &self.list.quotes {
            let Some(breakdown) = &quote.components else { continue };
            let (id, unit, first) =
                (quote.row.id.as_str(), german::price_unit(quote.price, &quote.row.unit), row);
            for part in &breakdown.parts {
                sheet.write_row(row, 0, [id, &part.value.label, &unit])?;
                sheet.write_number_with_format(
                    row,
                    3,
                    binary(&exact(part.amount)),
                    &typed_format(part.amount.scale()),
                )?;
                row += 1;
            }
            let totals = [
                ("Summe", format!("SUM({})", cell_range(first, 3, row - 1, 3)), breakdown.sum),
                (
                    self.list.tariff.sector().remainder,
                    format!("Netto_{}-D{}", self.price_names[id], row + 1),
                    breakdown.remainder,
                ),
            ];
            for (label, term, result) in totals {
                let formula =
                    Formula::new(format!("ROUND({term},{NOISE_PLACES})")).set_result(result.to_string());
                sheet.write_row(row, 0, [id, label, &unit])?;
                sheet.write_formula_with_format(
                    row,
                    3,
                    formula,
                    &number_format(result.scale()).set_bold(),
                )?;
                row += 1;
            }
        }
        Ok((row > FIRST_ROW).then_some(sheet))
    }
}
