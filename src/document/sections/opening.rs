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
use crate::tariff::web_address;

const MOST_CARDS: usize = 4;
const DEFAULT_CARDS: usize = 3;

pub fn summary(sheet: &Sheet) -> Draft {
    let first_rows = sheet
        .list
        .prices()
        .filter(|price| price.billed)
        .filter_map(|price| price.rows.iter().find_map(|row| sheet.list.quote(&row.id)));
    let cards: Vec<Card> = match sheet.keys().and_then(|keys| keys.highlights.as_ref()) {
        Some(ids) => ids.iter().filter_map(|id| chosen_card(sheet, id)).take(MOST_CARDS).collect(),
        None if sheet.layout == Layout::Network && !sheet.examples.is_empty() => {
            sheet.examples.iter().take(DEFAULT_CARDS).map(|example| example_card(sheet, example)).collect()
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
    let change = change.map(|change| format!("{} {}{basis}", change.pick("↑", "↓", "→"), change.brief()));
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
    Card { detail: labels::row(sheet.tariff, quote.price, quote.row), ..card }
}

fn example_card(sheet: &Sheet, example: &Example) -> Card {
    let figures = (german::decimal(example.cost.net), german::decimal(example.cost.gross));
    let quantities = example
        .customer
        .quantities
        .iter()
        .map(|(name, amount)| labels::quantity(sheet.tariff, name, *amount));
    let detail = ["Beispiel".to_owned()].into_iter().chain(quantities).collect::<Vec<_>>().join(" · ");
    Card {
        detail: Some(detail),
        ..card(sheet, example.label, figures, "€/Jahr".into(), example.change(sheet.shows_gross), "")
    }
}

pub fn intro(sheet: &Sheet) -> Draft {
    let what = sheet.tariff.sector().prices_phrase;
    let mut text = format!("Ab dem {} gelten {what}.", german::long_date(sheet.list.from));
    let changes: Vec<Change> = sheet.list.quotes.iter().filter_map(|quote| sheet.net_change(quote)).collect();
    let any = |direction: i8| changes.iter().any(|change| change.pick(1, -1, 0) == direction);
    let are_all_compared =
        changes.len() == sheet.list.quotes.len() && sheet.list.curves.is_empty() && sheet.ended().is_empty();
    if are_all_compared && !changes.is_empty() {
        text += match (any(1), any(-1), any(0)) {
            (false, false, _) => " Die Nettopreise bleiben unverändert.",
            (true, false, false) => " Die Nettopreise steigen.",
            (false, true, false) => " Die Nettopreise sinken.",
            (true, false, true) => " Ein Teil der Nettopreise steigt, die übrigen bleiben unverändert.",
            (false, true, true) => " Ein Teil der Nettopreise sinkt, die übrigen bleiben unverändert.",
            (true, true, _) => " Ein Teil der Nettopreise steigt, ein anderer sinkt.",
        };
    }
    if sheet.list.quotes.iter().any(|quote| quote.net.calculations().next().is_some()) {
        text += " Wie sich die Preise ergeben, können Sie auf diesem Blatt Schritt für Schritt nachrechnen.";
    }
    Draft::default().opening(text)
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
    let mut body = Vec::new();
    if has_ways {
        let address = Text::join([Text::from(&keys.name).bold(), keys.street.as_ref().into(), town], " · ");
        body.push(Block::paragraph(Text::join([address, Text::join(ways, " · ")], "\n")));
    }
    body.extend((!keys.legal.is_empty()).then(|| Block::note(Text::join(&keys.legal, " · "))));
    body.extend(published.map(|day| Block::note(format!("Stand: {}", german::long_date(day.value)))));
    Draft { body, ..if has_ways { Draft::new("Kontakt") } else { Draft::default() } }
}
