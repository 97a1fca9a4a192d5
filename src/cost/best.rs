//! Bestabrechnung: prices with the same row ids are charged at the id whose sum over the whole time is lowest.

use indexmap::IndexMap;

use super::Slice;
use super::charge::Charging;
use crate::diagnostic::Diagnostic;
use crate::number::Exact;
use crate::tariff::{Price, Row};

/// The sorted ids of a price's rows for the customer. Prices that have the same are chosen together.
type Family<'t> = Vec<&'t str>;

/// The row id of each family.
pub(super) struct Cheapest<'t>(IndexMap<Family<'t>, &'t str>);

/// What one price would come to at one row.
#[derive(Default)]
struct Trial {
    amount: Exact,
    minimum: Option<Exact>,
}

fn key(row: &Row) -> &str {
    row.key().unwrap_or_default()
}

fn family<'t>(rows: &[&'t Row]) -> Family<'t> {
    let mut ids: Family = rows.iter().map(|row| key(row)).collect();
    ids.sort_unstable();
    ids
}

impl<'t> Cheapest<'t> {
    /// Of rows that cost the same, the first is taken.
    pub fn find(stretches: &[Charging<'_, 't>]) -> Result<Self, Diagnostic> {
        let mut families: IndexMap<Family, IndexMap<&str, IndexMap<&str, Trial>>> = IndexMap::new();
        for charging in stretches {
            for price in charging.prices().filter(|price| price.is_best) {
                if !charging.applies(price)? {
                    continue;
                }
                let rows = charging.rows_for_customer(price)?;
                let by_id = families.entry(family(&rows)).or_default();
                for row in rows {
                    let trial = by_id.entry(key(row)).or_default().entry(&price.name).or_default();
                    trial.amount += charging.all_at(price, row)?.amount;
                    if let Some(minimum) = charging.minimum(price) {
                        *trial.minimum.get_or_insert_default() += minimum;
                    }
                }
            }
        }
        let mut cheapest = IndexMap::new();
        for (family, by_id) in families {
            let sums = by_id
                .into_iter()
                .map(|(id, trials)| (id, trials.into_values().map(Trial::due).sum::<Exact>()));
            if let Some((id, _)) = sums.min_by(|(_, one), (_, other)| one.cmp(other)) {
                cheapest.insert(family, id);
            }
        }
        Ok(Self(cheapest))
    }

    pub fn slices(
        &self,
        charging: &Charging<'_, 't>,
        price: &'t Price,
    ) -> Result<Vec<Slice<'t>>, Diagnostic> {
        let rows = charging.rows_for_customer(price)?;
        let id = self.0[&family(&rows)];
        rows.into_iter().filter(|row| key(row) == id).map(|row| charging.all_at(price, row)).collect()
    }
}

impl Trial {
    fn due(self) -> Exact {
        match self.minimum {
            Some(minimum) => self.amount.max(minimum),
            None => self.amount,
        }
    }
}
