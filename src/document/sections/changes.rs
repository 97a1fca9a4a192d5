//! Prices against the period before. The price tables show old and new, so this adds only what they cannot.

use indexmap::IndexMap;

use super::Draft;
use crate::calc::{PriceList, Quote};
use crate::document::model::{Block, Cell, Column, Role, RowStyle, Table};
use crate::document::prose::Writer;
use crate::document::text::Text;
use crate::document::{Sheet, german, labels, placeholders};
use crate::tariff::{Price, Row};

pub fn changes(sheet: &Sheet) -> Draft {
    let draft = Draft::new("Was sich ändert");
    let Some(previous) = &sheet.previous else { return draft.body(Vec::new()) };
    let remarks = remarks(sheet, previous).join(" ");
    if remarks.is_empty() {
        return draft.body(Vec::new());
    }
    let is_footnote = sheet.continues("changes", &["prices"]);
    let mut body = vec![if is_footnote { Block::note(remarks) } else { Block::paragraph(remarks) }];
    if !sheet.prints("prices") && sheet.has_net_changes() {
        body.push(table(sheet));
    }
    body.extend(vat_changes(sheet).into_iter().map(Block::paragraph));
    if sheet.tariff.basic_supply && sheet.has_price_changes() {
        body.extend(public_notice(sheet));
    }
    if is_footnote { Draft::default().body(body) } else { draft.body(body) }
}

/// What is compared with what, and which prices begin or end.
fn remarks(sheet: &Sheet, previous: &PriceList) -> Vec<String> {
    let (mut compared, mut begun, mut has_others) = (Vec::new(), Vec::new(), false);
    for quote in &sheet.list.quotes {
        if sheet.net_change(quote).is_some() {
            compared.push((quote.price, quote.row));
        } else if sheet.is_new(quote) {
            begun.push((quote.price, quote.row));
        } else {
            has_others = true;
        }
    }
    let ended = sheet.ended();
    if compared.is_empty() && begun.is_empty() && ended.is_empty() {
        return Vec::new();
    }

    let (time, prices) = (german::from_to(previous.from, previous.to), sheet.net_prices());
    let mut sentences = Vec::new();
    if sheet.has_net_changes() {
        sentences.push(format!("Wir vergleichen mit den Preisen, die {time} galten."));
    } else if !compared.is_empty() && (has_others || !sheet.list.curves.is_empty()) {
        let names = german::list(labels::quoted(sheet.tariff, &compared), "und");
        sentences.push(format!("Für {names} bleiben die {prices} unverändert, die {time} galten."));
    } else if !compared.is_empty() {
        let proviso = if ended.is_empty() { "" } else { ", soweit sie fortbestehen" };
        sentences.push(format!("Die {prices}, die {time} galten, bleiben unverändert{proviso}."));
    }
    if !begun.is_empty() {
        let names = labels::quoted(sheet.tariff, &begun);
        let verb = if names.len() == 1 { "kommt" } else { "kommen" };
        sentences.push(format!("Neu hinzu {verb} {}.", german::list(names, "und")));
    }
    for Quote { price, row, net, .. } in ended {
        let label = labels::full(previous.tariff, price, row);
        let figure = german::with_unit(german::decimal(net.decimal), german::price_unit(price, &row.unit));
        let side = if row.no_vat { "" } else { " netto" };
        sentences.push(format!("„{label}“ entfällt (bisher {figure}{side})."));
    }
    if has_others {
        sentences.push("Für die übrigen Preise liegt kein Vergleichswert vor.".into());
    }
    sentences
}

/// In Grundversorgung, the public notice of a change names its occasion and the right to leave.
fn public_notice(sheet: &Sheet) -> Vec<Block> {
    // An occasion that speaks of the single customer cannot be filled in here, and is for the letter alone.
    let mut blocks = Writer::new(&placeholders::data(sheet)).blocks(sheet.occasion());
    if let Some(Block::Paragraph { text }) = blocks.first_mut() {
        *text = Text::from("Der Anlass: ").bold().and(text.clone());
    }
    if let Some(provision) = sheet.tariff.provisions().right_to_leave {
        let right = format!(
            "Sie können Ihren Vertrag ohne Frist zum {} kündigen ({provision}). Weisen Sie innerhalb eines \
             Monats nach Zugang der Kündigung einen Vertrag mit einem anderen Versorger nach, gilt die \
             Änderung für Sie nicht.",
            german::long_date(sheet.list.from)
        );
        blocks.push(Block::paragraph(Text::from("Ihr Kündigungsrecht: ").bold().and(right)));
    }
    blocks
}

/// Only the rates that some price bears, and which prices those are unless it is all of them.
fn vat_changes(sheet: &Sheet) -> Vec<String> {
    let Some(previous) = &sheet.previous else { return Vec::new() };
    // A later change inside the period has its own column in the tables.
    let quotes = &sheet.by_vat[0].quotes;
    let mut by_rates: IndexMap<_, Vec<(&Price, &Row)>> = IndexMap::new();
    for quote in quotes {
        if let Some(before) = previous.quote(&quote.row.id) {
            by_rates
                .entry((previous.vat_of(before.row), sheet.by_vat[0].vat_of(quote.row)))
                .or_default()
                .push((quote.price, quote.row));
        }
    }
    let mut sentences = Vec::new();
    for ((old, new), touched) in by_rates.iter().filter(|((old, new), _)| old != new) {
        let names = labels::quoted(sheet.tariff, touched);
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
