//! `cost`: what one customer pays.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::output::{Format, Terminal, columns, print, print_json, row};
use super::tariffs::{Question, assignment};
use crate::calendar::parse_date;
use crate::cost::{self, Basis, Line, Slice};
use crate::diagnostic::Outcome;
use crate::export::cost_json;
use crate::message::{Choice, Figure, Message, Remedy, messages};
use crate::number::{Exact, abridged};
use crate::project::{CostRequest, Priced, Project, heading};
use crate::tariff::{LimitKind, Price, Time, with_vat};

/// Itemise a customer's cost, for a year or between two dates
/// de: Die Kosten eines Kunden aufschlüsseln, für ein Jahr oder von Tag zu Tag
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  preisblatt cost tariffs/musterstadt.toml energy=27000 power=15\n  \
    preisblatt cost tariffs/musterstadt.toml energy=27000 power=15 --from 2023-10-01 --to 2024-09-30")]
pub struct Cost {
    #[command(flatten)]
    question: Question,
    /// The customer's quantities and categories
    /// de: Die Mengen und Merkmale des Kunden
    #[arg(value_name = "NAME=VALUE", value_parser = assignment)]
    customer: Vec<(String, String)>,
    /// The first day to bill. Consumption is then that of the whole time
    /// de: Der erste abgerechnete Tag. Der Verbrauch gilt dann für die ganze Zeit
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "to", conflicts_with_all = ["on", "set"])]
    from: Option<Date>,
    /// The last day to bill
    /// de: Der letzte abgerechnete Tag
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "from")]
    to: Option<Date>,
    /// Only the one-off charges, such as those for a connection
    /// de: Nur die einmaligen Entgelte, etwa für einen Anschluss
    #[arg(long)]
    once: bool,
    /// How to print the result
    /// de: Die Form der Ausgabe
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Cost {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let tariff = project.open(&self.question.file, self.question.on.on.or(self.from))?;
        let request = CostRequest {
            question: self.question.asked(),
            customer: self.customer,
            time: self.from.zip(self.to),
            once: self.once,
        };
        let (priced, cost) = Project::cost(&tariff, &request)?;
        project.warn_about_cost(&tariff, &cost);
        let title = match priced {
            Priced::Time { from, to } => terminal.word(CostOfTime { title: tariff.title.clone(), from, to }),
            Priced::Once(list) => terminal.word(CostOnce { period: heading(&list) }),
            Priced::Year(list) => terminal.word(CostOfYear { period: heading(&list) }),
        };
        let mut text = format!("{title}\n\n{}", table(&cost, terminal));
        if let Some(emissions) = &cost.emissions {
            let cost = emissions.cost.map(|(price, amount)| CostOfEmissions { price, amount }.into());
            text += &format!("\n\n{}", terminal.word(CostEmissions { kg: figure(&emissions.kg), cost }));
        }
        if !self.once && cost.lines.is_empty() && tariff.all_rows().any(|(price, _)| price.once) {
            text += &format!("\n\n{}", terminal.word(AskForOneOffCharges {}));
        }
        match self.format {
            Format::Json => print_json(&cost_json(&cost)),
            Format::Table => print(text),
        }
    }
}

fn table(cost: &cost::Cost, terminal: &Terminal) -> String {
    let mut rows = Vec::new();
    for stretch in cost.lines.chunk_by(|line, next| line.days == next.days) {
        if let Some((from, to)) = stretch[0].days {
            rows.push(row![terminal.word(CostStretch { from, to })]);
        }
        rows.extend(stretch.iter().flat_map(|line| line_rows(line, terminal)));
    }
    rows.push(row![""]);
    rows.push(row![terminal.word(CostNet {}), "", terminal.show(&cost.net)]);
    for tax in &cost.taxes {
        let basis = match tax.no_vat {
            true => terminal.word(NoVatOn { of: tax.net }),
            false => terminal.word(PercentOf { percent: tax.rate, of: tax.net }),
        };
        rows.push(row![terminal.word(CostVat {}), basis, terminal.show(&tax.vat)]);
    }
    rows.push(row![terminal.word(CostGross {}), "EUR", terminal.show(&cost.gross)]);
    columns("llr", &rows)
}

fn line_rows(line: &Line, terminal: &Terminal) -> Vec<Vec<String>> {
    let net = terminal.show(&line.net);
    match &line.basis {
        Basis::Exempt { above_kwh, .. } => {
            vec![row![line.label, terminal.word(NoLevyAbove { kwh: *above_kwh }), net]]
        }
        Basis::Limit { price, slices, of } => {
            let products: Vec<String> = slices.iter().map(|slice| product(price, slice, terminal)).collect();
            let (in_full, of) = (products.join(" + "), *of);
            let working = match price.limit.as_ref().map(|limit| limit.kind) {
                Some(LimitKind::Reduction) => terminal.word(ReducedAtMost { in_full, of }),
                _ => terminal.word(LimitLessCharged { in_full, of }),
            };
            vec![row![format!("{} ({})", line.label, line.id), working, net]]
        }
        Basis::Discount { percent, of } | Basis::Surcharge { percent, of } => {
            vec![row![line.label, terminal.word(PercentOf { percent: *percent, of: *of }), net]]
        }
        Basis::Price { price, slices, raised_to_minimum: false } if slices.len() == 1 => {
            vec![row![
                format!("{} ({})", line.label, slices[0].row.id),
                product(price, &slices[0], terminal),
                net
            ]]
        }
        Basis::Price { price, slices, raised_to_minimum } => {
            let note = if *raised_to_minimum { terminal.word(RaisedToMinimum {}) } else { String::new() };
            let mut rows = vec![row![line.label, note, net]];
            for slice in slices {
                let amount = terminal.show(&figure(&slice.amount));
                rows.push(row![
                    format!("  {}", slice.row.id),
                    format!("{} = {amount}", product(price, slice, terminal))
                ]);
            }
            rows
        }
    }
}

