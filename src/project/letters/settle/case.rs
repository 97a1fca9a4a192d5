//! What the archive knows about the days to settle: the versions that were valid on them, and earlier settlements.

use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::civil::Date;

use super::SettleRequest;
use super::messages::*;
use crate::archive::{Archive, Pin, SettlementRecord, Version};
use crate::calc::Calculator;
use crate::calendar::{day_after, day_before};
use crate::cost::{EarlierSettlement, History, PricedVersion, SettleApart, Settlement, stretches};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::letters::Plan;
use crate::message::Message;
use crate::project::Project;
use crate::tariff::Tariff;

pub struct Case {
    pub asked: SettleRequest,
    pub days: (Date, Date),
    pub number: u32,
    /// The record of this very settlement, if it is run again.
    pub repeated: Option<SettlementRecord>,
    /// The numbers of the settlements whose place it takes.
    pub withdrawn: Vec<u32>,
    /// Those of all other settlements of the tariff, even if they have been moved away.
    pub recorded_folders: Vec<String>,
    /// In the order of publishing. The last is the one to settle at.
    versions: Vec<Frozen>,
    /// Those that invoices may have used.
    billed: Vec<Pin>,
    /// The settlements that stand and touch these days, oldest first.
    earlier: Vec<SettlementRecord>,
}

struct Frozen {
    version: Version,
    tariff: Arc<Tariff>,
    /// The place of the first version in an unbroken row with the same terms.
    terms: usize,
}

impl Case {
    pub fn new(
        project: &Project,
        target: Version,
        days: (Date, Date),
        asked: SettleRequest,
    ) -> Outcome<Self> {
        let records = project.archive.settlements(&target.manifest.tariff)?;
        let mut case = Self::after(&project.archive, &records, target, days, asked)?;
        if asked.is_redo {
            case.withdrawn = case.of_same_correction().map(|record| record.number).collect();
            case.earlier.retain(|record| !case.withdrawn.contains(&record.number));
        }
        Ok(case)
    }

    /// The case as it stood when `record` was made.
    pub fn as_when_recorded(&self, project: &Project, record: &SettlementRecord) -> Outcome<Self> {
        let (archive, tariff) = (&project.archive, &self.target().0.manifest.tariff);
        let mut records = archive.settlements(tariff)?;
        records.retain(|other| other.number < record.number && !record.withdraws.contains(&other.number));
        let named = record.is_billed_named.then_some(record.billed.version);
        let asked = SettleRequest { billed_version: self.asked.billed_version.or(named), ..self.asked };
        let case =
            Self::after(archive, &records, archive.version(tariff, record.version)?, self.days, asked)?;
        Ok(Self { number: record.number, repeated: Some(record.clone()), ..case })
    }

    fn after(
        archive: &Archive,
        records: &[SettlementRecord],
        target: Version,
        (first, last): (Date, Date),
        asked: SettleRequest,
    ) -> Outcome<Self> {
        let name = target.manifest.tariff.clone();
        let stands =
            |record: &SettlementRecord| records.iter().all(|other| !other.withdraws.contains(&record.number));
        let earlier: Vec<SettlementRecord> = records
            .iter()
            .filter(|record| stands(record) && record.from <= last && first <= record.to)
            .cloned()
            .collect();
        let valid = valid_throughout(archive, &target, first, last)?;
        let mut pins: BTreeSet<Pin> =
            earlier.iter().flat_map(|record| [record.billed, record.version]).collect();
        pins.extend(&valid);
        pins.extend((1..=target.manifest.version).map(|version| Pin { version, ..target.pin() }));
        let mut pins = Vec::from_iter(pins);
        pins.sort_by_key(|pin| (pin.from == target.manifest.from, *pin == target.pin()));

        let mut versions: Vec<Frozen> = Vec::new();
        for pin in pins {
            let version = archive.verify(&name, pin)?;
            let terms = match versions.last() {
                Some(before) if !archive.between(&before.version, &version)?.moves_money() => before.terms,
                _ => versions.len(),
            };
            versions.push(Frozen { tariff: archive.thaw(&version)?, version, terms });
        }
        let mut case = Self {
            asked,
            days: (first, last),
            number: records.last().map_or(1, |record| record.number + 1),
            repeated: None,
            withdrawn: Vec::new(),
            recorded_folders: records.iter().filter_map(|record| record.folder.clone()).collect(),
            versions,
            billed: Vec::new(),
            earlier,
        };
        case.billed = case.possibly_billed(valid)?;
        Ok(case)
    }

    /// A version with the final terms needs no settling, so the user means an earlier one. That is no longer sure if
    /// it is from release 0.1.0, which recorded nothing: it may have been settled then.
    fn possibly_billed(&self, mut valid: Vec<Pin>) -> Result<Vec<Pin>, Diagnostic> {
        if let Some(number) = self.asked.billed_version {
            let named = valid.iter().rfind(|pin| pin.version == number).ok_or_else(|| {
                Diagnostic::error(CorrectsNoSuchVersion { version: self.target().0.name(), number })
                    .hint(VersionsBefore { numbers: valid.iter().map(|pin| pin.version).collect() })
            })?;
            return Ok(vec![*named]);
        }
        let needs_settling =
            |pin: &Pin| !self.is_final(*pin) || self.frozen(*pin).version.is_of_first_release();
        if valid.iter().any(needs_settling) {
            valid.retain(needs_settling);
        }
        Ok(valid)
    }

