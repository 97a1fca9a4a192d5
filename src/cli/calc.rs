//! `calc`: the prices of one period.

use rust_decimal::Decimal;

use super::output::{Terminal, columns, print, print_json, row};
use super::tariffs::Question;
use crate::calc::PriceList;
use crate::diagnostic::Outcome;
use crate::document::labels;
use crate::export::{prices_csv, prices_json};
use crate::message::messages;
use crate::number::DecimalMark;
use crate::project::{Project, heading};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
}

/// Print the net and gross prices of a period
/// de: Die Netto- und Bruttopreise eines Preiszeitraums zeigen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  preisblatt calc tariffs/musterstadt.toml --on 2026-01-01 --format json")]
pub struct Calc {
    #[command(flatten)]
    question: Question,
    /// How to print the result
    /// de: Die Form der Ausgabe
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

impl Calc {
    pub fn run(self, project: &Project, terminal: &Terminal) -> Outcome<()> {
        let tariff = project.open(&self.question.file, self.question.on.on)?;
        let list = Project::prices(&tariff, &self.question.asked())?;
        match self.format {
            Format::Table => {
                print(format!("{}\n\n{}", terminal.word(heading(&list)), table(&list, terminal)))
            }
            Format::Json => print_json(&prices_json(&list)),
            Format::Csv => print(prices_csv(&list, DecimalMark::Point)),
        }
    }
}

fn table(list: &PriceList, terminal: &Terminal) -> String {
    let percent = |rate: Decimal| format!("{} %", terminal.show(&rate));
    let mut rows = vec![terminal.cells(PriceColumns {})];
    for price in list.prices() {
        for row in &price.rows {
            let (label, unit) = (labels::full(list.tariff, price, row), terminal.show(&row.unit));
            if let Some(quote) = list.quote(&row.id) {
                let (net, gross) = (terminal.show(&quote.net.decimal), terminal.show(&quote.gross));
                rows.push(row![row.id, net, gross, percent(quote.vat), unit, label]);
                if let Some((net, gross)) = quote.in_full {
                    let note = terminal.word(ClausesFullResult {});
                    rows.push(row![
                        "",
                        terminal.show(&net),
                        terminal.show(&gross),
                        percent(quote.vat),
                        unit,
                        note
                    ]);
                }
            } else if let Some(curve) = list.curve(&row.id) {
                let varies = terminal.word(PriceVaries {});
                rows.push(row![row.id, varies, varies, percent(curve.vat), unit, label]);
            }
        }
    }
    columns("lrrrll", &rows)
}

messages! {
    PriceColumns {} {
        en: "price|net|gross|VAT|unit|label";
        de: "Preis|netto|brutto|USt.|Einheit|Bezeichnung";
    }
    ClausesFullResult {} {
        en: "(the clause's full result)";
        de: "(Ergebnis der Klausel ohne Verzicht)";
    }
    PriceVaries {} {
        en: "varies";
        de: "variabel";
    }
}
