//! `settlement.json` in a settlement's folder: who was in it. The archive must not know that.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::archive::SettlementRecord;
use crate::cost::{Contracts, Settlement};
use crate::files::{checksum, json_bytes};
use crate::letters::Planned;
use crate::letters::names::REGISTER;
use crate::project::Project;

#[derive(Serialize, Deserialize)]
pub struct Register {
    format: u32,
    number: u32,
    checksum: String,
    customers: Amounts,
}

/// What is due and what is waived, gross, by customer and then by contract. A list without contracts has `""`.
type Amounts = BTreeMap<String, BTreeMap<String, [String; 2]>>;

fn amounts(letters: &[Planned<Settlement>]) -> Amounts {
    let mut amounts = Amounts::new();
    for Planned { id, contract, figures, .. } in letters {
        let figures = [figures.due().to_string(), figures.entry.newly_waived.to_string()];
        amounts.entry(id.clone()).or_default().insert(contract.clone().unwrap_or_default(), figures);
    }
    amounts
}

pub fn checksum_of(letters: &[Planned<Settlement>]) -> String {
    checksum(&json_bytes(&amounts(letters)))
}

impl Register {
    pub fn new(record: &SettlementRecord, letters: &[Planned<Settlement>]) -> Self {
        Self {
            format: record.format,
            number: record.number,
            checksum: record.checksum.clone(),
            customers: amounts(letters),
        }
    }

    pub fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&std::fs::read(folder.join(REGISTER)).ok()?).ok()
    }

    pub fn file(&self) -> (&'static str, Vec<u8>) {
        (REGISTER, json_bytes(self))
    }

    pub fn is_of(&self, record: &SettlementRecord) -> bool {
        self.number == record.number && checksum(&json_bytes(&self.customers)) == record.checksum
    }

    pub fn agrees_with(&self, letters: &[Planned<Settlement>]) -> bool {
        let is_recorded = |id: &String, (contract, figures): (&String, &[String; 2])| {
            self.customers.get(id).and_then(|contracts| contracts.get(contract)) == Some(figures)
        };
        let amounts = amounts(letters);
        !amounts.is_empty()
            && amounts.iter().all(|(id, contracts)| contracts.iter().all(|each| is_recorded(id, each)))
    }

    pub fn into_contracts(self) -> Contracts {
        self.customers.into_iter().map(|(id, contracts)| (id, contracts.into_keys().collect())).collect()
    }
}

impl Project<'_> {
    /// `None` if its folder has been moved or deleted.
    pub(in crate::project::letters) fn register_of(&self, record: &SettlementRecord) -> Option<Register> {
        Register::read(&self.path(record.folder.as_ref()?)).filter(|register| register.is_of(record))
    }
}
