//! The frame of a sheet: key figures, first words, contents and contact.

use super::Draft;
use crate::calc::Quote;
use crate::diagnostic::Placed;
use crate::document::facts::Example;
use crate::document::german::{self, Change};
use crate::document::model::{Block, Card};
use crate::document::text::Text;
use crate::document::{Sheet, labels};
use crate::tariff::keys::Layout;
use crate::tariff::{LimitKind, web_address};

const MOST_CARDS: usize = 4;
const DEFAULT_CARDS: usize = 3;
const UNTAXED: &str = "keine Umsatzsteuer";

pub fn summary(sheet: &Sheet) -> Draft {
    let first_rows = sheet
        .list
        .prices()
        .filter(|price| {
            price.is_recurring()
                && price.limit.as_ref().is_none_or(|limit| limit.kind == LimitKind::Reduction)
        })
        .filter_map(|price| price.rows.iter().find_map(|row| sheet.list.quote(&row.id)));
    let cards: Vec<Card> = match sheet.keys().and_then(|keys| keys.highlights.as_ref()) {
        Some(ids) => ids.iter().filter_map(|id| chosen_card(sheet, id)).take(MOST_CARDS).collect(),
        None if sheet.layout == Layout::Network && !sheet.examples.is_empty() => {
            sheet.examples.iter().take(DEFAULT_CARDS).map(|example| example_card(sheet, example)).collect()
        }
        // No one row of a network's many speaks for the rest.
        None if sheet.layout == Layout::Network && sheet.list.prices().any(|price| price.rows.len() > 1) => {
            Vec::new()
        }
        None => first_rows.take(DEFAULT_CARDS).map(|quote| price_card(sheet, quote)).collect(),
    };
    Draft::default().body(if cards.is_empty() { Vec::new() } else { vec![Block::Cards { cards }] })
}

fn chosen_card(sheet: &Sheet, id: &Placed<String>) -> Option<Card> {
    if sheet.tariff.examples.contains_key(id.as_str()) {
        return sheet
            .examples
            .iter()
            .find(|example| example.id == id.value)
            .map(|example| example_card(sheet, example));
    }
    sheet.writer.report.borrow_mut().keep(sheet.tariff.check_price_id(id, &id.place, false))?;
    sheet.list.quote(id).map(|quote| price_card(sheet, quote))
}

fn card(
    sheet: &Sheet,
    label: &str,
    (net, gross): (String, String),
    unit: String,
    change: Option<Change>,
    basis: &str,
) -> Card {
    let (figure, beside) =
        if sheet.shows_gross { (gross, format!("brutto (netto {net})")) } else { (net, "netto".into()) };
    let change = change.map(|change| match change.is_reduction() {
        true => format!("{}{basis}", change.brief()),
        false => format!("{} {}{basis}", change.pick("↑", "↓", "→"), change.brief()),
    });
    Card { label: label.to_owned(), detail: None, figure, unit, beside, change }
}

fn price_card(sheet: &Sheet, quote: &Quote) -> Card {
    let figures = (german::decimal(quote.net.decimal), german::decimal(quote.gross));
    // Across a VAT change, the net price moves otherwise than the gross price on the card.
    let same_rate = sheet
        .previous
        .as_ref()
        .and_then(|list| list.quote(&quote.row.id))
        .is_none_or(|old| old.vat == quote.vat);
    let unit = german::price_unit(quote.price, &quote.row.unit);
    let card = card(
        sheet,
        &quote.price.label,
        figures,
        unit,
        sheet.net_change(quote),
        if same_rate { "" } else { " (netto)" },
    );
    let beside = if sheet.list.vat_of(quote.row).is_some() { card.beside } else { UNTAXED.into() };
    let terms = [
        labels::row(sheet.tariff, quote.price, quote.row),
        labels::per_count(sheet.tariff, quote.price, quote.row),
        quote.price.once.then(|| "einmalig".to_owned()),
    ];
    let detail = terms.into_iter().flatten().reduce(|line, term| format!("{line}, {term}"));
    Card { detail, beside, ..card }
}

