//! `cost`: what one customer pays.

use jiff::civil::Date;

use super::output::{Format, Terminal, columns, print, print_json, row};
use super::tariffs::{Question, assignment, heading};
use crate::calendar::parse_date;
use crate::cost::{self, Basis, Slice};
use crate::diagnostic::Outcome;
use crate::export::cost_json;
use crate::number::abridged;
use crate::project::{CostRequest, Priced, Project};
use crate::tariff::{Price, Time};

/// Itemise a customer's cost, for a year or between two dates
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  preisblatt cost tariffs/musterstadt.toml energy=27000 power=15\n  \
    preisblatt cost tariffs/musterstadt.toml energy=27000 power=15 --from 2023-10-01 --to 2024-09-30")]
pub struct Cost {
    #[command(flatten)]
    question: Question,
    /// The customer's quantities and categories
    #[arg(value_name = "NAME=VALUE", value_parser = assignment)]
    customer: Vec<(String, String)>,
    /// The first day to bill. Consumption is then that of the whole time
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "to", conflicts_with_all = ["on", "set"])]
    from: Option<Date>,
    /// The last day to bill
    #[arg(long, value_name = "DATE", value_parser = parse_date, requires = "from")]
    to: Option<Date>,
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Cost {
    pub fn run(self, project: &Project, _: &Terminal) -> Outcome<()> {
        let tariff = project.open(&self.question.file, self.question.on.on.or(self.from))?;
        let request = CostRequest {
            question: self.question.asked(),
            customer: self.customer,
            time: self.from.zip(self.to),
        };
        let (priced, cost) = Project::cost(&tariff, &request)?;
        let title = match priced {
            Priced::Time { from, to } => format!("{}, from {from} to {to}", tariff.title),
            Priced::Year(list) => format!("A year at the prices of {}", heading(&list)),
        };
        match self.format {
            Format::Json => print_json(&cost_json(&cost)),
            Format::Table => print(format!("{title}\n\n{}", table(&cost))),
        }
    }
}

fn table(cost: &cost::Cost) -> String {
    let mut rows = Vec::new();
    let mut days = None;
    for line in &cost.lines {
        if let Some((from, to)) = line.days.filter(|_| std::mem::replace(&mut days, line.days) != line.days) {
            rows.push(row![format!("{from} to {to}")]);
        }
        match &line.basis {
            Basis::Discount { percent, of } => {
                rows.push(row![line.label, format!("{percent} % of {of}"), line.net])
            }
            Basis::Price { price, slices, raised_to_minimum: false } if slices.len() == 1 => {
                rows.push(row![
                    format!("{} ({})", line.label, slices[0].row.id),
                    product(price, &slices[0]),
                    line.net
                ]);
            }
            Basis::Price { price, slices, raised_to_minimum } => {
                rows.push(row![
                    line.label,
                    if *raised_to_minimum { "raised to the minimum" } else { "" },
                    line.net
                ]);
                rows.extend(slices.iter().map(|slice| {
                    row![
                        format!("  {}", slice.row.id),
                        format!("{} = {}", product(price, slice), abridged(&slice.amount, 4))
                    ]
                }));
            }
        }
    }
    rows.extend([row![""], row!["net", "", cost.net]]);
    rows.extend(cost.taxes.iter().map(|tax| row!["VAT", format!("{} % of {}", tax.rate, tax.net), tax.vat]));
    rows.push(row!["gross", "EUR", cost.gross]);
    columns("llr", &rows)
}

fn product(price: &Price, slice: &Slice) -> String {
    let unit = &slice.row.unit;
    let quantity = slice.quantity.as_ref().map(|quantity| {
        let blocks = price.started.map(|block| format!(" started {block}")).unwrap_or_default();
        format!("{}{blocks} {}", abridged(quantity, 4), unit.quantity.as_deref().unwrap_or_default())
            .trim_end()
            .to_owned()
    });
    let time = slice.time.as_ref().map(|time| {
        format!("{} {}", abridged(time, 4), if unit.time == Some(Time::Month) { "months" } else { "a" })
    });
    [quantity, time, Some(format!("{} {unit}", slice.unit_price))]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" × ")
}
