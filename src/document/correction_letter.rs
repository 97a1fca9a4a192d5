//! The letter that settles a corrected price with one customer.

use indexmap::{IndexMap, IndexSet};
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::json;

use super::customer::{Span, choices, reckoned_with};
use super::facts::Facts;
use super::figures::Figures;
use super::german;
use super::letter::{Letter, Recipient, Stationery};
use super::model::{Block, Cell, Column, Role, RowStyle, Table};
use super::text::Text;
use crate::calc::{Calculator, Subject};
use crate::cost::{Customer, Party, PositionChange, Settled, Settlement, Settling, Verdict};
use crate::customers::Supply;
use crate::diagnostic::Outcome;
use crate::tariff::Enclosure;

pub struct CorrectionLetters<'t> {
    stationery: Stationery<'t>,
    settling: Settling<'t>,
}

impl<'t> CorrectionLetters<'t> {
    /// `calculator` is that of the corrected version.
    pub fn new(
        calculator: &Calculator<'t>,
        on: Date,
        date: Date,
        enclosure: Enclosure,
        settling: Settling<'t>,
    ) -> Outcome<Self> {
        Ok(Self { stationery: Stationery::new(&Facts::new(calculator, on)?, date, enclosure)?, settling })
    }

    /// `None` for a customer whose amount stays the same.
    pub fn letter(
        &self,
        recipient: &Recipient,
        party: Party,
        customer: &Customer,
        supply: Supply,
    ) -> Outcome<Option<(Letter, Settlement)>> {
        let Some(settled) = self.settling.settle(party, customer, (supply.from, supply.to))? else {
            return Ok(None);
        };
        let figures = &settled.figures;
        let time = german::from_to(figures.from, Some(figures.to));
        let has_left = supply.to.is_some_and(|last| last < self.stationery.date);
        let opening = Text::from(match figures.entry.verdict {
            Verdict::Credit => {
                format!("wir haben Ihre Preise für die Zeit {time} zu Ihren Gunsten berichtigt. ")
            }
            _ => format!("wir haben Ihre Preise für die Zeit {time} berichtigt. "),
        });
        let mut blocks = vec![Block::paragraph(opening.and(outcome(figures, has_left)))];
        if !settled.reasons.is_empty() {
            let head = if settled.reasons.len() == 1 { "Der Grund: " } else { "Die Gründe: " };
            let reasons: Vec<String> = settled.reasons.iter().map(|reason| as_sentence(reason)).collect();
            blocks.push(Block::paragraph(Text::from(head).bold().and(reasons.join(" "))));
        }
        let mut sentences = values_now(&settled);
        sentences.extend(prices_now(&settled));
        if !sentences.is_empty() {
            blocks.push(Block::paragraph(sentences.join(" ")));
        }
        blocks.push(self.table(&settled, customer));
        blocks.push(self.stationery.questions());
        let is_waived = matches!(figures.entry.verdict, Verdict::Waived | Verdict::WaivedBefore);
        let data = json!({ "settlement": { "gross": german::euros(figures.gross()), "waived": is_waived } });
        let data = Stationery::customer_data(recipient, data);
        let subject = format!("{}: Berichtigung Ihrer Preise {time}", self.settling.names.title);
        Ok(Some((self.stationery.letter(recipient, subject, blocks, data), settled.figures)))
    }

    fn table(&self, settled: &Settled, customer: &Customer) -> Block {
        let columns = vec![
            Column::new("Position", Role::Wide),
            Column::number("bisher").with("€ netto"),
            Column::number("berichtigt").with("€ netto"),
            Column::number("Differenz").with("€"),
        ];
        let mut table = Table::new("Berichtigte Beträge", columns);
        for position in settled.changed_positions() {
            let figures = [
                german::decimal(position.old),
                german::decimal(position.new),
                german::signed(position.change),
            ];
            let label = Cell::new(position.label).with(unit_prices(&position));
            table.push(RowStyle::Plain, [label].into_iter().chain(figures.map(Cell::new)).collect());
        }
        let mut push = |style: RowStyle, label: String, amount: Decimal| {
            table.push(
                style,
                vec![Cell::new(label), Cell::default(), Cell::default(), Cell::new(german::signed(amount))],
            );
        };
        let entry = &settled.figures.entry;
        if !entry.unpaid.is_zero() {
            push(RowStyle::Plain, "Früher erlassen, von Ihnen nicht gezahlt".into(), entry.unpaid);
        }
        for part in &entry.parts {
            if let Some(rate) = part.rate {
                let label = format!("{} Umsatzsteuer auf {}", german::rate(rate), german::euros(part.net));
                push(RowStyle::Plain, label, part.vat);
            }
        }
        let total = match entry.verdict {
            Verdict::Credit => "Ihre Gutschrift",
            Verdict::Charge => "Ihre Nachzahlung",
            Verdict::Waived | Verdict::WaivedBefore => "Erlassene Nachzahlung",
            Verdict::Even => "Offener Betrag",
        };
        push(RowStyle::Total, total.into(), settled.figures.gross());
        let notes = self.notes(settled, customer);
        if !notes.is_empty() {
            table.notes.push(notes.join(" ").into());
        }
        table.finish()
    }