fn example_card(sheet: &Sheet, example: &Example) -> Card {
    let figures = (german::decimal(example.cost.net), german::decimal(example.cost.gross));
    let quantities = example
        .customer
        .quantities
        .iter()
        .map(|(name, amount)| labels::quantity(sheet.tariff, name, *amount));
    let detail = ["Beispiel".to_owned()].into_iter().chain(quantities).collect::<Vec<_>>().join(" · ");
    let card =
        card(sheet, example.label, figures, example.unit().into(), example.change(sheet.shows_gross), "");
    let beside = if example.is_taxed() { card.beside } else { UNTAXED.into() };
    Card { detail: Some(detail), beside, ..card }
}

pub fn intro(sheet: &Sheet) -> Draft {
    let what = sheet.tariff.sector().prices_phrase;
    let mut text = format!("Ab dem {} gelten {what}.", german::long_date(sheet.list.from));
    text += direction(sheet);
    if sheet.has_clause() && (sheet.prints("worked") || sheet.prints("formulas")) {
        text += " Wie sich die Preise ergeben, können Sie auf diesem Blatt Schritt für Schritt nachrechnen.";
    }
    Draft::default().opening(text)
}

/// Empty unless every price has an old one, and none is a reduction that moved.
fn direction(sheet: &Sheet) -> &'static str {
    let changes: Vec<Change> = sheet.list.quotes.iter().filter_map(|quote| sheet.net_change(quote)).collect();
    let are_all_compared =
        changes.len() == sheet.list.quotes.len() && sheet.list.curves.is_empty() && sheet.ended().is_empty();
    let has_moved_reduction = changes.iter().any(|change| change.is_reduction() && change.old != change.new);
    if !are_all_compared || changes.is_empty() || has_moved_reduction {
        return "";
    }
    let some_rise = changes.iter().any(|change| change.new > change.old);
    let some_fall = changes.iter().any(|change| change.new < change.old);
    let some_stay = changes.iter().any(|change| change.new == change.old);
    match (some_rise, some_fall, some_stay) {
        (false, false, _) => " Die Nettopreise bleiben unverändert.",
        (true, false, false) => " Die Nettopreise steigen.",
        (false, true, false) => " Die Nettopreise sinken.",
        (true, false, true) => " Ein Teil der Nettopreise steigt, die übrigen bleiben unverändert.",
        (false, true, true) => " Ein Teil der Nettopreise sinkt, die übrigen bleiben unverändert.",
        (true, true, _) => " Ein Teil der Nettopreise steigt, ein anderer sinkt.",
    }
}

pub fn contents(_: &Sheet) -> Draft {
    Draft::new("Inhalt").body(vec![Block::Contents])
}

pub fn contact(sheet: &Sheet) -> Draft {
    let Some(keys) = sheet.tariff.issuer.as_ref().map(|issuer| &issuer.keys) else { return Draft::default() };
    let linked = |typed: &String, scheme: &str| {
        web_address(typed)
            .or_else(|| web_address(&format!("{scheme}{typed}")))
            .map_or_else(|| typed.into(), |address| Text::link(&address))
    };
    let town = Text::join([keys.postcode.as_ref(), keys.city.as_ref()], " ");
    let ways = [
        keys.phone.as_ref().map(|phone| Text::from(format!("Telefon {phone}"))),
        keys.email.as_ref().map(|email| linked(email, "mailto:")),
        keys.website.as_ref().map(|website| linked(website, "https://")),
    ];
    let has_ways = ways.iter().any(Option::is_some) || keys.street.is_some();
    let published = sheet.entry().and_then(|entry| entry.published.as_ref());
    // The head of the first page gives the same, so small print will do unless the issuer adds words of its own.
    let has_own_words = sheet.tariff.sections.contains_key("contact");
    let address = Text::join([Text::from(&keys.name).bold(), keys.street.as_ref().into(), town], " · ");
    let ways = Text::join(ways, " · ");
    let (mut body, mut small_print) = (Vec::new(), Vec::new());
    if has_ways && has_own_words {
        body.push(Block::paragraph(Text::join([address, ways], "\n")));
    } else if has_ways {
        small_print.push(Text::join([Text::from("Kontakt: ").and(address), ways], " · "));
    }
    let date = published.map(|day| format!("Stand: {}", german::long_date(day.value)));
    small_print.push(Text::join(keys.legal.iter().chain(&date), " · "));
    let small_print = Text::join(small_print, "\n");
    if !small_print.is_empty() {
        body.push(Block::note(small_print));
    }
    Draft { body, ..if has_own_words { Draft::new("Kontakt") } else { Draft::default() } }
}
