//! Prices against the period before. The price tables show old and new, so this adds only what they cannot.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use super::Draft;
use crate::calc::Quote;
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::{Sheet, german, labels};

pub fn changes(sheet: &Sheet) -> Draft {
    let draft = Draft::new("Was sich ändert");
    let Some(previous) = &sheet.previous else { return draft.body(Vec::new()) };
    let compared = sheet.list.quotes.iter().filter(|quote| sheet.net_change(quote).is_some()).count();
    let begun: Vec<&Quote> = sheet.list.quotes.iter().filter(|quote| sheet.is_new(quote)).collect();
    let ended = sheet.ended();
    if compared == 0 && begun.is_empty() && ended.is_empty() {
        return draft.body(Vec::new());
    }

    let time = german::from_to(previous.from, previous.to);
    let mut sentences = Vec::new();
    if sheet.has_net_changes() {
        sentences.push(format!("Wir vergleichen mit den Preisen, die {time} galten."));
    } else if compared > 0 {
        sentences.push(format!(
            "Die Nettopreise, die {time} galten, bleiben unverändert, soweit sie fortbestehen."
        ));
    }
    if !begun.is_empty() {
        let names =
            begun.iter().map(|quote| format!("„{}“", labels::full(sheet.tariff, quote.price, quote.row)));
        sentences.push(format!(
            "Neu hinzu {} {}.",
            if begun.len() == 1 { "kommt" } else { "kommen" },
            german::list(names, "und")
        ));
    }
    for quote in &ended {
        let label = labels::full(previous.tariff, quote.price, quote.row);
        let net = german::with_unit(
            german::decimal(quote.net.decimal),
            german::price_unit(quote.price, &quote.row.unit),
        );
        sentences.push(format!("„{label}“ entfällt (bisher {net} netto)."));
    }
    if compared + begun.len() < sheet.list.quotes.len() + sheet.list.curves.len() {
        sentences.push("Für die übrigen Preise liegt kein Vergleichswert vor.".into());
    }
    let remarks = sentences.join(" ");

    let mut body = Vec::new();
    let is_footnote = sheet.continues("changes", &["prices"]);
    body.push(if is_footnote { Block::note(remarks) } else { Block::paragraph(remarks) });
    if !sheet.prints("prices") && sheet.has_net_changes() {
        body.push(table(sheet));
    }
    body.extend(vat_changes(sheet).into_iter().map(Block::paragraph));
    if is_footnote { Draft::default().body(body) } else { draft.body(body) }
}

/// Only the rates that some price bears, and which prices those are unless it is all of them.
fn vat_changes(sheet: &Sheet) -> Vec<String> {
    let Some(previous) = &sheet.previous else { return Vec::new() };
    // A later change inside the period has its own column in the tables.
    let quotes = &sheet.by_vat[0].quotes;
    let mut by_rates: IndexMap<(Option<Decimal>, Option<Decimal>), Vec<&Quote>> = IndexMap::new();
    for quote in quotes {
        if let Some(before) = previous.quote(&quote.row.id) {
            by_rates
                .entry((previous.vat_of(before.row), sheet.by_vat[0].vat_of(quote.row)))
                .or_default()
                .push(quote);
        }
    }
    let mut sentences = Vec::new();
    for ((old, new), touched) in by_rates.iter().filter(|((old, new), _)| old != new) {
        let names = touched.iter().map(|quote| {
            let is_whole_price =
                quote.price.rows.iter().all(|row| touched.iter().any(|other| other.row.id == row.id));
            let label = if is_whole_price {
                quote.price.label.clone()
            } else {
                labels::full(sheet.tariff, quote.price, quote.row)
            };
            format!("„{label}“")
        });
        let names: indexmap::IndexSet<String> = names.collect();
        let scope =
            if by_rates.len() == 1 { String::new() } else { format!(" für {}", german::list(names, "und")) };
        sentences.push(match (old.map(german::rate), new.map(german::rate)) {
            (Some(old), Some(new)) => format!("Die Umsatzsteuer ändert sich{scope} von {old} auf {new}."),
            (None, Some(new)) => format!("Neu fallen{scope} {new} Umsatzsteuer an."),
            (_, None) => format!("Die Umsatzsteuer fällt{scope} nicht mehr an."),
        });
    }
    sentences
}

/// For a sheet without price tables.
fn table(sheet: &Sheet) -> Block {
    let columns = vec![
        Column::new("Preis", Role::Wide),
        Column::new("Einheit", Role::Text),
        Column::number("bisher").with("netto"),
        Column::number("neu").with("netto"),
        Column::number("Differenz"),
        Column::new("Änderung", Role::Text),
    ];
    let mut table = Table::new("Änderung der Nettopreise", columns);
    for quote in &sheet.list.quotes {
        let Some(change) = sheet.net_change(quote) else { continue };
        let cells = vec![
            Cell::new(labels::full(sheet.tariff, quote.price, quote.row)),
            Cell::new(german::price_unit(quote.price, &quote.row.unit)),
            Cell::new(german::decimal(change.old)),
            Cell::bold(german::decimal(change.new)),
            Cell::new(german::signed(change.difference())),
            Cell::new(change.brief()),
        ];
        table.push(RowStyle::Plain, cells);
    }
    table.finish()
}