    fn notes(&self, settled: &Settled, customer: &Customer) -> Vec<String> {
        let tariff = self.settling.names;
        let mut notes = Vec::new();
        let span = if settled.share_of_year.is_some() { Span::Year } else { Span::TimeSettled };
        if let Some(quantities) = reckoned_with(tariff, customer, &settled.new, span) {
            notes.push(format!("Gerechnet haben wir mit {quantities}."));
        }
        let choices = choices(tariff, customer);
        if !choices.is_empty() {
            notes.push(format!("{}.", choices.join("; ")));
        }
        if let Some(share) = &settled.share_of_year {
            notes.push(format!(
                "Auf diese Zeit entfallen {} des Verbrauchs eines Jahres.",
                german::percent(share)
            ));
        }
        if settled.new.taxes.iter().filter(|tax| !tax.no_vat).count() > 1 {
            notes.push("Für jeden Teil gilt sein eigener Steuersatz.".into());
        }
        notes
    }
}

/// Someone who has left gets no next bill.
fn outcome(figures: &Settlement, has_left: bool) -> Text {
    let amount = german::euros(figures.gross().abs());
    let would_be = format!("Daraus ergäbe sich eine Nachzahlung von {amount}. ");
    match figures.entry.verdict {
        Verdict::Credit => Text::from(format!("Sie erhalten eine Gutschrift von {amount}.")).bold().and(if has_left {
            " Wir erstatten Ihnen den Betrag. Bitte nennen Sie uns dafür Ihre Bankverbindung, falls wir sie nicht \
                haben."
        } else {
            " Wir verrechnen den Betrag mit Ihrer nächsten Abrechnung."
        }),
        Verdict::Charge => {
            let next = if has_left {
                " Über den Betrag erhalten Sie eine Rechnung."
            } else {
                " Der Betrag erscheint in Ihrer nächsten Abrechnung."
            };
            let earlier = if figures.entry.keeps_waiver { " Unser früherer Verzicht bleibt bestehen." } else { "" };
            Text::from(format!("Daraus ergibt sich eine Nachzahlung von {amount}.")).bold().and(next).and(earlier)
        }
        Verdict::Waived => {
            Text::from(would_be).and(Text::from("Darauf verzichten wir.").bold()).and(" Sie müssen nichts tun.")
        }
        Verdict::WaivedBefore => Text::from(would_be)
            .and(Text::from("Darauf haben wir schon verzichtet.").bold())
            .and(" Sie müssen nichts tun."),
        Verdict::Even => {
            Text::from("Es bleibt bei dem Betrag, den wir Ihnen berechnet haben.").bold().and(" Sie müssen nichts tun.")
        }
    }
}

fn as_sentence(reason: &str) -> String {
    let reason = reason.trim();
    if reason.ends_with(['.', '!', '?', '“']) { reason.to_owned() } else { format!("{reason}.") }
}

fn unit_prices(position: &PositionChange) -> Option<String> {
    let [was, is] = [&position.old_slices, &position.new_slices].map(|slices| {
        let prices = slices.iter().map(|(price, slice)| {
            german::with_unit(german::decimal(slice.unit_price), german::price_unit(price, &slice.row.unit))
        });
        german::list(prices.collect::<IndexSet<String>>(), "und")
    });
    (!was.is_empty() && !is.is_empty() && was != is).then(|| format!("{is} statt {was}"))
}

fn values_now(settled: &Settled) -> Vec<String> {
    let mut sentences = Vec::new();
    for revised in settled.revised_values() {
        let old = Figures::fitting(settled.old_prices).show(revised.old);
        let new = Figures::fitting(settled.new_prices).show(revised.new);
        // On another base year or in another unit, the two figures cannot be set against each other.
        let unit = &revised.value.unit;
        let has_same_unit = matches!(revised.old.subject, Subject::Value(value) if value.unit == *unit);
        if old != new && has_same_unit && revised.old.index_base == revised.new.index_base {
            let [old, new] =
                [old, new].map(|figure| german::with_unit(figure, unit.as_deref().unwrap_or_default()));
            sentences.push(format!("Für „{}“ rechnen wir nun mit {new} statt {old}.", revised.value.label));
        }
    }
    sentences
}

/// The gross prices that the correction has moved, as they now stand.
fn prices_now(settled: &Settled) -> Option<String> {
    let corrected = settled.corrected_prices();
    let rates: IndexSet<Decimal> = corrected.iter().map(|(_, slice)| slice.vat).collect();
    let mut by_price: IndexMap<&str, IndexSet<String>> = IndexMap::new();
    for (price, slice) in &corrected {
        let mut figure =
            german::with_unit(german::decimal(slice.unit_gross), german::price_unit(price, &slice.row.unit));
        if rates.len() > 1 {
            figure += &format!(" (bei {} Umsatzsteuer)", german::rate(slice.vat));
        }
        by_price.entry(&price.label).or_default().insert(figure);
    }
    let prices: Vec<String> = by_price
        .into_iter()
        .map(|(label, figures)| format!("{label} {}", german::list(figures, "und")))
        .collect();
    let is_taxed = rates.iter().any(|rate| !rate.is_zero());
    let head =
        if is_taxed { "Mit Umsatzsteuer gilt für diese Zeit nun" } else { "Für diese Zeit gilt nun" };
    (!prices.is_empty()).then(|| format!("{head}: {}.", prices.join("; ")))
}
