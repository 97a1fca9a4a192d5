//! Prices against the period before.

use super::Draft;
use crate::calc::Quote;
use crate::document::model::{Cell, Column, Role, RowStyle, Table};
use crate::document::{Sheet, german, labels};

pub fn changes(sheet: &Sheet) -> Draft {
    let draft = Draft::new("Was sich ändert");
    let Some(previous) = &sheet.previous else { return draft.body(Vec::new()) };
    let mut table = Table::new(
        "Änderung der Nettopreise",
        vec![
            Column::new("Preis", Role::Wide),
            Column::new("Einheit", Role::Text),
            Column::number("bisher").with("netto"),
            Column::number("neu").with("netto"),
            Column::number("Differenz"),
            Column::new("Änderung", Role::Text),
        ],
    );
    let compared: Vec<(&Quote, german::Change)> =
        sheet.list.quotes.iter().filter_map(|quote| Some((quote, sheet.net_change(quote)?))).collect();
    for rows in compared.chunk_by(|(a, _), (b, _)| a.price.name == b.price.name) {
        let price = rows[0].0.price;
        if price.rows[0].key().is_some() {
            table.push(RowStyle::Group, vec![Cell::new(&price.label)]);
        }
        for (quote, change) in rows {
            let label = labels::row(sheet.tariff, price, quote.row);
            table.push(
                if label.is_some() { RowStyle::Member } else { RowStyle::Plain },
                vec![
                    Cell::new(label.as_ref().unwrap_or(&price.label)),
                    Cell::new(german::price_unit(price, &quote.row.unit)),
                    Cell::new(german::decimal(change.old)),
                    Cell::bold(german::decimal(change.new)),
                    Cell::new(german::signed(change.difference())),
                    Cell::new(change.brief()),
                ],
            );
        }
    }
    let begun: Vec<&Quote> = sheet.list.quotes.iter().filter(|quote| sheet.is_new(quote)).collect();
    for (quote, has_begun) in
        begun.iter().map(|quote| (*quote, true)).chain(sheet.ended().into_iter().map(|quote| (quote, false)))
    {
        let net = german::decimal(quote.net.decimal);
        let (old, new, word) =
            if has_begun { ("–".into(), net, "kommt hinzu") } else { (net, "–".into(), "entfällt") };
        let label = Cell::new(labels::full(sheet.tariff, quote.price, quote.row));
        let unit = Cell::new(german::price_unit(quote.price, &quote.row.unit));
        table.push(
            RowStyle::Plain,
            vec![label, unit, Cell::new(old), Cell::bold(new), Cell::default(), Cell::new(word)],
        );
    }
    if compared.len() + begun.len() < sheet.list.quotes.len() + sheet.list.curves.len() {
        table.notes.push("Für die übrigen Preise liegt kein Vergleichswert vor.".into());
    }
    if previous.vat != sheet.list.vat {
        table.notes.push(
            format!(
                "Außerdem ändert sich die Umsatzsteuer von {} auf {}.",
                german::rate(previous.vat),
                german::rate(sheet.list.vat)
            )
            .into(),
        );
    }
    let opening = format!(
        "Wir vergleichen mit den Preisen, die {} galten.",
        german::from_to(previous.from, previous.to)
    );
    draft.opening(opening).body(if table.rows.is_empty() { Vec::new() } else { vec![table.finish()] })
}
