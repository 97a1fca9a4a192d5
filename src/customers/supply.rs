//! From when to when a customer is supplied.

use jiff::civil::Date;

use super::{Fault, Field, Record};
use crate::calendar::parse_date;

/// `None` stands for "since ever" and "until further notice".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Supply {
    pub from: Option<Date>,
    pub to: Option<Date>,
}

impl Record<'_> {
    pub fn supply(self) -> Result<Supply, Fault> {
        match (self.day(&Field::SupplyFrom)?, self.day(&Field::SupplyTo)?) {
            (Some(from), Some(to)) if to < from => {
                Err(Fault::new(Field::SupplyTo, "the supply ends before it starts"))
            }
            (from, to) => Ok(Supply { from, to }),
        }
    }

    /// `None` for an empty cell, a null date and an open end.
    pub fn day(self, field: &Field) -> Result<Option<Date>, Fault> {
        // Billing systems write 31.12.9999 for a supply without an end.
        let typed = Some(self.text(field)).filter(|typed| !typed.is_empty() && !typed.contains("9999"));
        typed.map(parse_date).transpose().map_err(|cause| Fault::new(field.clone(), cause))
    }
}
