//! The two kinds of letter, as a run sees them: new prices, and a correction.

use rust_decimal::Decimal;

use super::{Kind, Planned};
use crate::cost::Customer;
use crate::customers::{Fault, Field, Record, Supply};
use crate::diagnostic::{Report, counted};
use crate::document::{Contract, CorrectionLetters, Effect, Letter, PriceLetters, Recipient, Settlement};
use crate::files::table::write_csv;
use crate::number::{exact, fixed, whole};

const LARGEST_LISTED: usize = 5;

fn faults(record: Record, report: Report) -> Vec<Fault> {
    let located = report.iter().map(|diagnostic| {
        let is_named = |field: &&Field| {
            matches!(field, Field::Quantity(_) | Field::Category(_))
                && diagnostic
                    .message
                    .word(crate::message::Language::English)
                    .contains(&format!("`{}`", field.name()))
        };
        let mut fault = Fault::from_diagnostic(record.fields().find(is_named).cloned(), diagnostic);
        // The hints for missing figures speak of the command line.
        if diagnostic
            .hints
            .iter()
            .any(|hint| hint.message.word(crate::message::Language::English).contains("=…"))
        {
            fault.cause = diagnostic.message.word(crate::message::Language::English);
        }
        fault.cause.extend(diagnostic.places.first().map(|(place, _)| format!(" ({place})")));
        fault
    });
    located.collect()
}

impl Kind for PriceLetters<'_> {
    type Figures = Effect;

    const COLUMNS: &'static [&'static str] =
        &["old_net", "old_gross", "new_net", "new_gross", "new_instalment"];

    fn compose(
        &self,
        record: Record,
        recipient: &Recipient,
        customer: &Customer,
    ) -> Result<Option<(Letter, Effect)>, Vec<Fault>> {
        let Supply { from: supply_from, to: supply_to } = record.supply().map_err(|fault| vec![fault])?;
        if !self.concerns(supply_from, supply_to) {
            return Ok(None);
        }
        let instalment = record
            .amount(&Field::Instalment, Some("EUR"))
            .map_err(|fault| vec![fault])?
            .filter(|amount| !amount.is_zero());
        if let Some(amount) = instalment.filter(|amount| amount.normalize().scale() > 2) {
            return Err(vec![Fault::new(
                Field::Instalment,
                format!("{amount} is no amount in euros and cents"),
            )]);
        }
        self.letter(recipient, customer, Contract { instalment, supply_from })
            .map(Some)
            .map_err(|report| faults(record, report))
    }

    fn cells(effect: &Effect) -> Vec<Option<Decimal>> {
        let both =
            |totals: Option<(Decimal, Decimal)>| [totals.map(|(net, _)| net), totals.map(|(_, gross)| gross)];
        [&both(effect.old)[..], &both(effect.new), &[effect.instalment]].concat()
    }

    fn summary(&self, letters: &[Planned<Effect>]) -> String {
        let mut compared: Vec<(&str, Decimal, Decimal)> = letters
            .iter()
            .filter_map(|letter| Some((letter.id.as_str(), letter.figures.old?.1, letter.figures.new?.1)))
            .collect();
        let step = |old: Decimal, new: Decimal| {
            let percent = (!old.is_zero())
                .then(|| format!(", {} %", fixed(&(exact(new - old) * whole(100) / exact(old)), 1)));
            format!("{old} -> {new} EUR ({:+}{})", new - old, percent.unwrap_or_default())
        };
        let count =
            |order: std::cmp::Ordering| compared.iter().filter(|(_, old, new)| new.cmp(old) == order).count();
        let without_cost = letters.iter().filter(|letter| letter.figures.new.is_none()).count();
        let mut lines = vec![format!(
            "{}: {} rise, {} fall, {} stay, {} have no earlier cost, {without_cost} lack a quantity",
            counted(letters.len(), "letter"),
            count(std::cmp::Ordering::Greater),
            count(std::cmp::Ordering::Less),
            count(std::cmp::Ordering::Equal),
            letters.len() - compared.len() - without_cost,
        )];
        let (old, new) = compared
            .iter()
            .fold((Decimal::ZERO, Decimal::ZERO), |(old, new), letter| (old + letter.1, new + letter.2));
        lines.extend(
            (!compared.is_empty()).then(|| format!("total effect, gross a year: {}", step(old, new))),
        );
        compared.retain(|(_, old, new)| new > old);
        compared.sort_by_key(|(_, old, new)| old - new);
        lines.extend((!compared.is_empty()).then(|| "largest rises:".to_owned()));
        lines.extend(
            compared.iter().take(LARGEST_LISTED).map(|&(id, old, new)| format!("  {id}: {}", step(old, new))),
        );
        lines.join("\n")
    }
}

impl Kind for CorrectionLetters<'_> {
    type Figures = Settlement;

    const COLUMNS: &'static [&'static str] = &["old_net", "new_net", "due_gross", "waived_gross"];

    fn compose(
        &self,
        record: Record,
        recipient: &Recipient,
        customer: &Customer,
    ) -> Result<Option<(Letter, Settlement)>, Vec<Fault>> {
        let Supply { from, to } = record.supply().map_err(|fault| vec![fault])?;
        self.letter(recipient, customer, from, to).map_err(|report| faults(record, report))
    }

    fn cells(settlement: &Settlement) -> Vec<Option<Decimal>> {
        [settlement.old_net, settlement.new_net, settlement.due(), settlement.waived()].map(Some).to_vec()
    }

    fn files(&self, letters: &[Planned<Settlement>]) -> Vec<(&'static str, String)> {
        let header = ["id", "from", "to", "vat_rate", "net", "vat", "gross"].map(String::from).to_vec();
        let rows = letters.iter().filter(|letter| !letter.figures.is_waived).flat_map(
            |Planned { id, figures, .. }| {
                figures.parts.iter().map(move |part| {
                    let amounts =
                        [part.rate, part.net, part.vat, part.net + part.vat].map(|amount| amount.to_string());
                    [id.clone(), figures.from.to_string(), figures.to.to_string()]
                        .into_iter()
                        .chain(amounts)
                        .collect()
                })
            },
        );
        vec![("billing.csv", write_csv([header].into_iter().chain(rows), b','))]
    }

    fn summary(&self, letters: &[Planned<Settlement>]) -> String {
        let total = |amount: &dyn Fn(&Settlement) -> Decimal| {
            letters.iter().fold(Decimal::new(0, 2), |sum, letter| sum + amount(&letter.figures))
        };
        let [credits, charges] = [Decimal::min, Decimal::max]
            .map(|side| total(&|settlement| side(settlement.due(), Decimal::ZERO)).abs());
        format!(
            "{}, gross: credits {credits:.2} EUR, additional charges {charges:.2} EUR, waived {:.2} EUR",
            counted(letters.len(), "letter"),
            total(&Settlement::waived)
        )
    }
}
