//! Quantities and sums of money in a row.

use rust_decimal::Decimal;

use super::field::{Fault, Field};
use super::list::Record;
use super::messages::{
    AmbiguousInList, CostFarFromInstalments, NegativeAmount, NotANumberOf, PerhapsThousands,
};
use super::units;
use crate::message::Message;
use crate::number::{DecimalMark, MOST_PLACES, Mode, exact, places_needed, round, whole};

/// For a conversion that does not come out even, as from GJ to kWh.
const CONVERTED_PLACES: u32 = 3;

impl<'l> Record<'l> {
    /// In `unit`, whichever unit the cell or its header names. `None` for an empty cell.
    pub fn amount(self, field: &Field, unit: Option<&str>) -> Result<Option<Decimal>, Fault> {
        self.read_amount(field, unit).map_err(|cause| Fault::new(field.clone(), cause))
    }

    fn read_amount(self, field: &Field, unit: Option<&str>) -> Result<Option<Decimal>, Message> {
        let Some(cell) = self.cell(field).filter(|_| !self.text(field).is_empty()) else { return Ok(None) };
        let text = || cell.text.clone();
        let (bare, own_unit) = cell.without_unit();
        // An accounting format shows a dash and the unit for nothing.
        if ["-", "–"].contains(&bare.text.as_str()) && units::is_unit(own_unit) {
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
        if cell.is_percent && unit == Some("%") {
            return Ok(Some((number * Decimal::ONE_HUNDRED).normalize()));
        }
        let in_cell = match cell.is_number {
            true => units::in_format(own_unit),
            false => Some(own_unit).filter(|own| !own.is_empty()),
        };
        let column = &self.list.columns[field];
        let named = in_cell.or_else(|| self.unit_beside(column.index, unit)).or(column.unit.as_deref());
        let Some(named) = named else { return Ok(Some(number)) };
        let converted = unit.and_then(|unit| convert(number, named, unit));
        let shown =
            if cell.is_number || in_cell.is_none() { format!("{} {named}", cell.text) } else { text() };
        converted.map(Some).ok_or_else(|| NotANumberOf { text: shown, unit: unit.map(String::from) }.into())
    }

    /// From a column of units: the one right after the amount, or else the nearest that measures the same as `own`.
    fn unit_beside(self, column: usize, own: Option<&str>) -> Option<&'l str> {
        let mut beside = self.list.unit_columns.clone();
        beside.retain(|&index| units::is_unit(self.row.text(index)));
        beside.sort_by_key(|&index| (index < column, index.abs_diff(column)));
        let fits = |index: &usize| own.is_some_and(|own| units::factor(self.row.text(*index), own).is_some());
        let fitting = beside.iter().copied().find(fits);
        // Cubic metres must not pass for kWh. Only a consumption has them, so a unit after another amount is not its.
        let is_consumption = own.is_some_and(|own| units::factor(own, "kWh").is_some());
        let next = beside.first().copied().filter(|&index| is_consumption && index == column + 1);
        next.or(fitting).map(|index| self.row.text(index))
    }

    /// `18,400` is 18.4 in a list with decimal commas, but few kilowatt hours to three places are more likely
    /// thousands.
    pub fn doubt_thousands(self, field: &Field, unit: Option<&str>) -> Option<Fault> {
        let cell = self.cell(field)?;
        let (bare, _) = cell.without_unit();
        let german = bare.number(Some(DecimalMark::Comma)).ok()?;
        let english = bare.number(Some(DecimalMark::Point)).ok()?;
        let amount = self.amount(field, unit).ok()??;
        let is_few = exact(amount) * units::factor(unit?, "kWh")? < whole(1000);
        let is_read_as_fraction = bare.number(self.list.mark).ok()? < german.max(english);
        let doubt =
            PerhapsThousands { text: cell.text.clone(), amount: amount.normalize(), unit: unit?.to_owned() };
        (is_few && is_read_as_fraction).then(|| Fault::new(field.clone(), doubt))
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
