//! The summary of a run, with its totals as large figures.

use serde_json::{Value as Json, json};

use crate::app::visit::Visit;
use crate::document::german;
use crate::letters::{CostStep, SettlementTotals, TotalEffect};
use crate::message::Message;

pub fn effect(visit: &Visit, summary: &[Message]) -> Json {
    let (wording, mut figures, mut lines) = (visit.wording(), Vec::new(), Vec::new());
    let mut add = |label: &str, text: String| figures.push(json!({ "label": label, "text": text }));
    for message in summary {
        if let Some(&CostStep { old, new, .. }) =
            message.get::<TotalEffect>().and_then(|total| total.step.get())
        {
            add("Jahreskosten bisher, brutto", german::euros(old));
            add("Jahreskosten neu, brutto", german::euros(new));
            add("Die Summe", german::Change { old, new }.brief());
        } else if let Some(&SettlementTotals { credits, charges, waived, .. }) = message.get() {
            add("Gutschriften, brutto", german::euros(credits));
            add("Nachzahlungen, brutto", german::euros(charges));
            add("Verzicht, brutto", german::euros(waived));
        } else {
            lines.push(wording.text(message));
        }
    }
    json!({ "figures": figures, "lines": lines })
}
