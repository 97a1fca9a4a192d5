//! The letter that settles a corrected price with one customer.

use indexmap::IndexMap;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::json;

use super::facts::Facts;
use super::letter::{Letter, Recipient, Stationery};
use super::model::{Block, Cell, Column, Role, RowStyle, Table};
use super::text::Text;
use super::{german, labels};
use crate::calc::Calculator;
use crate::cost::{Basis, Cost, Customer, Stretch, cents, within};
use crate::diagnostic::Outcome;
use crate::number::{exact, percent};
use crate::tariff::Tariff;

pub struct CorrectionLetters<'t> {
    facts: Facts<'t>,
    stationery: Stationery<'t>,
    pub terms: Terms<'t>,
}

/// What is corrected, and how it is settled.
pub struct Terms<'t> {
    /// The affected time at the wrong prices and at the right ones.
    pub old: Vec<Stretch<'t>>,
    pub new: Vec<Stretch<'t>>,
    pub reason: String,
    pub waives_charges: bool,
}

#[derive(Clone, Debug)]
pub struct Settlement {
    pub from: Date,
    pub to: Date,
    pub old_net: Decimal,
    pub new_net: Decimal,
    /// One for each VAT rate. A credit is negative.
    pub parts: Vec<SettledPart>,
    pub is_waived: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct SettledPart {
    pub rate: Decimal,
    pub net: Decimal,
    pub vat: Decimal,
}

impl Settlement {
    fn gross(&self) -> Decimal {
        self.parts.iter().map(|part| part.net + part.vat).sum()
    }

    pub fn due(&self) -> Decimal {
        if self.is_waived { Decimal::new(0, 2) } else { self.gross() }
    }

    pub fn waived(&self) -> Decimal {
        if self.is_waived { self.gross() } else { Decimal::new(0, 2) }
    }
}

impl<'t> CorrectionLetters<'t> {
    /// `calculator` is that of the corrected version.
    pub fn new(
        calculator: &Calculator<'t>,
        on: Date,
        date: Date,
        has_enclosure: bool,
        terms: Terms<'t>,
    ) -> Outcome<Self> {
        let facts = Facts::new(calculator, on)?;
        Ok(Self { stationery: Stationery::new(&facts, date, has_enclosure)?, facts, terms })
    }

    /// `None` for a customer whose amount stays the same. The customer's consumption is that of the affected time.
    pub fn letter(
        &self,
        recipient: &Recipient,
        customer: &Customer,
        first: Option<Date>,
        last: Option<Date>,
    ) -> Outcome<Option<(Letter, Settlement)>> {
        let [old_time, new_time] =
            [&self.terms.old, &self.terms.new].map(|stretches| within(stretches, first, last));
        let (Some(start), Some(end)) = (new_time.first(), new_time.last()) else { return Ok(None) };
        let tariff = self.facts.tariff;
        let (old, new) = (
            Cost::of_stretches(tariff, &old_time, customer)?,
            Cost::of_stretches(tariff, &new_time, customer)?,
        );
        let mut by_rate: IndexMap<Decimal, Decimal> = IndexMap::new();
        for (rate, net) in new
            .taxes
            .iter()
            .map(|tax| (tax.rate, tax.net))
            .chain(old.taxes.iter().map(|tax| (tax.rate, -tax.net)))
        {
            *by_rate.entry(rate).or_default() += net;
        }
        by_rate.retain(|_, net| !net.is_zero());
        let parts = by_rate
            .into_iter()
            .map(|(rate, net)| Ok(SettledPart { rate, net, vat: cents(&(exact(net) * percent(rate)))? }));
        let parts = parts.collect::<Outcome<Vec<_>>>()?;
        let mut settlement = Settlement {
            from: start.from,
            to: end.to,
            old_net: old.net,
            new_net: new.net,
            parts,
            is_waived: false,
        };
        let gross = settlement.gross();
        if gross.is_zero() {
            return Ok(None);
        }
        settlement.is_waived = self.terms.waives_charges && gross > Decimal::ZERO;

        let (time, amount) =
            (german::from_to(settlement.from, Some(settlement.to)), german::euros(gross.abs()));
        let (outcome, next) = match gross > Decimal::ZERO {
            false => (
                Text::from(format!("Sie erhalten eine Gutschrift von {amount}.")).bold(),
                "Wir verrechnen den Betrag mit Ihrer nächsten Abrechnung.",
            ),
            true if settlement.is_waived => (
                Text::from(format!("Daraus ergäbe sich eine Nachzahlung von {amount}. "))
                    .and(Text::from("Darauf verzichten wir.").bold()),
                "Sie müssen nichts tun.",
            ),
            true => (
                Text::from(format!("Daraus ergibt sich eine Nachzahlung von {amount}.")).bold(),
                "Der Betrag erscheint in Ihrer nächsten Abrechnung.",
            ),
        };
        let blocks = vec![
            Block::paragraph(
                Text::from(format!("wir haben Ihre Preise für die Zeit {time} berichtigt. "))
                    .and(outcome)
                    .and(format!(" {next}")),
            ),
            Block::paragraph(Text::from("Der Grund: ").bold().and(&self.terms.reason)),
            table(tariff, customer, [&old, &new], &settlement),
            self.stationery.questions(),
        ];
        let data = Stationery::customer_data(
            recipient,
            json!({ "settlement": { "gross": german::euros(gross), "waived": settlement.is_waived } }),
        );
        let subject = format!("{}: Berichtigung Ihrer Preise {time}", tariff.title);
        Ok(Some((self.stationery.letter(recipient, subject, blocks, data), settlement)))
    }
}

/// One price or discount, as billed and as corrected.
struct Position<'t> {
    label: &'t str,
    nets: [Decimal; 2],
    prices: [indexmap::IndexSet<String>; 2],
}

