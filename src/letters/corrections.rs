//! Correction letters, as a run sees them.

use std::collections::HashSet;

use rust_decimal::Decimal;

use super::faults::faults;
use super::names::BILLING;
use super::{LetterKind, Planned};
use crate::cost::{Customer, Party, Settlement, Totals};
use crate::customers::{Fault, Record};
use crate::document::{CorrectionLetters, Letter, Recipient};
use crate::files::table::write_csv;
use crate::message::{Message, messages};

impl LetterKind for CorrectionLetters<'_> {
    type Figures = Settlement;

    const COLUMNS: &'static [&'static str] = &["old_net", "new_net", "due_gross", "waived_gross"];

    fn compose(
        &self,
        record: Record,
        recipient: &Recipient,
        customer: &Customer,
    ) -> Result<Option<(Letter, Settlement)>, Vec<Fault>> {
        let supply = record.supply().map_err(|fault| vec![fault])?;
        let party = Party { id: recipient.id, contract: record.contract_number() };
        self.letter(recipient, party, customer, supply).map_err(|report| faults(record, report))
    }

    fn cells(settlement: &Settlement) -> Vec<Option<Decimal>> {
        [settlement.old_net, settlement.new_net, settlement.due(), settlement.entry.newly_waived]
            .map(Some)
            .to_vec()
    }

    fn files(&self, letters: &[Planned<Settlement>]) -> Vec<(&'static str, String)> {
        let mut rows =
            vec![["id", "from", "to", "vat_rate", "net", "vat", "gross"].map(String::from).to_vec()];
        // The released columns stay as they are unless a customer's number is not enough.
        let mut ids = HashSet::new();
        let names_contracts = !letters.iter().all(|letter| ids.insert(&letter.id));
        if names_contracts {
            rows[0].push("contract".into());
        }
        for Planned { id, contract, figures, .. } in
            letters.iter().filter(|letter| letter.figures.is_billed())
        {
            for part in &figures.entry.parts {
                let rate = part.rate.map(|rate| rate.to_string()).unwrap_or_default();
                let mut row = vec![id.clone(), figures.from.to_string(), figures.to.to_string(), rate];
                row.extend([part.net, part.vat, part.net + part.vat].map(|amount| amount.to_string()));
                if names_contracts {
                    row.push(contract.clone().unwrap_or_default());
                }
                rows.push(row);
            }
        }
        vec![(BILLING, write_csv(rows, b','))]
    }

    fn summary(&self, letters: &[Planned<Settlement>]) -> Vec<Message> {
        let Totals { credits, charges, waived } = Totals::of(letters.iter().map(|letter| &letter.figures));
        vec![SettlementTotals { letters: letters.len(), credits, charges, waived }.into()]
    }
}

messages! {
    SettlementTotals { letters: usize, credits: Decimal, charges: Decimal, waived: Decimal } {
        en: "{letters} {}, gross: credits {credits} EUR, additional charges {charges} EUR, waived {waived} EUR",
            letters.plural("letter", "letters");
        de: "{letters} {}, brutto: Gutschriften {credits} €, Nachzahlungen {charges} €, erlassen {waived} €",
            letters.plural("Brief", "Briefe");
    }
}