fn product(price: &Price, slice: &Slice, terminal: &Terminal) -> String {
    let unit = &slice.row.unit;
    let mut factors = Vec::new();
    if let Some(quantity) = &slice.quantity {
        let (amount, unit) = (figure(quantity), unit.quantity.clone());
        factors.push(match price.started {
            Some(block) => terminal.word(StartedBlocks { amount, block, unit }),
            None => terminal.word(CostQuantity { amount, unit }),
        });
    }
    if let Some(time) = &slice.time {
        factors.push(match unit.time {
            Some(Time::Month) => terminal.word(CostMonths { count: figure(time) }),
            Some(Time::Day) => terminal.word(CostDays { count: figure(time) }),
            _ => terminal.word(CostYears { count: figure(time) }),
        });
    }
    let unit_price = if slice.is_from_gross { slice.unit_gross } else { slice.unit_price };
    factors.push(format!("{} {}", terminal.show(&unit_price), terminal.show(unit)));
    let product = factors.join(" × ");
    if slice.is_from_gross && !slice.vat.is_zero() {
        return format!("{product} ÷ {}", terminal.show(&Figure(abridged(&with_vat(slice.vat), 8))));
    }
    product
}

fn figure(value: &Exact) -> Figure {
    Figure(abridged(value, 4))
}

messages! {
    CostOnce { period: Message } {
        en: "One-off charges at the prices of {period}";
        de: "Einmalige Entgelte zu diesen Preisen: {period}";
    }
    AskForOneOffCharges {} {
        en: "One-off charges are no part of this; --once gives them.";
        de: "Einmalige Entgelte sind darin nicht enthalten. Sie erhalten sie mit --once.";
        remedy: Remedy::Choose(Choice::Once);
    }
    CostEmissions { kg: Figure, cost: Option<Message> } {
        en: "This consumption emits {kg} kg of CO2.{}", cost.between(" ", "");
        de: "Dieser Verbrauch verursacht {kg} kg CO2.{}", cost.between(" ", "");
    }
    CostOfEmissions { price: Decimal, amount: Decimal } {
        en: "At {price} EUR/t that costs {amount} EUR net, which is not added to the prices.";
        de: "Zu {price} €/t kostet das {amount} € netto. Der Betrag kommt nicht zu den Preisen hinzu.";
    }
    NoVatOn { of: Decimal } {
        en: "none on {of}";
        de: "keine auf {of}";
    }
    NoLevyAbove { kwh: Decimal } {
        en: "not due above {kwh} kWh a year";
        de: "entfällt über {kwh} kWh im Jahr";
    }
    ReducedAtMost { in_full: String, of: Decimal } {
        en: "{in_full}, at most {of}";
        de: "{in_full}, höchstens {of}";
    }
    LimitLessCharged { in_full: String, of: Decimal } {
        en: "{in_full} − {of}";
        de: "{in_full} − {of}";
    }
    CostDays { count: Figure } {
        en: "{count} d";
        de: "{count} Tage";
    }
    CostOfTime { title: String, from: Date, to: Date } {
        en: "{title}, from {from} to {to}";
        de: "{title}, vom {from} bis zum {to}";
    }
    CostOfYear { period: Message } {
        en: "A year at the prices of {period}";
        de: "Kosten eines Jahres zu diesen Preisen: {period}";
    }
    CostStretch { from: Date, to: Date } {
        en: "{from} to {to}";
        de: "{from} bis {to}";
    }
    CostNet {} {
        en: "net";
        de: "netto";
    }
    CostVat {} {
        en: "VAT";
        de: "Umsatzsteuer";
    }
    CostGross {} {
        en: "gross";
        de: "brutto";
    }
    PercentOf { percent: Decimal, of: Decimal } {
        en: "{percent} % of {of}";
        de: "{percent} % von {of}";
    }
    RaisedToMinimum {} {
        en: "raised to the minimum";
        de: "auf den Mindestbetrag angehoben";
    }
    CostQuantity { amount: Figure, unit: Option<String> } {
        en: "{amount}{}", unit.between(" ", "");
        de: "{amount}{}", unit.between(" ", "");
    }
    StartedBlocks { amount: Figure, block: Decimal, unit: Option<String> } {
        en: "{amount} started {block}{}", unit.between(" ", "");
        de: "{amount} mal angefangene {block}{}", unit.between(" ", "");
    }
    CostMonths { count: Figure } {
        en: "{count} months";
        de: "{count} {}", count.plural("Monat", "Monate");
    }
    CostYears { count: Figure } {
        en: "{count} a";
        de: "{count} {}", count.plural("Jahr", "Jahre");
    }
}
