//! Prices that stay below their clause, beside what the clause gives in full.

use super::Draft;
use crate::calc::{Origin, Subject};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::{Sheet, german, labels};

pub fn applied(sheet: &Sheet) -> Draft {
    let waived: Vec<_> = sheet.list.quotes.iter().filter_map(|quote| Some((quote, quote.in_full?))).collect();
    if waived.is_empty() {
        return Draft::default().body(Vec::new());
    }
    let mut table = Table::new(
        "Berechneter Preis und Ergebnis der Klausel",
        vec![
            Column::new("Preis", Role::Wide),
            Column::new("Einheit", Role::Text),
            Column::number("laut Klausel").with("netto"),
            Column::number("laut Klausel").with("brutto"),
            Column::number("Sie zahlen").with("netto"),
            Column::number("Sie zahlen").with("brutto"),
        ],
    );
    for (quote, (net, gross)) in &waived {
        table.push(
            RowStyle::Plain,
            vec![
                Cell::new(labels::full(sheet.tariff, quote.price, quote.row)),
                Cell::new(german::price_unit(quote.price, &quote.row.unit)),
                Cell::new(german::decimal(*net)),
                Cell::new(german::decimal(*gross)),
                Cell::new(german::decimal(quote.net.decimal)),
                Cell::bold(german::decimal(quote.gross)),
            ],
        );
    }
    let mut body = sheet.writer.blocks(sheet.entry().and_then(|entry| entry.reason.as_ref()));
    let held: Vec<_> = (sheet.list.inputs().into_iter())
        .filter_map(|input| match (&input.term.origin, input.term.subject) {
            (Origin::Held(earlier), Subject::Value(value)) if !input.symbol.previous => {
                Some((&value.label, earlier.date))
            }
            _ => None,
        })
        .collect();
    if let Some((_, date)) = held.first() {
        let names = german::list(held.iter().map(|(label, _)| label), "und");
        body.push(Block::paragraph(format!(
            "Auf dem Stand der Preisanpassung vom {} belassen wir: {names}.",
            german::date(*date)
        )));
    }
    body.push(table.finish());
    if waived.iter().any(|(quote, (net, _))| quote.net.decimal > *net) {
        return Draft::new("Abweichung von der Preisänderungsklausel").body(body);
    }
    body.push(Block::paragraph(
        "Wir behalten uns vor, die Klausel bei einer späteren Anpassung voll auszuschöpfen.",
    ));
    Draft::new("Weniger, als die Klausel ergibt").body(body)
}
