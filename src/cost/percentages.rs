//! Discounts and surcharges. Each is taken from the lines of its prices, and not from other percentages.

use rust_decimal::Decimal;

use super::bill::Entry;
use super::charge::Charging;
use super::{Basis, Line, cents};
use crate::diagnostic::Diagnostic;
use crate::number::{exact, percent};
use crate::tariff::{Price, with_vat};

/// One that a customer gets on a price.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Percentage<'t> {
    id: &'t str,
    label: &'t str,
    percent: Decimal,
    is_surcharge: bool,
}

impl<'t> Percentage<'t> {
    pub fn on(price: &Price, charging: &Charging<'_, 't>) -> Result<Vec<Self>, Diagnostic> {
        let tariff = charging.list.tariff;
        let mut found = Vec::new();
        for (all, is_surcharge) in [(&tariff.discounts, false), (&tariff.surcharges, true)] {
            for (id, own) in
                all.iter().filter(|(_, own)| own.prices.iter().any(|name| name.value == price.name))
            {
                if charging.customer.meets(tariff, &own.when)? {
                    found.push(Self { id, label: &own.label, percent: own.percent, is_surcharge });
                }
            }
        }
        Ok(found)
    }

    /// `members` have one VAT rate, and no day between them is left out.
    fn entry(self, members: &[&Entry<'t>], stretches: &[Charging]) -> Result<Entry<'t>, Diagnostic> {
        let first = &members[0];
        let last = members.iter().map(|member| *member.stretches.end()).max().unwrap_or_default();
        let factor = if self.is_surcharge { percent(self.percent) } else { -percent(self.percent) };
        let of: Decimal = members.iter().map(|member| member.line.net).sum();
        let net = cents(&(exact(of) * &factor))?;
        let is_from_gross = members.iter().all(|member| member.is_from_gross);
        let gross = match is_from_gross {
            true => members.iter().map(|member| exact(member.line.gross) * &factor).sum(),
            false => exact(net) * with_vat(first.line.vat),
        };
        let basis = match self.is_surcharge {
            true => Basis::Surcharge { percent: self.percent, of },
            false => Basis::Discount { percent: self.percent, of },
        };
        let range = *first.stretches.start()..=last;
        let line = Line {
            id: self.id,
            label: self.label,
            basis,
            days: Entry::days(&range, stretches),
            vat: first.line.vat,
            no_vat: first.line.no_vat,
            net,
            gross: cents(&gross)?,
        };
        Ok(Entry { line, stretches: range, is_from_gross, percentages: Vec::new() })
    }
}

/// `charged` is sorted by its first stretch.
pub(super) fn entries<'t>(
    charged: &[Entry<'t>],
    stretches: &[Charging],
) -> Result<Vec<Entry<'t>>, Diagnostic> {
    let mut groups: Vec<(Percentage, Vec<&Entry>)> = Vec::new();
    for entry in charged {
        let rate = |entry: &Entry| (entry.line.vat, entry.line.no_vat);
        let is_next_to = |member: &&Entry| *entry.stretches.start() <= member.stretches.end() + 1;
        for percentage in &entry.percentages {
            let group = groups
                .iter_mut()
                .rfind(|(own, members)| own == percentage && rate(members[0]) == rate(entry));
            match group.filter(|(_, members)| members.iter().rev().any(is_next_to)) {
                Some((_, members)) => members.push(entry),
                None => groups.push((*percentage, vec![entry])),
            }
        }
    }
    groups.sort_by_key(|(percentage, members)| {
        let tariff = stretches[*members[0].stretches.start()].list.tariff;
        let declared = if percentage.is_surcharge { &tariff.surcharges } else { &tariff.discounts };
        (percentage.is_surcharge, declared.get_index_of(percentage.id))
    });
    groups.into_iter().map(|(percentage, members)| percentage.entry(&members, stretches)).collect()
}
