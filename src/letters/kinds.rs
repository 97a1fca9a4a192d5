//! The two kinds of letter, as a run sees them: new prices, and a correction.

use rust_decimal::Decimal;

use super::{Kind, Planned};
use crate::cost::{AboveLastTier, Customer};
use crate::customers::{Fault, Field, Record, Supply};
use crate::diagnostic::{Report, counted};
use crate::document::{Contract, Effect, Letter, PriceLetters, Recipient};
use crate::message::{Choice, Message, Remedy, messages};
use crate::number::{exact, fixed, whole};

const LARGEST_LISTED: usize = 5;

/// Each in the column that it is about, if it names one.
pub fn faults(record: Record, report: Report) -> Vec<Fault> {
    let mut faults = Vec::new();
    for diagnostic in report.iter() {
        let column = |name: &str| record.fields().find(|field| field.name() == name).cloned();
        let asked_for = diagnostic.hints.iter().find_map(|hint| match hint.message.remedy() {
            Some(Remedy::Choose(Choice::Figure { name })) => Some(name),
            _ => None,
        });
        let Fault { field, cause } = match asked_for {
            // The hint speaks of the command line, but here the figure belongs into the list.
            Some(name) => Fault { field: column(&name), cause: diagnostic.message.clone() },
            None => {
                let above_tiers = diagnostic.message.get::<AboveLastTier>();
                Fault::from_diagnostic(above_tiers.and_then(|fault| column(&fault.quantity)), diagnostic)
            }
        };
        let cause = match diagnostic.places.first() {
            Some((place, _)) => CauseInTariff { cause, place: place.to_string() }.into(),
            None => cause,
        };
        faults.push(Fault { field, cause });
    }
    faults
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
            return Err(vec![Fault::new(Field::Instalment, NotEurosAndCents { amount })]);
        }
        self.letter(recipient, customer, Contract { instalment, supply_from })
            .map(Some)
            .map_err(|report| faults(record, report))
    }

    fn doubt(&self, record: Record, effect: &Effect) -> Option<Fault> {
        let count = record.text(&Field::InstalmentsAYear).parse().unwrap_or(12);
        record.doubt_cost(effect.old.or(effect.new)?.1, count)
    }

    fn cells(effect: &Effect) -> Vec<Option<Decimal>> {
        let both =
            |totals: Option<(Decimal, Decimal)>| [totals.map(|(net, _)| net), totals.map(|(_, gross)| gross)];
        [&both(effect.old)[..], &both(effect.new), &[effect.instalment]].concat()
    }

    fn summary(&self, letters: &[Planned<Effect>]) -> Vec<Message> {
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
        lines.into_iter().map(Message::from).collect()
    }
}

messages! {
    CauseInTariff { cause: Message, place: String } {
        en: "{cause} ({place})";
        de: "{cause} ({place})";
    }
    NotEurosAndCents { amount: Decimal } {
        en: "{amount} is no amount in euros and cents";
        de: "{amount} ist kein Betrag in Euro und Cent";
    }
}
