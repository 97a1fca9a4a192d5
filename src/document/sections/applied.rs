//! Prices that are not what their clause gives, beside what it gives in full.

use super::Draft;
use crate::calc::{Origin, Quote, Subject};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::{Sheet, german, labels};

pub fn applied(sheet: &Sheet) -> Draft {
    let differs =
        |quote: &&Quote| quote.in_full.is_some_and(|in_full| in_full != (quote.net.decimal, quote.gross));
    let differing: Vec<&Quote> = sheet.list.quotes.iter().filter(differs).collect();
    if differing.is_empty() {
        return Draft::default().body(Vec::new());
    }
    let (staying, waived): (Vec<&Quote>, Vec<&Quote>) =
        differing.iter().partition(|quote| quote.net.threshold.is_some());

    let mut body = sheet.writer.blocks(sheet.entry().and_then(|entry| entry.reason.as_ref()));
    body.extend(held_values(sheet));
    for rows in staying.chunk_by(|a, b| a.price.name == b.price.name) {
        let (price, Some(threshold)) = (rows[0].price, rows[0].net.threshold) else { continue };
        let (label, threshold) = (&price.label, german::rate(threshold));
        let reason = if rows.len() == price.rows.len() { "weil" } else { "soweit" };
        body.push(Block::paragraph(format!(
            "„{label}“ bleibt unverändert, {reason} das Ergebnis der Klausel um weniger als {threshold} vom \
             bisherigen Preis abweicht."
        )));
    }
    body.push(table(sheet, &differing));
    if waived.is_empty() {
        return Draft::new("Unter der Schwelle").body(body);
    }
    if waived.iter().any(|quote| quote.in_full.is_some_and(|(net, _)| quote.net.decimal > net)) {
        return Draft::new("Abweichung von der Preisänderungsklausel").body(body);
    }
    if sheet.reserves_catch_up() {
        let reservation =
            "Wir behalten uns vor, die Klausel bei einer späteren Anpassung voll auszuschöpfen.";
        body.push(Block::paragraph(reservation));
    } else if sheet.waives_for_good() {
        body.push(Block::paragraph("Auf den Unterschied verzichten wir für diesen Zeitraum endgültig."));
    }
    Draft::new("Weniger, als die Klausel ergibt").body(body)
}

fn held_values(sheet: &Sheet) -> Option<Block> {
    let (mut labels, mut date) = (Vec::new(), None);
    for input in sheet.list.inputs().into_iter().filter(|input| !input.symbol.previous) {
        if let (Origin::Held(earlier), Subject::Value(value)) = (&input.term.origin, input.term.subject) {
            labels.push(&value.label);
            date.get_or_insert(earlier.date);
        }
    }
    let (date, names) = (german::date(date?), german::list(labels, "und"));
    Some(Block::paragraph(format!("Auf dem Stand der Preisanpassung vom {date} belassen wir: {names}.")))
}

fn table(sheet: &Sheet, quotes: &[&Quote]) -> Block {
    let is_taxed = quotes.iter().any(|quote| sheet.list.vat_of(quote.row).is_some());
    let [net, gross] = if is_taxed { ["netto", "brutto"] } else { ["", ""] };
    let columns = vec![
        Column::new("Preis", Role::Wide),
        Column::new("Einheit", Role::Text),
        Column::number("laut Klausel").with(net),
        Column::number("laut Klausel").with(gross),
        Column::number("Sie zahlen").with(net),
        Column::number("Sie zahlen").with(gross),
    ];
    let mut table = Table::new("Berechneter Preis und Ergebnis der Klausel", columns);
    for quote in quotes {
        let Some((full_net, full_gross)) = quote.in_full else { continue };
        let label = labels::full(sheet.tariff, quote.price, quote.row);
        let mut cells = vec![Cell::new(label), Cell::new(german::price_unit(quote.price, &quote.row.unit))];
        let [full_net, full_gross, net, gross] =
            [full_net, full_gross, quote.net.decimal, quote.gross].map(german::decimal);
        if is_taxed && sheet.shows_gross {
            cells.extend([Cell::new(full_net), Cell::new(full_gross), Cell::new(net), Cell::bold(gross)]);
        } else {
            cells.extend([Cell::new(full_net), Cell::default(), Cell::bold(net), Cell::default()]);
        }
        table.push(RowStyle::Plain, cells);
    }
    table.finish()
}
