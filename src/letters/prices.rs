//! Letters about new prices, as a run sees them.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::faults::faults;
use super::{LetterKind, Planned};
use crate::cost::Customer;
use crate::customers::{Fault, Field, Record};
use crate::document::{Contract, Effect, Letter, PriceLetters, Recipient};
use crate::message::{Figure, Message, messages};
use crate::number::{exact, fixed, whole};

const LARGEST_LISTED: usize = 5;

impl LetterKind for PriceLetters<'_> {
    type Figures = Effect;

    const COLUMNS: &'static [&'static str] =
        &["old_net", "old_gross", "new_net", "new_gross", "new_instalment"];

    fn compose(
        &self,
        record: Record,
        recipient: &Recipient,
        customer: &Customer,
    ) -> Result<Option<(Letter, Effect)>, Vec<Fault>> {
        if !self.concerns(record.supply().map_err(|fault| vec![fault])?) {
            return Ok(None);
        }
        let contract = contract(record).map_err(|fault| vec![fault])?;
        self.letter(recipient, customer, contract).map(Some).map_err(|report| faults(record, report))
    }

    fn doubt(&self, record: Record, effect: &Effect) -> Option<Fault> {
        record.doubt_cost(effect.old.or(effect.new)?.gross, effect.instalments_a_year)
    }

    fn cells(Effect { old, new, instalment, .. }: &Effect) -> Vec<Option<Decimal>> {
        let [old_net, new_net] = [old, new].map(|cost| cost.map(|cost| cost.net));
        let [old_gross, new_gross] = [old, new].map(|cost| cost.map(|cost| cost.gross));
        vec![old_net, old_gross, new_net, new_gross, *instalment]
    }

    fn summary(&self, letters: &[Planned<Effect>]) -> Vec<Message> {
        let mut compared: Vec<Compared> = letters.iter().filter_map(Compared::of).collect();
        let moving =
            |order: Ordering| compared.iter().filter(|each| each.new.cmp(&each.old) == order).count();
        let without_cost = letters.iter().filter(|letter| letter.figures.new.is_none()).count();
        let without_quantity = letters.iter().filter(|letter| letter.figures.lacks_quantity).count();
        let counts = LetterCounts {
            letters: letters.len(),
            rise: moving(Ordering::Greater),
            fall: moving(Ordering::Less),
            stay: moving(Ordering::Equal),
            first: letters.len() - compared.len() - without_cost,
            without_quantity,
        };
        let mut lines: Vec<Message> = vec![counts.into()];
        if without_cost > without_quantity {
            lines.push(WithoutAnnualCost { count: without_cost - without_quantity }.into());
        }
        if !compared.is_empty() {
            let total =
                step(compared.iter().map(|each| each.old).sum(), compared.iter().map(|each| each.new).sum());
            lines.push(TotalEffect { step: total }.into());
        }
        compared.retain(|each| each.new > each.old);
        compared.sort_by_key(|each| each.old - each.new);
        if !compared.is_empty() {
            lines.push(LargestRises {}.into());
        }
        for Compared { id, old, new } in compared.into_iter().take(LARGEST_LISTED) {
            lines.push(OneRise { id, step: step(old, new) }.into());
        }
        lines
    }
}

fn contract(record: Record) -> Result<Contract, Fault> {
    let times = record.text(&Field::InstalmentsAYear);
    let instalments_a_year = match times.parse() {
        _ if times.is_empty() => None,
        Ok(times @ 1..=12) => Some(times),
        _ => {
            return Err(Fault::new(
                Field::InstalmentsAYear,
                NoNumberOfInstalments { text: times.to_owned() },
            ));
        }
    };
    Ok(Contract {
        instalment: instalment(record, Field::Instalment)?,
        new_instalment: instalment(record, Field::NewInstalment)?,
        instalment_from: record.day(&Field::InstalmentFrom)?,
        instalments_a_year,
        supply: record.supply()?,
    })
}

/// Billing systems write 0 where there is none.
fn instalment(record: Record, field: Field) -> Result<Option<Decimal>, Fault> {
    match record.amount(&field, Some("EUR"))?.filter(|amount| !amount.is_zero()) {
        Some(amount) if amount.normalize().scale() > 2 => Err(Fault::new(field, NotEurosAndCents { amount })),
        amount => Ok(amount),
    }
}

/// One letter's gross annual cost.
struct Compared {
    id: String,
    old: Decimal,
    new: Decimal,
}

impl Compared {
    fn of(letter: &Planned<Effect>) -> Option<Self> {
        let id = match letter.contract.as_ref().filter(|contract| **contract != letter.id) {
            Some(contract) => format!("{}/{contract}", letter.id),
            None => letter.id.clone(),
        };
        Some(Self { id, old: letter.figures.old?.gross, new: letter.figures.new?.gross })
    }
}

fn step(old: Decimal, new: Decimal) -> Message {
    let percent = (!old.is_zero()).then(|| Figure(fixed(&(exact(new - old) * whole(100) / exact(old)), 1)));
    CostStep { old, new, difference: Figure(format!("{:+}", new - old)), percent }.into()
}

messages! {
    LetterCounts { letters: usize, rise: usize, fall: usize, stay: usize, first: usize, without_quantity: usize } {
        en: "{letters} {}: {rise} rise, {fall} fall, {stay} stay, {first} have no earlier cost, \
            {without_quantity} lack a quantity", letters.plural("letter", "letters");
        de: "{letters} {}: {rise} teurer, {fall} günstiger, {stay} unverändert, {first} ohne frühere Kosten, \
            {without_quantity} ohne Menge", letters.plural("Brief", "Briefe");
    }
    WithoutAnnualCost { count: usize } {
        en: "without an annual cost, since the supply ends early or nothing is due by the year: {count}";
        de: "Ohne Jahreskosten, weil die Belieferung früher endet oder jährlich nichts zu zahlen ist: {count}";
    }
    TotalEffect { step: Message } {
        en: "total effect, gross a year: {step}";
        de: "Alle zusammen, brutto im Jahr: {step}";
    }
    LargestRises {} {
        en: "largest rises:";
        de: "Die größten Erhöhungen:";
    }
    OneRise { id: String, step: Message } {
        en: "  {id}: {step}";
        de: "  {id}: {step}";
    }
    CostStep { old: Decimal, new: Decimal, difference: Figure, percent: Option<Figure> } {
        en: "{old} -> {new} EUR ({difference}{})", percent.between(", ", " %");
        de: "von {old} auf {new} € ({difference} €{})", percent.between("; ", " %");
    }
    NotEurosAndCents { amount: Decimal } {
        en: "{amount} is no amount in euros and cents";
        de: "{amount} ist kein Betrag in Euro und Cent";
    }
    NoNumberOfInstalments { text: String } {
        en: "`{text}` is no number of instalments from 1 to 12";
        de: "`{text}` ist keine Zahl von Abschlägen zwischen 1 und 12";
    }
}
