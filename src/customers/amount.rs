//! Quantities and sums of money in a row.

use rust_decimal::Decimal;

use super::field::{Fault, Field};
use super::list::Record;
use super::messages::{AmbiguousInList, CostFarFromInstalments, NegativeAmount, NotANumberOf};
use super::units;
use crate::message::Message;
use crate::number::{DecimalMark, MOST_PLACES, Mode, exact, places_needed, round};

/// For a conversion that does not come out even, as from GJ to kWh.
const CONVERTED_PLACES: u32 = 3;

impl Record<'_> {
    /// In `unit`, whichever unit the cell or its header names. `None` for an empty cell.
    pub fn amount(self, field: &Field, unit: Option<&str>) -> Result<Option<Decimal>, Fault> {
        self.read_amount(field, unit).map_err(|cause| Fault::new(field.clone(), cause))
    }

    fn read_amount(self, field: &Field, unit: Option<&str>) -> Result<Option<Decimal>, Message> {
        let Some(cell) = self.cell(field).filter(|_| !self.text(field).is_empty()) else { return Ok(None) };
        let text = || cell.text.clone();
        let (bare, own_unit) = cell.without_unit();
        // An accounting format shows a dash and the unit for nothing.
        if ["-", "–"].contains(&bare.text.as_str()) && units::known(own_unit).is_some() {
            return Ok(None);
        }
        if bare.text.is_empty() || cell.flaw().is_some() {
            return cell.number(None).map(Some);
        }
        let number = match (bare.number(Some(DecimalMark::Comma)), bare.number(Some(DecimalMark::Point))) {
            (Ok(german), Ok(english)) if german != english && self.list.mark.is_none() => {
                return Err(AmbiguousInList { text: text() }.into());
            }
            _ => bare.number(self.list.mark)?,
        };
        if number < Decimal::ZERO {
            return Err(NegativeAmount { text: text() }.into());
        }
        // A format may show any text beside a number, such as "ca.".
        let is_unit = !own_unit.is_empty() && (!cell.is_number || units::known(own_unit).is_some());
        let named = if is_unit { Some(own_unit) } else { self.list.columns[field].unit.as_deref() };
        let Some(named) = named else { return Ok(Some(number)) };
        let converted = unit.and_then(|unit| convert(number, named, unit));
        let shown = if cell.is_number { format!("{} {named}", cell.text) } else { text() };
        converted.map(Some).ok_or_else(|| NotANumberOf { text: shown, unit: unit.map(String::from) }.into())
    }

    /// An annual cost far from what the customer pays in a year points to a wrong unit or a shifted column.
    pub fn doubt_cost(self, annual_cost: Decimal, instalments_a_year: u32) -> Option<Fault> {
        let instalment =
            self.amount(&Field::Instalment, Some("EUR")).ok()?.filter(|amount| !amount.is_zero())?;
        let paid = instalment * Decimal::from(instalments_a_year);
        let is_far = annual_cost > paid * Decimal::TWO || paid > annual_cost * Decimal::TWO;
        let doubt = CostFarFromInstalments { cost: annual_cost, count: instalments_a_year, instalment };
        is_far.then(|| Fault::new(Field::Instalment, doubt))
    }
}

fn convert(number: Decimal, from: &str, to: &str) -> Option<Decimal> {
    let converted = exact(number) * units::factor(from, to)?;
    if converted == exact(number) {
        return Some(number);
    }
    round(&converted, places_needed(&converted, MOST_PLACES).unwrap_or(CONVERTED_PLACES), Mode::HalfUp)
}
