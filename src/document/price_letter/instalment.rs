//! The new instalment: how much, from when, and how often.

use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use super::{Case, Contract};
use crate::calendar::add_months;
use crate::document::german::{self, euros_and_cents};
use crate::document::letter::Stationery;
use crate::document::model::Block;
use crate::document::text::Text;

const MONTHLY: u32 = 12;

pub struct Instalment {
    old: Option<Decimal>,
    pub new: Option<Decimal>,
    from: Date,
    pub times_a_year: u32,
}

impl Instalment {
    pub fn new(case: &Case, contract: &Contract, stationery: &Stationery) -> Self {
        let keys = stationery.keys;
        let places = keys.and_then(|keys| keys.instalment_places).map_or(0, |places| places.0 as u32);
        let usual_times = keys.and_then(|keys| keys.instalments).map_or(MONTHLY, |times| times.0 as u32);
        // A late letter cannot change what has been paid.
        let is_late = stationery.date > case.first_day;
        let earliest = if is_late { add_months(stationery.date.first_of_month(), 1) } else { case.first_day };
        Self {
            old: contract.instalment,
            new: contract.new_instalment.or_else(|| case.comparison.instalment(contract.instalment?, places)),
            from: contract.instalment_from.unwrap_or(earliest),
            times_a_year: contract.instalments_a_year.unwrap_or(usual_times),
        }
    }

    pub fn placeholders(&self) -> Option<Json> {
        self.old.or(self.new)?;
        let from = self.new.map(|_| german::date(self.from));
        Some(
            json!({ "old": self.old.map(euros_and_cents), "new": self.new.map(euros_and_cents), "from": from }),
        )
    }

    pub fn paragraph(&self) -> Option<Block> {
        let (new, from) = (self.new?, german::long_date(self.from));
        let lead = match self.old {
            None => format!("beträgt ab dem {from} "),
            // Someone who pays none.
            Some(old) if old.is_zero() && new.is_zero() => return None,
            Some(old) if old == new => "bleibt bei ".to_owned(),
            Some(old) => {
                let verb = if new > old { "steigt" } else { "sinkt" };
                format!("{verb} ab dem {from} von {} auf ", euros_and_cents(old))
            }
        };
        let rest =
            Text::from(lead).and(Text::from(euros_and_cents(new)).bold()).and(format!("{}.", self.rhythm()));
        Some(Block::paragraph(Text::from("Ihr Abschlag ").bold().and(rest)))
    }

    fn rhythm(&self) -> String {
        match self.times_a_year {
            MONTHLY => " im Monat".into(),
            6 => " alle zwei Monate".into(),
            4 => " im Vierteljahr".into(),
            2 => " im Halbjahr".into(),
            1 => " im Jahr".into(),
            times => format!(", fällig {times}-mal im Jahr"),
        }
    }
}