fn table(tariff: &Tariff, customer: &Customer, costs: [&Cost; 2], settlement: &Settlement) -> Block {
    let mut table = Table::new(
        "Berichtigte Beträge",
        vec![
            Column::new("Position", Role::Wide),
            Column::number("bisher").with("€ netto"),
            Column::number("berichtigt").with("€ netto"),
            Column::number("Differenz").with("€"),
        ],
    );
    let mut positions: IndexMap<&str, Position> = IndexMap::new();
    for (side, line) in
        costs.iter().enumerate().flat_map(|(side, cost)| cost.lines.iter().map(move |line| (side, line)))
    {
        let position = positions.entry(line.id).or_insert(Position {
            label: line.label,
            nets: [Decimal::new(0, 2); 2],
            prices: Default::default(),
        });
        position.nets[side] += line.net;
        if let Basis::Price { price, slices, .. } = &line.basis {
            position.prices[side].extend(slices.iter().map(|slice| {
                german::with_unit(
                    german::decimal(slice.unit_price),
                    german::price_unit(price, &slice.row.unit),
                )
            }));
        }
    }
    for Position { label, nets: [old, new], prices } in
        positions.into_values().filter(|position| position.nets[0] != position.nets[1])
    {
        let [was, is] = prices.map(|prices| german::list(prices, "und"));
        let detail = (!was.is_empty() && !is.is_empty() && was != is).then(|| format!("{is} statt {was}"));
        table.push(
            RowStyle::Plain,
            vec![
                Cell::new(label).with(detail),
                Cell::new(german::decimal(old)),
                Cell::new(german::decimal(new)),
                Cell::new(german::signed(new - old)),
            ],
        );
    }
    let mut push = |style: RowStyle, label: String, amount: Decimal| {
        table.push(
            style,
            vec![Cell::new(label), Cell::default(), Cell::default(), Cell::new(german::signed(amount))],
        )
    };
    for part in &settlement.parts {
        push(
            RowStyle::Plain,
            format!("{} Umsatzsteuer auf {}", german::rate(part.rate), german::euros(part.net)),
            part.vat,
        );
    }
    let gross = settlement.gross();
    let total = if gross < Decimal::ZERO {
        "Ihre Gutschrift"
    } else if settlement.is_waived {
        "Erlassene Nachzahlung"
    } else {
        "Ihre Nachzahlung"
    };
    push(RowStyle::Total, total.into(), gross);
    let given = labels::customer_in_time(tariff, customer).join("; ");
    table.notes.extend(
        (!given.is_empty())
            .then(|| format!("Gerechnet mit {given}. Es gilt der Steuersatz der jeweiligen Zeit.").into()),
    );
    table.finish()
}
