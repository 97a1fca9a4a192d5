//! The versions and settlements that went before, and where they have left a customer.

use std::collections::HashMap;
use std::sync::Arc;

use jiff::civil::Date;

use crate::calendar::{day_after, day_before};
use crate::cost::Stretch;
use crate::diagnostic::Diagnostic;
use crate::message::{Choice, Remedy, messages};

/// Versions are referred to by their place in `versions`.
#[derive(Clone)]
pub struct History<'t> {
    /// In the order of publishing. The last is the one to settle at.
    pub versions: Vec<PricedVersion<'t>>,
    /// Those that invoices may have used, for customers and days that no settlement has covered.
    pub billed: Vec<usize>,
    /// Oldest first.
    pub settlements: Arc<[EarlierSettlement]>,
}

#[derive(Clone)]
pub struct PricedVersion<'t> {
    pub number: u32,
    pub reason: Option<String>,
    /// The affected time at its terms. Empty if it does not cover all of that.
    pub stretches: Vec<Stretch<'t>>,
}

pub struct EarlierSettlement {
    pub number: u32,
    pub billed: usize,
    pub version: usize,
    pub days: (Date, Date),
    pub waives_charges: bool,
    /// Who got a letter. `None` stands for all.
    pub customers: Option<Contracts>,
}

/// The numbers of their contracts, by customer. An empty one is from a list without such numbers.
pub type Contracts = HashMap<String, Vec<String>>;

#[derive(Clone, Copy)]
pub struct Party<'a> {
    pub id: &'a str,
    pub contract: Option<&'a str>,
}

impl Party<'_> {
    /// Where either list has no contracts, the customer's number decides.
    fn is_among(self, all: &Contracts) -> bool {
        let is_meant = |other: &String| other.is_empty() || self.contract.is_none_or(|own| own == other);
        all.get(self.id).is_some_and(|contracts| contracts.iter().any(is_meant))
    }
}

/// The version that a customer was billed at, and the settlements since.
pub struct Path<'a> {
    pub billed: usize,
    pub settlements: Vec<&'a EarlierSettlement>,
}

impl Path<'_> {
    /// The version that the customer last heard of.
    pub fn last(&self) -> usize {
        self.settlements.last().map_or(self.billed, |settlement| settlement.version)
    }
}

impl History<'_> {
    /// Without a `customer`, the path of one who was in every settlement.
    /// `same` says whether two versions charge alike; only then may it stay open which of them was paid.
    pub fn path(
        &self,
        customer: Option<Party>,
        (first, last): (Date, Date),
        same: &dyn Fn(usize, usize) -> bool,
    ) -> Result<Path<'_>, Diagnostic> {
        let is_in = |settlement: &&EarlierSettlement| {
            let has_letter =
                customer.zip(settlement.customers.as_ref()).is_none_or(|(party, all)| party.is_among(all));
            has_letter && settlement.days.0 <= last && first <= settlement.days.1
        };
        let settlements: Vec<&EarlierSettlement> = self.settlements.iter().filter(is_in).collect();
        let Some(earliest) = settlements.first() else {
            return self.only_one(&self.billed, same).ok_or_else(|| self.unknown_version());
        };
        let edges =
            settlements.iter().flat_map(|settlement| [settlement.days.0, day_after(settlement.days.1)]);
        let mut cuts: Vec<Date> = edges.filter(|day| first < *day && *day <= last).collect();
        cuts.sort();
        let Some(&cut) = cuts.first() else { return Ok(Path { billed: earliest.billed, settlements }) };

        // The days have different histories. That is no matter if they all end at the same terms, paid in full.
        let mut ends = Vec::new();
        for day in [first].into_iter().chain(cuts) {
            match settlements
                .iter()
                .rfind(|settlement| (settlement.days.0..=settlement.days.1).contains(&day))
            {
                Some(settlement) => ends.push(settlement.version),
                None => ends.extend(&self.billed),
            }
        }
        let has_waiver = settlements.iter().any(|settlement| settlement.waives_charges);
        self.only_one(&ends, same).filter(|_| !has_waiver).ok_or_else(|| {
            let fault = Diagnostic::error(PartlySettled { number: earliest.number, cut });
            let fault = fault.hint(SettleApart { last: day_before(cut), first: cut });
            if has_waiver { fault } else { fault.hint(OrNameBilledVersion {}) }
        })
    }

    fn only_one(&self, versions: &[usize], same: &dyn Fn(usize, usize) -> bool) -> Option<Path<'_>> {
        let billed = *versions.last()?;
        versions.iter().all(|other| same(*other, billed)).then(|| Path { billed, settlements: Vec::new() })
    }

    fn unknown_version(&self) -> Diagnostic {
        let versions = self.billed.iter().map(|index| self.versions[*index].number).collect();
        Diagnostic::error(BilledVersionUnknown { versions }).hint(NameBilledVersion {})
    }
}

messages! {
    BilledVersionUnknown { versions: Vec<u32> } {
        en: "no recorded settlement says which of the versions {versions} has been paid";
        de: "Kein verzeichneter Ausgleich sagt, welche der Fassungen {versions} bezahlt wurde";
    }
    NameBilledVersion {} {
        en: "name it with --billed-version";
        de: "Nennen Sie sie mit --billed-version.";
        form: "Geben Sie an, nach welcher Fassung abgerechnet wurde.";
        remedy: Remedy::Choose(Choice::BilledVersion);
    }
    PartlySettled { number: u32, cut: Date } {
        en: "after settlement {number}, the days before {cut} and those from then on may have been paid differently";
        de: "Nach Ausgleich {number} können die Tage vor dem {cut} anders bezahlt sein als die Tage ab dann";
    }
    SettleApart { last: Date, first: Date } {
        en: "settle them apart, each with its own consumption: --to {last}, then --from {first}";
        de: "Gleichen Sie sie getrennt aus, jeweils mit ihrem Verbrauch: --to {last}, dann --from {first}.";
        form: "Gleichen Sie sie getrennt aus, jeweils mit ihrem Verbrauch: erst bis {last}, dann ab {first}.";
        remedy: Remedy::Choose(Choice::Time);
    }
    OrNameBilledVersion {} {
        en: "or, if the other days were billed at the settled version, name that with --billed-version";
        de: "Wurden die übrigen Tage nach der ausgeglichenen Fassung berechnet, nennen Sie diese mit --billed-version.";
        form: "Wurden die übrigen Tage nach der ausgeglichenen Fassung berechnet, wählen Sie diese unter „Abgerechnet \
               wurde nach“.";
        remedy: Remedy::Choose(Choice::BilledVersion);
    }
}
