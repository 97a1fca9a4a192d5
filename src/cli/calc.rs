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
use crate::tariff::{Price, Row};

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
    let mut rows = vec![terminal.cells(PriceColumns {})];
    for price in list.prices() {
        for row in &price.rows {
            rows.extend(lines(list, price, row, terminal));
        }
    }
    columns("lrrrll", &rows)
}

fn lines(list: &PriceList, price: &Price, row: &Row, terminal: &Terminal) -> Vec<Vec<String>> {
    let (mut label, unit) = (labels::full(list.tariff, price, row), terminal.show(&row.unit));
    if price.once {
        label = terminal.word(ChargedOnce { label });
    }
    let vat = list
        .vat_of(row)
        .map_or_else(|| terminal.word(VatNone {}), |rate| format!("{} %", terminal.show(&rate)));
    let show = |figure: Decimal| terminal.show(&figure);
    let Some(quote) = list.quote(&row.id) else {
        let words = match list.text(&row.id) {
            Some(text) => text.to_owned(),
            None if list.knows(row) => terminal.word(PriceVaries {}),
            None => return Vec::new(),
        };
        return vec![row![row.id, words, words, vat, unit, label]];
    };
    let mut lines = vec![row![row.id, show(quote.net.decimal), show(quote.gross), vat, unit, label]];
    if let Some((net, gross)) = quote.in_full {
        lines.push(row!["", show(net), show(gross), vat, unit, terminal.word(ClausesFullResult {})]);
    }
    if let Some(breakdown) = &quote.components {
        let mut add =
            |amount: Decimal, label: String| lines.push(row!["", show(amount), "", "", unit, label]);
        for part in &breakdown.parts {
            add(part.amount, terminal.word(OfWhich { label: part.value.label.clone() }));
        }
        add(breakdown.sum, terminal.word(ComponentsInAll {}));
        add(breakdown.remainder, terminal.word(WhatRemains {}));
    }
    lines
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
    ChargedOnce { label: String } {
        en: "{label} (once)";
        de: "{label} (einmalig)";
    }
    VatNone {} {
        en: "none";
        de: "keine";
    }
    OfWhich { label: String } {
        en: "(of which {label})";
        de: "(darin {label})";
    }
    ComponentsInAll {} {
        en: "(all components)";
        de: "(alle Bestandteile)";
    }
    WhatRemains {} {
        en: "(the remainder)";
        de: "(übriger Anteil)";
    }
    PriceVaries {} {
        en: "varies";
        de: "variabel";
    }
}
