//! What has been settled. A record says nothing of single customers, since the archive is uploaded and committed.

use std::path::PathBuf;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::layout::{FORMAT, SETTLEMENTS, read_json};
use super::{Archive, Pin};
use crate::diagnostic::Diagnostic;
use crate::files::{files_under, json_bytes, replace_together};
use crate::message::messages;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SettlementRecord {
    pub format: u32,
    /// Counts through all periods of the tariff.
    pub number: u32,
    /// That of its letters.
    pub date: Date,
    pub program: String,
    /// The version that invoices had used, where no earlier settlement covers a customer.
    pub billed: Pin,
    /// The user named it.
    pub is_billed_named: bool,
    pub version: Pin,
    pub from: Date,
    pub to: Date,
    pub waives_charges: bool,
    pub letters: usize,
    pub skipped_rows: usize,
    /// Gross euros.
    pub credits: String,
    pub charges: String,
    pub waived: String,
    /// Of its amounts, by which it is recognised when it is run again.
    pub checksum: String,
    /// Where its letters went, from the project's folder. `None` for a place outside it.
    pub folder: Option<String>,
    /// Settlements whose letters were never sent, and whose place this one takes.
    pub withdraws: Vec<u32>,
}

impl SettlementRecord {
    pub const FORMAT: u32 = FORMAT;
}

impl Archive {
    fn settlements_folder(&self, tariff: &str) -> PathBuf {
        self.root.join(tariff).join(SETTLEMENTS)
    }

    /// Oldest first, withdrawn ones included.
    pub fn settlements(&self, tariff: &str) -> Result<Vec<SettlementRecord>, Diagnostic> {
        let folder = self.settlements_folder(tariff);
        let mut records: Vec<SettlementRecord> = Vec::new();
        if folder.is_dir() {
            for (_, path) in files_under(&folder)?.iter().filter(|(name, _)| name.ends_with(".json")) {
                records.push(read_json(path)?);
            }
        }
        records.sort_by_key(|record| record.number);
        Ok(records)
    }

    /// Refused if another run has taken the number, since this one then started from a history that is out of date.
    pub fn record_settlement(&self, tariff: &str, record: &SettlementRecord) -> Result<(), Diagnostic> {
        let _lock = self.lock()?;
        let path = self.settlements_folder(tariff).join(format!("{}.json", record.number));
        if path.exists() {
            return Err(
                Diagnostic::error(SettledMeanwhile { number: record.number }).hint(DoNotSendAndRunAgain {})
            );
        }
        replace_together(&[(path, json_bytes(record))])
    }
}

messages! {
    SettledMeanwhile { number: u32 } {
        en: "another run has recorded settlement {number} meanwhile";
        de: "Ein anderer Lauf hat inzwischen Ausgleich {number} verzeichnet";
    }
    DoNotSendAndRunAgain {} {
        en: "do not send the letters of this run; run it again";
        de: "Versenden Sie die Briefe dieses Laufs nicht, sondern starten Sie ihn erneut.";
    }
}