    fn index(&self, pin: Pin) -> usize {
        self.versions
            .iter()
            .position(|frozen| frozen.version.pin() == pin)
            .expect("all that are named were read")
    }

    fn frozen(&self, pin: Pin) -> &Frozen {
        &self.versions[self.index(pin)]
    }

    fn is_final(&self, pin: Pin) -> bool {
        self.frozen(pin).terms == self.frozen(self.target().0.pin()).terms
    }

    pub fn target(&self) -> (&Version, &Tariff) {
        let last = &self.versions[self.versions.len() - 1];
        (&last.version, &last.tariff)
    }

    /// The latest first.
    pub fn tariffs(&self) -> impl Iterator<Item = &Tariff> {
        self.versions.iter().rev().map(|frozen| &*frozen.tariff)
    }

    pub fn billed(&self) -> Pin {
        self.billed[self.billed.len() - 1]
    }

    /// Earlier settlements at the terms that this one settles at.
    pub fn of_same_correction(&self) -> impl Iterator<Item = &SettlementRecord> {
        self.earlier.iter().filter(|record| self.is_final(record.version))
    }

    /// Those of which this run may be a repetition.
    pub fn alike(&self) -> impl Iterator<Item = &SettlementRecord> {
        self.of_same_correction().filter(|record| {
            (record.from, record.to) == self.days && record.waives_charges == self.asked.waives_charges
        })
    }

    /// Asks here, once, where it is unknown what even a customer of every earlier settlement has paid.
    pub fn history(&self, project: &Project) -> Outcome<History<'_>> {
        let (first, last) = self.days;
        let mut versions = Vec::new();
        for Frozen { version, tariff, .. } in &self.versions {
            let covers = version.covers(first) && version.covers(last);
            versions.push(PricedVersion {
                number: version.manifest.version,
                reason: version.manifest.reason.clone(),
                stretches: if covers {
                    stretches(&Calculator::new(tariff), first, last)?
                } else {
                    Vec::new()
                },
            });
        }
        let mut settlements = Vec::new();
        for record in &self.earlier {
            let customers = project.register_of(record).map(|register| register.into_contracts());
            if customers.is_some() || self.counts_for_all(project, record)? {
                settlements.push(EarlierSettlement {
                    number: record.number,
                    billed: self.index(record.billed),
                    version: self.index(record.version),
                    days: (record.from, record.to),
                    waives_charges: record.waives_charges,
                    customers,
                });
            }
        }
        let history = History {
            versions,
            billed: self.billed.iter().map(|pin| self.index(*pin)).collect(),
            settlements: settlements.into(),
        };
        history.path(None, self.days, &|a, b| self.versions[a].terms == self.versions[b].terms)?;
        Ok(history)
    }

    /// Without its register, a settlement counts for all customers, or for none if the user says what they have paid.
    fn counts_for_all(&self, project: &Project, record: &SettlementRecord) -> Result<bool, Diagnostic> {
        let number = record.number;
        let is_part = |other: &SettlementRecord| {
            other.number != number
                && other.version == record.version
                && other.from <= record.to
                && record.from <= other.to
        };
        let is_complete = record.skipped_rows == 0 && !self.earlier.iter().any(is_part);
        if self.asked.billed_version.is_none() {
            let unknown = || {
                Diagnostic::error(RegisterGone { number })
                    .hint(RestoreRegister { folder: record.folder.clone() })
            };
            return if is_complete { Ok(true) } else { Err(unknown()) };
        }
        let agrees = self.frozen(self.billed()).terms == self.frozen(record.version).terms;
        if is_complete && (agrees || record.waives_charges) {
            return Ok(true);
        }
        project.warn(SettlementSetAside { number, billed: self.billed().version });
        Ok(false)
    }

    /// Says which versions were compared.
    pub fn heading(&self, plan: &Plan<Settlement>) -> Message {
        let mut compared: BTreeSet<usize> = plan.letters.iter().map(|letter| letter.figures.last).collect();
        if compared.is_empty() {
            compared.insert(self.index(self.earlier.last().map_or(self.billed(), |record| record.version)));
        }
        let after: Vec<u32> = self.earlier.iter().map(|record| record.number).collect();
        ComparedVersions {
            old: compared.into_iter().map(|index| self.versions[index].version.name()).collect(),
            new: self.target().0.name(),
            from: self.days.0,
            to: self.days.1,
            after: Some(after).filter(|after| !after.is_empty()),
        }
        .into()
    }
}

/// The versions that were valid before `target`, which must be the same on all these days.
fn valid_throughout(archive: &Archive, target: &Version, first: Date, last: Date) -> Outcome<Vec<Pin>> {
    let valid_on = |day: Date| -> Result<Vec<Pin>, Diagnostic> {
        Ok(archive.valid_before(target, day)?.iter().map(Version::pin).collect())
    };
    let valid = valid_on(first)?;
    let all = archive.versions(&target.manifest.tariff)?;
    let edges =
        all.iter().flat_map(|version| [Some(version.manifest.from), version.manifest.to.map(day_after)]);
    for cut in edges.flatten().filter(|day| first < *day && *day <= last).collect::<BTreeSet<Date>>() {
        if valid_on(cut)? != valid {
            let fault = Diagnostic::error(OtherSheetsBefore { cut });
            return Err(fault.hint(SettleApart { last: day_before(cut), first: cut }).into());
        }
    }
    if valid.is_empty() {
        return Err(Diagnostic::error(NoSheetBefore { day: first }).hint(GiveTime {}).into());
    }
    Ok(valid)
}
